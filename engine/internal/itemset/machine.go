package itemset

import (
	"slices"
	"sync"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/work"
)

// A Construction is a way to get states and lookaheads.
type Construction int

// The constructions.
const (
	LR0 Construction = iota
	SLR
	LALR
	Canonical
	Minimal
)

// cellCost is what one action in a cell with several counts against limit.Cells.
const cellCost = 8

// A Machine is an automaton with its actions. It never changes once its table is built.
type Machine struct {
	*Automaton
	// Live is the number of states that a parser can reach. Those that only a
	// shift removed by precedence leads to come after them.
	Live int
	// The rows by state: as the construction gives them, after precedence, and after conflicts have been resolved.
	Raw, Settled, Chosen []Row
	// Rulings holds what precedence has decided in the live states, by state and lookahead.
	Rulings []PlacedRuling

	construction Construction
	lookaheads   *lookaheads
	built        []int32 // by state: its number in lookaheads
	ofKernels    func() [][]Set
}

// A PlacedRuling is a ruling with its cell.
type PlacedRuling struct {
	State     int32
	Lookahead grammar.Symbol
	Ruling
}

// Build returns the machine of a grammar, with no conflict resolved. It is nil if the meter has run out.
func Build(s *analysis.Structure, construction Construction, meter *work.Meter) *Machine {
	a := lr0(NewItems(s), meter)
	if meter.Err() != nil {
		return nil
	}
	l := newLookaheads(a, meter, nil)
	if meter.Err() == nil && (construction == Canonical || construction == Minimal) {
		l = split(l, construction)
	}
	if meter.Err() != nil {
		return nil
	}
	m := &Machine{Automaton: l.Automaton, construction: construction, lookaheads: l, ofKernels: sync.OnceValue(l.ofKernels)}
	m.fillRows()
	m.settle(meter)
	if meter.Err() != nil {
		return nil
	}
	m.putLiveStatesFirst()
	if construction == Minimal && !m.dropDeadRivals(meter) {
		return nil
	}
	m.Chosen = slices.Clone(m.Settled)
	return m
}

// split returns the lookaheads of an automaton of LR(1), or nil if the meter has run out.
func split(l *lookaheads, construction Construction) *lookaheads {
	f := newFlows(l)
	if l.meter.Err() != nil {
		return nil
	}
	build := canonical
	if construction == Minimal {
		build = minimal
	}
	a := build(f)
	if a == nil {
		return nil
	}
	return newLookaheads(a, l.meter, nil)
}

// fillRows reduces by A → ω on every terminal for LR(0), on FOLLOW(A) for SLR,
// and otherwise on the lookaheads of the item.
func (m *Machine) fillRows() {
	var coarse []Set // by head
	switch m.construction {
	case LR0:
		coarse = slices.Repeat([]Set{Everything(m.G)}, m.G.NumSymbols())
	case SLR:
		coarse = m.lookaheads.ofNonterminals()
	}
	m.Raw = make([]Row, len(m.States))
	for s := range m.Raw {
		m.Raw[s] = m.lookaheads.row(int32(s))
		for r, reduction := range m.Raw[s].Reductions {
			if coarse != nil {
				m.Raw[s].Reductions[r].On = coarse[m.G.Productions()[reduction.Production].Head]
			}
		}
	}
}

func (m *Machine) settle(meter *work.Meter) {
	m.Settled = slices.Clone(m.Raw)
	for s := range m.Raw {
		for t := range m.Raw[s].Contested().All() {
			if !meter.Spend(cellCost * (1 + len(m.Raw[s].Reductions))) {
				return
			}
			cell, rulings := settleCell(m.G, t, m.Raw[s].Cell(t))
			if rulings != nil {
				m.Settled[s] = m.Settled[s].Keeping(t, cell)
			}
			for _, ruling := range rulings {
				m.Rulings = append(m.Rulings, PlacedRuling{int32(s), t, ruling})
			}
		}
	}
}

func (m *Machine) findLive() []bool {
	live := make([]bool, len(m.States))
	live[0] = true
	reach := func(pending []int32, s int32) []int32 {
		if live[s] {
			return pending
		}
		live[s] = true
		return append(pending, s)
	}
	for pending := []int32{0}; len(pending) > 0; pending = pending[1:] {
		s := pending[0]
		intact := bitset.Equal(m.Raw[s].Shifts, m.Settled[s].Shifts)
		for _, t := range m.States[s].Shifts {
			if intact || m.Settled[s].Shifts.Has(t.Symbol) {
				pending = reach(pending, t.To)
			}
		}
		for _, t := range m.States[s].Gotos {
			pending = reach(pending, t.To)
		}
	}
	return live
}

// putLiveStatesFirst renumbers the states, keeping the order among the live ones.
func (m *Machine) putLiveStatesFirst() {
	live, number := m.findLive(), make([]int32, len(m.States))
	var dead []int32
	for s := range int32(len(m.States)) {
		if live[s] {
			number[s] = int32(len(m.built))
			m.built = append(m.built, s)
		} else {
			dead = append(dead, s)
		}
	}
	m.Live = len(m.built)
	if dead == nil {
		return
	}
	m.built = append(m.built, dead...)
	m.Automaton = m.clone() // the lookaheads keep theirs
	m.reorder(m.built)
	raw, settled := slices.Clone(m.Raw), slices.Clone(m.Settled)
	for s, old := range m.built {
		m.Raw[s], m.Settled[s] = raw[old], settled[old]
	}
	m.Rulings = slices.DeleteFunc(m.Rulings, func(r PlacedRuling) bool { return !live[r.State] })
	for i := range m.Rulings {
		m.Rulings[i].State = number[m.Rulings[i].State]
	}
}

func (a *Automaton) clone() *Automaton {
	states := slices.Clone(a.States)
	for s := range states {
		states[s].Shifts, states[s].Gotos = a.partition(states[s].Transitions())
	}
	return &Automaton{Items: a.Items, States: states}
}

// ExactLookaheads returns the terminals that follow an item of state s in some
// sentence, whatever the construction goes by.
func (m *Machine) ExactLookaheads(s int32, i Item) Set {
	l, built := m.lookaheads, m.built[s]
	switch {
	case !m.IsKernel(i):
		return l.follow[l.vertexOf(built, m.Head(i))]
	case m.Next(i) == None && m.Head(i) != None: // known without those of all kernels
		return l.reduce[built][slices.Index(m.States[s].Reductions, m.Production(i))]
	}
	return m.ofKernels()[built][m.States[s].Index(i)]
}

// Lookaheads returns those that the construction gives an item of state s. In
// LR(0) no item has any, and in SLR only one whose dot is at the end.
func (m *Machine) Lookaheads(s int32, i Item) Set {
	switch {
	case m.construction == LR0, m.construction == SLR && m.Next(i) != None:
		return Set{}
	case m.construction == SLR && m.Head(i) != None:
		return m.Raw[s].Reductions[slices.Index(m.States[s].Reductions, m.Production(i))].On
	}
	return m.ExactLookaheads(s, i)
}
