package render

import (
	"context"
	"fmt"
	"slices"
)

// A Reel is frames laid out once, to be written one by one. It is safe for
// concurrent use.
type Reel struct {
	stage  *stage
	format Format
	opts   Options
	// What laying out found to say, which concerns every frame.
	notes   []string
	missing []rune
}

// NewReel lays out f for a format that takes one file a frame: SVG, PNG, PDF,
// DOT or PlainText.
func NewReel(ctx context.Context, f *Frames, format Format, opts Options) (*Reel, error) {
	if has := []Format{SVG, PNG, PDF, DOT, PlainText}; !slices.Contains(has, format) {
		return nil, &FormatError{"a single frame", format, has}
	}
	j := newJob(ctx, format, opts)
	s := &stage{Frames: j.prepare(f, opts.Title).(*Frames)}
	if format != PlainText && j.err == nil {
		s = j.newStage(s.Frames)
	}
	if j.err != nil {
		return nil, j.err
	}
	return &Reel{s, format, opts, j.notes, j.fonts.Missing}, nil
}

// Len returns the number of frames.
func (r *Reel) Len() int { return len(r.stage.Steps) }

// Frame writes frame i, counted from 0. Every frame has the same notes.
func (r *Reel) Frame(ctx context.Context, i int) (Output, error) {
	if i < 0 || i >= r.Len() {
		return Output{}, fmt.Errorf("there is no frame %d; the frames are 1 to %d", i+1, r.Len())
	}
	j := newJob(ctx, r.format, r.opts)
	j.notes, j.fonts.Missing = slices.Clone(r.notes), slices.Clone(r.missing)
	switch r.format {
	case PlainText:
		j.textTitle(r.stage.Title)
		j.textFrame(r.stage.Frames, i)
	case DOT:
		j.dotFrame(r.stage, i)
	case PDF:
		j.graphviz(func() { j.dotFrame(r.stage, i) })
	default:
		j.picture(j.drawFrame(r.stage, i, r.stage.Title))
	}
	return j.finish()
}
