package lua

import (
	"fmt"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/lr"
	"lookahead/engine/table"
)

// This file words the advice on conflicts as Lua, and gives it to scripts as data.

// llWording words the advice on an LL table of g.
func (c *call) llWording(g *grammarValue, t *table.Table) explain.Wording {
	variable, options, strong := c.variableOf(g), `resolve = "first"`, ""
	if t.Strong() {
		strong = ", strong = true"
	}
	if t.K() > 1 {
		options = fmt.Sprintf("k = %d%s, %s", t.K(), strong, options)
	}
	return func(calls ...explain.Call) string {
		if calls[0].Name == "k" {
			return variable + ":table{" + remedyText(calls) + strong + "}"
		}
		return wording(variable, "table{"+options+"}")(calls...)
	}
}

// lrWording words the advice on an LR table of g.
func (c *call) lrWording(g *grammarValue, t *lr.Table) explain.Wording {
	if t.Kind() == lr.LALR {
		return wording(c.variableOf(g), `lr{resolve = "first"}`)
	}
	return wording(c.variableOf(g), fmt.Sprintf(`lr(%q, {resolve = "first"})`, string(t.Kind())))
}

// wording writes the calls in advice as Lua that can be typed as it stands.
// The variable holds the grammar, and resolving is the call that makes its resolved table.
func wording(variable, resolving string) explain.Wording {
	return func(calls ...explain.Call) string {
		switch calls[0].Name {
		case "resolve":
			return variable + ":" + resolving
		case "lost":
			return variable + ":" + resolving + ":lost()"
		case "parse":
			return variable + ":parse(input)"
		}
		return variable + ":" + remedyText(calls)
	}
}

// variableOf returns the name of a global variable that holds g. If there is
// none, it returns a name that cannot be taken for another grammar's.
func (c *call) variableOf(g *grammarValue) string {
	globals := c.L.G.Global
	for name, value := range entries(globals) {
		held, _ := unwrap[*grammarValue](value)
		if held == g && name != glua.LString("_") {
			return name.String()
		}
	}
	if globals.RawGetString("g") != glua.LNil {
		return "grammar"
	}
	return "g"
}

// remedyText writes transforms or an option as Lua, such as left_factor() or k = 2.
func remedyText(calls []explain.Call) string {
	texts := make([]string, len(calls))
	for i, call := range calls {
		arguments := make([]string, len(call.Arguments))
		for j, argument := range call.Arguments {
			arguments[j] = argument
			if call.Name != "k" {
				arguments[j] = strconv.Quote(argument)
			}
		}
		list := strings.Join(arguments, ", ")
		switch {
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
			t := c.newTableValue(r.Table, valueOf(r.Table.Grammar()))
			record.RawSetString("table", c.wrap(aTable, t))
			record.RawSetString("conflicts", conflictsOf(c, t))
		case r.LRTable != nil:
			t := c.newLRValue(r.LRTable, valueOf(r.LRTable.Grammar()))
			record.RawSetString("table", c.wrap(anLRTable, t))
			record.RawSetString("conflicts", lrConflictsOf(c, t))
		}
		if r.Loss.Found {
			record.RawSetString("loses", c.sentence(g.Rules(), r.Loss.Sentence))
		}
		return record
	})
}

// remedyCalls returns the record of the first call. The others are in its field followed_by.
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
	record := c.record(c.printsAs("text"),
		pair{key, glua.LString(call.Name)},
		pair{"arguments", arguments},
		pair{"text", glua.LString(remedyText(calls))})
	if len(calls) > 1 {
		record.RawSetString("followed_by", c.remedyCalls(calls[1:]))
	}
	return record
}
