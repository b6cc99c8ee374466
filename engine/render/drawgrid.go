package render

import (
	"math"

	"lookahead/engine/render/internal/scene"
)

// cellWidth is the most columns of text in one line of a cell of a picture or of LaTeX.
const cellWidth = 64

// pictureRows returns the rows of g, the header first if it shows, with each
// line fitted to cellWidth.
func (j *job) pictureRows(g *Grid) [][]Cell {
	var rows [][]Cell
	add := func(cells []Cell) {
		row := make([]Cell, len(g.Columns))
		for c, cell := range cells {
			row[c] = Cell{Lines: j.fitted(cell, cellWidth, g.Columns[c].Cut), Mark: cell.Mark}
		}
		rows = append(rows, row)
	}
	if g.showsHeader() {
		add(g.header())
	}
	for _, row := range g.Rows {
		add(row)
	}
	return rows
}

// cellRuns returns a line of a cell; plain words in the header are bold.
func (j *job) cellRuns(line Text, header bool) []scene.Run {
	runs := j.runs(line)
	for i, s := range joined(line) {
		if header && s.Role == Plain {
			runs[i].Face = scene.Bold
		}
	}
	return runs
}

// headingRun returns the heading of a group as a picture shows it.
func (j *job) headingRun(group columnGroup) scene.Run {
	return scene.Run{Text: j.short(group.name), Face: scene.Bold, Color: j.ink}
}

func (j *job) drawGrid(g *Grid) figure {
	padX, padY := 14.0, 6.0
	if g.Borderless {
		padX, padY = 5, 2
	}
	rows, header := j.pictureRows(g), g.showsHeader()
	// xs and ys are the borders of the columns and rows. The headings of groups lie above ys[0].
	xs, ys := make([]float64, len(g.Columns)+1), make([]float64, len(rows)+1)
	var groups []columnGroup
	if g.showsGroups() {
		groups = g.namedGroups()
		ys[0] = lineHeight + 2*padY
	}
	widths := make([]float64, len(g.Columns))
	for r, row := range rows {
		lines := 1
		for c, cell := range row {
			lines = max(lines, len(cell.Lines))
			for _, line := range cell.Lines {
				widths[c] = max(widths[c], j.fonts.Width(textSize, j.cellRuns(line, header && r == 0)...))
			}
		}
		ys[r+1] = ys[r] + float64(lines)*lineHeight + 2*padY
	}
	for c := range g.Columns {
		if !g.Borderless {
			widths[c] = max(widths[c], textSize)
		}
	}
	for _, group := range groups {
		widen(group, widths, 2*padX, j.fonts.Width(textSize, j.headingRun(group)))
	}
	for c, width := range widths {
		xs[c+1] = xs[c] + math.Ceil(width) + 2*padX
	}
	f := figure{width: xs[len(xs)-1], height: ys[len(ys)-1]}
	if !g.Borderless && len(rows) > 0 {
		f.items = j.drawRules(g, xs, ys)
	}
	var texts []scene.Item
	for _, group := range groups {
		left, right := group.borders(xs)
		texts = append(texts, label((left+right)/2, ys[0]/2, textSize, scene.Middle, j.headingRun(group)))
	}
	for r, row := range rows {
		for c, cell := range row {
			if t, pen := j.markTone(cell.Mark); t.fill != scene.None {
				mark := scene.Item{X: xs[c] + 2, Y: ys[r] + 2, W: xs[c+1] - xs[c] - 4, H: ys[r+1] - ys[r] - 4, Corner: 3, Fill: t.fill}
				if pen > 0 {
					mark.Stroke, mark.Pen = t.line, pen
				}
				f.items = append(f.items, mark)
			}
			anchor := anchorOf(g.Columns[c].Align)
			x := xs[c] + padX + (xs[c+1]-xs[c]-2*padX)*float64(anchor)/2
			for y, line := range cell.Lines {
				if runs := j.cellRuns(line, header && r == 0); runs != nil {
					texts = append(texts, label(x, ys[r]+padY+(float64(y)+0.5)*lineHeight, textSize, scene.Anchor(anchor), runs...))
				}
			}
		}
	}
	f.items = append(f.items, texts...)
	return f
}

// borders returns the left and right of a group, given the borders of all columns.
func (group columnGroup) borders(xs []float64) (left, right float64) {
	first := group.columns[0]
	return xs[first], xs[first+len(group.columns)]
}

// drawRules draws the headers' bands, thin rules between the cells, and heavy
// ones above and below the table, under its header and between its groups.
func (j *job) drawRules(g *Grid, xs, ys []float64) []scene.Item {
	width, height := xs[len(xs)-1], ys[len(ys)-1]
	var items []scene.Item
	heavy := []float64{0, height}
	if g.showsHeader() {
		items = append(items, scene.Item{W: width, H: ys[1], Fill: j.band})
		heavy = append(heavy, ys[1])
	}
	if g.RowHeaders > 0 {
		items = append(items, scene.Item{W: xs[g.RowHeaders], H: height, Fill: j.band})
	}
	for c := 1; c < len(xs)-1; c++ {
		items = append(items, scene.Item{Kind: scene.Line, X: xs[c], Y: ys[0], H: height - ys[0], Stroke: j.rule, Pen: 1})
	}
	across := ys
	if g.showsGroups() {
		across = ys[1:] // a header with no heading above it has both rows to itself
	}
	for _, group := range g.namedGroups() {
		left, right := group.borders(xs)
		items = append(items, scene.Item{Kind: scene.Line, X: left, Y: ys[0], W: right - left, Stroke: j.rule, Pen: 1})
	}
	for _, y := range across {
		items = append(items, scene.Item{Kind: scene.Line, Y: y, W: width, Stroke: j.rule, Pen: 1})
	}
	all := g.allColumns()
	for c := range all {
		if g.opensGroup(all, c) {
			items = append(items, scene.Item{Kind: scene.Line, X: xs[c], H: height, Stroke: j.edge, Pen: 2})
		}
	}
	for _, y := range heavy {
		items = append(items, scene.Item{Kind: scene.Line, Y: y, W: width, Stroke: j.edge, Pen: 2})
	}
	return items
}
