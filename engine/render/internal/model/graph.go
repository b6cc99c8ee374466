package model

import "slices"

// A VertexRow is a row of Vertex.Rows, as the writers need it.
type VertexRow struct {
	Cells    []Cell // without their marks, and without the blank ones at the end
	Banded   bool   // it is set off from the rows that lead, as a closure is from its kernel
	Conflict bool
}

func HasRows(g *Graph) bool {
	return slices.ContainsFunc(g.Vertices, func(v Vertex) bool { return v.Rows != nil })
}

// RowsOf returns the rows of v, which has none if Rows is nil.
func RowsOf(v Vertex) []VertexRow {
	if v.Rows == nil {
		return nil
	}
	rows := make([]VertexRow, len(v.Rows.Rows))
	for r, cells := range v.Rows.Rows {
		row, filled := &rows[r], 0
		for c, cell := range cells {
			row.Cells = append(row.Cells, Lines(cell.Lines...))
			row.Conflict = row.Conflict || cell.Mark == Conflict
			if len(cell.Lines) > 0 {
				filled = c + 1
			}
		}
		row.Cells = row.Cells[:filled]
		// A cell has one mark only, so a conflict there must not break the band.
		first := CellAt(cells, 0).Mark
		row.Banded = first == Faint || first == Conflict && r > 0 && rows[r-1].Banded
	}
	return rows
}

// ColumnsOf returns the number of columns that the rows fill, and at least 1.
func ColumnsOf(rows []VertexRow) int {
	most := 1
	for _, row := range rows {
		most = max(most, len(row.Cells))
	}
	return most
}

// LegendOf returns the entries of the Legend whose kind of edge the graph has.
func LegendOf(g *Graph) []Edge {
	return slices.DeleteFunc(slices.Clone(g.Legend), func(entry Edge) bool {
		return !slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Highlight == entry.Highlight })
	})
}
