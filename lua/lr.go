package lua

import (
	"context"
	"errors"
	"slices"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/view"
)

// An lrValue is an LR table.
type lrValue struct {
	*lr.Table
	tableBase
	explainer *explain.LRExplainer
}

func (c *call) newLRValue(t *lr.Table, g *grammarValue) *lrValue {
	explainer := explain.NewLR(t)
	explainer.Wording = c.lrWording(g, t)
	makeParser := sync.OnceValues(func() (*parse.Parser, error) { return parse.ForLR(t) })
	return &lrValue{t, tableBase{g, makeParser}, explainer}
}

func (c *call) newLR(g *grammarValue, options lr.Options) *lrValue {
	return c.newLRValue(must(lr.New(c.ctx, g.Rules(), options))(c), g)
}

var (
	lrKindNames = among(lr.LR0, lr.SLR, lr.LALR, lr.LR1, lr.Minimal)
	lrKinds     = readBy(readLRKind).offering(lrKindNames)
	lrKindArg   = argument("[kind]", "the kind", lrKinds).byDefault(lr.LALR)

	resolveLROption = option("resolve", asResolution, "Chooses one action in each conflict. "+
		`"first" does as yacc: it shifts, or else reduces by the production with the lowest number. `+
		"A function is given the conflict, and returns one of its actions.")
	stateOption = rawOption("state", "The same as the argument.")
)

func lrMethods() []*member {
	return []*member{
		method(member{
			name: "lr", params: listed(lrKindArg), returns: anLRTable, hasConventions: true,
			about: `An LR table. An "lr1" table is canonical. ` +
				`A "minimal" one decides as that does, and is nearly as small as "lalr". ` +
				"A grammar with conflicts has a table too.",
			options: listed(resolveLROption),
			example: `print(g:lr("slr"))` + "\n" + `print(ll.grammar("E -> E + E | id"):lr())`,
		}, lrOf),
		method(member{
			name: "classify", returns: recordOf("ll1", "lr0", "slr", "lalr", "lr1", "k"),
			about: "The classes that the grammar is in. The fields ll1, lr0, slr, lalr and lr1 are booleans. " +
				"The field k is the least k up to 5 for which the grammar is LL(k), or nil. " +
				"The LR classes obey declared precedence. The record prints with the reasons.",
			example: `print(g:classify())`,
		}, classify),
	}
}

func readLRKind(c *call, v glua.LValue, _ string) lr.Kind {
	if v == glua.LString("ielr") {
		c.fail(`the kind that decides as IELR does is called "minimal"`)
	}
	return lr.Kind(lrKindNames.choose(c, v, "the kind"))
}

func lrOf(c *call, g *grammarValue) {
	options := lr.Options{Kind: lrKindArg.of(c)}
	options.Resolve = resolver(c, resolveLROption.of(c), lr.First,
		func() parseTable { return c.newLR(g, options) },
		func(conflict lr.Conflict, answer glua.LValue) lr.Action {
			return c.chosenAction(g.Rules(), conflict, answer)
		})
	c.give(c.wrap(anLRTable, c.newLR(g, options)))
}

// chosenAction reads one of a conflict's actions. It may be written as in the
// table, as "shift" or "reduce", or as the production to reduce by.
func (c *call) chosenAction(g *grammar.Grammar, conflict lr.Conflict, v glua.LValue) lr.Action {
	const what = "what resolve returns"
	if v == glua.LNil {
		c.wrongType(v, what, "one of the conflict's actions")
	}
	if v.Type() == glua.LTNumber || isProductionText(v) {
		return lr.Action{Move: lr.Reduce, Target: c.production(g, v)}
	}
	words, actions := actionNames(conflict.Actions), slices.Clone(conflict.Actions)
	addFirst := func(word string, move lr.Move) {
		if at := slices.IndexFunc(actions, func(a lr.Action) bool { return a.Move == move }); at >= 0 {
			words, actions = append(words, word), append(actions, actions[at])
		}
	}
	addFirst("shift", lr.Shift)
	addFirst("reduce", lr.Reduce)
	return actions[slices.Index(words, among(words...).choose(c, v, what))]
}

