package parse_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/table"
)

const exprLL1 = "E -> T E' ;; E' -> + T E' | ε ;; T -> F T' ;; T' -> * F T' | ε ;; F -> ( E ) | id"

func tableParser(t testing.TB, g *grammar.Grammar, options table.Options) (*parse.Parser, error) {
	t.Helper()
	sets, err := analysis.New(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	tab, err := table.New(t.Context(), sets, options)
	if err != nil {
		return nil, err
	}
	return parse.ForTable(tab)
}

func mustParse(t testing.TB, p *parse.Parser, text string, options parse.Options) *parse.Result {
	t.Helper()
	r, err := p.Parse(t.Context(), parse.Text(text), options)
	if err != nil {
		t.Fatalf("%s on %q with %+v: %v", tg.Show(p.Grammar()), text, options, err)
	}
	return r
}

func count(t *testing.T, r *parse.Result) string {
	t.Helper()
	n, err := r.Count(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if n == nil {
		return `"infinite"`
	}
	return n.String()
}

func TestTextbookTrees(t *testing.T) {
	for _, c := range tg.Textbook() {
		p := parse.New(tg.Read(c.Grammar))
		for input, want := range c.Trees {
			for _, method := range []parse.Method{parse.Auto, parse.General} {
				if got := count(t, mustParse(t, p, input, parse.Options{Method: method})); got != string(want) {
					t.Errorf("%s, %s: %q has %s trees, want %s", c.Name, method, input, got, want)
				}
			}
		}
	}
}

type candidate struct {
	name    string
	parser  *parse.Parser
	options parse.Options
}

func candidates(t *testing.T, g *grammar.Grammar) []candidate {
	p := parse.New(g)
	all := []candidate{{"auto", p, parse.Options{}}, {"general", p, parse.Options{Method: parse.General}}}
	for _, options := range []table.Options{{}, {K: 2}, {K: 3}, {K: 3, Strong: true}} {
		if p, err := tableParser(t, g, options); err == nil {
			all = append(all, candidate{fmt.Sprintf("table %d %v", options.K, options.Strong), p, parse.Options{}})
		}
	}
	for _, kind := range []lr.Kind{lr.LR0, lr.SLR, lr.LALR, lr.LR1} {
		if p, err := parse.ForLR(lrTable(t, g, lr.Options{Kind: kind})); err == nil {
			all = append(all, candidate{string(kind), p, parse.Options{}})
		}
	}
	for _, c := range all {
		c.name, c.options.Recover = c.name+" recovering", true
		all = append(all, c)
	}
	_, err := p.Parse(t.Context(), parse.Text(""), parse.Options{Method: parse.Backtrack})
	if _, refused := errors.AsType[*parse.LeftRecursionError](err); !refused {
		all = append(all, candidate{"backtrack", p, parse.Options{Method: parse.Backtrack}})
	}
	return all
}

// firstError finds by brute force the first token that no sentence has, and those that some have there.
func firstError(g *grammar.Grammar, brute *tg.K, input string) (found string, expected []string) {
	var prefix []grammar.Symbol
	for _, name := range strings.Fields(input) {
		if !slices.Contains(brute.Continuations(prefix), name) {
			return name, brute.Continuations(prefix)
		}
		t, _ := g.Terminal(name)
		prefix = append(prefix, t)
	}
	return "$", brute.Continuations(prefix)
}

func TestAllMethodsAgreeWithBruteForce(t *testing.T) {
	const maxLength = 4
	for part := range 2 {
		t.Run(fmt.Sprint(part), func(t *testing.T) {
			t.Parallel()
			for seed := range tg.Seeds(120) {
				g := tg.Random(2*seed + part)
				language, brute, all := tg.Language(g, maxLength), tg.NewK(g, maxLength+1), candidates(t, g)
				for _, input := range tg.Inputs(g, maxLength) {
					found, expected := firstError(g, brute, input)
					for _, c := range all {
						if problem := check(t, c, input, language[input], found, expected); problem != nil {
							t.Fatalf("%s\n%s on %q: %v", tg.Show(g), c.name, input, problem)
						}
					}
				}
			}
		})
	}
}

func check(t *testing.T, c candidate, input string, trees int, found string, expected []string) error {
	g, r := c.parser.Grammar(), mustParse(t, c.parser, input, c.options)
	accepts, err := c.parser.Accepts(t.Context(), parse.Text(input))
	if err != nil || accepts != (trees > 0) || r.OK() != accepts {
		return fmt.Errorf("ok = %v, accepts = %v, %v; it has %d trees", r.OK(), accepts, err, trees)
	}
	text, err := testtree.Check(g, r.Tree)
	if err != nil || !strings.HasPrefix(input, text) || text != input && (r.OK() || c.options.Recover) {
		return fmt.Errorf("the tree %v has the text %q: %v", r.Tree, text, err)
	}
	trace, err := r.Trace(t.Context())
	if err != nil || (trace.Moves[len(trace.Moves)-1].Kind == parse.Accept) != r.OK() {
		return fmt.Errorf("trace: %+v, %v", trace, err)
	}
	if !r.OK() {
		if e := r.Errors[0]; e.Found != found || !slices.Equal(e.Expected, expected) {
			return fmt.Errorf("found %s and expected %v, want %s and %v", e.Found, e.Expected, found, expected)
		}
		return nil
	}
	n, err := r.Count(t.Context())
	if err != nil || (n != nil && n.Int64() < tg.Many || trees < tg.Many) && (n == nil || n.Int64() != int64(trees)) {
		return fmt.Errorf("%v trees, want %d: %v", n, trees, err)
	}
	const most = 12
	seen := map[string]bool{}
	for tree, err := range r.Trees(t.Context()) {
		if err == nil {
			text, err = testtree.Check(g, tree)
		}
		if err != nil || text != input || seen[testtree.Identity(tree)] {
			return fmt.Errorf("the tree %v is wrong or repeated: %v", tree, err)
		}
		seen[testtree.Identity(tree)] = true
		if len(seen) == most {
			break
		}
	}
	if len(seen) != min(trees, most) {
		return fmt.Errorf("%d trees listed, of %d", len(seen), trees)
	}
	return nil
}

// A resolved table accepts only part of the language, but must end, and say the truth about what it takes.
func TestResolvedTables(t *testing.T) {
	for seed := range tg.Seeds(300) {
		g, k := tg.Random(seed), 1+seed/2%2
		p, err := tableParser(t, g, table.Options{K: k, Resolve: table.First})
		if _, loops := errors.AsType[*table.LoopError](err); loops {
			continue
		}
		language := tg.Language(g, 3)
		for _, input := range tg.Inputs(g, 3) {
			r := mustParse(t, p, input, parse.Options{Recover: seed%3 == 0})
			accepts, _ := p.Accepts(t.Context(), parse.Text(input))
			if _, err := testtree.Check(g, r.Tree); err != nil || accepts != r.OK() || r.OK() && language[input] == 0 {
				t.Fatalf("%s, k = %d, on %q: ok = %v, accepts = %v, %v", tg.Show(g), k, input, r.OK(), accepts, err)
			}
		}
	}
}

func TestDanglingElseBindsToTheNearestIf(t *testing.T) {
	p, err := tableParser(t, tg.Read("S -> i S X | a ;; X -> e S | ε"), table.Options{Resolve: table.First})
	if err != nil {
		t.Fatal(err)
	}
	r := mustParse(t, p, "i i a e a", parse.Options{})
	if got, want := r.Tree.String(), "(S i (S i (S a) (X e (S a))) (X))"; got != want || count(t, r) != "2" {
		t.Errorf("got %s of %s trees, want %s of 2", got, count(t, r), want)
	}
}

func moves(t *testing.T, r *parse.Result, kinds ...parse.MoveKind) string {
	t.Helper()
	trace, err := r.Trace(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	var list []string
	for _, m := range trace.Moves {
		if kinds == nil || slices.Contains(kinds, m.Kind) {
			list = append(list, fmt.Sprintf("%s %s@%d", m.Kind, trace.Grammar.Name(trace.Slots[m.Top].Symbol), m.Token))
		}
	}
	return strings.Join(list, ", ")
}

func TestBacktrackingTrace(t *testing.T) {
	r := mustParse(t, parse.New(tg.Read("S -> c A d ;; A -> a b | a")), "cad", parse.Options{Method: parse.Backtrack})
	const firstTry = "guess S@0, match c@0, guess A@1, match a@1, fail b@2, "
	want := firstTry + "retreat A@1, guess A@1, match a@1, match d@2, accept $@3"
	if got := moves(t, r); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestRecovery(t *testing.T) {
	const statements = "P -> S ; P | ε ;; S -> id = E | print E ;; " + exprLL1
	for _, c := range []struct {
		grammar, input string
		errors         int
		moves          string
	}{
		{exprLL1, ") id * + id", 2, "skip E@0, pop F@3"},
		{exprLL1, "( id + id", 1, "pop )@4"},
		{exprLL1, "id + id ) * id", 1, "skip T'@3"},
		{exprLL1, "id id @ id + id", 2, "skip T'@1, skip T'@2, skip T'@3"},
		{exprLL1, "id ( id + id ) * id", 1, "insert +@1"},
		{statements, "id = ; print ; id = id ;", 2, "pop E@2, pop E@4"},
		{statements, "id = id print id ; id = id ;", 1, "skip T'@3, skip T'@4"},
	} {
		p := parse.New(tg.Read(c.grammar))
		r := mustParse(t, p, c.input, parse.Options{Recover: true})
		if got := moves(t, r, parse.Skip, parse.Pop, parse.Insert); len(r.Errors) != c.errors || got != c.moves {
			t.Errorf("%q: %s with errors %v; want %s with %d", c.input, got, r.Errors, c.moves, c.errors)
		}
		r = mustParse(t, p, c.input, parse.Options{Recover: true, Method: parse.General})
		if len(r.Errors) != c.errors {
			t.Errorf("%q, general: errors %v; want %d", c.input, r.Errors, c.errors)
		}
	}
}

func TestSynchronisingTokens(t *testing.T) {
	g := tg.Read("S -> { A b } ;; A -> a")
	closer, _ := g.Terminal("}")
	sync := []parse.Sync{{Nonterminal: parse.AnyNonterminal, Token: closer}}
	r := mustParse(t, parse.New(g), "{ }", parse.Options{Recover: true, Sync: sync})
	if got, want := r.Tree.String(), "(S { ?A ?b })"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMessages(t *testing.T) {
	p := parse.New(tg.Read(exprLL1))
	for input, want := range map[string]string{
		"id +\n  * id": "2:3: unexpected '*'; expected '(' or 'id'\n    * id\n    ^",
		"( id\n\n":     "1:5: unexpected end of input; expected '+', '*' or ')'\n  ( id\n      ^",
		"id )":         "1:4: unexpected ')'; expected '+', '*' or the end of input\n  id )\n     ^",
	} {
		if got := mustParse(t, p, input, parse.Options{}).Errors[0].Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestGeneralParserIsLinearOnLists(t *testing.T) {
	for _, text := range []string{
		"L -> L a | a", "L -> a L | a", "L -> a R ;; R -> L | ε", "L -> a L | ε",
		"L -> a L N | a ;; N -> ε", "L -> a L N N | ε ;; N -> ε | b",
		"S -> L a | L a a a a a a a a a a b ;; L -> a L N | ε ;; N -> ε",
	} {
		items := func(n int) int {
			r := mustParse(t, parse.New(tg.Read(text)), strings.Repeat("a ", n), parse.Options{Method: parse.General})
			moves, _ := r.Moves(t.Context())
			return moves
		}
		if small, large := items(500), items(5000); large > 11*small {
			t.Errorf("%s: %d items for 500 tokens, %d for 5,000", text, small, large)
		}
	}
}

func TestCountsWithoutListing(t *testing.T) {
	r := mustParse(t, parse.New(tg.Read("S -> S S | a")), strings.Repeat("a", 100), parse.Options{})
	if got, catalan99 := count(t, r), "227508830794229349661819540395688853956041682601541047340"; got != catalan99 {
		t.Errorf("got %s, want %s", got, catalan99)
	}
}

func TestDeepNesting(t *testing.T) {
	const depth = 100_000
	input := strings.Repeat("(", depth) + "id" + strings.Repeat(")", depth)
	for _, method := range []parse.Method{parse.LL, parse.General} {
		r := mustParse(t, parse.New(tg.Read("E -> E + T | T ;; T -> ( E ) | id")), input, parse.Options{Method: method})
		if got := len(slices.Collect(r.Tree.Leaves())); !r.OK() || got != 2*depth+1 || r.Tree.Text() != input {
			t.Errorf("%s: ok = %v with %d leaves", method, r.OK(), got)
		}
	}
}

func TestOneMistakeGivesOneMessage(t *testing.T) {
	g := tg.Read("P -> S ; P | ε ;; S -> id = E | print E | { P } ;; " + exprLL1)
	p := parse.New(g)
	tokens := strings.Fields("id = ( id + id ) * id ; { print id * ( id ) ; id = id ; } ; print id + id ;")
	for i := range tokens {
		for _, put := range append(g.Names(slices.Collect(g.Terminals())), "", "?") {
			for _, taken := range []int{0, 1} {
				input := strings.Join(slices.Concat(tokens[:i], []string{put}, tokens[i+taken:]), " ")
				for _, method := range []parse.Method{parse.LL, parse.General, parse.LR} {
					if r := mustParse(t, p, input, parse.Options{Recover: true, Method: method}); len(r.Errors) > 1 {
						t.Errorf("%s: %v", method, r.Errors)
					}
				}
			}
		}
	}
}
