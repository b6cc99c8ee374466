package tabular

import (
	"math"
	"slices"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// vertexText names a vertex in a listing, as tables of automata do: → before a
// start state, and an accepting one in double brackets.
func vertexText(v model.Vertex) model.Text {
	s := model.Span{Text: v.Label, Emphasis: v.Highlight}
	switch v.Shape {
	case model.Box:
		s.Role = model.Nonterminal
	case model.DoubleCircle:
		s.Text = "((" + s.Text + "))"
	}
	var t model.Text
	if v.Start {
		t = append(t, model.Span{Text: "→ ", Role: model.Muted})
	}
	if v.Conflict {
		t = append(t, model.Span{Text: model.ConflictSign, Role: model.Error})
	}
	return append(t, s)
}

// Listing returns the table that stands for a graph or a chart where it is not drawn. Any other view stays as it is.
func Listing(j *job.Job, v model.View) model.View {
	switch v := v.(type) {
	case *model.Chart:
		return v.Table
	case *model.Graph:
		if model.HasRows(v) {
			return vertexListing(j, v)
		}
		return edgeListing(v)
	}
	return v
}

func headed(name string) model.Column { return model.Column{Header: model.Plain.As(name)} }

// edgeListing returns the graph as a table of its edges, cluster by cluster.
func edgeListing(g *model.Graph) *model.Grid {
	groups := make([][][]model.Cell, len(g.Clusters)+1)
	linked, labelled := make([]bool, len(g.Vertices)), false
	for _, e := range g.Edges {
		from, label := g.Vertices[e.From], model.Lines(e.Label...)
		if e.Highlight {
			label.Mark = model.InUse
		}
		to := g.Vertices[e.To]
		to.Start = false
		row := []model.Cell{{}, model.Lines(vertexText(from)), model.Lines(vertexText(to)), label}
		groups[from.Cluster] = append(groups[from.Cluster], row)
		linked[e.From], linked[e.To], labelled = true, true, labelled || len(e.Label) > 0 || e.Highlight
	}
	for i, v := range g.Vertices {
		if !linked[i] {
			groups[v.Cluster] = append(groups[v.Cluster], []model.Cell{{}, model.Lines(vertexText(v)), {}, {}})
		}
	}
	first, last := 1, 3
	if len(g.Clusters) > 0 {
		first = 0
	}
	if labelled {
		last = 4
	}
	columns := []model.Column{{}, headed("from"), headed("to"), headed("on")}
	columns[1].Align = model.Right
	out := &model.Grid{Title: g.Title, Columns: columns[first:last]}
	for cluster, rows := range groups {
		for i, row := range rows {
			if cluster > 0 && i == 0 {
				row[0] = model.Lines(g.Clusters[cluster-1])
			}
			out.Rows = append(out.Rows, row[first:last])
		}
	}
	return out
}

// A lister makes the table of a graph whose vertices have rows. The table has a
// row for each vertex: its name, its own rows in columns, and the edges from it.
// The lister wraps long lines itself, so that the cells of one of the vertex's
// rows stay level with each other.
type lister struct {
	*job.Job
	graph   *model.Graph
	edges   [][]model.Edge // by the vertex that they leave
	columns []model.Column
	count   int    // of the columns that hold the vertices' rows
	indent  string // before a banded row
}

// vertexListing returns the graph as a table of its vertices, cluster by cluster.
func vertexListing(j *job.Job, g *model.Graph) *model.Grid {
	l := newLister(j, g)
	widths := slices.Repeat([]int{math.MaxInt}, len(l.columns))
	whole := l.grid(widths)
	switch {
	case j.Format == model.CSV || j.Format == model.PlainText && j.Width <= 0:
		return whole
	case j.Format == model.PlainText:
		return l.grid(Fit(j, whole, j.Width, Gap).Widths)
	}
	for c, width := range FitScaled(j, whole, PageColumns, 0).Widths {
		widths[c] = min(width, model.CellWidth)
	}
	return l.grid(widths)
}

func newLister(j *job.Job, g *model.Graph) *lister {
	l := &lister{Job: j, graph: g, edges: make([][]model.Edge, len(g.Vertices)), indent: "  "}
	if j.Format != model.PlainText && j.Format != model.CSV {
		l.indent = strings.Repeat("\u00a0", 4) // Markdown drops plain spaces, and they are narrow in type
	}
	for _, e := range g.Edges {
		l.edges[e.From] = append(l.edges[e.From], e)
	}
	var named []model.Column
	for _, v := range g.Vertices {
		l.count = max(l.count, model.ColumnsOf(model.RowsOf(v)))
		if v.Rows != nil && len(v.Rows.Columns) > len(named) {
			named = v.Rows.Columns
		}
	}
	l.columns = make([]model.Column, 1+l.count)
	l.columns[0].Header = model.Plain.As("state")
	for c := range min(l.count, len(named)) {
		l.columns[1+c].Header = named[c].Header
	}
	if len(g.Edges) > 0 {
		l.columns = append(l.columns, headed("on"), headed("to"))
	}
	return l
}

// grid returns the table with its columns wrapped to the widths.
func (l *lister) grid(widths []int) *model.Grid {
	g := &model.Grid{Title: l.graph.Title, Columns: l.columns, RowHeaders: 1}
	model.RuleRows(g)
	clusters := make([][][]model.Cell, len(l.graph.Clusters)+1)
	for i := 0; i < len(l.graph.Vertices) && l.Err == nil; i++ {
		l.Fail(l.Ctx.Err())
		v := l.graph.Vertices[i]
		name := model.Lines(vertexText(v))
		if v.Cluster > 0 {
			name.Lines = append(name.Lines, l.graph.Clusters[v.Cluster-1])
		}
		row := slices.Concat([]model.Cell{name}, l.rowCells(v, l.edges[i], widths[1:]))
		clusters[v.Cluster] = append(clusters[v.Cluster], l.divided(row)...)
	}
	g.Rows = slices.Concat(clusters...)
	return g
}

// rowCells returns a cell for each column of a vertex's rows, and two for its edges.
// An edge stands beside its own row, or else on a line of its own below the rows.
func (l *lister) rowCells(v model.Vertex, edges []model.Edge, widths []int) []model.Cell {
	rows := model.RowsOf(v)
	besides := make([][]model.Cell, len(rows))
	for _, e := range edges {
		label := model.Lines(e.Label...)
		if e.Highlight {
			label = model.Lines(append(model.Plain.As(model.MarkSign(model.InUse)), slices.Concat(e.Label...)...))
		}
		cells := []model.Cell{label, model.Lines(model.Plain.As(l.graph.Vertices[e.To].Label))}
		if e.Row > 0 && e.Row <= len(besides) && besides[e.Row-1] == nil {
			besides[e.Row-1] = cells
		} else {
			rows, besides = append(rows, model.VertexRow{}), append(besides, cells)
		}
	}
	cells := make([]model.Cell, len(l.columns)-1)
	for r, row := range rows {
		var lead model.Text
		if row.Banded {
			lead = append(lead, model.Span{Text: l.indent})
		}
		if row.Conflict {
			lead = append(lead, model.Span{Text: model.ConflictSign, Role: model.Error})
		}
		own := make([]model.Cell, l.count)
		copy(own, row.Cells)
		l.addLevel(cells, append(own, besides[r]...), lead, widths)
	}
	return cells
}

// addLevel adds the lines of a row to the cells, and blank ones until all the
// cells are equally tall again. The lead goes before the row's first line.
func (l *lister) addLevel(cells, row []model.Cell, lead model.Text, widths []int) {
	level := make([]model.Cell, len(cells))
	for c := range level {
		lines := model.CellAt(row, c).Lines
		if len(lines) == 0 {
			lines = []model.Text{nil}
		}
		for _, line := range lines {
			level[c].Lines = append(level[c].Lines, l.hanging(lead, line, widths[c])...)
			lead = nil
		}
	}
	for y := range model.RowHeight(level) {
		for c := range cells {
			var line model.Text
			if y < len(level[c].Lines) {
				line = level[c].Lines[y]
			}
			if line.String() == "" && l.Format != model.PlainText && l.Format != model.CSV {
				line = model.Plain.As("\u00a0") // a browser drops an empty last line
			}
			cells[c].Lines = append(cells[c].Lines, line)
		}
	}
}

// hanging wraps a line after its lead. What goes on below is indented further
// than any row, so that it does not read as one.
func (l *lister) hanging(lead, line model.Text, width int) []model.Text {
	if l.Format != model.CSV {
		line = l.Shown(line)
	}
	room := width - model.Width(lead)
	if model.Width(line) <= room {
		return []model.Text{slices.Concat(lead, line)}
	}
	first := model.Wrapped(line, max(room, 1))[0]
	lines := []model.Text{slices.Concat(lead, first)}
	whole, hang := line.String(), model.Plain.As(l.indent+l.indent)
	rest := model.Slice(line, len(whole)-len(strings.TrimLeft(whole[len(first.String()):], " ")), len(whole))
	for _, part := range model.Wrapped(rest, max(width-model.Width(hang), 1)) {
		lines = append(lines, slices.Concat(hang, part))
	}
	return lines
}

// divided returns a row of the table as one row, or in LaTeX as several that each fit a page.
func (l *lister) divided(row []model.Cell) [][]model.Cell {
	if l.Format != model.LaTeX {
		return [][]model.Cell{row}
	}
	var parts [][]model.Cell
	for from := 0; from < model.RowHeight(row); from += PageLines {
		part := []model.Cell{row[0]}
		for _, cell := range row[1:] {
			count := len(cell.Lines)
			part = append(part, model.Lines(cell.Lines[min(from, count):min(from+PageLines, count)]...))
		}
		parts = append(parts, part)
	}
	return parts
}
