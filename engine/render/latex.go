package render

import (
	_ "embed"
	"slices"
	"strings"

	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/tex"
)

// The macros of a fragment. None has a parameter, because a Beamer frame cannot hold a #.
var (
	//go:embed tex/page.tex
	pageMacros string
	//go:embed tex/cells.tex
	cellMacros string
	//go:embed tex/flow.tex
	flowMacros string
)

// latex writes a view for pdflatex.
func (j *job) latex(v View) {
	if g, ok := v.(*Graph); ok && g.needsDot() && !hasDot() {
		j.note("the program dot is not on the PATH, so the graph is written as a table; " +
			"install Graphviz to have it drawn")
		v = j.listing(g)
	}
	if _, ok := v.(*Frames); ok || j.Slide {
		j.beamer(v)
		return
	}
	paged, needs := j.isPaged(v), packageFor(v)
	if j.Standalone {
		j.latexPreamble(paged, needs)
	} else if needs != "" {
		j.put("% Needs \\usepackage{", needs, "}.\n")
	} else {
		j.put("% With \\usepackage{xcolor} this has colours, ",
			"and with \\usepackage{graphicx} it shrinks to fit the page.\n")
	}
	j.put(`\begingroup`, "\n")
	j.latexDefinitions(v)
	j.latexView(v, paged)
	j.put(`\endgroup%`, "\n")
	if j.Standalone {
		j.put(`\end{document}`, "\n")
	}
}

// isPaged reports whether v goes on pages, and not on one page that is cropped to it.
func (j *job) isPaged(v View) bool {
	switch v := v.(type) {
	case *Grid:
		return !j.Standalone || len(v.Rows) > cropRows || v.ruledRows && v.lines() > cropRows
	case *Document:
		return true
	}
	return !j.Standalone
}

// packageFor returns the package that v cannot do without, if there is one.
func packageFor(v View) string {
	switch v := v.(type) {
	case *Grid:
		return ""
	case *Tree, *Forest:
		return "forest"
	case *Document:
		for _, b := range v.Blocks {
			if inner, ok := b.(View); ok && packageFor(inner) != "" {
				return packageFor(inner)
			}
		}
		return ""
	}
	return "tikz"
}

func (j *job) latexPreamble(paged bool, needs string) {
	if paged {
		j.put(`\documentclass{article}`, "\n", `\usepackage[margin=2cm]{geometry}`, "\n", `\usepackage{graphicx}`, "\n",
			`\raggedright\setlength{\parskip}{1ex}`, "\n")
	} else {
		j.put(`\documentclass[border=8pt]{standalone}`, "\n")
	}
	j.put(`\usepackage{xcolor}`, "\n")
	if needs != "" {
		j.put(`\usepackage{`, needs, "}\n")
	}
	if !j.Transparent {
		j.putf("\\pagecolor[HTML]{%s}\n", j.paper.Hex())
	}
	j.putf("\\color[HTML]{%s}\n\\begin{document}%%\n", j.ink.Hex())
}

// latexDefinitions writes the colours of the theme and the macros that v needs.
func (j *job) latexDefinitions(v View) {
	_, isGrid := v.(*Grid)
	_, isDocument := v.(*Document)
	j.put(`\ifdefined\definecolor`, "\n")
	define := func(name string, color scene.Color) { j.put(`  \definecolor{`, name, `}{HTML}{`, color.Hex(), "}%\n") }
	define("paper", j.paper)
	define("plain", j.ink)
	if isGrid || isDocument {
		for role := Nonterminal; role <= Muted; role++ {
			define(roleName(role), j.run(Span{Role: role}).Color)
		}
		define("accent", j.accent.line)
		define("rule", j.rule)
		define("edge", j.edge)
		define("band", j.band)
		define("errorfill", j.wrong.fill)
		define("accentfill", j.accent.fill)
		define("changedfill", j.changed.fill)
	}
	j.put(`\fi`, "\n", pageMacros)
	if j.Theme == Dark && !j.Transparent && !j.Standalone {
		// Pale ink needs its paper, whatever the page is.
		j.put(`\ifdefined\colorbox\def\onpaper{\sbox0{\colorbox{paper}{\usebox0}}}\fi`, "\n")
	}
	if isGrid || isDocument {
		j.put(cellMacros)
	}
}

