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
	"lookahead/engine/render/internal/csv"
	"lookahead/engine/render/internal/dot"
	"lookahead/engine/render/internal/html"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/json"
	"lookahead/engine/render/internal/latex"
	"lookahead/engine/render/internal/markdown"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/picture"
	"lookahead/engine/render/internal/sexpr"
	"lookahead/engine/render/internal/text"
)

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

// writers has the writer of each format.
var writers = map[Format]func(*job.Job, model.View){
	PlainText: text.Write, Markdown: markdown.Write, HTML: html.Write, LaTeX: latex.Write,
	CSV: csv.Write, JSON: json.Write, SExpr: sexpr.Write, DOT: dot.Write,
	SVG: picture.Write, PNG: picture.Write, PDF: picture.Write,
}

// render returns the output that has not gone to the sink, which may be nil.
func render(ctx context.Context, sink io.Writer, v View, format Format, opts Options) (Output, error) {
	if has := formatsOf(v); !slices.Contains(has, format) {
		err := &FormatError{model.TraitsOf(modelOf(v)).Name, format, slices.Clone(has)}
		if _, ok := v.(*Frames); ok {
			const advice = "save it under a name such as step-%02d.png for one SVG, PNG or DOT file a frame"
			return Output{}, fmt.Errorf("%w; %s", err, advice)
		}
		return Output{}, err
	}
	if d, ok := v.(*Document); ok && !isWhole(d, format, opts) {
		return render(ctx, sink, mainOf(d), format, opts)
	}
	j, prepared := start(ctx, sink, v, format, opts)
	if j.Err == nil {
		writers[format](j, prepared)
	}
	return finish(j)
}

func finish(j *job.Job) (Output, error) {
	if j.Err != nil {
		return Output{}, j.Err
	}
	return Output{j.Data(), j.Notes}, nil
}
