package notation_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/source"
)

func TestYacc(t *testing.T) {
	checkReadings(t, notation.Options{}, []reading{
		{`%{ char *s = "%}"; // caf` + "\xe9" + `
%}
%union { int i; }
%token <std::vector<int>> NUM 258 "number" PLUS "+" LE _("<=")
%start e
%%
t: NUM | "number" { /* } */ c = '}'; }
e[r]: e[l] "+" { mid(); } t "<=" | %empty ; | '\n' '\x41'
%%
it's the epilogue {`, `t -> NUM | NUM ;; e -> e + e_action t <= | ε | \n A ;; e_action -> ε`,
			"such as NUM match only their own names"},
		{"%token END 0\n%%\ns : %?{ ok } x END ;", "s -> s_action x $ ;; s_action -> ε", "predicates & neither a rule"},
		{"%token a\n%%\ns : a 'a' 's' ;", `s -> a "a" 's'`, "spelled a too & own names"},
		{"%token NUM ID\n%%\ns : NUM ID NUM ;", "s -> NUM ID NUM", "such as NUM"},
		{"%token LE \"<=\" UNUSED\n%%\ns : \"<=\" ;", "s -> <=", ""},
		{"%token <int> NUM \"number\"\n%%\ns : \"number\" ;", "s -> number", `such as "number"`},
		{"e : e '+' 'n' { $$ = $1 + $3; } | 'n' ;", "e -> e + n | n", ""},
	})
	checkErrors(t, "%token T\n%%\ns : + ;\nT : 'a ;\nu : { ;", notation.Options{},
		"3:5 unexpected + & 4:1 declared as a token & 4:5 never closed & 5:5 no closing }")
}

