package explain_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/internal/testtree"
	"lookahead/engine/lr"
)

// This file holds each claim about an LR conflict against tables that are made as in a first course,
// and against all their runs on all short sentences.

// withLateChoices returns a grammar without recursion, whose bodies begin alike and part after a few tokens, or never.
func withLateChoices(seed int) *grammar.Grammar {
	rng := rand.New(rand.NewPCG(uint64(seed), 4))
	pick := func(words ...string) string { return words[rng.IntN(len(words))] }
	var bodies []string
	for range 3 + rng.IntN(5) {
		body := pick("", "", "c ") + pick("n", "P", "P", "Q") + pick(" a", " b", " T") + pick("", " a", " b", " T") +
			pick("", " a", " b")
		if !slices.Contains(bodies, body) {
			bodies = append(bodies, body)
		}
	}
	return tg.Read("S -> " + strings.Join(bodies, " | ") + " ;; P -> n ;; Q -> " + pick("n", "n", "ε", "n | ε") +
		" ;; T -> " + pick("a", "a | b", "a | ε", "b"))
}

// A bruteTable is a table with its runs on the sentences of at most bruteLength terminals.
type bruteTable struct {
	*tg.LR
	g      *grammar.Grammar
	states map[int]int // for each of ours, that of the brute-force table
	runs   map[string][]string
}

// newBruteTable returns nil if there are too many runs.
func newBruteTable(tab *lr.Table) *bruteTable {
	b := &bruteTable{LR: tg.NewLR(tab.Grammar(), string(tab.Kind())), g: tab.Grammar()}
	b.states, b.runs = make(map[int]int), make(map[string][]string)
	for theirs, ours := range statesOf(tab, b.LR) {
		b.states[ours] = theirs
	}
	for sentence := range tg.Language(b.g, bruteLength) {
		runs, ok := b.Runs(sentence, false)
		if !ok {
			return nil
		}
		b.runs[sentence] = runs
	}
	return b
}

// A visit is a run's being in a cell.
type visit struct {
	before string // the moves so far
	stack  string
	action string
	rest   []string // the input from the lookahead on, with $
}

// visits returns those of a run to the cell of c.
func (b *bruteTable) visits(c lr.Conflict, sentence, run string) []visit {
	var visits []visit
	moves, rest := strings.Fields(run), append(strings.Fields(sentence), "$", "$")
	var stack []string
	for i, move := range moves {
		action, state, _ := strings.Cut(move, "@")
		stack = append(stack, state)
		if state == strconv.Itoa(b.states[c.State]) && rest[0] == b.g.Name(c.Lookahead) {
			visits = append(visits, visit{fmt.Sprint(moves[:i]), fmt.Sprint(stack), action, rest})
		}
		if n, err := strconv.Atoi(action[1:]); err == nil {
			stack = stack[:len(stack)-len(b.g.Productions()[n-1].Body)]
		} else {
			rest = rest[1:]
		}
	}
	return visits
}

// partAt reports whether two of the runs on a sentence are alike until they take different actions in the cell of c.
func (b *bruteTable) partAt(c lr.Conflict, sentence string, runs []string) bool {
	taken := make(map[string]string)
	for _, run := range runs {
		for _, v := range b.visits(c, sentence, run) {
			if other, ok := taken[v.before]; ok && other != v.action {
				return true
			}
			taken[v.before] = v.action
		}
	}
	return false
}

// shortestAmbiguous returns the length of the shortest sentence whose runs part at c, or more than bruteLength.
func (b *bruteTable) shortestAmbiguous(c lr.Conflict) int {
	least := bruteLength + 1
	for sentence, runs := range b.runs {
		if b.partAt(c, sentence, runs) {
			least = min(least, length(sentence))
		}
	}
	return least
}

