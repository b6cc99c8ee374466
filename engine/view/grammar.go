package view

import (
	"strconv"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/render"
)

// Grammar shows the rules aligned at the arrow, or with Numbers one numbered production to a row.
func Grammar(g *grammar.Grammar, o Options) *render.Grid {
	grid := &render.Grid{Kind: "grammar", Borderless: true, Columns: headers("head", "", "body")}
	if o.Numbers {
		grid.Columns = append(headers("number"), grid.Columns...)
		grid.Columns[0].Align = render.Right
	}
	// A rule goes on in a new row, after a bar, once it is this many symbols long.
	const longestRow = 16
	length := 0
	for p, production := range g.Productions() {
		body := symbols(g, production.Body)
		goesOn := p > 0 && production.Head == g.Productions()[p-1].Head
		length += 1 + len(production.Body)
		switch {
		case o.Numbers:
			grid.Rows = append(grid.Rows, []render.Cell{number(p), cell(symbol(g, production.Head)), cell(arrow), cell(body...)})
		case goesOn && length <= longestRow:
			line := &grid.Rows[len(grid.Rows)-1][2].Lines[0]
			*line = append(append(*line, space, muted("|"), space), body...)
			continue
		case goesOn:
			grid.Rows = append(grid.Rows, []render.Cell{{}, cell(muted("|")), cell(body...)})
		default:
			grid.Rows = append(grid.Rows, []render.Cell{cell(symbol(g, production.Head)), cell(arrow), cell(body...)})
		}
		if length = 1 + len(production.Body); o.enough(len(grid.Rows)) {
			break
		}
	}
	return grid
}

// Steps shows each rewrite that led to g.
func Steps(g *grammar.Grammar, o Options) *render.Grid {
	grid := &render.Grid{Kind: "steps", Columns: headers("step", "what", "before", "after"), RowHeaders: 1}
	grid.Columns[0].Align = render.Right
	lines := func(rules []string) (c render.Cell) {
		for _, rule := range rules {
			var parts []render.Text
			for word := range strings.FieldsSeq(rule) {
				if parts = append(parts, render.Plain.As(word)); word == grammar.Epsilon {
					parts[len(parts)-1] = render.Text{epsilon}
				}
			}
			c.Lines = append(c.Lines, join(parts, space))
		}
		return c
	}
	for i, step := range g.Steps() {
		what := render.Lines(render.Text{muted(step.Transform + ":")}, render.Plain.As(step.Action))
		grid.Rows = append(grid.Rows, []render.Cell{render.Number(float64(i + 1)), what, lines(step.Before), lines(step.After)})
		if o.enough(i) {
			break
		}
	}
	return grid
}

// Dependencies shows which nonterminal uses which. The edges of left recursion are highlighted.
func Dependencies(s *analysis.Structure) *render.Graph {
	g := s.Grammar()
	graph := &render.Graph{Kind: "dependencies", Downward: true}
	for a := range g.Nonterminals() {
		graph.Vertices = append(graph.Vertices, render.Vertex{Label: g.Name(a), Shape: render.Box, Start: a == g.Start()})
		recursive := make(map[grammar.Symbol]bool)
		for _, e := range s.Corners().Out(a) {
			recursive[e.To] = s.Corners().Component(e.To) == s.Corners().Component(a)
		}
		seen := make(map[grammar.Symbol]bool)
		for _, p := range g.Alternatives(a) {
			for _, b := range g.Productions()[p].Body {
				if !g.IsTerminal(b) && !seen[b] {
					seen[b] = true
					graph.Edges = append(graph.Edges, render.Edge{From: int(a - g.End() - 1), To: int(b - g.End() - 1), Highlight: recursive[b]})
				}
			}
		}
	}
	return graph
}

// Diagrams shows a transition diagram for each of the nonterminals: a path for each production.
func Diagrams(g *grammar.Grammar, nonterminals []grammar.Symbol) *render.Graph {
	graph := &render.Graph{Kind: "diagrams"}
	for _, a := range nonterminals {
		graph.Clusters = append(graph.Clusters, render.Text{symbol(g, a)})
		state := func(shape render.Shape) int {
			n := len(graph.Vertices)
			graph.Vertices = append(graph.Vertices, render.Vertex{Label: strconv.Itoa(n), Shape: shape, Cluster: len(graph.Clusters)})
			return n
		}
		start := state(render.Circle)
		graph.Vertices[start].Start = true
		var last []int // the edges into the final state, which is numbered after the others
		for _, p := range g.Alternatives(a) {
			from, body := start, g.Productions()[p].Body
			for ; len(body) > 1; body = body[1:] {
				to := state(render.Circle)
				graph.Edges, from = append(graph.Edges, render.Edge{From: from, To: to, Label: []render.Text{symbols(g, body[:1])}}), to
			}
			last = append(last, len(graph.Edges))
			graph.Edges = append(graph.Edges, render.Edge{From: from, Label: []render.Text{symbols(g, body)}})
		}
		final := state(render.DoubleCircle)
		for _, e := range last {
			graph.Edges[e].To = final
		}
	}
	return graph
}
