package view

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"unicode/utf8"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render"
	"lookahead/engine/table"
)

// A tableGrid is an LL table as a grid.
type tableGrid struct {
	*render.Grid
	setWriter
	table      *table.Table
	options    Options
	ahead      *analysis.Lookaheads
	rows       []table.FullRow
	lookaheads [][]grammar.Symbol // those of the columns, which follow the row headers
	entries    []render.Text      // what a cell shows for each production
}

// Table shows the cells of t. If they hold numbers, the numbered productions are its key.
func Table(ctx context.Context, t *table.Table, o Options) (*render.Grid, error) {
	grid, err := newTableGrid(ctx, t, o)
	return grid.Grid, err
}

// fittedTable is Table, with Numbers set if that is what it takes to fit the Width.
func fittedTable(ctx context.Context, t *table.Table, o Options) (*render.Grid, error) {
	grid, err := Table(ctx, t, o)
	if err != nil || o.Numbers || o.Width <= 0 || textWidth(grid) <= o.Width {
		return grid, err
	}
	o.Numbers = true
	return Table(ctx, t, o)
}

// textWidth returns the characters across a grid whose rows are all full.
func textWidth(grid *render.Grid) int {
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
	return width
}

func newTableGrid(ctx context.Context, t *table.Table, o Options) (tableGrid, error) {
	grid, err := emptyTableGrid(ctx, t, o)
	if err != nil {
		return grid, err
	}
	for r := range grid.Rows {
		for _, c := range grid.rows[r].Cells {
			column, _ := grid.column(c.Lookahead)
			grid.fill(&grid.Rows[r][column], c)
		}
		grid.fillBlanks(r)
	}
	return grid, grid.ahead.Err()
}

// emptyTableGrid returns the grid with its headers alone.
func emptyTableGrid(ctx context.Context, t *table.Table, o Options) (tableGrid, error) {
	g := t.Grammar()
	grid := tableGrid{setWriter: o.setWriter(g), table: t, options: o, ahead: t.Sets().Lookaheads(ctx)}
	grid.Grid = &render.Grid{Kind: "table", RowHeaders: 1, Columns: headers("")}
	var err error
	grid.rows, err = t.Contents(ctx, false)
	if _, tooMany := errors.AsType[*limit.Error](err); tooMany {
		grid.Title = "Each lookahead is only as long as its decision needs"
		grid.rows, err = t.Contents(ctx, true)
	}
	if err != nil {
		return grid, err
	}
	if slices.ContainsFunc(grid.rows, func(r table.FullRow) bool { return r.Context != nil }) {
		grid.RowHeaders, grid.Columns = 2, headers("", "followed by")
	}
	grid.lookaheads = grid.columnsInUse()
	for _, w := range grid.lookaheads {
		grid.Columns = append(grid.Columns, render.Column{Header: symbols(g, w)})
	}
	for p := range g.Productions() {
		grid.entries = append(grid.entries, o.entry(g, p))
	}
	if o.Numbers {
		grid.Key = Grammar(g, Options{Numbers: true})
	}
	// A blank cell takes a few words of memory, so it counts for more than a bit of a set.
	meter := work.NewMeter(ctx, limit.Cells, "showing the table")
	for r := 0; r < len(grid.rows) && !o.enough(r) && meter.Spend(4*len(grid.Columns)); r++ {
		cells := make([]render.Cell, len(grid.Columns))
		cells[0] = cell(render.Span{Text: t.RowName(r), Role: render.Nonterminal})
		if a := t.Rows()[r].Nonterminal; g.IsHelper(a) && !o.Numbers {
			cells[0].Lines = append(cells[0].Lines, render.Text{muted(g.Text(a))})
		}
		if context := grid.rows[r].Context; context != nil {
			cells[1] = cell(grid.setWriter.lookaheads(context)...)
		}
		grid.Rows = append(grid.Rows, cells)
	}
	return grid, meter.Err()
}

