// Package draw turns the parts of views into figures of their natural size: trees, tables, graphs,
// railroad diagrams and charts. It also holds the themes, so that a thing has one look in every format.
package draw

import (
	"math"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// An Artist draws for one job.
type Artist struct {
	*job.Job
	*palette
	Fonts   scene.Typesetter
	Compact bool // the cells of tables have less padding
}

// New returns an artist with the job's theme.
func New(j *job.Job) *Artist {
	a := &Artist{Job: j, palette: paletteOf(j.Theme), Compact: j.Slide}
	if j.Transparent {
		// The paper is only known to be about as dark as the theme's. Thin rules might be of that very colour.
		a.transparent, a.Rule = true, a.StrongRule
	}
	return a
}

// Lengths in a picture, in CSS pixels.
const (
	Margin     = 20
	TitleSize  = 24
	TitleWidth = 48 // the columns at which a title over a narrow picture is wrapped
	TextSize   = 18
	LineHeight = 26
	treeGap    = 64 // between the trees of a forest
	edgePen    = 1.5
	arrowSize  = 11

	// middleToBaseline centres capitals and digits on a line, in ems.
	middleToBaseline = 0.35
)

// A Figure is a part of a picture, with its top left corner at the origin.
type Figure struct {
	scene.Extent
	Items []scene.Item
}

// Add draws part with its corner at (x, y), and grows to hold it.
func (f *Figure) Add(part Figure, x, y float64) {
	from := len(f.Items)
	f.Put(part.Items...)
	scene.Move(f.Items[from:], x, y)
	f.Width, f.Height = max(f.Width, x+part.Width), max(f.Height, y+part.Height)
}

// Put draws items on f, which keeps its size.
func (f *Figure) Put(items ...scene.Item) { f.Items = append(f.Items, items...) }

// Blank returns a figure that only takes room.
func Blank(size scene.Extent) Figure { return Figure{Extent: size} }

// Scaled returns a copy of f that is larger by the factor.
func (f Figure) Scaled(factor float64) Figure {
	var larger Figure
	larger.Add(f, 0, 0)
	scene.Scale(larger.Items, factor)
	larger.Extent = scene.Size(f.Width*factor, f.Height*factor)
	return larger
}

// Centred returns f in the middle of the room.
func (f Figure) Centred(room scene.Extent) Figure {
	all := Blank(room)
	all.Add(f, math.Floor((room.Width-f.Width)/2), math.Floor((room.Height-f.Height)/2))
	all.Extent = room
	return all
}

// Above returns two figures centred one above the other. One that has no height takes no gap.
func Above(top, bottom Figure, gap float64) Figure {
	if top.Height == 0 || bottom.Height == 0 {
		gap = 0
	}
	f := Figure{Extent: scene.Extent{Width: max(top.Width, bottom.Width)}}
	f.Add(top, math.Round((f.Width-top.Width)/2), 0)
	f.Add(bottom, math.Round((f.Width-bottom.Width)/2), top.Height+gap)
	return f
}

// Beside returns two figures centred side by side. One that has no width takes no gap.
func Beside(left, right Figure, gap float64) Figure {
	if left.Width == 0 || right.Width == 0 {
		gap = 0
	}
	f := Figure{Extent: scene.Extent{Height: max(left.Height, right.Height)}}
	f.Add(left, 0, math.Round((f.Height-left.Height)/2))
	f.Add(right, math.Ceil(left.Width)+gap, math.Round((f.Height-right.Height)/2))
	return f
}

// cropped returns the figure that just holds the items, wherever they lie.
func (a *Artist) cropped(items []scene.Item) Figure {
	from, to := scene.Bounds(&a.Fonts, items)
	scene.Move(items, -math.Floor(from.X), -math.Floor(from.Y))
	return Figure{scene.Size(math.Ceil(to.X)-math.Floor(from.X), math.Ceil(to.Y)-math.Floor(from.Y)), items}
}

// Label returns a line of text whose middle is at the height y.
func Label(x, y, size float64, anchor scene.Anchor, runs ...scene.Run) scene.Item {
	return scene.Item{Kind: scene.Label, X: x, Y: y + size*middleToBaseline, Size: size, Anchor: anchor, Runs: runs}
}

// Words is Label for shown text, in the looks of its roles.
func (a *Artist) Words(x, y, size float64, anchor scene.Anchor, t model.Text) scene.Item {
	return Label(x, y, size, anchor, a.Runs(t)...)
}

// TextLines returns lines of a label one below the other, flush left. Very long ones are cut.
func (a *Artist) TextLines(lines []model.Text, size float64) Figure {
	var f Figure
	height := math.Round(size * LineHeight / TextSize)
	for _, line := range lines {
		runs := a.Runs(a.ShortText(line))
		if runs != nil {
			f.Put(Label(0, f.Height+height/2, size, scene.Start, runs...))
		}
		f.Width, f.Height = max(f.Width, math.Ceil(a.Fonts.Width(size, runs...))), f.Height+height
	}
	return f
}

// Heading returns a title in centred lines, for a figure of the width.
func (a *Artist) Heading(title string, size float64, face scene.Face, width float64) Figure {
	var f Figure
	if title == "" {
		return f
	}
	for _, line := range model.Wrapped(model.Plain.As(model.Visible(title)), max(TitleWidth, int(width/(size*0.65)))) {
		run := scene.Run{Text: line.String(), Face: face, Color: a.Ink}
		f.Put(Label(0, f.Height+size*0.65, size, scene.Middle, run))
		f.Width, f.Height = max(f.Width, a.Fonts.Width(size, run)), f.Height+math.Round(size*1.3)
	}
	scene.Move(f.Items, f.Width/2, 0)
	return f
}

// Curve returns an edge along the points of a scene.Curve.
func (a *Artist) Curve(points []scene.Point, highlight bool) scene.Item {
	if highlight {
		return scene.Item{Kind: scene.Curve, Points: points, Stroke: a.Accent.Line, Pen: 2 * edgePen}
	}
	return scene.Item{Kind: scene.Curve, Points: points, Stroke: a.Edge, Pen: edgePen}
}

// arrow returns a curve and the head at its end.
func (a *Artist) arrow(points []scene.Point, highlight bool) []scene.Item {
	last := len(points) - 1
	tip, before := points[last], last
	for before > 0 && points[before] == tip {
		before--
	}
	// The line stops inside the head, or its blunt end would show at the tip.
	line := a.Curve(points, highlight)
	size := arrowSize + 2*(line.Pen-edgePen)
	head := scene.Arrowhead(points[before], tip, size, line.Stroke)
	for i := before + 1; i <= last; i++ {
		points[i] = tip.Toward(points[before], size/2)
	}
	return []scene.Item{line, head}
}

// The room between pieces, in CSS pixels.
const PieceGap, SheetColumnGap = 18, 40

// A slide, in CSS pixels. At scale 1 its text is as large as 18 points are in a slide program.
const (
	SlideWidth, SlideHeight = 960, 540
	slideMargin             = 24
	slideTitleSize          = 28
	SlideTitleGap           = 14
)

// SlideTitle returns a title that fits the slide. It keeps to one line if a little shrinking will do.
func (a *Artist) SlideTitle(title string) Figure {
	const room, mostShrunk = SlideWidth - 2*slideMargin, 0.8
	f := a.Heading(a.Short(title), slideTitleSize, scene.Bold, scene.MaxSide)
	if f.Width*mostShrunk > room {
		f = a.Heading(a.Short(title), slideTitleSize, scene.Bold, SlideWidth-8*slideMargin)
	}
	return f.Scaled(min(1, room/f.Width))
}

// SlideRoom returns the room on a slide below its title.
func (a *Artist) SlideRoom(title string) scene.Extent {
	room := scene.Size(SlideWidth-2*slideMargin, SlideHeight-2*slideMargin)
	if title != "" {
		room.Height -= a.SlideTitle(title).Height + SlideTitleGap
	}
	return room
}
