// Package tabular fits tables to a width in columns of text, and makes the table that stands for a graph.
package tabular

import (
	"slices"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// The least widths to which a column is squeezed to keep a grid in one block.
const (
	leastWrapped = 22
	leastCut     = 12
)

// Gap is the usual room between two columns.
const Gap = 3

// PageColumns and PageLines are the room for a piece of a table on paper, beside its header and a heading.
const PageColumns, PageLines = 105, 40

// A Plan is how a grid fits a width: the width of each column, and the
// columns of each of the blocks in which it is continued.
type Plan struct {
	Widths []int
	Blocks [][]int
}

// A blockRuler measures blocks of a grid's columns.
type blockRuler struct {
	grid     *model.Grid
	gap      int
	headings map[string]int // the width that each group's heading asks for
}

// RulerFor returns a ruler for blocks of the width.
func RulerFor(g *model.Grid, width, gap int) blockRuler {
	r := blockRuler{g, gap, make(map[string]int)}
	if model.ShowsGroups(g) {
		for _, group := range model.NamedGroups(g) {
			r.headings[group.Name] = HeadingColumns(group.Name, width)
		}
	}
	return r
}

// HeadingColumns returns the room that a heading asks for: at most half the
// width of a block, if that is positive. A longer heading is wrapped.
func HeadingColumns(name string, width int) int {
	if width <= 0 {
		return model.Columns(model.Visible(name))
	}
	return min(model.Columns(model.Visible(name)), width/2)
}

// Measure returns the width of a block, in which no group is narrower than its heading.
func (r blockRuler) Measure(block, widths []int) int {
	total := -r.gap
	for _, group := range model.GroupsOf(r.grid, block) {
		total += max(model.GroupWidth(group, widths, r.gap), r.headings[group.Name]) + r.gap
	}
	return total
}

// Fit fits g, with gap between its columns, into the width if that is positive.
func Fit(j *job.Job, g *model.Grid, width, gap int) Plan {
	widths := make([]int, len(g.Columns))
	for c, column := range g.Columns {
		if !g.Borderless {
			widths[c] = model.Width(j.Shown(column.Header))
		}
	}
	for _, row := range g.Rows {
		for c, cell := range row {
			widths[c] = max(widths[c], j.CellColumns(cell))
		}
	}
	all, ruler := model.AllColumns(g), RulerFor(g, width, gap)
	if width <= 0 || len(widths) == 0 {
		return Plan{widths, [][]int{all}}
	}
	// Lower a ceiling on the widest columns until the whole fits. A table of few
	// columns, such as a trace, is squeezed harder, since it is read across.
	across := g.Borderless || len(widths)-g.RowHeaders <= 4
	for ceiling := min(width, slices.Max(widths)); ceiling >= leastCut; ceiling-- {
		squeezed := make([]int, len(widths))
		for c, w := range widths {
			squeezed[c] = min(w, ceiling)
			if g.Columns[c].Cut == model.Wrap && !across {
				squeezed[c] = min(w, max(ceiling, leastWrapped))
			}
		}
		if ruler.Measure(all, squeezed) <= width {
			return Plan{squeezed, [][]int{all}}
		}
	}
	heads := 0
	for c := range g.RowHeaders {
		widths[c] = min(widths[c], max(width/3, leastCut))
		heads += widths[c] + gap
	}
	for c := g.RowHeaders; c < len(widths); c++ {
		widths[c] = min(widths[c], max(width-heads, leastCut))
	}
	return Plan{widths, ruler.blocks(widths, width)}
}

// blocks fills blocks of the width with columns, after the row headers in each.
func (r blockRuler) blocks(widths []int, width int) (blocks [][]int) {
	heads := model.AllColumns(r.grid)[:r.grid.RowHeaders]
	block := slices.Clone(heads)
	for c := len(heads); c < len(widths); c++ {
		block = append(block, c)
		if len(block) > len(heads)+1 && r.Measure(block, widths) > width {
			blocks = append(blocks, block[:len(block)-1])
			block = append(slices.Clone(heads), c)
		}
	}
	return append(blocks, block)
}

// FitScaled is Fit for a format whose type can shrink. A grid that does not
// fit the width stays whole if it fits most; otherwise its blocks are about
// equally wide, so that the last is no stub.
func FitScaled(j *job.Job, g *model.Grid, width, most int) Plan {
	p := Fit(j, g, width, Gap)
	if len(p.Blocks) > 1 && most > width {
		if whole := Fit(j, g, most, Gap); len(whole.Blocks) == 1 {
			return whole
		}
	}
	ruler := RulerFor(g, width, Gap)
	for ; len(p.Blocks) > 1 && width > 0; width-- {
		blocks := ruler.blocks(p.Widths, width)
		if len(blocks) > len(p.Blocks) {
			break
		}
		p.Blocks = blocks
	}
	return p
}
