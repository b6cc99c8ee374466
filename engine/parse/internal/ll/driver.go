// Package ll holds the top-down parsers.
//
//	topdown.go     the pushdown automaton that they share
//	predictive.go  the table-driven LL(k) parser, with expected.go and panicmode.go for its errors
//	backtrack.go   recursive descent that tries each production in turn
//	fast.go        a speed-up for LL(1), which a first reading can leave out
package ll

import (
	"context"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/decision"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/table"
)

// A Driver parses by an LL(k) table. The table's grammar may be a rewrite of the user's.
type Driver struct {
	table           *table.Table
	decisions       *decision.Table
	toTable, toUser tokens.Map
	fast            *fastTable // nil unless k is 1 and the table is of a modest size
}

// New returns the driver of a table, for inputs of the user's grammar. The table must have no unresolved conflict.
func New(user *grammar.Grammar, t *table.Table) (*Driver, error) {
	decisions, err := t.Decisions()
	if err != nil {
		return nil, err
	}
	g := t.Grammar()
	ll := &Driver{table: t, decisions: decisions, toTable: tokens.NewMap(user, g), toUser: tokens.NewMap(g, user)}
	if t.K() == 1 {
		ll.fast = newFastTable(decisions, user, ll.toTable)
	}
	return ll, nil
}

// Parse runs the predictive parser, and maps its tree back to the user's grammar.
func (ll *Driver) Parse(ctx context.Context, in *tokens.Source, job sink.Job) (sink.Outcome, error) {
	r := ll.newPredictive(ctx, in, job)
	if job.Trace == nil {
		r.builder = sink.NewBuilder(ctx, ll.table.Grammar(), in, ll.toTable)
	}
	if job.Recover {
		r.parseWithRecovery(ctx, job.IsSync)
	} else {
		r.parse(ctx)
	}
	if err := r.err(); err != nil {
		return sink.Outcome{}, err
	}
	out, err := r.finish()
	if err == nil && job.Trace == nil {
		out.Tree, err = out.Tree.BackTo(ctx, in.Grammar)
	}
	out.Errors, out.Unique = r.errors.List, !ll.table.Resolved()
	return out, err
}

// ParseFast is the speed-up of Parse. The table must be of the input's own grammar.
func (ll *Driver) ParseFast(ctx context.Context, in *tokens.Source) (sink.Outcome, error) {
	if ll.fast == nil {
		return sink.Outcome{}, nil
	}
	w := sink.NewWriter(ctx, min(16+2*len(in.Text), chunk.Size))
	isAccepted := ll.fast.parse(ctx, in, &w)
	if !isAccepted {
		return sink.Outcome{}, w.Err()
	}
	root, err := w.Tree(in.Grammar, in.Text)
	return sink.Outcome{Tree: root, Unique: !ll.table.Resolved()}, err
}

// Accepts gives the verdict without a tree.
func (ll *Driver) Accepts(ctx context.Context, in *tokens.Source) (bool, error) {
	if ll.fast != nil && !ll.table.Resolved() {
		return ll.fast.accepts(ctx, in)
	}
	in, err := in.Listed(ctx)
	if err != nil {
		return false, err
	}
	r := ll.newPredictive(ctx, in, sink.Job{})
	return r.reach(r.begin(), repair.Accepted) == repair.Accepted, r.err()
}
