package scene

import (
	"fmt"
	"math"
	"strings"
)

// A Point is a place in a scene.
type Point struct{ X, Y float64 }

// At is short for a point.
func At(x, y float64) Point { return Point{x, y} }

// Toward returns the point at a distance from p on the way to q.
func (p Point) Toward(q Point, distance float64) Point {
	length := p.Distance(q)
	if length == 0 {
		return p
	}
	return Point{p.X + (q.X-p.X)*distance/length, p.Y + (q.Y-p.Y)*distance/length}
}

// Distance returns how far q is from p.
func (p Point) Distance(q Point) float64 { return math.Hypot(q.X-p.X, q.Y-p.Y) }

// circular is how far along its tangents a Bézier curve's control points lie if it is a quarter of a circle.
const circular = 0.5523

// Rounded returns the Points of a Curve that runs straight from corner to corner, and turns with the radius.
func Rounded(radius float64, corners ...Point) []Point {
	points := []Point{corners[0]}
	lineTo := func(p Point) { points = append(points, points[len(points)-1], p, p) }
	for i := 1; i < len(corners)-1; i++ {
		before, corner, after := corners[i-1], corners[i], corners[i+1]
		r := min(radius, corner.Distance(points[len(points)-1]), corner.Distance(after))
		from, to := corner.Toward(before, r), corner.Toward(after, r)
		lineTo(from)
		if r > 0 {
			points = append(points, from.Toward(corner, r*circular), to.Toward(corner, r*circular), to)
		}
	}
	lineTo(corners[len(corners)-1])
	return points
}

// Arrowhead returns a filled head of a length, for a line that comes from a point and ends at the tip.
func Arrowhead(from, tip Point, length float64, fill Color) Item {
	base := tip.Toward(from, length)
	const slimness = 0.36
	dx, dy := (tip.Y-base.Y)*slimness, (base.X-tip.X)*slimness
	return Item{Kind: Polygon, Fill: fill, Points: []Point{tip, {base.X - dx, base.Y - dy}, {base.X + dx, base.Y + dy}}}
}

// A segment is a cubic Bézier curve: its start, two control points and its end.
type segment [4]Point

func (s segment) isStraight() bool { return s[0] == s[1] && s[2] == s[3] }

func (s segment) at(t float64) Point {
	u := 1 - t
	a, b, c, d := u*u*u, 3*u*u*t, 3*u*t*t, t*t*t
	return Point{a*s[0].X + b*s[1].X + c*s[2].X + d*s[3].X, a*s[0].Y + b*s[1].Y + c*s[2].Y + d*s[3].Y}
}

// placed returns the item's Points as places in the scene.
func (it *Item) placed() []Point {
	points := make([]Point, len(it.Points))
	for i, p := range it.Points {
		points[i] = Point{it.X + p.X, it.Y + p.Y}
	}
	return points
}

// segments returns the parts of a Curve.
func (it *Item) segments() []segment {
	var segments []segment
	for points := it.placed(); len(points) >= 4; points = points[3:] {
		segments = append(segments, segment(points))
	}
	return segments
}

// isOpen reports whether the item is a line, and so has no inside.
func (it *Item) isOpen() bool { return it.Kind == Line || it.Kind == Curve }

// curveSteps is the number of short lines that stand for one bend.
const curveSteps = 16

// outline returns the corners of a shape, clockwise; curves become short lines.
func (it *Item) outline() []Point {
	l, t, r, b, c := it.X, it.Y, it.X+it.W, it.Y+it.H, it.Corner
	switch {
	case it.Kind == Line:
		return []Point{{l, t}, {r, b}}
	case it.Kind == Polygon:
		return it.placed()
	case it.Kind == Curve:
		return it.flattened()
	case it.Kind == Triangle:
		return []Point{{(l + r) / 2, t}, {r, b}, {l, b}}
	case it.Kind == Octagon:
		return []Point{{l + c, t}, {r - c, t}, {r, t + c}, {r, b - c}, {r - c, b}, {l + c, b}, {l, b - c}, {l, t + c}}
	case c == 0:
		return []Point{{l, t}, {r, t}, {r, b}, {l, b}}
	}
	points := make([]Point, 0, 4*(curveSteps+1))
	for quarter, centre := range []Point{{r - c, t + c}, {r - c, b - c}, {l + c, b - c}, {l + c, t + c}} {
		for i := range curveSteps + 1 {
			sin, cos := math.Sincos((float64(quarter-1) + float64(i)/curveSteps) * math.Pi / 2)
			points = append(points, Point{centre.X + c*cos, centre.Y + c*sin})
		}
	}
	return points
}

func (it *Item) flattened() []Point {
	points := it.placed()[:1]
	for _, s := range it.segments() {
		for i := 1; i < curveSteps && !s.isStraight(); i++ {
			points = append(points, s.at(float64(i)/curveSteps))
		}
		points = append(points, s[3])
	}
	return points
}

// Bounds returns the top left and the bottom right corner of what the items cover.
func Bounds(t *Typesetter, items []Item) (from, to Point) {
	if len(items) == 0 {
		return from, to
	}
	from, to = Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, it := range items {
		if it.Kind == Label {
			width := t.Width(it.Size, it.Runs...)
			it = Item{X: it.X - width*float64(it.Anchor)/2, Y: it.Y - it.Size, W: width, H: 1.3 * it.Size}
		}
		for _, p := range it.outline() {
			from = Point{min(from.X, p.X-it.Pen), min(from.Y, p.Y-it.Pen)}
			to = Point{max(to.X, p.X+it.Pen), max(to.Y, p.Y+it.Pen)}
		}
	}
	return from, to
}

// path spells a Curve: its start, and then each segment in the format for a straight one or for a bent one.
func (it *Item) path(spell func(Point) string, straight, bent string) string {
	path := spell(it.placed()[0])
	for _, s := range it.segments() {
		if s.isStraight() {
			path += fmt.Sprintf(straight, spell(s[3]))
		} else {
			path += fmt.Sprintf(bent, spell(s[1]), spell(s[2]), spell(s[3]))
		}
	}
	return path
}

// corners spells the outline of a shape.
func (it *Item) corners(spell func(Point) string, between string) string {
	var corners []string
	for _, p := range it.outline() {
		corners = append(corners, spell(p))
	}
	return strings.Join(corners, between)
}
