package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/view"
)

var lrOption = option("lr", orTrue(lrKinds, lr.LALR), "Reports on bottom-up parsing instead, with this kind of table. "+
	"Then ok says whether the conflicts are just those that %expect declares.")

func checkMethod() *member {
	return method(member{
		name: "check", returns: recordOf("ok"),
		about: "The report of the command lookahead check. " +
			"It has the diagnosis, the sets, the table and its conflicts. " +
			"Its field ok says whether the grammar is LL(k).",
		options: listed(kOption, strongOption, allOption, lrOption),
		example: "print(g:check())\n" + `print(g:check{lr = "slr"})`,
	}, func(c *call, g *grammarValue) {
		if glua.LVAsBool(lrOption.value(c)) {
			checkLR(c, g)
		} else {
			checkLL(c, g)
		}
	})
}

func checkLL(c *call, g *grammarValue) {
	t := c.newTable(g, nil)
	c.giveReport(t.OK(), func(c *call, r request) picture {
		if r.format == render.JSON {
			return picture{text: string(must(view.CheckJSON(c.ctx, t.explainer, r.view))(c))}
		}
		return c.picture(view.Check(c.ctx, t.explainer, c.withCells(r.view)))
	})
}

func checkLR(c *call, g *grammarValue) {
	if kOption.isGiven(c) || strongOption.isGiven(c) {
		c.fail("check: k and strong are for LL tables, and do not go with lr")
	}
	t := c.newLR(g, lr.Options{Kind: lrOption.of(c)})
	c.giveReport(t.AsExpected(), func(c *call, r request) picture {
		if r.format == render.JSON {
			return picture{text: string(must(view.CheckLRJSON(c.ctx, t.explainer, r.view))(c))}
		}
		return c.picture(view.CheckLR(c.ctx, t.explainer, r.view))
	})
}

// giveReport gives a record with the field ok, which shows as the report.
func (c *call) giveReport(ok bool, show func(*call, request) picture) {
	all := allOption.of(c)
	report := c.record(nil, pair{"ok", glua.LBool(ok)})
	c.give(c.showing(report, func(c *call, r request) picture {
		r.view.All = all
		return show(c, r)
	}))
}
