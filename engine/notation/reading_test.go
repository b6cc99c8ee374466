package notation_test

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// A file is a grammar as people have it, and what must come of it.
type file struct {
	Name, Extension, Text string
	Accepts, Rejects      []string
	LL1                   *bool
	Note, Error           string
}

func files(t testing.TB) []file {
	data, err := os.ReadFile("testdata/reading.json")
	if err != nil {
		t.Fatal(err)
	}
	var all []file
	if err := json.Unmarshal(data, &all); err != nil {
		t.Fatal(err)
	}
	return all
}

func checkFiles(t *testing.T, all []file) {
	for _, c := range all {
		t.Run(c.Name, func(t *testing.T) {
			options := notation.Options{Origin: source.Position{File: "g." + c.Extension, Line: 1, Column: 1}}
			if c.Error != "" {
				if e := mistakes(t, c.Text, options)[0]; !strings.Contains(e.Message, c.Error) || e.Excerpt == "" {
					t.Errorf("got %v, want %q", e, c.Error)
				}
				return
			}
			g := read(t, c.Text, options)
			if !strings.Contains(fmt.Sprint(g.Notes()), c.Note) {
				t.Errorf("notes %v, want %q", g.Notes(), c.Note)
			}
			parser := parse.New(g)
			for want, inputs := range map[bool][]string{true: c.Accepts, false: c.Rejects} {
				for _, input := range inputs {
					if got := accepts(t, parser, input); got != want {
						t.Errorf("%s\naccepts %q: got %v", show(g), input, got)
					}
				}
			}
			if c.LL1 != nil && isLL1(t, g) != *c.LL1 {
				t.Errorf("%s\nLL(1): want %v", show(g), *c.LL1)
			}
			checkRoundTrip(t, g)
		})
	}
}

func accepts(t *testing.T, parser *parse.Parser, input string) bool {
	ok, err := parser.Accepts(t.Context(), parse.Text(input))
	if err != nil {
		t.Fatal(err)
	}
	return ok
}

