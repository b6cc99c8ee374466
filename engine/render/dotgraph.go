package render

import (
	"slices"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

func (j *job) dotGraph(g *Graph) {
	w := j.openDOT(",shape=circle,style=filled,width=0.5,margin=0.04,"+j.nonterminal.dotColors(), ",arrowsize=0.8")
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
	nodes, sizes := make([]dot.Node, len(g.Vertices)), make([]extent, len(g.Vertices))
	for i, v := range g.Vertices {
		b := j.boxOf(v)
		nodes[i], sizes[i] = w.vertex(clusters[v.Cluster], v, b), b.extent()
	}
	if g.hasRows() {
		w.boxEdges(g, nodes, clusters, g.backEdges(g.columnsFor(sizes)))
	} else {
		for _, e := range g.Edges {
			w.edgeLabel(w.link(nodes[e.From], nodes[e.To], e.Highlight).AttributesMap, e.Label)
		}
	}
	if legend := g.legendLines(); legend != nil {
		n := w.node(w.root)
		n.Attrs("shape", "plaintext", "style", "solid", "fontname", dotFonts[scene.Regular], "fontcolor", j.ink)
		w.edgeLabel(n.AttributesMap, legend)
	}
	w.close()
}

// legendLines returns the legend in words.
func (g *Graph) legendLines() []Text {
	var lines []Text
	for _, entry := range g.legend() {
		sample := "thin edge: "
		if entry.Highlight {
			sample = "thick edge: "
		}
		lines = append(lines, append(Muted.As(sample), slices.Concat(entry.Label...)...))
	}
	return lines
}

// vertex adds a vertex to a graph or cluster, with the box of its rows if it has any.
func (w *dotWriter) vertex(in *dot.Graph, v Vertex, b box) dot.Node {
	var origin dot.Node
	if v.Start {
		origin = w.node(in)
		origin.Attrs("label", "", "shape", "point", "style", "invis", "width", "0.01")
	}
	n := w.node(in)
	if v.Rows != nil {
		w.styleBox(n, v, b)
	} else {
		w.styleVertex(n, v)
	}
	if v.Start {
		in.Edge(origin, n)
	}
	return n
}

// styleVertex gives a node the look of a vertex that has no rows.
func (w *dotWriter) styleVertex(n dot.Node, v Vertex) {
	switch v.Shape {
	case Circle:
		n.Attr("fontname", dotFonts[scene.Regular])
	case DoubleCircle:
		n.Attrs("fontname", dotFonts[scene.Regular], "shape", "doublecircle")
	case Box:
		n.Attrs("shape", "box", "style", "rounded,filled", "height", "0.42", "margin", "0.14,0.04")
	}
	if v.Conflict {
		n.Attrs("fillcolor", w.wrong.fill, "color", w.wrong.line, "fontcolor", w.wrong.text, "penwidth", conflictPen)
	}
	if v.Highlight {
		n.Attrs("fillcolor", w.accent.line, "color", w.accent.line, "fontcolor", w.onAccent)
	}
	n.Attr("label", dotText(`\n`, w.vertexName(v)))
}
