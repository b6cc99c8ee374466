package parse

import (
	"context"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
)

// A general is the driver of Earley's parser.
type general struct {
	*itemset.Items
	g    *grammar.Grammar
	sets *analysis.Sets
}

func newGeneral(sets *analysis.Sets) *general {
	return &general{Items: itemset.NewItems(sets.Structure), g: sets.Grammar(), sets: sets}
}

func (e *general) rules() *grammar.Grammar { return e.g }

func (e *general) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	c := e.newChart(ctx, in)
	r := &reading[chartMark]{recognizer: c, in: in, meter: c.meter}
	errors, through := r.readWith(ctx, options)
	if !through {
		c.giveUp()
	}
	c.finish(c.spellOutChain)
	return c.outcome(ctx, errors, options)
}

func (e *general) accepts(ctx context.Context, in *input) (bool, error) {
	if err := in.readAll(ctx); err != nil {
		return false, err
	}
	c := e.newChart(ctx, in)
	r := &reading[chartMark]{recognizer: c, in: in, meter: c.meter}
	return r.read(0, len(in.tokens)) == accepted, c.meter.Err()
}

func (e *general) trace(ctx context.Context, r *Result, in *input, t *Trace) error {
	return guessRight(ctx, r, in, t)
}
