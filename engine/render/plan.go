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
	all := make([]int, len(widths))
	for c := range all {
		all[c] = c
	}
	if width <= 0 || len(widths) == 0 {
		return gridPlan{widths, [][]int{all}}
	}
	// Lower a ceiling on the widest columns until the whole fits. A table of few
	// columns, such as a trace, is squeezed harder, since it is read across.
	across := g.Borderless || len(widths)-g.RowHeaders <= 4
	for ceiling := min(width, slices.Max(widths)); ceiling >= leastCut; ceiling-- {
		squeezed, total := make([]int, len(widths)), -gap
		for c, w := range widths {
			squeezed[c] = min(w, ceiling)
			if g.Columns[c].Cut == Wrap && !across {
				squeezed[c] = min(w, max(ceiling, leastWrapped))
			}
			total += squeezed[c] + gap
		}
		if total <= width {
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
	return gridPlan{widths, blocksOf(widths, g.RowHeaders, width, gap)}
}

// blocksOf fills blocks of the width with columns, after the row headers in each.
func blocksOf(widths []int, rowHeaders, width, gap int) (blocks [][]int) {
	var block []int
	heads := 0
	for c := range rowHeaders {
		block, heads = append(block, c), heads+widths[c]+gap
	}
	used := heads
	for c := rowHeaders; c < len(widths); c++ {
		if len(block) > rowHeaders && used+widths[c] > width {
			blocks, block, used = append(blocks, block), slices.Clone(block[:rowHeaders]), heads
		}
		block, used = append(block, c), used+widths[c]+gap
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
	for ; len(p.blocks) > 1 && width > 0; width-- {
		blocks := blocksOf(p.widths, g.RowHeaders, width, gap)
		if len(blocks) > len(p.blocks) {
			break
		}
		p.blocks = blocks
	}
	return p
}
