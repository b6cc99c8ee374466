package language_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/language"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

func asYacc(t *testing.T, g *grammar.Grammar) *grammar.Grammar {
	spec := g.Spec()
	spec.Yacc = map[string]string{}
	g, err := grammar.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func listed(t *testing.T, g *grammar.Grammar, maxLength int) []string {
	t.Helper()
	var all []string
	for sentence, err := range language.Sentences(t.Context(), g, maxLength) {
		if err != nil {
			t.Fatalf("%s: %v", tg.Show(g), err)
		}
		all = append(all, text(g, sentence))
	}
	return all
}

func TestNoSentenceHasTheErrorToken(t *testing.T) {
	for seed := range tg.Seeds(300) {
		plain := tg.Read(strings.ReplaceAll(tg.Show(tg.Random(seed)), "b", "error"))
		g, all := asYacc(t, plain), tg.Language(plain, maxLength)
		want := maps.Clone(all)
		maps.DeleteFunc(want, func(s string, _ int) bool { return strings.Contains(s, "error") })
		factored, _ := transform.LeftFactor(t.Context(), g)
		for h, want := range map[*grammar.Grammar]map[string]int{plain: all, g: want, factored: want} {
			got := listed(t, h, maxLength)
			if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(maps.Keys(want))) {
				t.Fatalf("%s: got %q, want %v", tg.Show(h), got, want)
			}
		}

		random, err := language.Random(t.Context(), g, language.RandomOptions{Count: 8, MaxLength: maxLength})
		isWrong := func(s []grammar.Symbol) bool { return want[text(g, s)] == 0 }
		if (err == nil) != (len(want) > 0) || slices.ContainsFunc(random, isWrong) {
			t.Fatalf("%s: random sentences %v, %v", tg.Show(g), random, err)
		}

		least := shortestWhere(want, func(s string) bool { return want[s] > 1 })
		if a := findAmbiguity(t, g, maxLength); a.Found != (least >= 0) || a.Found && want[text(g, a.Sentence)] < 2 {
			t.Fatalf("%s: the ambiguous sentence is %q", tg.Show(g), text(g, a.Sentence))
		}

		c, err := language.Compare(t.Context(), g, plain, maxLength)
		if err != nil || c.OnlyIn == 1 || (c.OnlyIn == 2) != (len(all) > len(want)) {
			t.Fatalf("%s: compared with its plain twin: %+v, %v", tg.Show(g), c, err)
		}
	}
}

func TestExamplesHaveTheErrorTokenOnlyIfTheyMust(t *testing.T) {
	for rules, want := range map[string][]string{
		"S -> a X | a X b ;; X -> error | x x": {"a x x", "a x x b"},
		"S -> a error | a b":                   {"a error", "a b"},
		"S -> error a | error b":               {"error a", "error b"},
	} {
		g := asYacc(t, tg.Read(rules))
		sets, _ := analysis.New(t.Context(), g)
		tab, _ := table.New(t.Context(), sets, table.Options{})
		examples, err := language.NewExamples(sets).For(t.Context(), tab.Conflicts()[0])
		var got []string
		for _, x := range examples {
			got = append(got, text(g, x.Sentence))
		}
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v", rules, got, err)
		}
	}
}
