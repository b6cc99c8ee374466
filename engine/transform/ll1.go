package transform

import (
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/table"
)

// Whether a language has an LL(1) grammar is undecidable, and on one that has
// none the rewriting would go on for ever. So it stops after some rounds, or
// when the grammar has grown beyond what anyone would want to read.
const (
	thoroughRounds = 40
	quickRounds    = 3
	growthFactor   = 12
	growthBase     = 600
)

// A StuckError says that ToLL1 found no LL(1) grammar. There may still be one.
type StuckError struct {
	// Table is that of the rewritten grammar with the fewest conflicts.
	Table *table.Table
}

func (e *StuckError) Error() string {
	g, c := e.Table.Grammar(), e.Table.Conflicts()[0]
	return fmt.Sprintf("no rewrite found: a %s conflict is left in %s on %s, between %s and %s",
		c.Kind, g.Subject(c.Nonterminal), g.Text(c.Lookahead...), g.ProductionText(c.Productions[0]), g.ProductionText(c.Productions[1]))
}

// ToLL1 looks for an LL(1) grammar of the same language by removing left
// recursion, factoring and inlining, once precedence has been expanded. Where it
// finds none, the error is a *StuckError, *NoSentencesError or *PrecedenceError.
func ToLL1(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	g, err := obeying(ctx, g)
	if err != nil {
		return nil, err
	}
	t, err := toLL1(ctx, g, thoroughRounds, false)
	var stuck *StuckError
	if errors.As(err, &stuck) || err == nil && t.Grammar() != g && hasIndirectRecursion(g) {
		// Which nonterminal of a knot is left recursive in the end makes much difference.
		other, otherErr := toLL1(ctx, g, thoroughRounds, true)
		if otherErr == nil && (err != nil || size(other.Grammar()) < size(t.Grammar())) {
			t, err = other, nil
		}
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if err != nil {
		return nil, err
	}
	return t.Grammar(), nil
}

// ForParsing makes a quick try at an LL(1) grammar whose trees match those of
// g, after precedence, one to one, which proves g unambiguous, and returns that grammar's table.
// The only error is that of the context.
func ForParsing(ctx context.Context, g *grammar.Grammar) (t *table.Table, found bool, err error) {
	ctx = work.ForKeeping(ctx, limit.Symbols, limit.Cells)
	h, err := obeying(ctx, g)
	if err == nil {
		t, err = toLL1(ctx, h, quickRounds, true)
	}
	if err != nil || MergesTrees(g, t.Grammar()) {
		return nil, false, ctx.Err()
	}
	return t, true, nil
}

// MergesTrees reports whether the transforms that led from g to h may have made
// two trees into one, so that h can be unambiguous although g is not.
func MergesTrees(g, h *grammar.Grammar) bool {
	for ; h != g && h.Origin() != nil; h = h.Origin().From {
		if h.Origin().Back.Lossy {
			return true
		}
	}
	return false
}

func toLL1(ctx context.Context, g *grammar.Grammar, rounds int, backward bool) (*table.Table, error) {
	t, err := tableOf(ctx, g)
	if err != nil || t.OK() {
		return t, err
	}
	if g, err = RemoveUseless(ctx, g); err != nil {
		return nil, err
	}
	if g, err = removeLeftRecursion(ctx, g, backward); err != nil {
		return nil, err
	}
	if g, err = RemoveUseless(ctx, g); err != nil {
		return nil, err
	}
	if g, err = LeftFactor(ctx, g); err != nil {
		return nil, err
	}
	most := min(growthBase+growthFactor*size(g), limit.Symbols.Value(ctx))
	if t, err = tableOf(ctx, g); err != nil {
		return nil, err
	}
	best := t
	for range rounds {
		if t.OK() {
			break
		}
		g, err = apply(limit.Symbols.Set(ctx, most), g, "to_ll1",
			func(d *draft) { d.bringRivalsTogether(t.Conflicts(), t.Sets()) }, (*draft).leftFactor)
		if err != nil || g == t.Grammar() || size(g) > most {
			break
		}
		if t, err = tableOf(ctx, g); err != nil {
			break
		}
		if len(t.Conflicts()) < len(best.Conflicts()) {
			best = t
		}
	}
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case best.OK():
		return best, nil
	}
	return nil, &StuckError{Table: best}
}

func tableOf(ctx context.Context, g *grammar.Grammar) (*table.Table, error) {
	sets, err := analysis.New(ctx, g)
	if err != nil {
		return nil, err
	}
	return table.New(ctx, sets, table.Options{})
}

func size(g *grammar.Grammar) int {
	n := 0
	for _, p := range g.Productions() {
		n += 1 + len(p.Body)
	}
	return n
}

func hasIndirectRecursion(g *grammar.Grammar) bool {
	return analysis.NewStructure(g).Corners().NumComponents() < g.NumSymbols()
}
