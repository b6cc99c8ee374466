package render

import (
	"fmt"
	"math"
	"slices"

	"lookahead/engine/render/internal/scene"
)

// Lengths in the box of a vertex that has rows, in CSS pixels.
const (
	boxTextSize = 17
	boxLine     = 22
	boxPadding  = 8
	doubleRim   = 4 // between the two outlines of an accepting state
)

// drawGraph returns a figure for each diagram of a graph of fixed shape, or one in which Graphviz has placed the parts.
func (j *job) drawGraph(g *Graph) []figure {
	if diagrams := g.diagrams(); diagrams != nil || len(g.Vertices) == 0 {
		return j.drawDiagrams(g, diagrams)
	}
	vertices, tags := make([]figure, len(g.Vertices)), make([]figure, len(g.Edges))
	sizes := make([]extent, len(g.Vertices))
	for i, v := range g.Vertices {
		vertices[i] = j.vertexFigure(v)
		sizes[i] = vertices[i].extent
	}
	for i, e := range g.Edges {
		tags[i] = j.tagFigure(e.Label)
	}
	f, length := j.drawPlaced(g, ranking{g.Downward, g.columnsFor(sizes)}, vertices, tags)
	// For a slide it is worth trying other rankings. One must show clearly larger, and not by far longer edges.
	const gain = 1.06
	room := j.slideRoom(g.Title)
	for _, c := range g.otherRankings() {
		if !j.Slide || f.scaleInto(room) >= 1 {
			break
		}
		other, otherLength := j.drawPlaced(g, c, vertices, tags)
		if other.scaleInto(room) > gain*f.scaleInto(room)*math.Sqrt(max(otherLength/length, 1)) {
			f, length = other, otherLength
		}
	}
	return []figure{above(f, j.drawLegend(g), margin)}
}

func (j *job) drawLegend(g *Graph) figure {
	const sample = 44
	var f figure
	for _, entry := range g.legend() {
		y := f.height
		line := scene.Rounded(0, at(0, y+lineHeight/2), at(sample, y+lineHeight/2))
		f.items = append(f.items, j.arrow(line, entry.Highlight)...)
		f.add(j.textLines(entry.Label, textSize), sample+arrowSize, y)
	}
	return f
}

// legend returns the entries of the Legend whose kind of edge the graph has.
func (g *Graph) legend() []Edge {
	return slices.DeleteFunc(slices.Clone(g.Legend), func(entry Edge) bool {
		return !slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Highlight == entry.Highlight })
	})
}

// drawPlaced draws a graph in one ranking. It also returns about how long its edges are in all.
func (j *job) drawPlaced(g *Graph, c ranking, vertices, tags []figure) (f figure, length float64) {
	p := j.placeGraph(g, c, vertices, tags)
	if j.err != nil {
		return f, 0
	}
	put := func(part figure, centre scene.Point) {
		f.add(part, math.Round(centre.X-part.width/2), math.Round(centre.Y-part.height/2))
	}
	for _, line := range p.lines {
		for i := 3; i < len(line.points); i += 3 {
			length += line.points[i].Distance(line.points[i-3])
		}
		if line.hasHead {
			f.items = append(f.items, j.arrow(line.points, line.highlight)...)
		} else {
			f.items = append(f.items, j.curve(line.points, line.highlight))
		}
	}
	for i, tag := range tags {
		put(tag, p.tags[i])
	}
	for i, vertex := range vertices {
		put(vertex, p.vertices[i])
	}
	for k, caption := range g.Clusters {
		var members []scene.Item
		for i, v := range vertices {
			if g.Vertices[i].Cluster == k+1 {
				left, top := p.vertices[i].X-v.width/2, p.vertices[i].Y-v.height/2
				members = append(members, scene.Item{X: left, Y: top, W: v.width, H: v.height})
			}
		}
		f.items = append(f.items, j.drawCluster(caption, members)...)
	}
	return j.cropped(f.items), length
}

// drawCluster returns a frame round the members of a cluster, with its caption.
func (j *job) drawCluster(caption Text, members []scene.Item) []scene.Item {
	if members == nil {
		return nil
	}
	from, to := scene.Bounds(&j.fonts, members)
	left, top := from.X-boxPadding, from.Y-lineHeight
	frame := scene.Item{X: left, Y: top, W: to.X + boxPadding - left, H: to.Y + boxPadding - top}
	frame.Corner, frame.Stroke, frame.Pen = 8, j.rule, 1
	name := j.cellRuns(j.shortText(caption), true)
	return []scene.Item{frame, label(from.X, top+lineHeight/2, textSize, scene.Start, name...)}
}

func (j *job) vertexName(v Vertex) string {
	if v.Conflict {
		return conflictSign + j.short(v.Label)
	}
	return j.short(v.Label)
}

func (j *job) vertexFigure(v Vertex) figure {
	if v.Rows != nil {
		return j.drawBox(v, j.boxOf(v))
	}
	side := math.Ceil(max(j.fonts.Width(stateSize, scene.Run{Text: j.vertexName(v)})+16, nodeHeight))
	size := extent{side, side}
	if v.Shape == Box {
		size.width, size.height = j.nodeExtent(&Node{Label: j.vertexName(v)})
	}
	return figure{size, j.drawVertex(v, at(size.width/2, size.height/2), size)}
}

