package transform_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

type rewrite func(context.Context, *grammar.Grammar) (*grammar.Grammar, error)

func inlineLast(ctx context.Context, g *grammar.Grammar) (*grammar.Grammar, error) {
	return transform.Inline(ctx, g, grammar.Symbol(g.NumSymbols()-1))
}

func TestTextbookAnswers(t *testing.T) {
	for _, c := range []struct {
		rewrite  rewrite
		in, want string
	}{
		{transform.RemoveLeftRecursion, "E -> E + T | T", "E -> T E' ;; E' -> + T E' | ε"},
		{transform.RemoveLeftRecursion, "S -> A a | b ;; A -> A c | S d | ε",
			"S -> A a | b ;; A -> b d A' | A' ;; A' -> c A' | a d A' | ε"},
		{transform.RemoveLeftRecursion, "S -> A ;; A -> A a | E' ;; S -> A' ;; E' -> x",
			"S -> A ;; A -> E' A'' ;; A'' -> a A'' | ε ;; S -> A' ;; E' -> x"},
		{transform.RemoveLeftRecursion, "A -> B A c | d ;; B -> b | ε",
			"A -> B' A c A' | d A' ;; A' -> c A' | ε ;; B' -> b"},
		{transform.RemoveLeftRecursion, "S -> A | a ;; A -> S | b", "S -> b | a"},
		{transform.LeftFactor, "S -> i E t S | i E t S e S | a ;; E -> b",
			"S -> i E t S S' | a ;; S' -> e S | ε ;; E -> b"},
		{transform.LeftFactor, "A -> a b c | a b d | a e", "A -> a A'' ;; A' -> c | d ;; A'' -> b A' | e"},
		{transform.RemoveEpsilon, "S -> A B c ;; A -> a A A | ε ;; B -> b | ε",
			"S -> A B c | A c | B c | c ;; A -> a A A | a A | a ;; B -> b"},
		{transform.RemoveEpsilon, "S -> a S b | ε", "S' -> S | ε ;; S -> a S b | a b"},
		{transform.RemoveUnits, "E -> E + T | T ;; T -> T * F | F ;; F -> ( E ) | id",
			"E -> E + T | T * F | ( E ) | id ;; T -> T * F | ( E ) | id ;; F -> ( E ) | id"},
		{transform.RemoveUseless, "S -> A B | a ;; A -> b ;; B -> B b", "S -> a"},
		{inlineLast, "S -> A | A c A ;; A -> ε | a", "S -> a | c | c a | a c | a c a | ε"},
		{transform.ToCNF, "S -> a S b | c", "S -> A' S' | c ;; S' -> S B' ;; A' -> a ;; B' -> b"},
		{transform.ToLL1, "Z -> k | Y ;; Y -> k n", "Z -> k Z' ;; Z' -> n | ε"},
		{transform.ToLL1, "A -> B x ;; B -> x | ε", "A -> x A' ;; A' -> x | ε"},
		{transform.ToLL1, "Sum -> Sum + Sum | n", "Sum -> Sum1 Sum' ;; Sum' -> + Sum1 Sum' | ε ;; Sum1 -> n"},
		{transform.ToLL1, "L -> L a a | a | ε", "L -> a L | ε"},
		{transform.ToLL1, "P -> k | P m | Q : Q ;; Q -> k | Q m",
			"P -> k P'' ;; P'' -> m P'' | : k P''' | ε ;; P''' -> m P''' | ε"},
		{transform.ToLL1, "S -> b S b c | ε", "S -> b b S' | ε ;; S' -> b S'' | c ;; S'' -> b S' b c b c | c b c"},
		{transform.Mend, "S -> if S | if S else S | at I ;; I -> V | O : V ;; O -> V | ε ;; V -> n | ( V )",
			"S -> if S S' | at I ;; S' -> else S | ε ;; I -> V I' | : V ;; I' -> : V | ε ;; V -> n | ( V )"},
		{transform.RemoveLeftRecursion, "e -> x | A | B | C | D | E | F ;; " +
			"A -> e a e ;; B -> e b e ;; C -> e c e ;; D -> e d e ;; E -> e + e ;; F -> e f e",
			"e -> x e' ;; e' -> a e e' | b e e' | c e e' | d e e' | + e e' | f e e' | ε ;; " +
				"A -> e a e ;; B -> e b e ;; C -> e c e ;; D -> e d e ;; E -> e + e ;; F -> e f e"},
		{transform.ToLL1, "S -> A a | b ;; A -> S c | d", "S -> d a S' | b S' ;; S' -> c a S' | ε"},
	} {
		h, err := c.rewrite(t.Context(), tg.Read(c.in))
		if err != nil {
			t.Errorf("%s: %v", c.in, err)
		} else if got := tg.Show(h); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.in, got, c.want)
		}
	}
}

