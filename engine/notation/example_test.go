package notation_test

import (
	"context"
	"fmt"
	"log"
	"testing/fstest"

	"lookahead/engine/notation"
)

// A parser grammar names its lexer, which ReadFile supplies. For files on disk,
// pass os.ReadFile, and the grammar's own path as the File of Origin.
func ExampleOptions_readFile() {
	files := fstest.MapFS{"TagLexer.g4": {Data: []byte(`lexer grammar TagLexer;
		OPEN : '<' -> pushMode(TAG) ;
		mode TAG;
		NAME : [a-z]+ ;
		CLOSE : '>' -> popMode ;`)}}
	const text = `parser grammar TagParser;
		options { tokenVocab = TagLexer; }
		tag : '<' NAME '>' EOF ;`
	g, err := notation.Read(context.Background(), text, notation.Options{ReadFile: files.ReadFile})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.ProductionText(0))
	for _, rule := range g.Lexicon().Tokens[:3] {
		fmt.Printf("%v: %s %q %q\n", rule.Pos, rule.Terminal, rule.Mode, rule.Commands)
	}
	// Output:
	// tag → OPEN NAME CLOSE
	// TagLexer.g4:2:3: OPEN "" "pushMode(TAG)"
	// TagLexer.g4:4:3: NAME "TAG" ""
	// TagLexer.g4:5:3: CLOSE "TAG" "popMode"
}

// A grammar's hints are what the first error of a rejection adds.
func ExampleRead_hints() {
	g, err := notation.Read(context.Background(), "grammar G; s : {isType()}? 'a' ;", notation.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Hints()[0])
	// Output: the grammar's code in a target language is left out, which may be why
}
