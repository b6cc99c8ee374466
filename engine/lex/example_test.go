package lex_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/lex"
)

// What is wrong with a token can depend on the mode that the text before it has set.
func ExampleStream_Problem() {
	spec := grammar.FromNames("", [][]string{{"Call", "NAME", "ARGUMENTS"}})
	spec.Lexicon.Fragments = []grammar.Fragment{{Name: "GROUP", Pattern: `\((\w|(?&GROUP))*\)`}}
	spec.Lexicon.Tokens = []grammar.TokenRule{
		{Terminal: "NAME", Pattern: `\w+`, Commands: "pushMode(CALL)"},
		{Terminal: "ARGUMENTS", Pattern: `(?&GROUP)`, Mode: "CALL", Commands: "popMode"},
	}
	g, err := grammar.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	lexer, err := lex.New(context.Background(), g)
	if err != nil {
		log.Fatal(err)
	}
	const text = "f!(g(x))!"
	stream, problems, tokens := lexer.Scan(text), lexer.Scan(text), make([]lex.Token, 10)
	for _, t := range tokens[:stream.Read(tokens)] {
		if t.Symbol == lex.Unknown {
			fmt.Println(problems.Problem(t))
		}
	}
	// Output:
	// in the lexer mode CALL, unknown character '!'
	// unknown character '!'
}

// A token that nests a million deep takes seconds. The context cuts that short.
func ExampleLexer_ScanContext() {
	spec := grammar.FromNames("", [][]string{{"S", "GROUP"}})
	spec.Lexicon.Fragments = []grammar.Fragment{{Name: "G", Pattern: `\((?&G)*\)`}}
	spec.Lexicon.Tokens = []grammar.TokenRule{{Terminal: "GROUP", Pattern: `(?&G)`}}
	g, err := grammar.New(spec)
	if err != nil {
		log.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	lexer, err := lex.New(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	stream, tokens := lexer.ScanContext(ctx, strings.Repeat("(", 1_000_000)), make([]lex.Token, 10)
	cancel()
	stream.Read(tokens)
	fmt.Println(tokens[0].Symbol == lex.Unknown, ctx.Err())
	// Output: true context canceled
}
