package dot

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

func (w *writer) grid(g *model.Grid) {
	w.open("", "")
	w.title(g.Title)
	w.table(w.root, g)
	if g.Key != nil {
		w.table(w.root, g.Key)
	}
}

// table adds a node that holds a grid.
func (w *writer) table(in *dot.Graph, g *model.Grid) {
	border, padding := 1, 6
	if g.Borderless {
		border, padding = 0, 3
	}
	var b strings.Builder
	const opening = `<table border="0" cellborder="%d" cellspacing="0" cellpadding="%d" color="%s">`
	fmt.Fprintf(&b, opening, border, padding, w.Rule)
	m, header, all := w.Measure(g, model.CellWidth), model.ShowsHeader(g), model.AllColumns(g)
	rows := m.Rows
	if header {
		rows = append([][]model.Cell{m.Header}, rows...)
	}
	if model.ShowsGroups(g) {
		b.WriteString(w.headings(model.GroupsOf(g, all)))
	}
	for r, row := range rows {
		b.WriteString("\n<tr>")
		for c, cell := range row {
			if model.OpensGroup(g, all, c) {
				b.WriteString(w.strongRule())
			}
			fmt.Fprintf(&b, `<td align="%[1]s" balign="%[1]s"`, model.AlignName(g.Columns[c].Align))
			if t, pen := w.MarkTone(cell.Mark); pen > 0 {
				fmt.Fprintf(&b, ` bgcolor="%s" color="%s" border="2"`, t.Fill, t.Line)
			} else if t.Fill != scene.None {
				fmt.Fprintf(&b, ` bgcolor="%s"`, t.Fill)
			} else if !g.Borderless && (header && r == 0 || c < g.RowHeaders) {
				fmt.Fprintf(&b, ` bgcolor="%s"`, w.Band)
			}
			var lines []string
			for _, line := range cell.Lines {
				lines = append(lines, markup(w.CellRuns(line, header && r == 0)))
			}
			b.WriteString(">" + strings.Join(lines, "<br/>") + "</td>")
		}
		b.WriteString("</tr>")
	}
	if len(rows) > 0 && len(g.Columns) > 0 {
		table := dot.HTML(b.String() + "</table>")
		w.node(in).Attrs("shape", "plain", "style", "solid", "fontname", fonts[scene.Regular], "label", table)
	}
}

// headings returns the row of the groups' names.
func (w *writer) headings(groups []model.ColumnGroup) string {
	var cells []string
	for _, group := range groups {
		name := markup([]scene.Run{w.HeadingRun(group)})
		cells = append(cells, fmt.Sprintf(`<td colspan="%d" bgcolor="%s">%s</td>`, len(group.Columns), w.Band, name))
	}
	return "\n<tr>" + strings.Join(cells, w.strongRule()) + "</tr>"
}

// strongRule returns a narrow, filled cell, since all sides of a cell have one colour and weight.
func (w *writer) strongRule() string {
	return fmt.Sprintf(`<td width="2" border="0" cellpadding="0" bgcolor="%s"></td>`, w.Edge)
}
