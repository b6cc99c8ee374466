package parse

import (
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/lex"
)

const (
	// horizon is the number of tokens over which a way of recovering is tried out.
	horizon = 100
	// hindsight is how many tokens before an error a repair may be made: a
	// mistake often reads as something else for a token or two.
	hindsight = 2
)

// A recovery is panic mode as textbooks teach it: skip a token, unless it
// synchronises, and then pop. Two things keep one mistake to one message. The
// stack is popped only for a token that something further down can read. And
// where panic mode would soon run into another error, while deleting,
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
		if sync.Token < 0 || !r.parser.g.IsTerminal(sync.Token) {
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
		wrong := r.reach(s, accepted)
		if wrong == accepted {
			s = rec.readUntil(s, accepted)
			break
		}
		s = rec.mend(ctx, rec.readUntil(s, wrong-hindsight), wrong)
	}
	if len(r.errors.errors) == 0 {
		r.record(Accept, s, none)
	} else {
		r.record(Finish, s, none)
	}
}

// readUntil parses until the given token is next, or the parser is done.
func (rec *recovery) readUntil(s state, token int) state {
	for ok := true; ok && (s.at < token || s.inserted != lex.Unknown); {
		s, ok = rec.readToken(s)
	}
	return s
}

// canGoOn reports whether the parser would read the next token, or accept.
func (rec *recovery) canGoOn(s state) bool {
	return rec.next(s).Has(rec.peek(s, 0)) && rec.reach(s, s.at+1) > s.at
}

// An edit deletes, inserts or replaces one token.
type edit struct {
	at, skipped int
	inserted    grammar.Symbol // or lex.Unknown
}

// mend reports the error that the parser runs into at the token wrong, a few
// tokens on from s, and returns a state from which it can go on.
func (rec *recovery) mend(ctx context.Context, s state, wrong int) state {
	slots, undo := rec.slots.Len(), rec.meter.Trial()
	states := slices.Clone(rec.recent)
	first := len(states) - 1 // s itself
	for last := s; last.at < wrong && rec.meter.Err() == nil; states = append(states, last) {
		last, _ = rec.tryUntil(last, last.at+1)
	}
	rec.errors.add(rec.diagnose(ctx, states[max(len(states)-rec.ll.table.K(), 0)], states[len(states)-1]))
	best, found := rec.bestEdit(states[first:])
	rec.forget(slots)
	if undo(); found {
		if s = rec.readUntil(s, best.at); best.skipped > 0 {
			rec.skip(s)
		}
		s.at, s.inserted = s.at+best.skipped, best.inserted
	} else {
		s = rec.panicMode(rec.readUntil(s, wrong), true)
	}
	rec.recent = append(rec.recent[:0], s)
	return s
}

// bestEdit returns the edit, in one of the states that lead to an error, that gets further than panic mode.
func (rec *recovery) bestEdit(states []state) (best edit, found bool) {
	after := rec.panicMode(states[len(states)-1], false)
	enough := after.at + horizon
	furthest := rec.reach(after, enough)
	for _, s := range slices.Backward(states) {
		try := func(skipped int, inserted grammar.Symbol) {
			if furthest < enough && s.at+skipped < len(rec.in.tokens) && inserted != rec.g.End() {
				if reached := rec.reach(state{s.top, s.at + skipped, inserted}, enough); reached > furthest {
					best, found, furthest = edit{s.at, skipped, inserted}, true, reached
				}
			}
		}
		try(1, lex.Unknown)
		for skipped := range 2 {
			for t := range rec.next(s).All() {
				try(skipped, t)
			}
		}
	}
	return best, found
}

// forget drops the slots that a trial has added.
func (rec *recovery) forget(slots int32) {
	for i := slots; i < rec.slots.Len(); i++ {
		delete(rec.readable, i)
		delete(rec.firsts, i)
	}
	rec.slots.Truncate(slots)
}

// panicMode skips and pops until the parser can go on. It is only a trial unless forReal is set.
func (rec *recovery) panicMode(s state, forReal bool) state {
	d := rec.ll.decisions
	for !rec.canGoOn(s) && rec.meter.Spend(1) && rec.err() == nil {
		top, t := rec.symbol(s), rec.peek(s, 0)
		awaited := t == rec.g.End() || s.top != bottom && rec.gather(rec.readable, rec.pop(s), always).Has(t)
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

func always(...grammar.Symbol) bool { return true }

func (rec *recovery) skip(s state) {
	rec.errors.skipping(rec.in, s.at)
	rec.record(Skip, s, none)
	rec.builder.skip()
}
