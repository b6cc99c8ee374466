package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/language"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/view"
)

// This file has the states and the conflicts of an LR table. A large table has
// thousands, so their fields are made only when they are asked for.

type stateValue struct {
	table  *lrValue
	number int
}

func statesOf(c *call, t *lrValue) glua.LValue {
	numbers := make([]int, t.NumStates())
	states := listOf(c, len(numbers), func(n int) glua.LValue {
		numbers[n] = n
		return c.wrap(aState, stateValue{t, n})
	})
	return c.showing(states, func(c *call, r request) picture {
		return c.picture(view.ItemSets(c.ctx, t.Table, numbers, r.view))
	})
}

func stateClass() *class {
	return define(aState, class{
		name: "state", variable: "state", task: lrTask,
		about: "An item of lr.states. It prints as its item set.",
		show: shows(func(c *call, s stateValue, r request) picture {
			return c.picture(view.ItemSets(c.ctx, s.table.Table, []int{s.number}, r.view))
		}),
		showOptions: listed(allOption),
		members: []*member{
			numberField("number", "The number of the state. lr.states[1] is state 0.",
				func(s stateValue) int { return s.number }),
			field("items", someItems,
				"The items of the kernel, and then those of the closure. "+
					"Each has the fields production, dot, kernel, lookaheads and text. Production 0 is S' → S. "+
					"dot is the number of symbols before the dot. "+
					`In "lr0" no item has lookaheads, and in "slr" only a complete one has.`,
				func(c *call, s stateValue) glua.LValue { return c.items(s.table.Grammar(), s.table.Items(s.number)) }),
		},
	})
}

func (c *call) items(g *grammar.Grammar, items []lr.Item) glua.LValue {
	return list(c, items, func(item lr.Item) glua.LValue {
		return c.record(c.printsAs("text"),
			pair{"production", glua.LNumber(item.Production + 1)},
			pair{"dot", glua.LNumber(item.Dot)},
			pair{"kernel", glua.LBool(item.Kernel)},
			pair{"lookaheads", c.strings(g.Names(slices.Collect(item.Lookaheads.All())))},
			pair{"text", glua.LString(view.Item(g, item).String())})
	})
}

type lrConflictValue struct {
	table *lrValue
	index int
}

func (t *lrValue) conflictAt(c *call, index int) glua.LValue {
	return c.wrap(anLRConflict, lrConflictValue{t, index})
}

func lrConflictsOf(c *call, t *lrValue) glua.LValue {
	conflicts := listOf(c, len(t.Conflicts()), func(i int) glua.LValue { return t.conflictAt(c, i) })
	return c.showingAny(conflicts, func(o view.Options) *render.Grid { return view.LRConflicts(t.Table, o) })
}

func lrConflictClass() *class {
	explanation := explanationFields("action", remediesFor(anLRTable, anLRConflict),
		"The advice as data, as in conflict.remedies. A change to be made by hand is only in the advice.")
	return define(anLRConflict, class{
		name: "bottom-up conflict", variable: "lrconflict", task: lrTask,
		about: "An item of lr.conflicts: a cell with several actions. It prints with its explanation.",
		show: shows(func(c *call, v lrConflictValue, r request) picture {
			return c.picture(view.LRConflict(c.ctx, v.table.explainer, v.index, r.view))
		}),
		showOptions: listed(allOption),
		members:     append(lrConflictFields(), explanation...),
	})
}

func lrConflictFields() []*member {
	return []*member{
		numberField("state", "The row of the cell: the number of a state.",
			func(v lrConflictValue) int { return v.conflict().State }),
		field("lookahead", aList, "The column of the cell, as an array of one name.",
			func(c *call, v lrConflictValue) glua.LValue {
				return c.sentence(v.table.Grammar(), []grammar.Symbol{v.conflict().Lookahead})
			}),
		textField("kind", `"shift/reduce" or "reduce/reduce".`,
			func(v lrConflictValue) string { return string(v.conflict().Kind()) }),
		field("actions", aList, "The actions in the cell. Yacc would take the first.",
			func(c *call, v lrConflictValue) glua.LValue { return c.strings(actionNames(v.conflict().Actions)) }),
		field("productions", aList, "The numbers of the productions that the parser could reduce by.",
			func(c *call, v lrConflictValue) glua.LValue { return c.productionNumbers(v.conflict().Productions()) }),
		field("items", someItems, "The items of the state that give the actions.", competingItems),
		field("chosen", noShape, "The action that the option resolve chose, or nil.", chosenActionOf),
		field("trees", rarely(arrayOf(aTree)),
			"Two trees of one sentence whose parses differ at this cell. It is nil if none were found.", rivalTrees),
	}
}

func (v lrConflictValue) owner() *grammarValue  { return v.table.grammar }
func (v lrConflictValue) conflict() lr.Conflict { return v.table.Conflicts()[v.index] }

func (v lrConflictValue) examples(c *call) []language.Example {
	return must(v.table.explainer.Examples(c.ctx, v.index))(c)
}

func (v lrConflictValue) cause(c *call) string {
	_, reason, err := v.table.explainer.Cause(c.ctx, v.index)
	c.check(err)
	return reason
}

func (v lrConflictValue) advice(c *call) explain.Advice {
	return must(v.table.explainer.Advise(c.ctx, v.index))(c)
}

func competingItems(c *call, v lrConflictValue) glua.LValue {
	var items []lr.Item
	for _, a := range v.conflict().Actions {
		items = append(items, view.CompetingItems(v.table.Table, v.conflict(), a)...)
	}
	return c.items(v.table.Grammar(), items)
}

func chosenActionOf(_ *call, v lrConflictValue) glua.LValue {
	conflict := v.conflict()
	if conflict.Chosen < 0 {
		return glua.LNil
	}
	return glua.LString(conflict.Actions[conflict.Chosen].String())
}

func rivalTrees(c *call, v lrConflictValue) glua.LValue {
	a := must(v.table.explainer.Ambiguity(c.ctx, v.index))(c)
	if !a.Found {
		return glua.LNil
	}
	a.Covered = len(a.Sentence) // the trees are about this conflict, and need not be of the shortest sentence
	trees := list(c, a.Trees[:], c.node)
	return c.showing(trees, func(_ *call, r request) picture { return picture{view: view.Ambiguity(a, r.view)} })
}
