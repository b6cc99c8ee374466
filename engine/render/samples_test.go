package render

import (
	"context"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"unicode"

	"lookahead/engine/render/internal/model"
)

// awkward holds terminals that mean something in one format or another.
var awkward = []string{
	`\`, `"`, "&amp;", "<script>", "]", "[", "%", "_", "|", "\t", "node", "#", "$", "{", "}", "~", "^", "`", "```", "*",
	`\N`, `\n`, "a\nb", "\x1b[31m", "\u009b", "\xff", "\uffff", "a\u00a0b", "--", "]]>", "</script>",
	"=1+1", "a,b", "é", "→", "(", ";", "'",
}

func roleOf(word string) Role {
	switch {
	case word == "ε":
		return Empty
	case word == "→" || word == "|":
		return Muted
	case unicode.IsUpper(rune(word[0])):
		return Nonterminal
	}
	return Terminal
}

// symbols styles the words of s: capitals are nonterminals.
func symbols(s string) Text {
	var t Text
	for i, word := range strings.Fields(s) {
		if i > 0 {
			t = append(t, Span{Text: " "})
		}
		t = append(t, Span{Text: word, Role: roleOf(word)})
	}
	return t
}

// treeOf reads a tree such as "S[ a B[ b:text ] ]".
func treeOf(s string) *Tree {
	t, open := &Tree{}, int32(-1)
	for word := range strings.FieldsSeq(s) {
		if word == "]" {
			open = t.Nodes[open].Parent
			continue
		}
		name, opens := strings.CutSuffix(word, "[")
		name, detail, _ := strings.Cut(name, ":")
		t.Nodes = append(t.Nodes, Node{Label: name, Detail: detail, Role: roleOf(name), Parent: open})
		if opens {
			open = int32(len(t.Nodes) - 1)
		}
	}
	return t
}

func exprTree() *Tree {
	return treeOf("E[ T[ F[ id ] T'[ ε ] ] E'[ + T[ F[ id ] T'[ * F[ id ] T'[ ε ] ] ] E'[ ε ] ] ]")
}

// fan returns a root over these terminals.
func fan(leaves ...string) *Tree {
	t := &Tree{Nodes: []Node{{Label: "S", Role: Nonterminal}}}
	for _, leaf := range leaves {
		t.Nodes = append(t.Nodes, Node{Label: leaf, Role: Terminal})
	}
	return t
}

// everyLook returns a tree with every kind of node.
func everyLook() *Tree {
	t := treeOf("Statement[ while Condition[ name:count < number:100 ] ) do " +
		"Block[ Assign[ name:x = Expr ] Rest[ ε ] ] Tail ]")
	t.Title = "Recovery: S ⇒ while C do B′"
	t.Nodes[6].State, t.Nodes[12].State, t.Nodes[15].State = Skipped, Missing, Pending
	t.Nodes[2].Highlight, t.Nodes[4].Highlight = true, true
	for order, i := range []int{0, 2, 8, 9, 13} {
		t.Nodes[i].Order = int32(order + 8)
	}
	return t
}

func twoReadings() *Forest {
	a, b := treeOf("E[ E[ E[ n ] - E[ n ] ] - E[ n ] ]"), treeOf("E[ E[ n ] - E[ E[ n ] - E[ n ] ] ]")
	a.Title, b.Title = "(n - n) - n", "n - (n - n)"
	a.Nodes[1].Highlight, b.Nodes[4].Highlight = true, true
	return &Forest{Title: "Two readings", Trees: []*Tree{a, b}}
}

// gridOf reads rows of cells set apart by ";", whose lines are set apart by "/".
func gridOf(header string, rows ...string) *Grid {
	g := &Grid{RowHeaders: 1}
	for name := range strings.SplitSeq(header, ";") {
		g.Columns = append(g.Columns, Column{Header: symbols(name)})
	}
	for _, row := range rows {
		var cells []Cell
		for text := range strings.SplitSeq(row, ";") {
			var cell Cell
			for line := range strings.SplitSeq(text, "/") {
				if line != "" {
					cell.Lines = append(cell.Lines, symbols(line))
				}
			}
			if len(cell.Lines) > 1 {
				cell.Mark = Conflict
			} else if text == "synch" {
				cell.Mark = Faint
			}
			cells = append(cells, cell)
		}
		g.Rows = append(g.Rows, cells)
	}
	return g
}

