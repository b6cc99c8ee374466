package transform

import (
	"context"
	"errors"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/limit"
)

// RemoveLeftRecursion removes direct, indirect and hidden left recursion, and
// cycles with it.
//
// The last pass is the textbook algorithm (Paull's), kept to the nonterminals
// that are left-recursive through each other. It fails on recursion behind a
// nullable prefix and on cycles, so the passes before it clear these away,
// where there are any, and leave other ε-productions alone. Its result can be
// exponential. Another order of the nonterminals is then taken or, if that explodes
// too, the left-corner transform.
func RemoveLeftRecursion(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	return removeLeftRecursion(ctx, g, textbookOrder)
}

// An order says in which turn Paull's algorithm takes the members of a knot.
type order func(d *draft, members []grammar.Symbol) []grammar.Symbol

func textbookOrder(_ *draft, members []grammar.Symbol) []grammar.Symbol { return members }

func backwards(_ *draft, members []grammar.Symbol) []grammar.Symbol {
	members = slices.Clone(members)
	slices.Reverse(members)
	return members
}

// hubLast ends with the members that most others begin with, since each is copied into the later ones.
func hubLast(d *draft, members []grammar.Symbol) []grammar.Symbol {
	uses := make(map[grammar.Symbol]int)
	for _, a := range members {
		for _, e := range d.Corners().Out(a) {
			if e.To != a {
				uses[e.To]++
			}
		}
	}
	members = backwards(d, members)
	slices.SortStableFunc(members, func(a, b grammar.Symbol) int { return uses[a] - uses[b] })
	return members
}

// Substitution has exploded if it has made more symbols than a base and a multiple of the grammar's size.
const (
	explosionBase   = 2000
	explosionFactor = 50
)

func removeLeftRecursion(ctx context.Context, g *grammar.Grammar, first order) (*grammar.Grammar, error) {
	const name = "remove_left_recursion"
	g, err := apply(ctx, g, name, (*draft).dropEndlessRecursion, (*draft).exposeRecursion, (*draft).breakCycles)
	if err != nil {
		return nil, err
	}
	bounded := limit.Symbols.Set(ctx, min(limit.Symbols.Value(ctx), explosionBase+explosionFactor*size(g)))
	for _, inOrder := range []order{first, hubLast} {
		h, err := apply(bounded, g, name, func(d *draft) {
			forEachKnot(d.Corners(), func(members []grammar.Symbol) { d.paull(inOrder(d, members)) })
		})
		if _, hasExploded := errors.AsType[*limit.Error](err); !hasExploded {
			return h, err
		}
	}
	return apply(ctx, g, name, (*draft).climbCorners)
}

// forEachKnot visits each group of nonterminals that lie on common cycles, by their first members.
func forEachKnot(graph *digraph.Graph, visit func(members []grammar.Symbol)) {
	var knots [][]grammar.Symbol
	for c := range graph.NumComponents() {
		if members := graph.Members(c); graph.OnCycle(members[0]) {
			knots = append(knots, members)
		}
	}
	slices.SortFunc(knots, slices.Compare)
	for _, members := range knots {
		visit(members)
	}
}

func (d *draft) dropEndlessRecursion() {
	for a := range d.g.Nonterminals() {
		if d.LeftRecursive(a) && !d.Productive(a) {
			d.step("drop "+d.name(a)+", whose recursion never ends", change{a, nil})
		}
	}
}

// exposeRecursion rewrites the knots that have hidden recursion or cycles, so
// that their recursion runs through first symbols that cannot vanish.
func (d *draft) exposeRecursion() {
	corners := d.Corners()
	forEachKnot(corners, func(members []grammar.Symbol) {
		recursive := make(map[int]bool) // the productions
		tangled := false
		for _, a := range members {
			for _, e := range corners.Out(a) {
				if corners.Component(e.To) == corners.Component(a) {
					recursive[int(e.Production)] = true
					tangled = tangled || e.At > 0 || d.Cyclic(a) && d.Nullable(a)
				}
			}
		}
		for _, a := range members {
			if tangled {
				d.expose(a, recursive)
			}
		}
	})
	d.writeNonEmpty()
	d.dropOrphans()
}

