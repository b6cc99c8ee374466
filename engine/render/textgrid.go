package render

import "strings"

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
