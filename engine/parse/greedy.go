package parse

import (
	"math"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/lex"
)

// A long ambiguous stretch, such as a list of lists, has a forest of quadratic
// or cubic size. Yet the tree to give is the first that recursive descent finds,
// and that is mostly its first try. So where the forest grows too fast, a greedy
// looks for that one tree:
//
//	try the productions of a nonterminal in order, and go on with the caller after each phrase
//	after a phrase of an operator rule, first try each operator that the caller allows
//	where a token does not fit, go back to the latest try that has an option left
//
// It never goes on twice from one end of a call, and a call that has run out of
// options hands its phrases to later callers. It gives up at left recursion.
type greedy struct {
	*records
	sets   *analysis.Sets
	tokens []lex.Token
	// obeys says whether the right operand of an operator is bound by its level.
	obeys bool

	calls     chunk.List[call]
	phrases   chunk.List[phrase]
	tries     []try
	firsts    pairTable // the first call of each kind at each token
	ended     pairTable // each call with each token where it has had a phrase end
	operators map[grammar.Symbol][]int
}

// A spot is a place in a body, in one call.
type spot struct {
	call, production, dot int32
	last                  int32 // the record of the last nonterminal before the dot
}

// A call looks for the phrases of a nonterminal that begin at one token.
type call struct {
	symbol      grammar.Symbol
	start       int32
	loosest     int32 // the last production that it may take as an operator
	caller      spot
	depth       int32 // among the calls that begin at its token
	first, last int32 // of its phrases, best first
	isDone      bool
}

type phrase struct{ record, end, next int32 }

// A try holds the options that are left at some point.
type try struct {
	kind        tryKind
	call        int32
	next        int32 // an index of a production or an operator, or a phrase
	operand, at int32 // for tryOperator: the record of the phrase so far, and its end
}

type tryKind uint8

const (
	tryProduction tryKind = iota
	tryOperator
	tryPhrase
)

// find returns the record of the first tree. It is 0 if there is none, or if the search has given up.
func (g *greedy) find() (root int32) {
	g.operators = make(map[grammar.Symbol][]int)
	g.begin(g.g.Start(), spot{call: none}, 0)
	for len(g.tries) > 0 && root == 0 && g.meter.Spend(1) {
		t := g.tries[len(g.tries)-1]
		g.tries = g.tries[:len(g.tries)-1]
		switch t.kind {
		case tryProduction:
			root = g.nextProduction(t)
		case tryOperator:
			root = g.nextOperator(t)
		case tryPhrase:
			p := *g.phrases.At(t.next)
			if t.next = p.next; t.next != none {
				g.tries = push(g.tries, t)
			}
			root = g.goOn(g.calls.At(t.call).caller.after(g.records, p.record), p.end)
		}
	}
	return root
}

// terminal returns that of a token. Past the end, it is End again.
func (g *greedy) terminal(at int32) grammar.Symbol {
	return g.tokens[min(int(at), len(g.tokens)-1)].Symbol
}

// after returns the spot after a nonterminal with the given record.
func (s spot) after(r *records, record int32) spot {
	return spot{s.call, s.production, s.dot + 1, r.addAfter(record, s.last)}
}

// begin calls the nonterminal a, which stands at a spot.
func (g *greedy) begin(a grammar.Symbol, from spot, at int32) {
	c := call{symbol: a, start: at, loosest: math.MaxInt32, caller: from, first: none}
	kind := ^int32(a)
	if from.call != none {
		if caller := g.calls.At(from.call); caller.start == at {
			c.depth = caller.depth + 1
		}
		if g.obeys && g.isRightOperand(from) {
			kind, c.loosest = from.production, from.production
			if g.isOperation(from.production) && !g.g.Productions()[from.production].RightAssoc {
				c.loosest--
			}
		}
	}
	n := g.calls.Append(c)
	first, _ := g.firsts.add(kind, at, n)
	switch earlier := g.calls.At(first); {
	case int(c.depth) > g.g.NumSymbols(): // left recursion
		g.tries = nil
	case !earlier.isDone:
		g.tries = push(g.tries, try{kind: tryProduction, call: n})
	case earlier.first != none:
		g.tries = push(g.tries, try{kind: tryPhrase, call: n, next: earlier.first})
	}
}

