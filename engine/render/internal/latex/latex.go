// Package latex writes views for pdflatex: tabular, forest, TikZ and Beamer.
package latex

import (
	_ "embed"
	"slices"
	"strings"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/place"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
	"lookahead/engine/render/internal/tabular"
	"lookahead/engine/render/internal/tex"
)

// The macros of a fragment. None has a parameter, because a Beamer frame cannot hold a #.
var (
	//go:embed macros/page.tex
	pageMacros string
	//go:embed macros/cells.tex
	cellMacros string
	//go:embed macros/flow.tex
	flowMacros string
)

type writer struct {
	*slide.Designer
	tex    tex.Escaper
	inFlow bool // what is being written shrinks to fit a Beamer frame
}

// Write writes a view as a fragment or a document.
func Write(j *job.Job, v model.View) {
	w := &writer{Designer: slide.New(j)}
	w.write(v)
	if len(w.tex.Missing) > 0 {
		w.Note("pdflatex has no glyph for " + job.Characters(w.tex.Missing) + "; the code point is shown instead")
	}
}

func (w *writer) write(v model.View) {
	if g, ok := v.(*model.Graph); ok && draw.NeedsDot(g) && !place.IsPossible() {
		w.Note("the program dot is not on the PATH, so the graph is written as a table; " +
			"install Graphviz to have it drawn")
		v = tabular.Listing(w.Job, g)
	}
	if _, ok := v.(*model.Frames); ok || w.Slide {
		w.beamer(v)
		return
	}
	paged, needs := w.isPaged(v), packageFor(v)
	if w.Standalone {
		w.preamble(paged, needs)
	} else if needs != "" {
		w.Put("% Needs \\usepackage{", needs, "}.\n")
	} else {
		w.Put("% With \\usepackage{xcolor} this has colours, ",
			"and with \\usepackage{graphicx} it shrinks to fit the page.\n")
	}
	w.Put(`\begingroup`, "\n")
	w.definitions(v)
	w.view(v, paged)
	w.Put(`\endgroup%`, "\n")
	if w.Standalone {
		w.Put(`\end{document}`, "\n")
	}
}

// isPaged reports whether v goes on pages, and not on one page that is cropped to it.
func (w *writer) isPaged(v model.View) bool {
	switch v := v.(type) {
	case *model.Grid:
		return !w.Standalone || len(v.Rows) > cropRows || model.HasRuledRows(v) && model.Height(v) > cropRows
	case *model.Document:
		return true
	}
	return !w.Standalone
}

// packageFor returns the package that v cannot do without, if there is one.
func packageFor(v model.View) string {
	switch v := v.(type) {
	case *model.Grid:
		return ""
	case *model.Tree, *model.Forest:
		return "forest"
	case *model.Document:
		for _, b := range v.Blocks {
			if inner, ok := b.(model.View); ok && packageFor(inner) != "" {
				return packageFor(inner)
			}
		}
		return ""
	}
	return "tikz"
}

func (w *writer) preamble(paged bool, needs string) {
	if paged {
		w.Put(`\documentclass{article}`, "\n", `\usepackage[margin=2cm]{geometry}`, "\n", `\usepackage{graphicx}`, "\n",
			`\raggedright\setlength{\parskip}{1ex}`, "\n")
	} else {
		w.Put(`\documentclass[border=8pt]{standalone}`, "\n")
	}
	w.Put(`\usepackage{xcolor}`, "\n")
	if needs != "" {
		w.Put(`\usepackage{`, needs, "}\n")
	}
	if !w.Transparent {
		w.Putf("\\pagecolor[HTML]{%s}\n", w.Paper.Hex())
	}
	w.Putf("\\color[HTML]{%s}\n\\begin{document}%%\n", w.Ink.Hex())
}

// definitions writes the colours of the theme and the macros that v needs.
func (w *writer) definitions(v model.View) {
	_, isGrid := v.(*model.Grid)
	_, isDocument := v.(*model.Document)
	w.Put(`\ifdefined\definecolor`, "\n")
	define := func(name string, color scene.Color) { w.Put(`  \definecolor{`, name, `}{HTML}{`, color.Hex(), "}%\n") }
	define("paper", w.Paper)
	define("plain", w.Ink)
	if isGrid || isDocument {
		for role := model.Nonterminal; role <= model.Muted; role++ {
			define(model.RoleName(role), w.Run(model.Span{Role: role}).Color)
		}
		define("accent", w.Accent.Line)
		define("rule", w.Rule)
		define("edge", w.Edge)
		define("band", w.Band)
		define("errorfill", w.Wrong.Fill)
		define("accentfill", w.Accent.Fill)
		define("changedfill", w.Changed.Fill)
	}
	w.Put(`\fi`, "\n", pageMacros)
	if w.Theme == model.Dark && !w.Transparent && !w.Standalone {
		// Pale ink needs its paper, whatever the page is.
		w.Put(`\ifdefined\colorbox\def\onpaper{\sbox0{\colorbox{paper}{\usebox0}}}\fi`, "\n")
	}
	if isGrid || isDocument {
		w.Put(cellMacros)
	}
}

