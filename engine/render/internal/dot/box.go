package dot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// conflictPen is the weight of the outline of a vertex with a conflict, in points.
const conflictPen = 3.5

// boxExtent estimates the size of the box. Only Graphviz knows which font it will find.
func boxExtent(b draw.Box) scene.Extent {
	const perColumn, line, padding = 10.5, 30, 20
	widths, lines := make([]float64, model.ColumnsOf(b.Rows)), 1
	for _, row := range b.Rows {
		lines += model.RowHeight(row.Cells)
		for c, cell := range row.Cells {
			for _, text := range cell.Lines {
				widths[c] = max(widths[c], perColumn*float64(model.Width(text)))
			}
		}
	}
	e := scene.Size(0, float64(lines*line+padding))
	for _, width := range widths {
		e.Width += width + padding
	}
	return e
}

// styleBox makes a node the rounded box of a vertex that has rows.
func (w *writer) styleBox(n dot.Node, v model.Vertex, b draw.Box) {
	line, pen := w.Nonterminal.Line, 1.3
	switch {
	case v.Conflict:
		line, pen = w.Wrong.Line, conflictPen
	case v.Highlight:
		line, pen = w.Accent.Line, 2.6
	}
	n.Attrs("shape", "box", "style", "rounded", "margin", "0.07,0.06", "color", line, "penwidth", pen)
	n.Attrs("fontname", fonts[scene.Regular], "label", dot.HTML(w.boxLabel(v, b)))
	if v.Shape == model.DoubleCircle {
		n.Attr("peripheries", 2)
	}
}

// boxLabel returns the table that holds the caption and the rows.
func (w *writer) boxLabel(v model.Vertex, b draw.Box) string {
	count, signs := model.ColumnsOf(b.Rows), b.HasConflict()
	across := count
	if signs {
		across++
	}
	lines := []string{w.boxCaption(v, across)}
	for _, row := range b.Rows {
		lines = append(lines, w.boxRow(row, count, signs))
	}
	if b.Omitted > 0 {
		more := markup(w.Runs(model.Muted.As(fmt.Sprintf("… %d more", b.Omitted))))
		lines = append(lines, fmt.Sprintf(`<td colspan="%d" align="left">%s</td>`, across, more))
	}
	return `<table border="0" cellspacing="0" cellpadding="2">` +
		"\n<tr>" + strings.Join(lines, "</tr>\n<tr>") + "</tr></table>"
}

// boxCaption returns the cell that names a vertex, across so many columns.
func (w *writer) boxCaption(v model.Vertex, across int) string {
	name, _ := w.BoxLook(v)
	fill := scene.None
	if v.Highlight {
		fill = w.Accent.Line
	}
	// Graphviz sets styled text too high in its cell, so the cell is taller and the text at its bottom.
	const cell = `<td colspan="%d" align="left" valign="bottom" height="29"%s><font point-size="17">%s</font></td>`
	return fmt.Sprintf(cell, across, cellFill(fill), markup([]scene.Run{name}))
}

// boxRow returns so many cells of a row, after one for the sign of a conflict if the box has signs.
func (w *writer) boxRow(row model.VertexRow, count int, signs bool) string {
	var sign model.Cell
	if row.Conflict {
		sign = model.Lines(model.Error.As("✗"))
	}
	fill := w.RowFill(row)
	var b strings.Builder
	add := func(cell model.Cell, indent model.Text) {
		var lines []string
		for _, line := range cell.Lines {
			lines = append(lines, markup(w.Runs(slices.Concat(indent, line))))
		}
		text := strings.Join(lines, "<br/>")
		fmt.Fprintf(&b, `<td align="left" balign="left" valign="top"%s>%s</td>`, cellFill(fill), text)
	}
	if signs {
		add(sign, nil)
	}
	add(model.CellAt(row.Cells, 0), nil)
	for c := 1; c < count; c++ {
		add(model.CellAt(row.Cells, c), model.Plain.As("\u00a0\u00a0\u00a0"))
	}
	return b.String()
}

// cellFill returns the attributes that fill a cell, if it has a fill. A border of
// the same colour takes the place of some padding, and hides the seams between cells.
func cellFill(c scene.Color) string {
	if c == scene.None {
		return ""
	}
	return fmt.Sprintf(` bgcolor="%[1]s" color="%[1]s" border="1" cellpadding="1"`, c)
}
