package render

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/scene"
)

// forestNodes is the size above which the forest package takes tens of seconds.
const forestNodes = 200

// latexTree writes a tree for the forest package, with a style for each look so
// that a lecturer can change one in one place. It is spaced to match the row
// of trees in which it stands.
func (j *job) latexTree(t *Tree, row []*Tree) {
	if len(t.Nodes) == 0 {
		j.put(`\mbox{}%`, "\n")
		return
	}
	if len(t.Nodes) > forestNodes {
		j.note(fmt.Sprintf("pdflatex will be slow on a tree of %d nodes; %s", len(t.Nodes), foldHint))
	}
	var colors scene.TeXColors
	body := j.capture(func() { j.forest(t, j.levelSep(t, row), &colors) })
	j.put(colors.Definitions(), body)
}

// levelSep returns the points between the levels of t. With aligned leaves, a
// shallow tree is stretched to the height of the deepest in its row.
func (j *job) levelSep(t *Tree, row []*Tree) float64 {
	const nodeHeight = 19.8 // with its outline
	sep := func(trees ...*Tree) float64 { return float64(min(max(4*widestFork(trees...), 13), 60)) }
	line := j.commonLine(t)
	if line == 0 {
		return sep(t)
	}
	return (sep(row...)+nodeHeight)*float64(j.commonLine(row...))/float64(line) - nodeHeight
}

func (j *job) forest(t *Tree, levelSep float64, colors *scene.TeXColors) {
	j.put(`\begin{forest}`, "\n")
	j.put(`  for tree={font=\sffamily, inner xsep=5pt, inner ysep=2pt, minimum size=19pt, line width=0.8pt,`)
	j.putf(" s sep=10pt, l=0pt, l sep=%.4gpt,\n", levelSep)
	j.put(`    anchor=north, parent anchor=south, child anchor=north,`)
	j.put(` edge={line width=0.7pt, draw=`, colors.Name(j.edge), "}},\n")
	names := j.forestStyles(t, colors)
	levels, line := j.levelsOf(t, 0)
	baseline := ", baseline"
	// The edge to a lowered leaf bends, or it would cut through other nodes.
	hasKnee := func(i int) bool {
		return i > 0 && levels[i] > levels[t.Nodes[i].Parent]+1 && t.Nodes[i].State != folded
	}
	j.walk(t, func(i, depth int) {
		n := &t.Nodes[i]
		name, detail := j.captions(n)
		content, options := `\strut `+j.tex.Escape(name), names[i]
		if detail != "" {
			content = `\shortstack{` + content + `\\\normalfont\sffamily\footnotesize ` + j.tex.Escape(detail) + "}"
		}
		if n.Order > 0 {
			const badge = `, tikz+={\node[circle, font=\sffamily\bfseries\tiny, inner sep=0.8pt, minimum size=10pt, ` +
				`fill=%s, text=%s] at ([shift={(1pt,-2pt)}].north west) {%d};}`
			options += fmt.Sprintf(badge, colors.Name(j.ink), colors.Name(j.paper), n.Order)
		}
		edge := ""
		if i > 0 {
			if color, pen, dashed := j.edgeLook(&t.Nodes[n.Parent], n); dashed {
				edge = fmt.Sprintf(", edge+={dashed, draw=%s}", colors.Name(color))
			} else if pen > 2 {
				edge = fmt.Sprintf(", edge+={line width=1.5pt, draw=%s}", colors.Name(color))
			}
			j.put("\n")
		}
		if line > 0 && levels[i] == line {
			options, baseline = options+", tier=sentence"+baseline, ""
		}
		j.put(strings.Repeat("  ", min(depth, 30)+1))
		if hasKnee(i) {
			j.put("[, coordinate", edge, " ")
		}
		j.put("[{", content, "}, ", options, edge)
	}, func(i int) {
		j.put("]")
		if hasKnee(i) {
			j.put("]")
		}
	})
	j.put("\n", `\end{forest}%`, "\n")
}

// forestStyles writes a style for each look in t, and returns the name of each node's style.
func (j *job) forestStyles(t *Tree, colors *scene.TeXColors) []string {
	var looks []look
	names := make([]string, len(t.Nodes))
	for i := range t.Nodes {
		n := &t.Nodes[i]
		l := j.look(n)
		k := slices.Index(looks, l)
		if k < 0 {
			k, looks = len(looks), append(looks, l)
			meaning := strings.TrimSpace(stateName(n.State) + " " + roleName(n.Role))
			j.putf("  look%d/.style={%s}, %% %s\n", k+1, forestStyle(l, colors), meaning)
		}
		names[i] = fmt.Sprintf("look%d", k+1)
	}
	return names
}

func forestStyle(l look, colors *scene.TeXColors) string {
	faces := [...]string{scene.Italic: `\slshape`, scene.Bold: `\bfseries\boldmath`}
	style := "text=" + colors.Name(l.text) + `, font=\sffamily` + faces[l.face]
	switch l.outline {
	case bare:
		return style + `\boldmath` // a light ε fades on a projector
	case roof:
		return style + `, edge path={\noexpand\path[\forestoption{edge}, line join=round, fill=` + colors.Name(l.fill) +
			`] (!u.parent anchor) -- (.north west) -- (.north east) -- cycle;}`
	case pill:
		style += ", rounded corners=9pt, inner xsep=4pt"
	case octagon:
		style += ", chamfered rectangle, chamfered rectangle sep=2pt, inner sep=2pt"
	}
	if l.dashed {
		style += ", dashed"
	}
	return style + ", draw=" + colors.Name(l.line) + ", fill=" + colors.Name(l.fill)
}

// latexForest sets the trees in a row, level at their aligned leaves or else at their roots.
func (j *job) latexForest(f *Forest) {
	j.put(`\begin{tabular}{@{}`, strings.Repeat(`c@{\hspace{2.5em}}`, max(len(f.Trees)-1, 0)), "c@{}}\n")
	var captions []string
	open := `\raisebox{-\height}{%`
	if j.commonLine(f.Trees...) > 0 {
		open = "{%" // the leaves are on each tree's baseline
	}
	for i, t := range f.Trees {
		j.putBetween(i, "&\n")
		j.put(open, "\n")
		j.latexTree(t, f.Trees)
		j.put("}%\n")
		captions = append(captions, `\textcolor{plain}{\textsf{`+j.latexString(t.Title)+"}}")
	}
	j.put(`\\\noalign{\medskip}`, "\n", strings.Join(captions, " & "), "\n", `\end{tabular}%`, "\n")
}
