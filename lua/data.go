package lua

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/render"
	"lookahead/engine/source"
	"lookahead/engine/view"
	"lookahead/lua/internal/vm"
)

// Lists and records are real Lua tables. Their metatable only adds the calls for output.

// A look says how a table is shown. A table without one is shown by its items.
type look func(c *call, t *glua.LTable, r request) picture

// lookKey is where a metatable keeps its look.
const lookKey = "__look"

func dataClass() *class {
	return define(aList, class{
		name: "list", variable: "list", task: outputTask, isTable: true,
		about:       "Lists, sets, sentences and records are ordinary Lua tables. They also have the calls for output.",
		show:        shows(showData),
		showOptions: slices.Concat(treeOptions, listed(allOption)),
	})
}

func showData(c *call, t *glua.LTable, r request) picture {
	if ud, ok := c.L.GetMetaField(t, lookKey).(*glua.LUserData); ok {
		return ud.Value.(look)(c, t, r)
	}
	return showList(c, t, r)
}

// entries yields the keys of t with their values, in the order of pairs.
func entries(t *glua.LTable) iter.Seq2[glua.LValue, glua.LValue] {
	return func(yield func(key, value glua.LValue) bool) {
		key, value := t.Next(glua.LNil)
		for key != glua.LNil && yield(key, value) {
			key, value = t.Next(key)
		}
	}
}

// plainArray returns an array without a metatable.
func plainArray(L *glua.LState, names []string) *glua.LTable {
	t := L.CreateTable(len(names), 0)
	for _, name := range names {
		t.Append(glua.LString(name))
	}
	return t
}

// listOf returns the array of item(0) to item(n - 1).
func listOf(c *call, n int, item func(i int) glua.LValue) *glua.LTable {
	t := c.L.CreateTable(n, 0)
	for i := range n {
		t.RawSetInt(i+1, item(i))
	}
	t.Metatable = c.metatable(c.L, aList.class)
	return t
}

// list returns the array of what item makes of each element.
func list[T any](c *call, elements []T, item func(T) glua.LValue) *glua.LTable {
	return listOf(c, len(elements), func(i int) glua.LValue { return item(elements[i]) })
}

func (c *call) values(values []glua.LValue) *glua.LTable {
	return listOf(c, len(values), func(i int) glua.LValue { return values[i] })
}

func (c *call) strings(names []string) *glua.LTable {
	return listOf(c, len(names), func(i int) glua.LValue { return glua.LString(names[i]) })
}

// positive returns n, or nil if it is not positive.
func positive(n int) glua.LValue {
	if n <= 0 {
		return glua.LNil
	}
	return glua.LNumber(n)
}

// productionNumber turns the engine's index of a production into the number that scripts see.
// The index -1 stands for no production, and gives nil.
func productionNumber(index int) glua.LValue { return positive(index + 1) }

func (c *call) productionNumbers(indexes []int) *glua.LTable {
	return list(c, indexes, func(p int) glua.LValue { return glua.LNumber(p + 1) })
}

// sentence returns an array of names that prints as they would be typed.
func (c *call) sentence(g *grammar.Grammar, symbols []grammar.Symbol) glua.LValue {
	return c.looking(c.strings(g.Names(symbols)), "sentence", showSentence)
}

func showSentence(c *call, t *glua.LTable, _ request) picture {
	if t.Len() == 0 {
		return line(render.Empty.As(grammar.Epsilon))
	}
	var text render.Text
	for _, name := range c.names(t, "the sentence") {
		text = append(text, render.Span{Text: " "}, render.Span{Text: name, Role: render.Terminal})
	}
	return line(text[1:])
}

func (c *call) sentences(g *grammar.Grammar, all [][]grammar.Symbol) *glua.LTable {
	return list(c, all, func(symbols []grammar.Symbol) glua.LValue { return c.sentence(g, symbols) })
}

// A pair is a key of a record with its value.
type pair struct {
	key   string
	value glua.LValue
}

// record returns a table with these fields. Its metatable may be nil.
func (c *call) record(meta *glua.LTable, pairs ...pair) *glua.LTable {
	t := c.L.CreateTable(0, len(pairs))
	for _, p := range pairs {
		t.RawSetString(p.key, p.value)
	}
	if meta != nil {
		t.Metatable = meta
	}
	return t
}

// withLook returns a metatable for tables that print as show says.
func (c *call) withLook(show look) *glua.LTable {
	meta, base := c.L.NewTable(), c.metatable(c.L, aList.class)
	for key, value := range entries(base) {
		meta.RawSet(key, value)
	}
	meta.RawSetString(lookKey, &glua.LUserData{Value: show, Metatable: glua.LNil})
	return meta
}

