package witness

import (
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/pairs"
	"lookahead/engine/internal/queue"
	"lookahead/engine/internal/work"
)

// What a node and a stack entry count against limit.Search, for their memory.
const nodeCost, entryCost = 8, 4

// mostRepeats bounds the stacks of a grammar with a cycle. Nullable symbols can pile up there without end,
// and the search would never get to longer sentences.
const mostRepeats = 2

// A config is a configuration of the two parsers.
// For each token, the first makes its reductions, then the second makes its own, and then both shift.
type config struct {
	stacks     [2]stack  // the second is none where only one parser is left
	next       [2]Action // what each must do next
	lookaheads int32     // the next token is one of these; an index into search.sets
	turn       uint8     // the parser that may reduce now: 0 or 1
	ended      bool      // a body has shifted the end of input
	undecided  bool      // in a search from the start: no decision has been reached yet
	tokens     int16     // how many both have read; counted only for question.tokensToShare
}

// A node is a config with the step that led to it.
type node struct {
	config
	parent  int32
	length  int32 // the number of terminals that the stacks cover above their base
	repeats int32 // the sum of entry.repeats over both stacks
	step    step
}

// A step is what happened between a node's parent and the node.
type step struct {
	kind  stepKind
	sides [2]bool // the parsers that made a move
	value int32   // depends on the kind
}

type stepKind uint8

const (
	noMove       stepKind = iota // the turn passes, or the second parser is dropped
	decided                      // the parsers are in the cell of a decision
	reduced                      // value is the production
	shifted                      // value is the terminal, or in a quick search perhaps a nonterminal
	baseAdded                    // value is the symbol between the new base and the old one
	basesWaiting                 // value is the index of the next predecessor to try as a base
)

// A search is one run of A* for a question.
type search struct {
	*Finder
	question
	meter *work.Meter
	// fromStart begins in state 0, and not in the cells of the decisions.
	fromStart   bool
	decisionsAt map[int32][]Choice // by state, if fromStart is set
	// quick shifts a nonterminal as a whole where both parsers expect it. So it misses the sentences
	// in which they must read it in different ways.
	quick bool

	nodes []node
	open  queue.Queue[int32] // the nodes to expand, by their estimates
	least map[config]int32   // the least length at which each config has been reached

	entries []entry
	stackOf pairs.Table // by the stack below and the state on top
	sets    []itemset.Set
	setOf   map[string]int32
	scratch []int32
	key     []byte

	hitBound     bool // a node was left out because its sentences are too long
	metForbidden bool // a sentence was found, but the table does not allow its moves
	mostShared   int  // the most tokens that both parsers have read
}

func (f *Finder) newSearch(q question, meter *work.Meter) *search {
	s := &search{
		Finder:   f,
		question: q,
		meter:    meter,
		least:    make(map[config]int32),
		setOf:    make(map[string]int32),
	}
	s.open.Before = s.isBefore
	return s
}

// run is A*: it expands the open node with the least estimate, until that node is a goal.
// The estimate is never too high, so no sentence is shorter than the estimate of the node that comes next.
func (s *search) run() Witness {
	s.begin()
	covered := -1
	for s.open.Len() > 0 && s.meter.Spend(1) {
		estimate, i := s.open.Pop()
		if s.hasMissedNothing() {
			covered = max(covered, estimate-1)
		}
		n := s.nodes[i]
		if s.isMergeable(&n) && n.length > s.least[n.config] {
			continue // a shorter way to this config has been found since
		}
		isGoal := s.expand(n, i)
		if !isGoal {
			continue
		}
		if s.tokensToShare > 0 {
			return Witness{Found: true}
		}
		w, isAllowed := s.witnessAt(i)
		if isAllowed && (s.isWanted == nil || s.isWanted(w.Sentence)) {
			w.Covered = min(covered, len(w.Sentence)-1)
			return w
		}
		// The nodes of this sentence also stood for longer ones, which may have been allowed and wanted.
		s.metForbidden, s.incomplete = s.metForbidden || !isAllowed, s.incomplete || isAllowed
	}
	switch {
	case s.isExhaustive():
		covered = minlength.Never
	case s.meter.Err() == nil && s.hasMissedNothing():
		covered = s.bound
	}
	return Witness{Covered: covered}
}

