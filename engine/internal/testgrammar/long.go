package testgrammar

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"lookahead/engine/grammar"
)

// LongInputs returns a random sentence of about the given length, if g has one, and two copies of it with a mistake.
// A copy may happen to be a sentence too.
func LongInputs(g *grammar.Grammar, seed, length int) []string {
	rng, shortest := rand.New(rand.NewPCG(uint64(seed), 6)), shortestLengths(g)
	lengthOf := func(form []grammar.Symbol) (sum int) {
		for _, x := range form {
			sum += shortest[x]
		}
		return sum
	}
	// A short form must keep a nonterminal, and a long one must not grow.
	form := []grammar.Symbol{g.Start()}
	isNonterminal := func(x grammar.Symbol) bool { return !g.IsTerminal(x) }
	for steps := 0; slices.ContainsFunc(form, isNonterminal); steps++ {
		if steps > 100*length || len(form) > 4*length {
			return nil
		}
		at := rng.IntN(len(form))
		for g.IsTerminal(form[at]) {
			at = (at + 1) % len(form)
		}
		alternatives := g.Alternatives(form[at])
		next := slices.Concat(form[:at], g.Productions()[alternatives[rng.IntN(len(alternatives))]].Body, form[at+1:])
		isShort := lengthOf(form) < length
		keepsGrowing := slices.ContainsFunc(next, isNonterminal) && lengthOf(next) < never
		if isShort && keepsGrowing || !isShort && lengthOf(next) == lengthOf(form) {
			form = next
		}
	}
	words := g.Names(slices.DeleteFunc(form, func(x grammar.Symbol) bool { return x == g.End() }))
	at, other := rng.IntN(len(words)), g.Name(grammar.Symbol(rng.IntN(int(g.End()))))
	return []string{
		strings.Join(words, " "),
		strings.Join(slices.Concat(words[:at], words[at+1:]), " "),
		strings.Join(slices.Concat(words[:at], []string{other}, words[at:]), " "),
	}
}

// A Verdict is all that a parser has to say of an input.
type Verdict struct {
	// Wrong is the index of the first token with which no sentence goes on, or -1 for a sentence.
	Wrong    int
	Expected []string // the terminals that some sentence has there
	Trees    *big.Int // nil for infinitely many
	First    []int    // the productions of the leftmost derivation that prefers earlier ones
}

// An earleyItem is a production with a dot, and the token at which it began.
type earleyItem struct{ production, dot, origin int }

// Earley parses an input of names by Earley's algorithm, and goes by the productions alone. The grammar must
// have no $ in a body. It reports false if it has given up, as it does on long and very ambiguous inputs.
func Earley(g *grammar.Grammar, input string) (v Verdict, ok bool) {
	c := &chart{g: g, shortest: shortestLengths(g), steps: 400_000, known: make(map[span]*derivations)}
	c.sets = []map[earleyItem]bool{{}}
	c.predict(g.Start(), func(i earleyItem) { c.sets[0][i] = true })
	for at, name := range append(strings.Fields(input), grammar.EndName) {
		c.close(at)
		expected, scanned := c.scan(at, name)
		if c.steps < 0 || !slices.Contains(expected, name) {
			return Verdict{Wrong: at, Expected: expected, Trees: new(big.Int)}, c.steps >= 0
		}
		c.sets = append(c.sets, scanned)
	}
	all := c.symbol(g.Start(), 0, len(c.sets)-2)
	if c.isCyclic {
		return Verdict{Wrong: -1}, c.steps >= 0
	}
	return Verdict{Wrong: -1, Trees: &all.count, First: all.first}, c.steps >= 0
}

type chart struct {
	g        *grammar.Grammar
	shortest []int
	sets     []map[earleyItem]bool
	steps    int                   // how many are left
	known    map[span]*derivations // nil while they are being counted
	isCyclic bool
}

// A span is the symbols before the dot of an item, over the tokens from its origin up to the end.
type span struct {
	earleyItem
	end int
}

// next returns the symbol after the dot, or -1.
func (c *chart) next(i earleyItem) grammar.Symbol {
	if body := c.g.Productions()[i.production].Body; i.dot < len(body) {
		return body[i.dot]
	}
	return -1
}

