// Package language answers questions about the sentences of a grammar: which
// are the shortest, which run into a conflict, which are ambiguous, and on
// which two grammars differ. Searches are bounded by limit.Search.
//
// A sentence is a list of terminals, without the end of input.
package language

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/work"
)

// never is the length of what has no sentence.
const never = minlength.Never

// shortest holds the length of the shortest string that each symbol derives.
type shortest struct {
	g      *grammar.Grammar
	uses   *digraph.Graph
	length []int
	by     []int   // the production that gives it
	tails  [][]int // by production and index: the length of the body from there on
}

func newShortest(g *grammar.Grammar) *shortest {
	productions := g.Productions()
	s := &shortest{g: g, uses: digraph.Uses(g), tails: make([][]int, len(productions))}
	s.length, s.by = minlength.Lengths(g, s.uses, func(grammar.Symbol) int { return 1 })
	for p, production := range productions {
		s.tails[p] = make([]int, len(production.Body)+1)
		for i, x := range slices.Backward(production.Body) {
			s.tails[p][i] = plus(s.length[x], s.tails[p][i+1])
		}
	}
	return s
}

func plus(a, b int) int { return minlength.Plus(a, b) }

// weight is the length that the terminals add to a sentence.
func (s *shortest) weight(terminals ...grammar.Symbol) int {
	if n := len(terminals); n > 0 && terminals[n-1] == s.g.End() {
		return n - 1
	}
	return len(terminals)
}

func (s *shortest) of(symbols []grammar.Symbol) int { return minlength.Sum(s.length, symbols) }

// spell appends a shortest string of terminals that the symbols derive.
func (s *shortest) spell(out, symbols []grammar.Symbol, meter *work.Meter) []grammar.Symbol {
	for pending := reversed(symbols); len(pending) > 0 && meter.Spend(1); {
		x := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if s.g.IsTerminal(x) {
			out = append(out, x)
		} else if s.length[x] > 0 || s.g.UsesEnd() {
			pending = append(pending, reversed(s.g.Productions()[s.by[x]].Body)...)
		}
	}
	return out
}

func reversed(symbols []grammar.Symbol) []grammar.Symbol {
	symbols = slices.Clone(symbols)
	slices.Reverse(symbols)
	return symbols
}

// sentenceOf strips a final $. It reports false if there is another, for then no input spells the terminals.
func sentenceOf(g *grammar.Grammar, terminals []grammar.Symbol) ([]grammar.Symbol, bool) {
	if n := len(terminals); n > 0 && terminals[n-1] == g.End() {
		terminals = terminals[:n-1]
	}
	return terminals, !slices.Contains(terminals, g.End())
}

// translate returns the terminals of to that are spelled like those of from, or false if it lacks one.
func translate(terminals []grammar.Symbol, from, to *grammar.Grammar) ([]grammar.Symbol, bool) {
	out := make([]grammar.Symbol, len(terminals))
	for i, t := range terminals {
		same, ok := to.Terminal(from.Spelling(t))
		if t == from.End() {
			same, ok = to.End(), true
		}
		if !ok {
			return nil, false
		}
		out[i] = same
	}
	return out, true
}
