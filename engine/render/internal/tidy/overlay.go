package tidy

// Overlay is like Layout for a tree whose nodes come and go. Two nodes keep
// apart only if they show at the same time, so the successive guesses of a
// backtracking parser are each centred under their parent, and take room from
// their neighbours only while they last. It compares the nodes of a level in
// pairs, which suits trees small enough to be watched.
func Overlay(nodes []Node, gap float64) []float64 {
	l := link(nodes, gap)
	x := make([]float64, len(nodes))
	// levels[v] lists v's subtree from the bottom level up, x being relative to v.
	levels := make([][][]int, len(nodes))
	for v := len(nodes) - 1; v >= 0; v-- {
		var merged [][]int
		for w := l.at[v].first; w != none; {
			var guess [][][]int
			for until := nodes[w].To; w != none && (guess == nil || nodes[w].From < until); w = l.at[w].next {
				guess, until = append(guess, levels[w]), max(until, nodes[w].To)
				levels[w] = nil
			}
			for i, offset := range l.spread(guess, x) {
				for _, level := range guess[i] {
					for _, u := range level {
						x[u] += offset
					}
				}
				merged = merge(merged, guess[i])
			}
		}
		levels[v] = append(merged, []int{v})
	}
	return x
}

// spread returns offsets for sibling subtrees, centred on 0. The mean of packing
// them to the left and to the right leaves a small subtree midway between large ones.
func (l *layout) spread(subtrees [][][]int, x []float64) []float64 {
	n := len(subtrees)
	left, right := make([]float64, n), make([]float64, n)
	for j := range n {
		for i := range j {
			left[j] = max(left[j], left[i]+l.clearance(subtrees[i], subtrees[j], x))
			a, b := n-1-j, n-1-i
			right[a] = min(right[a], right[b]-l.clearance(subtrees[a], subtrees[b], x))
		}
	}
	middle := (left[n-1] + right[0]) / 2
	for i := range left {
		left[i] = (left[i] + right[i] - middle) / 2
	}
	return left
}

// clearance is how far the root of b must lie to the right of the root of a.
func (l *layout) clearance(a, b [][]int, x []float64) float64 {
	need := 0.0
	for depth := 1; depth <= min(len(a), len(b)); depth++ {
		for _, u := range a[len(a)-depth] {
			for _, w := range b[len(b)-depth] {
				if depth == 1 || l.nodes[u].From < l.nodes[w].To && l.nodes[w].From < l.nodes[u].To {
					need = max(need, x[u]-x[w]+l.distance(u, w))
				}
			}
		}
	}
	return need
}

// merge joins two lists of levels whose top levels, the last, are alike.
func merge(a, b [][]int) [][]int {
	if len(a) < len(b) {
		a, b = b, a
	}
	for i, level := range b {
		k := len(a) - len(b) + i
		a[k] = append(a[k], level...)
	}
	return a
}
