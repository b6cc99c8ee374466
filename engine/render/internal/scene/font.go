package scene

import (
	"strings"
	"sync"

	"github.com/go-fonts/dejavu/dejavusans"
	"github.com/go-fonts/dejavu/dejavusansbold"
	"github.com/go-fonts/dejavu/dejavusansmono"
	"github.com/go-fonts/dejavu/dejavusansoblique"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

// A Face is a cut of DejaVu Sans. Few sans-serif fonts are wider, so text that
// was measured in it still fits when a viewer has to use another.
type Face uint8

// The faces.
const (
	Regular Face = iota
	Italic
	Bold
	Mono
	numFaces
)

// em is the size at which glyphs are loaded: the fonts' own grid.
const em = 2048

// firstMark is the first character that is not simple.
const firstMark = 0x300

var fontFiles = [numFaces][]byte{
	Regular: dejavusans.TTF, Italic: dejavusansoblique.TTF, Bold: dejavusansbold.TTF, Mono: dejavusansmono.TTF,
}

var fonts = sync.OnceValue(func() (all [numFaces]*sfnt.Font) {
	for face, data := range fontFiles {
		f, err := sfnt.Parse(data)
		if err != nil {
			panic("scene: a built-in font is damaged: " + err.Error())
		}
		all[face] = f
	}
	return all
})

// A Typesetter measures and outlines glyphs, and remembers those that no face
// has. The zero value is ready; it is not for concurrent use.
type Typesetter struct {
	buffer   sfnt.Buffer
	glyphs   map[glyphKey]glyph
	Missing  []rune // in the order met, once for each face
	Unjoined []rune // letters for which the font has no forms that join their neighbours
}

type glyphKey struct {
	r    rune
	face Face
}

type glyph struct {
	r       rune
	simple  bool // it is no mark, and no letter that runs from right to left
	face    Face // the one that has it
	index   sfnt.GlyphIndex
	advance float64 // in ems
}

func (t *Typesetter) glyph(r rune, face Face) glyph {
	key := glyphKey{r, face}
	if g, ok := t.glyphs[key]; ok {
		return g
	}
	// A viewer may find a missing glyph elsewhere, most likely a square one.
	g := glyph{r: r, simple: !isMark(r) && !isRightToLeft(r), advance: 1}
	for _, f := range []Face{face, Regular, Bold} {
		index, _ := fonts()[f].GlyphIndex(&t.buffer, r) // 0 after an error
		advance, err := fonts()[f].GlyphAdvance(&t.buffer, index, fixed.I(em)/64, font.HintingNone)
		if index != 0 && err == nil {
			g.face, g.index, g.advance = f, index, float64(advance)/em
			break
		}
	}
	if g.index == 0 {
		t.Missing = append(t.Missing, r)
	}
	if t.glyphs == nil {
		t.glyphs = make(map[glyphKey]glyph)
	}
	t.glyphs[key] = g
	return g
}

// has reports whether the regular face has r, without counting it as missing.
func (t *Typesetter) has(r rune) bool {
	index, _ := fonts()[Regular].GlyphIndex(&t.buffer, r) // 0 after an error
	return index != 0
}

// isSimple reports whether each glyph of the run just follows the one before it.
func (t *Typesetter) isSimple(run Run) bool {
	return !strings.ContainsFunc(run.Text, func(r rune) bool { return r >= firstMark && !t.glyph(r, run.Face).simple })
}

// Width returns the length of the runs at a font size.
func (t *Typesetter) Width(size float64, runs ...Run) float64 {
	width := 0.0
	for _, run := range runs {
		before := width
		for _, r := range run.Text {
			g := t.glyph(r, run.Face)
			if !g.simple {
				_, own := t.set(run)
				width = before + own
				break
			}
			width += g.advance
		}
	}
	return width * size
}

// setLabel passes each run of a label to draw: its glyphs at their places in the scene, and its underline or nil.
func (t *Typesetter) setLabel(it *Item, draw func(run Run, glyphs []setGlyph, underline *Item)) {
	x := it.X - t.Width(it.Size, it.Runs...)*float64(it.Anchor)/2
	for _, run := range it.Runs {
		glyphs, width := t.set(run)
		for i, g := range glyphs {
			glyphs[i].Point = Point{x + g.X*it.Size, it.Y + g.Y*it.Size}
		}
		var underline *Item
		if run.Underline {
			underline = &Item{X: x, Y: it.Y + it.Size*0.14, W: width * it.Size, H: it.Size * 0.08, Fill: run.Color}
		}
		draw(run, glyphs, underline)
		x += width * it.Size
	}
}
