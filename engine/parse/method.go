package parse

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

// driver returns the driver of a method and, for Auto, which method that is.
func (p *Parser) driver(ctx context.Context, options Options) (d driver, method Method, err error) {
	switch method = options.Method; method {
	case "", Auto:
		return p.auto(ctx)
	case LL:
		d, err = p.mustLL(ctx)
	case Backtrack:
		d = backtracker{p}
	case General:
		d, err = p.generalDriver(ctx, options)
	case LR:
		d, err = p.lr(ctx)
	default:
		err = fmt.Errorf("there is no method %q; the methods are auto, ll, backtrack, general and lr", method)
	}
	return d, method, err
}

// auto takes the parser's own table, or else LL if that is possible, or else General.
func (p *Parser) auto(ctx context.Context) (acceptor, Method, error) {
	if p.given == LR {
		d, err := p.lr(ctx)
		return d, LR, err
	}
	mayRewrite, err := p.mayRewrite.Get(ctx, func() (bool, error) { return p.isNearLL(ctx) })
	if err != nil {
		return nil, Auto, err
	}
	if mayRewrite {
		ll, err := p.ll(ctx)
		if ll != nil || err != nil {
			return ll, LL, err
		}
	}
	d, err := p.generalDriver(ctx, Options{})
	return d, General, err
}

// mostTangle bounds the knots of a grammar times its productions. A grammar beyond
// it is hardly ever mended, and the try would take longer than most parses.
const mostTangle = 500

// isNearLL reports whether a rewrite into LL(1) is allowed, and worth a try.
func (p *Parser) isNearLL(ctx context.Context) (bool, error) {
	if p.given == LL {
		return true, nil
	}
	if decides, err := p.precedenceDecides(ctx); decides || err != nil {
		return false, err
	}
	sets, err := p.Sets(work.ForKeeping(ctx, limit.Cells))
	if err != nil {
		return true, ctx.Err() // the limit is for the method to report
	}
	knots := 0
	for a := range p.g.Nonterminals() {
		if sets.Useful(a) && isKnot(sets, a) {
			knots++
		}
	}
	return knots*len(p.g.Productions()) <= mostTangle, nil
}

// isKnot reports whether a has an LL(1) conflict that is due neither to left recursion nor to a common prefix.
func isKnot(sets *analysis.Sets, a grammar.Symbol) bool {
	g := sets.Grammar()
	if len(g.Alternatives(a)) < 2 || sets.LeftRecursive(a) {
		return false
	}
	var taken analysis.Set
	leaders := make(map[grammar.Symbol]bool)
	for _, p := range g.Alternatives(a) {
		if body := g.Productions()[p].Body; len(body) > 0 {
			if leaders[body[0]] {
				continue
			}
			leaders[body[0]] = true
		}
		if bitset.Meet(taken, sets.Predict(p)) {
			return true
		}
		taken = bitset.Union(taken, sets.Predict(p))
	}
	return false
}

// deciding returns the minimal LR(1) table, if the grammar's precedence decides anything in it.
func (p *Parser) deciding(ctx context.Context) (*lr.Table, error) {
	if len(p.g.Levels()) == 0 {
		return nil, nil
	}
	return p.precedence.Get(ctx, func() (*lr.Table, error) {
		t, err := lr.New(ctx, p.g, lr.Options{Kind: lr.Minimal})
		if exceeded, ok := errors.AsType[*limit.Error](err); ok {
			exceeded.Task = "building the LR(1) table that tells which trees precedence leaves"
		}
		if err != nil || len(t.Machine().Rulings) == 0 {
			return nil, err
		}
		return t, nil
	})
}

// expanded returns the grammar with its operator rules expanded, if they decide anything.
func (p *Parser) expanded(ctx context.Context) (*grammar.Grammar, error) {
	if len(p.g.Levels()) > 0 || !p.g.HasPrecedence() {
		return p.g, nil
	}
	return p.levels.Get(ctx, func() (*grammar.Grammar, error) { return transform.ExpandPrecedence(ctx, p.g) })
}

