package explain_test

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/table"
)

func lrExplainer(t *testing.T, g *grammar.Grammar, options lr.Options) *explain.LRExplainer {
	t.Helper()
	tab, err := lr.New(t.Context(), g, options)
	if err != nil {
		t.Fatal(err)
	}
	return explain.NewLR(tab)
}

func marked(g *grammar.Grammar, x language.Example) string {
	if !x.Found {
		return "none"
	}
	return strings.Join(slices.Insert(g.Names(x.Sentence), x.Point, "•"), " ")
}

func TestLRCausesAndAdvice(t *testing.T) {
	for _, c := range []struct {
		rules    string
		kind     lr.Kind
		groups   int
		cause    explain.Cause
		examples string
		said     string // a part of the reason or the advice
	}{
		{
			"E -> E + T | T ;; T -> T * n | n", lr.LR0, 1, explain.NoLookahead,
			"n • * n, none",
			`lr.Kind("slr") settles this: the grammar is SLR(1).`,
		},
		{
			"S -> A a A b | B b B a ;; A -> ε ;; B -> ε", lr.LR0, 2, explain.NoLookahead,
			"• a b, none",
			`B → ε even before “a”, which never follows B in this state. lr.Kind("lalr") settles this`,
		},
		{
			"S -> n a x | P a y | n b z | P b z ;; P -> n", lr.LALR, 2, explain.MoreLookahead,
			"n • a x, n • a y",
			"2 tokens would tell. transform.Inline of P puts the decision off.",
		},
		{
			"S -> L = R | R ;; L -> * R | id ;; R -> L", lr.SLR, 1, explain.CoarseFollow,
			"id • = id, none",
			`lr.Kind("lalr") settles this`,
		},
		{
			"S -> a A d | b B d | a B e | b A e ;; A -> c ;; B -> c", lr.LALR, 1, explain.MergedStates,
			"a c • d, b c • d",
			"the grammar is LR(1)",
		},
		{
			"E -> E * E | E + E | E - E | - E | n", lr.LALR, 1, explain.MissingPrecedence,
			"- n • * n, - n • * n",
			"Declare “%left '+' '-'”, “%left '*'”, “%right UNARY”, and end E → - E with “%prec UNARY”",
		},
		{
			"%left * ;; E -> E + E | E * E | n", lr.LALR, 1, explain.MissingPrecedence,
			"n + n • + n, n + n • + n",
			"Add “%left '+'” before “%left '*'”.",
		},
		{
			"%precedence + ;; E -> E + E | n", lr.LALR, 1, explain.MissingPrecedence,
			"n + n • + n, n + n • + n",
			"Change “%precedence '+'” to “%left '+'”.",
		},
		{
			"e -> add | n ;; add -> e + e", lr.LALR, 1, explain.MissingPrecedence,
			"n + n • + n, n + n • + n",
			"Declare “%left '+'”.",
		},
		{
			"S -> if c then S | if c then S else S | a", lr.LALR, 1, explain.DanglingElse,
			"if c then a • else a, if c then if c then a • else a",
			"Declare “%precedence then”, “%precedence else”",
		},
		{
			"S -> if S X | a ;; X -> else S | ε", lr.LALR, 1, explain.DanglingElse,
			"if a • else a, if if a • else a",
			"end X → ε with “%prec SHORT”",
		},
		{
			"S -> A x y | B x z ;; A -> a ;; B -> a", lr.LALR, 1, explain.MoreLookahead,
			"a • x y, a • x z",
			`2 tokens would tell. transform.Inline of A and then transform.Inline of B puts the decision off`,
		},
		{
			"S -> A X y | B X z ;; A -> a ;; B -> a ;; X -> X x | x", lr.LALR, 1, explain.MoreLookahead,
			"a • x y, a • x z",
			"It is no ambiguity",
		},
		{
			"S -> a S a | ε", lr.LALR, 1, explain.MoreLookahead,
			"a • a a a, a • a",
			"and so rejects the sentence “a a”",
		},
		{
			"E -> E + E | E * E | - E | n", lr.LALR, 1, explain.MissingPrecedence,
			"- n • + n, - n • + n",
			"Declare “%left '+'”, “%left '*'”, “%right '-'”;",
		},
		{
			"E -> E E | E o E | E * | a", lr.LALR, 1, explain.MissingPrecedence,
			"a a • o a, a a • o a",
			"Declare “%left o”, “%left a JUXTAPOSED”, “%left '*'”, and end E → E E with “%prec JUXTAPOSED”",
		},
		{
			"E -> E O E | n ;; O -> + | -", lr.LALR, 1, explain.MissingPrecedence,
			"n + n • + n, n + n • + n",
			"end E → E O E with “%prec '+'”",
		},
		{
			"E -> E O E | n ;; O -> + | *", lr.LALR, 1, explain.MissingPrecedence,
			"n + n • + n, n + n • + n",
			"Give each operator of E → E O E a production of its own. Declare “%left '+'”, “%left '*'”;",
		},
		{
			"S -> x R C ;; R -> , x R | ε ;; C -> , | ε", lr.LALR, 2, explain.MoreLookahead,
			"x • , x, x • ,",
			"Write the repetition R as a left-recursive rule",
		},
		{
			"S -> ( S ) | S S | ε", lr.LALR, 3, explain.Ambiguous,
			"• ( ), • ( )",
			"“( )” has two trees",
		},
		{
			"S -> S $ | a", lr.LALR, 1, explain.Ambiguous,
			"a •, a •",
			"“a” has two trees",
		},
		{
			"S -> A | B ;; A -> a ;; B -> a", lr.LALR, 1, explain.Ambiguous,
			"a •, a •",
			"reduces by A → a here, as yacc does, and that loses no sentence.",
		},
	} {
		g := tg.Read(c.rules)
		e := lrExplainer(t, g, lr.Options{Kind: c.kind})
		groups, _ := e.Groups(t.Context())
		cause, reason, _ := e.Cause(t.Context(), 0)
		advice, _ := e.Advise(t.Context(), 0)
		examples, err := e.Examples(t.Context(), 0)
		var shown []string
		for _, x := range examples {
			shown = append(shown, marked(g, x))
		}
		said := reason + " " + strings.Join(advice.Sentences, " ")
		isRightCause := len(groups) == c.groups && cause == c.cause
		if err != nil || !isRightCause || strings.Join(shown, ", ") != c.examples || !strings.Contains(said, c.said) {
			t.Errorf("%s: %d groups, %s, %q, %v\n%s", c.rules, len(groups), cause, shown, err, said)
		}
	}
}

