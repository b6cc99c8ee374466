package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/parse"
	"lookahead/engine/view"
)

type traceValue struct {
	*parse.Trace
	ofPDA bool // whether it is shown as a run of the pushdown automaton
}

func (c *call) giveTrace(r *parse.Result, ofPDA bool) {
	c.give(c.wrap(aTrace, &traceValue{must(r.Trace(c.ctx))(c), ofPDA}))
}

func traceClass() *class {
	return define(aTrace, class{
		name: "trace", variable: "trace", task: parsingTask,
		about: "The moves of a parse. #trace is their number. " +
			"If g:parse ran a rewritten grammar, they are the moves for that grammar. " +
			"The general parser has no single stack. Its trace is that of a top-down parser that always chooses right.",
		show:   shows(showTrace),
		length: func(self any) int { return len(self.(*traceValue).Moves) },
		frames: steps(func(_ *call, t *traceValue) *framesValue { return framesOfTrace(t.Trace, false) }),
		members: []*member{
			field("steps", arrayOf(recordOf("stack", "input", "action", "kind", "production", "states")),
				"The moves. Each has the fields stack (top first), input, action, kind and production. "+
					"A move of an LR parser also has states.", movesOf),
		},
	})
}

func showTrace(c *call, t *traceValue, r request) picture {
	if t.ofPDA {
		return c.picture(view.PDARun(c.ctx, t.Trace, r.view))
	}
	return c.picture(view.Trace(c.ctx, t.Trace, r.view))
}

func movesOf(c *call, t *traceValue) glua.LValue {
	rows := must(view.TraceRows(c.ctx, t.Trace))(c)
	return listOf(c, len(rows), func(i int) glua.LValue {
		row, move := rows[i], t.Moves[i]
		record := c.record(c.printsAs("action"),
			pair{"stack", c.strings(row.Stack)},
			pair{"input", c.strings(row.Input)},
			pair{"action", glua.LString(row.Action)},
			pair{"kind", glua.LString(move.Kind)},
			pair{"production", productionNumber(move.Production)})
		if row.States != nil {
			record.RawSetString("states", list(c, row.States, func(s int) glua.LValue { return glua.LNumber(s) }))
		}
		return record
	})
}
