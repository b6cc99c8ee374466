package parse_test

import (
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/limit"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/table"
)

var inGeneral = parse.Options{Method: parse.General}

// The scanner takes a name for a type from its second use on, so a second pass would find other tokens.
func TestAScannerIsAskedOnceAtEachPlace(t *testing.T) {
	const rules = "%token ID /[A-Za-z]+/ \n P -> D P | ε \n D -> typedef ID ';' | TYPE ID ';'"
	for _, method := range []parse.Method{parse.LL, parse.General, parse.LR, parse.Backtrack} {
		for text, want := range map[string]string{
			"typedef T; T x; T ;":   "1:19: unexpected ';'; expected ID",
			"typedef T; T x; ?? T":  "1:17: unknown characters '??'; expected 'typedef', TYPE or the end of input",
			"typedef T; T x; T !y;": "1:19: no shouting; expected ID",
			"typedef T; T x; T y;":  "",
		} {
			asked, isType := make(map[int]int), false
			types := func(text string, at int) (int, error) {
				asked[at]++
				switch wasType := isType; text[at] {
				case '!':
					return at, errors.New("no shouting")
				case 'T':
					isType = true
					if wasType {
						return at + 1, nil
					}
				}
				return at, nil
			}
			options := notation.Options{Scanners: map[string]grammar.Scanner{"TYPE": types}}
			g, err := notation.Read(t.Context(), rules, options)
			if err != nil {
				t.Fatal(err)
			}
			r := mustParse(t, parse.New(g), text, parse.Options{Method: method})
			got := ""
			if !r.OK() {
				got = fmt.Sprintf("%v: %s", r.Errors[0].Position, r.Errors[0].Message)
			}
			_, _ = r.Moves(t.Context())
			moves(t, r)
			count(t, r)
			if got != want || slices.Max(slices.Collect(maps.Values(asked))) > 1 {
				t.Errorf("%s on %q: got %q, want %q; the scanner was asked %v", method, text, got, want, asked)
			}
		}
	}
}

func TestMovesDoNotDependOnEarlierParses(t *testing.T) {
	var levels []string
	for i := range 100 {
		levels = append(levels, fmt.Sprintf("A%d -> A%d", i, i+1))
	}
	for rules, text := range map[string]string{
		strings.Join(levels, "\n") + "\nA100 -> a":     "a",
		"S -> A b\nA -> B | C\nB -> D\nC -> D\nD -> a": "a b",
		"S -> A A b\nA -> B B B\nB -> ε | C\nC -> ε":   "b",
	} {
		moves := func(p *parse.Parser) int {
			n, _ := mustParse(t, p, text, inGeneral).Moves(t.Context())
			return n
		}
		g := tg.Read(rules)
		want := moves(parse.New(g))
		for _, most := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 1000} {
			p := parse.New(g)
			_, _ = p.Parse(limit.Items.Set(t.Context(), most), parse.Text(text), inGeneral)
			if got := moves(p); got != want {
				t.Errorf("%.20q: %d moves after a parse within %d items, and %d at first", rules, got, most, want)
			}
		}
	}
}

// The first release took these within the default limit.
func TestVeryAmbiguousInputNeedsNoWholeForest(t *testing.T) {
	const tokens, bytesPerPack = 300, 12
	const packs = tokens * tokens * tokens / 6
	ctx := limit.Items.Set(t.Context(), packs/2)
	p, text := parse.New(tg.Read("S -> S S | a")), strings.Repeat("a ", tokens)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	r, err := p.Parse(ctx, parse.Text(text), parse.Options{})
	runtime.ReadMemStats(&after)
	leansLeft := strings.Repeat("(S ", tokens) + "a)" + strings.Repeat(" (S a))", tokens-1)
	if err != nil || r.Tree.String() != leansLeft {
		t.Fatalf("the tree is another, or the error is %v", err)
	}
	if used := after.TotalAlloc - before.TotalAlloc; used > packs*bytesPerPack {
		t.Errorf("the parse allocates %d bytes for %d packs", used, packs)
	}
	if at, err := r.Ambiguity(ctx); err != nil || at.IsZero() {
		t.Errorf("no second tree is found: %v", err)
	}
	if r, err := p.Parse(ctx, parse.Text(text+"?"), parse.Options{}); err != nil || r.Errors[0].Offset != len(text) {
		t.Errorf("a mistake at the end is not found: %v", err)
	}
}

// The stacks have two states at each token, which would double the forest.
func TestAWholeForestHasEachPackOnce(t *testing.T) {
	const tokens = 120
	r := mustParse(t, parse.New(tg.Read("S -> S S | a")), strings.Repeat("a ", tokens), parse.Options{})
	if _, err := r.Count(limit.Items.Set(t.Context(), tokens*tokens*tokens/5)); err != nil {
		t.Error(err)
	}
}

