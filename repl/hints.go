package repl

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
	"lookahead/lua"
)

// ruleStart matches a line that opens a grammar rule or continues one.
var ruleStart = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*((\d+[.)]\s*)?(<[^<>]+>|[\pL_][\pL\pN_'′’]*)\s*(-+>|→|⟶|⇒|=>|::?=|:\s)|\|)`)
})

// explain returns the message for a failed command, with a hint if there is one.
func (s *session) explain(c command, e *lua.ScriptError) string {
	if hint := s.wordsHint(c.code); e.Syntax && hint != "" {
		return hint
	}
	if e.Syntax && ruleStart().MatchString(c.code) {
		rule, _, _ := strings.Cut(strings.TrimSpace(c.code), "\n")
		if strings.HasPrefix(rule, "|") {
			rule = "A -> … " + rule
		}
		opener, closer := longBrackets(rule)
		return "that looks like a grammar rule, but this is Lua; wrap it in ll.grammar:\n" +
			"  g = ll.grammar" + opener + " " + rule + " " + closer
	}
	message := e.Message
	if e.Global != "" {
		message += s.suggest(e.Global)
	}
	if hint := cmp.Or(bracketsHint(c.code, e.Syntax), s.quotesHint(c.code, strings.Contains(e.Message, "must be a string"))); hint != "" {
		message += "\n" + hint
	}
	// Calls that were all typed here are still on the screen.
	if _, calls, _ := strings.Cut(e.Traceback, "\n"); slices.ContainsFunc(strings.Split(calls, "\n"), inFile) {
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
	switch first = strings.TrimLeft(first, `:.\`); {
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
	if topic != "" && s.L.G.Global.RawGetString(topic).Type() != glua.LTUserData {
		topic = luaString(topic)
	}
	return "the prompt takes Lua; write help(" + topic + ")"
}

func isFarewell(name string) bool { return name == "quit" || name == "exit" }

// leaves reports whether text is quit or exit, and the user has given that no other meaning.
func (s *session) leaves(text string) bool {
	name := strings.TrimSuffix(strings.TrimSpace(text), "()")
	return isFarewell(name) && s.L.G.Global.RawGetString(name) == glua.LNil
}

func inFile(call string) bool {
	return strings.Contains(call, ":") && !strings.HasPrefix(strings.TrimSpace(call), chunkName+":")
}

// remark returns a hint for a command that ran, but can hardly have been meant
// as it stands, or "".
func (s *session) remark(c command, values []glua.LValue) string {
	name := strings.TrimSpace(c.code)
	switch {
	case !isName(name) || len(values) != 1:
		return cmp.Or(bracketsHint(c.code, false), s.quotesHint(c.code, false))
	case values[0].Type() == glua.LTFunction && name != "_":
		return name + " is a function; call it as " + name + "(…)"
	case values[0] == glua.LNil:
		if hint := s.suggest(name); hint != "" {
			return name + " has no value" + hint
		}
	}
	return ""
}

// suggest returns the end of a sentence about an unknown global, or "".
func (s *session) suggest(name string) string {
	if isFarewell(name) {
		return "; to leave, type quit or press Ctrl-D"
	}
	module := tableNames(s.L.G.Global.RawGetString("ll"), false)
	if !slices.Contains(module, name) {
		if hint := source.Suggest(name, tableNames(s.L.G.Global, false)); hint != "" {
			return hint
		}
	}
	if near := source.Nearest(name, module); near != "" {
		return "; did you mean ll." + near + "?"
	}
	return ""
}
