package parse

import (
	"math"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
)

// Recovery speaks of the user's symbols, and the stacks of those of the grammar that is run.

// fromUser returns the symbols that x may be: several for a nonterminal that has been split into levels.
func (s *stacks) fromUser(x grammar.Symbol) grammar.Symbol {
	d := s.driver
	if d.user.IsTerminal(x) {
		return d.toRules.of(x)
	}
	for _, state := range s.tops() {
		for _, i := range s.cache.source.Kernel(state) {
			if next := s.rules.Next(i); next != none && d.toUser(next) == x {
				return next
			}
		}
	}
	return none
}

func (d *general) toUser(x grammar.Symbol) grammar.Symbol { return d.items.G.Ancestor(x, d.user) }

func (s *stacks) step(x grammar.Symbol, leaf int32) bool {
	before := s.mark()
	if !s.advance(s.fromUser(x), leaf) {
		s.rewind(before)
		return false
	}
	return true
}

func (s *stacks) tops() []int32 {
	var states []int32
	for _, top := range s.vertices[s.from:] {
		states = append(states, s.cache.state(top.row))
	}
	return states
}

func (s *stacks) view() stackView {
	return stackView{s.rules, s.cache.source, s.tops, s.driver.toUser}
}

func (s *stacks) expected() []grammar.Symbol {
	terminals := expectedOf(s.view(), s.reading)
	if user := s.driver.user; user.IsYacc() {
		errorToken := itemset.ErrorToken(user)
		return slices.DeleteFunc(terminals, func(t grammar.Symbol) bool { return t == errorToken })
	}
	return terminals
}

func (s *stacks) awaited() []grammar.Symbol { return awaitedOf(s.view(), s.reading) }

// giveUp makes a root out of one of the stacks, supposing the symbols that it lacks.
func (s *stacks) giveUp() {
	if s.err() != nil {
		return
	}
	var best []itemset.Item
	var children []int32
	least := math.MaxInt
	const mostTried = 8
	for top := s.from; top < min(int32(len(s.vertices)), s.from+mostTried); top++ {
		states, over := s.oldestWay(top)
		items := itemset.Completion(s.rules, s.cache.source, states)
		if missing := s.rules.Missing(items...); missing < least {
			best, children, least = items, over, missing
		}
	}
	for _, i := range best {
		for _, x := range s.rules.Rest(i) {
			children = append(children, s.supposing(x))
		}
		if p := s.rules.Production(i); p != none {
			from := len(children) - len(s.rules.G.Productions()[p].Body)
			children = append(children[:from], s.phraseOver(p, none, children[from:]))
		}
	}
	s.setRoot(children[0])
}

// supposing returns an empty phrase of x if it has a production for that, and else a missing x.
func (s *stacks) supposing(x grammar.Symbol) int32 {
	if p := s.rules.VanishesBy(x); p != none && len(s.rules.G.Productions()[p].Body) == 0 {
		return s.phraseOver(p, none, nil)
	}
	return missingRef(s.driver.toUser(x))
}

// oldestWay returns the states and nodes from the bottom up to a top, by first edges, which never lead round a cycle.
func (s *stacks) oldestWay(top int32) (states, nodes []int32) {
	for v := top; v != 0; v = s.vertices[v].to {
		states, nodes = append(states, s.cache.state(s.vertices[v].row)), append(nodes, s.vertices[v].over)
	}
	states = append(states, 0)
	slices.Reverse(states)
	slices.Reverse(nodes)
	return states, nodes
}
