package view

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/tree"
)

// Tree shows the tree below root, with an ε leaf under each empty production.
func Tree(root tree.Node, o Options) *render.Tree { return contrast{}.tree(root, o) }

func (c contrast) tree(root tree.Node, o Options) *render.Tree {
	// Counting first keeps a huge tree from being copied as it grows.
	size := 0
	c.walk(root, func(n tree.Node, _ int) bool {
		size++
		if c.isEmpty(n) {
			size++
		}
		return !o.enough(size)
	})
	out := &render.Tree{Nodes: make([]render.Node, 0, size)}
	var ancestors []int32
	c.walk(root, func(n tree.Node, depth int) bool {
		node, index := c.node(n), int32(len(out.Nodes))
		ancestors = append(ancestors[:depth], index)
		if depth > 0 {
			node.Parent = ancestors[depth-1]
		}
		node.Highlight = o.Highlight != nil && o.Highlight(n)
		out.Nodes = append(out.Nodes, node)
		if c.isEmpty(n) {
			out.Nodes = append(out.Nodes, render.Node{Label: grammar.Epsilon, Role: render.Empty, Parent: index})
		}
		return !o.enough(len(out.Nodes))
	})
	if o.Numbers {
		numberNodes(out, o.Order)
	}
	return out
}

func treeNode(n tree.Node) render.Node {
	node := render.Node{Label: n.Name(), Role: render.Nonterminal}
	switch n.Kind() {
	case tree.Nonterminal:
		return node
	case tree.Missing:
		node.Role, node.State = render.Error, render.Missing
		return node
	case tree.Skipped:
		node.Role, node.State = render.Error, render.Skipped
	case tree.Token:
		node.Role = render.Terminal
	}
	if n.Symbol() >= 0 && n.Text() != n.Grammar().Spelling(n.Symbol()) {
		node.Detail = n.Text()
	}
	return node
}

// numberNodes numbers the nonterminals in the order in which a derivation expands them.
func numberNodes(t *render.Tree, order tree.Order) {
	children := make([][]int32, len(t.Nodes))
	for i, n := range t.Nodes[1:] {
		children[n.Parent] = append(children[n.Parent], int32(i+1))
	}
	next := int32(1)
	for stack := []int32{0}; len(stack) > 0; {
		i := stack[len(stack)-1]
		if n := &t.Nodes[i]; n.Role == render.Nonterminal && n.State == render.Complete {
			n.Order, next = next, next+1
		}
		if order != tree.Rightmost {
			slices.Reverse(children[i])
		}
		stack = append(stack[:len(stack)-1], children[i]...)
	}
}

// SideBySide shows trees in one picture, with captions if there are any. Where different trees of one grammar
// would look the same, it shows the helpers or the alternatives in which they differ.
func SideBySide(roots []tree.Node, captions []string, o Options) *render.Forest {
	forest, c := new(render.Forest), contrastOf(roots)
	for i, root := range roots {
		forest.Trees = append(forest.Trees, c.tree(root, o))
		if i < len(captions) {
			forest.Trees[i].Title = captions[i]
		}
	}
	return forest
}

// Ambiguity shows the two trees of an ambiguous sentence, with the nodes marked that only one of them has.
func Ambiguity(a language.Ambiguity, o Options) *render.Forest {
	if o.Highlight == nil {
		o.Highlight = differingNodes(a.Trees[:])
	}
	forest := SideBySide(a.Trees[:], nil, o)
	forest.Kind, forest.Title = "ambiguity", "Two trees for “"+a.Trees[0].Grammar().Text(a.Sentence...)+"”"
	if len(a.Sentence) == 0 {
		forest.Title = "Two trees for the empty sentence"
	}
	if a.Covered < len(a.Sentence)-1 {
		forest.Title += fmt.Sprintf(" (no sentence up to length %d has two)", max(a.Covered, 0))
	}
	return forest
}

// Result shows the outcome of a parse: its errors, or its tree and whether there are others.
func Result(ctx context.Context, r *parse.Result, o Options) (*render.Document, error) {
	picture := Tree(r.Tree, o)
	doc := &render.Document{Kind: "result", Main: picture}
	if !r.OK() {
		doc.Blocks = append(doc.Blocks, paragraph("rejected, with "+digits.Counted(len(r.Errors), "error")))
		for _, e := range shown(o, r.Errors) {
			doc.Blocks = append(doc.Blocks, render.Preformatted(e.Error()))
		}
		return doc, nil
	}
	verdict, err := acceptance(ctx, r)
	doc.Blocks = append(doc.Blocks, paragraph(verdict), picture)
	return doc, err
}

// acceptance words how many trees a sentence has, as far as that is quick to find out.
func acceptance(ctx context.Context, r *parse.Result) (string, error) {
	const mostItems = 10_000_000 // for a count that no one has asked for
	isLimit := func(err error) bool { return errors.As(err, new(*limit.Error)) }
	trees, err := r.Count(limit.Items.Set(ctx, min(limit.Items.Value(ctx), mostItems)))
	switch {
	case isLimit(err):
		at, err := r.Ambiguity(ctx)
		if isLimit(err) {
			return "accepted, and perhaps ambiguous: to count the trees would take long", nil
		}
		if at.IsZero() {
			return "accepted", err
		}
		return "accepted, but ambiguous: here is one of several trees, which would take long to count", nil
	case trees == nil:
		return "accepted, but ambiguous: here is one of infinitely many trees", err
	case trees.Cmp(big.NewInt(1)) > 0:
		return fmt.Sprintf("accepted, but ambiguous: here is one of %v trees", trees), nil
	}
	return "accepted", nil
}

// Derivation shows each step as the production's number and the sentential
// form after it, with the symbol that is expanded next emphasised.
func Derivation(ctx context.Context, d *tree.Derivation, o Options) (*render.Grid, error) {
	if o.Most > 0 && len(d.Steps) > o.Most {
		d = &tree.Derivation{Grammar: d.Grammar, Start: d.Start, Order: d.Order, Steps: d.Steps[:o.Most]}
	}
	forms, err := d.Forms(ctx)
	if err != nil {
		return nil, err
	}
	grid := &render.Grid{Kind: "derivation", Borderless: true, Columns: headers("production", "", "form")}
	grid.Columns[0].Align = render.Right
	for i, form := range slices.Insert(forms, 0, []grammar.Symbol{d.Start}) {
		text := symbols(d.Grammar, form)
		if i < len(d.Steps) {
			text[2*d.Steps[i].At].Emphasis = true
		}
		row := []render.Cell{{}, {}, cell(text...)}
		if i > 0 {
			row[0], row[1] = number(d.Steps[i-1].Production), cell(muted("⇒"))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid, nil
}
