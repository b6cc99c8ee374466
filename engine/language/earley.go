package language

import (
	"cmp"
	"encoding/binary"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/queue"
	"lookahead/engine/internal/work"
)

// An automaton reads the prefixes of a grammar's sentences. It is deterministic and usually infinite,
// so it is built only as far as it is explored.
//
// Its states are the sets of Earley's algorithm, without their past. Earley's item [A → α • β, j] keeps α, and the
// position j at which A was predicted. An item here keeps only β, and a continuation: the items that were waiting
// for that A. So prefixes that can go on in the same ways tend to lead to one state.
//
//	predict    an item that begins with B adds each body of B, with B's continuation    predictAndScan
//	scan       the items that begin with a terminal give the move on that terminal      predictAndScan
//	complete   an item with nothing left gives way to the items of its continuation     stateOf
//
// With S → a S | b, the prefixes a, a a and a a a all lead to one state, whose item is "S, and then the end".
type automaton struct {
	*shortest
	nullable func(...grammar.Symbol) bool
	meter    *work.Meter
	start    *state // nil if the grammar has no sentences

	suffixes       []suffix
	bodies         []int32                  // by production: its suffix, or none if it has no sentences
	states         map[string]*state        // by the key of their items
	continuationOf map[string]*continuation // the same
	lastID         int32                    // of a continuation
}

// A suffix is the rest of a body. It is known by its index in automaton.suffixes, and equal ones have one index.
type suffix struct {
	first  grammar.Symbol
	rest   int32
	length int // of its shortest string
}

const emptySuffix = 0

// An item is something that the input may go on with: a suffix, and then a continuation.
type item struct {
	suffix int32
	then   *continuation
}

// A continuation is what may follow a nonterminal that was predicted in some
// state. The one with no items is the end of the sentence.
type continuation struct {
	id     int32
	items  []item
	length int // of the shortest way to finish the sentence
	// shared is the first continuation that had the same items, which may be itself. It is nil if that is not known.
	shared *continuation
	// shortcut is where the chain ends, if it only passes on to another and that has been followed.
	shortcut *continuation
}

// A state is a set of items, none of which is complete.
type state struct {
	items     []item
	accepting bool
	moves     []move // by terminal; nil until expanded
}

// A move is a transition on a terminal. Its target is made from its items when it is first needed.
type move struct {
	terminal grammar.Symbol
	items    []item
	length   int // of the shortest way to finish the sentence after the terminal
	target   *state
}

// itemCost is what an item counts against limit.Search, for its memory.
const itemCost = 2

func newAutomaton(g *grammar.Grammar, nullable func(...grammar.Symbol) bool, meter *work.Meter) *automaton {
	m := &automaton{
		shortest:       newShortest(g),
		nullable:       nullable,
		meter:          meter,
		suffixes:       []suffix{emptySuffix: {}},
		bodies:         slices.Repeat([]int32{none}, len(g.Productions())),
		states:         make(map[string]*state),
		continuationOf: make(map[string]*continuation),
	}
	indexes := make(map[suffix]int32)
	for p, production := range g.Productions() {
		if m.bodyLength(p) < never {
			m.bodies[p] = m.addSuffixes(production.Body, indexes)
		}
	}
	if m.length[g.Start()] < never {
		sentence := m.addSuffixes([]grammar.Symbol{g.Start()}, indexes)
		m.start = m.stateOf([]item{{sentence, new(continuation)}})
	}
	return m
}

// addSuffixes stores the suffixes of a body that are not yet among the indexes. It returns the index of the whole body.
func (m *automaton) addSuffixes(body []grammar.Symbol, indexes map[suffix]int32) int32 {
	var rest int32 = emptySuffix
	for _, x := range slices.Backward(body) {
		s := suffix{x, rest, plus(m.length[x], m.suffixes[rest].length)}
		index, known := indexes[s]
		if !known {
			index = int32(len(m.suffixes))
			indexes[s] = index
			m.suffixes = append(m.suffixes, s)
		}
		rest = index
	}
	return rest
}

// stateOf completes the finished items, and returns the state of those that are left.
func (m *automaton) stateOf(items []item) *state {
	s := new(state)
	seen := make(map[item]bool)
	pending := slices.Clone(items)
	for len(pending) > 0 {
		it := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		it.then = it.then.resolved()
		if seen[it] {
			continue
		}
		seen[it] = true
		if it.suffix == emptySuffix {
			s.accepting = s.accepting || it.then.items == nil
			pending = append(pending, it.then.items...)
			continue
		}
		s.items = append(s.items, it)
		if rest := m.suffixes[it.suffix]; m.nullable(rest.first) {
			pending = append(pending, item{rest.rest, it.then})
		}
	}
	m.meter.Spend(itemCost * (2 + len(seen)))
	slices.SortFunc(s.items, compareItems)
	key := keyOf(s.items)
	if s.accepting {
		key = append(key, 0) // an item has two numbers, so this one cannot be taken for an item
	}
	if known, ok := m.states[string(key)]; ok {
		return known
	}
	m.states[string(key)] = s
	return s
}

func compareItems(a, b item) int {
	return cmp.Or(cmp.Compare(a.suffix, b.suffix), cmp.Compare(a.then.id, b.then.id))
}

func keyOf(items []item) (key []byte) {
	for _, it := range items {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(it.suffix)), uint64(it.then.id))
	}
	return key
}

// resolved returns the continuation that stands for c. It skips those that only pass on to another,
// as in right recursion.
func (c *continuation) resolved() *continuation {
	last := c
	for last.passesOn() {
		last = cmp.Or(last.shortcut, last.items[0].then)
	}
	for c != last { // so that a long chain is followed only once
		c.shortcut, c = last, cmp.Or(c.shortcut, c.items[0].then)
	}
	return cmp.Or(last.shared, last)
}

