package latex

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// forestNodes is the size above which the forest package takes tens of seconds.
const forestNodes = 200

// tree writes a tree for the forest package, with a style for each look so
// that a lecturer can change one in one place. It is spaced to match the row
// of trees in which it stands.
func (w *writer) tree(t *model.Tree, row []*model.Tree) {
	if len(t.Nodes) == 0 {
		w.Put(`\mbox{}%`, "\n")
		return
	}
	if len(t.Nodes) > forestNodes {
		w.Note(fmt.Sprintf("pdflatex will be slow on a tree of %d nodes; %s", len(t.Nodes), model.FoldHint))
	}
	var colors scene.TeXColors
	body := w.Capture(func() { w.forest(t, w.levelSep(t, row), &colors) })
	w.Put(colors.Definitions(), body)
}

// levelSep returns the points between the levels of t. With aligned leaves, a
// shallow tree is stretched to the height of the deepest in its row.
func (w *writer) levelSep(t *model.Tree, row []*model.Tree) float64 {
	const nodeHeight = 19.8 // with its outline
	sep := func(trees ...*model.Tree) float64 { return float64(min(max(4*model.WidestFork(trees...), 13), 60)) }
	line := w.CommonLine(t)
	if line == 0 {
		return sep(t)
	}
	return (sep(row...)+nodeHeight)*float64(w.CommonLine(row...))/float64(line) - nodeHeight
}

func (w *writer) forest(t *model.Tree, levelSep float64, colors *scene.TeXColors) {
	w.Put(`\begin{forest}`, "\n")
	w.Put(`  for tree={font=\sffamily, inner xsep=5pt, inner ysep=2pt, minimum size=19pt, line width=0.8pt,`)
	w.Putf(" s sep=10pt, l=0pt, l sep=%.4gpt,\n", levelSep)
	w.Put(`    anchor=north, parent anchor=south, child anchor=north,`)
	w.Put(` edge={line width=0.7pt, draw=`, colors.Name(w.Edge), "}},\n")
	names := w.forestStyles(t, colors)
	levels, line := w.LevelsOf(t, 0)
	baseline := ", baseline"
	// The edge to a lowered leaf bends, or it would cut through other nodes.
	hasKnee := func(i int) bool {
		return i > 0 && levels[i] > levels[t.Nodes[i].Parent]+1 && t.Nodes[i].State != model.Folded
	}
	w.Walk(t, func(i, depth int) {
		n := &t.Nodes[i]
		name, detail := w.Captions(n)
		content, options := `\strut `+w.tex.Escape(name), names[i]
		if detail != "" {
			content = `\shortstack{` + content + `\\\normalfont\sffamily\footnotesize ` + w.tex.Escape(detail) + "}"
		}
		if n.Order > 0 {
			const badge = `, tikz+={\node[circle, font=\sffamily\bfseries\tiny, inner sep=0.8pt, minimum size=10pt, ` +
				`fill=%s, text=%s] at ([shift={(1pt,-2pt)}].north west) {%d};}`
			options += fmt.Sprintf(badge, colors.Name(w.Ink), colors.Name(w.Paper), n.Order)
		}
		edge := ""
		if i > 0 {
			if color, pen, dashed := w.EdgeLook(&t.Nodes[n.Parent], n); dashed {
				edge = fmt.Sprintf(", edge+={dashed, draw=%s}", colors.Name(color))
			} else if pen > 2 {
				edge = fmt.Sprintf(", edge+={line width=1.5pt, draw=%s}", colors.Name(color))
			}
			w.Put("\n")
		}
		if line > 0 && levels[i] == line {
			options, baseline = options+", tier=sentence"+baseline, ""
		}
		w.Put(strings.Repeat("  ", min(depth, 30)+1))
		if hasKnee(i) {
			w.Put("[, coordinate", edge, " ")
		}
		w.Put("[{", content, "}, ", options, edge)
	}, func(i int) {
		w.Put("]")
		if hasKnee(i) {
			w.Put("]")
		}
	})
	w.Put("\n", `\end{forest}%`, "\n")
}

// forestStyles writes a style for each look in t, and returns the name of each node's style.
func (w *writer) forestStyles(t *model.Tree, colors *scene.TeXColors) []string {
	var looks []draw.Look
	names := make([]string, len(t.Nodes))
	for i := range t.Nodes {
		n := &t.Nodes[i]
		l := w.Look(n)
		k := slices.Index(looks, l)
		if k < 0 {
			k, looks = len(looks), append(looks, l)
			meaning := strings.TrimSpace(model.StateName(n.State) + " " + model.RoleName(n.Role))
			w.Putf("  look%d/.style={%s}, %% %s\n", k+1, forestStyle(l, colors), meaning)
		}
		names[i] = fmt.Sprintf("look%d", k+1)
	}
	return names
}

func forestStyle(l draw.Look, colors *scene.TeXColors) string {
	faces := [...]string{scene.Italic: `\slshape`, scene.Bold: `\bfseries\boldmath`}
	style := "text=" + colors.Name(l.Text) + `, font=\sffamily` + faces[l.Face]
	switch l.Outline {
	case draw.Bare:
		return style + `\boldmath` // a light ε fades on a projector
	case draw.Roof:
		return style + `, edge path={\noexpand\path[\forestoption{edge}, line join=round, fill=` + colors.Name(l.Fill) +
			`] (!u.parent anchor) -- (.north west) -- (.north east) -- cycle;}`
	case draw.Pill:
		style += ", rounded corners=9pt, inner xsep=4pt"
	case draw.Octagon:
		style += ", chamfered rectangle, chamfered rectangle sep=2pt, inner sep=2pt"
	}
	if l.Dashed {
		style += ", dashed"
	}
	return style + ", draw=" + colors.Name(l.Line) + ", fill=" + colors.Name(l.Fill)
}

// trees sets the trees in a row, level at their aligned leaves or else at their roots.
func (w *writer) trees(f *model.Forest) {
	w.Put(`\begin{tabular}{@{}`, strings.Repeat(`c@{\hspace{2.5em}}`, max(len(f.Trees)-1, 0)), "c@{}}\n")
	var captions []string
	open := `\raisebox{-\height}{%`
	if w.CommonLine(f.Trees...) > 0 {
		open = "{%" // the leaves are on each tree's baseline
	}
	for i, t := range f.Trees {
		w.PutBetween(i, "&\n")
		w.Put(open, "\n")
		w.tree(t, f.Trees)
		w.Put("}%\n")
		captions = append(captions, `\textcolor{plain}{\textsf{`+w.escape(t.Title)+"}}")
	}
	w.Put(`\\\noalign{\medskip}`, "\n", strings.Join(captions, " & "), "\n", `\end{tabular}%`, "\n")
}