func isLL1(t *testing.T, g *grammar.Grammar) bool {
	sets, err := analysis.New(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	ll1, err := table.New(t.Context(), sets, table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return ll1.OK()
}

func TestFilesAsPeopleHaveThem(t *testing.T) { checkFiles(t, files(t)) }

func TestGrammarsOfCharacters(t *testing.T) {
	const none = "%skip none\n"
	checkFiles(t, []file{
		{Name: "literals overlap", Text: none + `s ::= "a" "bc" | "ab" "d"`, Accepts: []string{"abc", "abd"}},
		{Name: "plain rules", Text: none + "S -> ab S | a", Accepts: []string{"aba"}, Rejects: []string{"ab a"}},
		{Name: "a bare class", Text: none + "s -> [abc]+", Accepts: []string{"cab"}, Rejects: []string{""}},
		{Name: "an optional name", Text: none + "s ::= [t] 'x'\nt ::= [0-9]", Accepts: []string{"x", "1x"}},
		{Name: "white space", Text: none + `s ::= 'a' [ \t]+ 'b'`, Accepts: []string{"a \tb"}, Rejects: []string{"ab"}},
		{Name: "a token", Text: none + "s ::= N '.'\n%token N /[0-9]+/", Accepts: []string{"12."}},
		{Name: "an exception", Text: none + "s ::= (c - [b-y])+\nc ::= [a-z] | '_'", Accepts: []string{"a_z"},
			Rejects: []string{"b"}},
		{Name: "wide classes with spaces skipped", Text: `s ::= '<' [^a]* | '>' [^b]*`, Accepts: []string{"<bc", ">ac"},
			Rejects: []string{"<a", ">b"}},
		{Name: "an exception of words", Text: none + "s ::= [a-z]+ - 'if'", Error: "not context-free"},
		{Name: "an exception of itself", Text: none + "s ::= s - [a-z]", Error: "not context-free"},
		{Name: "nothing is left", Text: none + "s ::= [a-c] - [a-z]", Error: "leaves no character"},
		{Name: "two minds", Text: none + "%skip / /\nS -> a", Error: "does not go with"},
	})
}

func TestFinalEOF(t *testing.T) {
	checkFiles(t, []file{
		{Name: "left out or spelled", Text: "S -> a S | EOF", Accepts: []string{"a", "a EOF", ""},
			Rejects: []string{"EOF a"}, Note: "end of input"},
		{Name: "quoted", Text: "S -> a 'EOF'", Accepts: []string{"a EOF"}, Rejects: []string{"a"}},
		{Name: "a pattern", Text: "S -> a EOF\n%token EOF /!/", Accepts: []string{"a!"}, Rejects: []string{"a"}},
		{Name: "a rule", Text: "S -> a EOF\nEOF -> b", Accepts: []string{"a b"}, Rejects: []string{"a"}},
		{Name: "not final", Text: "S -> EOF a", Accepts: []string{"EOF a"}, Rejects: []string{"a"}},
	})
}

func TestFamilies(t *testing.T) {
	const abnf = "read as ABNF"
	checkFiles(t, []file{
		{Name: "ABNF by a value", Text: "a = %x41 b\nb = %d66", Accepts: []string{"AB"}, Note: abnf},
		{Name: "ABNF by a count", Text: `  date = 2DIGIT "-" ; a | b`, Accepts: []string{"12-"}, Note: abnf},
		{Name: "ABNF by a slash", Text: `a = "x" / "y"`, Accepts: []string{"Y"}, Note: abnf},
		{Name: "Lark by an import", Text: "start: NUMBER\n%import common.NUMBER", Error: "Lark"},
		{Name: "Lark by a pattern", Text: "start: WORD\nWORD: /[a-z]+/", Error: "Lark"},
		{Name: "Lark by an alias", Text: `start: "x" -> one`, Error: "Lark"},
		{Name: "Lark by extension", Extension: "lark", Text: `start: "x"`, Error: "Lark"},
		{Name: "nearley by a line", Text: "@builtin \"number.ne\"\nmain -> int", Error: "nearley"},
		{Name: "nearley by an operator", Text: `main -> "x":*`, Error: "nearley"},
		{Name: "PEG with an arrow", Text: "# sums\nSum ← N ('+' N)*", Error: "PEG"},
		{Name: "PEG.js", Text: "start = a+ / \"y\" { return 1 }\na = [0-9]", Error: "PEG"},

		{Name: "division", Text: "E = E / T\nE = T\nT = \"x\"", Accepts: []string{"x / x"}},
		{Name: "function types", Text: `type: "int" | "(" type ")" -> type`, Accepts: []string{"(int) -> int"}},
		{Name: "templates", Text: "tag -> {% name %}", Accepts: []string{"{% name %}"}, Note: "another notation"},
		{Name: "quoted signs", Text: `tag -> "{%" "x" "%}" ":+"`, Accepts: []string{"{% x %} :+"}},
		{Name: "a directive", Text: "%notation ebnf\na = \"x\" / \"y\"", Accepts: []string{"x / y"}},
	})
}

func TestStraySyntax(t *testing.T) {
	for _, stray := range []string{"{%", "%}", ":+", "*(", ")*x*(", "item:?", "id*", `\{`} {
		for _, text := range []string{"S -> a " + stray + " b", "%notation plain\nS -> " + stray} {
			if g := read(t, text, notation.Options{}); len(g.Notes()) == 0 {
				t.Errorf("%q is read as %s, without a note", text, show(g))
			}
		}
	}
	checkFiles(t, []file{
		{Name: "in EBNF", Text: "S -> item* {% x %}", Note: "% is no operator"},
		{Name: "a colon", Text: "S -> item* x :+", Note: ": is no operator"},
		{Name: "a prefix star", Text: "S ::= *('a' | 'b')", Note: "* is no operator"},
	})
	checkReadings(t, notation.Options{}, []reading{{"S -> '{%' [] ++ :: c++ \\/", "S -> {% [] ++ :: c++ \\/", ""}})
}

func TestShapesOfLecturesAndREADMEs(t *testing.T) {
	const marks, heading = "Markdown marks", "read as a heading"
	checkReadings(t, notation.Options{}, []reading{
		{"*E* → *E* + **id** | `(` `E` `)`", "E -> E + id | ( E )", marks},
		{"S -> *S* | a", "S -> * S * | a", cutNote},
		{"1. `s -> t + s`\n2. `t -> id`", "s -> t + s ;; t -> id", ""},
		{`Let $S \to A b$, and $A \to a$.`, "S -> A b ;; A -> a", "Let stands outside"},
		{"S -> a $ | b $", "S -> a $ | b $", ""},
		{"S -> A_{1}b\nA_{1} -> a", "S -> A_{1} b ;; A_{1} -> a", cutNote},
		{"Exercise 3 (10 points)\nThe start symbol: S\nA -> a\nS -> A", "A -> a ;; S -> A",
			heading + " & 2:1 & %start S"},
		{"1 S -> a 2 | b\n2 S -> c", "S -> a 2 | b | c", ""},
		{"1 S -> a 2 | b\n3 S -> c", "S -> a | b | c", "number of its rule"},
		{"D -> 0..2 | a | ... c", "D -> 0 | 1 | 2 | a | b | c", "between 0 and 2 & between a and c"},
		{"S -> a S | α | β", "S -> a S | α | β", ""},
		{`q -> " | '`, `q -> " | '`, ""},
		{`s = ["]"] .`, "s -> s_opt ;; s_opt -> ] | ε", ""},
		{"<s> ::= { a | b } <p>...\n<p> ::= (",
			"s -> s_group p s_rep ;; p -> ( ;; s_group -> a | b ;; s_rep -> p s_rep | ε",
			"read as EBNF & SQL standard"},
		{`s ::= "a" [ "b" ]...`, "s -> a s_rep ;; s_rep -> b s_rep | ε", "SQL standard"},
		{`s = "a" . t = ["b"] .`, "s -> a ;; t -> t_opt ;; t_opt -> b | ε", ""},
		{"%start A\nA -> a\nS -> A", "A -> a ;; S -> A", ""},
		{"S -> A\nA -> a\nB -> b", "S -> A ;; A -> a ;; B -> b", ""},
	})
	checkErrors(t, "expr term\nterm -> x", notation.Options{}, "1:1 no arrow")
}
