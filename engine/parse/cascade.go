package parse

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
)

// Two things can go wrong with the reductions that one token sets off: they
// may never end, and recovery may try the same long run of them again and again.

// A loopWatch finds out that reductions will never end. That can happen only
// where a conflict was decided in favour of a cycle or of hidden left recursion.
type loopWatch struct {
	height  int           // of the stack, above the lowest that it has been
	idle    int           // the reductions since it was lowest
	pushing map[int32]int // how often each entry has had a nonterminal pushed on it
}

// patience is the number of idle reductions before any is looked at.
const patience = 256

// allows is told of each reduction. With one lookahead, the parser repeats
// itself once it has pushed a state twice in one place, or above itself.
func (w *loopWatch) allows(s *lrStack, p int) bool {
	w.height += 1 - len(s.G.Productions()[p].Body)
	w.idle++
	if w.height < 0 {
		w.height, w.idle, w.pushing = 0, 0, nil
	}
	if w.idle < patience {
		return true
	}
	if w.pushing == nil {
		w.pushing = make(map[int32]int)
	}
	below := s.log.At(s.top).below
	w.pushing[below]++
	return w.height <= len(s.States) && w.pushing[below] <= len(s.States[s.log.At(below).state].Gotos)
}

// A shortcut says where the reductions on a lookahead lead from a state on some
// entry of the stack: to another state on a lower entry. A trial needs no tree,
// so it can take that in one move, where closing a long list would take thousands.
type shortcut struct {
	lookahead        grammar.Symbol
	from, to, lowest int32
}

// shortcuts holds them by entry, and goes when the entry does.
type shortcuts = chunk.List[[]shortcut]

// shortcutSpacing is the distance between the entries that get shortcuts.
const shortcutSpacing = 16

// tryBefore is reduceBefore for a trial.
func (s *lrStack) tryBefore(t grammar.Symbol) bool {
	var passed []lrMove // on the way down
	lowest, descents := *s.log.At(s.top), 0
	ends := s.reduceWhile(func() int {
		if top := *s.log.At(s.top); top.below < lowest.below {
			lowest = s.takeShortcut(top, t)
			if descents++; descents%shortcutSpacing == 0 {
				passed = append(passed, top)
			}
		}
		return s.reduction(t)
	})
	for _, from := range passed {
		for s.shortcuts.Len() <= from.below {
			s.shortcuts.Append(nil)
		}
		list := s.shortcuts.At(from.below)
		*list = append(*list, shortcut{t, from.state, lowest.state, lowest.below})
	}
	return ends
}

// takeShortcut returns the top of the stack after the shortcut, if there is one.
func (s *lrStack) takeShortcut(top lrMove, t grammar.Symbol) lrMove {
	if top.below >= s.shortcuts.Len() {
		return top
	}
	for _, c := range *s.shortcuts.At(top.below) {
		if c.lookahead == t && c.from == top.state {
			top.state, top.below = c.to, c.lowest
			s.top = s.log.Append(top)
			break
		}
	}
	return top
}
