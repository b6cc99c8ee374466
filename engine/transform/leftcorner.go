package transform

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
)

// LeftCorner removes left recursion without substitution, so its result is at most quadratic.
// Take a group of nonterminals that are left-recursive through each other. Let A/B be the rest of an A,
// once the B at its left edge has been read:
//
//	A   → β A/B     for each B → β that does not begin with a member of the group
//	A/B → γ A/C     for each C → B γ
//	A/A → ε
//
// A cycle stays, as one through the A/B. So the trees correspond one to one,
// except that a symbol may be left with only one of its ways to vanish.
func LeftCorner(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	return apply(ctx, g, "left_corner",
		(*draft).dropEndlessRecursion, (*draft).exposeRecursion, (*draft).leftCornerTransform)
}

// leftCornerTransform needs a grammar without hidden left recursion.
func (d *draft) leftCornerTransform() {
	needed := d.usedOffTheCorner()
	forEachCycleGroup(d.Corners(), func(members []grammar.Symbol) {
		if len(members) == 1 {
			d.removeDirect(members[0])
			return
		}
		var changes []change
		for _, a := range members {
			if !needed[a] {
				changes = append(changes, change{a, nil})
			} else {
				changes = append(changes, d.cornersOf(a, members)...)
			}
		}
		d.step("read "+d.text(members...)+" from the left corner up", changes...)
	})
}

// usedOffTheCorner tells which symbols are needed for more than to begin a body of their own group.
func (d *draft) usedOffTheCorner() []bool {
	used := make([]bool, d.g.NumSymbols())
	used[d.start] = true
	for _, p := range d.g.Productions() {
		for i, x := range p.Body {
			used[x] = used[x] || i > 0 || d.Corners().Component(x) != d.Corners().Component(p.Head)
		}
	}
	return used
}

// cornersOf returns the new rules of a, and those of each A/B.
func (d *draft) cornersOf(a grammar.Symbol, members []grammar.Symbol) []change {
	whole, rests := change{head: a}, []change(nil)
	for range members {
		if d.meter.Err() != nil {
			return nil
		}
		rests = append(rests, change{head: d.fresh(a)})
	}
	for i, b := range members {
		for _, r := range d.rules(b) {
			climbing := r.then(just(rests[i].head))
			corner, isMember := slices.BinarySearch(members, climbing.body[0])
			if isMember {
				rests[corner].rules = append(rests[corner].rules, climbing.from(1))
			} else {
				whole.rules = append(whole.rules, climbing)
			}
			d.charge(climbing)
		}
		if b == a {
			rests[i].rules = append(rests[i].rules, rule{pos: d.rules(a)[0].pos})
		}
	}
	return append([]change{whole}, rests...)
}
