package parse

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
)

// stacks is one run of Tomita's parser: all the stacks that an LR parser could
// have, as one graph. The vertices made since the last token are their tops.
//
//	for each top, make each reduction that the table allows on the next token, along every path
//	then shift that token on each top that can; stacks that come to one state share it
//
// A reduction goes down one edge at a time, and the ways that arrive at one
// vertex go on together, so the work is at most cubic. Its nodes in the forest
// are the ends of bodies: the item A → α • β at the vertex where β begins.
type stacks struct {
	forest
	cache   *actionCache
	tokens  []lex.Token // with the terminals of the grammar that is run
	reading *reading[stacksMark]

	// A vertex is an index into vertices or, if it is negative, the complement of one into plain.entries.
	vertices []vertex
	edges    []edge
	from     int32     // the first of the tops
	seen     pairTable // the nodes and vertices made for this token
	// passing holds the reductions that have gone through a top, and so must take its later edges too.
	passing []passage
	serial  int32

	plain     plainStack
	records   records
	wantsTree bool
	moves     int
	descents  map[descentKey]foothold

	scratch
}

// scratch is space that functions use from one call to the next.
type scratch struct {
	userTokens, ownTokens []lex.Token
	probe                 probe
	way                   []entry
	passed                []descentKey
	rows                  []row
	children              []int32
	pending               []int32
	rivals                []int32
}

// A vertex is a state, with the first of its edges.
type vertex struct {
	row row
	edge
	serial   int32 // no two vertices of a run have the same
	passages int32 // the latest in stacks.passing, or none
}

// An edge leads down the stack, over a leaf or a phrase of the forest.
type edge struct{ to, over, next int32 }

type passage struct{ node, earlier int32 }

type stacksMark struct{ vertices, edges, nodes, packs, from int32 }

// open readies a clear run for an input, whose tokens are in userTokens.
func (s *stacks) open(ctx context.Context, d *general, cache *actionCache, in *input) {
	s.driver, s.rules, s.cache, s.in = d, d.items, cache, in
	s.meter = work.NewMeter(ctx, limit.Items, "parsing")
	s.reading = &reading[stacksMark]{recognizer: s, in: in, meter: s.meter}
	s.records.open(d.user, s.meter)
	s.root, s.wantsTree, s.tokens = none, true, s.userTokens
	if d.toRules != nil {
		s.ownTokens = append(s.ownTokens[:0], s.userTokens...)
		for i, t := range s.ownTokens {
			s.ownTokens[i].Symbol = d.toRules.of(t.Symbol)
		}
		s.tokens = s.ownTokens
	}
	s.addVertex(0, edge{none, none, none})
}

// clear forgets all of a run but its arrays.
func (s *stacks) clear() {
	s.rewind(stacksMark{})
	s.probe.records = records{ranking: s.probe.records.ranking}
	*s = stacks{
		forest:   forest{nodes: s.nodes, packs: s.packs, order: s.order[:0]},
		vertices: s.vertices, edges: s.edges, seen: s.seen, passing: s.passing,
		plain:   plainStack{entries: s.plain.entries[:0], floors: s.plain.floors[:0]},
		records: records{log: s.records.log, ranking: s.records.ranking},
		scratch: s.scratch,
	}
}

func (s *stacks) err() error { return cmp.Or(s.meter.Err(), s.cache.meter.Err()) }

func (s *stacks) mark() stacksMark {
	return stacksMark{int32(len(s.vertices)), int32(len(s.edges)), s.nodes.Len(), s.packs.Len(), s.from}
}

// rewind can just cut off, since a token's work changes nothing that was there before it.
func (s *stacks) rewind(m stacksMark) {
	s.vertices, s.edges = s.vertices[:m.vertices], s.edges[:m.edges]
	s.nodes.Truncate(m.nodes)
	s.packs.Truncate(m.packs)
	s.from, s.root = m.from, none
}

func (s *stacks) addVertex(r row, first edge) int32 {
	s.serial++
	s.vertices = push(s.vertices, vertex{r, first, s.serial, none})
	return int32(len(s.vertices) - 1)
}

func (s *stacks) rowOf(v int32) row {
	if v < 0 {
		return s.plain.entries[^v].row
	}
	return s.vertices[v].row
}

func (s *stacks) serialOf(v int32) int32 {
	if v < 0 {
		return s.plain.entries[^v].last
	}
	return s.vertices[v].serial
}

// firstEdge returns that of a vertex other than the bottom.
func (s *stacks) firstEdge(v int32) edge {
	if v >= 0 {
		return s.vertices[v].edge
	}
	e := edge{s.plain.vertexOf(^v - 1), tokenRef(0), none}
	if own := s.plain.entries[^v]; !s.rules.G.IsTerminal(s.cache.symbol(own.row)) {
		e.over = recordLeaf.of(own.last)
	}
	return e
}

// under returns the vertex n edges below v, and whether there is only one way there.
func (s *stacks) under(v, n int32) (int32, bool) {
	for ; n > 0; n-- {
		switch {
		case v < 0:
			v = s.plain.vertexOf(^v - 1)
		case s.vertices[v].next != none:
			return v, false
		default:
			v = s.vertices[v].to
		}
	}
	return v, true
}

// push puts a state on the vertex below, and returns the top that has it.
func (s *stacks) push(below int32, r row, over int32) int32 {
	s.meter.Spend(2)
	top, added := s.seen.add(int32(r), topKey, int32(len(s.vertices)))
	if added {
		return s.addVertex(r, edge{below, over, none})
	}
	s.edges = push(s.edges, edge{below, over, s.vertices[top].next})
	s.vertices[top].next = int32(len(s.edges) - 1)
	return top
}

