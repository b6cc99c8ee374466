package witness

import (
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/minlength"
)

// A stack is the index of its top in search.entries, or none. Equal stacks have one index.
//
// Its lowest state is its base. That need not be state 0, since what lies under it is chosen only when needed.
type stack = int32

// An entry is the top of a stack, with what is known of the whole stack.
type entry struct {
	state  int32
	below  stack
	base   int32
	height int32
	// repeats counts the states of nullable symbols that are also further down the stack.
	repeats int32
	// contexts is like Finder.contexts, but for this stack. It leaves out the terminals above the base.
	contexts []int
	// estimate is the least number of terminals that a sentence has besides those above the base.
	estimate int
}

// stateOf returns the state on top of a stack.
func (s *search) stateOf(top stack) int32 { return s.entries[top].state }

func (s *search) push(below stack, state int32) stack {
	top, isNew := s.stackOf.Add(below, state, stack(len(s.entries)))
	if !isNew {
		return top
	}
	e := entry{state: state, below: below, base: state, height: 1, contexts: s.contexts[state]}
	if below != none {
		under := &s.entries[below]
		e.base, e.height, e.repeats = under.base, under.height+1, under.repeats
		if s.Nullable(s.States[state].Symbol) && s.holds(below, state) {
			e.repeats++
		}
		e.contexts = s.contextsAbove(under.state, under.contexts, state)
	}
	e.estimate = minlength.Never
	for k, i := range s.States[state].Kernel {
		e.estimate = min(e.estimate, minlength.Plus(s.afterDot[i], e.contexts[k]))
	}
	s.meter.Spend(entryCost + len(e.contexts)/4)
	s.entries = chunk.Push(s.entries, e)
	return top
}

// holds reports whether the state is anywhere on the stack.
func (s *search) holds(top stack, state int32) bool {
	s.meter.Spend(int(s.entries[top].height) / 8)
	for top != none && s.stateOf(top) != state {
		top = s.entries[top].below
	}
	return top != none
}

// reduce returns the stack after a reduction by production p, or none if that would pop its base.
func (s *search) reduce(top stack, p int) stack {
	production := &s.G.Productions()[p]
	if int(s.entries[top].height) <= len(production.Body) {
		return none
	}
	for range production.Body {
		top = s.entries[top].below
	}
	return s.push(top, s.Goto(s.stateOf(top), production.Head))
}

// withBase returns the stack with a further state under its base.
func (s *search) withBase(top stack, base int32) stack {
	if top == none {
		return none
	}
	states := s.scratch[:0]
	for ; top != none; top = s.entries[top].below {
		states = append(states, s.stateOf(top))
	}
	s.scratch = states
	s.meter.Spend(len(states) / 2)
	top = s.push(none, base)
	for i := len(states) - 1; i >= 0; i-- {
		top = s.push(top, states[i])
	}
	return top
}

// estimateOf returns the estimate of a stack. It is sharper if the parser is known to reduce next.
func (s *search) estimateOf(top stack, next Action) int {
	if top == none {
		return 0
	}
	e := &s.entries[top]
	// The item A → • is not in the kernel, so it has no context of its own.
	if !next.isReduction() || len(s.G.Productions()[next.production()].Body) == 0 {
		return e.estimate
	}
	complete := s.Last(next.production())
	return e.contexts[s.States[e.state].Index(complete)]
}

// isLoop reports whether a parser that went from the earlier stack to the later without reading will go on for ever.
// It will if both have the same state on top, and the later stack still holds all of the earlier one.
func (s *search) isLoop(earlier, later stack) bool {
	if s.stateOf(earlier) != s.stateOf(later) {
		return false
	}
	for later != none && s.entries[later].height > s.entries[earlier].height {
		later = s.entries[later].below
	}
	return later == earlier
}
