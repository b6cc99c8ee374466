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

// A shape is what the writing of a tree needs of a production.
type shape struct {
	label flat.Label
	// body has a bit for each symbol, set for a token, with the last symbol lowest and a 1 above the first.
	// It is 0 if they do not fit.
	body uint32
}

func shapesOf(g *grammar.Grammar) []shape {
	shapes := make([]shape, len(g.Productions()))
	for p, production := range g.Productions() {
		s := shape{flat.NewLabel(flat.Inner, int32(p)), 1}
		for _, x := range production.Body {
			if s.body <<= 1; g.IsTerminal(x) {
				s.body++
			}
		}
		if len(production.Body) == 0 {
			s.label = flat.NewLabel(flat.Empty, int32(p))
		} else if len(production.Body) >= 32 {
			s.body = 0
		}
		shapes[p] = s
	}
	return shapes
}

// token stands among records for a child that has none.
const token = 0

// pushChildren pushes those of a record, the last one first.
func (r *records) pushChildren(stack []int32, parent record) []int32 {
	child := parent.last
	for _, x := range slices.Backward(r.g.Productions()[parent.production].Body) {
		if r.g.IsTerminal(x) {
			stack = append(stack, token)
		} else {
			stack, child = append(stack, child), r.log[child].before
		}
	}
	return stack
}

// tree writes out the tree of a record in pre-order. As in the LL machine, a
// stack holds what is to come: records, tokens, and the complements of the nodes to close.
func (s *stacks) tree(ctx context.Context, root int32) (tree.Node, error) {
	log, tokens, shapes := s.records.log, s.userTokens, s.driver.shapes
	// Most records and all tokens become a node, and few records more than one.
	nodes, stack := make([]flat.Node, 0, len(log)+len(tokens)), append(s.pending[:0], root)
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
			node := log[i]
			shape, child := shapes[node.production], node.last
			nodes = push(nodes, flat.Node{Label: shape.label, Start: start, End: read})
			if shape.body == 1 {
				break
			}
			i = ^int32(len(nodes) - 1)
			if shape.body == 0 {
				stack = s.records.pushChildren(append(stack, i), node)
				break
			}
			for body := shape.body; body > 1; body >>= 1 {
				if stack, i = append(stack, i), token; body&1 == 0 {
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
	if s.pending = stack; len(nodes) < cap(nodes)/2 {
		nodes = slices.Clone(nodes)
	}
	chunks := slices.Collect(slices.Chunk(nodes, chunk.Size))
	return tree.New(s.driver.user, s.in.text, flat.Nodes{Chunks: chunks}), checkNodes(ctx, len(nodes))
}
