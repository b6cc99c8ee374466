package yacc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
)

// nameSymbols decides how each symbol and level name is written, and declares the tokens.
func (w *writer) nameSymbols() {
	g := w.g
	w.names = make([]string, g.NumSymbols())
	w.tokens = make(map[string]string)
	w.counts = make(map[string]int)
	w.taken = map[string]bool{"error": true, "YYEOF": true, "YYerror": true, "YYUNDEF": true, "YYEMPTY": true}
	spellings, usesEnd := spellings(g)
	// Symbols that can keep their names choose first.
	for a := range g.Nonterminals() {
		if w.keep(g.Name(a)) {
			w.names[a] = g.Name(a)
		}
	}
	for _, spelling := range spellings {
		if len(spelling) > 1 && unicode.IsUpper(rune(spelling[0])) && w.keep(spelling) {
			w.tokens[spelling] = spelling
		}
	}
	for a := range g.Nonterminals() {
		switch {
		case w.inline[a]:
			w.names[a] = "{}"
		case w.names[a] == "":
			w.names[a] = w.fresh(identifier(g.Name(a)))
		}
	}
	for _, spelling := range spellings {
		w.tokens[spelling] = w.declareToken(spelling)
	}
	for t := range g.Terminals() {
		w.names[t] = w.tokens[g.Spelling(t)]
	}
	if usesEnd {
		w.names[g.End()] = endKey.text // goyacc refuses a token of number 0
		fmt.Fprintf(&w.out, "%%token %s\n", endKey.text)
	}
	if w.tokens[grammar.EndName] == "" {
		w.tokens[grammar.EndName] = w.names[g.End()]
	}
}

// spellings returns those of the terminals, and then the names that only levels
// and %prec use. It also reports whether the end of input needs a name.
func spellings(g *grammar.Grammar) (list []string, usesEnd bool) {
	for t := range g.Terminals() {
		list = append(list, g.Spelling(t))
	}
	var others []string
	for _, level := range g.Levels() {
		others = append(others, level.Terminals...)
	}
	for _, p := range g.Productions() {
		others = append(others, p.Prec)
	}
	seen := map[string]bool{"": true}
	for _, spelling := range others {
		_, isTerminal := g.Terminal(spelling)
		switch {
		case isTerminal || seen[spelling]:
		case spelling == grammar.EndName:
			usesEnd = true
		default:
			seen[spelling] = true
			list = append(list, spelling)
		}
	}
	return list, usesEnd || g.UsesEnd()
}

// keep takes a name as it is, if Bison allows that.
func (w *writer) keep(name string) bool {
	if identifier(name) != name || w.taken[name] {
		return false
	}
	w.taken[name] = true
	return true
}

// fresh takes stem as a name, with a number if it is in use.
func (w *writer) fresh(stem string) string {
	name := stem
	for w.taken[name] {
		w.counts[stem]++
		name = stem + "_" + strconv.Itoa(w.counts[stem]+1)
	}
	w.taken[name] = true
	return name
}

// declareToken returns how a spelling is written, and declares it if it must.
func (w *writer) declareToken(spelling string) string {
	spells := func(rule grammar.TokenRule) bool { return rule.Terminal == spelling }
	name := w.tokens[spelling]
	switch {
	case spelling == errorKey.text && !slices.ContainsFunc(w.g.Lexicon().Tokens, spells):
		return spelling
	case len(spelling) == 1 && spelling[0] > 0 && spelling[0] < utf8.RuneSelf:
		return quote(spelling, '\'')
	case name != "":
		fmt.Fprintf(&w.out, "%%token %s\n", name)
		return name
	}
	name = w.fresh(tokenName(spelling))
	inComment := strings.ReplaceAll(quote(spelling, '"'), "*/", `*\057`)
	fmt.Fprintf(&w.out, "%%token %s%s%s */\n", name, spellingComment, inComment)
	return name
}

var signNames = map[rune]string{
	'!': "BANG", '"': "QUOTE", '#': "HASH", '$': "DOLLAR", '%': "PERCENT", '&': "AMP", '\'': "APOSTROPHE",
	'(': "LPAREN", ')': "RPAREN", '*': "STAR", '+': "PLUS", ',': "COMMA", '-': "MINUS", '.': "DOT", '/': "SLASH",
	':': "COLON", ';': "SEMICOLON", '<': "LESS", '=': "EQUAL", '>': "GREATER", '?': "QUESTION", '@': "AT",
	'[': "LBRACKET", '\\': "BACKSLASH", ']': "RBRACKET", '^': "CARET", '_': "UNDERSCORE", '`': "BACKQUOTE",
	'{': "LBRACE", '|': "BAR", '}': "RBRACE", '~': "TILDE",
}

// tokenName returns a name that tells the spelling, such as WHILE for while, and LESS_EQUAL for <=.
func tokenName(spelling string) string {
	if name := strings.ToUpper(identifier(spelling)); strings.Trim(name, "_") != "" {
		return name
	}
	var signs []string
	for _, r := range spelling {
		if signNames[r] == "" {
			return "TOKEN"
		}
		signs = append(signs, signNames[r])
	}
	return strings.Join(signs, "_")
}

// identifier returns a name that is valid in C, such as E_prime for E'.
func identifier(name string) string {
	id := strings.Map(func(r rune) rune {
		if r < utf8.RuneSelf && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
			return r
		}
		return '_'
	}, strings.ReplaceAll(name, "'", "_prime"))
	if unicode.IsDigit(rune(id[0])) {
		return "_" + id
	}
	return id
}

func quote(text string, q byte) string {
	b := []byte{q}
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == rune(q) || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r != utf8.RuneError && unicode.IsPrint(r) && !unicode.IsMark(r):
			b = append(b, text[i:i+size]...)
		default:
			for _, c := range []byte(text[i : i+size]) {
				b = fmt.Appendf(b, `\%03o`, c)
			}
		}
		i += size
	}
	return string(append(b, q))
}
