// Package dot writes views in Graphviz's language, for users to draw or to read with their own programs.
package dot

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
)

// batchSize is the most nodes that the dot package holds at a time. It takes
// over a kilobyte for each, so a large graph is written in batches.
const batchSize = 512

// fonts are names that Graphviz maps to a sans-serif font everywhere.
var fonts = [...]string{scene.Regular: "Helvetica", scene.Italic: "Helvetica-Oblique", scene.Bold: "Helvetica-Bold"}

// A writer writes one digraph.
type writer struct {
	*slide.Designer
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

// open begins a digraph. The dot package cannot write default attributes.
func (w *writer) open(nodeDefaults, edgeDefaults string) {
	w.Putf("digraph {\n\tnode[fontname=%q,fontsize=15,penwidth=1.3%s];\n", fonts[scene.Italic], nodeDefaults)
	colors := fmt.Sprintf(`color="%s",fontcolor="%s"`, w.Edge, w.Ink)
	w.Putf("\tedge[fontname=%q,fontsize=14,penwidth=1.1,%s%s];\n", fonts[scene.Regular], colors, edgeDefaults)
	w.root = dot.NewGraph(dot.Directed)
	w.root.Attrs("bgcolor", w.Background().OrTransparent(), "pad", "0.2")
}

// colorsOf returns the attributes that give a node a tone.
func colorsOf(t draw.Tone) string {
	return fmt.Sprintf(`fillcolor="%s",color="%s",fontcolor="%s"`, t.Fill, t.Line, t.Text)
}

// quoted returns visible lines as a label, each ended by end. The dot package
// would quote them as Go does, which Graphviz misreads.
func quoted(end string, lines ...string) dot.Literal {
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
func (w *writer) caption(g *dot.Graph, text, place string, face scene.Face, size int) {
	var lines []string
	for _, line := range model.Wrapped(model.Plain.As(w.Short(text)), draw.TitleWidth) {
		lines = append(lines, line.String())
	}
	g.Attrs("label", quoted(`\n`, lines...), "labelloc", place)
	g.Attrs("fontname", fonts[face], "fontsize", size, "fontcolor", w.Ink)
}

func (w *writer) title(text string) {
	if text != "" {
		w.caption(w.root, text, "t", scene.Bold, draw.TitleSize*scene.PointsPerPixel)
	}
}

// nextID returns ids that sort as they were made, since the dot package writes
// nodes and subgraphs in the order of their ids as strings.
func (w *writer) nextID() string {
	w.count++
	return strconv.Itoa(1e9 + w.count)
}

func (w *writer) cluster() *dot.Graph {
	w.clusters++
	g := w.root.Subgraph(w.nextID(), dot.ClusterOption{})
	g.Attrs("label", "", "pencolor", "transparent")
	return g
}

func (w *writer) node(g *dot.Graph) dot.Node {
	// Each flush writes all clusters again, so with many of them it must be rare.
	if len(w.batch) >= batchSize+2*w.clusters {
		w.flush()
	}
	id := w.nextID()
	w.batch = append(w.batch, batched{g, id})
	return g.Node(id)
}

// flush writes the statements made so far and lets go of them. Edges can still
// be drawn from their nodes.
func (w *writer) flush() {
	text := w.root.String()
	for line := range strings.Lines(text[strings.IndexByte(text, '\n')+1 : strings.LastIndexByte(text, '}')]) {
		if strings.TrimSpace(line) != "" {
			w.Put(line)
		}
	}
	clear(w.root.EdgesMap()) // those between subgraphs
	for _, n := range w.batch {
		clear(n.graph.EdgesMap()) // or deleting a node would search them
		n.graph.DeleteNode(n.id)
	}
	w.batch = w.batch[:0]
}

func (w *writer) close() {
	w.flush()
	w.Put("}\n")
}

// Write writes a *Tree, *Forest, *Graph or *Grid.
func Write(j *job.Job, v model.View) {
	w := &writer{Designer: slide.New(j)}
	switch v := v.(type) {
	case *model.Tree:
		w.openTrees(v)
		w.title(v.Title)
		w.tree(w.root, v, nil)
	case *model.Forest:
		w.openTrees(v.Trees...)
		w.title(v.Title)
		for _, t := range v.Trees {
			g := w.cluster()
			g.Attr("margin", 18)
			w.caption(g, t.Title, "b", scene.Regular, 14)
			w.tree(g, t, nil)
		}
	case *model.Graph:
		w.graph(v)
	case *model.Grid:
		if !w.Drawable(v) {
			return
		}
		w.grid(v)
	}
	w.close()
}

// markup returns runs for an HTML-like label, in which the dot package
// escapes nothing. Graphviz fails on a lone ] there, and on an empty element.
func markup(runs []scene.Run) string {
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
