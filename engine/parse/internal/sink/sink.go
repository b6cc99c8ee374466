// Package sink takes what the parsers put out: a tree, errors and a trace. All are data, which package parse words.
package sink

import (
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/tree"
)

// A Job is what a parser is asked for, beyond its verdict.
type Job struct {
	Recover bool
	// IsSync reports whether the user lets panic mode give up on the nonterminal a at the token t.
	IsSync func(a, t grammar.Symbol) bool
	// Trace, unless it is nil, gets the moves. No tree is then built.
	Trace *Trace
}

// Meter returns the meter for a parser with one stack.
func (j Job) Meter(ctx context.Context) *work.Meter {
	if j.Trace != nil {
		return work.NewMeter(ctx, limit.Trace, "tracing the parse")
	}
	return work.NewMeter(ctx, limit.Nodes, "parsing")
}

// An Outcome is what a parser makes of an input.
// A speed-up gives the zero Outcome for an input that it rejects, or gives up on.
type Outcome struct {
	Tree   tree.Node
	Errors []Error
	Moves  int  // 0 if they were not counted
	Unique bool // whether the input is known to have no other tree
}

// IsSentence reports whether the input was accepted.
func (o Outcome) IsSentence() bool { return !o.Tree.IsZero() && o.Errors == nil }
