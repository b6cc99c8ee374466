package render

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

// The most that the box of a vertex shows. A larger one could not be read, and
// Graphviz fails on a huge one.
const (
	boxLines     = 30
	boxColumns   = 6
	boxCellLines = 4
	boxCellWidth = 48 // in columns of text
)

// conflictPen is the weight of the outline of a vertex with a conflict, in points.
const conflictPen = 3.5

// A box is what a picture shows of the rows of a vertex.
type box struct {
	rows    []vertexRow
	omitted int // the rows that it has no room for
}

// boxOf returns the rows of v that fit. Those in conflict are the last to be left out.
func (j *job) boxOf(v Vertex) box {
	rows := v.rows()
	kept, room := make([]bool, len(rows)), boxLines
	for _, conflict := range []bool{true, false} {
		for r := 0; r < len(rows) && room > 0; r++ {
			if rows[r].conflict == conflict {
				rows[r].cells = j.boxCells(rows[r].cells)
				kept[r] = true
				room -= heightOf(rows[r].cells)
			}
		}
	}
	var b box
	for r, row := range rows {
		if kept[r] {
			b.rows = append(b.rows, row)
		} else {
			b.omitted++
			j.note("a node of very many rows is cut short with …; text and JSON have all of them")
		}
	}
	return b
}

// boxCells returns the cells of a row, wrapped and cut to the limits of a box.
func (j *job) boxCells(cells []Cell) []Cell {
	if len(cells) > boxColumns {
		j.note(cutNote)
		cells = append(slices.Clone(cells[:boxColumns-1]), Lines(Muted.As("…")))
	}
	fitted := make([]Cell, len(cells))
	for c, cell := range cells {
		lines := j.fitted(cell, boxCellWidth, Wrap)
		if len(lines) > boxCellLines {
			j.note(cutNote)
			lines = lines[:boxCellLines]
			lines[boxCellLines-1] = append(slices.Clip(lines[boxCellLines-1]), Span{Text: " …", Role: Muted})
		}
		for i, line := range lines {
			lines[i] = j.shortText(line) // combining marks take no columns, so no wrapping bounds them
		}
		fitted[c] = Lines(lines...)
	}
	return fitted
}

func (b box) hasConflict() bool {
	return slices.ContainsFunc(b.rows, func(row vertexRow) bool { return row.conflict })
}

// extent estimates the size of the box. Only Graphviz knows which font it will find.
func (b box) extent() extent {
	const perColumn, line, padding = 10.5, 30, 20
	widths, lines := make([]float64, columnsOf(b.rows)), 1
	for _, row := range b.rows {
		lines += heightOf(row.cells)
		for c, cell := range row.cells {
			for _, text := range cell.Lines {
				widths[c] = max(widths[c], perColumn*float64(text.columns()))
			}
		}
	}
	e := extent{0, float64(lines*line + padding)}
	for _, width := range widths {
		e.width += width + padding
	}
	return e
}

// styleBox makes a node the rounded box of a vertex that has rows.
func (w *dotWriter) styleBox(n dot.Node, v Vertex, b box) {
	line, pen := w.nonterminal.line, 1.3
	switch {
	case v.Conflict:
		line, pen = w.wrong.line, conflictPen
	case v.Highlight:
		line, pen = w.accent.line, 2.6
	}
	n.Attrs("shape", "box", "style", "rounded", "margin", "0.07,0.06", "color", line, "penwidth", pen)
	n.Attrs("fontname", dotFonts[scene.Regular], "label", dot.HTML(w.boxLabel(v, b)))
	if v.Shape == DoubleCircle {
		n.Attr("peripheries", 2)
	}
}

// boxLabel returns the table that holds the caption and the rows.
func (w *dotWriter) boxLabel(v Vertex, b box) string {
	count, signs := columnsOf(b.rows), b.hasConflict()
	across := count
	if signs {
		across++
	}
	lines := []string{w.boxCaption(v, across)}
	for _, row := range b.rows {
		lines = append(lines, w.boxRow(row, count, signs))
	}
	if b.omitted > 0 {
		more := dotMarkup(w.runs(Muted.As(fmt.Sprintf("… %d more", b.omitted))))
		lines = append(lines, fmt.Sprintf(`<td colspan="%d" align="left">%s</td>`, across, more))
	}
	return `<table border="0" cellspacing="0" cellpadding="2">` +
		"\n<tr>" + strings.Join(lines, "</tr>\n<tr>") + "</tr></table>"
}

// boxCaption returns the cell that names a vertex, across so many columns.
func (w *dotWriter) boxCaption(v Vertex, across int) string {
	name, _ := w.boxLook(v)
	fill := scene.None
	if v.Highlight {
		fill = w.accent.line
	}
	// Graphviz sets styled text too high in its cell, so the cell is taller and the text at its bottom.
	const cell = `<td colspan="%d" align="left" valign="bottom" height="29"%s><font point-size="17">%s</font></td>`
	return fmt.Sprintf(cell, across, dotFill(fill), dotMarkup([]scene.Run{name}))
}

// boxRow returns so many cells of a row, after one for the sign of a conflict if the box has signs.
func (w *dotWriter) boxRow(row vertexRow, count int, signs bool) string {
	var sign Cell
	if row.conflict {
		sign = Lines(Error.As("✗"))
	}
	fill := w.rowFill(row)
	var b strings.Builder
	add := func(cell Cell, indent Text) {
		var lines []string
		for _, line := range cell.Lines {
			lines = append(lines, dotMarkup(w.runs(slices.Concat(indent, line))))
		}
		text := strings.Join(lines, "<br/>")
		fmt.Fprintf(&b, `<td align="left" balign="left" valign="top"%s>%s</td>`, dotFill(fill), text)
	}
	if signs {
		add(sign, nil)
	}
	add(cellAt(row.cells, 0), nil)
	for c := 1; c < count; c++ {
		add(cellAt(row.cells, c), Plain.As("\u00a0\u00a0\u00a0"))
	}
	return b.String()
}

// dotFill returns the attributes that fill a cell, if it has a fill. A border of
// the same colour takes the place of some padding, and hides the seams between cells.
func dotFill(c scene.Color) string {
	if c == scene.None {
		return ""
	}
	return fmt.Sprintf(` bgcolor="%[1]s" color="%[1]s" border="1" cellpadding="1"`, c)
}