func (c *continuation) passesOn() bool { return len(c.items) == 1 && c.items[0].suffix == emptySuffix }

// itself stands in a key for the continuation whose key it is, as in direct left recursion.
var itself = &continuation{id: -1}

// share gives each new continuation of a state the earliest one that has the same items.
// That lets a loop in the grammar come back to the same state.
//
// The items of a continuation name other continuations, so those must be shared first.
// Continuations that name each other stay unshared.
func (m *automaton) share(predictions []*continuation) {
	waiting := slices.Clone(predictions)
	for len(waiting) > 0 {
		before := len(waiting)
		waiting = slices.DeleteFunc(waiting, func(c *continuation) bool { return m.tryToShare(c, predictions[0].id) })
		if len(waiting) == before || m.meter.Err() != nil {
			return
		}
		m.meter.Spend(len(waiting))
	}
}

// tryToShare sets c.shared. It reports false if c names a new continuation that is not yet shared.
func (m *automaton) tryToShare(c *continuation, firstNew int32) bool {
	items := slices.Clone(c.items)
	for i, it := range items {
		switch {
		case it.then == c:
			items[i].then = itself
		case it.then.id >= firstNew && it.then.shared == nil:
			return false
		default:
			items[i].then = it.then.resolved()
		}
	}
	slices.SortFunc(items, compareItems)
	key := string(keyOf(slices.Compact(items)))
	if m.continuationOf[key] == nil {
		m.continuationOf[key] = c
	}
	c.shared = m.continuationOf[key]
	return true
}

// movesOf returns the moves of s, in the order of their terminals.
func (m *automaton) movesOf(s *state) []move {
	if s.moves != nil {
		return s.moves
	}
	scanned := make(map[grammar.Symbol][]item)
	predictions := m.predictAndScan(s, scanned)
	m.measure(predictions)
	m.share(predictions)
	s.moves = []move{}
	for t, items := range scanned {
		length := never
		for _, it := range items {
			length = min(length, m.lengthOf(it))
		}
		s.moves = append(s.moves, move{terminal: t, items: items, length: length})
	}
	slices.SortFunc(s.moves, func(a, b move) int { return cmp.Compare(a.terminal, b.terminal) })
	return s.moves
}

// predictAndScan puts into scanned the items after each terminal that can come next.
// It returns a new continuation for each nonterminal that it has predicted.
func (m *automaton) predictAndScan(s *state, scanned map[grammar.Symbol][]item) (predictions []*continuation) {
	predicted := make(map[grammar.Symbol]*continuation)
	items := slices.Clone(s.items)
	for i := 0; i < len(items); i++ {
		if items[i].suffix == emptySuffix {
			continue
		}
		next := m.suffixes[items[i].suffix]
		x, after := next.first, item{next.rest, items[i].then}
		if m.g.IsTerminal(x) {
			scanned[x] = append(scanned[x], after)
			continue
		}
		c := predicted[x]
		if c == nil {
			m.lastID++
			c = &continuation{id: m.lastID, length: never}
			predicted[x] = c
			predictions = append(predictions, c)
			for _, p := range m.g.Alternatives(x) {
				if m.bodies[p] != none {
					items = append(items, item{m.bodies[p], c})
				}
			}
		}
		c.items = append(c.items, after)
		// Step over a nullable symbol, as Aycock and Horspool do. For the state's own items, stateOf has done so.
		if i >= len(s.items) && m.nullable(x) {
			items = append(items, after)
		}
	}
	m.meter.Spend(itemCost * (len(items) + len(predictions) + len(scanned)))
	return predictions
}

// lengthOf returns the fewest terminals that finish a sentence from an item.
func (m *automaton) lengthOf(it item) int { return plus(m.suffixes[it.suffix].length, it.then.length) }

// measure gives the continuations of one state their lengths, by Dijkstra's algorithm.
func (m *automaton) measure(predictions []*continuation) {
	var ready queue.Queue[*continuation]
	// A user of a continuation is another that has an item with this suffix, and then that continuation.
	type user struct {
		*continuation
		suffix int32
	}
	users := make(map[*continuation][]user)
	for _, c := range predictions {
		for _, it := range c.items {
			if it.then.length < never {
				ready.Push(m.lengthOf(it), c)
			} else {
				users[it.then] = append(users[it.then], user{c, it.suffix})
			}
		}
	}
	for ready.Len() > 0 {
		length, c := ready.Pop()
		if c.length == never {
			c.length = length
			for _, u := range users[c] {
				ready.Push(plus(m.suffixes[u.suffix].length, length), u.continuation)
			}
		}
	}
}

// stateAfter returns the target of a move.
func (m *automaton) stateAfter(mv *move) *state {
	if mv.target == nil {
		mv.target, mv.items = m.stateOf(mv.items), nil
	}
	return mv.target
}

// isFinal reports whether the input may end in s, which may be nil.
func (m *automaton) isFinal(s *state) bool {
	switch {
	case s == nil:
		return false
	case s.accepting || !m.g.UsesEnd():
		return s.accepting
	}
	// A body may still read the end of input. That is the last of the terminals.
	moves := m.movesOf(s)
	last := len(moves) - 1
	return last >= 0 && moves[last].terminal == m.g.End() && m.stateAfter(&moves[last]).accepting
}

// terminalMoves returns the moves of s, which may be nil, without the one on End.
func (m *automaton) terminalMoves(s *state) []move {
	if s == nil {
		return nil
	}
	moves := m.movesOf(s)
	if n := len(moves); n > 0 && moves[n-1].terminal == m.g.End() {
		return moves[:n-1]
	}
	return moves
}
