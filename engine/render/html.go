package render

import (
	"cmp"
	_ "embed"
	"html"
	"math"
	"strings"

	"lookahead/engine/render/internal/scene"
)

var (
	//go:embed web/view.css
	viewCSS string
	//go:embed web/player.css
	playerCSS string
	//go:embed web/player.js
	playerJS string
	//go:embed web/controls.html
	controlsHTML string
)

// html writes a view as one element with its styles, or as a page.
func (j *job) html(v View) {
	if f, ok := v.(*Frames); ok {
		j.player(f)
		return
	}
	j.openHTML(titleOf(v), j.Standalone, "")
	j.htmlView(v)
	j.put("</div>\n")
	if j.Standalone {
		j.put("</body>\n</html>\n")
	}
}

func titleOf(v View) string {
	switch v := v.(type) {
	case *Grid:
		return v.Title
	case *Tree:
		return v.Title
	case *Forest:
		return v.Title
	case *Graph:
		return v.Title
	case *Document:
		return v.Title
	}
	return ""
}

func escapeHTML(s string) string { return html.EscapeString(visible(s)) }

// openHTML writes the styles and opens the element that holds a view. The
// theme's colours are that element's own, so one page can hold several themes.
func (j *job) openHTML(title string, page bool, moreCSS string) {
	if page {
		j.put("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
			`<meta name="viewport" content="width=device-width, initial-scale=1">`, "\n<title>", escapeHTML(cmp.Or(title, "Lookahead")), "</title>\n")
	}
	j.put("<style>\n", viewCSS, moreCSS, "</style>\n")
	paper := dotColor(j.background())
	scheme := "light" // of scroll bars and controls
	if j.Theme == Dark {
		scheme = "dark"
	}
	if page {
		// A transparent page that stands alone gets the browser's paper for this scheme.
		j.put(`<meta name="color-scheme" content="`, scheme, `">`, "\n")
		j.put("</head>\n", `<body style="margin: 0; background: `, paper, `">`, "\n")
	}
	j.put(`<div class="lookahead" style="font-family: `, scene.FontFamily, "; color-scheme: ", scheme, "; --paper: ", paper)
	for _, c := range []struct {
		name  string
		color scene.Color
	}{
		{"ink", j.ink}, {"muted", j.muted}, {"edge", j.edge}, {"rule", j.rule}, {"band", j.band},
		{"nonterminal", j.nonterminal.text}, {"terminal", j.terminal.text}, {"changed", j.changed.fill},
		{"error", j.wrong.line}, {"error-fill", j.wrong.fill}, {"accent", j.accent.line}, {"accent-fill", j.accent.fill},
	} {
		j.put("; --", c.name, ": ", c.color.String())
	}
	j.put("\">\n")
}

func (j *job) htmlView(v View) {
	switch v := v.(type) {
	case *Grid:
		j.htmlGrid(v)
	case *Graph:
		j.htmlGrid(v.listing())
	case *Document:
		j.htmlDocument(v)
	default:
		j.picture(j.scene(v))
	}
}

func (j *job) htmlText(t Text) {
	for _, s := range joined(j.shown(t)) {
		text := html.EscapeString(s.Text)
		if s.Emphasis {
			text = "<u>" + text + "</u>"
		}
		if s.Role == Plain {
			j.put(text)
		} else {
			j.put(`<span class="`, roleName(s.Role), `">`, text, "</span>")
		}
	}
}

func (j *job) htmlDocument(d *Document) {
	element := func(name string, t Text) {
		j.put("<", name, ">")
		j.htmlText(t)
		j.put("</", name, ">\n")
	}
	if d.Title != "" {
		element("h1", Plain.As(d.Title))
	}
	for i, b := range d.Blocks {
		switch b := b.(type) {
		case Heading:
			element("h2", Text(b))
		case Paragraph:
			element("p", Text(b))
		case Item:
			if !isItem(d.Blocks, i-1) {
				j.put("<ul>\n")
			}
			element("li", Text(b))
			if !isItem(d.Blocks, i+1) {
				j.put("</ul>\n")
			}
		case Preformatted:
			j.put("<pre>", html.EscapeString(strings.Join(b.lines(), "\n")), "</pre>\n")
		case View:
			j.htmlView(b)
		}
	}
}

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
	total, header := 0.0, g.header()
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
		total += widest + padding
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
				if i > 0 {
					j.put("<br>")
				}
				j.htmlText(line)
			}
			j.put("</", tag, ">")
		}
		j.put("</tr>\n")
	}
	if g.showsHeader() {
		j.put("<thead>\n")
		row(g.header(), len(g.Columns), "col")
		j.put("</thead>\n")
	}
	j.put("<tbody>\n")
	for r := 0; r < len(g.Rows) && j.err == nil; r++ {
		row(g.Rows[r], g.RowHeaders, "row")
	}
	j.put("</tbody>\n</table>\n")
}

// player writes frames as a page: one picture that holds the items of every
// frame, and a script that shows those of one.
func (j *job) player(f *Frames) {
	items, picture := j.appearances(j.newStage(f), "", (*scene.Item).SVG)
	j.openHTML(f.Title, true, playerCSS)
	if f.Title != "" {
		j.put("<h1>", escapeHTML(f.Title), "</h1>\n")
	}
	j.put("<main>\n", `<div id="picture">`, "\n", picture.OpenSVG(j.Scale))
	for _, it := range items {
		hidden := ""
		if it.first > 0 {
			hidden = ` display="none"`
		}
		j.putf(`<g data-first="%d" data-last="%d"%s>%s</g>`+"\n", it.first, it.last, hidden, it.markup)
	}
	j.put("</svg>\n</div>\n")
	if f.Table != nil {
		j.put(`<div id="table">`, "\n")
		// One block, in which the script finds a cell and scrolls to it.
		p := j.plan(f.Table, 0, 0)
		j.htmlTable(f.Table, f.Table.Title, p.widths, p.blocks[0])
		j.put("</div>\n")
	}
	j.put("</main>\n", controlsHTML, "</div>\n<script>\nconst cells = ")
	j.jsonArray(len(f.Steps), "", func(i int) {
		if c := f.Steps[i].Cell; c != nil {
			j.putf("[%d, %d]", c.Row, c.Column)
		} else {
			j.put("null")
		}
	})
	j.put(";\n", playerJS, "</script>\n</body>\n</html>\n")
}
