// Package minlength finds the shortest string of terminals that each symbol derives.
package minlength

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/queue"
)

// Never is the length of what has no sentence. Lengths saturate at it, and a
// few of them can be added without overflow.
const Never = 1 << 28

// Plus adds two lengths. A sentence too long to write down is still a sentence.
func Plus(a, b int) int {
	if a >= Never || b >= Never {
		return Never
	}
	return min(a+b, Never-1)
}

// Sum returns the length of the symbols.
func Sum(lengths []int, symbols []grammar.Symbol) int {
	sum := 0
	for _, x := range symbols {
		sum = Plus(sum, lengths[x])
	}
	return sum
}

// Lengths returns the length of each symbol, and for a nonterminal the production
// that gives it. The end of input has none, and other terminals have their weight.
// It is Knuth's generalisation of Dijkstra's algorithm to grammars.
func Lengths(g *grammar.Grammar, uses *digraph.Graph, weight func(grammar.Symbol) int) (lengths, by []int) {
	productions := g.Productions()
	lengths, by = slices.Repeat([]int{Never}, g.NumSymbols()), slices.Repeat([]int{-1}, g.NumSymbols())
	for t := range g.Terminals() {
		lengths[t] = weight(t)
	}
	lengths[g.End()] = 0
	var ready queue.Queue[int]
	inDoubt := make([]int, len(productions))
	for p, production := range productions {
		for _, x := range production.Body {
			if !g.IsTerminal(x) {
				inDoubt[p]++
			}
		}
		if inDoubt[p] == 0 {
			ready.Push(Sum(lengths, production.Body), p)
		}
	}
	for ready.Len() > 0 {
		length, p := ready.Pop()
		head := productions[p].Head
		if by[head] >= 0 {
			continue
		}
		lengths[head], by[head] = length, p
		for _, use := range uses.Out(head) {
			inDoubt[use.Production]--
			if inDoubt[use.Production] == 0 {
				ready.Push(Sum(lengths, productions[use.Production].Body), int(use.Production))
			}
		}
	}
	return lengths, by
}
