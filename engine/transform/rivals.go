package transform

import (
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/inverse"
	"lookahead/engine/table"
)

// bringRivalsTogether moves the two sides of each conflict a step nearer to
// being bodies of one nonterminal with a common prefix, which factoring mends.
// The grammar has no left recursion and no useless symbols.
func (d *draft) bringRivalsTogether(t *table.Table) {
	if d.unfoldLeaders(t.Conflicts()); len(d.steps) == 0 {
		d.absorbFollowers(t)
	}
	d.dropOrphans()
}

// unfoldLeaders substitutes, where bodies begin alike, the leading nonterminal
// that is furthest from the terminals: it may begin with one of the others.
func (d *draft) unfoldLeaders(conflicts []table.Conflict) {
	productions := d.g.Productions()
	chosen := make(map[int]bool)
	for _, c := range conflicts {
		best, height := -1, -1
		for _, p := range c.Productions {
			if body := productions[p].Body; len(body) > 0 && !d.g.IsTerminal(body[0]) && d.Corners().Component(body[0]) > height {
				best, height = p, d.Corners().Component(body[0])
			}
		}
		if c.Kind != table.FirstFollow {
			chosen[best] = true
		}
	}
	for a := range d.g.Nonterminals() {
		var rules []rule
		var leaders []grammar.Symbol
		for i, r := range d.rules(a) {
			unfolds := chosen[d.g.Alternatives(a)[i]]
			if unfolds {
				leaders = append(leaders, r.body[0])
			}
			rules = append(rules, d.substitute(r, func(at int) bool { return unfolds && at == 0 })...)
		}
		if leaders != nil {
			d.step("substitute "+d.text(leaders...)+" at the left of "+d.name(a), change{a, rules})
		}
	}
}

// An absorber mends FIRST/FOLLOW conflicts. Where a phrase X can end in a
// nonterminal that may vanish or read t, and what comes after X can begin with
// t too, it moves the next symbol Y into the bodies of X.
type absorber struct {
	*draft
	// contested holds for each symbol the lookaheads that are in doubt at its end.
	contested []analysis.Set
	pairs     map[[2]grammar.Symbol]grammar.Symbol // the nonterminal for each X Y
	unwritten [][2]grammar.Symbol
}

func (d *draft) absorbFollowers(t *table.Table) {
	ab := absorber{draft: d, contested: contested(t), pairs: make(map[[2]grammar.Symbol]grammar.Symbol)}
	for a := range d.g.Nonterminals() {
		var rules []rule
		var moved []grammar.Symbol
		for _, r := range d.rules(a) {
			at := -1
			for i, x := range r.body {
				if bitset.Size(ab.contested[x]) > 0 && bitset.Meet(ab.contested[x], t.Sets().First(r.body[i+1:]...)) {
					at, moved = i, r.body[i:i+2]
					break
				}
			}
			rules = append(rules, ab.absorb(r, at)...)
		}
		if moved != nil {
			d.step("in "+d.name(a)+", join "+d.name(moved[0])+" with the "+d.name(moved[1])+" that follows it", change{a, rules})
		}
	}
	ab.writePairs()
}

func (ab *absorber) endsInDoubt(r rule) bool {
	return len(r.body) > 0 && bitset.Size(ab.contested[r.body[len(r.body)-1]]) > 0
}

// absorb returns r with the symbol after index at moved into the one at it, if at is not negative.
func (ab *absorber) absorb(r rule, at int) []rule {
	if at < 0 || !slices.ContainsFunc(ab.original(r.body[at]), ab.endsInDoubt) {
		return ab.substitute(r, func(i int) bool { return i == at })
	}
	return []rule{r.replace(at, at+2, doing(inverse.Mark, 0), just(ab.pair(r.body[at], r.body[at+1])))}
}

func (ab *absorber) pair(x, y grammar.Symbol) grammar.Symbol {
	key := [2]grammar.Symbol{x, y}
	if _, ok := ab.pairs[key]; !ok {
		ab.pairs[key], ab.unwritten = ab.fresh(x), append(ab.unwritten, key)
	}
	return ab.pairs[key]
}

// writePairs gives each X Y its rules. Where a body of X ends in Z, the pair
// Z Y takes over, and the reduction to X is postponed until just before Y.
func (ab *absorber) writePairs() {
	for ; len(ab.unwritten) > 0 && ab.meter.Err() == nil; ab.unwritten = ab.unwritten[1:] {
		x, y := ab.unwritten[0][0], ab.unwritten[0][1]
		var rules []rule
		for i, r := range ab.original(x) {
			if last := len(r.body) - 1; ab.endsInDoubt(r) {
				r = rule{body: r.body[:last], pos: r.pos}.then(
					doing(inverse.Postpone, int32(ab.g.Alternatives(x)[i])), just(ab.pair(r.body[last], y)))
			} else {
				r = r.then(doing(inverse.Flush, 0), just(y))
			}
			ab.ok(r)
			rules = append(rules, r)
		}
		joined := ab.pair(x, y)
		ab.step("let "+ab.name(joined)+" be "+ab.text(x, y), change{joined, rules})
	}
}
