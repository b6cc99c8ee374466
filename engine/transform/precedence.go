package transform

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/lr"
)

// ExpandPrecedence returns a grammar without declarations whose trees are those
// that g's precedence leaves. For operators, that is a rule for each level:
//
//	%left +                        E  → E + E1 | E1
//	%left *                        E1 → E1 * E2 | E2
//	E → E + E | E * E | id         E2 → id
//
// The error is a *PrecedenceError where that cannot be done.
//
// It does not go by the shape of the rules. It works in three phases:
//
//  1. Each nonterminal is copied for the places where it stands. A copy, called a variant, has the
//     productions that the LR(1) table allows there (tablevariants.go), or that an operator rule does (operators.go).
//  2. Variants with the same trees are merged into one level (variants.go).
//  3. A level that has all the productions of another refers to that one in their place.
func ExpandPrecedence(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	if err := made.Grammar(g); err != nil {
		return nil, err
	}
	if _, expects := g.Expectation(); len(g.Levels()) == 0 && !expects {
		return expandOperators(ctx, g)
	}
	t, err := lr.New(ctx, g, lr.Options{Kind: lr.Minimal})
	if err != nil {
		return nil, err
	}
	return expand(ctx, t)
}

// A rulingsWriter turns what precedence has decided in a table into rules.
type rulingsWriter func(context.Context, *lr.Table) (*grammar.Grammar, error)

// obeyPrecedence is ExpandPrecedence, but leaves a grammar alone whose precedence decides nothing.
func obeyPrecedence(ctx context.Context, g *grammar.Grammar, write rulingsWriter) (*grammar.Grammar, error) {
	if len(g.Levels()) == 0 {
		return expandOperators(ctx, g)
	}
	t, err := lr.New(ctx, g, lr.Options{Kind: lr.Minimal})
	if err != nil || len(t.Machine().Rulings) == 0 {
		return g, err
	}
	return write(ctx, t)
}

// A PrecedenceError says that no rules can stand in for the precedence in a production.
type PrecedenceError struct {
	Grammar    *grammar.Grammar
	Production int
	At         int // the index in its body of the nonterminal whose level cannot be told
}

func (e *PrecedenceError) Error() string {
	g := e.Grammar
	if !made.AreProductions(g, e.Production) || e.At < 0 || e.At+1 >= len(g.Productions()[e.Production].Body) {
		return "precedence cannot be written as rules"
	}
	body := g.Productions()[e.Production].Body
	const format = "precedence cannot be written as rules in production %d, %s: " +
		"what %s may be there depends on how the %s after it begins; give each such beginning a production of its own"
	return fmt.Sprintf(format,
		e.Production+1, g.ProductionText(e.Production), g.Text(body[e.At]), g.Text(body[e.At+1]))
}

// expand writes the grammar whose trees are those that the table t can build.
func expand(ctx context.Context, t *lr.Table) (*grammar.Grammar, error) {
	d := newDraft(ctx, t.Machine().Structure, "expand_precedence")
	if len(t.Machine().Rulings) > 0 {
		v := findVariants(t.Machine(), d.meter)
		if err := d.meter.Err(); err != nil {
			return nil, err
		}
		levels, err := v.merge()
		if err != nil {
			return nil, err
		}
		d.writeAllLevels(levels)
	}
	d.step("drop the declarations of precedence")
	return d.finish()
}

// A level is a nonterminal of the result: one of g's, with some of its productions.
type level struct {
	of           grammar.Symbol
	alternatives []alternative
	symbol       grammar.Symbol // in the draft
}

// An alternative is a production with a level for each nonterminal of its body.
// A symbol that stays as it is has nil.
type alternative struct {
	production int
	parts      []*level
}

func (l *level) has(a alternative) bool {
	byProduction := func(own alternative, p int) int { return own.production - p }
	at, found := slices.BinarySearchFunc(l.alternatives, a.production, byProduction)
	return found && slices.Equal(l.alternatives[at].parts, a.parts)
}

