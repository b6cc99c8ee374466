package lua

import (
	"context"
	"errors"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/render"
	"lookahead/engine/transform"
	"lookahead/engine/view"
)

func transformMethods() []*member {
	return []*member{
		method(member{
			name: "expand_precedence", returns: aGrammar,
			about:   "The grammar with a rule for each level of precedence, in place of the declarations.",
			example: `print(ll.grammar("%left + \n %left * \n E -> E + E | E * E | id"):expand_precedence())`,
		}, expandPrecedence),
		transformMethod("remove_left_recursion", transform.RemoveLeftRecursion,
			"The grammar without direct, indirect or hidden left recursion.",
			`print(g:remove_left_recursion())`),
		transformMethod("left_factor", transform.LeftFactor,
			"The grammar with common prefixes factored out.",
			`print(ll.grammar("S -> a b | a c"):left_factor())`),
		transformMethod("remove_epsilon", transform.RemoveEpsilon,
			"The grammar without ε-productions. If ε is a sentence, the start symbol keeps one.",
			`print(h:remove_epsilon())`),
		transformMethod("remove_units", transform.RemoveUnits,
			"The grammar without unit productions, those of the form A → B.",
			`print(g:remove_units())`),
		transformMethod("remove_useless", transform.RemoveUseless,
			"The grammar without unproductive and unreachable nonterminals.",
			`print(ll.grammar("S -> a | B \n B -> B b"):remove_useless())`),
		method(member{
			name: "inline", params: listed(rawArg("A")), returns: aGrammar,
			about:   "The grammar with the nonterminal A replaced by its bodies in the other rules.",
			example: `print(g:inline("F"))`,
		}, inline),
		transformMethod("to_cnf", transform.ToCNF,
			"The grammar in Chomsky normal form.",
			`print(g:to_cnf())`),
		method(member{
			name: "to_ll1", returns: aGrammar,
			about: "An LL(1) grammar of the same language. It obeys declared precedence. " +
				"If none is found, it gives nil and the conflict that is left.",
			example: `print(ll.grammar("Z -> k | Y \n Y -> k n"):to_ll1())`,
		}, toLL1),
		method(member{
			name: "mend", returns: aGrammar,
			about: "A grammar of the same language that is as near to LL(1) as can be found. " +
				"It obeys declared precedence. Its table shows the conflicts that are left. " +
				"For a grammar without sentences, it gives nil and the reason.",
			example: `print(ll.grammar("S -> if E S | if E S else S | E \n E -> E + E | id"):mend())`,
		}, mend),
		method(member{
			name: "steps", returns: arrayOf(recordOf("transform", "action", "before", "after")),
			about:   "The rewrites that led to this grammar. Each has the fields transform, action, before and after.",
			example: `print(h:steps())`,
		}, stepsOf),
	}
}

type rewrite func(context.Context, *grammar.Grammar) (*grammar.Grammar, error)

// transformMethod declares a transform that takes no arguments and ignores precedence.
func transformMethod(name string, apply rewrite, about, example string) *member {
	m := member{name: name, returns: aGrammar, about: about, example: example}
	return method(m, func(c *call, g *grammarValue) { c.giveByProductions(g, must(apply(c.ctx, g.Rules()))(c)) })
}

func inline(c *call, g *grammarValue) {
	c.giveByProductions(g, must(transform.Inline(c.ctx, g.Rules(), c.nonterminal(g.Rules(), c.arg(1))))(c))
}

func expandPrecedence(c *call, g *grammarValue) {
	c.giveRewritten(g, must(transform.ExpandPrecedence(c.ctx, g.Rules()))(c))
}

func toLL1(c *call, g *grammarValue) {
	h, err := transform.ToLL1(c.ctx, g.Rules())
	c.giveAttempt(g, h, err)
}

func mend(c *call, g *grammarValue) {
	h, err := transform.Mend(c.ctx, g.Rules())
	// Mend shares its steps with to_ll1. It has one of its own only where it gives up the precedence.
	isOwn := func(s grammar.Step) bool { return s.Transform == "mend" }
	if err == nil && slices.ContainsFunc(h.Steps()[len(g.Rules().Steps()):], isOwn) {
		c.note("the precedence cannot be written as rules, so mend keeps only the levels of operators; " +
			"its result may have more sentences")
	}
	c.giveAttempt(g, h, err)
}

// giveByProductions is giveRewritten for a transform that ignores precedence.
func (c *call) giveByProductions(g *grammarValue, h *grammar.Grammar) {
	if g.Rules().HasPrecedence() && !h.HasPrecedence() {
		c.note(c.member.name + " goes by the productions alone, and its result has no precedence; " +
			"to keep that, call expand_precedence() first")
	}
	c.giveRewritten(g, h)
}

// giveRewritten gives h. If nothing was rewritten, that is the value g itself.
func (c *call) giveRewritten(g *grammarValue, h *grammar.Grammar) {
	if h == g.Rules() {
		c.give(c.L.Get(1))
	} else {
		c.give(c.grammar(h, g.hooked))
	}
}

// giveAttempt is giveRewritten for a transform whose failure is an answer.
func (c *call) giveAttempt(g *grammarValue, h *grammar.Grammar, err error) {
	_, isStuck := errors.AsType[*transform.StuckError](err)
	_, isEmpty := errors.AsType[*transform.NoSentencesError](err)
	_, cannotExpand := errors.AsType[*transform.PrecedenceError](err)
	if isStuck || isEmpty || cannotExpand {
		c.giveNone(err.Error())
		return
	}
	c.check(err)
	c.giveRewritten(g, h)
}

func stepsOf(c *call, g *grammarValue) {
	steps := list(c, g.Rules().Steps(), func(s grammar.Step) glua.LValue {
		return c.record(c.printsAs("action"),
			pair{"transform", glua.LString(s.Transform)},
			pair{"action", glua.LString(s.Action)},
			pair{"before", c.strings(s.Before)},
			pair{"after", c.strings(s.After)})
	})
	c.give(c.showingAny(steps, func(o view.Options) *render.Grid { return view.Steps(g.Rules(), o) }))
}