// hasMissedNothing reports whether the search can vouch for the lengths that it has passed.
func (s *search) hasMissedNothing() bool { return !s.metForbidden && !s.incomplete }

// isExhaustive reports whether a search that found nothing has proved that there is nothing.
func (s *search) isExhaustive() bool {
	return s.meter.Err() == nil && !s.hitBound && s.hasMissedNothing()
}

// isBefore orders nodes with equal estimates. It goes depth first, since the estimate is mostly exact.
// But stacks that repeat nullable symbols come last, since they are seldom needed.
func (s *search) isBefore(i, j int32) bool {
	a, b := &s.nodes[i], &s.nodes[j]
	switch {
	case a.repeats != b.repeats:
		return a.repeats < b.repeats
	case a.length != b.length:
		return a.length > b.length
	case a.parent != b.parent:
		return a.parent > b.parent
	}
	return i < j
}

// begin opens the first nodes.
func (s *search) begin() {
	root := node{parent: none}
	if !s.fromStart {
		for _, d := range s.decisions {
			s.decide(root, none, s.push(none, d.State), d)
		}
		return
	}
	s.decisionsAt = make(map[int32][]Choice)
	for _, d := range s.decisions {
		s.decisionsAt[d.State] = append(s.decisionsAt[d.State], d)
	}
	root.config = config{
		stacks:     [2]stack{s.push(none, 0), none},
		next:       [2]Action{anyAction, anyAction},
		lookaheads: s.lookaheadID(s.allTerminals),
		undecided:  true,
	}
	s.offer(root, none, step{})
}

// decide starts a parser on the stack for each action of the decision.
func (s *search) decide(n node, parent int32, top stack, d Choice) {
	n.config = config{stacks: [2]stack{top, none}, next: [2]Action{d.Actions[0], anyAction}, ended: n.ended}
	n.lookaheads = s.lookaheadID(bitset.Of(d.Lookahead))
	if len(d.Actions) > 1 {
		n.stacks[1], n.next[1] = top, d.Actions[1]
	}
	s.offer(n, parent, step{kind: decided})
}

// offer opens the node that a step leads to, unless its config is known or its sentences are too long.
func (s *search) offer(n node, parent int32, how step) { s.offerLater(n, parent, how, 0) }

// offerLater is offer for a node whose sentences are known to be longer than its estimate by extra.
func (s *search) offerLater(n node, parent int32, how step, extra int) {
	n.parent, n.step = parent, how
	n.repeats = s.entries[n.stacks[0]].repeats
	if n.stacks[1] != none {
		n.repeats += s.entries[n.stacks[1]].repeats
	}
	if s.IsCyclic && n.repeats > mostRepeats {
		s.incomplete = true
		return
	}
	remaining := s.estimateOf(n.stacks[0], n.next[0])
	if !s.secondRejects { // the second parser has to finish too
		remaining = max(remaining, s.estimateOf(n.stacks[1], n.next[1]))
	}
	estimate := minlength.Plus(int(n.length)+extra, remaining)
	if estimate > s.bound {
		s.hitBound = s.hitBound || estimate < minlength.Never
		return
	}
	if s.isMergeable(&n) {
		if known, ok := s.least[n.config]; ok && known <= n.length {
			return
		}
		s.least[n.config] = n.length
	}
	s.nodes = chunk.Push(s.nodes, n)
	s.open.Push(estimate, int32(len(s.nodes)-1))
	s.meter.Spend(nodeCost)
}

// isMergeable reports whether one node may stand for all that have its config.
// It may not where the second parser could be reducing for ever, since only the node's ancestors show that.
func (s *search) isMergeable(n *node) bool {
	mayLoop := s.secondRejects && n.turn == 1 && n.step.kind == reduced
	return n.step.kind != basesWaiting && !mayLoop
}

// lookaheadID returns the index of a set in s.sets. Equal sets have one index.
func (s *search) lookaheadID(set itemset.Set) int32 {
	s.key = bitset.AppendKey(s.key[:0], set)
	id, known := s.setOf[string(s.key)]
	if !known {
		id = int32(len(s.sets))
		s.sets = append(s.sets, set)
		s.setOf[string(s.key)] = id
		s.meter.Spend(bitset.Size(set))
	}
	return id
}
