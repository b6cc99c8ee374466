package transform

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
)

// RemoveEpsilon removes the ε-productions. If ε is a sentence, the start symbol
// keeps one and appears in no body; a new start symbol sees to that if need be.
func RemoveEpsilon(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	return apply(ctx, g, "remove_epsilon", (*draft).removeEpsilon)
}

func (d *draft) removeEpsilon() {
	start := d.g.Start()
	startIsUsed := slices.ContainsFunc(d.g.Productions(), func(p grammar.Production) bool { return slices.Contains(p.Body, start) })
	for a := range d.g.Nonterminals() {
		keepsEpsilon := a == start && !(startIsUsed && d.isSolid(a))
		if !slices.ContainsFunc(d.rules(a), func(r rule) bool {
			return len(r.body) == 0 && !keepsEpsilon || slices.ContainsFunc(r.body, func(x grammar.Symbol) bool { return d.Nullable(x) })
		}) {
			continue
		}
		var rules []rule
		if d.isSolid(a) || !d.Nullable(a) {
			for _, r := range d.rules(a) {
				rules = append(rules, d.variants(r)...)
			}
		}
		if keepsEpsilon && d.Nullable(a) {
			rules = append(rules, d.vanished(a))
		}
		d.step("write out each way in which symbols of "+d.name(a)+" can vanish", change{a, d.distinct(rules)})
	}
	if startIsUsed && d.Nullable(start) && d.isSolid(start) {
		d.start = d.fresh(start)
		d.symbols[d.start].old = int32(start)
		whole := just(start)
		whole.pos = d.rules(start)[0].pos
		d.step("add a start symbol that keeps the empty sentence", change{d.start, []rule{whole, d.vanished(start)}})
	}
}

// vanished returns the ε-production that stands for a deriving ε.
func (d *draft) vanished(a grammar.Symbol) rule {
	r := vanishing(a)
	r.pos = d.g.Productions()[d.VanishesBy(a)].Pos
	return r
}

// variants returns r with each choice of its nullable symbols left out, but not all its symbols.
func (d *draft) variants(r rule) []rule {
	// Going from right to left keeps the indexes good, and the longest bodies first.
	variants := []rule{r}
	for i, x := range slices.Backward(r.body) {
		if !d.Nullable(x) {
			continue
		}
		var without []rule
		for _, v := range variants {
			if v = v.replace(i, i+1, vanishing(x)); !d.ok(v) {
				return nil
			}
			without = append(without, v)
		}
		if !d.isSolid(x) {
			variants = nil
		}
		variants = d.distinct(append(variants, without...))
	}
	return slices.DeleteFunc(variants, func(v rule) bool { return len(v.body) == 0 })
}

// isSolid reports whether x derives some string of terminals other than ε.
func (d *draft) isSolid(x grammar.Symbol) bool {
	if d.solid == nil {
		d.solid = make([]bool, d.g.NumSymbols())
		productive := make([]bool, len(d.g.Productions()))
		for p, production := range d.g.Productions() {
			productive[p] = d.Productive(production.Body...)
		}
		uses := digraph.Uses(d.g)
		var queue []grammar.Symbol
		for t := range d.g.End() + 1 {
			d.solid[t], queue = true, append(queue, t)
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, use := range uses.Out(queue[0]) {
				if productive[use.Production] && !d.solid[use.To] {
					d.solid[use.To], queue = true, append(queue, use.To)
				}
			}
		}
	}
	return d.solid[x]
}

// withoutEpsilon returns a nonterminal for what the nullable a derives, ε aside.
// Its rules wait for writeNonEmpty.
func (d *draft) withoutEpsilon(a grammar.Symbol) grammar.Symbol {
	if d.nonEmpty == nil {
		d.nonEmpty = make(map[grammar.Symbol]grammar.Symbol)
	}
	if _, ok := d.nonEmpty[a]; !ok {
		x := d.fresh(a)
		d.symbols[x].old = int32(a)
		d.nonEmpty[a], d.unwritten = x, append(d.unwritten, a)
	}
	return d.nonEmpty[a]
}

func (d *draft) writeNonEmpty() {
	for ; len(d.unwritten) > 0; d.unwritten = d.unwritten[1:] {
		a := d.unwritten[0]
		var rules []rule
		for _, r := range d.original(a) {
			rules = append(rules, d.splitByFirstSolid(r, 0)...)
		}
		x := d.nonEmpty[a]
		d.step("let "+d.name(x)+" be "+d.name(a)+" without the empty string", change{x, rules})
	}
}

// splitByFirstSolid splits r by which symbol, from index from on, is the first
// that does not vanish. That makes a rule for each, not one for each subset.
// The case in which all of them vanish is left out.
func (d *draft) splitByFirstSolid(r rule, from int) []rule {
	var rules []rule
	for i := from; i < len(r.body); i++ {
		x := r.body[i]
		last := !d.Nullable(x)
		if !last {
			if !d.isSolid(x) {
				continue
			}
			x = d.withoutEpsilon(x)
		}
		split := r.replace(from, i+1, vanishing(r.body[from:i]...), just(x))
		if rules = append(rules, split); last || !d.ok(split) {
			break
		}
	}
	return rules
}
