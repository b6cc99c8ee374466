package dfa

import (
	"cmp"
	"slices"
)

// A path is a state of the NFA in a subset. Beside its node, it has what nested
// calls and non-greedy operators need to know of how it came there.
type path struct {
	node        int32
	isNonGreedy bool // whether it has met a non-greedy operator
	stack       *frame
}

// place returns a number for the path without its stack. Each node has two.
func (p path) place() int32 {
	if p.isNonGreedy {
		return 2*p.node + 1
	}
	return 2 * p.node
}

// A subset is a state of the DFA before it is interned.
type subset struct {
	paths        []path // those that read, by pattern and then by preference
	accept, lost int32
	newFrames    int
}

// spareStacks bounds the stacks of one pattern in one state, beyond one for each call in the patterns.
// In '/*' (COMMENT | .)*? '*/' every opening may or may not be a call. Without a bound, a character
// would cost as much as the depth, and with two such rules exponentially more. The preferred paths are kept.
func spareStacks(depth int32) int {
	switch {
	case depth <= 12:
		return 2048 // enough for all paths of short texts, however ambiguous the rules
	case depth <= 256:
		return 64
	}
	return 8 // each character needs a new state by now
}

// A search finds closures in an NFA.
type search struct {
	*nfa
	shortest bool
	frames   frameTable
	rivals   []int32 // by pattern: an earlier one that was seen to match a text of it, or -1
	steps    int

	closures   int
	seen       []int // by place: the latest closure that came there with an empty stack
	stacks     int   // how many the current pattern has in this closure
	todo, list []path
}

func newSearch(a *nfa, shortest bool) search {
	return search{
		nfa: a, shortest: shortest,
		rivals: slices.Repeat([]int32{-1}, len(a.parts)), seen: make([]int, 2*len(a.nodes)),
	}
}

func (s *search) pattern(p path) int32 {
	if p.stack != nil {
		return p.stack.pattern
	}
	return s.nodes[p.node].part
}

// closure returns the ε-closure of some paths: all that they reach without reading.
//
//	push the paths on a stack
//	pop a path, and push each new path that one ε-edge leads to, until the stack is empty
//
// The search is depth first, so that preferred paths stay first. The result is good until the next call.
func (s *search) closure(from []path, lost int32, atEnd bool) subset {
	s.closures++
	found := subset{paths: s.list[:0], accept: -1, lost: lost}
	made := s.frames.made
	for len(from) > 0 {
		pattern, n := s.pattern(from[0]), 1
		for n < len(from) && s.pattern(from[n]) == pattern {
			n++
		}
		s.extend(&found, pattern, from[:n], atEnd)
		from = from[n:]
	}
	s.list, found.newFrames = found.paths, int(s.frames.made-made)
	if s.shortest && found.accept >= 0 {
		found.paths = nil
	}
	return found
}

// extend adds the closure of the paths of one pattern.
func (s *search) extend(found *subset, pattern int32, from []path, atEnd bool) {
	first, matched := len(found.paths), false
	todo := append(s.todo[:0], from...)
	slices.Reverse(todo)
	depth := int32(0)
	for _, p := range from {
		depth = max(depth, p.stack.height())
	}
	most := spareStacks(depth) + s.calls
	for s.stacks = 0; len(todo) > 0 && s.stacks <= most; s.steps++ {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if matched && p.isNonGreedy { // a match ends the non-greedy paths that are less preferred
			continue
		}
		isNew := s.visit(p)
		if !isNew {
			continue
		}
		n := &s.nodes[p.node]
		next := path{n.out, p.isNonGreedy || n.op == meetNonGreedy, p.stack}
		switch {
		case n.op == pass, n.op == meetNonGreedy, n.op == readEnd && atEnd:
			todo = append(todo, next)
		case n.op == fork:
			todo = append(todo, path{n.alt, p.isNonGreedy, p.stack}, next)
		case n.op == call:
			todo = append(todo, path{n.alt, p.isNonGreedy, s.frames.push(p.stack, n.out, pattern)})
		case n.op == readSet, n.op == readEnd:
			found.paths = append(found.paths, p)
		case n.op == finish && p.stack != nil:
			todo = append(todo, path{p.stack.back, p.isNonGreedy, p.stack.below})
		case n.op == finish:
			matched = true
		}
	}
	s.todo = todo
	switch {
	case !matched && len(todo) > 0: // the bound on stacks has cut the search short
		found.lost = pattern
	case matched && found.lost == pattern:
		found.lost = -1
	}
	switch {
	case matched && found.accept < 0: // the first pattern that matches wins
		found.accept = pattern
	case matched:
		s.rivals[pattern] = found.accept
	}
	if !s.parts[pattern].nonGreedy {
		// Preference matters only to non-greedy operators. Without them, sorting gives equal states equal lists.
		slices.SortStableFunc(found.paths[first:], deepestFirst)
	}
}

// deepestFirst orders paths by the depth of their stacks. The deep ones can go furthest, so they are preferred.
func deepestFirst(a, b path) int {
	return cmp.Or(cmp.Compare(b.stack.height(), a.stack.height()), cmp.Compare(a.node, b.node))
}

// visit marks p, and reports whether it is new to this closure.
func (s *search) visit(p path) bool {
	f := p.stack
	if f == nil {
		isNew := s.seen[p.place()] != s.closures
		s.seen[p.place()] = s.closures
		return isNew
	}
	part := s.nodes[p.node].part
	if f.visited == nil {
		f.visited = make([]uint64, 2*len(s.parts[part].prog.Inst)/64+1)
	}
	if f.closure != s.closures {
		f.closure = s.closures
		clear(f.visited)
		s.stacks++
	}
	place := uint(p.place() - 2*s.bases[part])
	word, bit := &f.visited[place/64], uint64(1)<<(place%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}
