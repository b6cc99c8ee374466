package transform

import (
	"context"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
)

// In an operator rule, each production has a level, and the first has the
// highest. Let the reach of a production be the least level that its right
// operand may show: its own if it is a prefix or leans right, else the next.
// ANTLR builds only the trees in which
//
//	down the left edge of a right operand, no operator is below that reach
//	down the right edge of a left operand, no production could have reached this operator
//
// So a loose prefix may stand in any operand, and a tight operator may follow a loose suffix.

// An operand is the bounds on the edges of a phrase.
type operand struct {
	least int // the level that operators on its left edge must have
	next  int // the level of the operator after it, or 0
}

// An operator is what its shape makes of a production.
type operator struct {
	level, reach      int
	hasLeft, hasRight bool
}

func (o *operator) setLevel(level int, leansRight bool) {
	o.level, o.reach = level, level
	if o.hasLeft && !leansRight {
		o.reach++
	}
}

func operatorsOf(g *grammar.Grammar, a grammar.Symbol) []operator {
	operators := make([]operator, len(g.Alternatives(a)))
	for i, p := range g.Alternatives(a) {
		production, o := g.Productions()[p], &operators[i]
		o.hasLeft, o.hasRight = operands(a, production.Body)
		o.setLevel(len(operators)-i, production.RightAssoc)
	}
	return operators
}

// operandVariants finds the variants of one operator rule. The first has no bounds.
func operandVariants(g *grammar.Grammar, a grammar.Symbol, operators []operator, meter *work.Meter) *variants {
	v := &variants{g: g, meter: meter}
	var bounds []operand
	index := make(map[operand]int32)
	indexOf := func(o operand) []int32 {
		if _, ok := index[o]; !ok {
			index[o], bounds = int32(len(bounds)), append(bounds, o)
			v.nonterminals = append(v.nonterminals, a)
		}
		return []int32{index[o]}
	}
	indexOf(operand{})
	for n := 0; n < len(bounds) && meter.Spend(len(operators)/4); n++ {
		var rules []variantRule
		for i, p := range g.Alternatives(a) {
			at, o := bounds[n], operators[i]
			if o.hasLeft && o.level < at.least || o.hasRight && o.reach <= at.next {
				continue
			}
			// Any other symbol stays as it is, and so takes any phrase.
			r := variantRule{p, make([][]int32, len(g.Productions()[p].Body))}
			if o.hasLeft {
				r.parts[0] = indexOf(operand{at.least, o.level})
			}
			if o.hasRight {
				r.parts[len(r.parts)-1] = indexOf(operand{o.reach, at.next})
			}
			rules = append(rules, r)
		}
		v.rules = append(v.rules, rules)
	}
	return v
}

// expandOperators writes the levels of each operator rule that needs them. If none does, it returns g.
func expandOperators(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	if !g.HasPrecedence() {
		return g, nil
	}
	d := newDraft(ctx, analysis.NewStructure(g), "expand_precedence")
	for a := range g.Nonterminals() {
		if g.IsOperatorRule(a) && isAmbiguousByForm(a, d.rules(a)) && d.Productive(a) {
			levels, err := operandVariants(g, a, operatorsOf(g, a), d.meter).merge()
			if err != nil {
				return nil, err
			}
			d.nameLevels(a, levels, true)
			d.writeLevels(a, levels)
		}
	}
	return d.finish()
}
