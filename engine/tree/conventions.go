package tree

import (
	"context"
	"reflect"
	"slices"
	"sync"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
)

// conventions finds the usual gaps of a grammar, from samples of the rules that a tree has need of.
type conventions struct {
	*roles
	ofRule map[grammar.Symbol]map[look]fillings
	ofLook map[look]fillings
}

// recent holds conventions that are not in use, since one grammar tends to have many trees.
var recent sync.Pool

// conventionsOf returns conventions for the caller alone, who may put them into recent afterwards.
func conventionsOf(ctx context.Context, g *grammar.Grammar, options ASTOptions) (*conventions, error) {
	if c, ok := recent.Get().(*conventions); ok && c.g == g && reflect.DeepEqual(c.options, options) {
		return c, nil
	}
	sets, err := analysis.New(ctx, g)
	if err != nil {
		return nil, err
	}
	options.Drop, options.Operators = slices.Clone(options.Drop), slices.Clone(options.Operators)
	options.Keep, options.Right = slices.Clone(options.Keep), slices.Clone(options.Right)
	return &conventions{
		roles:  newRoles(sets, options),
		ofRule: make(map[grammar.Symbol]map[look]fillings),
		ofLook: make(map[look]fillings),
	}, nil
}

// isUsual reports whether a node may do without the tokens in its gaps.
func (c *conventions) isUsual(seen look, g gaps) bool {
	if !c.g.IsTerminal(seen.label) && g.size() == 0 {
		return true
	}
	children := len(g) - 1
	usual := c.fillingsOf(seen.coarse()).usual(children)
	// The first child can tell "for i = a, b do s end" from "for i in a do s end".
	if special, ok := c.fillingsOf(seen)[children]; ok && usual.size() > 0 {
		usual = special.gaps
	}
	return slices.Equal(g, usual)
}

func (c *conventions) fillingsOf(seen look) fillings {
	if c.ofLook[seen] == nil {
		c.ofLook[seen] = make(fillings)
		for _, rule := range c.rulesWith(seen.label) {
			for _, f := range c.learn(rule)[seen] {
				c.ofLook[seen].offer(f)
			}
		}
	}
	return c.ofLook[seen]
}

// rulesWith returns the nonterminals whose nodes can turn into one with this label, in order.
func (c *conventions) rulesWith(label grammar.Symbol) []grammar.Symbol {
	if !c.g.IsTerminal(label) {
		return []grammar.Symbol{label}
	}
	var rules []grammar.Symbol
	seen := make(map[grammar.Symbol]bool)
	for queue := []grammar.Symbol{label}; len(queue) > 0; queue = queue[1:] {
		for _, use := range c.uses.Out(queue[0]) {
			if seen[use.To] {
				continue
			}
			seen[use.To] = true
			if !c.g.IsHelper(use.To) {
				rules = append(rules, use.To)
			}
			// The token goes up through a helper, a choice of operators, and a tail.
			body := c.g.Productions()[use.Production].Body
			if c.g.IsHelper(use.To) || len(body) == 1 || c.sets.Nullable(use.To) {
				queue = append(queue, use.To)
			}
		}
	}
	slices.Sort(rules)
	return rules
}

// learn returns the fillings in the samples of one rule.
func (c *conventions) learn(rule grammar.Symbol) map[look]fillings {
	if known, ok := c.ofRule[rule]; ok {
		return known
	}
	found := make(map[look]fillings)
	offer := func(seen look, f filling) {
		if found[seen] == nil {
			found[seen] = make(fillings)
		}
		found[seen].offer(f)
	}
	if c.sets.Nullable(rule) {
		offer(look{label: rule}, filling{gaps: make(gaps, 1)})
	}
	vanished := 0
	learner := abstracter{roles: c.roles, learning: true, allows: func(seen look, g gaps) bool {
		switch {
		case len(g) == 1 && g.size() == 1: // a bare token can be written in no other way
			offer(seen, filling{gaps: g})
		case seen != seen.coarse():
			offer(seen, filling{g, vanished})
			offer(seen.coarse(), filling{g, vanished + 2})
		default:
			offer(seen, filling{g, vanished})
		}
		return true
	}}
	for sample := range c.samples(rule) {
		vanished = 0
		for child := range sample.Children() {
			if child.raw().Label.IsLeaf() && child.Kind() == Nonterminal {
				vanished++
			}
		}
		learner.abstract(sample, func() bool { return false })
	}
	c.ofRule[rule] = found
	return found
}