// tokensNeeded is the k of LR(k) for one cell, as far as short sentences show: one more than the most tokens
// that two inputs share, where one stack needs different actions for them.
func (b *bruteTable) tokensNeeded(c lr.Conflict) int {
	k, byStack := 1, make(map[string][]visit)
	for sentence, runs := range b.runs {
		for _, run := range runs {
			for _, v := range b.visits(c, sentence, run) {
				byStack[v.stack] = append(byStack[v.stack], v)
			}
		}
	}
	for _, visits := range byStack {
		for i, v := range visits {
			for _, w := range visits[:i] {
				shared := 0
				for v.action != w.action && shared < min(len(v.rest), len(w.rest)) && v.rest[shared] == w.rest[shared] {
					shared++
				}
				k = max(k, shared+1)
			}
		}
	}
	return k
}

func coreOf(s *tg.LRState) string {
	core := make(map[[2]int]bool)
	for item := range s.Items {
		core[[2]int{item.Production, item.Dot}] = true
	}
	return fmt.Sprint(core)
}

// liveStates returns those that can be reached without a shift that precedence has removed.
func liveStates(g *grammar.Grammar, t *tg.LR) []*tg.LRState {
	live := []*tg.LRState{t.States[0]}
	for i := 0; i < len(live); i++ {
		for x, to := range live[i].Goto {
			if (!g.IsTerminal(x) || slices.Contains(live[i].Actions[x], "s")) && !slices.Contains(live, t.States[to]) {
				live = append(live, t.States[to])
			}
		}
	}
	return live
}

// isInTable reports whether a table of the kind has a conflict in a cell like that of c.
func (b *bruteTable) isInTable(c lr.Conflict, kind string) bool {
	return slices.ContainsFunc(liveStates(b.g, tg.NewLR(b.g, kind)), func(s *tg.LRState) bool {
		return len(s.Actions[c.Lookahead]) > 1 && coreOf(s) == coreOf(b.States[b.states[c.State]])
	})
}

// follows reports whether some item of the states has the lookahead after the nonterminal.
func (b *bruteTable) follows(lookahead, a grammar.Symbol, states ...*tg.LRState) bool {
	return slices.ContainsFunc(states, func(s *tg.LRState) bool {
		return slices.ContainsFunc(b.g.Alternatives(a), func(p int) bool {
			return s.Items[tg.LRItem{Production: p, Lookahead: lookahead}]
		})
	})
}

// An lrCase is one table under test. Its checks count what they have seen, so that none can pass idly.
type lrCase struct {
	*testing.T
	ctx   context.Context
	e     *explain.LRExplainer
	brute *bruteTable
	seen  map[string]int
}

func (t lrCase) claim(conflict int, claim string, holds bool) {
	t.Helper()
	t.seen[claim]++
	if !holds {
		tab := t.e.Table()
		c := tab.Conflicts()[conflict]
		_, reason, _ := t.e.Cause(t.ctx, conflict)
		advice, _ := t.e.Advise(t.ctx, conflict)
		t.Errorf("%s\n%s, state %d on %s: the claim %q is false\n%s\n%s", tg.Show(tab.Grammar()),
			tab.Kind(), c.State, tab.Grammar().Name(c.Lookahead), claim, reason, advice.Sentences)
	}
}

// numberIn returns the number that the pattern's group matches, or 0.
func numberIn(text string, pattern *regexp.Regexp) int {
	match := append(pattern.FindStringSubmatch(text), "", "")
	n, _ := strconv.Atoi(match[1])
	return n
}

var (
	tokensTell = regexp.MustCompile(`(\d+) tokens would tell`)
	upToLength = regexp.MustCompile(`up to length (\d+)`)
)