// topKey stands in stacks.seen where a node has its vertex.
const topKey = math.MinInt32

// find returns the node with the given dot at a vertex, and whether it had to be added.
func (s *stacks) find(dot itemset.Item, at int32) (n int32, added bool) {
	n, added = s.seen.add(int32(dot), at, s.nodes.Len())
	if added {
		s.newNode(dot, at)
	}
	return n, added
}

// reduceAll makes every reduction that the table allows on the lookahead t.
func (s *stacks) reduceAll(t grammar.Symbol) {
	s.seen.clear()
	s.passing = s.passing[:0]
	for n, top := s.nodes.Len(), s.from; s.meter.Err() == nil; n++ {
		for ; int(top) < len(s.vertices); top++ {
			s.beginReductions(top, t)
		}
		if n == s.nodes.Len() {
			return
		}
		switch node := *s.nodes.At(n); {
		case node.isPhrase():
		case s.rules.Dot(node.dot) == 0:
			s.endReduction(n, t)
		default:
			if node.origin >= s.from {
				v := &s.vertices[node.origin]
				s.passing = append(s.passing, passage{n, v.passages})
				v.passages = int32(len(s.passing) - 1)
			}
			for e := s.firstEdge(node.origin); ; e = s.edges[e.next] {
				if s.goDown(n, e); e.next == none {
					break
				}
			}
		}
	}
}

func (s *stacks) beginReductions(top int32, t grammar.Symbol) {
	s.vertices[top].passages = none
	var alone [1]action
	for _, a := range s.cache.options(s.cache.action(s.vertices[top].row, t), &alone) {
		if a.isReduction() {
			s.newNode(s.rules.Last(a.production()), top)
		}
	}
}

// goDown moves the dot of the node n back over an edge.
func (s *stacks) goDown(n int32, e edge) {
	longer, _ := s.find(s.nodes.At(n).dot-1, e.to)
	s.link(longer, e.over, n)
}

// endReduction makes a phrase of the node n, which holds a whole body, and pushes it.
func (s *stacks) endReduction(n int32, t grammar.Symbol) {
	body := *s.nodes.At(n)
	p, under := s.rules.Production(body.dot), body.origin
	phrase, added := s.find(phraseDot(s.rules.Head(body.dot)), under)
	s.link(phrase, n, none)
	if !added {
		return
	}
	pushed := s.cache.after(s.rowOf(under), p)
	if s.cache.reductions[p].recurs && under < s.from {
		if lowest, r, isFar := s.descend(under, pushed, t); isFar {
			inner := phrase
			phrase, added = s.find(phraseDot(s.cache.symbol(r)), lowest)
			s.link(phrase, chainLeaf.of(int32(t)), inner)
			under, pushed = lowest, r
		}
	}
	if added && pushed > 0 {
		top := s.push(under, pushed, phrase)
		for i := s.vertices[top].passages; i != none; i = s.passing[i].earlier {
			s.goDown(s.passing[i].node, edge{to: under, over: phrase})
		}
	}
}

// shiftAll reports whether any top could take x.
func (s *stacks) shiftAll(x grammar.Symbol, leaf int32) bool {
	s.seen.clear()
	from, to := s.from, int32(len(s.vertices))
	var alone [1]action
	for v := from; v < to; v++ {
		for _, a := range s.cache.options(s.cache.action(s.vertices[v].row, x), &alone) {
			if a.isShift() {
				s.push(v, row(a), leaf)
			}
		}
	}
	s.from = to
	return len(s.vertices) > int(to) && s.err() == nil
}

// advance reads a symbol of the grammar that is run, and reports whether any stack is left.
func (s *stacks) advance(x grammar.Symbol, leaf int32) bool {
	if s.rules.G.IsTerminal(x) {
		s.reduceAll(x)
	}
	return s.shiftAll(x, leaf)
}

// accept ends the input, before or after a body has read its End.
func (s *stacks) accept(at int) bool {
	before, end := s.mark(), s.rules.G.End()
	s.reduceAll(end)
	goals := s.goals()
	if s.shiftAll(end, tokenRef(at)) {
		s.reduceAll(end)
		goals = append(goals, s.goals()...)
	}
	if len(goals) == 0 || s.err() != nil {
		s.rewind(before)
		return false
	}
	s.setRoot(goals...)
	return true
}

// goals returns the start symbol under each top that accepts.
func (s *stacks) goals() []int32 {
	var phrases []int32
	var alone [1]action
	for _, top := range s.vertices[s.from:] {
		if slices.Contains(s.cache.options(s.cache.action(top.row, s.rules.G.End()), &alone), finish) {
			phrases = append(phrases, top.over)
		}
	}
	return phrases
}

// phraseOver returns a new phrase of production p. Its last children are given, and any others lie under the vertex.
func (s *stacks) phraseOver(p int, under int32, children []int32) int32 {
	body := s.newNode(s.rules.Last(p), none)
	for i := len(children) - 1; s.nodes.At(body).dot > s.rules.First(p); i-- {
		var child int32
		if i >= 0 {
			child = children[i]
		} else {
			e := s.firstEdge(under)
			child, under = e.over, e.to
		}
		longer := s.newNode(s.nodes.At(body).dot-1, none)
		s.link(longer, child, body)
		body = longer
	}
	phrase := s.newNode(phraseDot(s.rules.G.Productions()[p].Head), under)
	s.link(phrase, body, none)
	return phrase
}
