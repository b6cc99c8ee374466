package repl

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
	"lookahead/lua"
)

// explain returns the message for a failed command, with a hint if there is one.
func (s *session) explain(ctx context.Context, c command, e *lua.ScriptError) string {
	if hint := s.wordsHint(c.code); e.Syntax && hint != "" {
		return hint
	}
	if e.Syntax && strings.HasPrefix(strings.TrimSpace(c.code), "|") {
		return "that goes on with a grammar rule, but none is open; give the whole rule, as in  A -> a | b"
	}
	name, rule, _ := strings.Cut(c.code, "=")
	if e.Syntax && isName(strings.TrimSpace(name)) && s.isRule(rule) {
		opener, closer := longBrackets(rule)
		return "a grammar goes in ll.grammar:\n  " +
			strings.TrimSpace(name) + " = ll.grammar" + opener + " " + strings.TrimSpace(rule) + " " + closer
	}
	if e.Syntax && s.lacksBrackets(ctx, c.code) {
		return s.memberHint(ctx, c.code)
	}
	usage, _ := errors.AsType[*lua.UsageError](e)
	usage = cmp.Or(usage, new(lua.UsageError))
	suggestion := ""
	if e.Global != "" {
		suggestion = s.suggest(ctx, e.Global)
	}
	message := e.Message + suggestion
	hint := cmp.Or(bracketsHint(c.code, e.Syntax), s.quotesHint(c.code, usage.WantsString))
	if hint == "" && !usage.NamesMember {
		hint = s.memberHint(ctx, c.code)
	}
	if hint != "" && "\n"+hint != suggestion {
		message += "\n" + hint
	}
	// Calls that were all typed here are still on the screen.
	if slices.ContainsFunc(e.Chunks(), func(name string) bool { return name != chunkName }) {
		message += "\n" + e.Traceback
	}
	return message
}

