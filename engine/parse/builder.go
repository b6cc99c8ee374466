package parse

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/flat"
	"lookahead/engine/tree"
)

// A builder writes a tree in pre-order, from the events of a top-down parse.
type builder struct {
	g  *grammar.Grammar
	in *input
	// toTree turns the input's symbols into those of g, if that is another grammar.
	toTree terminalMap

	nodes flat.Nodes
	open  []openNode
	next  int   // the next token
	read  int32 // the offset after the token before it
}

type openNode struct{ index, missing int32 }

// newBuilder keeps index 0 for the root, since tokens may be skipped before it is known.
func newBuilder(g *grammar.Grammar, in *input, toTree terminalMap) *builder {
	b := &builder{g: g, in: in, toTree: toTree}
	b.nodes.Append(flat.Node{})
	return b
}

func (b *builder) expand(p int) {
	arity := int32(len(b.g.Productions()[p].Body))
	if arity == 0 {
		b.leaf(flat.NewLabel(flat.Empty, int32(p)), b.in.token(b.next).Start)
		return
	}
	node := flat.Node{Label: flat.NewLabel(flat.Inner, int32(p)), Start: b.in.token(b.next).Start}
	b.open = push(b.open, openNode{b.add(node), arity})
}

func (b *builder) match() {
	t := b.in.token(b.next)
	if b.next++; t.Start < t.End { // an End that is not written leaves the text where it was
		b.read = t.End
	}
	b.leaf(flat.NewLabel(flat.Token, int32(b.toTree.of(t.Symbol))), t.Start)
}

func (b *builder) miss(s grammar.Symbol) {
	b.leaf(flat.NewLabel(flat.Missing, int32(s)), b.in.token(b.next).Start)
}

func (b *builder) skip() {
	t := b.in.token(b.next)
	b.next, b.read = b.next+1, t.End
	b.nodes.Append(flat.Node{Label: flat.NewLabel(flat.Skipped, int32(b.toTree.of(t.Symbol))+1), Start: t.Start, End: t.End})
}

// addLeaf adds a leaf of a forest, after the tokens that were skipped before it.
func (b *builder) addLeaf(leaf int32) {
	value, isToken := tokenLeaf.in(leaf)
	if !isToken {
		b.miss(grammar.Symbol(value))
		return
	}
	for b.next < int(value) {
		b.skip()
	}
	b.match()
}

func (b *builder) add(node flat.Node) int32 {
	if len(b.open) == 0 {
		*b.nodes.At(0) = node
		return 0
	}
	return b.nodes.Append(node)
}

// leaf adds a leaf, and closes the nodes of which it is the last descendant.
func (b *builder) leaf(label flat.Label, start int32) {
	b.add(flat.Node{Label: label, Start: start, End: b.read})
	for ; len(b.open) > 0; b.open = b.open[:len(b.open)-1] {
		parent := &b.open[len(b.open)-1]
		if parent.missing--; parent.missing > 0 {
			return
		}
		b.nodes.At(parent.index).End = b.nodes.Len()
	}
}

// finish returns the tree, whose root spans the tokens skipped before and after all else.
func (b *builder) finish() tree.Node {
	if root := b.nodes.At(0); b.nodes.Len() > 1 {
		*root = flat.Node{Label: root.Label.WithChildren(), Start: b.in.tokens[0].Start, End: b.nodes.Len()}
	}
	return tree.New(b.g, b.in.text, b.nodes)
}

// push appends to a stack that may get as deep as the input is long. It doubles
// a full one, where append would add a quarter and so copy it five times over.
func push[T any](stack []T, x T) []T {
	if len(stack) == cap(stack) {
		stack = append(make([]T, 0, max(2*len(stack), 16)), stack...)
	}
	return append(stack, x)
}