func some(g *grammar.Grammar, bad func(p grammar.Production) bool) bool {
	return slices.ContainsFunc(g.Productions(), bad)
}

func epsilonFree(g *grammar.Grammar) bool {
	used := some(g, func(p grammar.Production) bool { return slices.Contains(p.Body, g.Start()) })
	return !some(g, func(p grammar.Production) bool { return len(p.Body) == 0 && (p.Head != g.Start() || used) })
}

// leftRecursive follows leftmost symbols by brute force.
func leftRecursive(g *grammar.Grammar) bool {
	yields := tg.Yields(g, 0)
	for a := range g.Nonterminals() {
		seen := map[grammar.Symbol]bool{}
		for queue := []grammar.Symbol{a}; len(queue) > 0; queue = queue[1:] {
			for _, p := range g.Alternatives(queue[0]) {
				for _, x := range g.Productions()[p].Body {
					if !seen[x] {
						seen[x], queue = true, append(queue, x)
					}
					if yields[x][""] == 0 {
						break
					}
				}
			}
		}
		if seen[a] {
			return true
		}
	}
	return false
}

func isLL1(g *grammar.Grammar) bool {
	sets, _ := analysis.New(context.Background(), g)
	tab, _ := table.New(context.Background(), sets, table.Options{})
	return tab.OK()
}

var transforms = []struct {
	name    string
	rewrite rewrite
	form    func(*grammar.Grammar) bool
}{
	{"remove_left_recursion", transform.RemoveLeftRecursion, func(g *grammar.Grammar) bool {
		return !leftRecursive(g)
	}},
	{"left_factor", transform.LeftFactor, func(g *grammar.Grammar) bool {
		seen := map[string]bool{}
		return !some(g, func(p grammar.Production) bool {
			key := tg.Word(p.Head) + tg.Word(p.Body[:min(1, len(p.Body))]...)
			defer func() { seen[key] = true }()
			return seen[key]
		})
	}},
	{"remove_epsilon", transform.RemoveEpsilon, epsilonFree},
	{"remove_units", transform.RemoveUnits, func(g *grammar.Grammar) bool {
		return !some(g, func(p grammar.Production) bool { return len(p.Body) == 1 && !g.IsTerminal(p.Body[0]) })
	}},
	{"remove_useless", transform.RemoveUseless, tg.IsReduced},
	{"to_cnf", transform.ToCNF, func(g *grammar.Grammar) bool {
		return epsilonFree(g) && !some(g, func(p grammar.Production) bool {
			return len(p.Body) > 2 || len(p.Body) > 0 && slices.ContainsFunc(p.Body, g.IsTerminal) != (len(p.Body) == 1)
		})
	}},
	{"left_corner", transform.LeftCorner, nil},
	{"inline", inlineLast, nil},
	{"mend", transform.Mend, nil},
}

const maxLength = 4

// checkRewrite holds h against g: the same sentences, and trees that map back, partial ones too.
func checkRewrite(t *testing.T, name string, g, h *grammar.Grammar) {
	t.Helper()
	fail := func(format string, input string, problem error) {
		t.Helper()
		t.Fatalf("%s of %s\ngives %s\n"+format, name, tg.Show(g), tg.Show(h), input, problem)
	}
	want, got := tg.Language(g, maxLength), tg.Language(h, maxLength)
	lossy := false
	for x := h; x != g; x = x.Origin().From {
		lossy = lossy || x.Origin().Back.Lossy
	}
	if !maps.EqualFunc(want, got, func(a, b int) bool { return lossy || a == b }) {
		t.Fatalf("%s of %s\ngives %s\nwith sentences %v, want %v", name, tg.Show(g), tg.Show(h), got, want)
	}
	parser := parse.New(h)
	for _, input := range slices.Concat(slices.Sorted(maps.Keys(want)), tg.Inputs(h, 2)) {
		r, err := parser.Parse(t.Context(), parse.Terminals(strings.Fields(input)...), parse.Options{Recover: true})
		if err != nil {
			fail("%q: %v", input, err)
		}
		back, err := r.Tree.Original(t.Context())
		if err != nil {
			fail("%q: %v", input, err)
		}
		if text, err := testtree.Check(g, back); err != nil || text != input {
			fail("%q maps back badly: %v", input, err)
		}
	}
}

