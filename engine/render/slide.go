package render

import (
	"fmt"
	"math"
	"slices"

	"lookahead/engine/render/internal/scene"
)

// This file finds the layout of a slide by trial. It pours the view onto sheets (see sheet.go) in
// each style and at many scales. A trial scores its scale times its merit, and the best one is drawn.
//
// For example, a table of 24 short rows fits a slide in one piece at the scale 0.6, with the merit 1.
// As two runs side by side it fits at 1.1, with the merit 0.93. So it is drawn as two runs.

// A slide, in CSS pixels. At scale 1 its text is as large as 18 points are in a slide program.
const (
	slideWidth, slideHeight = 960, 540
	slideMargin             = 24
	slideTitleSize          = 28
	slideTitleGap           = 14
)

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
var cellWraps = [...]int{cellWidth, 44, 30, 20}

const tinyNote = "the type is too small for a class to read; a part of this would show larger"

// slideTitle returns a title that fits the slide. It keeps to one line if a little shrinking will do.
func (j *job) slideTitle(title string) figure {
	const room = slideWidth - 2*slideMargin
	f := j.heading(j.short(title), slideTitleSize, scene.Bold, maxSide)
	if f.width*leastScale > room {
		f = j.heading(j.short(title), slideTitleSize, scene.Bold, slideWidth-8*slideMargin)
	}
	return f.scaled(min(1, room/f.width))
}

// slideRoom returns the room on a slide below its title.
func (j *job) slideRoom(title string) extent {
	room := extent{slideWidth - 2*slideMargin, slideHeight - 2*slideMargin}
	if title != "" {
		room.height -= j.slideTitle(title).height + slideTitleGap
	}
	return room
}

// drawSlide returns the whole slide of a page.
func (j *job) drawSlide(p page) figure {
	return above(j.slideTitle(p.title), j.fillRoom(p), slideTitleGap).centred(extent{slideWidth, slideHeight})
}

// fillRoom returns the page in the middle of a slide's room. It shrinks if it must.
func (j *job) fillRoom(p page) figure {
	room := j.slideRoom(p.title)
	return p.scaled(min(1, p.scaleInto(room))).centred(room)
}

// slides lays v out in the largest type that fits one slide. If that is too
// small and several slides are allowed, each section of a report gets its own,
// and what is still too large goes on in further ones.
func (j *job) slides(v View, several bool) []page {
	d, isReport := v.(*Document)
	if !isReport {
		return j.fill(traitsOf(v).title, j.elements(v), largestScale, several)
	}
	sections := []*Document{d}
	if several {
		sections = d.sections()
	}
	var pages []page
	for _, section := range sections {
		title, blocks := section.Title, section.Blocks
		if isAt[Heading](blocks, 0) && !slices.ContainsFunc(blocks[1:], is[Heading]) {
			title, blocks = joinTitles(title, j.spelled(textOf(blocks[0]))), blocks[1:]
		}
		largest := largestScale
		if slices.ContainsFunc(blocks, isRunning) {
			largest = largestProse
		}
		pages = append(pages, j.fill(title, j.elements(&Document{Blocks: blocks}), largest, several)...)
	}
	return pages
}

func joinTitles(title, heading string) string {
	if title == "" {
		return heading
	}
	return title + ": " + heading
}

// sections divides a report before each heading. Each part has the report's title.
func (d *Document) sections() []*Document {
	sections := []*Document{{Title: d.Title}}
	for i, b := range d.Blocks {
		if i > 0 && is[Heading](b) {
			sections = append(sections, &Document{Title: d.Title})
		}
		last := sections[len(sections)-1]
		last.Blocks = append(last.Blocks, b)
	}
	return sections
}

// fill returns the slides that show the elements under a title.
func (j *job) fill(title string, elements []element, largest float64, several bool) []page {
	room := j.slideRoom(title)
	best := j.bestSheet(elements, room, largest)
	scale := min(best.scaleInto(room), largest)
	if scale < leastScale {
		best, scale = j.enlarged(elements, room, best, several)
	}
	pages := make([]page, len(best.sheets))
	for i, s := range best.sheets {
		pages[i] = page{title, s.draw().scaled(scale)}
		if title != "" && len(pages) > 1 {
			pages[i].title += fmt.Sprintf(" (%d/%d)", i+1, len(pages))
		}
	}
	return pages
}

