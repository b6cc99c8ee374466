package view

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/render"
)

// addedStart returns the name of S', the head of the added production.
func addedStart(g *grammar.Grammar) string {
	name := g.Name(g.Start()) + "'"
	for g.Has(name) {
		name += "'"
	}
	return name
}

func bodyOf(g *grammar.Grammar, item lr.Item) []grammar.Symbol {
	if item.Production < 0 {
		return []grammar.Symbol{g.Start()}
	}
	return g.Productions()[item.Production].Body
}

// nextOf returns the symbol after the dot, if there is one.
func nextOf(g *grammar.Grammar, item lr.Item) (grammar.Symbol, bool) {
	if body := bodyOf(g, item); item.Dot < len(body) {
		return body[item.Dot], true
	}
	return 0, false
}

// Item writes an item as A → α • β.
func Item(g *grammar.Grammar, item lr.Item) render.Text { return itemText(g, item, symbol) }

func itemText(g *grammar.Grammar, item lr.Item, write func(*grammar.Grammar, grammar.Symbol) render.Span) render.Text {
	head := render.Span{Text: addedStart(g), Role: render.Nonterminal}
	if item.Production >= 0 {
		head = write(g, g.Productions()[item.Production].Head)
	}
	text := render.Text{head, space, arrow}
	for _, x := range bodyOf(g, item) {
		text = append(text, space, write(g, x))
	}
	return slices.Insert(text, 3+2*item.Dot, space, words("•"))
}

// competes reports whether an item gives one of the actions of the conflicts in its state.
func competes(g *grammar.Grammar, item lr.Item, conflicts []lr.Conflict) bool {
	return slices.ContainsFunc(conflicts, func(c lr.Conflict) bool {
		return slices.ContainsFunc(c.Actions, func(a lr.Action) bool { return gives(g, item, c.Lookahead, a) })
	})
}

// gives reports whether an item gives an action on a lookahead, where the table has that action:
//
//	A → α • a β  gives a shift on a.
//	S' → S •     gives accept.
//	A → α •      gives a reduction by A → α.
func gives(g *grammar.Grammar, item lr.Item, lookahead grammar.Symbol, a lr.Action) bool {
	next, goesOn := nextOf(g, item)
	switch a.Move {
	case lr.Shift:
		return goesOn && next == lookahead
	case lr.Accept:
		return !goesOn && item.Production < 0
	}
	return !goesOn && item.Production == a.Target
}

// conflictsIn returns those of one state.
func conflictsIn(t *lr.Table, state int) []lr.Conflict {
	byState := func(c lr.Conflict, state int) int { return c.State - state }
	from := func(state int) int {
		at, _ := slices.BinarySearchFunc(t.Conflicts(), state, byState)
		return at
	}
	return t.Conflicts()[from(state):from(state+1)]
}

// itemRow returns the cells of an item and of its lookaheads, of which it shows at most so many.
func (w setWriter) itemRow(item lr.Item, conflicts []lr.Conflict, most int) []render.Cell {
	g := w.g
	row := []render.Cell{cell(Item(g, item)...), {}}
	lookaheads := slices.SortedFunc(item.Lookaheads.All(), w.compare)
	switch n := len(lookaheads); {
	case n > most+1:
		row[1] = cell(append(symbols(g, lookaheads[:most]), muted(" and "+digits.Grouped(n-most)+" more"))...)
	case n > 0:
		row[1] = cell(symbols(g, lookaheads)...)
	}
	if !item.Kernel {
		row[0].Mark = render.Faint
	}
	if competes(g, item, conflicts) {
		row[1].Mark = render.Conflict
	}
	return row
}

// The lookaheads that an item shows, unless all is asked for: in a whole automaton, and in a part of one.
const mostLookaheads, mostOnTheWay = 12, 2

func (o Options) lookaheadsShown(g *grammar.Grammar) int {
	if o.All {
		return g.NumSymbols()
	}
	return mostLookaheads
}

// ItemSets lists the items of the states, with their lookaheads and where their next symbols lead.
func ItemSets(ctx context.Context, t *lr.Table, states []int, o Options) (*render.Grid, error) {
	g, meter := t.Grammar(), work.NewMeter(ctx, limit.Cells, "showing the item sets")
	w := o.setWriter(g)
	grid := &render.Grid{Kind: "items", RowHeaders: 1, Columns: headers("state", "", "item", "lookaheads", "to")}
	grid.Columns[0].Align, grid.Columns[4].Align = render.Right, render.Right
	for _, state := range states {
		items, conflicts := t.Items(state), conflictsIn(t, state)
		for i, item := range items {
			own := w.itemRow(item, conflicts, o.lookaheadsShown(g))
			// Here a word tells the closure from the kernel, so the item itself can take the mark of a conflict.
			own[0].Mark, own[1].Mark = own[1].Mark, render.Unmarked
			row := []render.Cell{{}, {}, own[0], own[1], {}}
			if i == 0 {
				row[0], row[1] = intCell(state), cell(muted("kernel"))
			} else if items[i-1].Kernel != item.Kernel {
				row[1] = cell(muted("closure"))
			}
			if x, ok := nextOf(g, item); ok {
				if to, ok := t.Transition(state, x); ok {
					row[4] = intCell(to)
				}
			}
			grid.Rows = append(grid.Rows, row)
			meter.Spend(rowSize(row))
		}
		if meter.Err() != nil || o.enough(len(grid.Rows)) {
			break
		}
	}
	if t.Kind() == lr.LR0 {
		deleteColumn(grid, 3)
	}
	return grid, meter.Err()
}

