package draw

import (
	"math"
	"strconv"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// Lengths in a tree, in CSS pixels.
const (
	nodeSize     = 20 // of a label's font
	NodeHeight   = 38
	detailSize   = 15
	detailHeight = 17
	badgeSize    = 13
	badgeHeight  = 20
	haloWidth    = 7
	siblingGap   = 16
	stripGap     = 24 // between the subtrees of a forest that grows upwards
	levelGap     = 28
	maxLevelGap  = 110
	// leastSlope is the rise of an edge for each pixel that it runs sideways,
	// below which levels move apart: flatter edges of one parent run together.
	leastSlope = 0.2
)

func (a *Artist) DrawTree(t *model.Tree, layout TreeLayout) Figure {
	return a.DrawNodes(layout, -1, func(i int) (model.Node, bool) { return t.Nodes[i], true })
}

// DrawNodes draws the nodes that show, with a halo round the current one.
func (a *Artist) DrawNodes(layout TreeLayout, current int, nodeAt func(i int) (model.Node, bool)) Figure {
	var edges, nodes []scene.Item
	for i, b := range layout.Boxes {
		n, shows := nodeAt(i)
		if !shows {
			continue
		}
		if i > 0 {
			if parent, joined := nodeAt(int(n.Parent)); joined {
				edges = a.drawEdge(edges, &parent, &n, layout.Boxes[n.Parent], b)
			}
		}
		n.Highlight = n.Highlight || i == current
		nodes = a.drawNode(nodes, &n, b, i == current)
	}
	return Figure{scene.Size(layout.Width, layout.Height), append(edges, nodes...)}
}

func (a *Artist) drawEdge(items []scene.Item, parent, child *model.Node, from, to NodeBox) []scene.Item {
	x, y := from.X, from.Top+from.Height
	edge := scene.Item{Kind: scene.Line, X: x, Y: y, W: to.X - x, H: to.knee - y}
	edge.Stroke, edge.Pen, edge.Dashed = a.EdgeLook(parent, child)
	switch l := a.Look(child); {
	case l.Outline == Roof:
		edge.Kind, edge.Fill, edge.X, edge.W, edge.H = scene.Triangle, l.Fill, to.X-to.Width/2, to.Width, to.Top-y
	case to.knee < to.Top && to.X == x:
		edge.H = to.Top - y
	case to.knee < to.Top:
		items = append(items, edge)
		edge.X, edge.Y, edge.W, edge.H = to.X, to.knee, 0, to.Top-to.knee
	case l.Outline == Bare:
		edge.H += 5 // up to the letter, there being no outline to meet
	case math.Abs(edge.W) <= 6:
		edge.W, edge.H = 0, edge.H+2 // an edge that is nearly upright looks like a slip
	}
	return append(items, edge)
}

func (a *Artist) drawNode(items []scene.Item, n *model.Node, b NodeBox, current bool) []scene.Item {
	l := a.Look(n)
	shape := scene.Item{X: b.X - b.Width/2, Y: b.Top, W: b.Width, H: b.Height}
	shape.Fill, shape.Stroke, shape.Pen, shape.Dashed = l.Fill, l.Line, 1.75, l.Dashed
	switch l.Outline {
	case Pill:
		shape.Corner = NodeHeight / 2
	case Square:
		shape.Corner = 2
	case Octagon:
		shape.Kind, shape.Corner, shape.Pen = scene.Octagon, 11, 2.5
	}
	if l.Outline != Bare && l.Outline != Roof {
		if current {
			items = append(items, a.halo(shape))
		}
		items = append(items, shape)
	}
	name, detail := a.Captions(n)
	middle := b.Top + b.Height/2
	if detail != "" {
		middle = b.Top + NodeHeight/2 - 1
		run := scene.Run{Text: detail, Color: l.Text}
		items = append(items, Label(b.X, b.Top+NodeHeight+2, detailSize, scene.Middle, run))
	}
	run := scene.Run{Text: name, Face: l.Face, Color: l.Text}
	items = append(items, Label(b.X, middle, nodeSize, scene.Middle, run))
	if n.Order > 0 {
		w := a.badgeWidth(n.Order)
		items = a.drawBadge(items, strconv.Itoa(int(n.Order)), shape.X+8-w/2, b.Top+4, w, a.Ink)
	}
	if n.State == model.Abandoned && l.Outline != Bare {
		items = a.drawBadge(items, "×", shape.X+shape.W-3, b.Top+4, badgeHeight, a.Wrong.Line)
	}
	return items
}

// halo returns the glow behind the shape of the current node.
func (a *Artist) halo(shape scene.Item) scene.Item {
	const w = haloWidth - 1
	halo := scene.Item{Kind: shape.Kind, X: shape.X - w, Y: shape.Y - w, W: shape.W + 2*w, H: shape.H + 2*w}
	halo.Corner, halo.Fill = shape.Corner+w, a.Accent.Fill
	if shape.Kind == scene.Octagon {
		halo.Corner = shape.Corner + w*0.6
	}
	return halo
}

func (a *Artist) drawBadge(items []scene.Item, text string, x, y, width float64, fill scene.Color) []scene.Item {
	return append(items,
		scene.Item{X: x - width/2, Y: y - badgeHeight/2, W: width, H: badgeHeight, Corner: badgeHeight / 2, Fill: fill},
		Label(x, y, badgeSize, scene.Middle, scene.Run{Text: text, Face: scene.Bold, Color: a.Paper}))
}

// DrawTrees returns each tree over its caption. If they are level,
// their aligned leaves share a line, and so do the captions.
func (a *Artist) DrawTrees(f *model.Forest, level bool) []Figure {
	layouts, lineTop := make([]TreeLayout, len(f.Trees)), 0.0
	for i, t := range f.Trees {
		layouts[i] = a.LayOut(t)
		lineTop = max(lineTop, layouts[i].lineTop)
	}
	trees, tallest := make([]Figure, len(f.Trees)), 0.0
	for i, t := range f.Trees {
		if level {
			layouts[i].stretch(t, lineTop)
		}
		trees[i] = a.DrawTree(t, layouts[i])
		tallest = max(tallest, trees[i].Height)
	}
	for i, tree := range trees {
		if level {
			tree.Height = tallest
		}
		trees[i] = Above(tree, a.Heading(f.Trees[i].Title, TextSize, scene.Regular, tree.Width), Margin/2)
	}
	return trees
}

// DrawForest sets the trees side by side, with rules between them.
func (a *Artist) DrawForest(f *model.Forest) Figure {
	var all Figure
	gap := float64(treeGap)
	if a.Slide {
		gap /= 2
	}
	for i, tree := range a.DrawTrees(f, true) {
		x := 0.0
		if i > 0 {
			x = all.Width + gap
			all.Put(scene.Rule(x-gap/2, 0, 0, max(all.Height, tree.Height), a.Rule, 1))
		}
		all.Add(tree, x, 0)
	}
	return all
}
