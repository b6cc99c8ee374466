package analysis

import "lookahead/engine/grammar"

// ground finds the nonterminals that derive ε or, if terminals is set, any
// string of terminals, and gives for each the production that shows it. A
// production counts down the symbols of its body that are still in doubt; at
// zero its head is settled, and so each occurrence is visited once.
func (s *Structure) ground(terminals bool) []int32 {
	by := make([]int32, s.g.NumSymbols())
	for x := range by {
		by[x] = none
	}
	productions := s.g.Productions()
	inDoubt := make([]int32, len(productions))
	settled := make([]grammar.Symbol, 0, len(by))
	settle := func(p int32) {
		if head := productions[p].Head; inDoubt[p] == 0 && by[head] == none {
			by[head] = p
			settled = append(settled, head)
		}
	}
	for p, production := range productions {
		for _, x := range production.Body {
			if !terminals || !s.g.IsTerminal(x) {
				inDoubt[p]++
			}
		}
		settle(int32(p))
	}
	for i := 0; i < len(settled); i++ {
		for _, use := range s.uses.Out(settled[i]) {
			inDoubt[use.Production]--
			settle(use.Production)
		}
	}
	return by
}

// Nullable reports whether the symbols can all vanish, that is, derive ε.
func (s *Structure) Nullable(symbols ...grammar.Symbol) bool {
	for _, x := range symbols {
		if s.vanishesBy[x] == none {
			return false
		}
	}
	return true
}

// VanishesBy returns the production at the root of a lowest tree in which a
// derives ε, or -1.
func (s *Structure) VanishesBy(a grammar.Symbol) int { return int(s.vanishesBy[a]) }