func exprTable() *Grid {
	return gridOf(";id;+;*;(;);$", "E;E → T E';;;E → T E';synch;synch", "E';;E' → + T E';;;E' → ε;E' → ε",
		"T;T → F T';synch;;T → F T';synch;synch", "T';;T' → ε;T' → * F T';;T' → ε;T' → ε",
		"F;F → id;synch;synch;F → ( E );synch;synch")
}

func elseTable() *Grid {
	g := gridOf(";a;e;i;$", "S;S → a;;S → i S S'", "S';;S' → e S/S' → ε;;S' → ε")
	g.Title, g.Rows[0][1].Mark, g.Rows[1][4].Mark = "The dangling else", InUse, Changed
	return g
}

func exprGrammar() *Grid {
	g := gridOf(";;", "Expr;→;Expr + T | T", "T;→;T * F | F", "F;→;( Expr ) | id | ε")
	g.Borderless, g.Columns[0].Align = true, Right
	return g
}

func report() *Document {
	return &Document{Title: "Report", Blocks: []Block{
		exprGrammar(), elseTable(), Heading(symbols("S' on e")),
		Paragraph(Plain.As("An optional part can also follow, so the parser cannot choose.")),
		Item(symbols("S' → e S")), Item(symbols("S' → ε")), Preformatted("i i a e a\n      ^"), twoReadings(),
	}}
}

func automaton() *Graph {
	return &Graph{
		Title:    "Pushdown automaton",
		Vertices: []Vertex{{Label: "start", Start: true}, {Label: "loop"}, {Label: "accept", Shape: DoubleCircle}},
		Edges: []Edge{
			{From: 0, To: 1, Label: []Text{symbols("ε, ε → S $")}},
			{From: 1, To: 1, Label: []Text{
				symbols("ε, S → a S b"), symbols("ε, S → ε"), symbols("a, a → ε"), symbols("b, b → ε"),
			}},
			{From: 1, To: 2, Label: []Text{symbols("ε, $ → ε")}, Highlight: true},
		},
	}
}

func diagrams() *Graph {
	g := &Graph{}
	for _, rule := range []string{"E T E'", "E' + T E'", "F ( E )"} {
		words := strings.Fields(rule)
		g.Clusters = append(g.Clusters, symbols(words[0]))
		for i, word := range words {
			state := Vertex{Label: string(rune('0' + i)), Start: i == 0, Cluster: len(g.Clusters)}
			g.Vertices = append(g.Vertices, state)
			if i > 0 {
				edge := Edge{From: len(g.Vertices) - 2, To: len(g.Vertices) - 1, Label: []Text{symbols(word)}}
				g.Edges = append(g.Edges, edge)
			}
		}
		g.Vertices[len(g.Vertices)-1].Shape = DoubleCircle
	}
	return g
}

func sampleRailroad(name string) *Railroad {
	symbol := Track{Kind: TrackSymbol, Symbol: Span{Text: name, Role: Terminal}}
	loop := Track{Kind: TrackLoop, Parts: []Track{{Kind: TrackChoice, Parts: []Track{symbol, {}}}}}
	return &Railroad{Title: name, Rules: []RailroadRule{{Name: name, Track: loop}}}
}

func sampleChart(name string) *Chart {
	series := []Series{{Name: name, Y: []float64{1, 2}}}
	return &Chart{Title: name, XName: name, Labels: []string{name, "b"}, Series: series}
}

