// Package parse turns inputs into trees: by an LL(k) table, by backtracking
// recursive descent, or by a general parser that takes any grammar.
package parse

import (
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

// A Method is a way of parsing.
type Method string

// The methods.
const (
	// Auto is LL if that is possible, and General if not.
	Auto Method = "auto"
	// LL is the table-driven predictive parser. For a grammar that is not
	// LL(1), it runs a rewritten one and maps the tree back.
	LL Method = "ll"
	// Backtrack is recursive descent that tries each production in turn.
	Backtrack Method = "backtrack"
	// General is Earley's parser.
	General Method = "general"
)

// Options steer one parse.
type Options struct {
	Method Method // Auto if empty
	// Recover makes the parser go on after an error, to report every one.
	Recover bool
	// Sync adds synchronising tokens for the panic mode of the LL method.
	Sync []Sync
}

// A Sync lets error recovery give up on a nonterminal at a token.
type Sync struct {
	Nonterminal grammar.Symbol // or AnyNonterminal
	Token       grammar.Symbol
}

// AnyNonterminal makes a Sync hold for all nonterminals.
const AnyNonterminal grammar.Symbol = -1

// A Parser parses by one grammar. It builds what a method needs on first use
// and keeps it. It is safe to share between goroutines.
type Parser struct {
	g *grammar.Grammar

	lexer      work.Lazy[*lex.Lexer]
	sets       work.Lazy[*analysis.Sets]
	predictive work.Lazy[*predictive] // nil if there is no LL table to be had
	general    work.Lazy[*general]
}

// New returns a parser for any grammar.
func New(g *grammar.Grammar) *Parser { return &Parser{g: g} }

// ForTable returns a parser whose LL method runs t. The error is a
// *table.ConflictError if t has unresolved conflicts.
func ForTable(t *table.Table) (*Parser, error) {
	ll, err := newPredictive(t.Grammar(), t)
	if err != nil {
		return nil, err
	}
	p := New(t.Grammar())
	p.sets.Set(t.Sets())
	p.predictive.Set(ll)
	return p, nil
}

// Grammar returns the parser's grammar.
func (p *Parser) Grammar() *grammar.Grammar { return p.g }

// Lexer returns the grammar's lexer.
func (p *Parser) Lexer(ctx context.Context) (*lex.Lexer, error) {
	return p.lexer.Get(ctx, func() (*lex.Lexer, error) { return lex.New(ctx, p.g) })
}

// Sets returns the grammar's sets.
func (p *Parser) Sets(ctx context.Context) (*analysis.Sets, error) {
	return p.sets.Get(ctx, func() (*analysis.Sets, error) { return analysis.New(ctx, p.g) })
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
		return newPredictive(p.g, t)
	})
}

// Parse parses the input. A rejected input is a result; the error is for a
// limit, a cancellation, or a method that does not suit the grammar.
func (p *Parser) Parse(ctx context.Context, input Input, options Options) (*Result, error) {
	in, err := p.open(ctx, input)
	if err != nil {
		return nil, err
	}
	r := &Result{Method: options.Method, parser: p, in: in, options: options}
	if r.Method == "" || r.Method == Auto || r.Method == LL {
		if r.ll, err = p.ll(ctx); err != nil {
			return nil, err
		}
		switch {
		case r.ll != nil:
			r.Method = LL
		case r.Method == LL:
			return nil, p.whyNotLL(ctx)
		default:
			r.Method = General
		}
	}
	switch r.Method {
	case LL:
		err = r.parseByTable(ctx)
	case Backtrack:
		err = r.parseByBacktracking(ctx)
	case General:
		err = r.parseByChart(ctx)
	default:
		err = fmt.Errorf("there is no method %q; the methods are auto, ll, backtrack and general", r.Method)
	}
	if err != nil {
		return nil, err
	}
	return r, nil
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

// Accepts reports whether the input is a sentence, without building a tree.
func (p *Parser) Accepts(ctx context.Context, input Input) (bool, error) {
	in, err := p.open(ctx, input)
	if err != nil {
		return false, err
	}
	ll, err := p.ll(ctx)
	if err != nil {
		return false, err
	}
	if ll != nil && ll.fast != nil && !ll.table.Resolved() {
		return ll.fast.accepts(ctx, in)
	}
	if err := in.readAll(ctx); err != nil {
		return false, err
	}
	if ll != nil {
		run := ll.newRun(ctx, in, work.NewMeter(ctx, limit.Nodes, "parsing"))
		return run.reach(run.begin(), accepted) == accepted, run.meter.Err()
	}
	e, err := p.earley(ctx)
	if err != nil {
		return false, err
	}
	c := e.newChart(ctx, in)
	return c.read(0, len(in.tokens)) == accepted, c.meter.Err()
}
