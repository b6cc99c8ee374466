package codegen_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/testgrammar"
	"lookahead/engine/lex"
	"lookahead/engine/notation"
	"lookahead/engine/table"
)

// A subject is a table to generate a parser from, and inputs to try it on.
type subject struct {
	name   string
	table  *table.Table
	inputs []string
}

// exact reports whether an error has just one right place and one right list of
// what was expected. It has not where resolving a conflict can lead to a dead end.
func (s subject) exact() bool {
	return !s.table.Resolved() || s.name == "dangling else"
}

func readFile(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// counted is also in the driver.
func counted(input string, start int) (int, error) {
	if input[start] == '0' {
		return start, errors.New("a count of zero")
	}
	return start + 1 + int(input[start]-'0'), nil
}

func read(t *testing.T, text string) *grammar.Grammar {
	t.Helper()
	var options notation.Options
	if strings.Contains(text, "@counted") {
		options.Scanners = map[string]grammar.Scanner{"counted": counted}
	}
	g, err := notation.Read(t.Context(), text, options)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

// build returns the table with conflicts resolved, or nil if that would loop.
func build(t *testing.T, g *grammar.Grammar, k int) *table.Table {
	t.Helper()
	sets, err := analysis.New(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	tab, err := table.New(t.Context(), sets, table.Options{K: k, Resolve: table.First})
	if _, loops := errors.AsType[*table.LoopError](err); err != nil && !loops {
		t.Fatal(err)
	}
	return tab
}

// newSubject tries the table on the given texts, random sentences, and mutations of both.
func newSubject(t *testing.T, name string, tab *table.Table, texts ...string) subject {
	g := tab.Grammar()
	l, err := lex.New(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		sentence := derive(g, rng)
		for n := rng.IntN(3); n > 0 && g.End() > 0; n-- {
			i := rng.IntN(len(sentence) + 1)
			end := min(i+rng.IntN(2), len(sentence))
			sentence = slices.Replace(sentence, i, end, grammar.Symbol(rng.IntN(int(g.End()))))
		}
		if text, err := l.Spell(sentence); err == nil {
			texts = append(texts, text)
		}
	}
	pieces := []string{"", "", "\n", "\r\n", "\r", " $", "$ ", "@", "é", "\xff", "\uFEFF", `"`, "0"}
	for i := range 4 * len(texts) {
		text := texts[rng.IntN(i/4+1)]
		at := rng.IntN(len(text) + 1)
		texts = append(texts, text[:at]+pieces[rng.IntN(len(pieces))]+text[min(at+rng.IntN(4)*rng.IntN(2), len(text)):])
	}
	return subject{name, tab, texts}
}

// derive returns a random sentence, or the beginning of one.
func derive(g *grammar.Grammar, rng *rand.Rand) (sentence []grammar.Symbol) {
	form := []grammar.Symbol{g.Start()}
	for steps := 0; len(form) > 0 && steps < 200; steps++ {
		s := form[0]
		form = form[1:]
		if s < g.End() {
			sentence = append(sentence, s)
		} else if choices := g.Alternatives(s); s != g.End() {
			form = slices.Concat(g.Productions()[choices[rng.IntN(len(choices))]].Body, form)
		}
	}
	return sentence
}

func textbookSubjects(t *testing.T) (subjects []subject) {
	for _, c := range testgrammar.Textbook() {
		if c.LeastK > 0 {
			subjects = append(subjects, newSubject(t, "textbook "+c.Name, build(t, read(t, c.Grammar), c.LeastK)))
		}
	}
	return subjects
}

func randomEBNF(rng *rand.Rand, depth int) string {
	if depth == 0 {
		return []string{`"a"`, `"b"`, `"c"`, `"d"`, `"e"`, `"f"`, "S", "A"}[rng.IntN(8)]
	}
	x, y := randomEBNF(rng, rng.IntN(depth)), randomEBNF(rng, depth-1)
	sequence, group := x+" "+y, "("+y+")"
	forms := []string{sequence, sequence, "(" + x + " | " + y + ")", group + "*", group + "+", group + "?"}
	return forms[rng.IntN(len(forms))]
}

// randomSubjects takes turns between LL(1), LL(k) and resolved tables, in plain notation and in EBNF.
func randomSubjects(t *testing.T, n int) (subjects []subject) {
	for seed := 0; len(subjects) < n; seed++ {
		g := testgrammar.Random(seed)
		if len(subjects)/4%2 == 1 {
			rng := rand.New(rand.NewPCG(uint64(seed), 3))
			g = read(t, fmt.Sprintf("S ::= %s\nA ::= %s \"g\"?", randomEBNF(rng, 4), randomEBNF(rng, 2)))
		}
		if len(testgrammar.Language(g, 4)) < 3 {
			continue
		}
		first, deeper := build(t, g, 1), build(t, g, 3)
		var tab *table.Table
		switch turn := len(subjects) % 4; {
		case first == nil || deeper == nil:
		case turn == 0 && first.OK(), turn == 1 && first.Resolved():
			tab = first
		case turn == 2 && deeper.OK() && !first.OK(), turn == 3 && deeper.Resolved():
			tab = deeper
		}
		if tab != nil {
			subjects = append(subjects, newSubject(t, fmt.Sprintf("seed %d: %s", seed, testgrammar.Show(g)), tab))
		}
	}
	return subjects
}

func writtenSubjects(t *testing.T) []subject {
	written := func(name, text string, k int, texts ...string) subject {
		return newSubject(t, name, build(t, read(t, text), k), texts...)
	}
	// Lua's token rules, under a grammar that is LL(1).
	luaTokens := `S = { NAME | NUMBER | STRING | "[" | "-" | "=" | "." | ".." | "..." | "#" | "end" } ;` + "\n"
	for line := range strings.Lines(readFile(t, "../../scripts/grammars/lua.grammar")) {
		if strings.HasPrefix(line, "%") {
			luaTokens += line
		}
	}
	return []subject{
		written("json", readFile(t, "../../scripts/grammars/json.grammar"), 1,
			`{"é\u00e9\n": [-1.5e+3, true, null, {}],`+"\n"+` "": 0}`),
		written("pl0", readFile(t, "../../scripts/grammars/pl0.grammar"), 1,
			"VAR x; (* a *) Begin x := -1 * (x+2); { b } if odd x then ! x END."),
		written("lua tokens", luaTokens, 1,
			"#!lua\nx = [==[ ]] ]==] --[[ a\n]] ends .. 0x1F ... 'a\\\n' -- b\n# [ [=[]=] end 1e3"),
		written("hook", "%token H /[0-9]/ @counted\n%token W /\\pL+/\nS -> H S | W S | 1x S | ε", 1,
			"3a b λόγος 1x 1y 2"),
		written("case and accents", "%ignorecase\nS -> été S | ét S | k S | '\\n' S | ε", 1,
			"ÉTÉ e\u0301te\u0301 Ét\u212A \n K"),
		written("dangling else", "S -> i S T | a\nT -> e S | ε", 1),
		written("explicit end", "Z -> S $ | c\nS -> a S b | ε", 1, "a b $ ", "$", "c $"),
		written("explicit end, LL(2)", "Z -> S $\nS -> a b S | a", 2, "a b a $"),
		written("dead end", "S -> a | b U\nU -> c U", 1, "", "b", "b c c"),
		written("dead ends within", "S -> A S | d\nA -> a B | b U | e V\nB -> f U | ε\nU -> c U\nV -> V c", 1,
			"", "a", "a f c", "e c"),
		written("dead ends, LL(2)", "S -> a b S | a c U | a d V | a\nU -> c U\nV -> V c", 2, "a a", "a c c", "a d"),
		written("non-greedy", `%token STR /"[^"]*"|""".*?"""/`+"\n%token OP /<|<=|\\{.+?\\}/\nS -> STR S | OP S | ε", 1,
			`"""a"b""" "" <= {}} """c""" <`),
		written("error token", "%yacc\nS -> a T | error T\nT -> b | c", 1, "error b", "b", "a error"),
		written("no terminals", "S -> ε", 1, " "),
		written("ebnf", `S ::= ("a" | "b" S)+ ";" L? ("c" | "d" "e")* "." `+"\n"+`L ::= "x" ("," L)?`, 1),
		written("ebnf LL(2)", `S = "{" [ F { "," F } [ "," ] ] "}" ; F = [ "n" "=" ] ( "n" | S ) ;`, 2),
		written("deep ebnf", `S = "a" ["b" ["c" ["d" ["e" ["f" ["g" ["h" ["i" {"j" | "k" "l"} [ "m" S ] ]]]]]]]] ;`, 1),
		newSubject(t, "awkward names", build(t, awkward(t), 1)),
	}
}

func awkward(t *testing.T) *grammar.Grammar {
	heads := []string{
		"+build", "func", "a-b", "a_b", "AB", "aB", "Parse", "match", "E'", "EPrime",
		"式", "*/", "x\ny", "\xff", "%d", "go:embed", "@end", "9",
	}
	terminals := []string{
		`\`, `"`, "`", "%s", "EOF", "Unknown", "skip", "+", "Plus",
		"\x00", "\uFEFF", "\xfe", "😀", "a b", "'$'", "'ε'", "'func'", "//", "ǅ", "٣",
	}
	var productions [][]string
	for i, head := range heads {
		productions = append(productions, []string{head, terminals[i], heads[(i+1)%len(heads)]},
			[]string{head, terminals[i+2], heads[(i+7)%len(heads)], "."}, []string{head})
	}
	g, err := grammar.New(grammar.FromNames("", productions))
	if err != nil {
		t.Fatal(err)
	}
	return g
}
