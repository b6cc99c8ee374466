package witness

import (
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
)

// A stack is an index into search.cells. Equal stacks have one index.
type stack = int32

// A cell is the top of a stack. The lowest state, its base, need not be state 0: what lies under it is still open.
type cell struct {
	state, below int32
	base         int32
	height       int32
	echoes       int32 // the states of nullable symbols that it holds for a second time
	contexts     []int // as in Finder, but for this stack, and without what it has above its base
	estimate     int   // the least length that a sentence has beside what lies above the base
}

func (s *search) push(below stack, state int32) stack {
	key := [2]int32{below, state}
	if known, ok := s.cellOf[key]; ok {
		return known
	}
	c := cell{state: state, below: below, base: state, height: 1, contexts: s.contexts[state], estimate: minlength.Never}
	if below != none {
		under := &s.cells[below]
		c.base, c.height = under.base, under.height+1
		c.echoes = under.echoes
		if s.Nullable(s.States[state].Symbol) && s.holds(below, state) {
			c.echoes++
		}
		c.contexts = s.contextsAbove(under.state, under.contexts, state)
	}
	for k, i := range s.States[state].Kernel {
		c.estimate = min(c.estimate, minlength.Plus(s.rests[i], c.contexts[k]))
	}
	s.meter.Spend(cellCost + len(c.contexts)/4)
	s.cells = append(s.cells, c)
	s.cellOf[key] = stack(len(s.cells) - 1)
	return s.cellOf[key]
}

func (s *search) holds(top stack, state int32) bool {
	s.meter.Spend(int(s.cells[top].height) / 8)
	for top != none && s.cells[top].state != state {
		top = s.cells[top].below
	}
	return top != none
}

// reduce returns the stack after a reduction, or none if that would pop its base.
func (s *search) reduce(top stack, p int) stack {
	production := &s.G.Productions()[p]
	if int(s.cells[top].height) <= len(production.Body) {
		return none
	}
	for range production.Body {
		top = s.cells[top].below
	}
	return s.push(top, s.Goto(s.cells[top].state, production.Head))
}

// rebase returns the stack with a further state under its base.
func (s *search) rebase(top stack, base int32) stack {
	if top == none {
		return none
	}
	states := s.scratch[:0]
	for ; top != none; top = s.cells[top].below {
		states = append(states, s.cells[top].state)
	}
	s.scratch = states
	s.meter.Spend(len(states) / 2)
	top = s.push(none, base)
	for i := len(states) - 1; i >= 0; i-- {
		top = s.push(top, states[i])
	}
	return top
}

// estimateOf returns the estimate of a stack whose next action may be known.
func (s *search) estimateOf(top stack, next Action) int {
	if top == none {
		return 0
	}
	c := &s.cells[top]
	if next < 0 || len(s.G.Productions()[next].Body) == 0 {
		return c.estimate
	}
	return c.contexts[s.States[c.state].Index(s.Last(int(next)))]
}

// repeats reports whether a parser that went from the earlier stack to the later without reading will go on for ever.
func (s *search) repeats(earlier, later stack) bool {
	if s.cells[earlier].state != s.cells[later].state {
		return false
	}
	for later != none && s.cells[later].height > s.cells[earlier].height {
		later = s.cells[later].below
	}
	return later == earlier
}

// lookaheadID returns a number that is equal for equal sets.
func (s *search) lookaheadID(set itemset.Set) int32 {
	s.key = bitset.AppendKey(s.key[:0], set)
	id, known := s.setOf[string(s.key)]
	if !known {
		id = int32(len(s.sets))
		s.sets, s.setOf[string(s.key)] = append(s.sets, set), id
		s.meter.Spend(bitset.Size(set))
	}
	return id
}
