package repl

import (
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
	if e.Syntax && ruleStart().MatchString(c.code) {
		rule, _, _ := strings.Cut(strings.TrimSpace(c.code), "\n")
		if strings.HasPrefix(rule, "|") {
			rule = "A -> … " + rule
		}
		level := ""
		for strings.Contains(rule, "]"+level+"]") {
			level += "="
		}
		return "that looks like a grammar rule, and the prompt takes Lua; wrap the rules in ll.grammar:\n" +
			"  g = ll.grammar[" + level + "[ " + rule + " ]" + level + "]"
	}
	message := e.Message
	if e.Global != "" {
		message += s.suggest(e.Global)
	}
	// Calls that were all typed here are still on the screen.
	if _, calls, _ := strings.Cut(e.Traceback, "\n"); slices.ContainsFunc(strings.Split(calls, "\n"), inFile) {
		message += "\n" + e.Traceback
	}
	return message
}

func inFile(call string) bool {
	return strings.Contains(call, ":") && !strings.HasPrefix(strings.TrimSpace(call), chunkName+":")
}

// remark returns a hint for a lone name that cannot have been meant as it
// stands, or "".
func (s *session) remark(c command, values []glua.LValue) string {
	name := strings.TrimSpace(c.code)
	switch {
	case !isName(name) || len(values) != 1:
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
	if name == "exit" || name == "quit" {
		return "; to leave, press Ctrl-D"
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
