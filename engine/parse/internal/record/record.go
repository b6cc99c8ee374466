// Package record holds single trees in the form that is cheapest for a reduction to write,
// and says which of two trees is the better.
//
//	record.go  records, and the tree that one stands for
//	order.go   the order of trees
//	rank.go    a speed-up of that order, which a first reading can leave out
package record

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/flat"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/tree"
)

// A Record is a node of a tree. It is known by its index in a log.
// Tokens need no records, since the production says where they stand.
// The tree (E (E n) + (T n)) is
//
//	index  production  last  before
//	1      E → n
//	2      T → n             1
//	3      E → E + T   2
type Record struct {
	Production int32
	Last       int32 // the record of its last nonterminal child
	Before     int32 // the record of the nonterminal sibling before it
}

// None is the index that no real record has.
const None = 0

// A Log holds the records of one parse, for trees of the user's grammar.
type Log struct {
	List []Record
	// Reversed turns the order of trees round.
	Reversed bool

	g     *grammar.Grammar
	meter *work.Meter
	first int32 // after ContinueFrom, the first of its own; Compare does not look into earlier records
	memory
	ranks ranks
	todos []sink.Todo
}

// Open empties the log, and keeps its arrays.
func (r *Log) Open(g *grammar.Grammar, meter *work.Meter) {
	*r = Log{List: append(r.List[:0], Record{}), g: g, meter: meter, memory: r.memory, todos: r.todos}
	r.known.Clear()
}

// ContinueFrom makes r add up to n records after those of another log, which does not see them.
func (r *Log) ContinueFrom(other *Log, n int) {
	r.g, r.meter, r.Reversed = other.g, other.meter, other.Reversed
	r.List, r.first = other.Room(n), int32(len(other.List))
	r.known.Clear()
}

// Room returns the list, with space for n more records.
func (r *Log) Room(n int) []Record {
	if cap(r.List)-len(r.List) < n {
		r.List = append(make([]Record, 0, 2*len(r.List)+n), r.List...)
	}
	return r.List
}

// Add adds a record, and returns its index.
func (r *Log) Add(production, last, before int32) int32 {
	r.List = chunk.Push(r.List, Record{production, last, before})
	return int32(len(r.List) - 1)
}

// AddAfter adds a copy of a record, which shares its children, as the sibling after another.
func (r *Log) AddAfter(i, sibling int32) int32 {
	return r.Add(r.List[i].Production, r.List[i].Last, sibling)
}

// A Shape is what Tree needs to know of a production.
type Shape struct {
	label flat.Label
	body  bodyBits
}

// A bodyBits tells the tokens of a body from its nonterminals. It is a 1, followed by a bit
// for each symbol, which is set for a token. So E + T is 1010 in binary.
type bodyBits uint32

const (
	longBody  bodyBits = 0 // its bits do not fit
	emptyBody bodyBits = 1
)

func (b bodyBits) endsInToken() bool     { return b&1 != 0 }
func (b bodyBits) withoutLast() bodyBits { return b >> 1 }

func bitsOf(g *grammar.Grammar, body []grammar.Symbol) bodyBits {
	if len(body) >= 32 {
		return longBody
	}
	bits := emptyBody
	for _, x := range body {
		bits <<= 1
		if g.IsTerminal(x) {
			bits |= 1
		}
	}
	return bits
}

// Shapes returns the shape of each production.
func Shapes(g *grammar.Grammar) []Shape {
	shapes := make([]Shape, len(g.Productions()))
	for p, production := range g.Productions() {
		kind := flat.Inner
		if len(production.Body) == 0 {
			kind = flat.Empty
		}
		shapes[p] = Shape{flat.NewLabel(kind, int32(p)), bitsOf(g, production.Body)}
	}
	return shapes
}

// nextToken stands among the records on the stack of Tree for a child that is a token.
const nextToken sink.Todo = None

// pushChildren pushes the children of a record, the last one first.
func (r *Log) pushChildren(stack []sink.Todo, parent Record) []sink.Todo {
	child := parent.Last
	for _, x := range slices.Backward(r.g.Productions()[parent.Production].Body) {
		if r.g.IsTerminal(x) {
			stack = append(stack, nextToken)
		} else {
			stack = append(stack, sink.Todo(child))
			child = r.List[child].Before
		}
	}
	return stack
}

// Tree writes out the tree of a record in pre-order, over all the tokens of a text. A stack holds
// what is to come: records, tokens, and the marks at which nodes are closed.
func (r *Log) Tree(
	ctx context.Context, root int32, shapes []Shape, text string, tokens []lex.Token,
) (tree.Node, error) {
	// Most records and all tokens become a node, and few records more than one.
	w, log := sink.NewWriter(ctx, len(r.List)+len(tokens)), r.List
	stack := append(r.todos[:0], sink.Todo(root))
	for len(stack) > 0 {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next.IsClosing() {
			w.Close(next.Closes())
			continue
		}
		start := tokens[0].Start
		// Go down the left edge. A first child stays in next, and need not go through the stack.
		for next != nextToken {
			if !w.MakeRoom() {
				return tree.Node{}, w.Err()
			}
			node := log[next]
			shape, child := shapes[node.Production], node.Last
			next = sink.Closing(w.Len())
			w.Put(shape.label, start)
			if shape.body <= emptyBody {
				if shape.body == longBody {
					stack = r.pushChildren(append(stack, next), node)
				}
				break
			}
			for body := shape.body; body > emptyBody; body = body.withoutLast() {
				stack = append(stack, next)
				next = nextToken
				if !body.endsInToken() {
					next, child = sink.Todo(child), log[child].Before
				}
			}
		}
		if next == nextToken {
			w.MakeRoom()
			w.PutToken(flat.NewLabel(flat.Token, int32(tokens[0].Symbol)), tokens[0])
			tokens = tokens[min(1, len(tokens)-1):]
		}
	}
	r.todos = stack
	return w.Tree(r.g, text)
}
