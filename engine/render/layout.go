package render

import (
	"math"
	"slices"
	"strconv"

	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/tidy"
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
	spells := func(i int) bool { return i > 0 && t.spellsInput(i) }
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

// A levelling says on which level each node of a tree stands.
type levelling struct {
	levels   []int32
	line     int32 // the level of the aligned leaves, or 0
	rising   bool  // the levels are counted up from the leaves
	headless bool  // the root never shows, and its level has no height
}

func (j *job) layOut(t *Tree) treeLayout { return j.layOutFrames(&Frames{Tree: t}) }

// layOutFrames places the nodes of prepared frames.
func (j *job) layOutFrames(f *Frames) treeLayout {
	if f.Upward {
		plan := levelling{levels: j.risingLevels(f.Tree), rising: true, headless: isHeadless(f.Lives)}
		return j.place(f.Tree, plan, nil)
	}
	levels, line := j.levelsOf(f.Tree, 0)
	return j.place(f.Tree, levelling{levels: levels, line: line}, f.Lives)
}

// place finds the places of the nodes of t on their levels. With lives, nodes
// that never show together may share a place.
func (j *job) place(t *Tree, plan levelling, lives []Life) treeLayout {
	if len(t.Nodes) == 0 {
		return treeLayout{}
	}
	boxes := make([]nodeBox, len(t.Nodes))
	for i := range boxes {
		boxes[i].level = plan.levels[i]
		if i > 0 || !plan.headless {
			boxes[i].width, boxes[i].height = j.nodeExtent(&t.Nodes[i])
		}
	}
	left, right := j.placeAcross(t, boxes, plan, lives)
	tops, bottom := levelTops(t, boxes, plan)
	for i := range boxes {
		b := &boxes[i]
		b.x, b.top = b.x-left, tops[b.level]
		if i > 0 {
			b.knee = tops[boxes[t.Nodes[i].Parent].level+1]
		}
	}
	return treeLayout{boxes, right - left, bottom + haloWidth, plan.line, tops[plan.line]}
}

// placeAcross gives each box its x, with the root at 0. It returns the left and the right of the tree.
func (j *job) placeAcross(t *Tree, boxes []nodeBox, plan levelling, lives []Life) (left, right float64) {
	nodes, index := j.tidyNodes(t, boxes, lives)
	var x []float64
	switch {
	case plan.rising:
		x = tidy.Strips(nodes, stripGap)
	case slices.ContainsFunc(lives, func(l Life) bool { return l.Gone != never }):
		x = tidy.Overlay(nodes, siblingGap)
	default:
		x = tidy.Layout(nodes, siblingGap)
	}
	for i := range boxes {
		half := nodes[index[i]].Width/2 + haloWidth
		boxes[i].x = x[index[i]]
		left, right = min(left, boxes[i].x-half), max(right, boxes[i].x+half)
	}
	return left, right
}

// tidyNodes returns the tree for package tidy, and the index there of each node of t.
// The further nodes are spacers, which keep a place clear and are never drawn.
func (j *job) tidyNodes(t *Tree, boxes []nodeBox, lives []Life) (nodes []tidy.Node, index []int) {
	index = make([]int, len(t.Nodes))
	for i, b := range boxes {
		n := &t.Nodes[i]
		next := tidy.Node{Width: b.width, To: never}
		if n.Order > 0 {
			next.Width += 2 * (j.badgeWidth(n.Order) - siblingGap)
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
		if b.height > nodeHeight && t.isLeaf(i) {
			// A spacer under a tall leaf keeps its neighbours' edges from cutting it.
			next.Parent = index[i]
			nodes = append(nodes, next)
		}
	}
	return nodes, index
}

// levelTops returns the top of each level, and the bottom of the last.
// Two levels move apart where the edges between them would be too flat.
func levelTops(t *Tree, boxes []nodeBox, plan levelling) (tops []float64, bottom float64) {
	last := slices.Max(plan.levels)
	heights, gaps := make([]float64, last+1), make([]float64, last+1) // the gaps are below the levels
	for i, b := range boxes {
		heights[b.level] = max(heights[b.level], b.height)
		if i == 0 {
			continue
		}
		parent := boxes[t.Nodes[i].Parent]
		need := math.Abs(b.x-parent.x) * leastSlope
		if t.Nodes[i].State == folded {
			need = max(nodeHeight, b.width*leastSlope)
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
