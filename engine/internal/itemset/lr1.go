package itemset

import (
	"encoding/binary"

	"lookahead/engine/internal/bitset"
)

// The textbook builds the canonical collection of LR(1) item sets as it builds that of LR(0):
//
//	I₀ = closure({[S' → • S, $]})
//	goto(I, X) = closure({[A → α X • β, a] | [A → α • X β, a] is in I})
//
// Without its lookaheads, an LR(1) state is an LR(0) state, which is called its core. So this file
// does not compute the items again. It copies each state of lr0.go for the different lookaheads
// that reach it, and a copy holds just a set of lookaheads for each kernel item.

// canonical builds Knuth's LR(1) automaton, where two states are one only if all their lookaheads are equal.
func canonical(f *propagation) *Automaton {
	s := newSplitter(f)
	known := make(map[string]int32)
	var key []byte
	return s.split(func(from int32, core int32) int32 {
		lookaheads := s.carried(from, core)
		key = binary.LittleEndian.AppendUint32(key[:0], uint32(core))
		for _, set := range lookaheads {
			key = bitset.AppendKey(key, set)
		}
		state, ok := known[string(key)]
		if !ok {
			state = s.add(core, lookaheads)
			known[string(key)] = state
			s.meter.Spend(len(key) / 4)
		}
		return state
	})
}

// A splitter copies the states of an LR(0) automaton.
type splitter struct {
	*propagation
	copies  []stateCopy
	pending []int32 // the copies whose successors have to be found, or found again
}

type stateCopy struct {
	core        int32 // a state of the LR(0) automaton
	lookaheads  []Set // of its kernel items
	transitions []Transition
	isPending   bool
}

func newSplitter(f *propagation) *splitter {
	s := &splitter{propagation: f}
	s.add(0, []Set{bitset.Of(f.G.End())})
	return s
}

// add adds a copy of the core. Its transitions lead to cores, until split turns them to copies.
func (s *splitter) add(core int32, lookaheads []Set) int32 {
	transitions := s.States[core].Transitions()
	s.copies = append(s.copies, stateCopy{core: core, lookaheads: lookaheads, transitions: transitions})
	state := int32(len(s.copies) - 1)
	s.revisit(state)
	s.meter.Spend(stateCost + 4*len(lookaheads) + 2*len(transitions))
	return state
}

func (s *splitter) revisit(state int32) {
	if !s.copies[state].isPending {
		s.copies[state].isPending = true
		s.pending = append(s.pending, state)
	}
}

// carried returns the lookaheads that a copy gives to the kernel of one of its core's successors:
//
//	if [A → α • X β, a] is in I, then [A → α X • β, a] is in goto(I, X)
func (s *splitter) carried(from, core int32) []Set {
	before, kernel := &s.copies[from], s.States[core].Kernel
	lookaheads := make([]Set, len(kernel))
	for k, i := range kernel {
		lookaheads[k] = s.of(before.core, i.previous()).given(before.lookaheads)
	}
	s.meter.Spend(len(kernel))
	return lookaheads
}

// split follows every transition of every copy to the copy that successor finds or adds for its core.
func (s *splitter) split(successor func(from, core int32) int32) *Automaton {
	for len(s.pending) > 0 && s.meter.Spend(1) {
		from := s.pending[0]
		s.pending = s.pending[1:]
		s.copies[from].isPending = false
		for i, t := range s.States[s.copies[from].core].Transitions() {
			if s.meter.Err() != nil {
				return nil
			}
			to := successor(from, t.To)
			s.copies[from].transitions[i].To = to
		}
	}
	if s.meter.Err() != nil {
		return nil
	}
	a := &Automaton{Items: s.Items, States: make([]State, len(s.copies))}
	for i, c := range s.copies {
		a.States[i].Core = s.States[c.core].Core
		a.States[i].Shifts, a.States[i].Gotos = s.partition(c.transitions)
	}
	a.reorder(a.breadthFirst())
	return a
}

// breadthFirst returns the states that can be reached, in the order that lr0 would number them.
func (a *Automaton) breadthFirst() []int32 {
	order, seen := []int32{0}, make([]bool, len(a.States))
	closer, target := NewCloser(a.Items), make([]int32, a.G.NumSymbols())
	for n := 0; n < len(order); n++ {
		state := &a.States[order[n]]
		for _, t := range state.Transitions() {
			target[t.Symbol] = t.To
		}
		for _, i := range closer.Closure(state.Found) {
			if x := a.Next(i); x != None && !seen[target[x]] {
				seen[target[x]] = true
				order = append(order, target[x])
			}
		}
	}
	return order
}
