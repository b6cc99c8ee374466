package view

import (
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/render"
)

// LRTable shows the ACTION and GOTO parts of t, with the numbered productions as its key.
// Unless the conventions say otherwise, the column of a symbol is one more than the symbol.
func LRTable(ctx context.Context, t *lr.Table, o Options) (*render.Grid, error) {
	g := t.Grammar()
	order := o.ordering(g)
	grid := &render.Grid{Kind: "table", RowHeaders: 1, Columns: make([]render.Column, 1+g.NumSymbols())}
	grid.Columns[0] = render.Column{Header: render.Plain.As("state"), Align: render.Right}
	grid.Key = Grammar(g, Options{Numbers: true})
	for x := range grammar.Symbol(g.NumSymbols()) {
		column := render.Column{Header: render.Text{symbol(g, x)}, Align: render.Center, Group: "GOTO"}
		if g.IsTerminal(x) {
			column.Group = "ACTION"
		}
		grid.Columns[1+order[x]] = column
	}
	// A blank cell takes a few words of memory, so it counts for more than a bit of a set.
	meter := work.NewMeter(ctx, limit.Cells, "showing the table")
	blank := o.blank()
	for state := 0; state < t.NumStates() && !o.enough(state) && meter.Spend(2*len(grid.Columns)); state++ {
		row := make([]render.Cell, len(grid.Columns))
		row[0] = intCell(state)
		for a := range g.End() + 1 {
			row[1+a] = blank
		}
		for a := range t.Machine().Settled[state].Lookaheads().All() {
			row[1+order[a]] = actionCell(t.Actions(state, a), -1)
		}
		for _, c := range conflictsIn(t, state) {
			row[1+order[c.Lookahead]] = actionCell(c.Actions, c.Chosen)
		}
		for _, to := range t.Machine().States[state].Gotos {
			row[1+order[to.Symbol]] = intCell(int(to.To))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid, meter.Err()
}

// actionCell writes s5 or s5/r2. If chosen is the index of s5, it writes s5/(r2).
func actionCell(actions []lr.Action, chosen int) render.Cell {
	parts := make([]render.Text, len(actions))
	for i, a := range actions {
		parts[i] = render.Plain.As(a.String())
		if chosen >= 0 && i != chosen {
			parts[i] = render.Muted.As("(" + a.String() + ")")
		}
	}
	c := render.Lines(join(parts, words("/")))
	if len(actions) > 1 {
		c.Mark = render.Conflict
	}
	return c
}

func isLargeLR(t *lr.Table) bool { return t.NumStates()*t.Grammar().NumSymbols() > largestShown }

// Settled lists what precedence has decided.
func Settled(t *lr.Table, o Options) *render.Grid {
	g := t.Grammar()
	grid := &render.Grid{Kind: "settled", Columns: headers("state", "lookahead", "production", "outcome", "because")}
	grid.Columns[0].Align = render.Right
	for _, r := range shown(o, t.Settled()) {
		addRow(grid, intCell(r.State), cell(symbol(g, r.Lookahead)),
			cell(usersProduction(g, r.Production)...), plainCell(r.Outcome), plainCell(r.Reason))
	}
	return grid
}
