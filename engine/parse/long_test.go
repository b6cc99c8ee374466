package parse_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/limit"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/tree"
)

// The speed-ups look up to twelve tokens ahead, remember chains of reductions and rank trees.
// None of that shows on the short inputs that can all be tried.

// farSighted are grammars whose conflicts are settled late, or never.
var farSighted = []string{
	"S -> L a b ;; L -> a L | a",
	"S -> S T | T ;; T -> A X b | B X c ;; A -> a ;; B -> a ;; X -> x X | x",
	"S -> T S | ε ;; T -> A X b | B X c ;; A -> a ;; B -> a ;; X -> X x | ( S )",
	"S -> a S a | b S b | a | b",
	"S -> i S | i S e S | { L } | x ;; L -> S L | ε",
	"S -> L S | L ;; L -> a L | a | ( S )",
	"E -> E + E | E * E | ( E ) | - E | x",
	"S -> a | S S | ( S )",
	"S -> A ;; A -> S S S | S b S | a",
	"S -> S S | a S b | ε",
}

// A summary is what the parsers must agree on.
type summary struct{ wrong, expected, trees, first string }

func summaryOfVerdict(v tg.Verdict) summary {
	switch {
	case v.Wrong >= 0:
		return summary{wrong: fmt.Sprint(v.Wrong), expected: fmt.Sprint(v.Expected)}
	case v.Trees == nil: // there is no first tree
		return summary{trees: "infinitely many"}
	}
	return summary{trees: v.Trees.String(), first: fmt.Sprint(v.First)}
}

// summarise also checks that the tree is one of the grammar and of the input.
func summarise(t *testing.T, g *grammar.Grammar, input string, root tree.Node, e *parse.Error, trees *big.Int) summary {
	t.Helper()
	text, err := testtree.Check(g, root)
	if err != nil || !strings.HasPrefix(input, text) || e == nil && text != input {
		t.Fatalf("%s\non %q, the tree has the text %q: %v", tg.Show(g), input, text, err)
	}
	v := tg.Verdict{Wrong: -1, Trees: trees}
	if e != nil {
		v.Wrong, v.Expected = len(strings.Fields(input[:e.Offset])), e.Expected
	}
	root.Walk(func(n tree.Node, _ int) bool {
		if n.Production() >= 0 {
			v.First = append(v.First, n.Production())
		}
		return true
	})
	return summaryOfVerdict(v)
}

func summaryOfParse(t *testing.T, c candidate, input string) summary {
	t.Helper()
	r := mustParse(t, c.parser, input, c.options)
	trees, err := r.Count(t.Context())
	accepts, acceptsErr := c.parser.Accepts(t.Context(), parse.Text(input))
	if err != nil || acceptsErr != nil || accepts != r.OK() {
		t.Fatalf("%s\n%s on %q: ok = %v, accepts = %v; %v, %v",
			tg.Show(c.parser.Grammar()), c.name, input, r.OK(), accepts, err, acceptsErr)
	}
	at, err := r.Ambiguity(t.Context())
	if err != nil || at.IsZero() != (trees != nil && trees.Cmp(big.NewInt(1)) <= 0) {
		t.Fatalf("%s\n%s on %q: %v trees, and an ambiguity at %v; %v",
			tg.Show(c.parser.Grammar()), c.name, input, trees, at, err)
	}
	return summarise(t, c.parser.Grammar(), input, r.Tree, append(r.Errors, nil)[0], trees)
}

// checkAgainstEarley holds every method against an independent parser. It reports false if that has given up.
func checkAgainstEarley(t *testing.T, g *grammar.Grammar, all []candidate, input string) bool {
	v, ok := tg.Earley(g, input)
	for _, c := range all {
		isTooSlow := c.options.Method == parse.Backtrack && len(input) > 12
		if !ok || isTooSlow {
			continue
		}
		if got, want := summaryOfParse(t, c, input), summaryOfVerdict(v); got != want {
			t.Fatalf("%s\n%s on %q:\n got %+v\nwant %+v", tg.Show(g), c.name, input, got, want)
		}
	}
	return ok
}

func TestAllMethodsAgreeWithEarleyOnLongInputs(t *testing.T) {
	t.Parallel()
	long := 0
	for seed := range tg.Seeds(200) {
		g := tg.Random(seed)
		if seed%5 == 0 {
			g = tg.Read(farSighted[seed/5%len(farSighted)])
		}
		if g.UsesEnd() {
			continue
		}
		all := candidates(t, g)
		// Where Earley's parser gives up, the input is too ambiguous for it. A shorter one will do.
		for length, isChecked := 300, false; !isChecked; length /= 3 {
			isChecked = true
			for _, input := range tg.LongInputs(g, seed, length) {
				isChecked = isChecked && checkAgainstEarley(t, g, all, input)
				if isChecked && length >= 100 {
					long++
				}
			}
		}
	}
	if long < 150 {
		t.Errorf("only %d inputs had a hundred tokens", long)
	}
}

// These grammars are beyond Earley's parser, by their precedence or by the number of their trees.
func TestSpeedUpsAgreeWithThePlainGeneralParser(t *testing.T) {
	t.Parallel()
	long := 0
	for seed := range tg.Seeds(120) {
		var g *grammar.Grammar
		switch seed % 4 {
		case 0:
			g = tg.Read(farSighted[seed/4%len(farSighted)])
		case 1:
			g = tg.RandomWithPrecedence(seed / 4)
		case 2:
			g = tg.RandomOperatorRule(seed / 4)
		default:
			g = tg.Random(seed / 4)
		}
		c := candidate{"general", parse.New(g), inGeneral}
		for length, isChecked := 300, false; !isChecked; length /= 2 {
			isChecked = true
			for _, input := range tg.LongInputs(g, seed, length) {
				isChecked = isChecked && checkAgainstPlainGLR(t, c, input, 200_000)
				if isChecked && length >= 150 {
					long++
				}
			}
		}
	}
	if long < 120 {
		t.Errorf("only %d inputs had 150 tokens", long)
	}
}

// checkAgainstPlainGLR reports false if the plain parser would take too long.
func checkAgainstPlainGLR(t *testing.T, c candidate, input string, mostItems int) bool {
	g := c.parser.Grammar()
	root, e, trees, err := parse.PlainGLR(limit.Items.Set(t.Context(), mostItems), c.parser, input)
	if err != nil {
		return false
	}
	want := summarise(t, g, input, root, e, trees)
	got := summaryOfParse(t, c, input)
	if e != nil && len(g.Levels()) > 0 { // the referee may correct the error of a table
		got.wrong, got.expected = want.wrong, want.expected
	}
	if got != want {
		t.Fatalf("%s\non %q:\n got %+v\nwant %+v", notation.Write(g, notation.Style{}), input, got, want)
	}
	return true
}

func FuzzParsers(f *testing.F) {
	f.Add(3, []byte{0, 1, 1})
	f.Add(11, []byte("a much longer input, of which each byte is one token"))
	f.Fuzz(func(t *testing.T, seed int, tokens []byte) {
		g := tg.Random(seed)
		if g.UsesEnd() || g.End() == 0 {
			g = tg.Read(farSighted[uint(seed)%uint(len(farSighted))])
		}
		var names []string
		for _, b := range tokens[:min(len(tokens), 200)] {
			names = append(names, g.Name(grammar.Symbol(b)%g.End()))
		}
		checkAgainstEarley(t, g, candidates(t, g), strings.Join(names, " "))
	})
}
