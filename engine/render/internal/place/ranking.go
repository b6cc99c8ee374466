package place

import (
	"cmp"
	"slices"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// Left to itself, Graphviz ranks a graph with cycles by a depth-first search,
// which strings an automaton out over many columns. This file finds an order
// that keeps it compact, and Graphviz is given every edge pointing along it.

// The room between the boxes of a graph, with the edges and their labels, in CSS pixels.
const columnGap, rowGap = 110, 30

// readableWidth is the width up to which a picture can be read when it fills a slide.
const readableWidth = 1400

// slideShape is the width by the height of the room on a slide.
const slideShape = 1.8

// distancesOf returns the number of edges on a shortest way from a start to each
// vertex. The first vertex that no start leads to counts as one more start.
func distancesOf(g *model.Graph) []int {
	successors := make([][]int, len(g.Vertices))
	for _, e := range g.Edges {
		successors[e.From] = append(successors[e.From], e.To)
	}
	distance, seen := make([]int, len(g.Vertices)), make([]bool, len(g.Vertices))
	search := func(queue []int) {
		for _, v := range queue {
			seen[v] = true
		}
		for ; len(queue) > 0; queue = queue[1:] {
			for _, next := range successors[queue[0]] {
				if !seen[next] {
					seen[next], distance[next] = true, distance[queue[0]]+1
					queue = append(queue, next)
				}
			}
		}
	}
	var starts []int
	for i, v := range g.Vertices {
		if v.Start {
			starts = append(starts, i)
		}
	}
	search(starts)
	for i := range g.Vertices {
		if !seen[i] {
			search([]int{i})
		}
	}
	return distance
}

// zigzag returns the column of each vertex if the graph turns back whenever it
// reaches the column last or the column 0.
func zigzag(distances []int, last int) []int {
	columns := make([]int, len(distances))
	for v, distance := range distances {
		along := distance % (2 * last)
		columns[v] = min(along, 2*last-along)
	}
	return columns
}

// slideFor estimates the width of a slide that holds boxes of these sizes in these columns.
func slideFor(columns []int, sizes []scene.Extent) float64 {
	stacks := make([]scene.Extent, slices.Max(columns)+1)
	for v, c := range columns {
		stacks[c].Width = max(stacks[c].Width, sizes[v].Width+columnGap)
		stacks[c].Height += sizes[v].Height + rowGap
	}
	var whole scene.Extent
	for _, stack := range stacks {
		whole.Width += stack.Width
		whole.Height = max(whole.Height, stack.Height)
	}
	return max(whole.Width, whole.Height*slideShape)
}

// ColumnsFor returns a column for each vertex: its distance from the start,
// unless the graph is so long that it shows clearly larger as a zigzag.
func ColumnsFor(g *model.Graph, sizes []scene.Extent) []int {
	const (
		gain        = 1.15 // that makes up for edges that run from right to left
		mostColumns = 40   // of a zigzag; no slide holds more
	)
	distances := distancesOf(g)
	straight := slideFor(distances, sizes)
	if g.Downward || straight <= readableWidth {
		return distances
	}
	best, least := distances, straight/gain
	for last := min(slices.Max(distances)-1, mostColumns); last >= 2; last-- {
		columns := zigzag(distances, last)
		// Graphviz parts the ends of an edge, so with both in one column the estimate would be wrong.
		collapses := slices.ContainsFunc(g.Edges, func(e model.Edge) bool {
			return columns[e.From] == columns[e.To] && distances[e.From] != distances[e.To]
		})
		need := slideFor(columns, sizes)
		if !collapses && need < least {
			best, least = columns, need
		}
	}
	return best
}

// A Ranking is a way for a graph to run: its direction, and the column or row of each vertex.
type Ranking struct {
	Downward bool
	Columns  []int
}

// OtherRankings returns a few more that a small graph might take.
func OtherRankings(g *model.Graph) []Ranking {
	const mostZigzags = 4
	if len(g.Edges) > smallGraph {
		return nil
	}
	distances := distancesOf(g)
	rankings := []Ranking{{!g.Downward, distances}}
	for last := min(slices.Max(distances), mostZigzags+1); last >= 1 && model.HasRows(g); last-- {
		rankings = append(rankings, Ranking{false, zigzag(distances, last)}, Ranking{true, zigzag(distances, last)})
	}
	return rankings
}

// BackEdges orders the vertices by these columns, and returns a function
// that tells whether an edge runs against that order. Within a column, a vertex that its
// neighbours lead to comes after them.
func BackEdges(g *model.Graph, columns []int) (runsBack func(model.Edge) bool) {
	sideways := make([]int, len(g.Vertices)) // the edges into each vertex from its own column
	for _, e := range g.Edges {
		if e.From != e.To && columns[e.From] == columns[e.To] {
			sideways[e.To]++
		}
	}
	return func(e model.Edge) bool {
		return cmp.Or(columns[e.From]-columns[e.To], sideways[e.From]-sideways[e.To], e.From-e.To) > 0
	}
}

// The most edges of a small graph, which is worth some trials, and of one that is not large.
const smallGraph, largeGraph = 100, 600
