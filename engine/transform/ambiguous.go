package transform

import (
	"maps"
	"slices"
	"strings"

	"lookahead/engine/grammar"
	custom "lookahead/engine/internal/operator"
)

// A nonterminal that both begins a body of its own and ends one is ambiguous, as
// E is in E → E + E. Any precedence mends that and keeps the language, so these
// passes take the customary one.

// operands reports whether a is the first symbol of a longer body, and whether it is the last.
func operands(a grammar.Symbol, body []grammar.Symbol) (hasLeft, hasRight bool) {
	n := len(body)
	return n > 1 && body[0] == a, n > 1 && body[n-1] == a
}

func isAmbiguousByForm(a grammar.Symbol, rules []rule) bool {
	left, right := false, false
	for _, r := range rules {
		hasLeft, hasRight := operands(a, r.body)
		left, right = left || hasLeft, right || hasRight
	}
	return left && right
}

// gatherOperators brings operators into their rule, where each has a nonterminal to itself as in E → Sum and Sum → E + E.
func (d *draft) gatherOperators() {
	for a := range d.g.Nonterminals() {
		var gathered []grammar.Symbol
		rules := d.unfold(d.rules(a), func(r rule) (unfold, keep bool) {
			unfold = len(r.body) == 1 && !slices.Contains(gathered, r.body[0]) && d.holdsOperators(r.body[0], a)
			if unfold {
				gathered = append(gathered, r.body[0])
			}
			return unfold, !unfold
		})
		if gathered != nil && isAmbiguousByForm(a, rules) {
			d.step("substitute "+d.text(gathered...)+" into "+d.name(a), change{a, rules})
		}
	}
	d.dropOrphans()
}

// holdsOperators reports whether b has a body with a as an operand, or a unit production that leads to such a body.
// One that is an operand in its own rule is a level, and stays.
func (d *draft) holdsOperators(b, a grammar.Symbol) bool {
	isOperand := func(x grammar.Symbol) func(rule) bool {
		return func(r rule) bool {
			hasLeft, hasRight := operands(x, r.body)
			return hasLeft || hasRight
		}
	}
	leadsToOne := func(r rule) bool {
		return len(r.body) == 1 && r.body[0] != a && slices.ContainsFunc(d.rules(r.body[0]), isOperand(a))
	}
	rules := d.rules(b)
	return !slices.ContainsFunc(rules, isOperand(b)) && b != a &&
		(slices.ContainsFunc(rules, isOperand(a)) || slices.ContainsFunc(rules, leadsToOne))
}

// assumePrecedence gives each ambiguous operator rule its levels, in a step that says which.
func (d *draft) assumePrecedence() {
	for a := range d.g.Nonterminals() {
		if !isAmbiguousByForm(a, d.rules(a)) {
			continue
		}
		var operators []operator
		names := make(map[custom.Rank][]string)
		for _, r := range d.rules(a) {
			var o operator
			if o.hasLeft, o.hasRight = operands(a, r.body); o.hasLeft || o.hasRight {
				rank, sign := d.rankOf(r.body, o), d.text(signOf(r.body, o))
				if rank == custom.Juxtaposed {
					sign = d.text(r.body...)
				}
				o.setLevel(int(rank-custom.OpenEnded)+1, rank.Assoc() == grammar.Right)
				names[rank] = append(names[rank], sign)
			}
			operators = append(operators, o)
		}
		levels, err := operandVariants(d.g, a, operators, d.meter).merge()
		if err != nil {
			return
		}
		d.lossy = true
		d.step(d.name(a) + " is ambiguous; assume " + precedenceText(names))
		d.nameLevels(a, levels, true)
		d.writeLevels(a, levels)
	}
}

// signOf returns the first symbol of a body that is not its left operand.
func signOf(body []grammar.Symbol, o operator) grammar.Symbol {
	if o.hasLeft {
		return body[1]
	}
	return body[0]
}

func (d *draft) rankOf(body []grammar.Symbol, o operator) custom.Rank {
	sign := signOf(body, o)
	rank, isKnown := custom.Customary(d.g.Spelling(sign))
	switch {
	case !o.hasRight:
		return custom.Postfix
	case !o.hasLeft && len(body) > 2:
		return custom.OpenEnded
	case !o.hasLeft && isKnown && rank.IsNegation():
		return rank
	case !o.hasLeft:
		return custom.Prefix
	case len(body) == 2:
		return custom.Juxtaposed
	case isKnown && d.g.IsTerminal(sign) && !rank.IsNegation():
		return rank
	}
	return custom.OtherInfix
}

// precedenceText lists the signs of each rank, from the loosest to the tightest.
func precedenceText(signs map[custom.Rank][]string) string {
	var levels []string
	for _, rank := range slices.Sorted(maps.Keys(signs)) {
		kind := string(rank.Assoc()) + "-associative"
		switch {
		case rank == custom.Postfix:
			kind = "postfix"
		case rank == custom.Prefix, rank == custom.OpenEnded, rank.IsNegation():
			kind = "prefix"
		}
		levels = append(levels, kind+" "+strings.Join(signs[rank], " "))
	}
	if len(levels) == 1 {
		return levels[0]
	}
	return strings.Join(levels, ", then ") + ", each binding tighter"
}
