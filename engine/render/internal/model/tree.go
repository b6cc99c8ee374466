package model

import "slices"

// Folded is the state of the one leaf that stands for all that Options.Depth
// hides under its parent. Its label is their yield.
const Folded = Abandoned + 1

// StateName returns the word for a state, which is empty for Complete.
func StateName(s State) string {
	names := [...]string{
		Pending: "pending", Missing: "missing", Skipped: "skipped", Abandoned: "abandoned", Folded: "folded",
	}
	return names[min(s, Folded)]
}

// TreesOf returns the trees of a *Tree or *Forest.
func TreesOf(v View) []*Tree {
	if f, ok := v.(*Forest); ok {
		return f.Trees
	}
	return []*Tree{v.(*Tree)}
}

func IsLeaf(t *Tree, i int) bool { return i+1 == len(t.Nodes) || int(t.Nodes[i+1].Parent) != i }

// SpellsInput reports whether node i is a leaf that stands for a part of the input.
func SpellsInput(t *Tree, i int) bool {
	return IsLeaf(t, i) && t.Nodes[i].Role != Empty && t.Nodes[i].State != Missing
}

// WidestFork returns the most children that a node of any of the trees has.
func WidestFork(trees ...*Tree) int {
	most := 0
	for _, t := range trees {
		if len(t.Nodes) > 0 {
			most = max(most, int(slices.Max(ChildCounts(t))))
		}
	}
	return most
}

// ChildCounts returns the number of children of each node.
func ChildCounts(t *Tree) []int32 {
	children := make([]int32, len(t.Nodes))
	for i := 1; i < len(t.Nodes); i++ {
		children[t.Nodes[i].Parent]++
	}
	return children
}
