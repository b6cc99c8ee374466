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
	p := New(t.Grammar())
	ll, err := newPredictive(p, t)
	if err != nil {
		return nil, err
	}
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
		return newPredictive(p, t)
	})
}

// Parse parses the input. A rejected input is a result; the error is for a
// limit, a cancellation, or a method that does not suit the grammar.
func (p *Parser) Parse(ctx context.Context, input Input, options Options) (*Result, error) {
	in, err := p.open(ctx, input)
	if err != nil {
		return nil, err
	}
	d, method, err := p.driver(ctx, options.Method)
	if err != nil {
		return nil, err
	}
	out, err := d.parse(ctx, in, options)
	if err != nil {
		return nil, err
	}
	return &Result{Tree: out.tree, Errors: out.errors, Method: method,
		parser: p, driver: d, in: in, options: options, outcome: out}, nil
}

// driver returns the driver of a method and, for Auto, which method that is.
func (p *Parser) driver(ctx context.Context, method Method) (driver, Method, error) {
	switch method {
	case "", Auto, LL:
		ll, err := p.ll(ctx)
		switch {
		case ll != nil || err != nil:
			return ll, LL, err
		case method == LL:
			return nil, LL, p.whyNotLL(ctx)
		}
		return p.driver(ctx, General)
	case Backtrack:
		return backtracker{p}, method, nil
	case General:
		e, err := p.earley(ctx)
		return e, method, err
	}
	return nil, method, fmt.Errorf("there is no method %q; the methods are auto, ll, backtrack and general", method)
}

// parseInGeneral is for a driver that needs the general parser's errors or trees.
func (p *Parser) parseInGeneral(ctx context.Context, in *input) (outcome, error) {
	d, _, err := p.driver(ctx, General)
	if err != nil {
		return outcome{}, err
	}
	return d.parse(ctx, in, Options{})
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
	d, _, err := p.driver(ctx, Auto)
	if err != nil {
		return false, err
	}
	return d.(acceptor).accepts(ctx, in)
}
