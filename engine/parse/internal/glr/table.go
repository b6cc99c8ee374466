package glr

import (
	"math"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
)

// A Table is the ACTION and GOTO table of the GLR parser. A cell may hold several actions.
// It is filled in from its source as parses need its cells, and serves one parse at a time.
type Table struct {
	*Rules
	source itemset.Source
	meter  *work.Meter // of the parse, for the states that it has to build

	// The loop of the speed-up reads these three by itself.
	Cells      []Action // by row plus column
	Columns    Columns
	Reductions []Reduction // by production

	width       int32
	usedColumns int32
	overflow    map[[2]int32]Action // by row and symbol, the cells for which there is no room in Cells
	conflicts   [][]Action
}

// A Row is a state, as the offset of its cells.
type Row int32

const startRow Row = 0

// exists reports whether an entry of GOTO is a state. Precedence can take one away.
func (r Row) exists() bool { return r > startRow }

// Columns has a column for each symbol that a parse has met, lex.Unknown included.
// All others have column 0, whose cells are never filled.
type Columns []int32

// Of returns the column of x.
func (m Columns) Of(x grammar.Symbol) int32 { return m[x+1] }

// The dense part of a table has at most so many columns and cells.
const (
	mostColumns = 1024
	mostCells   = 1 << 24
)

// An Action is the content of a cell: a shift or goto, a reduction, a conflict, or one of the constants.
type Action int32

const (
	Unknown Action = 0 // the cell has not been filled yet
	Reject  Action = -1
	Accept  Action = -2

	// A shift is its target row. Reductions count up from firstReduction, and conflicts from firstConflict.
	firstReduction Action = math.MinInt32
	firstConflict  Action = -1 << 29
)

// IsShift, IsReduction and IsConflict tell the kinds of action apart.
func (a Action) IsShift() bool     { return a > 0 }
func (a Action) IsReduction() bool { return a < firstConflict }
func (a Action) IsConflict() bool  { return firstConflict <= a && a < Accept }

// Target is the state of a shift, Production that of a reduction, and Conflict the number of a conflict.
func (a Action) Target() Row     { return Row(a) }
func (a Action) Production() int { return int(a - firstReduction) }
func (a Action) Conflict() int   { return int(a - firstConflict) }

// A Reduction is what the parser needs to know of a production.
type Reduction struct {
	Length, Column int32 // of its body, and of its head
	UserProduction int32 // as in forest.Rules
}

// NewTable returns a table with no cell filled.
func (r *Rules) NewTable() *Table {
	width := int32(min(r.G.NumSymbols()+1, mostColumns))
	t := &Table{
		Rules: r, source: r.newSource(), Reductions: make([]Reduction, len(r.UserProduction)),
		width: width, Cells: make([]Action, width), overflow: make(map[[2]int32]Action),
		Columns: make(Columns, r.G.NumSymbols()+1), usedColumns: 1,
	}
	for p, production := range r.G.Productions() {
		t.Reductions[p] = Reduction{Length: int32(len(production.Body)), UserProduction: r.UserProduction[p]}
	}
	return t
}

// IsReusable reports whether the table is whole, and small enough to be kept for later parses.
func (t *Table) IsReusable() bool { return t.meter.Err() == nil && len(t.overflow) < mostCells/16 }

// state returns the number that the source has for a state.
func (t *Table) state(r Row) int32 { return int32(r) / t.width }

// Symbol returns the symbol that leads to a state other than the start state.
func (t *Table) Symbol(r Row) grammar.Symbol { return t.Next(t.source.Kernel(t.state(r))[0] - 1) }

// Action returns ACTION[r, x] for a terminal, and GOTO[r, x] for a nonterminal.
func (t *Table) Action(r Row, x grammar.Symbol) Action {
	if i := int(r) + int(t.Columns.Of(x)); i < len(t.Cells) && t.Cells[i] != Unknown {
		return t.Cells[i]
	}
	return t.fill(r, x)
}

// GotoAfter returns GOTO[r, A] for the head A of production p.
func (t *Table) GotoAfter(r Row, p int) Row {
	if i := int(r) + int(t.Reductions[p].Column); i < len(t.Cells) && t.Cells[i] != Unknown {
		return t.Cells[i].Target()
	}
	return t.fill(r, t.G.Productions()[p].Head).Target()
}

// Actions returns those of a conflict.
func (t *Table) Actions(conflict Action) []Action { return t.conflicts[conflict.Conflict()] }

// actionsIn returns the actions of a conflict. Any other action it returns alone, in the given space.
func (t *Table) actionsIn(a Action, space *[1]Action) []Action {
	if a.IsConflict() {
		return t.Actions(a)
	}
	space[0] = a
	return space[:]
}

// fill returns the content of a cell that is not in cells yet, and keeps it.
func (t *Table) fill(r Row, x grammar.Symbol) Action {
	if x < 0 {
		return Reject
	}
	column := t.giveColumn(x)
	if i := int(r) + int(column); column > 0 && i < len(t.Cells) {
		a := t.lookUp(t.state(r), x) // this may move the cells
		t.Cells[i] = a
		return a
	}
	key := [2]int32{int32(r), int32(x)}
	if t.overflow[key] == Unknown {
		t.overflow[key] = t.lookUp(t.state(r), x)
		t.meter.Spend(1)
	}
	return t.overflow[key]
}

// giveColumn returns the column of x. If x has none, it gets one, as long as any is left.
func (t *Table) giveColumn(x grammar.Symbol) int32 {
	if t.Columns.Of(x) == 0 && t.usedColumns < t.width {
		t.Columns[x+1] = t.usedColumns
		t.usedColumns++
	}
	return t.Columns.Of(x)
}

// lookUp asks the source for a cell.
func (t *Table) lookUp(state int32, x grammar.Symbol) Action {
	if lazy, ok := t.source.(*itemset.Lazy); ok {
		defer func(before int) { t.meter.Spend(lazy.Size - before) }(lazy.Size)
	}
	if !t.G.IsTerminal(x) {
		return t.shiftTo(t.source.Goto(state, x))
	}
	cell := t.source.Cell(state, x)
	var actions []Action
	if cell.Accept {
		actions = append(actions, Accept)
	}
	if cell.Shift {
		actions = append(actions, t.shiftTo(t.source.Goto(state, x)))
	}
	for _, p := range cell.Reductions {
		t.Reductions[p].Column = t.giveColumn(t.G.Productions()[p].Head)
		actions = append(actions, firstReduction+Action(p))
	}
	// A shift of End counts as a conflict, so that the loop of the speed-up does not run off the end of the input.
	shiftsEnd := cell.Shift && x == t.G.End()
	switch {
	case cell.Error || actions == nil:
		return Reject
	case len(actions) == 1 && !shiftsEnd:
		return actions[0]
	}
	t.conflicts = append(t.conflicts, actions)
	return firstConflict + Action(len(t.conflicts)-1)
}

// shiftTo returns the action that leads to a state, and makes room for that state's cells.
func (t *Table) shiftTo(state int32) Action {
	end := (int(state) + 1) * int(t.width)
	switch {
	case state == none:
		return Reject
	case end > math.MaxInt32:
		t.meter.Spend(math.MaxInt32)
		return Reject
	case end > cap(t.Cells) && end <= mostCells:
		t.Cells = append(make([]Action, 0, min(2*end, mostCells)), t.Cells...)
	}
	if len(t.Cells) < end && end <= cap(t.Cells) {
		t.Cells = t.Cells[:end]
	}
	return Action(state * t.width)
}
