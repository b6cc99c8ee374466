package grammar_test

import (
	"slices"
	"testing"

	"lookahead/engine/grammar"
)

func TestTerminalNamesAreUnique(t *testing.T) {
	rule := grammar.Rule{Head: "S"}
	for _, spelling := range []string{"S", "'S'", "''S''", "$", "ε", "'$'", "'x'", "x"} {
		rule.Body = append(rule.Body, grammar.Ref{Name: spelling, Literal: true})
	}
	g, err := grammar.New(grammar.Spec{Rules: []grammar.Rule{rule, {Head: "'S'"}}})
	if err != nil {
		t.Fatal(err)
	}
	for s := range grammar.Symbol(g.NumSymbols()) {
		if found, err := g.Lookup(g.Name(s)); found != s || err != nil {
			t.Errorf("%s is symbol %d, but looks up as %d, %v", g.Name(s), s, found, err)
		}
	}
}

func TestFromNames(t *testing.T) {
	g, err := grammar.New(grammar.FromNames("", [][]string{{"S", "$", "'S'", "ε", "'x'", "A", "$"}, {"A", "$"}}))
	if err != nil {
		t.Fatal(err)
	}
	got := slices.Concat(g.Names(g.Productions()[0].Body), g.Names(g.Productions()[1].Body))
	if want := []string{"'$'", "'S'", "'x'", "A", "$", "'$'"}; !slices.Equal(got, want) || !g.UsesEnd() {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMistakes(t *testing.T) {
	for want, productions := range map[string][][]string{
		"the grammar has no rules":                 nil,
		"production 2 has no head":                 {{"S"}, {}},
		"$ cannot be the head of production 1":     {{"$", "a"}},
		"production 1 has a symbol without a name": {{"S", ""}},
	} {
		if _, err := grammar.New(grammar.FromNames("", productions)); err == nil || err.Error() != want {
			t.Errorf("%v: got %v, want %s", productions, err, want)
		}
	}
}