// rowSize is what a row counts against limit.Cells, for its memory.
func rowSize(row []render.Cell) int {
	size := 0
	for _, c := range row {
		size += 2
		for _, line := range c.Lines {
			size += len(line)
		}
	}
	return size
}

func allStates(t *lr.Table) []int {
	states := make([]int, t.NumStates())
	for i := range states {
		states[i] = i
	}
	return states
}

// Automaton shows the item sets of t and their transitions, with conflicts
// marked. If goal is not negative, it shows only a shortest way to that state.
func Automaton(ctx context.Context, t *lr.Table, goal int, o Options) (*render.Graph, error) {
	g, meter := t.Grammar(), work.NewMeter(ctx, limit.Cells, "showing the automaton")
	w := o.setWriter(g)
	states := allStates(t)
	if goal >= 0 {
		states = wayTo(t, goal)
	}
	graph, vertexOf := &render.Graph{Kind: "automaton"}, make(map[int]int)
	for i, state := range states {
		vertexOf[state] = i
	}
	for i, state := range states {
		items, conflicts := t.Items(state), conflictsIn(t, state)
		shown, most := items, o.lookaheadsShown(g)
		if goal >= 0 && !o.All {
			shown, most = itemsOnTheWay(t, items, conflicts, states[i+1:]), mostOnTheWay
		}
		v := render.Vertex{Label: o.stateName("I", state), Start: state == 0, Conflict: len(conflicts) > 0}
		v.Highlight = state == goal && !v.Conflict
		v.Rows = w.itemBox(shown, conflicts, most)
		for _, row := range v.Rows.Rows {
			meter.Spend(rowSize(row))
		}
		if n := len(items) - len(shown); n > 0 {
			more := cell(muted("… " + digits.Counted(n, "more item")))
			more.Mark = render.Faint
			addRow(v.Rows, more, render.Cell{})
		}
		if t.Machine().States[state].Accepts {
			v.Shape = render.DoubleCircle
		}
		graph.Vertices = append(graph.Vertices, v)
		for _, x := range symbolsAfterDots(g, items) {
			to, ok := t.Transition(state, x)
			if j, isShown := vertexOf[to]; ok && isShown && (goal < 0 || j == i+1) {
				row := 1 + slices.IndexFunc(shown, func(item lr.Item) bool {
					next, goesOn := nextOf(g, item)
					return goesOn && next == x
				})
				edge := render.Edge{From: i, To: j, Label: []render.Text{{symbol(g, x)}}, Row: row}
				graph.Edges = append(graph.Edges, edge)
			}
		}
		if meter.Err() != nil {
			return nil, meter.Err()
		}
	}
	return graph, nil
}

// itemBox returns the rows of a state's box. The lookaheads are in braces, since no rule sets them off from the item.
func (w setWriter) itemBox(items []lr.Item, conflicts []lr.Conflict, most int) *render.Grid {
	box := &render.Grid{Columns: headers("items", "lookaheads")}
	for _, item := range items {
		row := w.itemRow(item, conflicts, most)
		for i, line := range row[1].Lines {
			row[1].Lines[i] = slices.Concat(render.Muted.As("{ "), line, render.Muted.As(" }"))
		}
		addRow(box, row...)
	}
	return box
}

// symbolsAfterDots returns each once, in order.
func symbolsAfterDots(g *grammar.Grammar, items []lr.Item) []grammar.Symbol {
	var list []grammar.Symbol
	seen := make(map[grammar.Symbol]bool)
	for _, item := range items {
		if x, ok := nextOf(g, item); ok && !seen[x] {
			seen[x], list = true, append(list, x)
		}
	}
	return list
}

// wayTo returns the states on a shortest path from state 0 to the goal.
func wayTo(t *lr.Table, goal int) []int {
	before := map[int]int{0: 0}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == goal {
			break
		}
		for _, transition := range t.Machine().States[queue[0]].Transitions() {
			to, ok := t.Transition(queue[0], transition.Symbol)
			if _, seen := before[to]; ok && !seen {
				before[to], queue = queue[0], append(queue, to)
			}
		}
	}
	way := []int{goal}
	for way[len(way)-1] != 0 {
		way = append(way, before[way[len(way)-1]])
	}
	slices.Reverse(way)
	return way
}

// itemsOnTheWay cuts a large state down to the items that matter: those that
// lead to the next state of the way or, at its end, its kernel and its conflicts.
func itemsOnTheWay(t *lr.Table, items []lr.Item, conflicts []lr.Conflict, ahead []int) []lr.Item {
	const most = 8
	if len(items) <= most {
		return items
	}
	g := t.Grammar()
	rank := func(item lr.Item) int {
		next, goesOn := nextOf(g, item)
		switch {
		case len(ahead) > 0 && goesOn && next == t.Machine().States[ahead[0]].Symbol,
			len(ahead) == 0 && !goesOn:
			return 0
		case len(ahead) == 0 && competes(g, item, conflicts):
			return 1
		case item.Kernel:
			return 2
		}
		return 3
	}
	var chosen []int
	for wanted := range 3 {
		for i, item := range items {
			if len(chosen) < most && rank(item) == wanted {
				chosen = append(chosen, i)
			}
		}
	}
	slices.Sort(chosen)
	return each(chosen, func(i int) lr.Item { return items[i] })
}
