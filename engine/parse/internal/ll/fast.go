package ll

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/flat"
	"lookahead/engine/lex"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// This file is the tuned twin of the predictive loop in predictive.go, for k = 1. It differs in four ways:
//
//   - It only accepts or rejects. After a rejection the plain loop runs, to describe the error.
//   - Terminals have rows in the table too, so a move is one lookup whatever is on top of the stack.
//   - If a body begins with a terminal, one move both expands and matches.
//   - It takes tokens from the lexer in batches, and does not keep them.

// A fastTable is an LL(1) table laid out for speed. A symbol on the stack is the offset of its row in cells.
type fastTable struct {
	cells  []int32 // indexes into moves
	moves  []fastMove
	pushes []sink.Todo
	start  sink.Todo
	bottom sink.Todo // the row under the start symbol
}

// A fastMove replaces the top of the stack.
type fastMove struct {
	node     flat.Label // of the production that the move expands by, or none
	token    flat.Label // of the token that the move reads, or none
	from, to int32      // the rows to push are pushes[from:to]
}

const (
	// The first moves are those that end the parse.
	moveReject = 0
	moveAccept = 1

	// mostCells bounds a dense table at 64 MB. Beyond it the plain loop does the work.
	mostCells = 1 << 24
)

// columnOf returns the column of a terminal of the user's grammar. Column 0 is for lex.Unknown.
func columnOf(t grammar.Symbol) sink.Todo { return sink.Todo(t) + 1 }

// newFastTable returns nil if the table would be too large.
func newFastTable(d *decision.Table, user *grammar.Grammar, toTable tokens.Map) *fastTable {
	g := d.Rules
	width := int(columnOf(user.End())) + 1
	if (g.NumSymbols()+1)*width > mostCells {
		return nil
	}
	row := func(s grammar.Symbol) sink.Todo { return sink.Todo(int(s) * width) }
	m := &fastTable{
		cells: make([]int32, (g.NumSymbols()+1)*width), moves: make([]fastMove, moveAccept+1),
		start: row(g.Start()), bottom: row(grammar.Symbol(g.NumSymbols())),
	}
	// M[a, a] matches a, and M[bottom, $] accepts.
	column := make([]sink.Todo, g.End()+1) // by terminal of g
	for t := range user.End() + 1 {
		if a := toTable.Of(t); a != lex.Unknown {
			column[a] = columnOf(t)
			m.cells[row(a)+column[a]] = int32(len(m.moves))
			m.moves = append(m.moves, fastMove{node: none, token: flat.NewLabel(flat.Token, int32(a))})
		}
	}
	m.cells[m.bottom+column[g.End()]] = moveAccept
	// M[A, a] expands A.
	firstExpansion := int32(len(m.moves))
	for p := range g.Productions() {
		m.addExpansion(g, p, row)
	}
	for a := range g.Nonterminals() {
		for _, b := range d.Branches[a] {
			m.cells[row(a)+column[b.Terminal]] = firstExpansion + b.Choice
		}
	}
	return m
}

// addExpansion adds the move that expands by production p.
func (m *fastTable) addExpansion(g *grammar.Grammar, p int, row func(grammar.Symbol) sink.Todo) {
	move := fastMove{node: flat.NewLabel(flat.Inner, int32(p)), token: none, from: int32(len(m.pushes))}
	body := g.Productions()[p].Body
	switch {
	case len(body) == 0:
		move.node = flat.NewLabel(flat.Empty, int32(p))
	case g.IsTerminal(body[0]): // it is the lookahead that chose this production
		move.token, body = flat.NewLabel(flat.Token, int32(body[0])), body[1:]
	}
	for _, x := range slices.Backward(body) {
		m.pushes = append(m.pushes, row(x))
	}
	move.to = int32(len(m.pushes))
	m.moves = append(m.moves, move)
}

// idleMoves is the number of moves that read nothing between two checks of the context and the limit.
// A grammar can make an exponential number of them on no input.
const idleMoves = 1 << 16

// accepts is the predictive loop without a tree.
func (m *fastTable) accepts(ctx context.Context, in *tokens.Source) (bool, error) {
	var batches tokens.Batches
	batches.Open(ctx, in)
	cells, moves, pushes := m.cells, m.moves, m.pushes
	stack := append(make([]sink.Todo, 0, 64), m.bottom, m.start)
	idle := 0
	for batch := batches.Next(); len(batch) > 0 && ctx.Err() == nil; batch = batches.Next() {
		for _, t := range batch {
			for {
				top := len(stack) - 1
				index := cells[stack[top]+columnOf(t.Symbol)]
				if index <= moveAccept {
					return index == moveAccept, nil
				}
				move := &moves[index]
				stack = stack[:top]
				//lint:ignore S1011 for a few elements, a loop is faster than a call to copy them
				for _, row := range pushes[move.from:move.to] {
					stack = append(stack, row)
				}
				if move.token != none {
					break
				}
				idle++
				if idle%idleMoves == 0 {
					if err := sink.CheckNodes(ctx, idle-64*len(in.Text)); err != nil {
						return false, err
					}
				}
			}
		}
	}
	return false, ctx.Err()
}

// parse is accepts with a tree, which it writes in pre-order. Under the body of
// each production, the stack has a mark at which the production's node is closed.
func (m *fastTable) parse(ctx context.Context, in *tokens.Source, w *sink.Writer) bool {
	var batches tokens.Batches
	batches.Open(ctx, in)
	cells, moves, pushes := m.cells, m.moves, m.pushes
	stack := append(make([]sink.Todo, 0, 64), m.bottom, m.start)
	for batch := batches.Next(); len(batch) > 0; batch = batches.Next() {
		for _, t := range batch {
			for {
				top := len(stack) - 1
				for ; stack[top].IsClosing(); top-- {
					w.Close(stack[top].Closes())
				}
				index := cells[stack[top]+columnOf(t.Symbol)]
				if index <= moveAccept {
					return index == moveAccept
				}
				move := &moves[index]
				stack = stack[:top]
				if move.node != none {
					if !w.MakeRoom() {
						return false
					}
					if !move.node.IsLeaf() {
						stack = append(stack, sink.Closing(w.Len()))
						//lint:ignore S1011 for a few elements, a loop is faster than a call to copy them
						for _, row := range pushes[move.from:move.to] {
							stack = append(stack, row)
						}
					}
					w.Put(move.node, t.Start)
				}
				if move.token != none {
					if !w.MakeRoom() {
						return false
					}
					w.PutToken(move.token, t)
					break
				}
			}
		}
	}
	return false
}
