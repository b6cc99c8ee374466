package render

import (
	"bytes"
	"fmt"
	"image/png"
	"math/rand/v2"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/picture"
	"lookahead/engine/render/internal/place"
	"lookahead/engine/render/internal/prepare"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
)

// slidesOf returns the slides of a view as scenes.
func slidesOf(t *testing.T, v View, several bool) (*slide.Designer, []*scene.Scene) {
	t.Helper()
	j := designer(t, Options{Slide: true})
	var scenes []*scene.Scene
	for _, p := range j.Pages(prepare.View(j.Job, modelOf(v)), several) {
		scenes = append(scenes, j.Mount(p))
	}
	if j.Err != nil {
		t.Fatal(j.Err)
	}
	return j, scenes
}

// labelsOf returns the labels of the scenes that match a pattern.
func labelsOf(scenes []*scene.Scene, pattern string) (texts []string, leastSize float64) {
	matches := regexp.MustCompile(pattern)
	leastSize = 1000
	for _, s := range scenes {
		for _, it := range s.Items {
			for _, run := range it.Runs {
				for _, text := range matches.FindAllString(run.Text, -1) {
					texts, leastSize = append(texts, text), min(leastSize, it.Size)
				}
			}
		}
	}
	return texts, leastSize
}

// checkLabels fails if a label leaves its slide or covers another.
func checkLabels(t *testing.T, j *slide.Designer, s *scene.Scene) {
	t.Helper()
	type box struct{ from, to scene.Point }
	var boxes []box
	for _, it := range s.Items {
		if it.Kind != scene.Label {
			continue
		}
		from, to := scene.Bounds(&j.Fonts, []scene.Item{it})
		if min(from.X, from.Y) < 0 || to.X > draw.SlideWidth || to.Y > draw.SlideHeight {
			t.Fatalf("%v lies outside the slide", it.Runs)
		}
		from.Y, to.Y = from.Y+it.Size/4, to.Y-it.Size/4
		for _, b := range boxes {
			if from.X < b.to.X && b.from.X < to.X && from.Y < b.to.Y && b.from.Y < to.Y {
				t.Fatalf("%v covers another label", it.Runs)
			}
		}
		boxes = append(boxes, box{from, to})
	}
}

// randomReport returns a report, and the words that it holds once each.
func randomReport(r *rand.Rand) (*Document, []string) {
	var words []string
	word := func() string {
		words = append(words, fmt.Sprint("w", len(words), "x"))
		return words[len(words)-1]
	}
	d := new(Document)
	for range 1 + r.IntN(5) {
		switch r.IntN(4) {
		case 0:
			d.Blocks = append(d.Blocks, Heading(Plain.As("Heading")), Item(Plain.As(word())))
		case 1:
			var text Text
			for range r.IntN(150) {
				text = append(text, Span{Text: word() + " "})
			}
			d.Blocks = append(d.Blocks, Paragraph(text))
		case 2:
			d.Blocks = append(d.Blocks, &Forest{Trees: []*Tree{fan(word(), word()), fan(word())}})
		default:
			g := numbered(1+r.IntN(30), 1+r.IntN(14), "if")
			for _, row := range g.Rows {
				for c := range row[1:] {
					row[1+c] = Lines(Plain.As(word()))
				}
			}
			d.Blocks = append(d.Blocks, g)
		}
	}
	return d, words
}

func TestSlidesLoseNothing(t *testing.T) {
	const leastType = 12.96 // nine tenths of the size below which a slide is divided
	r := rand.New(rand.NewPCG(9, 10))
	for round := range 24 {
		d, want := randomReport(r)
		several := round%3 > 0
		j, scenes := slidesOf(t, d, several)
		got, size := labelsOf(scenes, `w\d+x`)
		same(t, "words", slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))
		if several && size < leastType || !several && len(scenes) != 1 {
			t.Errorf("round %d: %d slides with type of size %.1f", round, len(scenes), size)
		}
		for _, s := range scenes {
			if s.Width != draw.SlideWidth || s.Height != draw.SlideHeight {
				t.Fatalf("round %d: a slide is %v by %v", round, s.Width, s.Height)
			}
			checkLabels(t, j, s)
		}
	}
}

func TestSlidesArrangeForLargeType(t *testing.T) {
	long := numbered(22, 2, "if")
	long.RowHeaders = 0
	wide := fan(slices.Repeat([]string{"r0c0"}, 12)...)
	for name, v := range map[string]View{
		"a tall table":   long,
		"a wide table":   numbered(3, 20, "if"),
		"two wide trees": &Forest{Trees: []*Tree{wide, wide}},
	} {
		_, scenes := slidesOf(t, v, false)
		if _, size := labelsOf(scenes, `r\d+c\d+`); size < 16 {
			t.Errorf("%s has type of size %.1f", name, size)
		}
	}
}

