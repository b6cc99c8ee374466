// Package glr is the general parser, which takes any grammar. Its speed-ups are in package glrfast,
// and leave here only a few hooks, which a first reading can pass over.
//
//	glr.go     Tomita's algorithm; start here
//	stack.go   its graph-structured stack
//	table.go   its ACTION and GOTO table, in which a cell may hold several actions
//	rules.go   where that table comes from
//	driver.go  running it on an input, with errors
package glr

import (
	"cmp"
	"math"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/pairs"
	"lookahead/engine/parse/internal/forest"
)

// A Parser is one run of Tomita's generalised LR parser. It takes every action of a conflict, so it
// has many stacks at once. They are kept as one graph-structured stack (stack.go), and their
// trees as one shared packed parse forest (package forest). A top is a vertex at the top of some stack.
// A phrase is the forest's node for a nonterminal. A state goes by its row of the table.
//
//	for each token a:
//	    reduce: for each top v, and each "reduce A → β" in ACTION[v, a]:
//	        for each vertex u that is |β| edges below v, push GOTO[u, A] on u
//	    shift: for each top v with "shift t" in ACTION[v, a], push t on v
//	    if no top could shift, it is an error
//
// Stacks that push the same state share one top. A top that a reduction makes is reduced in its turn.
// The loop over the tokens is repair.Reader.Read, since recovery must be able to take tokens back.
//
// One thing differs from Tomita's version. A reduction goes down one edge at a time, and the paths
// that arrive at one vertex go on together. So the work is at most cubic, however long the bodies are.
// A reduction by A → α β that has popped β is a node of the forest, with the item A → α • β.
// So the new nodes are also the list of work to be done. On the stack 0 ─E─ 1 ─+─ 2 ─E─ 3 they are
//
//	E → E + E •  at 3   beginReductions
//	E → E + • E  at 2   continueReduction, three times
//	E → E • + E  at 1
//	E → • E + E  at 0
//	the phrase E at 0   endReduction, which pushes GOTO[0, E]
type Parser struct {
	forest.Forest
	Table *Table

	// The graph-structured stack. Its tops are the vertices from FirstTop on.
	vertices []vertex
	edges    []Edge
	FirstTop Vertex
	serial   int32 // of the latest vertex

	// made finds the nodes and the tops that have been made for this token.
	made pairs.Table
	// partials holds the reductions that have come down to a top. They must also take the edges that it gets later.
	partials []partialReduction

	// Round counts the calls of reduceAll.
	Round int32
	// Speed-ups can set these two. Shortcut is told of each phrase that is about to be pushed, after a reduction
	// by p on the lookahead t. It may put a later one in its place, or none if that has been pushed already.
	Shortcut func(top Top, phrase forest.Ref, p int, t grammar.Symbol) (Top, forest.Ref)
	// PopFork does the work of continueReduction at a vertex with several edges.
	PopFork func(n forest.Ref, v Vertex)
}

// none stands for no vertex, edge, node or symbol.
const none = -1

// A partialReduction is an element of a list: the node of a reduction, and the element before it or none.
type partialReduction struct {
	node    forest.Ref
	earlier int32
}

// Advance reads a symbol of the grammar that is run, and reports whether any stack is left.
func (s *Parser) Advance(x grammar.Symbol, leaf forest.Ref) bool {
	if s.G.IsTerminal(x) {
		s.reduceAll(x)
	}
	return s.shiftAll(x, leaf)
}

// reduceAll makes every reduction that the table allows on the lookahead t.
// Its two work lists are the tops and the nodes of the forest. Both grow as it goes.
func (s *Parser) reduceAll(t grammar.Symbol) {
	s.made.Clear()
	s.partials = s.partials[:0]
	s.Round++
	for n, top := s.NextNode(), s.FirstTop; s.Meter.Err() == nil; n++ {
		for ; top < s.NextVertex(); top++ {
			s.beginReductions(top, t)
		}
		if n == s.NextNode() {
			return
		}
		switch node := *s.Node(n); {
		case node.IsPhrase(): // endReduction has pushed it
		case s.Dot(node.Item) == 0:
			s.endReduction(n, t)
		default:
			s.continueReduction(n, Vertex(node.Origin))
		}
	}
}

// beginReductions adds the node A → β • for each reduction of a top.
func (s *Parser) beginReductions(top Vertex, t grammar.Symbol) {
	s.vertices[top].partials = none
	var space [1]Action
	for _, a := range s.Table.actionsIn(s.Table.Action(s.vertices[top].row, t), &space) {
		if a.IsReduction() {
			s.NewNode(s.Last(a.Production()), int32(top))
		}
	}
}

