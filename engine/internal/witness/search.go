package witness

import (
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/queue"
	"lookahead/engine/internal/work"
)

// What a node and a cell count against limit.Search, for their memory.
const nodeCost, cellCost = 8, 4

// mostEchoes bounds the stacks of a grammar with a cycle. They can grow without
// end at one length, and the search would never get to the next.
const mostEchoes = 2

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
	passes    stepKind = iota
	decides            // the parsers are in a seed's cell
	reduces            // by the production
	shifts             // the terminal or, in a hasty search, a shortest phrase of the nonterminal
	postpones          // nothing yet: the node stands for the ways to deepen its stacks, from this place on
	deepens            // the base, which the symbol led to, has got a state under it
)

type search struct {
	*Finder
	question
	meter     *work.Meter
	fromStart bool
	hasty     bool             // a nonterminal that both parsers await is read as its shortest phrase only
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
// stacks with echoes have to wait, for they are seldom needed.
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
		switch w, ok := s.spell(i); {
		case !ok:
			s.doubted = true
		case s.counts == nil || s.counts(w.Sentence):
			w.Covered = min(covered, len(w.Sentence)-1)
			return w
		}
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
func (s *search) offer(n node, parent int32, how step) { s.queue(n, parent, how, 0) }

// queue is offer for a node that is known to lie some way beyond its estimate.
func (s *search) queue(n node, parent int32, how step, detour int) {
	n.parent, n.step = parent, how
	n.echoes = s.cells[n.stacks[0]].echoes
	if n.stacks[1] != none {
		n.echoes += s.cells[n.stacks[1]].echoes
	}
	if s.IsCyclic && n.echoes > mostEchoes {
		s.partial = true
		return
	}
	estimate := s.estimateOf(n.stacks[0], n.next[0])
	if !s.losing { // then the second parser has to finish too
		estimate = max(estimate, s.estimateOf(n.stacks[1], n.next[1]))
	}
	estimate = minlength.Plus(int(n.length)+detour, estimate)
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
func (s *search) isShared(n *node) bool {
	return n.step.kind != postpones && (!s.losing || n.turn == 0 || n.step.kind != reduces)
}
