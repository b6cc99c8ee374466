package lua

import (
	"cmp"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/language"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

// A conflict is a conflictValue or an lrConflictValue. Both are explained in the same way.
type conflict interface {
	owner() *grammarValue
	cause(c *call) string
	examples(c *call) []language.Example
	advice(c *call) explain.Advice
}

// explanationFields declares the fields that explain a conflict. A choice is one of the things in its cell.
func explanationFields(choice string, remedies shape, aboutRemedies string) []*member {
	return []*member{
		field("cause", aString, "Why the conflict is there, in plain words.",
			func(c *call, v conflict) glua.LValue { return glua.LString(v.cause(c)) }),
		field("examples", aList, "For each "+choice+", a shortest sentence that needs it in this cell. "+
			"An item is false if there is no such sentence of a useful length.", examplesOf),
		field("points", aList, "For each example, the number of terminals before the choice.", pointsOf),
		field("advice", aList, "Sentences that say what helps. Each piece of advice has been tried.", adviceOf),
		field("remedies", remedies, aboutRemedies,
			func(c *call, v conflict) glua.LValue { return c.remedies(v.owner(), v.advice(c).Remedies) }),
	}
}

func examplesOf(c *call, v conflict) glua.LValue {
	return list(c, v.examples(c), func(x language.Example) glua.LValue {
		if !x.Found {
			return glua.LFalse
		}
		return c.sentence(v.owner().Rules(), x.Sentence)
	})
}

func pointsOf(c *call, v conflict) glua.LValue {
	return list(c, v.examples(c), func(x language.Example) glua.LValue { return glua.LNumber(x.Point) })
}

// adviceOf ends the advice on an LL conflict with what a bottom-up parser would do, if that helps.
func adviceOf(c *call, v conflict) glua.LValue {
	advice := v.advice(c)
	sentences := slices.Clone(advice.Sentences)
	if ll, isLL := v.(conflictValue); isLL {
		bottomUp, isLR, err := ll.table.explainer.BottomUp(c.ctx)
		c.check(err)
		if isLR {
			sentences = append(sentences, bottomUp)
		}
	}
	values := c.strings(sentences)
	return c.showing(values, func(c *call, r request) picture {
		if r.format != render.PlainText || len(sentences) == 0 {
			return showList(c, values, r)
		}
		document := new(render.Document)
		for i, sentence := range sentences {
			if i < len(advice.Prose) {
				sentence = strings.Join(advice.Prose[i], cmp.Or(r.render.End, grammar.EndName))
			}
			document.Blocks = append(document.Blocks, prose(sentence))
		}
		return picture{view: document}
	})
}

// A conflictValue is a conflict of an LL table.
type conflictValue struct {
	table *tableValue
	index int
}

func (t *tableValue) conflictAt(c *call, index int) glua.LValue {
	return c.wrap(aConflict, conflictValue{t, index})
}

func conflictsOf(c *call, t *tableValue) glua.LValue {
	conflicts := listOf(c, len(t.Conflicts()), func(i int) glua.LValue { return t.conflictAt(c, i) })
	return c.showingAny(conflicts, func(o view.Options) *render.Grid { return view.Conflicts(t.explainer, o) })
}

func conflictClass() *class {
	explanation := explanationFields("production", remediesFor(aTable, aConflict),
		"The advice as data. A remedy has the field transform or option, and its arguments. "+
			"followed_by is a further transform. table and conflicts are what is left after the remedy. "+
			"loses is a sentence that a resolved table rejects.")
	return define(aConflict, class{
		name: "conflict", variable: "conflict", task: llTask,
		about: "An item of t.conflicts: a cell with several productions. It prints with its explanation.",
		show: shows(func(c *call, v conflictValue, r request) picture {
			return c.picture(view.Conflict(c.ctx, v.table.explainer, v.index, r.view))
		}),
		showOptions: listed(allOption),
		members: append([]*member{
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
		}, explanation...),
	})
}

func (v conflictValue) owner() *grammarValue     { return v.table.grammar }
func (v conflictValue) conflict() table.Conflict { return v.table.Conflicts()[v.index] }

func (v conflictValue) examples(c *call) []language.Example {
	return must(v.table.explainer.Examples(c.ctx, v.conflict()))(c)
}

func (v conflictValue) cause(*call) string {
	_, reason := v.table.explainer.Reason(v.conflict())
	return reason
}

func (v conflictValue) advice(c *call) explain.Advice {
	must(v.table.explainer.Sort(c.ctx))(c) // GroupOf would do that without the timeout
	return must(v.table.explainer.Advise(c.ctx, v.table.explainer.GroupOf(v.index)))(c)
}
