package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/render"
	"lookahead/engine/tree"
	"lookahead/engine/view"
)

var (
	orders   = oneOf(tree.Leftmost, tree.Rightmost)
	orderArg = argument("[order]", "the order", orders).byDefault(tree.Leftmost)
	asOption = option("as", oneOf("forms", "tree"), "How it is shown, whatever the format.")
)

func deriveMethod() *member {
	return method(member{
		name: "derive", params: listed(rawArg("productions"), orderArg), returns: aDerivation,
		about: "The derivation that applies these productions in turn. Give each by its number or its text. " +
			"The derivation need not reach a sentence.",
		example: `print(g:derive({1, 2, "T -> F"}))`,
	}, derive)
}

func derive(c *call, g *grammarValue) {
	var productions []int
	for _, v := range c.array(c.arg(1), "the productions") {
		productions = append(productions, c.production(g.Rules(), v))
	}
	c.giveDerivation(tree.Derive(g.Rules(), productions, orderArg.of(c)))
}

func (c *call) giveDerivation(d *tree.Derivation, err error) {
	c.check(err)
	c.give(c.wrap(aDerivation, d))
}

func derivationClass() *class {
	return define(aDerivation, class{
		name: "derivation", variable: "d", task: treesTask,
		about: "A derivation. #d is its number of steps. It prints as its sentential forms. " +
			"Its picture is the tree, with the nodes numbered by step.",
		show:        shows(showDerivation),
		showOptions: listed(asOption, depthOption, alignOption),
		length:      func(self any) int { return len(self.(*tree.Derivation).Steps) },
		frames:      steps(framesOfDerivation),
		members: []*member{
			field("steps", arrayOf(recordOf("production", "form")),
				"The steps. Each has the fields production (a number) and form (the sentential form after it).",
				derivationSteps),
			framesMethod("Frames of the derivation, in which the tree grows. There is one for each step.",
				`r.tree:derivation():frames():save("derivation.html")`),
		},
	})
}

func showDerivation(c *call, d *tree.Derivation, r request) picture {
	way := asOption.of(c)
	if way == "tree" || way == "" && (r.isPicture() || r.format == render.SExpr) {
		return c.picture(view.DerivationTree(c.ctx, d))
	}
	return c.picture(view.Derivation(c.ctx, d, r.view))
}

func derivationSteps(c *call, d *tree.Derivation) glua.LValue {
	forms := must(d.Forms(c.ctx))(c)
	return listOf(c, len(d.Steps), func(i int) glua.LValue {
		return c.record(c.printsAs("form"),
			pair{"production", productionNumber(d.Steps[i].Production)},
			pair{"form", c.sentence(d.Grammar, forms[i])})
	})
}
