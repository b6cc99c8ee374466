package render

import (
	"slices"
	"strings"
)

// The least widths to which a column is squeezed to keep a grid in one block.
const (
	leastWrapped = 22
	leastCut     = 12
)

// markSign returns what stands before a marked cell where there is no fill to mark it.
func markSign(m Mark) (sign, ansi string) {
	switch m {
	case Conflict:
		return "✗ ", ansiRoles[Error]
	case InUse:
		return "► ", ansiBold
	case Changed:
		return "• ", "32"
	}
	return "", ""
}

// cellColumns returns the width that a cell has with nothing wrapped or cut.
func (j *job) cellColumns(cell Cell) int {
	width := 0
	for _, line := range cell.Lines {
		width = max(width, j.shown(line).columns())
	}
	sign, _ := markSign(cell.Mark)
	return width + columns(sign)
}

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

func (j *job) textGrid(g *Grid) {
	divider := " │ "
	if g.Borderless {
		divider = " "
	}
	p := j.plan(g, j.Width, columns(divider))
	for i, block := range p.blocks {
		if i > 0 {
			j.put("\n")
		}
		w := rowWriter{job: j, grid: g, widths: p.widths, block: block, divider: divider}
		if g.showsHeader() {
			w.row(g.header(), ansiBold)
			var rules []string
			for _, c := range block {
				rules = append(rules, strings.Repeat("─", p.widths[c]))
			}
			j.put(j.styled(strings.Join(rules, "─┼─"), ansiFaint), "\n")
		}
		for _, row := range g.Rows {
			if j.err != nil {
				return
			}
			w.row(row, "")
		}
	}
}

// A rowWriter writes the rows of one block of columns.
type rowWriter struct {
	*job
	grid    *Grid
	widths  []int
	block   []int
	divider string

	cells [][]Text // the lines of the row's cells
	line  []byte
}

func (w *rowWriter) row(row []Cell, style string) {
	height := 1
	w.cells = w.cells[:0]
	for _, c := range w.block {
		cell := cellAt(row, c)
		sign, _ := markSign(cell.Mark)
		lines := w.fitted(cell, w.widths[c]-columns(sign), w.grid.Columns[c].Cut)
		w.cells, height = append(w.cells, lines), max(height, len(lines))
	}
	// The divider's spaces stay outside its colour, so that line ends can be trimmed.
	divider := strings.Replace(w.divider, "│", w.styled("│", ansiFaint), 1)
	for y := 0; y < height && w.err == nil; y++ {
		w.line = w.line[:0]
		for i, c := range w.block {
			if i > 0 {
				w.line = append(w.line, divider...)
			}
			text, used := "", 0
			if y < len(w.cells[i]) {
				text, used = w.ansi(w.cells[i][y], style), w.cells[i][y].columns()
			}
			mark := cellAt(row, c).Mark
			if sign, color := markSign(mark); sign != "" && y < max(len(w.cells[i]), 1) {
				used += columns(sign)
				if y > 0 && (mark != Conflict || len(w.cells[i]) > len(row[c].Lines)) {
					sign = "  "
				}
				text = w.styled(sign, color) + text
			}
			spare := max(w.widths[c]-used, 0)
			before := spare * anchorOf(w.grid.Columns[c].Align) / 2
			w.pad(before)
			w.line = append(w.line, text...)
			w.pad(spare - before)
		}
		w.put(strings.TrimRight(string(w.line), " "), "\n")
	}
}

func (w *rowWriter) pad(n int) {
	for range n {
		w.line = append(w.line, ' ')
	}
}

// anchorOf returns how many halves of the spare room go before aligned text.
func anchorOf(a Align) int {
	switch a {
	case Center:
		return 1
	case Right:
		return 2
	}
	return 0
}
