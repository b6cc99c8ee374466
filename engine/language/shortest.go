package language

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/work"
)

const (
	// never is the length of what has no sentence.
	never = minlength.Never
	// none stands for a missing symbol, production or index.
	none = -1
)

// shortest knows the shortest string of terminals that each symbol derives.
type shortest struct {
	g          *grammar.Grammar
	uses       *digraph.Graph // has an edge from X to B for each B → α X β
	length     []int          // by symbol
	shortestBy []int          // by nonterminal: the production that gives its shortest string
	tails      [][]int        // by production: the tailsOf its body
}

// newShortest leaves out the strings that have yacc's token error, since no input has it.
// So does every search that is guided by these lengths.
func newShortest(g *grammar.Grammar) *shortest { return shortestWithout(g, errortoken.Of(g)) }

// shortestWithout leaves out the strings that have a terminal, which may be none.
func shortestWithout(g *grammar.Grammar, excluded grammar.Symbol) *shortest {
	productions := g.Productions()
	s := &shortest{g: g, uses: digraph.Uses(g), tails: make([][]int, len(productions))}
	s.length, s.shortestBy = minlength.Lengths(g, s.uses, func(t grammar.Symbol) int {
		if t == excluded {
			return never
		}
		return 1
	})
	for p, production := range productions {
		s.tails[p] = s.tailsOf(production.Body)
	}
	return s
}

// tailsOf returns for each i the length of the shortest string of symbols[i:].
func (s *shortest) tailsOf(symbols []grammar.Symbol) []int {
	tails := make([]int, len(symbols)+1)
	for i, x := range slices.Backward(symbols) {
		tails[i] = plus(s.length[x], tails[i+1])
	}
	return tails
}

// bodyLength returns the length of the shortest string of the body of production p.
func (s *shortest) bodyLength(p int) int { return s.tails[p][0] }

// zeroIfNever lets a grammar that has no sentences count as one whose shortest is empty.
func zeroIfNever(length int) int {
	if length == never {
		return 0
	}
	return length
}

func plus(a, b int) int { return minlength.Plus(a, b) }

// countTerminals returns the length that the terminals add to a sentence. A final $ adds nothing.
func (s *shortest) countTerminals(terminals ...grammar.Symbol) int {
	if n := len(terminals); n > 0 && terminals[n-1] == s.g.End() {
		return n - 1
	}
	return len(terminals)
}

// sum returns the length of the shortest string of the symbols.
func (s *shortest) sum(symbols []grammar.Symbol) int { return minlength.Sum(s.length, symbols) }

// appendShortest appends a shortest string of terminals that the symbols derive.
func (s *shortest) appendShortest(out, symbols []grammar.Symbol, meter *work.Meter) []grammar.Symbol {
	for pending := reversed(symbols); len(pending) > 0 && meter.Spend(1); {
		x := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if s.g.IsTerminal(x) {
			out = append(out, x)
		} else if s.length[x] > 0 || s.g.UsesEnd() { // a symbol of length 0 may still hold $
			pending = append(pending, reversed(s.g.Productions()[s.shortestBy[x]].Body)...)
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
	out, errorToken := make([]grammar.Symbol, len(terminals)), errortoken.Of(to)
	for i, t := range terminals {
		same, ok := to.Terminal(from.Spelling(t))
		if t == from.End() {
			same, ok = to.End(), true
		}
		if !ok || same == errorToken {
			return nil, false
		}
		out[i] = same
	}
	return out, true
}

// symbolsReaching marks the targets, and each nonterminal that has a marked symbol in a body.
func symbolsReaching(g *grammar.Grammar, targets ...grammar.Symbol) []bool {
	uses := digraph.Uses(g)
	marked := make([]bool, g.NumSymbols())
	for queue := slices.Clone(targets); len(queue) > 0; queue = queue[1:] {
		if marked[queue[0]] {
			continue
		}
		marked[queue[0]] = true
		for _, use := range uses.Out(queue[0]) {
			queue = append(queue, use.To)
		}
	}
	return marked
}
