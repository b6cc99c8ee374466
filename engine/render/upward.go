package render

import "slices"

// This file holds what is different when Frames.Upward is set. Once such frames
// are prepared, the root is the only node that may never show.

// prepareUpward gives f a folded tree of the nodes that show, and their lives.
// It returns the index that each node has there, or -1.
func (j *job) prepareUpward(f *Frames) []int32 {
	whole, _ := j.prepareTree(f.Tree, 0)
	if j.err != nil {
		return nil
	}
	lives := spelledOut(whole, f.Lives)
	delayParents(whole, lives)
	tree, lives, index := withoutHidden(whole, lives)
	depth := j.Depth
	if depth > 0 && isHeadless(lives) {
		depth++ // a root that never shows is no level
	}
	f.Tree, f.Lives = tree, lives
	short, foldedIndex := j.prepareTree(tree, depth)
	if foldedIndex == nil {
		return index
	}
	f.Tree, f.Lives = short, foldLives(short, lives, foldedIndex)
	f.settleFolds(lives, foldedIndex)
	for i, k := range index {
		if k >= 0 {
			index[i] = foldedIndex[k]
		}
	}
	return index
}

// settleFolds keeps each fold pending until the first of the nodes in it settles,
// given their lives and the index of each in the folded tree.
func (f *Frames) settleFolds(lives []Life, index []int32) {
	for k, n := range f.Tree.Nodes {
		if n.State == folded {
			f.Lives[k].Settles = never
		}
	}
	for i, k := range index {
		if f.Tree.Nodes[k].State == folded {
			f.Lives[k].Settles = min(f.Lives[k].Settles, max(lives[i].Appears, lives[i].Settles))
		}
	}
}

// isHeadless reports whether the root never shows, so that the frames end with a forest.
func isHeadless(lives []Life) bool { return len(lives) > 0 && lives[0].Appears >= never }

// delayParents lets no node appear before its children, and an ε leaf with its parent.
func delayParents(t *Tree, lives []Life) {
	isEpsilon := func(i int) bool { return t.Nodes[i].Role == Empty && t.isLeaf(i) }
	shows := make([]bool, len(t.Nodes)) // some node of the subtree does
	// Going backwards finishes every subtree before its parent.
	for i := len(t.Nodes) - 1; i > 0; i-- {
		parent := t.Nodes[i].Parent
		shows[i] = shows[i] || lives[i].Appears < never
		if shows[i] && !isEpsilon(i) {
			shows[parent] = true
			lives[parent].Appears = max(lives[parent].Appears, lives[i].Appears)
		}
	}
	for i := 1; i < len(t.Nodes); i++ {
		if isEpsilon(i) && shows[i] {
			lives[i].Appears = lives[t.Nodes[i].Parent].Appears
		}
	}
}

// withoutHidden removes the nodes that never show, but for the root, which takes
// their children. It also returns the new index of each node, or -1.
func withoutHidden(t *Tree, lives []Life) (*Tree, []Life, []int32) {
	out := &Tree{Kind: t.Kind, Title: t.Title}
	var kept []Life
	index := slices.Repeat([]int32{-1}, len(t.Nodes))
	for i, n := range t.Nodes {
		if i > 0 && lives[i].Appears >= never {
			continue
		}
		if i > 0 {
			n.Parent = max(index[n.Parent], 0)
		}
		index[i] = int32(len(out.Nodes))
		out.Nodes, kept = append(out.Nodes, n), append(kept, lives[i])
	}
	return out, kept, index
}

// unread returns a leaf as it shows before it is shifted. Its text is known
// already, but not yet whether it is an error.
func unread(n Node) Node {
	if n.Role == Error || n.State == folded {
		n.Role = Terminal
	}
	n.State, n.Order = Pending, 0
	return n
}

// risingLevels returns the level of each node, counted from the top, when the
// leaves are on the last one and every other node is just above its highest
// child. With AlignLeaves, the last level holds the input and nothing else.
func (j *job) risingLevels(t *Tree) []int32 {
	heights := make([]int32, len(t.Nodes))
	for i := len(t.Nodes) - 1; i > 0; i-- {
		if j.AlignLeaves && t.isLeaf(i) && !t.spellsInput(i) {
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

// forestAt returns the trees that have been built by a frame, with the current
// node highlighted. Downwards there is at most one. Upwards, a token that is still unread is none of them.
func (f *Frames) forestAt(frame int) *Forest {
	var forest Forest
	index := slices.Repeat([]int32{-1}, len(f.Lives)) // of each node in its tree
	for i := range f.Lives {
		n, shows := f.nodeAt(i, frame)
		isRoot := i == 0 || index[n.Parent] < 0
		if !shows || f.Upward && isRoot && n.State == Pending && f.Tree.isLeaf(i) {
			continue
		}
		if isRoot {
			forest.Trees = append(forest.Trees, &Tree{})
		} else {
			n.Parent = index[n.Parent]
		}
		n.Highlight = n.Highlight || i == f.Steps[frame].Current
		t := forest.Trees[len(forest.Trees)-1]
		index[i] = int32(len(t.Nodes))
		t.Nodes = append(t.Nodes, n)
	}
	return &forest
}
