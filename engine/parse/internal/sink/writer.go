package sink

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/flat"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
	"lookahead/engine/tree"
)

// A Writer is the lower half of a Builder: it stores the nodes of a flat tree, within limit.Nodes.
// The speed-ups use it directly, since they know when a node ends and have no errors to show.
// Its short methods are meant to be inlined.
type Writer struct {
	ctx  context.Context
	err  error
	full [][]flat.Node // whole chunks
	// slab is for the nodes after those, and has so many in use. It is a part of one chunk, or several whole ones.
	slab []flat.Node
	used int
	base int32 // the index of slab[0]
	read int32 // the offset after the latest token
}

// NewWriter returns a writer that has room for so many nodes at first.
func NewWriter(ctx context.Context, room int) Writer {
	if room > chunk.Size {
		room += chunk.Size - room%chunk.Size
	}
	return Writer{ctx: ctx, slab: make([]flat.Node, room)}
}

// MakeRoom comes before each Put. It reports false if the work has to stop.
func (w *Writer) MakeRoom() bool { return w.used < len(w.slab) || w.grow() }

func (w *Writer) grow() bool {
	if len(w.slab) < chunk.Size {
		larger := make([]flat.Node, min(4*w.used, chunk.Size))
		copy(larger, w.slab)
		w.slab = larger
	} else {
		w.full, w.base = slices.AppendSeq(w.full, slices.Chunk(w.slab, chunk.Size)), w.Len()
		w.slab, w.used = make([]flat.Node, chunk.Size), 0
	}
	w.err = CheckNodes(w.ctx, int(w.Len()))
	return w.err == nil
}

// Len returns the index that the next node will have.
func (w *Writer) Len() int32 { return w.base + int32(w.used) }

// Put adds a node that begins at an offset. If it has children, Close must follow them.
func (w *Writer) Put(label flat.Label, start int32) {
	w.slab[w.used] = flat.Node{Label: label, Start: start, End: w.read}
	w.used++
}

// PutToken adds the leaf of a token.
func (w *Writer) PutToken(label flat.Label, t lex.Token) {
	if t.Start < t.End { // an End that is not written leaves the text where it was
		w.read = t.End
	}
	w.Put(label, t.Start)
}

// Close notes that node i has got all its descendants.
func (w *Writer) Close(i int32) { w.at(i).End = w.Len() }

func (w *Writer) at(i int32) *flat.Node {
	if at := uint(i - w.base); at < uint(len(w.slab)) {
		return &w.slab[at]
	}
	return &w.full[i/chunk.Size][i%chunk.Size]
}

// Err returns the limit or the cancellation that has stopped the writer, if any.
func (w *Writer) Err() error { return w.err }

// Tree returns the nodes as a tree of g.
func (w *Writer) Tree(g *grammar.Grammar, text string) (tree.Node, error) {
	if err := CheckNodes(w.ctx, int(w.Len())); err != nil {
		return tree.Node{}, err
	}
	rest := w.slab[:w.used]
	if len(w.slab) > max(2*w.used, chunk.Size) {
		rest = slices.Clone(rest)
	}
	return tree.New(g, text, flat.Nodes{Chunks: slices.AppendSeq(w.full, slices.Chunk(rest, chunk.Size))}), nil
}

// CheckNodes returns an error if the context is done, or a tree of so many nodes is past the limit.
func CheckNodes(ctx context.Context, nodes int) error {
	return cmp.Or(ctx.Err(), limit.Nodes.Check(ctx, "parsing", nodes))
}

// A Todo is an entry on the stack of a walk that does not recurse. It is either the number
// of something to visit, or a mark that all children of some node have been visited.
type Todo int32

// Closing returns the mark for the node with the given index.
func Closing(node int32) Todo { return Todo(^node) }

// IsClosing reports whether t is a mark.
func (t Todo) IsClosing() bool { return t < 0 }

// Closes returns the node of a mark.
func (t Todo) Closes() int32 { return int32(^t) }
