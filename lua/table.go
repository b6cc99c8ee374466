package lua

import (
	"context"
	"slices"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/codegen"
	"lookahead/engine/explain"
	"lookahead/engine/language"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

// A tableValue is an LL(k) table.
type tableValue struct {
	*table.Table
	tableBase
	explainer *explain.Explainer
}

func (c *call) newTableValue(t *table.Table, g *grammarValue) *tableValue {
	explainer := explain.New(t)
	explainer.Wording = c.llWording(g, t)
	makeParser := sync.OnceValues(func() (*parse.Parser, error) { return parse.ForTable(t) })
	return &tableValue{t, tableBase{g, makeParser}, explainer}
}

// newTable builds the table that the options k and strong ask for. The function resolve may be nil.
func (c *call) newTable(g *grammarValue, resolve func(table.Conflict) (int, error)) *tableValue {
	sets := g.sets(c)
	options := table.Options{K: kOption.of(c), Strong: strongOption.of(c), Resolve: resolve}
	return c.newTableValue(must(table.New(c.ctx, sets, options))(c), g)
}

var (
	strongOption = option("strong", asBool,
		"Asks for strong LL(k), where a nonterminal has one row whatever follows it.")
	resolveOption = option("resolve", asResolution,
		`Chooses one production in each conflict. "first" takes the one with the lowest number. `+
			"A function is given the conflict, and returns a production's number or text.")
	maxKOption = option("max", asK, "The highest k to try.").byDefault(5)

	synchOption = option("synch", asBool, "Marks the cells in which panic mode pops the stack.")
	ruleOption  = option("rule", readBy(readRule),
		"1 shows the table as FIRST alone fills it. 2 shows all of it, and marks what FOLLOW adds.")
	cellOptions = listed(
		numbersMeaning("Shows production numbers in the cells. That is the default if the table would be too wide."),
		synchOption)

	languageArg   = argument("language", "the language", oneOf("go", "pseudo"))
	packageOption = option("package", asText, "The name of the Go package.")
)

func readRule(c *call, v glua.LValue, what string) int {
	if v != glua.LNumber(1) && v != glua.LNumber(2) {
		c.wrongType(v, what, "1 (FIRST) or 2 (FOLLOW)")
	}
	return c.integer(v, what)
}

func tableMethods() []*member {
	return []*member{
		method(member{
			name: "table", returns: aTable, hasConventions: true,
			about:   "The LL(k) table. A grammar with conflicts has one too.",
			options: listed(kOption, strongOption, resolveOption),
			example: "print(g:table())\n" + `print(ll.grammar("S -> a b | a c"):table{k = 2})`,
		}, tableOf),
		method(member{
			name:    "least_k",
			about:   "The least k for which the grammar is LL(k). If none is found, it gives nil and the reason.",
			options: listed(maxKOption, strongOption),
			example: "print(h:least_k())\nprint(g:least_k())",
		}, leastK),
		checkMethod(),
	}
}

func tableOf(c *call, g *grammarValue) {
	resolve := resolver(c, resolveOption.of(c), table.First,
		func() parseTable { return c.newTable(g, nil) },
		func(_ table.Conflict, answer glua.LValue) int { return c.production(g.Rules(), answer) })
	c.give(c.wrap(aTable, c.newTable(g, resolve)))
}

func leastK(c *call, g *grammarValue) {
	k, reason, err := explain.LeastK(c.ctx, g.Parser(), maxKOption.of(c), strongOption.of(c))
	c.check(err)
	if k == 0 {
		c.giveNone(reason)
	} else {
		c.give(glua.LNumber(k))
	}
}

func tableClass() *class {
	return define(aTable, class{
		name: "table", variable: "t", task: llTask,
		about:       "An LL(k) table. It prints with its conflicts explained.",
		lookup:      "t:get(A, lookahead)",
		show:        shows(showTable),
		showOptions: slices.Concat(cellOptions, listed(allOption, explainOption, keyOption, ruleOption)),
		symbols:     func(self any) []string { return symbolNames(self.(*tableValue).Grammar()) },
		frames:      steps(framesOfTable),
		members:     append(tableFields(), methodsOfTable()...),
	})
}

func tableFields() []*member {
	return []*member{
		boolField("ok",
			"Whether the grammar is LL(k). "+
				"It is not if it has a conflict, is left-recursive or has no sentences.", (*tableValue).OK),
		field("verdict", aString,
			"Whether the grammar is LL(k), in words. It says so if another reading of the text would differ.",
			func(c *call, t *tableValue) glua.LValue { return glua.LString(view.LLVerdict(c.ctx, t.Table)) }),
		field("conflicts", arrayOf(aConflict),
			"The cells that have several productions. Resolved ones are included.", conflictsOf),
		numberField("k", "The length of lookahead.", (*tableValue).K),
		field("rows", aList,
			"The names of the rows. If what follows a nonterminal A matters, it has several: A₁, A₂ and so on.",
			rowsOf),
		grammarField(),
	}
}

func methodsOfTable() []*member {
	return []*member{
		method(member{
			name: "get", params: listed(rawArg("A"), rawArg("lookahead")), returns: aList,
			about:   "The numbers of the productions in a cell. A is a nonterminal, or the name of one of its rows.",
			example: `print(t:get("E'", "+"))`,
		}, getCell),
		method(member{
			name: "parse", params: listed(inputArg), returns: aResult, hasConventions: true,
			about:   "Parses the input top-down with this table, and gives the result.",
			options: listed(recoverOption, syncOption),
			example: `print(t:parse("id + id"))`,
		}, parseInput),
		acceptsMethod("Whether the table accepts the input.", `print(t:accepts("id +"))`),
		framesMethod("Frames of the table as it is filled. There is one for each use of rule 1 (FIRST) or 2 (FOLLOW).",
			`t:frames():save("filling.html")`),
		lostMethod(`print(ll.grammar("S -> a | a b"):table{resolve = "first"}:lost())`),
		method(member{
			name: "generate", params: listed(languageArg), returns: aString,
			about: "The source of a recursive-descent parser. " +
				`"pseudo" is for a slide. "go" gives one file that needs no library of ours.`,
			options: listed(packageOption),
			example: `print(t:generate("pseudo"))`,
		}, generate),
	}
}

func showTable(c *call, t *tableValue, r request) picture {
	o := c.withCells(r.view)
	o.Rule = ruleOption.of(c)
	if c.explains(r) && o.Rule == 0 {
		return c.wholeReport(view.TableReport(c.ctx, t.explainer, o))
	}
	return c.cellsAlone(view.Table(c.ctx, t.Table, o))
}

func framesOfTable(c *call, t *tableValue) *framesValue {
	return c.countedFrames(func(c *call, o view.Options) (*render.Frames, error) {
		return view.TableFrames(c.ctx, t.Table, o)
	})
}

func (t *tableValue) lost(ctx context.Context, maxLength int) (language.Loss, error) {
	return language.Lost(ctx, t.Table, maxLength)
}

func rowsOf(c *call, t *tableValue) glua.LValue {
	return listOf(c, len(t.Rows()), func(row int) glua.LValue { return glua.LString(t.RowName(row)) })
}

func getCell(c *call, t *tableValue) {
	g := t.Grammar()
	lookahead := c.terminals(g, c.arg(2), "the lookahead")
	if len(lookahead) == 0 {
		c.fail("get: the lookahead is empty; the end of input is $")
	}
	if name, ok := c.arg(1).(glua.LString); ok && !g.Has(string(name)) {
		for row := range t.Rows() {
			if t.RowName(row) == string(name) {
				c.give(c.productionNumbers(must(t.GetRow(c.ctx, row, lookahead))(c)))
				return
			}
		}
	}
	a := c.nonterminal(g, c.arg(1))
	c.give(c.productionNumbers(must(t.Get(c.ctx, a, lookahead))(c)))
}

func generate(c *call, t *tableValue) {
	var code string
	var err error
	if languageArg.of(c) == "go" {
		code, err = codegen.Go(c.ctx, t.Table, codegen.GoOptions{Package: packageOption.of(c)})
	} else {
		code, err = codegen.Pseudo(c.ctx, t.Table)
	}
	c.checkConflicts(err)
	c.give(glua.LString(code))
}