func (d *draft) expose(a grammar.Symbol, recursive map[int]bool) {
	var rules []rule
	if d.Nullable(a) {
		if d.isSolid(a) {
			rules = append(rules, rule{pos: d.rules(a)[0].pos}.then(just(d.withoutEpsilon(a))))
		}
		d.step("set the empty string apart from the rest of "+d.name(a), change{a, append(rules, d.vanished(a))})
		return
	}
	changed := false
	for i, r := range d.rules(a) {
		if recursive[d.g.Alternatives(a)[i]] && d.Nullable(r.body[0]) {
			rules, changed = append(rules, d.splitByFirstSolid(r, 0)...), true
		} else {
			rules = append(rules, r)
		}
	}
	if changed {
		d.step("bring out the left recursion of "+d.name(a)+" from behind the symbols that can vanish", change{a, rules})
	}
}

// breakCycles gives all productions of a cycle's nonterminals, which derive the
// same strings, to the first of them. By now none of them is nullable.
func (d *draft) breakCycles() {
	units := d.Units()
	forEachKnot(units, func(members []grammar.Symbol) {
		d.lossy = true
		leader := members[0]
		inCycle := func(r rule) bool {
			return int(r.body[0]) < d.g.NumSymbols() && units.Component(r.body[0]) == units.Component(leader)
		}
		isUnit := func(r rule) bool { return len(r.body) == 1 && inCycle(r) }
		into := make(map[grammar.Symbol][]change) // the unit rules, by their bodies
		for _, a := range members {
			d.separateUnits(a, inCycle)
			for _, r := range d.rules(a) {
				if isUnit(r) {
					into[r.body[0]] = append(into[r.body[0]], change{a, []rule{r}})
				}
			}
		}
		changes := []change{{leader, d.throughUnits(leader, isUnit)}}
		toLeader := map[grammar.Symbol]rule{leader: just(leader)}
		for i := 0; i < len(changes); i++ {
			for _, unit := range into[changes[i].head] {
				if _, done := toLeader[unit.head]; !done {
					r := d.packed(unit.rules[0].replace(0, 1, toLeader[changes[i].head]))
					if toLeader[unit.head], changes = r, append(changes, change{unit.head, []rule{r}}); !d.ok(r) {
						return
					}
				}
			}
		}
		d.step("break the cycle through "+d.name(leader), changes...)
	})
	d.writeNonEmpty()
	d.dropOrphans()
}

// separateUnits splits each A → B γ that closes a cycle into A → B and the cases in which γ does not vanish.
func (d *draft) separateUnits(a grammar.Symbol, inCycle func(rule) bool) {
	var rules []rule
	changed := false
	for _, r := range d.rules(a) {
		if len(r.body) > 1 && inCycle(r) && d.Nullable(r.body[1:]...) {
			rules, changed = append(rules, d.splitByFirstSolid(r, 1)...), true
			r = r.replace(1, len(r.body), vanishing(r.body[1:]...))
		}
		rules = append(rules, r)
	}
	if changed {
		d.step("bring out the cycle through "+d.name(a)+" from among the symbols that can vanish", change{a, rules})
	}
}

// paull rewrites each nonterminal in turn so that no body begins with it or with an earlier one.
func (d *draft) paull(members []grammar.Symbol) {
	earlier := make(map[grammar.Symbol]bool)
	for _, a := range members {
		var substituted []grammar.Symbol
		rules := d.unfold(d.rules(a), func(r rule) (unfold, keep bool) {
			unfold = len(r.body) > 0 && earlier[r.body[0]]
			if unfold && len(substituted) < longestShown && !slices.Contains(substituted, r.body[0]) {
				substituted = append(substituted, r.body[0])
			}
			return unfold, !unfold
		})
		if d.meter.Err() != nil {
			return
		}
		if substituted != nil {
			d.step("substitute "+d.text(substituted...)+" at the left of "+d.name(a), change{a, rules})
		}
		d.removeDirect(a)
		earlier[a] = true
	}
}

// removeDirect turns A → A α | β into A → β A' and A' → α A' | ε.
func (d *draft) removeDirect(a grammar.Symbol) {
	first := slices.IndexFunc(d.rules(a), func(r rule) bool { return r.startsWith(a) })
	if first < 0 {
		return
	}
	tail := d.fresh(a)
	var heads, tails []rule
	for _, r := range d.rules(a) {
		if r.startsWith(a) {
			tails = append(tails, r.from(1).then(just(tail)))
		} else {
			heads = append(heads, r.then(just(tail)))
		}
	}
	tails = append(tails, rule{pos: d.rules(a)[first].pos})
	d.step("turn the left recursion of "+d.name(a)+" into right recursion of "+d.name(tail), change{a, heads}, change{tail, tails})
}
