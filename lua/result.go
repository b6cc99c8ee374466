package lua

import (
	"math"
	"math/big"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/source"
	"lookahead/engine/tree"
	"lookahead/engine/view"
)

func (c *call) result(r *parse.Result) glua.LValue { return c.wrap(aResult, r) }

func resultClass() *class {
	return define(aResult, class{
		name: "result", variable: "r", task: parsingTask,
		about:       "The outcome of a parse. A rejected input is a result too, and raises no error.",
		show:        shows(showResult),
		showOptions: treeOptions,
		symbols: func(self any) []string {
			if root := self.(*parse.Result).Tree; !root.IsZero() {
				return symbolNames(root.Grammar())
			}
			return nil
		},
		frames: steps(func(c *call, r *parse.Result) *framesValue {
			return framesOfTrace(must(r.Trace(c.ctx))(c), false)
		}),
		members: append(resultFields(), resultMethods()...),
	})
}

func resultFields() []*member {
	return []*member{
		boolField("ok", "Whether the input was accepted.", (*parse.Result).OK),
		field("tree", aTree, "The parse tree. For a rejected input it is a partial tree, with error nodes.",
			func(c *call, r *parse.Result) glua.LValue { return c.node(r.Tree) }),
		field("errors", arrayOf(recordOf("line", "column", "found", "expected", "message", "excerpt")),
			"The syntax errors. Each has the fields line, column, found, expected and message. "+
				"An error prints with its line of the input and a caret.", errorsOf),
		textField("method", `The parser that was used: "ll", "backtrack", "general" or "lr".`,
			func(r *parse.Result) string { return string(r.Method) }),
		field("rewritten", rarely(aGrammar), "The LL(1) grammar that was run in place of the given one, or nil.",
			rewrittenOf),
		field("moves", noShape,
			"The number of moves that the parser made. For the general parser, it is the number of items.",
			func(c *call, r *parse.Result) glua.LValue { return glua.LNumber(must(r.Moves(c.ctx))(c)) }),
	}
}

var (
	framePerOption = option("per", oneOf("step", "expansion"),
		`What gets a frame. "expansion" leaves out the moves that match a token.`).byDefault("step")
	exactOption = option("exact", asBool, "Gives all the digits, as a string.")
	mostArg     = argument("[most]", "the number of trees", asInteger).byDefault(10)
)

func resultMethods() []*member {
	return []*member{
		method(member{
			name: "trace", returns: aTrace, hasConventions: true,
			about:   "The stack, the input and the action at each move.",
			example: `print(r:trace())`,
		}, func(c *call, r *parse.Result) { c.giveTrace(r, false) }),
		method(member{
			name: "frames", returns: someFrames, hasConventions: true,
			about:   "Frames of the parse, in which the tree grows. There is one for each move.",
			options: listed(framePerOption),
			example: `r:frames():save("slides/step-%02d.svg")`,
		}, framesOfResult),
		method(member{
			name:    "count",
			about:   "The number of trees of the input, without listing them. It is math.huge for infinitely many.",
			options: listed(exactOption),
			example: `print(ll.grammar("S -> S S | a"):parse("a a a a a"):count())`,
		}, countTrees),
		method(member{
			name: "ambiguity", returns: aTree,
			about:   "A node of the tree whose text has a second tree, or nil. That is quicker than to count them all.",
			example: `print(ll.grammar("S -> x E \n E -> E E | a"):parse("x a a a"):ambiguity().text)`,
		}, ambiguousNode),
		method(member{
			name: "trees", params: listed(mostArg), returns: arrayOf(aTree),
			about:   "An array of different trees of the input. The argument bounds their number.",
			example: `print(ll.grammar("S -> S S | a"):parse("a a a"):trees(2))`,
		}, treesOf),
	}
}

func showResult(c *call, result *parse.Result, r request) picture {
	if r.isPicture() {
		return picture{view: view.Tree(result.Tree, r.view)}
	}
	return c.picture(view.Result(c.ctx, result, r.view))
}

func errorsOf(c *call, r *parse.Result) glua.LValue {
	return list(c, r.Errors, func(e *parse.Error) glua.LValue {
		return c.record(c.sharedLook("error", showError),
			pair{"line", glua.LNumber(e.Line)},
			pair{"column", glua.LNumber(e.Column)},
			pair{"found", glua.LString(e.Found)},
			pair{"expected", c.strings(e.Expected)},
			pair{"message", glua.LString(e.Message)},
			pair{"excerpt", glua.LString(e.Excerpt)})
	})
}

func showError(c *call, t *glua.LTable, _ request) picture {
	e := source.Error{Message: t.RawGetString("message").String(), Excerpt: t.RawGetString("excerpt").String()}
	e.Line = c.integer(t.RawGetString("line"), "line")
	e.Column = c.integer(t.RawGetString("column"), "column")
	return picture{view: &render.Document{Kind: "error", Blocks: []render.Block{render.Preformatted(e.Error())}}}
}

func rewrittenOf(c *call, r *parse.Result) glua.LValue {
	h := r.Rewritten()
	if h == nil {
		return glua.LNil
	}
	return c.grammar(h, h.Lexicon().Scanners != nil)
}

func framesOfResult(c *call, r *parse.Result) {
	expansionsOnly := framePerOption.of(c) == "expansion"
	c.giveFrames(framesOfTrace(must(r.Trace(c.ctx))(c), expansionsOnly))
}

func ambiguousNode(c *call, r *parse.Result) {
	if node := must(r.Ambiguity(c.ctx))(c); node.IsZero() {
		c.give(glua.LNil)
	} else {
		c.give(c.node(node))
	}
}

func countTrees(c *call, r *parse.Result) {
	n := must(r.Count(c.ctx))(c)
	switch {
	case n == nil:
		c.give(glua.LNumber(math.Inf(1)))
	case exactOption.of(c):
		c.give(glua.LString(n.String()))
	default: // a count too large for a number is still finite
		f, _ := new(big.Float).SetInt(n).Float64()
		c.give(glua.LNumber(min(f, math.MaxFloat64)))
	}
}

func treesOf(c *call, r *parse.Result) {
	most := mostArg.of(c)
	var trees []tree.Node
	for root, err := range r.Trees(c.ctx) {
		if len(trees) == most {
			break
		}
		c.check(err)
		trees = append(trees, root)
	}
	c.give(list(c, trees, c.node))
}
