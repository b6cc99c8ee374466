package language

import (
	"context"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// An endSplit rewrites a grammar so that nothing follows the end of input.
//
// With a rule such as Stop → ; | $, a derivation can put $ in the middle, where no input has it. So each
// nonterminal is split: A° derives the strings of A without $, A$ those whose only $ is last, and Aε only ε.
//
//	Z  → S° | S$
//	A° → α°          for each A → α
//	A$ → α° X$ βε    for each A → α X β where β can vanish
//	Aε → αε          for each A → α where α can vanish
//
// The sentences are the same, and their trees correspond one to one.
type endSplit struct {
	g        *grammar.Grammar
	nullable func(...grammar.Symbol) bool
	holdsEnd []bool // by symbol
	meter    *work.Meter

	variants []variant // in the order in which they were first needed
	names    map[variant]string
	rules    []grammar.Rule
}

// A variant is a symbol, with the strings that it is held to.
type variant struct {
	symbol grammar.Symbol
	ending ending
}

type ending uint8

const (
	beforeEnd ending = iota // A°
	atEnd                   // A$
	afterEnd                // Aε
)

// withEndLast returns the new grammar, and for the name of each of its nonterminals the symbol of g.
func withEndLast(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, map[string]grammar.Symbol, error) {
	const start = "Z"
	s := &endSplit{g: g, nullable: analysis.NewStructure(g).Nullable, names: make(map[variant]string)}
	s.holdsEnd = symbolsReaching(g, g.End())
	s.meter = work.NewMeter(ctx, limit.Symbols, "finding where the input can end")
	s.add(start, []variant{{g.Start(), beforeEnd}})
	s.add(start, []variant{{g.Start(), atEnd}})
	origins := map[string]grammar.Symbol{start: g.Start()}
	for i := 0; i < len(s.variants) && s.meter.Spend(1); i++ {
		v := s.variants[i]
		origins[s.names[v]] = v.symbol
		s.define(v)
	}
	if err := s.meter.Err(); err != nil {
		return nil, nil, err
	}
	// The origin and the lexicon tell whether error is yacc's token.
	h, err := grammar.New(grammar.Spec{Rules: s.rules, Lexicon: g.Lexicon(), Origin: &grammar.Origin{From: g}})
	return h, origins, err
}

// define writes the productions of a variant. One that has none gets A → A, and so stays a nonterminal.
func (s *endSplit) define(v variant) {
	head, before := s.names[v], len(s.rules)
	for _, p := range s.g.Alternatives(v.symbol) {
		body := s.g.Productions()[p].Body
		switch {
		case v.ending == atEnd:
			s.addEndings(head, body)
		case v.ending == beforeEnd || s.nullable(body...):
			s.add(head, variantsOf(body, v.ending))
		}
	}
	if len(s.rules) == before {
		s.add(head, []variant{v})
	}
}

// addEndings writes A$ → α° X$ βε for each way to read the body as α X β.
func (s *endSplit) addEndings(head string, body []grammar.Symbol) {
	for at, x := range slices.Backward(body) {
		if s.holdsEnd[x] {
			alpha, beta := variantsOf(body[:at], beforeEnd), variantsOf(body[at+1:], afterEnd)
			s.add(head, slices.Concat(alpha, []variant{{x, atEnd}}, beta))
		}
		if !s.nullable(x) || s.meter.Err() != nil {
			return
		}
	}
}

func variantsOf(symbols []grammar.Symbol, e ending) []variant {
	variants := make([]variant, len(symbols))
	for i, x := range symbols {
		variants[i] = variant{x, e}
	}
	return variants
}

// add writes a production, unless it has $ before the end.
func (s *endSplit) add(head string, body []variant) {
	if !s.meter.Spend(1+len(body)) || slices.Contains(body, variant{s.g.End(), beforeEnd}) {
		return
	}
	rule := grammar.Rule{Head: head}
	for _, v := range body {
		rule.Body = append(rule.Body, s.ref(v))
	}
	s.rules = append(s.rules, rule)
}

// ref returns the reference to a variant, and queues a new variant to be defined.
func (s *endSplit) ref(v variant) grammar.Ref {
	if s.g.IsTerminal(v.symbol) {
		return grammar.Ref{Name: s.g.Spelling(v.symbol), Literal: v.symbol != s.g.End()}
	}
	if s.names[v] == "" {
		s.names[v] = "N" + strconv.Itoa(len(s.variants))
		s.variants = append(s.variants, v)
	}
	return grammar.Ref{Name: s.names[v]}
}
