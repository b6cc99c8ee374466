package view_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/lr"
	"lookahead/engine/notation"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

func ExampleLLVerdict() {
	ctx := context.Background()
	g, err := notation.Read(ctx, "S -> ab | ac", notation.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sets, err := analysis.New(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	t, err := table.New(ctx, sets, table.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(view.LLVerdict(ctx, t))
	// Output: The grammar is LL(1). That holds only if ab is one terminal: with %compact on, it is not LL(1).
}

func ExampleLRVerdict() {
	ctx := context.Background()
	g, err := notation.Read(ctx, "N -> 0 | 1\nE -> E + E | N", notation.Options{})
	if err != nil {
		log.Fatal(err)
	}
	t, err := lr.New(ctx, g, lr.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.ReplaceAll(view.LRVerdict(ctx, explain.NewLR(t)), ". ", ".\n"))
	// Output:
	// The grammar is LALR(1).
	// That holds only if N is the start symbol: with E as the start symbol, it is not LALR(1).
	// The rule of E is unreachable from N.
}
