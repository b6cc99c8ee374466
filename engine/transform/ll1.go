package transform

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/known"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/table"
)

// No textbook algorithm turns a grammar into LL(1), so this file searches. It tries these means in turn:
//
//	write precedence as rules                            precedence.go, partial.go
//	give ambiguous operators the customary precedence    ambiguous.go
//	remove left recursion, and left-factor               leftrecursion.go, leftfactor.go
//	substitute where bodies conflict, and factor again   commonprefix.go
//	put off choices by the subset construction           subsets.go, postpone.go
//
// For example, Z → k | Y with Y → k n has no common prefix to factor. Substitution gives Z → k | k n,
// and factoring then gives Z → k Z' and Z' → n | ε.

// Whether a language has an LL(1) grammar is undecidable, and on one that has
// none the rewriting would go on for ever. So it stops after some rounds, or
// when the grammar has grown beyond what anyone would want to read.
const (
	thoroughRounds = 40
	quickRounds    = 3
	subsetRounds   = 12
	growthFactor   = 12
	growthBase     = 600
)

// A StuckError says that ToLL1 found no LL(1) grammar. There may still be one.
type StuckError struct {
	// Table is that of the rewritten grammar with the fewest conflicts.
	Table *table.Table
}

func (e *StuckError) Error() string {
	if e.Table == nil || len(e.Table.Conflicts()) == 0 {
		return "no rewrite found"
	}
	g, c := e.Table.Grammar(), e.Table.Conflicts()[0]
	first, second := g.ProductionText(c.Productions[0]), g.ProductionText(c.Productions[1])
	return fmt.Sprintf("no rewrite found: a %s conflict is left in %s on %s, between %s and %s",
		c.Kind, g.Subject(c.Nonterminal), g.Text(c.Lookahead...), first, second)
}

// ToLL1 is Mend where that leaves no conflict. Where it does, the error is a *StuckError.
// It is a *PrecedenceError where precedence cannot be written as rules.
func ToLL1(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	t, err := mend(ctx, g)
	switch {
	case err != nil:
		return nil, err
	case !t.OK():
		return nil, &StuckError{Table: t}
	}
	return t.Grammar(), nil
}

// Mend returns the grammar nearest to LL(1) that it finds for the same language, after precedence.
// It gives ambiguous operators the customary precedence, removes left recursion, and puts off
// each choice that a later token can decide.
//
// Where precedence cannot be written as rules, Mend uses it only to group operators. The language
// is then that of the productions alone, and a step says so.
//
// The error is a *NoSentencesError if the language is empty.
func Mend(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	t, err := mend(ctx, g)
	if _, ok := errors.AsType[*PrecedenceError](err); ok {
		g, err = groupingOnly(ctx, g)
		if err == nil {
			t, err = mend(ctx, g)
		}
	}
	if err != nil {
		return nil, err
	}
	return t.Grammar(), nil
}

// mend returns the LL(1) table of the best grammar that it finds.
func mend(ctx context.Context, g *grammar.Grammar) (*table.Table, error) {
	if err := made.Grammar(g); err != nil {
		return nil, err
	}
	g, err := obeyPrecedence(ctx, g, completeAndExpand)
	if err != nil {
		return nil, err
	}
	t, err := tableOf(ctx, g)
	if err != nil || t.OK() {
		return t, err
	}
	g, err = apply(ctx, g, "to_ll1", (*draft).dropUseless, (*draft).gatherOperators, (*draft).assumePrecedence)
	if err != nil {
		return nil, err
	}
	t, err = mendInOrder(ctx, g, sourceOrder)
	if err != nil || !hasIndirectRecursion(g) {
		return t, err
	}
	// With indirect left recursion, the result depends much on the order in which Paull's algorithm goes.
	if other, err := mendInOrder(ctx, g, reverseOrder); err == nil && isNearer(other, t) {
		t = other
	}
	return t, ctx.Err()
}

// isNearer reports whether t has fewer conflicts than other, or as many in a smaller grammar.
func isNearer(t, other *table.Table) bool {
	return cmp.Or(len(t.Conflicts())-len(other.Conflicts()), size(t.Grammar())-size(other.Grammar())) < 0
}

