package tree

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/flat"
	"lookahead/engine/internal/inverse"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// Original returns the same parse as a tree of the grammar that the user
// wrote, undoing the whole chain of transforms, within limit.Nodes.
func (n Node) Original(ctx context.Context) (Node, error) {
	return n.BackTo(ctx, n.t.g.Original())
}

// BackTo is like Original, but stops at g, an earlier grammar of the chain.
func (n Node) BackTo(ctx context.Context, g *grammar.Grammar) (Node, error) {
	for n.t.g != g {
		origin := n.t.g.Origin()
		if origin == nil || n.IsSyntax() {
			return Node{}, errors.New("the tree does not come from a rewrite of that grammar")
		}
		if s := n.Symbol(); s < 0 || origin.Back.Old[s] == inverse.None {
			return Node{}, fmt.Errorf("%s was made by a transform and has no tree of its own in the original grammar; map back a node above it", n.Name())
		}
		u := undoer{g: n.t.g, old: origin.From, back: &origin.Back, root: n,
			meter: work.NewMeter(ctx, limit.Nodes, "mapping the tree back")}
		if u.run(); u.meter.Err() != nil {
			return Node{}, u.meter.Err()
		}
		n = New(origin.From, n.t.text, u.preOrder())
	}
	return n, nil
}

// An undoer takes a tree back over one transform: it reads the new tree from
// left to right and carries out the actions that ride on its productions (see
// package inverse), which writes the old tree in post-order.
type undoer struct {
	g, old *grammar.Grammar
	back   *inverse.Map
	root   Node
	meter  *work.Meter

	programs  [][]task // by new production, last task first; made on first use
	tasks     []task
	postponed []int32

	// post is the old tree. The End of an inner node is the index of its first descendant.
	post     flat.Nodes
	subtrees []int32 // the first index of each subtree that has no parent yet
	// next is the index of the next node to read, and read the offset after the last token.
	next, end, read int32
}

// A task is an action, or one of the operations below.
type task struct {
	op  inverse.Op
	arg int32
}

const (
	readChild = inverse.Flush + 1 + iota // the next node of the new tree
	assume                               // the new symbol arg, which the input lacks
)

func (u *undoer) run() {
	u.programs = make([][]task, len(u.g.Productions()))
	u.next, u.end = u.root.i, u.root.end()
	for u.tasks = []task{{op: readChild}}; len(u.tasks) > 0 && u.meter.Err() == nil; {
		t := u.tasks[len(u.tasks)-1]
		u.tasks = u.tasks[:len(u.tasks)-1]
		switch t.op {
		case readChild:
			u.readChild()
		case assume:
			u.assume(t.arg)
		case inverse.Reduce:
			u.reduce(t.arg)
		case inverse.Vanish:
			p := u.back.Empty[t.arg]
			u.tasks = append(u.tasks, task{inverse.Reduce, p})
			for _, x := range slices.Backward(u.old.Productions()[p].Body) {
				u.tasks = append(u.tasks, task{inverse.Vanish, int32(x)})
			}
		case inverse.Do:
			for _, action := range slices.Backward(u.back.Shared[t.arg]) {
				u.tasks = append(u.tasks, task{action.Op, action.Arg})
			}
		case inverse.Mark:
			u.postponed = append(u.postponed, inverse.None)
		case inverse.Postpone:
			u.postponed = append(u.postponed, t.arg)
		case inverse.Flush:
			last := len(u.postponed) - 1
			for ; u.postponed[last] != inverse.None; last-- {
				u.reduce(u.postponed[last])
			}
			u.postponed = u.postponed[:last]
		}
	}
	u.finish()
}

func (u *undoer) readChild() {
	node := *u.root.t.nodes.At(u.next)
	u.next++
	switch value := node.Label.Value(); node.Label.Kind() {
	case flat.Inner, flat.Empty:
		if u.programs[value] == nil {
			u.programs[value] = u.program(value, readChild)
		}
		for _, t := range u.programs[value] {
			u.tasks = append(u.tasks, t)
		}
	case flat.Token:
		u.read, node.Label = node.End, flat.NewLabel(flat.Token, u.back.Old[value])
		u.subtrees = append(u.subtrees, u.emit(node))
	case flat.Skipped:
		u.skip(node)
		u.tasks = append(u.tasks, task{op: readChild})
	default:
		u.assume(value)
	}
}

