package model

import "slices"

// CellWidth is the most columns of text in one line of a cell of a picture or of LaTeX.
const CellWidth = 64

func HasHeader(g *Grid) bool {
	return slices.ContainsFunc(g.Columns, func(c Column) bool { return len(c.Header) > 0 }) || HasGroups(g)
}

// ShowsHeader reports whether the header row is part of the grid's look.
func ShowsHeader(g *Grid) bool { return !g.Borderless && HasHeader(g) }

func HeaderRow(g *Grid) []Cell {
	cells := make([]Cell, len(g.Columns))
	for c, column := range g.Columns {
		cells[c] = Lines(column.Header)
	}
	return cells
}

// Height returns the height of the rows, with nothing wrapped.
func Height(g *Grid) int {
	total := 0
	for _, row := range g.Rows {
		total += RowHeight(row)
	}
	return total
}

// RowHeight returns the lines of a row's tallest cell, and at least 1.
func RowHeight(row []Cell) int {
	lines := 1
	for _, cell := range row {
		lines = max(lines, len(cell.Lines))
	}
	return lines
}

// CellAt returns a cell of a row that may be short.
func CellAt(row []Cell, c int) Cell {
	if c < len(row) {
		return row[c]
	}
	return Cell{}
}

const ConflictSign = "✗ "

// MarkSign returns what stands before a marked cell where there is no fill to mark it.
func MarkSign(m Mark) string {
	return [...]string{Conflict: ConflictSign, InUse: "► ", Changed: "• ", Faint: ""}[min(m, Faint)]
}

func MarkName(m Mark) string {
	return [...]string{Conflict: "conflict", InUse: "in-use", Changed: "changed", Faint: "faint"}[min(m, Faint)]
}

// AnchorOf returns how many halves of the spare room go before aligned text.
func AnchorOf(a Align) int {
	switch a {
	case Center:
		return 1
	case Right:
		return 2
	}
	return 0
}

func AlignName(a Align) string { return [...]string{"left", "center", "right"}[AnchorOf(a)] }

// A ColumnGroup is a run of neighbouring columns under one heading. Columns
// that have no Group form runs too, with no name.
type ColumnGroup struct {
	Name    string
	Columns []int // indexes into the grid's Columns
}

func HasGroups(g *Grid) bool {
	return slices.ContainsFunc(g.Columns, func(c Column) bool { return c.Group != "" })
}

// ShowsGroups reports whether a row of headings stands above the header row.
func ShowsGroups(g *Grid) bool { return !g.Borderless && HasGroups(g) }

// AllColumns returns the block that holds every column.
func AllColumns(g *Grid) []int {
	all := make([]int, len(g.Columns))
	for c := range all {
		all[c] = c
	}
	return all
}

// OpensGroup reports whether block[i] is in another group than the column before
// it, and so has a strong rule at its left.
func OpensGroup(g *Grid, block []int, i int) bool {
	return i > 0 && !g.Borderless && g.Columns[block[i]].Group != g.Columns[block[i-1]].Group
}

// GroupsOf divides a block of columns into its groups.
func GroupsOf(g *Grid, block []int) []ColumnGroup {
	var groups []ColumnGroup
	for from := 0; from < len(block); {
		name, to := g.Columns[block[from]].Group, from+1
		for to < len(block) && g.Columns[block[to]].Group == name {
			to++
		}
		groups = append(groups, ColumnGroup{name, block[from:to]})
		from = to
	}
	return groups
}

// NamedGroups returns the groups of the whole grid that have a heading.
func NamedGroups(g *Grid) []ColumnGroup {
	return slices.DeleteFunc(GroupsOf(g, AllColumns(g)), func(group ColumnGroup) bool { return group.Name == "" })
}

// GroupWidth returns the width of a group's columns with the gaps between them.
func GroupWidth[N int | float64](group ColumnGroup, widths []N, gap N) N {
	total := -gap
	for _, c := range group.Columns {
		total += widths[c] + gap
	}
	return total
}

// Widen makes a group at least as wide as its heading. Its columns share what is added.
func Widen[N int | float64](group ColumnGroup, widths []N, gap, heading N) {
	lack := max(heading-GroupWidth(group, widths, gap), 0)
	for i, c := range group.Columns {
		share := lack / N(len(group.Columns)-i)
		widths[c] += share
		lack -= share
	}
}

// RuleRows says that the rows of g are so tall that even text and LaTeX put rules between them.
func RuleRows(g *Grid) { g.ruledRows = true }

// HasRuledRows reports whether RuleRows was called.
func HasRuledRows(g *Grid) bool { return g.ruledRows }

// Padded returns a copy of g that has a Column for every cell.
func Padded(g *Grid) *Grid {
	out := *g
	for _, row := range g.Rows {
		if extra := len(row) - len(out.Columns); extra > 0 {
			out.Columns = append(slices.Clip(out.Columns), make([]Column, extra)...)
		}
	}
	return &out
}
