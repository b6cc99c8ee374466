package render

import (
	"fmt"
	"math"
	"strings"

	"lookahead/engine/render/internal/rails"
	"lookahead/engine/render/internal/scene"
)

// A Railroad is a syntax diagram for each of some rules.
type Railroad struct {
	Title string
	Rules []RailroadRule
}

// A RailroadRule is the diagram of one nonterminal.
type RailroadRule struct {
	Name  string
	Track Track
}

// A Track is a part of a syntax diagram. The zero Track is a bare line, which reads nothing.
// The writers recurse on its depth, which should be that of an expression that someone has written.
type Track struct {
	Kind   TrackKind
	Symbol Span    // of a TrackSymbol
	Parts  []Track // of the other kinds
}

// A TrackKind says which ways lead through a Track.
type TrackKind uint8

// The kinds of track.
const (
	TrackSequence TrackKind = iota // through all the parts
	TrackSymbol                    // through the symbol
	TrackChoice                    // through one of the parts
	TrackOptional                  // through all the parts, or past them
	TrackLoop                      // through all the parts, once or more
)

var trackKinds = [...]struct {
	name string
	kind rails.Kind
}{
	TrackSequence: {"sequence", rails.Sequence},
	TrackSymbol:   {"symbol", rails.Box},
	TrackChoice:   {"choice", rails.Choice},
	TrackOptional: {"optional", rails.Optional},
	TrackLoop:     {"loop", rails.Loop},
}

// size returns the number of boxes and bare lines.
func (t Track) size() int {
	size := 0
	for _, part := range t.Parts {
		size += part.size()
	}
	return max(size, 1)
}

// layRails lays out a track whose boxes are as wide as width says. It also returns the symbols, by ID.
func (j *job) layRails(t Track, m rails.Metrics, width func(Span) int) (*rails.Layout, []Span) {
	var symbols []Span
	var convert func(t Track) *rails.Diagram
	convert = func(t Track) *rails.Diagram {
		d := &rails.Diagram{Kind: trackKinds[min(t.Kind, TrackLoop)].kind}
		if t.Kind == TrackSymbol {
			shown := Span{Text: j.short(j.spell(t.Symbol.Text, t.Symbol.Role)), Role: t.Symbol.Role}
			d.ID, d.Width = len(symbols), width(shown)
			symbols = append(symbols, shown)
			return d
		}
		for _, part := range t.Parts {
			d.Parts = append(d.Parts, convert(part))
		}
		return d
	}
	layout := rails.Lay(convert(t), m)
	return layout, symbols
}

// dividedRules divides each rule that has more alternatives than a slide holds into parts of about equal size.
func dividedRules(rules []RailroadRule) []RailroadRule {
	const most = 14
	var divided []RailroadRule
	for _, rule := range rules {
		alternatives := rule.Track.Parts
		if rule.Track.Kind != TrackChoice || len(alternatives) <= most {
			divided = append(divided, rule)
			continue
		}
		count := (len(alternatives) + most - 1) / most
		for i := range count {
			part := alternatives[i*len(alternatives)/count : (i+1)*len(alternatives)/count]
			name := fmt.Sprintf("%s (part %d of %d)", rule.Name, i+1, count)
			divided = append(divided, RailroadRule{name, Track{Kind: TrackChoice, Parts: part}})
		}
	}
	return divided
}

// drawRailroad returns a figure for each rule. As is the custom of these diagrams, terminals are round.
func (j *job) drawRailroad(r *Railroad) []figure {
	const halfBox, turn = 15, 10
	const longest = slideWidth - 6*slideMargin
	metrics := rails.Metrics{Turn: turn, HalfBox: halfBox, Gap: 14, Clear: 9, Step: 2 * turn, Longest: longest}
	width := func(s Span) int { return int(max(math.Ceil(j.fonts.Width(textSize, j.run(s)))+20, 2*halfBox)) }
	point := func(p rails.Point) scene.Point { return at(float64(p.X), float64(p.Y)) }
	rules := r.Rules
	if j.Slide {
		rules = dividedRules(rules)
	}
	figures := make([]figure, len(rules))
	for i, rule := range rules {
		layout, symbols := j.layRails(rule.Track, metrics, width)
		name := j.run(Span{Text: j.short(rule.Name), Role: Nonterminal})
		items := []scene.Item{label(0, -float64(max(layout.Up, halfBox))-lineHeight/2-2, nodeSize, scene.Start, name)}
		for _, track := range layout.Tracks {
			var corners []scene.Point
			for _, p := range track {
				corners = append(corners, point(p))
			}
			items = append(items, j.curve(scene.Rounded(turn, corners...), false))
		}
		end := float64(layout.Width)
		items = append(items, scene.Item{X: -4, Y: -4, W: 8, H: 8, Corner: 4, Fill: j.edge})
		items = append(items, j.arrow(scene.Rounded(0, at(end, 0), at(end+arrowSize, 0)), false)...)
		for _, middle := range layout.Returns {
			tip := at(float64(middle.X)-arrowSize/2, float64(middle.Y))
			items = append(items, scene.Arrowhead(point(middle), tip, arrowSize, j.edge))
		}
		for _, b := range layout.Boxes {
			symbol, left := symbols[b.ID], point(b.Point)
			box := scene.Item{X: left.X, Y: left.Y - halfBox, W: float64(b.Width), H: 2 * halfBox, Corner: 2, Pen: 1.75}
			box.Fill, box.Stroke = j.nonterminal.fill, j.nonterminal.line
			if symbol.Role != Nonterminal {
				box.Fill, box.Stroke, box.Corner = j.terminal.fill, j.terminal.line, halfBox
			}
			items = append(items, box, label(left.X+box.W/2, left.Y, textSize, scene.Middle, j.run(symbol)))
		}
		figures[i] = j.cropped(items)
	}
	return figures
}

