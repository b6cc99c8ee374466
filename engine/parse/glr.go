package parse

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
)

// A generalLR is the general parser of a grammar whose precedence removes trees.
// It finds those that the LR(1) table can build, if it may take any action of a conflict.
type generalLR struct{ table *lr.Table }

func (d generalLR) rules() *grammar.Grammar { return d.table.Grammar() }

func (d generalLR) parse(ctx context.Context, in *input, options Options) (outcome, error) {
	if d.table.OK() {
		return (&shiftReduce{d.table, none}).parse(ctx, in, options)
	}
	if err := in.readAll(ctx); err != nil {
		return outcome{}, err
	}
	s := d.newStacks(ctx, in)
	errors, through := s.reading.readWith(ctx, options)
	if !through {
		s.giveUp()
	}
	s.finish(nil)
	return s.outcome(ctx, errors, options)
}

func (d generalLR) accepts(ctx context.Context, in *input) (bool, error) {
	if d.table.OK() {
		return (&shiftReduce{d.table, none}).accepts(ctx, in)
	}
	if err := in.readAll(ctx); err != nil {
		return false, err
	}
	s := d.newStacks(ctx, in)
	return s.reading.read(0, len(in.tokens)) == accepted, s.meter.Err()
}

func (d generalLR) trace(ctx context.Context, r *Result, in *input, t *Trace) error {
	return guessRight(ctx, r, in, t)
}

// stacks is one run of Tomita's parser: all the stacks that an LR parser could
// have, as one graph. The vertices made since the last token are their tops.
//
// A reduction goes down one edge at a time, and the ways that arrive at one
// vertex go on together, so the work is at most cubic. Its nodes in the forest
// are the ends of bodies: the item A → α • β at the vertex where β begins.
type stacks struct {
	*itemset.Machine
	forest
	reading *reading[stacksMark]

	vertices chunk.List[vertex]
	edges    chunk.List[edge]
	from     int32     // the first of the tops
	seen     pairTable // the nodes and vertices made for this token
	// passing holds for each top the reductions that have gone through it, and so must take its later edges too.
	passing [][]int32
}

type vertex struct{ state, edges int32 }

// An edge leads down the stack, over a leaf or a phrase of the forest.
type edge struct{ to, over, next int32 }

type stacksMark struct{ vertices, edges, nodes, packs, from int32 }

func (d generalLR) newStacks(ctx context.Context, in *input) *stacks {
	m, meter := d.table.Machine(), work.NewMeter(ctx, limit.Items, "parsing")
	s := &stacks{Machine: m, forest: forest{rules: m.Items, in: in, meter: meter, root: none}}
	s.reading = &reading[stacksMark]{recognizer: s, in: in, meter: meter}
	s.vertices.Append(vertex{0, none})
	return s
}

func (s *stacks) mark() stacksMark {
	return stacksMark{s.vertices.Len(), s.edges.Len(), s.nodes.Len(), s.packs.Len(), s.from}
}

// rewind can just cut off, since a token's work changes nothing that was there before it.
func (s *stacks) rewind(m stacksMark) {
	s.vertices.Truncate(m.vertices)
	s.edges.Truncate(m.edges)
	s.nodes.Truncate(m.nodes)
	s.packs.Truncate(m.packs)
	s.from, s.root = m.from, none
}

func (s *stacks) tops() []int32 {
	var states []int32
	for v := s.from; v < s.vertices.Len(); v++ {
		states = append(states, s.vertices.At(v).state)
	}
	return states
}

func (s *stacks) expected() []grammar.Symbol { return expectedOf(s.Machine, s.reading, s.tops()) }

func (s *stacks) awaited() []grammar.Symbol { return awaitedOf(s.Machine, s.reading, s.tops) }

// push puts the state that x leads to on the vertex below, and returns the new top.
func (s *stacks) push(below int32, x grammar.Symbol, over int32) int32 {
	state := s.Goto(s.vertices.At(below).state, x)
	top, added := s.seen.add(state, none, s.vertices.Len())
	if added {
		s.vertices.Append(vertex{state, none})
	}
	s.vertices.At(top).edges = s.edges.Append(edge{below, over, s.vertices.At(top).edges})
	s.meter.Spend(1)
	return top
}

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
	for n := s.nodes.Len(); s.meter.Err() == nil; n++ {
		for top := s.from + int32(len(s.passing)); top < s.vertices.Len(); top++ {
			s.beginReductions(top, t)
		}
		if n == s.nodes.Len() {
			return
		}
		switch node := *s.nodes.At(n); {
		case node.dot < 0: // a phrase
		case s.Dot(node.dot) == 0:
			s.endReduction(n)
		default:
			if node.origin >= s.from {
				s.passing[node.origin-s.from] = append(s.passing[node.origin-s.from], n)
			}
			for e := s.vertices.At(node.origin).edges; e != none; e = s.edges.At(e).next {
				s.goDown(n, *s.edges.At(e))
			}
		}
	}
}

