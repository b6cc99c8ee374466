package parse

import (
	"context"
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/flat"
	"lookahead/engine/internal/work"
	"lookahead/engine/tree"
)

// A record is a node of a tree as a bottom-up parser finds it. Tokens need none: the production says where they stand.
type record struct {
	production int32
	// last is the record of its last nonterminal child, and before that of the nonterminal sibling before itself.
	last, before int32
}

// records holds those of one parse, for trees of the user's grammar.
type records struct {
	g     *grammar.Grammar
	meter *work.Meter
	log   []record
	held  *[]record
	ranking
}

// spareLogs saves a parse the growing of its log, which is as large as its tree.
var spareLogs = sync.Pool{New: func() any { return new([]record) }}

// open makes a log with room for so many records. Record 0 stands for nothing.
func (r *records) open(room int) {
	r.held = spareLogs.Get().(*[]record)
	r.log = (*r.held)[:0]
	r.log = append(r.room(room+stretch), record{})
}

func (r *records) release() {
	if r.held != nil {
		*r.held = r.log
		spareLogs.Put(r.held)
	}
}

// room returns the log, with space for n more records.
func (r *records) room(n int) []record {
	if cap(r.log)-len(r.log) < n {
		r.log = append(make([]record, 0, max(2*len(r.log), len(r.log)+n)), r.log...)
	}
	return r.log
}

func (r *records) add(new record) int32 {
	r.log = push(r.log, new)
	return int32(len(r.log) - 1)
}

// addAfter adds a copy of a record, which shares its children, as the sibling after another.
func (r *records) addAfter(i, sibling int32) int32 {
	return r.add(record{r.log[i].production, r.log[i].last, sibling})
}

// tree writes out the tree of a record in pre-order. As in the LL machine, a
// stack holds what is to come: records, tokens, and the complements of the nodes to close.
func (r *records) tree(ctx context.Context, root int32, in *input) (tree.Node, error) {
	const token = 0 // no record
	log, tokens, productions, end := r.log, in.tokens, r.g.Productions(), r.g.End()
	w := nodeWriter{ctx: ctx, chunk: make([]flat.Node, 0, min(16+len(log)+len(tokens), chunk.Size))}
	stack := append(make([]int32, 0, 64), root)
	at, read := 0, int32(0)
	next := tokens[0]
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if i < 0 {
			w.close(^i)
			continue
		}
		if len(w.chunk) == cap(w.chunk) && !w.grow() {
			return tree.Node{}, w.err
		}
		if i == token {
			if next.Start < next.End { // an End that is not written leaves the text where it was
				read = next.End
			}
			w.chunk = append(w.chunk, flat.Node{Label: flat.NewLabel(flat.Token, int32(next.Symbol)), Start: next.Start, End: read})
			at = min(at+1, len(tokens)-1)
			next = tokens[at]
			continue
		}
		node := log[i]
		body, kind := productions[node.production].Body, flat.Empty
		if len(body) > 0 {
			kind, stack = flat.Inner, append(stack, ^w.next())
		}
		w.chunk = append(w.chunk, flat.Node{Label: flat.NewLabel(kind, node.production), Start: next.Start, End: read})
		for j, child := len(body)-1, node.last; j >= 0; j-- {
			if body[j] <= end {
				stack = append(stack, token)
			} else {
				stack, child = append(stack, child), log[child].before
			}
		}
	}
	return tree.New(r.g, in.text, flat.Nodes{Chunks: append(w.full, w.chunk)}), checkNodes(ctx, int(w.next()))
}
