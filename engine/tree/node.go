// Package tree holds parse trees, syntax trees and derivations.
//
// A tree is stored flat, and its text is spans of the input. No function here
// recurses, so a tree may be as deep as memory allows. Trees never change and
// are safe to share between goroutines.
package tree

import (
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/flat"
	"lookahead/engine/source"
)

// A Node is a node of a tree, and stands for the tree below it. Nodes are
// small values, and equal only if they are the same node of the same tree. The
// zero Node is no node, and only IsZero may be asked of it.
type Node struct {
	t *store
	i int32
}

type store struct {
	g     *grammar.Grammar
	text  string
	nodes flat.Nodes
	// spans is set in a syntax tree, where the text of a node cannot be read
	// off its leaves.
	spans []span

	indexOnce sync.Once
	index     *source.Index
}

type span struct{ start, end int32 }

// New returns the root of the tree that one of the engine's parsers has built.
func New(g *grammar.Grammar, text string, nodes flat.Nodes) Node {
	return Node{t: &store{g: g, text: text, nodes: nodes}}
}

// A Kind says what a node stands for.
type Kind int

// The kinds of node.
const (
	Nonterminal Kind = iota // with no children if its production is empty
	Token                   // in a syntax tree, an operator has children
	Missing                 // a symbol that a rejected input lacks or never got to
	Skipped                 // text that error recovery passed over
)

// IsZero reports whether n is the zero Node.
func (n Node) IsZero() bool { return n.t == nil }

func (n Node) raw() *flat.Node { return n.t.nodes.At(n.i) }

// end returns the index after the last descendant of n.
func (n Node) end() int32 {
	if raw := n.raw(); !raw.Label.IsLeaf() {
		return raw.End
	}
	return n.i + 1
}

// Grammar returns the grammar that the tree belongs to.
func (n Node) Grammar() *grammar.Grammar { return n.t.g }

// IsSyntax reports whether n is part of a syntax tree, as made by AST.
func (n Node) IsSyntax() bool { return n.t.spans != nil }

// Kind returns what n stands for.
func (n Node) Kind() Kind {
	switch n.raw().Label.Kind() {
	case flat.Inner, flat.Empty:
		return Nonterminal
	case flat.Token, flat.Operator:
		return Token
	case flat.Skipped:
		return Skipped
	}
	return Missing
}

// Symbol returns the symbol of n, or -1 for skipped text that is no terminal.
func (n Node) Symbol() grammar.Symbol {
	label := n.raw().Label
	switch label.Kind() {
	case flat.Inner, flat.Empty:
		return n.t.g.Productions()[label.Value()].Head
	case flat.Skipped:
		return grammar.Symbol(label.Value() - 1)
	}
	return grammar.Symbol(label.Value())
}

// Name returns the name of n's symbol or, if it has none, its text.
func (n Node) Name() string {
	if s := n.Symbol(); s >= 0 {
		return n.t.g.Name(s)
	}
	return n.Text()
}

// Production returns the index of the production that expands n, or -1.
func (n Node) Production() int {
	if n.Kind() != Nonterminal {
		return -1
	}
	return int(n.raw().Label.Value())
}

func (n Node) span() span {
	if n.t.spans != nil {
		return n.t.spans[n.i]
	}
	start := n.raw().Start
	return span{start, max(start, n.t.nodes.At(n.end()-1).End)}
}

// Text returns the input from the first token of n to the last.
func (n Node) Text() string {
	s := n.span()
	return n.t.text[s.start:s.end]
}

// Position returns the line and column at which the text of n begins.
func (n Node) Position() source.Position {
	n.t.indexOnce.Do(func() { n.t.index = source.NewIndex(n.t.text) })
	return n.t.index.Position(int(n.span().start))
}
