package parse

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
)

// A run is one careful parse by an LL(k) table: it can trace, tell what was
// expected, and recover.
type run struct {
	stackMachine
	ll *predictive
	// recent holds the states just after the last k tokens were read, oldest first; readToken keeps it.
	recent []state
	errors *errorList
	// firsts holds, for some slots, the terminals with which the stack from there down can begin.
	firsts map[int32]analysis.Set
	ahead  *analysis.Lookaheads // made when first needed
	// headlong makes a decision that fails after its first token take a
	// production anyway, so that recovery starts where the error is.
	headlong bool
}

func (ll *predictive) newRun(ctx context.Context, in *input, meter *work.Meter) *run {
	return &run{ll: ll, errors: newErrorList(ctx), firsts: map[int32]analysis.Set{none: {}},
		stackMachine: stackMachine{g: ll.decisions.Rules, in: in, toRules: ll.toTable, meter: meter}}
}

func (r *run) err() error {
	if r.ahead != nil {
		return cmp.Or(r.meter.Err(), r.errors.meter.Err(), r.ahead.Err())
	}
	return cmp.Or(r.meter.Err(), r.errors.meter.Err())
}

// choose returns the production for the top of the stack, or decision.Reject.
func (r *run) choose(s state) int {
	d := r.ll.decisions
	p := int(d.Choose(r.symbol(s), func(i int) grammar.Symbol { return r.peek(s, i) }))
	if p == decision.Reject && r.headlong && !d.Sets.LeftRecursive(r.symbol(s)) {
		for i, branches := 0, d.Branches[r.symbol(s)]; ; i++ {
			b := decision.Find(branches, r.peek(s, i))
			if b == nil {
				break
			}
			p, branches = b.Productions[0], b.Deeper
		}
	}
	return p
}

// tryUntil moves the parser on from s, building nothing, until it is about to
// read the given token, is stuck, or is done.
func (r *run) tryUntil(s state, token int) state {
	for s.at < token || s.inserted != lex.Unknown {
		if r.matches(s) {
			s = r.match(s)
		} else if p := r.choose(s); p >= 0 && r.meter.Err() == nil {
			s = r.expand(s, p)
		} else {
			break
		}
	}
	return s
}

// reach returns the token, up to the given one, that the parser gets to from s, or accepted. It leaves no mark.
func (r *run) reach(s state, token int) int {
	defer r.slots.Truncate(r.slots.Len())
	defer r.meter.Trial()()
	if s = r.tryUntil(s, token); r.isDone(s) {
		return accepted
	}
	return s.at
}

// readToken makes the moves up to and including the next match. It reports false if the parser is stuck or done.
func (r *run) readToken(s state) (state, bool) {
	for !r.matches(s) {
		p := r.choose(s)
		if p < 0 || r.meter.Err() != nil {
			return s, false
		}
		s = r.expandForReal(s, p)
	}
	if s.inserted != lex.Unknown {
		r.record(Insert, s, none)
		r.builder.miss(s.inserted)
	} else {
		r.record(Match, s, none)
		r.builder.match()
	}
	s = r.match(s)
	if len(r.recent) == r.ll.table.K() {
		r.recent = append(r.recent[:0], r.recent[1:]...)
	}
	r.recent = append(r.recent, s)
	return s, true
}

func (r *run) expandForReal(s state, p int) state {
	r.record(Expand, s, r.ll.decisions.Production[p])
	r.builder.expand(r.ll.decisions.Production[p])
	return r.expand(s, p)
}

// parse runs to the end of the input or the first error.
func (r *run) parse(ctx context.Context) {
	s := r.begin()
	r.recent = []state{s}
	for ok := true; ok; {
		s, ok = r.readToken(s)
	}
	if r.isDone(s) {
		r.record(Accept, s, none)
		return
	}
	r.record(Reject, s, none)
	r.errors.add(r.diagnose(ctx, r.recent[0], s))
	for ; s.top != bottom; s = r.pop(s) {
		r.builder.miss(r.ll.decisions.Symbol[r.symbol(s)])
	}
}

// diagnose finds the first token that cannot be, and what could. The stack of
// the stuck state will not do: the parser has already chosen productions on
// the strength of the bad token. The state from, k tokens earlier, has not.
func (r *run) diagnose(ctx context.Context, from, stuck state) *Error {
	at, expected := from.at, []grammar.Symbol(nil)
	if r.ll.table.K() > 1 {
		if r.ahead == nil {
			r.ahead = r.ll.decisions.Sets.Lookaheads(ctx)
		}
		at, expected = r.expectedAfter(from, stuck)
	} else {
		for t := range r.next(from).All() {
			if r.ll.table.Resolved() && !r.takes(from, t) {
				continue
			}
			expected = append(expected, t)
		}
	}
	for i, t := range expected {
		expected[i] = r.ll.toUser.of(t)
	}
	return r.in.rejection(at, expected)
}

// next returns the terminals with which the stack of s can begin.
func (r *run) next(s state) analysis.Set { return r.gather(r.firsts, s, r.ll.decisions.Sets.Nullable) }

// gather unites FIRST of the symbols on the stack, for as long as it may go past them.
// It keeps the answer for each slot, so that many errors do not walk a deep stack many times.
func (r *run) gather(known map[int32]analysis.Set, s state, goesPast func(...grammar.Symbol) bool) analysis.Set {
	var pending []int32
	set, ok := known[s.top]
	for ; !ok; set, ok = known[s.top] {
		if pending = append(pending, s.top); !goesPast(r.symbol(s)) {
			break
		}
		s = r.pop(s)
	}
	for _, slot := range slices.Backward(pending) {
		set = bitset.Union(set, r.ll.decisions.Sets.First(r.slots.At(slot).symbol))
		known[slot] = set
	}
	return set
}

// upper returns the stack from the top down, as far as it can matter to the next n tokens.
func (r *run) upper(s state, n int) []grammar.Symbol {
	var symbols []grammar.Symbol
	for ; s.top != none && n > 0; s = r.pop(s) {
		if symbols = append(symbols, r.symbol(s)); !r.ll.decisions.Sets.Nullable(r.symbol(s)) {
			n--
		}
	}
	return symbols
}

// takes reports whether the parser would go on if t came next.
func (r *run) takes(s state, t grammar.Symbol) bool {
	defer r.slots.Truncate(r.slots.Len())
	defer r.meter.Trial()()
	for s.inserted = t; !r.matches(s); {
		p := r.choose(s)
		if p < 0 || r.meter.Err() != nil {
			return r.isDone(s)
		}
		s = r.expand(s, p)
	}
	return true
}

func (r *run) expectedAfter(from, stuck state) (int, []grammar.Symbol) {
	last := min(stuck.at+r.ll.table.K()-1, len(r.in.tokens)-1)
	stack := r.upper(from, last-from.at+1)
	var w []grammar.Symbol
	for at := from.at; at <= last; at++ {
		t := r.peek(from, len(w))
		if next := r.ahead.Next(stack, w); !next.Has(t) {
			return at, slices.Collect(next.All())
		}
		w = append(w, t)
	}
	// The grammar allows all this; it is a resolved conflict that does not.
	return stuck.at, slices.DeleteFunc(slices.Collect(r.next(stuck).All()), func(t grammar.Symbol) bool { return t == r.peek(stuck, 0) })
}
