package notation_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	"lookahead/engine/limit"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
)

// An expression over characters is written as ABNF, as the W3C's EBNF, and as a regexp.
type expression struct{ abnf, w3c, re string }

var leaves = []expression{
	{`%s"ab"`, `"ab"`, `ab`},
	{`"ab"`, `([Aa] [#x42#x62])`, `(?i:ab)`},
	{`%x61-63`, `[a-c]`, `[a-c]`},
	{`%d98.32`, `'b '`, `b `},
	{`ALPHA`, `[A-Za-z]`, `[A-Za-z]`},
	{`(%x00-60 / %x62-10FFFF)`, `[^a]`, `[^a]`},
	{`(%x00-1F / %x21-10FFFF)`, `[^#x20]`, `[^ ]`},
	{`(%x61 / %x63)`, `([a-c] - 'b')`, `[ac]`},
}

func randomCharacters(rng *rand.Rand, depth int) expression {
	if depth == 0 {
		return leaves[rng.IntN(len(leaves))]
	}
	x, y := randomCharacters(rng, rng.IntN(depth)), randomCharacters(rng, depth-1)
	least := rng.IntN(3)
	copies := strings.Repeat("("+y.w3c+") ", least)
	switch more := 1 + rng.IntN(2); rng.IntN(4) {
	case 0:
		return expression{
			"(" + x.abnf + " / " + y.abnf + ")", "(" + x.w3c + " | " + y.w3c + ")", "(" + x.re + "|" + y.re + ")",
		}
	case 1:
		return expression{
			fmt.Sprintf("%d*(%s)", least, y.abnf), copies + "(" + y.w3c + ")*", fmt.Sprintf("(%s){%d,}", y.re, least),
		}
	case 2:
		return expression{
			fmt.Sprintf("%d*%d(%s)", least, least+more, y.abnf), copies + strings.Repeat("("+y.w3c+")? ", more),
			fmt.Sprintf("(%s){%d,%d}", y.re, least, least+more),
		}
	}
	return expression{x.abnf + " " + y.abnf, x.w3c + " " + y.w3c, x.re + y.re}
}

func TestCharactersAgreeWithRegexp(t *testing.T) {
	inputs := []string{""}
	for i := 0; len([]rune(inputs[i])) < 3; i++ {
		for _, c := range "abcA é" {
			inputs = append(inputs, inputs[i]+string(c))
		}
	}
	for seed := range 60 {
		e := randomCharacters(rand.New(rand.NewPCG(uint64(seed), 7)), 2)
		re := regexp.MustCompile("^(" + e.re + ")$")
		abnf := read(t, "s = "+e.abnf, notation.Options{Notation: notation.ABNF})
		w3c := read(t, "%skip none\ns ::= "+e.w3c, notation.Options{Notation: notation.EBNF})
		for _, g := range []*grammar.Grammar{abnf, w3c} {
			checkRoundTrip(t, g)
			parser := parse.New(g)
			for _, input := range inputs {
				if got := accepts(t, parser, input); got != re.MatchString(input) {
					t.Fatalf("%+v\n%s\naccepts %q: got %v", e, show(g), input, got)
				}
			}
		}
	}
}

func TestSkipNoneIsPrinted(t *testing.T) {
	const want = "n -> 0 | '[1-9]'\n%skip none\n%token '[1-9]' /[1-9]/\n"
	g := read(t, "%skip none\nn ::= '0' | [1-9]", notation.Options{})
	if got := notation.Write(g, notation.Style{}); got != want {
		t.Errorf("got\n%s", got)
	}
	// Here the directive would cut a terminal apart.
	checkRoundTrip(t, read(t, "%skip none\n%token ab\nS -> ab", notation.Options{}))
}

func TestABNF(t *testing.T) {
	all := []file{
		{Name: "names in any case", Text: "Top = ITEM digit\nitem = \"-\"", Accepts: []string{"-1"}},
		{Name: "indented", Text: "   a = b ; c = d\n       / \";\"\n\n   b\n   = \"x\"", Accepts: []string{"x", ";"}},
		{Name: "core rules", Text: "a = HEXDIG LWSP VCHAR CRLF", Accepts: []string{"f\r\n\t~\r\n"},
			Rejects: []string{"g~\r\n"}},
		{Name: "its own DIGIT", Text: "a = HEXDIG\nDIGIT = %b110000", Accepts: []string{"0"}, Rejects: []string{"1"}},
		{Name: "more for a core rule", Text: "a = ALPHA\nALPHA =/ \"_\"", Accepts: []string{"_", "q"}},
		{Name: "no copies", Text: `a = 0<none> ""`, Accepts: []string{""}},
		{Name: "prose", Text: `a = "x" / <any digit>`, Rejects: []string{"<any digit>"}, Note: "is prose"},
		{Name: "no rule", Text: "a = itme\nitem = \"x\"", Rejects: []string{"itme"}, Note: "did you mean item"},
		{Name: "the top rule", Text: "a = \"x\"\nb = 2a", Note: `start = "b"`},
	}
	for i := range all {
		all[i].Extension = "abnf"
	}
	checkFiles(t, all)
}

func TestABNFErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                        "1:1 no rules",
		"title\na = b":            "1:1 no rule of ABNF",
		"a = b | c\nd = e*":       "1:7 set apart by / & 2:6 before its element",
		"a = b\nA = c":            "2:1 write =/",
		"a = (b\nc = \"d\ne = f]": "1:5 no closing ) & 2:5 no closing \" & 3:6 closes nothing",
		"a = b /\nc =":            "1:7 must follow & 2:3 must follow",
		"a = 3*2b\nc = 1001d":     "1:5 at least 3 & 2:5 at most 1000",
		"a = %x39-30\nb = %d1A":   "1:5 a range & 2:5 base 10",
		"a = %x110000\nb = %q":    "1:5 at most & 2:5 after %",
		"a = 1#b":                 "1:6 HTTP",
		"a = \"\xe9\"":            "1:5 legacy encoding",

		"a = " + strings.Repeat("(", 1e5): "1:205 nested",
	} {
		checkErrors(t, text, notation.Options{Notation: notation.ABNF}, want)
	}
	_, err := notation.Read(t.Context(), "a = 1000(1000(1000(1000b)))", notation.Options{Notation: notation.ABNF})
	if _, ok := errors.AsType[*limit.Error](err); !ok {
		t.Errorf("a trillion copies: got %v, want a limit", err)
	}
}

func TestClassesIgnoreCaseAsLiteralsDo(t *testing.T) {
	g := read(t, "%skip none\n%ignorecase\ns ::= 'a' '1' | [A-Z] '2' | [^a] '3'", notation.Options{})
	checkRoundTrip(t, g)
	parser := parse.New(g)
	for input, want := range map[string]bool{
		"A1": true, "A2": true, "a2": true, "Q2": true, "q2": true, "q3": true, "a3": false, "A3": false, "q1": false,
	} {
		if got := accepts(t, parser, input); got != want {
			t.Errorf("accepts %q: got %v", input, got)
		}
	}
}

func TestANameThatIsCutIntoCharactersGetsANote(t *testing.T) {
	g := read(t, "%skip none\nName ::= [a-z] (NameChar)* | 'if'", notation.Options{Notation: notation.EBNF})
	const want = "NameChar has no rule, so it is read as its characters; give it a rule, or write 'NameChar' to say so"
	if notes := g.Notes(); len(notes) != 1 || notes[0].Message != want {
		t.Errorf("the notes are %v", notes)
	}
}
