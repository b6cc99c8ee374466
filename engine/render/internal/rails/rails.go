// Package rails lays out a railroad diagram as boxes and tracks. The tracks run
// only across and down, so one layout serves for pixels and for characters.
package rails

import (
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// rows is the kind of a long sequence that is broken into its parts.
const rows = model.TrackLoop + 1

// A diagram is a track with its size. It is entered at the left and left at the right, at the same height.
type diagram struct {
	kind     model.TrackKind
	parts    []*diagram
	symbol   model.Span
	width    int
	up, down int // how far it reaches above and below its track
}

// Metrics are the lengths of a layout.
type Metrics struct {
	Turn     int // the room that a bend takes
	HalfBox  int // from the track to the top of a box
	Gap      int // between the parts of a sequence
	Clear    int // from one thing to the next below it
	Step     int // the least distance from one track to the next below it
	Longest  int // a longer sequence goes on in a further row
	BoxWidth func(model.Span) int
}

// A Point is a place, with y growing downwards from the main track.
type Point struct{ X, Y int }

// A Layout is a finished diagram.
type Layout struct {
	Width, Up, Down int
	Tracks          [][]Point // each from corner to corner
	Boxes           []Box
	Returns         []Point // the middles of the tracks that run from right to left

	Metrics
}

// A Box holds a symbol, as it is shown. Its Point is the middle of its left side.
type Box struct {
	Point
	Symbol model.Span
	Width  int
}

func diagramOf(j *job.Job, t model.Track) *diagram {
	d := &diagram{kind: min(t.Kind, model.TrackLoop)}
	if t.Kind == model.TrackSymbol {
		d.symbol = model.Span{Text: j.Short(j.Spell(t.Symbol.Text, t.Symbol.Role)), Role: t.Symbol.Role}
		return d
	}
	for _, part := range t.Parts {
		d.parts = append(d.parts, diagramOf(j, part))
	}
	return d
}

// Lay places the parts of a track. It recurses on its depth.
func Lay(j *job.Job, t model.Track, m Metrics) *Layout {
	l, d := &Layout{Metrics: m}, diagramOf(j, t)
	l.measure(d, m.Longest)
	l.Width, l.Up, l.Down = d.width+2*m.Gap, d.up, d.down
	l.track(Point{0, 0}, Point{m.Gap, 0})
	l.placeUntil(d, m.Gap, 0, l.Width)
	return l
}

// drop returns the distance between two tracks, given how far the upper reaches down and the lower up.
func (l *Layout) drop(down, up int) int { return max(down+l.Clear+up, l.Step) }

// measure finds the size of d and of all its parts.
func (l *Layout) measure(d *diagram, longest int) {
	if d.kind == model.TrackOptional || d.kind == model.TrackLoop {
		d.parts = []*diagram{{parts: d.parts}}
	}
	sides := 4 * l.Turn // for the tracks that branch off and join again
	for _, part := range d.parts {
		if d.kind == model.TrackSequence {
			l.measure(part, longest)
		} else {
			l.measure(part, max(longest-sides, l.Longest/2))
		}
	}
	switch d.kind {
	case model.TrackSymbol:
		d.width, d.up, d.down = l.BoxWidth(d.symbol), l.HalfBox, l.HalfBox
	case model.TrackSequence:
		l.measureRow(d)
		if d.width > longest {
			l.breakRow(d, longest-sides)
		}
	case model.TrackChoice:
		l.measurePile(d, false)
	case model.TrackOptional:
		d.width, d.up, d.down = d.parts[0].width+sides, l.drop(0, d.parts[0].up), d.parts[0].down
	case model.TrackLoop:
		d.width, d.up, d.down = d.parts[0].width+sides, d.parts[0].up, l.drop(d.parts[0].down, 0)
	}
}

func (l *Layout) measureRow(d *diagram) {
	d.width = l.Gap * max(len(d.parts)-1, 0)
	for _, part := range d.parts {
		d.width, d.up, d.down = d.width+part.width, max(d.up, part.up), max(d.down, part.down)
	}
}

// measurePile finds the size of parts that lie one below the other, perhaps with a track back between each two.
func (l *Layout) measurePile(d *diagram, tracksBack bool) {
	d.width, d.up, d.down = 4*l.Turn, 0, 0
	y := 0
	for i, part := range d.parts {
		if i == 0 {
			d.up = part.up
		} else if !tracksBack {
			y += l.drop(d.parts[i-1].down, part.up)
		} else {
			y += l.drop(d.parts[i-1].down, 0) + l.drop(0, part.up)
		}
		d.width, d.down = max(d.width, part.width+4*l.Turn), y+part.down
	}
}

// breakRow turns a sequence into rows that are at most so long.
func (l *Layout) breakRow(d *diagram, longest int) {
	var broken []*diagram
	for _, part := range d.parts {
		if len(broken) == 0 || broken[len(broken)-1].width+l.Gap+part.width > longest {
			broken = append(broken, &diagram{width: -l.Gap})
		}
		row := broken[len(broken)-1]
		row.parts, row.width = append(row.parts, part), row.width+l.Gap+part.width
	}
	if len(broken) == 1 {
		return
	}
	for _, row := range broken {
		l.measureRow(row)
	}
	d.kind, d.parts = rows, broken
	l.measurePile(d, true)
	d.width += l.Turn // for the track that climbs back from the last row
}

func (l *Layout) track(corners ...Point) {
	if corners[0] != corners[len(corners)-1] {
		l.Tracks = append(l.Tracks, corners)
	}
}

// placeUntil places d with its entry at (x, y), and draws its track on as far as right.
func (l *Layout) placeUntil(d *diagram, x, y, right int) {
	l.place(d, x, y)
	l.track(Point{x + d.width, y}, Point{right, y})
}

// back draws a track that leaves at one point, runs to the left at the height y, and comes in at another.
func (l *Layout) back(from Point, y int, to Point) {
	right, left := from.X+l.Turn, to.X-l.Turn
	l.Tracks = append(l.Tracks, []Point{from, {right, from.Y}, {right, y}, {left, y}, {left, to.Y}, to})
	l.Returns = append(l.Returns, Point{(left + right) / 2, y})
}

func (l *Layout) place(d *diagram, x, y int) {
	end := x + d.width
	left, right := x+2*l.Turn, end-2*l.Turn // of what lies between the branches
	branchOff := func(to int) { l.track(Point{x, y}, Point{x + l.Turn, y}, Point{x + l.Turn, to}, Point{left, to}) }
	rejoin := func(from int) {
		l.track(Point{right, from}, Point{end - l.Turn, from}, Point{end - l.Turn, y}, Point{end, y})
	}
	straight := func(part *diagram) {
		l.track(Point{x, y}, Point{left, y})
		l.placeUntil(part, left, y, end)
	}
	switch d.kind {
	case model.TrackSymbol:
		l.Boxes = append(l.Boxes, Box{Point{x, y}, d.symbol, d.width})
	case model.TrackSequence:
		for _, part := range d.parts {
			l.placeUntil(part, x, y, min(x+part.width+l.Gap, end))
			x += part.width + l.Gap
		}
	case model.TrackChoice:
		lower := y
		for i, part := range d.parts {
			if i == 0 {
				straight(part)
				continue
			}
			lower += l.drop(d.parts[i-1].down, part.up)
			branchOff(lower)
			l.placeUntil(part, left, lower, right)
			rejoin(lower)
		}
	case model.TrackOptional:
		straight(d.parts[0])
		branchOff(y - d.up)
		l.track(Point{left, y - d.up}, Point{right, y - d.up})
		rejoin(y - d.up)
	case model.TrackLoop:
		straight(d.parts[0])
		l.back(Point{right, y}, y+d.down, Point{left, y})
	case rows:
		l.track(Point{x, y}, Point{left, y})
		lower := y
		for i, row := range d.parts[:len(d.parts)-1] {
			between := lower + l.drop(row.down, 0)
			next := between + l.drop(0, d.parts[i+1].up)
			l.place(row, left, lower)
			l.back(Point{left + row.width, lower}, between, Point{left, next})
			lower = next
		}
		l.placeUntil(d.parts[len(d.parts)-1], left, lower, right)
		rejoin(lower)
	}
}
