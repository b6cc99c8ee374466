package slide

import (
	"fmt"
	"math"
	"slices"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// This file finds the layout of a slide by trial. It pours the view onto sheets (see sheet.go) in
// each style and at many scales. A trial scores its scale times its merit, and the best one is drawn.
//
// For example, a table of 24 short rows fits a slide in one piece at the scale 0.6, with the merit 1.
// As two runs side by side it fits at 1.1, with the merit 0.93. So it is drawn as two runs.

// The scales of what is on a slide.
const (
	largestScale = 1.55 // larger type only looks odd
	largestProse = 1.4  // that of a slide with sentences
	amplyLarge   = 1.15 // nothing is divided to get beyond this
	leastScale   = 0.8  // below this, what can go on in further slides does
	tinyScale    = 0.5  // below this, a note says that a class cannot read it
	scaleStep    = 0.96
)

// cellWraps are the widths at which cells may be wrapped, in columns of text.
var cellWraps = [...]int{model.CellWidth, 44, 30, 20}

const tinyNote = "the type is too small for a class to read; a part of this would show larger"

// slides lays v out in the largest type that fits one slide. If that is too
// small and several slides are allowed, each section of a report gets its own,
// and what is still too large goes on in further ones.
func (d *Designer) slides(v model.View, several bool) []Page {
	report, isReport := v.(*model.Document)
	if !isReport {
		return d.fill(model.TraitsOf(v).Title, d.elements(v), largestScale, several)
	}
	sections := []*model.Document{report}
	if several {
		sections = sectionsOf(report)
	}
	var pages []Page
	for _, section := range sections {
		title, blocks := section.Title, section.Blocks
		if model.IsAt[model.Heading](blocks, 0) && !slices.ContainsFunc(blocks[1:], model.Is[model.Heading]) {
			title, blocks = joinTitles(title, d.Spelled(model.TextOf(blocks[0]))), blocks[1:]
		}
		largest := largestScale
		if slices.ContainsFunc(blocks, model.IsRunning) {
			largest = largestProse
		}
		pages = append(pages, d.fill(title, d.elements(&model.Document{Blocks: blocks}), largest, several)...)
	}
	return pages
}

func joinTitles(title, heading string) string {
	if title == "" {
		return heading
	}
	return title + ": " + heading
}

// sectionsOf divides a report before each heading. Each part has the report's title.
func sectionsOf(d *model.Document) []*model.Document {
	sections := []*model.Document{{Title: d.Title}}
	for i, b := range d.Blocks {
		if i > 0 && model.Is[model.Heading](b) {
			sections = append(sections, &model.Document{Title: d.Title})
		}
		last := sections[len(sections)-1]
		last.Blocks = append(last.Blocks, b)
	}
	return sections
}

// fill returns the slides that show the elements under a title.
func (d *Designer) fill(title string, elements []element, largest float64, several bool) []Page {
	room := d.SlideRoom(title)
	best := d.bestSheet(elements, room, largest)
	scale := min(best.scaleInto(room), largest)
	if scale < leastScale {
		best, scale = d.enlarged(elements, room, best, several)
	}
	pages := make([]Page, len(best.sheets))
	for i, s := range best.sheets {
		pages[i] = Page{title, s.draw().Scaled(scale)}
		if title != "" && len(pages) > 1 {
			pages[i].Title += fmt.Sprintf(" (%d/%d)", i+1, len(pages))
		}
	}
	return pages
}

// enlarged takes a pouring onto one sheet whose type is small. It returns one onto several sheets if that is
// allowed and helps, and otherwise the same one. It also returns the scale, and notes what stays too small.
func (d *Designer) enlarged(elements []element, room scene.Extent, one *pouring, several bool) (*pouring, float64) {
	scale := one.scaleInto(room)
	spread, spreadScale := d.bestSheets(elements, room)
	count := len(spread.sheets)
	helps := count > 1 && min(spreadScale, spread.scaleInto(room)) > scale
	switch {
	case several && count > 1 && (helps || scale < leastScale*0.9):
		if spread.scaleInto(room) < tinyScale {
			d.Note(tinyNote)
		}
		return spread, spreadScale
	case helps && !several:
		const advice = "the type is small on one slide; a name such as slide-%%d.%s saves it on %d slides"
		d.Note(fmt.Sprintf(advice, d.Format, count))
	case scale < tinyScale:
		d.Note(tinyNote)
	}
	return one, scale
}

// eachStyle calls try with a function that pours the elements at a scale, once for each style.
func (d *Designer) eachStyle(elements []element, room scene.Extent, try func(pourAt func(scale float64) *pouring)) {
	for _, wrap := range cellWraps {
		for _, share := range [...]float64{1, 0.55, 0.42} { // of the width, for prose
			for _, loose := range [...]bool{false, true} {
				try(func(scale float64) *pouring {
					larger := scene.Size(room.Width/scale, room.Height/scale)
					return d.pour(elements, style{wrap, larger.Width * share, loose}, larger)
				})
			}
		}
	}
}

// bestSheet returns the pouring that fits one sheet and reads best.
func (d *Designer) bestSheet(elements []element, room scene.Extent, largest float64) *pouring {
	var best *pouring
	bestScore := 0.0
	d.eachStyle(elements, room, func(pourAt func(float64) *pouring) {
		// A smaller scale may need less dividing, so the first that fits need not be the best.
		for scale := largest; scale > bestScore*scaleStep && d.Err == nil; scale *= scaleStep {
			p := pourAt(scale)
			if len(p.sheets) > 1 || p.scaleInto(room) < scale*0.999 {
				continue
			}
			if p.score(room, largest) <= bestScore {
				continue
			}
			p = d.balanced(elements, p, room)
			if score := p.score(room, largest) * p.sheets[0].evenness(); score > bestScore*1.001 {
				best, bestScore = p, score
			}
		}
	})
	if d.Err != nil {
		return d.pour(nil, style{}, room)
	}
	return best
}

// score says how well a pouring reads in a room. Type that is large enough gains little by being larger.
func (p *pouring) score(room scene.Extent, largest float64) float64 {
	fits := min(p.scaleInto(room), largest)
	return p.merit * (min(fits, amplyLarge) + 0.2*max(fits-amplyLarge, 0))
}

// evenness is 1, unless the last column is a stub, which looks like an afterthought.
func (s sheet) evenness() float64 {
	if s.columns[len(s.columns)-1].Height < s.extent().Height/5 {
		return 0.8
	}
	return 1
}

// balanced makes the columns of a sheet about equally tall, where that costs nothing.
func (d *Designer) balanced(elements []element, p *pouring, room scene.Extent) *pouring {
	best, lower := p, p.room
	for len(p.sheets[0].columns) > 1 {
		lower.Height = min(lower.Height, best.sheets[0].extent().Height) * scaleStep
		next := d.pour(elements, p.style, lower)
		hasSameColumns := len(next.sheets) == 1 && len(next.sheets[0].columns) == len(p.sheets[0].columns)
		if !hasSameColumns || next.merit < p.merit || next.sheets[0].extent().Height > lower.Height {
			break
		}
		if next.scaleInto(room) < p.scaleInto(room)*0.9 {
			break
		}
		best = next
	}
	return best
}

// bestSheets returns a pouring onto few sheets in type that can be read, and its scale.
func (d *Designer) bestSheets(elements []element, room scene.Extent) (best *pouring, scale float64) {
	bestScore := -1.0
	d.eachStyle(elements, room, func(pourAt func(float64) *pouring) {
		for s := leastScale; s <= amplyLarge && (best == nil || d.Err == nil); s /= scaleStep {
			p := pourAt(s)
			// One more slide is worth it if the type grows by enough, or less is divided.
			// The smallest type counts most, and the other sheets decide between near equals.
			size := 0.85*min(s, p.scaleInto(room)) + 0.15*p.meanScale(s, room)
			score := p.merit * size / math.Sqrt(float64(len(p.sheets)))
			if score > bestScore*1.001 {
				best, bestScore, scale = p, score, s
			}
		}
	})
	return best, scale
}
