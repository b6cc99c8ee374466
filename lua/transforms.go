package lua

import (
	"context"
	"errors"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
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
		method(member{
			name: "remove_left_recursion", returns: aGrammar,
			about:   "The grammar without direct, indirect or hidden left recursion.",
			example: `print(g:remove_left_recursion())`,
		}, applying(transform.RemoveLeftRecursion)),
		method(member{
			name: "left_factor", returns: aGrammar,
			about:   "The grammar with common prefixes factored out.",
			example: `print(ll.grammar("S -> a b | a c"):left_factor())`,
		}, applying(transform.LeftFactor)),
		method(member{
			name: "remove_epsilon", returns: aGrammar,
			about:   "The grammar without ε-productions. If ε is a sentence, the start symbol keeps one.",
			example: `print(h:remove_epsilon())`,
		}, applying(transform.RemoveEpsilon)),
		method(member{
			name: "remove_units", returns: aGrammar,
			about:   "The grammar without unit productions, those of the form A → B.",
			example: `print(g:remove_units())`,
		}, applying(transform.RemoveUnits)),
		method(member{
			name: "remove_useless", returns: aGrammar,
			about:   "The grammar without unproductive and unreachable nonterminals.",
			example: `print(ll.grammar("S -> a | B \n B -> B b"):remove_useless())`,
		}, applying(transform.RemoveUseless)),
		method(member{
			name: "inline", params: listed(rawArg("A")), returns: aGrammar,
			about:   "The grammar with the nonterminal A replaced by its bodies in the other rules.",
			example: `print(g:inline("F"))`,
		}, inline),
		method(member{
			name: "to_cnf", returns: aGrammar,
			about:   "The grammar in Chomsky normal form.",
			example: `print(g:to_cnf())`,
		}, applying(transform.ToCNF)),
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

// applying returns the method for a transform that takes no arguments and ignores precedence.
func applying(apply rewrite) func(*call, *grammarValue) {
	return func(c *call, g *grammarValue) {
		h := must(apply(c.ctx, g.Rules()))(c)
		c.noteLostPrecedence(g, h)
		c.giveRewritten(g, h)
	}
}

func inline(c *call, g *grammarValue) {
	h := must(transform.Inline(c.ctx, g.Rules(), c.nonterminal(g.Rules(), c.arg(1))))(c)
	c.noteLostPrecedence(g, h)
	c.giveRewritten(g, h)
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

func (c *call) noteLostPrecedence(g *grammarValue, h *grammar.Grammar) {
	if g.Rules().HasPrecedence() && !h.HasPrecedence() {
		c.note(c.member.name + " goes by the productions alone, and its result has no precedence; " +
			"to keep that, call expand_precedence() first")
	}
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
	if steps.Len() > 0 {
		c.showing(steps, func(_ *call, r request) picture { return picture{view: view.Steps(g.Rules(), r.view)} })
	}
	c.give(steps)
}
