package shiftreduce

import "lookahead/engine/grammar"

// This file speeds up the trials of error recovery. With L → x L | x, a token that may follow
// the list sets off one reduction for each x on the stack. Recovery may try that token at
// every error, which would take quadratic time. A trial needs no tree, so it remembers where
// the reductions led, and the next trial goes there in one move.

// A shortcut belongs to an entry of the stack. It says where the reductions on a lookahead lead.
type shortcut struct {
	lookahead grammar.Symbol
	from      int32 // the state on top of that entry, before the reductions
	to        int32 // the state on top after them
	lowest    int32 // the entry under that state
}

// shortcutSpacing is the distance between the entries that get shortcuts.
const shortcutSpacing = 16

// reduceOnTrial is reduceOn, but takes shortcuts and leaves new ones.
func (s *parser) reduceOnTrial(t grammar.Symbol) bool {
	var passed []move // on the way down
	lowest, descents := *s.log.At(s.top), 0
	ends := s.reduceWhile(func() int {
		if top := *s.log.At(s.top); top.below < lowest.below {
			lowest = s.takeShortcut(top, t)
			descents++
			if descents%shortcutSpacing == 0 {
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
func (s *parser) takeShortcut(top move, t grammar.Symbol) move {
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
