package tree

import (
	"cmp"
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
	marks  map[look]tokens // for a coarse look, the nearest that the samples have
}

// A shelf holds conventions that are not in use, the latest last.
type shelf struct{ kept []*conventions }

// shelfSize allows for a caller who goes back and forth between some grammars, or sets of options.
const shelfSize = 16

// shelves saves learning a grammar again for each of its trees. The collector clears those that lie idle.
var shelves = sync.Pool{New: func() any { return new(shelf) }}

// reuse takes the conventions off a shelf, or returns nil.
func reuse(g *grammar.Grammar, options ASTOptions) *conventions {
	s := shelves.Get().(*shelf)
	defer shelves.Put(s)
	for i, c := range s.kept {
		if c.g == g && reflect.DeepEqual(c.options, options) {
			s.kept = slices.Delete(s.kept, i, i+1)
			return c
		}
	}
	return nil
}

// release puts c on a shelf, for the next caller.
func (c *conventions) release() {
	s := shelves.Get().(*shelf)
	defer shelves.Put(s)
	if len(s.kept) == shelfSize {
		s.kept = slices.Delete(s.kept, 0, 1)
	}
	s.kept = append(s.kept, c)
}

// conventionsOf returns conventions for the caller alone, who may release them afterwards.
func conventionsOf(ctx context.Context, g *grammar.Grammar, options ASTOptions) (*conventions, error) {
	if c := reuse(g, options); c != nil {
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
		marks:  make(map[look]tokens),
	}, nil
}

// isUsual reports whether a node may do without the tokens in its gaps.
func (c *conventions) isUsual(seen look, g gaps) bool {
	if !c.g.IsTerminal(seen.label) && g.size() == 0 {
		return true
	}
	seen.marks = c.foreseenMarks(seen.coarse())
	children := len(g) - 1
	usual := c.fillingsOf(seen.coarse()).usual(children)
	// The first child can tell "for i = a, b do s end" from "for i in a do s end".
	if special, ok := c.fillingsOf(seen)[children]; ok && usual.size() > 0 {
		usual = special.gaps
	}
	return slices.Equal(g, usual)
}

// foreseenMarks returns as many of the marks as some sample has. The others are taken for phrases that have
// shrunk to one word, as the block has in "if a then return end".
func (c *conventions) foreseenMarks(seen look) tokens {
	best, known := c.marks[seen]
	if known || seen.marks == "" {
		return best
	}
	for _, rule := range c.rulesWith(seen.label) {
		for sample := range c.learn(rule) {
			isBetter := cmp.Or(len(sample.marks)-len(best), cmp.Compare(best, sample.marks)) > 0
			if sample.label == seen.label && isBetter && sample.marks.isWithin(seen.marks) {
				best = sample.marks
			}
		}
	}
	c.marks[seen] = best
	return best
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
