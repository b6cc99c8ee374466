package parse

import (
	"context"
	"slices"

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
	first int32 // the records before this one are another's, and are not looked into
	ranking
}

// open empties the log. Record 0 stands for nothing.
func (r *records) open(g *grammar.Grammar, meter *work.Meter) {
	r.g, r.meter, r.log = g, meter, append(r.log[:0], record{})
	r.known.clear()
}

// continueFrom makes r add up to n records after those of another, which does not see them.
func (r *records) continueFrom(other *records, n int) {
	r.g, r.meter, r.log, r.first = other.g, other.meter, other.room(n), int32(len(other.log))
	r.known.clear()
}

// room returns the log, with space for n more records.
func (r *records) room(n int) []record {
	if cap(r.log)-len(r.log) < n {
		r.log = append(make([]record, 0, 2*len(r.log)+n+stretch), r.log...)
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

// shapes is what the writing of a tree needs of a grammar, in little space.
type shapes struct {
	of      []shape // by production
	isToken []bool
}

type shape struct {
	label    flat.Label
	from, to int32 // isToken[from:to] is the body, backwards
}

func newShapes(g *grammar.Grammar) *shapes {
	s := &shapes{of: make([]shape, len(g.Productions()))}
	for p, production := range g.Productions() {
		kind, from := flat.Inner, int32(len(s.isToken))
		if len(production.Body) == 0 {
			kind = flat.Empty
		}
		for _, x := range slices.Backward(production.Body) {
			s.isToken = append(s.isToken, g.IsTerminal(x))
		}
		s.of[p] = shape{flat.NewLabel(kind, int32(p)), from, int32(len(s.isToken))}
	}
	return s
}

// tree writes out the tree of a record in pre-order. As in the LL machine, a
// stack holds what is to come: records, tokens, and the complements of the nodes to close.
func (s *stacks) tree(ctx context.Context, root int32) (tree.Node, error) {
	const token = 0 // no record
	log, tokens, shapes, isToken := s.records.log, s.userTokens, s.driver.shapes.of, s.driver.shapes.isToken
	nodes, stack := s.written[:0], append(s.pending[:0], root)
	read := int32(0)
	for len(stack) > 0 {
		i := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if i < 0 {
			nodes[^i].End = int32(len(nodes))
			continue
		}
		start := tokens[0].Start
		// Down the left edge, the next child need not go through the stack.
		for i != token {
			if len(nodes) == cap(nodes) {
				if err := checkNodes(ctx, len(nodes)); err != nil {
					return tree.Node{}, err
				}
			}
			child, shape := log[i].last, &shapes[log[i].production]
			nodes = push(nodes, flat.Node{Label: shape.label, Start: start, End: read})
			if shape.from == shape.to {
				break
			}
			i = ^int32(len(nodes) - 1)
			for _, isToken := range isToken[shape.from:shape.to] {
				if stack, i = append(stack, i), token; !isToken {
					i, child = child, log[child].before
				}
			}
		}
		if i == token {
			if start < tokens[0].End { // an End that is not written leaves the text where it was
				read = tokens[0].End
			}
			nodes = push(nodes, flat.Node{Label: flat.NewLabel(flat.Token, int32(tokens[0].Symbol)), Start: start, End: read})
			tokens = tokens[min(1, len(tokens)-1):]
		}
	}
	s.written, s.pending = nodes, stack
	chunks := slices.Collect(slices.Chunk(slices.Clone(nodes), chunk.Size))
	return tree.New(s.driver.user, s.in.text, flat.Nodes{Chunks: chunks}), checkNodes(ctx, len(nodes))
}
