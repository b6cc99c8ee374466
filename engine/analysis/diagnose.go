package analysis

import (
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/prose"
)

// A ProblemKind is one of the things that can be wrong with a nonterminal.
type ProblemKind string

// The kinds of problem, gravest first.
const (
	Unproductive  ProblemKind = "unproductive"   // it derives no string of terminals
	Cyclic        ProblemKind = "cyclic"         // it derives itself
	LeftRecursive ProblemKind = "left-recursive" // it derives a form that begins with itself
	Unreachable   ProblemKind = "unreachable"    // the start symbol does not lead to it
	Useless       ProblemKind = "useless"        // it is reached only beside an unproductive symbol
)

// A Problem is something wrong with a nonterminal.
type Problem struct {
	Kind   ProblemKind
	Symbol grammar.Symbol
}

// Problems returns all problems, by kind and then by symbol.
func (s *Structure) Problems() []Problem {
	if s.Grammar() == nil {
		return nil
	}
	var problems []Problem
	for _, kind := range []ProblemKind{Unproductive, Cyclic, LeftRecursive, Unreachable, Useless} {
		for a := range s.g.Nonterminals() {
			if s.has(kind, a) {
				problems = append(problems, Problem{kind, a})
			}
		}
	}
	return problems
}

// has reports whether the nonterminal a has a problem of that kind.
func (s *Structure) has(kind ProblemKind, a grammar.Symbol) bool {
	switch kind {
	case Unproductive:
		return !s.Productive(a)
	case Cyclic:
		return s.Cyclic(a)
	case LeftRecursive:
		return s.LeftRecursive(a)
	case Unreachable:
		return !s.Reachable(a)
	case Useless:
		return s.Reachable(a) && s.Productive(a) && !s.Useful(a)
	}
	return false
}

// A Finding is a problem with its evidence.
type Finding struct {
	Problem
	// Path leads from the symbol round to itself, or to the cause. Each of its symbols is in a body of
	// the one before. For an unreachable or useless symbol, each has the one before in a body instead.
	Path []grammar.Symbol
	// Productions holds the production behind each step of Path.
	Productions []int
	// Recursion is "direct", "indirect" or "hidden" for a left-recursive symbol.
	Recursion string
	Message   string
	Prose     prose.Text // Message with the end marker kept apart; plumbing for the engine's reports
}

// Examine returns the evidence for a problem. It can take time linear in the
// grammar, which is why Problems leaves it out. A problem that the grammar
// does not have gets no Message.
func (s *Structure) Examine(p Problem) Finding {
	f := Finding{Problem: p, Path: []grammar.Symbol{p.Symbol}}
	if !made.IsNonterminal(s.Grammar(), p.Symbol) || !s.has(p.Kind, p.Symbol) {
		return f
	}
	name := s.g.Subject(p.Symbol)
	var edges []digraph.Edge
	switch p.Kind {
	case Unproductive:
		edges = walk(p.Symbol, s.unproductivePart)
		f.Prose = prose.Fill("%s has no sentences: no derivation from it ever ends (%s)", name, s.cite(edges))
	case Cyclic:
		edges = s.units.Cycle(p.Symbol)
		evidence := prose.Fill("%s%s", s.cite(edges), s.vanishing(edges, true))
		f.Prose = prose.Fill("%s is on a cycle, for it derives itself: %s", name, evidence)
	case LeftRecursive:
		edges = s.corners.Cycle(p.Symbol)
		how, hiding := "is directly left-recursive", s.vanishing(edges, false)
		f.Recursion = "direct"
		if hiding != "" {
			f.Recursion, how = "hidden", "has hidden left recursion"
		} else if len(edges) > 1 {
			f.Recursion, how = "indirect", "is indirectly left-recursive"
		}
		f.Prose = prose.Fill("%s %s: %s%s", name, how, s.cite(edges), hiding)
	case Unreachable:
		edges = walk(p.Symbol, s.otherUser)
		why := prose.Words("no other rule uses it")
		if len(edges) > 0 {
			why = prose.Fill("only unreachable rules use it (%s)", s.cite(edges))
		}
		f.Prose = prose.Fill("%s is unreachable from %s: %s", name, s.g.Text(s.g.Start()), why)
	case Useless:
		edges = s.uses.Path(p.Symbol, s.Reachable, func(a grammar.Symbol) bool { return s.useful[a] })
		const why = "it is reached only beside a symbol that has no sentences"
		f.Prose = prose.Fill("%s is in no sentence's derivation: %s (%s)", name, why, s.cite(edges))
	}
	f.Message = f.Prose.String()
	for _, e := range edges {
		f.Path, f.Productions = append(f.Path, e.To), append(f.Productions, int(e.Production))
	}
	return f
}

// walk follows next from a until it ends or comes to a symbol for the second time.
func walk(a grammar.Symbol, next func(grammar.Symbol) (digraph.Edge, bool)) []digraph.Edge {
	var edges []digraph.Edge
	for seen := make(map[grammar.Symbol]bool); !seen[a]; {
		seen[a] = true
		e, ok := next(a)
		if !ok {
			break
		}
		edges, a = append(edges, e), e.To
	}
	return edges
}

// unproductivePart returns an edge from the unproductive a to an unproductive symbol of its first body.
func (s *Structure) unproductivePart(a grammar.Symbol) (digraph.Edge, bool) {
	p := s.g.Alternatives(a)[0]
	body := s.g.Productions()[p].Body
	i := slices.IndexFunc(body, func(x grammar.Symbol) bool { return !s.Productive(x) })
	return digraph.Edge{From: a, To: body[i], Production: int32(p), At: int32(i)}, true
}

// otherUser returns an edge from a to another nonterminal that has a in a body.
func (s *Structure) otherUser(a grammar.Symbol) (digraph.Edge, bool) {
	for _, e := range s.uses.Out(a) {
		if e.To != a {
			return e, true
		}
	}
	return digraph.Edge{}, false
}

// longestCitation is the number of productions that a message spells out.
const longestCitation = 8

// cite lists the productions of a path, and leaves out the middle of a long one.
func (s *Structure) cite(edges []digraph.Edge) prose.Text {
	var parts []prose.Text
	for i, e := range edges {
		if i < longestCitation-1 || i == len(edges)-1 {
			parts = append(parts, prose.Production(s.g, int(e.Production)))
		} else if i == longestCitation-1 {
			parts = append(parts, prose.Words("…"))
		}
	}
	return prose.Join(parts, ", then ")
}

// vanishing names the symbols that must vanish before each edge's symbol and,
// if after is set, after it.
func (s *Structure) vanishing(edges []digraph.Edge, after bool) string {
	var names []string
	for _, e := range edges {
		for i, x := range s.g.Productions()[e.Production].Body {
			mustVanish := i < int(e.At) || after && i > int(e.At)
			if mustVanish && len(names) < longestCitation && !slices.Contains(names, s.g.Text(x)) {
				names = append(names, s.g.Text(x))
			}
		}
	}
	if names == nil {
		return ""
	}
	return ", where " + strings.Join(names, " and ") + " can vanish"
}
