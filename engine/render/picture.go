package render

import (
	"fmt"
	"math"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/scene"
)

// Lengths in a picture, in CSS pixels.
const (
	margin     = 20
	titleSize  = 24
	titleWidth = 48 // the columns at which a title over a narrow picture is wrapped
	textSize   = 18
	lineHeight = 26
	treeGap    = 64 // between the trees of a forest

	// middleToBaseline centres capitals and digits on a line, in ems.
	middleToBaseline = 0.35
)

// pngDensity makes a PNG at scale 1 sharp on a projector or a fine screen.
const pngDensity = 2

// The largest pictures. Most programs cannot open an image with a longer side,
// and one with more pixels takes over 400 MB.
const (
	maxSide   = 32_000
	maxPixels = 100_000_000
)

// A figure is a part of a picture, with its top left corner at the origin.
type figure struct {
	width, height float64
	items         []scene.Item
}

// add draws part with its corner at (x, y), and grows to hold it.
func (f *figure) add(part figure, x, y float64) {
	from := len(f.items)
	f.items = append(f.items, part.items...)
	scene.Move(f.items[from:], x, y)
	f.width, f.height = max(f.width, x+part.width), max(f.height, y+part.height)
}

// above returns two figures centred one above the other.
func above(top, bottom figure, gap float64) figure {
	if top.height == 0 {
		return bottom
	}
	f := figure{width: max(top.width, bottom.width)}
	f.add(top, math.Round((f.width-top.width)/2), 0)
	f.add(bottom, math.Round((f.width-bottom.width)/2), top.height+gap)
	return f
}

// label returns a line of text whose middle is at the height y.
func label(x, y, size float64, anchor scene.Anchor, runs ...scene.Run) scene.Item {
	return scene.Item{Kind: scene.Label, X: x, Y: y + size*middleToBaseline, Size: size, Anchor: anchor, Runs: runs}
}

// heading returns a title in centred lines, for a figure of the width.
func (j *job) heading(title string, size float64, face scene.Face, width float64) figure {
	var f figure
	if title == "" {
		return f
	}
	for _, line := range wrap(Plain.As(visible(title)), max(titleWidth, int(width/(size*0.65)))) {
		run := scene.Run{Text: line.String(), Face: face, Color: j.ink}
		f.items = append(f.items, label(0, f.height+size*0.65, size, scene.Middle, run))
		f.width, f.height = max(f.width, j.fonts.Width(size, run)), f.height+math.Round(size*1.3)
	}
	scene.Move(f.items, f.width/2, 0)
	return f
}

// mount puts a figure under its title, on the background.
func (j *job) mount(f figure, title string) *scene.Scene {
	f = above(j.heading(title, titleSize, scene.Bold, f.width), f, margin)
	scene.Move(f.items, margin, margin)
	return &scene.Scene{
		Width: math.Ceil(f.width + 2*margin), Height: math.Ceil(f.height + 2*margin),
		Background: j.background(), Title: visible(title), Items: f.items,
	}
}

// drawable reports whether v is within limit.Picture.
func (j *job) drawable(v View) bool {
	switch v := v.(type) {
	case *Grid:
		// Many rows and many columns are each bearable, but not together.
		const cellsPerRow = 25
		return j.within(limit.Picture, "drawing this table", max(len(v.Rows), len(v.Columns), len(v.Rows)*len(v.Columns)/cellsPerRow), dataHint)
	case *Graph:
		return j.within(limit.Picture, "drawing this graph", len(v.Vertices)+len(v.Edges), "save it as DOT")
	case *Frames:
		return j.drawable(v.Tree)
	}
	nodes := 0
	for _, t := range treesOf(v) {
		nodes += len(t.Nodes)
	}
	return j.within(limit.Picture, "drawing this tree", nodes, foldHint)
}

// scene draws a *Grid, *Tree or *Forest.
func (j *job) scene(v View) *scene.Scene {
	if !j.drawable(v) {
		return &scene.Scene{}
	}
	var s *scene.Scene
	hint := foldHint
	switch v := v.(type) {
	case *Grid:
		s, hint = j.mount(j.drawGrid(v), v.Title), dataHint
	case *Tree:
		s = j.mount(j.drawTree(v, j.layOut(v)), v.Title)
	case *Forest:
		s = j.mount(j.drawForest(v), v.Title)
	}
	j.checkSize(s, hint)
	return s
}

func (j *job) checkSize(s *scene.Scene, hint string) {
	scale := j.Scale
	if j.format == PNG {
		scale *= pngDensity
	}
	w, h := math.Ceil(s.Width*scale), math.Ceil(s.Height*scale)
	fits := max(w, h) <= 8*maxSide // SVG has no pixels to store, and can be scrolled
	switch j.format {
	case PNG:
		fits, hint = max(w, h) <= maxSide && w*h <= maxPixels, "lower the option scale, or "+hint
	case LaTeX:
		fits = max(s.Width, s.Height) <= maxSide // TeX's longest length
	}
	if !fits {
		j.fail(fmt.Errorf("the picture would be %.0f × %.0f pixels, too large to be of use; %s", w, h, hint))
	}
}

// picture writes a scene as SVG or PNG.
func (j *job) picture(s *scene.Scene) {
	if j.err != nil {
		return
	}
	if j.format != PNG {
		j.put(s.SVG(j.Scale))
		return
	}
	data, err := s.PNG(j.ctx, &j.fonts, j.Scale*pngDensity)
	j.fail(err)
	j.Write(data)
}
