package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/parse"
	"lookahead/engine/view"
)

var diagramPerOption = option("per", oneOf("nonterminal", "production"),
	"What gets a diagram of its own.").byDefault("nonterminal")

func graphMethods() []*member {
	return []*member{
		method(member{
			name: "pda", returns: aPDA, hasConventions: true,
			about:   "The pushdown automaton with three states that accepts the grammar's language.",
			example: `g:pda():save("pda.svg")`,
		}, func(c *call, g *grammarValue) { c.give(c.wrap(aPDA, &pdaValue{g})) }),
		method(member{
			name: "diagrams", params: listed(rawArg("[nonterminals]")), returns: aFigure, hasConventions: true,
			about:   "A transition diagram for each of the nonterminals. The default is all of them.",
			options: listed(diagramPerOption),
			example: `h:diagrams():save("diagrams.svg")`,
		}, diagramsOf),
		method(member{
			name: "railroad", params: listed(rawArg("[nonterminals]")), returns: aFigure,
			about: "A railroad (syntax) diagram for each of the nonterminals. The default is all of them. " +
				"EBNF is drawn as it was written.",
			example: `print(ll.example("pl0"):railroad("expression"))`,
		}, railroadOf),
		method(member{
			name: "graph", returns: aFigure,
			about:   "The graph of which rule uses which. Left recursion is marked.",
			example: `g:graph():save("uses.dot")`,
		}, graphOf),
	}
}

// chosenNonterminals reads the first argument, and gives all if there is none.
func (c *call) chosenNonterminals(g *grammar.Grammar, all []grammar.Symbol) []grammar.Symbol {
	if c.arg(1) == glua.LNil {
		return all
	}
	var chosen []grammar.Symbol
	for _, a := range c.symbols(g, c.arg(1), "the nonterminals") {
		chosen = append(chosen, c.nonterminal(g, glua.LString(g.Name(a))))
	}
	return chosen
}

func diagramsOf(c *call, g *grammarValue) {
	rules := g.Rules()
	chosen := c.chosenNonterminals(rules, slices.Collect(rules.Nonterminals()))
	// The helpers of an EBNF rule label its edges, so they need their diagrams too.
	for h := range rules.Nonterminals() {
		owns := func(a grammar.Symbol) bool { return rules.Name(a) == rules.Owner(h) }
		if c.arg(1) != glua.LNil && !slices.Contains(chosen, h) && slices.ContainsFunc(chosen, owns) {
			chosen = append(chosen, h)
		}
	}
	perProduction := diagramPerOption.of(c) == "production"
	c.giveFigure(func(_ *call, r request) picture {
		return picture{view: r.view.Diagrams(rules, chosen, perProduction)}
	})
}

func railroadOf(c *call, g *grammarValue) {
	rules := g.Rules()
	chosen := c.chosenNonterminals(rules, slices.DeleteFunc(slices.Collect(rules.Nonterminals()), rules.IsHelper))
	railroad := must(view.Railroad(c.ctx, rules, chosen))(c)
	c.giveFigure(func(*call, request) picture { return picture{view: railroad} })
}

func graphOf(c *call, g *grammarValue) {
	c.giveFigure(func(*call, request) picture {
		return picture{view: view.Dependencies(analysis.NewStructure(g.Rules()))}
	})
}

type pdaValue struct{ grammar *grammarValue }

func pdaClass() *class {
	return define(aPDA, class{
		name: "pushdown automaton", variable: "pda", task: outputTask,
		about: "The automaton that g:pda() gives. An edge reads: input, pop → push.",
		show: shows(func(_ *call, p *pdaValue, r request) picture {
			return picture{view: r.view.PDA(p.grammar.Rules())}
		}),
		members: []*member{
			method(member{
				name: "trace", params: listed(inputArg), returns: aTrace, hasConventions: true,
				about:   "An accepting run on the input. If there is none, it is a run that gets as far as any can.",
				example: `print(g:pda():trace("id + id"))`,
			}, runPDA),
		},
	})
}

func runPDA(c *call, p *pdaValue) {
	run := must(p.grammar.Parser().Parse(c.ctx, inputArg.of(c), parse.Options{Method: parse.General}))(c)
	c.giveTrace(run, true)
}
