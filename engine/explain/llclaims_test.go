package explain_test

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/table"
	"lookahead/engine/tree"
)

// This file holds each claim about an LL conflict against the textbook's definition of LL(k).

// A bruteLL knows the local follow sets of each nonterminal: what can follow it in one left-sentential form.
type bruteLL struct {
	*tg.K
	g        *grammar.Grammar
	contexts map[grammar.Symbol][]tg.Words
}

func newBruteLL(g *grammar.Grammar, k int) bruteLL {
	b := bruteLL{tg.NewK(g, k), g, make(map[grammar.Symbol][]tg.Words)}
	var visit func(a grammar.Symbol, follow tg.Words)
	visit = func(a grammar.Symbol, follow tg.Words) {
		isKnown := slices.ContainsFunc(b.contexts[a], func(w tg.Words) bool { return maps.Equal(w, follow) })
		if g.IsTerminal(a) || isKnown {
			return
		}
		b.contexts[a] = append(b.contexts[a], follow)
		for _, p := range g.Alternatives(a) {
			body := g.Productions()[p].Body
			for i, x := range body {
				visit(x, b.First(body[i+1:], follow))
			}
		}
	}
	visit(g.Start(), tg.Words{tg.Word(g.End()): true})
	return b
}

// hasConflict reports whether some lookahead that begins with w predicts two productions of a in one context.
func (b bruteLL) hasConflict(a grammar.Symbol, w []grammar.Symbol) bool {
	for _, follow := range b.contexts[a] {
		predicted := tg.Words{}
		for _, p := range b.g.Alternatives(a) {
			for word := range b.First(b.g.Productions()[p].Body, follow) {
				if predicted[word] && strings.HasPrefix(word, tg.Word(w...)) {
					return true
				}
				predicted[word] = true
			}
		}
	}
	return false
}

// hasConflictFrom reports whether a conflict of the grammar before a rewrite is left, in its row or one made from that.
func (b bruteLL) hasConflictFrom(before *grammar.Grammar, c table.Conflict) bool {
	lookahead, _ := b.g.Lookup(before.Name(c.Lookahead[0]))
	return slices.ContainsFunc(slices.Collect(b.g.Nonterminals()), func(a grammar.Symbol) bool {
		return b.g.Ancestor(a, before) == c.Nonterminal && b.hasConflict(a, []grammar.Symbol{lookahead})
	})
}

// isAmbiguousAt reports whether two productions of c derive the same short string, which begins with its lookahead.
func isAmbiguousAt(g *grammar.Grammar, c table.Conflict) bool {
	const most = 3
	yields, seen := tg.Yields(g, most), tg.Words{}
	for _, p := range c.Productions {
		words := tg.Words{"": true}
		for _, x := range g.Productions()[p].Body {
			longer := tg.Words{}
			for v := range words {
				for w := range yields[x] {
					if len(v+w) <= most {
						longer[v+w] = true
					}
				}
			}
			words = longer
		}
		for w := range words {
			if seen[w] && strings.HasPrefix(w, tg.Word(c.Lookahead...)) {
				return true
			}
			seen[w] = true
		}
	}
	return false
}

// partAt reports whether two trees expand the nonterminal of c at the same token, its lookahead, in different ways.
func partAt(g *grammar.Grammar, a language.Ambiguity, c table.Conflict) bool {
	var taken [2]map[int][]int // by the number of tokens that are left
	for side, root := range a.Trees {
		taken[side] = make(map[int][]int)
		d, _ := root.Derivation(tree.Leftmost)
		form, rest := []grammar.Symbol{g.Start()}, append(slices.Clone(a.Sentence), g.End())
		for _, step := range d.Steps {
			for g.IsTerminal(form[0]) {
				form, rest = form[1:], rest[1:]
			}
			if form[0] == c.Nonterminal && rest[0] == c.Lookahead[0] {
				taken[side][len(rest)] = append(taken[side][len(rest)], step.Production)
			}
			form = slices.Concat(g.Productions()[step.Production].Body, form[1:])
		}
	}
	for at, first := range taken[0] {
		if n := min(len(first), len(taken[1][at])); !slices.Equal(first[:n], taken[1][at][:n]) {
			return true
		}
	}
	return false
}

