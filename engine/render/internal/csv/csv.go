// Package csv writes a table as CSV that no spreadsheet obeys.
package csv

import (
	"encoding/csv"
	"strings"
	"unicode/utf8"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/tabular"
)

// Write writes a table, or the one that stands for a graph or a chart.
func Write(j *job.Job, v model.View) {
	g := tabular.Listing(j, v).(*model.Grid)
	w := csv.NewWriter(j)
	record := make([]string, len(g.Columns))
	row := func(cells []model.Cell) {
		for c := range record {
			cell := model.CellAt(cells, c)
			record[c] = j.CellData(cell)
			if !j.Raw && !cell.Literal {
				record[c] = inert(record[c])
			}
		}
		if len(record) == 1 && record[0] == "" {
			// Readers pass over an empty line.
			w.Flush()
			j.Put("\"\"\n")
			return
		}
		j.Fail(w.Write(record))
	}
	if model.HasHeader(g) {
		row(model.HeaderRow(g))
	}
	for i := 0; i < len(g.Rows) && j.Err == nil; i++ {
		row(g.Rows[i])
	}
	w.Flush()
}

// inert returns a field that neither a spreadsheet nor a terminal will obey.
// Tabs and line breaks stay, since CSV can hold them.
func inert(field string) string {
	var b strings.Builder
	const formulaSigns = "=+-@＝＋－＠"
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(field, " \t\n"))
	if strings.ContainsRune(formulaSigns, first) {
		b.WriteByte('\'')
	}
	for {
		i := strings.IndexAny(field, "\t\n")
		if i < 0 {
			return b.String() + model.Visible(field)
		}
		b.WriteString(model.Visible(field[:i]) + field[i:i+1])
		field = field[i+1:]
	}
}