// In a crowded forest, packs are dropped by the rank of their first symbol. That does not order operations.
func TestOperationsInACrowdedForest(t *testing.T) {
	for _, rules := range []string{
		"S -> E E\nE -> F E | a | E a E | E b | a E\nF -> a | F F",
		"S -> E | S S\nE -> E E | E a E | b E | E b | a",
	} {
		g, err := notation.Read(t.Context(), "%operators E\n"+rules, notation.Options{})
		if err != nil {
			t.Fatal(err)
		}
		inputs := tg.LongInputs(g, 1, 40)
		inputs = append(inputs, strings.Repeat("a ", 27)+"b a a a b "+strings.Repeat("a ", 8)+"b b b b")
		for _, input := range inputs {
			if !checkAgainstPlainGLR(t, candidate{"general", parse.New(g), inGeneral}, input, 5_000_000) {
				t.Errorf("%s: %q is too long to check", rules, input)
			}
		}
	}
}

func TestATableMayAcceptWhatPrecedenceDoesNot(t *testing.T) {
	g := tg.Read("%left e ;; S -> i S T | x ;; T -> e S | ε %prec e")
	p, _ := tableParser(t, g, table.Options{Resolve: table.First})
	r := mustParse(t, p, "i i x e x e x", parse.Options{})
	if at, err := r.Ambiguity(t.Context()); count(t, r) != "1" || !at.IsZero() || err != nil {
		t.Errorf("%s trees, and an ambiguity at %v; %v", count(t, r), at, err)
	}
}

func TestALowLimitDoesNotSpoilLaterParses(t *testing.T) {
	for _, method := range []parse.Method{parse.Auto, parse.LR, parse.General, parse.Backtrack} {
		for most := 0; most < 500; most += 20 {
			p, options := parse.New(tg.Read("%left a ;; S -> a | a S a")), parse.Options{Method: method}
			_, _ = p.Parse(limit.Cells.Set(t.Context(), most), parse.Text("a a a"), options)
			if r := mustParse(t, p, "a a a", options); !r.OK() {
				t.Fatalf("%s, after a parse within %d cells: %v", method, most, r.Errors)
			}
		}
	}
}

func TestWhereTheTreesPart(t *testing.T) {
	long := strings.Repeat("a", 3000)
	for _, c := range []struct{ rules, text, want string }{
		{"S -> x ( E ) y\nE -> E + E | n", "x ( n + n + n ) y", "E: n + n + n"},
		{"S -> x ( E ) y\nE -> E + E | n", "x ( n + n ) y", ": "},
		{"S -> x A\nA -> B | C\nB -> b\nC -> b", "x b", "A: b"},
		{`S = "x" A . A = { "a" } { "a" } .`, "x a", "A: a"},
		{"S -> x A\nA -> A | a", "x a", "A: a"},
		{"%%\ns : 'x' t ; t : 'i' t | 'i' t 'e' t | 'y' ;", "x i i y e y", "t: i i y e y"},
		{"grammar G; s : 'x' t ; t : w+ ; w : 'a'+ ;", "x" + long, "t: " + long},
	} {
		g, err := notation.Read(t.Context(), c.rules, notation.Options{})
		if err != nil {
			t.Fatal(err)
		}
		r := mustParse(t, parse.New(g), c.text, parse.Options{})
		at, err := r.Ambiguity(limit.Items.Set(t.Context(), 500*len(c.text)))
		if got := at.Name() + ": " + at.Text(); err != nil || got != c.want {
			t.Errorf("%s: got %.40q, %v; want %.40q", c.rules, got, err, c.want)
		}
	}
}

// A simulation keeps no records of a right-recursive phrase that reaches far down the stack.
func TestPhrasesThatASimulationHasNotRecordedAreNotEqual(t *testing.T) {
	for _, rules := range []string{
		"%operators X ;; S -> Y X ;; Y -> X ;; X -> a | X a X | b X",
		"S -> Y X b ;; Y -> X ;; X -> b a X | a | b X",
	} {
		g, err := notation.Read(t.Context(), strings.ReplaceAll(rules, " ;; ", "\n"), notation.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p := parse.New(g)
		for _, input := range tg.Inputs(g, 8) {
			want, _ := tg.FirstTree(g, input)
			if r := mustParse(t, p, input, inGeneral); r.OK() && testtree.Reductions(r.Tree) != want {
				t.Errorf("%s: %q is reduced by %s, want %s", rules, input, testtree.Reductions(r.Tree), want)
				break
			}
		}
	}
}
