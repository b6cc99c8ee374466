package draw

import (
	"maps"
	"math"
	"slices"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// This file draws the graphs that have a fixed shape, and so need no Graphviz:
// transition diagrams and the pushdown automaton.

// A diagram is a set of paths that all lead from one start state to one last state.
// The paths have no other state in common. A diagram of one path may also have one loop.
//
//	→ 0 ─a→ 1 ─B→ 2
//	  ╰─────ε─────╯
type diagram struct {
	caption model.Text
	paths   [][]model.Edge
	loops   []model.Edge
}

// diagramsOf returns one for each cluster of g, or nil if g has another shape.
func diagramsOf(g *model.Graph) []diagram {
	if g.Downward || model.HasRows(g) {
		return nil
	}
	all := make([]diagram, len(g.Clusters)+1)
	leaving, entering := make([][]model.Edge, len(g.Vertices)), make([]int, len(g.Vertices))
	for _, e := range g.Edges {
		d := &all[g.Vertices[e.From].Cluster]
		if e.From == e.To {
			d.loops = append(d.loops, e)
		} else {
			leaving[e.From] = append(leaving[e.From], e)
			entering[e.To]++
		}
	}
	drawn := 0 // the vertices that are in a diagram
	for v, start := range g.Vertices {
		d := &all[start.Cluster]
		if !start.Start {
			continue
		}
		if d.paths != nil || entering[v] > 0 || len(leaving[v]) == 0 {
			return nil
		}
		for _, e := range leaving[v] {
			path := []model.Edge{e}
			for len(leaving[e.To]) == 1 && entering[e.To] == 1 {
				e = leaving[e.To][0]
				path = append(path, e)
			}
			d.paths = append(d.paths, path)
			drawn += len(path) - 1
		}
		if !isWellFormed(g, *d, len(leaving[d.last()]), entering[d.last()]) {
			return nil
		}
		drawn += 2
	}
	if drawn != len(g.Vertices) {
		return nil
	}
	for i, caption := range g.Clusters {
		all[i+1].caption = caption
	}
	return slices.DeleteFunc(all, func(d diagram) bool { return d.paths == nil })
}

// last returns the state in which the first path ends.
func (d diagram) last() int { return d.paths[0][len(d.paths[0])-1].To }

// isWellFormed reports whether d is a diagram, given the edges that leave and enter its last state.
func isWellFormed(g *model.Graph, d diagram, leaving, entering int) bool {
	cluster := g.Vertices[d.last()].Cluster
	strays := func(e model.Edge) bool {
		from := g.Vertices[e.From]
		return from.Cluster != cluster || from.Shape == model.Box
	}
	for _, path := range d.paths {
		if path[len(path)-1].To != d.last() || slices.ContainsFunc(path, strays) {
			return false
		}
	}
	return leaving == 0 && entering == len(d.paths) && (d.loops == nil || len(d.loops) == 1 && len(d.paths) == 1)
}

// Lengths in a diagram, in CSS pixels.
const (
	stateSize  = 16 // of a state's name
	leastEdge  = 54
	startArrow = 28
	loopHeight = 44
	turnRadius = 14
)

// drawDiagrams returns a figure for each diagram. All states have one size, and all captions one width.
func (a *Artist) drawDiagrams(g *model.Graph, diagrams []diagram) []Figure {
	radius, captions := 17.0, 0.0
	for _, v := range g.Vertices {
		radius = max(radius, math.Ceil(a.Fonts.Width(stateSize, scene.Run{Text: a.VertexName(v)})/2)+8)
	}
	for _, d := range diagrams {
		captions = max(captions, a.TextLines([]model.Text{d.caption}, nodeSize).Width)
	}
	figures := make([]Figure, len(diagrams))
	for i, d := range diagrams {
		items := a.drawDiagram(g, d, radius)
		if captions > 0 {
			left := -radius - startArrow - captions - PieceGap/2
			items = append(items, a.Words(left, 0, nodeSize, scene.Start, a.ShortText(d.caption)))
		}
		figures[i] = a.cropped(items)
	}
	return figures
}

// drawDiagram gives each path a row. The first runs straight on from the start, which is at the origin.
func (a *Artist) drawDiagram(g *model.Graph, d diagram, radius float64) []scene.Item {
	xs, rowHeight := a.diagramSpacing(d, radius)
	end := xs[len(xs)-1]
	places := map[int]scene.Point{d.paths[0][0].From: {}, d.last(): scene.At(end, 0)}
	var f Figure
	f.Items = a.arrow(scene.Rounded(0, scene.At(-radius-startArrow, 0), scene.At(-radius, 0)), false)
	for row, path := range d.paths {
		y := float64(row) * rowHeight
		for c, e := range path {
			isLast := c == len(path)-1
			left, right := xs[c]+radius, xs[c+1]-radius
			if isLast {
				right = end - radius
			} else {
				places[e.To] = scene.At(xs[c+1], y)
			}
			corners := []scene.Point{scene.At(left, y), scene.At(right, y)}
			if row > 0 && c == 0 {
				corners = []scene.Point{scene.At(0, radius), scene.At(0, y), scene.At(right, y)}
			}
			if row > 0 && isLast {
				corners = append(corners[:len(corners)-1], scene.At(end, y), scene.At(end, radius))
			}
			f.Put(a.arrow(scene.Rounded(turnRadius, corners...), e.Highlight)...)
			f.Put(a.centredLines(e.Label, (left+right-arrowSize/2)/2, y-2)...)
		}
	}
	for _, e := range d.loops {
		a.drawLoops(&f, e, places[e.From], radius, end+2*radius+startArrow)
	}
	for _, v := range slices.Sorted(maps.Keys(places)) {
		f.Put(a.drawVertex(g.Vertices[v], places[v], scene.Size(2*radius, 2*radius))...)
	}
	return f.Items
}

// diagramSpacing returns the middle of each column of states, and the distance between the rows.
// Two columns are as far apart as the widest label between them needs.
func (a *Artist) diagramSpacing(d diagram, radius float64) (xs []float64, rowHeight float64) {
	var gaps []float64
	rowHeight = 2*radius + 10
	for _, path := range d.paths {
		for c, e := range path {
			if c == len(gaps) {
				gaps = append(gaps, leastEdge)
			}
			text := a.TextLines(e.Label, TextSize)
			gaps[c], rowHeight = max(gaps[c], text.Width+2*arrowSize+6), max(rowHeight, text.Height+radius+6)
		}
	}
	xs = []float64{0}
	for c, gap := range gaps {
		xs = append(xs, xs[c]+gap+2*radius)
	}
	return xs, rowHeight
}

// centredLines returns the lines of a label with the middle of their bottom at (x, y).
func (a *Artist) centredLines(lines []model.Text, x, y float64) []scene.Item {
	var items []scene.Item
	for i, line := range lines {
		if runs := a.Runs(a.ShortText(line)); runs != nil {
			items = append(items, Label(x, y-(float64(len(lines)-i)-0.5)*LineHeight, TextSize, scene.Middle, runs...))
		}
	}
	return items
}

// drawLoops draws an edge from a state to itself above the state. The lines after its Split get a loop below.
func (a *Artist) drawLoops(f *Figure, e model.Edge, state scene.Point, radius, rowWidth float64) {
	upper, lower := e.Label, []model.Text(nil)
	if e.Split > 0 && e.Split < len(e.Label) {
		upper, lower = e.Label[:e.Split], e.Label[e.Split:]
	}
	loop := func(down float64) {
		sin, cos := math.Sincos(math.Pi / 7)
		x, y := radius*sin, state.Y+down*radius*cos
		reach, far := x+loopHeight*0.6, state.Y+down*(radius+loopHeight*4/3)
		from, to := scene.At(state.X-x, y), scene.At(state.X+x, y)
		left, right := scene.At(state.X-reach, far), scene.At(state.X+reach, far)
		f.Put(a.arrow([]scene.Point{from, left, right, to}, e.Highlight)...)
	}
	over, under := a.loopLabels(upper, lower, scene.Size(rowWidth, 2*(radius+loopHeight)))
	loop(-1)
	f.Add(over, math.Round(state.X-over.Width/2), state.Y-radius-loopHeight-4-over.Height)
	if lower != nil {
		loop(1)
		f.Add(under, math.Round(state.X-under.Width/2), state.Y+radius+loopHeight+4)
	}
}

// loopLabels sets the lines above and below a row of states in as many columns as make the whole show largest.
func (a *Artist) loopLabels(upper, lower []model.Text, row scene.Extent) (over, under Figure) {
	const gain = 1.02 // for more columns
	best, unders := 0.0, a.columnings(lower)
	for _, top := range a.columnings(upper) {
		for _, bottom := range unders {
			whole := scene.Size(max(top.Width, row.Width, bottom.Width), top.Height+row.Height+bottom.Height)
			if scale := whole.ScaleInto(a.SlideRoom("")); scale > best*gain {
				best, over, under = scale, top, bottom
			}
		}
	}
	return over, under
}

// columnings returns the lines in one column, in two and so on, until there are as many columns as rows.
func (a *Artist) columnings(lines []model.Text) []Figure {
	const mostColumns = 12
	all := []Figure{a.TextLines(lines, TextSize)}
	for count := 2; count <= mostColumns && count*(count-1) < len(lines); count++ {
		var f Figure
		x := 0.0
		for column := range slices.Chunk(lines, (len(lines)+count-1)/count) {
			f.Add(a.TextLines(column, TextSize), x, 0)
			x = f.Width + SheetColumnGap
		}
		all = append(all, f)
	}
	return all
}

// NeedsDot reports whether g can be drawn only with Graphviz.
func NeedsDot(g *model.Graph) bool { return len(g.Vertices) > 0 && diagramsOf(g) == nil }
