package tidy

// Strips is like Layout, but gives each subtree a vertical strip of its own, so
// that a node may stand at any height. A parent is over its middle child, or
// between its middle two. This suits a tree whose leaves are all on one line,
// where no subtree could tuck under another anyway.
func Strips(nodes []Node, gap float64) []float64 {
	children := make([][]int, len(nodes))
	for v := 1; v < len(nodes); v++ {
		children[nodes[v].Parent] = append(children[nodes[v].Parent], v)
	}
	width := make([]float64, len(nodes))  // of the strip
	left := make([]float64, len(nodes))   // of the strip, within that of the parent
	centre := make([]float64, len(nodes)) // of the node, within its strip
	// Going backwards finishes every subtree before its parent, without recursion.
	for v := len(nodes) - 1; v >= 0; v-- {
		below := -gap
		for _, w := range children[v] {
			left[w] = below + gap
			below = left[w] + width[w]
		}
		half := nodes[v].Width / 2
		middle := half
		if n := len(children[v]); n > 0 {
			a, b := children[v][(n-1)/2], children[v][n/2]
			middle = (left[a] + centre[a] + left[b] + centre[b]) / 2
		}
		// The strip grows on the side where the node would jut out.
		overhang := max(half-middle, 0)
		for _, w := range children[v] {
			left[w] += overhang
		}
		centre[v], width[v] = overhang+middle, overhang+max(below, middle+half)
	}
	x := make([]float64, len(nodes))
	for v := 1; v < len(nodes); v++ {
		parent := nodes[v].Parent
		x[v] = x[parent] - centre[parent] + left[v] + centre[v]
	}
	return x
}
