package render

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

// dotBatch is the most nodes that the dot package holds at a time. It takes
// over a kilobyte for each, so a large graph is written in batches.
const dotBatch = 512

// dotFonts are names that Graphviz maps to a sans-serif font everywhere.
var dotFonts = [...]string{scene.Regular: "Helvetica", scene.Italic: "Helvetica-Oblique", scene.Bold: "Helvetica-Bold"}

// dotPoints is Graphviz's points for each pixel of our own pictures.
const dotPoints = 0.75

// A dotWriter writes one digraph.
type dotWriter struct {
	*job
	root     *dot.Graph
	batch    []batched
	count    int
	clusters int

	line int32 // the level on which the leaves of all trees are aligned, or 0
}

type batched struct {
	graph *dot.Graph
	id    string
}

// openDOT begins a digraph. The dot package cannot write default attributes.
func (j *job) openDOT(nodeDefaults, edgeDefaults string) *dotWriter {
	j.putf("digraph {\n\tnode[fontname=%q,fontsize=15,penwidth=1.3%s];\n", dotFonts[scene.Italic], nodeDefaults)
	j.putf("\tedge[fontname=%q,fontsize=14,penwidth=1.1,color=\"%s\",fontcolor=\"%s\"%s];\n", dotFonts[scene.Regular], j.edge, j.ink, edgeDefaults)
	w := &dotWriter{job: j, root: dot.NewGraph(dot.Directed)}
	w.root.Attrs("bgcolor", dotColor(j.background()), "pad", "0.2")
	return w
}

func dotColor(c scene.Color) string {
	if c == scene.None {
		return "transparent"
	}
	return c.String()
}

// dotText returns visible lines as a label, each ended by end. The dot package
// would quote them as Go does, which Graphviz misreads.
func dotText(end string, lines ...string) dot.Literal {
	var b strings.Builder
	b.WriteByte('"')
	for i, line := range lines {
		for _, r := range line {
			switch r {
			case '"', '\\':
				b.WriteByte('\\')
				b.WriteRune(r)
			case '&':
				b.WriteString("&amp;")
			default:
				b.WriteRune(r)
			}
		}
		if i < len(lines)-1 || end != `\n` {
			b.WriteString(end)
		}
	}
	return dot.Literal(b.String() + `"`)
}

// caption labels a graph or a cluster at its top ("t") or bottom ("b").
func (w *dotWriter) caption(g *dot.Graph, text, place string, face scene.Face, size int) {
	var lines []string
	for _, line := range wrap(Plain.As(w.short(text)), titleWidth) {
		lines = append(lines, line.String())
	}
	g.Attrs("label", dotText(`\n`, lines...), "labelloc", place, "fontname", dotFonts[face], "fontsize", size, "fontcolor", w.ink)
}

func (w *dotWriter) title(text string) {
	if text != "" {
		w.caption(w.root, text, "t", scene.Bold, titleSize*dotPoints)
	}
}

// nextID returns ids that sort as they were made, since the dot package writes
// nodes and subgraphs in the order of their ids as strings.
func (w *dotWriter) nextID() string {
	w.count++
	return strconv.Itoa(1e9 + w.count)
}

func (w *dotWriter) cluster() *dot.Graph {
	w.clusters++
	g := w.root.Subgraph(w.nextID(), dot.ClusterOption{})
	g.Attrs("label", "", "pencolor", "transparent")
	return g
}

func (w *dotWriter) node(g *dot.Graph) dot.Node {
	// Each flush writes all clusters again, so with many of them it must be rare.
	if len(w.batch) >= dotBatch+2*w.clusters {
		w.flush()
	}
	id := w.nextID()
	w.batch = append(w.batch, batched{g, id})
	return g.Node(id)
}

