package render

import (
	"slices"
	"strings"
)

const conflictSign = "✗ "

// markSign returns what stands before a marked cell where there is no fill to mark it.
func markSign(m Mark) string {
	return [...]string{Conflict: conflictSign, InUse: "► ", Changed: "• ", Faint: ""}[min(m, Faint)]
}

// cellColumns returns the width that a cell has with nothing wrapped or cut.
func (j *job) cellColumns(cell Cell) int {
	width := 0
	for _, line := range cell.Lines {
		width = max(width, j.shown(line).columns())
	}
	return width + columns(markSign(cell.Mark))
}

// A divider stands between two columns: in a row, and where a rule crosses it.
type divider struct{ row, rule string }

// The dividers. A grid with groups takes one of the close ones if that keeps it in one block.
var (
	noDivider     = divider{row: " "}
	thinDivider   = divider{" │ ", "─┼─"}
	strongDivider = divider{" ║ ", "─╫─"} // between groups
	closeDividers = []divider{{"  ", "──"}, {"│", "┼"}}
)

// terminalWidth is the width that a grid with groups tries to keep to if none is given.
const terminalWidth = 80

// planText returns the plan of g, and the divider that stands within its groups.
func (j *job) planText(g *Grid) (gridPlan, divider) {
	if g.Borderless {
		return j.plan(g, j.Width, columns(noDivider.row)), noDivider
	}
	roomy := j.plan(g, j.Width, columns(thinDivider.row))
	if !g.hasGroups() || len(roomy.blocks) == 1 && j.Width > 0 {
		return roomy, thinDivider
	}
	width, all := j.Width, g.allColumns()
	if width <= 0 {
		width = terminalWidth
	}
	whole, strongRules := j.plan(g, 0, 0), len(g.groupsOf(all))-1
	for _, d := range append([]divider{thinDivider}, closeDividers...) {
		gap := columns(d.row)
		extra := strongRules * (columns(strongDivider.row) - gap)
		if rulerFor(g, j.Width, gap).measure(all, whole.widths)+extra <= width {
			return whole, d
		}
	}
	return roomy, thinDivider
}

func (j *job) textGrid(g *Grid) {
	p, within := j.planText(g)
	for i, block := range p.blocks {
		j.putBetween(i, "\n")
		w := j.newRowWriter(g, p.widths, block, within)
		if g.showsGroups() {
			w.headings(columns(within.row))
		}
		if g.showsHeader() {
			w.row(g.header(), ansiBold)
			w.rule()
		}
		for r, row := range g.Rows {
			if j.err != nil {
				return
			}
			if g.ruledRows && r > 0 {
				w.rule()
			}
			w.row(row, "")
		}
	}
}

// A rowWriter writes the rows of one block of columns.
type rowWriter struct {
	*job
	grid     *Grid
	widths   []int
	block    []int
	dividers []divider // the one before each column of the block

	cells [][]Text // the lines of the row's cells
	line  []byte
}

func (j *job) newRowWriter(g *Grid, widths, block []int, within divider) *rowWriter {
	w := &rowWriter{job: j, grid: g, widths: widths, block: block, dividers: make([]divider, len(block))}
	for i := 1; i < len(block); i++ {
		d := within
		if g.opensGroup(block, i) {
			d = strongDivider
		}
		// The spaces stay outside the colour, so that line ends can be trimmed.
		bar := strings.TrimSpace(d.row)
		d.row = strings.Replace(d.row, bar, j.styled(bar, ansiFaint), 1)
		w.dividers[i] = d
	}
	return w
}

// headings widens the block's groups to their headings, and writes those as the
// one row of a grid that has a column for each group.
func (w *rowWriter) headings(gap int) {
	w.widths = slices.Clone(w.widths) // the row headers are in other blocks too
	var above Grid
	var widths []int
	var cells []Cell
	for _, group := range w.grid.groupsOf(w.block) {
		widen(group, w.widths, gap, headingColumns(group.name, w.Width))
		above.Columns = append(above.Columns, Column{Align: Center})
		widths = append(widths, groupWidth(group, w.widths, gap))
		cells = append(cells, Lines(Plain.As(group.name)))
	}
	w.newRowWriter(&above, widths, above.allColumns(), strongDivider).row(cells, ansiBold)
}

// rule writes a line across the block.
func (w *rowWriter) rule() {
	var b strings.Builder
	for i, c := range w.block {
		b.WriteString(w.dividers[i].rule + strings.Repeat("─", w.widths[c]))
	}
	w.put(w.styled(b.String(), ansiFaint), "\n")
}

func (w *rowWriter) row(row []Cell, style string) {
	height := 1
	w.cells = w.cells[:0]
	for _, c := range w.block {
		cell := cellAt(row, c)
		lines := w.fitted(cell, w.widths[c]-columns(markSign(cell.Mark)), w.grid.Columns[c].Cut)
		w.cells, height = append(w.cells, lines), max(height, len(lines))
	}
	for y := 0; y < height && w.err == nil; y++ {
		w.line = w.line[:0]
		for i, c := range w.block {
			w.line = append(w.line, w.dividers[i].row...)
			text, used := "", 0
			if y < len(w.cells[i]) {
				text, used = w.ansi(w.cells[i][y], style), w.cells[i][y].columns()
			}
			mark := cellAt(row, c).Mark
			if sign := markSign(mark); sign != "" && y < max(len(w.cells[i]), 1) {
				used += columns(sign)
				if y > 0 && (mark != Conflict || len(w.cells[i]) > len(row[c].Lines)) {
					sign = "  "
				}
				text = w.styled(sign, ansiMarks[mark]) + text
			}
			spare := max(w.widths[c]-used, 0)
			before := spare * anchorOf(w.grid.Columns[c].Align) / 2
			w.line = append(w.line, strings.Repeat(" ", before)...)
			w.line = append(w.line, text...)
			w.line = append(w.line, strings.Repeat(" ", spare-before)...)
		}
		w.put(strings.TrimRight(string(w.line), " "), "\n")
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