func TestOneFullSlideSaysWhatToDo(t *testing.T) {
	out, err := Render(t.Context(), numbered(40, 12, "if"), PNG, Options{Slide: true, Scale: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	size, err := png.DecodeConfig(bytes.NewReader(out.Data))
	if err != nil || size.Width != draw.SlideWidth || size.Height != draw.SlideHeight {
		t.Errorf("the size is %+v; %v", size, err)
	}
	reel, err := NewSlides(t.Context(), numbered(40, 12, "if"), PNG, Options{})
	if err != nil {
		t.Fatal(err)
	}
	const note = "the type is small on one slide; a name such as slide-%%d.png saves it on %d slides"
	want := fmt.Sprintf(note, reel.Len())
	same(t, "notes", out.Notes, []string{want})
}

func TestPDFHasItsTextAndPages(t *testing.T) {
	needs(t, "pdftotext")
	for _, c := range []struct {
		view  View
		pages int
		text  string
	}{
		{fan("ε′→"), 1, "ε′→"},
		{automaton(), 1, "accept"},
		{backtrackFrames(), 9, "b fails on d"},
	} {
		cmd := exec.Command("pdftotext", "-", "-")
		cmd.Stdin = strings.NewReader(mustRender(t, c.view, PDF, Options{}))
		text, err := cmd.Output()
		if err != nil || bytes.Count(text, []byte("\f")) != c.pages || !bytes.Contains(text, []byte(c.text)) {
			t.Errorf("%T has the text %q; %v", c.view, text, err)
		}
	}
}

func TestFixedShapesNeedNoGraphviz(t *testing.T) {
	t.Setenv("PATH", "")
	for _, v := range []View{automaton(), diagrams(), sampleRailroad("a"), sampleChart("a")} {
		for format, want := range map[Format]string{SVG: "<path", PNG: "PNG", PDF: "%PDF", LaTeX: "tikzpicture"} {
			if !strings.Contains(mustRender(t, v, format, Options{Scale: 0.25}), want) {
				t.Errorf("%T as %s lacks %s", v, format, want)
			}
		}
	}
	out, err := Render(t.Context(), lr0Automaton(), LaTeX, Options{})
	if err != nil || len(out.Notes) != 1 || !bytes.Contains(out.Data, []byte("tabular")) {
		t.Errorf("without dot, an automaton in LaTeX has the notes %q; %v", out.Notes, err)
	}
}

func TestStatesOfADiagramAreEqualAndInRows(t *testing.T) {
	j := designer(t, Options{})
	var states []scene.Item
	for _, it := range j.Natural(modelOf(automaton())).Items {
		if it.Kind == scene.Box {
			states = append(states, it)
		}
	}
	for _, s := range states[1:3] {
		if s.Y != states[0].Y || s.W != states[0].W || s.H != s.W {
			t.Errorf("the states are %+v", states)
		}
	}
}

// Each arrow must end at the vertex that its edge leads to, whichever way round dot was given it.
func TestPlacedEdgesEndAtTheirVertices(t *testing.T) {
	needs(t, "dot")
	g := as[*model.Graph](lr0Automaton())
	j := designer(t, Options{})
	r, want := place.Request{Graph: g}, []int{0}
	for _, v := range g.Vertices {
		r.Vertices = append(r.Vertices, scene.Size(130, float64(30+22*len(v.Rows.Rows))))
	}
	for _, e := range g.Edges {
		r.Tags, want = append(r.Tags, scene.Size(24, 24)), append(want, e.To)
	}
	for _, r.Ranking = range place.OtherRankings(g)[:3] {
		p := place.Parts(j.Job, r)
		var got []int
		for _, line := range p.Lines {
			end := line.Points[len(line.Points)-1]
			for i, v := range r.Vertices {
				dx, dy := end.X-p.Vertices[i].X, end.Y-p.Vertices[i].Y
				if line.HasHead && max(dx, -dx) < v.Width/2+2 && max(dy, -dy) < v.Height/2+2 {
					got = append(got, i)
				}
			}
		}
		if j.Err != nil || !slices.Equal(got, want) {
			t.Errorf("the arrows end at %v, not %v; %v", got, want, j.Err)
		}
	}
}

func TestOverlaysShowEachFrameInItsOrder(t *testing.T) {
	j := designer(t, Options{})
	s := j.NewStage(prepare.View(j.Job, modelOf(predictiveFrames(exprTree(), exprTable()))).(*model.Frames), true)
	drawAt := func(frame int) *scene.Scene { return j.Mount(j.DrawFrame(s, frame)) }
	all, _ := picture.Appearances(j.Job, len(s.Steps), drawAt, (*scene.Item).SVG)
	for frame := range s.Steps {
		var got, want []string
		for _, a := range all {
			if a.First <= frame && frame <= a.Last {
				got = append(got, a.Markup)
			}
		}
		for _, it := range drawAt(frame).Items {
			if !slices.Contains(want, it.SVG()) {
				want = append(want, it.SVG())
			}
		}
		same(t, "the items of frame "+strconv.Itoa(frame), got, want)
	}
}

func TestFramesShowTheTableAndTheInputRead(t *testing.T) {
	f := predictiveFrames(exprTree(), exprTable())
	f.Panels[1].Input, f.Steps[4].Read = true, Terminal.As("what was read")
	accent := `stroke="` + designer(t, Options{Theme: Light}).Accent.Line.String() + `" stroke-width="2.`
	svg := mustFrames(t, f, SVG, Options{})[4]
	if !strings.Contains(svg, ">synch<") || !strings.Contains(svg, "what was read") || !strings.Contains(svg, accent) {
		t.Errorf("the table, the input read or the cell in use is missing:\n%s", svg)
	}
	f.Table = numbered(60, 40, "if")
	reel, err := NewReel(t.Context(), f, SVG, Options{})
	if err != nil {
		t.Fatal(err)
	}
	want := "the table is too large to show beside the tree, and is left out; the HTML page has it"
	same(t, "notes", reel.layout.Notes, []string{want})
}

// designer returns one that lays out for SVG.
func designer(t *testing.T, opts Options) *slide.Designer {
	return slide.New(job.New(t.Context(), nil, model.SVG, as[model.Options](opts)))
}
