package parse

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

// A driver is one of the textbook's parsers, made ready for one grammar.
type driver struct {
	method Method
	// parse describes a rejection, and can recover. Its source must have its List.
	parse   func(context.Context, *tokens.Source, sink.Job) (sink.Outcome, error)
	accepts func(context.Context, *tokens.Source) (bool, error)
	// mayOvershoot says that it may read past the first wrong token, or expect too much there.
	mayOvershoot bool

	// What it runs: an LL table, an LR table or the general parser. For backtracking all are nil.
	ll      *table.Table
	lr      *lr.Table
	general *glrfast.Driver
}

// An attempt is a run of a driver or, if fast is set, of a speed-up that stands in for it.
// A speed-up gives a tree or nothing.
type attempt struct {
	*driver
	fast func(context.Context, *tokens.Source) (sink.Outcome, error)
}

// A strategy is the attempts that a parse makes, in order. It stops at the first that accepts the input.
type strategy []attempt

func (s strategy) speedUps() strategy {
	return slices.DeleteFunc(slices.Clone(s), func(a attempt) bool { return a.fast == nil })
}

// A request is the options that a strategy depends on.
type request struct {
	method                    Method
	recover, ignorePrecedence bool
}

// choose is where it is decided how an input is parsed. It is asked once for each request.
func (p *Parser) choose(ctx context.Context, r request) (strategy, error) {
	switch {
	// Error productions are written for yacc's parser. So that parser takes the input that Auto rejects.
	case r.method == Auto && r.recover:
		usual, err := p.chosen(ctx, request{method: Auto})
		if err != nil || p.given != "" || errortoken.Of(p.g) == errortoken.None {
			return usual, err
		}
		return p.withYaccRecovery(ctx, usual)

	// A parser that was made for a table runs that table.
	case r.method == Auto && p.given != "":
		return p.chosen(ctx, request{method: p.given})

	// An LL(1) table is the quickest way, and proves that no input has two trees. The general parser takes the rest.
	case r.method == Auto:
		isNear, err := p.isNearLL(ctx)
		if err != nil {
			return nil, err
		}
		if isNear {
			if s, err := p.chosen(ctx, request{method: LL}); s != nil || err != nil {
				return s, err
			}
		}
		return p.chosen(ctx, request{method: General})

	// The table may be that of a rewritten grammar. If there is none, the strategy is nil, and whyNotLL says why.
	case r.method == LL:
		t, found, err := transform.ForParsing(p.withSets(ctx), p.g)
		if !found {
			return nil, err
		}
		return p.byLL(t)

	// The speed-ups find the tree of a sentence, and the plain parser the errors of anything else.
	// A yacc file has Bison's tree, if Bison's table accepts the input.
	case r.method == General:
		d, err := p.generalDriver(ctx, r.ignorePrecedence)
		if err != nil {
			return nil, err
		}
		s := strategy{{d, firstTree(d.general)}, {driver: d}}
		if p.g.IsYacc() && !r.ignorePrecedence {
			return p.withBisonFirst(ctx, s)
		}
		return s, nil

	// Yacc's choices can lose sentences, and so can LALR with precedence. Those are left to the general parser.
	case r.method == LR:
		t, err := p.lrTable(ctx)
		if err != nil {
			return nil, err
		}
		s, err := byLR(t)
		if err != nil || len(t.Machine().Rulings) == 0 && t.OK() {
			return s, err
		}
		s[0].mayOvershoot = true
		if hasAllTrees(t) {
			return s, nil
		}
		if general, err := p.chosen(work.ForKeeping(ctx, limit.Cells), request{method: General}); err == nil {
			s = append(s, general.speedUps()...)
		}
		return s, ctx.Err()

	case r.method == Backtrack:
		return p.byBacktracking(ctx)
	}
	return nil, fmt.Errorf("there is no method %q; the methods are auto, ll, backtrack, general and lr", r.method)
}

// chosen returns what choose has said, which is kept.
func (p *Parser) chosen(ctx context.Context, r request) (strategy, error) {
	return p.kept(r).Get(ctx, func() (strategy, error) { return p.choose(ctx, r) })
}

func (p *Parser) kept(r request) *work.Lazy[strategy] {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.strategies[r] == nil {
		p.strategies[r] = new(work.Lazy[strategy])
	}
	return p.strategies[r]
}

// strategyFor returns the strategy of a parse, or says why the grammar has none.
func (p *Parser) strategyFor(ctx context.Context, options Options) (strategy, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	r := request{method: cmp.Or(options.Method, Auto)}
	r.recover = options.Recover && r.method == Auto
	r.ignorePrecedence = options.IgnorePrecedence && r.method == General
	s, err := p.chosen(ctx, r)
	if s == nil && err == nil {
		err = p.whyNotLL(ctx)
	}
	return s, err
}