func (t lrCase) checkCause(i int) {
	b, tab := t.brute, t.e.Table()
	c := tab.Conflicts()[i]
	cause, reason, _ := t.e.Cause(t.ctx, i)
	switch cause {
	case explain.NoLookahead, explain.CoarseFollow:
		t.checkMethod(i, cause, reason)
		return
	case explain.MergedStates:
		t.claim(i, "merged states", b.isInTable(c, "lalr") && !b.isInTable(c, "lr1"))
		return
	case explain.DanglingElse, explain.MissingPrecedence:
		a, _ := t.e.Ambiguity(t.ctx, i)
		t.claim(i, string(cause), a.Found || len(tab.Settled()) > 0)
	case explain.DeadAction:
		t.claim(i, "no input needs both", b.tokensNeeded(c) == 1 && len(tab.Settled()) > 0)
	case explain.MoreLookahead:
		covered := numberIn(reason, upToLength)
		if covered == 0 {
			covered = bruteLength
		}
		t.claim(i, "no ambiguity", b.shortestAmbiguous(c) > min(covered, bruteLength))
	}
	t.claim(i, "the grammar is the cause", b.isInTable(c, "lr1") || cause == explain.DeadAction)
	if k := numberIn(reason, tokensTell); k > 0 {
		t.claim(i, "k tokens tell", b.tokensNeeded(c) <= k)
		if _, isFinite := b.g.Terminal("n"); isFinite { // of withLateChoices, so that all sentences are short
			t.claim(i, "fewer tokens do not", b.tokensNeeded(c) == k)
		}
	}
	a, _ := t.e.Ambiguity(t.ctx, i)
	t.claim(i, "an ambiguity is found", a.Found || b.shortestAmbiguous(c) > bruteLength)
	if a.Found || cause == explain.Ambiguous {
		sentence := strings.Join(b.g.Names(a.Sentence), " ")
		runs, ok := b.Runs(sentence, false)
		buildsNeither := func(run string) bool {
			return tg.Reductions(run) != testtree.Reductions(a.Trees[0]) &&
				tg.Reductions(run) != testtree.Reductions(a.Trees[1])
		}
		t.claim(i, "two trees part here", !ok || b.partAt(c, sentence, slices.DeleteFunc(runs, buildsNeither)))
	}
}

// checkMethod checks a reason that blames LR(0) or SLR for a reduction.
func (t lrCase) checkMethod(i int, cause explain.Cause, reason string) {
	b, tab := t.brute, t.e.Table()
	c := tab.Conflicts()[i]
	t.claim(i, "the table's own method is blamed", tab.Kind() == map[explain.Cause]lr.Kind{
		explain.NoLookahead: lr.LR0, explain.CoarseFollow: lr.SLR,
	}[cause])
	t.claim(i, "a needless reduction is named", slices.ContainsFunc(c.Productions(), func(p int) bool {
		production := b.g.Productions()[p]
		isNamed := strings.Contains(reason, b.g.ProductionText(p)+" even") ||
			strings.Contains(reason, b.g.ProductionText(p)+" is complete")
		complete := tg.LRItem{Production: p, Dot: len(production.Body), Lookahead: c.Lookahead}
		followsElsewhere := b.follows(c.Lookahead, production.Head, b.States...)
		return isNamed && !b.States[b.states[c.State]].Items[complete] &&
			(followsElsewhere || cause == explain.NoLookahead) &&
			(!followsElsewhere || strings.Contains(reason, "in this state"))
	}))
}

// checkJoin checks that a later conflict of a group has the cause and the remedy of the first.
func (t lrCase) checkJoin(first, other int) {
	told := func(i int) string {
		cause, reason, _ := t.e.Cause(t.ctx, i)
		c := t.e.Table().Conflicts()[i]
		if cause == explain.NoLookahead {
			return fmt.Sprint(cause, t.brute.isInTable(c, "slr"), t.brute.isInTable(c, "lalr"))
		}
		return fmt.Sprint(cause, numberIn(reason, tokensTell), strings.Contains(reason, "if any is enough"))
	}
	t.claim(other, "the same happens", told(first) == told(other) && !strings.HasSuffix(told(first), "0 true"))
}

