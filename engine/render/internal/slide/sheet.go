package slide

import (
	"math"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/scene"
)

// This file pours the pieces of a view onto sheets, as a newspaper does: down a
// column, then into the next column, then onto the next sheet. A sheet becomes one slide.
//
// For example, let a sheet be 100 high and wide enough for two columns, and ignore the gaps. Pieces
// of the heights 60, 30, 50 and 70 then fill the columns (60, 30) and (50), and 70 opens a second sheet.

// endless is a room in which everything fits one column.
var endless = scene.Size(math.Inf(1), math.Inf(1))

// A piece is something that is never divided. It is drawn only once its place is settled.
type piece struct {
	scene.Extent
	draw    func() draw.Figure
	joins   bool // it follows the piece before it with no gap, as a line of a paragraph does
	leads   bool // it stays with the piece after it, as a heading does
	centred bool
	ruled   bool // a rule stands between its column and the one before
}

// fixed returns a piece that is drawn already.
func fixed(f draw.Figure) piece {
	return piece{Extent: f.Extent, draw: func() draw.Figure { return f }}
}

// A sheetColumn is one column of a sheet.
type sheetColumn struct {
	scene.Extent
	pieces []piece
}

func (c *sheetColumn) gapBefore(p piece) float64 {
	if len(c.pieces) == 0 || p.joins {
		return 0
	}
	return draw.PieceGap
}

func (c *sheetColumn) add(p piece) {
	c.Extent = scene.Size(max(c.Width, p.Width), c.Height+c.gapBefore(p)+p.Height)
	c.pieces = append(c.pieces, p)
}

// A sheet is the columns of one page.
type sheet struct {
	columns []sheetColumn
	rule    scene.Color
}

func (s sheet) extent() scene.Extent {
	e := scene.Extent{Width: -draw.SheetColumnGap}
	for _, c := range s.columns {
		e = scene.Size(e.Width+draw.SheetColumnGap+c.Width, max(e.Height, c.Height))
	}
	return e
}

func (s sheet) draw() draw.Figure {
	var f draw.Figure
	x := 0.0
	for i, c := range s.columns {
		if i > 0 && c.pieces[0].ruled {
			f.Put(scene.Rule(x-draw.SheetColumnGap/2, 0, 0, s.extent().Height, s.rule, 1))
		}
		var done sheetColumn
		for _, p := range c.pieces {
			indent := 0.0
			if p.centred {
				indent = math.Round((c.Width - p.Width) / 2)
			}
			f.Add(p.draw(), x+indent, done.Height+done.gapBefore(p))
			done.add(p)
		}
		x += c.Width + draw.SheetColumnGap
	}
	return f
}

// A style is one way to cut a view into pieces.
type style struct {
	wrap       int     // the most columns of text in a line of a cell
	proseWidth float64 // in CSS pixels
	loose      bool    // the trees of a forest may stand apart, and a key below its grid
}

// A pouring fills sheets of one size in one style.
type pouring struct {
	style
	room   scene.Extent
	sheets []sheet
	// merit is 1 if nothing was divided or wrapped, and less for each thing that was.
	merit float64
}

// An element is a part of a view that can pour itself.
type element func(*pouring)

func (d *Designer) pour(elements []element, s style, room scene.Extent) *pouring {
	p := &pouring{style: s, room: room, sheets: []sheet{{make([]sheetColumn, 1), d.Rule}}, merit: 1}
	for _, e := range elements {
		e(p)
	}
	d.Fail(d.Ctx.Err())
	return p
}

func (p *pouring) sheet() *sheet { return &p.sheets[len(p.sheets)-1] }

func (p *pouring) column() *sheetColumn { return &p.sheet().columns[len(p.sheet().columns)-1] }

// heightLeft returns the height of the tallest piece that the current column can still take.
func (p *pouring) heightLeft() float64 {
	return p.room.Height - p.column().Height - p.column().gapBefore(piece{})
}

// leaders returns the pieces at the end of the current column that must stay with the next one.
func (p *pouring) leaders() []piece {
	pieces := p.column().pieces
	first := len(pieces)
	for first > 0 && pieces[first-1].leads {
		first--
	}
	return pieces[first:]
}

// isFresh reports whether a new column would have no more room than the current one.
func (p *pouring) isFresh() bool { return len(p.leaders()) == len(p.column().pieces) }

// put adds a piece to the current column if it fits there, and otherwise to a new one.
func (p *pouring) put(next piece) {
	c := p.column()
	tooTall := c.Height+c.gapBefore(next)+next.Height > p.room.Height
	tooWide := len(p.sheet().columns) > 1 && p.sheet().extent().Width-c.Width+next.Width > p.room.Width
	if tooTall || tooWide {
		p.putAside(next)
	} else {
		c.add(next)
	}
}

// putAside opens a column for a piece: on this sheet if there is room, and otherwise on a new one.
func (p *pouring) putAside(next piece) {
	var fresh, rest sheetColumn
	leaders := p.leaders()
	for _, leader := range leaders {
		fresh.add(leader)
	}
	fresh.add(next)
	for _, stays := range p.column().pieces[:len(p.column().pieces)-len(leaders)] {
		rest.add(stays)
	}
	s := p.sheet()
	s.columns = s.columns[:len(s.columns)-1]
	if rest.pieces != nil {
		s.columns = append(s.columns, rest)
	}
	if len(s.columns) > 0 && s.extent().Width+draw.SheetColumnGap+fresh.Width > p.room.Width {
		p.sheets = append(p.sheets, sheet{rule: s.rule})
	}
	p.sheet().columns = append(p.sheet().columns, fresh)
}

// scaleInto returns the largest factor by which every sheet fits the room.
func (p *pouring) scaleInto(room scene.Extent) float64 {
	scale := math.Inf(1)
	for _, s := range p.sheets {
		scale = min(scale, s.extent().ScaleInto(room))
	}
	return scale
}

// meanScale returns the mean scale of the sheets, if each that is too large for the room at this scale shrinks.
func (p *pouring) meanScale(scale float64, room scene.Extent) float64 {
	sum := 0.0
	for _, s := range p.sheets {
		sum += min(scale, s.extent().ScaleInto(room))
	}
	return sum / float64(len(p.sheets))
}
