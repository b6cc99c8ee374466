package draw

import (
	"math"
	"slices"
	"strconv"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/tidy"
)

// A NodeBox is the place of a node.
type NodeBox struct {
	X, Top        float64 // X is the centre
	Width, Height float64
	knee          float64 // where the edge from the parent arrives; above Top if the node was lowered
	level         int32
}

// A TreeLayout is the places of a tree's nodes, with its corner at the origin.
type TreeLayout struct {
	Boxes         []NodeBox
	Width, Height float64
	line          int32   // the level of the aligned leaves, or 0
	lineTop       float64 // of that level
}

// stretch moves the levels of t evenly apart until its aligned leaves are at lineTop.
func (l *TreeLayout) stretch(t *model.Tree, lineTop float64) {
	if l.line == 0 {
		return
	}
	more := lineTop - l.lineTop
	drop := func(level int32) float64 { return math.Round(more * float64(level) / float64(l.line)) }
	for i := 1; i < len(l.Boxes); i++ {
		b := &l.Boxes[i]
		b.Top += drop(b.level)
		b.knee += drop(l.Boxes[t.Nodes[i].Parent].level + 1)
	}
	l.Height, l.lineTop = l.Height+more, lineTop
}

func (a *Artist) NodeExtent(n *model.Node) (width, height float64) {
	l := a.Look(n)
	name, detail := a.Captions(n)
	width, height = a.Fonts.Width(nodeSize, scene.Run{Text: name, Face: l.Face}), NodeHeight
	if detail != "" {
		width, height = max(width, a.Fonts.Width(detailSize, scene.Run{Text: detail})), NodeHeight+detailHeight
	}
	padding := 18.0
	switch {
	case l.Outline == Roof:
		return math.Ceil(max(width+8, NodeHeight*1.3)), height
	case l.Outline == Octagon || l.Outline == Pill && (detail != "" || width > nodeSize*1.2):
		padding = 26
	case l.Outline == Pill:
		padding = 14
	}
	return math.Ceil(max(width+padding, NodeHeight)), height
}

func (a *Artist) badgeWidth(order int32) float64 {
	return max(badgeHeight, a.Fonts.Width(badgeSize, scene.Run{Text: strconv.Itoa(int(order)), Face: scene.Bold})+8)
}

