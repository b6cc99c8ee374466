package notation_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/source"
)

// essence is g without its positions and notes.
func essence(g *grammar.Grammar) grammar.Spec {
	spec := g.Spec()
	spec.Notes, spec.Hints, spec.Lexicon.Scanners = nil, nil, nil
	for i := range spec.Lexicon.Fragments {
		spec.Lexicon.Fragments[i].Pos = source.Position{}
	}
	for i := range spec.Rules {
		spec.Rules[i].Pos = source.Position{}
	}
	for i := range spec.Lexicon.Tokens {
		spec.Lexicon.Tokens[i].Pos = source.Position{}
	}
	return spec
}

func checkRoundTrip(t testing.TB, g *grammar.Grammar) {
	t.Helper()
	for _, style := range []notation.Style{{}, {Lambda: true}, {Notation: notation.BNF}, {Notation: notation.JSON}} {
		if style.Notation == notation.JSON && !utf8.ValidString(fmt.Sprint(productions(g), essence(g))) {
			continue // JSON has no way to write such bytes
		}
		text := notation.Write(g, style)
		h := read(t, text, notation.Options{Scanners: g.Lexicon().Scanners})
		if !equalSpecs(essence(g), essence(h)) {
			t.Fatalf("%s\nreads back differently:\n%s", text, cmp.Diff(essence(g), essence(h)))
		}
	}
}

func equalSpecs(a, b grammar.Spec) bool {
	return a.Start == b.Start && slices.Equal(a.Helpers, b.Helpers) && a.Lexicon.IgnoreCase == b.Lexicon.IgnoreCase &&
		slices.Equal(a.Lexicon.Tokens, b.Lexicon.Tokens) && slices.Equal(a.Lexicon.Fragments, b.Lexicon.Fragments) &&
		reflect.DeepEqual(a.Levels, b.Levels) && reflect.DeepEqual(a.Expect, b.Expect) &&
		slices.Equal(a.OperatorRules, b.OperatorRules) &&
		slices.EqualFunc(a.Rules, b.Rules, func(p, q grammar.Rule) bool {
			return p.Head == q.Head && p.Prec == q.Prec && p.RightAssoc == q.RightAssoc && slices.Equal(p.Body, q.Body)
		})
}

var awkward = append(strings.Fields(`S A B E E' a b 0 1 1. aSb AB id Expr Trem Term ε λ ϵ eps epsilon empty ∈
	$ $$ ' " '' """ 'S' '$' \ \n \to | || -> → ::= : = := ; . , ... … ( ) [ ] { } * + ? (* *) // /* */
	# #x41 % %% %start %empty %token %prec %left NEG < > <a> <= - -- • [a-z] [^ / @ & grammar
	é 句 𝑆 ’ “ ′ if error YYEOF P1 <?xml structure _ a-b a.b ʼ`),
	" ", " x ", "a b",
	"\t", "\n", "\r", "\x00", "\xff", "e\u0301", "\u0301", "\u00a0", "\u200b", "\ufeff", "\ufffd", "`")

