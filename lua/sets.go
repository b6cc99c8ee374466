package lua

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/render"
	"lookahead/engine/view"
)

var (
	asK      = readBy(readK)
	setNames = oneOf("first", "follow", "nullable")
	setArg   = argument("set", "the set", setNames)

	kOption        = option("k", asK, "The length of lookahead.").byDefault(1)
	deepSetOption  = option("k", asK, "The length of lookahead. With it, each member is an array of up to k names.")
	nullableOption = option("nullable", asBool, "Shows a column for nullable, in place of ε inside FIRST.")
	onlyOption     = option("only", readBy(readOnly).offering(setNames.choices), "Shows one set alone.")
	roundsOption   = option("rounds", asBool, "Shows each pass of the computation, with what it added.")

	nullableConstraintsOption = option("nullable", asBool, "Adds the constraints on nullable.")
)

func readK(c *call, v glua.LValue, what string) int {
	k := c.integer(v, what)
	c.check(analysis.CheckK(k))
	return k
}

// readOnly takes the name of a set in any letter case, and returns it as package view has it.
func readOnly(c *call, v glua.LValue, what string) string {
	name := setNames.read(c, glua.LString(strings.ToLower(c.text(v, what))), what)
	if name == "nullable" {
		return name
	}
	return strings.ToUpper(name)
}

func setMethods() []*member {
	return []*member{
		method(member{
			name: "nullable", returns: aList,
			about:   "The nullable nonterminals: those that derive ε.",
			example: `print(h:nullable())`,
		}, nullableOf),
		method(member{
			name: "first", params: listed(rawArg("symbols")), returns: aList, forAll: "sets",
			about:   `FIRST: the terminals that can begin the symbols. The set has "ε" if the symbols derive ε.`,
			options: listed(deepSetOption),
			example: `print(h:first("E"), h:first({"T'", "E'"}))`,
		}, firstOf),
		method(member{
			name: "follow", params: listed(rawArg("A")), returns: aList, forAll: "sets",
			about:   `FOLLOW: the terminals that can come right after the nonterminal A. "$" is the end of input.`,
			options: listed(deepSetOption),
			example: `print(g:follow("T"))` + "\n" + `print(g:follow("T", {k = 2}))`,
		}, followOf),
		method(member{
			name: "predict", params: listed(rawArg("production")), returns: aList, forAll: "predicts",
			about: "The predict set (FIRST⁺): the lookaheads on which a production is chosen. " +
				"Give the production's number or its text.",
			options: listed(deepSetOption),
			example: `print(g:predict("E -> T"), h:predict(3))`,
		}, predictOf),
		method(member{
			name: "predicts", returns: aFigure, hasConventions: true,
			about:   "A table of the predict (FIRST⁺) set of every production. Sets that overlap are marked.",
			options: listed(kOption),
			example: `print(g:predicts())`,
		}, predictsOf),
		method(member{
			name: "sets", returns: someSets, hasConventions: true,
			about:   "A table of FIRST and FOLLOW of every nonterminal.",
			options: listed(kOption, roundsOption, nullableOption, onlyOption),
			example: "print(h:sets())\nprint(h:sets{rounds = true, nullable = true})",
		}, setsOf),
		method(member{
			name: "constraints", returns: arrayOf(recordOf("subset", "superset", "production", "text")),
			about: "The constraints that define the sets, such as FIRST(T) ⊆ FIRST(E). " +
				"Each has the fields text and production. Those on FIRST and FOLLOW also have subset and superset.",
			options: listed(nullableConstraintsOption, onlyOption),
			example: `print(h:constraints{nullable = true})`,
		}, constraintsOf),
		method(member{
			name: "why", params: listed(setArg, rawArg("A"), rawArg("[t]")),
			returns: arrayOf(recordOf("fact", "production", "because")),
			about: "The chain of productions that puts the terminal t into FIRST or FOLLOW of A. " +
				`With "nullable" and no t, it is the chain that makes A nullable. ` +
				"Each link has the fields fact, production and because. " +
				"If there is no such chain, it gives nil and the reason.",
			example: `print(h:why("follow", "F", "+"))`,
		}, why),
		method(member{
			name: "diagnose", returns: aDiagnosis,
			about:   "Finds the unreachable, unproductive, cyclic and left-recursive nonterminals.",
			example: `print(g:diagnose())`,
		}, diagnose),
		method(member{
			name: "left_recursive", returns: aList,
			about:   "The left-recursive nonterminals.",
			example: `print(g:left_recursive())`,
		}, leftRecursiveOf),
	}
}

