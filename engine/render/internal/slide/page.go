// Package slide arranges figures on pages: one of their own size, slides in the largest type that fits,
// or frames in which nothing moves.
package slide

import (
	"math"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// A Designer lays out pages for one job.
type Designer struct{ *draw.Artist }

// New returns a designer with the job's theme.
func New(j *job.Job) *Designer { return &Designer{draw.New(j)} }

// A Page is one picture, before it is put on its background.
type Page struct {
	Title string
	draw.Figure
}

// Pages draws any view but frames. A slide that is too full goes on in further ones if several are allowed.
func (d *Designer) Pages(v model.View, several bool) []Page {
	if !d.Drawable(v) {
		return nil
	}
	if d.Slide {
		slides := d.slides(v, several)
		d.Within(limit.Frames, "making the slides", len(slides), model.DataHint)
		return slides
	}
	return []Page{{model.TraitsOf(v).Title, d.Natural(v)}}
}

// Series is like Pages, but also takes frames. It draws one only when that is asked for, and by any designer.
func (d *Designer) Series(v model.View, several bool) (count int, page func(by *Designer, i int) Page) {
	if f, ok := v.(*model.Frames); ok {
		s := d.NewStage(f, true)
		return len(f.Steps), func(by *Designer, i int) Page { return by.DrawFrame(s, i) }
	}
	pages := d.Pages(v, several)
	return len(pages), func(_ *Designer, i int) Page { return pages[i] }
}

// Natural returns a view at its natural size, without its title.
func (d *Designer) Natural(v model.View) draw.Figure {
	switch v := v.(type) {
	case *model.Grid:
		return d.drawWithKey(v)
	case *model.Forest:
		return d.DrawForest(v)
	case *model.Document:
		const proseWidth = 760
		return d.pour(d.elements(v), style{wrap: model.CellWidth, proseWidth: proseWidth}, endless).sheets[0].draw()
	}
	// Diagrams stand in several columns if that gives the picture a better shape.
	return d.bestSheet(d.elements(v), d.SlideRoom(""), 1).sheets[0].draw()
}

// Mount puts a page under its title, on the background.
func (d *Designer) Mount(p Page) *scene.Scene {
	var f draw.Figure
	if d.Slide {
		f = draw.Above(d.SlideTitle(p.Title), d.FillRoom(p), draw.SlideTitleGap)
		return d.SceneOf(f.Centred(scene.Size(draw.SlideWidth, draw.SlideHeight)), p.Title)
	}
	title := d.Heading(p.Title, draw.TitleSize, scene.Bold, p.Width)
	f.Add(draw.Above(title, p.Figure, draw.Margin), draw.Margin, draw.Margin)
	f.Extent = scene.Size(f.Width+draw.Margin, f.Height+draw.Margin)
	return d.SceneOf(f, p.Title)
}

func (d *Designer) SceneOf(f draw.Figure, title string) *scene.Scene {
	return &scene.Scene{
		Width: math.Ceil(f.Width), Height: math.Ceil(f.Height),
		Background: d.Background(), Title: model.Visible(title), Items: f.Items,
	}
}

// FillRoom returns the page in the middle of a slide's room. It shrinks if it must.
func (d *Designer) FillRoom(p Page) draw.Figure {
	room := d.SlideRoom(p.Title)
	return p.Scaled(min(1, p.ScaleInto(room))).Centred(room)
}
