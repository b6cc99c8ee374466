package tree

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/internal/flat"
)

// ASTOptions steer AST. All hold names of symbols.
type ASTOptions struct {
	// Drop lists the terminals to leave out. If nil: brackets, commas and semicolons.
	Drop []string
	// Operators lists the terminals to lift over their operands. If nil: other
	// punctuation, and keywords, which are the words that never stand alone.
	Operators []string
	// Keep lists terminals that stay leaves, and nonterminals that stay nodes.
	Keep []string
	// Right lists the operators that group to the right in a flat list.
	Right []string
}

// AST returns the syntax tree of n. It maps the tree back to the user's
// grammar, drops unit chains, empty nodes and brackets, flattens recursive
// lists, and lifts operators: a node of kind Token with its operands as children.
func (n Node) AST(ctx context.Context, options ASTOptions) (Node, error) {
	if n.IsSyntax() || n.IsZero() {
		return n, nil
	}
	n, err := n.Original(ctx)
	if err != nil {
		return Node{}, err
	}
	for _, name := range slices.Concat(options.Drop, options.Operators, options.Keep, options.Right) {
		if _, err := n.t.g.Lookup(name); err != nil {
			return Node{}, err
		}
	}
	sets, err := analysis.New(ctx, n.t.g)
	if err != nil {
		return Node{}, err
	}
	a := abstracter{roles: newRoles(sets, options)}
	root, err := a.abstract(ctx, n)
	if err != nil {
		return Node{}, err
	}
	return flatten(n.t, root), nil
}

// An item is a finished part of the syntax tree.
type item struct {
	node     Node // in the parse tree
	children []*item
	role     role
	phrase   bool // whether it came out of a nonterminal
	// clause is, for a keyword that opens an optional or repeated part, the number of items in that part.
	clause int
}

type abstracter struct {
	*roles
	items []*item // the parts that have no parent yet
}

func (a *abstracter) abstract(ctx context.Context, root Node) (*item, error) {
	type frame struct {
		node       Node
		from, seen int // where its items begin; how many symbols of its body have been seen
		merges     bool
		again      int // where the items of its next repetition begin, or 0
	}
	var open []frame
	for m, end := root, root.end(); ; m.i++ {
		for len(open) > 0 && open[len(open)-1].node.end() <= m.i {
			f := open[len(open)-1]
			open = open[:len(open)-1]
			if parts := a.items[f.from:]; !f.merges {
				a.items = a.combine(f.node, a.items[:f.from], parts)
			} else if len(parts) > 1 && parts[0].role == keyword && parts[0].clause == 0 {
				parts[0].clause = cmp.Or(f.again, len(a.items)) - f.from
			}
		}
		if m.i == end {
			break
		}
		if m.i%4096 == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		merges := m != root && m.hidden()
		if len(open) > 0 && m.Kind() != Skipped {
			parent := &open[len(open)-1]
			merges = merges || m.Kind() == Nonterminal && a.continues(m.Production(), parent.node.Production(), parent.seen)
			if parent.seen++; merges && m.Symbol() == parent.node.Symbol() {
				parent.again = len(a.items)
			}
		}
		switch {
		case m.Kind() == Nonterminal || !m.raw().Label.IsLeaf():
			open = append(open, frame{node: m, from: len(a.items), merges: merges})
		case m.Kind() == Token:
			a.items = append(a.items, &item{node: m, role: a.of[m.Symbol()]})
		case !merges:
			a.items = append(a.items, &item{node: m, phrase: true})
		}
	}
	if len(a.items) == 0 {
		return &item{node: root}, nil
	}
	return a.items[0], nil
}

// combine appends to done what becomes of the nonterminal n, whose items are parts.
func (a *abstracter) combine(n Node, done, parts []*item) []*item {
	// Round brackets only group; square and curly ones make something of their contents.
	stays := a.kept(n.Symbol()) || n.Kind() == Missing || slices.ContainsFunc(parts, func(x *item) bool {
		return x.role == dropped && (x.node.Name() == "[" || x.node.Name() == "{")
	})
	if len(parts) == 0 && !stays {
		return done
	}
	if parts = a.lift(parts); len(parts) == 1 && !stays {
		parts[0].phrase = true
		return append(done, parts[0])
	}
	return append(done, &item{node: n, children: parts, phrase: true})
}

// flatten stores the items below root as a tree over the text of from.
func flatten(from *store, root *item) Node {
	t := New(from.g, from.text, flat.Nodes{}).t
	type visit struct {
		item  *item
		index int32 // of the node to close, if item is nil
	}
	for stack := []visit{{item: root}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if v.item == nil {
			t.nodes.At(v.index).End = t.nodes.Len()
			continue
		}
		label := v.item.node.raw().Label
		switch kind := label.Kind(); {
		case kind == flat.Token && len(v.item.children) > 0:
			label = flat.NewLabel(flat.Operator, label.Value())
		case kind == flat.Inner && len(v.item.children) == 0:
			label = flat.NewLabel(flat.Empty, label.Value())
		}
		t.spans = append(t.spans, v.item.node.span())
		stack = append(stack, visit{index: t.nodes.Append(flat.Node{Label: label})})
		for _, child := range slices.Backward(v.item.children) {
			stack = append(stack, visit{item: child})
		}
	}
	return Node{t: t}
}