func (c *call) giveNonterminals(g *grammar.Grammar, isWanted func(grammar.Symbol) bool) {
	var names []string
	for a := range g.Nonterminals() {
		if isWanted(a) {
			names = append(names, g.Name(a))
		}
	}
	c.give(c.strings(names))
}

func nullableOf(c *call, g *grammarValue) {
	sets := g.sets(c)
	c.giveNonterminals(g.Rules(), func(a grammar.Symbol) bool { return sets.Nullable(a) })
}

func leftRecursiveOf(c *call, g *grammarValue) {
	c.giveNonterminals(g.Rules(), analysis.NewStructure(g.Rules()).LeftRecursive)
}

func firstOf(c *call, g *grammarValue) {
	sets, symbols := g.sets(c), c.symbols(g.Rules(), c.arg(1), "the symbols")
	firstK := func(l *analysis.Lookaheads, k int) [][]grammar.Symbol { return l.First(k, symbols...) }
	c.giveSet(sets, sets.First(symbols...), sets.Nullable(symbols...), firstK)
}

func followOf(c *call, g *grammarValue) {
	sets, a := g.sets(c), c.nonterminal(g.Rules(), c.arg(1))
	followK := func(l *analysis.Lookaheads, k int) [][]grammar.Symbol { return l.Follow(k, a) }
	c.giveSet(sets, sets.Follow(a), false, followK)
}

func predictOf(c *call, g *grammarValue) {
	sets, p := g.sets(c), c.production(g.Rules(), c.arg(1))
	predictK := func(l *analysis.Lookaheads, k int) [][]grammar.Symbol { return l.Predict(k, p) }
	c.giveSet(sets, sets.Predict(p), false, predictK)
}

// A setK computes a set of lookaheads of up to k terminals.
type setK func(l *analysis.Lookaheads, k int) [][]grammar.Symbol

// giveSet gives the names in set. With the option k, it gives what deep computes instead.
func (c *call) giveSet(sets *analysis.Sets, set analysis.Set, hasEpsilon bool, deep setK) {
	g := sets.Grammar()
	if deepSetOption.isGiven(c) {
		lookaheads := sets.Lookaheads(c.ctx)
		found := deep(lookaheads, deepSetOption.of(c))
		c.check(lookaheads.Err())
		c.give(c.sentences(g, found))
		return
	}
	names := g.Names(slices.Collect(set.All()))
	if hasEpsilon {
		names = append(names, grammar.Epsilon)
	}
	c.give(c.strings(names))
}

func predictsOf(c *call, g *grammarValue) {
	sets, k := g.sets(c), kOption.of(c)
	c.giveFigure(func(c *call, r request) picture { return c.picture(view.Predicts(c.ctx, sets, k, r.view)) })
}

func constraintsOf(c *call, g *grammarValue) {
	rules, only, nullable := g.Rules(), onlyOption.of(c), nullableConstraintsOption.of(c)
	constraints := slices.DeleteFunc(must(g.sets(c).Constraints(c.ctx))(c), func(x analysis.Constraint) bool {
		return only != "" && only != string(x.Superset.Kind)
	})
	var records []glua.LValue
	add := func(p int, text string, fields ...pair) {
		fields = append(fields, pair{"production", productionNumber(p)}, pair{"text", glua.LString(text)})
		records = append(records, c.record(c.printsAs("text"), fields...))
	}
	wantsNullable := only == "nullable" || only == "" && nullable
	for p := range rules.Productions() {
		if text := view.NullableConstraint(rules, p); text != nil && wantsNullable {
			add(p, text.String())
		}
	}
	for _, x := range constraints {
		subset, superset := view.Term(rules, x.Subset).String(), view.Term(rules, x.Superset).String()
		add(x.Production, subset+" ⊆ "+superset,
			pair{"subset", glua.LString(subset)},
			pair{"superset", glua.LString(superset)})
	}
	c.give(c.showing(c.values(records), func(_ *call, r request) picture {
		r.view.Only, r.view.Nullable = only, nullable
		return picture{view: view.Constraints(rules, constraints, r.view)}
	}))
}

