package transform

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
)

// RemoveUnits replaces each production A → B by the productions of B.
func RemoveUnits(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	return apply(ctx, g, "remove_units", (*draft).removeUnits)
}

func (d *draft) removeUnits() {
	isUnit := func(r rule) bool { return len(r.body) == 1 && !d.g.IsTerminal(r.body[0]) }
	var changes []change
	for a := range d.g.Nonterminals() {
		if slices.ContainsFunc(d.rules(a), isUnit) {
			changes = append(changes, change{a, d.distinct(d.throughUnits(a, isUnit))})
		}
	}
	for _, c := range changes {
		d.step("replace the unit productions of "+d.name(c.head)+" by what they lead to", c)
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
				if pending = append(pending, r.replace(0, 1, inner)); !d.ok(pending[len(pending)-1]) {
					return nil
				}
			}
		}
	}
	return done
}
