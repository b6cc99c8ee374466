package explain_test

import (
	"context"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/notation"
	"lookahead/engine/table"
)

func ExampleRemedy() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "S -> a b | a c", notation.Options{})
	sets, _ := analysis.New(ctx, g)
	t, _ := table.New(ctx, sets, table.Options{})
	e := explain.New(t)
	advice, _ := e.Advise(ctx, e.Groups()[0])
	fmt.Println(advice.Sentences[0])
	for _, remedy := range advice.Remedies {
		fmt.Println(remedy.Calls[0].Name, remedy.Calls[0].Arguments, len(remedy.Table.Conflicts()))
	}
	// Output:
	// transform.LeftFactor removes this, and makes the grammar LL(1).
	// left_factor [] 0
	// k [2] 0
}

func ExampleExplainer_Mended() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "E -> E + E | n", notation.Options{})
	sets, _ := analysis.New(ctx, g)
	t, _ := table.New(ctx, sets, table.Options{})
	e := explain.New(t)
	e.Wording = func(calls ...explain.Call) string { return "The button " + calls[0].Name }
	_, sentence, _ := e.Mended(ctx)
	fmt.Println(sentence)
	// Output:
	// The button to_ll1 gives an LL(1) grammar of the same language
}
