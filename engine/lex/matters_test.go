package lex_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"lookahead/engine/lex"
	"lookahead/engine/notation"
	"lookahead/engine/source"
)

func ExampleLexer_Matters() {
	for _, rule := range []string{"pair = 2CTL", "line = *VCHAR LF"} {
		g, err := notation.Read(context.Background(), rule, notation.Options{Notation: notation.ABNF})
		if err != nil {
			log.Fatal(err)
		}
		lexer, err := lex.New(context.Background(), g)
		if err != nil {
			log.Fatal(err)
		}
		text, err := source.DecodeInput([]byte("\r\n"), lexer.Matters)
		fmt.Printf("%q %v\n", text, err)
	}
	// Output:
	// "\r\n" <nil>
	// "\n" <nil>
}

func TestInputsKeepWhatMatters(t *testing.T) {
	const abnf, plain = notation.ABNF, notation.Plain
	const lines = "S -> T NL \n %token NL /\\n/ \n %skip / / \n %token T "
	for _, c := range []struct {
		notation          notation.Notation
		rules, data, want string
	}{
		{abnf, "s = 2CTL", "\r\n", "\r\n"},
		{abnf, "s = CTL LF", "\r\n", "\r\n"},
		{abnf, "s = *%x00-10FFFF", "a\rb", "a\rb"},
		{abnf, "s = *VCHAR LF", "a\r\n", "a\n"},
		{plain, lines + `/[\x01-\x1f]/`, "\r\n", "\r\n"},
		{plain, lines + `/[^\n]+/`, "a\r\n", "a\n"},
		{plain, lines + `/<\s*>/`, "<>\r\n", "<>\n"},
		{plain, lines + `/\s+/`, " \r\n", " \n"},
		{plain, "S -> T \n %fragment F /[\\x01-\\x1f]/ \n %token T /<(?&F)>/", "<\r>", "<\r>"},
		{plain, "S -> a b", "a\r\nb", "a\nb"},

		{abnf, "s = %xFEFF ALPHA", "\uFEFFa", "\uFEFFa"},
		{abnf, "s = *%xE000-FFFF ALPHA", "\uFEFFa", "a"},

		{abnf, "s = *OCTET", "a\x00b\x00", "a\x00b\x00"},
		{abnf, "s = *OCTET", "\xFF\xFEa\x00b\x00", "ab"},
		{abnf, "s = *ALPHA", "a\x00b\x00", "ab"},
		{plain, lines + `/.+/`, "a\x00b\x00", "ab"},
	} {
		g, err := notation.Read(t.Context(), c.rules, notation.Options{Notation: c.notation})
		if err != nil {
			t.Fatal(err)
		}
		lexer, _ := lex.New(t.Context(), g)
		if got, err := source.DecodeInput([]byte(c.data), lexer.Matters); got != c.want {
			t.Errorf("%s: %q is read as %q, %v", c.rules, c.data, got, err)
		}
	}
}
