package render

// vertexText names a vertex in a listing, as tables of automata do: → before a
// start state, and an accepting one in double brackets.
func vertexText(v Vertex) Text {
	s := Span{Text: v.Label, Emphasis: v.Highlight}
	switch v.Shape {
	case Box:
		s.Role = Nonterminal
	case DoubleCircle:
		s.Text = "((" + s.Text + "))"
	}
	var t Text
	if v.Start {
		t = append(t, Span{Text: "→ ", Role: Muted})
	}
	if v.Conflict {
		t = append(t, Span{Text: conflictSign, Role: Error})
	}
	return append(t, s)
}

// listing returns the table that stands for a graph or a chart where it is not drawn. Any other view stays as it is.
func (j *job) listing(v View) View {
	switch v := v.(type) {
	case *Chart:
		return v.Table
	case *Graph:
		if v.hasRows() {
			return j.vertexListing(v)
		}
		return v.edgeListing()
	}
	return v
}

// edgeListing returns the graph as a table of its edges, cluster by cluster.
func (g *Graph) edgeListing() *Grid {
	groups := make([][][]Cell, len(g.Clusters)+1)
	linked, labelled := make([]bool, len(g.Vertices)), false
	for _, e := range g.Edges {
		from, label := g.Vertices[e.From], Lines(e.Label...)
		if e.Highlight {
			label.Mark = InUse
		}
		to := g.Vertices[e.To]
		to.Start = false
		row := []Cell{{}, Lines(vertexText(from)), Lines(vertexText(to)), label}
		groups[from.Cluster] = append(groups[from.Cluster], row)
		linked[e.From], linked[e.To], labelled = true, true, labelled || len(e.Label) > 0 || e.Highlight
	}
	for i, v := range g.Vertices {
		if !linked[i] {
			groups[v.Cluster] = append(groups[v.Cluster], []Cell{{}, Lines(vertexText(v)), {}, {}})
		}
	}
	first, last := 1, 3
	if len(g.Clusters) > 0 {
		first = 0
	}
	if labelled {
		last = 4
	}
	columns := []Column{
		{}, {Header: Plain.As("from"), Align: Right}, {Header: Plain.As("to")}, {Header: Plain.As("on")},
	}
	out := &Grid{Title: g.Title, Columns: columns[first:last]}
	for cluster, rows := range groups {
		for i, row := range rows {
			if cluster > 0 && i == 0 {
				row[0] = Lines(g.Clusters[cluster-1])
			}
			out.Rows = append(out.Rows, row[first:last])
		}
	}
	return out
}
