package parse

import (
	"context"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
)

// A general is a grammar laid out for Earley's parser. A dot is a production
// with a place in its body; the dots of one production are consecutive.
type general struct {
	g    *grammar.Grammar
	sets *analysis.Sets

	next       []grammar.Symbol // by dot: the symbol after it, or none
	production []int32          // by dot
	firstDot   []int32          // by production; none if it has no sentences
	// goal is the first dot of an added production whose body is the start symbol.
	goal int32
}

func newGeneral(sets *analysis.Sets) *general {
	g := sets.Grammar()
	e := &general{g: g, sets: sets, firstDot: make([]int32, len(g.Productions()))}
	add := func(p int, body []grammar.Symbol) int32 {
		first := int32(len(e.next))
		e.next = append(append(e.next, body...), none)
		for range len(body) + 1 {
			e.production = append(e.production, int32(p))
		}
		return first
	}
	for p, production := range g.Productions() {
		e.firstDot[p] = none
		if sets.Productive(production.Body...) {
			e.firstDot[p] = add(p, production.Body)
		}
	}
	e.goal = add(none, []grammar.Symbol{g.Start()})
	return e
}

func (e *general) head(dot int32) grammar.Symbol { return e.g.Productions()[e.production[dot]].Head }

func (e *general) rules() *grammar.Grammar { return e.g }

func (e *general) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	c := e.newChart(ctx, in)
	r := &reading[chartMark]{recognizer: c, in: in, meter: c.meter}
	errors, mend := newErrorList(ctx), r.stop
	if options.Recover {
		mend = r.mend
	}
	through := r.readAll(errors, mend)
	if err := errors.meter.Err(); err != nil {
		return outcome{}, err
	}
	if !through {
		c.giveUp()
	}
	f := c.finish()
	if err := c.meter.Err(); err != nil {
		return outcome{}, err
	}
	return f.outcome(ctx, errors.errors, options)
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
