package glrfast

import (
	"math"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/pairs"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/record"
)

// This is the general parser's way round a forest that grows too fast. Take
//
//	S → L S | L
//	L → a L | a
//
// A long run of a's can be cut into lists anywhere, so its forest is of quadratic size. Yet the best
// tree is the first that recursive descent finds (package record), and that hardly has to go back.
// So the search looks for that one tree, by backtracking with memoisation:
//
//	try the productions of a nonterminal in order, and go on with the caller after each phrase
//	after a phrase of an operator rule, first try each operator that the caller allows
//	where a token does not fit, go back to the latest choice point that has an option left
//
// It never goes on twice from one end of a call. A call that has run out of options
// hands its phrases to later calls of the same kind. The search gives up at left recursion.

// A greedySearch is one such search.
type greedySearch struct {
	*record.Log
	g      *grammar.Grammar
	meter  *work.Meter
	sets   *analysis.Sets
	tokens []lex.Token
	// hasLevels says that the right operand of an operator may only have operators that bind tighter.
	hasLevels bool

	calls      chunk.List[call]
	phrases    chunk.List[phrase]
	choices    []choicePoint
	firstCalls pairs.Table // by callKind and token
	ended      pairs.Table // each call, with each token at which it has had a phrase end
	operators  map[grammar.Symbol][]int
}

// A position is a dot in a body, in one call.
type position struct {
	call, production, dot int32
	last                  int32 // the record of the last nonterminal before the dot
}

// A call looks for the phrases of a nonterminal that begin at one token.
type call struct {
	symbol      grammar.Symbol
	start       int32
	loosest     int32 // the last production that it may take as an operator
	caller      position
	depth       int32 // among the calls that begin at its token
	first, last int32 // of its phrases, best first
	isDone      bool
}

// A callKind is what makes two calls at one token find the same phrases. For
// a right operand it is the operator's production, and else it is the nonterminal.
type callKind int32

func plainCall(a grammar.Symbol) callKind   { return callKind(^a) }
func operandCall(production int32) callKind { return callKind(production) }

// A phrase is a result of a call: a tree, the token after it, and the call's next phrase or none.
type phrase struct{ record, end, next int32 }

// A choicePoint holds the options that are left at some point of the search.
type choicePoint struct {
	kind        choiceKind
	call        int32
	next        int32 // the next option: an index of a production or an operator, or a phrase
	operand, at int32 // for tryOperator: the record of the phrase so far, and its end
}

type choiceKind uint8

const (
	tryProduction choiceKind = iota
	tryOperator
	tryPhrase
)

// find returns the record of the first tree. It is record.None if there is none, or if the search has given up.
func (g *greedySearch) find() (root int32) {
	g.operators = make(map[grammar.Symbol][]int)
	g.begin(g.g.Start(), position{call: none}, 0)
	for len(g.choices) > 0 && root == record.None && g.meter.Spend(1) {
		t := g.choices[len(g.choices)-1]
		g.choices = g.choices[:len(g.choices)-1]
		switch t.kind {
		case tryProduction:
			root = g.nextProduction(t)
		case tryOperator:
			root = g.nextOperator(t)
		case tryPhrase:
			root = g.nextPhrase(t)
		}
	}
	return root
}

// terminal returns that of a token. Past the end, it is End again.
func (g *greedySearch) terminal(at int32) grammar.Symbol {
	return g.tokens[min(int(at), len(g.tokens)-1)].Symbol
}

// after returns the position after a nonterminal with the given record.
func (s position) after(log *record.Log, child int32) position {
	return position{s.call, s.production, s.dot + 1, log.AddAfter(child, s.last)}
}

// begin calls the nonterminal a, which stands at a position.
func (g *greedySearch) begin(a grammar.Symbol, from position, at int32) {
	c := call{symbol: a, start: at, loosest: math.MaxInt32, caller: from, first: none}
	kind := plainCall(a)
	if from.call != none {
		if caller := g.calls.At(from.call); caller.start == at {
			c.depth = caller.depth + 1
		}
		if g.hasLevels && g.isRightOperand(from) {
			kind, c.loosest = operandCall(from.production), from.production
			if g.IsOperation(from.production) && !g.g.Productions()[from.production].RightAssoc {
				c.loosest--
			}
		}
	}
	n := g.calls.Append(c)
	first, _ := g.firstCalls.Add(int32(kind), at, n)
	switch earlier := g.calls.At(first); {
	case int(c.depth) > g.g.NumSymbols(): // left recursion
		g.choices = nil
	case !earlier.isDone:
		g.choices = chunk.Push(g.choices, choicePoint{kind: tryProduction, call: n})
	case earlier.first != none:
		g.choices = chunk.Push(g.choices, choicePoint{kind: tryPhrase, call: n, next: earlier.first})
	}
}

