package render

import (
	"math"
	"slices"
	"strings"
)

// A lister makes the table of a graph whose vertices have rows. The table has a
// row for each vertex: its name, its own rows in columns, and the edges from it.
// The lister wraps long lines itself, so that the cells of one of the vertex's
// rows stay level with each other.
type lister struct {
	*job
	graph   *Graph
	edges   [][]Edge // by the vertex that they leave
	columns []Column
	count   int    // of the columns that hold the vertices' rows
	indent  string // before a banded row
}

// vertexListing returns the graph as a table of its vertices, cluster by cluster.
func (j *job) vertexListing(g *Graph) *Grid {
	l := j.newLister(g)
	widths := slices.Repeat([]int{math.MaxInt}, len(l.columns))
	whole := l.grid(widths)
	switch {
	case j.format == CSV || j.format == PlainText && j.Width <= 0:
		return whole
	case j.format == PlainText:
		return l.grid(j.plan(whole, j.Width, columns(thinDivider.row)).widths)
	}
	for c, width := range j.planScaled(whole, pageColumns, 0).widths {
		widths[c] = min(width, cellWidth)
	}
	return l.grid(widths)
}

func (j *job) newLister(g *Graph) *lister {
	l := &lister{job: j, graph: g, edges: make([][]Edge, len(g.Vertices)), indent: "  "}
	if j.format != PlainText && j.format != CSV {
		l.indent = strings.Repeat("\u00a0", 4) // Markdown drops plain spaces, and they are narrow in type
	}
	for _, e := range g.Edges {
		l.edges[e.From] = append(l.edges[e.From], e)
	}
	var named []Column
	for _, v := range g.Vertices {
		l.count = max(l.count, columnsOf(v.rows()))
		if v.Rows != nil && len(v.Rows.Columns) > len(named) {
			named = v.Rows.Columns
		}
	}
	l.columns = make([]Column, 1+l.count)
	l.columns[0].Header = Plain.As("state")
	for c := range min(l.count, len(named)) {
		l.columns[1+c].Header = named[c].Header
	}
	if len(g.Edges) > 0 {
		l.columns = append(l.columns, Column{Header: Plain.As("on")}, Column{Header: Plain.As("to")})
	}
	return l
}

// grid returns the table with its columns wrapped to the widths.
func (l *lister) grid(widths []int) *Grid {
	g := &Grid{Title: l.graph.Title, Columns: l.columns, RowHeaders: 1, ruledRows: true}
	clusters := make([][][]Cell, len(l.graph.Clusters)+1)
	for i := 0; i < len(l.graph.Vertices) && l.err == nil; i++ {
		l.fail(l.ctx.Err())
		v := l.graph.Vertices[i]
		name := Lines(vertexText(v))
		if v.Cluster > 0 {
			name.Lines = append(name.Lines, l.graph.Clusters[v.Cluster-1])
		}
		row := slices.Concat([]Cell{name}, l.rowCells(v, l.edges[i], widths[1:]))
		clusters[v.Cluster] = append(clusters[v.Cluster], l.divided(row)...)
	}
	g.Rows = slices.Concat(clusters...)
	return g
}

// rowCells returns a cell for each column of a vertex's rows, and two for its edges.
// An edge stands beside its own row, or else on a line of its own below the rows.
func (l *lister) rowCells(v Vertex, edges []Edge, widths []int) []Cell {
	rows := v.rows()
	besides := make([][]Cell, len(rows))
	for _, e := range edges {
		label := Lines(e.Label...)
		if e.Highlight {
			label.Lines = []Text{append(Plain.As(markSign(InUse)), slices.Concat(e.Label...)...)}
		}
		cells := []Cell{label, Lines(Plain.As(l.graph.Vertices[e.To].Label))}
		if e.Row > 0 && e.Row <= len(besides) && besides[e.Row-1] == nil {
			besides[e.Row-1] = cells
		} else {
			rows, besides = append(rows, vertexRow{}), append(besides, cells)
		}
	}
	cells := make([]Cell, len(l.columns)-1)
	for r, row := range rows {
		var lead Text
		if row.banded {
			lead = append(lead, Span{Text: l.indent})
		}
		if row.conflict {
			lead = append(lead, Span{Text: conflictSign, Role: Error})
		}
		own := make([]Cell, l.count)
		copy(own, row.cells)
		l.addLevel(cells, append(own, besides[r]...), lead, widths)
	}
	return cells
}

// addLevel adds the lines of a row to the cells, and blank ones until all the
// cells are equally tall again. The lead goes before the row's first line.
func (l *lister) addLevel(cells, row []Cell, lead Text, widths []int) {
	level := make([]Cell, len(cells))
	for c := range level {
		lines := cellAt(row, c).Lines
		if len(lines) == 0 {
			lines = []Text{nil}
		}
		for _, line := range lines {
			level[c].Lines = append(level[c].Lines, l.hanging(lead, line, widths[c])...)
			lead = nil
		}
	}
	for y := range heightOf(level) {
		for c := range cells {
			var line Text
			if y < len(level[c].Lines) {
				line = level[c].Lines[y]
			}
			if line.String() == "" && l.format != PlainText && l.format != CSV {
				line = Plain.As("\u00a0") // a browser drops an empty last line
			}
			cells[c].Lines = append(cells[c].Lines, line)
		}
	}
}

// hanging wraps a line after its lead. What goes on below is indented further
// than any row, so that it does not read as one.
func (l *lister) hanging(lead, line Text, width int) []Text {
	if l.format != CSV {
		line = l.shown(line)
	}
	room := width - lead.columns()
	if line.columns() <= room {
		return []Text{slices.Concat(lead, line)}
	}
	first := wrap(line, max(room, 1))[0]
	lines := []Text{slices.Concat(lead, first)}
	whole, hang := line.String(), Plain.As(l.indent+l.indent)
	rest := strings.TrimLeft(whole[len(first.String()):], " ")
	for _, part := range wrap(line.slice(len(whole)-len(rest), len(whole)), max(width-hang.columns(), 1)) {
		lines = append(lines, slices.Concat(hang, part))
	}
	return lines
}

// divided returns a row of the table as one row, or in LaTeX as several that each fit a page.
func (l *lister) divided(row []Cell) [][]Cell {
	if l.format != LaTeX {
		return [][]Cell{row}
	}
	var parts [][]Cell
	for from := 0; from < heightOf(row); from += pageLines {
		part := []Cell{row[0]}
		for _, cell := range row[1:] {
			count := len(cell.Lines)
			part = append(part, Lines(cell.Lines[min(from, count):min(from+pageLines, count)]...))
		}
		parts = append(parts, part)
	}
	return parts
}