// sentencesOf returns those of the productions, shortest first.
func sentencesOf(g *grammar.Grammar, maxLength int) []string {
	shortestFirst := func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }
	return slices.SortedFunc(maps.Keys(tg.Language(g, maxLength)), shortestFirst)
}

func length(sentence string) int { return len(strings.Fields(sentence)) }

// statesOf returns for each brute-force state the table's.
func statesOf(tab *lr.Table, brute *tg.LR) map[int]int {
	states := map[int]int{0: 0}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for x, theirs := range brute.States[queue[0]].Goto {
			if _, seen := states[theirs]; !seen {
				if to, ok := tab.Transition(states[queue[0]], x); ok {
					states[theirs], queue = to, append(queue, theirs)
				}
			}
		}
	}
	return states
}

const bruteLength = 6

func TestLRExamplesAreShortest(t *testing.T) {
	t.Parallel()
	for seed := range tg.Seeds(200) {
		g, kind := tg.RandomWithPrecedence(seed), []lr.Kind{lr.LALR, lr.SLR, lr.LR1}[seed/3%3]
		if hasCycle(g) {
			continue
		}
		e, brute := lrExplainer(t, g, lr.Options{Kind: kind}), tg.NewLR(g, string(kind))
		// For each action in a cell, the sentences that take it, with • where they do.
		states, takers, complete := statesOf(e.Table(), brute), map[string][]string{}, true
		for _, sentence := range sentencesOf(g, bruteLength) {
			runs, ok := brute.Runs(sentence, false)
			complete = ok
			if !complete {
				break
			}
			for _, run := range runs {
				words, at := strings.Fields(sentence), 0
				for move := range strings.FieldsSeq(run) {
					action, state, _ := strings.Cut(move, "@")
					n, _ := strconv.Atoi(state)
					key := fmt.Sprint(states[n], action, slices.Concat(words, []string{"$", "$"})[at])
					withDot := slices.Insert(slices.Clone(words), min(at, len(words)), "•")
					takers[key] = append(takers[key], strings.Join(withDot, " "))
					if action == "s" {
						at++
					}
				}
			}
		}
		for i, c := range e.Table().Conflicts() {
			if !complete {
				break
			}
			examples, _ := e.Examples(t.Context(), i)
			for j, x := range examples {
				action := c.Actions[j].String()
				if action[0] == 's' {
					action = "s"
				}
				want, got := takers[fmt.Sprint(c.State, action, g.Name(c.Lookahead))], marked(g, x)
				switch {
				case want != nil && (!slices.Contains(want, got) || length(got) > length(want[0])):
					t.Fatalf("%s\n%s, state %d on %s, %s: %q, want such as %q",
						tg.Show(g), kind, c.State, g.Name(c.Lookahead), action, got, want[0])
				case want == nil && x.Found && len(x.Sentence) <= bruteLength && len(e.Table().Settled()) == 0:
					t.Fatalf("%s\n%s, state %d, %s: %q does not take it", tg.Show(g), kind, c.State, action, got)
				}
			}
		}
	}
}

