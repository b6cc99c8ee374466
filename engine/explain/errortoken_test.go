package explain_test

import (
	"strings"
	"testing"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/parse"
)

func TestAmbiguityTreatsErrorAlikeWithAndWithoutPrecedence(t *testing.T) {
	for _, sums := range []string{"E -> E + n | n", "%left + ;; E -> E + E | n"} {
		for _, c := range []struct{ rules, plain, yacc string }{
			{"S -> E | error | error", "error", ""},
			{"S -> error E | error E", "error n", ""},
			{"S -> E | error | error | a a | a a", "error", "a a"},
			{"S -> X b | X b | E ;; X -> error | a a", "error b", "a a b"},
		} {
			spec := tg.Read(c.rules + " ;; " + sums).Spec()
			for _, want := range []string{c.plain, c.yacc} {
				g, _ := grammar.New(spec)
				for _, maxLength := range []int{-1, 200} {
					a, _, err := explain.Ambiguity(t.Context(), parse.New(g), maxLength)
					if got := strings.Join(g.Names(a.Sentence), " "); err != nil || got != want {
						t.Errorf("%s, yacc: %v: got %q, %v; want %q", tg.Show(g), g.IsYacc(), got, err, want)
					}
				}
				spec.Yacc = map[string]string{}
			}
		}
	}
}
