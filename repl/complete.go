package repl

import (
	"context"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
	"lookahead/lua"
)

// completionTime bounds the reading of fields that are computed on demand,
// since Ctrl-C cannot reach it.
const completionTime = 2 * time.Second

// complete returns the ways to go on with a line, and how many of its last
// characters they continue. It calls no function of a script's: it reads tables
// raw, and userdata only through the hooks of the package comment.
func (s *session) complete(ctx context.Context, line string) (endings []string, typed int) {
	ctx, cancel := context.WithTimeout(ctx, completionTime)
	defer cancel()
	c, code := completer{ctx, s}, strings.Join(append(slices.Clip(s.lines), line), "\n")
	tokens, open := scan(code)
	switch {
	case open.kind == shortString:
		return c.inString(tokens, open.text)
	case open.kind != noToken, strings.TrimSpace(line) == "":
		return []string{"\t"}, 0 // as in a grammar pasted into a terminal that does not say so
	}
	prefix := ""
	if last := lastOf(tokens); last.kind == word && last.end() == len(code) {
		prefix, tokens = last.text, tokens[:len(tokens)-1]
	}
	var names []string
	if last := lastOf(tokens); last.is(".") || last.is(":") {
		names = c.members(c.resolve(tokens[:len(tokens)-1]), last.is(":"))
	} else if prefix != "" {
		names = append(tableNames(s.L.G.Global, false), keywords()...)
	} else {
		return []string{"\t"}, 0
	}
	if !strings.HasPrefix(prefix, "_") {
		names = slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, "_") })
	}
	return endingsOf(names, prefix), len(prefix)
}