func (w *writer) view(v model.View, paged bool) {
	body := func() { w.tikz(v) }
	switch v := v.(type) {
	case *model.Grid:
		w.grid(v, paged)
		return
	case *model.Document:
		w.inOneFrame(func() { w.document(v) })
		return
	case *model.Tree:
		body = func() { w.tree(v, []*model.Tree{v}) }
	case *model.Forest:
		body = func() { w.trees(v) }
	}
	if w.Drawable(v) {
		w.box(model.TraitsOf(v).Title, `\sffamily`, paged, body)
	}
}

// inOneFrame writes something that may take several pages. In a Beamer frame it shrinks to fit.
func (w *writer) inOneFrame(write func()) {
	if w.inFlow {
		write()
		return
	}
	w.Put(`\begingroup`, "\n", flowMacros, `\openflow`, "\n")
	w.inFlow = true
	write()
	w.inFlow = false
	w.Put(`\closeflow\endgroup`, "\n")
}

// text returns shown text. Plain words get a colour of their own only in a table,
// because the colour of a table is that of its rules.
func (w *writer) text(t model.Text, inTable bool) string {
	var b strings.Builder
	for _, s := range model.Joined(t) {
		text, color := w.tex.Escape(s.Text), model.RoleName(s.Role)
		if strings.HasPrefix(text, " ") {
			text = "{}" + text // or a change of colour would swallow the space
		}
		switch s.Role {
		case model.Nonterminal:
			text = `\textit{` + text + `}`
		case model.Terminal, model.Error:
			if strings.Contains(text, "$") {
				text = `\boldmath{}` + text
			}
			text = `\textbf{` + text + `}`
		}
		if s.Emphasis {
			text, color = `\underline{`+text+`}`, "accent"
		}
		if inTable || color != model.RoleName(model.Plain) {
			text = `\inked{` + color + `}{` + text + `}`
		}
		b.WriteString(text)
	}
	return b.String()
}

func (w *writer) escape(s string) string { return w.tex.Escape(model.Visible(s)) }

// box centres a title, in a font, over the box that body writes. On a page,
// the whole shrinks if it is too wide or too tall; only TeX knows whether it is.
func (w *writer) box(title, font string, paged bool, body func()) {
	if paged {
		w.Put(`\noindent{\sbox0{%`, "\n")
	}
	if title != "" {
		w.Put(`\begin{tabular}{@{}c@{}}`, "\n")
		w.Put(`\inked{plain}{`, font, `\textbf{`, w.escape(title), `}}\\[1.5ex]`, "\n")
	}
	body()
	if title != "" {
		w.Put(`\end{tabular}%`, "\n")
	}
	if paged {
		w.Put(`}\onpaper\shrinktofit\usebox0}%`, "\n")
	}
}

// preformatted writes the lines in boxes of one width, so that all shrink alike.
func (w *writer) preformatted(p model.Preformatted) {
	lines, width := model.VisibleLines(p), 0
	for _, line := range lines {
		width = max(width, model.Columns(line))
	}
	w.Put(`{\ttfamily`, closeUp, `\smallskip`, "\n")
	for piece := range slices.Chunk(lines, seamlessLines) {
		w.box("", "", true, func() {
			// Half an em is the width of a typewriter's character.
			w.Putf("\\makebox[%.1fem][l]{\\begin{tabular}{@{}l@{}}\n", float64(min(width, cropColumns))/2)
			for _, line := range piece {
				w.Put(`\inked{plain}{`, tex.KeepSpaces(w.tex.Escape(line)), `}\\`, "\n")
			}
			w.Put(`\end{tabular}}%`, "\n")
		})
		w.Put(`\par`, "\n")
	}
	w.Put(`\smallskip}`, "\n\n")
}

func (w *writer) document(d *model.Document) {
	if d.Title != "" {
		w.Put(`\flowtitle{`, w.escape(d.Title), "}\n\n")
	}
	for i, b := range d.Blocks {
		switch b := b.(type) {
		case model.Heading:
			w.Put(`\flowheading{`, w.text(w.Shown(model.Text(b)), false), `}\par\nobreak`, "\n\n")
		case model.Paragraph:
			w.Put(w.text(w.Shown(model.Text(b)), false), `\par\smallskip`, "\n\n")
		case model.Item:
			if !model.IsAt[model.Item](d.Blocks, i-1) {
				w.Put(`\begin{itemize}`, "\n")
			}
			w.Put(`\item `, w.text(w.Shown(model.Text(b)), false), "\n")
			if !model.IsAt[model.Item](d.Blocks, i+1) {
				w.Put(`\end{itemize}`, "\n\n")
			}
		case model.Preformatted:
			w.preformatted(b)
		case model.View:
			w.view(b, true)
			w.Put(`\par\medskip`, "\n\n")
		}
	}
}
