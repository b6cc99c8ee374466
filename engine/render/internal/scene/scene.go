// Package scene holds a finished drawing as a list of shapes and lines of text,
// and writes it as SVG, PNG or TikZ, so that the three look alike.
// Lengths are in CSS pixels, and y grows downwards.
package scene

import (
	"fmt"
	"math"
	"strconv"
)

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
)

// An Item is a shape or a line of text.
type Item struct {
	Kind       Kind
	X, Y, W, H float64
	Corner     float64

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

type point struct{ x, y float64 }

// outline returns the corners of a shape, clockwise; curves become short lines.
func (it *Item) outline() []point {
	l, t, r, b, c := it.X, it.Y, it.X+it.W, it.Y+it.H, it.Corner
	switch {
	case it.Kind == Line:
		return []point{{l, t}, {r, b}}
	case it.Kind == Triangle:
		return []point{{(l + r) / 2, t}, {r, b}, {l, b}}
	case it.Kind == Octagon:
		return []point{{l + c, t}, {r - c, t}, {r, t + c}, {r, b - c}, {r - c, b}, {l + c, b}, {l, b - c}, {l, t + c}}
	case c == 0:
		return []point{{l, t}, {r, t}, {r, b}, {l, b}}
	}
	const steps = 16
	points := make([]point, 0, 4*(steps+1))
	for quarter, centre := range []point{{r - c, t + c}, {r - c, b - c}, {l + c, b - c}, {l + c, t + c}} {
		for i := range steps + 1 {
			sin, cos := math.Sincos((float64(quarter-1) + float64(i)/steps) * math.Pi / 2)
			points = append(points, point{centre.x + c*cos, centre.y + c*sin})
		}
	}
	return points
}

// num writes a length with at most two decimals.
func num(x float64) string { return strconv.FormatFloat(math.Round(x*100)/100+0, 'f', -1, 64) }
