package language

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"weak"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/transform"
)

// A restriction tells which sentences of the productions are left by declared precedence.
// With %nonassoc < and E → E < E | n, those are only n and n < n.
//
// Operator rules need none. They choose among the trees of a sentence, and always leave one.
type restriction struct {
	g       *grammar.Grammar // a copy of the rules, whose terminals have the same numbers
	general *parse.Parser
	// deterministic runs the LR(1) table with one action in each cell, in linear time.
	// Precedence leaves all that it accepts. It is nil if precedence decides nothing.
	deterministic work.Lazy[*parse.Parser]
	hasConflicts  bool // whether that table had several actions in some cell
	expansion     work.Lazy[*grammar.Grammar]
}

// restrictions keeps the restriction of each grammar for as long as that lives, since a script
// may ask for one sentence at a time. Its keys are weak pointers.
var restrictions sync.Map

// restrictionOf returns nil if precedence decides nothing in g.
func restrictionOf(ctx context.Context, g *grammar.Grammar) (*restriction, error) {
	if len(g.Levels()) == 0 {
		return nil, nil
	}
	key := weak.Make(g)
	kept, isKept := restrictions.Load(key)
	if !isKept {
		kept, _ = restrictions.LoadOrStore(key, newRestriction(g))
		runtime.AddCleanup(g, func(key weak.Pointer[grammar.Grammar]) { restrictions.Delete(key) }, key)
	}
	r := kept.(*restriction)
	parser, err := r.deterministicParser(ctx)
	if parser == nil {
		return nil, err
	}
	return r, nil
}

// newRestriction copies only the rules. Anything that leads back to g would keep it alive.
func newRestriction(g *grammar.Grammar) *restriction {
	all := g.Spec()
	spec := grammar.Spec{Start: all.Start, Rules: all.Rules, Levels: all.Levels}
	if errortoken.Of(g) != none {
		spec.Yacc = map[string]string{}
	}
	rules, _ := grammar.New(spec) // g has passed the same checks
	return &restriction{g: rules, general: parse.New(rules)}
}

func (r *restriction) deterministicParser(ctx context.Context) (*parse.Parser, error) {
	return r.deterministic.Get(ctx, func() (*parse.Parser, error) {
		t, err := lr.New(work.ForKeeping(ctx, limit.Cells), r.g, lr.Options{Kind: lr.Minimal, Resolve: lr.First})
		if err != nil || len(t.Machine().Rulings) == 0 {
			return nil, err
		}
		r.hasConflicts = !t.OK()
		return parse.ForLR(t)
	})
}

// surelyLeaves is a quick test. If the table has conflicts, it may fail for a sentence that is left.
func (r *restriction) surelyLeaves(ctx context.Context, sentence []grammar.Symbol) (bool, error) {
	parser, err := r.deterministicParser(ctx)
	if err != nil {
		return false, err
	}
	return parser.Accepts(ctx, parse.Terminals(spellingsOf(r.g, sentence)...))
}

// leaves is the exact test. If the meter fails, it reports false.
func (r *restriction) leaves(ctx context.Context, sentence []grammar.Symbol, meter *work.Meter) bool {
	accepted, err := r.surelyLeaves(ctx, sentence)
	if err != nil || !accepted && r.hasConflicts {
		accepted, _ = accepts(ctx, r.general, spellingsOf(r.g, sentence), meter)
	}
	return accepted
}

// rules returns a grammar without precedence that has just the sentences that are left, in the same terminals.
// It returns nil if there is none to be had.
func (r *restriction) rules(ctx context.Context) (*grammar.Grammar, error) {
	return r.expansion.Get(ctx, func() (*grammar.Grammar, error) {
		h, err := transform.ExpandPrecedence(work.ForKeeping(ctx, limit.Cells, limit.Symbols), r.g)
		if _, isEmpty := errors.AsType[*transform.NoSentencesError](err); isEmpty {
			return grammar.New(grammar.FromNames("", [][]string{{"S", "S"}}))
		}
		if err != nil {
			return nil, ctx.Err()
		}
		// Terminals are numbered as they appear. So a rule that is never used goes first, and lists them all.
		spec, list := h.Spec(), grammar.Rule{Head: "terminals"}
		for h.Has(list.Head) {
			list.Head += "'"
		}
		for t := range r.g.Terminals() {
			list.Body = append(list.Body, grammar.Ref{Name: r.g.Spelling(t), Literal: true})
		}
		spec.Rules, spec.Origin = append([]grammar.Rule{list}, spec.Rules...), &grammar.Origin{From: r.g}
		return grammar.New(spec)
	})
}