func (p *Parser) precedenceDecides(ctx context.Context) (bool, error) {
	t, err := p.deciding(ctx)
	if t != nil || err != nil {
		return true, err
	}
	h, err := p.expanded(ctx)
	return h != p.g, err
}

// anyGrammar returns the general parser.
func (p *Parser) anyGrammar(ctx context.Context, ignorePrecedence bool) (*general, error) {
	decides := false
	if !ignorePrecedence {
		var err error
		if decides, err = p.precedenceDecides(ctx); err != nil {
			return nil, err
		}
	}
	if !decides {
		return p.bare.Get(ctx, func() (*general, error) {
			sets, err := p.Sets(ctx)
			if err != nil {
				return nil, err
			}
			return newGeneral(p, sets), nil
		})
	}
	return p.obeying.Get(ctx, func() (*general, error) {
		if t, _ := p.deciding(ctx); t != nil {
			return generalByRows(t.Machine(), t.Machine().Settled), nil
		}
		h, _ := p.expanded(ctx)
		sets, err := analysis.New(ctx, h)
		if err != nil {
			return nil, err
		}
		return newGeneral(p, sets), nil
	})
}

func (p *Parser) generalDriver(ctx context.Context, options Options) (acceptor, error) {
	d, err := p.anyGrammar(ctx, options.IgnorePrecedence)
	if err != nil || !p.g.IsYacc() || options.IgnorePrecedence {
		return d, err
	}
	return p.asYacc.Get(ctx, func() (acceptor, error) {
		t, err := lr.New(work.ForKeeping(ctx, limit.Cells), p.g, lr.Options{Resolve: lr.First})
		if err != nil {
			return d, ctx.Err() // a table too large for us is far too large for Bison
		}
		deciding, _ := p.deciding(ctx)
		exact := t.OK() && (deciding == nil || deciding.OK())
		return yaccFirst{d, generalByRows(t.Machine(), t.Machine().Chosen), exact}, nil
	})
}

// parseInGeneral is for a driver that needs the general parser's errors or trees.
func (p *Parser) parseInGeneral(ctx context.Context, in *input) (outcome, error) {
	d, err := p.generalDriver(ctx, Options{})
	if err != nil {
		return outcome{}, err
	}
	return d.parse(ctx, in, Options{})
}

// ll returns the predictive parser of the grammar or of a rewrite, or nil.
func (p *Parser) ll(ctx context.Context) (*predictive, error) {
	return p.predictive.Get(ctx, func() (*predictive, error) {
		t, found, err := transform.ForParsing(ctx, p.g)
		if !found {
			return nil, err
		}
		return newPredictive(p, t)
	})
}

// mustLL is ll, with the reason where there is none.
func (p *Parser) mustLL(ctx context.Context) (*predictive, error) {
	ll, err := p.ll(ctx)
	if ll == nil && err == nil {
		err = p.whyNotLL(ctx)
	}
	return ll, err
}

func (p *Parser) whyNotLL(ctx context.Context) error {
	sets, err := p.Sets(ctx)
	if err != nil {
		return err
	}
	t, err := table.New(ctx, sets, table.Options{})
	if err != nil {
		return err
	}
	if _, err = t.Decisions(); err == nil {
		err = errors.New("the grammar has no LL(1) table")
		if defect := t.Defect(); defect != nil {
			err = errors.New(sets.Examine(*defect).Message)
		}
	}
	return fmt.Errorf("the ll method cannot parse by this grammar: %w", err)
}

func (p *Parser) lr(ctx context.Context) (*shiftReduce, error) {
	return p.bottomUp.Get(ctx, func() (*shiftReduce, error) {
		t, err := lr.New(ctx, p.g, lr.Options{})
		switch {
		case err != nil, t.OK():
		case t.AsExpected():
			t, err = lr.New(ctx, p.g, lr.Options{Resolve: lr.First})
		default:
			if stronger, _ := lr.New(ctx, p.g, lr.Options{Kind: lr.Minimal}); stronger != nil && stronger.OK() {
				t = stronger
			}
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		return newShiftReduce(t)
	})
}
