package render

import (
	"bytes"
	"context"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"io"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/place"

	"github.com/google/go-cmp/cmp"
)

func awkwardGrid() *Grid {
	g := &Grid{Columns: []Column{{Header: Terminal.As("]")}}}
	for _, s := range awkward {
		g.Rows = append(g.Rows, []Cell{Lines(Terminal.As(s))})
	}
	return g
}

// awkwardViews puts the awkward terminals in every place where a view holds text.
func awkwardViews() []View {
	all := strings.Join(awkward, " ")
	text := Text{{Text: all, Role: Terminal, Emphasis: true}}
	grid, tree := awkwardGrid(), fan(awkward...)
	grid.Title, tree.Title, tree.Nodes[1].Detail = all, all, all
	grid.Rows[0][0] = Cell{Lines: []Text{Plain.As("[1]"), Plain.As("*"), text}, Mark: Conflict}
	frames := predictiveFrames(fan(`\`, "]"), nil)
	frames.Title, frames.Table, frames.Panels[0].Name, frames.Steps[0].Panels[2] = all, grid, `\]<%`, text
	grouped := awkwardGrid()
	grouped.Columns = append(grouped.Columns, Column{Group: all}, Column{Group: "]"})
	boxes := &Graph{
		Clusters: []Text{text},
		Vertices: []Vertex{{Label: all, Rows: awkwardGrid(), Cluster: 1}, {Label: "]", Rows: grid, Conflict: true}},
		Edges:    []Edge{{Label: []Text{text}}, {To: 1, Label: []Text{text}}, {From: 1, Label: []Text{text, text}}},
	}
	upward := shiftReduceFrames(fan(`\`, "]", "</script>"), 2)
	upward.Table = grouped
	frames.Panels[1].Input, frames.Steps[0].Read = true, text
	upward.Panels[0].Upright, upward.Steps[0].Stack = true, []Text{text}
	grouped.Key = grid
	change := Change{Place: Place{Row: 1, Column: 1}, Cell: Lines(text, text)}
	filling := &Frames{Table: grouped, Steps: []Step{{Changes: []Change{change}}}}
	row := automaton()
	row.Vertices[1].Label, row.Edges[1].Label[0], row.Legend = all, text, []Edge{{Label: []Text{text}}}
	return []View{grid, tree, grouped, boxes, filling, row, sampleRailroad(all), sampleChart(all), upward,
		&Forest{Title: all, Trees: []*Tree{tree}}, frames,
		&Graph{Title: all, Clusters: []Text{text}, Vertices: []Vertex{{Label: all, Cluster: 1}},
			Edges: []Edge{{Label: []Text{text, text}}}},
		&Document{Title: all, Blocks: []Block{Heading(text), Paragraph(text), Item(text), Preformatted(all), grid}}}
}

func emptyViews() []View {
	return []View{&Grid{}, &Grid{Title: "t", Rows: [][]Cell{nil, {{Mark: Conflict}}}},
		&Tree{}, &Forest{}, &Graph{}, &Document{},
		&Railroad{}, &Railroad{Rules: []RailroadRule{{}}},
		&Chart{}, &Chart{Bars: true, LogY: true, Series: []Series{{}}},
		&Frames{Table: &Grid{}, Steps: []Step{{Cell: &Place{}}}},
		&Frames{Tree: &Tree{}, Steps: []Step{{}}},
		&Frames{Tree: &Tree{}, Steps: []Step{{}}, Upward: true},
		&Frames{Tree: fan(), Lives: []Life{{Appears: model.Never}}, Steps: []Step{{}}, Upward: true},
		&Grid{Columns: []Column{{Group: "g"}}},
		&Grid{Columns: []Column{{Group: "g"}, {}}, Rows: [][]Cell{nil}, Borderless: true},
		&Graph{
			Vertices: []Vertex{
				{Rows: &Grid{}}, {Rows: &Grid{Rows: [][]Cell{nil, {{Mark: Conflict}}}}}, {Conflict: true},
			},
			Edges: []Edge{{}, {To: 1}, {Label: []Text{nil}}, {To: 2, Label: []Text{nil}}},
		}}
}

func TestEveryFormatIsSafeAndRepeatable(t *testing.T) {
	t.Parallel()
	for i, v := range slices.Concat(awkwardViews(), emptyViews(), awkwardViews(), emptyViews()) {
		for _, format := range formatsOf(v) {
			if g, ok := v.(*Graph); ok && draw.NeedsDot(as[*model.Graph](g)) && !place.IsPossible() {
				continue
			}
			opts := Options{Scale: 0.25, Standalone: true, Slide: i >= len(awkwardViews())+len(emptyViews())}
			text := mustRender(t, v, format, opts)
			if text != mustRender(t, v, format, opts) {
				t.Errorf("%T as %s differs between runs", v, format)
			}
			control := func(r rune) bool {
				return unicode.IsControl(r) && r != '\n' && (r != '\t' || format != CSV && format != DOT)
			}
			if format != PNG && format != PDF && (!utf8.ValidString(text) || strings.ContainsFunc(text, control)) {
				t.Errorf("%T as %s holds a control character or is no UTF-8", v, format)
			}
			switch format {
			case JSON:
				var head struct {
					Version int
					Kind    string
				}
				if err := json.Unmarshal([]byte(text), &head); err != nil || head.Version != 1 || head.Kind == "" {
					t.Errorf("%T as JSON: %+v, %v", v, head, err)
				}
			case SVG:
				textsOf(t, text, "text")
			case HTML:
				scripts := 0
				if _, ok := v.(*Frames); ok {
					scripts = 1
				}
				if strings.Count(text, "<script") != scripts || strings.Count(text, "</script") != scripts {
					t.Errorf("%T as HTML lets a script through", v)
				}
			}
		}
	}
}

// textsOf returns the text in each XML element of a name.
func textsOf(t *testing.T, document, name string) []string {
	t.Helper()
	var texts []string
	inside := false
	for d := xml.NewDecoder(strings.NewReader(document)); ; {
		token, err := d.Token()
		if err == io.EOF {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if token.Name.Local == name {
				texts, inside = append(texts, ""), true
			}
		case xml.EndElement:
			inside = inside && token.Name.Local != name
		case xml.CharData:
			if inside {
				texts[len(texts)-1] += string(token)
			}
		}
	}
}

// replaced returns the awkward terminals, with some spelled otherwise.
func replaced(pairs ...string) []string {
	all := slices.Clone(awkward)
	for i := range all {
		all[i] = strings.NewReplacer(pairs...).Replace(all[i])
	}
	return all
}

func awkwardShown() []string {
	return replaced("\t", `\t`, "\n", `\n`, "\x1b", `\x1B`, "\u009b", `\u{009B}`, "\xff", `\xFF`, "\uffff", `\u{FFFF}`)
}

func same(t *testing.T, what string, got, want []string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestAwkwardTerminalsReadBack(t *testing.T) {
	same(t, "a tree in SVG", textsOf(t, mustRender(t, fan(awkward...), SVG, Options{}), "text")[1:], awkwardShown())
	same(t, "a grid in SVG", textsOf(t, mustRender(t, awkwardGrid(), SVG, Options{}), "text")[1:], awkwardShown())
	same(t, "HTML", textsOf(t, mustRender(t, awkwardGrid(), HTML, Options{}), "td"), awkwardShown())

	records, err := csv.NewReader(strings.NewReader(mustRender(t, awkwardGrid(), CSV, Options{Raw: true}))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	same(t, "CSV", slices.Concat(records[1:]...), awkward)

	var grid struct{ Rows [][]string }
	if err := json.Unmarshal([]byte(mustRender(t, awkwardGrid(), JSON, Options{})), &grid); err != nil {
		t.Fatal(err)
	}
	same(t, "JSON", slices.Concat(grid.Rows...), replaced("\xff", `\xFF`))
}

// runDot returns what dot makes of the input, on which it must have nothing to say.
func runDot(t *testing.T, format, input string) string {
	t.Helper()
	var stderr bytes.Buffer
	cmd := exec.Command("dot", "-T"+format)
	cmd.Stdin, cmd.Stderr = strings.NewReader(input), &stderr
	out, err := cmd.Output()
	if err != nil || stderr.Len() > 0 {
		t.Fatalf("dot: %v: %s\n%.3000s", err, &stderr, input)
	}
	return string(out)
}

func TestAwkwardTerminalsThroughDot(t *testing.T) {
	needs(t, "dot")
	t.Parallel()
	for _, v := range []View{fan(awkward...), awkwardGrid()} {
		same(t, "DOT", textsOf(t, runDot(t, "svg", mustRender(t, v, DOT, Options{})), "text")[1:], awkwardShown())
	}
	boxed := func(lines []string) []string {
		v := Vertex{Label: "I", Rows: &Grid{}}
		for _, line := range lines {
			v.Rows.Rows = append(v.Rows.Rows, []Cell{Lines(Terminal.As(line))})
		}
		return textsOf(t, runDot(t, "svg", mustRender(t, &Graph{Vertices: []Vertex{v}}, DOT, Options{})), "text")[1:]
	}
	const boxLines = 30 // the most that a box shows
	same(t, "rows in DOT", append(boxed(awkward[:boxLines]), boxed(awkward[boxLines:])...), awkwardShown())
	others := []View{fan(strings.Repeat("&", 30_000)), everyLook(), diagrams()}
	for _, v := range slices.Concat(awkwardViews(), emptyViews(), others) {
		if f, ok := v.(*Frames); ok {
			runDot(t, "svg", mustFrames(t, f, DOT, Options{})[0])
		} else if slices.Contains(formatsOf(v), DOT) {
			runDot(t, "svg", mustRender(t, v, DOT, Options{}))
		}
	}
}

func TestLaTeXCompiles(t *testing.T) {
	needsLaTeX(t)
	t.Parallel()
	var characters []rune
	blocks := [][2]rune{
		{' ', 0x17f}, {0x391, 0x3f5}, {0x2010, 0x20ac}, {0x2190, 0x22ef},
		{0x25b3, 0x25cf}, {0x27e8, 0x27f9}, {'漢', '漢'},
	}
	for _, block := range blocks {
		for r := block[0]; r <= block[1]; r++ {
			characters = append(characters, r, ' ')
		}
	}
	fragments := mustRender(t, &Document{Blocks: []Block{Paragraph(Terminal.As(string(characters)))}}, LaTeX, Options{})
	var awkwardFrames *Frames
	for _, v := range slices.Concat(awkwardViews()[2:], emptyViews()[:4], []View{everyLook()}) {
		if f, ok := v.(*Frames); ok {
			awkwardFrames = f
		} else if slices.Contains(formatsOf(v), LaTeX) {
			fragments += mustRender(t, v, LaTeX, Options{AlignLeaves: true, Depth: 2}) + "\n"
		}
	}
	long := exprTable()
	long.Rows = slices.Repeat(long.Rows, 20)
	for name, text := range map[string]string{
		"fragments": `\documentclass{article}\usepackage{forest}\begin{document}` + "\n" + fragments + `\end{document}`,
		"table":     mustRender(t, awkwardViews()[0], LaTeX, Options{Standalone: true, Theme: Dark}),
		"long":      mustRender(t, long, LaTeX, Options{Standalone: true}),
		"upward":    mustRender(t, recoveredFrames(), LaTeX, Options{Standalone: true}),
		"beamer":    mustRender(t, awkwardFrames, LaTeX, Options{Standalone: true}),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			pdflatex(t, text)
		})
	}
}

func TestMissingGlyphsGetANote(t *testing.T) {
	for _, format := range []Format{SVG, PNG, LaTeX} {
		for label, notes := range map[string]int{"ε′→⇒×": 0, "漢": 1} {
			out, err := Render(context.Background(), fan(label), format, Options{})
			if err != nil || len(out.Notes) != notes || notes > 0 && !strings.Contains(out.Notes[0], "U+6F22") {
				t.Errorf("%s as %s: notes %q, error %v", label, format, out.Notes, err)
			}
		}
	}
}
