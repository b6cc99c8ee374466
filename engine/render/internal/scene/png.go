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
	c := canvas{scale: scale, image: image.NewRGBA(image.Rect(0, 0, int(math.Ceil(s.Width*scale)), int(math.Ceil(s.Height*scale))))}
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
		if it.Kind != Line {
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
func (c *canvas) fill(ink Color, polygons ...[]point) {
	if ink == None {
		return
	}
	var area image.Rectangle
	for _, polygon := range polygons {
		for _, p := range polygon {
			x, y := int(math.Floor(p.x*c.scale)), int(math.Floor(p.y*c.scale))
			area = area.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	if area = area.Intersect(c.image.Rect); area.Empty() {
		return
	}
	z := &c.rasterizer
	z.Reset(area.Dx(), area.Dy())
	for _, polygon := range polygons {
		for i, p := range polygon {
			x, y := float32(p.x*c.scale-float64(area.Min.X)), float32(p.y*c.scale-float64(area.Min.Y))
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
// piece of it, and a wedge wherever it turns. Paths turn only to the right.
func stroke(path []point, pen float64, dashed bool) [][]point {
	var polygons [][]point
	var before point // the normal of the piece before
	along := 0.0     // the length of the path so far
	if n := len(path); n > 2 {
		before, _ = normal(path[n-2], path[n-1], pen/2)
	}
	for i := 1; i < len(path); i++ {
		a, b := path[i-1], path[i]
		n, length := normal(a, b, pen/2)
		if length < 1e-6 {
			continue
		}
		strip := func(from, to float64) {
			p := point{a.x + (b.x-a.x)*from/length, a.y + (b.y-a.y)*from/length}
			q := point{a.x + (b.x-a.x)*to/length, a.y + (b.y-a.y)*to/length}
			polygons = append(polygons, []point{{p.x + n.x, p.y + n.y}, {q.x + n.x, q.y + n.y}, {q.x - n.x, q.y - n.y}, {p.x - n.x, p.y - n.y}})
		}
		phase := math.Mod(along, dashOn+dashOff)
		if !dashed || phase < dashOn {
			polygons = append(polygons, []point{a, {a.x + before.x, a.y + before.y}, {a.x + n.x, a.y + n.y}})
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

// normal returns the vector of a size that points to the left of the way from a
// to b, and the length of that way.
func normal(a, b point, size float64) (point, float64) {
	length := math.Hypot(b.x-a.x, b.y-a.y)
	if length == 0 {
		return point{}, 0
	}
	return point{(b.y - a.y) * size / length, (a.x - b.x) * size / length}, length
}

func (c *canvas) label(t *Typesetter, it *Item) {
	x := it.X - t.Width(it.Size, it.Runs...)*float64(it.Anchor)/2
	for _, run := range it.Runs {
		start := x
		for _, r := range run.Text {
			g := t.glyph(r, run.Face)
			c.fill(run.Color, t.contours(g, point{x, it.Y}, it.Size)...)
			x += g.advance * it.Size
		}
		if run.Underline {
			bar := Item{X: start, Y: it.Y + it.Size*0.14, W: x - start, H: it.Size * 0.08}
			c.fill(run.Color, bar.outline())
		}
	}
}

// contours returns the outline of a glyph. TrueType has only quadratic curves.
func (t *Typesetter) contours(g glyph, origin point, size float64) [][]point {
	segments, err := g.font.LoadGlyph(&t.buffer, g.index, fixed.I(em)/64, nil)
	if err != nil {
		return nil
	}
	at := func(p fixed.Point26_6) point {
		return point{origin.x + float64(p.X)*size/em, origin.y + float64(p.Y)*size/em}
	}
	var contours [][]point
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
			*contour = append(*contour, point{v*v*a.x + 2*u*v*b.x + u*u*c.x, v*v*a.y + 2*u*v*b.y + u*u*c.y})
		}
	}
	return contours
}