// entry returns production p as a cell of an LL table shows it.
func (o Options) entry(g *grammar.Grammar, p int) render.Text {
	switch {
	case o.Numbers:
		return render.Plain.As(strconv.Itoa(p + 1))
	case o.Bodies:
		return symbols(g, g.Productions()[p].Body)
	}
	return production(g, p)
}

// columnsInUse returns every terminal for k = 1, and otherwise the lookaheads of the cells.
func (grid tableGrid) columnsInUse() [][]grammar.Symbol {
	var lookaheads [][]grammar.Symbol
	if grid.table.K() == 1 {
		for terminal := range grid.g.End() + 1 {
			lookaheads = append(lookaheads, []grammar.Symbol{terminal})
		}
		return grid.sorted(lookaheads)
	}
	for _, row := range grid.rows {
		for _, c := range row.Cells {
			lookaheads = append(lookaheads, c.Lookahead)
		}
	}
	return slices.CompactFunc(grid.sorted(lookaheads), slices.Equal)
}

func (grid tableGrid) column(lookahead []grammar.Symbol) (int, bool) {
	i, found := slices.BinarySearchFunc(grid.lookaheads, lookahead, grid.compareWords)
	return grid.RowHeaders + i, found
}

// ruleOf returns the rule that puts production p under a lookahead:
//
//  1. A → α goes in M[A, a] for each a in FIRST(α).
//  2. If α can vanish, it also goes in M[A, b] for each b in FOLLOW(A).
func (grid tableGrid) ruleOf(p int, lookahead []grammar.Symbol) int {
	if grid.ahead.Begins(grid.g.Productions()[p].Body, lookahead) {
		return 1
	}
	return 2
}

// fill writes a cell of the table, as far as Options.Rule lets it be filled.
func (grid tableGrid) fill(out *render.Cell, c table.Cell) {
	if grid.options.Rule == 0 {
		*out = grid.cell(c, c.Productions)
		return
	}
	isByFollow := func(p int) bool { return grid.ruleOf(p, c.Lookahead) == 2 }
	byFirst := slices.DeleteFunc(slices.Clone(c.Productions), isByFollow)
	if grid.options.Rule == 1 {
		*out = grid.cell(c, byFirst)
		return
	}
	*out = grid.cell(c, c.Productions)
	if len(byFirst) == 0 && out.Mark == render.Unmarked {
		out.Mark = render.Changed
	}
}

// fillBlanks writes what the cells of a finished row show where they have no production.
func (grid tableGrid) fillBlanks(r int) {
	follow := grid.table.Sets().Follow(grid.table.Rows()[r].Nonterminal)
	for i, w := range grid.lookaheads {
		out := &grid.Rows[r][grid.RowHeaders+i]
		switch {
		case out.Lines != nil || grid.options.Rule == 1:
		case grid.options.Synch && len(w) == 1 && follow.Has(w[0]):
			*out = render.Cell{Lines: []render.Text{{muted("synch")}}, Mark: render.Faint}
		default:
			*out = grid.options.blank()
		}
	}
}

// cell shows some of the productions of c.
func (grid tableGrid) cell(c table.Cell, productions []int) render.Cell {
	switch len(productions) {
	case 0:
		return render.Cell{}
	case 1:
		p := productions[0]
		return render.Cell{Lines: grid.entries[p : p+1 : p+1], Literal: grid.options.Numbers}
	}
	out := render.Cell{Mark: render.Conflict}
	for _, p := range productions {
		line := grid.entries[p]
		if slices.Contains(productions, c.Chosen) && p != c.Chosen {
			line = slices.Concat(render.Text{muted("(not ")}, line, render.Text{muted(")")})
		}
		out.Lines = append(out.Lines, line)
	}
	if grid.options.Numbers {
		out.Lines = []render.Text{join(out.Lines, muted(","), space)}
	}
	return out
}