// continueReduction takes the reduction n, which has come to the vertex v, down each edge of v.
func (s *Parser) continueReduction(n forest.Ref, v Vertex) {
	if v >= s.FirstTop {
		top := &s.vertices[v]
		s.partials = append(s.partials, partialReduction{n, top.partials})
		top.partials = int32(len(s.partials) - 1)
	}
	if s.PopFork != nil && s.Forks(v) {
		s.PopFork(n, v)
		return
	}
	for e := range s.Edges(v) {
		s.PopEdge(n, e)
	}
}

// PopEdge takes the reduction n down one edge: from A → α X • β it makes A → α • X β.
// It reports whether that is a new node.
func (s *Parser) PopEdge(n forest.Ref, e Edge) (isNew bool) {
	longer, isNew := s.NodeAt(s.Node(n).Item-1, e.To)
	s.AddPack(longer, e.Label, n)
	return isNew
}

// endReduction is for a reduction n that has come to A → • β at a vertex u. It pushes GOTO[u, A] on u.
func (s *Parser) endReduction(n forest.Ref, t grammar.Symbol) {
	body := *s.Node(n)
	p, u := s.Production(body.Item), Vertex(body.Origin)
	phrase, isNew := s.NodeAt(forest.PhraseItem(s.Head(body.Item)), u)
	s.AddPack(phrase, n, none)
	if !isNew { // A is on u already, and now has one more tree: an ambiguity
		return
	}
	next := Top{u, s.Table.GotoAfter(s.RowOf(u), p)}
	if s.Shortcut != nil {
		next, phrase = s.Shortcut(next, phrase, p, t)
	}
	if phrase == none || !next.Row.exists() {
		return
	}
	top := s.push(next.Under, next.Row, phrase)
	// With ε-productions, other reductions may have gone through this top before it had this edge.
	for i := s.vertices[top].partials; i != none; i = s.partials[i].earlier {
		s.PopEdge(s.partials[i].node, Edge{To: next.Under, Label: phrase})
	}
}

// shiftAll shifts x on each top that can take it, and reports whether any could. The new vertices become the tops.
func (s *Parser) shiftAll(x grammar.Symbol, leaf forest.Ref) bool {
	s.made.Clear()
	from, to := s.FirstTop, s.NextVertex()
	var space [1]Action
	for v := from; v < to; v++ {
		for _, a := range s.Table.actionsIn(s.Table.Action(s.vertices[v].row, x), &space) {
			if a.IsShift() {
				s.push(v, a.Target(), leaf)
			}
		}
	}
	s.FirstTop = to
	return s.NextVertex() > to && s.Err() == nil
}

// push puts a state on the vertex below, and returns the top that has it. There is one top for each state.
func (s *Parser) push(below Vertex, r Row, label forest.Ref) Vertex {
	const noVertex = math.MinInt32 // keeps the keys of tops apart from those of nodes
	s.Meter.Spend(2)
	top, isNew := s.made.Add(int32(r), noVertex, int32(s.NextVertex()))
	if isNew {
		return s.AddVertex(below, r, label)
	}
	s.edges = chunk.Push(s.edges, Edge{below, label, s.vertices[top].next})
	s.vertices[top].next = int32(len(s.edges) - 1)
	return Vertex(top)
}

// NodeAt returns the one node of an item that begins at a vertex and ends at this token.
func (s *Parser) NodeAt(item itemset.Item, origin Vertex) (n forest.Ref, isNew bool) {
	index, isNew := s.made.Add(int32(item), int32(origin), int32(s.NextNode()))
	if isNew {
		s.NewNode(item, int32(origin))
	}
	return forest.Ref(index), isNew
}

// Accept ends the input, and sets the root of the forest. A body may shift the end of input once.
func (s *Parser) Accept(at int) bool {
	before, end := s.Mark(), s.G.End()
	s.reduceAll(end)
	phrases := s.acceptedPhrases()
	isShifted := s.shiftAll(end, forest.Leaf(forest.Token, int32(at)))
	if isShifted {
		s.reduceAll(end)
		phrases = append(phrases, s.acceptedPhrases()...)
	}
	if len(phrases) == 0 || s.Err() != nil {
		s.Rewind(before)
		return false
	}
	s.SetRoot(phrases...)
	return true
}

// acceptedPhrases returns the phrase of the start symbol under each top that accepts.
func (s *Parser) acceptedPhrases() []forest.Ref {
	var phrases []forest.Ref
	var space [1]Action
	for _, top := range s.vertices[s.FirstTop:] {
		if slices.Contains(s.Table.actionsIn(s.Table.Action(top.row, s.G.End()), &space), Accept) {
			phrases = append(phrases, top.Label)
		}
	}
	return phrases
}

// Err returns the limit or the cancellation that has stopped the run, if any.
func (s *Parser) Err() error { return cmp.Or(s.Meter.Err(), s.Table.meter.Err()) }
