package view

import (
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/parse"
	"lookahead/engine/render"
)

// The states of the pushdown automaton.
const (
	pdaStart  = "start"
	pdaLoop   = "loop"
	pdaAccept = "accept"
)

// transition is written "read, pop → push".
func transition(g *grammar.Grammar, read, pop, push []grammar.Symbol) render.Text {
	return join([]render.Text{symbols(g, read), {muted(","), space}, symbols(g, pop), {space, arrow, space}, symbols(g, push)})
}

func pdaBegin(g *grammar.Grammar) render.Text {
	return transition(g, nil, nil, []grammar.Symbol{g.Start(), g.End()})
}

func pdaExpand(g *grammar.Grammar, p int) render.Text {
	return transition(g, nil, []grammar.Symbol{g.Productions()[p].Head}, g.Productions()[p].Body)
}

func pdaMatch(g *grammar.Grammar, t grammar.Symbol) render.Text {
	return transition(g, []grammar.Symbol{t}, []grammar.Symbol{t}, nil)
}

func pdaEnd(g *grammar.Grammar) render.Text {
	return transition(g, nil, []grammar.Symbol{g.End()}, nil)
}

// PDA shows the three-state pushdown automaton of g, which expands nonterminals
// and matches terminals on its stack.
func PDA(g *grammar.Grammar) *render.Graph {
	var loop []render.Text
	for p := range g.Productions() {
		loop = append(loop, pdaExpand(g, p))
	}
	for t := range g.Terminals() {
		loop = append(loop, pdaMatch(g, t))
	}
	if g.UsesEnd() {
		loop = append(loop, pdaMatch(g, g.End()))
	}
	return &render.Graph{
		Kind:     "pda",
		Vertices: []render.Vertex{{Label: pdaStart, Start: true}, {Label: pdaLoop}, {Label: pdaAccept, Shape: render.DoubleCircle}},
		Edges: []render.Edge{
			{From: 0, To: 1, Label: []render.Text{pdaBegin(g)}},
			{From: 1, To: 1, Label: loop},
			{From: 1, To: 2, Label: []render.Text{pdaEnd(g)}},
		},
	}
}

// PDARun shows a trace of the general method as a run of that automaton.
func PDARun(ctx context.Context, t *parse.Trace, o Options) (*render.Grid, error) {
	w, g := newTraceWriter(ctx, t, o), t.Grammar
	w.showsBottom, w.showsEnd = true, g.UsesEnd()
	grid := &render.Grid{Kind: "run", Columns: append(headers("state"), w.columns("transition")...)}
	add := func(state string, stack, input, move render.Text) {
		grid.Rows = append(grid.Rows, []render.Cell{cell(words(state)), cell(stack...), cell(input...), cell(move...)})
	}
	add(pdaStart, render.Text{epsilon}, w.input(0), pdaBegin(g))
	for i, m := range t.Moves {
		move := w.action(i)
		switch m.Kind {
		case parse.Expand:
			move = pdaExpand(g, m.Production)
		case parse.Match:
			move = pdaMatch(g, t.Slots[m.Top].Symbol)
		case parse.Accept:
			move = pdaEnd(g)
		}
		if add(pdaLoop, w.stack(m.Top), w.input(m.Token), move); m.Kind == parse.Accept {
			add(pdaAccept, render.Text{epsilon}, render.Text{epsilon}, w.action(i))
		}
		if w.meter.Err() != nil || o.enough(i) {
			break
		}
	}
	return grid, w.meter.Err()
}
