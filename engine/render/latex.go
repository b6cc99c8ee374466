package render

import (
	"fmt"
	"strings"

	"lookahead/engine/render/internal/scene"
)

// Sizes of a table in LaTeX.
const (
	pageRows    = 80  // a longer table is broken across pages, if there are pages
	pageColumns = 105 // of text, across a page
	cropColumns = 400 // of text, across a page cropped to its table
)

// latex writes a view for pdflatex. Tables in a fragment need no package, and so have no colour.
func (j *job) latex(v View) {
	if f, ok := v.(*Frames); ok {
		j.beamer(f)
		return
	}
	paged, trees := false, false
	switch v := v.(type) {
	case *Grid:
		paged = len(v.Rows) > pageRows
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
		}
		j.latexView(v, paged)
		return
	}
	if paged {
		j.put(`\documentclass{article}`, "\n", `\usepackage[margin=2cm]{geometry}`, "\n", `\usepackage{longtable}`, "\n",
			`\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}`, "\n")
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
			j.latexTitled(v.Title, `\sffamily`, func() { j.latexTree(v) })
		}
	case *Forest:
		if j.drawable(v) {
			j.latexTitled(v.Title, `\sffamily`, func() { j.latexForest(v) })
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

// latexTitled centres a title, in a font, over the box that body writes.
func (j *job) latexTitled(title, font string, body func()) {
	if title == "" {
		body()
		return
	}
	j.put(`\begin{tabular}{@{}c@{}}`, "\n", "{", font, `\textbf{`, j.latexString(title), `}}\\[1.5ex]`, "\n")
	body()
	j.put(`\end{tabular}%`, "\n")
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
			j.put(`{\ttfamily\setlength{\parskip}{0pt}\smallskip`, "\n")
			for _, line := range b.lines() {
				text := strings.ReplaceAll(strings.ReplaceAll(j.tex.Escape(line), `\ `, "~"), " ", "~")
				j.put(`\noindent\mbox{`, text, `}\par`, "\n")
			}
			j.put(`\smallskip}`, "\n\n")
		case View:
			j.put(`\noindent`, "\n")
			j.latexView(b, true)
			j.put(`\par\medskip`, "\n\n")
		}
	}
}

func (j *job) latexGrid(g *Grid, paged bool) {
	if len(g.Columns) == 0 {
		j.latexTitled(g.Title, "", func() { j.put(`\mbox{}%`, "\n") })
		return
	}
	width := cropColumns
	if paged {
		width = pageColumns
	}
	p := j.plan(g, width, 3)
	long := j.Standalone && paged && (len(g.Rows) > pageRows/2 || len(p.blocks) > 1)
	if paged && len(p.blocks) > 1 || long {
		if g.Title != "" {
			j.put(`\noindent\textbf{`, j.latexString(g.Title), `}\par\nobreak`, "\n")
		}
		for _, block := range p.blocks {
			j.latexBlock(g, p.widths, block, long)
			j.put(`\par\medskip`, "\n")
		}
		return
	}
	j.latexTitled(g.Title, "", func() {
		if len(p.blocks) == 1 {
			j.latexBlock(g, p.widths, p.blocks[0], false)
			return
		}
		j.put(`\begin{tabular}{@{}l@{}}`, "\n")
		for _, block := range p.blocks {
			j.latexBlock(g, p.widths, block, false)
			j.put(`\\ \\`, "\n")
		}
		j.put(`\end{tabular}%`, "\n")
	})
}

func latexAlign(a Align) string { return [...]string{"l", "c", "r"}[anchorOf(a)] }

func (j *job) latexBlock(g *Grid, widths, block []int, long bool) {
	var columns []string
	for _, c := range block {
		columns = append(columns, latexAlign(g.Columns[c].Align))
	}
	environment, spec, rule := "tabular", strings.Join(columns, "|"), `\hline`+"\n"
	if long {
		environment = "longtable"
	}
	if g.Borderless {
		spec, rule = "@{}"+strings.Join(columns, `@{\hspace{0.5em}}`)+"@{}", ""
	}
	row := func(cells []Cell, header bool) {
		for i, c := range block {
			if i > 0 {
				j.put(" & ")
			}
			j.put(j.latexCell(cellAt(cells, c), g.Columns[c], min(widths[c], cellWidth), header))
		}
		j.put(` \\`, "\n")
	}
	j.put(`{\renewcommand{\arraystretch}{1.25}%`, "\n", `\begin{`, environment, "}{", spec, "}\n", rule)
	if g.showsHeader() {
		row(g.header(), true)
		j.put(rule)
		if long {
			j.put(`\endhead`, "\n")
		}
	}
	for r := 0; r < len(g.Rows) && j.err == nil; r++ {
		row(g.Rows[r], false)
	}
	j.put(rule, `\end{`, environment, "}}%\n")
}

func (j *job) latexCell(cell Cell, column Column, width int, header bool) string {
	var lines []string
	for _, line := range j.fitted(cell, width, column.Cut) {
		text := j.latexText(line)
		if strings.HasPrefix(text, " ") {
			text = `\mbox{}` + text
		}
		if header && len(line) == 1 && line[0].Role == Plain {
			text = `\textbf{` + text + `}`
		}
		lines = append(lines, text)
	}
	text := strings.Join(lines, `\\ `)
	if len(lines) > 1 {
		text = fmt.Sprintf(`\begin{tabular}[t]{@{}%s@{}}%s\end{tabular}`, latexAlign(column.Align), text)
	}
	t, pen := j.markTone(cell.Mark)
	if pen > 0 {
		text = `{\setlength{\fboxsep}{2pt}\setlength{\fboxrule}{0.8pt}\fbox{` + text + `}}`
		if j.Standalone {
			text = `\textcolor[HTML]{` + hex(t.line) + `}{` + strings.Replace(text, `\fbox{`, `\fbox{\color{plain}`, 1) + `}`
		}
	}
	switch {
	case t.fill != scene.None && j.Standalone:
		text = `\cellcolor[HTML]{` + hex(t.fill) + `}` + text
	case cell.Mark == Changed:
		text = `$\bullet$~` + text
	}
	return text
}
