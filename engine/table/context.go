package table

import (
	"cmp"
	"context"
	"encoding/binary"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// A strong table pools everything that can follow a nonterminal anywhere; a
// true LL(k) table knows what follows it here. The canonical construction
// makes a copy of A for each set of k-terminal strings that can follow it. We
// ask of a context only the questions that some strong conflict hangs on, so
// that most nonterminals keep a single copy. The true table is then the strong
// table of the grammar of copies.

// A contest is a conflict of the strong table.
type contest struct {
	nonterminal grammar.Symbol
	lookahead   []grammar.Symbol
	productions []int
}

// split replaces the decisions by those of the grammar of copies, if knowing
// the context settles or narrows some contests, and returns these.
func (t *Table) split(ctx context.Context, ahead *analysis.Lookaheads) ([]contest, error) {
	g := t.Grammar()
	e := explorer{g: g, ahead: ahead, uses: digraph.Uses(g), meter: work.NewMeter(ctx, limit.Cells, "telling the right contexts apart")}
	var settled []contest
	for a := range g.Nonterminals() {
		t.decisions.Leaves(a, func(w []grammar.Symbol, b *decision.Branch) {
			if b.Choice == decision.Unresolved && e.meter.Err() == nil {
				if c := (contest{a, slices.Clone(w), b.Productions}); e.contextHelps(c) {
					settled = append(settled, c)
				}
			}
		})
	}
	if settled != nil {
		e.pose(settled)
		e.explore()
	}
	if err := cmp.Or(e.meter.Err(), ahead.Err()); err != nil || settled == nil {
		return nil, err
	}
	rules, symbols, productions, err := e.grammarOfCopies()
	if err != nil {
		return nil, err
	}
	sets, err := analysis.New(ctx, rules)
	if err != nil {
		return nil, err
	}
	if t.decisions, err = decide(ctx, sets.Lookaheads(ctx), sets, t.k); err != nil {
		return nil, err
	}
	t.decisions.Symbol, t.decisions.Production = symbols, productions
	return settled, nil
}

type explorer struct {
	g     *grammar.Grammar
	ahead *analysis.Lookaheads
	uses  *digraph.Graph
	meter *work.Meter

	// A question of A is a word: can what follows A here begin with it?
	questions map[grammar.Symbol][][]grammar.Symbol
	place     map[keyed]int // of each question in its list
	copies    []inContext
	index     map[keyed]int // of each copy, by its answers
}

type keyed struct {
	nonterminal grammar.Symbol
	key         string
}

// An inContext is one copy of a nonterminal.
type inContext struct {
	nonterminal grammar.Symbol
	answers     string // a byte for each question, 1 for yes
	children    []int  // the copies of the nonterminals in its bodies, in order
}

func wordKey(w []grammar.Symbol) string {
	var key []byte
	for _, t := range w {
		key = binary.AppendUvarint(key, uint64(t))
	}
	return string(key)
}

// contextHelps reports whether in no context all of c's productions compete.
func (e *explorer) contextHelps(c contest) bool {
	if e.pose([]contest{c}); len(e.questions) == 0 {
		return false
	}
	e.explore()
	return !slices.ContainsFunc(e.copies, func(a inContext) bool {
		return a.nonterminal == c.nonterminal && !slices.ContainsFunc(c.productions, func(p int) bool {
			return !e.begins(e.g.Productions()[p].Body, a, c.lookahead)
		})
	})
}

// pose finds the questions that the contests ask of their own nonterminals,
// and that those pass on to the nonterminals that use them.
func (e *explorer) pose(contests []contest) {
	e.questions, e.place = make(map[grammar.Symbol][][]grammar.Symbol), make(map[keyed]int)
	type question struct {
		of   grammar.Symbol
		word []grammar.Symbol
	}
	var open []question
	// ask notes what must follow head for rest, which ends a body of head, to begin w.
	ask := func(head grammar.Symbol, rest, w []grammar.Symbol) {
		if !e.meter.Spend(len(w)) || e.ahead.Begins(rest, w) {
			return
		}
		for i := range w {
			key := keyed{head, wordKey(w[i:])}
			if _, known := e.place[key]; !known && e.ahead.Derives(rest, w[:i]) {
				e.place[key] = len(e.questions[head])
				e.questions[head] = append(e.questions[head], w[i:])
				open = append(open, question{head, w[i:]})
			}
		}
	}
	for _, c := range contests {
		for _, p := range c.productions {
			ask(c.nonterminal, e.g.Productions()[p].Body, c.lookahead)
		}
	}
	for ; len(open) > 0; open = open[1:] {
		for _, use := range e.uses.Out(open[0].of) {
			ask(use.To, e.g.Productions()[use.Production].Body[use.At+1:], open[0].word)
		}
	}
}

// begins reports whether rest and then the context of a can begin with w.
func (e *explorer) begins(rest []grammar.Symbol, a inContext, w []grammar.Symbol) bool {
	for i := range w {
		if q, ok := e.place[keyed{a.nonterminal, wordKey(w[i:])}]; ok && a.answers[q] == 1 && e.ahead.Derives(rest, w[:i]) {
			return true
		}
	}
	return e.ahead.Begins(rest, w)
}

// explore finds the copies that the start symbol leads to, and then gives each
// unreachable nonterminal one that nothing follows.
func (e *explorer) explore() {
	e.copies, e.index = nil, make(map[keyed]int)
	copied := make([]bool, e.g.NumSymbols())
	copyOf := func(a grammar.Symbol, answer func(w []grammar.Symbol) bool) int {
		answers := make([]byte, len(e.questions[a]))
		for i, w := range e.questions[a] {
			if e.meter.Spend(len(w)) && answer(w) {
				answers[i] = 1
			}
		}
		key := keyed{a, string(answers)}
		if _, ok := e.index[key]; !ok {
			e.index[key], copied[a] = len(e.copies), true
			e.copies = append(e.copies, inContext{nonterminal: a, answers: key.key})
		}
		return e.index[key]
	}
	done := 0
	expand := func() {
		for ; done < len(e.copies) && e.meter.Spend(entryCost); done++ {
			parent := e.copies[done]
			for _, p := range e.g.Alternatives(parent.nonterminal) {
				body := e.g.Productions()[p].Body
				e.meter.Spend(1 + len(body))
				for i, x := range body {
					if !e.g.IsTerminal(x) {
						parent.children = append(parent.children,
							copyOf(x, func(w []grammar.Symbol) bool { return e.begins(body[i+1:], parent, w) }))
					}
				}
			}
			e.copies[done] = parent
		}
	}
	copyOf(e.g.Start(), func(w []grammar.Symbol) bool { return w[0] == e.g.End() })
	expand()
	for a := range e.g.Nonterminals() {
		if !copied[a] {
			copyOf(a, func([]grammar.Symbol) bool { return false })
			expand()
		}
	}
}

// grammarOfCopies returns that grammar, and for each of its symbols and
// productions the user's. The first copy of each nonterminal takes the place
// of the original, so that the user's numbering holds as far as it goes.
func (e *explorer) grammarOfCopies() (*grammar.Grammar, []grammar.Symbol, []int, error) {
	g := e.g
	spec := g.Spec()
	symbols, productions := make([]grammar.Symbol, g.NumSymbols()), make([]int, len(g.Productions()))
	for s := range symbols {
		symbols[s] = grammar.Symbol(s)
	}
	names, named := make([]string, len(e.copies)), make([]bool, g.NumSymbols())
	for i, c := range e.copies {
		names[i] = g.Name(c.nonterminal)
		for named[c.nonterminal] {
			names[i] += "#" + strconv.Itoa(i)
			if !g.Has(names[i]) {
				symbols = append(symbols, c.nonterminal)
				break
			}
		}
		named[c.nonterminal] = true
	}
	for i, c := range e.copies {
		for _, p := range g.Alternatives(c.nonterminal) {
			rule := grammar.Rule{Head: names[i]}
			for _, x := range g.Productions()[p].Body {
				ref := g.Ref(x)
				if !g.IsTerminal(x) {
					ref.Name, c.children = names[c.children[0]], c.children[1:]
				}
				rule.Body = append(rule.Body, ref)
			}
			if names[i] == g.Name(c.nonterminal) {
				spec.Rules[p], productions[p] = rule, p
			} else {
				spec.Rules, productions = append(spec.Rules, rule), append(productions, p)
			}
		}
	}
	rules, err := grammar.New(spec)
	return rules, symbols, productions, err
}
