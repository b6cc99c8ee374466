package scene

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	algorithm "github.com/go-text/typesetting/bidi" // that of x/text pairs no brackets
	"golang.org/x/image/font"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/bidi"
	"golang.org/x/text/unicode/norm"
)

// This file sets the text in which a glyph does not simply follow the one before it: letters
// that run from right to left, letters that join, and marks that stand on a letter.

// A setGlyph is a glyph at its place in a run, in ems from the start of the baseline.
type setGlyph struct {
	glyph
	Point
}

// mostMarks is more than any writing piles on one letter. Further ones are neither placed nor
// reordered, which would be slow, and so they cover each other.
const mostMarks = 8

// set returns the glyphs of a run, and its width in ems.
func (t *Typesetter) set(run Run) (glyphs []setGlyph, width float64) {
	text := run.Text
	if !t.isSimple(run) {
		text = inVisualOrder(t.joined(norm.NFC.String(text)))
	}
	glyphs = make([]setGlyph, 0, len(text))
	letter := 0 // the index of the last glyph that is no mark
	for i, r := range []rune(text) {
		g := setGlyph{t.glyph(r, run.Face), Point{X: width}}
		switch {
		case !isMark(r) || g.index == 0 || i == 0:
			letter, width = i, width+g.advance
		case i-letter <= mostMarks:
			g.Point = t.placeMark(g.glyph, glyphs[letter:])
		default:
			g.Point = glyphs[i-1].Point
		}
		glyphs = append(glyphs, g)
	}
	return glyphs, width
}

func isMark(r rune) bool { return r >= firstMark && unicode.In(r, unicode.Mn, unicode.Me) }

// placeMark returns the place of a mark on a letter that may have marks already. It
// is centred, and moves up or down as far as it must to be clear of them all.
func (t *Typesetter) placeMark(mark glyph, under []setGlyph) Point {
	const (
		gap             = 0.05
		over, beneath   = -0.5, -0.05 // a mark whose middle is between these heights lies across its letter
		hebrewSideMarks = "\u05b9\u05c1\u05c2"
	)
	letter := under[0]
	if strings.ContainsRune(hebrewSideMarks, mark.r) {
		return letter.Point // the side tells shin from sin, and the font has them there
	}
	from, to := t.ink(mark)
	left, right := t.ink(letter.glyph)
	place := Point{X: letter.X + (left.X+right.X-from.X-to.X)/2}
	for _, g := range under {
		top, bottom := t.ink(g.glyph)
		if middle := (from.Y + to.Y) / 2; middle < over {
			place.Y = min(place.Y, g.Y+top.Y-gap-to.Y)
		} else if middle > beneath {
			place.Y = max(place.Y, g.Y+bottom.Y+gap-from.Y)
		}
	}
	return place
}

// ink returns the top left and the bottom right corner of what a glyph covers, in ems.
func (t *Typesetter) ink(g glyph) (from, to Point) {
	b, _, _ := fonts()[g.face].GlyphBounds(&t.buffer, g.index, fixed.I(em)/64, font.HintingNone) // empty after an error
	return Point{float64(b.Min.X) / em, float64(b.Min.Y) / em}, Point{float64(b.Max.X) / em, float64(b.Max.Y) / em}
}

// The forms of an Arabic letter, in Unicode's order. One that has only the first two never joins the next letter.
const isolated, final, initial, medial = 0, 1, 2, 3

// arabicForms gives the forms of each letter, and of lam with each alef. Unicode has a character for each form.
var arabicForms = sync.OnceValue(func() map[string][]rune {
	const tatweel = '\u0640' // a bare piece of the joining line
	forms := map[string][]rune{string(tatweel): {tatweel, tatweel, tatweel, tatweel}}
	for _, block := range [][2]rune{{0xFE80, 0xFEFC}, {0xFB50, 0xFBB1}, {0xFBD3, 0xFBE9}, {0xFBFC, 0xFBFF}} {
		for r := block[0]; r <= block[1]; r++ {
			letter := norm.NFKC.String(string(r))
			forms[letter] = append(forms[letter], r)
		}
	}
	return forms
})

// isJoining reports whether r is a letter, and not one of its forms, in a joining script that the font has.
func isJoining(r rune) bool {
	return r < 0xFB50 && unicode.In(r, unicode.Arabic, unicode.Nko) && unicode.Is(unicode.Lo, r)
}

