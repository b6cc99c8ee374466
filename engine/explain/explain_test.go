package explain_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/table"
)

func TestTextbookLeastK(t *testing.T) {
	for _, c := range tg.Textbook() {
		for strong, want := range map[bool]int{false: c.LeastK, true: c.LeastStrongK} {
			k, reason, err := explain.LeastK(t.Context(), parse.New(tg.Read(c.Grammar)), 6, strong)
			if err != nil || k != want || (k == 0) != (reason != "") {
				t.Errorf("%s, strong = %v: %d, %q, %v; want %d", c.Name, strong, k, reason, err, want)
			}
		}
	}
}

func TestNoKAtAllOnlyWhenProved(t *testing.T) {
	for text, want := range map[string]string{
		"E -> E + n | n":                 "no k at all: E is directly left-recursive: E → E + n",
		"S -> i S | i S e S | a":         "no k at all: the grammar is ambiguous, for “i i a e a” has two trees",
		"Z -> Z p | Z q":                 "no k at all: Z has no sentences: no derivation from it ever ends (Z → Z p)",
		"S -> A b | A c ;; A -> a A | a": "no k up to 3: on the lookahead “a a a”, both S → A b and S → A c can apply",
	} {
		_, got, err := explain.LeastK(t.Context(), parse.New(tg.Read(text)), 3, false)
		if err != nil || got != want {
			t.Errorf("%s:\n got %q, %v\nwant %q", text, got, err, want)
		}
	}
}

func TestReasonsAndAdvice(t *testing.T) {
	for text, want := range map[string][]string{
		"E -> E + n | ( E ) | n": {
			"E is left-recursive: E → E + n begins with E itself, " +
				"so it starts with whatever the other productions start with.",
			"transform.RemoveLeftRecursion removes this, and makes the grammar LL(1).",
		},
		"S -> a b | a c": {
			"Bodies of S have the common prefix “a”, and differ only after it.",
			"transform.LeftFactor removes this, and makes the grammar LL(1).",
			"The grammar is LL(2) as it stands: 2 tokens of lookahead settle this, as in table.Options{K: 2}.",
		},
		"Z -> k | Y ;; Y -> k n": {
			"Two bodies of Z, “k” and “Y”, can both begin with “k”.",
			"transform.ToLL1 removes this, and makes the grammar LL(1).",
			"The grammar is LL(2) as it stands: 2 tokens of lookahead settle this, as in table.Options{K: 2}.",
		},
		// Factoring only moves this conflict, so it must not be advised.
		"S -> i S | i S e S | a": {
			"Bodies of S have the common prefix “i S”, and differ only after it.",
			"The grammar is ambiguous, so no lookahead is enough: “i i a e a” has two trees.",
			"After transform.LeftFactor, a conflict is left in S' on “e”.",
		},
		"S -> A B ;; A -> a | ε ;; B -> a | ε": {
			"A is optional, and “a” can both begin it and follow it, because of S → A B.",
			"The grammar is ambiguous, so no lookahead is enough: “a” has two trees.",
			"transform.ToLL1 removes this, and makes the grammar LL(1).",
			"That keeps only one of the trees.",
		},
		"S -> i S X | a ;; X -> e S | ε": {
			"X is optional, and “e” can both begin it and follow it, because of S → i S X.",
			"The grammar is ambiguous, so no lookahead is enough: “i i a e a” has two trees.",
			"Resolve: First always takes X → e S, which binds “e” to the nearest place, " +
				"and that loses no sentence up to length 21.",
		},
		"E -> E + E | n": {
			"E is left-recursive: E → E + E begins with E itself, " +
				"so it starts with whatever the other productions start with.",
			"The grammar is ambiguous, so no lookahead is enough: “n + n + n” has two trees.",
			"transform.ToLL1 removes this, and makes the grammar LL(1).",
			"That keeps only one of the trees.",
		},
	} {
		sets, _ := parse.New(tg.Read(text)).Sets(t.Context())
		tab, _ := table.New(t.Context(), sets, table.Options{})
		e := explain.New(tab)
		if len(e.Groups()) != 1 {
			t.Fatalf("%s: groups %v", text, e.Groups())
		}
		advice, err := e.Advise(t.Context(), e.Groups()[0])
		got := append([]string{e.Groups()[0].Reason}, advice.Sentences...)
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q (%v)\nwant %q", text, got, err, want)
		}
	}
}

