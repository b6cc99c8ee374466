package glr

import (
	"iter"

	"lookahead/engine/internal/chunk"
	"lookahead/engine/parse/internal/forest"
)

// The graph-structured stack has a vertex for each state on some stack. An edge leads down to the
// vertex below, and is labelled with the part of the forest that was parsed between the two.
// Every path from a top to the bottom is one LR stack. The stacks 0 2 5 and 0 3 5 are
//
//	0 ← 2 ← 5
//	↑       │
//	└── 3 ←─┘

// A Vertex is an index into Parser.vertices.
type Vertex int32

// Bottom has the start state, and no edges.
const Bottom Vertex = 0

// A vertex is a state, with the first of its edges.
type vertex struct {
	row Row
	Edge
	serial   int32
	partials int32 // for a top: its latest in Parser.partials, or none
}

// An Edge leads down the stack.
type Edge struct {
	To    Vertex
	Label forest.Ref // a leaf or a phrase
	next  int32      // the next edge of the same vertex in Parser.edges, or none
}

// A Top is a state on top of a vertex. It need not have a vertex of its own.
type Top struct {
	Under Vertex
	Row   Row
}

// NextVertex returns what AddVertex will return next.
func (s *Parser) NextVertex() Vertex { return Vertex(len(s.vertices)) }

// AddVertex adds a state with one edge.
func (s *Parser) AddVertex(below Vertex, r Row, label forest.Ref) Vertex {
	s.serial++
	s.vertices = chunk.Push(s.vertices, vertex{r, Edge{below, label, none}, s.serial, none})
	return Vertex(len(s.vertices) - 1)
}

// RowOf returns the state of a vertex.
func (s *Parser) RowOf(v Vertex) Row { return s.vertices[v].row }

// Serial returns a number that no other vertex of the run has had, though Rewind lets their indexes be used again.
func (s *Parser) Serial(v Vertex) int32 { return s.vertices[v].serial }

// FirstEdge returns the oldest edge of a vertex. Such edges never lead round a cycle.
func (s *Parser) FirstEdge(v Vertex) Edge { return s.vertices[v].Edge }

// Edges yields those of a vertex.
func (s *Parser) Edges(v Vertex) iter.Seq[Edge] {
	return func(yield func(Edge) bool) {
		for e := s.vertices[v].Edge; yield(e) && e.next != none; {
			e = s.edges[e.next]
		}
	}
}

// Forks reports whether a vertex has several edges.
func (s *Parser) Forks(v Vertex) bool { return s.vertices[v].next != none }

// Relabel changes the labels of all edges that were added after a mark.
func (s *Parser) Relabel(since Mark, change func(Edge) forest.Ref) {
	for v := since.Vertices; v < s.NextVertex(); v++ {
		s.vertices[v].Label = change(s.vertices[v].Edge)
	}
	for e := since.edges; int(e) < len(s.edges); e++ {
		s.edges[e].Label = change(s.edges[e])
	}
}

// A Mark is a point to which the parser can go back.
type Mark struct {
	Vertices, firstTop Vertex
	edges              int32
	Forest             forest.Mark
}

// Mark returns the present point.
func (s *Parser) Mark() Mark {
	return Mark{s.NextVertex(), s.FirstTop, int32(len(s.edges)), s.Forest.Mark()}
}

// Rewind only has to cut the lists short. The work for a token changes nothing that was there before it.
func (s *Parser) Rewind(m Mark) {
	s.vertices, s.FirstTop, s.edges = s.vertices[:m.Vertices], m.firstTop, s.edges[:m.edges]
	s.Forest.Rewind(m.Forest)
}
