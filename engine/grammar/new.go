package grammar

import (
	"fmt"
	"slices"

	"lookahead/engine/source"
)

// New makes the grammar that spec describes. The error is a source.Errors.
// Token patterns are left for package lex to check.
func New(spec Spec) (*Grammar, error) {
	b := builder{spec: spec, heads: make(map[string]int)}
	b.collectHeads()
	if b.check(); b.errs != nil {
		return nil, b.errs
	}
	g := &Grammar{lexicon: spec.Lexicon.clone(), notes: slices.Clone(spec.Notes), origin: spec.Origin}
	b.numberSymbols(g)
	b.addProductions(g)
	b.addHelpers(g)
	return g, nil
}

type builder struct {
	spec      Spec
	heads     map[string]int // the place of each name in headNames
	headNames []string
	size      int // of all bodies
	errs      source.Errors
}

func (b *builder) fail(pos source.Position, message string) {
	b.errs = append(b.errs, &source.Error{Position: pos, Message: message})
}

func (b *builder) isHead(name string) bool {
	_, ok := b.heads[name]
	return ok
}

func (b *builder) collectHeads() {
	for _, r := range b.spec.Rules {
		if !b.isHead(r.Head) {
			b.heads[r.Head] = len(b.headNames)
			b.headNames = append(b.headNames, r.Head)
		}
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
	for _, h := range b.spec.Helpers {
		if !b.isHead(h.Name) {
			b.fail(source.Position{}, fmt.Sprintf("the helper %s has no rule", source.Printable(h.Name)))
		}
	}
}

func (b *builder) isTerminal(ref Ref) bool {
	return ref.Literal || ref.Name != EndName && !b.isHead(ref.Name)
}

func (b *builder) numberSymbols(g *Grammar) {
	g.bySpelling = make(map[string]Symbol)
	add := func(spelling string) {
		if _, ok := g.bySpelling[spelling]; !ok && spelling != "" {
			g.bySpelling[spelling] = Symbol(len(g.spellings))
			g.spellings = append(g.spellings, spelling)
		}
	}
	for _, r := range b.spec.Rules {
		for _, ref := range r.Body {
			if b.isTerminal(ref) {
				add(ref.Name)
			}
		}
	}
	for _, t := range b.spec.Lexicon.Tokens {
		add(t.Terminal)
	}
	g.end = Symbol(len(g.spellings))
	g.names = slices.Concat(g.spellings, []string{EndName}, b.headNames)
	g.byName = make(map[string]Symbol, len(g.names))
	for s, name := range g.names {
		if Symbol(s) < g.end {
			name = b.terminalName(name)
			for _, taken := g.byName[name]; taken || b.isHead(name); _, taken = g.byName[name] {
				name = "'" + name + "'"
			}
			g.names[s] = name
		}
		g.byName[name] = Symbol(s)
	}
	g.start = g.end + 1 + Symbol(b.heads[b.spec.Start])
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
	bodies := make([]Symbol, 0, b.size)
	for i, r := range b.spec.Rules {
		from := len(bodies)
		for _, ref := range r.Body {
			s := g.end
			if place, ok := b.heads[ref.Name]; ok && !ref.Literal {
				s += 1 + Symbol(place)
			} else if b.isTerminal(ref) {
				s = g.bySpelling[ref.Name]
			} else {
				g.usesEnd = true
			}
			bodies = append(bodies, s)
		}
		head := g.end + 1 + Symbol(b.heads[r.Head])
		g.productions[i] = Production{Head: head, Body: slices.Clip(bodies[from:]), Pos: r.Pos}
		counts[head]++
	}
	g.alternatives = make([][]int, len(g.names))
	indexes := make([]int, len(g.productions))
	for s, n := range counts {
		g.alternatives[s], indexes = indexes[:0:n], indexes[n:]
	}
	for i, p := range g.productions {
		g.alternatives[p.Head] = append(g.alternatives[p.Head], i)
	}
}

func (b *builder) addHelpers(g *Grammar) {
	g.isHelper = make([]bool, len(g.names))
	g.helpers = make(map[Symbol]Helper, len(b.spec.Helpers))
	for _, h := range b.spec.Helpers {
		s := g.byName[h.Name]
		g.helpers[s], g.isHelper[s] = h, true
	}
}