// LevelsOf returns the level of each node. With AlignLeaves the leaves that spell
// the sentence are all on the last level, the line, which is at least leastLine.
// The line is 0 if no leaves are aligned.
func (a *Artist) LevelsOf(t *model.Tree, leastLine int32) (levels []int32, line int32) {
	levels = make([]int32, len(t.Nodes))
	for i := 1; i < len(t.Nodes); i++ {
		levels[i] = levels[t.Nodes[i].Parent] + 1
	}
	if !a.AlignLeaves {
		return levels, 0
	}
	spells := func(i int) bool { return i > 0 && model.SpellsInput(t, i) }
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

// CommonLine returns the first level on which the leaves of all the trees can be aligned, or 0.
func (a *Artist) CommonLine(trees ...*model.Tree) (line int32) {
	for _, t := range trees {
		_, own := a.LevelsOf(t, 0)
		line = max(line, own)
	}
	return line
}

// A levelling says on which level each node of a tree stands.
type levelling struct {
	levels   []int32
	line     int32 // the level of the aligned leaves, or 0
	rising   bool  // the levels are counted up from the leaves
	headless bool  // the root never shows, and its level has no height
}

func (a *Artist) LayOut(t *model.Tree) TreeLayout { return a.LayOutFrames(&model.Frames{Tree: t}) }

// LayOutFrames places the nodes of prepared frames.
func (a *Artist) LayOutFrames(f *model.Frames) TreeLayout {
	if f.Upward {
		plan := levelling{levels: a.RisingLevels(f.Tree), rising: true, headless: model.IsHeadless(f.Lives)}
		return a.placeNodes(f.Tree, plan, nil)
	}
	levels, line := a.LevelsOf(f.Tree, 0)
	return a.placeNodes(f.Tree, levelling{levels: levels, line: line}, f.Lives)
}

// placeNodes finds the places of the nodes of t on their levels. With lives, nodes
// that never show together may share a place.
func (a *Artist) placeNodes(t *model.Tree, plan levelling, lives []model.Life) TreeLayout {
	if len(t.Nodes) == 0 {
		return TreeLayout{}
	}
	boxes := make([]NodeBox, len(t.Nodes))
	for i := range boxes {
		boxes[i].level = plan.levels[i]
		if i > 0 || !plan.headless {
			boxes[i].Width, boxes[i].Height = a.NodeExtent(&t.Nodes[i])
		}
	}
	left, right := a.placeAcross(t, boxes, plan, lives)
	tops, bottom := levelTops(t, boxes, plan)
	for i := range boxes {
		b := &boxes[i]
		b.X, b.Top = b.X-left, tops[b.level]
		if i > 0 {
			b.knee = tops[boxes[t.Nodes[i].Parent].level+1]
		}
	}
	return TreeLayout{boxes, right - left, bottom + haloWidth, plan.line, tops[plan.line]}
}

// placeAcross gives each box its x, with the root at 0. It returns the left and the right of the tree.
func (a *Artist) placeAcross(t *model.Tree, boxes []NodeBox, plan levelling, lives []model.Life) (left, right float64) {
	nodes, index := a.tidyNodes(t, boxes, lives)
	var x []float64
	switch {
	case plan.rising:
		x = tidy.Strips(nodes, stripGap)
	case slices.ContainsFunc(lives, func(l model.Life) bool { return l.Gone != model.Never }):
		x = tidy.Overlay(nodes, siblingGap)
	default:
		x = tidy.Layout(nodes, siblingGap)
	}
	for i := range boxes {
		half := nodes[index[i]].Width/2 + haloWidth
		boxes[i].X = x[index[i]]
		left, right = min(left, boxes[i].X-half), max(right, boxes[i].X+half)
	}
	return left, right
}

// tidyNodes returns the tree for package tidy, and the index there of each node of t.
// The further nodes are spacers, which keep a place clear and are never drawn.
func (a *Artist) tidyNodes(t *model.Tree, boxes []NodeBox, lives []model.Life) (nodes []tidy.Node, index []int) {
	index = make([]int, len(t.Nodes))
	for i, b := range boxes {
		n := &t.Nodes[i]
		next := tidy.Node{Width: b.Width, To: model.Never}
		if n.Order > 0 {
			next.Width += 2 * (a.badgeWidth(n.Order) - siblingGap)
		}
		if lives != nil {
			next.From, next.To = lives[i].Appears, lives[i].Gone
		}
		if i > 0 {
			next.Parent = index[n.Parent]
			// Spacers keep the way down to a lowered leaf clear.
			for level := boxes[n.Parent].level + 1; level < b.level; level++ {
				nodes = append(nodes, next)
				next.Parent = len(nodes) - 1
			}
		}
		index[i], nodes = len(nodes), append(nodes, next)
		if b.Height > NodeHeight && model.IsLeaf(t, i) {
			// A spacer under a tall leaf keeps its neighbours' edges from cutting it.
			next.Parent = index[i]
			nodes = append(nodes, next)
		}
	}
	return nodes, index
}

// levelTops returns the top of each level, and the bottom of the last.
// Two levels move apart where the edges between them would be too flat.
func levelTops(t *model.Tree, boxes []NodeBox, plan levelling) (tops []float64, bottom float64) {
	last := slices.Max(plan.levels)
	heights, gaps := make([]float64, last+1), make([]float64, last+1) // the gaps are below the levels
	for i, b := range boxes {
		heights[b.level] = max(heights[b.level], b.Height)
		if i == 0 {
			continue
		}
		parent := boxes[t.Nodes[i].Parent]
		need := math.Abs(b.X-parent.X) * leastSlope
		if t.Nodes[i].State == model.Folded {
			need = max(NodeHeight, b.Width*leastSlope)
		}
		gaps[parent.level] = max(gaps[parent.level], math.Round(need))
	}
	tops = []float64{haloWidth}
	for level := range last {
		gap := min(max(gaps[level], levelGap), maxLevelGap)
		if level == 0 && plan.headless {
			gap = 0
		}
		tops = append(tops, tops[level]+heights[level]+gap)
	}
	return tops, tops[last] + heights[last]
}

// RisingLevels returns the level of each node, counted from the top, when the
// leaves are on the last one and every other node is just above its highest
// child. With AlignLeaves, the last level holds the input and nothing else.
func (a *Artist) RisingLevels(t *model.Tree) []int32 {
	heights := make([]int32, len(t.Nodes))
	for i := len(t.Nodes) - 1; i > 0; i-- {
		if a.AlignLeaves && model.IsLeaf(t, i) && !model.SpellsInput(t, i) {
			heights[i] = 1
		}
		parent := t.Nodes[i].Parent
		heights[parent] = max(heights[parent], heights[i]+1)
	}
	levels := make([]int32, len(t.Nodes))
	for i, height := range heights {
		levels[i] = heights[0] - height
	}
	return levels
}
