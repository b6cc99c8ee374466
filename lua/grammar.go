package lua

import (
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine"
	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/render"
	"lookahead/engine/source"
	"lookahead/engine/view"
)

type grammarValue struct {
	*engine.Grammar
	hooked bool // whether its lexer calls Lua
}

func (c *call) grammar(g *grammar.Grammar, hooked bool) glua.LValue {
	return c.wrap(aGrammar, &grammarValue{Grammar: engine.New(g), hooked: hooked})
}

func (g *grammarValue) sets(c *call) *analysis.Sets { return must(g.Parser().Sets(c.ctx))(c) }

func grammarClass() *class {
	return define(aGrammar, class{
		name: "grammar", variable: "g", task: readingTask,
		about: "A context-free grammar. It never changes. " +
			`It also renders as "plain", "bnf" and "yacc", and saves as .grammar, .bnf and .y. ` +
			"Those formats and JSON read back as the same grammar.",
		show:        shows(showGrammar),
		showOptions: listed(numbersMeaning("Shows one numbered production to a row.")),
		symbols:     func(self any) []string { return symbolNames(self.(*grammarValue).Rules()) },
		members: slices.Concat(
			grammarFields(),
			under(setsTask, setMethods()...),
			under(rewritingTask, transformMethods()...),
			under(llTask, tableMethods()...),
			under(lrTask, lrMethods()...),
			under(parsingTask, parseMethods()...),
			under(treesTask, deriveMethod()),
			under(languageTask, languageMethods()...),
			under(outputTask, graphMethods()...),
		),
	})
}

func grammarFields() []*member {
	return []*member{
		textField("start", "The name of the start symbol.",
			func(g *grammarValue) string { return g.Rules().Name(g.Rules().Start()) }),
		field("nonterminals", aList, "The names of the nonterminals, in the order of their rules.",
			func(c *call, g *grammarValue) glua.LValue { return c.strings(nonterminalNames(g.Rules())) }),
		field("terminals", aList, "The names of the terminals, in the order in which they first appear.",
			func(c *call, g *grammarValue) glua.LValue { return c.strings(terminalNames(g.Rules())) }),
		field("productions", arrayOf(recordOf("number", "lhs", "rhs", "line", "prec")),
			"The productions. Each has the fields number, lhs (its head), rhs (its body) and line. "+
				"One with a %prec also has prec.", productionsOf),
		field("precedence", arrayOf(recordOf("assoc", "terminals")),
			"The levels of precedence, loosest first. Each has the fields assoc and terminals.", precedenceOf),
		field("notes", aList, "What was guessed or left out when the grammar's text was read.", notesOf),
	}
}

func nonterminalNames(g *grammar.Grammar) []string { return g.Names(slices.Collect(g.Nonterminals())) }

func terminalNames(g *grammar.Grammar) []string { return g.Names(slices.Collect(g.Terminals())) }

func symbolNames(g *grammar.Grammar) []string {
	return append(nonterminalNames(g), terminalNames(g)...)
}

// showGrammar writes the grammar in a notation where one can say what is asked. Otherwise it shows a table.
func showGrammar(_ *call, g *grammarValue, r request) picture {
	style := notation.Style{Lambda: r.render.Epsilon == "λ"}
	hasOtherEpsilon := r.render.Epsilon != "" && !style.Lambda
	switch {
	case r.notation != "":
		style.Notation = notation.Notation(r.notation)
	case r.format == render.JSON:
		style.Notation = notation.JSON
	case r.format != render.PlainText || r.view.Numbers || hasOtherEpsilon:
		return picture{view: view.Grammar(g.Rules(), r.view)}
	}
	return picture{text: notation.Write(g.Rules(), style)}
}

func productionsOf(c *call, g *grammarValue) glua.LValue {
	rules, look := g.Rules(), c.sharedLook("production", showProduction)
	productions := listOf(c, len(rules.Productions()), func(i int) glua.LValue {
		p := rules.Productions()[i]
		record := c.record(look,
			pair{"number", productionNumber(i)},
			pair{"lhs", glua.LString(rules.Name(p.Head))},
			pair{"rhs", c.sentence(rules, p.Body)},
			pair{"line", positive(p.Pos.Line)})
		if p.Prec != "" {
			record.RawSetString("prec", glua.LString(p.Prec))
		}
		return record
	})
	return c.showing(productions, func(_ *call, r request) picture {
		r.view.Numbers = true
		return picture{view: view.Grammar(rules, r.view)}
	})
}

func showProduction(c *call, t *glua.LTable, _ request) picture {
	body := c.printed(aList.class, t.RawGetString("rhs"))
	return line(render.Plain.As(fmt.Sprintf("%v -> %s", t.RawGetString("lhs"), body)))
}

func precedenceOf(c *call, g *grammarValue) glua.LValue {
	return list(c, g.Rules().Levels(), func(level grammar.Level) glua.LValue {
		return c.record(c.sharedLook("level", showLevel),
			pair{"assoc", glua.LString(level.Assoc)},
			pair{"terminals", c.strings(level.Terminals)})
	})
}

func showLevel(c *call, t *glua.LTable, _ request) picture {
	terminals := strings.Join(c.names(t.RawGetString("terminals"), "the terminals"), " ")
	return line(render.Plain.As(fmt.Sprintf("%%%v %s", t.RawGetString("assoc"), terminals)))
}

func notesOf(c *call, g *grammarValue) glua.LValue {
	notes := list(c, g.Rules().Notes(), func(n source.Note) glua.LValue { return glua.LString(n.String()) })
	return c.looking(notes, "notes", showNotes)
}

func showNotes(c *call, t *glua.LTable, _ request) picture {
	return preformatted(strings.Join(c.names(t, "the notes"), "\n"))
}
