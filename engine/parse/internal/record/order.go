package record

import (
	"math"
	"slices"

	"lookahead/engine/internal/pairs"
)

// Of two trees, the better is that which takes the earlier production at the first step where
// their leftmost derivations differ. It is the one that backtracking finds first. With
//
//	S → if S else S | if S | x
//
// the better tree of "if if x else x" has the first production at its root.
//
// ANTLR's operator rules are the exception. Their phrases are ordered as ANTLR reads them (compareSpines).

// memory is the scratch space and the memory of compare.
type memory struct {
	tasks  []comparison
	known  pairs.Table // the order of two records of one production, by their last children
	spines [2][]int32
}

// A comparison is a task on the stack of compare. The first task that finds a difference decides.
type comparison struct {
	kind comparisonKind
	a, b int32
}

type comparisonKind uint8

const (
	byTree       comparisonKind = iota // compare the records a and b
	byProduction                       // the same, but take no notice of an operator rule at their roots
	byOperator                         // compare two operations, without their left operands
	byNumber                           // the order is a
	toRemember                         // the tasks above this one compare the records whose last children are a and b
)

// Compare returns a negative number if the tree of record a is better than that of b. Both begin at one token.
// After ContinueFrom, it may not be able to tell.
func (r *Log) Compare(a, b int32) (order int, ok bool) {
	order = r.compare(a, b)
	return r.directed(order), order != unknownOrder && r.meter.Err() == nil
}

func (r *Log) directed(order int) int {
	if r.Reversed {
		return -order
	}
	return order
}

func (r *Log) compare(a, b int32) int {
	const stepsPerItem = 4
	order := 0
	tasks := append(r.tasks[:0], comparison{byTree, a, b})
	for steps := 1; len(tasks) > 0 && order == 0; steps++ {
		if steps%stepsPerItem == 0 && !r.meter.Spend(1) {
			break
		}
		c := tasks[len(tasks)-1]
		tasks, order = r.compareRoots(tasks[:len(tasks)-1], c)
	}
	// The unfinished comparisons have the same outcome.
	// Without this memory, a left-recursive chain would be walked again and again.
	for _, c := range tasks {
		if c.kind == toRemember {
			r.known.Add(c.a, c.b, int32(order))
		}
	}
	r.tasks = tasks
	return order
}

// unknownOrder is the order of two trees that differ within a record that is not to be looked into.
const unknownOrder = math.MaxInt32

// compareRoots returns the order of two records if their roots decide it. If not, it adds tasks for their children.
func (r *Log) compareRoots(tasks []comparison, c comparison) ([]comparison, int) {
	switch c.kind {
	case byNumber:
		return tasks, int(c.a)
	case toRemember:
		return tasks, 0
	}
	if min(c.a, c.b) < r.first && (c.a != c.b || c.a == None) {
		return tasks, unknownOrder
	}
	if c.kind == byTree && r.ranks.leagues != nil {
		if order, ok := r.rankedOrder(c.a, c.b); ok {
			return tasks, order
		}
	}
	x, y := r.List[c.a], r.List[c.b]
	switch {
	case c.a == c.b:
		return tasks, 0
	// In a simulation, None stands for any child that is not at hand, so it does not equal itself.
	case x.Production == y.Production && x.Last == y.Last && x.Last != None:
		return tasks, 0
	case c.kind == byTree && (r.IsOperation(x.Production) || r.IsOperation(y.Production)):
		return r.compareSpines(tasks, c), 0
	case x.Production != y.Production && c.kind == byOperator:
		return tasks, r.OperatorRank(x.Production) - r.OperatorRank(y.Production)
	case x.Production != y.Production:
		return tasks, int(x.Production - y.Production)
	}
	body := r.g.Productions()[x.Production].Body
	if c.kind == byOperator {
		body = body[1:]
	} else {
		if order, ok := r.known.Get(x.Last, y.Last); ok {
			return tasks, int(order)
		}
		tasks = append(tasks, comparison{toRemember, x.Last, y.Last})
	}
	a, b := x.Last, y.Last
	for _, symbol := range slices.Backward(body) {
		if !r.g.IsTerminal(symbol) {
			tasks = append(tasks, comparison{byTree, a, b})
			a, b = r.List[a].Before, r.List[b].Before
		}
	}
	return tasks, 0
}

// IsOperation reports whether production p is of an operator rule, and has a left operand.
func (r *Log) IsOperation(p int32) bool {
	production := &r.g.Productions()[p]
	return len(production.Body) > 1 && production.Body[0] == production.Head && r.g.IsOperatorRule(production.Head)
}

// OperatorRank puts infix operators before postfix ones, as ANTLR tries them.
func (r *Log) OperatorRank(p int32) int {
	if production := r.g.Productions()[p]; production.Body[len(production.Body)-1] != production.Head {
		return int(p) + len(r.g.Productions())
	}
	return int(p)
}

// compareSpines adds the tasks for two phrases of an operator rule. The spine of a phrase is its path
// down through the left operands. ANTLR reads the operand at the bottom first, and then the operators
// above it in a greedy loop. So they are compared in that order, and last the longer spine wins.
func (r *Log) compareSpines(tasks []comparison, c comparison) []comparison {
	for side, i := range [2]int32{c.a, c.b} {
		spine := append(r.spines[side][:0], i)
		for i >= r.first && r.IsOperation(r.List[i].Production) {
			i = r.leftOperand(r.List[i])
			spine = append(spine, i)
		}
		r.spines[side] = spine
		r.meter.Spend(len(spine) / 8)
	}
	a, b := r.spines[0], r.spines[1]
	tasks = append(tasks, comparison{byNumber, int32(len(b) - len(a)), 0})
	for n := min(len(a), len(b)); n > 1; n-- {
		tasks = append(tasks, comparison{byOperator, a[len(a)-n], b[len(b)-n]})
	}
	return append(tasks, comparison{byProduction, a[len(a)-1], b[len(b)-1]})
}

func (r *Log) leftOperand(operation Record) int32 {
	child := operation.Last
	for _, symbol := range r.g.Productions()[operation.Production].Body[1:] {
		if !r.g.IsTerminal(symbol) {
			child = r.List[child].Before
		}
	}
	return child
}