// includes reports whether l has all the alternatives of other.
func (l *level) includes(other *level) bool {
	return !slices.ContainsFunc(other.alternatives, func(a alternative) bool { return !l.has(a) })
}

// writeAllLevels gives each nonterminal its levels. The first of all is that of the start symbol.
func (d *draft) writeAllLevels(levels []*level) {
	if len(levels) == 0 {
		d.writeLevels(d.start, nil)
		return
	}
	byNonterminal := make([][]*level, d.g.NumSymbols())
	for _, l := range levels {
		byNonterminal[l.of] = append(byNonterminal[l.of], l)
	}
	for a := range d.g.Nonterminals() {
		d.nameLevels(a, byNonterminal[a], a == d.start)
	}
	for a := range d.g.Nonterminals() {
		if d.Useful(a) {
			d.writeLevels(a, byNonterminal[a])
		}
	}
}

// writeLevels replaces the rules of a by those of its levels, which have their names already.
func (d *draft) writeLevels(a grammar.Symbol, levels []*level) {
	var changes []change
	for _, l := range levels {
		changes = append(changes, change{l.symbol, d.rulesOf(l, levels)})
	}
	sameBody := func(r, s rule) bool { return slices.Equal(r.body, s.body) }
	switch {
	case len(changes) == 0:
		d.step("drop "+d.name(a)+", of which precedence leaves nothing", change{a, nil})
	case len(changes) > 1:
		d.step(fmt.Sprintf("split %s into %d levels", d.name(a), len(changes)), changes...)
	case !slices.EqualFunc(changes[0].rules, d.rules(a), sameBody):
		d.step("keep what precedence allows in "+d.name(a), changes...)
	}
}

// nameLevels calls the levels of E by the names E, E1, E2 and so on, those with the most productions first.
// If firstStays is set, the first level is E whatever its size. In a tree that is mapped back, each is an E.
func (d *draft) nameLevels(a grammar.Symbol, levels []*level, firstStays bool) {
	movable := levels
	if firstStays && len(levels) > 0 {
		movable = levels[1:]
	}
	slices.SortStableFunc(movable, func(x, y *level) int { return len(y.alternatives) - len(x.alternatives) })
	stem, n := d.symbols[a].name, 0
	if last := stem[len(stem)-1]; last == '\'' || '0' <= last && last <= '9' {
		stem = strings.TrimRight(stem, "'") + "_"
	}
	for i, l := range levels {
		if i == 0 {
			l.symbol = a
			continue
		}
		name := ""
		for name == "" || d.isTaken(name) {
			n++
			name = stem + strconv.Itoa(n)
		}
		l.symbol = d.add(name, a)
		d.symbols[l.symbol].old, d.symbols[l.symbol].helper = int32(a), d.symbols[a].helper
	}
}

// rulesOf writes the alternatives of l. Those of the largest level that l includes become one unit production.
func (d *draft) rulesOf(l *level, siblings []*level) []rule {
	var included *level
	for _, other := range siblings {
		isLarger := included == nil || len(other.alternatives) > len(included.alternatives)
		isCandidate := isLarger && len(other.alternatives) < len(l.alternatives)
		if isCandidate && d.meter.Spend(1) && l.includes(other) {
			included = other
		}
	}
	originals := d.original(l.of)
	var rules []rule
	for _, a := range l.alternatives {
		if included != nil && included.has(a) {
			continue
		}
		at, _ := slices.BinarySearch(d.g.Alternatives(l.of), a.production)
		r := originals[at]
		r.body = slices.Clone(r.body)
		for i, part := range a.parts {
			if part != nil {
				r.body[i] = part.symbol
			}
		}
		rules = append(rules, r)
	}
	if included != nil {
		rules = append(rules, rule{body: []grammar.Symbol{included.symbol}, pos: originals[0].pos})
	}
	return rules
}
