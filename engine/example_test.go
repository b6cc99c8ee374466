package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strconv"
	"strings"

	"lookahead/engine"
)

func Example() {
	ctx := context.Background()
	g, err := engine.Compile(ctx, "%token NUM /[0-9]+/ \n Sum -> Sum + NUM | NUM")
	if err != nil {
		log.Fatal(err)
	}
	tree, err := g.Parse(ctx, "1 + 20 + 300")
	fmt.Println(tree, err)
	// Output: (Sum (Sum (Sum 1) + 20) + 300) <nil>
}

func ExampleFold() {
	ctx := context.Background()
	g, _ := engine.Compile(ctx, `
		%token NUM /[0-9]+/
		E -> E - T | T
		T -> NUM | ( E )`)
	tree, _ := g.Parse(ctx, "10 - (4 - 1) - 2")
	value, err := engine.Fold(tree, func(n engine.Node, v []int) (int, error) {
		switch {
		case n.Name() == "NUM":
			return strconv.Atoi(n.Text())
		case len(v) == 0: // punctuation
			return 0, nil
		case len(v) == 3 && n.Name() == "E":
			return v[0] - v[2], nil
		}
		return v[len(v)/2], nil
	})
	fmt.Println(value, err)
	// Output: 5 <nil>
}

func ExampleGrammar_Parse_errors() {
	ctx := context.Background()
	g, _ := engine.Compile(ctx, "E -> E + E | id")
	_, err := g.Parse(ctx, "id + + id")
	if e, ok := errors.AsType[*engine.SyntaxError](err); ok {
		fmt.Println(e.Line, e.Column, e.Found, e.Expected)
	}
	_, err = g.Parse(ctx, "id + id + id")
	fmt.Println(err)
	// Output:
	// 1 6 + [id]
	// 1:1: the input is ambiguous: it has 2 trees, which differ in this E
	//   id + id + id
	//   ^
}

// A hook scans what no pattern can: here, a string that gives its own length.
func ExampleCompileWith() {
	counted := func(input string, start int) (int, error) {
		digits, _, found := strings.Cut(input[start:], ":")
		n, err := strconv.Atoi(digits)
		if !found || err != nil || n < 0 {
			return start, nil
		}
		return start + len(digits) + 1 + n, nil
	}
	ctx := context.Background()
	options := engine.Options{Scanners: map[string]engine.Scanner{"STRING": counted}}
	g, _ := engine.CompileWith(ctx, "List -> STRING List | ε", options)
	tree, _ := g.Parse(ctx, "3:a b5:12:45")
	for leaf := range tree.Leaves() {
		fmt.Println(leaf.Text())
	}
	// Output:
	// 3:a b
	// 5:12:45
}

func ExampleGrammar_ParseWith() {
	ctx := context.Background()
	g, _ := engine.Compile(ctx, "%token NAME /[a-z]+/ \n List -> NAME = NAME ; List | ε")
	_, err := g.ParseWith(ctx, "a = ;\nb = c;\nd e;", engine.ParseOptions{File: "list.txt", Recover: true})
	if list, ok := errors.AsType[engine.SyntaxErrors](err); ok {
		for _, e := range list {
			fmt.Println(e.Position, e.Message)
		}
	}
	// Output:
	// list.txt:1:5 unexpected ';'; expected NAME
	// list.txt:3:3 unexpected NAME 'e'; expected '='
}

func ExampleParseOptions() {
	ctx := context.Background()
	g, _ := engine.Compile(ctx, "E -> E + E | id")
	fmt.Println(g.ParseWith(ctx, "id + id + id", engine.ParseOptions{AllowAmbiguity: true}))
	// Output: (E (E (E id) + (E id)) + (E id)) <nil>
}

func ExampleGrammar_Method() {
	ctx := context.Background()
	for _, rules := range []string{"E -> E + id | id", "E -> E + E | id"} {
		g, _ := engine.Compile(ctx, rules)
		fmt.Println(g.Method(ctx))
	}
	// Output:
	// ll <nil>
	// general <nil>
}

func ExampleOptions_strict() {
	ctx := context.Background()
	options := engine.Options{Strict: true, Origin: engine.Position{File: "sum.txt"}}
	_, err := engine.CompileWith(ctx, "Sum -> Sum + Trem | Term\nTerm -> id", options)
	fmt.Println(err)
	// Output:
	// sum.txt:1:14: Trem has no rule, so it is a terminal; did you mean Term? Write 'Trem' if not
	//   Sum -> Sum + Trem | Term
	//                ^
}

// A program's own errors look like syntax errors, and errors.As finds the place of either.
func ExampleError() {
	ctx := context.Background()
	g, _ := engine.Compile(ctx, "%token NUM /[0-9]+/ \n Ratio -> NUM '/' NUM")
	root, err := g.ParseWith(ctx, "12 / 0", engine.ParseOptions{File: "ratio.txt"})
	if divisor := root.Child(2); err == nil && divisor.Text() == "0" {
		err = divisor.Errorf("cannot divide %s by zero", root.Child(0).Text())
	}
	var e *engine.Error
	if errors.As(err, &e) {
		fmt.Println(e.Line, e.Column)
	}
	fmt.Println(err)
	// Output:
	// 1 6
	// ratio.txt:1:6: cannot divide 12 by zero
	//   12 / 0
	//        ^
}
