package shiftreduce

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/repair"
	"lookahead/engine/parse/internal/sink"
)

// yaccQuietTokens is the number of tokens that must be shifted after an error before another is reported.
const yaccQuietTokens = 3

// recover is LR error recovery by error productions, such as stmt → error ';'. It does what yacc does:
//
//	pop states until one can shift the token error, and shift that
//	skip tokens until one can be read
//	report no further error until three tokens have been shifted
//
// If no state on the stack can shift error, it repairs the input instead (package repair).
func (s *parser) recover(since, wrong int) (resume int, goOn bool) {
	if !s.hasErrorProduction(wrong) {
		return s.loop.Recover(since, wrong)
	}
	if wrong >= s.quietUntil {
		s.loop.Report(since, wrong)
	}
	s.skipTo(wrong)
	s.popToErrorToken(s.loop.In.List[wrong].Symbol)
	s.push(sink.Insert, s.loop.ErrorToken, none)
	resume, last := wrong, s.loop.In.Last()
	for resume <= last && s.loop.Try(repair.Edit{At: wrong, Resume: resume, Inserted: none}, resume+1) <= resume {
		resume++
		s.skipTo(min(resume, last))
	}
	s.loop.Errors.Resumed(wrong, resume)
	s.quietUntil = resume + yaccQuietTokens
	return resume, resume <= last
}

// hasErrorProduction reports whether popToErrorToken would succeed. What it pops
// in vain counts against the limit, since each further error would pop it again.
func (s *parser) hasErrorProduction(wrong int) bool {
	defer s.Rewind(s.Mark())
	return s.loop.ErrorToken != none && s.popToErrorToken(s.loop.In.List[wrong].Symbol)
}

// popToErrorToken reports whether it got to a state that can shift error.
func (s *parser) popToErrorToken(wrong grammar.Symbol) bool {
	ends := s.reduceWhile(func() int { return s.defaultReduction(wrong) })
	if !ends {
		return false
	}
	for !s.actions().Shifts.Has(s.loop.ErrorToken) {
		if s.top == 0 || !s.loop.Meter.Spend(1) {
			return false
		}
		s.top = s.log.At(s.top).below
		s.log.Append(move{kind: sink.Pop, below: s.top, token: s.next})
	}
	return true
}

// defaultReduction returns the reduction that yacc makes before it notices that t is wrong, or none.
// Yacc fills the empty cells of a state with its commonest reduction, unless the state can shift error.
// People write their error productions with that in mind.
func (s *parser) defaultReduction(t grammar.Symbol) int {
	row := s.actions()
	p := s.reduction(t)
	if p != none || row.Errors.Has(t) || row.Shifts.Has(s.loop.ErrorToken) {
		return p
	}
	most := 0
	for _, reduction := range row.Reductions {
		if n := reduction.On.Len(); n > most {
			p, most = reduction.Production, n
		}
	}
	return p
}

// report is the repair.Handler of a parse without recovery.
// It also makes the reductions that the table allows on the wrong token, so that the trace shows them.
func (s *parser) report(since, wrong int) (resume int, goOn bool) {
	s.loop.Report(since, wrong)
	before := s.Mark()
	ends := s.reduceOn(s.loop.In.List[wrong].Symbol)
	if !ends {
		s.Rewind(before)
		if errors := s.loop.Errors.List; len(errors) > 0 {
			errors[0].IsEndless = true
		}
	}
	s.stuck = s.log.Len()
	return wrong, false
}

// completeTree reduces the stack to the start symbol, and inserts the symbols that are lacking for that.
// So a rejected input has a tree too.
func (s *parser) completeTree() {
	var states []int32
	for at := s.top; at != none; at = s.log.At(at).below {
		states = append(states, s.log.At(at).state)
	}
	slices.Reverse(states)
	for _, i := range itemset.Completion(s.Items, s.loop.Table, states) {
		for _, x := range s.Rest(i) {
			s.push(sink.Insert, x, none)
		}
		if p := s.Production(i); p != none {
			s.reduce(p)
		}
	}
}
