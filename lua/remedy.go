package lua

import (
	"fmt"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
)

const remediesAbout = "the advice as data. Each has a transform or an option, its arguments, and the table that comes of it with the conflicts " +
	"that are left; followed_by is a further transform, and loses a sentence that a resolved table rejects"

// wordLL words the advice on LL tables as Lua.
func wordLL(calls ...explain.Call) string {
	if calls[0].Name == "resolve" {
		return "table{" + wordLR(calls...) + "}"
	}
	return wordLR(calls...)
}

// wordLR words the advice on LR tables as Lua.
func wordLR(calls ...explain.Call) string {
	texts := make([]string, len(calls))
	for i, call := range calls {
		arguments := make([]string, len(call.Arguments))
		for j, argument := range call.Arguments {
			arguments[j] = argument
			if call.Name != "k" {
				arguments[j] = strconv.Quote(argument)
			}
		}
		switch list := strings.Join(arguments, ", "); {
		case call.Name == "kind":
			texts[i] = fmt.Sprintf("lr(%s)", list)
		case call.IsOption:
			texts[i] = fmt.Sprintf("%s = %s", call.Name, list)
		default:
			texts[i] = fmt.Sprintf("%s(%s)", call.Name, list)
		}
	}
	return strings.Join(texts, ":")
}

// remedies returns those for a table of g.
func (c *call) remedies(g *grammarValue, remedies []explain.Remedy) glua.LValue {
	valueOf := func(h *grammar.Grammar) *grammarValue {
		if h == g.Rules() {
			return g
		}
		return &grammarValue{engine.New(h), g.hooked}
	}
	return list(c, remedies, func(r explain.Remedy) glua.LValue {
		record := c.remedyCalls(r.Calls)
		switch {
		case r.Table != nil:
			t := newTableValue(r.Table, valueOf(r.Table.Grammar()))
			record.RawSetString("table", c.wrap(c.L, classes().table, t))
			record.RawSetString("conflicts", conflictsOf(c, t))
		case r.LRTable != nil:
			t := newLRValue(r.LRTable, valueOf(r.LRTable.Grammar()))
			record.RawSetString("table", c.wrap(c.L, classes().lr, t))
			record.RawSetString("conflicts", lrConflictsOf(c, t))
		}
		if r.Loss.Found {
			record.RawSetString("loses", c.sentence(g.Rules(), r.Loss.Sentence))
		}
		return record
	})
}

func (c *call) remedyCalls(calls []explain.Call) *glua.LTable {
	call, key := calls[0], "transform"
	if call.IsOption {
		key = "option"
	}
	arguments := list(c, call.Arguments, func(argument string) glua.LValue {
		if k, err := strconv.Atoi(argument); err == nil && call.Name == "k" {
			return glua.LNumber(k)
		}
		return glua.LString(argument)
	})
	record := c.record(c.saying("text"), pair{key, glua.LString(call.Name)}, pair{"arguments", arguments},
		pair{"text", glua.LString(wordLR(calls...))})
	if len(calls) > 1 {
		record.RawSetString("followed_by", c.remedyCalls(calls[1:]))
	}
	return record
}
