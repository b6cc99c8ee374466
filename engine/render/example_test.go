package render_test

import (
	"context"
	"fmt"

	"lookahead/engine/render"
)

func show(v render.View) {
	out, err := render.Render(context.Background(), v, render.PlainText, render.Options{})
	if err != nil {
		fmt.Println(err)
	}
	fmt.Print(string(out.Data))
}

func ExampleFormats() {
	fmt.Println(render.Formats())
	// Output: [text markdown csv json html latex svg png pdf dot sexpr]
}

func ExampleRailroad() {
	terminal := func(name string) render.Track {
		return render.Track{Kind: render.TrackSymbol, Symbol: render.Span{Text: name, Role: render.Terminal}}
	}
	sign := render.Track{Kind: render.TrackChoice, Parts: []render.Track{terminal("+"), terminal("-")}}
	number := render.Track{Kind: render.TrackSequence, Parts: []render.Track{
		{Kind: render.TrackOptional, Parts: []render.Track{sign}},
		{Kind: render.TrackLoop, Parts: []render.Track{terminal("digit")}},
	}}
	show(&render.Railroad{Rules: []render.RailroadRule{{Name: "number", Track: number}}})
	// Output:
	// number
	//     ╭───────────╮
	//   ──┴─┬─( + )─┬─┴──┬─( digit )─┬──
	//       ╰─( - )─╯    ╰─────←─────╯
}

func ExampleChart() {
	chart := &render.Chart{
		XName: "tokens", Labels: []string{"1", "3"}, X: []float64{1, 3}, LogY: true,
		Series: []render.Series{{Name: "moves", Y: []float64{37, 0}}},
	}
	_, err := render.Render(context.Background(), chart, render.SVG, render.Options{})
	fmt.Println(err)
	// Output: moves is 0 in row 2, but a logarithmic axis has only positive numbers
}

// Frames that have no tree show a table being filled.
func ExampleChange() {
	table := &render.Grid{Rows: [][]render.Cell{{render.Number(1), {}}}}
	change := render.Change{Place: render.Place{Row: 0, Column: 1}, Cell: render.Number(2)}
	show(&render.Frames{Table: table, Steps: []render.Step{{Changes: []render.Change{change}}}})
	// Output:
	// Step 1 of 1
	//
	// 1 │ • 2
}

func ExampleNewSlides() {
	long := new(render.Grid)
	for i := range 300 {
		long.Rows = append(long.Rows, []render.Cell{render.Number(float64(i)), render.Lines(render.Plain.As("a row"))})
	}
	slides, err := render.NewSlides(context.Background(), long, render.SVG, render.Options{})
	fmt.Println(slides.Len() > 1, err)
	// Output: true <nil>
}
