// Package known hands a grammar's sets down to a call that would compute them again, where
// that call has no parameter for them. It is not for outside programs.
package known

import (
	"context"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
)

// A key is where a context holds the sets of one grammar.
type key struct{ g *grammar.Grammar }

// WithSets returns a context in which Sets finds s.
func WithSets(ctx context.Context, s *analysis.Sets) context.Context {
	return context.WithValue(ctx, key{s.Grammar()}, s)
}

// Sets returns the sets of g. It computes them only if ctx does not hold them.
func Sets(ctx context.Context, g *grammar.Grammar) (*analysis.Sets, error) {
	if s, ok := ctx.Value(key{g}).(*analysis.Sets); ok {
		return s, nil
	}
	return analysis.New(ctx, g)
}

// Structure is Sets for the part of them that needs no lookaheads.
func Structure(ctx context.Context, g *grammar.Grammar) *analysis.Structure {
	if s, ok := ctx.Value(key{g}).(*analysis.Sets); ok {
		return s.Structure
	}
	return analysis.NewStructure(g)
}
