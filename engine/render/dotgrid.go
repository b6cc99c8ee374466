package render

import (
	"fmt"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

func (j *job) dotGrid(g *Grid) {
	w := j.openDOT("", "")
	w.title(g.Title)
	border, padding := 1, 6
	if g.Borderless {
		border, padding = 0, 3
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<table border="0" cellborder="%d" cellspacing="0" cellpadding="%d" color="%s">`, border, padding, j.rule)
	rows, header := j.pictureRows(g), g.showsHeader()
	for r, row := range rows {
		b.WriteString("\n<tr>")
		for c, cell := range row {
			fmt.Fprintf(&b, `<td align="%[1]s" balign="%[1]s"`, dotAlign(g.Columns[c].Align))
			if t, pen := j.markTone(cell.Mark); pen > 0 {
				fmt.Fprintf(&b, ` bgcolor="%s" color="%s" border="2"`, t.fill, t.line)
			} else if t.fill != scene.None {
				fmt.Fprintf(&b, ` bgcolor="%s"`, t.fill)
			} else if !g.Borderless && (header && r == 0 || c < g.RowHeaders) {
				fmt.Fprintf(&b, ` bgcolor="%s"`, j.band)
			}
			var lines []string
			for _, line := range cell.Lines {
				lines = append(lines, dotMarkup(j.cellRuns(line, header && r == 0)))
			}
			b.WriteString(">" + strings.Join(lines, "<br/>") + "</td>")
		}
		b.WriteString("</tr>")
	}
	if len(rows) > 0 && len(g.Columns) > 0 {
		w.node(w.root).Attrs("shape", "plain", "fontname", dotFonts[scene.Regular], "label", dot.HTML(b.String()+"</table>"))
	}
	w.close()
}
