package render

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"lookahead/engine/limit"
)

// never is the frame in which a node that stays is gone.
const never = math.MaxInt32

// prepareFrames folds f's tree and spells out its lives: each lies within its
// parent's, and Abandoned and Gone are never for a node that stays.
func (j *job) prepareFrames(f *Frames) {
	if !j.within(limit.Frames, "showing every step", len(f.Steps), "use a shorter input") {
		return
	}
	if f.Tree == nil || len(f.Lives) != len(f.Tree.Nodes) || len(f.Steps) == 0 {
		j.fail(errors.New("render: frames need a tree, a life for each node, and a step"))
		return
	}
	if f.Table != nil {
		f.Table = j.prepare(f.Table, "").(*Grid)
	}
	tree, index := j.prepareTree(f.Tree)
	if j.err != nil {
		return
	}
	lives := slices.Clone(f.Lives)
	for i := range lives {
		l := &lives[i]
		if l.Abandoned > 0 {
			l.Gone = cmp.Or(l.Gone, l.Abandoned+1)
		}
		l.Abandoned, l.Gone = cmp.Or(l.Abandoned, never), cmp.Or(l.Gone, never)
		if i > 0 {
			parent := lives[f.Tree.Nodes[i].Parent]
			l.Appears, l.Abandoned, l.Gone = max(l.Appears, parent.Appears), min(l.Abandoned, parent.Abandoned), min(l.Gone, parent.Gone)
		}
	}
	f.Tree, f.Lives, f.Steps = tree, lives, slices.Clone(f.Steps)
	if index != nil {
		f.Lives = nil
		for i, l := range lives {
			k := int(index[i])
			if k == len(f.Lives) {
				f.Lives = append(f.Lives, l)
			}
			if tree.Nodes[k].State == folded {
				// Its yield would give away the steps to come.
				tree.Nodes[k].Label = "…"
				all := f.Lives[k]
				f.Lives[k] = Life{Appears: min(all.Appears, l.Appears), Abandoned: max(all.Abandoned, l.Abandoned), Gone: max(all.Gone, l.Gone)}
			}
		}
	}
	for i := range f.Steps {
		s := &f.Steps[i]
		if s.Current < 0 || s.Current >= len(lives) {
			s.Current = -1
		} else if index != nil {
			s.Current = int(index[s.Current])
		}
		panels := make([]Text, len(f.Panels))
		copy(panels, s.Panels)
		s.Panels = panels
	}
}

// nodeAt returns node i as a frame of prepared frames shows it, if it does.
func (f *Frames) nodeAt(i, frame int) (n Node, shows bool) {
	n, life := f.Tree.Nodes[i], f.Lives[i]
	if frame < life.Settles {
		n.State, n.Detail, n.Order = Pending, "", 0
	}
	if frame >= life.Abandoned {
		n.State = Abandoned
	}
	return n, life.Appears <= frame && frame < life.Gone
}
