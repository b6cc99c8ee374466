// Package html writes views as HTML: tables and reports as such, pictures as SVG, and frames as a page that steps.
package html

import (
	"cmp"
	_ "embed"
	"html"
	"strings"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/picture"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
	"lookahead/engine/render/internal/tabular"
)

//go:embed web/view.css
var viewCSS string

type writer struct{ *slide.Designer }

// Write writes a view as one element with its styles, or as a page.
func Write(j *job.Job, v model.View) {
	w := writer{slide.New(j)}
	if f, ok := v.(*model.Frames); ok {
		w.player(f)
		return
	}
	w.open(model.TraitsOf(v).Title, w.Standalone, "")
	if w.Slide {
		picture.Draw(w.Designer, v, true)
	} else {
		w.view(v)
	}
	w.Put("</div>\n")
	if w.Standalone {
		w.Put("</body>\n</html>\n")
	}
}

func escape(s string) string { return html.EscapeString(model.Visible(s)) }

// open writes the styles and opens the element that holds a view. The
// theme's colours are that element's own, so one page can hold several themes.
func (w writer) open(title string, page bool, moreCSS string) {
	if page {
		w.Put("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
			`<meta name="viewport" content="width=device-width, initial-scale=1">`)
		w.Put("\n<title>", escape(cmp.Or(title, "Lookahead")), "</title>\n")
	}
	w.Put("<style>\n", viewCSS, moreCSS, "</style>\n")
	paper := w.Background().OrTransparent()
	scheme := "light" // of scroll bars and controls
	if w.Theme == model.Dark {
		scheme = "dark"
	}
	if page {
		// A transparent page that stands alone gets the browser's paper for this scheme.
		w.Put(`<meta name="color-scheme" content="`, scheme, `">`, "\n")
		w.Put("</head>\n", `<body style="margin: 0; background: `, paper, `">`, "\n")
	}
	w.Put(`<div class="lookahead" style="font-family: `, scene.FontFamily)
	w.Put("; color-scheme: ", scheme, "; --paper: ", paper)
	define := func(name string, color scene.Color) { w.Put("; --", name, ": ", color.String()) }
	define("ink", w.Ink)
	define("muted", w.Muted)
	define("edge", w.Edge)
	define("rule", w.Rule)
	define("band", w.Band)
	define("nonterminal", w.Nonterminal.Text)
	define("terminal", w.Terminal.Text)
	define("changed", w.Changed.Fill)
	define("error", w.Wrong.Line)
	define("error-fill", w.Wrong.Fill)
	define("accent", w.Accent.Line)
	define("accent-fill", w.Accent.Fill)
	w.Put("\">\n")
}

func (w writer) view(v model.View) {
	if g, ok := v.(*model.Graph); ok && draw.NeedsDot(g) {
		v = tabular.Listing(w.Job, g)
	}
	switch v := v.(type) {
	case *model.Grid:
		w.grid(v)
	case *model.Document:
		w.document(v)
	default:
		picture.Draw(w.Designer, v, false)
	}
}

func (w writer) text(t model.Text) {
	for _, s := range model.Joined(w.Shown(t)) {
		text := html.EscapeString(s.Text)
		if scene.HasRightToLeft(s.Text) {
			text = "<bdi>" + text + "</bdi>"
		}
		if s.Emphasis {
			text = "<u>" + text + "</u>"
		}
		if s.Role == model.Plain {
			w.Put(text)
		} else {
			w.Put(`<span class="`, model.RoleName(s.Role), `">`, text, "</span>")
		}
	}
}

func (w writer) element(name string, t model.Text) {
	w.Put("<", name, ">")
	w.text(t)
	w.Put("</", name, ">\n")
}

func (w writer) document(d *model.Document) {
	if d.Title != "" {
		w.element("h1", model.Plain.As(d.Title))
	}
	for i, b := range d.Blocks {
		switch b := b.(type) {
		case model.Heading:
			w.element("h2", model.Text(b))
		case model.Paragraph:
			w.element("p", model.Text(b))
		case model.Item:
			if !model.IsAt[model.Item](d.Blocks, i-1) {
				w.Put("<ul>\n")
			}
			w.element("li", model.Text(b))
			if !model.IsAt[model.Item](d.Blocks, i+1) {
				w.Put("</ul>\n")
			}
		case model.Preformatted:
			w.Put("<pre>", html.EscapeString(strings.Join(model.VisibleLines(b), "\n")), "</pre>\n")
		case model.View:
			w.view(b)
		}
	}
}
