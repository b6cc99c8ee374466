package language

import (
	"context"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/work"
)

// proofSteps bounds a proof for each production. The automata of a proof that works are small.
const proofSteps = 1000

// A match is a nonterminal of each grammar. The two are supposed to derive the same strings.
type match [2]grammar.Symbol

// equalByRules tries to prove two languages equal, one rule at a time.
//
// It matches some nonterminals, and reads their uses in bodies as terminals, one for each match. What is
// left is often regular, and the product of the automata then decides whether the two sides of each match
// agree. If all do, both grammars are the same system of equations, and have the same least solution.
//
// For instance, E → E + T | T and E → T R, R → + T R | ε both say E = T (+ T)*.
func equalByRules(ctx context.Context, grammars [2]*grammar.Grammar) bool {
	p := prover{ctx: ctx}
	for side, g := range grammars {
		p.sides[side] = newProofSide(g)
	}
	starts := match{grammars[0].Start(), grammars[1].Start()}
	named := append([]match{starts}, namesakes(grammars)...)
	return p.prove(named) || len(named) > 1 && p.prove([]match{starts})
}

// prove reports whether the first match holds. The others are only guesses, so it drops those that disagree.
func (p prover) prove(matches []match) bool {
	p.meter = comparing(p.ctx, proofShare)
	p.meter.Lower(proofSteps * int64(len(p.sides[0].g.Productions())+len(p.sides[1].g.Productions())))
	for len(matches) > 1 {
		equal, failed := p.check(matches, 1, len(matches))
		if equal {
			break
		}
		if failed == none {
			return false
		}
		matches = slices.Delete(matches, failed, failed+1)
	}
	equal, _ := p.check(matches, 0, 1)
	return equal
}

// namesakes matches the nonterminals of the same name. It leaves out start symbols and the helpers of EBNF.
func namesakes(grammars [2]*grammar.Grammar) []match {
	g, h := grammars[0], grammars[1]
	byName := make(map[string]grammar.Symbol)
	for b := range h.Nonterminals() {
		byName[h.Name(b)] = b
	}
	var matches []match
	for a := range g.Nonterminals() {
		b, ok := byName[g.Name(a)]
		if ok && a != g.Start() && b != h.Start() && !g.IsHelper(a) {
			matches = append(matches, match{a, b})
		}
	}
	return matches
}

type prover struct {
	ctx   context.Context
	meter *work.Meter
	sides [2]proofSide
}

// check reports whether both sides agree in each of matches[from:to].
// If not, failed is the index of a match that disagrees, or none if the work ran out.
func (p prover) check(matches []match, from, to int) (equal bool, failed int) {
	var opened [2]*grammar.Grammar
	for side, s := range p.sides {
		rules := s.equations(matches, side, from, to)
		g, err := grammar.New(grammar.Spec{Rules: rules})
		if err != nil || !p.meter.Spend(itemCost*len(rules)) {
			return false, none
		}
		opened[side] = g
	}
	c := newProductSearch(opened, p.meter).upTo(p.ctx, never-1)
	if c.OnlyIn == 0 {
		return c.Equal, none
	}
	// Each sentence of the equations begins with the terminal of its match.
	tag := opened[c.OnlyIn-1].Spelling(c.Sentence[0])
	for i := range matches {
		if tag == matchRef(i).Name {
			return false, i
		}
	}
	return false, none
}

// A proofSide is one of the two grammars. Its graphs lead from each head to the symbols that can begin its bodies,
// and to those that end them.
type proofSide struct {
	g           *grammar.Grammar
	left, right *digraph.Graph
}

func newProofSide(g *grammar.Grammar) proofSide {
	var last []digraph.Edge
	for _, production := range g.Productions() {
		if n := len(production.Body); n > 0 {
			last = append(last, digraph.Edge{From: production.Head, To: production.Body[n-1]})
		}
	}
	return proofSide{g, analysis.NewStructure(g).Corners(), digraph.New(g.NumSymbols(), last)}
}

// isLoop reports whether the symbol at an index of p is left or right recursion. That is a loop, and not a nesting.
func (s proofSide) isLoop(p grammar.Production, at int) bool {
	return at == 0 && s.left.Component(p.Head) == s.left.Component(p.Body[at]) ||
		at == len(p.Body)-1 && s.right.Component(p.Head) == s.right.Component(p.Body[at])
}

// equations returns the rules with matched nonterminals as terminals, except in loops. A new start symbol
// derives each of matches[from:to], after the terminal that stands for it.
func (s proofSide) equations(matches []match, side, from, to int) []grammar.Rule {
	var rules []grammar.Rule
	matched := make(map[grammar.Symbol]int)
	for i, m := range matches {
		matched[m[side]] = i
		if from <= i && i < to {
			rules = append(rules, grammar.Rule{Head: "start", Body: []grammar.Ref{matchRef(i), s.ref(m[side])}})
		}
	}
	errorToken := errortoken.Of(s.g)
	for _, production := range s.g.Productions() {
		if slices.Contains(production.Body, errorToken) {
			continue
		}
		rule := grammar.Rule{Head: s.ref(production.Head).Name}
		for at, x := range production.Body {
			if i, ok := matched[x]; ok && !s.isLoop(production, at) {
				rule.Body = append(rule.Body, matchRef(i))
			} else {
				rule.Body = append(rule.Body, s.ref(x))
			}
		}
		rules = append(rules, rule)
	}
	return rules
}

// ref gives each kind of symbol a prefix of its own, so that no names clash. The end of input is a plain terminal.
func (s proofSide) ref(x grammar.Symbol) grammar.Ref {
	switch {
	case x == s.g.End():
		return grammar.Ref{Name: "end"}
	case s.g.IsTerminal(x):
		return grammar.Ref{Name: "t" + s.g.Spelling(x)}
	}
	return grammar.Ref{Name: "n" + strconv.Itoa(int(x))}
}

func matchRef(i int) grammar.Ref { return grammar.Ref{Name: "m" + strconv.Itoa(i)} }