func TestAmbiguityObeysPrecedence(t *testing.T) {
	t.Parallel()
	for seed := range tg.Seeds(300) {
		g := tg.RandomWithPrecedence(seed)
		brute, want, complete := tg.NewLR(g, "lr1"), -1, true
		for _, sentence := range sentencesOf(g, bruteLength) {
			runs, ok := brute.Runs(sentence, false)
			complete = ok
			if len(runs) > 1 {
				want, complete = length(sentence), true
			}
			if !ok || want >= 0 {
				break
			}
		}
		a, _, err := explain.Ambiguity(limit.Search.Set(t.Context(), 1_000_000), parse.New(g), bruteLength)
		if _, stopped := errors.AsType[*limit.Error](err); stopped && hasCycle(g) {
			continue // cycles give no end of runs, to either side
		}
		if err != nil || complete && (a.Found != (want >= 0) || a.Found && len(a.Sentence) != want) {
			t.Fatalf("%s\nfound %v, %q; the shortest has length %d: %v",
				tg.Show(g), a.Found, g.Text(a.Sentence...), want, err)
		}
		if !a.Found {
			continue
		}
		sentence := strings.Join(g.Names(a.Sentence), " ")
		runs, ok := brute.Runs(sentence, false)
		for _, root := range a.Trees {
			text, err := testtree.Check(g, root)
			buildsIt := func(run string) bool { return tg.Reductions(run) == testtree.Reductions(root) }
			areSame := testtree.Identity(a.Trees[0]) == testtree.Identity(a.Trees[1])
			if err != nil || text != sentence || ok && !slices.ContainsFunc(runs, buildsIt) || areSame {
				t.Fatalf("%s\nthe trees of %q are %v: %v", tg.Show(g), sentence, a.Trees, err)
			}
		}
	}
}