func (j *job) latexView(v View, paged bool) {
	body := func() { j.tikz(v) }
	switch v := v.(type) {
	case *Grid:
		j.latexGrid(v, paged)
		return
	case *Document:
		j.inOneFrame(func() { j.latexDocument(v) })
		return
	case *Tree:
		body = func() { j.latexTree(v, []*Tree{v}) }
	case *Forest:
		body = func() { j.latexForest(v) }
	}
	if j.drawable(v) {
		j.latexBox(traitsOf(v).title, `\sffamily`, paged, body)
	}
}

// inOneFrame writes something that may take several pages. In a Beamer frame it shrinks to fit.
func (j *job) inOneFrame(write func()) {
	if j.inFlow {
		write()
		return
	}
	j.put(`\begingroup`, "\n", flowMacros, `\openflow`, "\n")
	j.inFlow = true
	write()
	j.inFlow = false
	j.put(`\closeflow\endgroup`, "\n")
}

// latexText returns shown text. Plain words get a colour of their own only in a table,
// because the colour of a table is that of its rules.
func (j *job) latexText(t Text, inTable bool) string {
	var b strings.Builder
	for _, s := range joined(t) {
		text, color := j.tex.Escape(s.Text), roleName(s.Role)
		if strings.HasPrefix(text, " ") {
			text = "{}" + text // or a change of colour would swallow the space
		}
		switch s.Role {
		case Nonterminal:
			text = `\textit{` + text + `}`
		case Terminal, Error:
			if strings.Contains(text, "$") {
				text = `\boldmath{}` + text
			}
			text = `\textbf{` + text + `}`
		}
		if s.Emphasis {
			text, color = `\underline{`+text+`}`, "accent"
		}
		if inTable || color != roleName(Plain) {
			text = `\inked{` + color + `}{` + text + `}`
		}
		b.WriteString(text)
	}
	return b.String()
}

func (j *job) latexString(s string) string { return j.tex.Escape(visible(s)) }

// latexBox centres a title, in a font, over the box that body writes. On a page,
// the whole shrinks if it is too wide or too tall; only TeX knows whether it is.
func (j *job) latexBox(title, font string, paged bool, body func()) {
	if paged {
		j.put(`\noindent{\sbox0{%`, "\n")
	}
	if title != "" {
		j.put(`\begin{tabular}{@{}c@{}}`, "\n")
		j.put(`\inked{plain}{`, font, `\textbf{`, j.latexString(title), `}}\\[1.5ex]`, "\n")
	}
	body()
	if title != "" {
		j.put(`\end{tabular}%`, "\n")
	}
	if paged {
		j.put(`}\onpaper\shrinktofit\usebox0}%`, "\n")
	}
}

// latexPreformatted writes the lines in boxes of one width, so that all shrink alike.
func (j *job) latexPreformatted(p Preformatted) {
	lines, width := p.lines(), 0
	for _, line := range lines {
		width = max(width, columns(line))
	}
	j.put(`{\ttfamily`, closeUp, `\smallskip`, "\n")
	for piece := range slices.Chunk(lines, seamlessLines) {
		j.latexBox("", "", true, func() {
			// Half an em is the width of a typewriter's character.
			j.putf("\\makebox[%.1fem][l]{\\begin{tabular}{@{}l@{}}\n", float64(min(width, cropColumns))/2)
			for _, line := range piece {
				j.put(`\inked{plain}{`, tex.KeepSpaces(j.tex.Escape(line)), `}\\`, "\n")
			}
			j.put(`\end{tabular}}%`, "\n")
		})
		j.put(`\par`, "\n")
	}
	j.put(`\smallskip}`, "\n\n")
}

func (j *job) latexDocument(d *Document) {
	if d.Title != "" {
		j.put(`\flowtitle{`, j.latexString(d.Title), "}\n\n")
	}
	for i, b := range d.Blocks {
		switch b := b.(type) {
		case Heading:
			j.put(`\flowheading{`, j.latexText(j.shown(Text(b)), false), `}\par\nobreak`, "\n\n")
		case Paragraph:
			j.put(j.latexText(j.shown(Text(b)), false), `\par\smallskip`, "\n\n")
		case Item:
			if !isAt[Item](d.Blocks, i-1) {
				j.put(`\begin{itemize}`, "\n")
			}
			j.put(`\item `, j.latexText(j.shown(Text(b)), false), "\n")
			if !isAt[Item](d.Blocks, i+1) {
				j.put(`\end{itemize}`, "\n\n")
			}
		case Preformatted:
			j.latexPreformatted(b)
		case View:
			j.latexView(b, true)
			j.put(`\par\medskip`, "\n\n")
		}
	}
}
