package render

import (
	"math"
	"slices"
	"strconv"

	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/tidy"
)

// Lengths in a tree, in CSS pixels.
const (
	nodeSize     = 20 // of a label's font
	nodeHeight   = 38
	detailSize   = 15
	detailHeight = 17
	badgeSize    = 13
	badgeHeight  = 20
	haloWidth    = 7
	siblingGap   = 16
	levelGap     = 28
	maxLevelGap  = 110
	// leastSlope is the rise of an edge for each pixel that it runs sideways,
	// below which levels move apart: flatter edges of one parent run together.
	leastSlope = 0.2
)

// A nodeBox is the place of a node.
type nodeBox struct {
	x, top        float64 // x is the centre
	width, height float64
	knee          float64 // where the edge from the parent arrives; above top if the node was lowered
	level         int32
}

// A treeLayout is the places of a tree's nodes, with its corner at the origin.
type treeLayout struct {
	boxes         []nodeBox
	width, height float64
	line          int32   // the level of the aligned leaves, or 0
	lineTop       float64 // of that level
}

// stretch moves the levels of t evenly apart until its aligned leaves are at lineTop.
func (l *treeLayout) stretch(t *Tree, lineTop float64) {
	if l.line == 0 {
		return
	}
	more := lineTop - l.lineTop
	drop := func(level int32) float64 { return math.Round(more * float64(level) / float64(l.line)) }
	for i := 1; i < len(l.boxes); i++ {
		b := &l.boxes[i]
		b.top += drop(b.level)
		b.knee += drop(l.boxes[t.Nodes[i].Parent].level + 1)
	}
	l.height, l.lineTop = l.height+more, lineTop
}

func (j *job) nodeExtent(n *Node) (width, height float64) {
	l := j.look(n)
	name, detail := j.captions(n)
	width, height = j.fonts.Width(nodeSize, scene.Run{Text: name, Face: l.face}), nodeHeight
	if detail != "" {
		width, height = max(width, j.fonts.Width(detailSize, scene.Run{Text: detail})), nodeHeight+detailHeight
	}
	padding := 18.0
	switch {
	case l.outline == roof:
		return math.Ceil(max(width+8, nodeHeight*1.3)), height
	case l.outline == octagon || l.outline == pill && (detail != "" || width > nodeSize*1.2):
		padding = 26
	case l.outline == pill:
		padding = 14
	}
	return math.Ceil(max(width+padding, nodeHeight)), height
}

func (j *job) badgeWidth(order int32) float64 {
	return max(badgeHeight, j.fonts.Width(badgeSize, scene.Run{Text: strconv.Itoa(int(order)), Face: scene.Bold})+8)
}

// levelsOf returns the level of each node. With AlignLeaves the leaves that spell
// the sentence are all on the last level, the line, which is at least leastLine.
// The line is 0 if no leaves are aligned.
func (j *job) levelsOf(t *Tree, leastLine int32) (levels []int32, line int32) {
	levels = make([]int32, len(t.Nodes))
	for i := 1; i < len(t.Nodes); i++ {
		levels[i] = levels[t.Nodes[i].Parent] + 1
	}
	if !j.AlignLeaves {
		return levels, 0
	}
	spells := func(i int) bool {
		n := &t.Nodes[i]
		return i > 0 && t.isLeaf(i) && n.Role != Empty && n.State != Missing
	}
	// The line of the sentence holds nothing else.
	lowest := leastLine
	for i, level := range levels {
		if !spells(i) {
			level++
		}
		lowest = max(lowest, level)
	}
	for i := range levels {
		if spells(i) {
			levels[i], line = lowest, lowest
		}
	}
	return levels, line
}

// commonLine returns the first level on which the leaves of all the trees can be aligned, or 0.
func (j *job) commonLine(trees ...*Tree) (line int32) {
	for _, t := range trees {
		_, own := j.levelsOf(t, 0)
		line = max(line, own)
	}
	return line
}

