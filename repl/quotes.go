package repl

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
)

// textCall matches a call of a function that takes symbols, an input or a name,
// as far as its parenthesis.
var textCall = lazyPattern(`(:(parse|accepts|tokens|first|follow|predict|why|get|inline|lr|action|transition|` +
	`derivation|generate|render|save)|\bll\.(example|load|grammar)|\bhelp)\s*\(`)

// quotesHint returns a hint for a command whose arguments lack their quotes, or
// "". Arithmetic on numbers counts as such only if numbers is set.
func (s *session) quotesHint(code string, numbers bool) string {
	tokens, _ := scan(code)
	// The globals tell nothing of local names, nor of code that may not have run.
	if strings.Contains(code, "\n") || mentions(tokens, "local") || hasBlock(tokens) && compiles(code) {
		return ""
	}
	mended, copied := "", 0
	for _, call := range textCall().FindAllStringIndex(code, -1) {
		open := call[1]
		if open <= copied || !slices.ContainsFunc(tokens, func(t token) bool { return t.is("(") && t.end() == open }) {
			continue // inside an argument that has been mended, a string or a comment
		}
		if args, size := arguments(code[open:]); size > 0 {
			if quoted := s.quoteAll(args, numbers); quoted != code[open:open+size] {
				mended, copied = mended+code[copied:open]+quoted, open+size
			}
		}
	}
	mended += code[copied:]
	if copied == 0 || !compiles(mended) {
		return ""
	}
	return "symbols and other text go in quotes:\n  " + strings.TrimSpace(mended)
}

func hasBlock(tokens []token) bool {
	return slices.ContainsFunc(tokens, func(t token) bool { return t.nesting() > 0 })
}

// arguments splits text at its commas as far as the bracket that closes it, and
// returns the bytes before that bracket, or 0 if there is none. Unlike Lua, it
// takes a quote after a name for a prime.
func arguments(text string) (args []string, size int) {
	from, depth := 0, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '"', c == '\'' && !isPrime(text, i):
			if _, n := firstToken(text[i:]); n > 0 {
				i += n - 1
			}
		case c == '(', c == '{':
			depth++
		case (c == ')' || c == '}') && depth > 0:
			depth--
		case c == ')', c == '}':
			return append(args, text[from:i]), i
		case c == ',' && depth == 0:
			args, from = append(args, text[from:i]), i+1
		}
	}
	return nil, 0
}

func isPrime(text string, i int) bool {
	name := strings.TrimRight(text[:i], "'")
	return name != "" && isWordByte(name[len(name)-1])
}

// quoteAll joins the arguments again, with quotes round those that need them.
func (s *session) quoteAll(args []string, numbers bool) string {
	mend := func(arg string) string {
		text := strings.TrimSpace(arg)
		if !s.isBare(text, numbers) {
			return arg
		}
		return strings.Replace(arg, text, quote(text), 1)
	}
	for i, arg := range args {
		before, list, _ := strings.Cut(arg, "{")
		if items, size := arguments(list); size > 0 && strings.TrimSpace(before) == "" && !strings.Contains(list, "=") {
			for k := range items {
				items[k] = mend(items[k])
			}
			args[i] = before + "{" + strings.Join(items, ",") + list[size:]
		} else {
			args[i] = mend(arg)
		}
	}
	return strings.Join(args, ",")
}

// isBare reports whether an argument makes sense only as text: it is no
// expression, or it names a variable that has no value.
func (s *session) isBare(arg string, numbers bool) bool {
	if arg == "" || strings.ContainsAny(arg[:1], `{'`) || strings.Contains(arg, `"`) || strings.Contains(arg, "[[") {
		return false
	}
	if syntaxError("return "+arg) != nil {
		return true
	}
	tokens, _ := scan(arg)
	for i, t := range tokens {
		member := lastOf(tokens[:i]).isSeparator()
		if isName(t.text) && !member && s.global(t.text) == glua.LNil {
			return !mentions(tokens, "or") && !mentions(tokens, "{") // name or default; an option's name
		}
	}
	isNoArithmetic := func(t token) bool { return t.kind != number && t.kind != punctuation }
	return numbers && !slices.ContainsFunc(tokens, isNoArithmetic)
}
