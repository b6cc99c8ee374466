package lr_test

import (
	"context"
	"fmt"
	"log"

	"lookahead/engine/explain"
	"lookahead/engine/lr"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
)

func Example() {
	ctx := context.Background()
	g, err := notation.Read(ctx, "S -> if S | if S else S | a", notation.Options{})
	if err != nil {
		log.Fatal(err)
	}
	table, err := lr.New(ctx, g, lr.Options{Kind: lr.LALR, Resolve: lr.First})
	if err != nil {
		log.Fatal(err)
	}
	conflict := table.Conflicts()[0]
	cause, _, _ := explain.NewLR(table).Cause(ctx, 0)
	fmt.Println(conflict.Kind(), conflict.Actions, "on", g.Name(conflict.Lookahead), "-", cause)

	parser, err := parse.ForLR(table)
	if err != nil {
		log.Fatal(err)
	}
	result, err := parser.Parse(ctx, parse.Text("if if a else a"), parse.Options{})
	fmt.Println(result.Tree, err)
	// Output:
	// shift/reduce [s5 r1] on else - dangling else
	// (S if (S if (S a) else (S a))) <nil>
}
