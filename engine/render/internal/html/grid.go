package html

import (
	"math"
	"strings"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/tabular"
)

// The columns of text that fit a window of 1,100 pixels: in type of about the
// usual size, and in the smallest that the style sheet allows.
const (
	windowColumns      = 120
	smallWindowColumns = 150
)

// grid writes a wide table in blocks of columns. It states their width in
// ems, from which the style sheet finds the size of type that fits the window.
func (w writer) grid(g *model.Grid) {
	p := tabular.FitScaled(w.Job, g, windowColumns, smallWindowColumns)
	ems := 0.0
	for _, block := range p.Blocks {
		ems = max(ems, w.ems(g, p.Widths, block))
	}
	w.Putf(`<div class="fit" style="--ems: %.0f">`+"\n", math.Ceil(ems))
	title := g.Title
	for _, block := range p.Blocks {
		w.table(g, title, p.Widths, block)
		title = ""
	}
	w.Put("</div>\n")
}

// wraps reports whether a cell is left to the browser to wrap, in a column of the width.
func (w writer) wraps(cell model.Cell, width int) bool {
	return w.CellColumns(cell) > min(width, model.CellWidth)
}

// ems returns the width that a block of columns needs. No fallback font is much wider than ours.
func (w writer) ems(g *model.Grid, widths, block []int) float64 {
	const (
		padding     = 1.6 // a cell's, with its rule
		perColumn   = 0.6
		mostWrapped = 24 // a wrapped cell takes more where there is room, but asks for no more
		slack       = 1.02
	)
	ems, header := make([]float64, len(g.Columns)), model.HeaderRow(g)
	for _, c := range block {
		widest := 0.0
		measure := func(cell model.Cell, header bool) {
			if w.wraps(cell, widths[c]) {
				widest = max(widest, min(perColumn*float64(widths[c]), mostWrapped))
				return
			}
			for _, line := range cell.Lines {
				widest = max(widest, w.Fonts.Width(1, w.CellRuns(w.Shown(line), header)...))
			}
		}
		if model.ShowsHeader(g) {
			measure(header[c], true)
		}
		for r := 0; r < len(g.Rows) && w.Err == nil; r++ {
			measure(model.CellAt(g.Rows[r], c), false)
		}
		ems[c] = widest + padding
	}
	if model.ShowsGroups(g) {
		for _, group := range model.GroupsOf(g, block) {
			model.Widen(group, ems, 0, w.Fonts.Width(1, w.HeadingRun(group))+padding)
		}
	}
	total := 0.0
	for _, c := range block {
		total += ems[c]
	}
	return max(total*slack, 1)
}

func (w writer) table(g *model.Grid, title string, widths, block []int) {
	if g.Borderless {
		w.Put(`<table class="borderless">`, "\n")
	} else {
		w.Put(`<table class="ruled">`, "\n")
	}
	if title != "" {
		w.element("caption", model.Plain.As(title))
	}
	row := func(cells []model.Cell, headers int, scope string) {
		w.Put("<tr>")
		for _, c := range block {
			column, cell, tag := g.Columns[c], model.CellAt(cells, c), "td"
			if c < headers {
				tag = "th"
				w.Put(`<th scope="`, scope, `"`)
			} else {
				w.Put("<td")
			}
			classes := model.MarkName(cell.Mark)
			if column.Align != model.Left && len(cell.Lines) > 0 {
				classes += " " + model.AlignName(column.Align)
			}
			if w.wraps(cell, widths[c]) {
				classes += " long"
			}
			if classes != "" {
				w.Put(` class="`, strings.TrimSpace(classes), `"`)
			}
			w.Put(">")
			for i, line := range cell.Lines {
				w.PutBetween(i, "<br>")
				w.text(line)
			}
			w.Put("</", tag, ">")
		}
		w.Put("</tr>\n")
	}
	if model.ShowsGroups(g) {
		w.columnGroups(model.GroupsOf(g, block))
	}
	if model.ShowsHeader(g) {
		w.Put("<thead>\n")
		if model.ShowsGroups(g) {
			w.headings(model.GroupsOf(g, block))
		}
		row(model.HeaderRow(g), len(g.Columns), "col")
		w.Put("</thead>\n")
	}
	w.Put("<tbody>\n")
	for r := 0; r < len(g.Rows) && w.Err == nil; r++ {
		row(g.Rows[r], g.RowHeaders, "row")
	}
	w.Put("</tbody>\n</table>\n")
}

// columnGroups declares the groups, with the strong rules between them.
func (w writer) columnGroups(groups []model.ColumnGroup) {
	for _, group := range groups {
		w.Putf(`<colgroup span="%d" style="border-left: 2px solid var(--edge)"></colgroup>`+"\n", len(group.Columns))
	}
}

// headings writes the row above the headers. The header row keeps a cell for
// each column, so that a script finds a header by its column's index.
func (w writer) headings(groups []model.ColumnGroup) {
	w.Put("<tr>")
	for _, group := range groups {
		rule := "1px solid var(--rule)"
		if group.Name == "" {
			rule = "hidden"
		}
		w.Putf(`<th scope="colgroup" colspan="%d" class="center" style="border-bottom: %s">%s</th>`,
			len(group.Columns), rule, escape(group.Name))
	}
	w.Put("</tr>\n")
}
