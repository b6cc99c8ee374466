package render

import (
	"encoding/csv"
	"strings"
	"unicode/utf8"
)

func (j *job) csv(v View) {
	g := j.listing(v).(*Grid)
	w := csv.NewWriter(j)
	record := make([]string, len(g.Columns))
	row := func(cells []Cell) {
		for c := range record {
			cell := cellAt(cells, c)
			record[c] = j.cellData(cell)
			if !j.Raw && !cell.Literal {
				record[c] = inert(record[c])
			}
		}
		if len(record) == 1 && record[0] == "" {
			// Readers pass over an empty line.
			w.Flush()
			j.put("\"\"\n")
			return
		}
		j.fail(w.Write(record))
	}
	if g.hasHeader() {
		row(g.header())
	}
	for i := 0; i < len(g.Rows) && j.err == nil; i++ {
		row(g.Rows[i])
	}
	w.Flush()
}

// cellData returns a cell's lines as one string, for a program to read.
func (j *job) cellData(cell Cell) string {
	if len(cell.Lines) == 1 {
		return j.spelled(cell.Lines[0])
	}
	lines := make([]string, len(cell.Lines))
	for i, line := range cell.Lines {
		lines[i] = j.spelled(line)
	}
	return strings.Join(lines, "\n")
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
			return b.String() + visible(field)
		}
		b.WriteString(visible(field[:i]) + field[i:i+1])
		field = field[i+1:]
	}
}