func actionNames(actions []lr.Action) []string {
	names := make([]string, len(actions))
	for i, a := range actions {
		names[i] = a.String()
	}
	return names
}

func classify(c *call, g *grammarValue) {
	found := must(explain.Classify(c.ctx, g.Parser()))(c)
	record := c.record(nil,
		pair{"ll1", glua.LBool(found.LL1.Table().OK())},
		pair{"k", positive(found.K)})
	for i, name := range []string{"lr0", "slr", "lalr", "lr1"} {
		record.RawSetString(name, glua.LBool(found.LR[i].Table().OK()))
	}
	c.give(c.showing(record, func(c *call, _ request) picture { return c.picture(view.Classification(c.ctx, found)) }))
}

func lrClass() *class {
	return define(anLRTable, class{
		name: "bottom-up table", variable: "lr", task: lrTask,
		about:       "An LR table. It prints as ACTION and GOTO, with its conflicts explained. States count from 0.",
		lookup:      "lr:action(state, terminal) or lr:transition(state, symbol)",
		show:        shows(showLR),
		showOptions: listed(allOption, explainOption, keyOption),
		symbols:     func(self any) []string { return symbolNames(self.(*lrValue).Grammar()) },
		frames:      steps(framesOfLR),
		members:     append(lrFields(), methodsOfLR()...),
	})
}

func lrFields() []*member {
	return []*member{
		boolField("ok", "Whether no conflict is left after precedence.", (*lrValue).OK),
		field("verdict", aString,
			"Whether a conflict is left, in words. It says so if another reading of the text would differ.",
			func(c *call, t *lrValue) glua.LValue { return glua.LString(view.LRVerdict(c.ctx, t.explainer)) }),
		textField("kind", `The kind of the table, such as "lalr".`,
			func(t *lrValue) string { return string(t.Kind()) }),
		grammarField(),
		field("states", arrayOf(aState), "The states. They print as the item sets.", statesOf),
		field("conflicts", arrayOf(anLRConflict),
			"The cells that have several actions after precedence. Resolved ones are included.", lrConflictsOf),
		numberField("shift_reduce", "The number of shift/reduce conflicts.", func(t *lrValue) int {
			shiftReduce, _ := t.Counts()
			return shiftReduce
		}),
		numberField("reduce_reduce",
			"The number of reduce/reduce conflicts. As in Bison, three reductions in a cell count as two.",
			func(t *lrValue) int {
				_, reduceReduce := t.Counts()
				return reduceReduce
			}),
		field("settled", arrayOf(recordOf("state", "lookahead", "production", "outcome", "reason")),
			"The choices that precedence has made. "+
				"Each has the fields state, lookahead, production, outcome and reason. "+
				`The outcome is "shift", "reduce" or "error".`, settledOf),
	}
}

func methodsOfLR() []*member {
	return []*member{
		method(member{
			name: "action", params: listed(rawArg("state"), rawArg("terminal")), returns: aList,
			about: "The actions in a cell of ACTION, after precedence. " +
				`"s5" shifts and goes to state 5, "r2" reduces by production 2, and "acc" accepts.`,
			example: `print(g:lr():action(0, "id"))`,
		}, actionOf),
		method(member{
			name: "transition", params: listed(rawArg("state"), rawArg("symbol")),
			about:   "The number of the state to which the symbol leads, or nil. Textbooks call this GOTO.",
			example: `print(g:lr():transition(0, "E"))`,
		}, transitionOf),
		method(member{
			name: "automaton", params: listed(rawArg("[state]")), returns: aFigure, hasConventions: true,
			about: "The graph of the item sets, with conflicts marked. " +
				"With a state, it shows only a shortest path to that state.",
			options: listed(stateOption),
			example: `g:lr():automaton():save("items.dot")` + "\nprint(g:lr():automaton(9))",
		}, automatonOf),
		method(member{
			name: "parse", params: listed(inputArg), returns: aResult, hasConventions: true,
			about:   "Parses the input by shifts and reductions with this table, and gives the result.",
			options: listed(recoverOption),
			example: `print(g:lr():parse("id + id"):trace())`,
		}, parseInput),
		acceptsMethod("Whether the table accepts the input.", `print(g:lr():accepts("id +"))`),
		framesMethod("Frames of the table as it is filled. There is one for each item that gives an entry.",
			`g:lr("slr"):frames():save("filling.html")`),
		lostMethod(`print(ll.grammar("%nonassoc < \n E -> E < E | id"):lr():lost())`),
	}
}

