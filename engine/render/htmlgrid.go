package render

import (
	"math"
	"strings"
)

// The columns of text that fit a window of 1,100 pixels: in type of about the
// usual size, and in the smallest that the style sheet allows.
const (
	windowColumns      = 120
	smallWindowColumns = 150
)

// htmlGrid writes a wide table in blocks of columns. It states their width in
// ems, from which the style sheet finds the size of type that fits the window.
func (j *job) htmlGrid(g *Grid) {
	p := j.planScaled(g, windowColumns, smallWindowColumns)
	ems := 0.0
	for _, block := range p.blocks {
		ems = max(ems, j.ems(g, p.widths, block))
	}
	j.putf(`<div class="fit" style="--ems: %.0f">`+"\n", math.Ceil(ems))
	title := g.Title
	for _, block := range p.blocks {
		j.htmlTable(g, title, p.widths, block)
		title = ""
	}
	j.put("</div>\n")
}

// wraps reports whether a cell is left to the browser to wrap, in a column of the width.
func (j *job) wraps(cell Cell, width int) bool { return j.cellColumns(cell) > min(width, cellWidth) }

// ems returns the width that a block of columns needs. No fallback font is much wider than ours.
func (j *job) ems(g *Grid, widths, block []int) float64 {
	const (
		padding     = 1.6 // a cell's, with its rule
		perColumn   = 0.6
		mostWrapped = 24 // a wrapped cell takes more where there is room, but asks for no more
		slack       = 1.02
	)
	ems, header := make([]float64, len(g.Columns)), g.header()
	for _, c := range block {
		widest := 0.0
		measure := func(cell Cell, header bool) {
			if j.wraps(cell, widths[c]) {
				widest = max(widest, min(perColumn*float64(widths[c]), mostWrapped))
				return
			}
			for _, line := range cell.Lines {
				widest = max(widest, j.fonts.Width(1, j.cellRuns(j.shown(line), header)...))
			}
		}
		if g.showsHeader() {
			measure(header[c], true)
		}
		for r := 0; r < len(g.Rows) && j.err == nil; r++ {
			measure(cellAt(g.Rows[r], c), false)
		}
		ems[c] = widest + padding
	}
	if g.showsGroups() {
		for _, group := range g.groupsOf(block) {
			widen(group, ems, 0, j.fonts.Width(1, j.headingRun(group))+padding)
		}
	}
	total := 0.0
	for _, c := range block {
		total += ems[c]
	}
	return max(total*slack, 1)
}

func (j *job) htmlTable(g *Grid, title string, widths, block []int) {
	if g.Borderless {
		j.put(`<table class="borderless">`, "\n")
	} else {
		j.put(`<table class="ruled">`, "\n")
	}
	if title != "" {
		j.put("<caption>", escapeHTML(title), "</caption>\n")
	}
	row := func(cells []Cell, headers int, scope string) {
		j.put("<tr>")
		for _, c := range block {
			column, cell, tag := g.Columns[c], cellAt(cells, c), "td"
			if c < headers {
				tag = "th"
				j.put(`<th scope="`, scope, `"`)
			} else {
				j.put("<td")
			}
			classes := markName(cell.Mark)
			if column.Align != Left && len(cell.Lines) > 0 {
				classes += " " + dotAlign(column.Align)
			}
			if j.wraps(cell, widths[c]) {
				classes += " long"
			}
			if classes != "" {
				j.put(` class="`, strings.TrimSpace(classes), `"`)
			}
			j.put(">")
			for i, line := range cell.Lines {
				j.putBetween(i, "<br>")
				j.htmlText(line)
			}
			j.put("</", tag, ">")
		}
		j.put("</tr>\n")
	}
	if g.showsGroups() {
		j.htmlColumnGroups(g.groupsOf(block))
	}
	if g.showsHeader() {
		j.put("<thead>\n")
		if g.showsGroups() {
			j.htmlHeadings(g.groupsOf(block))
		}
		row(g.header(), len(g.Columns), "col")
		j.put("</thead>\n")
	}
	j.put("<tbody>\n")
	for r := 0; r < len(g.Rows) && j.err == nil; r++ {
		row(g.Rows[r], g.RowHeaders, "row")
	}
	j.put("</tbody>\n</table>\n")
}

// htmlColumnGroups declares the groups, with the strong rules between them.
func (j *job) htmlColumnGroups(groups []columnGroup) {
	for _, group := range groups {
		j.putf(`<colgroup span="%d" style="border-left: 2px solid var(--edge)"></colgroup>`+"\n", len(group.columns))
	}
}

// htmlHeadings writes the row above the headers. The header row keeps a cell for
// each column, so that a script finds a header by its column's index.
func (j *job) htmlHeadings(groups []columnGroup) {
	j.put("<tr>")
	for _, group := range groups {
		rule := "1px solid var(--rule)"
		if group.name == "" {
			rule = "hidden"
		}
		j.putf(`<th scope="colgroup" colspan="%d" class="center" style="border-bottom: %s">%s</th>`,
			len(group.columns), rule, escapeHTML(group.name))
	}
	j.put("</tr>\n")
}
