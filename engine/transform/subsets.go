package transform

import (
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/inverse"
)

// The subset construction puts off each choice within a nonterminal until a token
// decides it. A state is the set of stacks that a predictive parser could have.
//
//	begin with the bodies of the nonterminal
//	while stacks with different tops can begin alike, replace the topmost nonterminal by its bodies
//	do the same where a token could belong to the end of the top, or to what is under it
//	then, for each top X, go on X to the state of the stacks that are under an X
//
// This is left factoring that recognises a loop. It ends on every grammar that is
// regular by its form, and leaves alone the nonterminals that are in no doubt. The
// grammar has no left recursion and no useless symbols.
type subsets struct {
	*draft
	sets *analysis.Sets
	// contested holds for each symbol the terminals that can both continue and follow it.
	contested []analysis.Set
	embeds    []bool // by symbol: whether it is on a cycle that has something left to read after a recursion

	// Of the current try:
	automaton
	kernels  [][][]grammar.Symbol
	numbers  map[string]int // of the states, by their kernels
	hopeless analysis.Set   // the terminals on which conflicts are left as they are
	suspects analysis.Set   // those for whose sake the longest stack had its top replaced
	longest  int            // 0 as long as nothing has been replaced
	merges   bool           // whether two derivations have come to one stack
}

const (
	mostStates = 300 // beyond those that the bodies have of their own
	mostTries  = 6   // each with more terminals given up
)

// build returns the automaton of a, or false if there is nothing to gain by one.
func (s *subsets) build(a grammar.Symbol) (automaton, bool) {
	s.hopeless = analysis.Set{}
	for range mostTries {
		if s.try(a) {
			return s.automaton, s.longest > 0
		}
		// A finite automaton cannot settle this, as at a dangling else.
		if s.suspects.Len() == 0 {
			break
		}
		s.hopeless = bitset.Union(s.hopeless, s.suspects)
	}
	return automaton{}, false
}

// try reports false if there are too many states.
func (s *subsets) try(a grammar.Symbol) bool {
	s.automaton, s.kernels, s.numbers = automaton{symbol: a}, nil, make(map[string]int)
	s.longest, s.suspects, s.merges = 0, analysis.Set{}, false
	most := mostStates
	for _, r := range s.rules(a) {
		most += len(r.body)
	}
	s.stateOf([][]grammar.Symbol{{a}})
	for n := 0; n < len(s.kernels); n++ {
		if n > most || s.meter.Err() != nil {
			return false
		}
		var items []item
		for i, stack := range s.kernels[n] {
			items = append(items, item{stack: stack, kernel: i})
		}
		if n == 0 {
			items = s.replaceTop(items, a)
		}
		items, ok := s.closure(items)
		if !ok || len(items) > most {
			return false
		}
		s.automaton.states = append(s.automaton.states, state{items: items, edges: s.edges(items)})
	}
	return s.meter.Err() == nil
}

// stateOf returns the number of the state with a kernel, whose stacks are sorted.
func (s *subsets) stateOf(kernel [][]grammar.Symbol) int {
	key := fmt.Sprint(kernel)
	if _, ok := s.numbers[key]; !ok {
		s.numbers[key], s.kernels = len(s.kernels), append(s.kernels, kernel)
	}
	return s.numbers[key]
}

// closure reports false if the stacks seem to grow without end.
func (s *subsets) closure(items []item) ([]item, bool) {
	for s.meter.Spend(len(items)) {
		top, terminals := s.topInDoubt(items)
		if top == inverse.None {
			return items, true
		}
		for _, it := range items {
			if len(it.stack) == 0 || it.stack[0] != top {
				continue
			}
			if s.embeds[top] && isRepetitive(it.stack) {
				s.suspects = terminals
				return nil, false
			}
			if len(it.stack) >= s.longest {
				s.longest, s.suspects = len(it.stack), terminals
			}
		}
		items = s.replaceTop(items, top)
	}
	return nil, false
}

