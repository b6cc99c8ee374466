package view

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render"
)

// Predicts shows the predict set, or FIRST⁺, of each production. Where two productions
// of a nonterminal share a lookahead, their sets are marked and a further column says so.
func Predicts(ctx context.Context, sets *analysis.Sets, k int, o Options) (*render.Grid, error) {
	g, ahead := sets.Grammar(), sets.Lookaheads(ctx)
	w := o.setWriter(g)
	grid := &render.Grid{Kind: "predicts", RowHeaders: 1, Columns: headers("", "production", forK("predict", k))}
	if k == 1 {
		grid.Columns[2].Header = render.Plain.As("predict (FIRST⁺)")
	}
	grid.Columns[0].Align = render.Right
	predicts, cells := make([][][]grammar.Symbol, len(g.Productions())), make(map[cellKey][]int)
	meter := work.NewMeter(ctx, limit.Cells, "showing the predict sets")
	for p := 0; p < len(predicts) && meter.Err() == nil; p++ {
		predicts[p] = w.sorted(ahead.Predict(k, p))
		meter.Pass(len(predicts[p]))
		for _, lookahead := range predicts[p] {
			key := keyOf(g, p, lookahead)
			cells[key] = append(cells[key], p)
		}
	}
	for p := 0; p < len(predicts) && !o.enough(p) && ahead.Err() == nil && meter.Pass(len(predicts[p])); p++ {
		row := predictRow(g, p, predicts[p], cells)
		if len(row) > len(grid.Columns) {
			grid.Columns = append(grid.Columns, headers("overlap")...)
		}
		addRow(grid, row...)
	}
	return grid, cmp.Or(ahead.Err(), meter.Err())
}

// A cellKey names the cell M[A, w] of an LL table.
type cellKey struct {
	nonterminal grammar.Symbol
	lookahead   string
}

// keyOf returns the cell in which a lookahead predicts production p.
func keyOf(g *grammar.Grammar, p int, lookahead []grammar.Symbol) cellKey {
	return cellKey{g.Productions()[p].Head, fmt.Sprint(lookahead)}
}

// predictRow returns the number, the text and the predict set of production p, given the productions
// in each cell of the table. If p shares a cell with others, the row ends with a sentence on that.
func predictRow(g *grammar.Grammar, p int, predict [][]grammar.Symbol, cells map[cellKey][]int) []render.Cell {
	var members, shared []render.Text
	var competing []int
	for _, lookahead := range predict {
		member := symbols(g, lookahead)
		if inCell := cells[keyOf(g, p, lookahead)]; len(inCell) > 1 {
			shared = append(shared, slices.Clone(member))
			competing = append(competing, inCell[:min(len(inCell), mostCompeting+2)]...)
			emphasise(member)
		}
		members = append(members, member)
	}
	row := []render.Cell{number(p), cell(production(g, p)...), cell(set(members)...)}
	if shared == nil {
		return row
	}
	row[2].Mark = render.Conflict
	overlap := append(render.Plain.As("with "+otherNumbers(competing, p)+" on "), set(shared)...)
	return append(row, cell(overlap...))
}

// otherNumbers lists the first few of the productions, each once and without p.
func otherNumbers(productions []int, p int) string {
	slices.Sort(productions)
	var numbers []string
	for _, q := range slices.Compact(productions) {
		if q != p {
			numbers = append(numbers, strconv.Itoa(q+1))
		}
	}
	if len(numbers) > mostCompeting {
		return strings.Join(numbers[:mostCompeting], ", ") + " and more"
	}
	return strings.Join(numbers, ", ")
}
