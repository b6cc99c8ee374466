package text

import (
	"strings"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/rails"
)

// The directions in which tracks leave the place of a character, and the character for each set of them.
const north, east, south, west = 1, 2, 4, 8

var trackCharacters = []rune(" │─╰││╭├─╯─┴╮┤┬┼")

// railroad draws the diagrams in characters: ( a ) is a terminal, and [ A ] a nonterminal.
func (w Writer) railroad(r *model.Railroad) {
	metrics := rails.Metrics{Turn: 1, Gap: 1, Clear: 1, Step: 1, Longest: terminalWidth - 4}
	metrics.BoxWidth = func(s model.Span) int { return model.Columns(s.Text) + 5 }
	if w.Width > 0 {
		metrics.Longest = w.Width - 4
	}
	for i := 0; i < len(r.Rules) && w.Err == nil; i++ {
		w.PutBetween(i, "\n")
		w.Put(w.ansi(w.Shown(model.Nonterminal.As(r.Rules[i].Name)), ansiBold), "\n")
		w.tracks(rails.Lay(w.Job, r.Rules[i].Track, metrics))
	}
}

func (w Writer) tracks(layout *rails.Layout) {
	// Many tracks may share a stretch. So only their ends are noted: how many more run east or south from each place.
	eastward, southward := make(map[rails.Point]int), make(map[rails.Point]int)
	for _, track := range layout.Tracks {
		for i := 1; i < len(track); i++ {
			from, to := track[i-1], track[i]
			eastward[rails.Point{X: min(from.X, to.X), Y: to.Y}]++
			eastward[rails.Point{X: max(from.X, to.X), Y: to.Y}]--
			southward[rails.Point{X: to.X, Y: min(from.Y, to.Y)}]++
			southward[rails.Point{X: to.X, Y: max(from.Y, to.Y)}]--
		}
	}
	eastward[rails.Point{X: layout.Width}]++ // the way out
	// A box leaves its first and last place to the tracks that end there.
	words := make(map[rails.Point]model.Text)
	for _, b := range layout.Boxes {
		open, end := "( ", " )"
		if b.Symbol.Role == model.Nonterminal {
			open, end = "[ ", " ]"
		}
		boxed := model.Text{{Text: open, Role: model.Muted}, b.Symbol, {Text: end, Role: model.Muted}}
		words[rails.Point{X: b.X + 1, Y: b.Y}] = boxed
	}
	for _, middle := range layout.Returns {
		words[middle] = model.Muted.As("←")
	}
	ways, down := make([]int, layout.Width+1), make([]int, layout.Width+1)
	for y := -layout.Up; y <= layout.Down && w.Err == nil; y++ {
		across := 0
		for x := range ways {
			ways[x] = min(across, 1)*west | min(down[x], 1)*north
			across, down[x] = across+eastward[rails.Point{X: x, Y: y}], down[x]+southward[rails.Point{X: x, Y: y}]
			ways[x] |= min(across, 1)*east | min(down[x], 1)*south
		}
		if y == 0 { // the way in
			ways[0] |= west
		}
		var line model.Text
		for x := 0; x <= layout.Width; {
			next := words[rails.Point{X: x, Y: y}]
			if next == nil {
				next = model.Muted.As(string(trackCharacters[ways[x]]))
			}
			line, x = append(line, next...), x+model.Width(next)
		}
		line = model.Slice(line, 0, len(strings.TrimRight(line.String(), " ")))
		w.Put("  ", w.ansi(line, ""), "\n")
	}
}