type completer struct {
	ctx context.Context
	*session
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

// resolve returns the value of the path that tokens end with, such as
// r.errors[1], or nil if they end with anything else.
func (c completer) resolve(tokens []token) glua.LValue {
	var keys []glua.LValue
	for {
		n, last := len(tokens), lastOf(tokens)
		switch {
		case last.kind == word && n > 1 && tokens[n-2].is("."):
			keys, tokens = append(keys, glua.LString(last.text)), tokens[:n-2]
		case last.kind == word:
			v := c.index(c.L.G.Global, glua.LString(last.text))
			for _, key := range slices.Backward(keys) {
				v = c.index(v, key)
			}
			return v
		case last.is("]") && n > 3 && tokens[n-3].is("["):
			keys, tokens = append(keys, c.key(tokens[n-2])), tokens[:n-3]
		default:
			return glua.LNil
		}
	}
}

func (c completer) key(t token) glua.LValue {
	switch t.kind {
	case shortString:
		return glua.LString(t.text[1 : len(t.text)-1])
	case number:
		n, _ := strconv.ParseFloat(t.text, 64)
		return glua.LNumber(n)
	}
	return c.index(c.L.G.Global, glua.LString(t.text))
}

func (c completer) index(v, key glua.LValue) glua.LValue {
	if v.Type() == glua.LTUserData && c.L.GetMetaField(v, "__members") != glua.LNil {
		get := c.L.NewFunction(func(L *glua.LState) int {
			L.Push(L.GetTable(v, key))
			return 1
		})
		results, _ := lua.Call(c.ctx, c.L, get)
		return append(results, glua.LNil)[0]
	}
	for _, t := range lineage(v, c.L.GetMetaField(v, "__index")) {
		if value := t.RawGet(key); value != glua.LNil {
			return value
		}
	}
	return glua.LNil
}

// lineage returns the tables in which a lookup in v goes on, given its __index.
func lineage(v, index glua.LValue) (tables []*glua.LTable) {
	if t, ok := v.(*glua.LTable); ok {
		tables = append(tables, t)
	}
	for t, ok := index.(*glua.LTable); ok && !slices.Contains(tables, t); t, ok = rawIndex(t).(*glua.LTable) {
		tables = append(tables, t)
	}
	return tables
}

func rawIndex(v glua.LValue) glua.LValue {
	if t, ok := v.(*glua.LTable); ok {
		if metatable, ok := t.Metatable.(*glua.LTable); ok {
			return metatable.RawGetString("__index")
		}
	}
	return glua.LNil
}

// tableNames returns the sorted names that a table has or inherits.
func tableNames(v glua.LValue, onlyFunctions bool) (names []string) {
	for _, t := range lineage(v, rawIndex(v)) {
		t.ForEach(func(key, value glua.LValue) {
			if key.Type() == glua.LTString && isName(key.String()) && (!onlyFunctions || value.Type() == glua.LTFunction) {
				names = append(names, key.String())
			}
		})
	}
	slices.Sort(names)
	return names
}

func (c completer) members(v glua.LValue, methods bool) []string {
	result := 0
	if methods {
		result = 1
	}
	names := append(c.hook(v, "__members", result), tableNames(v, methods)...)
	return append(names, tableNames(c.L.GetMetaField(v, "__index"), methods)...)
}

// hook returns the strings in one of the arrays that a hook of v returns.
func (c completer) hook(v glua.LValue, name string, result int) (names []string) {
	method := c.L.GetMetaField(v, name)
	if method == glua.LNil {
		return nil
	}
	results, _ := lua.Call(c.ctx, c.L, method, v)
	if result < len(results) {
		if array, ok := results[result].(*glua.LTable); ok {
			for i := range array.Len() {
				names = append(names, array.RawGetInt(i+1).String())
			}
		}
	}
	return names
}

// inString completes the unfinished literal that follows tokens.
func (c completer) inString(tokens []token, literal string) (endings []string, typed int) {
	delimiter := literal[:1]
	escape := strings.NewReplacer(`\`, `\\`, delimiter, `\`+delimiter)
	text := strings.NewReplacer(`\\`, `\`, `\`+delimiter, delimiter).Replace(literal[1:])
	callee := tokens // as in f"text"
	if !isName(lastOf(tokens).text) {
		callee = calleeOf(tokens)
	}
	prefix := text[strings.LastIndexAny(text, " \t")+1:]
	switch lastOf(callee).text {
	case "help":
		prefix = text
		endings = endingsOf(c.hook(c.L.G.Global.RawGetString("ll"), "__topics", 0), prefix)
	case "load", "save", "show", "save_session", "dofile", "loadfile", "open", "lines":
		endings, prefix = c.paths(text)
	default:
		var symbols []string
		if n := len(callee); n > 2 && (callee[n-2].is(":") || callee[n-2].is(".")) {
			symbols = c.symbols(callee[:n-2])
		}
		if endings = endingsOf(symbols, prefix); len(symbols) == 0 || len(endings) == 0 && strings.Contains(text, "/") {
			endings, prefix = c.paths(text)
		}
	}
	for i, ending := range endings {
		endings[i] = escape.Replace(ending)
	}
	return endings, utf8.RuneCountInString(escape.Replace(prefix))
}

// symbols returns those of the receiver of a method. In a chain of calls such as
// g:table():parse, which cannot be run, it takes those of the first receiver.
func (c completer) symbols(receiver []token) []string {
	for lastOf(receiver).is(")") {
		callee := calleeOf(receiver[:len(receiver)-1])
		if len(callee) < 3 || !callee[len(callee)-2].is(":") {
			return nil
		}
		receiver = callee[:len(callee)-2]
	}
	return c.hook(c.resolve(receiver), "__symbols", 0)
}

// calleeOf returns tokens up to the name of the function whose arguments are
// open at their end, or nil.
func calleeOf(tokens []token) []token {
	depth := 0
	for i, t := range slices.Backward(tokens) {
		switch t.text {
		case ")", "}":
			depth++
		case "(", "{":
			if depth--; depth < 0 && isName(lastOf(tokens[:i]).text) {
				return tokens[:i]
			}
			depth = max(depth, 0)
		}
	}
	return nil
}

// markedFolders is how many candidates are worth a look at whether they are folders.
const markedFolders = 200

func (c completer) paths(text string) (endings []string, base string) {
	cut := strings.LastIndexByte(text, '/') + 1
	dir, base := text[:cut], text[cut:]
	if dir == "" {
		dir = "."
	}
	names, _ := c.console.ReadDir(dir)
	if base == "" {
		names = slices.DeleteFunc(names, func(name string) bool { return strings.HasPrefix(name, ".") })
	}
	endings = endingsOf(names, base)
	for i, ending := range endings[:min(len(endings), markedFolders)] {
		if _, err := c.console.ReadDir(text + ending); err == nil {
			endings[i] += "/"
		}
	}
	return endings, base
}
