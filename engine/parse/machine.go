package parse

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/flat"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
)

// A machine is an LL(1) table laid out for speed.
//
// Its stack holds offsets of rows in cells, and every symbol has a row, so a
// move is one lookup whatever is on top. A column is a token's symbol plus one,
// which makes room for lex.Unknown.
type machine struct {
	cells  []int32 // indexes into moves
	moves  []machineMove
	pushes []int32
	start  int32
	bottom int32 // the row under the start symbol
	end    grammar.Symbol
}

// A machineMove replaces the top of the stack.
type machineMove struct {
	node     flat.Label // of the production, or none
	token    flat.Label // of the token that the move reads, or none
	from, to int32      // the rows to push are pushes[from:to]
}

const (
	none = -1

	// The first moves are those that end the parse.
	moveReject = 0
	moveAccept = 1

	// mostCells bounds the dense table at 64 MB. Beyond it the careful run does the work.
	mostCells = 1 << 24
)

func newMachine(d *decision.Table, user *grammar.Grammar, toTable terminalMap) *machine {
	g := d.Rules
	width := int(user.End()) + 2
	if (g.NumSymbols()+1)*width > mostCells {
		return nil
	}
	row := func(s grammar.Symbol) int32 { return int32(int(s) * width) }
	m := &machine{
		cells: make([]int32, (g.NumSymbols()+1)*width), moves: make([]machineMove, 2),
		start: row(g.Start()), bottom: row(grammar.Symbol(g.NumSymbols())), end: user.End(),
	}
	column := make([]int32, g.End()+1)
	for t := range user.End() + 1 {
		if own := toTable.of(t); own != lex.Unknown {
			column[own] = int32(t) + 1
			m.cells[row(own)+column[own]] = int32(len(m.moves))
			m.moves = append(m.moves, machineMove{node: none, token: flat.NewLabel(flat.Token, int32(own))})
		}
	}
	m.cells[m.bottom+column[g.End()]] = moveAccept
	first := int32(len(m.moves))
	for p, production := range g.Productions() {
		move := machineMove{node: flat.NewLabel(flat.Inner, int32(p)), token: none, from: int32(len(m.pushes))}
		body := production.Body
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
	for a := range g.Nonterminals() {
		for _, b := range d.Branches[a] {
			m.cells[row(a)+column[b.Terminal]] = first + b.Choice
		}
	}
	return m
}

// A reader hands out the tokens of an input in batches.
type reader struct {
	stream lex.Stream
	listed []lex.Token
	buffer [batch]lex.Token
}

func (r *reader) open(in *input) {
	if r.listed = in.tokens; r.listed == nil {
		r.stream = in.lexer.Scan(in.text)
	}
}

// read returns the next tokens, or none after End.
func (r *reader) read() []lex.Token {
	if r.listed != nil {
		tokens := r.listed[:min(batch, len(r.listed))]
		r.listed = r.listed[len(tokens):]
		return tokens
	}
	return r.buffer[:r.stream.Read(r.buffer[:])]
}

// idleMoves is the number of ε-productions between two looks at the context and
// the limit: a grammar can make an exponential number of them on no input.
const idleMoves = 1 << 16

func (m *machine) accepts(ctx context.Context, in *input) (bool, error) {
	var r reader
	r.open(in)
	cells, moves, pushes := m.cells, m.moves, m.pushes
	stack := append(make([]int32, 0, 64), m.bottom, m.start)
	idle, ended := 0, false
	for {
		tokens := r.read()
		if len(tokens) == 0 { // a body has read End; now only ε-productions and the bottom may see it
			if ended {
				return false, nil
			}
			tokens, ended = append(r.buffer[:0], lex.Token{Symbol: m.end}), true
		}
		if err := ctx.Err(); err != nil {
			return false, err
		}
		for _, t := range tokens {
			for {
				top := len(stack) - 1
				index := cells[stack[top]+int32(t.Symbol)+1]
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
				if idle++; idle%idleMoves == 0 {
					if err := checkNodes(ctx, idle-64*len(in.text)); err != nil {
						return false, err
					}
				}
			}
		}
	}
}

func checkNodes(ctx context.Context, nodes int) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return limit.Nodes.Check(ctx, "parsing", nodes)
}

// parse is accepts with a tree. Under the body of each production, the stack
// has the complement of its node's index, so that the node is closed in turn.
func (m *machine) parse(ctx context.Context, in *input) (nodes flat.Nodes, ok bool, err error) {
	var r reader
	r.open(in)
	cells, moves, pushes := m.cells, m.moves, m.pushes
	stack := append(make([]int32, 0, 64), m.bottom, m.start)
	w := nodeWriter{ctx: ctx, chunk: make([]flat.Node, 0, min(16+2*len(in.text), chunk.Size))}
	var read int32
	var last lex.Token
	for ended := false; ; {
		tokens := r.read()
		if len(tokens) == 0 {
			if ended {
				return nodes, false, nil
			}
			tokens, ended = append(r.buffer[:0], last), true
		}
		last = tokens[len(tokens)-1]
		for _, t := range tokens {
			for {
				top := len(stack) - 1
				for ; stack[top] < 0; top-- {
					w.close(^stack[top])
				}
				index := cells[stack[top]+int32(t.Symbol)+1]
				if index <= moveAccept {
					return flat.Nodes{Chunks: append(w.full, w.chunk)}, index == moveAccept, nil
				}
				move := &moves[index]
				stack = stack[:top]
				if move.node != none {
					if len(w.chunk) == cap(w.chunk) && !w.grow() {
						return nodes, false, w.err
					}
					if !move.node.IsLeaf() {
						stack = append(stack, ^w.next())
						//lint:ignore S1011 for a few elements, a loop is faster than a call to copy them
						for _, row := range pushes[move.from:move.to] {
							stack = append(stack, row)
						}
					}
					w.chunk = append(w.chunk, flat.Node{Label: move.node, Start: t.Start, End: read})
				}
				if move.token != none {
					if len(w.chunk) == cap(w.chunk) && !w.grow() {
						return nodes, false, w.err
					}
					if t.Start < t.End {
						read = t.End
					}
					w.chunk = append(w.chunk, flat.Node{Label: move.token, Start: t.Start, End: read})
					break
				}
			}
		}
	}
}

// A nodeWriter is flat.Nodes with the last chunk at hand.
type nodeWriter struct {
	ctx   context.Context
	err   error
	full  [][]flat.Node
	chunk []flat.Node
	base  int32 // the index of chunk[0]
}

func (w *nodeWriter) next() int32 { return w.base + int32(len(w.chunk)) }

func (w *nodeWriter) close(i int32) {
	if i >= w.base {
		w.chunk[i-w.base].End = w.next()
	} else {
		w.full[i/chunk.Size][i%chunk.Size].End = w.next()
	}
}

// grow makes room for a node, unless the context or the limit forbids it.
func (w *nodeWriter) grow() bool {
	if len(w.chunk) < chunk.Size {
		w.chunk = append(make([]flat.Node, 0, min(4*len(w.chunk), chunk.Size)), w.chunk...)
	} else {
		w.full, w.base = append(w.full, w.chunk), w.next()
		w.chunk = make([]flat.Node, 0, chunk.Size)
	}
	w.err = checkNodes(w.ctx, int(w.next()))
	return w.err == nil
}
