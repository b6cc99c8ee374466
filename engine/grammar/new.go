package grammar

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lookahead/engine/source"
)

// New makes the grammar that spec describes. The error is a source.Errors.
// Token patterns are left for package lex to check.
func New(spec Spec) (*Grammar, error) {
	b := builder{spec: spec, heads: make(map[string]int, len(spec.Rules))}
	b.collectHeads()
	b.check()
	if b.errs != nil {
		return nil, b.errs
	}
	g := &Grammar{lexicon: spec.Lexicon.clone(), notes: slices.Clone(spec.Notes)}
	g.hints, g.yacc = slices.Clone(spec.Hints), maps.Clone(spec.Yacc)
	g.doubts = slices.Clone(spec.Doubts)
	b.numberSymbols(g)
	b.nameSymbols(g)
	b.addProductions(g)
	b.addHelpers(g)
	b.addPrecedence(g)
	b.addOperatorRules(g)
	g.origin = originFor(g, spec.Origin)
	return g, nil
}

// A builder turns the names of a Spec into the numbers of a Grammar.
type builder struct {
	spec      Spec
	heads     map[string]int // the place of each name in headNames
	headNames []string
	headOf    []Symbol // by rule: the place of its head
	size      int      // of all bodies
	// bodies holds all bodies in a row, so that each name is looked up once.
	// Until addProductions, its symbols are provisional.
	bodies []Symbol
	errs   source.Errors
}

func (b *builder) fail(pos source.Position, message string) {
	b.errs = append(b.errs, &source.Error{Position: pos, Message: message})
}

// failf records a mistake that has no position.
func (b *builder) failf(format string, args ...any) {
	b.fail(source.Position{}, fmt.Sprintf(format, args...))
}

func (b *builder) isHead(name string) bool {
	_, ok := b.heads[name]
	return ok
}

func (b *builder) collectHeads() {
	b.headNames, b.headOf = make([]string, 0, len(b.spec.Rules)), make([]Symbol, len(b.spec.Rules))
	for i, r := range b.spec.Rules {
		place, ok := b.heads[r.Head]
		if !ok {
			place = len(b.headNames)
			b.heads[r.Head] = place
			b.headNames = append(b.headNames, r.Head)
		}
		b.headOf[i] = Symbol(place)
		b.size += len(r.Body)
	}
}

func (b *builder) check() {
	if len(b.spec.Rules) == 0 {
		b.fail(b.spec.StartPos, "the grammar has no rules")
		return
	}
	if start := b.spec.Start; start != "" && !b.isHead(start) {
		b.fail(b.spec.StartPos, fmt.Sprintf("the start symbol %s has no rule%s",
			source.Printable(start), source.Suggest(start, b.headNames)))
	}
	for i, r := range b.spec.Rules {
		switch {
		case r.Head == "":
			b.fail(r.Pos, fmt.Sprintf("production %d has no head", i+1))
		case r.Head == EndName || r.Head == Epsilon:
			b.fail(r.Pos, fmt.Sprintf("%s cannot be the head of production %d", r.Head, i+1))
		case slices.ContainsFunc(r.Body, func(ref Ref) bool { return ref.Name == "" }):
			b.fail(r.Pos, fmt.Sprintf("production %d has a symbol without a name", i+1))
		}
	}
	b.checkLevels()
	b.checkOperatorRules()
	for _, h := range b.spec.Helpers {
		if !b.isHead(h.Name) {
			b.failf("the helper %s has no rule", source.Printable(h.Name))
		}
	}
}

// A provisional is a symbol while the terminals are still being counted. A terminal has its final number.
// End and the nonterminals come after the terminals, so for now they have negative numbers.
type provisional Symbol

// pastEnd returns the symbol that will be n places after End.
func pastEnd(n int) provisional { return ^provisional(n) }

// final returns the symbol's number, once that of End is known.
func (s provisional) final(end Symbol) Symbol {
	if s < 0 {
		return end + Symbol(^s)
	}
	return Symbol(s)
}

