package render

import (
	"math"
	"strings"
	"sync"
	"testing"
)

// oddViews returns views that are valid, but empty or extreme in some way.
func oddViews() map[string]View {
	oneStep := []Step{{}}
	tallHeader := &Grid{Columns: []Column{{Header: Plain.As(strings.Repeat("word ", 400))}}}
	return map[string]View{
		"no grid":       &Grid{},
		"no columns":    &Grid{Rows: [][]Cell{nil, nil}, RowHeaders: 3, Key: &Grid{}},
		"a tall header": tallHeader,
		"no tree":       &Tree{},
		"no forest":     &Forest{},
		"a nil tree":    &Forest{Trees: []*Tree{nil}},
		"no graph":      &Graph{Clusters: []Text{nil}},
		"a bare loop": &Graph{
			Vertices: []Vertex{{Start: true}, {}},
			Edges:    []Edge{{To: 1}, {From: 1, To: 1, Split: 5}},
		},
		"no railroad": &Railroad{},
		"bare tracks": &Railroad{Rules: []RailroadRule{
			{}, {Track: Track{Kind: TrackChoice}}, {Track: Track{Kind: TrackLoop}}, {Track: Track{Kind: TrackSymbol}},
		}},
		"no chart": &Chart{},
		"no bars":  &Chart{Bars: true, LogY: true, Series: []Series{{}}},
		"no numbers": &Chart{
			Labels: []string{""}, X: []float64{math.NaN()}, Series: []Series{{Y: []float64{math.Inf(1)}}},
		},
		"no report":           &Document{},
		"empty blocks":        &Document{Blocks: []Block{Heading{}, Item{}, Preformatted(""), &Grid{}, &Forest{}}},
		"frames of no table":  &Frames{Table: &Grid{Key: &Grid{}}, Steps: oneStep},
		"frames of no tree":   &Frames{Tree: &Tree{}, Steps: oneStep, Panels: []Panel{{Upright: true}, {Input: true}}},
		"frames of no forest": &Frames{Tree: &Tree{}, Upward: true, Steps: []Step{{Cell: &Place{Row: 7}}}},
	}
}

func TestOddViewsComeInAllTheirFormats(t *testing.T) {
	for name, v := range oddViews() {
		t.Run(name, func(t *testing.T) {
			for _, format := range formatsOf(v) {
				for _, slide := range []bool{false, true} {
					text := mustRender(t, v, format, Options{Slide: slide, Scale: 0.1})
					if format == SVG && !strings.HasSuffix(text, "</svg>\n") {
						t.Errorf("the picture is unfinished:\n%s", text)
					}
				}
			}
			if f, ok := v.(*Frames); ok {
				for _, format := range []Format{SVG, DOT, PlainText} {
					if frames := mustFrames(t, f, format, Options{Height: 2}); len(frames) != 1 {
						t.Errorf("there are %d frames as %s", len(frames), format)
					}
				}
			}
		})
	}
}

func TestFramesOfAReelCanBeWrittenAtOnce(t *testing.T) {
	for _, v := range []View{predictiveFrames(exprTree(), exprTable()), fillingFrames(), numbered(40, 12, "if")} {
		reel, err := NewSlides(t.Context(), v, SVG, Options{})
		if err != nil {
			t.Fatal(err)
		}
		frame := func(i int) string {
			out, err := reel.Frame(t.Context(), i)
			if err != nil {
				t.Error(err)
			}
			return string(out.Data)
		}
		atOnce := make([]string, reel.Len())
		var writers sync.WaitGroup
		for i := range atOnce {
			writers.Go(func() { atOnce[i] = frame(i) })
		}
		writers.Wait()
		for i, got := range atOnce {
			same(t, "a frame", []string{got}, []string{frame(i)})
		}
	}
}