func (g *greedySearch) isRightOperand(s position) bool {
	p := &g.g.Productions()[s.production]
	return s.dot > 0 && int(s.dot) == len(p.Body)-1 && p.Body[s.dot] == p.Head && g.g.IsOperatorRule(p.Head)
}

// nextPhrase goes on with the next phrase that an earlier call has found.
func (g *greedySearch) nextPhrase(t choicePoint) (root int32) {
	p := *g.phrases.At(t.next)
	if p.next != none {
		t.next = p.next
		g.choices = chunk.Push(g.choices, t)
	}
	return g.goOn(g.calls.At(t.call).caller.after(g.Log, p.record), p.end)
}

// nextProduction goes on with the next production that the lookahead allows.
func (g *greedySearch) nextProduction(t choicePoint) (root int32) {
	c := g.calls.At(t.call)
	alternatives := g.g.Alternatives(c.symbol)
	for i := int(t.next); i < len(alternatives); i++ {
		p := alternatives[i]
		if g.Reversed {
			p = alternatives[len(alternatives)-1-i]
		}
		if g.predicts(p, g.terminal(c.start)) && !g.IsOperation(int32(p)) {
			t.next = int32(i) + 1
			g.choices = chunk.Push(g.choices, t)
			return g.goOn(position{call: t.call, production: int32(p)}, c.start)
		}
	}
	c.isDone = true
	return record.None
}

func (g *greedySearch) predicts(p int, t grammar.Symbol) bool {
	return t != lex.Unknown && g.sets.Predict(p).Has(t)
}

// nextOperator goes on with the next operator that the call allows. If none is left, the phrase ends.
func (g *greedySearch) nextOperator(t choicePoint) (root int32) {
	c := g.calls.At(t.call)
	for i, p := range g.operatorsOf(c.symbol)[t.next:] {
		if int32(p) <= c.loosest {
			t.next += int32(i) + 1
			g.choices = chunk.Push(g.choices, t)
			return g.goOn(position{call: t.call, production: int32(p)}.after(g.Log, t.operand), t.at)
		}
	}
	next, ok := g.finish(t.call, t.operand, t.at)
	if !ok {
		return record.None
	}
	return g.goOn(next, t.at)
}

// operatorsOf returns the productions of a that have a left operand, in the order in which they are tried.
func (g *greedySearch) operatorsOf(a grammar.Symbol) []int {
	operators, ok := g.operators[a]
	if !ok {
		isOperand := func(p int) bool { return !g.IsOperation(int32(p)) }
		operators = slices.DeleteFunc(slices.Clone(g.g.Alternatives(a)), isOperand)
		slices.SortFunc(operators, func(p, q int) int { return g.OperatorRank(int32(p)) - g.OperatorRank(int32(q)) })
		g.operators[a] = operators
	}
	return operators
}

// goOn reads from a position up to the next call or mismatch. It returns the root if it gets to the end of the input.
func (g *greedySearch) goOn(s position, at int32) (root int32) {
	for s.call != none {
		production := &g.g.Productions()[s.production]
		for _, x := range production.Body[s.dot:] {
			if !g.g.IsTerminal(x) {
				g.begin(x, s, at)
				return record.None
			}
			if x != g.terminal(at) || int(at) == len(g.tokens) {
				return record.None
			}
			s.dot, at = s.dot+1, at+1
		}
		_, isNew := g.ended.Add(s.call, at, 0)
		if !isNew || !g.meter.Spend(1) {
			return record.None
		}
		whole := g.Add(s.production, s.last, record.None)
		if g.g.IsOperatorRule(production.Head) {
			g.choices = chunk.Push(g.choices, choicePoint{kind: tryOperator, call: s.call, operand: whole, at: at})
			return record.None
		}
		next, ok := g.finish(s.call, whole, at)
		if !ok {
			return record.None
		}
		s = next
	}
	if g.terminal(at) != g.g.End() {
		return record.None
	}
	return s.last
}

// finish gives a call one more phrase, and returns where its caller goes on, unless the next token rules that out.
func (g *greedySearch) finish(n, whole, end int32) (next position, ok bool) {
	c, t := g.calls.At(n), g.terminal(end)
	if t == lex.Unknown || !g.sets.Follow(c.symbol).Has(t) {
		return next, false
	}
	added := g.phrases.Append(phrase{whole, end, none})
	if c.first == none {
		c.first = added
	} else {
		g.phrases.At(c.last).next = added
	}
	c.last = added
	return c.caller.after(g.Log, whole), true
}