// joined gives each Arabic letter the form that its neighbours ask for. Marks between them do not count.
func (t *Typesetter) joined(text string) string {
	const shadda, lam = '\u0651', "\u0644"
	var out []rune
	var before []rune // the forms of the last letter, which is out[last] in one of them
	last, form := 0, isolated
	for _, r := range text {
		forms := arabicForms()[string(r)]
		if slices.ContainsFunc(forms, func(r rune) bool { return !t.has(r) }) {
			forms = nil
		}
		if forms == nil && isJoining(r) && t.has(r) && !slices.Contains(t.Unjoined, r) {
			t.Unjoined = append(t.Unjoined, r)
		}
		switch {
		case r == shadda && before != nil && len(out)-last <= mostMarks:
			// It lies between its letter and the vowel, though Unicode sorts it last.
			out = slices.Insert(out, last+1, r)
		case isMark(r):
			out = append(out, r)
		case len(before) <= initial || len(forms) <= final:
			out, before, last, form = append(out, r), forms, len(out), isolated
		case before[isolated] == arabicForms()[lam][isolated] && arabicForms()[lam+string(r)] != nil:
			before = arabicForms()[lam+string(r)]
			out[last] = before[form]
		default:
			out[last] = before[form+initial] // isolated becomes initial, and final medial
			out, before, last, form = append(out, forms[final]), forms, len(out), final
		}
	}
	return string(out)
}

func classOf(r rune) bidi.Class {
	properties, _ := bidi.LookupRune(r)
	return properties.Class()
}

func isRightToLeft(r rune) bool { return classOf(r) == bidi.R || classOf(r) == bidi.AL }

// HasRightToLeft reports whether some of the text runs from right to left.
func HasRightToLeft(text string) bool {
	for i := range len(text) {
		// In UTF-8 no such letter begins with another byte, so arrows and operators cost no look-up.
		if b := text[i]; b >= 0xD6 && b <= 0xE0 || b == 0xEF || b == 0xF0 {
			return strings.ContainsFunc(text[i:], isRightToLeft)
		}
	}
	return false
}

// inVisualOrder returns the text from left to right, by Unicode's bidirectional
// algorithm. Its first letter gives its direction. Marks still follow their letters.
func inVisualOrder(text string) string {
	if !HasRightToLeft(text) {
		return text
	}
	characters := []rune(text)
	runs := new(algorithm.Paragraph).Segment(characters, algorithm.Neutral)
	first := strings.IndexFunc(text, func(r rune) bool { return isRightToLeft(r) || classOf(r) == bidi.L })
	leftwards := strings.IndexFunc(text, isRightToLeft) == first
	done, open := "", "" // the open part is the one that grows to the left
	for i := range runs.NumRuns() {
		run := runs.Run(i)
		part := string(characters[run.Start:run.End])
		switch {
		case !run.IsLeftToRight():
			open = backwards(part) + open
		case leftwards:
			open = part + open
		default: // a number still belongs to the letters before it
			number := part[:numberAtStart(part)]
			open = number + open
			if number != part {
				done, open = done+open+part[len(number):], ""
			}
		}
	}
	return done + open
}

// numberAtStart returns the length of the number that text begins with, with its signs, as in 1,000.5%.
func numberAtStart(text string) (end int) {
	for i, r := range text {
		switch classOf(r) {
		case bidi.EN, bidi.AN:
			end = i + len(string(r))
		case bidi.ET, bidi.NSM:
			if end == i && i > 0 {
				end = i + len(string(r))
			}
		case bidi.ES, bidi.CS:
			if end != i {
				return end
			}
		default:
			return end
		}
	}
	return end
}

var mirrorAngles = strings.NewReplacer("<", ">", ">", "<", "«", "»", "»", "«", "≤", "≥", "≥", "≤")

// backwards reverses text and mirrors its brackets, but keeps the marks after their letters.
func backwards(text string) string {
	reversed := []rune(mirrorAngles.Replace(bidi.ReverseString(text)))
	from := 0
	for i, r := range reversed {
		if !isMark(r) {
			slices.Reverse(reversed[from : i+1])
			from = i + 1
		}
	}
	return string(reversed)
}
