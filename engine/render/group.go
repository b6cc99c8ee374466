package render

import "slices"

// A columnGroup is a run of neighbouring columns under one heading. Columns
// that have no Group form runs too, with no name.
type columnGroup struct {
	name    string
	columns []int // indexes into the grid's Columns
}

func (g *Grid) hasGroups() bool {
	return slices.ContainsFunc(g.Columns, func(c Column) bool { return c.Group != "" })
}

// showsGroups reports whether a row of headings stands above the header row.
func (g *Grid) showsGroups() bool { return !g.Borderless && g.hasGroups() }

// allColumns returns the block that holds every column.
func (g *Grid) allColumns() []int {
	all := make([]int, len(g.Columns))
	for c := range all {
		all[c] = c
	}
	return all
}

// opensGroup reports whether block[i] is in another group than the column before
// it, and so has a strong rule at its left.
func (g *Grid) opensGroup(block []int, i int) bool {
	return i > 0 && !g.Borderless && g.Columns[block[i]].Group != g.Columns[block[i-1]].Group
}

// groupsOf divides a block of columns into its groups.
func (g *Grid) groupsOf(block []int) []columnGroup {
	var groups []columnGroup
	for from := 0; from < len(block); {
		name, to := g.Columns[block[from]].Group, from+1
		for to < len(block) && g.Columns[block[to]].Group == name {
			to++
		}
		groups = append(groups, columnGroup{name, block[from:to]})
		from = to
	}
	return groups
}

// namedGroups returns the groups of the whole grid that have a heading.
func (g *Grid) namedGroups() []columnGroup {
	return slices.DeleteFunc(g.groupsOf(g.allColumns()), func(group columnGroup) bool { return group.name == "" })
}

// groupWidth returns the width of a group's columns with the gaps between them.
func groupWidth[N int | float64](group columnGroup, widths []N, gap N) N {
	total := -gap
	for _, c := range group.columns {
		total += widths[c] + gap
	}
	return total
}

// widen makes a group at least as wide as its heading. Its columns share what is added.
func widen[N int | float64](group columnGroup, widths []N, gap, heading N) {
	lack := max(heading-groupWidth(group, widths, gap), 0)
	for i, c := range group.columns {
		share := lack / N(len(group.columns)-i)
		widths[c] += share
		lack -= share
	}
}