// yaccCases are files that Bison reads.
var yaccCases = []reading{
	{"%left '+' '-'\n%right <t> NEG 300\n%%\ne : e '+' e | '-' e %prec NEG | error | YYerror 'x' ;",
		"%left + - ;; %right NEG ;; e -> e + e | - e %prec NEG | error | error x", ""},
	{"%left LE, '<'\n%token LE \"<=\"\n%binary \"if\"\n%%\ne : e \"<=\" e | '!' e %prec LE | \"if\" ;",
		"%left <= < ;; %nonassoc if ;; e -> e <= e | ! e %prec <= | if", ""},
	{"%token '+' \"plus\"\n%left \"plus\"\n%%\ne : e '+' e | \"plus\" e | 'x' ;", "%left + ;; e -> e + e | + e | x",
		""},
	{"%left '+'\n%left a\n%%\ne : e '+' e %prec a | 'a' ;",
		`%left + ;; %left "a" ;; e -> e + e %prec "a" | a`, "spelled a too"},
	{"%left A \"a\"\n%%\ns : s \"a\" s | 'x' ;", "%left A a ;; s -> s a s | x", ""},
	{"%%\ne : e '+' e | 'x'\n%left '+' ;", "%left + ;; e -> e + e | x", ""},
	{"%left '+'\n%%\ne : e '+' e | e '-' e %prec '+' | 'x' ;\n%no_default_prec ;",
		"%left + ;; e -> e + e %prec NO_PREC | e - e %prec + | x", ""},
	{"%no-default-prec %left '+' %default-prec\n%%\ne : e '+' e | 'x' ;", "%left + ;; e -> e + e | x", ""},
	{"%left '+'\n%%\ne : e '+' e %prec X | 'x' ;", "%left + ;; e -> e + e %prec X | x", "3:19: X has no level"},
	{"%token END 0x0\n%left END 'a'\n%%\ns : 'a' | 'a' END ;", "%left $ a ;; s -> a | a $", ""},
	{"%left '$'\n%%\ns : 'a' | 'a' YYEOF ;", `%left "$" ;; s -> a | a $`, "spelled $ too"},

	{"%expect 5\n%expect 0x1\n%%\ne : e e | 'x' ;", "%expect 1 0 ;; e -> e e | x", ""},
	{"%glr-parser %expect-rr 1\n%%\ns : 'x' | 'x' ;", "%expect 0 1 ;; s -> x | x", ""},
	{"%define lr.type ielr\n%%\ns : 'x' ;", "s -> x", `call g:lr("minimal")`},
	{"%define lr.type \"canonical-lr\"\n%%\ns : 'x' ;", "s -> x", `call g:lr("lr1")`},
	{"%define lr.keep-unreachable-state\n%%\ns : 'x' ;", "s -> x", "unreachable are dropped"},
	{"%define lr.keep_unreachable_states true\n%%\ns : 'x' ;", "s -> x", "unreachable are dropped"},
	{"%define lr.default-reduction accepting %define parse.lac full\n%%\ns : 'x' ;", "s -> x",
		"lr.default-reduction is left out & parse.lac is left out"},
	{"%define lr.type lalr %define lr.keep-unreachable-state false %define api.pure\n%%\ns : 'x' ;", "s -> x", ""},
	{"%token LE /* spelled \"<=\" */ GE /* \">=\" */\n%%\ns : LE GE ;", "s -> <= GE", "such as GE"},
	{"%expect-rr 1\n%%\ns : 'x' | 'x' ;", "s -> x | x", "only with %glr-parser"},
	{"%%\ne : e e %expect 1 | 'x' ;", "e -> e e | x", "one rule expects"},

	{"%%\ns : 'a' {} {} | <t>{}[n] 'b'[m] {} | t ;\nt : {} 'b' {} 'c' | {} ;",
		"s -> a s_action | s_action2 b | t ;; t -> t_action b t_action2 c | ε ;; " +
			"s_action -> ε ;; s_action2 -> ε ;; t_action -> ε ;; t_action2 -> ε", ""},
	{"%left 'a'\n%%\ns : 'a' {} %prec 'a' | 'b' {} %prec 'a' {} ;",
		"%left a ;; s -> a %prec a | b s_action %prec a ;; s_action -> ε", ""},
	{"%glr-parser\n%%\ns : 'a' %?{ p } | 'b' %?{ p } {} ;", "s -> a | b s_action ;; s_action -> ε", "predicates"},
	{"%%\ns : {} s_action ;\ns_action : 'a' ;", "s -> s_action2 s_action ;; s_action -> a ;; s_action2 -> ε", ""},

	{"%token A \"\"\n%%\ns : \"\" ;", "s -> A", "such as A"},
	{"%%\ns : \"\" ;", `s -> ""`, "write %empty"},
	{"%token A \"a\" B \"a\"\n%%\ns : A B \"a\" ;", "s -> A B A", "such as A"},
	{`%%` + "\n" + `s : '\x041' 'A' '\101' "\x62" "b" ;`, `s -> A A A b "b"`, "spelled b too"},
	{"%token KEYWORD \"error\"\n%%\ns : \"error\" | error ;", `s -> "error" | error`, "spelled error too"},
	{"#line 3 \"a.y\"\n%%\ns : 'a'\n#line 9\n'b' ;", "s -> a b", ""},
	{"%token <std::map<int,\n  int>> N\n%%\ns : N ;", "s -> N", "such as N"},
	{"%{ %{ %}\n%{ %}\n%%\ns : 'a' ;", "s -> a", ""},
	{"%%\ns : 'a' { // \\\n } \n } | 'b' { /\\\n* } *\\\n/ } | 'c' // \\\n 'd' ;", "s -> a | b | c d", ""},
	{"%%\ns : 'a' { <% } } | 'b' { { %> } | 'c' { <<% } ;", "s -> a | b | c", ""},
}

func TestYaccAsBisonReadsIt(t *testing.T) { checkReadings(t, notation.Options{}, yaccCases) }

// Bison refuses most of these, or makes of them what a grammar cannot hold.
func TestDoubtfulYacc(t *testing.T) {
	checkReadings(t, notation.Options{}, []reading{
		{"%start b a\n%%\na : 'x' ; b : 'y' ;", "a -> x ;; b -> y", "the first, b, is taken"},
		{"%left 'a'\n%right 'a' 'b'\n%left\n%%\ns : 'a' ;",
			"%left a ;; %right b ;; s -> a", "already has & names no terminal"},
		{"%left + '-'\n%expect x\n%%\ns : 'a' ;", "%left - ;; s -> a", "+ is no token & has no number"},
		{"%left \"plsu\"\n%%\ns : \"plus\" ;", "%left plsu ;; s -> plus", "did you mean plus"},
		{"%left 'a' 'b'\n%%\ns : %prec 'a' %prec 'b' | %prec | %prec + ;",
			"%left a b ;; s -> ε %prec a | ε | ε", "has one %prec & names no token & names no token"},
		{"%left YYEOF\n%%\ns : '$' YYEOF ;", "%left YYEOF ;; s -> '$' $", "only names a level"},
		{"%%\ns : <a> '' 'b' ;", "s -> b", "<a> is read as a type"},
		{"%{ %{ %} %}\n%%\ns : 'a' { `}` // \\\n} ;", "s -> a", ""},
	})
	checkErrors(t, "%%\ns : 'a' %left 'a' | 'b' ;\nt : < 'c' ;\nu : > ;", notation.Options{},
		"2:9 cannot stand in a rule & 3:5 no closing >")
}

