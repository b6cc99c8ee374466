package parse

import (
	"cmp"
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

func (r *Result) parseByChart(ctx context.Context) error {
	e, err := r.parser.earley(ctx)
	if err != nil {
		return err
	}
	if err := r.in.readAll(ctx); err != nil {
		return err
	}
	c := e.newChart(ctx, r.in)
	errors := newErrorList(ctx)
	since, at := 0, c.read(0, len(r.in.tokens))
	for at != accepted && cmp.Or(c.meter.Err(), errors.meter.Err()) == nil {
		if errors.add(r.in.rejection(at, c.expected())); !r.options.Recover {
			break
		}
		var more bool
		if since, more = c.mend(since, at, errors); !more {
			break
		}
		at = c.read(since, len(r.in.tokens))
	}
	if r.Errors = errors.errors; errors.meter.Err() != nil {
		return errors.meter.Err()
	}
	if at != accepted {
		c.giveUp()
	}
	f := c.finish()
	if err := c.meter.Err(); err != nil {
		return err
	}
	if r.Tree, _, err = f.tree(ctx, nil, r.options.Recover); err != nil {
		return err
	}
	r.moves.Set(int(c.nodes.Len()))
	if !f.ambiguous || !r.OK() {
		f = nil
	}
	r.forest.Set(f)
	return nil
}
