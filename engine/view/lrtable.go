package view

import (
	"context"
	"strconv"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/render"
)

// LRTable shows the ACTION and GOTO parts of t. The column of a symbol is one more than the symbol.
func LRTable(ctx context.Context, t *lr.Table, o Options) (*render.Grid, error) {
	g := t.Grammar()
	grid := &render.Grid{Kind: "table", RowHeaders: 1, Columns: headers("state")}
	grid.Columns[0].Align = render.Right
	for x := range grammar.Symbol(g.NumSymbols()) {
		column := render.Column{Header: render.Text{symbol(g, x)}, Align: render.Center, Group: "GOTO"}
		if g.IsTerminal(x) {
			column.Group = "ACTION"
		}
		grid.Columns = append(grid.Columns, column)
	}
	// A blank cell takes a few words of memory, so it counts for more than a bit of a set.
	meter := work.NewMeter(ctx, limit.Cells, "showing the table")
	conflicts := t.Conflicts()
	for state := 0; state < t.NumStates() && !o.enough(state) && meter.Spend(2*len(grid.Columns)); state++ {
		row := make([]render.Cell, len(grid.Columns))
		row[0] = render.Number(float64(state))
		for a := range t.Machine().Settled[state].Lookaheads().All() {
			row[1+a] = cell(words(t.Actions(state, a)[0].String()))
		}
		for ; len(conflicts) > 0 && conflicts[0].State == state; conflicts = conflicts[1:] {
			row[1+conflicts[0].Lookahead] = conflictCell(conflicts[0])
		}
		for _, to := range t.Machine().States[state].Gotos {
			row[1+to.Symbol] = render.Number(float64(to.To))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid, meter.Err()
}

// conflictCell writes s5/r2, or s5/(r2) where s5 has been chosen.
func conflictCell(c lr.Conflict) render.Cell {
	parts := make([]render.Text, len(c.Actions))
	for i, a := range c.Actions {
		parts[i] = render.Plain.As(a.String())
		if c.Chosen >= 0 && i != c.Chosen {
			parts[i] = render.Muted.As("(" + a.String() + ")")
		}
	}
	return render.Cell{Lines: []render.Text{join(parts, words("/"))}, Mark: render.Conflict}
}

func isLargeLR(t *lr.Table) bool { return t.NumStates()*t.Grammar().NumSymbols() > largestShown }

// Settled lists what precedence has decided.
func Settled(t *lr.Table, o Options) *render.Grid {
	g := t.Grammar()
	grid := &render.Grid{Kind: "settled", Columns: headers("state", "lookahead", "production", "outcome", "because")}
	grid.Columns[0].Align = render.Right
	for i, r := range t.Settled() {
		grid.Rows = append(grid.Rows, []render.Cell{render.Number(float64(r.State)), cell(symbol(g, r.Lookahead)),
			cell(usersProduction(g, r.Production)...), cell(words(r.Outcome)), cell(words(r.Reason))})
		if o.enough(i) {
			break
		}
	}
	return grid
}

func stateSpan(state int) render.Span { return muted(strconv.Itoa(state)) }