func showLR(c *call, t *lrValue, r request) picture {
	if c.explains(r) {
		return c.wholeReport(view.LRReport(c.ctx, t.explainer, r.view))
	}
	return c.cellsAlone(view.LRTable(c.ctx, t.Table, r.view))
}

func framesOfLR(c *call, t *lrValue) *framesValue {
	return c.countedFrames(func(c *call, o view.Options) (*render.Frames, error) {
		return view.LRTableFrames(c.ctx, t.Table, o)
	})
}

func (t *lrValue) lost(ctx context.Context, maxLength int) (language.Loss, error) {
	return t.explainer.Lost(ctx, maxLength)
}

func settledOf(c *call, t *lrValue) glua.LValue {
	rulings := list(c, t.Settled(), func(r lr.Ruling) glua.LValue {
		return c.record(c.printsAs("reason"),
			pair{"state", glua.LNumber(r.State)},
			pair{"lookahead", c.sentence(t.Grammar(), []grammar.Symbol{r.Lookahead})},
			pair{"production", glua.LNumber(r.Production + 1)},
			pair{"outcome", glua.LString(r.Outcome)},
			pair{"reason", glua.LString(r.Reason)})
	})
	return c.showingAny(rulings, func(o view.Options) *render.Grid { return view.Settled(t.Table, o) })
}

// state reads a state's number, or an item of the table's states.
func (c *call) state(t *lrValue, v glua.LValue) int {
	if s, ok := unwrap[stateValue](v); ok {
		v = glua.LNumber(s.number)
	}
	n := c.integer(v, "the state")
	if n >= t.NumStates() {
		c.fail("there is no state %d; they are numbered from 0 to %d", n, t.NumStates()-1)
	}
	return n
}

func actionOf(c *call, t *lrValue) {
	state := c.state(t, c.arg(1))
	lookahead := c.terminals(t.Grammar(), c.arg(2), "the lookahead")
	if len(lookahead) != 1 {
		c.wrongType(c.arg(2), "the lookahead", "one terminal")
	}
	c.give(c.strings(actionNames(t.Actions(state, lookahead[0]))))
}

func transitionOf(c *call, t *lrValue) {
	from := c.state(t, c.arg(1))
	to, ok := t.Transition(from, c.symbol(t.Grammar(), c.arg(2), "the symbol"))
	if ok {
		c.give(glua.LNumber(to))
	} else {
		c.give(glua.LNil)
	}
}

func automatonOf(c *call, t *lrValue) {
	const allStates = -1
	goal := allStates
	for _, v := range []glua.LValue{stateOption.value(c), c.arg(1)} {
		if v != glua.LNil {
			goal = c.state(t, v)
		}
	}
	c.giveFigure(func(c *call, r request) picture {
		graph, err := view.Automaton(c.ctx, t.Table, goal, r.view)
		if err == nil && r.isPicture() && r.format != render.DOT {
			err = limit.Picture.Check(c.ctx, "drawing this automaton", len(graph.Vertices)+len(graph.Edges))
		}
		if exceeded, ok := errors.AsType[*limit.Error](err); ok && goal == allStates {
			exceeded.Hint = "show the way to one state, as in automaton(12)"
		}
		return c.picture(graph, err)
	})
}
