package dot

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/emicklei/dot"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
)

// colouredNodes is the size up to which a tree in DOT has its whole look. A
// larger one is for programs to read, and colours would triple its size.
const colouredNodes = 50_000

// openTrees begins a digraph whose nodes look like nonterminals by default.
func (w *writer) openTrees(trees ...*model.Tree) {
	nodeDefaults := ",style=filled,width=0.42,height=0.42,margin=0.02," + colorsOf(w.Nonterminal)
	w.open(nodeDefaults, ",dir=none,tailport=s,headport=n")
	// Without ordering, Graphviz shuffles children.
	w.root.Attrs("ordering", "out", "nodesep", "0.2", "splines", "line", "outputorder", "edgesfirst")
	// The edges of a wide fork run together unless its levels move apart.
	w.root.Attr("ranksep", fmt.Sprintf("%.2f", min(max(0.09*float64(model.WidestFork(trees...)), 0.3), 1.2)))
	if slices.ContainsFunc(trees, func(t *model.Tree) bool { return len(t.Nodes) > 0 && t.Nodes[0].Order > 0 }) {
		// Graphviz sets a number beside its node, where it must not seem to be the neighbour's.
		w.root.Attrs("nodesep", "0.55", "ranksep", "0.5")
	}
	if w.AlignLeaves {
		w.root.Attr("splines", "polyline")
		w.line = w.CommonLine(trees...)
	}
}

// A moment is one frame of a stage.
type moment struct {
	*slide.Stage
	frame int
}

// nodeOf returns node i of t as it shows at the moment, if it does. With no moment, every node shows as it is.
func (at *moment) nodeOf(t *model.Tree, i int) (n model.Node, shows bool) {
	if at == nil {
		return t.Nodes[i], true
	}
	return model.NodeAt(at.Stage.Frames, i, at.frame)
}

