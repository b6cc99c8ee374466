package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/scene"
)

// colouredNodes is the size up to which a tree in DOT has its whole look. A
// larger one is for programs to read, and colours would triple its size.
const colouredNodes = 50_000

// openTreeDOT begins a digraph whose nodes look like nonterminals by default.
func (j *job) openTreeDOT(trees ...*Tree) *dotWriter {
	nodeDefaults := ",style=filled,width=0.42,height=0.42,margin=0.02," + j.nonterminal.dotColors()
	w := j.openDOT(nodeDefaults, ",dir=none,tailport=s,headport=n")
	// Without ordering, Graphviz shuffles children.
	w.root.Attrs("ordering", "out", "nodesep", "0.2", "splines", "line", "outputorder", "edgesfirst")
	// The edges of a wide fork run together unless its levels move apart.
	w.root.Attr("ranksep", fmt.Sprintf("%.2f", min(max(0.09*float64(widestFork(trees...)), 0.3), 1.2)))
	if slices.ContainsFunc(trees, func(t *Tree) bool { return len(t.Nodes) > 0 && t.Nodes[0].Order > 0 }) {
		// Graphviz sets a number beside its node, where it must not seem to be the neighbour's.
		w.root.Attrs("nodesep", "0.55", "ranksep", "0.5")
	}
	if j.AlignLeaves {
		w.root.Attr("splines", "polyline")
		w.line = j.commonLine(trees...)
	}
	return w
}

// A dotMoment is one frame of a stage.
type dotMoment struct {
	*stage
	frame int
}

// nodeOf returns node i of t as it shows at the moment, if it does. With no moment, every node shows as it is.
func (at *dotMoment) nodeOf(t *Tree, i int) (n Node, shows bool) {
	if at == nil {
		return t.Nodes[i], true
	}
	return at.nodeAt(i, at.frame)
}

// onBaseline returns a function that adds node i of a forest to g. It keeps the
// leaves on one line and in order, even those of different trees.
func (w *dotWriter) onBaseline(g *dot.Graph, t *Tree, levels []int32) func(i int) dot.Node {
	line, lowest := g.Subgraph(w.nextID()), slices.Max(levels)
	line.Attrs("label", "", "rank", "same")
	var before *dot.Node
	extend := func() dot.Node {
		node := w.node(line)
		if before != nil {
			w.root.Edge(*before, node).Attrs("style", "invis", "tailport", "c", "headport", "c")
		}
		before = &node
		return node
	}
	return func(i int) dot.Node {
		if !t.isLeaf(i) {
			return w.node(g)
		}
		if levels[i] == lowest {
			return extend()
		}
		// A leaf above the line keeps its turn by standing on a point in it.
		foot := extend()
		foot.Attrs("label", "", "shape", "point", "style", "invis", "width", "0.01")
		node := w.node(g)
		w.root.Edge(node, foot).Attrs("style", "invis", "weight", 10)
		return node
	}
}

// tree adds t to g. At a moment, every node and edge is still there and has the
// same size, though it may be invisible, so Graphviz finds the same layout.
func (w *dotWriter) tree(g *dot.Graph, t *Tree, at *dotMoment) {
	if len(t.Nodes) > colouredNodes && g == w.root && at == nil {
		w.bulkTree(t)
		return
	}
	levels, _ := w.levelsOf(t, w.line)
	newNode := func(int) dot.Node { return w.node(g) }
	edges, first := g, 0
	if at != nil && at.Upward && len(t.Nodes) > 0 {
		levels = w.risingLevels(t)
		newNode = w.onBaseline(g, t, levels)
		edges = w.root // edges to the line can only be there, and siblings' edges must stay in order
		if isHeadless(at.Lives) {
			first = 1
		}
	}
	type ancestor struct {
		index int
		node  dot.Node
	}
	var path []ancestor
	children, seen := t.childCounts(), make([]int32, len(t.Nodes))
	for i := first; i < len(t.Nodes) && w.err == nil; i++ {
		n, shows := at.nodeOf(t, i)
		node := newNode(i)
		if i > 0 && int(n.Parent) >= first {
			for path[len(path)-1].index != int(n.Parent) {
				path = path[:len(path)-1]
			}
			edge := edges.Edge(path[len(path)-1].node, node)
			if 2*seen[n.Parent]+1 == children[n.Parent] {
				edge.Attr("weight", 10) // keeps the middle child's edge upright, and so the parent centred
			}
			seen[n.Parent]++
			if span := levels[i] - levels[n.Parent]; span > 1 {
				edge.Attr("minlen", span)
			}
			if _, parentShows := at.nodeOf(t, int(n.Parent)); shows && parentShows {
				w.styleEdge(edge, &t.Nodes[n.Parent], &n)
			} else {
				edge.Attr("style", "invis")
			}
		}
		w.styleNodeAt(node, t, i, at)
		if !t.isLeaf(i) {
			node.AttributesMap = dot.AttributesMap{} // an edge needs only the node's name
			path = append(path, ancestor{i, node})
		}
	}
	w.advise(foldHint)
}

