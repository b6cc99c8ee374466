package transform

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/grammar"
)

// Inline replaces the nonterminal a, in the rules of all others, by each of its
// bodies. Its own rules go, unless it is recursive or the start symbol.
func Inline(ctx context.Context, g *grammar.Grammar, a grammar.Symbol) (*grammar.Grammar, error) {
	if g.IsTerminal(a) {
		return nil, fmt.Errorf("%s is a terminal; only a nonterminal can be inlined", g.Text(a))
	}
	return apply(ctx, g, "inline", func(d *draft) {
		uses := func(r rule) bool { return slices.Contains(r.body, a) }
		for b := range g.Nonterminals() {
			if b != a && slices.ContainsFunc(d.rules(b), uses) {
				var rules []rule
				for _, r := range d.rules(b) {
					rules = append(rules, d.substitute(r, func(i int) bool { return r.body[i] == a })...)
				}
				d.step("substitute "+d.name(a)+" into "+d.name(b), change{b, d.distinct(rules)})
			}
		}
		if len(d.steps) > 0 && a != d.start && !slices.ContainsFunc(d.rules(a), uses) {
			d.step("drop "+d.name(a)+", which is no longer used", change{a, nil})
		}
	})
}

// substitute returns r with the symbols at the chosen indexes replaced by their
// original bodies, in every combination.
func (d *draft) substitute(r rule, chosen func(i int) bool) []rule {
	rules := []rule{r}
	for i, x := range slices.Backward(r.body) {
		if !chosen(i) {
			continue
		}
		var longer []rule
		for _, inner := range d.original(x) {
			for _, outer := range rules {
				if longer = append(longer, outer.replace(i, i+1, inner)); !d.ok(longer[len(longer)-1]) {
					return nil
				}
			}
		}
		rules = longer
	}
	return rules
}
