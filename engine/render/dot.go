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
	colors := fmt.Sprintf(`color="%s",fontcolor="%s"`, j.edge, j.ink)
	j.putf("\tedge[fontname=%q,fontsize=14,penwidth=1.1,%s%s];\n", dotFonts[scene.Regular], colors, edgeDefaults)
	w := &dotWriter{job: j, root: dot.NewGraph(dot.Directed)}
	w.root.Attrs("bgcolor", dotColor(j.background()), "pad", "0.2")
	return w
}

// dotColors returns the attributes that give a node a tone.
func (t tone) dotColors() string {
	return fmt.Sprintf(`fillcolor="%s",color="%s",fontcolor="%s"`, t.fill, t.line, t.text)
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
	text := `"`
	for i, line := range lines {
		text += stringEscapes.Replace(line)
		if i < len(lines)-1 || end != `\n` {
			text += end
		}
	}
	return dot.Literal(text + `"`)
}

// The escapes of a quoted label, and of an HTML-like one.
var (
	stringEscapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "&", "&amp;")
	markupEscapes = strings.NewReplacer(
		"&", "&#38;", "<", "&#60;", ">", "&#62;", `"`, "&#34;", "[", "&#91;", "]", "&#93;", `\`, `\\`)
)

// caption labels a graph or a cluster at its top ("t") or bottom ("b").
func (w *dotWriter) caption(g *dot.Graph, text, place string, face scene.Face, size int) {
	var lines []string
	for _, line := range wrap(Plain.As(w.short(text)), titleWidth) {
		lines = append(lines, line.String())
	}
	g.Attrs("label", dotText(`\n`, lines...), "labelloc", place)
	g.Attrs("fontname", dotFonts[face], "fontsize", size, "fontcolor", w.ink)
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
	clear(w.root.EdgesMap()) // those between subgraphs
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
		text := markupEscapes.Replace(cmp.Or(run.Text, " "))
		fmt.Fprintf(&b, `<font color="%s">%s%s%s</font>`, run.Color, open, text, end)
	}
	return cmp.Or(b.String(), " ")
}

func dotAlign(a Align) string { return [...]string{"left", "center", "right"}[anchorOf(a)] }
