package parse

import (
	"cmp"
	"math"
	"slices"
)

// Of several trees, the one to give is that which takes the earlier production
// at the first step where their leftmost derivations differ. Two derivations
// from one symbol are never one the beginning of the other, so the best tree of
// a phrase is the same wherever it stands, and can be chosen from the bottom up.

// recordOf returns the record of the best tree of a node or leaf, or none for a token.
func (s *stacks) recordOf(n int32) int32 {
	if n >= 0 && s.wantsTree {
		s.choose(n)
	}
	return s.chosen(n)
}

func (s *stacks) chosen(n int32) int32 {
	if n >= 0 {
		return max(s.nodes.At(n).record, 0)
	}
	if record, ok := recordLeaf.in(n); ok {
		return record
	}
	return none
}

// choose puts the best pack first in each node below the root, and gives each phrase its record.
func (s *stacks) choose(root int32) {
	from := len(s.order)
	s.survey(root)
	// On a cycle there may be no best tree, and a node may come before its children. It waits until some pack is ready.
	var waiting []int32
	for _, n := range s.order[from:] {
		if !s.choosePack(n) {
			waiting = append(waiting, n)
			continue
		}
		for before := len(waiting) + 1; len(waiting) < before && s.meter.Spend(len(waiting)); {
			before = len(waiting)
			waiting = slices.DeleteFunc(waiting, s.choosePack)
		}
	}
	if len(s.plain.entries) > 0 { // only the whole forest needs its order, for counting
		s.order = s.order[:from]
	}
}

func (s *stacks) isReady(n int32) bool { return n < 0 || s.nodes.At(n).record >= 0 }

// choosePack reports false if the node has no pack whose children have all been chosen.
func (s *stacks) choosePack(n int32) bool {
	node := s.nodes.At(n)
	best, bestKey := int32(none), int32(0)
	for _, k := range s.shortestFirst(*node) {
		p := *s.packs.At(k)
		if !s.isReady(p.left) || !s.isReady(p.right) || s.meter.Err() != nil {
			continue
		}
		key := s.keyOf(*node, p, k == node.packs && p.next == none)
		if best == none || s.records.compare(key, bestKey) < 0 {
			best, bestKey = k, key
		}
	}
	if best == none && node.packs != none {
		return false
	}
	if best != node.packs {
		first, other := s.packs.At(node.packs), s.packs.At(best)
		first.left, other.left = other.left, first.left
		first.right, other.right = other.right, first.right
	}
	node.record = max(bestKey, 0)
	return true
}

// shortestFirst returns the packs of a node, with the older left sides first. Nodes that begin alike
// then compare the same pairs, so that compare has quadratically many to remember, and not cubically many.
func (s *stacks) shortestFirst(node forestNode) []int32 {
	packs := s.rivals[:0]
	for k := node.packs; k != none; k = s.packs.At(k).next {
		packs = append(packs, k)
	}
	slices.SortFunc(packs, func(a, b int32) int { return cmp.Compare(s.packs.At(a).left, s.packs.At(b).left) })
	s.rivals = packs
	return packs
}

// keyOf returns the record by which a pack is held against the others of its node.
func (s *stacks) keyOf(node forestNode, p pack, isOnly bool) int32 {
	switch {
	case node.isPhrase():
		return s.recordBody(s.rules.Production(s.nodes.At(p.left).dot), s.firstPack(p.left))
	case !isOnly && s.rules.Dot(node.dot) == 0 && s.records.isOperation(s.driver.reductions[s.rules.Production(node.dot)].recorded):
		return s.recordBody(s.rules.Production(node.dot), p)
	}
	// The packs of an item differ in where their first symbol ends.
	return s.chosen(p.left)
}

func (s *stacks) firstPack(n int32) pack {
	if k := s.nodes.At(n).packs; k != none {
		return *s.packs.At(k)
	}
	return pack{none, none, none}
}

// recordBody adds the record of a production whose body begins with the pack.
func (s *stacks) recordBody(production int, p pack) int32 {
	recorded := s.driver.reductions[production].recorded
	if recorded == none {
		return s.chosen(p.left)
	}
	last := int32(0)
	for ; p.right != none; p = s.firstPack(p.right) {
		if child := s.chosen(p.left); child != none {
			last = s.records.addAfter(child, last)
		}
	}
	s.meter.Spend(1)
	return s.records.add(record{recorded, last, 0})
}

// ranking is the scratch space and the memory of compare.
type ranking struct {
	tasks  []comparison
	known  pairTable
	spines [2][]int32
}

// A comparison is a pair of records, or an order that holds if all before it is equal.
type comparison struct {
	kind comparisonKind
	a, b int32
}

type comparisonKind uint8

