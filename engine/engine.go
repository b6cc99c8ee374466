// Package engine is the short way in for Go programs: compile a grammar, parse
// a text, walk the tree.
//
// Any context-free grammar will do. One that is LL(1), or becomes so by
// removing left recursion and factoring, is parsed by a table in linear time;
// any other by a general parser. The tree is always one of the grammar as it
// was written.
//
// Everything here is safe to share between goroutines. Nothing panics on bad
// input, and nothing prints. Work stops when its context ends, or with a
// *limit.Error at one of the bounds of package limit.
//
// The packages below this one give the sets, tables, transforms and pictures.
package engine

import (
	"context"
	"fmt"
	"math/big"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/engine/tree"
)

type (
	// A Node is a node of a tree, and stands for the tree below it.
	Node = tree.Node
	// Options steer the reading of a grammar: its notation, start symbol and scanner hooks.
	Options = notation.Options
	// A Scanner is a hook that finds tokens which no pattern can describe.
	Scanner = grammar.Scanner
	// GrammarErrors is all the mistakes in the text of a grammar.
	GrammarErrors = source.Errors
	// A SyntaxError is a place where an input leaves the language.
	SyntaxError = parse.Error
)

// A Grammar is a grammar that is ready to parse.
type Grammar struct{ parser *parse.Parser }

// Compile reads a grammar in any of the notations. Mistakes in it come as [GrammarErrors].
func Compile(ctx context.Context, text string) (*Grammar, error) {
	return CompileWith(ctx, text, Options{})
}

// CompileWith is Compile with options.
func CompileWith(ctx context.Context, text string, options Options) (*Grammar, error) {
	rules, err := notation.Read(ctx, text, options)
	if err != nil {
		return nil, err
	}
	g := New(rules)
	if _, err := g.parser.Lexer(ctx); err != nil {
		return nil, err
	}
	return g, nil
}

// New returns the Grammar of rules that another package has made.
func New(rules *grammar.Grammar) *Grammar { return &Grammar{parse.New(rules)} }

// Rules returns the symbols and productions, and the reader's notes.
func (g *Grammar) Rules() *grammar.Grammar { return g.parser.Grammar() }

// Parser returns the parser behind g, which offers a choice of methods, error
// recovery, traces, and all the trees of an ambiguous input.
func (g *Grammar) Parser() *parse.Parser { return g.parser }

// Parse returns the tree of text. If the text is rejected, it returns the
// partial tree and a *[SyntaxError]. If it has several trees, it returns one of
// them and an *[AmbiguityError], which a caller may choose to ignore. To count
// the trees can take far longer than the parse; [Grammar.Parser] parses without that.
func (g *Grammar) Parse(ctx context.Context, text string) (Node, error) {
	r, err := g.parser.Parse(ctx, parse.Text(text), parse.Options{})
	if err != nil {
		return Node{}, err
	}
	if !r.OK() {
		return r.Tree, r.Errors[0]
	}
	trees, err := r.Count(ctx)
	if err == nil && (trees == nil || !trees.IsInt64() || trees.Int64() > 1) {
		err = &AmbiguityError{Trees: trees}
	}
	return r.Tree, err
}

// Accepts reports whether text is in the language, without building a tree.
func (g *Grammar) Accepts(ctx context.Context, text string) (bool, error) {
	return g.parser.Accepts(ctx, parse.Text(text))
}

// An AmbiguityError says that a text has more than one tree.
type AmbiguityError struct {
	Trees *big.Int // nil for infinitely many
}

func (e *AmbiguityError) Error() string {
	if e.Trees == nil {
		return "the input is ambiguous: it has infinitely many trees"
	}
	return fmt.Sprintf("the input is ambiguous: it has %v trees", e.Trees)
}

// Fold computes a value for each node from the values of its children, and
// returns that of root, or the first error. It does not recurse, so the depth
// of the input is no danger. The slice is good only during the call.
func Fold[T any](root Node, combine func(node Node, children []T) (T, error)) (T, error) {
	return tree.Fold(root, combine)
}
