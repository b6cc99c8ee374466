package render

import "slices"

// A vertexRow is a row of Vertex.Rows, as the writers need it.
type vertexRow struct {
	cells    []Cell // without their marks, and without the blank ones at the end
	banded   bool   // it is set off from the rows that lead, as a closure is from its kernel
	conflict bool
}

func (g *Graph) hasRows() bool {
	return slices.ContainsFunc(g.Vertices, func(v Vertex) bool { return v.Rows != nil })
}

// rows returns the rows of v, which has none if Rows is nil.
func (v Vertex) rows() []vertexRow {
	if v.Rows == nil {
		return nil
	}
	rows := make([]vertexRow, len(v.Rows.Rows))
	for r, cells := range v.Rows.Rows {
		row, filled := &rows[r], 0
		for c, cell := range cells {
			row.cells = append(row.cells, Lines(cell.Lines...))
			row.conflict = row.conflict || cell.Mark == Conflict
			if len(cell.Lines) > 0 {
				filled = c + 1
			}
		}
		row.cells = row.cells[:filled]
		// A cell has one mark only, so a conflict there must not break the band.
		first := cellAt(cells, 0).Mark
		row.banded = first == Faint || first == Conflict && r > 0 && rows[r-1].banded
	}
	return rows
}

// columnsOf returns the number of columns that the rows fill, and at least 1.
func columnsOf(rows []vertexRow) int {
	most := 1
	for _, row := range rows {
		most = max(most, len(row.cells))
	}
	return most
}
