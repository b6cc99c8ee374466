package render

import (
	"slices"
	"strings"

	"lookahead/engine/render/internal/scene"
)

// latex writes a view for pdflatex. Tables in a fragment need no package, and so have no colour.
func (j *job) latex(v View) {
	if f, ok := v.(*Frames); ok {
		j.beamer(f)
		return
	}
	if g, ok := v.(*Graph); ok {
		v = j.listing(g)
	}
	paged, trees := !j.Standalone, false // a fragment goes on some page
	switch v := v.(type) {
	case *Grid:
		paged = paged || len(v.Rows) > cropRows || v.ruledRows && v.lines() > cropRows
	case *Document:
		paged = true
		for _, b := range v.Blocks {
			switch b.(type) {
			case *Tree, *Forest:
				trees = true
			}
		}
	default:
		trees = true
	}
	if !j.Standalone {
		if trees {
			j.put("% Needs \\usepackage{forest}.\n")
		} else {
			j.put("% With \\usepackage{graphicx}, what is too large for the page shrinks to fit.\n")
		}
		j.latexView(v, paged)
		return
	}
	if paged {
		j.put(`\documentclass{article}`, "\n", `\usepackage[margin=2cm]{geometry}`, "\n", `\usepackage{graphicx}`, "\n",
			`\raggedright\setlength{\parskip}{1ex}`, "\n")
	} else {
		j.put(`\documentclass[border=8pt]{standalone}`, "\n")
	}
	j.put(`\usepackage{xcolor,colortbl}`, "\n")
	if trees {
		j.put(`\usepackage{forest}`, "\n")
	}
	for role := Plain; role <= Muted; role++ {
		j.putf("\\definecolor{%s}{HTML}{%s}\n", roleName(role), hex(j.run(Span{Role: role}).Color))
	}
	if !j.Transparent {
		j.putf("\\pagecolor[HTML]{%s}\n", hex(j.paper))
	}
	j.putf("\\arrayrulecolor[HTML]{%s}\n\\color{plain}\n\\begin{document}%%\n", hex(j.edge))
	j.latexView(v, paged)
	j.put(`\end{document}`, "\n")
}

func hex(c scene.Color) string { return strings.ToUpper(c.String()[1:]) }

func (j *job) latexView(v View, paged bool) {
	switch v := v.(type) {
	case *Grid:
		j.latexGrid(v, paged)
	case *Tree:
		if j.drawable(v) {
			j.latexBox(v.Title, `\sffamily`, paged, func() { j.latexTree(v, []*Tree{v}) })
		}
	case *Forest:
		if j.drawable(v) {
			j.latexBox(v.Title, `\sffamily`, paged, func() { j.latexForest(v) })
		}
	case *Document:
		j.latexDocument(v)
	}
}

// latexText returns shown text.
func (j *job) latexText(t Text) string {
	var b strings.Builder
	for _, s := range joined(t) {
		text := j.tex.Escape(s.Text)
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
			text = `\underline{` + text + `}`
		}
		if j.Standalone && s.Role != Plain && s.Role != Empty {
			text = `\textcolor{` + roleName(s.Role) + `}{` + text + `}`
		}
		b.WriteString(text)
	}
	return b.String()
}

func (j *job) latexString(s string) string { return j.tex.Escape(visible(s)) }

// latexBox centres a title, in a font, over the box that body writes. On a page,
// the whole shrinks if it is too wide or too tall; only TeX knows whether it is.
// That takes graphicx, which forest loads.
func (j *job) latexBox(title, font string, paged bool, body func()) {
	if paged {
		j.put(`\noindent{\sbox0{%`, "\n")
	}
	if title != "" {
		j.put(`\begin{tabular}{@{}c@{}}`, "\n", "{", font, `\textbf{`, j.latexString(title), `}}\\[1.5ex]`, "\n")
	}
	body()
	if title != "" {
		j.put(`\end{tabular}%`, "\n")
	}
	if paged {
		j.put(`}\ifdefined\resizebox
  \ifdim\wd0>\linewidth \sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi
  \ifdim\dimexpr\ht0+\dp0>0.9\textheight \sbox0{\resizebox*{!}{0.9\textheight}{\usebox0}}\fi
\fi\usebox0}%
`)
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
				j.put(strings.NewReplacer(`\ `, "~", " ", "~").Replace(j.tex.Escape(line)), `\\`, "\n")
			}
			j.put(`\end{tabular}}%`, "\n")
		})
		j.put(`\par`, "\n")
	}
	j.put(`\smallskip}`, "\n\n")
}

func (j *job) latexDocument(d *Document) {
	if d.Title != "" {
		j.put(`\section*{`, j.latexString(d.Title), "}\n")
	}
	for i, b := range d.Blocks {
		switch b := b.(type) {
		case Heading:
			j.put(`\subsection*{`, j.latexText(j.shown(Text(b))), "}\n")
		case Paragraph:
			j.put(j.latexText(j.shown(Text(b))), "\n\n")
		case Item:
			if !isItem(d.Blocks, i-1) {
				j.put(`\begin{itemize}`, "\n")
			}
			j.put(`\item `, j.latexText(j.shown(Text(b))), "\n")
			if !isItem(d.Blocks, i+1) {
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
