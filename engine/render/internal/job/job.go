// Package job holds one run of a writer: its options, its output within the limits, its notes and its error.
// It also spells users' text as the options ask.
package job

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
	"lookahead/engine/render/internal/model"
)

// chunkSize is the size of the pieces in which output is gathered. One slice
// grown by append would leave several times its size as garbage.
const chunkSize = 1 << 20

// maxScale is far beyond any use, and keeps sizes finite.
const maxScale = 100

// A Job is one run of a writer. Its first error sticks and ends all output, so
// writers look at it only to leave long loops.
type Job struct {
	Ctx    context.Context
	Format model.Format
	model.Options
	Err   error
	Notes []string

	meter  *work.Meter
	sink   io.Writer // if set, takes each chunk as it fills
	chunks [][]byte
	last   []byte
}

// New returns a job, which has failed already if the options are wrong. The sink may be nil.
func New(ctx context.Context, sink io.Writer, format model.Format, opts model.Options) *Job {
	j := &Job{Ctx: ctx, Format: format, Options: opts, Err: ctx.Err(), sink: sink}
	j.meter = work.NewMeter(ctx, limit.Bytes, "writing this as "+string(format))
	if j.Scale == 0 {
		j.Scale = 1
	}
	if !(j.Scale >= 1.0/maxScale && j.Scale <= maxScale) {
		j.Fail(fmt.Errorf("scale must lie between %v and %v, not %v", 1.0/maxScale, maxScale, j.Scale))
	}
	if j.Depth < 0 {
		j.Fail(fmt.Errorf("depth must be positive, not %d", j.Depth))
	}
	j.Color = j.Color && format == model.PlainText
	return j
}

func (j *Job) Fail(err error) {
	if j.Err == nil {
		j.Err = err
	}
}

// room reports whether n more bytes may be written.
func (j *Job) room(n int) bool {
	if j.Err == nil && !j.meter.Spend(n) {
		j.Err = j.meter.Err()
	}
	switch {
	case len(j.last) < chunkSize || j.Err != nil:
	case j.sink != nil:
		_, j.Err = j.sink.Write(j.last)
		j.last = j.last[:0]
	default:
		j.chunks, j.last = append(j.chunks, j.last), make([]byte, 0, chunkSize+chunkSize/16)
	}
	return j.Err == nil
}

func (j *Job) Write(p []byte) (int, error) {
	if !j.room(len(p)) {
		return 0, j.Err
	}
	j.last = append(j.last, p...)
	return len(p), nil
}

func (j *Job) Put(texts ...string) {
	for _, s := range texts {
		if j.room(len(s)) {
			j.last = append(j.last, s...)
		}
	}
}

// PutBetween writes the separator that comes before item i of a list, if that is not the first.
func (j *Job) PutBetween(i int, separator string) {
	if i > 0 {
		j.Put(separator)
	}
}

func (j *Job) Putf(format string, args ...any) { fmt.Fprintf(j, format, args...) }

// Capture returns what write writes, in place of adding it to the output. It counts only once it is put.
func (j *Job) Capture(write func()) string {
	sink, chunks, last, uncount := j.sink, j.chunks, j.last, j.meter.Trial()
	j.sink, j.chunks, j.last = nil, nil, nil
	write()
	text := string(j.Data())
	j.sink, j.chunks, j.last = sink, chunks, last
	uncount()
	return text
}

// Data returns the output that has not gone to the sink.
func (j *Job) Data() []byte {
	if j.chunks == nil || j.Err != nil {
		return j.last
	}
	return bytes.Join(append(j.chunks, j.last), nil)
}

func (j *Job) Note(text string) {
	if !slices.Contains(j.Notes, text) {
		j.Notes = append(j.Notes, text)
	}
}

// Characters names the first few of some characters.
func Characters(all []rune) string {
	const most = 5
	all = slices.Compact(slices.Sorted(slices.Values(all)))
	var names []string
	for _, r := range all[:min(len(all), most)] {
		names = append(names, fmt.Sprintf("%c (U+%04X)", r, r))
	}
	if len(all) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), len(all)-most)
	}
	return List(names, "and")
}

// Within reports whether the job may go on with n of what l counts.
func (j *Job) Within(l limit.Limit, task string, n int, hint string) bool {
	j.Fail(l.Check(j.Ctx, task, n))
	j.Advise(hint)
	return j.Err == nil
}

// Advise adds a way out to the job's error, if it is a limit's and has none.
func (j *Job) Advise(hint string) {
	if e, ok := errors.AsType[*limit.Error](j.Err); ok && e.Hint == "" {
		e.Hint = hint
	}
}

// Drawable reports whether v is within limit.Picture.
func (j *Job) Drawable(v model.View) bool {
	traits := model.TraitsOf(v)
	return j.Within(limit.Picture, "drawing "+traits.Drawn, model.SizeOf(v), traits.Hint)
}

// Walk calls enter for each node in pre-order, and leave after its subtree.
func (j *Job) Walk(t *model.Tree, enter func(i, depth int), leave func(i int)) {
	depth := 0
	for i := 0; i < len(t.Nodes) && j.Err == nil; i++ {
		enter(i, depth)
		depth++
		// Leave node i and its ancestors, up to the parent of the next node.
		for open := i; i+1 == len(t.Nodes) || open != int(t.Nodes[i+1].Parent); open = int(t.Nodes[open].Parent) {
			leave(open)
			depth--
			if open == 0 {
				break
			}
		}
	}
	j.Advise(model.FoldHint)
}

// List joins words as in "a, b and c".
func List[S ~string](words []S, conjunction string) string {
	var b strings.Builder
	for i, w := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			b.WriteString(" " + conjunction + " ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(w))
	}
	return b.String()
}
