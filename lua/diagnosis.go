package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/analysis"
	"lookahead/engine/limit"
	"lookahead/engine/view"
)

func diagnose(c *call, g *grammarValue) {
	c.give(c.wrap(aDiagnosis, analysis.NewStructure(g.Rules())))
}

func diagnosisClass() *class {
	return define(aDiagnosis, class{
		name: "diagnosis", variable: "diagnosis", task: setsTask,
		about: "What g:diagnose() finds.",
		show: shows(func(c *call, s *analysis.Structure, r request) picture {
			return c.picture(view.Diagnosis(c.ctx, s, r.view))
		}),
		showOptions: listed(allOption),
		members: []*member{
			boolField("ok", "Whether nothing is wrong.",
				func(s *analysis.Structure) bool { return len(s.Problems()) == 0 }),
			field("unreachable", aList, "The nonterminals that the start symbol does not lead to.",
				nonterminalsThatAre(analysis.Unreachable)),
			field("unproductive", aList, "The nonterminals that derive no sentence.",
				nonterminalsThatAre(analysis.Unproductive)),
			field("cyclic", aList, "The nonterminals that derive themselves alone.",
				nonterminalsThatAre(analysis.Cyclic)),
			field("left_recursive", aList, "The nonterminals that can begin with themselves.",
				nonterminalsThatAre(analysis.LeftRecursive)),
			field("problems", arrayOf(recordOf("kind", "symbol", "path", "productions", "message", "how")),
				"All that is wrong. Each problem has the fields kind, symbol, path, productions and message. "+
					`Left recursion also has how, which is "direct", "indirect" or "hidden".`, problemsOf),
		},
	})
}

func nonterminalsThatAre(kind analysis.ProblemKind) func(*call, *analysis.Structure) glua.LValue {
	return func(c *call, s *analysis.Structure) glua.LValue {
		var names []string
		for _, p := range s.Problems() {
			if p.Kind == kind {
				names = append(names, s.Grammar().Name(p.Symbol))
			}
		}
		return c.strings(names)
	}
}

func problemsOf(c *call, s *analysis.Structure) glua.LValue {
	g, size := s.Grammar(), 0
	return list(c, s.Problems(), func(p analysis.Problem) glua.LValue {
		finding := s.Examine(p)
		size += len(finding.Path)
		c.check(c.ctx.Err())
		c.check(limit.Trace.Check(c.ctx, "writing out the paths", size))
		problem := c.record(c.printsAs("message"),
			pair{"kind", glua.LString(finding.Kind)},
			pair{"symbol", glua.LString(g.Name(finding.Symbol))},
			pair{"path", c.strings(g.Names(finding.Path))},
			pair{"productions", c.productionNumbers(finding.Productions)},
			pair{"message", glua.LString(finding.Message)})
		if finding.Recursion != "" {
			problem.RawSetString("how", glua.LString(finding.Recursion))
		}
		return problem
	})
}