// predictiveFrames replays the parse that built t, one frame for each expansion and match.
func predictiveFrames(t *Tree, table *Grid) *Frames {
	f := &Frames{Title: "Predictive parsing", Tree: t, Lives: make([]Life, len(t.Nodes)), Table: table,
		Panels: []Panel{
			{Name: "stack", Align: Right, Cut: CutEnd}, {Name: "input", Align: Right, Cut: CutEnd}, {Name: "action"},
		}}
	names := func(nodes []int) (text Text) {
		for _, i := range nodes {
			text = append(text, Span{Text: t.Nodes[i].Label, Role: t.Nodes[i].Role}, Span{Text: " "})
		}
		return append(text, Span{Text: "$", Role: Terminal})
	}
	var input []int
	for i, n := range t.Nodes {
		if n.Role == Terminal {
			input = append(input, i)
		}
	}
	for stack := []int{0}; len(stack) > 0; {
		top, frame := stack[0], len(f.Steps)
		match := append(Plain.As("match "), names(stack)[0])
		step := Step{Current: top, Panels: []Text{names(stack), names(input), match}}
		step.Panels[0][0].Emphasis, f.Lives[top].Settles = true, frame
		var body []int
		for i, n := range t.Nodes {
			if i > 0 && int(n.Parent) == top {
				body, f.Lives[i].Appears = append(body, i), frame
			}
		}
		if t.Nodes[top].Role == Terminal {
			input = input[1:]
		} else {
			step.Panels[2] = append(symbols(t.Nodes[top].Label+" →"), Span{Text: " "})
			step.Panels[2] = append(step.Panels[2], names(body)[:2*len(body)]...)
			if table != nil {
				step.Cell = &Place{
					Row: slices.IndexFunc(table.Rows, func(row []Cell) bool {
						return row[0].Lines[0].String() == t.Nodes[top].Label
					}),
					Column: slices.IndexFunc(table.Columns, func(c Column) bool {
						return c.Header.String() == step.Panels[1][0].Text
					}),
				}
			}
		}
		stack = append(slices.DeleteFunc(body, func(i int) bool { return t.Nodes[i].Role == Empty }), stack[1:]...)
		f.Steps = append(f.Steps, step)
	}
	return f
}

// backtrackFrames is S -> c A d, A -> a b | a on cad.
func backtrackFrames() *Frames {
	f := &Frames{Tree: treeOf("S[ c A[ a b a ] d ]"),
		Panels: []Panel{{Name: "input", Align: Right, Cut: CutEnd}, {Name: "action"}},
		Lives: []Life{
			{Settles: 1}, {Appears: 1, Settles: 2}, {Appears: 1, Settles: 3},
			{Appears: 3, Settles: 4, Abandoned: 5}, {Appears: 3, Settles: 99, Abandoned: 5},
			{Appears: 6, Settles: 7}, {Appears: 1, Settles: 8},
		}}
	inputs := []string{"c a d", "c a d", "a d", "a d", "d", "d", "a d", "d", ""}
	actions := []string{
		"start", "S → c A d", "match c", "A → a b", "match a", "b fails on d", "A → a", "match a", "match d",
	}
	for i, action := range actions {
		panels := []Text{symbols(inputs[i] + " $"), Plain.As(action)}
		f.Steps = append(f.Steps, Step{Current: []int{0, 0, 1, 2, 3, 4, 2, 5, 6}[i], Panels: panels})
	}
	return f
}

func mustRender(t testing.TB, v View, format Format, opts Options) string {
	t.Helper()
	out, err := Render(context.Background(), v, format, opts)
	if err != nil {
		t.Fatalf("%s: %v", format, err)
	}
	return string(out.Data)
}

func mustFrames(t testing.TB, f *Frames, format Format, opts Options) []string {
	t.Helper()
	reel, err := NewReel(context.Background(), f, format, opts)
	if err != nil {
		t.Fatal(err)
	}
	frames := make([]string, reel.Len())
	for i := range frames {
		out, err := reel.Frame(context.Background(), i)
		if err != nil {
			t.Fatal(err)
		}
		frames[i] = string(out.Data)
	}
	return frames
}

// needs skips the test unless the program is installed.
func needs(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("needs the program %s", program)
	}
}

func isLeaf(t *Tree, i int) bool { return model.IsLeaf(as[*model.Tree](t), i) }
