// Package render shows results. It holds a few view models (grid, tree, forest,
// graph, railroad, chart, document, frames) and one writer for each format, and knows
// nothing of grammars. The same view and options always give the same bytes.
//
// Outside programs use it to write what package view makes, or views of their own.
// Where an error names an option, such as "the option depth", Options has a field of that name.
package render

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"lookahead/engine/limit"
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
	End         string  // if set, shown for $, the end of input
	Height      int     // if positive, the lines that a frame of a Reel may fill as text
	// Slide lays a picture out on a 16:9 page, in the largest type that fits. LaTeX is then
	// Beamer frames. LaTeX, PDF and HTML go on in further slides; for SVG and PNG see NewSlides.
	Slide bool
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
	return render(ctx, nil, v, format, opts)
}

// Write is like Render, but passes the output to w as it is made, and returns
// the notes. A tree as DOT, JSON or an S-expression then needs no room in memory
// and is not bound by limit.Bytes. After an error w may have part of the output.
func Write(ctx context.Context, w io.Writer, v View, format Format, opts Options) (notes []string, err error) {
	if _, ok := v.(*Tree); ok && (format == DOT || format == JSON || format == SExpr) {
		ctx = limit.Bytes.Set(ctx, math.MaxInt)
	}
	rest, err := render(ctx, w, v, format, opts)
	if err == nil {
		_, err = w.Write(rest.Data)
	}
	return rest.Notes, err
}

// render returns the output that has not gone to the sink, which may be nil.
func render(ctx context.Context, sink io.Writer, v View, format Format, opts Options) (Output, error) {
	if !slices.Contains(traitsOf(v).formats, format) {
		return Output{}, refusal(v, format)
	}
	if d, ok := v.(*Document); ok && !d.isWhole(format, opts) {
		return render(ctx, sink, d.main(), format, opts)
	}
	j := newJob(ctx, format, opts)
	j.sink = sink
	v = j.prepare(v, opts.Title)
	if j.err != nil {
		return Output{}, j.err
	}
	switch format {
	case PlainText:
		j.text(v)
	case Markdown:
		j.markdown(v)
	case CSV:
		j.csv(v)
	case JSON:
		j.json(v)
	case HTML:
		j.html(v)
	case LaTeX:
		j.latex(v)
	case SExpr:
		j.sexpr(v)
	case DOT:
		j.dot(v)
	case SVG, PNG, PDF:
		j.pictures(j.allPages(v)...)
	}
	return j.finish()
}

// allPages returns the one picture of v, or as many as a PDF needs.
func (j *job) allPages(v View) []page {
	f, ok := v.(*Frames)
	if !ok {
		return j.pages(v, j.format == PDF)
	}
	s, pages := j.newStage(f, true), make([]page, len(f.Steps))
	for i := 0; i < len(pages) && j.err == nil; i++ {
		pages[i] = j.drawFrame(s, i)
	}
	return pages
}

func refusal(v View, format Format) error {
	traits := traitsOf(v)
	err := &FormatError{traits.name, format, slices.Clone(traits.formats)}
	if _, ok := v.(*Frames); ok {
		return fmt.Errorf("%w; save it under a name such as step-%%02d.png for one SVG, PNG or DOT file a frame", err)
	}
	return err
}