// enlarged takes a pouring onto one sheet whose type is small. It returns one onto several sheets if that is
// allowed and helps, and otherwise the same one. It also returns the scale, and notes what stays too small.
func (j *job) enlarged(elements []element, room extent, one *pouring, several bool) (*pouring, float64) {
	scale := one.scaleInto(room)
	spread, spreadScale := j.bestSheets(elements, room)
	count := len(spread.sheets)
	helps := count > 1 && min(spreadScale, spread.scaleInto(room)) > scale
	switch {
	case several && count > 1 && (helps || scale < leastScale*0.9):
		if spread.scaleInto(room) < tinyScale {
			j.note(tinyNote)
		}
		return spread, spreadScale
	case helps && !several:
		const advice = "the type is small on one slide; a name such as slide-%%d.%s saves it on %d slides"
		j.note(fmt.Sprintf(advice, j.format, count))
	case scale < tinyScale:
		j.note(tinyNote)
	}
	return one, scale
}

// eachStyle calls try with a function that pours the elements at a scale, once for each style.
func (j *job) eachStyle(elements []element, room extent, try func(pourAt func(scale float64) *pouring)) {
	for _, wrap := range cellWraps {
		for _, share := range [...]float64{1, 0.55, 0.42} { // of the width, for prose
			for _, loose := range [...]bool{false, true} {
				try(func(scale float64) *pouring {
					larger := extent{room.width / scale, room.height / scale}
					return j.pour(elements, style{wrap, larger.width * share, loose}, larger)
				})
			}
		}
	}
}

// bestSheet returns the pouring that fits one sheet and reads best.
func (j *job) bestSheet(elements []element, room extent, largest float64) *pouring {
	var best *pouring
	bestScore := 0.0
	j.eachStyle(elements, room, func(pourAt func(float64) *pouring) {
		// A smaller scale may need less dividing, so the first that fits need not be the best.
		for scale := largest; scale > bestScore*scaleStep && j.err == nil; scale *= scaleStep {
			p := pourAt(scale)
			if len(p.sheets) > 1 || p.scaleInto(room) < scale*0.999 {
				continue
			}
			if p.score(room, largest) <= bestScore {
				continue
			}
			p = j.balanced(elements, p, room)
			if score := p.score(room, largest) * p.sheets[0].evenness(); score > bestScore*1.001 {
				best, bestScore = p, score
			}
		}
	})
	if j.err != nil {
		return j.pour(nil, style{}, room)
	}
	return best
}

// score says how well a pouring reads in a room. Type that is large enough gains little by being larger.
func (p *pouring) score(room extent, largest float64) float64 {
	fits := min(p.scaleInto(room), largest)
	return p.merit * (min(fits, amplyLarge) + 0.2*max(fits-amplyLarge, 0))
}

// evenness is 1, unless the last column is a stub, which looks like an afterthought.
func (s sheet) evenness() float64 {
	if s.columns[len(s.columns)-1].height < s.extent().height/5 {
		return 0.8
	}
	return 1
}

// balanced makes the columns of a sheet about equally tall, where that costs nothing.
func (j *job) balanced(elements []element, p *pouring, room extent) *pouring {
	best, lower := p, p.room
	for len(p.sheets[0].columns) > 1 {
		lower.height = min(lower.height, best.sheets[0].extent().height) * scaleStep
		next := j.pour(elements, p.style, lower)
		hasSameColumns := len(next.sheets) == 1 && len(next.sheets[0].columns) == len(p.sheets[0].columns)
		if !hasSameColumns || next.merit < p.merit || next.sheets[0].extent().height > lower.height {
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
func (j *job) bestSheets(elements []element, room extent) (best *pouring, scale float64) {
	bestScore := -1.0
	j.eachStyle(elements, room, func(pourAt func(float64) *pouring) {
		for s := leastScale; s <= amplyLarge && (best == nil || j.err == nil); s /= scaleStep {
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
