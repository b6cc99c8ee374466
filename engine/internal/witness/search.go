package witness

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/queue"
	"lookahead/engine/internal/work"
)

// What a node and a cell count against limit.Search, for their memory.
const nodeCost, cellCost = 8, 4

// A config is where the parsers stand. For each token, the first makes its
// reductions, then the second makes its own, and then both shift.
type config struct {
	stacks     [2]stack  // the second is none where one parser is left
	next       [2]Action // what each must do next
	lookaheads int32     // the next token is one of these; an index into search.sets
	turn       uint8
	ended      bool  // a body has shifted the end of input
	waiting    bool  // in a search from the start: no seed has been reached yet
	tokens     int16 // read by both; counted only where that is the question
}

// A node is a config with the step that led to it.
type node struct {
	config
	parent int32
	length int32 // of the terminals above the base of the stacks
	echoes int32 // of both stacks
	step   step
}

// A step is what happened between a node and its parent.
type step struct {
	kind  stepKind
	sides [2]bool // the parsers that made it
	value int32
}

type stepKind uint8

const (
	passes  stepKind = iota
	decides          // the parsers are in a seed's cell
	reduces          // by the production
	shifts           // the terminal
	deepens          // the base, which the symbol led to, has got a state under it
)

type search struct {
	*Finder
	question
	meter     *work.Meter
	fromStart bool
	seedsAt   map[int32][]seed // by state, in a search from the start

	cells   []cell
	cellOf  map[[2]int32]stack
	sets    []itemset.Set
	setOf   map[string]int32
	nodes   []node
	least   map[config]int32 // the shortest length at which each has been reached
	open    queue.Queue[int32]
	scratch []int32
	key     []byte

	cut     bool // something was left out for its length
	doubted bool // a sentence was found whose beginning the table does not allow
	shared  int  // the most tokens that both parsers have read
}

func (f *Finder) newSearch(q question, meter *work.Meter) *search {
	s := &search{Finder: f, question: q, meter: meter,
		cellOf: make(map[[2]int32]stack), setOf: make(map[string]int32), least: make(map[config]int32)}
	s.open.Before = s.isBefore
	return s
}

// isBefore breaks ties depth first, since the estimate is mostly exact. Only
// stacks with echoes have to wait, for there may be no end of them at one length.
func (s *search) isBefore(i, j int32) bool {
	a, b := &s.nodes[i], &s.nodes[j]
	switch {
	case a.echoes != b.echoes:
		return a.echoes < b.echoes
	case a.length != b.length:
		return a.length > b.length
	case a.parent != b.parent:
		return a.parent > b.parent
	}
	return i < j
}

// isExhaustive reports whether a search that found nothing has left nothing out.
func (s *search) isExhaustive() bool {
	return s.meter.Err() == nil && !s.cut && !s.doubted && !s.partial
}

func (s *search) run() Witness {
	s.begin()
	covered := -1
	for s.open.Len() > 0 && s.meter.Spend(1) {
		estimate, i := s.open.Pop()
		if !s.doubted && !s.partial {
			covered = max(covered, estimate-1)
		}
		n := s.nodes[i]
		if s.isShared(&n) && n.length > s.least[n.config] || !s.expand(n, i) {
			continue
		}
		if s.deepest > 0 {
			return Witness{Found: true}
		}
		if w, ok := s.spell(i); ok {
			w.Covered = min(covered, len(w.Sentence)-1)
			return w
		}
		s.doubted = true
	}
	switch {
	case s.isExhaustive():
		covered = minlength.Never
	case s.meter.Err() == nil && !s.doubted && !s.partial:
		covered = s.bound
	}
	return Witness{Covered: covered}
}

func (s *search) begin() {
	root := node{parent: none}
	if !s.fromStart {
		for _, seed := range s.seeds {
			s.sow(root, none, s.push(none, seed.State), seed)
		}
		return
	}
	s.seedsAt = make(map[int32][]seed)
	for _, seed := range s.seeds {
		s.seedsAt[seed.State] = append(s.seedsAt[seed.State], seed)
	}
	root.config = config{stacks: [2]stack{s.push(none, 0), none}, next: [2]Action{free, free}, lookaheads: s.lookaheadID(s.all), waiting: true}
	s.offer(root, none, step{})
}

// sow starts the parsers of a seed on a stack.
func (s *search) sow(n node, parent int32, top stack, seed seed) {
	n.config = config{stacks: [2]stack{top, none}, next: [2]Action{seed.actions[0], free}, ended: n.ended}
	n.lookaheads = s.lookaheadID(bitset.Of(seed.Lookahead))
	if len(seed.actions) > 1 {
		n.stacks[1], n.next[1] = top, seed.actions[1]
	}
	s.offer(n, parent, step{kind: decides})
}

// offer queues the node that a step leads to, unless it is known or too long.
func (s *search) offer(n node, parent int32, how step) {
	n.parent, n.step = parent, how
	n.echoes = s.cells[n.stacks[0]].echoes
	if n.stacks[1] != none {
		n.echoes += s.cells[n.stacks[1]].echoes
	}
	estimate := s.estimateOf(n.stacks[0], n.next[0])
	if !s.losing { // then the second parser has to finish too
		estimate = max(estimate, s.estimateOf(n.stacks[1], n.next[1]))
	}
	estimate = minlength.Plus(int(n.length), estimate)
	if estimate > s.bound {
		s.cut = s.cut || estimate < minlength.Never
		return
	}
	if s.isShared(&n) {
		if known, ok := s.least[n.config]; ok && known <= n.length {
			return
		}
		s.least[n.config] = n.length
	}
	s.nodes = append(s.nodes, n)
	s.open.Push(estimate, int32(len(s.nodes)-1))
	s.meter.Spend(nodeCost)
}

// isShared reports whether one node may stand for all with its config. A run of
// reductions that may be a loop has to be followed to its end.
func (s *search) isShared(n *node) bool { return !s.losing || n.turn == 0 || n.step.kind != reduces }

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
	row, next, lookaheads := s.row(&n, n.turn), n.next[n.turn], s.sets[n.lookaheads]
	if n.waiting {
		for _, seed := range s.seedsAt[s.cells[n.stacks[0]].state] {
			if lookaheads.Has(seed.Lookahead) {
				s.sow(n, i, n.stacks[0], seed)
			}
		}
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
		s.deepen(n, i)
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

// deepen tries each state that can lie under the base of the stacks.
func (s *search) deepen(n node, i int32) {
	base := s.cells[n.stacks[0]].base
	x := s.States[base].Symbol
	for _, under := range s.before[base] {
		if int(under) >= s.Live || s.G.IsTerminal(x) && !s.common[under].Shifts.Has(x) {
			continue
		}
		deeper := n
		deeper.stacks = [2]stack{s.rebase(n.stacks[0], under), s.rebase(n.stacks[1], under)}
		deeper.length = int32(minlength.Plus(int(n.length), s.lengths[x]))
		s.offer(deeper, i, step{kind: deepens, value: int32(x)})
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
	n.next, n.length = [2]Action{free, free}, n.length+int32(s.lengths[t])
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
