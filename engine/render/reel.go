package render

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/render/internal/dot"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/picture"
	"lookahead/engine/render/internal/text"
)

// A Reel is frames or slides laid out once, to be written one by one. It is
// safe for concurrent use.
type Reel struct {
	layout *job.Job // has the format, the options, and the notes that concern every frame
	count  int
	write  func(j *job.Job, i int)
}

// NewReel lays out f for a format that takes one file a frame: SVG, PNG, PDF,
// DOT or PlainText.
func NewReel(ctx context.Context, f *Frames, format Format, opts Options) (*Reel, error) {
	if has := []Format{SVG, PNG, PDF, DOT, PlainText}; !slices.Contains(has, format) {
		return nil, &FormatError{"a single frame", format, has}
	}
	return newReel(ctx, f, format, opts)
}

// NewSlides lays out v on as many slides as it needs to be read, for a format
// that takes one file a slide: SVG, PNG or PDF. It implies Options.Slide.
func NewSlides(ctx context.Context, v View, format Format, opts Options) (*Reel, error) {
	if has := []Format{SVG, PNG, PDF}; !slices.Contains(has, format) {
		return nil, &FormatError{"a single slide", format, has}
	}
	opts.Slide = true
	return newReel(ctx, v, format, opts)
}

func newReel(ctx context.Context, v View, format Format, opts Options) (*Reel, error) {
	j, prepared := start(ctx, nil, v, format, opts)
	r := &Reel{layout: j}
	switch {
	case j.Err != nil:
	case format == PlainText:
		r.count, r.write = text.Reel(prepared.(*model.Frames))
	case format == DOT:
		r.count, r.write = dot.Reel(j, prepared.(*model.Frames))
	default:
		r.count, r.write = picture.Reel(j, prepared)
	}
	if j.Err != nil {
		return nil, j.Err
	}
	return r, nil
}

// Len returns the number of frames.
func (r *Reel) Len() int { return r.count }

// Frame writes frame i, counted from 0. Every frame has the same notes.
func (r *Reel) Frame(ctx context.Context, i int) (Output, error) {
	if i < 0 || i >= r.Len() {
		return Output{}, fmt.Errorf("there is no frame %d; the frames are 1 to %d", i+1, r.Len())
	}
	j := job.New(ctx, nil, r.layout.Format, r.layout.Options)
	j.Notes = slices.Clone(r.layout.Notes)
	r.write(j, i)
	return finish(j)
}
