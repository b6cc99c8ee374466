package lua

import (
	"cmp"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/limit"
	"lookahead/engine/render"
	"lookahead/engine/source"
	"lookahead/engine/view"
	"lookahead/lua/internal/vm"
)

// An option of output is looked for in three places: the call of render or save,
// then the calls that made the value, and then what ll.defaults has set.

// The conventions are the ways in which a course writes things.
var (
	orderOption = convention("order", readBy(readColumnOrder).offering(namedOrders.orElse("an array")),
		"The order of the columns of a table, and of the members of the sets in it. "+
			"An array has the symbols that come first.")
	eofOption     = convention("eof", asText, `What to show for $, such as "eof".`)
	epsilonOption = convention("epsilon", asText, `What to show for ε, such as "λ".`)
	cellsOption   = convention("cells", oneOf("production", "body", "number"),
		"What a cell of an LL table shows.").byDefault("production")
	blankOption  = convention("blank", asText, `What to show in the empty cells of a parse table, such as "error".`)
	stackOption  = convention("stack", oneOf("horizontal", "vertical"), "How the stack is drawn.")
	topOption    = convention("top", oneOf("left", "right"), "The side on which a horizontal stack has its top.")
	bottomOption = convention("bottom", asText, `The marker at the bottom of the stack, such as "#".`)
	statesOption = convention("states", readBy(readStateNames), `A prefix for the states of automata, such as "q". `+
		"An array gives the names of the pushdown automaton's three states.")

	conventionOptions = listed(orderOption, eofOption, epsilonOption, cellsOption, blankOption,
		stackOption, topOption, bottomOption, statesOption)

	namedOrders = among("grammar", "alphabetical")
)

// convention declares an option that false takes back.
func convention[T any](name string, k kind[T], about string) *typed[T] {
	read := func(c *call, v glua.LValue, what string) (none T) {
		if v == glua.LFalse {
			return none
		}
		return k.read(c, v, what)
	}
	return option(name, kind[T]{read, k.choices}, about)
}

// A wordOrNames is the value of an option that is a string or an array.
type wordOrNames struct {
	word  string
	names []string
}

func readColumnOrder(c *call, v glua.LValue, what string) wordOrNames {
	if v.Type() != glua.LTTable {
		return wordOrNames{word: namedOrders.choose(c, v, what)}
	}
	names := c.names(v, what)
	// The end of input may be listed under the course's name for it.
	if at := slices.Index(names, eofOption.of(c)); at >= 0 {
		names[at] = grammar.EndName
	}
	return wordOrNames{names: names}
}

func readStateNames(c *call, v glua.LValue, what string) wordOrNames {
	if v.Type() != glua.LTTable {
		return wordOrNames{word: c.text(v, what)}
	}
	names := c.names(v, what)
	if len(names) != 3 {
		c.fail("%s: the pushdown automaton has 3 states, but the array has %d names", what, len(names))
	}
	return wordOrNames{names: names}
}

func defaultsFunction() *member {
	options := slices.Concat(conventionOptions,
		listed(themeOption, transparentOption, scaleOption, slideOption, standaloneOption, alignOption, nullableOption))
	return function(member{
		name: "defaults", returns: recordOf(namesOf(options)...),
		about: "Sets a course's conventions and the theme for all output that follows. " +
			"The value false takes one back. Without options, it gives those that are set.",
		options: options,
		example: `ll.defaults{eof = "eof", cells = "body", blank = "error"}
print(h:table())
print(ll.defaults())
ll.defaults{eof = false, cells = false, blank = false}`,
	}, setDefaults)
}

func setDefaults(c *call) {
	options := c.member.options
	if c.options == nil {
		c.give(c.looking(c.merged(options, c.defaults), "defaults", showDefaults))
		return
	}
	// A mistake is reported here, and sets nothing.
	trial := *c
	trial.options = c.merged(options, c.defaults, c.options)
	for _, o := range options {
		if o.value(&trial) == glua.LFalse {
			trial.options.RawSetString(o.name, glua.LNil)
		}
	}
	r := trial.request(render.PlainText)
	trial.rendered(picture{view: new(render.Grid)}, r)
	c.defaults = trial.options
}

func showDefaults(c *call, t *glua.LTable, _ request) picture {
	var lines []string
	for name, value := range entries(t) {
		text := vm.ToString(c.L, value)
		if value.Type() == glua.LTTable {
			text = "{ " + strings.Join(c.names(value, name.String()), ", ") + " }"
		}
		lines = append(lines, name.String()+" = "+text)
	}
	return preformatted(cmp.Or(strings.Join(lines, "\n"), "no defaults are set"))
}

// merged returns a copy of these options of some tables, any of which may be nil. A later table wins.
func (c *call) merged(options []*parameter, tables ...*glua.LTable) *glua.LTable {
	all := c.L.NewTable()
	for _, t := range tables {
		for _, o := range options {
			value := o.in(t)
			if value.Type() == glua.LTTable { // the script may go on to change its array
				value = plainArray(c.L, c.names(value, o.name))
			}
			if value != glua.LNil {
				all.RawSetString(o.name, value)
			}
		}
	}
	return all
}

// inherit lets the call see the conventions of the value that it shows, and the defaults.
func (c *call) inherit() {
	c.inherited = []*glua.LTable{c.defaults}
	if o := objectOf(c.L.Get(1)); o != nil {
		c.inherited = []*glua.LTable{o.conventions, c.defaults}
	}
	c.applyLimit(limit.Frames)
}

// handOnConventions gives conventions to the value that a call has made. They
// are those of the value that it was called on, and then those of the call.
// Frames are made only when they are shown, so their limit is handed on too.
func (c *call) handOnConventions() {
	var earlier *glua.LTable
	if o := objectOf(c.L.Get(1)); o != nil {
		earlier = o.conventions
	}
	if made := objectOf(c.L.Get(-1)); made != nil && (earlier != nil || c.options != nil) {
		kept := slices.Concat(conventionOptions, listed(limitOptions[limit.Frames]))
		made.conventions = c.merged(kept, earlier, c.options)
	}
}

// checkConventions reports a mistake in those that the call itself has. Here the option
// order must name symbols of the grammar. A default need not, since it serves many grammars.
func (c *call) checkConventions(self any) {
	conventions, symbols := c.conventions(), c.member.class.symbols
	// To read a convention is to check it.
	eofOption.of(c)
	epsilonOption.of(c)
	topOption.of(c)
	if symbols == nil || len(conventions.Columns) == 0 {
		return
	}
	known := symbols(self)
	for _, name := range conventions.Columns {
		if name != grammar.EndName && !slices.Contains(known, name) && glua.LString(name) != eofOption.in(c.defaults) {
			c.fail("order: the grammar has no symbol %s%s", source.Printable(name), source.Suggest(name, known))
		}
	}
}

func (c *call) conventions() view.Conventions {
	order, states := orderOption.of(c), statesOption.of(c)
	return view.Conventions{
		Columns:      order.names,
		Alphabetical: order.word == "alphabetical",
		Bodies:       cellsOption.of(c) == "body",
		Upright:      stackOption.of(c) == "vertical",
		Blank:        blankOption.of(c),
		Bottom:       bottomOption.of(c),
		StatePrefix:  states.word,
		PDAStates:    states.names,
	}
}