// layOut places the nodes of t. With lives, nodes that never show together may
// share a place.
func (j *job) layOut(t *Tree, lives []Life) treeLayout {
	if len(t.Nodes) == 0 {
		return treeLayout{}
	}
	levels, line := j.levelsOf(t, 0)
	count := slices.Max(levels) + 1
	boxes, heights := make([]nodeBox, len(t.Nodes)), make([]float64, count)
	var nodes []tidy.Node
	index := make([]int, len(t.Nodes)) // into nodes, which also holds spacers
	transient := false
	for i := range t.Nodes {
		n, b := &t.Nodes[i], &boxes[i]
		b.width, b.height = j.nodeExtent(n)
		heights[levels[i]] = max(heights[levels[i]], b.height)
		next := tidy.Node{Width: b.width, To: never}
		if n.Order > 0 {
			next.Width += 2 * (j.badgeWidth(n.Order) - siblingGap)
		}
		if lives != nil {
			next.From, next.To = lives[i].Appears, lives[i].Gone
			transient = transient || next.To != never
		}
		if i > 0 {
			next.Parent = index[n.Parent]
			// Spacers keep the way down to a lowered leaf clear.
			for level := levels[n.Parent] + 1; level < levels[i]; level++ {
				nodes = append(nodes, next)
				next.Parent = len(nodes) - 1
			}
		}
		index[i], nodes = len(nodes), append(nodes, next)
		if b.height > nodeHeight && t.isLeaf(i) {
			// One under a tall leaf keeps its neighbours' edges from cutting it.
			next.Parent = index[i]
			nodes = append(nodes, next)
		}
	}
	place := tidy.Layout
	if transient {
		place = tidy.Overlay
	}
	x := place(nodes, siblingGap)

	left, right := 0.0, 0.0
	gaps := make([]float64, count) // below each level
	for i := range boxes {
		half := nodes[index[i]].Width/2 + haloWidth
		boxes[i].x = x[index[i]]
		left, right = min(left, boxes[i].x-half), max(right, boxes[i].x+half)
		if parent := t.Nodes[i].Parent; i > 0 {
			need := math.Abs(boxes[i].x-boxes[parent].x) * leastSlope
			if t.Nodes[i].State == folded {
				need = max(nodeHeight, boxes[i].width*leastSlope)
			}
			gaps[levels[parent]] = max(gaps[levels[parent]], math.Round(need))
		}
	}
	tops := []float64{haloWidth}
	for level := range count - 1 {
		tops = append(tops, tops[level]+heights[level]+min(max(gaps[level], levelGap), maxLevelGap))
	}
	for i := range boxes {
		b := &boxes[i]
		b.x, b.top, b.level = b.x-left, tops[levels[i]], levels[i]
		if i > 0 {
			b.knee = tops[levels[t.Nodes[i].Parent]+1]
		}
	}
	return treeLayout{boxes, right - left, tops[count-1] + heights[count-1] + haloWidth, line, tops[line]}
}

func (j *job) drawTree(t *Tree, layout treeLayout) figure {
	return j.drawNodes(layout, -1, func(i int) (Node, bool) { return t.Nodes[i], true })
}

// drawNodes draws the nodes that show, with a halo round the current one.
func (j *job) drawNodes(layout treeLayout, current int, nodeAt func(i int) (Node, bool)) figure {
	var edges, nodes []scene.Item
	for i, b := range layout.boxes {
		n, shows := nodeAt(i)
		if !shows {
			continue
		}
		if i > 0 {
			parent, _ := nodeAt(int(n.Parent))
			edges = j.drawEdge(edges, &parent, &n, layout.boxes[n.Parent], b)
		}
		n.Highlight = n.Highlight || i == current
		nodes = j.drawNode(nodes, &n, b, i == current)
	}
	return figure{layout.width, layout.height, append(edges, nodes...)}
}

