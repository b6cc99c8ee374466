package render

import (
	"context"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lookahead/engine/render/internal/model"
)

func twoStates() *Graph {
	g := itemGraph("", "0 S 1, 0 a 0",
		[]string{"S' → • S;$", "+S → • a S;one two three four five", "+S → •;a $!"}, []string{"S' → S •;$"})
	g.Edges[0].Row, g.Edges[1].Row = 1, 2
	return g
}

func TestVertexListing(t *testing.T) {
	sameText(t, "text", mustRender(t, twoStates(), PlainText, Options{Width: 48}), `
state  │ items       │ lookaheads    │ on │ to
───────┼─────────────┼───────────────┼────┼───
→ ✗ I₀ │ S' → • S    │ $             │ S  │ I₁
       │   S → • a S │ one two three │ a  │ I₀
       │             │     four five │    │
       │   ✗ S → •   │ a $           │    │
───────┼─────────────┼───────────────┼────┼───
((I₁)) │ S' → S •    │ $             │    │`)
	for _, format := range []Format{Markdown, CSV, HTML} {
		if got := mustRender(t, twoStates(), format, Options{}); !strings.Contains(got, "four five") {
			t.Errorf("%s lacks the rows:\n%s", format, got)
		}
	}
	var graph struct {
		Nodes []struct {
			Conflict bool
			Rows     [][]string
			Marks    []struct{ Mark string }
		}
	}
	if err := json.Unmarshal([]byte(mustRender(t, twoStates(), JSON, Options{})), &graph); err != nil {
		t.Fatal(err)
	}
	if n := graph.Nodes[0]; !n.Conflict || len(n.Marks) != 3 || !slices.Equal(n.Rows[2], []string{"S → •", "a $"}) {
		t.Errorf("the first node is %+v", n)
	}
}

func TestAConflictDoesNotBreakTheBand(t *testing.T) {
	v := Vertex{Rows: &Grid{Rows: [][]Cell{{{Mark: Conflict}}, {{Mark: Faint}}, {{Mark: Conflict}}}}}
	rows := model.RowsOf(as[model.Vertex](v))
	if rows[0].Banded || !rows[1].Banded || !rows[2].Banded || !rows[2].Conflict {
		t.Errorf("the rows are %+v", rows)
	}
}

func TestHugeVerticesAreCut(t *testing.T) {
	g := chain(2, 3000, ";$")
	rows := g.Vertices[0].Rows.Rows
	rows[2999][1].Mark = Conflict
	rows[1] = slices.Repeat([]Cell{Lines(Plain.As("a" + strings.Repeat("\u0301", 20_000)))}, 100)
	g.Vertices[1].Rows.Rows[0][1] = Lines(Terminal.As(strings.Repeat("& ", 30_000)))
	out, err := Render(context.Background(), g, DOT, Options{})
	text := string(out.Data)
	isCut := strings.Contains(text, "… 2970 more")
	if err != nil || len(out.Notes) != 2 || !isCut || !strings.Contains(text, "op2999") {
		t.Fatalf("the count or the row in conflict is missing; notes %q, error %v", out.Notes, err)
	}
	needs(t, "dot")
	runDot(t, "svg", text)
}

func TestAutomataFitASlide(t *testing.T) {
	needs(t, "dot")
	t.Parallel()
	// A slide is 960 by 540 points, and the rows are set in 15.
	for _, c := range []struct {
		graph *Graph
		least float64 // the size of the type on the slide
	}{{lr0Automaton(), 14}, {elseAutomaton(), 11}, {chain(6, 15, ""), 9}, {chain(14, 4, ""), 8}} {
		svg := runDot(t, "svg", mustRender(t, c.graph, DOT, Options{}))
		size := regexp.MustCompile(`<svg width="(\d+)pt" height="(\d+)pt"`).FindStringSubmatch(svg)
		width, _ := strconv.ParseFloat(size[1], 64)
		height, _ := strconv.ParseFloat(size[2], 64)
		if got := 15 * min(960/width, 540/height); got < c.least {
			t.Errorf("a graph of %d vertices has type of %.1f points", len(c.graph.Vertices), got)
		}
	}
}

// An edge between boxes is drawn in two halves, either of which may be turned round.
func TestEdgesBetweenBoxesKeepTheirDirection(t *testing.T) {
	long := chain(dotBatch, 1, "")
	long.Clusters = []Text{Plain.As("all")}
	for i := range long.Vertices {
		long.Vertices[i].Cluster = 1
	}
	for _, g := range []*Graph{lr0Automaton(), long} {
		text := mustRender(t, g, DOT, Options{})
		vertex := make(map[string]int)
		for i, m := range regexp.MustCompile(`(n\d+)\[.*label=<<table border`).FindAllStringSubmatch(text, -1) {
			vertex[m[1]] = i
		}
		var got, want []string
		source := make(map[string]string) // by tag
		edges := regexp.MustCompile(`(n\d+)->(n\d+)(.*)`).FindAllStringSubmatch(text, -1)
		for _, m := range edges {
			if strings.Contains(m[3], `dir="none"`) {
				source[m[1]], source[m[2]] = m[2], m[1]
			}
		}
		for _, m := range edges {
			from, to := m[1], m[2]
			if strings.Contains(m[3], `dir="back"`) {
				from, to = to, from
			}
			if from != to {
				from = source[from]
			}
			if from != "" && !strings.Contains(m[3], `dir="none"`) {
				got = append(got, strconv.Itoa(vertex[from])+" "+strconv.Itoa(vertex[to]))
			}
		}
		for _, e := range g.Edges {
			want = append(want, strconv.Itoa(e.From)+" "+strconv.Itoa(e.To))
		}
		same(t, "edges", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
	}
}
