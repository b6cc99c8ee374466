package sink

import (
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/flat"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/tree"
)

// A Builder builds the tree of any parser. It is told the nodes in pre-order, as a top-down parser finds them.
// A node ends once it has a child for each symbol of its body. Skipped tokens are children beyond those.
type Builder struct {
	Writer
	g      *grammar.Grammar
	in     *tokens.Source
	toTree tokens.Map // from the input's terminals to those of g

	open       []openNode
	next       int // the next token
	hasSkipped bool
}

// An openNode is a node that still lacks some of its children.
type openNode struct{ index, lacks int32 }

// NewBuilder returns a builder of a tree of g, for a source that has its List.
func NewBuilder(ctx context.Context, g *grammar.Grammar, in *tokens.Source, toTree tokens.Map) *Builder {
	b := &Builder{Writer: NewWriter(ctx, min(4*len(in.List), chunk.Size)), g: g, in: in, toTree: toTree}
	b.Put(0, 0) // this keeps index 0 for the root, since tokens may be skipped before that is known
	return b
}

// Expand adds a node of production p. The next nodes are its children.
func (b *Builder) Expand(p int) {
	if arity := int32(len(b.g.Productions()[p].Body)); arity > 0 {
		b.open = chunk.Push(b.open, openNode{b.add(flat.Inner, int32(p)), arity})
		return
	}
	b.add(flat.Empty, int32(p))
	b.endChild()
}

// Match adds the token at, after any before it that recovery has left out.
func (b *Builder) Match(at int) {
	b.SkipTo(at)
	t := b.in.At(at)
	b.next++
	b.MakeRoom()
	b.PutToken(flat.NewLabel(flat.Token, int32(b.toTree.Of(t.Symbol))), t)
	b.endChild()
}

// Miss adds a symbol that the input lacks. It stands for any tokens that are left before the token until.
func (b *Builder) Miss(x grammar.Symbol, until int) {
	b.add(flat.Missing, int32(x))
	b.SkipTo(until)
	b.endChild()
}

// SkipTo adds the tokens before the given one as skipped, unless they are in the tree already.
func (b *Builder) SkipTo(token int) {
	for ; b.next < token; b.next++ {
		t := b.in.At(b.next)
		b.MakeRoom()
		b.PutToken(flat.SkippedLabel(int32(b.toTree.Of(t.Symbol))), t)
		b.hasSkipped = true
	}
}

// add adds a node that reads no token, and returns its index.
func (b *Builder) add(kind flat.Kind, value int32) int32 {
	label, start := flat.NewLabel(kind, value), b.in.At(b.next).Start
	if len(b.open) == 0 {
		*b.at(0) = flat.Node{Label: label, Start: start, End: b.read}
		return 0
	}
	b.MakeRoom()
	b.Put(label, start)
	return b.Len() - 1
}

// endChild closes the nodes of which the latest leaf is the last descendant.
func (b *Builder) endChild() {
	for ; len(b.open) > 0; b.open = b.open[:len(b.open)-1] {
		parent := &b.open[len(b.open)-1]
		parent.lacks--
		if parent.lacks > 0 {
			return
		}
		b.Close(parent.index)
	}
}

// Finish returns the tree, whose root spans the tokens skipped before and after all else.
func (b *Builder) Finish() (tree.Node, error) {
	if root := b.at(0); b.hasSkipped {
		*root = flat.Node{Label: root.Label.WithChildren(), Start: b.in.List[0].Start, End: b.Len()}
	}
	return b.Tree(b.g, b.in.Text)
}
