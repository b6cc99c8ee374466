package itemset

import (
	"encoding/binary"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/work"
)

// Minimal LR(1) follows Denny and Malloy's IELR. Merging two LR(1) states can
// change a decision only in a cell where LALR has several actions. Each such
// cell is traced back through the automaton, to learn which lookaheads of which
// states decide the reductions that it holds. Then the states are split as for
// canonical LR(1), but two copies are merged if they agree on all those cells.
//
// Take S → a A d | b B d | a B e | b A e with A → c and B → c. LALR merges the states after a c and
// after b c, and gets reduce/reduce conflicts on d and e. Only that one state is split here.

// An annotation says how the kernel lookaheads of a state bear on a cell, of that state or a later one.
type annotation struct {
	lookahead     grammar.Symbol
	cell          Cell           // as LALR has it
	contributions []contribution // one for each of its reductions
}

// A contribution says when a reduction is in the cell: always, or if one of some kernel items has the lookahead.
type contribution struct {
	always bool
	items  []int // places in the kernel
}

// cellIf returns the cell with the reductions whose contributions hold.
func (s *annotation) cellIf(holds func(r int) bool) Cell {
	cell := Cell{Shift: s.cell.Shift, Accept: s.cell.Accept}
	for r, p := range s.cell.Reductions {
		if s.contributions[r].always || holds(r) {
			cell.Reductions = append(cell.Reductions, p)
		}
	}
	return cell
}

// cellGiven returns the cell for a kernel that has the lookaheads of all the given ones.
func (s *annotation) cellGiven(kernels ...[]Set) Cell {
	return s.cellIf(func(r int) bool {
		return slices.ContainsFunc(s.contributions[r].items, func(k int) bool {
			return slices.ContainsFunc(kernels, func(kernel []Set) bool { return kernel[k].Has(s.lookahead) })
		})
	})
}

// decidesAlike reports whether merging part into whole leaves its decision as
// it is. Precedence must keep the same of its actions, and yacc must prefer the
// same one. A part without actions has no say: its input is wrong either way.
func decidesAlike(g *grammar.Grammar, t grammar.Symbol, part, whole Cell) bool {
	if part.Len() == 0 || part.Len() == whole.Len() {
		return true
	}
	own, _ := settleCell(g, t, part)
	merged, _ := settleCell(g, t, whole)
	if own.Error != merged.Error || own.Shift != merged.Shift || own.Accept != merged.Accept {
		return false
	}
	for _, p := range part.Reductions {
		if !own.Error && slices.Contains(own.Reductions, p) != slices.Contains(merged.Reductions, p) {
			return false
		}
	}
	return own.Error || own.Shift || own.Accept || own.Reductions[0] == merged.Reductions[0]
}

// isOpen reports whether the lookaheads of the kernel can change the decision.
func (s *annotation) isOpen(g *grammar.Grammar, meter *work.Meter) bool {
	least := s.cellIf(func(int) bool { return false })
	most := s.cellIf(func(r int) bool { return len(s.contributions[r].items) > 0 })
	if least.Len() == 0 {
		return most.Len() > 0
	}
	for r := 0; r < len(s.contributions) && meter.Pass(len(s.contributions)); r++ {
		one := s.cellIf(func(other int) bool { return other == r && len(s.contributions[r].items) > 0 })
		if !decidesAlike(g, s.lookahead, one, most) {
			return true
		}
	}
	return !decidesAlike(g, s.lookahead, least, most)
}

// add lets the contribution hold where an item of the given inflow has the lookahead.
func (c *contribution) add(from inflow, t grammar.Symbol) {
	if c.always || from.spontaneous.Has(t) {
		*c = contribution{always: true}
		return
	}
	c.items = append(c.items, from.propagated...)
	slices.Sort(c.items)
	c.items = slices.Compact(c.items)
}

// An annotator finds the annotations of each state.
type annotator struct {
	*propagation
	annotations [][]*annotation // by state
	seen        map[string]bool
	pending     []placedAnnotation
	key         []byte
}

type placedAnnotation struct {
	state int32
	*annotation
}

// annotate starts from each cell with several actions, and carries its annotation back to the
// predecessors for as long as their lookaheads can change the decision.
func annotate(f *propagation) [][]*annotation {
	an := &annotator{propagation: f, annotations: make([][]*annotation, len(f.States)), seen: make(map[string]bool)}
	for q := range int32(len(f.States)) {
		row := f.row(q)
		for t := range row.Contested().All() {
			s := &annotation{lookahead: t, cell: row.Cell(t)}
			s.contributions = make([]contribution, len(s.cell.Reductions))
			for r, p := range s.cell.Reductions {
				s.contributions[r].add(f.of(q, f.Last(p)), t)
			}
			an.place(q, s)
		}
	}
	before := f.Predecessors()
	for ; len(an.pending) > 0 && f.meter.Err() == nil; an.pending = an.pending[1:] {
		later := an.pending[0]
		for _, p := range before[later.state] {
			an.place(p, an.stepBack(later, p))
		}
	}
	return an.annotations
}

// stepBack restates an annotation in terms of the kernel of the predecessor p.
func (an *annotator) stepBack(later placedAnnotation, p int32) *annotation {
	s := &annotation{lookahead: later.lookahead, cell: later.cell}
	s.contributions = make([]contribution, len(later.contributions))
	for r, c := range later.contributions {
		s.contributions[r].always = c.always
		for _, k := range c.items {
			s.contributions[r].add(an.of(p, an.States[later.state].Kernel[k].previous()), s.lookahead)
		}
	}
	return s
}

