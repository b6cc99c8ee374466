package language

import (
	"context"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// A leftCorner is the left-corner transform of a grammar without useless symbols. It removes left recursion
// in polynomial space, where substitution can take exponential space.
//
// A⁺ derives the non-empty strings of A, and A/X the rest of an A that begins with X. Let A, B and X be
// left-recursive through each other, and Y be any other symbol. Where α can vanish:
//
//	A   → A⁺ | ε      if A is nullable; otherwise A⁺ is A
//	A⁺  → Y⁺ β A/B    for each B → α Y β
//	A/X → β A/B       for each B → α X β
//	A/A → ε
//
// Other rules stay as they are. Trees correspond one to one, except that α and A vanish in one way only.
//
// Package transform has a left-corner transform too, in its leftcorner.go. That one makes a grammar for people:
// it has readable names and steps, and its trees map back. It needs hidden left recursion and cycles cleared first,
// which can merge trees. This one takes the grammar as it is, by way of A⁺ and α, since a merged pair of trees would
// be a missed ambiguity. Nobody sees its grammar, so it keeps only where each production comes from.
type leftCorner struct {
	*analysis.Structure
	g               *grammar.Grammar
	meter           *work.Meter
	derivesTerminal []bool // by symbol
	// recursiveCorners holds for X each B → α X β in which B and X are left-recursive through each other.
	recursiveCorners map[grammar.Symbol][]digraph.Edge

	parts   []part // in the order in which they were first needed
	names   map[part]string
	rules   []grammar.Rule
	sources []source // by rule
}

// A part is a nonterminal of the new grammar.
type part struct {
	kind   partKind
	symbol grammar.Symbol // A
	corner grammar.Symbol // X
}

type partKind uint8

const (
	whole     partKind = iota // A
	nonEmpty                  // A⁺
	remainder                 // A/X
)

// A source says where a new production comes from: it is part of a goal A, and is made from a production of B.
type source struct{ goal, head grammar.Symbol }

// leftCornerOf returns the new grammar, and the source of each of its productions.
func leftCornerOf(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, []source, error) {
	c := &leftCorner{Structure: analysis.NewStructure(g), g: g, names: make(map[part]string)}
	c.meter = work.NewMeter(ctx, limit.Symbols, "looking for an ambiguous sentence")
	c.derivesTerminal = symbolsReaching(g, append(slices.Collect(g.Terminals()), g.End())...)
	c.findRecursiveCorners()
	c.ref(part{kind: whole, symbol: g.Start()})
	for i := 0; i < len(c.parts) && c.meter.Spend(1); i++ {
		c.define(c.parts[i])
	}
	if err := c.meter.Err(); err != nil {
		return nil, nil, err
	}
	h, err := derivedGrammar(g, c.rules)
	return h, c.sources, err
}

func (c *leftCorner) findRecursiveCorners() {
	c.recursiveCorners = make(map[grammar.Symbol][]digraph.Edge)
	for b := range c.g.Nonterminals() {
		for _, e := range c.Corners().Out(b) {
			if c.isRecursive(e) {
				c.recursiveCorners[e.To] = append(c.recursiveCorners[e.To], e)
			}
		}
	}
}

// isRecursive reports whether the two ends of a left-corner edge are left-recursive through each other.
func (c *leftCorner) isRecursive(e digraph.Edge) bool {
	return c.Corners().Component(e.From) == c.Corners().Component(e.To)
}

// ref returns the reference to a part, and queues a new part to be defined.
func (c *leftCorner) ref(p part) grammar.Ref {
	if c.g.IsTerminal(p.symbol) {
		return grammar.Ref{Name: c.g.Spelling(p.symbol), Literal: p.symbol != c.g.End()}
	}
	if p.kind == nonEmpty && !c.Nullable(p.symbol) {
		p.kind = whole
	}
	if c.names[p] == "" {
		c.names[p] = "N" + strconv.Itoa(len(c.parts))
		c.parts = append(c.parts, p)
	}
	return grammar.Ref{Name: c.names[p]}
}

// define writes the productions of a part.
func (c *leftCorner) define(p part) {
	a := p.symbol
	switch {
	case p.kind == remainder:
		for _, e := range c.recursiveCorners[p.corner] {
			c.add(p, e.From, append(c.after(e), part{remainder, a, e.From}))
		}
		if p.corner == a {
			c.add(p, a, nil)
		}
	case p.kind == whole && !c.LeftRecursive(a):
		for _, q := range c.g.Alternatives(a) {
			c.add(p, a, wholes(c.g.Productions()[q].Body))
		}
	case p.kind == whole && c.Nullable(a):
		if c.derivesTerminal[a] {
			c.add(p, a, []part{{kind: nonEmpty, symbol: a}})
		}
		c.add(p, a, nil)
	default:
		c.defineNonEmpty(p)
	}
}

// defineNonEmpty writes A⁺ → Y⁺ β A/B. Without left recursion, B is A and there is no A/B.
func (c *leftCorner) defineNonEmpty(p part) {
	for _, b := range c.Corners().Members(c.Corners().Component(p.symbol)) {
		for _, e := range c.Corners().Out(b) {
			if !c.meter.Spend(1) || c.isRecursive(e) || !c.derivesTerminal[e.To] {
				continue
			}
			body := append([]part{{kind: nonEmpty, symbol: e.To}}, c.after(e)...)
			if len(c.recursiveCorners[b]) > 0 {
				body = append(body, part{remainder, p.symbol, b})
			}
			c.add(p, b, body)
		}
	}
}

// after returns the β of B → α X β.
func (c *leftCorner) after(e digraph.Edge) []part {
	if c.meter.Err() != nil {
		return nil
	}
	return wholes(c.g.Productions()[e.Production].Body[e.At+1:])
}

func wholes(symbols []grammar.Symbol) []part {
	parts := make([]part, len(symbols))
	for i, x := range symbols {
		parts[i] = part{kind: whole, symbol: x}
	}
	return parts
}

// add writes a production, which is made from one of the nonterminal from.
func (c *leftCorner) add(head part, from grammar.Symbol, body []part) {
	rule := grammar.Rule{Head: c.names[head]}
	for _, p := range body {
		rule.Body = append(rule.Body, c.ref(p))
	}
	c.meter.Spend(1 + len(body))
	c.rules = append(c.rules, rule)
	c.sources = append(c.sources, source{goal: head.symbol, head: from})
}
