package parse

import (
	"context"
	"math"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/lex"
)

// horizon is the number of tokens over which a way of recovering is tried out.
const horizon = 8

// A recovery is panic mode as textbooks teach it: skip a token, unless it
// synchronises, and then pop. Two things keep one mistake to one message. The
// stack is popped only for a token that something further down can read. And
// where panic mode would run into another error at once, while deleting,
// inserting or replacing one token would not, that is done instead.
type recovery struct {
	*run
	syncs map[Sync]bool
	// readable holds, for some slots, the terminals that begin a symbol at or below them.
	readable map[int32]analysis.Set
}

// synchronisers returns the user's synchronising tokens in the table's symbols.
func (r *Result) synchronisers() map[Sync]bool {
	if len(r.options.Sync) == 0 {
		return nil
	}
	syncs := make(map[Sync]bool)
	for _, sync := range r.options.Sync {
		if !r.parser.g.IsTerminal(sync.Token) {
			continue
		}
		for a := range r.ll.table.Grammar().Nonterminals() {
			if sync.Nonterminal == AnyNonterminal || sync.Nonterminal == r.ll.table.Grammar().Ancestor(a, r.parser.g) {
				syncs[Sync{a, r.ll.toTable.of(sync.Token)}] = true
			}
		}
	}
	return syncs
}

func (r *run) parseWithRecovery(ctx context.Context, syncs map[Sync]bool) {
	rec := recovery{run: r, syncs: syncs, readable: map[int32]analysis.Set{none: {}}}
	r.headlong = true
	s := r.begin()
	r.recent = []state{s}
	for r.err() == nil {
		if !rec.canGoOn(s) {
			if e := r.diagnose(ctx, s); len(r.errors) == 0 || e.token > r.errors[len(r.errors)-1].token {
				r.errors = append(r.errors, e)
			}
			s = rec.mend(s)
			r.recent = append(r.recent[:0], s)
		}
		var ok bool
		if s, ok = r.readToken(s); !ok {
			break
		}
	}
	if len(r.errors) == 0 {
		r.record(Accept, s, none)
	} else {
		r.record(Finish, s, none)
	}
}

// canGoOn reports whether the parser would read the next token, or accept.
func (rec *recovery) canGoOn(s state) bool { return rec.reach(s, s.at+1) > s.at }

func (rec *recovery) reach(s state, horizon int) int {
	reached, accepted := rec.advance(s, horizon)
	if accepted {
		return math.MaxInt
	}
	return reached
}

// mend returns a state from which the parser can go on.
func (rec *recovery) mend(s state) state {
	slots := rec.slots.Len()
	undo := rec.meter.Trial()
	after := rec.panicMode(s, false)
	undo()
	limit := after.at + horizon
	best, furthest := s, rec.reach(after, limit)
	rec.forget(slots)
	if furthest >= limit {
		return rec.panicMode(s, true)
	}
	try := func(skipped int, inserted grammar.Symbol) {
		edited := state{s.top, s.at + skipped, inserted}
		if edited.at >= len(rec.in.tokens) || inserted == rec.g.End() {
			return
		}
		if reached := rec.reach(edited, limit); reached > furthest {
			best, furthest = edited, reached
		}
	}
	try(1, lex.Unknown)
	for skipped := range 2 {
		for t := range rec.next(s).All() {
			try(skipped, t)
		}
	}
	if best == s {
		return rec.panicMode(s, true)
	}
	if best.at > s.at {
		rec.skip(s)
	}
	return best
}

// forget drops the slots that a trial has added.
func (rec *recovery) forget(slots int32) {
	for i := slots; i < rec.slots.Len(); i++ {
		delete(rec.readable, i)
	}
	rec.slots.Truncate(slots)
}

// panicMode skips and pops until the parser can go on. It is only a trial unless forReal is set.
func (rec *recovery) panicMode(s state, forReal bool) state {
	d := rec.ll.decisions
	for !rec.canGoOn(s) && rec.meter.Spend(1) {
		top, t := rec.symbol(s), rec.peek(s, 0)
		awaited := t == rec.g.End() || s.top != bottom && rec.readableFrom(rec.pop(s)).Has(t)
		switch p := rec.choose(s); {
		case awaited && p >= 0 && d.Sets.Nullable(rec.g.Productions()[p].Body...):
			if forReal {
				s = rec.expandForReal(s, p)
			} else {
				s = rec.expand(s, p)
			}
		case awaited && (rec.g.IsTerminal(top) || t == rec.g.End() || d.Sets.Follow(top).Has(t) || rec.syncs[Sync{d.Symbol[top], t}]):
			if forReal {
				rec.record(Pop, s, none)
				rec.builder.miss(d.Symbol[top])
			}
			s = rec.pop(s)
		default:
			if forReal {
				rec.skip(s)
			}
			s.at++
		}
	}
	return s
}

// skip passes over a token. Text that is no token is a mistake of its own.
func (rec *recovery) skip(s state) {
	if rec.in.token(s.at).Symbol == lex.Unknown && s.at > rec.errors[len(rec.errors)-1].token {
		rec.errors = append(rec.errors, rec.in.errorAt(s.at, nil))
	}
	rec.record(Skip, s, none)
	rec.builder.skip()
}

func (rec *recovery) readableFrom(s state) analysis.Set {
	var pending []int32
	set, known := rec.readable[s.top]
	for ; !known; set, known = rec.readable[s.top] {
		pending, s = append(pending, s.top), rec.pop(s)
	}
	for i := len(pending) - 1; i >= 0; i-- {
		set = bitset.Union(set, rec.ll.decisions.Sets.First(rec.slots.At(pending[i]).symbol))
		rec.readable[pending[i]] = set
	}
	return set
}
