package language_test

import (
	"errors"
	"runtime"
	"slices"
	"testing"
	"weak"

	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/transform"
)

func changed(t *testing.T, g *grammar.Grammar, change func(*grammar.Spec)) *grammar.Grammar {
	spec := g.Spec()
	change(&spec)
	h, err := grammar.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return h
}

func withoutLevels(spec *grammar.Spec) { spec.Levels = nil }

// leftByPrecedence runs a canonical LR(1) table on every sentence of the productions, in the order of a listing.
func leftByPrecedence(g *grammar.Grammar) (left []string, known bool) {
	brute, all := tg.NewLR(g, "lr1"), tg.Language(g, maxLength)
	for _, input := range tg.Inputs(g, maxLength) {
		if all[input] == 0 {
			continue
		}
		runs, ok := brute.Runs(input, false)
		if !ok {
			return nil, false
		}
		if len(runs) > 0 {
			left = append(left, input)
		}
	}
	return left, true
}

func TestRandomObeysPrecedence(t *testing.T) {
	ctx := limit.Search.Set(t.Context(), 200_000)
	lossy, inexpressible := 0, 0
	for seed := range tg.Seeds(600) {
		g := tg.RandomWithPrecedence(seed)
		want, known := leftByPrecedence(g)
		if !known {
			continue
		}
		options := language.RandomOptions{Seed: uint64(seed), Count: 8, MaxLength: maxLength, Length: seed%4*2 - 1}
		got, err := language.Random(ctx, g, options)
		if (err == nil) != (len(want) > 0) || err == nil && len(got) != options.Count {
			t.Fatalf("%s: %v, %v; its sentences are %q", tg.Show(g), got, err, want)
		}
		for _, sentence := range got {
			if !slices.Contains(want, text(g, sentence)) {
				t.Fatalf("%s: %q is no sentence", tg.Show(g), text(g, sentence))
			}
		}
		if len(want) < len(tg.Language(g, maxLength)) {
			lossy++
			_, err := transform.ExpandPrecedence(ctx, g)
			if _, refused := errors.AsType[*transform.PrecedenceError](err); refused {
				inexpressible++
			}
		}
	}
	if lossy < 30 || inexpressible == 0 {
		t.Errorf("only %d grammars lost a sentence, and %d of them could not be expanded", lossy, inexpressible)
	}
}

func TestLongRandomSentencesObeyPrecedence(t *testing.T) {
	for rules, atLeast := range map[string]int{
		"%nonassoc < ;; %left + ;; E -> E < E | E + E | ( E ) | n":               980,
		"%nonassoc < ;; %left + ;; E -> E O E %prec < | ( E ) | n ;; O -> < | +": 3,
	} {
		g := tg.Read(rules)
		sentences, err := language.Random(t.Context(), g, language.RandomOptions{Count: 3, Length: 1001})
		if err != nil || len(sentences) != 3 {
			t.Fatalf("%s: %d sentences, %v", rules, len(sentences), err)
		}
		for _, s := range sentences {
			accepted, _ := parse.New(g).Accepts(t.Context(), parse.Terminals(g.Names(s)...))
			if !accepted || len(s) < atLeast || len(s) > 1001 {
				t.Errorf("%s: length %d, accepted: %v", rules, len(s), accepted)
			}
		}
	}
}

func TestPrecedenceThatLosesNothingKeepsTheSeeds(t *testing.T) {
	g := tg.Read("%left + ;; %right ^ ;; E -> E + E | E ^ E | ( E ) | n")
	options := language.RandomOptions{Seed: 7, Count: 50}
	got, err := language.Random(t.Context(), g, options)
	want, _ := language.Random(t.Context(), changed(t, g, withoutLevels), options)
	if err != nil || !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

// That is why Sentences and Random need not look at them.
func TestOperatorRulesLoseNoSentence(t *testing.T) {
	for seed := range tg.Seeds(300) {
		g := changed(t, tg.RandomWithPrecedence(seed), func(spec *grammar.Spec) {
			spec.Levels = nil
			for i, rule := range spec.Rules {
				spec.Rules[i].RightAssoc = (seed+i)%4 == 0
				spec.OperatorRules = append(spec.OperatorRules, rule.Head)
			}
		})
		parser := parse.New(g)
		for _, sentence := range listed(t, g, maxLength) {
			if accepted, err := parser.Accepts(t.Context(), parse.Text(sentence)); !accepted {
				t.Fatalf("%s: %q is rejected: %v", tg.Show(g), sentence, err)
			}
		}
	}
}

func TestWhatIsKeptOfPrecedenceLetsTheGrammarGo(t *testing.T) {
	g := tg.Read("%nonassoc < ;; E -> E < E | n")
	if _, err := language.Random(t.Context(), g, language.RandomOptions{Count: 9}); err != nil {
		t.Fatal(err)
	}
	pointer := weak.Make(g)
	runtime.GC()
	if pointer.Value() != nil {
		t.Error("the grammar is still alive")
	}
}

func TestSentencesObeyPrecedence(t *testing.T) {
	for seed := range tg.Seeds(600) {
		g := tg.RandomWithPrecedence(seed)
		if want, known := leftByPrecedence(g); known && !slices.Equal(listed(t, g, maxLength), want) {
			t.Fatalf("%s:\n got %q\nwant %q", tg.Show(g), listed(t, g, maxLength), want)
		}
	}
	if got := listed(t, tg.Read("%nonassoc < ;; E -> E < E | n"), -1); !slices.Equal(got, []string{"n", "n < n"}) {
		t.Errorf("a language that precedence makes finite: %q", got)
	}
}