// onBaseline returns a function that adds node i of a forest to g. It keeps the
// leaves on one line and in order, even those of different trees.
func (w *writer) onBaseline(g *dot.Graph, t *model.Tree, levels []int32) func(i int) dot.Node {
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
		if !model.IsLeaf(t, i) {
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
func (w *writer) tree(g *dot.Graph, t *model.Tree, at *moment) {
	if len(t.Nodes) > colouredNodes && g == w.root && at == nil {
		w.bulkTree(t)
		return
	}
	levels, _ := w.LevelsOf(t, w.line)
	newNode := func(int) dot.Node { return w.node(g) }
	edges, first := g, 0
	if at != nil && at.Upward && len(t.Nodes) > 0 {
		levels = w.RisingLevels(t)
		newNode = w.onBaseline(g, t, levels)
		edges = w.root // edges to the line can only be there, and siblings' edges must stay in order
		if model.IsHeadless(at.Lives) {
			first = 1
		}
	}
	type ancestor struct {
		index int
		node  dot.Node
	}
	var path []ancestor
	children, seen := model.ChildCounts(t), make([]int32, len(t.Nodes))
	for i := first; i < len(t.Nodes) && w.Err == nil; i++ {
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
		if !model.IsLeaf(t, i) {
			node.AttributesMap = dot.AttributesMap{} // an edge needs only the node's name
			path = append(path, ancestor{i, node})
		}
	}
	w.Advise(model.FoldHint)
}

// styleNodeAt gives a node the look that node i of t has at a moment, which may be nil.
func (w *writer) styleNodeAt(node dot.Node, t *model.Tree, i int, at *moment) {
	n, shows := at.nodeOf(t, i)
	n.Highlight = n.Highlight || at != nil && at.Steps[at.frame].Current == i
	w.styleNode(node, &n)
	if order := t.Nodes[i].Order; order > 0 {
		node.Attr("xlabel", w.badge(order, n.Order > 0))
	}
	if at != nil {
		fixSize(node, at.Layout.Boxes[i], n.State)
	}
	if !shows {
		node.Attr("style", "invis")
	}
}

// fixSize gives a node the size of its box, so that it is the same in every frame.
func fixSize(node dot.Node, box draw.NodeBox, state model.State) {
	if state == model.Folded {
		box.Width += draw.NodeHeight
	}
	const perInch = 72 / scene.PointsPerPixel / 1.08
	inches := func(pixels float64) string { return fmt.Sprintf("%.2f", pixels/perInch) }
	node.Attrs("fixedsize", "true", "width", inches(box.Width), "height", inches(box.Height))
}

// bulkTree writes a tree that is too large to draw, with labels and shapes alone.
// It goes past the dot package, which takes some microseconds for each node.
func (w *writer) bulkTree(t *model.Tree) {
	w.flush()
	shapes := map[draw.Outline]string{
		draw.Square: ",shape=box", draw.Octagon: ",shape=octagon",
		draw.Roof: ",shape=trapezium", draw.Bare: ",shape=none",
	}
	var line []byte
	for i := 0; i < len(t.Nodes) && w.Err == nil; i++ {
		n := &t.Nodes[i]
		name, detail := w.Captions(n)
		lines := []string{name, detail}
		if detail == "" {
			lines = lines[:1]
		}
		line = strconv.AppendInt(append(line[:0], "\tn"...), int64(i+1), 10)
		id := line[1:]
		line = append(append(append(line, "[label="...), quoted(`\n`, lines...)...), shapes[w.Look(n).Outline]...)
		if n.Order > 0 {
			line = strconv.AppendInt(append(line, ",xlabel="...), int64(n.Order), 10)
		}
		line = append(line, "];\n"...)
		if i > 0 {
			line = strconv.AppendInt(append(line, "\tn"...), int64(n.Parent+1), 10)
			line = append(append(append(line, "->"...), id...), ";\n"...)
		}
		w.Put(string(line))
	}
	w.Advise(model.FoldHint)
}

// badge returns the label for a node's number. A hidden one takes the same room.
func (w *writer) badge(order int32, shows bool) dot.HTML {
	fill, text := w.Ink, w.Paper
	if !shows {
		fill, text = scene.None, scene.None
	}
	const table = `<table border="0" cellspacing="0" cellpadding="1" style="rounded" bgcolor="%s">` +
		`<tr><td width="15"><font face="%s" point-size="10" color="%s">%d</font></td></tr></table>`
	return dot.HTML(fmt.Sprintf(table, fill.OrTransparent(), fonts[scene.Bold], text.OrTransparent(), order))
}

func (w *writer) styleEdge(edge dot.Edge, parent, child *model.Node) {
	color, pen, dashed := w.EdgeLook(parent, child)
	switch {
	case dashed:
		edge.Attrs("color", color, "style", "dashed")
	case pen > 2:
		edge.Attrs("color", color, "penwidth", pen*scene.PointsPerPixel)
	}
	if child.State == model.Abandoned {
		// A bar across the way, since without colour it would look pending.
		edge.Attrs("dir", "forward", "arrowhead", "nonetee", "arrowsize", "1.3")
	}
}

func (w *writer) styleNode(node dot.Node, n *model.Node) {
	l := w.Look(n)
	name, detail := w.Captions(n)
	if detail == "" {
		node.Attr("label", quoted(`\n`, name))
	} else {
		node.Attr("label", quoted(`\n`, name, detail))
		node.Attr("fontsize", 13)
	}
	style, margin := "filled", ""
	switch l.Outline {
	case draw.Pill:
		// An ellipse round a long name would be far larger than the name.
		if model.Columns(name) > 3 || detail != "" {
			node.Attr("shape", "box")
			style, margin = "rounded,filled", "0.12,0.04"
		}
	case draw.Square:
		node.Attr("shape", dot.Literal("box"))
		margin = "0.09,0.04"
	case draw.Octagon:
		node.Attr("shape", "octagon")
		margin = "0"
	case draw.Roof:
		node.Attr("shape", "trapezium")
	case draw.Bare:
		node.Attr("shape", dot.Literal("none"))
		style = "solid"
	}
	if l.Dashed {
		style += ",dashed"
	}
	if style != "filled" {
		node.Attr("style", style)
	}
	if margin != "" {
		node.Attr("margin", margin)
	}
	if l.Face != scene.Italic {
		node.Attr("fontname", fonts[l.Face])
	}
	if l.Tone != w.Nonterminal {
		node.Attrs("fillcolor", l.Fill.OrTransparent(), "color", l.Line.OrTransparent(), "fontcolor", l.Text)
	}
}

// Reel lays out the frames. It returns their number, and a function that writes one.
func Reel(j *job.Job, f *model.Frames) (count int, write func(*job.Job, int)) {
	s := slide.New(j).NewStage(f, false)
	return len(f.Steps), func(j *job.Job, i int) { (&writer{Designer: slide.New(j)}).frame(s, i) }
}

// frame writes a frame. Its panels are the graph's label, in cells of fixed size.
func (w *writer) frame(s *slide.Stage, frame int) {
	w.openTrees(cmp.Or(s.Tree, &model.Tree{}))
	if s.Upward {
		w.root.Attr("splines", "polyline")
	}
	g := w.root
	if s.Title != "" {
		g = w.cluster()
		w.caption(g, s.Title, "t", scene.Bold, draw.TitleSize*scene.PointsPerPixel)
	}
	if s.Tree == nil {
		w.table(g, model.TableAt(s.Frames, frame))
	} else {
		w.tree(g, s.Tree, &moment{s, frame})
	}
	w.root.Attrs("label", w.panels(s, frame), "labelloc", "b", "fontname", fonts[scene.Regular], "fontsize", 15)
	w.close()
}

// panels returns a table with a row for each panel, and one for the number of the step.
func (w *writer) panels(s *slide.Stage, frame int) dot.HTML {
	const (
		slack    = 1.1 // for a font wider than ours
		panelRow = `<tr><td align="right"><font point-size="11">%s</font></td>` +
			`<td fixedsize="true" width="%d" height="%d" bgcolor="%s" align="%s">%s</td></tr>`
		stepRow = `<tr><td></td><td fixedsize="true" width="%d" height="22" align="right">` +
			`<font point-size="11" color="%s">%s</font></td></tr>`
	)
	width := int((s.PanelSizes.TextWidth + 2*slide.PanelPadding) * scene.PointsPerPixel * slack)
	rows := []string{`<table border="0" cellspacing="4" cellpadding="3">`}
	for p, panel := range s.Panels {
		var lines []string
		for _, line := range w.PanelText(s.Frames, frame, p, s.PanelSizes.Wrap) {
			lines = append(lines, markup(w.Runs(line)))
		}
		name, align := markup([]scene.Run{w.PanelName(panel)}), model.AlignName(panel.Align)
		end := `<br align="` + align + `"/>`
		text, height := strings.Join(lines, end)+end, s.PanelSizes.Lines[p]*22+8
		rows = append(rows, fmt.Sprintf(panelRow, name, width, height, w.Band, align, text))
	}
	rows = append(rows, fmt.Sprintf(stepRow, width, w.Muted, model.StepName(s.Frames, frame)))
	return dot.HTML(strings.Join(rows, "\n") + "</table>")
}
