package tree

import (
	"context"
	"slices"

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
	if n.IsSyntax() {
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
	a := abstracter{roles: newRoles(n.t.g, options)}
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
	}
	var open []frame
	for m, end := root, root.end(); ; m.i++ {
		for len(open) > 0 && open[len(open)-1].node.end() <= m.i {
			f := open[len(open)-1]
			if open = open[:len(open)-1]; !f.merges {
				a.items = a.combine(f.node, a.items[:f.from], a.items[f.from:])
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
			parent.seen++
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
	parts = slices.DeleteFunc(slices.Clone(parts), func(x *item) bool { return x.role == dropped })
	if lifted := a.lift(parts); lifted != nil {
		parts = []*item{lifted}
	}
	if len(parts) == 1 && !stays {
		parts[0].phrase = true
		return append(done, parts[0])
	}
	return append(done, &item{node: n, children: parts, phrase: true})
}

// lift returns the operator among parts with the others below it, or nil.
func (a *abstracter) lift(parts []*item) *item {
	switch n := len(parts); {
	case n < 2:
		return nil
	case isInfix(parts):
		return a.group(parts)
	case parts[0].role >= keyword:
		// In "if E then S else S", then and else only mark where a phrase ends.
		var operands []*item
		for i, x := range parts[1:] {
			if x.role < keyword || x.phrase || !parts[i].phrase {
				operands = append(operands, x)
			}
		}
		return apply(parts[0], operands...)
	case n == 2 && parts[1].role == operator:
		return apply(parts[1], parts[0])
	}
	return nil
}

func isInfix(parts []*item) bool {
	for i := 1; i < len(parts); i += 2 {
		if i+1 == len(parts) || parts[i].role < keyword || parts[i].role <= max(parts[i-1].role, parts[i+1].role) {
			return false
		}
	}
	return true
}

func apply(op *item, operands ...*item) *item { return &item{node: op.node, children: operands} }

// group turns x op y op z into a tree that leans left, but for the operators in Right.
func (a *abstracter) group(parts []*item) *item {
	right := func(op *item) bool { return slices.Contains(a.options.Right, op.node.Name()) }
	stack := []*item{parts[0]}
	for i := 1; i < len(parts); i += 2 {
		stack = append(stack, parts[i], parts[i+1])
		for n := len(stack); n > 1 && (i+2 == len(parts) || !right(parts[i+2])); n = len(stack) {
			stack = append(stack[:n-3], apply(stack[n-2], stack[n-3], stack[n-1]))
		}
	}
	return stack[0]
}

// flatten stores the items below root as a tree over the text of from.
func flatten(from *store, root *item) Node {
	t := &store{g: from.g, text: from.text}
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
