package analysis

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
)

func (s *Structure) findCorners() {
	n := len(s.g.Productions())
	corners, units := make([]digraph.Edge, 0, n), make([]digraph.Edge, 0, n)
	for p, production := range s.g.Productions() {
		body := production.Body
		vanishingTail := len(body)
		for vanishingTail > 0 && s.Nullable(body[vanishingTail-1]) {
			vanishingTail--
		}
		for i, x := range body {
			e := digraph.Edge{From: production.Head, To: x, Production: int32(p), At: int32(i)}
			corners = append(corners, e)
			if i+1 >= vanishingTail && !s.g.IsTerminal(x) {
				units = append(units, e)
			}
			if !s.Nullable(x) {
				break
			}
		}
	}
	s.corners, s.units = digraph.New(s.g.NumSymbols(), corners), digraph.New(s.g.NumSymbols(), units)
}

// LeftRecursive reports whether a ⇒+ a α for some α.
func (s *Structure) LeftRecursive(a grammar.Symbol) bool { return s.corners.OnCycle(a) }

// Cyclic reports whether a ⇒+ a.
func (s *Structure) Cyclic(a grammar.Symbol) bool { return s.units.OnCycle(a) }

// Corners returns the left-corner graph, for the engine's own use: it has an
// edge from A to X for each A → α X β where α can vanish.
func (s *Structure) Corners() *digraph.Graph { return s.corners }

// Units returns those edges of Corners where β can vanish too.
func (s *Structure) Units() *digraph.Graph { return s.units }

// VanishesAmbiguously reports whether two productions of a derive ε.
func (s *Structure) VanishesAmbiguously(a grammar.Symbol) bool {
	ways := 0
	for _, p := range s.g.Alternatives(a) {
		if s.Nullable(s.g.Productions()[p].Body...) {
			ways++
		}
	}
	return ways > 1
}
