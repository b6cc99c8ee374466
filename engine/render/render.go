// Package render shows results. It holds a few view models (grid, tree, forest,
// graph, document, frames) and one writer for each format, and knows nothing of
// grammars. The same view and options always give the same bytes.
package render

import (
	"context"
	"errors"
)

// Options steer the writers; each ignores those that mean nothing to it.
// The zero value is the default.
type Options struct {
	Theme       Theme
	Transparent bool    // pictures have no background
	Scale       float64 // multiplies the size of pictures; 0 means 1
	Title       string  // replaces the view's own
	Depth       int     // if positive, the levels of a tree shown below its root; the rest is folded
	AlignLeaves bool    // a tree's leaves stand on one line, and read as the sentence
	Standalone  bool    // LaTeX and HTML are whole documents, not fragments; frames in HTML always are
	Raw         bool    // CSV cells are not guarded against being read as formulas
	Epsilon     string  // if set, shown for spans and nodes of the role Empty
	Width       int     // if positive, the columns that text may fill
	Color       bool    // text has ANSI colours
}

// Output is what a writer made.
type Output struct {
	Data  []byte   // text formats end in a newline, unless they are empty
	Notes []string // what the user should know, such as a glyph that no font has
}

// Render writes v in a format. If v does not come in that format the error is a
// *FormatError; past limit.Bytes, limit.Picture or limit.Frames it is a
// *limit.Error. For frames as one picture each, see NewReel.
func Render(ctx context.Context, v View, format Format, opts Options) (Output, error) {
	return Output{}, errors.New("no writer for " + string(format))
}

// A Reel is frames laid out once, to be written one by one.
type Reel struct{ n int }

// NewReel lays out f for a format that takes one file a frame: SVG, PNG, PDF,
// DOT or PlainText.
func NewReel(ctx context.Context, f *Frames, format Format, opts Options) (*Reel, error) {
	return nil, errors.New("no writer for " + string(format))
}

// Len returns the number of frames.
func (r *Reel) Len() int { return r.n }

// Frame writes frame i, counted from 0. Every frame has the same notes.
func (r *Reel) Frame(ctx context.Context, i int) (Output, error) {
	return Output{}, errors.New("no such frame")
}
