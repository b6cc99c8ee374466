package transform

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/inverse"
)

// RemoveUnits replaces each production A → B by the productions of B.
func RemoveUnits(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	return apply(ctx, g, "remove_units", (*draft).removeUnits)
}

func (d *draft) removeUnits() {
	isUnit := func(r rule) bool { return len(r.body) == 1 && !d.g.IsTerminal(r.body[0]) }
	// From the bottom up, each nonterminal finds the ones that it leads to already rewritten.
	for c := range d.Units().NumComponents() {
		for _, a := range d.Units().Members(c) {
			if slices.ContainsFunc(d.rules(a), isUnit) && d.meter.Err() == nil {
				d.step("replace the unit productions of "+d.name(a)+" by what they lead to", change{a, d.distinct(d.throughUnits(a, isUnit))})
			}
		}
	}
}

// throughUnits returns the rules of a with each unit rule replaced, where it
// stands, by the other rules that it leads to.
func (d *draft) throughUnits(a grammar.Symbol, isUnit func(rule) bool) []rule {
	seen := map[grammar.Symbol]bool{a: true}
	return d.unfold(d.rules(a), func(r rule) (unfold, keep bool) {
		if !isUnit(r) {
			return false, true
		}
		again := seen[r.body[0]]
		seen[r.body[0]], d.lossy = true, d.lossy || again
		return !again, false
	})
}

// unfold goes through the rules in order. Where decide says so, it replaces
// the first symbol of a rule by each of its rules, and goes through these too.
func (d *draft) unfold(rules []rule, decide func(rule) (unfold, keep bool)) []rule {
	var done []rule
	pending := slices.Clone(rules)
	slices.Reverse(pending)
	for len(pending) > 0 {
		r := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		unfold, keep := decide(r)
		if keep {
			done = append(done, r)
		}
		if unfold {
			for _, inner := range slices.Backward(d.rules(r.body[0])) {
				if pending = append(pending, d.packed(r.replace(0, 1, inner))); !d.ok(pending[len(pending)-1]) {
					return nil
				}
			}
		}
	}
	return done
}

// packed returns r with a long run of final actions stored once, so that
// substitution along a chain does not copy more of them at every link.
func (d *draft) packed(r rule) rule {
	const longestRun = 8
	from := len(r.actions)
	for from > 0 && int(r.actions[from-1].At) == len(r.body) {
		from--
	}
	if len(r.actions)-from > longestRun {
		d.shared = append(d.shared, r.actions[from:])
		r.actions = append(r.actions[:from:from], inverse.Action{Op: inverse.Do, At: int32(len(r.body)), Arg: int32(len(d.shared) - 1)})
	}
	return r
}