func why(c *call, g *grammarValue) {
	reasons, denial := c.findReasons(g.sets(c))
	if reasons == nil {
		c.giveNone(denial)
		return
	}
	chain := list(c, reasons, func(r analysis.Reason) glua.LValue {
		return c.record(c.printsAs("fact"),
			pair{"fact", glua.LString(r.Fact)},
			pair{"production", productionNumber(r.Production)},
			pair{"because", glua.LString(r.Because)})
	})
	c.give(c.showing(chain, func(_ *call, r request) picture {
		return picture{view: view.Reasons(g.Rules(), reasons, r.view)}
	}))
}

// findReasons returns the reasons for the fact that the arguments of why name, and the sentence that denies it.
func (c *call) findReasons(sets *analysis.Sets) (reasons []analysis.Reason, denial string) {
	g := sets.Grammar()
	set := setArg.of(c)
	a := c.nonterminal(g, c.arg(2))
	if set == "nullable" || set == "first" && c.arg(3) == glua.LString(grammar.Epsilon) {
		return sets.WhyNullable(a), g.Text(a) + " is not nullable"
	}
	t := c.symbol(g, c.arg(3), "the terminal")
	kind, whyIn := analysis.FirstSet, sets.WhyFirst
	if set == "follow" {
		kind, whyIn = analysis.FollowSet, sets.WhyFollow
	}
	if g.IsTerminal(t) {
		reasons = whyIn(a, t)
	}
	return reasons, fmt.Sprintf("%s is not in %s(%s)", g.Text(t), kind, g.Text(a))
}

// A setsValue is what g:sets() gives.
type setsValue struct {
	sets             *analysis.Sets
	k                int
	rounds, nullable bool
	only             string
}

func setsOf(c *call, g *grammarValue) {
	s := &setsValue{g.sets(c), kOption.of(c), roundsOption.of(c), nullableOption.of(c), onlyOption.of(c)}
	if s.rounds && s.k > 1 {
		c.fail("rounds are shown only for k = 1")
	}
	c.give(c.wrap(someSets, s))
}

func setsClass() *class {
	return define(someSets, class{
		name: "table of sets", variable: "sets", task: setsTask,
		about:          "The table that g:sets() gives. It is for showing; g:first and g:follow give the sets as data.",
		lookup:         "g:first(symbols) or g:follow(A)",
		show:           shows(showSets),
		showOptions:    listed(onlyOption, nullableOption),
		ignoredOptions: treeOptions,
		symbols:        func(self any) []string { return symbolNames(self.(*setsValue).sets.Grammar()) },
		frames:         steps(framesOfSets),
		members: []*member{
			framesMethod("Frames of the sets as they grow. There is one for each use of a rule that adds something.",
				`h:sets{only = "follow"}:frames():save("follow.html")`),
		},
	})
}

func showSets(c *call, s *setsValue, r request) picture {
	r.view.Only = onlyOption.of(c)
	if s.rounds {
		return c.picture(view.Passes(c.ctx, s.sets, s.options(r.view)))
	}
	return c.picture(view.Sets(c.ctx, s.sets, s.k, s.options(r.view)))
}

// options adds to those of an output the ones that the sets were made with.
func (s *setsValue) options(o view.Options) view.Options {
	o.Nullable, o.Only = o.Nullable || s.nullable, cmp.Or(o.Only, s.only)
	return o
}

func framesOfSets(c *call, s *setsValue) *framesValue {
	if s.k > 1 {
		c.fail("the sets are shown growing only for k = 1")
	}
	return c.countedFrames(func(c *call, o view.Options) (*render.Frames, error) {
		return view.SetFrames(c.ctx, s.sets, s.options(o))
	})
}
