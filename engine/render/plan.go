package render

import "slices"

// The least widths to which a column is squeezed to keep a grid in one block.
const (
	leastWrapped = 22
	leastCut     = 12
)

// A gridPlan is how a grid fits a width: the width of each column, and the
// columns of each of the blocks in which it is continued.
type gridPlan struct {
	widths []int
	blocks [][]int
}

// A blockRuler measures blocks of a grid's columns.
type blockRuler struct {
	grid     *Grid
	gap      int
	headings map[string]int // the width that each group's heading asks for
}

// rulerFor returns a ruler for blocks of the width.
func rulerFor(g *Grid, width, gap int) blockRuler {
	r := blockRuler{g, gap, make(map[string]int)}
	if g.showsGroups() {
		for _, group := range g.namedGroups() {
			r.headings[group.name] = headingColumns(group.name, width)
		}
	}
	return r
}

// headingColumns returns the room that a heading asks for: at most half the
// width of a block, if that is positive. A longer heading is wrapped.
func headingColumns(name string, width int) int {
	if width <= 0 {
		return columns(visible(name))
	}
	return min(columns(visible(name)), width/2)
}

// measure returns the width of a block, in which no group is narrower than its heading.
func (r blockRuler) measure(block, widths []int) int {
	total := -r.gap
	for _, group := range r.grid.groupsOf(block) {
		total += max(groupWidth(group, widths, r.gap), r.headings[group.name]) + r.gap
	}
	return total
}

// plan fits g, with gap between its columns, into the width if that is positive.
func (j *job) plan(g *Grid, width, gap int) gridPlan {
	widths := make([]int, len(g.Columns))
	for c, column := range g.Columns {
		if !g.Borderless {
			widths[c] = j.shown(column.Header).columns()
		}
	}
	for _, row := range g.Rows {
		for c, cell := range row {
			widths[c] = max(widths[c], j.cellColumns(cell))
		}
	}
	all, ruler := g.allColumns(), rulerFor(g, width, gap)
	if width <= 0 || len(widths) == 0 {
		return gridPlan{widths, [][]int{all}}
	}
	// Lower a ceiling on the widest columns until the whole fits. A table of few
	// columns, such as a trace, is squeezed harder, since it is read across.
	across := g.Borderless || len(widths)-g.RowHeaders <= 4
	for ceiling := min(width, slices.Max(widths)); ceiling >= leastCut; ceiling-- {
		squeezed := make([]int, len(widths))
		for c, w := range widths {
			squeezed[c] = min(w, ceiling)
			if g.Columns[c].Cut == Wrap && !across {
				squeezed[c] = min(w, max(ceiling, leastWrapped))
			}
		}
		if ruler.measure(all, squeezed) <= width {
			return gridPlan{squeezed, [][]int{all}}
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
	return gridPlan{widths, ruler.blocks(widths, width)}
}

// blocks fills blocks of the width with columns, after the row headers in each.
func (r blockRuler) blocks(widths []int, width int) (blocks [][]int) {
	heads := r.grid.allColumns()[:r.grid.RowHeaders]
	block := slices.Clone(heads)
	for c := len(heads); c < len(widths); c++ {
		block = append(block, c)
		if len(block) > len(heads)+1 && r.measure(block, widths) > width {
			blocks = append(blocks, block[:len(block)-1])
			block = append(slices.Clone(heads), c)
		}
	}
	return append(blocks, block)
}

// planScaled is plan for a format whose type can shrink. A grid that does not
// fit the width stays whole if it fits most; otherwise its blocks are about
// equally wide, so that the last is no stub.
func (j *job) planScaled(g *Grid, width, most int) gridPlan {
	const gap = 3
	p := j.plan(g, width, gap)
	if len(p.blocks) > 1 && most > width {
		if whole := j.plan(g, most, gap); len(whole.blocks) == 1 {
			return whole
		}
	}
	ruler := rulerFor(g, width, gap)
	for ; len(p.blocks) > 1 && width > 0; width-- {
		blocks := ruler.blocks(p.widths, width)
		if len(blocks) > len(p.blocks) {
			break
		}
		p.blocks = blocks
	}
	return p
}
