package glrfast

import (
	"slices"

	"lookahead/engine/internal/chunk"
	"lookahead/engine/parse/internal/glr"
	"lookahead/engine/parse/internal/record"
)

// This is the main speed-up of the GLR parser. Most of an input leaves no choice, and then there is
// only one stack. It is kept in an array, and each reduction adds a record (package record) instead
// of nodes of a forest. The loop is the tuned twin of that in package shiftreduce.
//
//	run the shift-reduce loop on the array, up to a cell with a conflict
//	if the next few tokens leave one of its actions, take that (simulate.go)
//	otherwise run Tomita's parser until one top is left again, and go back to the array (graph.go)

// An arrayStack is the stack of the parser while it has only one.
type arrayStack struct {
	entries []entry
	floors  []floor // the bottom of the stack is the first
	at      int     // the next token
}

// An entry is a state on the array.
type entry struct {
	row  glr.Row
	last int32 // the record of the nearest nonterminal at or below it
}

// top returns the index of the top entry.
func (a *arrayStack) top() int32 { return int32(len(a.entries) - 1) }

// floor returns the highest floor.
func (a *arrayStack) floor() *floor { return &a.floors[len(a.floors)-1] }

const (
	// movesPerCheck is the number of moves between two checks of the limits.
	movesPerCheck = 4096
	// So many moves without progress may be a loop of reductions. Only the graph can get out of one.
	mostIdleMoves = 4 * movesPerCheck
)

// read parses the whole input, and returns the record of its root, or record.None if it is no sentence.
// If no tree is wanted, any other number stands for the root.
func (s *run) read() (root int32) {
	s.Best.Room(2*len(s.tokens) + 2*movesPerCheck)
	s.pushFloor(glr.Bottom)
	// Progress is a token read, or a stack lower than it has been since the last token.
	at, lowest, movesAtProgress := 0, 1, 0
	for s.Err() == nil {
		a := s.runOnArray()
		if s.array.at > at || len(s.array.entries) < lowest {
			at, lowest, movesAtProgress = s.array.at, len(s.array.entries), s.moves
		}
		if a.IsConflict() {
			a = s.resolve(a)
		}
		if a == glr.Reject {
			return record.None
		}
		moved := s.moves-movesAtProgress < mostIdleMoves && s.moveOnArray(a)
		if moved {
			continue
		}
		survives := s.runOnGraph()
		if !survives {
			return record.None
		}
		if s.Root != none {
			return max(s.recordOf(s.Root), record.None+1)
		}
	}
	return record.None
}

// moveOnArray makes one shift or reduction, and reports false if the array cannot do that.
func (s *run) moveOnArray(a glr.Action) bool {
	array := &s.array
	last := array.entries[array.top()].last
	switch {
	case a.IsShift():
		array.at++
		array.entries = chunk.Push(array.entries, entry{a.Target(), last})
	case a.IsReduction():
		r := s.Table.Reductions[a.Production()]
		under := array.top() - r.Length
		if under < array.floor().index {
			return false
		}
		below := array.entries[under]
		if r.UserProduction != none {
			last = s.Best.Add(r.UserProduction, last, below.last)
		}
		array.entries = chunk.Push(array.entries[:under+1], entry{s.Table.GotoAfter(below.row, a.Production()), last})
	default:
		return false
	}
	s.countMoves(1)
	return true
}

// runOnArray is moveOnArray in a loop, with all its state in local variables. It returns the next action.
// It stops at whatever is not a plain shift or reduction from a filled cell, and after movesPerCheck moves.
func (s *run) runOnArray() glr.Action {
	array, log := &s.array, s.Best.Room(movesPerCheck)
	cells, columns, reductions, tokens := s.Table.Cells, s.Table.Columns, s.Table.Reductions, s.tokens
	stack := array.entries
	if cap(stack)-len(stack) < movesPerCheck/16 {
		stack = slices.Grow(stack, max(len(stack), movesPerCheck/16))
	}
	top, floor, at := len(stack)-1, int(array.floor().index), array.at
	last, nextRecord := stack[top].last, int32(len(log))
	most := min(movesPerCheck, cap(stack)-len(stack))
	stack, log = stack[:cap(stack)], log[:cap(log)]
	state, column, moves := stack[top].row, columns.Of(tokens[at].Symbol), 0
	below := stack[max(top-1, 0)] // the entry under the top
	for ; moves < most; moves++ {
		i := int(state) + int(column)
		if uint(i) >= uint(len(cells)) {
			break
		}
		a := cells[i] // ACTION[state, token]
		if a.IsShift() {
			below = entry{state, last}
			state, at, top = a.Target(), at+1, top+1
			stack[top], column = entry{state, last}, columns.Of(tokens[at].Symbol)
			continue
		}
		if !a.IsReduction() {
			break
		}
		r := &reductions[a.Production()]
		// Pop the body. The commonest lengths get a branch, so that the processor need not wait for the stack.
		under := top
		switch r.Length {
		case 0:
			below = entry{state, last}
		case 1:
			under--
		default:
			under -= int(r.Length)
			below = stack[max(under, 0)]
		}
		if under < floor {
			break
		}
		i = int(below.row) + int(r.Column) // GOTO[below, head]
		if uint(i) >= uint(len(cells)) || cells[i] == glr.Unknown {
			break
		}
		if r.UserProduction != none {
			log[nextRecord] = record.Record{Production: r.UserProduction, Last: last, Before: below.last}
			last, nextRecord = nextRecord, nextRecord+1
		}
		state, top = cells[i].Target(), under+1
		stack[top] = entry{state, last}
	}
	array.entries, array.at = stack[:top+1], at
	s.Best.List = log[:nextRecord]
	s.countMoves(moves)
	return s.Table.Action(state, tokens[at].Symbol)
}

func (s *run) countMoves(moves int) {
	s.moves += moves
	s.Meter.Spend(moves)
}
