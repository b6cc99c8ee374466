package view

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render"
)

// Railroad shows a syntax diagram for each of the nonterminals. The helpers
// of an EBNF rule become the options, loops and choices that they stand for.
func Railroad(ctx context.Context, g *grammar.Grammar, nonterminals []grammar.Symbol) (*render.Railroad, error) {
	meter := work.NewMeter(ctx, limit.Trace, "laying the tracks")
	b := trackBuilder{g: g, meter: meter, open: make(map[grammar.Symbol]bool)}
	railroad := new(render.Railroad)
	for _, a := range nonterminals {
		railroad.Rules = append(railroad.Rules, render.RailroadRule{Name: g.Name(a), Track: b.choice(b.bodies(a))})
	}
	return railroad, b.meter.Err()
}

// deepestTrack is the nesting at which a helper is shown by its name. No rule that a reader accepts is deeper.
const deepestTrack = 400

type trackBuilder struct {
	g     *grammar.Grammar
	meter *work.Meter
	open  map[grammar.Symbol]bool // the helpers that are being laid
}

func (b trackBuilder) bodies(a grammar.Symbol) [][]grammar.Symbol {
	return each(b.g.Alternatives(a), func(p int) []grammar.Symbol { return b.g.Productions()[p].Body })
}

func track(kind render.TrackKind, parts ...render.Track) render.Track {
	if len(parts) == 1 && (kind == render.TrackSequence || kind == render.TrackChoice) {
		return parts[0]
	}
	return render.Track{Kind: kind, Parts: parts}
}

func (b trackBuilder) choice(bodies [][]grammar.Symbol) render.Track {
	return track(render.TrackChoice, each(bodies, b.sequence)...)
}

// sequence goes from right to left, because x+ is stored as x and then a helper for x*.
func (b trackBuilder) sequence(body []grammar.Symbol) render.Track {
	const cost = 10 // of a track's memory
	var parts []render.Track
	for len(body) > 0 && b.meter.Spend(cost) {
		x := body[len(body)-1]
		body = body[:len(body)-1]
		if once := b.onceBefore(x, body); once != nil {
			body = body[:len(body)-len(once)]
			parts = append(parts, b.inside(x, func() render.Track { return track(render.TrackLoop, b.sequence(once)) }))
		} else if !b.g.IsAction(x) {
			parts = append(parts, b.symbol(x))
		}
	}
	slices.Reverse(parts)
	return track(render.TrackSequence, parts...)
}

// onceBefore returns the symbols x if h is the helper x* of an x+, and so the symbols before it end in x.
func (b trackBuilder) onceBefore(h grammar.Symbol, before []grammar.Symbol) []grammar.Symbol {
	if !b.canOpen(h) || b.g.IsBraces(h) { // x { x } is shown as it was written
		return nil
	}
	bodies, _, repeats := b.operator(h)
	if !repeats || len(bodies) > 1 || len(bodies[0]) == 0 || len(bodies[0]) > len(before) {
		return nil
	}
	if !slices.Equal(before[len(before)-len(bodies[0]):], bodies[0]) {
		return nil
	}
	return bodies[0]
}

// operator reads the productions of a helper: h → α | ε is an option, and h → α h | ε a repetition. It returns each α.
func (b trackBuilder) operator(h grammar.Symbol) (bodies [][]grammar.Symbol, optional, repeats bool) {
	all := b.bodies(h)
	bodies = slices.DeleteFunc(slices.Clone(all), func(body []grammar.Symbol) bool { return len(body) == 0 })
	if len(bodies) == len(all) || len(bodies) == 0 {
		return all, false, false
	}
	if slices.ContainsFunc(bodies, func(body []grammar.Symbol) bool { return body[len(body)-1] != h }) {
		return bodies, true, false
	}
	for i, body := range bodies {
		bodies[i] = body[:len(body)-1]
	}
	return bodies, true, true
}

func (b trackBuilder) canOpen(x grammar.Symbol) bool {
	return b.g.IsHelper(x) && !b.open[x] && len(b.open) < deepestTrack
}

func (b trackBuilder) inside(h grammar.Symbol, lay func() render.Track) render.Track {
	b.open[h] = true
	defer delete(b.open, h)
	return lay()
}

func (b trackBuilder) symbol(x grammar.Symbol) render.Track {
	switch {
	case !b.canOpen(x):
		return render.Track{Kind: render.TrackSymbol, Symbol: symbol(b.g, x)}
	case b.g.IsClass(x):
		return render.Track{Kind: render.TrackSymbol, Symbol: render.Span{Text: b.g.Text(x), Role: render.Terminal}}
	}
	return b.inside(x, func() render.Track {
		bodies, optional, repeats := b.operator(x)
		inner := b.choice(bodies)
		if repeats {
			inner = track(render.TrackLoop, inner)
		}
		if optional {
			inner = track(render.TrackOptional, inner)
		}
		return inner
	})
}