func (t lrCase) checkAdvice(group []int) {
	advice, _ := t.e.Advise(t.ctx, group[0])
	said := strings.Join(advice.Sentences, " ")
	t.claim(group[0], "there is advice", said != "")
	for _, r := range advice.Remedies {
		for _, i := range group {
			c := t.e.Table().Conflicts()[i]
			switch r.Calls[0].Name {
			case "kind":
				kind := strings.Replace(r.Calls[0].Arguments[0], "minimal", "lr1", 1)
				t.claim(i, "another table has no conflict here", !t.brute.isInTable(c, kind))
				isOfClass := !hasConflicts(t.brute.g, kind)
				t.claim(i, "the grammar is of its class", strings.Contains(said, "the grammar is") == isOfClass)
			case "inline":
				t.checkRewrite(i, r.LRTable.Grammar(), said)
			case "resolve":
				what := "shifts"
				if a := c.Actions[0]; a.Move != lr.Shift {
					what = map[bool]string{true: "accepts", false: "reduces by "}[a.Move == lr.Accept]
				}
				if a := c.Actions[0]; a.Move == lr.Reduce {
					what += t.brute.g.ProductionText(a.Target)
				}
				t.claim(i, "what yacc does", strings.Contains(said, "the parser "+what+" here"))
			}
		}
		if r.Calls[0].Name == "resolve" {
			t.checkResolving(group, r)
		}
	}
	if h := declared(t.brute.g, said); h != nil {
		changed := &bruteTable{LR: t.brute.LR, g: h, states: t.brute.states}
		for _, i := range group {
			c := t.e.Table().Conflicts()[i]
			t.claim(i, "the declarations settle this", !changed.isInTable(c, string(t.e.Table().Kind())))
		}
		isClean := !hasConflicts(h, string(t.e.Table().Kind()))
		t.claim(group[0], "they leave no conflict", strings.Contains(said, "leaves no conflict") == isClean)
	}
}

func hasConflicts(g *grammar.Grammar, kind string) bool {
	return slices.ContainsFunc(liveStates(g, tg.NewLR(g, kind)), func(s *tg.LRState) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(s.Actions)), func(a []string) bool { return len(a) > 1 })
	})
}

var (
	levelAdvised = regexp.MustCompile(`“%(left|right|precedence) ([^”]*)”`)
	precAdvised  = regexp.MustCompile(`end (.*?) with “%prec '?([^'”]*)'?”`)
)

// declared does what advice says to a grammar that has no declarations. It returns nil for any other advice.
func declared(g *grammar.Grammar, said string) *grammar.Grammar {
	if !strings.HasPrefix(said, "Declare") || len(g.Levels()) > 0 {
		return nil
	}
	spec := g.Spec()
	for _, level := range levelAdvised.FindAllStringSubmatch(said, -1) {
		terminals := strings.Fields(strings.ReplaceAll(level[2], "'", ""))
		spec.Levels = append(spec.Levels, grammar.Level{Assoc: grammar.Assoc(level[1]), Terminals: terminals})
	}
	for _, prec := range precAdvised.FindAllStringSubmatch(said, -1) {
		for p := range spec.Rules {
			if g.ProductionText(p) == prec[1] {
				spec.Rules[p].Prec = prec[2]
			}
		}
	}
	h, _ := grammar.New(spec)
	return h
}

// choicesOn returns the most cells with several actions that a run on the sentence meets.
func choicesOn(g *grammar.Grammar, t *tg.LR, sentence string) (most int) {
	runs, _ := t.Runs(sentence, false)
	for _, run := range runs {
		rest, choices := append(strings.Fields(sentence), "$", "$"), 0
		for move := range strings.FieldsSeq(run) {
			action, state, _ := strings.Cut(move, "@")
			n, _ := strconv.Atoi(state)
			lookahead, _ := g.Lookup(rest[0])
			choices += min(len(t.States[n].Actions[lookahead])-1, 1)
			if action == "s" {
				rest = rest[1:]
			}
		}
		most = max(most, choices)
	}
	return most
}

// checkRewrite checks that a rewrite has the same sentences, and parses the examples with fewer choices.
func (t lrCase) checkRewrite(i int, h *grammar.Grammar, said string) {
	kind := string(t.e.Table().Kind())
	t.claim(i, "a rewrite keeps the language", slices.Equal(sentencesOf(h, 5), sentencesOf(t.brute.g, 5)))
	t.claim(i, "it leaves no conflict", strings.Contains(said, "leaves no conflict") == !hasConflicts(h, kind))
	examples, _ := t.e.Examples(t.ctx, i)
	for _, x := range examples {
		if sentence := strings.Join(t.brute.g.Names(x.Sentence), " "); x.Found {
			before, after := choicesOn(t.brute.g, t.brute.LR, sentence), choicesOn(h, tg.NewLR(h, kind), sentence)
			t.claim(i, "a rewrite settles this", after < before)
		}
	}
}