// awkwardGrammar returns a random grammar whose names mean something to the readers.
func awkwardGrammar(t testing.TB, seed int) *grammar.Grammar {
	rng := rand.New(rand.NewPCG(uint64(seed), 7))
	names := make([]string, 3+rng.IntN(6))
	for i := range names {
		for first := true; first || rng.IntN(5) == 0; first = false {
			names[i] += awkward[rng.IntN(len(awkward))]
		}
	}
	pick := func() string { return names[rng.IntN(len(names))] }
	var spec grammar.Spec
	for range 1 + rng.IntN(5) {
		rule := grammar.Rule{Head: []string{"S", names[0], names[1]}[rng.IntN(3)]}
		if rule.Head == "$" || rule.Head == "ε" {
			rule.Head = "A"
		}
		for range rng.IntN(6) {
			rule.Body = append(rule.Body, grammar.Ref{Name: pick(), Literal: rng.IntN(4) == 0})
		}
		spec.Rules = append(spec.Rules, rule)
	}
	some := spec.Rules[rng.IntN(len(spec.Rules))].Head
	switch rng.IntN(6) {
	case 0:
		spec.Start = some
	case 1:
		owner, text := strings.ToValidUTF8(pick(), "x"), strings.ToValidUTF8(pick(), "x")
		spec.Helpers = []grammar.Helper{{Name: some, Owner: owner, Text: text}}
	case 2:
		patterns := []string{`[0-9]+`, `/\*.*?\*/`, `//.*`, `[/ ]`, `a\/b`, ` #`, `\\`, `(?i)x`}
		spec.Lexicon.IgnoreCase = rng.IntN(2) == 0
		spec.Lexicon.Tokens = []grammar.TokenRule{
			{Terminal: strings.ToValidUTF8(pick(), "x"), Pattern: patterns[rng.IntN(len(patterns))]},
			{Pattern: patterns[rng.IntN(len(patterns))], Scanner: "long_bracket"},
		}
	}
	if rng.IntN(2) == 0 {
		addPrecedence(&spec, rng, names)
	}
	g, err := grammar.New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// addPrecedence gives spec random levels over some of the names, %prec, %expect and actions.
func addPrecedence(spec *grammar.Spec, rng *rand.Rand, names []string) {
	assocs := []grammar.Assoc{grammar.Left, grammar.Right, grammar.NonAssoc, grammar.Undecided}
	distinct := slices.Compact(slices.Sorted(slices.Values(names)))
	for _, i := range rng.Perm(len(distinct))[rng.IntN(len(distinct)):] {
		if spec.Levels == nil || rng.IntN(2) == 0 {
			spec.Levels = append(spec.Levels, grammar.Level{Assoc: assocs[rng.IntN(len(assocs))]})
		}
		level := &spec.Levels[len(spec.Levels)-1]
		level.Terminals = append(level.Terminals, distinct[i])
	}
	for i := range spec.Rules {
		rule := &spec.Rules[i]
		if rng.IntN(3) == 0 {
			rule.Prec = names[rng.IntN(len(names))]
		}
		if rng.IntN(5) == 0 {
			action := grammar.Helper{Name: fmt.Sprint("action", i), Owner: "S", Text: "{…}"}
			rule.Body = slices.Insert(rule.Body, rng.IntN(len(rule.Body)+1), grammar.Ref{Name: action.Name})
			spec.Helpers = append(spec.Helpers, action)
			spec.Rules = append(spec.Rules, grammar.Rule{Head: action.Name})
		}
	}
	if rng.IntN(3) == 0 {
		spec.Expect = &grammar.Expectation{ShiftReduce: rng.IntN(3), ReduceReduce: rng.IntN(2)}
	}
}

func TestPrintedGrammarsReadBack(t *testing.T) {
	for seed := range 5000 {
		checkRoundTrip(t, awkwardGrammar(t, seed))
	}
}

func TestWrite(t *testing.T) {
	long := strings.Repeat("word ", 10)
	for _, c := range []struct {
		text  string
		style notation.Style
		want  string
	}{
		{"S → 'a' S | ε\nLong → '+' '|' 'S' 'a b' '#'\nS → b", notation.Style{},
			"S -> a S | ε\nLong -> + '|' 'S' 'a b' '#'\nS -> b\n"},
		{"S -> 'λ' S | ε", notation.Style{Lambda: true}, "S -> 'λ' S | λ\n"},
		{"S -> a S | ε", notation.Style{Notation: notation.BNF}, "<S> ::= 'a' <S> | ε\n"},
		{"S -> " + long + "|" + long, notation.Style{}, "S -> " + long[:49] + "\n   | " + long[:49] + "\n"},
		{"S -> a | b ';'", notation.Style{}, "S -> a | b ';'\n"},
		{"S -> '(' a | b ')'", notation.Style{}, "%notation plain\nS -> ( a | b )\n"},
		{"s = { N } .\n%token N /[0-9]+/", notation.Style{},
			"s -> s_rep\ns_rep -> N s_rep | ε\n%token N /[0-9]+/\n%helper s_rep s '{ N }'\n"},
		{"E' -> + NUM if E' | ε", notation.Style{Notation: notation.Yacc},
			"%token NUM\n%token IF /* spelled \"if\" */\n%start E_prime\n\n%%\n\n" +
				"E_prime\n  : '+' NUM IF E_prime\n  | /* empty */\n  ;\n"},
		{"%left + ','\n%right NEG\n%expect-rr 2\nE -> E + E | - E %prec NEG", notation.Style{},
			"%left + ','\n%right NEG\n%expect 0\n%expect-rr 2\nE -> E + E | - E %prec NEG\n"},
		{"%left + NEG\nE -> + E %prec NEG", notation.Style{Notation: notation.BNF},
			"%left '+' NEG\n<E> ::= '+' <E> %prec NEG\n"},
		{"%left error neg\n%expect 1\ns -> a error b %prec neg\na -> ε\nb -> ε\n%helper a s '{…}'\n%helper b s '{…}'",
			notation.Style{Notation: notation.Yacc},
			"%token NEG /* spelled \"neg\" */\n%left error NEG\n%expect 1\n%start s\n\n%%\n\n" +
				"s\n  : {} error {} {} %prec NEG\n  ;\n"},
		{"s -> a a\na -> ε\n%helper a s '{…}'", notation.Style{Notation: notation.Yacc},
			"%start s\n\n%%\n\ns\n  : a a\n  ;\n\na\n  : /* empty */\n  ;\n"},
	} {
		if got := notation.Write(read(t, c.text, notation.Options{}), c.style); got != c.want {
			t.Errorf("%q is written as\n%swant\n%s", c.text, got, c.want)
		}
	}
}

func TestPatternsThatNeedEscapesKeepTheirMeaning(t *testing.T) {
	for pattern, want := range map[string]string{"a/ #b": `a\x{2F} #b`, "a\nb": `a\x{A}b`, "e\u0301": `e\x{301}`} {
		spec := grammar.FromNames("", [][]string{{"S", "N"}})
		spec.Lexicon.Tokens = []grammar.TokenRule{{Terminal: "N", Pattern: pattern}}
		g, err := grammar.New(spec)
		if err != nil {
			t.Fatal(err)
		}
		again := read(t, notation.Write(g, notation.Style{}), notation.Options{})
		if got := again.Lexicon().Tokens[0].Pattern; got != want {
			t.Errorf("%q reads back as %q, want %q", pattern, got, want)
		}
	}
}
