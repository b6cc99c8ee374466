package dfa

import (
	"slices"

	"lookahead/engine/grammar"
)

// A Shadow is a token rule that never gives a token, since each text that its
// pattern matches goes to a spelling or an earlier pattern.
type Shadow struct {
	Rule int // its index in the lexicon
	// Rival is an earlier rule that takes some of those texts, or -1 if the
	// rule would win but for the spellings.
	Rival int
}

// Shadows returns the shadowed rules among tokens, of which r was compiled.
func (r *Rules) Shadows(tokens []grammar.TokenRule) []Shadow {
	var rules []int // by pattern
	for i, rule := range tokens {
		if rule.Scanner == "" {
			rules = append(rules, i)
		}
	}
	var shadows []Shadow
	wins := r.winners()
	for pattern, rule := range rules {
		switch {
		case wins[pattern]:
		case slices.Contains(r.Patterns.accept, int32(pattern)):
			shadows = append(shadows, Shadow{rule, -1})
		case r.Patterns.rivals[pattern] >= 0:
			shadows = append(shadows, Shadow{rule, rules[r.Patterns.rivals[pattern]]})
		}
	}
	return shadows
}

// winners reports for each pattern whether it is the first to match some text
// that is no spelling. It searches the product of the trie and the machine.
func (r *Rules) winners() []bool {
	type pair struct {
		node  Node
		state State
	}
	m, wins := r.Patterns, make([]bool, len(r.Symbols))
	seen := make(map[pair]bool)
	free := make([]bool, m.NumStates()) // whether a text that begins no spelling leads there
	todo := []pair{{Root, Start}}
	visit := func(p pair) {
		if p.state != Dead && !free[p.state] && !seen[p] {
			seen[p], free[p.state], todo = true, p.node == NoNode, append(todo, p)
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		p := todo[0]
		if _, spelled := r.Trie.Symbol(p.node); !spelled && m.accept[p.state] >= 0 {
			wins[m.accept[p.state]] = true
		}
		row := m.next[int(p.state)*m.width:][:m.width]
		if r.Trie.IsLeaf(p.node) {
			for _, next := range row {
				visit(pair{NoNode, next})
			}
			continue
		}
		for run, class := range m.Runs() {
			// Once a state is free, the trie can take nothing more from it.
			for c, next := run.Lo, row[class]; c <= run.Hi && next != Dead && !free[next]; c++ {
				visit(pair{r.Trie.Step(p.node, c), next})
			}
		}
	}
	return wins
}
