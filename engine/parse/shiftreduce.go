package parse

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
)

// An lrStack is one run of the shift-reduce parser:
//
//	let s be the state on top of the stack, and a the next token
//	if ACTION[s, a] = shift t, push t and read a
//	if ACTION[s, a] = reduce A → β, pop |β| states, and push GOTO[top, A]
//	if ACTION[s, a] = accept, stop; otherwise it is an error
//
// Nothing is overwritten. Each move is added to a log, and the stack is a linked
// list through the moves that pushed. So the parser can go back for recovery,
// and the log is both its trace and its tree in post-order.
type lrStack struct {
	*itemset.Machine
	in        *input
	meter     *work.Meter
	reading   *reading[lrMark]
	shortcuts shortcuts

	log  chunk.List[lrMove]
	top  int32 // an index into log
	next int32 // the next token
}

// An lrMove is a move, and for those that push also an entry of the stack.
type lrMove struct {
	kind         lrMoveKind
	state, below int32
	token        int32 // the next one before the move
	production   int32 // of a reduction
}

type lrMoveKind uint8

const (
	started lrMoveKind = iota
	shifted
	reduced
	supposed // recovery has pushed a symbol that the input lacks
	skipped  // recovery has passed over a token
	popped   // recovery has dropped the top of the stack
)

type lrMark struct{ moves, top, next int32 }

func (s *lrStack) mark() lrMark { return lrMark{s.log.Len(), s.top, s.next} }

func (s *lrStack) rewind(m lrMark) {
	s.log.Truncate(m.moves)
	s.shortcuts.Truncate(m.moves)
	s.top, s.next = m.top, m.next
}

func (s *lrStack) state() int32 { return s.log.At(s.top).state }

func (s *lrStack) push(kind lrMoveKind, x grammar.Symbol, production int) {
	s.meter.Spend(1)
	s.top = s.log.Append(lrMove{kind, s.Goto(s.state(), x), s.top, s.next, int32(production)})
}

func (s *lrStack) shift(t grammar.Symbol) {
	s.push(shifted, t, none)
	s.next++
}

func (s *lrStack) reduce(p int) {
	production := &s.G.Productions()[p]
	for range production.Body {
		s.top = s.log.At(s.top).below
	}
	s.push(reduced, production.Head, p)
}

// reduction returns the production by which the table reduces on t, or none.
func (s *lrStack) reduction(t grammar.Symbol) int {
	row := &s.Chosen[s.state()]
	for _, r := range row.Reductions {
		if r.On.Has(t) && !row.Errors.Has(t) {
			return r.Production
		}
	}
	return none
}

// reduceWhile reduces for as long as choose gives a production. It reports
// false if that would never end, or the work has to stop.
func (s *lrStack) reduceWhile(choose func() int) bool {
	var watch loopWatch
	for p := choose(); p != none; p = choose() {
		s.reduce(p)
		if s.meter.Err() != nil || !watch.allows(s, p) {
			return false
		}
	}
	return true
}

func (s *lrStack) reduceBefore(t grammar.Symbol) bool {
	if s.reading.trials > 0 {
		return s.tryBefore(t)
	}
	return s.reduceWhile(func() int { return s.reduction(t) })
}

func (s *lrStack) step(x grammar.Symbol, leaf int32) bool {
	before := s.mark()
	token, isToken := tokenLeaf.in(leaf)
	if isToken {
		s.skipTo(int(token))
	}
	switch {
	case !s.canPush(x):
		s.rewind(before)
		return false
	case isToken:
		s.shift(x)
	default:
		s.push(supposed, x, none)
	}
	return true
}

// canPush makes the reductions that come before x, and reports whether x can then be pushed.
func (s *lrStack) canPush(x grammar.Symbol) bool {
	if !s.G.IsTerminal(x) {
		return s.Goto(s.state(), x) != none
	}
	return s.reduceBefore(x) && s.Chosen[s.state()].Shifts.Has(x)
}

func (s *lrStack) accept(at int) bool {
	before := s.mark()
	s.skipTo(at)
	if s.runToEnd() && s.Chosen[s.state()].Accepts.Has(s.G.End()) {
		return true
	}
	s.rewind(before)
	return false
}

// runToEnd makes the moves on the end of input, which a body may shift once.
func (s *lrStack) runToEnd() bool {
	end := s.G.End()
	if !s.reduceBefore(end) {
		return false
	}
	if !s.Chosen[s.state()].Shifts.Has(end) {
		return true
	}
	s.shift(end)
	return s.reduceBefore(end)
}

func (s *lrStack) skipTo(token int) {
	for ; int(s.next) < token; s.next++ {
		s.log.Append(lrMove{kind: skipped, token: s.next})
	}
}