// styleNodeAt gives a node the look that node i of t has at a moment, which may be nil.
func (w *dotWriter) styleNodeAt(node dot.Node, t *Tree, i int, at *dotMoment) {
	n, shows := at.nodeOf(t, i)
	n.Highlight = n.Highlight || at != nil && at.Steps[at.frame].Current == i
	w.styleNode(node, &n)
	if order := t.Nodes[i].Order; order > 0 {
		node.Attr("xlabel", w.badge(order, n.Order > 0))
	}
	if at != nil {
		fixSize(node, at.layout.boxes[i], n.State)
	}
	if !shows {
		node.Attr("style", "invis")
	}
}

// fixSize gives a node the size of its box, so that it is the same in every frame.
func fixSize(node dot.Node, box nodeBox, state State) {
	if state == folded {
		box.width += nodeHeight
	}
	const perInch = 72 / dotPoints / 1.08
	inches := func(pixels float64) string { return fmt.Sprintf("%.2f", pixels/perInch) }
	node.Attrs("fixedsize", "true", "width", inches(box.width), "height", inches(box.height))
}

// bulkTree writes a tree that is too large to draw, with labels and shapes alone.
// It goes past the dot package, which takes some microseconds for each node.
func (w *dotWriter) bulkTree(t *Tree) {
	w.flush()
	shapes := map[outline]string{
		square: ",shape=box", octagon: ",shape=octagon", roof: ",shape=trapezium", bare: ",shape=none",
	}
	var line []byte
	for i := 0; i < len(t.Nodes) && w.err == nil; i++ {
		n := &t.Nodes[i]
		name, detail := w.captions(n)
		lines := []string{name, detail}
		if detail == "" {
			lines = lines[:1]
		}
		line = strconv.AppendInt(append(line[:0], "\tn"...), int64(i+1), 10)
		id := line[1:]
		line = append(append(append(line, "[label="...), dotText(`\n`, lines...)...), shapes[w.look(n).outline]...)
		if n.Order > 0 {
			line = strconv.AppendInt(append(line, ",xlabel="...), int64(n.Order), 10)
		}
		line = append(line, "];\n"...)
		if i > 0 {
			line = strconv.AppendInt(append(line, "\tn"...), int64(n.Parent+1), 10)
			line = append(append(append(line, "->"...), id...), ";\n"...)
		}
		w.put(string(line))
	}
	w.advise(foldHint)
}

// badge returns the label for a node's number. A hidden one takes the same room.
func (w *dotWriter) badge(order int32, shows bool) dot.HTML {
	fill, text := w.ink, w.paper
	if !shows {
		fill, text = scene.None, scene.None
	}
	const table = `<table border="0" cellspacing="0" cellpadding="1" style="rounded" bgcolor="%s">` +
		`<tr><td width="15"><font face="%s" point-size="10" color="%s">%d</font></td></tr></table>`
	return dot.HTML(fmt.Sprintf(table, dotColor(fill), dotFonts[scene.Bold], dotColor(text), order))
}

