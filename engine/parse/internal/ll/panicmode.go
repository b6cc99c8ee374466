package ll

import (
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
)

// A recovery takes a predictive parser past its errors. The textbook's way is panic mode.
// With X on top of the stack and the token a next, it repeats until the parser can go on:
//
//	if X is a terminal, pop X
//	if a is a synchronising token of X, such as one in FOLLOW(X), pop X
//	otherwise skip a
//
// Two additions keep one mistake to one message. X is popped only if a symbol further down can
// begin with a. And a repair of one token takes the place of panic mode if it does better (package repair).
//
// The rule is in panicMode.
type recovery struct {
	*predictive
	isSync func(a, t grammar.Symbol) bool // as in sink.Job
	// firstsBelow holds the union of FIRST of each symbol at or below a slot, for the slots asked about.
	firstsBelow map[int32]analysis.Set
}

// parseWithRecovery runs to the end of the input. It finds each error on trial first.
// The real parse stays some tokens behind, since a repair may be made before the error.
func (r *predictive) parseWithRecovery(ctx context.Context, isSync func(a, t grammar.Symbol) bool) {
	rec := recovery{predictive: r, isSync: isSync, firstsBelow: map[int32]analysis.Set{none: {}}}
	r.recovers = true
	c := r.begin()
	r.recent = []configuration{c}
	for r.err() == nil {
		wrong := r.reach(c, repair.Accepted)
		if wrong == repair.Accepted {
			c = r.readUntil(c, repair.Accepted)
			break
		}
		c = r.readUntil(c, wrong-repair.FarBack)
		c = rec.recover(ctx, c, wrong)
	}
	if len(r.errors.List) == 0 {
		r.record(sink.Accept, c, none)
	} else {
		r.record(sink.Finish, c, none)
	}
}

// recover reports the error at the token wrong, which is a few tokens on from c.
// It returns a configuration from which the parser can go on.
func (r *recovery) recover(ctx context.Context, c configuration, wrong int) configuration {
	// The history gets the configuration before each token, up to the wrong one.
	slots, undo := r.slots.Len(), r.trial()
	history := slices.Clone(r.recent)
	present := len(history) - 1 // the place of c
	for next := c; next.at < wrong && r.meter.Err() == nil; {
		next = r.readUntil(next, next.at+1)
		history = append(history, next)
	}
	earlier, stuck := history[max(len(history)-r.ll.table.K(), 0)], history[len(history)-1]
	r.errors.Add(r.diagnose(ctx, earlier, stuck))
	search := r.searchRepairs(history[present:])
	for i := slots; i < r.slots.Len(); i++ {
		delete(r.firstsBelow, i)
		delete(r.firsts, i)
	}
	undo()

	if search.IsPanicMode {
		c = r.panicMode(r.readUntil(c, wrong))
	} else {
		c = r.apply(search.Best, r.readUntil(c, search.Best.At))
	}
	r.errors.Resumed(wrong, c.at)
	r.recent = append(r.recent[:0], c)
	return c
}

// panicMode skips and pops until the parser can go on.
func (r *recovery) panicMode(c configuration) configuration {
	for !r.canGoOn(c) && r.meter.Spend(1) && r.err() == nil {
		x, a := r.top(c), r.peek(c, 0)
		isWanted := r.isWantedBelow(c, a)
		p := r.predict(c)
		switch {
		case isWanted && p >= 0 && r.ll.decisions.Sets.Nullable(r.g.Productions()[p].Body...):
			r.record(sink.Expand, c, p) // X can derive ε, so nothing is missing here
			c = r.expand(c, p)
		case isWanted && (r.g.IsTerminal(x) || r.synchronises(x, a)):
			r.record(sink.Pop, c, none)
			c = r.pop(c)
		default:
			c = r.skip(c)
		}
	}
	return c
}

// canGoOn reports whether the parser would read the next token, or accept.
func (r *recovery) canGoOn(c configuration) bool {
	return r.firstOfStack(c).Has(r.peek(c, 0)) && r.reach(c, c.at+1) > c.at
}

// isWantedBelow reports whether some symbol under the top of the stack can begin with a.
func (r *recovery) isWantedBelow(c configuration, a grammar.Symbol) bool {
	always := func(...grammar.Symbol) bool { return true }
	return a == r.g.End() || c.top != bottom && r.uniteFirsts(r.pop(c), always, r.firstsBelow).Has(a)
}

// synchronises reports whether a is a synchronising token of the nonterminal x.
func (r *recovery) synchronises(x, a grammar.Symbol) bool {
	if a == r.g.End() || r.ll.decisions.Sets.Follow(x).Has(a) {
		return true
	}
	return r.isSync(r.ll.table.Grammar().Ancestor(r.userOf.Symbol[x], r.in.Grammar), r.ll.toUser.Of(a))
}

// searchRepairs tries panic mode in the last of the configurations, and then repairs in each, latest first.
func (r *recovery) searchRepairs(history []configuration) *repair.Search {
	stuck := history[len(history)-1]
	after := r.panicMode(stuck)
	panicMode := repair.Edit{At: stuck.at, Resume: after.at, Inserted: none}
	search := repair.NewSearch(panicMode, r.reach(after, after.at+repair.TrialLength))
	for _, c := range slices.Backward(history) {
		if !search.Wants(c.at) {
			break
		}
		search.TryAll(c.at, slices.Collect(r.firstOfStack(c).All()), func(fix repair.Edit, until int) int {
			if fix.Resume >= len(r.in.List) || fix.Inserted == r.g.End() {
				return none
			}
			return r.reach(configuration{c.top, fix.Resume, fix.Inserted}, until)
		})
	}
	return search
}

// apply makes a repair, which skips one token at most.
func (r *recovery) apply(fix repair.Edit, c configuration) configuration {
	if fix.Resume > c.at {
		c = r.skip(c)
	}
	c.inserted = fix.Inserted
	return c
}

// skip passes over the next token.
func (r *recovery) skip(c configuration) configuration {
	if !r.onTrial {
		r.errors.Skipping(c.at)
	}
	r.record(sink.Skip, c, none)
	c.at++
	return c
}
