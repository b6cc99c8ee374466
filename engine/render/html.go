package render

import (
	"cmp"
	_ "embed"
	"html"
	"strings"

	"lookahead/engine/render/internal/scene"
)

//go:embed web/view.css
var viewCSS string

// html writes a view as one element with its styles, or as a page.
func (j *job) html(v View) {
	if f, ok := v.(*Frames); ok {
		j.player(f)
		return
	}
	j.openHTML(traitsOf(v).title, j.Standalone, "")
	if j.Slide {
		j.pictures(j.pages(v, true)...)
	} else {
		j.htmlView(v)
	}
	j.put("</div>\n")
	if j.Standalone {
		j.put("</body>\n</html>\n")
	}
}

func escapeHTML(s string) string { return html.EscapeString(visible(s)) }

// openHTML writes the styles and opens the element that holds a view. The
// theme's colours are that element's own, so one page can hold several themes.
func (j *job) openHTML(title string, page bool, moreCSS string) {
	if page {
		j.put("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
			`<meta name="viewport" content="width=device-width, initial-scale=1">`)
		j.put("\n<title>", escapeHTML(cmp.Or(title, "Lookahead")), "</title>\n")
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
	j.put(`<div class="lookahead" style="font-family: `, scene.FontFamily)
	j.put("; color-scheme: ", scheme, "; --paper: ", paper)
	define := func(name string, color scene.Color) { j.put("; --", name, ": ", color.String()) }
	define("ink", j.ink)
	define("muted", j.muted)
	define("edge", j.edge)
	define("rule", j.rule)
	define("band", j.band)
	define("nonterminal", j.nonterminal.text)
	define("terminal", j.terminal.text)
	define("changed", j.changed.fill)
	define("error", j.wrong.line)
	define("error-fill", j.wrong.fill)
	define("accent", j.accent.line)
	define("accent-fill", j.accent.fill)
	j.put("\">\n")
}

func (j *job) htmlView(v View) {
	switch v := v.(type) {
	case *Grid:
		j.htmlGrid(v)
	case *Graph:
		if v.needsDot() {
			j.htmlView(j.listing(v))
		} else {
			j.pictures(j.pages(v, false)...)
		}
	case *Document:
		j.htmlDocument(v)
	default:
		j.pictures(j.pages(v, false)...)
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
			if !isAt[Item](d.Blocks, i-1) {
				j.put("<ul>\n")
			}
			element("li", Text(b))
			if !isAt[Item](d.Blocks, i+1) {
				j.put("</ul>\n")
			}
		case Preformatted:
			j.put("<pre>", html.EscapeString(strings.Join(b.lines(), "\n")), "</pre>\n")
		case View:
			j.htmlView(b)
		}
	}
}