func TestEveryConflictHasAReason(t *testing.T) {
	for seed := range tg.Seeds(600) {
		g := tg.Random(seed)
		sets, _ := parse.New(g).Sets(t.Context())
		tab, _ := table.New(t.Context(), sets, table.Options{K: 1 + seed/2%3})
		e := explain.New(tab)
		for i, c := range tab.Conflicts() {
			cause, reason := e.Reason(c)
			if cause != e.GroupOf(i).Cause || !strings.Contains(reason, g.Name(c.Nonterminal)) {
				t.Fatalf("%s: %+v: %s, %q", tg.Show(g), c, cause, reason)
			}
		}
	}
}

// Where brute force finds an ambiguity, so does the advice, and what it shows has two trees.
func TestAdviceShowsAnAmbiguity(t *testing.T) {
	grammars := []*grammar.Grammar{tg.Read("Z -> d | X Y Z ;; Y -> ε | c ;; X -> Y | a")}
	for seed := range tg.Seeds(60) {
		grammars = append(grammars, tg.Random(seed))
	}
	ctx := limit.Search.Set(limit.Cells.Set(t.Context(), 500_000), 200_000)
	isAmbiguous := func(trees int) bool { return trees > 1 }
	for _, g := range grammars {
		if !slices.ContainsFunc(slices.Collect(maps.Values(tg.Language(g, 3))), isAmbiguous) {
			continue
		}
		sets, _ := parse.New(g).Sets(ctx)
		tab, _ := table.New(ctx, sets, table.Options{})
		e, shown := explain.New(tab), 0
		for _, group := range e.Groups() {
			advice, err := e.Advise(ctx, group)
			if err != nil || len(advice.Sentences) == 0 {
				t.Errorf("%s: no advice on %q (%v)", tg.Show(g), group.Reason, err)
			}
			if !advice.Ambiguity.Found {
				continue
			}
			shown++
			sentence := g.Names(advice.Ambiguity.Sentence)
			if trees := tg.Language(g, len(sentence))[strings.Join(sentence, " ")]; !isAmbiguous(trees) {
				t.Errorf("%s: %q has %d trees", tg.Show(g), sentence, trees)
			}
		}
		if shown == 0 {
			t.Errorf("%s: no group is put down to the ambiguity", tg.Show(g))
		}
	}
}

func TestResolvingIsAdvisedWithWhatItLoses(t *testing.T) {
	grammars := []*grammar.Grammar{tg.Read("S -> c | a S S | ε")}
	for seed := range tg.Seeds(150) {
		grammars = append(grammars, tg.Random(seed))
	}
	ctx, advised := limit.Search.Set(limit.Cells.Set(t.Context(), 500_000), 200_000), 0
	for _, g := range grammars {
		sets, _ := parse.New(g).Sets(ctx)
		tab, _ := table.New(ctx, sets, table.Options{})
		if _, err := table.New(ctx, sets, table.Options{Resolve: table.First}); err != nil {
			continue
		}
		e := explain.New(tab)
		for _, group := range e.Groups() {
			if group.Cause != explain.OptionalPart {
				continue
			}
			advice, _ := e.Advise(ctx, group)
			for _, r := range advice.Remedies {
				if r.Calls[0].Name == "resolve" {
					advised++
					checkResolved(t, r, strings.Join(advice.Sentences, " "))
				}
			}
		}
	}
	if advised < 3 {
		t.Errorf("resolving was advised only %d times", advised)
	}
}

// checkResolved runs the resolved table on all short sentences.
func checkResolved(t *testing.T, r explain.Remedy, said string) {
	g := r.Table.Grammar()
	p, _ := parse.ForTable(r.Table)
	accepts := func(sentence string) bool {
		ok, _ := p.Accepts(t.Context(), parse.Text(sentence))
		return ok
	}
	if lost := strings.Join(g.Names(r.Loss.Sentence), " "); r.Loss.Found {
		if accepts(lost) || !strings.Contains(said, "rejects the sentence") {
			t.Errorf("%s: %q is said to be lost: %s", tg.Show(g), lost, said)
		}
		return
	}
	for sentence := range tg.Language(g, min(r.Loss.Covered, 5)) {
		if !accepts(sentence) {
			t.Errorf("%s: %q is lost: %s", tg.Show(g), sentence, said)
		}
	}
}
