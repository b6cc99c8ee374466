package witness

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
)

// row returns the actions of one of the parsers.
func (s *search) row(n *node, side uint8) *itemset.Row {
	state := s.cells[n.stacks[side]].state
	if n.waiting {
		return &s.common[state]
	}
	return &s.rows[side][state]
}

// expand offers what can come after node i. It reports whether that node is a goal.
func (s *search) expand(n node, i int32) bool {
	if s.deepest > 0 && int(n.tokens) == s.deepest {
		return true
	}
	if n.step.kind == postpones {
		s.deepen(n, n.parent, int(n.step.value))
		return false
	}
	row, next, lookaheads := s.row(&n, n.turn), n.next[n.turn], s.sets[n.lookaheads]
	if n.waiting {
		for _, seed := range s.seedsAt[s.cells[n.stacks[0]].state] {
			if lookaheads.Has(seed.Lookahead) {
				s.sow(n, i, n.stacks[0], seed)
			}
		}
	}
	if s.hasty && n.step.kind == shifts && s.hop(n, i) {
		lookaheads = bitset.Intersection(lookaheads, s.ownLookaheads(n))
	}
	if s.losing && n.turn == 1 {
		s.dropSecond(n, i, bitset.Difference(lookaheads, s.readable(&n, row)))
	}
	lookaheads = bitset.Difference(lookaheads, row.Errors)
	for _, r := range row.Reductions {
		if next == free || next == Action(r.Production) {
			s.reduceOn(n, i, r.Production, bitset.Intersection(lookaheads, r.On))
		}
	}
	lookaheads = bitset.Intersection(lookaheads, bitset.Union(row.Shifts, row.Accepts))
	switch {
	case next >= 0 || bitset.Size(lookaheads) == 0:
		return false
	case n.stacks[1] != none && n.turn == 0:
		n.turn, n.lookaheads = 1, s.lookaheadID(lookaheads)
		s.offer(n, i, step{})
		return false
	}
	return s.shiftOn(n, i, lookaheads)
}

// hop moves over each nonterminal that the kernels on top of both stacks await, and reports whether there is any.
func (s *search) hop(n node, i int32) (hopped bool) {
	awaits := func(top stack, x grammar.Symbol) bool {
		return top == none || slices.ContainsFunc(s.States[s.cells[top].state].Kernel, func(i itemset.Item) bool { return s.Next(i) == x })
	}
	for _, t := range s.States[s.cells[n.stacks[0]].state].Gotos {
		if s.lengths[t.Symbol] > 0 && !n.ended && awaits(n.stacks[0], t.Symbol) && awaits(n.stacks[1], t.Symbol) {
			s.shift(n, i, t.Symbol, [2]bool{true, true})
			hopped = true
		}
	}
	return hopped
}

// ownLookaheads returns those on which a parser reduces, or goes on with its kernel.
func (s *search) ownLookaheads(n node) itemset.Set {
	var set itemset.Set
	for side, top := range n.stacks {
		if top == none {
			continue
		}
		row := s.row(&n, uint8(side))
		set = bitset.Union(set, row.Accepts)
		for _, r := range row.Reductions {
			set = bitset.Union(set, r.On)
		}
		for _, i := range s.States[s.cells[top].state].Kernel {
			if x := s.Next(i); x != none && s.G.IsTerminal(x) {
				set = bitset.Union(set, bitset.Of(x))
			}
		}
	}
	return set
}

// readable returns the lookaheads on which a row has a move. The end of input is shifted only once.
func (s *search) readable(n *node, row *itemset.Row) itemset.Set {
	if n.ended {
		return bitset.Difference(row.Lookaheads(), row.Shifts)
	}
	return row.Lookaheads()
}

// dropSecond goes on with the first parser alone, on the lookaheads that the second rejects.
func (s *search) dropSecond(n node, i int32, lookaheads itemset.Set) {
	if bitset.Size(lookaheads) > 0 {
		n.stacks[1], n.next[1], n.turn, n.lookaheads = none, free, 0, s.lookaheadID(lookaheads)
		s.offer(n, i, step{})
	}
}

func (s *search) reduceOn(n node, i int32, p int, lookaheads itemset.Set) {
	if bitset.Size(lookaheads) == 0 {
		return
	}
	n.lookaheads = s.lookaheadID(lookaheads)
	top := s.reduce(n.stacks[n.turn], p)
	switch {
	case top == none:
		n.next[n.turn] = Action(p)
		s.deepen(n, i, 0)
	case s.losing && n.turn == 1 && s.loops(i, top):
		s.dropSecond(n, i, lookaheads)
	default:
		n.stacks[n.turn], n.next[n.turn] = top, free
		s.offer(n, i, step{reduces, [2]bool{n.turn == 0, n.turn == 1 || n.stacks[1] == none}, int32(p)})
	}
}

