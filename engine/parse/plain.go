package parse

import (
	"slices"
)

// While there is one stack, it is an array, and each reduction adds a record to
// the tree. The loop is the tuned twin of that in shiftreduce.go. At a choice
// the stacks become a graph, whose lowest vertices are the entries of the array.
// When one top is left again, the way down from it goes back into the array.
//
// That way may fork, if different stacks have come to one state. The fork is
// then a floor: the array goes on above it, and must not pop it.

// An entry is a state on the array.
type entry struct {
	row row
	// last is the record of the nearest nonterminal at or below it. In a floor, it is the complement of the vertex.
	last int32
}

type plainStack struct {
	entries []entry
	floors  []int32 // indexes into entries
	last    int32   // that of the top
	at      int     // the next token
}

// stretch is the number of moves between two looks at the limits.
const stretch = 4096

// readQuickly parses the whole input, and returns the record of its root, or 0 if it is no sentence.
// If no tree is wanted, any other number stands for the root.
func (s *stacks) readQuickly(wantsTree bool) (root int32) {
	s.wantsTree = wantsTree
	s.plain.entries, s.plain.floors = append(s.plain.entries, entry{0, ^0}), append(s.plain.floors, 0)
	s.records.room(2 * len(s.tokens))
	// Progress is a token read, or a stack lower than it has been since.
	at, lowest, movesAtProgress := 0, 1, 0
	for s.err() == nil {
		a := s.hurry()
		if s.plain.at > at || len(s.plain.entries) < lowest {
			at, lowest, movesAtProgress = s.plain.at, len(s.plain.entries), s.moves
		}
		if a.isChoice() {
			a = s.settle(a)
		}
		// Reductions that go on and on may be a loop, which only the graph can get out of.
		const longRun = 4 * stretch
		switch {
		case a == reject:
			return 0
		case s.moves-movesAtProgress < longRun && s.move(a):
		case !s.readAsGraph():
			return 0
		case s.root != none:
			return max(s.recordOf(s.root), 1)
		}
	}
	return 0
}

// hurry makes the moves that it has at hand, for one stretch at most. It returns the action that is due.
func (s *stacks) hurry() action {
	p, log := &s.plain, s.records.room(stretch)
	cells, columns, reductions, tokens := s.cache.cells, s.cache.columns, s.cache.reductions, s.tokens
	stack := p.entries
	if cap(stack)-len(stack) < stretch/16 {
		stack = slices.Grow(stack, max(len(stack), stretch/16))
	}
	top, floor, at, last, n := len(stack)-1, int(p.floors[len(p.floors)-1]), p.at, p.last, int32(len(log))
	most := min(stretch, cap(stack)-len(stack))
	stack, log = stack[:cap(stack)], log[:cap(log)]
	state, column, moves := stack[top].row, columns[tokens[at].Symbol+1], 0
	below := stack[max(top-1, 0)] // the entry under the top
	for ; moves < most; moves++ {
		i := int(state) + int(column)
		if uint(i) >= uint(len(cells)) {
			break
		}
		a := cells[i]
		if a.isShift() {
			below = entry{state, last}
			state, at, top = row(a), at+1, top+1
			stack[top], column = entry{state, last}, columns[tokens[at].Symbol+1]
			continue
		}
		if !a.isReduction() {
			break
		}
		r := &reductions[a.production()]
		// The commonest lengths get a branch, so that the processor need not wait for the stack.
		under := top
		switch r.length {
		case 0:
			below = entry{state, last}
		case 1:
			under--
		default:
			under -= int(r.length)
			below = stack[max(under, 0)]
		}
		if under < floor {
			break
		}
		i = int(below.row) + int(r.column)
		if uint(i) >= uint(len(cells)) || cells[i] == unknown {
			break
		}
		if r.recorded != none {
			log[n] = record{r.recorded, last, below.last}
			last, n = n, n+1
		}
		state, top = row(cells[i]), under+1
		stack[top] = entry{state, last}
	}
	p.entries, p.at, p.last, s.records.log = stack[:top+1], at, last, log[:n]
	s.count(moves)
	return s.cache.action(state, tokens[at].Symbol)
}

// move makes one move on the array, and reports false if that cannot be done there.
func (s *stacks) move(a action) bool {
	p := &s.plain
	switch {
	case a.isShift():
		p.at++
		p.entries = push(p.entries, entry{row(a), p.last})
	case a.isReduction():
		r := s.cache.reductions[a.production()]
		under := len(p.entries) - 1 - int(r.length)
		if under < int(p.floors[len(p.floors)-1]) {
			return false
		}
		if r.recorded != none {
			p.last = s.records.add(record{r.recorded, p.last, p.entries[under].last})
		}
		p.entries = push(p.entries[:under+1], entry{s.cache.after(p.entries[under].row, a.production()), p.last})
	default:
		return false
	}
	s.count(1)
	return true
}

func (s *stacks) count(moves int) {
	s.moves += moves
	s.meter.Spend(moves)
}

// vertexOf returns the vertex that an entry is.
func (p *plainStack) vertexOf(i int32) int32 {
	if last := p.entries[i].last; last < 0 {
		return ^last
	}
	return ^i
}

// readAsGraph reads tokens by Tomita's method, until one stack is left or the
// input is accepted. It reports false if no stack is left.
func (s *stacks) readAsGraph() bool {
	p, before := &s.plain, int(s.nodes.Len())
	if top := int32(len(p.entries) - 1); top > 0 {
		s.from = int32(len(s.vertices))
		s.addVertex(p.entries[top].row, s.firstEdge(^top))
		p.entries = p.entries[:top]
	}
	for {
		t := s.tokens[p.at].Symbol
		if t == s.rules.G.End() {
			defer func() { s.moves += int(s.nodes.Len()) - before }()
			return s.accept(p.at)
		}
		if !s.advance(t, tokenRef(p.at)) {
			return false
		}
		p.at++
		if top := int32(len(s.vertices) - 1); top == s.from && s.vertices[top].next == none {
			s.moves += int(s.nodes.Len()) - before
			s.flatten(top)
			return true
		}
	}
}

// flatten puts the way down from the one top into the array.
func (s *stacks) flatten(top int32) {
	p, way := &s.plain, s.way[:0]
	v := top
	for ; v > 0 && s.vertices[v].next == none; v = s.vertices[v].to {
		// The entries that are about to go may still be needed for this.
		way = append(way, entry{s.vertices[v].row, s.recordOf(s.vertices[v].over)})
	}
	if s.way = way; s.err() != nil {
		return
	}
	switch floor := p.floors[len(p.floors)-1]; {
	case v < 0:
		p.cutTo(^v)
	case v == 0:
		p.cutTo(0)
	case v == p.vertexOf(floor):
		p.cutTo(floor)
	default:
		p.floors = append(p.floors, int32(len(p.entries)))
		p.entries = push(p.entries, entry{s.vertices[v].row, ^v})
	}
	if p.last = p.entries[len(p.entries)-1].last; p.last < 0 {
		p.last = s.records.add(record{}) // which tells the entries above this floor from all earlier ones
	}
	for _, e := range slices.Backward(way) {
		if e.last != none {
			p.last = s.records.addAfter(e.last, p.last)
		}
		p.entries = push(p.entries, entry{e.row, p.last})
	}
	if len(p.floors) == 1 { // nothing refers to the graph any more
		s.rewind(stacksMark{vertices: 1})
	}
}

func (p *plainStack) cutTo(top int32) {
	p.entries = p.entries[:top+1]
	for p.floors[len(p.floors)-1] > top {
		p.floors = p.floors[:len(p.floors)-1]
	}
}