// program returns the tasks of production p, with op for each symbol of its body.
func (u *undoer) program(p int32, op inverse.Op) []task {
	body, actions := u.g.Productions()[p].Body, u.back.Actions[p]
	tasks := make([]task, 0, len(body)+len(actions))
	for at := 0; at <= len(body); at++ {
		for ; len(actions) > 0 && int(actions[0].At) == at; actions = actions[1:] {
			tasks = append(tasks, task{actions[0].Op, actions[0].Arg})
		}
		if at < len(body) {
			tasks = append(tasks, task{op, int32(body[at])})
		}
	}
	slices.Reverse(tasks)
	return tasks
}

func (u *undoer) assume(s int32) {
	if old := u.back.Old[s]; old != inverse.None {
		u.emitEmpty(flat.NewLabel(flat.Missing, old))
	} else {
		u.tasks = append(u.tasks, u.program(u.back.Exit[s], assume)...)
	}
}

func (u *undoer) skip(node flat.Node) {
	if s := node.Label.Value() - 1; s >= 0 {
		node.Label = flat.NewLabel(flat.Skipped, u.back.Old[s]+1)
	}
	u.read = node.End
	u.emit(node)
}

func (u *undoer) reduce(p int32) {
	arity := len(u.old.Productions()[p].Body)
	if arity == 0 {
		u.emitEmpty(flat.NewLabel(flat.Empty, p))
		return
	}
	u.subtrees = u.subtrees[:len(u.subtrees)-arity+1]
	first := u.subtrees[len(u.subtrees)-1]
	u.emit(flat.Node{Label: flat.NewLabel(flat.Inner, p), Start: u.post.At(first).Start, End: first})
}

// emitEmpty writes a leaf that has no text.
func (u *undoer) emitEmpty(label flat.Label) {
	start := int32(len(u.root.t.text))
	if u.next < u.root.t.nodes.Len() {
		start = u.root.t.nodes.At(u.next).Start
	}
	u.subtrees = append(u.subtrees, u.emit(flat.Node{Label: label, Start: start, End: u.read}))
}

func (u *undoer) emit(node flat.Node) int32 {
	u.meter.Spend(1)
	return u.post.Append(node)
}

// finish makes the root span the tokens skipped before and after all else.
func (u *undoer) finish() {
	if u.meter.Err() != nil {
		return
	}
	for ; u.next < u.end; u.next++ {
		u.skip(*u.root.t.nodes.At(u.next))
	}
	last := u.post.Len() - 1
	if last == 0 {
		return
	}
	at := last
	for u.post.At(at).Label.Kind() == flat.Skipped {
		at--
	}
	label := u.post.At(at).Label.WithChildren()
	for ; at < last; at++ {
		*u.post.At(at) = *u.post.At(at + 1)
	}
	*u.post.At(last) = flat.Node{Label: label, Start: u.post.At(0).Start}
}

// preOrder turns post round. Before a node, pre-order has the subtrees that
// end before it begins, which post-order has there too, and its ancestors.
func (u *undoer) preOrder() flat.Nodes {
	pre := chunk.Make[flat.Node](u.post.Len())
	var ancestors []int32 // the first index of each
	for i := u.post.Len() - 1; i >= 0; i-- {
		for len(ancestors) > 0 && ancestors[len(ancestors)-1] > i {
			ancestors = ancestors[:len(ancestors)-1]
		}
		node, depth := *u.post.At(i), int32(len(ancestors))
		if node.Label.IsLeaf() {
			*pre.At(i + depth) = node
			continue
		}
		first := node.End
		node.End = i + depth + 1
		*pre.At(first + depth) = node
		ancestors = append(ancestors, first)
	}
	return pre
}