// The directions in which tracks leave the place of a character, and the character for each set of them.
const north, east, south, west = 1, 2, 4, 8

var trackCharacters = []rune(" │─╰││╭├─╯─┴╮┤┬┼")

// textRailroad draws the diagrams in characters: ( a ) is a terminal, and [ A ] a nonterminal.
func (j *job) textRailroad(r *Railroad) {
	metrics := rails.Metrics{Turn: 1, Gap: 1, Clear: 1, Step: 1, Longest: terminalWidth - 4}
	if j.Width > 0 {
		metrics.Longest = j.Width - 4
	}
	for i := 0; i < len(r.Rules) && j.err == nil; i++ {
		j.putBetween(i, "\n")
		j.put(j.ansi(j.shown(Nonterminal.As(r.Rules[i].Name)), ansiBold), "\n")
		j.textTracks(j.layRails(r.Rules[i].Track, metrics, func(s Span) int { return columns(s.Text) + 5 }))
	}
}

func (j *job) textTracks(layout *rails.Layout, symbols []Span) {
	ways := map[rails.Point]int{{}: west, {X: layout.Width}: east}
	for _, track := range layout.Tracks {
		for i := 1; i < len(track); i++ {
			from, to := track[i-1], track[i]
			for x := min(from.X, to.X); x < max(from.X, to.X); x++ {
				ways[rails.Point{X: x, Y: to.Y}] |= east
				ways[rails.Point{X: x + 1, Y: to.Y}] |= west
			}
			for y := min(from.Y, to.Y); y < max(from.Y, to.Y); y++ {
				ways[rails.Point{X: to.X, Y: y}] |= south
				ways[rails.Point{X: to.X, Y: y + 1}] |= north
			}
		}
	}
	// A box leaves its first and last place to the tracks that end there.
	words := make(map[rails.Point]Text)
	for _, b := range layout.Boxes {
		open, end := "( ", " )"
		if symbols[b.ID].Role == Nonterminal {
			open, end = "[ ", " ]"
		}
		boxed := Text{{Text: open, Role: Muted}, symbols[b.ID], {Text: end, Role: Muted}}
		words[rails.Point{X: b.X + 1, Y: b.Y}] = boxed
	}
	for _, middle := range layout.Returns {
		words[middle] = Muted.As("←")
	}
	for y := -layout.Up; y <= layout.Down && j.err == nil; y++ {
		var line Text
		for x := 0; x <= layout.Width; {
			next := words[rails.Point{X: x, Y: y}]
			if next == nil {
				next = Muted.As(string(trackCharacters[ways[rails.Point{X: x, Y: y}]]))
			}
			line, x = append(line, next...), x+next.columns()
		}
		line = line.slice(0, len(strings.TrimRight(line.String(), " ")))
		j.put("  ", j.ansi(line, ""), "\n")
	}
}

func (j *job) jsonRailroad(r *Railroad) {
	j.jsonHead("", "railroad", r.Title)
	j.put(`, "rules": `)
	j.jsonArray(len(r.Rules), "\n  ", func(i int) {
		j.put(`{"name": `, quoteJSON(r.Rules[i].Name), `, "track": `)
		j.jsonTrack(r.Rules[i].Track)
		j.put("}")
	})
}

func (j *job) jsonTrack(t Track) {
	j.put(`{"kind": "`, trackKinds[min(t.Kind, TrackLoop)].name, `"`)
	if t.Kind == TrackSymbol {
		j.put(`, "symbol": `, quoteJSON(j.spell(t.Symbol.Text, t.Symbol.Role)))
		j.put(`, "role": "`, roleName(t.Symbol.Role), `"`)
	} else {
		j.put(`, "parts": `)
		j.jsonArray(len(t.Parts), "", func(i int) { j.jsonTrack(t.Parts[i]) })
	}
	j.put("}")
}
