package glrfast

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/glr"
)

// This is a speed-up of the GLR parser for right recursion, after the one that Leo gave Earley's parser. Take
//
//	S → L a b
//	L → a L | a
//
// In "a a a … b", each a may be the one after the list. So each sets off a chain of reductions,
// one for every a before it, and that takes quadratic time.
//
// The parser therefore remembers where a chain of reductions without a conflict ends, and goes there
// at once the next time. The forest gets one deferred leaf in place of the phrases in between. Those
// phrases are made only if a tree turns out to use them.

// A leoKey is the beginning of a chain: a state on top of a vertex, and the lookahead.
type leoKey struct {
	serial    int32 // of the vertex
	row       glr.Row
	lookahead grammar.Symbol
}

const (
	// shortChain is the number of steps that are not worth remembering.
	shortChain = 4
	// keySpacing is the distance between the remembered steps of a long chain.
	keySpacing = 16
	// longestStep bounds the reductions between two vertices, since they may be a loop.
	longestStep = 64
)

// skipChain is the parser's Shortcut. If a long chain of reductions on t begins at the top,
// it returns the top and the phrase at the end of the chain.
func (s *run) skipChain(top glr.Top, phrase forest.Ref, p int, t grammar.Symbol) (glr.Top, forest.Ref) {
	if !s.driver.isRightRecursive[p] || top.Under >= s.FirstTop {
		return top, phrase
	}
	end, isLong := s.endOfChain(top, t)
	if !isLong {
		return top, phrase
	}
	s.chains++
	outer, isNew := s.NodeAt(forest.PhraseItem(s.Table.Symbol(end.Row)), end.Under)
	s.AddPack(outer, forest.Leaf(forest.Deferred, int32(t)), phrase)
	if !isNew {
		return end, none
	}
	return end, outer
}

// endOfChain follows the reductions on t from a top, for as long as there is no choice.
// The vertex under that top must have all its edges already.
func (s *run) endOfChain(top glr.Top, t grammar.Symbol) (end glr.Top, isLong bool) {
	passed := s.leoKeys[:0]
	steps := 0
	for ; ; steps++ {
		if steps >= shortChain {
			key := leoKey{s.Serial(top.Under), top.Row, t}
			if known, ok := s.leoMemo[key]; ok {
				top = known
				break
			}
			if steps < 2*shortChain || steps%keySpacing == 0 {
				passed = append(passed, key)
			}
		}
		next, ok := s.stepDown(top, t, nil)
		if !ok {
			break
		}
		top = next
	}
	for _, key := range passed {
		if s.leoMemo == nil {
			s.leoMemo = make(map[leoKey]glr.Top)
		}
		s.leoMemo[key] = top
	}
	s.leoKeys = passed
	return top, steps >= shortChain
}

// stepDown is one step of a chain. It makes reductions until one has popped the vertex under the top.
// If phrase is not nil, it holds the phrase of the top, and is given the phrase of the new top.
func (s *run) stepDown(top glr.Top, t grammar.Symbol, phrase *forest.Ref) (glr.Top, bool) {
	// These are the states and the phrases above the vertex.
	rows, children := append(s.rows[:0], top.Row), s.children[:0]
	if phrase != nil {
		children = append(children, *phrase)
	}
	defer func() { s.rows, s.children = rows, children }()
	for range longestStep {
		a := s.Table.Action(rows[len(rows)-1], t)
		if !a.IsReduction() {
			break
		}
		p := a.Production()
		kept := len(rows) - int(s.Table.Reductions[p].Length)
		under, isOnly := s.under(top.Under, int32(max(-kept, 0)))
		if !isOnly {
			break
		}
		if phrase != nil {
			for v, n := top.Under, kept; n < 0; v, n = s.FirstEdge(v).To, n+1 {
				children = slices.Insert(children, 0, s.FirstEdge(v).Label)
			}
			*phrase = s.NewPhrase(p, int32(under), children[max(kept, 0):])
			children = append(children[:max(kept, 0)], *phrase)
		}
		switch {
		case kept < 0:
			return glr.Top{Under: under, Row: s.Table.GotoAfter(s.RowOf(under), p)}, true
		case kept == 0:
			rows = append(rows[:0], s.Table.GotoAfter(s.RowOf(under), p))
		default:
			rows = append(rows[:kept], s.Table.GotoAfter(rows[kept-1], p))
		}
	}
	return top, false
}

// under returns the vertex n edges below v, if there is only one path. Otherwise it returns where the paths fork.
func (s *run) under(v glr.Vertex, n int32) (u glr.Vertex, isOnly bool) {
	for ; n > 0 && !s.Forks(v); n-- {
		v = s.FirstEdge(v).To
	}
	return v, n == 0
}

// expandChain is the forest's Expand. It makes the phrases that skipChain has left out under the phrase outer.
// The deferred pack has the lookahead on the left and the innermost phrase on the right.
func (s *run) expandChain(outer forest.Ref, deferred forest.Pack) forest.Ref {
	phrase := deferred.Right
	inner := *s.Node(phrase)
	origin := glr.Vertex(inner.Origin)
	top := glr.Top{Under: origin, Row: s.Table.Action(s.RowOf(origin), inner.Symbol()).Target()}
	for int32(top.Under) != s.Node(outer).Origin && s.Meter.Err() == nil {
		top, _ = s.stepDown(top, grammar.Symbol(deferred.Left.Value()), &phrase)
	}
	return s.FirstPack(phrase).Left
}

// findRightRecursion marks each A → α B β where α is not empty, β can vanish, and B can end in A in its turn.
func findRightRecursion(items *itemset.Items) []bool {
	g := items.G
	var endings []digraph.Edge
	for p, production := range g.Productions() {
		for i, x := range slices.Backward(production.Body) {
			if !g.IsTerminal(x) {
				ending := digraph.Edge{From: production.Head, To: x, Production: int32(p), At: int32(i)}
				endings = append(endings, ending)
			}
			if !items.Nullable(x) {
				break
			}
		}
	}
	graph := digraph.New(g.NumSymbols(), endings)
	marks := make([]bool, len(g.Productions()))
	for _, e := range endings {
		if e.At > 0 && graph.Component(e.From) == graph.Component(e.To) {
			marks[e.Production] = true
		}
	}
	return marks
}