// ForParsing makes a quick try at an LL(1) grammar for g, and returns its table. The trees of that grammar
// match those of g one to one, after precedence. So if one is found, g is unambiguous.
// The only errors are that of the context, and that for an empty g.
func ForParsing(ctx context.Context, g *grammar.Grammar) (t *table.Table, found bool, err error) {
	if err := made.Grammar(g); err != nil {
		return nil, false, err
	}
	ctx = work.ForKeeping(ctx, limit.Symbols, limit.Cells)
	h, err := obeyPrecedence(ctx, g, expand)
	if err == nil {
		t, err = tableOf(ctx, h)
	}
	if err == nil && !t.OK() {
		t, err = textbookRewrite(ctx, h, reverseOrder)
	}
	if err == nil {
		t = substituteAndFactor(ctx, t, quickRounds)
	}
	if err != nil || !t.OK() || MergesTrees(g, t.Grammar()) {
		return nil, false, ctx.Err()
	}
	return t, true, nil
}

// MergesTrees reports whether the transforms that led from g to h may have made
// two trees into one, so that h can be unambiguous although g is not.
func MergesTrees(g, h *grammar.Grammar) bool {
	for ; h != g && h != nil && h.Origin() != nil; h = h.Origin().From {
		if h.Origin().Back.Lossy {
			return true
		}
	}
	return false
}

// mendInOrder does the textbook's rewrites, and then tries two further means.
// Substitution cannot mend a conflict that goes round a loop. The subset construction cannot mend one in nesting.
func mendInOrder(ctx context.Context, g *grammar.Grammar, first order) (*table.Table, error) {
	t, err := textbookRewrite(ctx, g, first)
	if err != nil {
		return nil, err
	}
	substituted := substituteAndFactor(ctx, t, thoroughRounds)
	if substituted.OK() {
		return substituted, ctx.Err()
	}
	postponed := improve(ctx, t, subsetRounds, func(t *table.Table) (*grammar.Grammar, error) {
		return apply(ctx, t.Grammar(), "to_ll1", func(d *draft) { d.postponeChoices(t) })
	})
	if postponed == t {
		return t, ctx.Err()
	}
	// Substitution makes the grammar larger, so its result is kept only if it has no conflict.
	if both := substituteAndFactor(ctx, postponed, thoroughRounds); both.OK() {
		return both, ctx.Err()
	}
	return postponed, ctx.Err()
}

// textbookRewrite removes left recursion and common prefixes.
func textbookRewrite(ctx context.Context, g *grammar.Grammar, first order) (*table.Table, error) {
	g, err := RemoveUseless(ctx, g)
	if err != nil {
		return nil, err
	}
	g, err = removeLeftRecursion(ctx, g, first)
	if err != nil {
		return nil, err
	}
	g, err = RemoveUseless(ctx, g)
	if err != nil {
		return nil, err
	}
	g, err = LeftFactor(ctx, g)
	if err != nil {
		return nil, err
	}
	return tableOf(ctx, g)
}

// substituteAndFactor brings out common prefixes and factors them, for some rounds.
func substituteAndFactor(ctx context.Context, t *table.Table, rounds int) *table.Table {
	most := min(growthBase+growthFactor*size(t.Grammar()), limit.Symbols.Value(ctx))
	return improve(ctx, t, rounds, func(t *table.Table) (*grammar.Grammar, error) {
		g, err := apply(limit.Symbols.Set(ctx, most), t.Grammar(), "to_ll1",
			func(d *draft) { d.exposeCommonPrefixes(t) }, (*draft).leftFactor)
		if err == nil && size(g) > most {
			g = t.Grammar()
		}
		return g, err
	})
}

// A conflictRewrite rewrites the grammar of a table where that has conflicts.
type conflictRewrite func(*table.Table) (*grammar.Grammar, error)

// improve rewrites for some rounds, or until that fails or changes nothing. It returns the table nearest to LL(1).
func improve(ctx context.Context, t *table.Table, rounds int, rewrite conflictRewrite) *table.Table {
	best := t
	for round := 0; round < rounds && !t.OK(); round++ {
		g, err := rewrite(t)
		if err != nil || g == t.Grammar() {
			break
		}
		t, err = tableOf(ctx, g)
		if err != nil {
			break
		}
		if isNearer(t, best) {
			best = t
		}
	}
	return best
}

func tableOf(ctx context.Context, g *grammar.Grammar) (*table.Table, error) {
	sets, err := known.Sets(ctx, g)
	if err != nil {
		return nil, err
	}
	return table.New(ctx, sets, table.Options{})
}

// size counts the symbols of all productions, heads included.
func size(g *grammar.Grammar) int {
	n := 0
	for _, p := range g.Productions() {
		n += 1 + len(p.Body)
	}
	return n
}

// hasIndirectRecursion reports whether some component of the left-corner graph has several members.
func hasIndirectRecursion(g *grammar.Grammar) bool {
	return analysis.NewStructure(g).Corners().NumComponents() < g.NumSymbols()
}
