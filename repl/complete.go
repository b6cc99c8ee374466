package repl

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
)

// completionTime bounds the calls of hooks, since Ctrl-C cannot reach them.
const completionTime = 2 * time.Second

// complete returns the ways to go on with a line, and how many of its last
// characters they continue.
func (s *session) complete(ctx context.Context, line string) (endings []string, typed int) {
	ctx, cancel := context.WithTimeout(ctx, completionTime)
	defer cancel()
	r := resolver{ctx, s}
	code := strings.Join(append(slices.Clip(s.lines), line), "\n")
	tokens, open := scan(code)
	// A grammar may be pasted into a terminal that does not say so. Its tabs must stay tabs.
	tab := []string{"\t"}
	switch {
	case s.rules != nil, len(s.lines) == 0 && !strings.HasSuffix(line, ":") && s.isRule(line):
		return tab, 0
	case open.kind == shortString:
		return r.inString(tokens, open.text)
	case open.kind != noToken, strings.TrimSpace(line) == "":
		return tab, 0
	}
	prefix := ""
	if last := lastOf(tokens); last.kind == word && last.end() == len(code) {
		prefix, tokens = last.text, tokens[:len(tokens)-1]
	}
	if endings, ok := r.inOptions(tokens, prefix); ok {
		return endings, len(prefix)
	}
	var names []string
	switch last := lastOf(tokens); {
	case last.isSeparator():
		names = r.members(r.resolve(tokens[:len(tokens)-1]), last.is(":"))
	case prefix != "":
		names = append(tableNames(s.L.G.Global, false), keywords()...)
	default:
		return tab, 0
	}
	if !strings.HasPrefix(prefix, "_") {
		names = slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, "_") })
	}
	return endingsOf(names, prefix), len(prefix)
}

func lastOf(tokens []token) token {
	if len(tokens) == 0 {
		return token{}
	}
	return tokens[len(tokens)-1]
}

func endingsOf(names []string, prefix string) (endings []string) {
	for _, name := range names {
		if rest, ok := strings.CutPrefix(name, prefix); ok && source.Printable(rest) == rest {
			endings = append(endings, rest)
		}
	}
	slices.Sort(endings)
	return slices.Compact(endings)
}

// An argument is a place among the arguments of a call.
type argument struct {
	callee   []token // up to the name of the function; nil outside any call
	position int     // from 1
	depth    int     // the number of brackets that are open inside the argument
}

// argumentAt returns the argument that is unfinished at the end of tokens.
func argumentAt(tokens []token) argument {
	for depth := 0; ; depth++ {
		open := openBracket(tokens)
		if open < 0 {
			return argument{}
		}
		before := tokens[:open]
		switch isCall := isName(lastOf(before).text); {
		case isCall && tokens[open].is("{"):
			return argument{before, 1, depth + 1}
		case isCall && tokens[open].is("("):
			return argument{before, 1 + countCommas(tokens[open+1:]), depth}
		}
		tokens = before
	}
}

// countCommas counts the commas outside any brackets.
func countCommas(tokens []token) int {
	commas, depth := 0, 0
	for _, t := range tokens {
		depth += t.bracket()
		if depth == 0 && t.is(",") {
			commas++
		}
	}
	return commas
}

// inOptions completes the name of an option. It reports whether tokens end where one can stand.
func (r resolver) inOptions(tokens []token, prefix string) (endings []string, ok bool) {
	last, at := lastOf(tokens), argumentAt(tokens)
	startsKey := last.is("{") || last.is(",") || last.is(";")
	if !startsKey || at.depth != 1 || !tokens[openBracket(tokens)].is("{") {
		return nil, false
	}
	declaration := r.declarationOf(at.callee)
	required, isCall := declaration.RawGetString("required").(glua.LNumber)
	if !isCall || at.position <= int(required) {
		return nil, false
	}
	endings = endingsOf(stringsOf(declaration.RawGetString("options")), prefix)
	if len(endings) == 0 {
		endings = endingsOf(stringsOf(declaration.RawGetString("general")), prefix)
	}
	if len(endings) == 1 {
		endings[0] += " = "
	}
	return endings, true
}

// fixedWords returns the words that the argument or the option at the end of tokens can be, if they are few.
func (r resolver) fixedWords(tokens []token, at argument) []string {
	words, ok := r.declarationOf(at.callee).RawGetString("words").(*glua.LTable)
	switch {
	case ok && at.depth == 0:
		return stringsOf(words.RawGetInt(at.position))
	case ok && at.depth == 1 && lastOf(tokens).is("="):
		return stringsOf(words.RawGetString(lastOf(tokens[:len(tokens)-1]).text))
	}
	return nil
}

// pathFunctions are the functions whose strings are paths.
var pathFunctions = []string{"load", "save", "show", "save_session", "dofile", "loadfile", "open", "lines"}

// inString completes the unfinished literal that follows tokens.
func (r resolver) inString(tokens []token, literal string) (endings []string, typed int) {
	delimiter := literal[:1]
	escape := strings.NewReplacer(`\`, `\\`, delimiter, `\`+delimiter)
	text := strings.NewReplacer(`\\`, `\`, `\`+delimiter, delimiter).Replace(literal[1:])
	at := argumentAt(tokens)
	if isName(lastOf(tokens).text) { // as in f"text"
		at = argument{callee: tokens, position: 1}
	}
	function, words := lastOf(at.callee).text, r.fixedWords(tokens, at)
	prefix := text
	switch {
	case len(words) > 0:
		endings = endingsOf(words, prefix)
	case function == "help":
		endings = endingsOf(stringsOf(firstOf(r.hook(r.global("ll"), "__topics"))), prefix)
	case slices.Contains(pathFunctions, function):
		endings, prefix = r.paths(text)
	default:
		symbols := r.symbols(at.callee)
		prefix = text[strings.LastIndexAny(text, " \t")+1:]
		endings = endingsOf(symbols, prefix)
		if len(symbols) == 0 || len(endings) == 0 && strings.Contains(text, "/") {
			endings, prefix = r.paths(text)
		}
	}
	for i, ending := range endings {
		endings[i] = escape.Replace(ending)
	}
	return endings, utf8.RuneCountInString(escape.Replace(prefix))
}

// markedFolders is how many candidates are worth a look at whether they are folders.
const markedFolders = 200

func (r resolver) paths(text string) (endings []string, base string) {
	dir, base := filepath.Split(text)
	if dir == "" {
		dir = "."
	}
	names, _ := r.console.ReadDir(dir)
	if base == "" {
		names = slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, ".") })
	}
	endings = endingsOf(names, base)
	for i, ending := range endings[:min(len(endings), markedFolders)] {
		if _, err := r.console.ReadDir(text + ending); err == nil {
			endings[i] += "/"
		}
	}
	return endings, base
}
