package scene

import (
	"bytes"
	"context"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/image/vector"
)

// PNG returns the scene as an image with scale pixels to each of its own.
func (s *Scene) PNG(ctx context.Context, t *Typesetter, scale float64) ([]byte, error) {
	width, height := int(math.Ceil(s.Width*scale)), int(math.Ceil(s.Height*scale))
	c := canvas{scale: scale, image: image.NewRGBA(image.Rect(0, 0, width, height))}
	draw.Draw(c.image, c.image.Rect, paint(s.Background), image.Point{}, draw.Src)
	for i := range s.Items {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		it := &s.Items[i]
		if it.Kind == Label {
			c.label(t, it)
			continue
		}
		points := it.outline()
		if !it.isOpen() {
			c.fill(it.Fill, points)
			points = append(points, points[0])
		}
		if it.Stroke != None {
			c.fill(it.Stroke, stroke(points, it.Pen, it.Dashed)...)
		}
	}
	var out bytes.Buffer
	err := png.Encode(&out, c.image)
	return out.Bytes(), err
}

type canvas struct {
	image      *image.RGBA
	scale      float64
	rasterizer vector.Rasterizer
}

func paint(c Color) image.Image {
	return image.NewUniform(color.RGBA{uint8(c >> 16), uint8(c >> 8), uint8(c), uint8(c >> 24)})
}

// fill paints the union of polygons; one that runs the other way is a hole.
func (c *canvas) fill(ink Color, polygons ...[]Point) {
	if ink == None {
		return
	}
	var area image.Rectangle
	for _, polygon := range polygons {
		for _, p := range polygon {
			x, y := int(math.Floor(p.X*c.scale)), int(math.Floor(p.Y*c.scale))
			area = area.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	area = area.Intersect(c.image.Rect)
	if area.Empty() {
		return
	}
	z := &c.rasterizer
	z.Reset(area.Dx(), area.Dy())
	for _, polygon := range polygons {
		for i, p := range polygon {
			x, y := float32(p.X*c.scale-float64(area.Min.X)), float32(p.Y*c.scale-float64(area.Min.Y))
			if i == 0 {
				z.MoveTo(x, y)
			} else {
				z.LineTo(x, y)
			}
		}
		z.ClosePath()
	}
	z.Draw(c.image, area, paint(ink), image.Point{})
}

// stroke returns polygons that cover a path drawn with a pen: a strip for each
// piece of it, and a wedge wherever it turns.
func stroke(path []Point, pen float64, dashed bool) [][]Point {
	var polygons [][]Point
	var before Point // the normal of the piece before
	along := 0.0     // the length of the path so far
	if n := len(path); n > 2 && path[0] == path[n-1] {
		before, _ = normal(path[n-2], path[n-1], pen/2)
	}
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		n, length := normal(a, b, pen/2)
		if length < 1e-6 {
			continue
		}
		strip := func(from, to float64) {
			p, q := a.Toward(b, from), a.Toward(b, to)
			polygons = append(polygons, []Point{p.plus(n, 1), q.plus(n, 1), q.plus(n, -1), p.plus(n, -1)})
		}
		phase := math.Mod(along, dashOn+dashOff)
		if !dashed || phase < dashOn {
			polygons = append(polygons, wedge(a, before, n))
		}
		if !dashed {
			strip(0, length)
		}
		for from := -phase; dashed && from < length; from += dashOn + dashOff {
			if from+dashOn > 0 {
				strip(max(from, 0), min(from+dashOn, length))
			}
		}
		along, before = along+length, n
	}
	return polygons
}

func (p Point) plus(v Point, times float64) Point { return Point{p.X + times*v.X, p.Y + times*v.Y} }

// wedge returns the triangle that fills the outside of a turn, given the normals before and after it.
func wedge(at, before, after Point) []Point {
	turnsLeft := before.X*after.Y < before.Y*after.X
	if turnsLeft {
		return []Point{at, at.plus(after, -1), at.plus(before, -1)}
	}
	return []Point{at, at.plus(before, 1), at.plus(after, 1)}
}

// normal returns the vector of a size that points to the left of the way from a
// to b, and the length of that way.
func normal(a, b Point, size float64) (Point, float64) {
	length := a.Distance(b)
	if length == 0 {
		return Point{}, 0
	}
	return Point{(b.Y - a.Y) * size / length, (a.X - b.X) * size / length}, length
}

func (c *canvas) label(t *Typesetter, it *Item) {
	t.setLabel(it, func(run Run, glyphs []setGlyph, underline *Item) {
		for _, g := range glyphs {
			c.fill(run.Color, t.contours(g, it.Size)...)
		}
		if underline != nil {
			c.fill(run.Color, underline.outline())
		}
	})
}

// contours returns the outline of a glyph. TrueType has only quadratic curves.
func (t *Typesetter) contours(g setGlyph, size float64) [][]Point {
	segments, err := fonts()[g.face].LoadGlyph(&t.buffer, g.index, fixed.I(em)/64, nil)
	if err != nil {
		return nil
	}
	at := func(p fixed.Point26_6) Point {
		return Point{g.X + float64(p.X)*size/em, g.Y + float64(p.Y)*size/em}
	}
	var contours [][]Point
	for _, s := range segments {
		if s.Op == sfnt.SegmentOpMoveTo {
			contours = append(contours, nil)
		}
		contour := &contours[len(contours)-1]
		if s.Op != sfnt.SegmentOpQuadTo {
			*contour = append(*contour, at(s.Args[0]))
			continue
		}
		const steps = 8
		a, b, c := (*contour)[len(*contour)-1], at(s.Args[0]), at(s.Args[1])
		for i := 1; i <= steps; i++ {
			u := float64(i) / steps
			v := 1 - u
			*contour = append(*contour, Point{v*v*a.X + 2*u*v*b.X + u*u*c.X, v*v*a.Y + 2*u*v*b.Y + u*u*c.Y})
		}
	}
	return contours
}
