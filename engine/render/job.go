package render

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/tex"
)

// chunkSize is the size of the pieces in which output is gathered. One slice
// grown by append would leave several times its size as garbage.
const chunkSize = 1 << 20

// maxScale is far beyond any use, and keeps sizes finite.
const maxScale = 100

// A job is one run of a writer. Its first error sticks and ends all output, so
// writers look at it only to leave long loops.
type job struct {
	ctx    context.Context
	format Format
	Options
	*palette

	meter  *work.Meter
	sink   io.Writer // if set, takes each chunk as it fills
	chunks [][]byte
	last   []byte
	err    error
	notes  []string

	sizeHint string // the way out if a picture is too large
	compact  bool   // the cells of tables have less padding
	inFlow   bool   // LaTeX is being written that shrinks to fit a Beamer frame

	fonts scene.Typesetter
	tex   tex.Escaper
}

func newJob(ctx context.Context, format Format, opts Options) *job {
	j := &job{ctx: ctx, format: format, Options: opts, palette: opts.Theme.palette(), err: ctx.Err()}
	j.meter = work.NewMeter(ctx, limit.Bytes, "writing this as "+string(format))
	j.compact = j.Slide
	if j.Transparent {
		j.palette = j.onAnyPaper()
	}
	if j.Scale == 0 {
		j.Scale = 1
	}
	if !(j.Scale >= 1.0/maxScale && j.Scale <= maxScale) {
		j.fail(fmt.Errorf("scale must lie between %v and %v, not %v", 1.0/maxScale, maxScale, j.Scale))
	}
	if j.Depth < 0 {
		j.fail(fmt.Errorf("depth must be positive, not %d", j.Depth))
	}
	j.Color = j.Color && format == PlainText
	return j
}

func (j *job) fail(err error) {
	if j.err == nil {
		j.err = err
	}
}

// room reports whether n more bytes may be written.
func (j *job) room(n int) bool {
	if j.err == nil && !j.meter.Spend(n) {
		j.err = j.meter.Err()
	}
	switch {
	case len(j.last) < chunkSize || j.err != nil:
	case j.sink != nil:
		_, j.err = j.sink.Write(j.last)
		j.last = j.last[:0]
	default:
		j.chunks, j.last = append(j.chunks, j.last), make([]byte, 0, chunkSize+chunkSize/16)
	}
	return j.err == nil
}

func (j *job) Write(p []byte) (int, error) {
	if !j.room(len(p)) {
		return 0, j.err
	}
	j.last = append(j.last, p...)
	return len(p), nil
}

func (j *job) put(texts ...string) {
	for _, s := range texts {
		if j.room(len(s)) {
			j.last = append(j.last, s...)
		}
	}
}

// putBetween writes the separator that comes before item i of a list, if that is not the first.
func (j *job) putBetween(i int, separator string) {
	if i > 0 {
		j.put(separator)
	}
}

func (j *job) putf(format string, args ...any) { fmt.Fprintf(j, format, args...) }

// capture returns what write writes, in place of adding it to the output. It counts only once it is put.
func (j *job) capture(write func()) string {
	sink, chunks, last, uncount := j.sink, j.chunks, j.last, j.meter.Trial()
	j.sink, j.chunks, j.last = nil, nil, nil
	write()
	text := string(j.data())
	j.sink, j.chunks, j.last = sink, chunks, last
	uncount()
	return text
}

func (j *job) data() []byte {
	if j.chunks == nil || j.err != nil {
		return j.last
	}
	return bytes.Join(append(j.chunks, j.last), nil)
}

func (j *job) note(text string) {
	if !slices.Contains(j.notes, text) {
		j.notes = append(j.notes, text)
	}
}

func (j *job) finish() (Output, error) {
	if j.err != nil {
		return Output{}, j.err
	}
	switch missing := j.fonts.Missing; {
	case len(j.tex.Missing) > 0:
		j.note("pdflatex has no glyph for " + characters(j.tex.Missing) + "; the code point is shown instead")
	case len(missing) > 0 && (j.format == PNG || j.format == PDF):
		j.note("the built-in font has no glyph for " + characters(missing) +
			"; an empty box is drawn instead (SVG can use the viewer's fonts)")
	case len(missing) > 0 && j.format == SVG:
		j.note("the built-in font has no glyph for " + characters(missing) +
			"; it shows only if the viewer has a font for it")
	}
	return Output{j.data(), j.notes}, nil
}

// characters names the first few of some characters.
func characters(all []rune) string {
	const most = 5
	all = slices.Compact(slices.Sorted(slices.Values(all)))
	var names []string
	for _, r := range all[:min(len(all), most)] {
		names = append(names, fmt.Sprintf("%c (U+%04X)", r, r))
	}
	if len(all) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(all)-most)
	}
	return list(names, "and")
}

// within reports whether the job may go on with n of what l counts.
func (j *job) within(l limit.Limit, task string, n int, hint string) bool {
	j.fail(l.Check(j.ctx, task, n))
	j.advise(hint)
	return j.err == nil
}

// advise adds a way out to the job's error, if it is a limit's and has none.
func (j *job) advise(hint string) {
	if e, ok := errors.AsType[*limit.Error](j.err); ok && e.Hint == "" {
		e.Hint = hint
	}
}
