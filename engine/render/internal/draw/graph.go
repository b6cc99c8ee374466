package draw

import (
	"math"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/place"
	"lookahead/engine/render/internal/scene"
)

// DrawGraph returns a figure for each diagram of a graph of fixed shape, or one whose parts have to be placed.
func (a *Artist) DrawGraph(g *model.Graph) []Figure {
	if diagrams := diagramsOf(g); diagrams != nil || len(g.Vertices) == 0 {
		return a.drawDiagrams(g, diagrams)
	}
	vertices, tags := make([]Figure, len(g.Vertices)), make([]Figure, len(g.Edges))
	r := place.Request{Graph: g}
	for i, v := range g.Vertices {
		vertices[i] = a.vertexFigure(v)
		r.Vertices = append(r.Vertices, vertices[i].Extent)
	}
	for i, e := range g.Edges {
		tags[i] = a.tagFigure(e.Label)
		r.Tags = append(r.Tags, tags[i].Extent)
	}
	r.Downward, r.Columns = g.Downward, place.ColumnsFor(g, r.Vertices)
	f, length := a.drawPlaced(r, vertices, tags)
	// For a slide it is worth trying other rankings. One must show clearly larger, and not by far longer edges.
	const gain = 1.06
	room := a.SlideRoom(g.Title)
	for _, r.Ranking = range place.OtherRankings(g) {
		if !a.Slide || f.ScaleInto(room) >= 1 {
			break
		}
		other, otherLength := a.drawPlaced(r, vertices, tags)
		if other.ScaleInto(room) > gain*f.ScaleInto(room)*math.Sqrt(max(otherLength/length, 1)) {
			f, length = other, otherLength
		}
	}
	return []Figure{Above(f, a.drawLegend(g), Margin)}
}

func (a *Artist) drawLegend(g *model.Graph) Figure {
	const sample = 44
	var f Figure
	for _, entry := range model.LegendOf(g) {
		y := f.Height
		line := scene.Rounded(0, scene.At(0, y+LineHeight/2), scene.At(sample, y+LineHeight/2))
		f.Put(a.arrow(line, entry.Highlight)...)
		f.Add(a.TextLines(entry.Label, TextSize), sample+arrowSize, y)
	}
	return f
}

// drawPlaced draws a graph in one ranking. It also returns about how long its edges are in all.
func (a *Artist) drawPlaced(r place.Request, vertices, tags []Figure) (f Figure, length float64) {
	g, p := r.Graph, place.Parts(a.Job, r)
	if a.Err != nil {
		return f, 0
	}
	put := func(part Figure, centre scene.Point) {
		f.Add(part, math.Round(centre.X-part.Width/2), math.Round(centre.Y-part.Height/2))
	}
	for _, line := range p.Lines {
		for i := 3; i < len(line.Points); i += 3 {
			length += line.Points[i].Distance(line.Points[i-3])
		}
		if line.HasHead {
			f.Put(a.arrow(line.Points, line.Highlight)...)
		} else {
			f.Put(a.Curve(line.Points, line.Highlight))
		}
	}
	for i, tag := range tags {
		put(tag, p.Tags[i])
	}
	for i, vertex := range vertices {
		put(vertex, p.Vertices[i])
	}
	for k, caption := range g.Clusters {
		var members []scene.Item
		for i, v := range vertices {
			if g.Vertices[i].Cluster == k+1 {
				left, top := p.Vertices[i].X-v.Width/2, p.Vertices[i].Y-v.Height/2
				members = append(members, scene.Item{X: left, Y: top, W: v.Width, H: v.Height})
			}
		}
		f.Put(a.drawCluster(caption, members)...)
	}
	return a.cropped(f.Items), length
}

// drawCluster returns a frame round the members of a cluster, with its caption.
func (a *Artist) drawCluster(caption model.Text, members []scene.Item) []scene.Item {
	if members == nil {
		return nil
	}
	from, to := scene.Bounds(&a.Fonts, members)
	left, top := from.X-boxPadding, from.Y-LineHeight
	frame := scene.Item{X: left, Y: top, W: to.X + boxPadding - left, H: to.Y + boxPadding - top}
	frame.Corner, frame.Stroke, frame.Pen = 8, a.Rule, 1
	name := a.CellRuns(a.ShortText(caption), true)
	return []scene.Item{frame, Label(from.X, top+LineHeight/2, TextSize, scene.Start, name...)}
}

func (a *Artist) VertexName(v model.Vertex) string {
	if v.Conflict {
		return model.ConflictSign + a.Short(v.Label)
	}
	return a.Short(v.Label)
}

func (a *Artist) vertexFigure(v model.Vertex) Figure {
	if v.Rows != nil {
		return a.drawBox(v, a.BoxOf(v))
	}
	side := math.Ceil(max(a.Fonts.Width(stateSize, scene.Run{Text: a.VertexName(v)})+16, NodeHeight))
	size := scene.Size(side, side)
	if v.Shape == model.Box {
		size.Width, size.Height = a.NodeExtent(&model.Node{Label: a.VertexName(v)})
	}
	return Figure{size, a.drawVertex(v, scene.At(size.Width/2, size.Height/2), size)}
}

// drawVertex draws a vertex that has no rows.
func (a *Artist) drawVertex(v model.Vertex, centre scene.Point, size scene.Extent) []scene.Item {
	t := a.Look(&model.Node{Highlight: v.Highlight}).Tone
	if v.Conflict && !v.Highlight {
		t = a.Wrong
	}
	outline := func(inset float64) scene.Item {
		return scene.Item{
			X: centre.X - size.Width/2 + inset, Y: centre.Y - size.Height/2 + inset,
			W: size.Width - 2*inset, H: size.Height - 2*inset,
			Corner: size.Height/2 - inset, Fill: t.Fill, Stroke: t.Line, Pen: 1.75,
		}
	}
	items, name := []scene.Item{outline(0)}, scene.Run{Text: a.VertexName(v), Color: t.Text}
	switch v.Shape {
	case model.Box:
		name.Face = scene.Italic
		return append(items, Label(centre.X, centre.Y, nodeSize, scene.Middle, name))
	case model.DoubleCircle:
		items = append(items, outline(doubleRim))
	}
	return append(items, Label(centre.X, centre.Y, stateSize, scene.Middle, name))
}

// tagFigure returns the label of an edge in its outline, or nothing if there is no label.
func (a *Artist) tagFigure(lines []model.Text) Figure {
	if len(lines) == 0 {
		return Figure{}
	}
	const leastSide = 24
	l, text := a.TagLook(lines), a.TextLines(lines, stateSize)
	if len(text.Items) == 1 {
		text.Items[0].X, text.Items[0].Anchor = text.Width/2, scene.Middle
	}
	size := scene.Size(max(text.Width+10, leastSide), max(text.Height, leastSide))
	outline := scene.Item{W: size.Width, H: size.Height, Corner: 2, Fill: l.Fill, Stroke: l.Line, Pen: 1}
	if l.Outline == Pill {
		outline.Corner = leastSide / 2
	}
	return Figure{size, append([]scene.Item{outline}, text.Centred(size).Items...)}
}

// TagLook returns the look of the tag round an edge's label: for one symbol,
// that of its node in a tree. Without an outline, a - would be lost in the line.
func (a *Artist) TagLook(label []model.Text) Look {
	if spans := model.Joined(label[0]); len(label) == 1 && len(spans) == 1 {
		if role := spans[0].Role; role == model.Nonterminal || role == model.Terminal {
			return a.Look(&model.Node{Role: role})
		}
	}
	return Look{Tone: Tone{a.Band, a.Edge, a.Ink}, Outline: Square}
}