func TestActionsAreHelpers(t *testing.T) {
	g := read(t, "%%\nstmt : 'a'\n  { f(); } 'b' ;", notation.Options{})
	p := g.Productions()[1]
	if !g.IsAction(p.Head) || g.Subject(p.Head) != "{…} in stmt" || p.Pos.String() != "3:3" {
		t.Errorf("got %s at %s", g.Subject(p.Head), p.Pos)
	}
}

func TestTheKeywordErrorIsNotTheErrorToken(t *testing.T) {
	for text, rules := range map[string]int{"%%\ns : error ;": 0, "%token E \"error\"\n%%\ns : \"error\" ;": 1} {
		g := read(t, text, notation.Options{})
		h := read(t, notation.Write(g, notation.Style{Notation: notation.Yacc}), notation.Options{})
		if show(h) != "s -> error" || len(g.Lexicon().Tokens) != rules || len(h.Lexicon().Tokens) != rules {
			t.Errorf("%q is read as\n%s", text, notation.Write(h, notation.Style{}))
		}
	}
}

// shape numbers the names by first appearance, so that renaming changes nothing.
func shape(rules [][]string) []int {
	numbers := make(map[string]int)
	var all []int
	for _, rule := range rules {
		for _, name := range rule {
			if numbers[name] == 0 {
				numbers[name] = len(numbers) + 1
			}
			all = append(all, numbers[name])
		}
		all = append(all, 0)
	}
	return all
}

// ranking returns what the precedence of g comes to, without the names that yacc may change.
func ranking(g *grammar.Grammar) string {
	var all []any
	for _, level := range g.Levels() {
		all = append(all, level.Assoc, len(level.Terminals))
	}
	for i, p := range g.Productions() {
		all = append(all, "production", g.ProductionLevel(i))
		for _, s := range p.Body {
			if g.IsTerminal(s) {
				all = append(all, g.TerminalLevel(s))
			}
		}
	}
	return fmt.Sprint(all, fmt.Sprint(g.Expectation()))
}

func TestWrittenYaccReadsBack(t *testing.T) {
	// Names that are used oddly get notes, as they would in any notation.
	fair := regexp.MustCompile(`has no patterns|has no level|has no effect|spelled \$`)
	for seed := range 2000 {
		g := awkwardGrammar(t, seed)
		text := notation.Write(g, notation.Style{Notation: notation.Yacc})
		h := read(t, text, notation.Options{})
		guessed := slices.ContainsFunc(h.Notes(), func(n source.Note) bool { return !fair.MatchString(n.Message) })
		if !slices.Equal(shape(productions(g)), shape(productions(h))) || ranking(g) != ranking(h) || guessed {
			t.Fatalf("%s\nis read as %s, with notes %v", text, show(h), h.Notes())
		}
	}
}

func TestTheErrorTokenMatchesNoText(t *testing.T) {
	yacc := read(t, "%token ID\n%%\ns : ID ';' | error ';' ;", notation.Options{})
	saved := notation.Write(yacc, notation.Style{})
	for _, c := range []struct{ text, want string }{
		{notation.Write(yacc, notation.Style{Notation: notation.Yacc}), "yacc's token error matches no text"},
		{notation.Write(yacc, notation.Style{Notation: notation.JSON}), "yacc's token error matches no text"},
		{saved, "yacc's token error matches no text"},
		{saved + "%token ID /[a-z]+/", "ID"},
		{saved + "%token error /error/", "error"},
		{"s -> ID ';' | error ';'", "error"},
		{"%%\ns : \"error\" ;", "error"},
	} {
		tokens, err := parse.New(read(t, c.text, notation.Options{})).Tokens(t.Context(), "error")
		if err == nil && tokens[0].Name != c.want || err != nil && !strings.Contains(err.Error(), "; "+c.want) {
			t.Errorf("%s\ngot %v, %v; want %s", c.text, tokens, err, c.want)
		}
	}
}
