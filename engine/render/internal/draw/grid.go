package draw

import (
	"math"
	"slices"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// HeaderInUse marks the headers of the row and the column of the cell in use.
const HeaderInUse = model.Faint + 1

// A Measured grid has the sizes of its columns and rows, so that any part of it can be drawn.
type Measured struct {
	*Artist
	grid       *model.Grid
	wrap       int
	Header     []model.Cell   // nil if it does not show
	Rows       [][]model.Cell // with their lines wrapped or cut
	padX, padY float64
	widths     []float64 // of the columns, with their padding
	tops       []float64 // of the rows, counted from the top of the headings; the last is the bottom
}

// Measure fits each line of g to so many columns of text, and finds the sizes.
func (a *Artist) Measure(g *model.Grid, wrap int) *Measured {
	m := &Measured{Artist: a, grid: g, wrap: wrap, padX: 14, padY: 6, widths: make([]float64, len(g.Columns))}
	switch {
	case g.Borderless:
		m.padX, m.padY = 5, 2
	case a.Compact:
		m.padX, m.padY = 10, 3
	}
	m.tops = []float64{m.headingHeight()}
	if model.ShowsHeader(g) {
		m.Header = m.fitRow(model.HeaderRow(g), true)
		m.tops[0] += m.rowHeight(m.Header)
	}
	for r, row := range g.Rows {
		m.Rows = append(m.Rows, m.fitRow(row, false))
		m.tops = append(m.tops, m.tops[r]+m.rowHeight(m.Rows[r]))
	}
	return m
}

// headingHeight returns that of the row with the names of the groups.
func (m *Measured) headingHeight() float64 {
	if model.ShowsGroups(m.grid) {
		return m.rowHeight(nil)
	}
	return 0
}

func (m *Measured) rowHeight(row []model.Cell) float64 {
	return float64(model.RowHeight(row))*LineHeight + 2*m.padY
}

func (m *Measured) fitRow(cells []model.Cell, header bool) []model.Cell {
	row := make([]model.Cell, len(m.widths))
	for c := range row {
		row[c] = m.fitCell(model.CellAt(cells, c), c, header)
	}
	return row
}

// fitCell returns a cell as it shows in column c, which it widens to hold it.
func (m *Measured) fitCell(cell model.Cell, c int, header bool) model.Cell {
	wrap, way := m.wrap, m.grid.Columns[c].Cut
	if way != model.Wrap {
		wrap = model.CellWidth // a stack or an input is read as one line
	}
	if m.Slide {
		way = model.Wrap // a slide loses nothing
	}
	if way == model.Wrap && m.grid.Borderless {
		cell.Lines = model.BrokenAtBars(cell.Lines, wrap)
	}
	cell = model.Cell{Lines: m.Fitted(cell, wrap, way), Mark: cell.Mark}
	width := 0.0
	if !m.grid.Borderless {
		width = TextSize
	}
	for _, line := range cell.Lines {
		width = max(width, m.Fonts.Width(TextSize, m.CellRuns(line, header)...))
	}
	m.widths[c] = max(m.widths[c], math.Ceil(width)+2*m.padX)
	return cell
}

// Hold makes room for a cell that is to be put in a place later, and returns it as it shows.
func (m *Measured) Hold(place model.Place, cell model.Cell) model.Cell {
	cell = m.fitCell(cell, place.Column, false)
	lack := m.tops[place.Row] + m.rowHeight([]model.Cell{cell}) - m.tops[place.Row+1]
	for r := place.Row + 1; r < len(m.tops) && lack > 0; r++ {
		m.tops[r] += lack
	}
	return cell
}

// HeightOf returns the height of the header and the rows from one up to another.
func (m *Measured) HeightOf(from, to int) float64 { return max(m.tops[0]+m.tops[to]-m.tops[from], 1) }

func (m *Measured) Height() float64 { return m.HeightOf(0, len(m.Rows)) }

// WrapMerit is 1 if a grid is no taller than it is in its widest cells, and less the more it has been wrapped.
func WrapMerit(widest, m *Measured) float64 { return math.Pow(widest.Height()/m.Height(), 0.2) }

// borders returns the left of each column of a block, and the right of the last.
func (m *Measured) borders(block []int) []float64 {
	widths := m.widths
	if model.ShowsGroups(m.grid) {
		widths = slices.Clone(widths)
		for _, group := range model.GroupsOf(m.grid, block) {
			model.Widen(group, widths, 0, m.Fonts.Width(TextSize, m.HeadingRun(group))+2*m.padX)
		}
	}
	xs := make([]float64, len(block)+1)
	for i, c := range block {
		xs[i+1] = xs[i] + math.Ceil(widths[c])
	}
	return xs
}

func (m *Measured) WidthOf(block []int) float64 { return m.borders(block)[len(block)] }

// Blocks divides the columns into the fewest blocks that fit the width, all about equally wide.
// Each begins with the row headers. A grid without those is read across, and stays whole.
func (m *Measured) Blocks(width float64) [][]int {
	all, heads := model.AllColumns(m.grid), m.grid.RowHeaders
	if heads == 0 || len(all) <= heads+1 || m.WidthOf(all) <= width {
		return [][]int{all}
	}
	lefts := m.borders(all)
	var blocks [][]int
	from := heads
	for _, to := range divide(lefts[heads:], width-lefts[heads]) {
		blocks = append(blocks, slices.Concat(all[:heads], all[from:heads+to]))
		from = heads + to
	}
	return blocks
}

// RowRuns divides the rows, and returns where each run ends. A run has the height of a whole column.
// If the rows need several and mayFill is set, the first takes what is left of the current column.
func (m *Measured) RowRuns(left, whole float64, mayFill bool) []int {
	rows := len(m.Rows)
	if rows == 0 || m.Height() <= whole {
		return []int{rows}
	}
	first := 0
	if mayFill && left < whole && left > whole/3 {
		first, _ = slices.BinarySearch(m.tops[1:], left)
	}
	var ends []int
	if first > 0 {
		ends = append(ends, first)
	}
	for _, end := range divide(m.tops[first:], whole-m.tops[0]) {
		ends = append(ends, first+end)
	}
	return ends
}

// divide cuts a row of things, given by their borders, into the fewest parts that are at most
// so long. The parts are about equally long. It returns the index at which each ends.
func divide(borders []float64, most float64) []int {
	cut := func(most float64) []int {
		var ends []int
		for from := 0; from < len(borders)-1; from = ends[len(ends)-1] {
			beyond, _ := slices.BinarySearch(borders, borders[from]+most+1e-9)
			ends = append(ends, max(beyond-1, from+1))
		}
		return ends
	}
	// Search for the least length that needs no more parts.
	fewest, least := len(cut(most)), 0.0
	for most-least > 1 {
		middle := (least + most) / 2
		if len(cut(middle)) > fewest {
			least = middle
		} else {
			most = middle
		}
	}
	return cut(most)
}

// CellRuns returns a line of a cell; plain words in the header are bold.
func (a *Artist) CellRuns(line model.Text, header bool) []scene.Run {
	runs := a.Runs(line)
	if !header {
		return runs
	}
	for i, s := range model.Joined(line) {
		if s.Role == model.Plain {
			runs[i].Face = scene.Bold
		}
	}
	return runs
}

// HeadingRun returns the heading of a group as a picture shows it.
func (a *Artist) HeadingRun(group model.ColumnGroup) scene.Run {
	return scene.Run{Text: a.Short(group.Name), Face: scene.Bold, Color: a.Ink}
}

// Draw draws a block of columns: its header, and the rows from one up to another.
func (m *Measured) Draw(block []int, from, to int) Figure {
	// xs and ys are the borders of the columns and rows. The headings of groups lie above ys[0].
	xs, ys, rows := m.borders(block), []float64{m.headingHeight()}, m.Rows[from:to]
	if m.Header != nil {
		rows, ys = append([][]model.Cell{m.Header}, rows...), append(ys, m.tops[0])
	}
	for r := from; r < to; r++ {
		ys = append(ys, m.tops[0]+m.tops[r+1]-m.tops[from])
	}
	f := Blank(scene.Size(xs[len(block)], ys[len(rows)]))
	if !m.grid.Borderless && len(rows) > 0 {
		f.Items = m.drawRules(block, xs, ys)
	}
	var texts []scene.Item
	for r, row := range rows {
		for i, c := range block {
			f.Items = m.drawMark(f.Items, row[c].Mark, scene.At(xs[i], ys[r]), scene.At(xs[i+1], ys[r+1]))
			anchor := scene.Anchor(model.AnchorOf(m.grid.Columns[c].Align))
			x := xs[i] + m.padX + (xs[i+1]-xs[i]-2*m.padX)*float64(anchor)/2
			for y, line := range row[c].Lines {
				runs := m.CellRuns(line, m.Header != nil && r == 0)
				if runs != nil {
					texts = append(texts, Label(x, ys[r]+m.padY+(float64(y)+0.5)*LineHeight, TextSize, anchor, runs...))
				}
			}
		}
	}
	f.Put(texts...)
	return f
}

func (a *Artist) drawMark(items []scene.Item, mark model.Mark, from, to scene.Point) []scene.Item {
	const inset = 2
	t, pen := a.MarkTone(mark)
	if t.Fill == scene.None {
		return items
	}
	box := scene.Item{X: from.X + inset, Y: from.Y + inset, Corner: 3, Fill: t.Fill}
	box.W, box.H = to.X-inset-box.X, to.Y-inset-box.Y
	if pen > 0 {
		box.Stroke, box.Pen = t.Line, pen
	}
	return append(items, box)
}

// drawRules draws the headers' bands, the groups' headings, thin rules between the cells,
// and heavy ones above and below the table, under its header and between its groups.
func (m *Measured) drawRules(block []int, xs, ys []float64) []scene.Item {
	g, width, height := m.grid, xs[len(xs)-1], ys[len(ys)-1]
	var f Figure
	heavy := []float64{0, height}
	if model.ShowsHeader(g) {
		f.Put(scene.Item{W: width, H: ys[1], Fill: m.Band})
		heavy = append(heavy, ys[1])
	}
	if g.RowHeaders > 0 {
		f.Put(scene.Item{W: xs[g.RowHeaders], H: height, Fill: m.Band})
	}
	for i := 1; i < len(block); i++ {
		f.Put(scene.Rule(xs[i], ys[0], 0, height-ys[0], m.Rule, 1))
	}
	for _, y := range ys[1:] {
		f.Put(scene.Rule(0, y, width, 0, m.Rule, 1))
	}
	first := 0
	for _, group := range model.GroupsOf(g, block) {
		left, right := xs[first], xs[first+len(group.Columns)]
		if group.Name != "" {
			f.Put(scene.Rule(left, ys[0], right-left, 0, m.Rule, 1))
			f.Put(Label((left+right)/2, ys[0]/2, TextSize, scene.Middle, m.HeadingRun(group)))
		}
		if first > 0 {
			f.Put(scene.Rule(left, 0, 0, height, m.Edge, 2))
		}
		first += len(group.Columns)
	}
	for _, y := range heavy {
		f.Put(scene.Rule(0, y, width, 0, m.Edge, 2))
	}
	return f.Items
}
