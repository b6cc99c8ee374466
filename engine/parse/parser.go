// Package parse turns inputs into trees: by an LL(k) or LR table, by backtracking
// recursive descent, or by a general parser that takes any grammar. It is meant
// for outside programs.
//
// Precedence declarations remove trees: those that an LR(1) parser would never build.
//
// # Reading the source
//
// [Parser.Parse] is the whole way of an input, in four steps. The function choose (strategy.go) decides which parsers
// are tried, and says why; topdown.go and bottomup.go make their tables. The algorithms are under internal:
//
//	tokens       where every parser gets its tokens
//	ll           the predictive parser, and backtracking
//	shiftreduce  the LR parser
//	glr          the general parser; forest and record hold its trees, and glrfast its speed-ups
//	repair       error recovery
//	sink         what every parser puts out: a tree, errors and a trace
package parse

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/lr"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/table"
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
	// General takes any grammar, and finds all the trees of an input.
	General Method = "general"
	// LR is the shift-reduce parser, by the LALR(1) table or, if that will not do, by the minimal LR(1) table.
	// A sentence that is lost by the conflicts that the grammar expects goes to the method General.
	LR Method = "lr"
)

// Options steer one parse.
type Options struct {
	Method Method // Auto if empty
	// Recover makes the parser go on after an error, to report every one.
	// The methods Auto and LR obey the error productions of a yacc grammar.
	Recover bool
	// Sync adds synchronising tokens for the panic mode of the LL method.
	Sync []Sync
	// IgnorePrecedence makes the method General go by the productions alone.
	IgnorePrecedence bool
	// File names the input in the positions of errors and nodes. No file is opened.
	File string
}

// job returns what the options ask of a parser, with a trace or nil.
func (o Options) job(trace *sink.Trace) sink.Job {
	isSync := func(a, t grammar.Symbol) bool {
		return slices.Contains(o.Sync, Sync{a, t}) || slices.Contains(o.Sync, Sync{AnyNonterminal, t})
	}
	return sink.Job{Recover: o.Recover, IsSync: isSync, Trace: trace}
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

	// given is the method that Auto stands for, if the parser was made for a table.
	given  Method
	*built // behind a pointer, so that a Parser is comparable
}

// built is what a Parser keeps.
type built struct {
	mu         sync.Mutex
	strategies map[request]*work.Lazy[strategy]

	// What several strategies share.
	lexer        work.Lazy[*lex.Lexer]
	lexerStarted atomic.Bool
	fixedTexts   func() map[string]string
	sets         work.Lazy[*analysis.Sets]
	decided      work.Lazy[decisions]
	bison        work.Lazy[*lr.Table]
	exact        work.Lazy[*glrfast.Driver]
}

// New returns a parser for any grammar.
func New(g *grammar.Grammar) *Parser {
	return &Parser{g: g, built: &built{
		strategies: make(map[request]*work.Lazy[strategy]),
		fixedTexts: sync.OnceValue(func() map[string]string { return fixedTexts(g.Lexicon()) }),
	}}
}

// check returns an error for a parser that has no grammar.
func (p *Parser) check() error { return made.Grammar(p.Grammar()) }

// ForTable returns a parser whose LL method runs t. The error is a
// *table.ConflictError if t has unresolved conflicts.
func ForTable(t *table.Table) (*Parser, error) {
	p := New(t.Grammar())
	s, err := p.byLL(t)
	if err != nil {
		return nil, err
	}
	p.sets.Set(t.Sets())
	return p.giving(s), nil
}

// ForLR returns a parser that runs t, unless it is asked for another method
// than LR. The error is an *lr.ConflictError if t has unresolved conflicts.
func ForLR(t *lr.Table) (*Parser, error) {
	s, err := byLR(t)
	if err != nil {
		return nil, err
	}
	return New(t.Grammar()).giving(s), nil
}

// giving makes s the strategy of its method, and of Auto.
func (p *Parser) giving(s strategy) *Parser {
	p.given = s[0].method
	p.kept(request{method: p.given}).Set(s)
	return p
}

// Grammar returns the parser's grammar.
func (p *Parser) Grammar() *grammar.Grammar {
	if p == nil {
		return nil
	}
	return p.g
}

// Method returns the method that Auto stands for. It builds the tables that
// decide this, which the first parse then need not do.
func (p *Parser) Method(ctx context.Context) (Method, error) {
	s, err := p.strategyFor(ctx, Options{})
	if err != nil {
		return Auto, err
	}
	return s[0].method, nil
}

// Lexer returns the grammar's lexer.
func (p *Parser) Lexer(ctx context.Context) (*lex.Lexer, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return p.lexer.Get(ctx, func() (*lex.Lexer, error) { return lex.New(ctx, p.g) })
}

// Sets returns the grammar's sets.
func (p *Parser) Sets(ctx context.Context) (*analysis.Sets, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	return p.sets.Get(ctx, func() (*analysis.Sets, error) { return analysis.New(ctx, p.g) })
}

// Parse parses the input. A rejected input is a result; the error is for a
// limit, a cancellation, or a method that does not suit the grammar.
func (p *Parser) Parse(ctx context.Context, input Input, options Options) (*Result, error) {
	if err := p.check(); err != nil {
		return nil, err
	}
	if options.Method == Backtrack && options.Recover {
		return nil, errors.New("the backtrack method cannot recover from errors; the ll and general methods can")
	}

	// 1. Choose the parsers to try, and get the tokens.
	wait := p.startLexer(ctx, input)
	s, strategyErr := p.strategyFor(ctx, options)
	wait()
	in, err := p.open(ctx, input)
	if err := cmp.Or(err, strategyErr); err != nil {
		return nil, err
	}
	options.Sync = slices.Clone(options.Sync) // a trace runs by them later
	r := &Result{parser: p, in: in, options: options}

	// 2. Try them in turn. A sentence ends here.
	for _, a := range s {
		out, err := r.try(ctx, a)
		if err != nil {
			return nil, err
		}
		isDescribed := r.outcome.Errors != nil // by an earlier plain parser
		if out.IsSentence() || !isDescribed {
			r.Tree, r.Method, r.driver, r.outcome = out.Tree.InFile(options.File), a.method, a.driver, out
		}
		if out.IsSentence() {
			return r, nil
		}
	}

	// 3. The input is rejected, and r has what the first plain parser made of it. That may have noticed too late.
	errs := r.outcome.Errors
	if r.driver.mayOvershoot {
		errs = r.withExactFirst(ctx, errs)
	}

	// 4. Put the errors into words.
	r.Errors = p.newWording(r.in).rejection(errs, r.Method, options.File)
	if err := ctx.Err(); err != nil { // a lexer that is cancelled gives up with a token that is unknown
		return nil, err
	}
	return r, nil
}

// try makes one attempt. The tokens are kept from the first that needs them all.
func (r *Result) try(ctx context.Context, a attempt) (out sink.Outcome, err error) {
	if a.fast != nil {
		return a.fast(ctx, r.in)
	}
	r.in, err = r.in.Listed(ctx)
	if err != nil {
		return out, err
	}
	return a.parse(ctx, r.in, r.options.job(nil))
}

// Accepts reports whether the input is a sentence, without building a tree.
func (p *Parser) Accepts(ctx context.Context, input Input) (bool, error) {
	in, err := p.open(ctx, input)
	if err != nil {
		return false, err
	}
	s, err := p.strategyFor(ctx, Options{})
	if err != nil {
		return false, err
	}
	ok, err := s[0].accepts(ctx, in)
	if !ok {
		err = cmp.Or(err, ctx.Err())
	}
	return ok, err
}