// numberSymbols numbers the terminals in order of appearance, and fills b.bodies.
func (b *builder) numberSymbols(g *Grammar) {
	g.bySpelling = make(map[string]Symbol)
	terminal := func(spelling string) Symbol {
		s, ok := g.bySpelling[spelling]
		if !ok {
			s = Symbol(len(g.spellings))
			g.bySpelling[spelling] = s
			g.spellings = append(g.spellings, spelling)
		}
		return s
	}
	symbol := func(ref Ref) provisional {
		if !ref.Literal {
			if place, ok := b.heads[ref.Name]; ok {
				return pastEnd(1 + place)
			}
			if ref.Name == EndName {
				g.usesEnd = true
				return pastEnd(0)
			}
		}
		return provisional(terminal(ref.Name))
	}
	b.bodies = make([]Symbol, 0, b.size)
	for _, r := range b.spec.Rules {
		for _, ref := range r.Body {
			b.bodies = append(b.bodies, Symbol(symbol(ref)))
		}
	}
	for _, t := range b.spec.Lexicon.Tokens {
		if t.Terminal != "" {
			terminal(t.Terminal)
		}
	}
	g.end = Symbol(len(g.spellings))
	g.start = g.end + 1 + Symbol(b.heads[b.spec.Start])
}

// nameSymbols gives each symbol a name of its own.
func (b *builder) nameSymbols(g *Grammar) {
	g.names = slices.Concat(g.spellings, []string{EndName}, b.headNames)
	g.byName = make(map[string]Symbol, len(g.names))
	isTaken := func(name string) bool {
		_, taken := g.byName[name]
		return taken || b.isHead(name)
	}
	for s, name := range g.names {
		if Symbol(s) < g.end {
			name = b.terminalName(name)
			for isTaken(name) {
				name = "'" + name + "'"
			}
			g.names[s] = name
		}
		g.byName[name] = Symbol(s)
	}
}

// terminalName quotes a spelling that is reserved. So that names stay unique,
// a spelling that looks like such a quoted name is quoted in its turn.
func (b *builder) terminalName(spelling string) string {
	for inner, ok := spelling, true; ok; inner, ok = unquote(inner) {
		if inner == EndName || inner == Epsilon || b.isHead(inner) {
			return "'" + spelling + "'"
		}
	}
	return spelling
}

func unquote(name string) (string, bool) {
	if n := len(name); n > 2 && name[0] == '\'' && name[n-1] == '\'' {
		return name[1 : n-1], true
	}
	return "", false
}

func (b *builder) addProductions(g *Grammar) {
	g.productions = make([]Production, len(b.spec.Rules))
	counts := make([]int, len(g.names))
	for i, s := range b.bodies {
		b.bodies[i] = provisional(s).final(g.end)
	}
	rest := b.bodies
	for i, r := range b.spec.Rules {
		head, n := g.end+1+b.headOf[i], len(r.Body)
		g.productions[i] = Production{Head: head, Body: rest[:n:n], Pos: r.Pos, Prec: r.Prec, RightAssoc: r.RightAssoc}
		rest = rest[n:]
		counts[head]++
	}
	g.alternatives = make([][]int, len(g.names))
	indexes := make([]int, len(g.productions)) // one array for the alternatives of all symbols
	for s, n := range counts {
		g.alternatives[s], indexes = indexes[:0:n], indexes[n:]
	}
	for i, p := range g.productions {
		g.alternatives[p.Head] = append(g.alternatives[p.Head], i)
	}
}

func (b *builder) addHelpers(g *Grammar) {
	g.kinds = make([]helperKind, len(g.names))
	g.helpers = make(map[Symbol]Helper, len(b.spec.Helpers))
	for _, h := range b.spec.Helpers {
		s := g.byName[h.Name]
		g.helpers[s], g.kinds[s] = h, g.kindOf(s, h.Text)
	}
}

// A helperKind says what a helper stands for, where its productions do not show that.
type helperKind uint8

const (
	noHelper helperKind = iota
	operator            // any but those below
	braces              // { x }, which has the productions of x*
	class               // [a-c], which has the productions of ( a | b | c )
	action              // {…} in a yacc body
)

// kindOf reads the EBNF that the helper s stands for. That text is all that a Spec, JSON or a %helper line has.
// So a helper has the same kind whether its grammar was read, stored or transformed.
func (g *Grammar) kindOf(s Symbol, text string) helperKind {
	alternatives := g.alternatives[s]
	bodyOf := func(p int) []Symbol { return g.productions[p].Body }
	isNoTerminal := func(p int) bool { return len(bodyOf(p)) != 1 || !g.IsTerminal(bodyOf(p)[0]) }
	switch inBraces := strings.HasPrefix(text, "{"); {
	case inBraces && len(alternatives) == 1 && len(bodyOf(alternatives[0])) == 0:
		return action
	case !strings.HasPrefix(text, "(") && !slices.ContainsFunc(alternatives, isNoTerminal):
		return class
	case inBraces:
		return braces
	}
	return operator
}
