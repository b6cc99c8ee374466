package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/tree"
	"lookahead/engine/view"
)

// A figure is a value that can only be shown.
type figure struct{ show func(*call, request) picture }

func (c *call) giveFigure(show func(*call, request) picture) {
	c.give(c.wrap(aFigure, &figure{show}))
}

func figureClass() *class {
	return define(aFigure, class{
		name: "figure", variable: "figure", task: outputTask,
		about:          "A graph, a diagram, a chart or some trees side by side. It has only the calls for output.",
		show:           shows(func(c *call, f *figure, r request) picture { return f.show(c, r) }),
		showOptions:    treeOptions,
		ignoredOptions: listed(nullableOption),
	})
}

var captionsOption = option("captions", asNames, "An array with a caption for each tree.")

func sideBySideFunction() *member {
	return function(member{
		name: "side_by_side", params: listed(rawArg("trees")), returns: aFigure,
		about:   "A figure of several trees.",
		options: listed(captionsOption),
		example: `print(ll.side_by_side({r.tree, r.tree:original()}, {captions = {"parsed", "mapped back"}}))`,
	}, func(c *call) {
		roots := c.trees(c.array(c.arg(1), "the trees"))
		captions := captionsOption.of(c)
		c.giveFigure(func(_ *call, r request) picture {
			return picture{view: view.SideBySide(roots, captions, r.view)}
		})
	})
}

// trees reads one or more trees.
func (c *call) trees(values []glua.LValue) []tree.Node {
	if len(values) == 0 {
		c.fail("there are no trees to show")
	}
	var roots []tree.Node
	for _, v := range values {
		root, ok := ToTree(v)
		if !ok {
			c.wrongType(v, "each item", "a tree")
		}
		roots = append(roots, root)
	}
	return roots
}
