package itemset

import (
	"slices"

	"lookahead/engine/grammar"
)

// An Automaton recognises the viable prefixes of a grammar. State 0 is the start.
type Automaton struct {
	*Items
	States []State
}

// A State is an item set.
type State struct {
	*Core
	// Shifts and Gotos are the transitions on terminals and on nonterminals, sorted by symbol.
	Shifts, Gotos []Transition
}

// A Core is an item set without lookaheads. The states that LALR would merge share one.
type Core struct {
	// Symbol is the one before the dots of the kernel; None in state 0.
	Symbol grammar.Symbol
	// Kernel is sorted. Found holds the same items in the order in which goto first gave them.
	Kernel, Found []Item
	// Reductions holds the productions whose dot is at the end, in yacc's order of preference.
	Reductions []int
	// Accepts is set if the kernel has S' → S •.
	Accepts bool
}

// A Transition is an edge of the automaton.
type Transition struct {
	Symbol grammar.Symbol
	To     int32
}

// find returns the index of the transition on x, or None.
func find(transitions []Transition, x grammar.Symbol) int {
	from, to := 0, len(transitions)
	for from < to {
		if mid := (from + to) / 2; transitions[mid].Symbol < x {
			from = mid + 1
		} else {
			to = mid
		}
	}
	if from == len(transitions) || transitions[from].Symbol != x {
		return None
	}
	return from
}

// Goto returns the state to which x leads from state s, or None.
func (a *Automaton) Goto(s int32, x grammar.Symbol) int32 {
	transitions := a.States[s].Gotos
	if a.G.IsTerminal(x) {
		transitions = a.States[s].Shifts
	}
	if i := find(transitions, x); i != None {
		return transitions[i].To
	}
	return None
}

// Index returns the place of an item in the kernel.
func (c *Core) Index(i Item) int {
	at, _ := slices.BinarySearch(c.Kernel, i)
	return at
}

// Transitions returns those on terminals, and then those on nonterminals.
func (s *State) Transitions() []Transition { return slices.Concat(s.Shifts, s.Gotos) }

// Predecessors returns for each state those that have a transition to it.
func (a *Automaton) Predecessors() [][]int32 {
	counts, total := make([]int, len(a.States)), 0
	a.eachTransition(func(_ int32, t Transition) {
		counts[t.To]++
		total++
	})
	before, space := make([][]int32, len(a.States)), make([]int32, total)
	for s, n := range counts {
		before[s], space = space[:0:n], space[n:]
	}
	a.eachTransition(func(from int32, t Transition) { before[t.To] = append(before[t.To], from) })
	return before
}

func (a *Automaton) eachTransition(visit func(from int32, t Transition)) {
	for s := range a.States {
		for _, t := range a.States[s].Shifts {
			visit(int32(s), t)
		}
		for _, t := range a.States[s].Gotos {
			visit(int32(s), t)
		}
	}
}

// reorder keeps the given states, in that order. It changes the transitions in place.
func (a *Automaton) reorder(order []int32) {
	number := make([]int32, len(a.States))
	for i, s := range order {
		number[s] = int32(i)
	}
	states := make([]State, len(order))
	for i, s := range order {
		states[i] = a.States[s]
		for _, transitions := range [][]Transition{states[i].Shifts, states[i].Gotos} {
			for j := range transitions {
				transitions[j].To = number[transitions[j].To]
			}
		}
	}
	a.States = states
}