// wordsHint returns a hint for what other prompts take as a command, such as
// "help first" and ":q", or "".
func (s *session) wordsHint(code string) string {
	code = strings.TrimSpace(code)
	first, topic, _ := strings.Cut(code, " ")
	topic = strings.TrimSpace(topic)
	first = strings.TrimLeft(first, `:.\`)
	switch {
	case first == "q" && topic == "", isFarewell(first) && !strings.Contains(topic, "="):
		return "to leave, type quit or press Ctrl-D"
	case strings.HasPrefix(first, "?"):
		topic = strings.TrimSpace(first[1:] + " " + topic)
	case first != "help" && first != "man", strings.ContainsAny(topic, "=\"'\n"), strings.HasPrefix(topic, "("):
		return ""
	}
	// A topic is the bare name of what is written as g:first() or ll.grammar.
	topic = strings.TrimSuffix(topic, "()")
	topic = topic[strings.LastIndexAny(topic, ".:")+1:]
	if topic != "" && s.global(topic).Type() != glua.LTUserData {
		topic = quote(topic)
	}
	return "the prompt takes Lua; write help(" + topic + ")"
}

func isFarewell(name string) bool { return name == "quit" || name == "exit" }

// leaves reports whether text is quit or exit, and the user has given that no other meaning.
func (s *session) leaves(text string) bool {
	name := strings.TrimSuffix(strings.TrimSpace(text), "()")
	return isFarewell(name) && s.global(name) == glua.LNil
}

// remark returns a hint for a command that ran, but can hardly have been meant
// as it stands, or "".
func (s *session) remark(ctx context.Context, c command, values []glua.LValue) string {
	name := strings.TrimSpace(c.code)
	isNil := len(values) == 1 && values[0] == glua.LNil
	isFunction := len(values) == 1 && values[0].Type() == glua.LTFunction
	switch {
	case isName(name) && isFunction && name != "_":
		return name + " is a function; call it as " + name + "(…)"
	case isName(name) && isNil:
		if hint := s.suggest(ctx, name); hint != "" {
			return name + " has no value" + hint
		}
		return ""
	}
	hint := cmp.Or(bracketsHint(c.code, false), s.quotesHint(c.code, false))
	if hint == "" && (isNil || isFunction) {
		return s.memberHint(ctx, c.code)
	}
	return hint
}

// suggest returns the end of a sentence about an unknown global, or "".
func (s *session) suggest(ctx context.Context, name string) string {
	if isFarewell(name) {
		return "; to leave, type quit or press Ctrl-D"
	}
	module := tableNames(s.global("ll"), false)
	if slices.Contains(module, name) {
		return "; did you mean ll." + name + "?"
	}
	globals := tableNames(s.L.G.Global, false)
	if i := slices.IndexFunc(globals, func(global string) bool { return strings.EqualFold(global, name) }); i >= 0 {
		return "; did you mean " + globals[i] + "?"
	}
	usage := resolver{ctx, s}.usage(s.global("ll"), name, "ll")
	if usage != "" && source.Nearest(name, module) == "" {
		return "\n" + usage
	}
	if hint := source.Suggest(name, globals); hint != "" {
		return hint
	}
	if near := source.Nearest(name, module); near != "" {
		return "; did you mean ll." + near + "?"
	}
	return ""
}

// usage returns what v has to say about the name of a member, or "".
func (r resolver) usage(v glua.LValue, name, global string) string {
	return glua.LVAsString(firstOf(r.hook(v, "__usage", glua.LString(name), glua.LString(global))))
}

// memberHint returns a hint for the first member in a command that is not used
// as it is declared, or "". It finds g.conflicts, t.ok(), t["E"] and g:table without brackets.
func (s *session) memberHint(ctx context.Context, code string) string {
	r := resolver{ctx, s}
	tokens, _ := scan(code)
	if hasBlock(tokens) { // the globals tell nothing of local names
		return ""
	}
	for i, t := range tokens {
		hint := ""
		switch {
		case t.kind == word && lastOf(tokens[:i]).isSeparator():
			hint = r.nameHint(tokens, i)
		case t.is("[") && i+1 < len(tokens):
			hint = r.indexHint(tokens[:i], tokens[i+1])
		}
		if hint != "" {
			return hint
		}
	}
	return ""
}

// nameHint returns a hint for the name at tokens[i], which follows a dot or a colon, or "".
func (r resolver) nameHint(tokens []token, i int) string {
	chain, name := tokens[:i-1], tokens[i].text
	receiver := r.resolve(chain)
	isMethod := slices.Contains(r.members(receiver, true), name)
	isField := !isMethod && slices.Contains(r.members(receiver, false), name)
	hasColon, isLast := tokens[i-1].is(":"), i+1 == len(tokens)
	isCalled := !isLast && (tokens[i+1].is("(") || tokens[i+1].is("{") || tokens[i+1].isString())
	isPassed := !hasColon && !isLast && tokens[i+1].bracket() <= 0 // as in pcall(g.first, g)
	if isField && !isCalled && !hasColon || isMethod && (isCalled || isPassed) {
		return ""
	}
	hint := ""
	if !isField && !isMethod && slices.Contains(r.symbols(chain), name) { // t.E is meant as t["E"]
		hint = r.usage(receiver, anyIndex, globalOf(chain))
	}
	return cmp.Or(hint, r.usage(receiver, name, globalOf(chain)))
}

// anyIndex is the name under which __usage is asked about v[…].
const anyIndex = "[]"

// indexHint returns a hint for a chain that is followed by a square bracket and then by key, or "".
func (r resolver) indexHint(chain []token, key token) string {
	receiver := r.resolve(chain)
	if slices.Contains(r.members(receiver, false), r.key([]token{key}).String()) {
		return ""
	}
	return r.usage(receiver, anyIndex, globalOf(chain))
}

// globalOf returns the name of the variable, if the chain that tokens end with is no more than that.
func globalOf(tokens []token) string {
	if _, step := splitChain(tokens); len(step) == 1 && step[0].kind == word {
		return step[0].text
	}
	return ""
}

// lacksBrackets reports whether a command is no more than a chain such as g:table,
// whose method is not called. Lua would wait for the arguments on the next line.
func (s *session) lacksBrackets(ctx context.Context, code string) bool {
	tokens, open := scan(code)
	_, step := splitChain(tokens)
	endsWithMethod := open.kind == noToken && len(step) == 2 && step[0].is(":")
	return endsWithMethod && !parseCommand(code+"()").incomplete && s.memberHint(ctx, code) != ""
}