const (
	wholly      comparisonKind = iota
	topmost                    // the production and its children, even in an operator rule
	operatively                // an operator and what comes after its left operand
	decided                    // a is the order
	remembered                 // the records with these last children are being compared
)

// compare returns a negative number if the tree of record a is to be preferred to that of b. Both begin at one token.
func (r *records) compare(a, b int32) int {
	const stepsPerItem = 4
	order := 0
	tasks := append(r.tasks[:0], comparison{wholly, a, b})
	for steps := 1; len(tasks) > 0 && order == 0 && a != none; steps++ {
		if steps%stepsPerItem == 0 && !r.meter.Spend(1) {
			break
		}
		c := tasks[len(tasks)-1]
		tasks, order = r.unfold(tasks[:len(tasks)-1], c)
	}
	// What was being compared has the same outcome. Without this memory, a left-recursive chain would be walked again and again.
	for _, c := range tasks {
		if c.kind == remembered {
			r.known.add(c.a, c.b, int32(order))
		}
	}
	r.tasks = tasks
	return order
}

// untold is the order of two trees that differ within a record before the first.
const untold = math.MaxInt32

// compareNew is compare for records that go on from others. It reports whether it could tell.
func (r *records) compareNew(a, b int32) (order int, ok bool) {
	order = r.compare(a, b)
	return order, order != untold && r.meter.Err() == nil
}

// unfold returns the order of a comparison, or else adds the tasks that it depends on.
func (r *records) unfold(tasks []comparison, c comparison) ([]comparison, int) {
	switch c.kind {
	case decided:
		return tasks, int(c.a)
	case remembered:
		return tasks, 0
	}
	if min(c.a, c.b) < r.first && (c.a != c.b || c.a == 0) {
		return tasks, untold
	}
	x, y := r.log[c.a], r.log[c.b]
	switch {
	case c.a == c.b:
		return tasks, 0
	case x.production == y.production && x.last == y.last && x.last != 0: // in a probe, 0 is any child not at hand
		return tasks, 0
	case c.kind == wholly && (r.isOperation(x.production) || r.isOperation(y.production)):
		return r.unfoldSpines(tasks, c), 0
	case x.production != y.production && c.kind == operatively:
		return tasks, r.operatorRank(x.production) - r.operatorRank(y.production)
	case x.production != y.production:
		return tasks, int(x.production - y.production)
	}
	body := r.g.Productions()[x.production].Body
	if c.kind == operatively {
		body = body[1:]
	} else {
		if order, ok := r.known.get(x.last, y.last); ok {
			return tasks, int(order)
		}
		tasks = append(tasks, comparison{remembered, x.last, y.last})
	}
	a, b := x.last, y.last
	for _, symbol := range slices.Backward(body) {
		if !r.g.IsTerminal(symbol) {
			tasks, a, b = append(tasks, comparison{wholly, a, b}), r.log[a].before, r.log[b].before
		}
	}
	return tasks, 0
}

// isOperation reports whether production p is of an operator rule, and has a left operand.
func (r *records) isOperation(p int32) bool {
	if p == none {
		return false
	}
	production := &r.g.Productions()[p]
	return len(production.Body) > 1 && production.Body[0] == production.Head && r.g.IsOperatorRule(production.Head)
}

// operatorRank puts infix operators before postfix ones, as ANTLR tries them.
func (r *records) operatorRank(p int32) int {
	if production := r.g.Productions()[p]; production.Body[len(production.Body)-1] != production.Head {
		return int(p) + len(r.g.Productions())
	}
	return int(p)
}

// unfoldSpines orders phrases of an operator rule as ANTLR reads them: the
// leftmost operand first, and then in a greedy loop the operators above it.
func (r *records) unfoldSpines(tasks []comparison, c comparison) []comparison {
	for side, i := range [2]int32{c.a, c.b} {
		spine := append(r.spines[side][:0], i)
		for i >= r.first && r.isOperation(r.log[i].production) {
			i = r.leftOperand(r.log[i])
			spine = append(spine, i)
		}
		r.spines[side] = spine
		r.meter.Spend(len(spine) / 8)
	}
	a, b := r.spines[0], r.spines[1]
	tasks = append(tasks, comparison{decided, int32(len(b) - len(a)), 0})
	for n := min(len(a), len(b)); n > 1; n-- {
		tasks = append(tasks, comparison{operatively, a[len(a)-n], b[len(b)-n]})
	}
	return append(tasks, comparison{topmost, a[len(a)-1], b[len(b)-1]})
}

func (r *records) leftOperand(operation record) int32 {
	child := operation.last
	for _, symbol := range r.g.Productions()[operation.production].Body[1:] {
		if !r.g.IsTerminal(symbol) {
			child = r.log[child].before
		}
	}
	return child
}
