package draw

import (
	"fmt"
	"math"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/rails"
	"lookahead/engine/render/internal/scene"
)

// dividedRules divides each rule that has more alternatives than a slide holds into parts of about equal size.
func dividedRules(rules []model.RailroadRule) []model.RailroadRule {
	const most = 14
	var divided []model.RailroadRule
	for _, rule := range rules {
		alternatives := rule.Track.Parts
		if rule.Track.Kind != model.TrackChoice || len(alternatives) <= most {
			divided = append(divided, rule)
			continue
		}
		count := (len(alternatives) + most - 1) / most
		for i := range count {
			part := rule
			part.Name += fmt.Sprintf(" (part %d of %d)", i+1, count)
			part.Track.Parts = alternatives[i*len(alternatives)/count : (i+1)*len(alternatives)/count]
			divided = append(divided, part)
		}
	}
	return divided
}

// DrawRailroad returns a figure for each rule. As is the custom of these diagrams, terminals are round.
func (a *Artist) DrawRailroad(r *model.Railroad) []Figure {
	const halfBox, turn = 15, 10
	const longest = SlideWidth - 6*slideMargin
	metrics := rails.Metrics{Turn: turn, HalfBox: halfBox, Gap: 14, Clear: 9, Step: 2 * turn, Longest: longest}
	metrics.BoxWidth = func(s model.Span) int {
		return int(max(math.Ceil(a.Fonts.Width(TextSize, a.Run(s)))+20, 2*halfBox))
	}
	point := func(p rails.Point) scene.Point { return scene.At(float64(p.X), float64(p.Y)) }
	rules := r.Rules
	if a.Slide {
		rules = dividedRules(rules)
	}
	figures := make([]Figure, len(rules))
	for i, rule := range rules {
		layout := rails.Lay(a.Job, rule.Track, metrics)
		name := a.Run(model.Span{Text: a.Short(rule.Name), Role: model.Nonterminal})
		items := []scene.Item{Label(0, -float64(max(layout.Up, halfBox))-LineHeight/2-2, nodeSize, scene.Start, name)}
		for _, track := range layout.Tracks {
			var corners []scene.Point
			for _, p := range track {
				corners = append(corners, point(p))
			}
			items = append(items, a.Curve(scene.Rounded(turn, corners...), false))
		}
		end := float64(layout.Width)
		items = append(items, scene.Item{X: -4, Y: -4, W: 8, H: 8, Corner: 4, Fill: a.Edge})
		items = append(items, a.arrow(scene.Rounded(0, scene.At(end, 0), scene.At(end+arrowSize, 0)), false)...)
		for _, middle := range layout.Returns {
			tip := scene.At(float64(middle.X)-arrowSize/2, float64(middle.Y))
			items = append(items, scene.Arrowhead(point(middle), tip, arrowSize, a.Edge))
		}
		for _, b := range layout.Boxes {
			symbol, left := b.Symbol, point(b.Point)
			box := scene.Item{X: left.X, Y: left.Y - halfBox, W: float64(b.Width), H: 2 * halfBox, Corner: 2, Pen: 1.75}
			box.Fill, box.Stroke = a.Nonterminal.Fill, a.Nonterminal.Line
			if symbol.Role != model.Nonterminal {
				box.Fill, box.Stroke, box.Corner = a.Terminal.Fill, a.Terminal.Line, halfBox
			}
			items = append(items, box, Label(left.X+box.W/2, left.Y, TextSize, scene.Middle, a.Run(symbol)))
		}
		figures[i] = a.cropped(items)
	}
	return figures
}
