package view

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render"
	"lookahead/engine/table"
)

// A tableGrid is a parse table as a grid, with the lookahead of each column.
type tableGrid struct {
	*render.Grid
	lookaheads [][]grammar.Symbol // sorted; they follow the row headers
}

// Table shows the cells of t.
func Table(ctx context.Context, t *table.Table, o Options) (*render.Grid, error) {
	grid, err := newTableGrid(ctx, t, o)
	return grid.Grid, err
}

// fittedTable is Table, with Numbers set if that is what it takes to fit the Width.
func fittedTable(ctx context.Context, t *table.Table, o *Options) (*render.Grid, error) {
	grid, err := Table(ctx, t, *o)
	if err != nil || o.Numbers || o.Width <= 0 {
		return grid, err
	}
	const rule, mark = 3, 2 // the characters between columns, and before a conflict
	width := -rule
	for i, column := range grid.Columns {
		widest := utf8.RuneCountInString(column.Header.String())
		for _, row := range grid.Rows {
			for _, line := range row[i].Lines {
				widest = max(widest, utf8.RuneCountInString(line.String())+mark*min(len(row[i].Lines)-1, 1))
			}
		}
		width += rule + widest
	}
	if o.Numbers = width > o.Width; o.Numbers {
		return Table(ctx, t, *o)
	}
	return grid, nil
}

func newTableGrid(ctx context.Context, t *table.Table, o Options) (tableGrid, error) {
	g := t.Grammar()
	grid := tableGrid{Grid: &render.Grid{Kind: "table", RowHeaders: 1, Columns: headers("")}}
	rows, err := t.Contents(ctx, false)
	if _, tooMany := errors.AsType[*limit.Error](err); tooMany {
		grid.Title = "Each lookahead is only as long as its decision needs"
		rows, err = t.Contents(ctx, true)
	}
	if err != nil {
		return grid, err
	}
	if slices.ContainsFunc(rows, func(r table.FullRow) bool { return r.Context != nil }) {
		grid.RowHeaders, grid.Columns = 2, headers("", "followed by")
	}
	grid.lookaheads = columnsOf(t, rows)
	for _, w := range grid.lookaheads {
		grid.Columns = append(grid.Columns, render.Column{Header: symbols(g, w)})
	}
	contents := make([]render.Text, len(g.Productions()))
	for p := range contents {
		if contents[p] = render.Plain.As(strconv.Itoa(p + 1)); !o.Numbers {
			contents[p] = production(g, p)
		}
	}
	// A blank cell takes a few words of memory, so it counts for more than a bit of a set.
	meter := work.NewMeter(ctx, limit.Cells, "showing the table")
	for r, row := range rows {
		if !meter.Spend(4*len(grid.Columns)) || o.enough(r) {
			break
		}
		cells := make([]render.Cell, len(grid.Columns))
		cells[0] = cell(render.Span{Text: t.RowName(r), Role: render.Nonterminal})
		if a := t.Rows()[r].Nonterminal; g.IsHelper(a) && !o.Numbers {
			cells[0].Lines = append(cells[0].Lines, render.Text{muted(g.Text(a))})
		}
		if row.Context != nil {
			cells[1] = cell(wordSet(g, row.Context)...)
		}
		for i, w := range grid.lookaheads {
			if o.Synch && len(w) == 1 && t.Sets().Follow(t.Rows()[r].Nonterminal).Has(w[0]) {
				cells[grid.RowHeaders+i] = render.Cell{Lines: []render.Text{{muted("synch")}}, Mark: render.Faint}
			}
		}
		for _, c := range row.Cells {
			column, _ := grid.column(c.Lookahead)
			cells[column] = tableCell(c, contents, o)
		}
		grid.Rows = append(grid.Rows, cells)
	}
	return grid, meter.Err()
}

// columnsOf returns every terminal for k = 1, and otherwise the lookaheads in use.
func columnsOf(t *table.Table, rows []table.FullRow) [][]grammar.Symbol {
	var lookaheads [][]grammar.Symbol
	if t.K() == 1 {
		for terminal := range t.Grammar().End() + 1 {
			lookaheads = append(lookaheads, []grammar.Symbol{terminal})
		}
		return lookaheads
	}
	for _, row := range rows {
		for _, c := range row.Cells {
			lookaheads = append(lookaheads, c.Lookahead)
		}
	}
	slices.SortFunc(lookaheads, slices.Compare)
	return slices.CompactFunc(lookaheads, slices.Equal)
}

func (grid tableGrid) column(lookahead []grammar.Symbol) (int, bool) {
	i, found := slices.BinarySearchFunc(grid.lookaheads, lookahead, slices.Compare)
	return grid.RowHeaders + i, found
}

func tableCell(c table.Cell, contents []render.Text, o Options) render.Cell {
	if len(c.Productions) == 1 {
		return render.Cell{Lines: contents[c.Productions[0] : c.Productions[0]+1], Literal: o.Numbers}
	}
	out := render.Cell{Mark: render.Conflict}
	for _, p := range c.Productions {
		line := contents[p]
		if c.Chosen >= 0 && p != c.Chosen {
			line = render.Text{muted("(not " + line.String() + ")")}
		}
		out.Lines = append(out.Lines, line)
	}
	if o.Numbers {
		out.Lines = []render.Text{join(out.Lines, muted(","), space)}
	}
	return out
}
