package transform_test

import (
	"errors"
	"testing"

	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/parse"
	"lookahead/engine/transform"
)

func TestExpandPrecedence(t *testing.T) {
	for _, c := range []struct{ rules, want string }{
		{"%left + - ;; %left * ;; %precedence NEG ;; E -> E + E | E - E | E * E | - E %prec NEG | ( E ) | id",
			"E -> E + E1 | E - E1 | E1 ;; E1 -> E1 * E2 | E2 ;; E2 -> - E2 | ( E ) | id"},
		{"%right ? : ;; %nonassoc < ;; %right ^ ;; %left ! ;; E -> E ? E : E | E < E | E ^ E | E ! | n",
			"E -> E1 ? E : E | E1 ;; E1 -> E2 < E2 | E2 ;; E2 -> E3 ^ E2 | E3 ;; E3 -> E3 ! | n"},
		{"%left + ;; %left * ;; e -> add | mul | n ;; add -> e + e ;; mul -> e * e",
			"e -> add | e1 ;; e1 -> mul | e2 ;; e2 -> n ;; add -> e + e1 ;; mul -> e1 * e2"},
		{"%precedence if ;; %precedence else ;; S -> if S | if S else S | a",
			"S -> if S | if S1 else S | a ;; S1 -> if S1 else S1 | a"},
		{"%left + ;; E -> E + n | n", "E -> E + n | n"},
	} {
		h, err := transform.ExpandPrecedence(t.Context(), tg.Read(c.rules))
		if err != nil || tg.Show(h) != c.want {
			t.Errorf("%s\n got %s, %v\nwant %s", c.rules, tg.Show(h), err, c.want)
		}
	}
	g := tg.Read("%left + ;; %left * ;; E -> E O E %prec + | n ;; O -> + | *")
	_, err := transform.ExpandPrecedence(t.Context(), g)
	if e, ok := errors.AsType[*transform.PrecedenceError](err); !ok || e.Production != 0 {
		t.Errorf("got %v", err)
	}
}

// The expanded grammar has just the trees that the canonical table can build. Operator rules always expand.
func TestExpansionKeepsTheTreesThatPrecedenceLeaves(t *testing.T) {
	t.Parallel()
	for seed := range tg.Seeds(300) {
		g := tg.RandomWithPrecedence(seed)
		h, err := transform.ExpandPrecedence(t.Context(), g)
		if _, refused := errors.AsType[*transform.PrecedenceError](err); refused && seed%3 != 0 {
			continue
		}
		_, empty := errors.AsType[*transform.NoSentencesError](err)
		if err != nil && !empty || err == nil && len(h.Levels()) > 0 {
			t.Fatalf("%s: %v", tg.Show(g), err)
		}
		const maxLength = 6
		brute, language := tg.NewLR(g, "lr1"), map[string]int{}
		if !empty {
			language = tg.Language(h, maxLength)
		}
		all := tg.Language(g, maxLength)
		for input := range language {
			if all[input] == 0 {
				t.Fatalf("%s\n%s\nhas gained %q", tg.Show(g), tg.Show(h), input)
			}
		}
		for input := range all {
			runs, ok := brute.Runs(input, false)
			if !ok {
				continue
			}
			if language[input] != min(len(runs), tg.Many) {
				t.Fatalf("%s\n%s\n%q has %d trees, want %d", tg.Show(g), tg.Show(h), input, language[input], len(runs))
			}
			if len(runs) != 1 {
				continue
			}
			r, _ := parse.New(h).Parse(t.Context(), parse.Text(input), parse.Options{Method: parse.General})
			back, err := r.Tree.Original(t.Context())
			if err != nil || testtree.Reductions(back) != tg.Reductions(runs[0]) {
				t.Fatalf("%s\n%s\n%q maps back to %v: %v", tg.Show(g), tg.Show(h), input, back, err)
			}
		}
	}
}
