package parse

import (
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/lex"
)

// A recovery is panic mode as textbooks teach it: skip a token, unless it
// synchronises, and then pop. Two things keep one mistake to one message. The
// stack is popped only for a token that something further down can read. And
// where panic mode would soon run into another error, or skip far, and
// deleting, inserting or replacing one token does better, that is done instead.
type recovery struct {
	*run
	syncs map[Sync]bool
	// readable holds, for some slots, the terminals that begin a symbol at or below them.
	readable map[int32]analysis.Set
}

// synchronisers returns the user's synchronising tokens in the table's symbols.
func (ll *predictive) synchronisers(given []Sync) map[Sync]bool {
	if len(given) == 0 {
		return nil
	}
	syncs := make(map[Sync]bool)
	for _, sync := range given {
		if sync.Token < 0 || !ll.parser.g.IsTerminal(sync.Token) {
			continue
		}
		for a := range ll.rules().Nonterminals() {
			if sync.Nonterminal == AnyNonterminal || sync.Nonterminal == ll.rules().Ancestor(a, ll.parser.g) {
				syncs[Sync{a, ll.toTable.of(sync.Token)}] = true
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

// mend reports the error that the parser runs into at the token wrong, a few
// tokens on from s, and returns a state from which it can go on.
func (rec *recovery) mend(ctx context.Context, s state, wrong int) state {
	slots, undo := rec.slots.Len(), rec.meter.Trial()
	states := slices.Clone(rec.recent)
	first := len(states) - 1 // s itself
	for last := s; last.at < wrong && rec.meter.Err() == nil; states = append(states, last) {
		last = rec.tryUntil(last, last.at+1)
	}
	rec.errors.add(rec.diagnose(ctx, states[max(len(states)-rec.ll.table.K(), 0)], states[len(states)-1]))
	c := rec.contest(states[first:])
	rec.forget(slots)
	if undo(); c.panics {
		s = rec.panicMode(rec.readUntil(s, wrong), true)
	} else {
		if s = rec.readUntil(s, c.best.at); c.best.resume > s.at {
			rec.skip(s)
		}
		s.at, s.inserted = c.best.resume, c.best.missing
	}
	rec.errors.resumed(rec.in, wrong, s.at)
	rec.recent = append(rec.recent[:0], s)
	return s
}

// contest holds patches, in the states that lead to an error, against panic mode.
func (rec *recovery) contest(states []state) *contest {
	stuck := states[len(states)-1]
	after := rec.panicMode(stuck, false)
	c := newContest(patch{stuck.at, after.at, none}, rec.reach(after, after.at+horizon))
	for _, s := range slices.Backward(states) {
		if !c.wants(s.at) {
			break
		}
		c.tryAll(s.at, slices.Collect(rec.next(s).All()), func(p patch, until int) int {
			if p.resume >= len(rec.in.tokens) || p.missing == rec.g.End() {
				return none
			}
			return rec.reach(state{s.top, p.resume, p.missing}, until)
		})
	}
	return c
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
