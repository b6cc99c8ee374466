// Package scene holds a finished drawing as a list of shapes and lines of text,
// and writes it as SVG, PNG, PDF or TikZ, so that all of them look alike.
// Lengths are in CSS pixels, and y grows downwards.
package scene

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// PointsPerPixel turns lengths into those of PDF and Graphviz.
const PointsPerPixel = 0.75

// MaxSide is the longest side of an image that most programs can open.
const MaxSide = 32_000

// A Color is 0xAARRGGBB, either opaque or None.
type Color uint32

// None paints nothing.
const None Color = 0

// RGB returns the opaque colour 0xRRGGBB.
func RGB(rgb uint32) Color { return Color(0xff000000 | rgb) }

// String returns c as CSS writes it.
func (c Color) String() string {
	if c == None {
		return "none"
	}
	return fmt.Sprintf("#%06x", uint32(c)&0xffffff)
}

// OrTransparent returns c as CSS and Graphviz write a background.
func (c Color) OrTransparent() string {
	if c == None {
		return "transparent"
	}
	return c.String()
}

// A Scene is a drawing.
type Scene struct {
	Width, Height float64
	Background    Color
	Title         string // for screen readers
	Items         []Item // later ones cover earlier ones
}

// A Kind is a kind of item.
type Kind uint8

// The kinds of item.
const (
	Box      Kind = iota // with corners rounded by Corner
	Octagon              // a box with its corners cut off by Corner
	Triangle             // with its tip at the top of its box
	Line                 // from (X, Y) to (X+W, Y+H)
	Label                // Runs, on the baseline Y
	Curve                // Points holds its start, and then two control points and an end for each cubic Bézier curve
	Polygon              // Points holds its corners
)

// An Item is a shape or a line of text.
type Item struct {
	Kind       Kind
	X, Y, W, H float64
	Corner     float64
	Points     []Point // counted from (X, Y)

	Fill, Stroke Color
	Pen          float64 // the width of the stroke
	Dashed       bool

	Runs   []Run
	Size   float64
	Anchor Anchor // the part of the label that lies at X
}

// The lengths of a dash and of the space after it.
const dashOn, dashOff = 5.0, 4.0

// An Anchor is a place along a label.
type Anchor uint8

// The anchors.
const (
	Start Anchor = iota
	Middle
	End
)

// A Run is text in one face and colour. It holds no control characters.
// The runs of a label go from left to right, whichever way the letters within each do.
type Run struct {
	Text      string
	Face      Face
	Color     Color
	Underline bool
}

// Move shifts the items.
func Move(items []Item, dx, dy float64) {
	for i := range items {
		items[i].X += dx
		items[i].Y += dy
	}
}

// Scale multiplies all lengths of the items.
func Scale(items []Item, factor float64) {
	for i := range items {
		it := &items[i]
		for _, length := range []*float64{&it.X, &it.Y, &it.W, &it.H, &it.Corner, &it.Pen, &it.Size} {
			*length *= factor
		}
		it.Points = slices.Clone(it.Points) // copies of the item share them
		for k, p := range it.Points {
			it.Points[k] = Point{p.X * factor, p.Y * factor}
		}
	}
}

// num writes a length with at most two decimals.
func num(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100+0, 'f', -1, 64) }

// An Extent is the size of something in a scene.
type Extent struct{ Width, Height float64 }

// Size is short for an extent.
func Size(width, height float64) Extent { return Extent{width, height} }

// ScaleInto returns the factor by which e just fills the room.
func (e Extent) ScaleInto(room Extent) float64 {
	return min(room.Width/max(e.Width, 1), room.Height/max(e.Height, 1))
}

// Rule returns a straight line from (x, y) to (x+w, y+h).
func Rule(x, y, w, h float64, color Color, pen float64) Item {
	return Item{Kind: Line, X: x, Y: y, W: w, H: h, Stroke: color, Pen: pen}
}