// predict adds an item for each production of a that has sentences.
func (c *chart) predict(a grammar.Symbol, add func(earleyItem)) {
	isDeadEnd := func(x grammar.Symbol) bool { return c.shortest[x] >= never }
	for _, p := range c.g.Alternatives(a) {
		if !slices.ContainsFunc(c.g.Productions()[p].Body, isDeadEnd) {
			add(earleyItem{p, 0, len(c.sets) - 1})
		}
	}
}

// close predicts and completes in the last set. It steps over a symbol that can vanish.
func (c *chart) close(at int) {
	var pending []earleyItem
	for i := range c.sets[at] {
		pending = append(pending, i)
	}
	add := func(i earleyItem) {
		if !c.sets[at][i] {
			c.sets[at][i], pending = true, append(pending, i)
		}
	}
	for ; len(pending) > 0 && c.steps >= 0; pending = pending[1:] {
		i := pending[0]
		if x := c.next(i); x >= 0 {
			c.predict(x, add)
			if c.shortest[x] == 0 {
				add(earleyItem{i.production, i.dot + 1, i.origin})
			}
		} else if i.origin < at {
			c.steps -= len(c.sets[i.origin])
			for waiting := range c.sets[i.origin] {
				if c.next(waiting) == c.g.Productions()[i.production].Head {
					add(earleyItem{waiting.production, waiting.dot + 1, waiting.origin})
				}
			}
		}
	}
}

// scan returns the terminals that can come after a set, and the items that the named one advances.
func (c *chart) scan(at int, name string) (expected []string, scanned map[earleyItem]bool) {
	var terminals []grammar.Symbol
	scanned = make(map[earleyItem]bool)
	for i := range c.sets[at] {
		switch x := c.next(i); {
		case x < 0 && i.origin == 0 && c.g.Productions()[i.production].Head == c.g.Start():
			terminals = append(terminals, c.g.End())
		case x >= 0 && c.g.IsTerminal(x):
			terminals = append(terminals, x)
			if c.g.Name(x) == name {
				scanned[earleyItem{i.production, i.dot + 1, i.origin}] = true
			}
		}
	}
	slices.Sort(terminals)
	return c.g.Names(slices.Compact(terminals)), scanned
}

// derivations is the number of some leftmost derivations, and the first of them.
type derivations struct {
	count big.Int
	first []int
}

// add counts more derivations, of which the first is given in two parts.
func (d *derivations) add(count *big.Int, begin, rest []int) {
	if first := slices.Concat(begin, rest); d.count.Sign() == 0 || slices.Compare(first, d.first) < 0 {
		d.first = first
	}
	d.count.Add(&d.count, count)
}

// completed returns the spans of the productions by which a derives the tokens from one up to another.
func (c *chart) completed(a grammar.Symbol, from, to int) (spans []span) {
	for _, p := range c.g.Alternatives(a) {
		if i := (earleyItem{p, len(c.g.Productions()[p].Body), from}); c.sets[to][i] {
			spans = append(spans, span{i, to})
		}
	}
	return spans
}

func (c *chart) symbol(a grammar.Symbol, from, to int) *derivations {
	all := new(derivations)
	for _, s := range c.completed(a, from, to) {
		body := c.body(s)
		all.add(&body.count, []int{s.production}, body.first)
	}
	return all
}

// body tries each place at which the last symbol of a span may begin.
func (c *chart) body(s span) *derivations {
	all, isBegun := c.known[s]
	if all != nil {
		return all
	}
	all, c.isCyclic = new(derivations), c.isCyclic || isBegun
	if s.dot == 0 || c.isCyclic || c.steps < 0 {
		all.count.SetInt64(1)
		return all
	}
	c.known[s] = nil
	before := earleyItem{s.production, s.dot - 1, s.origin}
	if x := c.next(before); c.g.IsTerminal(x) {
		all = c.body(span{before, s.end - 1})
	} else {
		for middle := s.origin; middle <= s.end; middle++ {
			if c.sets[middle][before] && c.completed(x, middle, s.end) != nil {
				left, right := c.body(span{before, middle}), c.symbol(x, middle, s.end)
				all.add(new(big.Int).Mul(&left.count, &right.count), left.first, right.first)
				c.steps -= 10
			}
		}
	}
	c.known[s] = all
	return all
}
