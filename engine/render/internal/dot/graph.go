package dot

import (
	"fmt"
	"slices"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/place"
	"lookahead/engine/render/internal/scene"
)

func (w *writer) graph(g *model.Graph) {
	w.open(",shape=circle,style=filled,width=0.5,margin=0.04,"+colorsOf(w.Nonterminal), ",arrowsize=0.8")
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
		w.caption(c, w.Spelled(g.Clusters[k]), "t", scene.Bold, 15)
		c.Attrs("labeljust", "l", "style", "rounded", "pencolor", w.Rule, "margin", 12)
		clusters[k+1] = c
	}
	nodes, sizes := make([]dot.Node, len(g.Vertices)), make([]scene.Extent, len(g.Vertices))
	for i, v := range g.Vertices {
		b := w.BoxOf(v)
		nodes[i], sizes[i] = w.vertex(clusters[v.Cluster], v, b), boxExtent(b)
	}
	if model.HasRows(g) {
		w.boxEdges(g, nodes, clusters, place.BackEdges(g, place.ColumnsFor(g, sizes)))
	} else {
		for _, e := range g.Edges {
			w.edgeLabel(w.link(nodes[e.From], nodes[e.To], e.Highlight).AttributesMap, e.Label)
		}
	}
	if legend := legendLines(g); legend != nil {
		n := w.node(w.root)
		n.Attrs("shape", "plaintext", "style", "solid", "fontname", fonts[scene.Regular], "fontcolor", w.Ink)
		w.edgeLabel(n.AttributesMap, legend)
	}
}

// legendLines returns the legend in words.
func legendLines(g *model.Graph) []model.Text {
	var lines []model.Text
	for _, entry := range model.LegendOf(g) {
		sample := "thin edge: "
		if entry.Highlight {
			sample = "thick edge: "
		}
		lines = append(lines, append(model.Muted.As(sample), slices.Concat(entry.Label...)...))
	}
	return lines
}

// vertex adds a vertex to a graph or cluster, with the box of its rows if it has any.
func (w *writer) vertex(in *dot.Graph, v model.Vertex, b draw.Box) dot.Node {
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
func (w *writer) styleVertex(n dot.Node, v model.Vertex) {
	switch v.Shape {
	case model.Circle:
		n.Attr("fontname", fonts[scene.Regular])
	case model.DoubleCircle:
		n.Attrs("fontname", fonts[scene.Regular], "shape", "doublecircle")
	case model.Box:
		n.Attrs("shape", "box", "style", "rounded,filled", "height", "0.42", "margin", "0.14,0.04")
	}
	if v.Conflict {
		n.Attrs("fillcolor", w.Wrong.Fill, "color", w.Wrong.Line, "fontcolor", w.Wrong.Text, "penwidth", conflictPen)
	}
	if v.Highlight {
		n.Attrs("fillcolor", w.Accent.Line, "color", w.Accent.Line, "fontcolor", w.OnAccent)
	}
	n.Attr("label", quoted(`\n`, w.VertexName(v)))
}

// link adds an edge.
func (w *writer) link(from, to dot.Node, highlight bool) dot.Edge {
	edge := w.root.Edge(from, to)
	if highlight {
		edge.Attrs("color", w.Accent.Line, "penwidth", "2.6")
	}
	return edge
}

// boxEdges adds the edges of a graph that has boxes. Graphviz sets a label
// somewhere near its edge, and between boxes many edges are near. So each label
// is a small node through which its edge runs.
func (w *writer) boxEdges(g *model.Graph, nodes []dot.Node, clusters []*dot.Graph, runsBack func(model.Edge) bool) {
	w.root.Attrs("ranksep", "0.3", "nodesep", "0.22")
	for _, setting := range place.Effort(g) {
		w.root.Attr(setting.Name, setting.Value)
	}
	for _, e := range g.Edges {
		from, to := nodes[e.From], nodes[e.To]
		if e.From == e.To {
			w.loopLabel(w.link(from, to, e.Highlight), e.Label)
			continue
		}
		if len(e.Label) > 0 {
			in := w.root
			if cluster := g.Vertices[e.From].Cluster; cluster == g.Vertices[e.To].Cluster {
				in = clusters[cluster]
			}
			tag := w.tag(in, e.Label)
			w.linkAlong(from, tag, runsBack(e), e.Highlight).Attr("dir", "none")
			from = tag
		}
		w.linkAlong(from, to, runsBack(e), e.Highlight)
	}
}

// linkAlong adds an edge. Graphviz is given one that runs back the other way
// round, with the arrow at its tail.
func (w *writer) linkAlong(from, to dot.Node, back, highlight bool) dot.Edge {
	if back {
		return w.link(to, from, highlight).Attr("dir", "back")
	}
	return w.link(from, to, highlight)
}

// tag returns the node that holds an edge's label.
func (w *writer) tag(in *dot.Graph, label []model.Text) dot.Node {
	l, n := w.TagLook(label), w.node(in)
	n.Attrs("shape", "box", "width", "0.28", "height", "0.28", "margin", "0,0.01", "penwidth", "0.8", "fontsize", 14)
	n.Attrs("fillcolor", l.Fill, "color", l.Line, "fontcolor", l.Text, "fontname", fonts[l.Face])
	if l.Outline == draw.Pill {
		n.Attr("style", "rounded,filled")
	}
	w.edgeLabel(n.AttributesMap, label)
	return n
}

// loopLabel labels an edge from a box to itself, which Graphviz cannot lead
// through a node. A table gives a label of one line the look of a tag.
func (w *writer) loopLabel(e dot.Edge, label []model.Text) {
	if len(label) != 1 {
		w.edgeLabel(e.AttributesMap, label)
		return
	}
	l, style := w.TagLook(label), ""
	if l.Outline == draw.Pill {
		style = ` style="rounded"`
	}
	text := markup([]scene.Run{{Text: w.Short(w.Spelled(label[0])), Face: l.Face, Color: l.Text}})
	table := fmt.Sprintf(`<table cellborder="0" cellspacing="0" bgcolor="%s" color="%s"%s>`, l.Fill, l.Line, style)
	cell := `<td width="18" height="20" valign="bottom" cellpadding="1">` + text + "</td>"
	e.Attr("label", dot.HTML(table+"<tr>"+cell+"</tr></table>"))
}

// edgeLabel gives a label of one symbol that symbol's look, and lists several lines flush left.
func (w *writer) edgeLabel(e dot.AttributesMap, label []model.Text) {
	if len(label) == 0 {
		return
	}
	const mostLines = 60 // a longer label is of no use, and Graphviz cannot read one over 16 KB
	var lines []string
	size := 0
	for i, line := range label {
		text := w.Short(w.Spelled(line))
		size += len(quoted(`\l`, text))
		if i == mostLines || size > 15_000 {
			w.Note(job.CutNote)
			lines = append(lines, fmt.Sprintf("… %d more", len(label)-i))
			break
		}
		lines = append(lines, " "+text+" ")
	}
	if len(lines) > 1 {
		e.Attr("label", quoted(`\l`, lines...))
		return
	}
	e.Attr("label", quoted(`\n`, lines...))
	if runs := w.Runs(label[0]); len(runs) == 1 {
		e.Attrs("fontname", fonts[runs[0].Face], "fontcolor", runs[0].Color)
	}
}