// isRepetitive reports whether a stack has some symbol more often than bodies do.
func isRepetitive(stack []grammar.Symbol) bool {
	const often = 4
	sorted := slices.Sorted(slices.Values(stack))
	for i := often; i <= len(sorted); i++ {
		if sorted[i-often] == sorted[i-1] {
			return true
		}
	}
	return false
}

// A rival is the stacks of a state that have one top.
type rival struct {
	top          grammar.Symbol // or inverse.None for the empty stack
	first, under analysis.Set   // what can begin these stacks, and what is under their tops
	vanishes     bool
}

func (s *subsets) rivals(items []item) []rival {
	var rivals []rival
	index := make(map[grammar.Symbol]int)
	for _, it := range items {
		stack, top := it.stack, grammar.Symbol(inverse.None)
		if len(stack) > 0 {
			top = stack[0]
		}
		if _, ok := index[top]; !ok {
			index[top], rivals = len(rivals), append(rivals, rival{top: top})
		}
		r := &rivals[index[top]]
		r.first = bitset.Union(r.first, s.sets.First(stack...))
		r.under = bitset.Union(r.under, s.sets.First(stack[min(1, len(stack)):]...))
		r.vanishes = r.vanishes || s.Nullable(stack...)
	}
	return rivals
}

// topInDoubt returns the nonterminal to replace next, or inverse.None, with the terminals that are in doubt there.
// It takes the one that is furthest from the terminals, since that may begin with one of the others.
func (s *subsets) topInDoubt(items []item) (top grammar.Symbol, terminals analysis.Set) {
	rivals := s.rivals(items)
	var once, twice analysis.Set
	vanishing := 0
	for _, r := range rivals {
		twice = bitset.Union(twice, bitset.Intersection(once, r.first))
		once = bitset.Union(once, r.first)
		if r.vanishes {
			vanishing++
		}
	}
	top = inverse.None
	for _, r := range rivals {
		if r.top == inverse.None || s.g.IsTerminal(r.top) {
			continue
		}
		doubt := bitset.Union(bitset.Intersection(r.first, twice), bitset.Intersection(s.contested[r.top], r.under))
		doubt = bitset.Difference(doubt, s.hopeless)
		isHigher := top == inverse.None || s.Corners().Component(r.top) > s.Corners().Component(top)
		if isHigher && (doubt.Len() > 0 || r.vanishes && vanishing > 1) {
			top, terminals = r.top, doubt
		}
	}
	return top, terminals
}

// replaceTop replaces the nonterminal a, on each stack that has it on top, by each of its bodies.
func (s *subsets) replaceTop(items []item, a grammar.Symbol) []item {
	var replaced []item
	seen := make(map[string]bool)
	add := func(it item) {
		key := just(it.stack...).key()
		if seen[key] {
			s.merges = true
		} else if s.meter.Spend(len(it.stack) / 4) {
			seen[key], replaced = true, append(replaced, it)
		}
	}
	for _, it := range items {
		if len(it.stack) == 0 || it.stack[0] != a {
			add(it)
			continue
		}
		for _, p := range s.g.Alternatives(a) {
			stack := slices.Concat(s.g.Productions()[p].Body, it.stack[1:])
			add(item{stack: stack, kernel: it.kernel, expansions: append(slices.Clip(it.expansions), int32(p))})
		}
	}
	return replaced
}

// edges returns one for each top, in the order of the items.
func (s *subsets) edges(items []item) []edge {
	var edges []edge
	index := make(map[grammar.Symbol]int)
	for i, it := range items {
		if len(it.stack) == 0 {
			continue
		}
		top := it.stack[0]
		if _, ok := index[top]; !ok {
			index[top], edges = len(edges), append(edges, edge{letter: top})
		}
		edges[index[top]].items = append(edges[index[top]].items, i)
	}
	for n, e := range edges {
		slices.SortFunc(e.items, func(i, j int) int { return slices.Compare(items[i].stack, items[j].stack) })
		var kernel [][]grammar.Symbol
		for _, i := range e.items {
			kernel = append(kernel, items[i].stack[1:])
		}
		edges[n].to = s.stateOf(kernel)
	}
	return edges
}
