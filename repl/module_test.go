package repl

import (
	"path/filepath"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua"
)

// The tests in this file use the real module ll.

func moduleState(t *testing.T, o lua.Options, code string) *glua.LState {
	t.Helper()
	L, err := lua.NewState(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(L.Close)
	if err := lua.Run(t.Context(), L, "setup", code); err != nil {
		t.Fatal(err)
	}
	return L
}

const usualValues = `g = ll.example("expr") t = g:table() r = g:parse("id")`

func TestBareRules(t *testing.T) {
	const inG = "The grammar is in g. Try  g:sets()  or  g:table()"
	const inG2 = "The grammar is in g2, since g is in use. Try  g2:sets()  or  g2:table()"
	for _, test := range []struct{ typed, want string }{
		{"S -> a", inG},
		{"E -> E + T\n  | T\n\n\nT → id\n#g.productions", inG + "\n3"},
		{"1. <a b> ::= c <a b>\n2. | d\ng.start", inG + "\na b"},
		{"%left +\nE --> E + E | N\n%token N /[0-9]+/\ng:parse('1+2+3'):count()", inG + "\n1"},
		{"list: item list | ;\nitem\n  : 'x'\n  ;\ng.nonterminals", inG + "\n{ list, item }"},
		{"S ::=\n     a b\n# a comment\nprint(g:accepts'a b')", inG + "\ntrue"},
		{"if-stmt -> x ']]'\ng.terminals", inG + "\n{ x, ]] }"},
		{"g = 7\nS -> a\ng", inG2 + "\n7"},
		{"S -> a\nx = 1\nS -> b\ng.terminals, g2.terminals", inG + "\n" + inG2 + "\n{ a }\t{ b }"},
		{"S -> a\nquit\n1", inG},
		{"S -> a T\nT -> 'b c\nx = 1\ntype(g)", "in the grammar, at 2:6: this quote is never closed"},
		{"x = 3\nx --> 3\ns = 'a'\ns: upper()", "3\nA"},
		{"| b", "that goes on with a grammar rule, but none is open; give the whole rule, as in  A -> a | b"},
	} {
		got := transcript(t, moduleState(t, lua.Options{}, ""), test.typed)
		if strings.HasPrefix(test.want, "in the grammar") {
			if !strings.HasPrefix(got, test.want) || !strings.HasSuffix(got, "No grammar was made.\nnil") {
				t.Errorf("%q: got %q", test.typed, got)
			}
		} else if got != test.want {
			t.Errorf("%q:\ngot  %q\nwant %q", test.typed, got, test.want)
		}
	}
}

func TestBareRulesAreSaved(t *testing.T) {
	path := filepath.Join(t.TempDir(), "session.lua")
	typed := "S -> a S\n | ']]'\ng.terminals\nsave_session([[" + path + "]])"
	transcript(t, moduleState(t, lua.Options{}, ""), typed)
	var out strings.Builder
	err := lua.RunFile(t.Context(), moduleState(t, lua.Options{Stdout: &out}, ""), path)
	if err != nil || out.String() != "{ a, ]] }\n" {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestCompletionFromDeclarations(t *testing.T) {
	L := moduleState(t, lua.Options{}, usualValues+" function spring() sprung = true return g end")
	s := &session{L: L, console: lua.NewConsole(L, nil, nil, nil)}
	for _, test := range []struct{ line, want string }{
		{"g:table():pa", "rse"},
		{`ll.example("expr"):lr():au`, "tomaton"},
		{"x = (g:table{k = 2}):pa", "rse"},
		{"r.tree:de", "rivation"},
		{`g:parse"id".tr`, "ee"},
		{"t.conflicts[1].c", "ause hosen"},
		{"g:lr().states[#x].items[i].k", "ernel"},
		{"g:classify().l", "alr l1 r0 r1"},
		{"g:ambiguity().trees[2]:a", "st"},
		{"g:first('E'):", "render save show"},
		{"g.start:up", "per"},
		{"g:inline(spring()):to_", "cnf ll1"},
		{"spring():ta", ""},
		{"g:table{res", "olve = "},
		{"g:table{", "k resolve strong"},
		{"print(g:table({k = f(1, 2), st", "rong = "},
		{`t:save("x.png", {the`, "me = "},
		{"g:lr{res", "olve = "},
		{"g:table{time", "out = "},
		{"g:parse({spr", "ing"},
		{"g:table{resolve = spr", "ing"},
		{`t:save("x.png", {theme = "d`, "ark"},
		{`g:lr("l`, "alr r0 r1"},
		{`g:table():render"mark`, "down"},
		{`g:table{k = 1}:parse("id + i`, "d"},
		{`r.tree:ast{keep = {"i`, "d"},
		{`ll.random_grammar{is = "la`, "lr"},
		{"g:lr().conflicts[1].remedies[1].table:au", "tomaton"},
		{"E -> E", "\t"},
	} {
		if got, _ := s.complete(t.Context(), test.line); strings.Join(got, " ") != test.want {
			t.Errorf("%q: got %q, want %q", test.line, got, test.want)
		}
	}
	if L.GetGlobal("sprung") != glua.LNil {
		t.Error("completion ran a script's function")
	}
}

func TestHintsAtMembers(t *testing.T) {
	const first = "first is a method of a grammar; write g:first(symbols)"
	const cell = "a table cannot be indexed; write t:get(A, lookahead)"
	const conflicts = "a grammar has no conflicts; did you mean g:table().conflicts or g:lr().conflicts?"
	for _, test := range []struct{ typed, want string }{
		{`first("E")`, "stdin:1: attempt to call global 'first' (a nil value)\n" + first},
		{`FIRST("E")`, "stdin:1: attempt to call global 'FIRST' (a nil value)\n" + first},
		{`ll.first(g, "E")`, "stdin:1: attempt to call field 'first' (a nil value)\n" + first},
		{`follow_set("E")`, "stdin:1: attempt to call global 'follow_set' (a nil value)\ndid you mean g:follow(A)?"},
		{"g.first", "<function>\n" + first},
		{"g:first\n1", first + "\n1"},
		{"g.conflicts", "nil\n" + conflicts},
		{"g:conflicts()", "stdin:1: " + conflicts},
		{"t.ok()", "stdin:1: attempt to call field 'ok' (a boolean value)\nok is a field of a table; write t.ok"},
		{"t.conflicts[1].chosen", "nil"},
		{"h = g\nh:table", "table is a method of a grammar; write h:table()"},
		{"h = S -> a", "a grammar goes in ll.grammar:\n  h = ll.grammar[[ S -> a ]]"},
		{"g:classify().k", "nil"},
		{`t["E"]["id"]`, "stdin:1: " + cell},
		{`t["E"]`, "nil\n" + cell},
		{"t.E", "nil\n" + cell},
		{`t["E", "id"]`, "stdin:1: syntax error near ','\n" + cell},
		{`t.conflicts[1]["chosen"]`, "nil"},
		{"g:sets().E", "nil\na table of sets cannot be indexed; write g:first(symbols) or g:follow(A)"},
		{"g:classify().LL1", "nil\nthis record has no field LL1; did you mean ll1?"},
		{"p = g.productions[1]\np.head", "nil\nthis record has no field head; it has number, lhs, rhs, line"},
		{"p = g.productions[1]\np:lhs()", "stdin:1: attempt to call method 'lhs' (a string value)\n" +
			"lhs is a field; write p.lhs, with a dot and no brackets"},
		{"p = {a = 1}\np.b", "nil"},
		{"({1, [5000] = 2})", "{1, [5000] = 2}"},
		{"g:parse(1+2)", "stdin:1: parse: the input must be a string or an array of terminals, not 3\n" +
			"symbols and other text go in quotes:\n  g:parse(\"1+2\")"},
		{`g:predict(1+2), error("it must be a string", 0)`, "it must be a string"},
		{"r:derivation()", "stdin:1: derivation is a method of the result's tree: r.tree:derivation(…)"},
		{`first("E"), ll.first`, "stdin:1: attempt to call global 'first' (a nil value)\n" + first},
		{"G:table()", "stdin:1: attempt to index global 'G' (a nil value); did you mean g?"},
	} {
		if got := transcript(t, moduleState(t, lua.Options{}, usualValues), test.typed); got != test.want {
			t.Errorf("%q:\ngot  %q\nwant %q", test.typed, got, test.want)
		}
	}
}

func TestStepTakesMoreFramesThanAreSaved(t *testing.T) {
	L := moduleState(t, lua.Options{}, `r = ll.grammar("S -> a S | ε"):parse(("a"):rep(300))`)
	if got := transcript(t, L, "step(r)\nq"); !strings.HasPrefix(got, "Step 1 of 602\n") {
		t.Errorf("got %.200s", got)
	}
}

func TestTracebackIsShownOnlyForCallsInFiles(t *testing.T) {
	for typed, want := range map[string]string{
		"function near() error('no') end\nx = near()": "stdin:1: no",
		"x = far()": "setup:1: no\nstack traceback:\n\tsetup:1: in function 'far'\n\tstdin:1: in main chunk",
	} {
		if got := transcript(t, moduleState(t, lua.Options{}, "function far() error('no') end"), typed); got != want {
			t.Errorf("%q:\ngot  %q\nwant %q", typed, got, want)
		}
	}
}
