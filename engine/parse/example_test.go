package parse_test

import (
	"context"
	"fmt"

	"lookahead/engine/notation"
	"lookahead/engine/parse"
)

func ExampleParser_Tokens() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "S -> é + id", notation.Options{})
	tokens, _ := parse.New(g).Tokens(ctx, "é + id")
	for _, token := range tokens {
		fmt.Println(token.Text, token.Position, token.Offset)
	}
	// Output:
	// é 1:1 0
	// + 1:3 3
	// id 1:5 5
}

func ExampleParser_Method() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "S -> a S a | a", notation.Options{})
	fmt.Println(parse.New(g).Method(ctx))
	// Output: general <nil>
}

func ExampleResult_Ambiguity() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "S -> x = E \n E -> E - E | n", notation.Options{})
	r, _ := parse.New(g).Parse(ctx, parse.Text("x = n - n - n"), parse.Options{})
	node, _ := r.Ambiguity(ctx)
	fmt.Println(node.Name(), node.Position(), node.Text())
	// Output: E 1:5 n - n - n
}
