package parse

import (
	"context"
	"errors"
	"slices"

	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/glrfast"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/transform"
)

// An error is reported at the first token with which no sentence goes on. Not every parser stops there.
// With %right a and S → a S a | a, an LR table shifts a second a, and can then never reduce.
// An LL table may likewise lead into a nonterminal that derives no terminals.
// The first error of such a parser is found again by a referee.

// referee returns a general parser that has no dead ends: that of the grammar in which precedence is written as rules.
// If there is no such grammar, it returns the usual general parser.
func (p *Parser) referee(ctx context.Context) (*glrfast.Driver, error) {
	return p.exact.Get(ctx, func() (*glrfast.Driver, error) {
		ctx := work.ForKeeping(ctx, limit.Cells, limit.Symbols)
		if decided, _ := p.precedence(ctx); decided.table != nil {
			rules, err := transform.ExpandPrecedence(ctx, p.g)
			if err == nil {
				return p.generalBySets(ctx, rules)
			}
			if isEmpty(err) || ctx.Err() != nil {
				return nil, err
			}
		}
		return p.general(ctx, false)
	})
}

func isEmpty(err error) bool {
	_, ok := errors.AsType[*transform.NoSentencesError](err)
	return ok
}

// withExactFirst puts the referee's error in the place of the first, and of any others that are no later.
// If the referee meets a limit, the errors stay as they are.
func (r *Result) withExactFirst(ctx context.Context, errs []sink.Error) []sink.Error {
	var found []sink.Error
	referee, err := r.parser.referee(ctx)
	switch {
	case isEmpty(err):
		found, err = []sink.Error{{Token: 0}}, nil
	case err == nil && referee != r.driver.general:
		found, err = referee.Errors(ctx, r.in)
	}
	if err != nil || found == nil {
		return errs
	}
	exact := found[0]
	if exact.Token == errs[0].Token {
		exact.IsEndless, exact.SkipsRest = errs[0].IsEndless, errs[0].SkipsRest
	}
	later := slices.DeleteFunc(errs[1:], func(e sink.Error) bool { return e.Token <= exact.Token })
	return append([]sink.Error{exact}, later...)
}
