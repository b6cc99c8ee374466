package draw

import (
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// A Tone is the colours of one kind of node.
type Tone struct{ Fill, Line, Text scene.Color }

// A palette is the colours of a theme. Colour never carries a meaning alone:
// shape, face or weight says the same.
type palette struct {
	Paper, Ink, Muted scene.Color
	Edge, Rule, Band  scene.Color // a tree's edges, a table's thin rules, its headers' fill
	StrongRule        scene.Color
	shade             scene.Color // behind a vertex's banded rows; stronger than band, having no rules round it
	OnAccent          scene.Color
	Faded             scene.Color // the input that has been read
	transparent       bool

	Nonterminal, Terminal, Wrong, Accent, Changed Tone
}

func paletteOf(t model.Theme) *palette {
	rgb := scene.RGB
	tones := func(fill, line, text uint32) Tone { return Tone{rgb(fill), rgb(line), rgb(text)} }
	switch t {
	case model.Dark:
		return &palette{
			Paper: rgb(0x14181f), Ink: rgb(0xe8ecf2), Muted: rgb(0x9ca7b8),
			Edge: rgb(0x8f9bad), Rule: rgb(0x39424f), StrongRule: rgb(0x667285),
			Band: rgb(0x202732), OnAccent: rgb(0x14181f), shade: rgb(0x2a3340), Faded: rgb(0x7d8899),
			Nonterminal: tones(0x1a3353, 0x6fb0f5, 0xb4d7ff),
			Terminal:    tones(0x45330f, 0xe9b04a, 0xffd98f),
			Wrong:       tones(0x4a1d1f, 0xff7b72, 0xffb3ad),
			Accent:      tones(0x3a2c5c, 0xcdb0ff, 0xd9c4ff),
			Changed:     tones(0x173d2b, 0x5fd39a, 0xa5edc8),
		}
	case model.Print:
		return &palette{
			Paper: rgb(0xffffff), Ink: rgb(0), Muted: rgb(0x555555),
			Edge: rgb(0), Rule: rgb(0xaaaaaa), StrongRule: rgb(0x999999),
			Band: rgb(0xf2f2f2), OnAccent: rgb(0xffffff), shade: rgb(0xe2e2e2), Faded: rgb(0x808080),
			Nonterminal: tones(0xffffff, 0, 0),
			Terminal:    tones(0xe2e2e2, 0, 0),
			Wrong:       tones(0xffffff, 0, 0),
			Accent:      tones(0xd0d0d0, 0, 0),
			Changed:     tones(0xe2e2e2, 0, 0),
		}
	}
	return &palette{
		Paper: rgb(0xffffff), Ink: rgb(0x1d2330), Muted: rgb(0x626d7f),
		Edge: rgb(0x566173), Rule: rgb(0xd0d5de), StrongRule: rgb(0xa9b1be),
		Band: rgb(0xf1f4f8), OnAccent: rgb(0xffffff), shade: rgb(0xe6ebf2), Faded: rgb(0x8b95a5),
		Nonterminal: tones(0xe1edfc, 0x2766b0, 0x14488a),
		Terminal:    tones(0xffeec4, 0xb07408, 0x6b3f00),
		Wrong:       tones(0xfde7e5, 0xc4281c, 0xa11a10),
		Accent:      tones(0xe6dbfa, 0x6431b8, 0x6431b8),
		Changed:     tones(0xdcf5e5, 0x1c7c47, 0x145c34),
	}
}

// Background returns the fill of the picture, and of nodes that are to look hollow.
func (p *palette) Background() scene.Color {
	if p.transparent {
		return scene.None
	}
	return p.Paper
}

// Run returns a span of shown text in its face and colour.
func (p *palette) Run(s model.Span) scene.Run {
	r := scene.Run{Text: s.Text, Color: p.Ink}
	switch s.Role {
	case model.Nonterminal:
		r.Face, r.Color = scene.Italic, p.Nonterminal.Text
	case model.Terminal:
		r.Face, r.Color = scene.Bold, p.Terminal.Text
	case model.Empty:
		r.Face = scene.Italic
	case model.Error:
		r.Face, r.Color = scene.Bold, p.Wrong.Text
	case model.Muted:
		r.Color = p.Muted
	}
	if s.Emphasis {
		r.Color, r.Underline = p.Accent.Text, true
	}
	return r
}

func (p *palette) Runs(t model.Text) []scene.Run {
	var runs []scene.Run
	for _, s := range model.Joined(t) {
		runs = append(runs, p.Run(s))
	}
	return runs
}

// MarkTone returns the fill and frame of a marked cell, and the frame's weight.
func (p *palette) MarkTone(m model.Mark) (Tone, float64) {
	switch m {
	case model.Conflict:
		return p.Wrong, 2.5
	case model.InUse:
		return p.Accent, 2.5
	case model.Changed:
		return p.Changed, 0
	case HeaderInUse:
		return p.Accent, 0
	}
	return Tone{}, 0
}

// An Outline is the shape of a tree's node.
type Outline uint8

const (
	Pill Outline = iota // a box with round ends
	Square
	Octagon
	Bare // none at all, as for ε
	Roof // the triangle over a folded subtree's yield
)

// A Look is how a node is drawn, alike in every format.
type Look struct {
	Tone
	Outline Outline
	Face    scene.Face
	Dashed  bool
}

func (p *palette) Look(n *model.Node) Look {
	l := Look{Tone: p.Nonterminal, Face: scene.Italic}
	switch {
	case n.State == model.Folded:
		l = Look{Tone: Tone{p.Band, p.Edge, p.Terminal.Text}, Outline: Roof, Face: scene.Bold}
	case n.Role == model.Error || n.State == model.Missing || n.State == model.Skipped:
		l = Look{Tone: p.Wrong, Outline: Octagon, Face: scene.Bold, Dashed: n.State == model.Missing}
		if n.Role == model.Nonterminal {
			l.Face = scene.Italic
		}
	case n.Role == model.Terminal:
		l = Look{Tone: p.Terminal, Outline: Square, Face: scene.Bold}
	case n.Role == model.Empty:
		l = Look{Tone: Tone{Text: p.Ink}, Outline: Bare, Face: scene.Italic}
	}
	switch {
	case n.State == model.Abandoned:
		l.Text = p.Muted
		if l.Outline != Bare {
			l.Fill, l.Line, l.Dashed = p.Background(), p.Wrong.Line, true
			if n.Highlight {
				l.Tone = p.Wrong
			}
		}
	case n.Highlight && l.Outline == Roof:
		l.Tone = p.Accent
	case n.Highlight && l.Outline == Octagon:
		l.Tone = Tone{p.Wrong.Line, p.Wrong.Line, p.OnAccent}
	case n.Highlight:
		l.Tone = Tone{p.Accent.Line, p.Accent.Line, p.OnAccent}
		if l.Outline == Bare {
			l.Outline = Pill
		}
	case n.State == model.Pending && l.Outline != Bare:
		l.Fill, l.Dashed = p.Background(), true
	}
	return l
}

// EdgeLook returns the colour, weight and dashing of the edge from parent to child.
func (p *palette) EdgeLook(parent, child *model.Node) (color scene.Color, pen float64, dashed bool) {
	switch {
	case child.State == model.Abandoned || child.State == model.Skipped:
		return p.Wrong.Line, 1.5, true
	case parent.Highlight && child.Highlight:
		return p.Accent.Line, 3, false
	}
	return p.Edge, 1.5, false
}
