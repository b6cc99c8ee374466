// Package picture writes views as SVG, PNG and PDF, and lends its pictures to HTML and LaTeX.
package picture

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
)

// pngDensity makes a PNG at scale 1 sharp on a projector or a fine screen.
const pngDensity = 2

// The largest pictures. An image with more pixels takes over 400 MB, and TeX has no larger numbers.
const maxPixels, maxTeXSide = 100_000_000, 16_000

// Write writes the one picture of v, or as many pages as a PDF needs.
func Write(j *job.Job, v model.View) { Draw(slide.New(j), v, j.Format == model.PDF) }

// Draw writes the one picture of v, or all its pages if several are allowed.
func Draw(d *slide.Designer, v model.View, several bool) {
	count, page := d.Series(v, several)
	scenes := make([]*scene.Scene, count)
	for i := 0; i < count && d.Err == nil; i++ {
		scenes[i] = d.Mount(page(d, i))
	}
	put(d, v, scenes...)
}

// Reel lays out frames, or any other view on slides. It returns their number, and a function that writes one.
func Reel(j *job.Job, v model.View) (count int, write func(*job.Job, int)) {
	layout := slide.New(j)
	count, page := layout.Series(v, true)
	if _, ok := v.(*model.Frames); ok && j.Err == nil {
		CheckSize(layout, v, layout.Mount(page(layout, 0)))
	}
	return count, func(j *job.Job, i int) {
		d := slide.New(j)
		d.Fonts.Missing = slices.Clone(layout.Fonts.Missing)
		d.Fonts.Unjoined = slices.Clone(layout.Fonts.Unjoined)
		put(d, v, d.Mount(page(d, i)))
	}
}

// CheckSize fails if a picture of v is too large for the format.
func CheckSize(d *slide.Designer, v model.View, s *scene.Scene) {
	scale, hint := d.Scale, model.TraitsOf(v).Hint
	if d.Format == model.PNG {
		scale *= pngDensity
	}
	w, h := math.Ceil(s.Width*scale), math.Ceil(s.Height*scale)
	fits := max(w, h) <= 8*scene.MaxSide // SVG has no pixels to store, and can be scrolled
	switch d.Format {
	case model.PNG:
		fits, hint = max(w, h) <= scene.MaxSide && w*h <= maxPixels, "lower the option scale, or "+hint
	case model.LaTeX:
		fits = max(s.Width, s.Height) <= maxTeXSide
	}
	if !fits {
		d.Fail(fmt.Errorf("the picture would be %.0f × %.0f pixels, too large to be of use; %s", w, h, hint))
	}
}

// put writes pages of v as one PDF, or each as SVG or PNG.
func put(d *slide.Designer, v model.View, scenes ...*scene.Scene) {
	for i := 0; i < len(scenes) && d.Err == nil; i++ {
		CheckSize(d, v, scenes[i])
		d.Fail(d.Ctx.Err())
	}
	if d.Err != nil {
		return
	}
	var data []byte
	switch d.Format {
	case model.PDF:
		data, d.Err = scene.PDF(d.Ctx, &d.Fonts, pdfScale(d, scenes), scenes...)
	case model.PNG:
		data, d.Err = scenes[0].PNG(d.Ctx, &d.Fonts, d.Scale*pngDensity)
	default:
		for _, s := range scenes {
			d.Put(s.SVG(d.Scale))
		}
	}
	d.Write(data)
	noteFlaws(d)
}

// pdfScale returns the points for each pixel. It keeps every page within the sizes that PDF allows.
func pdfScale(d *slide.Designer, pages []*scene.Scene) float64 {
	const leastSide, mostSide = 3, 14_400
	asked := d.Scale * scene.PointsPerPixel
	if d.Slide {
		asked = d.Scale // which makes it 13⅓ by 7½ inches, as slide programs do
	}
	scale := asked
	for _, s := range pages {
		scale = min(max(scale, leastSide/min(s.Width, s.Height)), mostSide/max(s.Width, s.Height))
	}
	if scale != asked {
		const note = "a side of a PDF page has 3 to 14,400 points, so the picture is drawn at the scale %.3g"
		d.Note(fmt.Sprintf(note, d.Scale*scale/asked))
	}
	return scale
}

// noteFlaws says which characters a picture does not show rightly. A browser sets the text of SVG by itself.
func noteFlaws(d *slide.Designer) {
	isOurs := d.Format == model.PNG || d.Format == model.PDF
	if len(d.Fonts.Missing) > 0 && d.Format != model.HTML {
		outcome := "it shows only if the viewer has a font for it"
		if isOurs {
			outcome = "an empty box is drawn instead (SVG can use the viewer's fonts)"
		}
		d.Note("the built-in font has no glyph for " + job.Characters(d.Fonts.Missing) + "; " + outcome)
	}
	if len(d.Fonts.Unjoined) > 0 && isOurs {
		d.Note("the letters are not joined at " + job.Characters(d.Fonts.Unjoined) + "; a viewer of SVG joins them")
	}
}

// An Appearance is an item that stays the same from one frame to another.
type Appearance struct {
	Markup      string
	First, Last int
	next        *Appearance // the one that is drawn after it
}

// Appearances merges the pictures of a series into one, for Beamer's overlays and the HTML page. It returns
// each item once for as long as it stays, in an order in which they can be drawn, and also the first frame.
func Appearances(
	j *job.Job, count int, draw func(frame int) *scene.Scene, markup func(*scene.Item) string,
) ([]*Appearance, *scene.Scene) {
	var head Appearance
	var first *scene.Scene
	latest := make(map[string]*Appearance) // by markup
	for frame := range count {
		j.Fail(j.Ctx.Err())
		if j.Err != nil {
			return nil, &scene.Scene{}
		}
		picture, before := draw(frame), &head
		first = cmp.Or(first, picture)
		for i := range picture.Items {
			text := markup(&picture.Items[i])
			switch a := latest[text]; {
			case a != nil && a.Last == frame: // the same item twice
			case a != nil && a.Last == frame-1:
				a.Last, before = frame, a
			default: // a new item follows the one that it follows in this frame
				before.next = &Appearance{text, frame, frame, before.next}
				before = before.next
				latest[text] = before
			}
		}
	}
	var all []*Appearance
	for a := head.next; a != nil; a = a.next {
		all = append(all, a)
	}
	return all, first
}
