package rails

import (
	"math/rand/v2"
	"strings"
	"testing"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// randomTrack returns a track whose symbols are as long as their boxes are to be wide.
func randomTrack(r *rand.Rand, depth int, boxes *int) model.Track {
	if depth == 0 || r.IntN(4) == 0 {
		*boxes++
		return model.Track{Kind: model.TrackSymbol, Symbol: model.Span{Text: strings.Repeat("a", 2+r.IntN(6))}}
	}
	kinds := []model.TrackKind{
		model.TrackSequence, model.TrackSequence, model.TrackChoice, model.TrackOptional, model.TrackLoop,
	}
	t := model.Track{Kind: kinds[r.IntN(5)]}
	for range 1 + r.IntN(4) {
		t.Parts = append(t.Parts, randomTrack(r, depth-1, boxes))
	}
	return t
}

// Every box must have a track at both ends, and no track or other box may run through it.
func TestBoxesAreJoinedAndClear(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		boxes := 0
		m := Metrics{Turn: 1, Gap: 1, Clear: 1, Step: 1, Longest: 40}
		m.BoxWidth = func(s model.Span) int { return len(s.Text) }
		l := Lay(new(job.Job), randomTrack(r, 4, &boxes), m)
		onTrack := make(map[Point]bool)
		for _, track := range l.Tracks {
			for i := 1; i < len(track); i++ {
				for x := min(track[i-1].X, track[i].X); x <= max(track[i-1].X, track[i].X); x++ {
					for y := min(track[i-1].Y, track[i].Y); y <= max(track[i-1].Y, track[i].Y); y++ {
						onTrack[Point{x, y}] = true
						if x < 0 || x > l.Width || y < -l.Up || y > l.Down {
							t.Fatalf("round %d: a track leaves the diagram at %d, %d", round, x, y)
						}
					}
				}
			}
		}
		for _, b := range l.Boxes {
			for x := b.X + 1; x < b.X+b.Width; x++ {
				if onTrack[Point{x, b.Y}] {
					t.Fatalf("round %d: something runs through the box at %v", round, b.Point)
				}
				onTrack[Point{x, b.Y}] = true
			}
			if !onTrack[b.Point] || !onTrack[Point{b.X + b.Width, b.Y}] {
				t.Fatalf("round %d: the box at %v has a loose end", round, b.Point)
			}
		}
		if len(l.Boxes) != boxes || !onTrack[Point{l.Width, 0}] {
			t.Fatalf("round %d: %d of %d boxes are placed, or the exit is not reached", round, len(l.Boxes), boxes)
		}
	}
}