func (g *greedy) isRightOperand(s spot) bool {
	p := &g.g.Productions()[s.production]
	return s.dot > 0 && int(s.dot) == len(p.Body)-1 && p.Body[s.dot] == p.Head && g.g.IsOperatorRule(p.Head)
}

func (g *greedy) nextProduction(t try) (root int32) {
	c := g.calls.At(t.call)
	for i, p := range g.g.Alternatives(c.symbol)[t.next:] {
		if g.predicts(p, g.terminal(c.start)) && !g.isOperation(int32(p)) {
			t.next += int32(i) + 1
			g.tries = push(g.tries, t)
			return g.goOn(spot{call: t.call, production: int32(p)}, c.start)
		}
	}
	c.isDone = true
	return 0
}

func (g *greedy) predicts(p int, t grammar.Symbol) bool {
	return t != lex.Unknown && g.sets.Predict(p).Has(t)
}

func (g *greedy) nextOperator(t try) (root int32) {
	c := g.calls.At(t.call)
	for i, p := range g.operatorsOf(c.symbol)[t.next:] {
		if int32(p) <= c.loosest {
			t.next += int32(i) + 1
			g.tries = push(g.tries, t)
			return g.goOn(spot{call: t.call, production: int32(p)}.after(g.records, t.operand), t.at)
		}
	}
	if next, ok := g.finish(t.call, t.operand, t.at); ok {
		return g.goOn(next, t.at)
	}
	return 0
}

// operatorsOf returns the productions of a that have a left operand, in the order in which they are tried.
func (g *greedy) operatorsOf(a grammar.Symbol) []int {
	operators, ok := g.operators[a]
	if !ok {
		operators = slices.DeleteFunc(slices.Clone(g.g.Alternatives(a)), func(p int) bool { return !g.isOperation(int32(p)) })
		slices.SortFunc(operators, func(p, q int) int { return g.operatorRank(int32(p)) - g.operatorRank(int32(q)) })
		g.operators[a] = operators
	}
	return operators
}

// goOn reads from a spot up to the next call or mismatch. It returns the root if it gets to the end of the input.
func (g *greedy) goOn(s spot, at int32) (root int32) {
	for s.call != none {
		production := &g.g.Productions()[s.production]
		for _, x := range production.Body[s.dot:] {
			if !g.g.IsTerminal(x) {
				g.begin(x, s, at)
				return 0
			}
			if x != g.terminal(at) || int(at) == len(g.tokens) {
				return 0
			}
			s.dot, at = s.dot+1, at+1
		}
		if _, isNew := g.ended.add(s.call, at, 0); !isNew || !g.meter.Spend(1) {
			return 0
		}
		whole := g.add(record{s.production, s.last, 0})
		if g.g.IsOperatorRule(production.Head) {
			g.tries = push(g.tries, try{kind: tryOperator, call: s.call, operand: whole, at: at})
			return 0
		}
		var ok bool
		if s, ok = g.finish(s.call, whole, at); !ok {
			return 0
		}
	}
	if g.terminal(at) != g.g.End() {
		return 0
	}
	return s.last
}

// finish gives a call one more phrase, and returns where its caller goes on, unless the next token rules that out.
func (g *greedy) finish(n, record, end int32) (next spot, ok bool) {
	c, t := g.calls.At(n), g.terminal(end)
	if t == lex.Unknown || !g.sets.Follow(c.symbol).Has(t) {
		return next, false
	}
	added := g.phrases.Append(phrase{record, end, none})
	if c.first == none {
		c.first = added
	} else {
		g.phrases.At(c.last).next = added
	}
	c.last = added
	return c.caller.after(g.records, record), true
}
