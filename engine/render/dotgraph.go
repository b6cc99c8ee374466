package render

import (
	"fmt"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

func (j *job) dotGraph(g *Graph) {
	t := j.nonterminal
	w := j.openDOT(fmt.Sprintf(`,shape=circle,style=filled,width=0.5,margin=0.04,fillcolor="%s",color="%s",fontcolor="%s"`, t.fill, t.line, t.text), ",arrowsize=0.8")
	w.title(g.Title)
	if !g.Downward {
		w.root.Attr("rankdir", "LR")
	}
	// From left to right, Graphviz stacks clusters from the bottom up.
	clusters := make([]*dot.Graph, len(g.Clusters)+1)
	clusters[0] = w.root
	for k := range g.Clusters {
		if !g.Downward {
			k = len(g.Clusters) - 1 - k
		}
		c := w.cluster()
		w.caption(c, j.spelled(g.Clusters[k]), "t", scene.Bold, 15)
		c.Attrs("labeljust", "l", "style", "rounded", "pencolor", j.rule, "margin", 12)
		clusters[k+1] = c
	}
	nodes := make([]dot.Node, len(g.Vertices))
	for i, v := range g.Vertices {
		in := clusters[v.Cluster]
		var origin dot.Node
		if v.Start {
			origin = w.node(in)
			origin.Attrs("label", "", "shape", "point", "style", "invis", "width", "0.01")
		}
		n := w.node(in)
		n.Attr("label", dotText(`\n`, j.short(v.Label)))
		switch v.Shape {
		case Circle:
			n.Attr("fontname", dotFonts[scene.Regular])
		case DoubleCircle:
			n.Attrs("fontname", dotFonts[scene.Regular], "shape", "doublecircle")
		case Box:
			n.Attrs("shape", "box", "style", "rounded,filled", "height", "0.42", "margin", "0.14,0.04")
		}
		if v.Highlight {
			n.Attrs("fillcolor", j.accent.line, "color", j.accent.line, "fontcolor", j.onAccent)
		}
		if v.Start {
			in.Edge(origin, n)
		}
		nodes[i] = n
	}
	for _, e := range g.Edges {
		edge := w.root.Edge(nodes[e.From], nodes[e.To])
		w.edgeLabel(edge, e.Label)
		if e.Highlight {
			edge.Attrs("color", j.accent.line, "penwidth", "2.6")
		}
	}
	w.close()
}

// edgeLabel gives a label of one symbol that symbol's look, and lists several lines flush left.
func (w *dotWriter) edgeLabel(e dot.Edge, label []Text) {
	if len(label) == 0 {
		return
	}
	const mostLines = 60 // a longer label is of no use, and Graphviz cannot read one over 16 KB
	var lines []string
	size := 0
	for i, line := range label {
		text := w.short(w.spelled(line))
		if size += len(dotText(`\l`, text)); i == mostLines || size > 15_000 {
			w.note("a very long label is cut short with …; text and JSON have all of it")
			lines = append(lines, fmt.Sprintf("… %d more", len(label)-i))
			break
		}
		lines = append(lines, " "+text+" ")
	}
	if len(lines) > 1 {
		e.Attr("label", dotText(`\l`, lines...))
		return
	}
	e.Attr("label", dotText(`\n`, lines...))
	if runs := w.runs(label[0]); len(runs) == 1 {
		e.Attrs("fontname", dotFonts[runs[0].Face], "fontcolor", runs[0].Color)
	}
}
