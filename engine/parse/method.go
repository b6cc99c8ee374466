package parse

import (
	"cmp"
	"context"
	"errors"
	"fmt"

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
	var deciding *lr.Table
	if p.given != LL {
		var err error
		if deciding, err = p.deciding(ctx); err != nil {
			return nil, Auto, err
		}
	}
	if deciding == nil {
		ll, err := p.ll(ctx)
		if ll != nil || err != nil {
			return ll, LL, err
		}
	}
	d, err := p.generalDriver(ctx, Options{})
	return d, General, err
}

// deciding returns the minimal LR(1) table, if the grammar's precedence decides anything in it.
func (p *Parser) deciding(ctx context.Context) (*lr.Table, error) {
	if len(p.g.Levels()) == 0 {
		return nil, nil
	}
	return p.precedence.Get(ctx, func() (*lr.Table, error) {
		t, err := lr.New(ctx, p.g, lr.Options{Kind: lr.Minimal})
		if err != nil || len(t.Machine().Rulings) == 0 {
			return nil, err
		}
		return t, nil
	})
}

func (p *Parser) generalDriver(ctx context.Context, options Options) (acceptor, error) {
	if !options.IgnorePrecedence {
		t, err := p.deciding(ctx)
		if t != nil || err != nil {
			return generalLR{t}, err
		}
	}
	return p.earley(ctx)
}

// parseInGeneral is for a driver that needs the general parser's errors or trees.
func (p *Parser) parseInGeneral(ctx context.Context, in *input) (outcome, error) {
	d, err := p.generalDriver(ctx, Options{})
	if err != nil {
		return outcome{}, err
	}
	return d.parse(ctx, in, Options{})
}

func (p *Parser) earley(ctx context.Context) (*general, error) {
	return p.general.Get(ctx, func() (*general, error) {
		sets, err := p.Sets(ctx)
		if err != nil {
			return nil, err
		}
		return newGeneral(sets), nil
	})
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
