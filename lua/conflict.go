package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/explain"
	"lookahead/engine/language"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

// A conflictValue is a conflict of an LL table.
type conflictValue struct {
	table *tableValue
	index int
}

func (c *call) conflict(t *tableValue, index int) glua.LValue {
	return c.wrap(c.L, classes().conflict, conflictValue{t, index})
}

func conflictsOf(c *call, t *tableValue) glua.LValue {
	conflicts := listOf(c, len(t.Conflicts()), func(i int) glua.LValue { return c.conflict(t, i) })
	if conflicts.Len() == 0 {
		return conflicts
	}
	return c.showing(conflicts, func(_ *call, r request) picture {
		return picture{view: view.Conflicts(t.explainer, r.view)}
	})
}

func conflictClass() *class {
	return &class{
		name: "conflict", variable: "conflict", task: llTask,
		about: "An item of t.conflicts: a cell with several productions. It prints with its explanation.",
		show: shows(func(c *call, v conflictValue, r request) picture {
			return c.picture(view.Conflict(c.ctx, v.table.explainer, v.index, r.view))
		}),
		showOptions: listed(allOption),
		members: []*member{
			textField("nonterminal",
				"The row of the cell. For an EBNF operator, it is the rule in which the operator stands.",
				func(v conflictValue) string { return v.table.Grammar().Owner(v.conflict().Nonterminal) }),
			field("lookahead", aList, "The column of the cell, as an array of names.",
				func(c *call, v conflictValue) glua.LValue {
					return c.sentence(v.table.Grammar(), v.conflict().Lookahead)
				}),
			field("productions", aList, "The numbers of the productions in the cell.",
				func(c *call, v conflictValue) glua.LValue { return c.productionNumbers(v.conflict().Productions) }),
			field("chosen", noShape, "The number of the production that the option resolve chose, or nil.",
				func(_ *call, v conflictValue) glua.LValue { return productionNumber(v.conflict().Chosen) }),
			textField("kind",
				`"FIRST/FIRST", "FIRST/FOLLOW" or "FOLLOW/FOLLOW". The last means that two bodies derive ε.`,
				func(v conflictValue) string { return string(v.conflict().Kind) }),
			field("cause", aString, "Why the conflict is there, in one sentence.",
				func(_ *call, v conflictValue) glua.LValue {
					_, reason := v.table.explainer.Reason(v.conflict())
					return glua.LString(reason)
				}),
			field("examples", aList,
				"For each production, a shortest sentence that needs it in this cell. "+
					"An item is false if there is no such sentence of a useful length.",
				func(c *call, v conflictValue) glua.LValue {
					return c.exampleSentences(v.table.Grammar(), v.examples(c))
				}),
			field("points", aList, "For each example, the number of terminals before the choice.",
				func(c *call, v conflictValue) glua.LValue { return c.examplePoints(v.examples(c)) }),
			field("advice", aList, "Sentences that say what helps. Each piece of advice has been tried.", adviceOf),
			field("remedies", remediesFor(aTable, aConflict),
				"The advice as data. A remedy has the field transform or option, and its arguments. "+
					"followed_by is a further transform. table and conflicts are what is left after the remedy. "+
					"loses is a sentence that a resolved table rejects.",
				func(c *call, v conflictValue) glua.LValue {
					return c.remedies(v.table.grammar, v.advice(c).Remedies)
				}),
		},
	}
}

func (v conflictValue) conflict() table.Conflict { return v.table.Conflicts()[v.index] }

func (v conflictValue) examples(c *call) []language.Example {
	return must(v.table.explainer.Examples(c.ctx, v.conflict()))(c)
}

func (v conflictValue) advice(c *call) explain.Advice {
	e := v.table.explainer
	return must(e.Advise(c.ctx, e.GroupOf(v.index)))(c)
}

func adviceOf(c *call, v conflictValue) glua.LValue {
	sentences := v.advice(c).Sentences
	bottomUp, isLR, err := v.table.explainer.BottomUp(c.ctx)
	c.check(err)
	if isLR {
		sentences = append(sentences, bottomUp)
	}
	return c.advice(sentences)
}
