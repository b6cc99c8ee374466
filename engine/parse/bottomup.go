package parse

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse/internal/glr"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/shiftreduce"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
	"lookahead/engine/transform"
)

// byLR returns the strategy of an LR table.
func byLR(t *lr.Table) (strategy, error) {
	if err := t.Deterministic(); err != nil {
		return nil, err
	}
	shiftReduce := shiftreduce.New(t.Machine(), hasAllTrees(t))
	return strategy{{driver: &driver{method: LR, parse: shiftReduce.Parse, accepts: shiftReduce.Accepts, lr: t}}}, nil
}

// hasAllTrees reports whether a table can build every tree that precedence leaves.
func hasAllTrees(t *lr.Table) bool {
	return t.OK() && (len(t.Machine().Rulings) == 0 || t.Kind() == lr.LR1 || t.Kind() == lr.Minimal)
}

// lrTable returns the table of the method LR. That is the minimal one if it has no conflicts,
// and the LALR table has some, or has merged states that precedence tells apart.
func (p *Parser) lrTable(ctx context.Context) (*lr.Table, error) {
	t, err := lr.New(ctx, p.g, lr.Options{})
	switch {
	case err != nil || hasAllTrees(t):
		return t, err
	case !t.OK() && t.AsExpected():
		return p.bisonTable(ctx)
	}
	minimal, _ := lr.New(work.ForKeeping(ctx, limit.Cells), p.g, lr.Options{Kind: lr.Minimal})
	if minimal != nil && minimal.OK() && (!t.OK() || minimal.NumStates() != t.NumStates()) {
		return minimal, nil
	}
	return t, ctx.Err()
}

// bisonTable returns the LALR table, with its conflicts resolved as Bison resolves them.
func (p *Parser) bisonTable(ctx context.Context) (*lr.Table, error) {
	return p.bison.Get(ctx, func() (*lr.Table, error) { return lr.New(ctx, p.g, lr.Options{Resolve: lr.First}) })
}

// withBisonFirst puts Bison's table before the general parser's own attempts.
func (p *Parser) withBisonFirst(ctx context.Context, general strategy) (strategy, error) {
	t, err := p.bisonTable(work.ForKeeping(ctx, limit.Cells))
	if err != nil {
		return general, ctx.Err() // a table too large for us is far too large for Bison
	}
	decided, _ := p.precedence(ctx) // the general parser has asked already
	isUnique := t.OK() && !decided.leavesConflicts
	bison := glrfast.New(glr.ByRows(t.Machine(), t.Machine().Chosen), nil)
	asBison := func(ctx context.Context, in *tokens.Source) (sink.Outcome, error) {
		out, err := bison.ParseFast(ctx, in, glrfast.FirstTree)
		out.Unique = isUnique
		return out, err
	}
	return append(strategy{{general[0].driver, asBison}}, general...), nil
}

// withYaccRecovery keeps the speed-ups of a strategy, and lets Bison's table find the errors.
func (p *Parser) withYaccRecovery(ctx context.Context, usual strategy) (strategy, error) {
	t, err := p.bisonTable(work.ForKeeping(ctx, limit.Cells))
	if err != nil {
		return usual, ctx.Err()
	}
	yacc, err := byLR(t)
	if err != nil {
		return nil, err
	}
	yacc[0].mayOvershoot = true
	if usual[0].method == LL { // its speed-ups may give up on a sentence, and so its plain parser is the last resort
		return slices.Concat(usual.speedUps(), yacc, strategy{{driver: usual[0].driver}}), nil
	}
	return append(usual.speedUps(), yacc...), nil
}

// decisions is what the declared precedence of a grammar decides. It is zero if that is nothing.
type decisions struct {
	table           *itemset.Machine // for %left and the like: the minimal LR(1) table
	leavesConflicts bool             // whether that table has any
	levels          *grammar.Grammar // for operator rules: the grammar with a rule for each level
}

func (p *Parser) precedence(ctx context.Context) (decisions, error) {
	return p.decided.Get(ctx, func() (d decisions, err error) {
		switch {
		case len(p.g.Levels()) > 0:
			t, err := lr.New(ctx, p.g, lr.Options{Kind: lr.Minimal})
			if exceeded, ok := errors.AsType[*limit.Error](err); ok {
				exceeded.Task = "building the LR(1) table that tells which trees precedence leaves"
			}
			if err != nil || len(t.Machine().Rulings) == 0 {
				return d, err
			}
			return decisions{table: t.Machine(), leavesConflicts: !t.OK()}, nil
		case p.g.HasPrecedence():
			d.levels, err = transform.ExpandPrecedence(ctx, p.g)
			if d.levels == p.g {
				d.levels = nil
			}
		}
		return d, err
	})
}

// generalDriver returns the driver that finds all trees, or all that precedence leaves.
func (p *Parser) generalDriver(ctx context.Context, ignorePrecedence bool) (*driver, error) {
	var decided decisions
	var err error
	if !ignorePrecedence {
		decided, err = p.precedence(ctx)
	}
	d := &driver{method: General, mayOvershoot: decided.table != nil}
	switch {
	case err != nil:
	case decided.table != nil:
		d.general = glrfast.New(glr.ByRows(decided.table, decided.table.Settled), nil)
	default:
		d.general, err = p.generalBySets(ctx, cmp.Or(decided.levels, p.g))
	}
	d.parse, d.accepts = d.general.Parse, d.general.Accepts
	return d, err
}

// generalBySets returns the general parser of g, which is the parser's grammar or an expansion of its precedence.
func (p *Parser) generalBySets(ctx context.Context, g *grammar.Grammar) (*glrfast.Driver, error) {
	setsOf := p.Sets
	if g != p.g {
		setsOf = func(ctx context.Context) (*analysis.Sets, error) { return analysis.New(ctx, g) }
	}
	sets, err := setsOf(ctx)
	if err != nil {
		return nil, err
	}
	return glrfast.New(glr.BySets(p.g, sets), p.Sets), nil
}

// general returns the general parser, for a method or a result that needs its help.
func (p *Parser) general(ctx context.Context, ignorePrecedence bool) (*glrfast.Driver, error) {
	s, err := p.chosen(ctx, request{method: General, ignorePrecedence: ignorePrecedence})
	if err != nil {
		return nil, err
	}
	return s[0].general, nil
}

func firstTree(d *glrfast.Driver) func(context.Context, *tokens.Source) (sink.Outcome, error) {
	return func(ctx context.Context, in *tokens.Source) (sink.Outcome, error) {
		return d.ParseFast(ctx, in, glrfast.FirstTree)
	}
}
