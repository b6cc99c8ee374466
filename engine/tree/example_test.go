package tree_test

import (
	"context"
	"fmt"
	"strings"

	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/tree"
)

func ExampleNode_WalkShowing() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, `S = [ "-" ] "n" .`, notation.Options{})
	r, _ := parse.New(g).Parse(ctx, parse.Text("- n"), parse.Options{})
	r.Tree.WalkShowing(func(tree.Node) bool { return true }, func(n tree.Node, depth int) bool {
		fmt.Println(strings.Repeat(". ", depth) + g.Text(n.Symbol()))
		return true
	})
	// Output:
	// S
	// . [ "-" ]
	// . . -
	// . n
}
