package parse

import "lookahead/engine/grammar"

// A token that may end a right-recursive list sets off a reduction for each of
// its items. If every item is followed by such a token, that is quadratic. So
// the parser remembers where a run of reductions without a choice leads, and
// goes there at once the next time, as Leo taught Earley's parser to do. The
// forest gets a chain in place of the phrases in between, which is spelled out
// if a tree turns out to use it.

// A foothold is a state on a vertex.
type foothold struct {
	under int32
	row   row
}

// A descentKey is a foothold with a lookahead. Vertices are reused, so it also has what tells them apart.
type descentKey struct {
	foothold
	serial    int32
	underRow  row
	lookahead grammar.Symbol
}

const (
	// shortDescent is the number of steps that are not worth remembering.
	shortDescent = 4
	// longestStep bounds the reductions between two vertices, which may be a loop.
	longestStep = 64
)

// descend follows the reductions on t from a state on a finished vertex, for as
// long as there is no choice. It returns the lowest foothold, and whether that is far.
func (s *stacks) descend(under int32, pushed row, t grammar.Symbol) (int32, row, bool) {
	at, passed := foothold{under, pushed}, s.passed[:0]
	steps := 0
	for ; ; steps++ {
		if steps >= shortDescent {
			key := descentKey{at, s.serialOf(at.under), s.rowOf(at.under), t}
			if lowest, ok := s.descents[key]; ok {
				at = lowest
				break
			}
			if steps < 2*shortDescent || steps%16 == 0 {
				passed = append(passed, key)
			}
		}
		next, ok := s.stepDown(at, t, nil)
		if !ok {
			break
		}
		at = next
	}
	for _, key := range passed {
		if s.descents == nil {
			s.descents = make(map[descentKey]foothold)
		}
		s.descents[key] = at
	}
	s.passed = passed
	return at.under, at.row, steps >= shortDescent
}

// stepDown makes reductions until one has popped the vertex under it. If phrase
// is set, that is the node of the state, and becomes that of the new one.
func (s *stacks) stepDown(at foothold, t grammar.Symbol, phrase *int32) (foothold, bool) {
	rows, children := append(s.rows[:0], at.row), s.children[:0]
	if phrase != nil {
		children = append(children, *phrase)
	}
	defer func() { s.rows, s.children = rows, children }()
	for range longestStep {
		a := s.cache.action(rows[len(rows)-1], t)
		if !a.isReduction() {
			break
		}
		p := a.production()
		kept := len(rows) - int(s.cache.reductions[p].length)
		under, isOne := s.under(at.under, int32(max(-kept, 0)))
		if !isOne {
			break
		}
		if phrase != nil {
			*phrase = s.phraseOver(p, at.under, children[max(kept, 0):])
			children = append(children[:max(kept, 0)], *phrase)
		}
		switch {
		case kept < 0:
			return foothold{under, s.cache.after(s.rowOf(under), p)}, true
		case kept == 0:
			rows = append(rows[:0], s.cache.after(s.rowOf(under), p))
		default:
			rows = append(rows[:kept], s.cache.after(rows[kept-1], p))
		}
	}
	return at, false
}

// spellOutChain replaces a chain, which is the pack k of the phrase outer, by the phrases that it left out.
func (s *stacks) spellOutChain(outer, k int32) {
	t, isChain := chainLeaf.in(s.packs.At(k).left)
	if !isChain {
		return
	}
	phrase := s.packs.At(k).right
	inner := *s.nodes.At(phrase)
	at := foothold{inner.origin, row(s.cache.action(s.rowOf(inner.origin), inner.symbol()))}
	for at.under != s.nodes.At(outer).origin && s.meter.Err() == nil {
		at, _ = s.stepDown(at, grammar.Symbol(t), &phrase)
	}
	*s.packs.At(k) = pack{s.packs.At(s.nodes.At(phrase).packs).left, none, s.packs.At(k).next}
}
