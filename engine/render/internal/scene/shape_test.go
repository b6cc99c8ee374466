package scene

import (
	"slices"
	"strings"
	"testing"
	"unicode"
)

// hebrew turns capitals into Hebrew letters, so that the cases below can be read in any editor.
func hebrew(s string) string {
	return strings.Map(func(r rune) rune {
		if r >= 'A' && r <= 'Z' {
			return r - 'A' + 0x5D0
		}
		return r
	}, s)
}

func drawn(t *Typesetter, text string) string {
	var letters []rune
	glyphs, _ := t.set(Run{Text: text})
	for _, g := range glyphs {
		letters = append(letters, g.r)
	}
	return string(letters)
}

func TestVisualOrder(t *testing.T) {
	for typed, want := range map[string]string{
		"abc":                 "abc",
		"ABC":                 "CBA",
		"AB CD!":              "!DC BA",
		"AB (CD) <E>":         "<E> (DC) BA",
		"AB: ll(1)?":          "?ll(1) :BA",
		"AB 12 CD":            "DC 12 BA",
		"12 AB":               "BA 12",
		"ab CD ef":            "ab DC ef",
		"ab CD 12 EF g":       "ab FE 12 DC g",
		"ab CD 1,000.5% ef":   "ab 1,000.5% DC ef",
		"ab CD 12, ef":        "ab 12 DC, ef",
		"ab CD $12 ef":        "ab $12 DC ef",
		"ab (CD)":             "ab (DC)",
		"A\u05b8B\u05b9C":     "CB\u05b9A\u05b8",
		"ab CD 12 ef 34 GH i": "ab 12 DC ef 34 HG i",
	} {
		if got := drawn(new(Typesetter), hebrew(typed)); got != hebrew(want) {
			t.Errorf("%q is drawn as %+q, want %q", typed, got, want)
		}
	}
}

func TestArabicLettersJoin(t *testing.T) {
	for _, c := range []struct{ name, typed, want string }{
		{"beh alone", "\u0628", "\u0628"},
		{"three of beh", "\u0628\u0628\u0628", "\ufe90\ufe92\ufe91"},
		{"alef joins only what is before it", "\u0628\u0627\u0628", "\u0628\ufe8e\ufe91"},
		{"hamza joins nothing", "\u0628\u0621\u0628", "\u0628\u0621\u0628"},
		{"lam and alef", "\u0644\u0627", "\ufefb"},
		{"salam", "\u0633\u0644\u0627\u0645", "\u0645\ufefc\ufeb3"},
		{"Persian peh and yeh", "\u067e\u06cc", "\ufbfd\ufb58"},
		{"across marks, with shadda first", "\u0628\u064e\u0651\u0628", "\ufe90\ufe91\u0651\u064e"},
	} {
		var fonts Typesetter
		if got := drawn(&fonts, c.typed); got != c.want || fonts.Missing != nil || fonts.Unjoined != nil {
			t.Errorf("%s: got %+q, want %+q; flaws %q %q", c.name, got, c.want, fonts.Missing, fonts.Unjoined)
		}
	}
	var fonts Typesetter
	drawn(&fonts, "\u07d2\u07de")
	if !slices.Equal(fonts.Unjoined, []rune{0x7d2, 0x7de}) {
		t.Errorf("the letters of N'Ko that are not joined are %+q", fonts.Unjoined)
	}
}

func TestMarksStandClearOnTheirLetter(t *testing.T) {
	var fonts Typesetter
	for face := range numFaces {
		for _, text := range []string{"X\u0304", "q\u0323\u0307", "Q\u0308\u0301", "m\u0302"} {
			glyphs, width := fonts.set(Run{Text: text, Face: face})
			if want := fonts.Width(1, Run{Text: text[:1], Face: face}); width != want {
				t.Errorf("%+q is %v wide, and its letter %v", text, width, want)
			}
			for i, g := range glyphs {
				from, to := fonts.ink(g.glyph)
				if middle := g.X + (from.X+to.X)/2; middle < width/4 || middle > width*3/4 {
					t.Errorf("glyph %d of %+q is at %v of %v", i, text, middle, width)
				}
				for _, other := range glyphs[:i] {
					top, bottom := fonts.ink(other.glyph)
					if g.Y+from.Y < other.Y+bottom.Y && other.Y+top.Y < g.Y+to.Y {
						t.Errorf("glyph %d of %+q touches another", i, text)
					}
				}
			}
		}
	}
}

func TestMarksPastAPileCostNoWork(t *testing.T) {
	const beh, fatha, shadda = "\u0628", "\u064e", "\u0651"
	text := beh + strings.Repeat(fatha, mostMarks) + shadda + shadda
	glyphs, _ := new(Typesetter).set(Run{Text: text})
	for _, g := range glyphs[mostMarks+1:] {
		if string(g.r) != shadda || g.Point != glyphs[mostMarks].Point {
			t.Errorf("%+q is at %v, want a shadda at %v", g.r, g.Point, glyphs[mostMarks].Point)
		}
	}
}

func TestNoRightToLeftLetterIsOverlooked(t *testing.T) {
	for r := range rune(0x20000) {
		if unicode.IsGraphic(r) && HasRightToLeft("→"+string(r)) != isRightToLeft(r) {
			t.Fatalf("U+%04X is overlooked", r)
		}
	}
}