// checkResolving checks what is said to be lost by taking the first action in the cells of a group.
func (t lrCase) checkResolving(group []int, r explain.Remedy) {
	b, tab := t.brute, t.e.Table()
	// takesFirst reports whether some run takes the first action in each of the cells.
	takesFirst := func(sentence string, runs []string, conflicts []int) bool {
		return slices.ContainsFunc(runs, func(run string) bool {
			return !slices.ContainsFunc(conflicts, func(i int) bool {
				c := tab.Conflicts()[i]
				isOther := func(v visit) bool { return v.action != b.States[b.states[c.State]].Actions[c.Lookahead][0] }
				return slices.ContainsFunc(b.visits(c, sentence, run), isOther)
			})
		})
	}
	if sentence := strings.Join(b.g.Names(r.Loss.Sentence), " "); r.Loss.Found {
		runs, ok := b.Runs(sentence, false)
		t.claim(group[0], "resolving rejects this", !ok || len(runs) > 0 && !takesFirst(sentence, runs, group))
		return
	}
	var others []int
	for i := range tab.Conflicts() {
		if !slices.Contains(group, i) {
			others = append(others, i)
		}
	}
	for sentence, runs := range b.runs {
		if (r.Loss.Nothing || length(sentence) <= r.Loss.Covered) && takesFirst(sentence, runs, others) {
			t.claim(group[0], "resolving loses nothing", takesFirst(sentence, runs, group))
		}
	}
}

func TestLRClaims(t *testing.T) {
	t.Parallel()
	seen := make(map[string]int)
	check := func(g *grammar.Grammar, kind lr.Kind) {
		e := lrExplainer(t, g, lr.Options{Kind: kind})
		if e.Table().OK() || hasCycle(g) {
			return
		}
		c := lrCase{t, t.Context(), e, newBruteTable(e.Table()), seen}
		groups, _ := e.Groups(c.ctx)
		for _, group := range groups {
			if c.brute == nil {
				return
			}
			for _, i := range group {
				c.checkCause(i)
				if i != group[0] {
					c.checkJoin(group[0], i)
				}
			}
			c.checkAdvice(group)
		}
	}
	check(tg.Read("S -> n a x | P a y | n b z | P b z ;; P -> n"), lr.LALR)
	check(tg.Read("S -> A a A b | B b B a ;; A -> ε ;; B -> ε"), lr.LR0)
	check(tg.Read("S -> a A d | b B d | a B e | b A e ;; A -> c ;; B -> c"), lr.LR0)
	check(tg.Read("S -> b A b a | ε | b B a ;; A -> b a c ;; B -> a b B S | c S b"), lr.LR1)
	check(tg.Read("S -> P b a a | Q T a b | P T T a ;; P -> n ;; Q -> n ;; T -> a | ε"), lr.LALR)
	check(tg.Read("%nonassoc a ;; S -> P a | R a | Q a b ;; R -> P %prec a ;; P -> x ;; Q -> x"), lr.LALR)
	kinds := []lr.Kind{lr.LALR, lr.LR0, lr.SLR, lr.LALR, lr.LR1}
	for seed := range tg.Seeds(60) {
		kind := kinds[seed%len(kinds)]
		check(withLateChoices(seed), kind)
		check(tg.RandomWithPrecedence(seed), kind)
		check(tg.Random(seed), kind)
		plain := tg.Operators(seed).Spec()
		plain.Levels = nil
		for p := range plain.Rules {
			plain.Rules[p].Prec = ""
		}
		if g, _ := grammar.New(plain); seed%4 == 0 {
			check(g, kind)
		}
	}
	if len(seen) != 24 {
		t.Errorf("not every kind of claim was met: %v", seen)
	}
}