// loops reports whether the second parser, in coming to the stack, has begun to reduce for ever.
func (s *search) loops(i int32, top stack) bool {
	for ; i != none && s.nodes[i].turn == 1; i = s.nodes[i].parent {
		if s.repeats(s.nodes[i].stacks[1], top) {
			return true
		}
		if s.nodes[i].step.kind == deepens { // earlier stacks have another base
			break
		}
	}
	return false
}

// deepen puts under the base of the stacks one of the states that can lie there,
// given by its place among them. There may be hundreds, so the next waits until
// the search has come to its length.
func (s *search) deepen(n node, i int32, place int) {
	base := s.cells[n.stacks[0]].base
	x, supports := s.States[base].Symbol, s.supports[base]()
	if place+1 < len(supports) {
		s.queue(n, i, step{kind: postpones, value: int32(place + 1)}, supports[place+1].detour)
	}
	if place == len(supports) {
		return
	}
	if under := supports[place].state; !s.G.IsTerminal(x) || s.common[under].Shifts.Has(x) {
		n.stacks = [2]stack{s.rebase(n.stacks[0], under), s.rebase(n.stacks[1], under)}
		n.length = int32(minlength.Plus(int(n.length), s.lengths[x]))
		s.offer(n, i, step{kind: deepens, value: int32(x)})
	}
}

// shiftOn is for parsers that have made their reductions. It reports whether the sentence can end here.
func (s *search) shiftOn(n node, i int32, lookaheads itemset.Set) bool {
	if n.stacks[0] == n.stacks[1] && n.next == [2]Action{free, free} {
		// The two have met, and whatever follows they can read alike.
		if s.losing || s.deepest > 0 {
			return s.deepest > 0
		}
		n.stacks[1] = none
	}
	n.turn = 0
	if lookaheads.Has(s.G.End()) && s.endInput(n, i) {
		return true
	}
	var tried [][2]grammar.Symbol
	for t := range lookaheads.All() {
		if t == s.G.End() {
			break
		}
		// Of many terminals that each make the same nonterminal, as keywords do that may be names, one is enough.
		heads := [2]grammar.Symbol{s.soleHead(n.stacks[0], t), s.soleHead(n.stacks[1], t)}
		if heads[0] != none && heads[1] != none && s.lengths[t] == 1 {
			if slices.Contains(tried, heads) {
				continue
			}
			tried = append(tried, heads)
		}
		s.shift(n, i, t, [2]bool{true, true})
	}
	s.meter.Spend(lookaheads.Len() / 8)
	return false
}

// soleHead returns A if all that shifting t can be is the body of A → t, or else none.
func (s *search) soleHead(top stack, t grammar.Symbol) grammar.Symbol {
	if top == none {
		return s.G.Start() // any will do
	}
	kernel := s.States[s.Goto(s.cells[top].state, t)].Kernel
	if len(kernel) > 1 || s.Next(kernel[0]) != none || s.Dot(kernel[0]) > 1 {
		return none
	}
	return s.Head(kernel[0])
}

func (s *search) shift(n node, i int32, t grammar.Symbol, sides [2]bool) {
	for side, top := range n.stacks {
		if top != none && sides[side] {
			n.stacks[side] = s.push(top, s.Goto(s.cells[top].state, t))
		}
	}
	n.next, n.length = [2]Action{free, free}, int32(minlength.Plus(int(n.length), s.lengths[t]))
	n.lookaheads = s.lookaheadID(s.all)
	if t == s.G.End() {
		n.lookaheads, n.ended = s.lookaheadID(bitset.Of(t)), true
	}
	if s.deepest > 0 {
		n.tokens++
		s.shared = max(s.shared, int(n.tokens))
	}
	s.offer(n, i, step{shifts, sides, int32(t)})
}

// endInput deals with the end of input, on which a parser accepts, or else
// shifts if a body holds it. It reports whether the sentence is complete.
func (s *search) endInput(n node, i int32) bool {
	end := s.G.End()
	// ways returns for a parser whether it shifts, in each way that it has.
	ways := func(side uint8) []bool {
		var list []bool
		if n.stacks[side] == none {
			return []bool{true}
		}
		row := s.row(&n, side)
		if row.Accepts.Has(end) && n.next[side] != Shift && !(s.losing && side == 1) {
			list = append(list, false)
		}
		if row.Shifts.Has(end) && n.next[side] != Accept && !n.ended {
			list = append(list, true)
		}
		return list
	}
	for _, first := range ways(0) {
		if first || n.stacks[1] != none {
			for _, second := range ways(1) {
				s.shift(n, i, end, [2]bool{first, second})
			}
		} else if !n.waiting {
			return true
		}
	}
	return false
}
