package parse

import (
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/tree"
)

// A driver is one way of parsing, made ready for one grammar.
type driver interface {
	// rules returns the grammar that it runs, which may be a rewrite of the parser's.
	rules() *grammar.Grammar
	parse(ctx context.Context, in *input, options Options) (outcome, error)
	// trace adds to t the moves that led to r. The input has its tokens.
	trace(ctx context.Context, r *Result, in *input, t *Trace) error
}

// An acceptor is a driver that can give its verdict without building a tree.
type acceptor interface {
	driver
	accepts(ctx context.Context, in *input) (bool, error)
}

// An outcome is what a driver makes of an input.
type outcome struct {
	tree   tree.Node
	errors []*Error
	// moves counts them. A fast driver has to run again for that.
	moves func(context.Context) (int, error)
	// Whether an accepted input is known to have one tree, or known to have several.
	unique, ambiguous bool
}

func counted(moves int) func(context.Context) (int, error) {
	return func(context.Context) (int, error) { return moves, nil }
}
