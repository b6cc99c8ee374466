package transform

import (
	"context"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/lr"
)

// completeAndExpand is expand, but first gives a level to the operators that the declarations leave out.
// In E → E + E | E * E | n with only %left +, that is the *. Afterwards would be too late, since the
// ambiguity of * would be spread over the nonterminals of the levels.
func completeAndExpand(ctx context.Context, t *lr.Table) (*grammar.Grammar, error) {
	sets, err := analysis.New(ctx, t.Grammar())
	if err != nil {
		return nil, err
	}
	if !isPartlyDeclared(t.Machine(), sets) {
		return expand(ctx, t)
	}
	g, err := RemoveUseless(ctx, t.Grammar())
	if err != nil {
		return nil, err
	}
	return apply(ctx, g, "to_ll1", (*draft).assumePrecedence)
}

// isPartlyDeclared reports whether assumePrecedence can complete the declarations. Some rule must have
// operators without a level beside others that have one. The levels must do nothing but group operators,
// for then they lose no sentence.
func isPartlyDeclared(m *itemset.Machine, sets *analysis.Sets) bool {
	g := m.G
	lacksLevel := make(map[grammar.Symbol]bool)
	for p, production := range g.Productions() {
		a := production.Head
		hasLeft, hasRight := operands(a, production.Body)
		if level := g.ProductionLevel(p); hasLeft && hasRight && level > 0 && level != declaredLevel(g, p) {
			return false
		}
		lacksLevel[a] = lacksLevel[a] || (hasLeft || hasRight) && declaredLevel(g, p) == 0
	}
	isPartial, owners := false, operatorOwners(sets)
	for _, r := range m.Rulings {
		a, isUsed := owners[r.Lookahead]
		if !isUsed || a == none || g.IsOperatorRule(a) || !groupsOnly(m, r, a) {
			return false
		}
		isPartial = isPartial || lacksLevel[a]
	}
	return isPartial
}

// operatorOwners maps each terminal t that can follow a nonterminal in a body to the A whose operator it is.
// That is the A for which t does so only in productions A → A t …. If there is no such A, it is none.
func operatorOwners(sets *analysis.Sets) map[grammar.Symbol]grammar.Symbol {
	g := sets.Grammar()
	owners := make(map[grammar.Symbol]grammar.Symbol)
	for _, p := range g.Productions() {
		for i, x := range p.Body {
			if g.IsTerminal(x) {
				continue
			}
			for t := range sets.First(p.Body[i+1:]...).All() {
				other, isUsed := owners[t]
				owners[t] = none
				if i == 0 && x == p.Head && p.Body[1] == t && (!isUsed || other == x) {
					owners[t] = x
				}
			}
		}
	}
	return owners
}

// groupsOnly reports whether a ruling chooses between ending a right operand of a and going on with it.
func groupsOnly(m *itemset.Machine, r itemset.PlacedRuling, a grammar.Symbol) bool {
	g := m.G
	for _, p := range m.Raw[r.State].Cell(r.Lookahead).Reductions {
		production := g.Productions()[p]
		if _, hasRight := operands(a, production.Body); production.Head != a || !hasRight {
			return false
		}
	}
	return g.Levels()[g.TerminalLevel(r.Lookahead)-1].Assoc != grammar.NonAssoc
}

// groupingOnly gives operators their declared levels, and drops whatever else the declarations decide.
func groupingOnly(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	g, err := RemoveUseless(ctx, g)
	if err != nil {
		return nil, err
	}
	return apply(ctx, g, "mend", func(d *draft) {
		d.step("go by the productions alone, since their precedence cannot be written as rules")
		d.assumePrecedence()
	})
}
