package analysis

import "lookahead/engine/grammar"

// Productive reports whether the symbols derive some string of terminals.
func (s *Structure) Productive(symbols ...grammar.Symbol) bool {
	for _, x := range symbols {
		if !s.g.IsTerminal(x) && s.producesBy[x] == none {
			return false
		}
	}
	return true
}

// Reachable reports whether x appears in some sentential form.
func (s *Structure) Reachable(x grammar.Symbol) bool { return s.reachable[x] }

// Useful reports whether x appears in the derivation of some sentence.
func (s *Structure) Useful(x grammar.Symbol) bool { return s.useful[x] && s.Productive(x) }

// reach finds the symbols that the start symbol leads to through the allowed productions.
func (s *Structure) reach(allowed func(grammar.Production) bool) []bool {
	reached := make([]bool, s.g.NumSymbols())
	reached[s.g.Start()] = true
	for queue := append(make([]grammar.Symbol, 0, len(reached)), s.g.Start()); len(queue) > 0; queue = queue[1:] {
		for _, p := range s.g.Alternatives(queue[0]) {
			if production := s.g.Productions()[p]; allowed(production) {
				for _, x := range production.Body {
					if !reached[x] {
						reached[x] = true
						queue = append(queue, x)
					}
				}
			}
		}
	}
	return reached
}
