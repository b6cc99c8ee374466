package render

import (
	"fmt"
	"math"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/scene"
)

// pngDensity makes a PNG at scale 1 sharp on a projector or a fine screen.
const pngDensity = 2

// The largest pictures. Most programs cannot open an image with a longer side,
// and one with more pixels takes over 400 MB.
const (
	maxSide    = 32_000
	maxPixels  = 100_000_000
	maxTeXSide = 16_000 // TeX has no larger numbers
)

// A page is one picture, before it is put on its background.
type page struct {
	title string
	figure
}

// pages draws any view but frames. A slide that is too full goes on in further ones if several are allowed.
func (j *job) pages(v View, several bool) []page {
	if !j.drawable(v) {
		return []page{{}}
	}
	if j.Slide {
		slides := j.slides(v, several)
		j.within(limit.Frames, "making the slides", len(slides), dataHint)
		return slides
	}
	return []page{{traitsOf(v).title, j.draw(v)}}
}

// draw returns a view at its natural size, without its title.
func (j *job) draw(v View) figure {
	switch v := v.(type) {
	case *Grid:
		return j.drawWithKey(v)
	case *Forest:
		return j.drawForest(v)
	case *Document:
		const proseWidth = 760
		return j.pour(j.elements(v), style{wrap: cellWidth, proseWidth: proseWidth}, endless).sheets[0].draw()
	}
	// Diagrams stand in several columns if that gives the picture a better shape.
	return j.bestSheet(j.elements(v), j.slideRoom(""), 1).sheets[0].draw()
}

// mount puts a page under its title, on the background.
func (j *job) mount(p page) *scene.Scene {
	var f figure
	if j.Slide {
		f = j.drawSlide(p)
	} else {
		f.add(above(j.heading(p.title, titleSize, scene.Bold, p.width), p.figure, margin), margin, margin)
		f.extent = extent{f.width + margin, f.height + margin}
	}
	return j.sceneOf(f, p.title)
}

func (j *job) sceneOf(f figure, title string) *scene.Scene {
	return &scene.Scene{
		Width: math.Ceil(f.width), Height: math.Ceil(f.height),
		Background: j.background(), Title: visible(title), Items: f.items,
	}
}

// drawable reports whether v is within limit.Picture.
func (j *job) drawable(v View) bool {
	traits := traitsOf(v)
	j.sizeHint = traits.hint
	return j.within(limit.Picture, "drawing "+traits.drawn, sizeOf(v), traits.hint)
}

// sizeOf returns what a view counts against limit.Picture.
func sizeOf(v View) int {
	const (
		cellsPerRow  = 25 // many rows and many columns are each bearable, but not together
		bytesPerLine = 80
	)
	size := 0
	switch v := v.(type) {
	case *Grid:
		size = max(len(v.Rows), len(v.Columns), len(v.Rows)*len(v.Columns)/cellsPerRow)
		if v.Key != nil {
			size = max(size, sizeOf(v.Key))
		}
	case *Graph:
		size = len(v.Vertices)
		for _, e := range v.Edges {
			size += max(len(e.Label), 1)
		}
	case *Railroad:
		for _, rule := range v.Rules {
			size += rule.Track.size()
		}
	case *Chart:
		size = len(v.Labels) * len(v.Series) / cellsPerRow
	case *Document:
		for _, b := range v.Blocks {
			if inner, ok := b.(View); ok {
				size += sizeOf(inner)
			} else {
				size += 1 + len(textOf(b).String())/bytesPerLine
			}
		}
	case *Frames:
		if v.Tree == nil {
			return sizeOf(v.Table)
		}
		size = len(v.Tree.Nodes)
	default:
		for _, t := range treesOf(v) {
			size += len(t.Nodes)
		}
	}
	return size
}

// checkSize fails if the picture is too large for the format.
func (j *job) checkSize(s *scene.Scene) {
	scale, hint := j.Scale, j.sizeHint
	if j.format == PNG {
		scale *= pngDensity
	}
	w, h := math.Ceil(s.Width*scale), math.Ceil(s.Height*scale)
	fits := max(w, h) <= 8*maxSide // SVG has no pixels to store, and can be scrolled
	switch j.format {
	case PNG:
		fits, hint = max(w, h) <= maxSide && w*h <= maxPixels, "lower the option scale, or "+hint
	case LaTeX:
		fits = max(s.Width, s.Height) <= maxTeXSide
	}
	if !fits {
		j.fail(fmt.Errorf("the picture would be %.0f × %.0f pixels, too large to be of use; %s", w, h, hint))
	}
}

// pictures writes pages as one PDF, or each as SVG or PNG.
func (j *job) pictures(pages ...page) {
	scenes := make([]*scene.Scene, len(pages))
	for i := 0; i < len(pages) && j.err == nil; i++ {
		scenes[i] = j.mount(pages[i])
		j.checkSize(scenes[i])
		j.fail(j.ctx.Err())
	}
	if j.err != nil {
		return
	}
	var data []byte
	switch j.format {
	case PDF:
		points := dotPoints
		if j.Slide {
			points = 1 // which makes it 13⅓ by 7½ inches, as slide programs do
		}
		data, j.err = scene.PDF(j.ctx, &j.fonts, j.Scale*points, scenes...)
	case PNG:
		data, j.err = scenes[0].PNG(j.ctx, &j.fonts, j.Scale*pngDensity)
	default:
		for _, s := range scenes {
			j.put(s.SVG(j.Scale))
		}
	}
	j.Write(data)
}