func (w *dotWriter) styleEdge(edge dot.Edge, parent, child *Node) {
	color, pen, dashed := w.edgeLook(parent, child)
	switch {
	case dashed:
		edge.Attrs("color", color, "style", "dashed")
	case pen > 2:
		edge.Attrs("color", color, "penwidth", pen*dotPoints)
	}
	if child.State == Abandoned {
		// A bar across the way, since without colour it would look pending.
		edge.Attrs("dir", "forward", "arrowhead", "nonetee", "arrowsize", "1.3")
	}
}

func (w *dotWriter) styleNode(node dot.Node, n *Node) {
	l := w.look(n)
	name, detail := w.captions(n)
	if detail == "" {
		node.Attr("label", dotText(`\n`, name))
	} else {
		node.Attr("label", dotText(`\n`, name, detail))
		node.Attr("fontsize", 13)
	}
	style, margin := "filled", ""
	switch l.outline {
	case pill:
		// An ellipse round a long name would be far larger than the name.
		if columns(name) > 3 || detail != "" {
			node.Attr("shape", "box")
			style, margin = "rounded,filled", "0.12,0.04"
		}
	case square:
		node.Attr("shape", dot.Literal("box"))
		margin = "0.09,0.04"
	case octagon:
		node.Attr("shape", "octagon")
		margin = "0"
	case roof:
		node.Attr("shape", "trapezium")
	case bare:
		node.Attr("shape", dot.Literal("none"))
		style = "solid"
	}
	if l.dashed {
		style += ",dashed"
	}
	if style != "filled" {
		node.Attr("style", style)
	}
	if margin != "" {
		node.Attr("margin", margin)
	}
	if l.face != scene.Italic {
		node.Attr("fontname", dotFonts[l.face])
	}
	if l.tone != w.nonterminal {
		node.Attrs("fillcolor", dotColor(l.fill), "color", dotColor(l.line), "fontcolor", l.text)
	}
}

// dotFrame writes a frame. Its panels are the graph's label, in cells of fixed size.
func (j *job) dotFrame(s *stage, frame int) {
	w := j.openTreeDOT(cmp.Or(s.Tree, &Tree{}))
	if s.Upward {
		w.root.Attr("splines", "polyline")
	}
	g := w.root
	if s.Title != "" {
		g = w.cluster()
		w.caption(g, s.Title, "t", scene.Bold, titleSize*dotPoints)
	}
	if s.Tree == nil {
		w.table(g, s.tableAt(frame))
	} else {
		w.tree(g, s.Tree, &dotMoment{s, frame})
	}
	w.root.Attrs("label", j.dotPanels(s, frame), "labelloc", "b", "fontname", dotFonts[scene.Regular], "fontsize", 15)
	w.close()
}

// dotPanels returns a table with a row for each panel, and one for the number of the step.
func (j *job) dotPanels(s *stage, frame int) dot.HTML {
	const (
		slack    = 1.1 // for a font wider than ours
		panelRow = `<tr><td align="right"><font point-size="11">%s</font></td>` +
			`<td fixedsize="true" width="%d" height="%d" bgcolor="%s" align="%s">%s</td></tr>`
		stepRow = `<tr><td></td><td fixedsize="true" width="%d" height="22" align="right">` +
			`<font point-size="11" color="%s">%s</font></td></tr>`
	)
	width := int((s.panels.textWidth + 2*panelPadding) * dotPoints * slack)
	rows := []string{`<table border="0" cellspacing="4" cellpadding="3">`}
	for p, panel := range s.Panels {
		var lines []string
		for _, line := range j.panelText(s.Frames, frame, p, s.panels.wrap) {
			lines = append(lines, dotMarkup(j.runs(line)))
		}
		name, align := dotMarkup([]scene.Run{j.panelName(panel)}), dotAlign(panel.Align)
		end := `<br align="` + align + `"/>`
		text, height := strings.Join(lines, end)+end, s.panels.lines[p]*22+8
		rows = append(rows, fmt.Sprintf(panelRow, name, width, height, j.band, align, text))
	}
	rows = append(rows, fmt.Sprintf(stepRow, width, j.muted, stepName(s.Frames, frame)))
	return dot.HTML(strings.Join(rows, "\n") + "</table>")
}
