package transform_test

import (
	"context"
	"fmt"

	"lookahead/engine/notation"
	"lookahead/engine/transform"
)

func ExampleMend() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "S -> if S | if S else S | L \n L -> L a a | a", notation.Options{})
	h, _ := transform.Mend(ctx, g)
	fmt.Print(notation.Write(h, notation.Style{}))
	// Output:
	// S -> if S S' | L
	// S' -> else S | ε
	// L -> a L'
	// L' -> a a L' | ε
}

func ExampleLeftCorner() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "S -> A a | b \n A -> S c | d", notation.Options{})
	h, _ := transform.LeftCorner(ctx, g)
	fmt.Print(notation.Write(h, notation.Style{}))
	// Output:
	// S -> b S' | d S''
	// S' -> c S'' | ε
	// S'' -> a S'
}

func ExampleExpandPrecedence() {
	ctx := context.Background()
	g, _ := notation.Read(ctx, "%left + \n %left * \n E -> E + E | E * E | n", notation.Options{})
	h, _ := transform.ExpandPrecedence(ctx, g)
	fmt.Print(notation.Write(h, notation.Style{}))
	// Output:
	// E -> E + E1 | E1
	// E1 -> E1 * E2 | E2
	// E2 -> n
}