func (j *job) drawEdge(items []scene.Item, parent, child *Node, from, to nodeBox) []scene.Item {
	x, y := from.x, from.top+from.height
	edge := scene.Item{Kind: scene.Line, X: x, Y: y, W: to.x - x, H: to.knee - y}
	edge.Stroke, edge.Pen, edge.Dashed = j.edgeLook(parent, child)
	switch l := j.look(child); {
	case l.outline == roof:
		edge.Kind, edge.Fill, edge.X, edge.W, edge.H = scene.Triangle, l.fill, to.x-to.width/2, to.width, to.top-y
	case to.knee < to.top && to.x == x:
		edge.H = to.top - y
	case to.knee < to.top:
		items = append(items, edge)
		edge.X, edge.Y, edge.W, edge.H = to.x, to.knee, 0, to.top-to.knee
	case l.outline == bare:
		edge.H += 5 // up to the letter, there being no outline to meet
	case math.Abs(edge.W) <= 6:
		edge.W, edge.H = 0, edge.H+2 // an edge that is nearly upright looks like a slip
	}
	return append(items, edge)
}

func (j *job) drawNode(items []scene.Item, n *Node, b nodeBox, current bool) []scene.Item {
	l := j.look(n)
	shape := scene.Item{X: b.x - b.width/2, Y: b.top, W: b.width, H: b.height, Fill: l.fill, Stroke: l.line, Pen: 1.75, Dashed: l.dashed}
	switch l.outline {
	case pill:
		shape.Corner = nodeHeight / 2
	case square:
		shape.Corner = 2
	case octagon:
		shape.Kind, shape.Corner, shape.Pen = scene.Octagon, 11, 2.5
	}
	if l.outline != bare && l.outline != roof {
		if current {
			const w = haloWidth - 1
			halo := scene.Item{Kind: shape.Kind, X: shape.X - w, Y: shape.Y - w, W: shape.W + 2*w, H: shape.H + 2*w, Corner: shape.Corner + w, Fill: j.accent.fill}
			if l.outline == octagon {
				halo.Corner = shape.Corner + w*0.6
			}
			items = append(items, halo)
		}
		items = append(items, shape)
	}
	name, detail := j.captions(n)
	middle := b.top + b.height/2
	if detail != "" {
		middle = b.top + nodeHeight/2 - 1
		items = append(items, label(b.x, b.top+nodeHeight+2, detailSize, scene.Middle, scene.Run{Text: detail, Color: l.text}))
	}
	items = append(items, label(b.x, middle, nodeSize, scene.Middle, scene.Run{Text: name, Face: l.face, Color: l.text}))
	if n.Order > 0 {
		w := j.badgeWidth(n.Order)
		items = j.drawBadge(items, strconv.Itoa(int(n.Order)), shape.X+8-w/2, b.top+4, w, j.ink)
	}
	if n.State == Abandoned && l.outline != bare {
		items = j.drawBadge(items, "×", shape.X+shape.W-3, b.top+4, badgeHeight, j.wrong.line)
	}
	return items
}

func (j *job) drawBadge(items []scene.Item, text string, x, y, width float64, fill scene.Color) []scene.Item {
	return append(items,
		scene.Item{X: x - width/2, Y: y - badgeHeight/2, W: width, H: badgeHeight, Corner: badgeHeight / 2, Fill: fill},
		label(x, y, badgeSize, scene.Middle, scene.Run{Text: text, Face: scene.Bold, Color: j.paper}))
}

// drawForest sets the trees side by side, their captions on one line below.
func (j *job) drawForest(f *Forest) figure {
	layouts, lineTop := make([]treeLayout, len(f.Trees)), 0.0
	for i, t := range f.Trees {
		layouts[i] = j.layOut(t, nil)
		lineTop = max(lineTop, layouts[i].lineTop)
	}
	trees, tallest := make([]figure, len(f.Trees)), 0.0
	for i, t := range f.Trees {
		layouts[i].stretch(t, lineTop)
		trees[i] = j.drawTree(t, layouts[i])
		tallest = max(tallest, trees[i].height)
	}
	var all figure
	for i, tree := range trees {
		tree.height = tallest
		if title := f.Trees[i].Title; title != "" {
			tree = above(tree, j.heading(title, textSize, scene.Regular, tree.width), margin/2)
		}
		x := 0.0
		if i > 0 {
			x = all.width + treeGap
			all.items = append(all.items, scene.Item{Kind: scene.Line, X: x - treeGap/2, H: tallest, Stroke: j.rule, Pen: 1})
		}
		all.add(tree, x, 0)
	}
	return all
}
