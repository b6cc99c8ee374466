package parse_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/lr"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/transform"
)

func lrTable(t testing.TB, g *grammar.Grammar, options lr.Options) *lr.Table {
	t.Helper()
	table, err := lr.New(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

// Precedence leaves the trees that the canonical table can build, taking any action of a conflict.
func TestPrecedenceLeavesTheTreesOfTheCanonicalTable(t *testing.T) {
	t.Parallel()
	for seed := range tg.Seeds(120) {
		g := tg.RandomWithPrecedence(seed)
		p, brute := parse.New(g), tg.NewLR(g, "lr1")
		for _, input := range tg.Inputs(g, min(8-int(g.End()), 5)) {
			runs, ok := brute.Runs(input, false)
			if !ok {
				break
			}
			for _, options := range []parse.Options{
				{}, {Method: parse.General, Recover: true}, {Method: parse.Backtrack}, {Method: parse.LL},
			} {
				if err := checkTrees(t, p, input, options, runs); err != nil {
					t.Fatalf("%s\n%+v on %q: %v", tg.Show(g), options, input, err)
				}
			}
		}
	}
}

func checkTrees(t *testing.T, p *parse.Parser, input string, options parse.Options, runs []string) error {
	r, err := p.Parse(t.Context(), parse.Text(input), options)
	_, refused := errors.AsType[*parse.LeftRecursionError](err)
	if refused || err != nil && options.Method == parse.LL {
		return nil
	}
	if err != nil {
		return err
	}
	accepts, _ := p.Accepts(t.Context(), parse.Text(input))
	text, err := testtree.Check(p.Grammar(), r.Tree)
	if err != nil || r.OK() != (runs != nil) || accepts != r.OK() || options.Recover && text != input {
		return fmt.Errorf("ok = %v, accepts = %v, tree %v, runs %q: %v", r.OK(), accepts, r.Tree, runs, err)
	}
	var got, want []string
	for tree := range r.Trees(t.Context()) {
		got = append(got, testtree.Reductions(tree))
	}
	for _, run := range runs {
		want = append(want, tg.Reductions(run))
	}
	slices.Sort(got)
	slices.Sort(want)
	givesOne := !r.OK() || slices.Contains(want, testtree.Reductions(r.Tree))
	if !slices.Equal(got, want) || count(t, r) != fmt.Sprint(len(want)) || !givesOne {
		return fmt.Errorf("the trees are %q, counted as %s; want %q", got, count(t, r), want)
	}
	_, err = r.Trace(t.Context())
	return err
}

// The general parser that obeys precedence must still take any grammar. Here one
// settled conflict, on tokens of its own, makes it run beside cycles and ε-productions.
func TestGeneralLRAgreesWithBruteForce(t *testing.T) {
	t.Parallel()
	const maxLength = 4
	for seed := range tg.Seeds(150) {
		bare := tg.Random(seed)
		if bare.UsesEnd() {
			continue
		}
		g := tg.Read("%left o ;; " + tg.Show(bare) + " ;; S -> ( O ) ;; O -> O o O | x")
		p, language := parse.New(g), tg.Language(g, maxLength)
		brute := tg.NewK(g, maxLength+1)
		for _, input := range tg.Inputs(bare, maxLength) {
			found, expected := firstError(g, brute, input)
			for _, recovers := range []bool{false, true} {
				c := candidate{"general", p, parse.Options{Recover: recovers}}
				if err := check(t, c, input, language[input], found, expected); err != nil {
					t.Fatalf("%s\non %q: %v", tg.Show(g), input, err)
				}
			}
		}
	}
}

// However its conflicts are resolved, a table must end, and expect just what it can read.
func TestResolvedLRTables(t *testing.T) {
	t.Parallel()
	last := func(c lr.Conflict) (lr.Action, error) { return c.Actions[len(c.Actions)-1], nil }
	for seed := range tg.Seeds(300) {
		g := tg.RandomWithPrecedence(seed)
		p, _ := parse.ForLR(lrTable(t, g, lr.Options{Kind: []lr.Kind{lr.LALR, lr.LR0}[seed/2%2], Resolve: last}))
		language := tg.Language(g, 3)
		for _, input := range tg.Inputs(g, 3) {
			r := mustParse(t, p, input, parse.Options{Recover: seed%2 == 0})
			accepts, _ := p.Accepts(t.Context(), parse.Text(input))
			_, traceErr := r.Trace(t.Context())
			_, err := testtree.Check(g, r.Tree)
			if err != nil || traceErr != nil || accepts != r.OK() || r.OK() && language[input] == 0 {
				t.Fatalf("%s on %q: ok = %v, accepts = %v, %v, %v", tg.Show(g), input, r.OK(), accepts, err, traceErr)
			}
		}
	}
}

func TestEndlessReductionsAreARejection(t *testing.T) {
	for _, rules := range []string{
		"%left a ;; S -> N S b | a ;; N -> ε %prec a",
		"%left b ;; S -> A b ;; A -> A %prec b | a",
	} {
		p, _ := parse.ForLR(lrTable(t, tg.Read(rules), lr.Options{}))
		r := mustParse(t, p, "a b", parse.Options{})
		if r.OK() || !strings.Contains(r.Errors[0].Message, "would reduce for ever") {
			t.Errorf("%s: %v", rules, r.Errors)
		}
	}
}

func TestTheMethodLRAcceptsWhatTheGrammarDoes(t *testing.T) {
	t.Parallel()
	grammars := []*grammar.Grammar{tg.Read("%left a ;; S -> a X a | b X b ;; X -> a | a a")}
	for seed := range tg.Seeds(200) {
		spec := tg.RandomWithPrecedence(seed).Spec()
		shiftReduce, reduceReduce := lrTable(t, tg.RandomWithPrecedence(seed), lr.Options{}).Counts()
		spec.Expect = &grammar.Expectation{ShiftReduce: shiftReduce, ReduceReduce: reduceReduce}
		g, err := grammar.New(spec)
		if err != nil {
			t.Fatal(err)
		}
		grammars = append(grammars, g)
	}
	for i, g := range grammars {
		p := parse.New(g)
		for _, input := range append(tg.Inputs(g, min(7-int(g.End()), 4)), tg.Sentences(g, i, 10)...) {
			accepts, _ := p.Accepts(t.Context(), parse.Text(input))
			r := mustParse(t, p, input, parse.Options{Method: parse.LR})
			if r.OK() != accepts || i == 0 && r.Method != parse.LR {
				t.Fatalf("%s\non %q: ok = %v by %s, but accepts = %v", tg.Show(g), input, r.OK(), r.Method, accepts)
			}
		}
	}
}

// The sentences that precedence leaves are found by running the textbook's table on every short input.
// That tells which terminals can come, and the rules that stand for the precedence tell which cannot.
func TestErrorsAreExactUnderPrecedence(t *testing.T) {
	t.Parallel()
	grammars := []*grammar.Grammar{
		tg.Read("%right a ;; S -> a S a | a"), tg.Read("%nonassoc a ;; S -> A a ;; A -> a | a a b"),
	}
	for seed := range tg.Seeds(200) {
		grammars = append(grammars, tg.RandomWithPrecedence(seed))
	}
	for _, g := range grammars {
		rules, err := transform.ExpandPrecedence(t.Context(), g)
		if _, isInexact := errors.AsType[*transform.PrecedenceError](err); isInexact || g.UsesEnd() {
			continue
		}
		p, brute := parse.New(g), tg.NewLR(g, "lr1")
		for _, input := range tg.Inputs(g, min(7-int(g.End()), 4)) {
			want := tg.Verdict{} // if there are no rules, there is no sentence
			if err == nil {
				want, _ = tg.Earley(rules, input)
			}
			if runs, ok := brute.Runs(input, false); ok && (runs != nil) != (want.Wrong < 0) {
				t.Fatalf("%s: the two judges differ on %q", tg.Show(g), input)
			}
			for _, method := range []parse.Method{parse.Auto, parse.LR, parse.Backtrack} {
				r, err := p.Parse(t.Context(), parse.Text(input), parse.Options{Method: method})
				if err != nil || r.OK() {
					continue
				}
				e := r.Errors[0]
				wrong, expected := len(strings.Fields(input[:e.Offset])), slices.Sorted(slices.Values(e.Expected))
				if wrong != want.Wrong || !slices.Equal(expected, slices.Sorted(slices.Values(want.Expected))) {
					t.Fatalf("%s\n%s on %q: token %d, %v; want %+v", tg.Show(g), method, input, wrong, expected, want)
				}
			}
		}
	}
}

func TestAYaccFileRecoversByItsErrorProductions(t *testing.T) {
	for _, rest := range []string{"e : 'n' ;", "e : e '+' 'n' | 'n' ;", "e : e '+' e | 'n' ;"} {
		g, err := notation.Read(t.Context(), "%%\np : l p | ; l : e ';' | error ';' ; "+rest, notation.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p := parse.New(g)
		r := mustParse(t, p, "n n n ; n ;", parse.Options{Recover: true})
		const want = "(p (l ?error !n !n !n ;) (p (l (e n) ;) (p)))"
		if got := r.Tree.String(); got != want || len(r.Errors) != 1 {
			t.Errorf("%s: got %s with %v, want %s", rest, got, r.Errors, want)
		}
		for _, options := range []parse.Options{{}, {Recover: true}, inGeneral, {Method: parse.LR}} {
			r, err := p.Parse(t.Context(), parse.Text("n ; error ;"), options)
			if err == nil && (r.OK() || !slices.Equal(r.Errors[0].Expected, []string{"n", "$"})) {
				t.Errorf("%s, %+v: the errors are %v", rest, options, r.Errors)
			}
		}
	}
}

func TestShiftReduceTrace(t *testing.T) {
	p := parse.New(tg.Read("E -> E + T | T ;; T -> id"))
	for input, want := range map[string]string{
		"id + id": "shift $@0, reduce id@1, reduce T@1, shift E@1, shift +@2, reduce id@3, reduce T@3, accept E@3",
		"id + +":  "shift $@0, reduce id@1, reduce T@1, shift E@1, reject +@2",
	} {
		if got := moves(t, mustParse(t, p, input, parse.Options{Method: parse.LR})); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestErrorProductions(t *testing.T) {
	p := parse.New(tg.Read("%left + ;; P -> P L | ε ;; L -> E ; | error ; ;; E -> E + E | ( E ) | ( error ) | n"))
	for _, c := range []struct {
		input, tree string
		errors      int
		expected    string // at the first error; the token error is never listed
	}{
		{"n + + n ; n ;", "(P (P (P) (L ?error !n !+ !+ !n ;)) (L (E n) ;))", 1, "( n"},
		{"( n n ) + n ;", `(P (P) (L (E (E "(" ?error !n !n ")") + (E n)) ;))`, 1, ") +"},
		// The brackets are closed before the error shows, as in yacc.
		{"( n ) n ;", `(P (P) (L ?error !"(" !n !")" !n ;))`, 1, "+ ;"},
		// The second mistake is within three tokens of the first, and the third is not.
		{
			"+ ; + ; n ; + ;",
			"(P (P (P (P (P) (L ?error !+ ;)) (L ?error !+ ;)) (L (E n) ;)) (L ?error !+ ;))", 2, "$ ( n",
		},
		{"n + ", "(P (P) (L ?error !n !+ ?;))", 1, "( n"},
	} {
		r := mustParse(t, p, c.input, parse.Options{Method: parse.LR, Recover: true})
		if got := strings.Join(slices.Sorted(slices.Values(r.Errors[0].Expected)), " "); got != c.expected {
			t.Errorf("%q expects %s; want %s", c.input, got, c.expected)
		}
		if got := r.Tree.String(); got != c.tree || len(r.Errors) != c.errors {
			t.Errorf("%q gives %s with %v\nwant %s with %d", c.input, got, r.Errors, c.tree, c.errors)
		}
	}
}

func TestAnOrdinaryTerminalMayBeNamedError(t *testing.T) {
	for _, method := range []parse.Method{parse.Auto, parse.General, parse.LR} {
		r := mustParse(t, parse.New(tg.Read("S -> error a")), "a", parse.Options{Method: method})
		if got, want := r.Errors[0].Message, "unexpected 'a'; expected 'error'"; got != want {
			t.Errorf("%s: got %s, want %s", method, got, want)
		}
	}
}

func TestDeepStacks(t *testing.T) {
	const depth = 100_000
	input := strings.Repeat("- ", depth) + "x"
	for _, rules := range []string{"%left - ;; E -> - E | E - E | x", "%left - ;; E -> - E | E - E | E + E | x"} {
		p := parse.New(tg.Read(rules))
		if r := mustParse(t, p, input, parse.Options{}); !r.OK() || count(t, r) != "1" {
			t.Errorf("%s: %v", rules, r.Errors)
		}
		if r := mustParse(t, p, input+" x", parse.Options{Recover: true}); len(r.Errors) != 1 {
			t.Errorf("%s: %v", rules, r.Errors)
		}
	}
}

func FuzzPrecedence(f *testing.F) {
	f.Add(3, "x a x b x")
	f.Add(10, "aab?c$")
	f.Fuzz(func(t *testing.T, seed int, text string) {
		g, text := tg.RandomWithPrecedence(seed&math.MaxInt32), text[:min(len(text), 14)]
		general := parse.New(g)
		minimal, _ := parse.ForLR(lrTable(t, g, lr.Options{Kind: lr.Minimal, Resolve: lr.First}))
		var results [2]*parse.Result
		for i, p := range []*parse.Parser{general, minimal} {
			results[i] = mustParse(t, p, text, parse.Options{Recover: seed%2 == 0})
			if _, err := results[i].Trace(t.Context()); err != nil || results[i].Tree.String() == "" {
				t.Fatal(err)
			}
		}
		if results[1].OK() && !results[0].OK() {
			t.Fatal("the general parser rejects what yacc's choices accept")
		}
	})
}

// Trials take shortcuts down a deep stack, and must come to the same as the top-down parser.
func TestRecoveryInALongRightRecursiveList(t *testing.T) {
	p := parse.New(tg.Read("S -> [ L ] | ( L ) ;; L -> x R ;; R -> , x R | ε"))
	input := parse.Text("[ " + strings.Repeat("x , x , x , x , x , x , x , x , x x , ", 300) + "x )")
	var messages [2][]string
	for i, method := range []parse.Method{parse.LL, parse.LR} {
		r, err := p.Parse(t.Context(), input, parse.Options{Method: method, Recover: true})
		if err != nil {
			t.Fatal(err)
		}
		for _, e := range r.Errors {
			messages[i] = append(messages[i], fmt.Sprint(e.Offset, e.Expected))
		}
	}
	if len(messages[0]) != 301 || !slices.Equal(messages[0], messages[1]) {
		t.Errorf("%d errors top-down, and %d others bottom-up", len(messages[0]), len(messages[1]))
	}
}
