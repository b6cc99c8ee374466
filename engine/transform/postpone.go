package transform

import (
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/inverse"
	"lookahead/engine/table"
)

// postponeChoices rewrites by the subset construction each nonterminal in which a conflict of t can be put off.
func (d *draft) postponeChoices(t *table.Table) {
	s := subsets{draft: d, sets: t.Sets(), followConflicts: followConflicts(t), embeds: selfEmbedding(d.g)}
	for a := range d.g.Nonterminals() {
		if m, ok := s.build(a); ok {
			d.writeAutomaton(m)
			d.lossy = d.lossy || s.merges
		}
	}
	d.dropNewlyUnreachable()
}

// followConflicts returns for each symbol the terminals that can both continue it and follow it.
// They are the lookaheads of its own conflicts with FOLLOW, and those of the symbols in which it can end.
func followConflicts(t *table.Table) []analysis.Set {
	g := t.Grammar()
	sets := make([]analysis.Set, g.NumSymbols())
	var queue []grammar.Symbol
	for _, c := range t.Conflicts() {
		if c.Kind == table.FirstFirst {
			continue
		}
		if sets[c.Nonterminal].Len() == 0 {
			queue = append(queue, c.Nonterminal)
		}
		sets[c.Nonterminal] = bitset.Union(sets[c.Nonterminal], bitset.Of(c.Lookahead[0]))
	}
	uses := digraph.Uses(g)
	for ; len(queue) > 0; queue = queue[1:] {
		for _, use := range uses.Out(queue[0]) {
			wider := bitset.Union(sets[use.To], sets[use.From])
			rest := g.Productions()[use.Production].Body[use.At+1:]
			if wider.Len() > sets[use.To].Len() && t.Sets().Nullable(rest...) {
				sets[use.To] = wider
				queue = append(queue, use.To)
			}
		}
	}
	return sets
}

// selfEmbedding tells which symbols are recursive in some other way than at the ends of bodies.
func selfEmbedding(g *grammar.Grammar) []bool {
	uses := digraph.Uses(g)
	ofComponent := make([]bool, uses.NumComponents())
	for _, p := range g.Productions() {
		for _, x := range p.Body[:max(len(p.Body)-1, 0)] {
			if uses.Component(x) == uses.Component(p.Head) {
				ofComponent[uses.Component(x)] = true
			}
		}
	}
	embeds := make([]bool, g.NumSymbols())
	for a := range g.Nonterminals() {
		embeds[a] = ofComponent[uses.Component(a)]
	}
	return embeds
}

// minimise returns for each state the first one that reads the same words. It is Moore's algorithm:
//
//	begin with one class
//	split each class by whether its states accept, and by the classes to which their edges lead
//	repeat until no class splits
func (d *draft) minimise(states []state) []int {
	class := make([]int, len(states))
	for count := 0; d.meter.Spend(len(states) / 4); {
		next, first := make([]int, len(states)), make(map[string]int)
		for n, s := range states {
			var edges [][2]int
			for _, e := range s.edges {
				edges = append(edges, [2]int{int(e.letter), class[e.to]})
			}
			slices.SortFunc(edges, func(x, y [2]int) int { return x[0] - y[0] })
			key := fmt.Sprint(class[n], s.accepts(), edges)
			if _, ok := first[key]; !ok {
				first[key] = n
			}
			next[n] = first[key]
		}
		class = next
		if len(first) == count {
			break
		}
		count = len(first)
	}
	return class
}

// writeAutomaton gives each state that has a choice a nonterminal, with a body for each edge, and ε if it accepts.
func (d *draft) writeAutomaton(m automaton) {
	a, states, class := m.symbol, m.states, d.minimise(m.states)
	word := rule{pos: d.rules(a)[0].pos}.then(doing(inverse.Word, int32(len(d.automata))))
	d.automata = append(d.automata, m)
	heads, queue := map[int]grammar.Symbol{0: a}, []int{0}
	// A body runs on through the states that have no choice.
	bodyOf := func(e edge) rule {
		letters, to := []grammar.Symbol{e.letter}, class[e.to]
		for to != 0 && len(states[to].edges) == 1 && !states[to].accepts() && d.meter.Spend(1) {
			e = states[to].edges[0]
			letters, to = append(letters, e.letter), class[e.to]
		}
		if len(states[to].edges) == 0 {
			return word.then(just(letters...))
		}
		if _, ok := heads[to]; !ok {
			heads[to] = d.fresh(a)
			queue = append(queue, to)
		}
		return word.then(just(letters...), doing(inverse.GoOn, 0), just(heads[to]))
	}
	var changes []change
	for ; len(queue) > 0; queue = queue[1:] {
		c := change{head: heads[queue[0]]}
		for _, e := range states[queue[0]].edges {
			c.rules = append(c.rules, bodyOf(e))
		}
		if states[queue[0]].accepts() {
			c.rules = append(c.rules, word)
		}
		changes = append(changes, c)
	}
	d.step("put off each choice in "+d.name(a)+" until a token decides it", changes...)
}
