package sink

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/tokens"
)

// An Error is a token with which a parser cannot go on.
type Error struct {
	Token    int              // its index
	Expected []grammar.Symbol // of the input's grammar
	// IsEndless says that the table, as its conflicts are decided, would reduce for ever on it.
	IsEndless bool
	// SkipsRest says that recovery skipped from it a long way, to the end of the input.
	SkipsRest bool
}

// LongSkip is the number of tokens that cannot be skipped without the risk of hiding other mistakes.
const LongSkip = 4

// Errors collects the errors of one parse, within limit.Errors.
type Errors struct {
	List  []Error
	in    *tokens.Source
	meter *work.Meter
}

// NewErrors returns an empty list.
func NewErrors(ctx context.Context, in *tokens.Source) *Errors {
	return &Errors{in: in, meter: work.NewMeter(ctx, limit.Errors, "recovering")}
}

// Add adds an error, if it is past all the others.
func (l *Errors) Add(e Error) {
	e.Token = min(e.Token, l.in.Last())
	isNew := len(l.List) == 0 || e.Token > l.List[len(l.List)-1].Token
	if isNew && l.meter.Spend(1) {
		l.List = append(l.List, e)
	}
}

// Skipping notes that recovery skips a token. Text that is no terminal is then still an error of its own.
func (l *Errors) Skipping(token int) {
	if l.in.At(token).Symbol == lex.Unknown {
		l.Add(Error{Token: token})
	}
}

// Resumed notes that parsing goes on at the token resume, after the error at the token wrong.
func (l *Errors) Resumed(wrong, resume int) {
	if resume < l.in.Last() || resume-wrong < LongSkip {
		return
	}
	if i := slices.IndexFunc(l.List, func(e Error) bool { return e.Token == wrong }); i >= 0 {
		l.List[i].SkipsRest = true
	}
}

// Err returns the limit or the cancellation that has closed the list, if any.
func (l *Errors) Err() error { return l.meter.Err() }
