package shiftreduce

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
)

// A parser is one run of the shift-reduce parser, by an LR table:
//
//	let s be the state on top of the stack, and a the next token
//	if ACTION[s, a] = reduce A → β, pop |β| states, and push GOTO[top, A]
//	if ACTION[s, a] = shift t, push t and read a
//	if ACTION[s, a] = accept, stop; otherwise it is an error
//
// The loop over the tokens is repair.Reader.Read. For each token it calls Step, and at the end Accept.
//
// Nothing is overwritten. Each move is added to a log, and the stack is a linked
// list through the moves that pushed. So the parser can go back for recovery,
// and the log holds both its trace and its tree.
type parser struct {
	*itemset.Machine // the table; its field Chosen is ACTION
	loop             *repair.Reader[mark]

	log  chunk.List[move]
	top  int32 // an index into log
	next int32 // the next token

	// stuck is the length of the log when a parse without recovery met its error.
	stuck int32
	// quietUntil is the token before which errors go unreported, after an error production was used.
	quietUntil int
	shortcuts  chunk.List[[]shortcut] // by entry of the stack; see shortcut.go
}

// A move that pushes is also an entry of the stack.
type move struct {
	kind         sink.MoveKind
	state, below int32
	token        int32 // the next one before the move
	production   int32 // of a reduction
}

// none stands for no entry, symbol or production.
const none = -1

// Step reduces for as long as the table says so, and then shifts x. If it cannot, it undoes the
// reductions and reports false.
func (s *parser) Step(x grammar.Symbol, at int) bool {
	before := s.Mark()
	s.skipTo(at)
	var fits bool
	if s.G.IsTerminal(x) {
		fits = s.reduceOn(x) && s.actions().Shifts.Has(x)
	} else {
		fits = s.Goto(s.state(), x) != none
	}
	switch {
	case !fits:
		s.Rewind(before)
	case at != repair.Inserted:
		s.shift(x)
	default:
		s.push(sink.Insert, x, none)
	}
	return fits
}

// Accept makes the moves on the end of input. A body may shift that once.
func (s *parser) Accept(at int) bool {
	before, end := s.Mark(), s.G.End()
	s.skipTo(at)
	ok := s.reduceOn(end)
	if ok && s.actions().Shifts.Has(end) {
		s.shift(end)
		ok = s.reduceOn(end)
	}
	if ok && s.actions().Accepts.Has(end) {
		return true
	}
	s.Rewind(before)
	return false
}

// state returns the state on top of the stack.
func (s *parser) state() int32 { return s.log.At(s.top).state }

func (s *parser) Tops() []int32 { return []int32{s.state()} }

// actions returns the row of ACTION for that state.
func (s *parser) actions() *itemset.Row { return &s.Chosen[s.state()] }

// push pushes the state that the symbol x leads to.
func (s *parser) push(kind sink.MoveKind, x grammar.Symbol, production int) {
	s.loop.Meter.Spend(1)
	s.top = s.log.Append(move{kind, s.Goto(s.state(), x), s.top, s.next, int32(production)})
}

func (s *parser) shift(t grammar.Symbol) {
	s.push(sink.Shift, t, none)
	s.next++
}

func (s *parser) reduce(p int) {
	production := &s.G.Productions()[p]
	for range production.Body {
		s.top = s.log.At(s.top).below
	}
	s.push(sink.Reduce, production.Head, p)
}

// reduction returns the production by which the table reduces on t, or none.
func (s *parser) reduction(t grammar.Symbol) int {
	row := s.actions()
	for _, r := range row.Reductions {
		if r.On.Has(t) && !row.Errors.Has(t) {
			return r.Production
		}
	}
	return none
}

// reduceOn makes all reductions on the lookahead t. It reports false as reduceWhile does.
func (s *parser) reduceOn(t grammar.Symbol) bool {
	if s.loop.OnTrial() {
		return s.reduceOnTrial(t)
	}
	return s.reduceWhile(func() int { return s.reduction(t) })
}

// reduceWhile reduces for as long as choose gives a production. It reports
// false if that would never end, or the work has to stop.
func (s *parser) reduceWhile(choose func() int) bool {
	var loops loopDetector
	for p := choose(); p != none; p = choose() {
		s.reduce(p)
		isEndless := loops.note(s, p)
		if isEndless || s.loop.Meter.Err() != nil {
			return false
		}
	}
	return true
}

// skipTo skips the tokens before the given one, which recovery has left out.
func (s *parser) skipTo(token int) {
	for ; int(s.next) < token; s.next++ {
		s.log.Append(move{kind: sink.Skip, token: s.next})
	}
}

// A mark is a point to which the parser can go back.
type mark struct{ moves, top, next int32 }

func (s *parser) Mark() mark { return mark{s.log.Len(), s.top, s.next} }

func (s *parser) Rewind(m mark) {
	s.log.Truncate(m.moves)
	s.shortcuts.Truncate(m.moves)
	s.top, s.next = m.top, m.next
}

// A loopDetector finds out that the reductions on one lookahead will never end. That can
// happen only where a conflict was resolved in favour of a cycle or of hidden left recursion.
type loopDetector struct {
	height     int           // of the stack, above the lowest that it has been
	reductions int           // how many since it was lowest
	pushes     map[int32]int // how often each entry has had a nonterminal pushed on it
}

// uncheckedReductions is the number of reductions that a loopDetector lets pass before it starts to look.
const uncheckedReductions = 256

// note is told of each reduction, and reports whether the parser is in a loop.
// That is so once a state has been pushed above itself, or twice on one entry.
// To know that, it is enough to count more pushes than there are states to push.
func (d *loopDetector) note(s *parser, p int) (isEndless bool) {
	d.height += 1 - len(s.G.Productions()[p].Body)
	d.reductions++
	if d.height < 0 {
		*d = loopDetector{}
	}
	if d.reductions < uncheckedReductions {
		return false
	}
	if d.pushes == nil {
		d.pushes = make(map[int32]int)
	}
	below := s.log.At(s.top).below
	d.pushes[below]++
	return d.height > len(s.States) || d.pushes[below] > len(s.States[s.log.At(below).state].Gotos)
}
