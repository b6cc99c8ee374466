package text

import (
	"slices"
	"strings"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/tabular"
)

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

// plan returns the plan of g, and the divider that stands within its groups.
func (w Writer) plan(g *model.Grid) (tabular.Plan, divider) {
	if g.Borderless {
		return tabular.Fit(w.Job, g, w.Width, model.Columns(noDivider.row)), noDivider
	}
	roomy := tabular.Fit(w.Job, g, w.Width, model.Columns(thinDivider.row))
	if !model.HasGroups(g) || len(roomy.Blocks) == 1 && w.Width > 0 {
		return roomy, thinDivider
	}
	width, all := w.Width, model.AllColumns(g)
	if width <= 0 {
		width = terminalWidth
	}
	whole, strongRules := tabular.Fit(w.Job, g, 0, 0), len(model.GroupsOf(g, all))-1
	for _, d := range append([]divider{thinDivider}, closeDividers...) {
		gap := model.Columns(d.row)
		extra := strongRules * (model.Columns(strongDivider.row) - gap)
		if tabular.RulerFor(g, w.Width, gap).Measure(all, whole.Widths)+extra <= width {
			return whole, d
		}
	}
	return roomy, thinDivider
}

func (w Writer) grid(g *model.Grid) {
	p, within := w.plan(g)
	for i, block := range p.Blocks {
		w.PutBetween(i, "\n")
		rows := w.newRowWriter(g, p.Widths, block, within)
		if model.ShowsGroups(g) {
			rows.headings(model.Columns(within.row))
		}
		if model.ShowsHeader(g) {
			rows.row(model.HeaderRow(g), ansiBold)
			rows.rule()
		}
		for r, row := range g.Rows {
			if w.Err != nil {
				return
			}
			if model.HasRuledRows(g) && r > 0 {
				rows.rule()
			}
			rows.row(row, "")
		}
	}
}

// A rowWriter writes the rows of one block of columns.
type rowWriter struct {
	Writer
	table    *model.Grid
	widths   []int
	block    []int
	dividers []divider // the one before each column of the block

	cells [][]model.Text // the lines of the row's cells
	line  []byte
}

func (w Writer) newRowWriter(g *model.Grid, widths, block []int, within divider) *rowWriter {
	rows := &rowWriter{Writer: w, table: g, widths: widths, block: block, dividers: make([]divider, len(block))}
	for i := 1; i < len(block); i++ {
		d := within
		if model.OpensGroup(g, block, i) {
			d = strongDivider
		}
		// The spaces stay outside the colour, so that line ends can be trimmed.
		bar := strings.TrimSpace(d.row)
		d.row = strings.Replace(d.row, bar, w.styled(bar, ansiFaint), 1)
		rows.dividers[i] = d
	}
	return rows
}

// headings widens the block's groups to their headings, and writes those as the
// one row of a grid that has a column for each group.
func (w *rowWriter) headings(gap int) {
	w.widths = slices.Clone(w.widths) // the row headers are in other blocks too
	var above model.Grid
	var widths []int
	var cells []model.Cell
	for _, group := range model.GroupsOf(w.table, w.block) {
		model.Widen(group, w.widths, gap, tabular.HeadingColumns(group.Name, w.Width))
		above.Columns = append(above.Columns, model.Column{Align: model.Center})
		widths = append(widths, model.GroupWidth(group, w.widths, gap))
		cells = append(cells, model.Lines(model.Plain.As(group.Name)))
	}
	w.newRowWriter(&above, widths, model.AllColumns(&above), strongDivider).row(cells, ansiBold)
}

// rule writes a line across the block.
func (w *rowWriter) rule() {
	var b strings.Builder
	for i, c := range w.block {
		b.WriteString(w.dividers[i].rule + strings.Repeat("─", w.widths[c]))
	}
	w.Put(w.styled(b.String(), ansiFaint), "\n")
}

func (w *rowWriter) row(row []model.Cell, style string) {
	height := 1
	w.cells = w.cells[:0]
	for _, c := range w.block {
		cell := model.CellAt(row, c)
		lines := w.Fitted(cell, w.widths[c]-model.Columns(model.MarkSign(cell.Mark)), w.table.Columns[c].Cut)
		w.cells, height = append(w.cells, lines), max(height, len(lines))
	}
	for y := 0; y < height && w.Err == nil; y++ {
		w.line = w.line[:0]
		for i, c := range w.block {
			w.line = append(w.line, w.dividers[i].row...)
			text, used := "", 0
			if y < len(w.cells[i]) {
				text, used = w.ansi(w.cells[i][y], style), model.Width(w.cells[i][y])
			}
			mark := model.CellAt(row, c).Mark
			if sign := model.MarkSign(mark); sign != "" && y < max(len(w.cells[i]), 1) {
				used += model.Columns(sign)
				if y > 0 && (mark != model.Conflict || len(w.cells[i]) > len(row[c].Lines)) {
					sign = "  "
				}
				text = w.styled(sign, ansiMarks[mark]) + text
			}
			spare := max(w.widths[c]-used, 0)
			before := spare * model.AnchorOf(w.table.Columns[c].Align) / 2
			w.line = append(w.line, strings.Repeat(" ", before)...)
			w.line = append(w.line, text...)
			w.line = append(w.line, strings.Repeat(" ", spare-before)...)
		}
		w.Put(strings.TrimRight(string(w.line), " "), "\n")
	}
}
