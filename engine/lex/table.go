package lex

import (
	"slices"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// maxRows bounds a table at 8 MB. The states that texts reach first get the rows.
const maxRows = 8192

// A table is the fast path: the spellings and the patterns as one DFA that is
// indexed by bytes, and filled in as texts need it. It decides each token that
// is ASCII, needs no hook, command or call, and ends where the DFA stops, and
// leaves the others to Stream.match.
type table struct {
	rules  *dfa.Rules
	starts []move // by mode
	grid   atomic.Pointer[grid]

	mu     sync.Mutex // guards the rest, and all writing
	places []place    // by row
	rows   map[place]move
}

// A grid is a table's cells. A full one is replaced, and never written again.
type grid struct {
	moves   []atomic.Uint32  // by row, then byte
	symbols []grammar.Symbol // what each row accepts
}

// A move is what a byte does in a row: the offset of the next row, plus flags.
type move uint32

const (
	rowSize = 256

	begins move = 1 // the byte begins a token, so the one before has ended
	emits  move = 2 // and that one is not skipped
	stays  move = 4 // the next row is the inside of a string or comment, which few bytes leave

	// Row 0 is no state, so these lead nowhere.
	unfilled move = 0
	giveUp   move = 8 // the table cannot decide this token
)

func (m move) row() move { return m &^ (rowSize - 1) }

// A pair is a state of the product of the trie and the patterns' machine.
type pair struct {
	node  dfa.Node
	state *dfa.State
}

func (p pair) step(r *dfa.Rules, c rune) pair {
	return pair{r.Trie.Step(p.node, c), r.Patterns.Step(p.state, c)}
}

func (p pair) outcome(r *dfa.Rules) dfa.Outcome {
	if symbol, ok := r.Trie.Symbol(p.node); ok {
		return dfa.Outcome{Symbol: symbol}
	}
	if i := p.state.Accept(); i >= 0 {
		return r.Outcomes[i]
	}
	return dfa.Outcome{Symbol: Unknown}
}

// A place is what a row stands for.
type place struct {
	pair
	trigger *dfa.State // in the machine of the hooks' triggers
	mode    int
	isStart bool // a loop may lead back to the same states, but with a token begun
}

// stuck is the place in which every byte gives up.
var stuck = place{pair{dfa.NoNode, dfa.Dead}, dfa.Dead, 0, true}

func (t *table) start(mode int) place {
	p := place{pair{dfa.NoNode, t.rules.Patterns.Start(mode)}, t.rules.Triggers.Start(0), mode, true}
	if mode == 0 {
		p.node = dfa.Root
	}
	return p
}

func newTable(r *dfa.Rules) *table {
	t := &table{rules: r, places: []place{{}}, rows: make(map[place]move)}
	t.grid.Store(new(grid))
	t.rowOf(stuck)
	everywhere := slices.ContainsFunc(r.Hooks, func(h dfa.Hook) bool { return h.Trigger == nil })
	for mode := range r.Modes {
		start := t.start(mode)
		if everywhere {
			start = stuck
		}
		t.starts = append(t.starts, t.rowOf(start))
	}
	return t
}

// rowOf returns the move to the row of p, or giveUp if there is no room for one.
func (t *table) rowOf(p place) move {
	if m, ok := t.rows[p]; ok {
		return m
	}
	row, g := len(t.places), t.grid.Load()
	if row >= maxRows {
		return giveUp
	}
	if row >= len(g.symbols) {
		g = g.grown()
		t.grid.Store(g)
	}
	g.symbols[row] = p.outcome(t.rules).Symbol
	t.places, t.rows[p] = append(t.places, p), move(row*rowSize)
	return t.rows[p]
}

func (g *grid) grown() *grid {
	rows := max(2*len(g.symbols), 16)
	h := &grid{make([]atomic.Uint32, rows*rowSize), make([]grammar.Symbol, rows)}
	copy(h.moves, g.moves)
	copy(h.symbols, g.symbols)
	return h
}

// fill works out the move of the byte c in a row.
func (t *table) fill(row move, c byte) {
	t.mu.Lock()
	defer t.mu.Unlock()
	m := t.decide(t.places[row/rowSize], rune(c))
	t.grid.Load().moves[row+move(c)].Store(uint32(m))
}

func (t *table) decide(from place, c rune) move {
	r := t.rules
	if c >= utf8.RuneSelf {
		return giveUp
	}
	to := place{from.step(r, c), r.Triggers.Step(from.trigger, c), from.mode, false}
	ended := to.pair == pair{dfa.NoNode, dfa.Dead}
	switch {
	case to.trigger.Accept() >= 0, ended && to.trigger != dfa.Dead, to.state.Depth()+to.trigger.Depth() > 0:
		return giveUp
	case !ended && to == from && t.isWide(to):
		return t.rowOf(to) | stays
	case !ended:
		return t.rowOf(to)
	}
	outcome := from.outcome(r)
	if from.isStart || outcome.Symbol == Unknown || outcome.Commands != nil {
		return giveUp
	}
	next := t.decide(t.start(from.mode), c)
	if next == giveUp { // for the next token, which is no reason to cut this one again
		next = t.rowOf(stuck)
	}
	if outcome.Symbol == dfa.Skip {
		return next.row() | begins
	}
	return next.row() | begins | emits
}

// isWide reports whether p is like the inside of a string, where runs are long.
func (t *table) isWide(p place) bool {
	return p.step(t.rules, ' ') == p.pair && p.step(t.rules, 'a') == p.pair
}

// A cursor is how far a run of the table has come.
type cursor struct {
	row        move
	start, pos int // of the current token, and of the next byte
	n          int // the number of tokens in the buffer
}

// run puts tokens from pos on into buf[n:], until that is full or the table
// gives up. It returns the new n and pos.
func (t *table) run(text string, pos, mode int, buf []Token, n int) (int, int) {
	c := cursor{t.starts[mode], pos, pos, n}
	for c.row != giveUp && t.grid.Load().run(text, buf, &c) {
		t.fill(c.row, text[c.pos])
	}
	symbols := t.grid.Load().symbols
	for i := n; i < c.n; i++ {
		buf[i].Symbol = symbols[uint32(buf[i].Symbol)/rowSize]
	}
	return c.n, c.start
}

// run advances c, and reports whether it stopped at a move that is not filled in.
// The tokens that it makes have a row in the place of their symbol.
//
// Where a token ends is what a processor cannot predict, so no branch depends on
// that: each byte writes a token, and only its move says whether that is kept.
func (g *grid) run(text string, buf []Token, c *cursor) bool {
	moves := g.moves
	row, start, pos, n := c.row, int32(c.start), c.pos, c.n
	m := giveUp
	for uint(pos) < uint(len(text)) && uint(n) < uint(len(buf)) {
		m = move(moves[uint(row)+uint(text[pos])].Load())
		if m < rowSize {
			break
		}
		buf[n] = Token{grammar.Symbol(row), start, int32(pos)}
		n += int(m & emits / emits)
		if m&begins != 0 {
			start = int32(pos)
		}
		row = m.row()
		pos++
		if m&stays != 0 {
			// This loop does not wait for one load before it starts the next.
			cells := (*[rowSize]atomic.Uint32)(moves[row:])
			for uint(pos) < uint(len(text)) && move(cells[text[pos]].Load()) == m {
				pos++
			}
		}
	}
	*c = cursor{row, int(start), pos, n}
	return m == unfilled
}
