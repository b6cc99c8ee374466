package glrfast

import (
	"slices"

	"lookahead/engine/internal/chunk"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/glr"
	"lookahead/engine/parse/internal/record"
)

// This file hands the stack from the array to Tomita's parser, and takes it back.
//
// Each entry gets a twin in the graph: a vertex with one edge, which is labelled with the entry's record.
// A twin stays for as long as its entry does, so the deep part of a stack is copied only once.
//
// When one top is left, the path down from it goes into the array. That path may fork, if different
// stacks have come to one state. The vertex of the fork is then a floor: the array goes on above it,
// and a reduction that would pop it is left to the graph.
//
//	0 ← 2 ← 5 ← 7 ← 9    The array holds 5 7 9, and 5 is a floor.
//	↑       │
//	└── 3 ←─┘

// A floor is an entry under which the array cannot see.
type floor struct {
	index  int32
	vertex glr.Vertex
	graph  glr.Mark   // all of the graph that the floor may need
	twins  glr.Vertex // the twin of the entry above it; those of the next entries follow
}

func (s *run) pushFloor(v glr.Vertex) {
	a := &s.array
	a.floors = append(a.floors, floor{int32(len(a.entries)), v, s.Mark(), s.NextVertex()})
	// The record is a new number, which tells the entries above from all earlier ones.
	a.entries = chunk.Push(a.entries, entry{s.RowOf(v), s.Best.Add(0, record.None, record.None)})
}

// chosen returns the label that stands for a record.
func chosen(i int32) forest.Ref { return forest.Leaf(forest.Chosen, i) }

// keepTwins drops all of the graph that is above the highest floor, except for its first n twins.
func (s *run) keepTwins(n int32) {
	graph := s.array.floor().graph
	graph.Vertices += glr.Vertex(n)
	s.Rewind(graph)
}

// mirror gives a twin to each entry that lacks one. It returns the vertex of the top entry.
func (s *run) mirror() (top glr.Vertex) {
	f := s.array.floor()
	entries := s.array.entries[f.index+1:]
	// Each reduction gives a new state or a new record. So an entry that equals its twin is still the same.
	n := min(int32(s.NextVertex()-f.twins), int32(len(entries)))
	for ; n > 0; n-- {
		twin := f.twins + glr.Vertex(n-1)
		if (entry{s.RowOf(twin), s.FirstEdge(twin).Label.Value()}) == entries[n-1] {
			break
		}
	}
	s.keepTwins(n)
	top = f.vertex
	if n > 0 {
		top = s.NextVertex() - 1
	}
	for _, e := range entries[n:] {
		top = s.AddVertex(top, e.row, chosen(e.last))
	}
	return top
}

// runOnGraph reads tokens with Tomita's parser, until one top with one edge is left or the
// input is accepted. It reports false if no stack is left. Each node that it makes counts as a move.
func (s *run) runOnGraph() bool {
	s.FirstTop = s.mirror()
	for {
		before, dropped, t := s.Mark(), s.dropped, s.tokens[s.array.at].Symbol
		isEnd := t == s.G.End()
		survives := isEnd && s.Accept(s.array.at) || !isEnd && s.Advance(t, forest.Leaf(forest.Token, 0))
		s.moves += int(s.NextNode()) - int(before.Forest.Nodes)
		if !survives || isEnd {
			return survives
		}
		s.array.at++
		if top := s.NextVertex() - 1; top == s.FirstTop && !s.Forks(top) {
			s.copyToArray(top)
			return true
		}
		if s.isCrowded(before, s.dropped-dropped) {
			s.settle(before)
		}
	}
}

// recordOf returns the record of the best tree of a phrase, if a tree is wanted.
func (s *run) recordOf(phrase forest.Ref) int32 {
	if !s.wantsTree {
		return record.None
	}
	return s.Choose(phrase)
}

// copyToArray puts the path down from the only top into the array. The path ends at a twin, a floor or a fork.
func (s *run) copyToArray(top glr.Vertex) {
	array, path := &s.array, s.path[:0]
	v, twins := top, int32(0)
	for ; ; v = s.FirstEdge(v).To {
		for v < array.floor().twins && v != array.floor().vertex { // the path has gone past this floor
			array.entries, array.floors = array.entries[:array.floor().index], array.floors[:len(array.floors)-1]
		}
		twins = max(int32(v-array.floor().twins)+1, 0)
		if twins <= array.top()-array.floor().index || s.Forks(v) {
			break
		}
		e := entry{s.RowOf(v), none}
		if !s.G.IsTerminal(s.Table.Symbol(e.row)) {
			e.last = s.recordOf(s.FirstEdge(v).Label)
		}
		path = append(path, e)
	}
	if base := array.floor().index + twins; base <= array.top() {
		array.entries = array.entries[:base+1]
		s.keepTwins(twins)
	} else {
		s.pushFloor(v)
	}
	last := array.entries[array.top()].last
	for _, e := range slices.Backward(path) {
		if e.last != none {
			last = s.Best.AddAfter(e.last, last)
		}
		array.entries = chunk.Push(array.entries, entry{e.row, last})
	}
	s.path = path
}