func TestLLClaims(t *testing.T) {
	t.Parallel()
	const deepest = 3 // that brute force tries
	ctx, seen := limit.Search.Set(t.Context(), 200_000), make(map[string]int)
	grammars := []*grammar.Grammar{
		tg.Read("S -> A | B ;; A -> a x | b ;; B -> a y | b"),
		tg.Read("S -> A | B | C | D ;; A -> a x ;; B -> a y ;; C -> b x ;; D -> b y"),
		tg.Read("S -> A | B ;; A -> a A x | b ;; B -> a B y | b"),
		tg.Read("S -> A | B ;; A -> a | b ;; B -> a | b"),
		tg.Read("S -> a | a | b S | b S c"),
	}
	for seed := range tg.Seeds(100) {
		grammars = append(grammars, tg.Random(seed), withLateChoices(seed))
	}
	for _, g := range grammars {
		if !tg.IsReduced(g) || g.UsesEnd() || hasCycle(g) {
			continue
		}
		sets, _ := analysis.New(ctx, g)
		tab, _ := table.New(ctx, sets, table.Options{})
		e, brute := explain.New(tab), []bruteLL{2: newBruteLL(g, 2), 3: newBruteLL(g, 3)}
		leastK := func(c table.Conflict) int {
			k := 2
			for k <= deepest && brute[k].hasConflict(c.Nonterminal, c.Lookahead) {
				k++
			}
			return k
		}
		for _, group := range e.Groups() {
			advice, _ := e.Advise(ctx, group)
			claim := func(claim string, holds bool) {
				seen[claim]++
				if !holds {
					t.Errorf("%s\nthe claim %q is false\n%s\n%s", tg.Show(g), claim, group.Reason, advice.Sentences)
				}
			}
			first, advisedK := tab.Conflicts()[group.Conflicts[0]], deepest+1
			for _, r := range advice.Remedies {
				if r.Calls[0].Name == "k" {
					k, _ := strconv.Atoi(r.Calls[0].Arguments[0])
					advisedK = min(k, advisedK)
				} else if h := r.Table.Grammar(); h != g {
					claim("a rewrite keeps the language", slices.Equal(sentencesOf(h, 5), sentencesOf(g, 5)))
					b := newBruteLL(h, 1)
					isLL1 := !slices.ContainsFunc(slices.Collect(h.Nonterminals()), func(a grammar.Symbol) bool {
						return b.hasConflict(a, nil)
					})
					said := strings.Join(advice.Sentences, " ")
					claim("it makes the grammar LL(1)", strings.Contains(said, "makes the grammar LL(1)") == isLL1)
					for _, i := range group.Conflicts {
						claim("it removes this", !b.hasConflictFrom(g, tab.Conflicts()[i]))
					}
				}
			}
			var cells []table.Conflict
			for _, i := range group.Conflicts {
				c := tab.Conflicts()[i]
				cells = append(cells, c)
				if strings.Contains(advice.Sentences[0], "is enough on “"+g.Text(c.Lookahead...)+"”") {
					claim("two trees part at the cell that is named", partAt(g, advice.Ambiguity, c))
				}
				claim("k tokens settle this, and fewer do not", leastK(c) == advisedK)
				if group.Cause == explain.SameStart || group.Cause == explain.CommonPrefix {
					claim("the same bodies compete", slices.Equal(c.Productions, first.Productions))
				}
			}
			if advice.Remedies == nil && isAmbiguousAt(g, first) {
				claim("an ambiguity is found", advice.Ambiguity.Found)
			}
			if a := advice.Ambiguity; a.Found {
				partHere := func(c table.Conflict) bool { return partAt(g, a, c) }
				claim("two trees part here", slices.ContainsFunc(cells, partHere))
			}
		}
	}
	if len(seen) != 8 {
		t.Errorf("not every kind of claim was met: %v", seen)
	}
}

func TestAnAmbiguityIsNotJoinedWithAFarDecision(t *testing.T) {
	sets, _ := analysis.New(t.Context(), tg.Read("S -> A | B ;; A -> a A x | b ;; B -> a B y | b"))
	tab, _ := table.New(t.Context(), sets, table.Options{})
	e := explain.New(tab)
	for i, want := range []bool{false, true} { // on a, and on b
		if advice, _ := e.Advise(t.Context(), e.GroupOf(i)); advice.Ambiguity.Found != want {
			t.Errorf("conflict %d has the advice %q", i, advice.Sentences)
		}
	}
}