// drawVertex draws a vertex that has no rows.
func (j *job) drawVertex(v Vertex, centre scene.Point, size extent) []scene.Item {
	t := j.look(&Node{Highlight: v.Highlight}).tone
	if v.Conflict && !v.Highlight {
		t = j.wrong
	}
	outline := func(inset float64) scene.Item {
		return scene.Item{
			X: centre.X - size.width/2 + inset, Y: centre.Y - size.height/2 + inset,
			W: size.width - 2*inset, H: size.height - 2*inset,
			Corner: size.height/2 - inset, Fill: t.fill, Stroke: t.line, Pen: 1.75,
		}
	}
	items, name := []scene.Item{outline(0)}, scene.Run{Text: j.vertexName(v), Color: t.text}
	switch v.Shape {
	case Box:
		name.Face = scene.Italic
		return append(items, label(centre.X, centre.Y, nodeSize, scene.Middle, name))
	case DoubleCircle:
		items = append(items, outline(doubleRim))
	}
	return append(items, label(centre.X, centre.Y, stateSize, scene.Middle, name))
}

// tagFigure returns the label of an edge in its outline, or nothing if there is no label.
func (j *job) tagFigure(lines []Text) figure {
	if len(lines) == 0 {
		return figure{}
	}
	const leastSide = 24
	l, text := j.tagLook(lines), j.textLines(lines, stateSize)
	if len(text.items) == 1 {
		text.items[0].X, text.items[0].Anchor = text.width/2, scene.Middle
	}
	size := extent{max(text.width+10, leastSide), max(text.height, leastSide)}
	outline := scene.Item{W: size.width, H: size.height, Corner: 2, Fill: l.fill, Stroke: l.line, Pen: 1}
	if l.outline == pill {
		outline.Corner = leastSide / 2
	}
	return figure{size, append([]scene.Item{outline}, text.centred(size).items...)}
}

// drawBox draws a vertex that has rows: its name, and below it the rows in columns.
func (j *job) drawBox(v Vertex, b box) figure {
	name, rim := j.boxLook(v)
	if b.omitted > 0 {
		more := Lines(Muted.As(fmt.Sprintf("… %d more", b.omitted)))
		b.rows = append(b.rows, vertexRow{cells: []Cell{more}})
	}
	xs := j.boxBorders(b)
	width := math.Ceil(max(xs[len(xs)-1]-pieceGap, boxPadding+j.fonts.Width(textSize, name))) + boxPadding
	band := func(y, height float64, fill scene.Color) scene.Item {
		return scene.Item{X: boxPadding / 2, Y: y, W: width - boxPadding, H: height, Fill: fill}
	}
	var bands, texts []scene.Item
	y := boxPadding / 2.0
	if v.Highlight {
		bands = append(bands, band(y, lineHeight, j.accent.line))
	}
	texts = append(texts, label(boxPadding, y+lineHeight/2, textSize, scene.Start, name))
	y += lineHeight
	for _, row := range b.rows {
		height, fill, last := float64(heightOf(row.cells))*boxLine, j.rowFill(row), len(bands)-1
		if last >= 0 && bands[last].Fill == fill && bands[last].Y+bands[last].H == y {
			bands[last].H += height // two bands would show a seam
		} else if fill != scene.None {
			bands = append(bands, band(y, height, fill))
		}
		if row.conflict {
			texts = append(texts, label(boxPadding, y+boxLine/2, boxTextSize, scene.Start, j.runs(Error.As("✗"))...))
		}
		for c, cell := range row.cells {
			for i, line := range cell.Lines {
				middle := y + (float64(i)+0.5)*boxLine
				texts = append(texts, label(xs[c], middle, boxTextSize, scene.Start, j.runs(line)...))
			}
		}
		y += height
	}
	rim.W, rim.H = width, y+boxPadding*0.75
	f := figure{extent{rim.W, rim.H}, slices.Concat(bands, []scene.Item{rim}, texts)}
	if v.Shape == DoubleCircle {
		rim.W, rim.H, rim.Corner = rim.W+2*doubleRim, rim.H+2*doubleRim, rim.Corner+doubleRim
		f = f.centred(extent{rim.W, rim.H})
		f.items = append(f.items, rim)
	}
	return f
}

// boxLook returns the name of a box as it shows, and its outline without a size.
func (j *job) boxLook(v Vertex) (name scene.Run, rim scene.Item) {
	name = scene.Run{Text: j.short(v.Label), Face: scene.Bold, Color: j.ink}
	rim = scene.Item{Corner: 9, Stroke: j.nonterminal.line, Pen: 1.75}
	switch {
	case v.Conflict:
		name.Text, name.Color = name.Text+"  ✗ conflict", j.wrong.text
		rim.Stroke, rim.Pen = j.wrong.line, 4
	case v.Highlight:
		rim.Stroke, rim.Pen = j.accent.line, 3
	}
	if v.Highlight {
		name.Color = j.onAccent
	}
	return name, rim
}

// boxBorders returns the left of each column of a box, and where a further one would begin.
func (j *job) boxBorders(b box) []float64 {
	xs := []float64{boxPadding}
	if b.hasConflict() {
		xs[0] += textSize
	}
	for c := range columnsOf(b.rows) {
		widest := 0.0
		for _, row := range b.rows {
			widest = max(widest, j.textLines(cellAt(row.cells, c).Lines, boxTextSize).width)
		}
		xs = append(xs, xs[c]+widest+pieceGap)
	}
	return xs
}

// rowFill returns the colour behind a row of a box.
func (j *job) rowFill(row vertexRow) scene.Color {
	switch {
	case row.conflict && j.wrong.fill != j.paper: // where it is that of the paper, the band stays
		return j.wrong.fill
	case row.banded:
		return j.shade
	}
	return scene.None
}