// sharedLook is withLook for a look that depends only on the table, and so is made once.
func (c *call) sharedLook(name string, show look) *glua.LTable {
	if c.looks[name] == nil {
		c.looks[name] = c.withLook(show)
	}
	return c.looks[name]
}

// looking gives t a shared look.
func (c *call) looking(t *glua.LTable, name string, show look) *glua.LTable {
	t.Metatable = c.sharedLook(name, show)
	return t
}

// printsAs returns a metatable for records that print as one of their fields.
func (c *call) printsAs(key string) *glua.LTable {
	return c.sharedLook("field "+key, func(c *call, t *glua.LTable, _ request) picture {
		return preformatted(vm.ToString(c.L, t.RawGetString(key)))
	})
}

// showing gives t the look of a view that does not depend on the table.
func (c *call) showing(t *glua.LTable, show func(c *call, r request) picture) *glua.LTable {
	t.Metatable = c.withLook(func(c *call, _ *glua.LTable, r request) picture { return show(c, r) })
	return t
}

// showingAny is showing for a list that has items. An empty one prints as such.
func (c *call) showingAny(t *glua.LTable, show func(view.Options) *render.Grid) *glua.LTable {
	if t.Len() == 0 {
		return t
	}
	return c.showing(t, func(_ *call, r request) picture { return picture{view: show(r.view)} })
}

// line is a picture of one line, which is a cell where a table is needed.
func line(text render.Text) picture {
	return picture{view: &render.Grid{Kind: "list", Borderless: true, Rows: [][]render.Cell{{render.Lines(text)}}}}
}

func preformatted(text string) picture {
	return picture{view: &render.Document{Blocks: []render.Block{render.Preformatted(text)}}}
}

// showList shows names and numbers as { a, b }, trees side by side, and anything else one below the other.
func showList(c *call, t *glua.LTable, r request) picture {
	const mostPerLine = 50
	items := vm.Items(c.L, t)
	if r.view.Most > 0 { // an echo, which is cut after so many lines
		items = items[:min(len(items), mostPerLine*r.view.Most)]
	}
	_, areTrees := ToTree(t.RawGetInt(1))
	isCompound := func(v glua.LValue) bool { return v.Type() != glua.LTString && v.Type() != glua.LTNumber }
	switch {
	case areTrees:
		return picture{view: view.SideBySide(c.trees(items), nil, r.view)}
	case r.format != render.PlainText:
		grid := &render.Grid{Kind: "list", Borderless: true}
		for _, item := range items {
			grid.Rows = append(grid.Rows, []render.Cell{c.cellOf(item)})
		}
		return picture{view: grid}
	case len(items) == 0:
		return line(render.Plain.As("{ }"))
	case slices.ContainsFunc(items, isCompound):
		return preformatted(strings.Join(c.itemTexts(items, r), "\n"))
	}
	set := source.Printable("{ " + strings.Join(c.itemTexts(items, r), ", ") + " }")
	return picture{view: &render.Document{Blocks: []render.Block{prose(set)}}}
}

// itemTexts returns the text of each item of a list. A comma is quoted, and ε is as the course writes it.
func (c *call) itemTexts(items []glua.LValue, r request) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		switch item {
		case glua.LString(","):
			texts[i] = "','"
		case glua.LString(grammar.Epsilon):
			texts[i] = cmp.Or(r.render.Epsilon, grammar.Epsilon)
		case glua.LString(grammar.EndName):
			texts[i] = cmp.Or(r.render.End, grammar.EndName)
		default:
			texts[i] = vm.ToString(c.L, item)
		}
	}
	return texts
}

// cellOf shows any value in a cell of a table.
func (c *call) cellOf(v glua.LValue) render.Cell {
	switch v := v.(type) {
	case *glua.LNilType:
		return render.Cell{}
	case glua.LNumber:
		return render.Number(float64(v))
	case glua.LBool:
		return render.Bool(bool(v))
	case *glua.LTable:
		if v.Metatable == glua.LNil {
			return render.Lines(render.Plain.As(strings.Join(c.names(v, "a table in a cell"), " ")))
		}
	}
	var cell render.Cell
	for text := range strings.SplitSeq(vm.ToString(c.L, v), "\n") {
		cell.Lines = append(cell.Lines, render.Plain.As(text))
	}
	return cell
}
