// Package tidy finds the horizontal places of a tree's nodes: children in order,
// each parent centred over its first and last child, and no two nodes of a level
// closer than a gap.
package tidy

// A Node is a node of a tree in which parents come before their children, and
// siblings in order. The root is first.
type Node struct {
	Parent int
	Width  float64
	// The node shows from time From until just before time To. Only Overlay
	// looks at them; they must lie within those of the parent.
	From, To int
}

// cousinGap widens the gap between nodes of different parents, so that the eye
// can group siblings.
const cousinGap = 1.6

const none = -1

// A place is what the layout knows of one node.
type place struct {
	first, last, previous, next int // children and siblings
	number                      int // among its siblings
	thread, ancestor            int
	prelim, mod, shift, change  float64
	middle                      float64 // of its children
}

type layout struct {
	nodes []Node
	at    []place
	gap   float64
}

// Layout returns the centre of each node, the root's being 0. It takes linear
// time, by Buchheim, Jünger and Leipert's improvement of Walker's algorithm.
func Layout(nodes []Node, gap float64) []float64 {
	l := link(nodes, gap)
	// Going backwards finishes every subtree before its parent, without recursion.
	for v := len(nodes) - 1; v >= 0; v-- {
		l.placeChildren(v)
	}
	x := make([]float64, len(nodes))
	offset := make([]float64, len(nodes)) // what a node adds to its children's prelim
	for v := range nodes {
		if v == 0 {
			offset[0] = -l.at[0].middle
			continue
		}
		x[v] = l.at[v].prelim + offset[nodes[v].Parent]
		offset[v] = l.at[v].mod + offset[nodes[v].Parent]
	}
	return x
}

func link(nodes []Node, gap float64) *layout {
	at := make([]place, len(nodes))
	for v := range nodes {
		at[v] = place{first: none, last: none, previous: none, next: none, thread: none, ancestor: v}
		if v == 0 {
			continue
		}
		parent := &at[nodes[v].Parent]
		if parent.last == none {
			parent.first = v
		} else {
			at[v].previous, at[v].number = parent.last, at[parent.last].number+1
			at[parent.last].next = v
		}
		parent.last = v
	}
	return &layout{nodes, at, gap}
}

func (l *layout) placeChildren(v int) {
	at := l.at
	if at[v].first == none {
		return
	}
	ancestor := at[v].first
	at[ancestor].prelim = at[ancestor].middle
	for w := at[ancestor].next; w != none; w = at[w].next {
		at[w].prelim = at[at[w].previous].prelim + l.distance(at[w].previous, w)
		at[w].mod = at[w].prelim - at[w].middle
		ancestor = l.apportion(w, ancestor)
	}
	shift, change := 0.0, 0.0
	for w := at[v].last; w != none; w = at[w].previous {
		at[w].prelim += shift
		at[w].mod += shift
		change += at[w].change
		shift += at[w].shift + change
	}
	at[v].middle = (at[at[v].first].prelim + at[at[v].last].prelim) / 2
}

// distance is the least distance between the centres of two nodes of one level.
func (l *layout) distance(a, b int) float64 {
	gap := l.gap
	if l.nodes[a].Parent != l.nodes[b].Parent {
		gap *= cousinGap
	}
	return (l.nodes[a].Width+l.nodes[b].Width)/2 + gap
}

// apportion pushes the subtree of v clear of its left siblings' subtrees. It goes
// down the inner and outer contours on both sides, summing their modifiers.
func (l *layout) apportion(v, ancestor int) int {
	at := l.at
	inRight, outRight := v, v
	inLeft, outLeft := at[v].previous, at[l.nodes[v].Parent].first
	sumInRight, sumOutRight := at[v].mod, at[v].mod
	sumInLeft, sumOutLeft := at[inLeft].mod, at[outLeft].mod
	for l.nextRight(inLeft) != none && l.nextLeft(inRight) != none {
		inLeft, inRight = l.nextRight(inLeft), l.nextLeft(inRight)
		outLeft, outRight = l.nextLeft(outLeft), l.nextRight(outRight)
		at[outRight].ancestor = v
		shift := at[inLeft].prelim + sumInLeft + l.distance(inLeft, inRight) - at[inRight].prelim - sumInRight
		if shift > 0 {
			from := at[inLeft].ancestor
			if l.nodes[from].Parent != l.nodes[v].Parent {
				from = ancestor
			}
			l.moveSubtree(from, v, shift)
			sumInRight += shift
			sumOutRight += shift
		}
		sumInLeft += at[inLeft].mod
		sumInRight += at[inRight].mod
		sumOutLeft += at[outLeft].mod
		sumOutRight += at[outRight].mod
	}
	if l.nextRight(inLeft) != none && l.nextRight(outRight) == none {
		at[outRight].thread = l.nextRight(inLeft)
		at[outRight].mod += sumInLeft - sumOutRight
	}
	if l.nextLeft(inRight) != none && l.nextLeft(outLeft) == none {
		at[outLeft].thread = l.nextLeft(inRight)
		at[outLeft].mod += sumInRight - sumOutLeft
		ancestor = v
	}
	return ancestor
}

// moveSubtree moves right by shift, and notes an even share of it for the
// siblings between left and right.
func (l *layout) moveSubtree(left, right int, shift float64) {
	a, b := &l.at[left], &l.at[right]
	share := shift / float64(b.number-a.number)
	a.change += share
	b.change -= share
	b.shift += shift
	b.prelim += shift
	b.mod += shift
}

func (l *layout) nextLeft(v int) int {
	if w := l.at[v].first; w != none {
		return w
	}
	return l.at[v].thread
}

func (l *layout) nextRight(v int) int {
	if w := l.at[v].last; w != none {
		return w
	}
	return l.at[v].thread
}