func checkLoss(t *testing.T, p *parse.Parser, loss language.Loss, err error) {
	t.Helper()
	g, want, covered := p.Grammar(), -1, bruteLength
	if _, stopped := errors.AsType[*limit.Error](err); stopped {
		covered, err = loss.Covered, nil
	}
	if covered < 0 {
		return
	}
	for _, sentence := range sentencesOf(g, covered) {
		if ok, _ := p.Accepts(t.Context(), parse.Text(sentence)); !ok {
			want = length(sentence)
			break
		}
	}
	sentence := strings.Join(g.Names(loss.Sentence), " ")
	accepted, _ := p.Accepts(t.Context(), parse.Text(sentence))
	isShortestLost := loss.Found && len(loss.Sentence) == want && !accepted && tg.Language(g, want)[sentence] > 0
	if err != nil || loss.Found != (want >= 0) || loss.Found && !isShortestLost {
		t.Fatalf("%s\nlost %+v, %q; the shortest has length %d: %v", tg.Show(g), loss, sentence, want, err)
	}
}

func TestLostByLRTables(t *testing.T) {
	t.Parallel()
	last := func(c lr.Conflict) (lr.Action, error) { return c.Actions[len(c.Actions)-1], nil }
	for seed := range tg.Seeds(400) {
		options := lr.Options{Kind: []lr.Kind{lr.LALR, lr.LR0, lr.Minimal}[seed/3%3], Resolve: lr.First}
		if seed%4 == 0 {
			options.Resolve = last
		}
		e := lrExplainer(t, tg.RandomWithPrecedence(seed), options)
		p, _ := parse.ForLR(e.Table())
		loss, err := e.Lost(limit.Search.Set(t.Context(), 1_000_000), bruteLength)
		checkLoss(t, p, loss, err)
	}
}

func hasCycle(g *grammar.Grammar) bool {
	return slices.ContainsFunc(slices.Collect(g.Nonterminals()), analysis.NewStructure(g).Cyclic)
}

func TestLostByLLTables(t *testing.T) {
	t.Parallel()
	for seed := range tg.Seeds(600) {
		sets, _ := analysis.New(t.Context(), tg.Random(seed))
		tab, err := table.New(t.Context(), sets, table.Options{K: 1 + seed/2%3, Resolve: table.First})
		if _, loops := errors.AsType[*table.LoopError](err); loops {
			continue
		}
		p, _ := parse.ForTable(tab)
		loss, err := language.Lost(t.Context(), tab, bruteLength)
		checkLoss(t, p, loss, err)
	}
}

// LALR with precedence loses a sentence that LR(1) keeps.
func TestLALRLosesMore(t *testing.T) {
	g := tg.Read("%left a ;; S -> a X a | b X b ;; X -> a | a a")
	for kind, want := range map[lr.Kind]bool{lr.LALR: false, lr.LR1: true, lr.Minimal: true} {
		p, _ := parse.ForLR(lrExplainer(t, g, lr.Options{Kind: kind}).Table())
		if got, _ := p.Accepts(t.Context(), parse.Text("b a a b")); got != want {
			t.Errorf("%s accepts: %v", kind, got)
		}
	}
}

// LR(0) puts the short reduction into the cell of E → E + E •, where no sentence needs it.
func TestOperatorsBesideAShortReduction(t *testing.T) {
	for _, rules := range []string{
		"E -> E + E | E O b | n ;; O -> ε | o",
		"E -> E + E | E + F b | n ;; F -> E",
	} {
		e := lrExplainer(t, tg.Read(rules), lr.Options{Kind: lr.LR0})
		i := slices.IndexFunc(e.Table().Conflicts(), func(c lr.Conflict) bool { return len(c.Actions) == 3 })
		cause, _, _ := e.Cause(t.Context(), i)
		advice, err := e.Advise(t.Context(), i)
		if err != nil || cause != explain.MissingPrecedence || len(advice.Remedies) != 1 {
			t.Errorf("%s: %s, %q, %v", rules, cause, advice.Sentences, err)
		}
	}
}
