package repl

import (
	"strings"
	"testing"

	"lookahead/lua"
)

func TestMissingQuotes(t *testing.T) {
	for typed, want := range map[string]string{
		"g:parse(id+id)":              `g:parse("id+id")`,
		"r = g:parse((a, b) * c).ok":  `r = g:parse("(a, b) * c").ok`,
		"g:parse(if c then a)":        `g:parse("if c then a")`,
		"g:first(E)":                  `g:first("E")`,
		"g:first(E', {k = 2})":        `g:first("E'", {k = 2})`,
		"g:first(+), g:first(ε)":      `g:first("+"), g:first("ε")`,
		"g:first({E, T})":             `g:first({"E", "T"})`,
		`g:why("follow", E'', id, 2)`: `g:why("follow", "E''", "id", 2)`,

		"s = 'a'\ng:parse(s .. s)":                 "",
		"g:parse(text or 'a')":                     "",
		"for _, s in pairs{'a'} do g:parse(s) end": "",
		"if text then g:parse(text) end":           "",
		"print('g:parse(id)')":                     "",
		"('a'):rep(n)":                             "",
	} {
		out := transcript(t, newState(t, lua.Options{}), typed)
		if _, got, _ := strings.Cut(out, "go in quotes:\n  "); got != want {
			t.Errorf("%q: got %q, want the hint %q", typed, out, want)
		}
	}
}

func TestBracketsInAGrammar(t *testing.T) {
	for grammar, after := range map[string]string{
		" A -> id[E]":                         "A -> id[E",
		" A -> a[b[E]] ":                      "A -> a[b[E",
		"\nA -> a[b[E]]\n | b\nB -> c\n":      "A -> a[b[E",
		"\nA -> a[b[c[E]]]\nB -> c\n":         "A -> a[b[c[E",
		"\nA -> a[b[E]] c\nB -> c'\n":         "A -> a[b[E",
		"\n%token X /[[:alpha:]]+/\nA -> X\n": "%token X /[[:alpha:",
		"\n%token X /[^\\]]/\nA -> X\n":       `%token X /[^\`,
		"\nA -> x ']]' y\nB -> c":             "A -> x '",
	} {
		// One message, and the next command runs.
		got := transcript(t, newState(t, lua.Options{}), "h = ll.grammar[["+grammar+"]]\n6 * 7")
		_, hint, _ := strings.Cut(got, "\n")
		want := "Lua ends a [[ string at the first ]], here after  " + after +
			"\nif that ]] is part of the text, use longer brackets: ll.grammar[=[ … ]=]\n42"
		if hint != want {
			t.Errorf("%q: got %q", grammar, got)
		}
	}
	// These need no hint. In this state, ll.grammar prints its text.
	for typed, want := range map[string]string{
		"ll.grammar[[A -> a [ b ] ]]":           "A -> a [ b ] \n42",
		"ll.grammar[[\nA -> '[' '[' a]]":        "A -> '[' '[' a\n42",
		"ll.grammar[=[\nA -> a[b[E]]\n]=]":      "A -> a[b[E]]\n\n42",
		"x = [[\na[b[c]]":                       "42",
		"ll.grammar([[A -> a]], t[u[1]]) + * 2": "stdin:1: syntax error near '*'\n42",
	} {
		if got := transcript(t, newState(t, lua.Options{}), typed+"\n6 * 7"); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func TestCommandWords(t *testing.T) {
	const write = "the prompt takes Lua; write "
	for typed, want := range map[string]string{
		"help first":                           write + `help("first")`,
		"help g:first()":                       write + `help("first")`,
		"help table":                           write + `help("table")`,
		"help result":                          write + "help(result)",
		"?":                                    write + "help()",
		"function help() print'map' end\nhelp": "map",
		"1\nquit\n2":                           "1",
		"1\n exit()\n2":                        "1",
		"exit = 3\nexit\n2":                    "3\n2",
		":q":                                   "to leave, type quit or press Ctrl-D",
		"help = = 1":                           "stdin:1: syntax error near '='",
	} {
		if got := transcript(t, newState(t, lua.Options{}), typed); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}
