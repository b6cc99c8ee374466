package parse

import (
	"math"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
)

// A row is a state, as the offset of its cells.
type row int32

// An action is the content of a cell: a row to shift or go to, a reduction, a choice, or one of the constants.
type action int32

const (
	unknown action = 0 // the table has not been asked yet
	reject  action = -1
	finish  action = -2

	// Reductions count up from firstReduction, and choices from firstChoice.
	firstReduction action = math.MinInt32
	firstChoice    action = -1 << 29
)

func (a action) isShift() bool     { return a > 0 }
func (a action) isReduction() bool { return a < firstChoice }
func (a action) isChoice() bool    { return firstChoice <= a && a < finish }
func (a action) production() int   { return int(a - firstReduction) }

// A reduction is what the parser needs to know of a production.
type reduction struct {
	length, column int32 // of its body, and of its head
	// recorded is the user's production, or none for a step from one level of precedence to the next.
	recorded int32
	// recurs is set if it is right-recursive, so that one reduction by it may set off any number.
	recurs bool
}

// An actionCache lays out the cells of an LR table that parses have needed. It serves one parse at a time.
type actionCache struct {
	*itemset.Items
	source itemset.Source
	meter  *work.Meter // of the parse, for the states that it has to build

	width int32
	cells []action
	// columns gives symbols their place in a row as they are met. It is indexed by
	// the symbol plus one. Place 0 is never filled, and is for those that have none.
	columns    []int32
	used       int32
	overflow   map[[2]int32]action // the cells that have no place
	reductions []reduction
	choices    []choice
	verdicts
}

// A choice is a cell with several actions.
type choice struct {
	actions []action
	root    int32 // of its decision tree, or none
}

// The dense part of a cache has at most so many columns, and mostCells cells.
const mostColumns = 1024

func newActionCache(items *itemset.Items, source itemset.Source, reductions []reduction) *actionCache {
	width := int32(min(items.G.NumSymbols()+1, mostColumns))
	return &actionCache{Items: items, source: source, width: width, cells: make([]action, width), used: 1,
		columns: make([]int32, items.G.NumSymbols()+1), overflow: make(map[[2]int32]action), reductions: reductions}
}

func (c *actionCache) state(r row) int32 { return int32(r) / c.width }

// symbol returns the one that leads to a state other than the first.
func (c *actionCache) symbol(r row) grammar.Symbol { return c.Next(c.source.Kernel(c.state(r))[0] - 1) }

// action returns ACTION[r, x] for a terminal, and GOTO[r, x] for a nonterminal.
func (c *actionCache) action(r row, x grammar.Symbol) action {
	if i := int(r) + int(c.columns[x+1]); i < len(c.cells) && c.cells[i] != unknown {
		return c.cells[i]
	}
	return c.fill(r, x)
}

// after returns the state that a reduction by production p pushes on r.
func (c *actionCache) after(r row, p int) row {
	if i := int(r) + int(c.reductions[p].column); i < len(c.cells) && c.cells[i] != unknown {
		return row(c.cells[i])
	}
	return row(c.fill(r, c.G.Productions()[p].Head))
}

// options returns the actions that a is a choice between, or else a alone.
func (c *actionCache) options(a action, alone *[1]action) []action {
	if a.isChoice() {
		return c.choices[a-firstChoice].actions
	}
	alone[0] = a
	return alone[:]
}

func (c *actionCache) fill(r row, x grammar.Symbol) action {
	if x < 0 {
		return reject
	}
	if i := int(r) + int(c.column(x)); c.column(x) > 0 && i < len(c.cells) {
		a := c.ask(c.state(r), x) // which may move the cells
		c.cells[i] = a
		return a
	}
	key := [2]int32{int32(r), int32(x)}
	if c.overflow[key] == unknown {
		c.overflow[key] = c.ask(c.state(r), x)
		c.meter.Spend(1)
	}
	return c.overflow[key]
}

func (c *actionCache) column(x grammar.Symbol) int32 {
	if c.columns[x+1] == 0 && c.used < c.width {
		c.columns[x+1] = c.used
		c.used++
	}
	return c.columns[x+1]
}

func (c *actionCache) ask(state int32, x grammar.Symbol) action {
	if lazy, ok := c.source.(*itemset.Lazy); ok {
		defer func(before int) { c.meter.Spend(lazy.Size - before) }(lazy.Size)
	}
	if !c.G.IsTerminal(x) {
		return c.shiftTo(c.source.Goto(state, x))
	}
	cell := c.source.Cell(state, x)
	var actions []action
	if cell.Accept {
		actions = append(actions, finish)
	}
	if cell.Shift {
		actions = append(actions, c.shiftTo(c.source.Goto(state, x)))
	}
	for _, p := range cell.Reductions {
		c.reductions[p].column = c.column(c.G.Productions()[p].Head)
		actions = append(actions, firstReduction+action(p))
	}
	switch {
	case cell.Error || actions == nil:
		return reject
	case len(actions) == 1 && !(cell.Shift && x == c.G.End()): // the fast loop must not run off the end of the input
		return actions[0]
	}
	c.choices = append(c.choices, choice{actions, none})
	return firstChoice + action(len(c.choices)-1)
}

func (c *actionCache) shiftTo(state int32) action {
	end := (int(state) + 1) * int(c.width)
	switch {
	case state == none:
		return reject
	case end > math.MaxInt32:
		c.meter.Spend(math.MaxInt32)
		return reject
	case end > cap(c.cells) && end <= mostCells:
		c.cells = append(make([]action, 0, min(2*end, mostCells)), c.cells...)
	}
	if len(c.cells) < end && end <= cap(c.cells) {
		c.cells = c.cells[:end]
	}
	return action(state * c.width)
}