func TestTransformsKeepTheLanguageAndMapTreesBack(t *testing.T) {
	for _, c := range transforms {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			for seed := range tg.Seeds(300) {
				g := tg.Random(seed)
				h, err := c.rewrite(t.Context(), g)
				_, empty := errors.AsType[*transform.NoSentencesError](err)
				if empty && len(tg.NewK(g, 1).Continuations(nil)) == 0 {
					continue
				}
				if err != nil {
					t.Fatalf("%s: %v", tg.Show(g), err)
				}
				if c.form != nil && (!c.form(h) || c.form(g) && tg.IsReduced(g) && h != g) {
					t.Fatalf("%s\ngives %s\nwhich is not in form, or needed no change", tg.Show(g), tg.Show(h))
				}
				checkRewrite(t, c.name, g, h)
			}
		})
	}
}

func TestLeftCornerLeavesOnlyCycles(t *testing.T) {
	for seed := range tg.Seeds(300) {
		g := tg.Random(seed)
		hasCycle := slices.ContainsFunc(slices.Collect(g.Nonterminals()), analysis.NewStructure(g).Cyclic)
		if h, err := transform.LeftCorner(t.Context(), g); err == nil && !hasCycle && leftRecursive(h) {
			t.Fatalf("%s\ngives %s", tg.Show(g), tg.Show(h))
		}
	}
}

func TestChainsMapBack(t *testing.T) {
	for seed := range tg.Seeds(200) {
		g := tg.Random(seed)
		h, names := g, ""
		for i := range 3 {
			c := transforms[(seed/2>>(3*i)+i)%(len(transforms)-1)]
			if next, err := c.rewrite(limit.Symbols.Set(t.Context(), 300), h); err == nil {
				h, names = next, names+" "+c.name
			}
		}
		checkRewrite(t, names, g, h)
	}
}

func TestToLL1MendsTheTextbook(t *testing.T) {
	mendable := strings.Fields("common-prefix id-list ll2 derivation-order if-while ubdz expr " +
		"indirect backtrack full-not-strong ll5 indirect-with-empty")
	for _, c := range tg.Textbook() {
		g := tg.Read(c.Grammar)
		h, err := transform.ToLL1(t.Context(), g)
		if _, stuck := errors.AsType[*transform.StuckError](err); stuck && !slices.Contains(mendable, c.Name) {
			continue
		}
		if err != nil || !isLL1(h) {
			t.Errorf("%s: %v", c.Name, err)
			continue
		}
		checkRewrite(t, c.Name, g, h)
	}
}

func TestExplosionsStopAtTheLimit(t *testing.T) {
	var body, rules string
	for _, c := range "abcdefghijklmnopqrstuvwxyzαβγδζηθικμνξπρ" {
		body += " N" + string(c)
		rules += " ;; N" + string(c) + " -> " + string(c) + " | ε"
	}
	g, ctx := tg.Read("S ->"+body+rules), limit.Symbols.Set(t.Context(), 100_000)
	if _, err := transform.RemoveEpsilon(ctx, g); err == nil || !strings.Contains(err.Error(), "max_symbols") {
		t.Errorf("2^40 bodies gave %v", err)
	}
	if _, err := transform.ToCNF(ctx, g); err != nil {
		t.Errorf("ToCNF need not explode: %v", err)
	}
}

func TestLongChainOfUnits(t *testing.T) {
	const n = 5000
	var b strings.Builder
	for i := range n {
		fmt.Fprintf(&b, "A%d -> A%d\n", i, i+1)
	}
	fmt.Fprintf(&b, "A%d -> a\n", n)
	g := tg.Read(b.String())
	h, err := transform.RemoveUnits(limit.Symbols.Set(t.Context(), 20*n), g)
	if err != nil {
		t.Fatal(err)
	}
	r, _ := parse.New(h).Parse(t.Context(), parse.Text("a"), parse.Options{})
	back, _ := r.Tree.Original(t.Context())
	if text, err := testtree.Check(g, back); err != nil || text != "a" {
		t.Errorf("%q, %v", text, err)
	}
}
