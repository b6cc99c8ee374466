package render

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/prepare"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
)

// numberedTexts returns so many texts, each with its number in place of %d.
func numberedTexts(format string, count int) []string {
	texts := make([]string, count)
	for i := range texts {
		texts[i] = fmt.Sprintf(format, i)
	}
	return texts
}

// fillingFrames fills the first row of a wide table with long cells.
func fillingFrames() *Frames {
	f := &Frames{Table: numbered(4, 11, "if"), Panels: []Panel{{Name: "rule"}}}
	for c, text := range numberedTexts("w%dx is a cell with a long body", 10) {
		change := Change{Place: Place{Column: 1 + c}, Cell: Lines(Plain.As(text))}
		f.Steps = append(f.Steps, Step{Changes: []Change{change}})
	}
	return f
}

// checkWords fails unless the slides show w0x, w1x and so on once each, clear of each other and at least so large.
func checkWords(t *testing.T, j *slide.Designer, slides []*scene.Scene, count int, least float64) {
	t.Helper()
	got, size := labelsOf(slides, `w\d+x`)
	same(t, "words", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(numberedTexts("w%dx", count))))
	if size < least {
		t.Errorf("the type has the size %.1f, not %v", size, least)
	}
	for _, s := range slides {
		checkLabels(t, j, s)
	}
}

func TestAWideTableIsFilledInLargeType(t *testing.T) {
	j := designer(t, Options{Slide: true})
	s := j.NewStage(prepare.View(j.Job, modelOf(fillingFrames())).(*model.Frames), true)
	checkWords(t, j, []*scene.Scene{j.Mount(j.DrawFrame(s, len(s.Steps)-1))}, 10, 11)
}

func TestTinyFramesAndSlidesSaySo(t *testing.T) {
	const tinyNote = "the type is too small for a class to read; a part of this would show larger"
	for _, v := range []View{
		&Frames{Table: numbered(60, 3, "if"), Steps: []Step{{}}},
		&Document{Blocks: []Block{numbered(40, 3, "if"), fan(numberedTexts("leaf%d", 40)...)}},
	} {
		reel, err := NewSlides(t.Context(), v, SVG, Options{})
		if err != nil {
			t.Fatal(err)
		}
		same(t, "notes", reel.layout.Notes, []string{tinyNote})
	}
}

func TestSlidesOfATableAreLimited(t *testing.T) {
	_, err := NewSlides(limit.Frames.Set(t.Context(), 2), numbered(200, 12, "if"), SVG, Options{})
	if err == nil || !strings.Contains(err.Error(), "making the slides needs more than 2") {
		t.Errorf("the error is %v", err)
	}
}

func TestLongLabelsOfALoopTakeFewColumns(t *testing.T) {
	var lines []Text
	for _, text := range numberedTexts("w%dx pops a symbol and pushes a long body", 16) {
		lines = append(lines, Plain.As(text))
	}
	j, slides := slidesOf(t, &Graph{
		Vertices: []Vertex{{Start: true}, {}, {}},
		Edges:    []Edge{{From: 0, To: 1}, {From: 1, To: 1, Label: lines}, {From: 1, To: 2}},
	}, false)
	checkWords(t, j, slides, 16, 16)
}

func TestTheKeyOfAWideTableGoesBelow(t *testing.T) {
	g := numbered(3, 11, "if")
	g.Key = &Grid{Borderless: true}
	for _, text := range numberedTexts("w%dx is a production of some length", 10) {
		g.Key.Rows = append(g.Key.Rows, []Cell{Lines(Plain.As(text))})
	}
	j, slides := slidesOf(t, g, false)
	checkWords(t, j, slides, 10, 18)
}

func TestEveryBarHasItsLabel(t *testing.T) {
	labels := numberedTexts("the grammar w%dx", 9)
	chart := &Chart{Bars: true, XName: "grammar", Labels: labels}
	chart.Series = []Series{{Name: "states", Y: make([]float64, 9)}}
	j, slides := slidesOf(t, chart, false)
	checkWords(t, j, slides, 9, 16)
}

func TestARuleOfManyAlternativesIsDivided(t *testing.T) {
	choice := Track{Kind: TrackChoice}
	for _, text := range numberedTexts("w%dx", 40) {
		choice.Parts = append(choice.Parts, Track{Kind: TrackSymbol, Symbol: Span{Text: text}})
	}
	j, slides := slidesOf(t, &Railroad{Rules: []RailroadRule{{Name: "A", Track: choice}}}, true)
	checkWords(t, j, slides, 40, 14)
}

func TestAWrappedRuleKeepsItsAlternativesWhole(t *testing.T) {
	bar := Text{{Text: " "}, {Text: "|", Role: Muted}, {Text: " "}}
	rule := slices.Concat(Plain.As("a b"), bar, Plain.As("c"), bar, Plain.As("d e f"), bar, Terminal.As("|"))
	var got []string
	for _, line := range model.BrokenAtBars(as[[]model.Text]([]Text{rule}), 11) {
		got = append(got, strings.TrimSpace(line.String()))
	}
	same(t, "lines", got, []string{"a b | c", "| d e f | |"})
}

func TestATitleKeepsToOneLineIfItCan(t *testing.T) {
	const title = "A dangling else: FIRST/FOLLOW conflict in else_part on else"
	_, slides := slidesOf(t, &Grid{Title: title}, false)
	got, _ := labelsOf(slides, ".+")
	same(t, "lines", got, []string{title})
}

func TestAHeaderTallerThanTheSlideIsKept(t *testing.T) {
	_, slides := slidesOf(t, oddViews()["a tall header"], false)
	got, _ := labelsOf(slides, "word")
	same(t, "words", got, slices.Repeat([]string{"word"}, 400))
}

func TestALargeTreeLeavesTheOtherSlidesLarge(t *testing.T) {
	text := Paragraph(Plain.As(strings.Join(numberedTexts("w%dx", 100), " ")))
	wide := treeOf(strings.Repeat("A[ ", 9) + strings.Join(numberedTexts("leaf%d", 16), " "))
	j, slides := slidesOf(t, &Document{Blocks: []Block{text, &Forest{Trees: []*Tree{wide, wide}}}}, true)
	checkWords(t, j, slides, 100, 19)
	if _, size := labelsOf(slides, "leaf"); size < 11 {
		t.Errorf("the leaves have the size %.1f", size)
	}
}
