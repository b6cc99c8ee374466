package parse

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
)

// A run is one careful parse by an LL(k) table: it can trace, tell what was
// expected, and recover.
type run struct {
	stackMachine
	ll *predictive
	// recent holds the states just after the last k tokens were read, oldest first.
	recent []state
	errors []*Error
	ahead  *analysis.Lookaheads // made when first needed
	// headlong makes a decision that fails after its first token take a
	// production anyway, so that recovery starts where the error is.
	headlong bool
}

func (ll *predictive) newRun(in *input, meter *work.Meter) *run {
	return &run{ll: ll, stackMachine: stackMachine{g: ll.decisions.Rules, in: in, toRules: ll.toTable, meter: meter}}
}

func (r *run) err() error {
	if r.ahead != nil {
		return cmp.Or(r.meter.Err(), r.ahead.Err())
	}
	return r.meter.Err()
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

// advance tries the parser out from s until it is about to read token number
// horizon, fails or accepts. It returns the token it got to, and leaves no mark.
func (r *run) advance(s state, horizon int) (reached int, accepted bool) {
	defer r.slots.Truncate(r.slots.Len())
	defer r.meter.Trial()()
	for s.at < horizon || s.inserted != lex.Unknown {
		if r.matches(s) {
			s = r.match(s)
		} else if p := r.choose(s); p >= 0 && r.meter.Err() == nil {
			s = r.expand(s, p)
		} else {
			return s.at, r.isDone(s)
		}
	}
	return s.at, false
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
	r.errors = append(r.errors, r.diagnose(ctx, s))
	for ; s.top != bottom; s = r.pop(s) {
		r.builder.miss(r.ll.decisions.Symbol[r.symbol(s)])
	}
}

// diagnose finds the first token that cannot be, and what could. The stack of
// the stuck state will not do: the parser has already chosen productions on
// the strength of the bad token. The oldest recent state has not.
func (r *run) diagnose(ctx context.Context, stuck state) *Error {
	from := r.recent[0]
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
func (r *run) next(s state) analysis.Set { return r.ll.decisions.Sets.First(r.upper(s, 1)...) }

// upper returns the stack from the top down, as far as it can matter to the next n tokens.
func (r *run) upper(s state, n int) []grammar.Symbol {
	var symbols []grammar.Symbol
	for ; s.top != none && n > 0 && r.meter.Spend(1); s = r.pop(s) {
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
