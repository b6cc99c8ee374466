package prepare

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/model"
)

// frames folds f's tree, spells out its lives, and gives each step all its panels.
func (p preparer) frames(f *model.Frames) {
	if !p.Within(limit.Frames, "showing every step", len(f.Steps), "use a shorter input") {
		return
	}
	if f.Tree == nil && f.Table == nil || f.Tree != nil && len(f.Lives) != len(f.Tree.Nodes) || len(f.Steps) == 0 {
		p.Fail(errors.New("render: frames need a tree or a table, a life for each node, and a step"))
		return
	}
	if f.Table != nil {
		f.Table = p.view(f.Table, "").(*model.Grid)
	}
	nodes := len(f.Lives)
	var index []int32
	switch {
	case f.Tree == nil:
		f.Upward, f.Lives, nodes = false, nil, 0
	case f.Upward:
		index = p.upward(f)
	default:
		index = p.downward(f)
	}
	f.Steps = slices.Clone(f.Steps)
	for i := range f.Steps {
		s := &f.Steps[i]
		if s.Current < 0 || s.Current >= nodes {
			s.Current = -1
		} else if index != nil {
			s.Current = int(index[s.Current])
		}
		panels := make([]model.Text, len(f.Panels))
		copy(panels, s.Panels)
		s.Panels = panels
		if slices.ContainsFunc(s.Changes, func(c model.Change) bool { return !model.Holds(f, &c.Place) }) {
			p.Fail(fmt.Errorf("render: step %d changes a cell that the table does not have", i))
		}
	}
}

// downward gives f a folded tree in which each life lies within its
// parent's. If it had to fold, it returns the index that each node has there.
func (p preparer) downward(f *model.Frames) []int32 {
	tree, index := p.tree(f.Tree, p.Depth)
	if p.Err != nil {
		return nil
	}
	lives := spelledOut(f.Tree, f.Lives)
	for i := 1; i < len(lives); i++ {
		lives[i].Appears = max(lives[i].Appears, lives[f.Tree.Nodes[i].Parent].Appears)
	}
	f.Tree, f.Lives = tree, lives
	if index == nil {
		return nil
	}
	f.Lives = foldLives(tree, lives, index)
	for k := range tree.Nodes {
		if tree.Nodes[k].State == model.Folded {
			tree.Nodes[k].Label = "…" // its yield would give away the steps to come
		}
	}
	return index
}

// spelledOut returns a copy of the lives in which none outlasts its parent's,
// and Abandoned and Gone are never for a node that stays.
func spelledOut(t *model.Tree, lives []model.Life) []model.Life {
	lives = slices.Clone(lives)
	for i := range lives {
		l := &lives[i]
		if l.Abandoned > 0 {
			l.Gone = cmp.Or(l.Gone, l.Abandoned+1)
		}
		l.Abandoned, l.Gone = cmp.Or(l.Abandoned, model.Never), cmp.Or(l.Gone, model.Never)
		if i > 0 {
			parent := lives[t.Nodes[i].Parent]
			l.Abandoned, l.Gone = min(l.Abandoned, parent.Abandoned), min(l.Gone, parent.Gone)
		}
	}
	return lives
}

// foldLives returns the lives of a folded tree. A fold lives as long as anything that it hides.
func foldLives(short *model.Tree, lives []model.Life, index []int32) []model.Life {
	var out []model.Life
	for i, l := range lives {
		k := int(index[i])
		if k == len(out) {
			out = append(out, l)
		}
		if all := out[k]; short.Nodes[k].State == model.Folded {
			out[k] = model.Life{
				Appears:   min(all.Appears, l.Appears),
				Abandoned: max(all.Abandoned, l.Abandoned),
				Gone:      max(all.Gone, l.Gone),
			}
		}
	}
	return out
}

// The rest of this file is what is different when Frames.Upward is set.
// Once such frames are prepared, the root is the only node that may never show.

// upward gives f a folded tree of the nodes that show, and their lives.
// It returns the index that each node has there, or -1.
func (p preparer) upward(f *model.Frames) []int32 {
	whole, _ := p.tree(f.Tree, 0)
	if p.Err != nil {
		return nil
	}
	lives := spelledOut(whole, f.Lives)
	delayParents(whole, lives)
	tree, lives, index := withoutHidden(whole, lives)
	depth := p.Depth
	if depth > 0 && model.IsHeadless(lives) {
		depth++ // a root that never shows is no level
	}
	f.Tree, f.Lives = tree, lives
	short, foldedIndex := p.tree(tree, depth)
	if foldedIndex == nil {
		return index
	}
	f.Tree, f.Lives = short, foldLives(short, lives, foldedIndex)
	settleFolds(f, lives, foldedIndex)
	for i, k := range index {
		if k >= 0 {
			index[i] = foldedIndex[k]
		}
	}
	return index
}

// settleFolds keeps each fold pending until the first of the nodes in it settles,
// given their lives and the index of each in the folded tree.
func settleFolds(f *model.Frames, lives []model.Life, index []int32) {
	for k, n := range f.Tree.Nodes {
		if n.State == model.Folded {
			f.Lives[k].Settles = model.Never
		}
	}
	for i, k := range index {
		if f.Tree.Nodes[k].State == model.Folded {
			f.Lives[k].Settles = min(f.Lives[k].Settles, max(lives[i].Appears, lives[i].Settles))
		}
	}
}

// delayParents lets no node appear before its children, and an ε leaf with its parent.
func delayParents(t *model.Tree, lives []model.Life) {
	isEpsilon := func(i int) bool { return t.Nodes[i].Role == model.Empty && model.IsLeaf(t, i) }
	shows := make([]bool, len(t.Nodes)) // some node of the subtree does
	// Going backwards finishes every subtree before its parent.
	for i := len(t.Nodes) - 1; i > 0; i-- {
		parent := t.Nodes[i].Parent
		shows[i] = shows[i] || lives[i].Appears < model.Never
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
func withoutHidden(t *model.Tree, lives []model.Life) (*model.Tree, []model.Life, []int32) {
	out := &model.Tree{Kind: t.Kind, Title: t.Title}
	var kept []model.Life
	index := slices.Repeat([]int32{-1}, len(t.Nodes))
	for i, n := range t.Nodes {
		if i > 0 && lives[i].Appears >= model.Never {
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
