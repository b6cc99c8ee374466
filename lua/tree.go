package lua

import (
	"cmp"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/render"
	"lookahead/engine/tree"
	"lookahead/engine/view"
	"lookahead/lua/internal/vm"
)

var (
	depthOption     = option("depth", asInteger, "The number of levels to show below the root. The rest is folded.")
	alignOption     = option("align_leaves", asBool, "Puts the leaves on one line, where they read as the sentence.")
	highlightOption = rawOption("highlight",
		"The nodes to mark: a node, a symbol's name, an array of these, or a function that tests a node.")
	numbersOption = option("numbers", orTrue(orders, tree.Leftmost),
		"Numbers the nonterminals in the order of a derivation.")

	treeOptions = listed(depthOption, alignOption, highlightOption, numbersOption)

	dropOption = option("drop", asNames,
		"The terminals to leave out. The default is brackets, commas and semicolons.")
	operatorsOption = option("operators", asNames,
		"The terminals to put above their operands. The default is the other punctuation, and the keywords.")
	keepOption  = option("keep", asNames, "The terminals that stay leaves, and the nonterminals that stay nodes.")
	rightOption = option("right", asNames, "The operators that group to the right in a flat list.")
)

// numbersMeaning describes numbersOption for a value that has no order of derivation.
func numbersMeaning(about string) *parameter { return rawOption(numbersOption.name, about) }

func treeClass() *class {
	return define(aTree, class{
		name: "tree", variable: "tree", task: treesTask,
		about:       "A tree, such as r.tree. Every node of a tree is a tree too.",
		show:        shows(showTree),
		showOptions: treeOptions,
		symbols:     func(self any) []string { return symbolNames(self.(tree.Node).Grammar()) },
		members:     append(treeFields(), treeMethods()...),
	})
}

func showTree(_ *call, n tree.Node, r request) picture { return picture{view: view.Tree(n, r.view)} }

func treeFields() []*member {
	return []*member{
		textField("symbol", "The name of the node's symbol.", tree.Node.Name),
		field("children", arrayOf(aTree),
			"The node's children. A token has none, and neither has an ε-production.",
			func(c *call, n tree.Node) glua.LValue { return c.nodes(slices.Collect(n.Children())) }),
		field("production", noShape, "The number of the node's production. It is nil for a token.",
			func(_ *call, n tree.Node) glua.LValue { return productionNumber(n.Production()) }),
		textField("text", "The part of the input that the node covers.", tree.Node.Text),
		numberField("from", "The position of the first byte of the text. input:sub(node.from, node.to) is node.text.",
			func(n tree.Node) int {
				start, _ := n.Span()
				return start + 1
			}),
		numberField("to", "The position of the last byte of the text. For an empty text it is from - 1.",
			func(n tree.Node) int {
				_, end := n.Span()
				return end
			}),
		numberField("line", "The line on which the text begins.", func(n tree.Node) int { return n.Position().Line }),
		numberField("column", "The column at which the text begins, counted in characters.",
			func(n tree.Node) int { return n.Position().Column }),
		field("error", noShape, `"missing" or "skipped" for an error node. It is nil for any other node.`, errorKindOf),
	}
}

func treeMethods() []*member {
	return []*member{
		method(member{
			name: "leaves", returns: arrayOf(aTree),
			about:   "The tokens of the tree, from left to right.",
			example: `for _, leaf in ipairs(r.tree:leaves()) do print(leaf.text, leaf.column) end`,
		}, func(c *call, n tree.Node) { c.give(c.nodes(slices.Collect(n.Leaves()))) }),
		method(member{
			name: "walk", params: listed(rawArg("f")), callsBack: true,
			about: "Calls f(node, depth) for each node, parents first. " +
				"If f returns false, the children of that node are left out.",
			example: `r.tree:walk(function(node, depth) print(("  "):rep(depth) .. node.symbol) end)`,
		}, walk),
		method(member{
			name: "fold", params: listed(rawArg("handlers")), callsBack: true,
			about: "Computes a value from the leaves up. " +
				"A node's handler is called as f(node, ...) with the values of its children. " +
				"The handler is looked up by the production's number or text, then by the symbol, and then as _. " +
				"One function may stand for all handlers. Without a handler, a token gives its text. " +
				"A node with one child then gives that child's value, and any other node an array of values.",
			example: `print(g:parse("id + id * id").tree:ast():fold{
  id = function() return 3 end,
  ["+"] = function(_, a, b) return a + b end,
  ["*"] = function(_, a, b) return a * b end,
})`,
		}, fold),
		method(member{
			name: "ast", returns: aTree,
			about: "The abstract syntax tree. It is made from the tree that original() gives. " +
				"Brackets and chains of single children are left out. Each operator stands above its operands.",
			options: listed(dropOption, operatorsOption, keepOption, rightOption),
			example: `print(r.tree:ast())`,
		}, astOf),
		method(member{
			name: "original", returns: aTree,
			about:   "The same parse as a tree of the grammar that was written, before all transforms.",
			example: `print(r.tree:original())`,
		}, func(c *call, n tree.Node) { c.give(c.node(must(n.Original(c.ctx))(c))) }),
		method(member{
			name: "derivation", params: listed(orderArg), returns: aDerivation,
			about:   "The derivation of the tree.",
			example: `print(r.tree:derivation("rightmost"))`,
		}, func(c *call, n tree.Node) { c.giveDerivation(n.Derivation(orderArg.of(c))) }),
	}
}

