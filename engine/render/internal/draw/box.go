package draw

import (
	"fmt"
	"math"
	"slices"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// The most that the box of a vertex shows. A larger one could not be read, and
// Graphviz fails on a huge one.
const (
	boxLines     = 30
	boxColumns   = 6
	boxCellLines = 4
	boxCellWidth = 48 // in columns of text
)

// Lengths in the box of a vertex that has rows, in CSS pixels.
const (
	boxTextSize = 17
	boxLine     = 22
	boxPadding  = 8
	doubleRim   = 4 // between the two outlines of an accepting state
)

// A Box is what a picture shows of the rows of a vertex.
type Box struct {
	Rows    []model.VertexRow
	Omitted int // the rows that it has no room for
}

// BoxOf returns the rows of v that fit. Those in conflict are the last to be left out.
func (a *Artist) BoxOf(v model.Vertex) Box {
	rows := model.RowsOf(v)
	kept, room := make([]bool, len(rows)), boxLines
	for _, conflict := range []bool{true, false} {
		for r := 0; r < len(rows) && room > 0; r++ {
			if rows[r].Conflict == conflict {
				rows[r].Cells = a.boxCells(rows[r].Cells)
				kept[r] = true
				room -= model.RowHeight(rows[r].Cells)
			}
		}
	}
	var b Box
	for r, row := range rows {
		if kept[r] {
			b.Rows = append(b.Rows, row)
		} else {
			b.Omitted++
			a.Note("a node of very many rows is cut short with …; text and JSON have all of them")
		}
	}
	return b
}

// boxCells returns the cells of a row, wrapped and cut to the limits of a box.
func (a *Artist) boxCells(cells []model.Cell) []model.Cell {
	if len(cells) > boxColumns {
		a.Note(job.CutNote)
		cells = append(slices.Clone(cells[:boxColumns-1]), model.Lines(model.Muted.As("…")))
	}
	fitted := make([]model.Cell, len(cells))
	for c, cell := range cells {
		lines := a.Fitted(cell, boxCellWidth, model.Wrap)
		if len(lines) > boxCellLines {
			a.Note(job.CutNote)
			lines = model.Truncated(lines, boxCellLines)
		}
		for i, line := range lines {
			lines[i] = a.ShortText(line) // combining marks take no columns, so no wrapping bounds them
		}
		fitted[c] = model.Lines(lines...)
	}
	return fitted
}

func (b Box) HasConflict() bool {
	return slices.ContainsFunc(b.Rows, func(row model.VertexRow) bool { return row.Conflict })
}

// drawBox draws a vertex that has rows: its name, and below it the rows in columns.
func (a *Artist) drawBox(v model.Vertex, b Box) Figure {
	name, rim := a.BoxLook(v)
	if b.Omitted > 0 {
		more := model.Lines(model.Muted.As(fmt.Sprintf("… %d more", b.Omitted)))
		b.Rows = append(b.Rows, model.VertexRow{Cells: []model.Cell{more}})
	}
	xs := a.boxBorders(b)
	width := math.Ceil(max(xs[len(xs)-1]-PieceGap, boxPadding+a.Fonts.Width(TextSize, name))) + boxPadding
	band := func(y, height float64, fill scene.Color) scene.Item {
		return scene.Item{X: boxPadding / 2, Y: y, W: width - boxPadding, H: height, Fill: fill}
	}
	var bands, texts []scene.Item
	y := boxPadding / 2.0
	if v.Highlight {
		bands = append(bands, band(y, LineHeight, a.Accent.Line))
	}
	texts = append(texts, Label(boxPadding, y+LineHeight/2, TextSize, scene.Start, name))
	y += LineHeight
	for _, row := range b.Rows {
		height, fill, last := float64(model.RowHeight(row.Cells))*boxLine, a.RowFill(row), len(bands)-1
		if last >= 0 && bands[last].Fill == fill && bands[last].Y+bands[last].H == y {
			bands[last].H += height // two bands would show a seam
		} else if fill != scene.None {
			bands = append(bands, band(y, height, fill))
		}
		if row.Conflict {
			texts = append(texts, a.Words(boxPadding, y+boxLine/2, boxTextSize, scene.Start, model.Error.As("✗")))
		}
		for c, cell := range row.Cells {
			for i, line := range cell.Lines {
				middle := y + (float64(i)+0.5)*boxLine
				texts = append(texts, a.Words(xs[c], middle, boxTextSize, scene.Start, line))
			}
		}
		y += height
	}
	rim.W, rim.H = width, y+boxPadding*0.75
	f := Figure{scene.Size(rim.W, rim.H), slices.Concat(bands, []scene.Item{rim}, texts)}
	if v.Shape == model.DoubleCircle {
		rim.W, rim.H, rim.Corner = rim.W+2*doubleRim, rim.H+2*doubleRim, rim.Corner+doubleRim
		f = f.Centred(scene.Size(rim.W, rim.H))
		f.Put(rim)
	}
	return f
}

// BoxLook returns the name of a box as it shows, and its outline without a size.
func (a *Artist) BoxLook(v model.Vertex) (name scene.Run, rim scene.Item) {
	name = scene.Run{Text: a.Short(v.Label), Face: scene.Bold, Color: a.Ink}
	rim = scene.Item{Corner: 9, Stroke: a.Nonterminal.Line, Pen: 1.75}
	switch {
	case v.Conflict:
		name.Text, name.Color = name.Text+"  ✗ conflict", a.Wrong.Text
		rim.Stroke, rim.Pen = a.Wrong.Line, 4
	case v.Highlight:
		rim.Stroke, rim.Pen = a.Accent.Line, 3
	}
	if v.Highlight {
		name.Color = a.OnAccent
	}
	return name, rim
}

// boxBorders returns the left of each column of a box, and where a further one would begin.
func (a *Artist) boxBorders(b Box) []float64 {
	xs := []float64{boxPadding}
	if b.HasConflict() {
		xs[0] += TextSize
	}
	for c := range model.ColumnsOf(b.Rows) {
		widest := 0.0
		for _, row := range b.Rows {
			widest = max(widest, a.TextLines(model.CellAt(row.Cells, c).Lines, boxTextSize).Width)
		}
		xs = append(xs, xs[c]+widest+PieceGap)
	}
	return xs
}

// RowFill returns the colour behind a row of a box.
func (a *Artist) RowFill(row model.VertexRow) scene.Color {
	switch {
	case row.Conflict && a.Wrong.Fill != a.Paper: // where it is that of the paper, the band stays
		return a.Wrong.Fill
	case row.Banded:
		return a.shade
	}
	return scene.None
}