func (s *stacks) beginReductions(top int32, t grammar.Symbol) {
	s.passing = append(s.passing, nil)
	row := &s.Settled[s.vertices.At(top).state]
	for _, r := range row.Reductions {
		if r.On.Has(t) && !row.Errors.Has(t) {
			s.find(s.Last(r.Production), top)
		}
	}
}

// goDown moves the dot of the node n back over an edge.
func (s *stacks) goDown(n int32, e edge) {
	longer, _ := s.find(s.nodes.At(n).dot-1, e.to)
	s.link(longer, e.over, n)
}

// endReduction makes a phrase of the node n, which holds a whole body.
func (s *stacks) endReduction(n int32) {
	body := *s.nodes.At(n)
	head := s.Head(body.dot)
	phrase, added := s.find(symbolDot(head), body.origin)
	s.link(phrase, n, none)
	if !added {
		return
	}
	top := s.push(body.origin, head, phrase)
	if i := int(top - s.from); i < len(s.passing) {
		for _, passed := range s.passing[i] {
			s.goDown(passed, edge{to: body.origin, over: phrase})
		}
	}
}

func (s *stacks) step(x grammar.Symbol, leaf int32) bool {
	before := s.mark()
	if s.G.IsTerminal(x) {
		s.reduceAll(x)
	}
	if !s.shiftAll(x, leaf) {
		s.rewind(before)
		return false
	}
	return true
}

// shiftAll reports whether any top could take x.
func (s *stacks) shiftAll(x grammar.Symbol, leaf int32) bool {
	s.seen.clear()
	from, to := s.from, s.vertices.Len()
	for v := from; v < to; v++ {
		state := s.vertices.At(v).state
		if s.Settled[state].Shifts.Has(x) || !s.G.IsTerminal(x) && s.Goto(state, x) != none {
			s.push(v, x, leaf)
		}
	}
	s.from = to
	return s.vertices.Len() > to && s.meter.Err() == nil
}

// accept ends the input, before or after a body has read its End.
func (s *stacks) accept(at int) bool {
	before, end := s.mark(), s.G.End()
	s.reduceAll(end)
	goals := s.goals()
	if s.shiftAll(end, tokenRef(at)) {
		s.reduceAll(end)
		goals = append(goals, s.goals()...)
	}
	if len(goals) == 0 {
		s.rewind(before)
		return false
	}
	s.setRoot(goals...)
	return true
}

// goals returns the start symbol under each top that accepts.
func (s *stacks) goals() []int32 {
	var phrases []int32
	for v := s.from; v < s.vertices.Len(); v++ {
		if top := s.vertices.At(v); s.Settled[top.state].Accepts.Has(s.G.End()) {
			phrases = append(phrases, s.edges.At(top.edges).over)
		}
	}
	return phrases
}

// giveUp makes a root out of one of the stacks, supposing the symbols that it lacks.
func (s *stacks) giveUp() {
	if s.meter.Err() != nil {
		return
	}
	var states, children []int32
	for v := *s.vertices.At(s.from); ; {
		states = append(states, v.state)
		if v.edges == none {
			break
		}
		oldest := s.edges.At(v.edges) // it never leads round a cycle
		for oldest.next != none {
			oldest = s.edges.At(oldest.next)
		}
		v, children = *s.vertices.At(oldest.to), append(children, oldest.over)
	}
	slices.Reverse(states)
	slices.Reverse(children)
	for _, i := range s.Completion(states) {
		for _, x := range s.Rest(i) {
			children = append(children, missingRef(x))
		}
		if p := s.Production(i); p != none {
			from := len(children) - len(s.G.Productions()[p].Body)
			children = append(children[:from], s.phraseOver(p, children[from:]))
		}
	}
	s.setRoot(children[0])
}

func (s *stacks) phraseOver(p int, children []int32) int32 {
	body := s.newNode(s.Last(p), none)
	for _, child := range slices.Backward(children) {
		longer := s.newNode(s.nodes.At(body).dot-1, none)
		s.link(longer, child, body)
		body = longer
	}
	return s.phraseOf(body)
}