func (c *call) node(n tree.Node) glua.LValue { return c.nodeValue(c.L, n) }

// nodes returns an array of nodes. As text it shows only their symbols.
func (c *call) nodes(nodes []tree.Node) glua.LValue {
	return c.looking(list(c, nodes, c.node), "nodes", showNodes)
}

func showNodes(c *call, t *glua.LTable, r request) picture {
	if r.format != render.PlainText {
		return showList(c, t, r)
	}
	var names []string
	for _, v := range vm.Items(c.L, t) {
		if n, ok := ToTree(v); ok {
			names = append(names, n.Name())
		}
	}
	return showList(c, c.strings(names), r)
}

func errorKindOf(_ *call, n tree.Node) glua.LValue {
	switch n.Kind() {
	case tree.Missing:
		return glua.LString("missing")
	case tree.Skipped:
		return glua.LString("skipped")
	}
	return glua.LNil
}

func astOf(c *call, n tree.Node) {
	options := tree.ASTOptions{
		Drop:      dropOption.of(c),
		Operators: operatorsOption.of(c),
		Keep:      keepOption.of(c),
		Right:     rightOption.of(c),
	}
	c.give(c.node(must(n.AST(c.ctx, options))(c)))
}

func walk(c *call, root tree.Node) {
	visit := c.arg(1)
	if visit.Type() != glua.LTFunction {
		c.wrongType(visit, "the visitor", "a function")
	}
	root.Walk(func(n tree.Node, depth int) bool {
		return c.apply(visit, c.node(n), glua.LNumber(depth)) != glua.LFalse
	})
}

// handlers holds the functions of a fold.
type handlers struct {
	byProduction map[int]*glua.LFunction
	bySymbol     map[grammar.Symbol]*glua.LFunction
	otherwise    *glua.LFunction
}

// of returns the handler for a node, or nil.
func (h handlers) of(n tree.Node) *glua.LFunction {
	return cmp.Or(h.byProduction[n.Production()], h.bySymbol[n.Symbol()], h.otherwise)
}

// handlers reads one function, or a table of functions.
func (c *call) handlers(g *grammar.Grammar, v glua.LValue) handlers {
	if fn, ok := v.(*glua.LFunction); ok {
		return handlers{otherwise: fn}
	}
	t, ok := v.(*glua.LTable)
	if !ok {
		c.wrongType(v, "the handlers", "a table of functions, or one function")
	}
	h := handlers{byProduction: map[int]*glua.LFunction{}, bySymbol: map[grammar.Symbol]*glua.LFunction{}}
	for key, value := range entries(t) {
		fn, isFunction := value.(*glua.LFunction)
		isSymbol := g.Has(key.String())
		switch {
		case !isFunction:
			c.wrongType(value, "the handler for "+key.String(), "a function")
		case key.Type() == glua.LTNumber, !isSymbol && isProductionText(key):
			h.byProduction[c.production(g, key)] = fn
		case !isSymbol && key == glua.LString("_"):
			h.otherwise = fn
		default:
			h.bySymbol[c.symbol(g, key, "a handler's key")] = fn
		}
	}
	return h
}

// mostArguments is how many children a handler can be given. Lua's stack holds no more.
const mostArguments = 200_000

func fold(c *call, root tree.Node) {
	handlers := c.handlers(root.Grammar(), c.arg(1))
	value, _ := tree.Fold(root, func(n tree.Node, children []glua.LValue) (glua.LValue, error) {
		return c.foldNode(handlers.of(n), n, children), nil
	})
	c.give(value)
}

// foldNode returns the value of a node from those of its children. The handler may be nil.
func (c *call) foldNode(handler *glua.LFunction, n tree.Node, children []glua.LValue) glua.LValue {
	if handler != nil && len(children) > mostArguments {
		c.fail("%s has %d children, more than a Lua function takes; leave it without a handler to get them as an array",
			n.Name(), len(children))
	}
	switch {
	case handler != nil:
		return c.apply(handler, append([]glua.LValue{c.node(n)}, children...)...)
	case len(children) == 0 && n.Kind() != tree.Nonterminal:
		return glua.LString(n.Text())
	case len(children) == 1:
		return children[0]
	}
	return c.values(children)
}
