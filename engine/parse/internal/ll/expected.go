package ll

import (
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/sink"
)

// The terminals that a predictive parser expects are FIRST of its stack. But the stack on which it
// is stuck will not do, since the wrong token may already have chosen productions. Take
//
//	S → a A b | c A d
//	A → x | ε
//
// On "a d" the parser takes A → ε, because d is in FOLLOW(A). It is then stuck with b on top, though
// x could have come too. So the error is worked out from the configuration k tokens earlier.

// diagnose returns the error of a parser that is stuck. The configuration from is k tokens earlier.
func (r *predictive) diagnose(ctx context.Context, from, stuck configuration) sink.Error {
	wrong, expected := from.at, []grammar.Symbol(nil)
	if r.ll.table.K() > 1 {
		wrong, expected = r.expectedWithinK(ctx, from, stuck)
	} else {
		expected = r.expectedNext(from)
	}
	for i, t := range expected {
		expected[i] = r.ll.toUser.Of(t)
	}
	return sink.Error{Token: wrong, Expected: expected}
}

// expectedNext returns FIRST of the stack, without the terminals that a resolved conflict rules out.
func (r *predictive) expectedNext(c configuration) (expected []grammar.Symbol) {
	for t := range r.firstOfStack(c).All() {
		if !r.ll.table.Resolved() || r.takes(c, t) {
			expected = append(expected, t)
		}
	}
	return expected
}

// takes reports whether the parser would go on if t came next.
func (r *predictive) takes(c configuration, t grammar.Symbol) bool {
	defer r.trial()()
	c.inserted = t
	c = r.readUntil(c, c.at)
	return c.inserted == lex.Unknown || r.isDone(c)
}

// expectedWithinK returns the first token that the stack of from cannot derive, and what it could derive there.
func (r *predictive) expectedWithinK(ctx context.Context, from, stuck configuration) (int, []grammar.Symbol) {
	if r.lookaheads == nil {
		r.lookaheads = r.ll.decisions.Sets.Lookaheads(ctx)
	}
	last := min(stuck.at+r.ll.table.K()-1, r.in.Last())
	stack := r.upperStack(from, last-from.at+1)
	var prefix []grammar.Symbol
	for at := from.at; at <= last; at++ {
		t := r.peek(from, len(prefix))
		if next := r.lookaheads.Next(stack, prefix); !next.Has(t) {
			return at, slices.Collect(next.All())
		}
		prefix = append(prefix, t)
	}
	// The grammar allows all these tokens, so it is a resolved conflict that does not.
	isFound := func(t grammar.Symbol) bool { return t == r.peek(stuck, 0) }
	return stuck.at, slices.DeleteFunc(slices.Collect(r.firstOfStack(stuck).All()), isFound)
}

// upperStack returns the stack from the top down, as far as it can matter to the next n tokens.
func (r *predictive) upperStack(c configuration, n int) []grammar.Symbol {
	var symbols []grammar.Symbol
	for ; c.top != none && n > 0; c = r.pop(c) {
		symbols = append(symbols, r.top(c))
		if !r.ll.decisions.Sets.Nullable(r.top(c)) {
			n--
		}
	}
	return symbols
}

// firstOfStack returns FIRST of the symbols on the stack, read from the top down.
func (r *predictive) firstOfStack(c configuration) analysis.Set {
	return r.uniteFirsts(c, r.ll.decisions.Sets.Nullable, r.firsts)
}

// uniteFirsts unites FIRST of the symbols on the stack, from the top down to the first that it may not go past.
// It keeps the answer for each slot in known, so that many errors do not walk a deep stack many times.
func (r *predictive) uniteFirsts(
	c configuration, goesPast func(...grammar.Symbol) bool, known map[int32]analysis.Set,
) analysis.Set {
	var pending []int32
	set, ok := known[c.top]
	for !ok {
		pending = append(pending, c.top)
		if !goesPast(r.top(c)) {
			break
		}
		c = r.pop(c)
		set, ok = known[c.top]
	}
	for _, slot := range slices.Backward(pending) {
		set = bitset.Union(set, r.ll.decisions.Sets.First(r.slots.At(slot).symbol))
		known[slot] = set
	}
	return set
}
