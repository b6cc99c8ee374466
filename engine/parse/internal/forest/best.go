package forest

import (
	"slices"

	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/record"
)

// A parse gives one tree, the best in the order of package record. The best tree of a phrase is the
// same wherever the phrase stands. So it can be chosen from the bottom up:
//
//	for each node, children first:
//	    compare its packs by the best trees of their children
//	    put the best pack first, and note its tree as a record

// Choose puts the best pack first in each node below the root. It returns the record of the root's best tree.
func (f *Forest) Choose(root Ref) int32 {
	if f.isReady(root) {
		return f.chosen(root)
	}
	from := len(f.order)
	f.Walk(root)
	// On a cycle, a node may come before its children. It waits until one of its packs is ready.
	var waiting []Ref
	for _, n := range f.order[from:] {
		isChosen := f.choosePack(n)
		if !isChosen {
			waiting = append(waiting, n)
			continue
		}
		for progress := true; progress && f.Meter.Spend(len(waiting)); {
			before := len(waiting)
			waiting = slices.DeleteFunc(waiting, f.choosePack)
			progress = len(waiting) < before
		}
	}
	f.order = f.order[:from]
	return f.chosen(root)
}

// isReady reports whether there is nothing left to choose for n.
func (f *Forest) isReady(n Ref) bool { return !n.IsNode() || f.Node(n).record >= 0 }

// chosen returns the record of a phrase that is ready.
func (f *Forest) chosen(n Ref) int32 {
	if n.IsNode() {
		return max(f.Node(n).record, record.None)
	}
	return n.Value()
}

// fewPacks is the number of packs beyond which a node's rivals are worth ranking.
const fewPacks = 4

// choosePack chooses among the packs whose children are ready. It reports false if there is none.
func (f *Forest) choosePack(n Ref) bool {
	node := f.Node(n)
	hasRivals := f.FirstPack(n).next != none
	// The packs of an item differ in where their first symbol ends, so that symbol decides.
	// Operations are the exception, which are compared as a whole.
	byFirstSymbol := !node.IsPhrase() && !(hasRivals && f.IsOperation(node.Item))
	best, bestKey := int32(none), int32(record.None)
	for k, count := node.packs, 0; k != none && f.Meter.Pass(1); k, count = f.packs.At(k).next, count+1 {
		p := *f.packs.At(k)
		if !f.isReady(p.Left) || !f.isReady(p.Right) {
			continue
		}
		var key int32
		switch {
		case node.IsPhrase():
			key = f.recordBody(f.Node(p.Left).Item, f.FirstPack(p.Left))
		case !byFirstSymbol:
			key = f.recordBody(node.Item, p)
		case !f.G.IsTerminal(f.Next(node.Item)):
			key = f.chosen(p.Left)
		}
		order := 0
		switch {
		case best == none:
			order = -1
		case key == bestKey:
		case byFirstSymbol && count > fewPacks:
			f.Best.Rank(node.Origin, key)
			f.Best.Rank(node.Origin, bestKey)
			fallthrough
		default:
			order, _ = f.Best.Compare(key, bestKey)
		}
		if order < 0 {
			best, bestKey = k, key
		}
	}
	if best == none && node.packs != none {
		return false
	}
	if best != node.packs {
		first, other := f.packs.At(node.packs), f.packs.At(best)
		first.Left, other.Left = other.Left, first.Left
		first.Right, other.Right = other.Right, first.Right
	}
	node.record = bestKey
	return true
}

// IsOperation reports whether an item is the whole body of an operator rule's production with a left operand.
func (f *Forest) IsOperation(item itemset.Item) bool {
	return f.Dot(item) == 0 && f.userProduction(item) != none && f.Best.IsOperation(f.userProduction(item))
}

// recordBody adds the record of the item A → • β, derived by the pack p.
func (f *Forest) recordBody(item itemset.Item, p Pack) int32 {
	production := f.userProduction(item)
	if production == none {
		return f.chosen(p.Left)
	}
	last := int32(record.None)
	for _, x := range f.Rest(item) {
		if !f.G.IsTerminal(x) {
			last = f.Best.AddAfter(f.chosen(p.Left), last)
		}
		p = f.FirstPack(p.Right)
	}
	f.Meter.Spend(1)
	return f.Best.Add(production, last, record.None)
}