// flush writes the statements made so far and lets go of them. Edges can still
// be drawn from their nodes.
func (w *dotWriter) flush() {
	text := w.root.String()
	for line := range strings.Lines(text[strings.IndexByte(text, '\n')+1 : strings.LastIndexByte(text, '}')]) {
		if strings.TrimSpace(line) != "" {
			w.put(line)
		}
	}
	for _, n := range w.batch {
		clear(n.graph.EdgesMap()) // or deleting a node would search them
		n.graph.DeleteNode(n.id)
	}
	w.batch = w.batch[:0]
}

func (w *dotWriter) close() {
	w.flush()
	w.put("}\n")
}

// dot writes a *Tree, *Forest, *Graph or *Grid.
func (j *job) dot(v View) {
	if j.format != DOT && !j.drawable(v) {
		return
	}
	switch v := v.(type) {
	case *Tree:
		w := j.openTreeDOT(v)
		w.title(v.Title)
		w.tree(w.root, v, nil)
		w.close()
	case *Forest:
		w := j.openTreeDOT(v.Trees...)
		w.title(v.Title)
		for _, t := range v.Trees {
			g := w.cluster()
			g.Attr("margin", 18)
			w.caption(g, t.Title, "b", scene.Regular, 14)
			w.tree(g, t, nil)
		}
		w.close()
	case *Graph:
		j.dotGraph(v)
	case *Grid:
		if j.drawable(v) {
			j.dotGrid(v)
		}
	}
}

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

// dotMarkup returns runs for an HTML-like label, in which the dot package
// escapes nothing. Graphviz fails on a lone ] there, and on an empty element.
func dotMarkup(runs []scene.Run) string {
	var b strings.Builder
	for _, run := range runs {
		open, end := "", ""
		tag := func(name string) { open, end = open+"<"+name+">", "</"+name+">"+end }
		switch run.Face {
		case scene.Italic:
			tag("i")
		case scene.Bold:
			tag("b")
		}
		if run.Underline {
			tag("u")
		}
		fmt.Fprintf(&b, `<font color="%s">%s`, run.Color, open)
		for _, r := range cmp.Or(run.Text, " ") {
			switch r {
			case '&', '<', '>', '"', '[', ']':
				fmt.Fprintf(&b, "&#%d;", r)
			case '\\':
				b.WriteString(`\\`)
			default:
				b.WriteRune(r)
			}
		}
		b.WriteString(end + "</font>")
	}
	return cmp.Or(b.String(), " ")
}

func dotAlign(a Align) string { return [...]string{"left", "center", "right"}[anchorOf(a)] }

func (j *job) dotGrid(g *Grid) {
	w := j.openDOT("", "")
	w.title(g.Title)
	border, padding := 1, 6
	if g.Borderless {
		border, padding = 0, 3
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<table border="0" cellborder="%d" cellspacing="0" cellpadding="%d" color="%s">`, border, padding, j.rule)
	rows, header := j.pictureRows(g), g.showsHeader()
	for r, row := range rows {
		b.WriteString("\n<tr>")
		for c, cell := range row {
			fmt.Fprintf(&b, `<td align="%[1]s" balign="%[1]s"`, dotAlign(g.Columns[c].Align))
			if t, pen := j.markTone(cell.Mark); pen > 0 {
				fmt.Fprintf(&b, ` bgcolor="%s" color="%s" border="2"`, t.fill, t.line)
			} else if t.fill != scene.None {
				fmt.Fprintf(&b, ` bgcolor="%s"`, t.fill)
			} else if !g.Borderless && (header && r == 0 || c < g.RowHeaders) {
				fmt.Fprintf(&b, ` bgcolor="%s"`, j.band)
			}
			var lines []string
			for _, line := range cell.Lines {
				lines = append(lines, dotMarkup(j.cellRuns(line, header && r == 0)))
			}
			b.WriteString(">" + strings.Join(lines, "<br/>") + "</td>")
		}
		b.WriteString("</tr>")
	}
	if len(rows) > 0 && len(g.Columns) > 0 {
		w.node(w.root).Attrs("shape", "plain", "fontname", dotFonts[scene.Regular], "label", dot.HTML(b.String()+"</table>"))
	}
	w.close()
}
