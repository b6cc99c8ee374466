package table

import (
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
)

// Get returns the productions in the cell of a under a lookahead, all the
// competing ones even if the table is resolved. A nonterminal with several
// rows gives those of all of them; a lookahead of fewer than k terminals gives
// those of all the cells that begin with it.
func (t *Table) Get(ctx context.Context, a grammar.Symbol, lookahead []grammar.Symbol) ([]int, error) {
	if t.Grammar() == nil {
		return nil, errEmpty
	}
	if t.k == 1 {
		return slices.Clone(t.competing(a, lookahead)), nil
	}
	// Together, the rows of a nonterminal hold what its strong row holds.
	return t.predicted(t.sets.Lookaheads(ctx), t.Grammar().Alternatives(a), lookahead)
}

// GetRow is Get for one row.
func (t *Table) GetRow(ctx context.Context, row int, lookahead []grammar.Symbol) ([]int, error) {
	if t.Grammar() == nil {
		return nil, errEmpty
	}
	var candidates []int
	for _, a := range t.rows[row].copies {
		candidates = append(candidates, t.decisions.Rules.Alternatives(a)...)
	}
	productions, err := t.predicted(t.decisions.Sets.Lookaheads(ctx), candidates, lookahead)
	return union(t.usersProductions(productions), nil), err
}

// predicted returns those of the candidates that the lookahead predicts.
func (t *Table) predicted(ahead *analysis.Lookaheads, candidates []int, lookahead []grammar.Symbol) ([]int, error) {
	last := min(len(lookahead), t.k) - 1
	if last < 0 || slices.Contains(lookahead[:last], t.Grammar().End()) {
		return nil, nil
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(p int) bool {
		return !ahead.NextPredicting(p, lookahead[:last]).Has(lookahead[last])
	}), ahead.Err()
}

// A Cell is a place in a row that is not empty.
type Cell struct {
	Lookahead   []grammar.Symbol
	Productions []int
	Chosen      int // the production that a parser takes, or -1 in an unresolved conflict
}

// A FullRow is a row with everything spelled out.
type FullRow struct {
	Cells []Cell // by lookahead
	// Context holds, for one of several rows of a nonterminal, the lookaheads
	// that can follow the nonterminal where this row applies.
	Context [][]grammar.Symbol
}

// Contents returns each row with its cells under the full k terminals, as in a
// textbook, within limit.Cells. If short is set, a lookahead is only as long
// as the decision needs, which never fails.
func (t *Table) Contents(ctx context.Context, short bool) ([]FullRow, error) {
	if t.Grammar() == nil {
		return nil, errEmpty
	}
	ahead := t.decisions.Sets.Lookaheads(ctx)
	rows := make([]FullRow, len(t.rows))
	for r, row := range t.rows {
		if ahead.Err() != nil {
			break
		}
		rows[r].Cells = t.cells(r, ahead, short || t.k == 1)
		if row.Variant > 0 && !short {
			for _, a := range row.copies {
				rows[r].Context = append(rows[r].Context, ahead.Follow(t.k, a)...)
			}
			slices.SortFunc(rows[r].Context, slices.Compare)
			rows[r].Context = slices.CompactFunc(rows[r].Context, slices.Equal)
		}
	}
	return rows, ahead.Err()
}

// cells returns the cells of a row, which are those of all its copies together.
func (t *Table) cells(row int, ahead *analysis.Lookaheads, short bool) []Cell {
	d := t.decisions
	var parts []Cell
	for _, a := range t.rows[row].copies {
		if short {
			d.Leaves(a, func(w []grammar.Symbol, b *decision.Branch) {
				parts = append(parts, Cell{Lookahead: slices.Clone(w), Productions: t.usersProductions(b.Productions)})
			})
			continue
		}
		for _, p := range d.Rules.Alternatives(a) {
			for _, w := range ahead.Predict(t.k, p) {
				parts = append(parts, Cell{Lookahead: w, Productions: d.Production[p : p+1]})
			}
		}
	}
	slices.SortStableFunc(parts, func(a, b Cell) int { return slices.Compare(a.Lookahead, b.Lookahead) })
	cells := parts[:0]
	for _, c := range parts {
		if n := len(cells); n > 0 && slices.Equal(cells[n-1].Lookahead, c.Lookahead) {
			cells[n-1].Productions = union(cells[n-1].Productions, c.Productions)
		} else {
			cells = append(cells, c)
		}
	}
	for i := range cells {
		cells[i].Productions = slices.Clone(cells[i].Productions) // the caller may write to them
		cells[i].Chosen = cells[i].Productions[0]
		if c := t.conflictAt(row, cells[i].Lookahead); c != nil {
			cells[i].Chosen = c.Chosen
		}
	}
	return cells
}