// place gives the state the annotation, if that is open and new.
func (an *annotator) place(state int32, s *annotation) {
	if !an.meter.Spend(1+len(s.contributions)) || !s.isOpen(an.G, an.meter) {
		return
	}
	an.key = s.appendKey(binary.AppendUvarint(an.key[:0], uint64(state)))
	if !an.seen[string(an.key)] {
		an.seen[string(an.key)] = true
		an.annotations[state] = append(an.annotations[state], s)
		an.pending = append(an.pending, placedAnnotation{state, s})
		an.meter.Spend(stateCost + len(an.key))
	}
}

func (s *annotation) appendKey(key []byte) []byte {
	key = binary.AppendUvarint(key, uint64(s.lookahead))
	key = appendFlag(appendFlag(key, s.cell.Shift), s.cell.Accept)
	for r, c := range s.contributions {
		key = appendFlag(binary.AppendUvarint(key, uint64(s.cell.Reductions[r])), c.always)
		key = binary.AppendUvarint(key, uint64(len(c.items)))
		for _, k := range c.items {
			key = binary.AppendUvarint(key, uint64(k))
		}
	}
	return key
}

func appendFlag(key []byte, flag bool) []byte {
	if flag {
		return append(key, 1)
	}
	return append(key, 0)
}

// minimal builds an automaton that decides as the canonical one does, with few more states than LALR's.
func minimal(f *propagation) *Automaton {
	m := &merger{splitter: newSplitter(f), annotations: annotate(f), copiesOf: make([][]int32, len(f.States))}
	m.findWanted()
	return m.split(m.successor)
}

// A merger is a splitter that reuses a copy wherever that changes no decision.
type merger struct {
	*splitter
	annotations [][]*annotation // by core
	wanted      [][]Set         // by core and kernel item: the lookaheads that its annotations ask about
	copiesOf    [][]int32       // by core
}

func (m *merger) findWanted() {
	m.wanted = make([][]Set, len(m.States))
	for core, annotations := range m.annotations {
		m.wanted[core] = make([]Set, len(m.States[core].Kernel))
		for _, s := range annotations {
			for _, c := range s.contributions {
				for _, k := range c.items {
					m.wanted[core][k] = bitset.Union(m.wanted[core][k], bitset.Of(s.lookahead))
				}
			}
		}
	}
}

// successor merges the lookaheads into the first copy of the core that agrees with them, or else adds one.
func (m *merger) successor(from, core int32) int32 {
	if len(m.annotations[core]) == 0 && len(m.copiesOf[core]) > 0 {
		return m.copiesOf[core][0]
	}
	lookaheads := m.carried(from, core)
	for k := range lookaheads {
		lookaheads[k] = bitset.Intersection(lookaheads[k], m.wanted[core][k])
	}
	for _, state := range m.copiesOf[core] {
		if m.agree(core, m.copies[state].lookaheads, lookaheads) {
			m.merge(state, lookaheads)
			return state
		}
	}
	state := m.add(core, lookaheads)
	m.copiesOf[core] = append(m.copiesOf[core], state)
	return state
}

// agree reports whether two kernels of one core can be merged without changing a decision of either.
func (m *merger) agree(core int32, a, b []Set) bool {
	if slices.EqualFunc(a, b, bitset.Equal) {
		return true
	}
	for _, s := range m.annotations[core] {
		if !m.meter.Spend(len(s.contributions)) {
			return true
		}
		both := s.cellGiven(a, b)
		isUnchanged := func(kernel []Set) bool { return decidesAlike(m.G, s.lookahead, s.cellGiven(kernel), both) }
		if !isUnchanged(a) || !isUnchanged(b) {
			return false
		}
	}
	return true
}

// merge adds lookaheads to a copy. If any is new, its successors have to hear of it.
func (m *merger) merge(state int32, lookaheads []Set) {
	own := m.copies[state].lookaheads
	for k := range own {
		if both := bitset.Union(own[k], lookaheads[k]); !bitset.Equal(both, own[k]) {
			own[k] = both
			m.revisit(state)
		}
	}
}

// dropUnreachableReductions takes out of the conflicts any reduction that got there only from contexts
// which precedence has made unreachable. Canonical LR(1) has separate states for those contexts,
// so it has no such conflict. It reports false if the meter has run out.
func (m *Machine) dropUnreachableReductions(meter *work.Meter) bool {
	hasConflict := func(row Row) bool { return bitset.Size(row.Contested()) > 0 }
	if len(m.Rulings) == 0 || !slices.ContainsFunc(m.Settled[:m.Live], hasConflict) {
		return true
	}
	live := newLookaheads(m.Automaton, meter, func(s int32, x grammar.Symbol) bool {
		return int(s) < m.Live && (!m.G.IsTerminal(x) || m.Settled[s].Shifts.Has(x))
	})
	if meter.Err() != nil {
		return false
	}
	for s := range int32(m.Live) {
		row := live.row(s)
		for t := range m.Settled[s].Contested().All() {
			cell := m.Settled[s].Cell(t)
			cell.Reductions = slices.DeleteFunc(cell.Reductions, func(p int) bool { return !row.MayReduce(p, t) })
			m.Settled[s] = m.Settled[s].Keeping(t, cell)
		}
	}
	return true
}
