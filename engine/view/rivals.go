package view

import (
	"fmt"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/report"
	"lookahead/engine/language"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/tree"
)

// This file shows what competes in a cell: the entries with their examples, and the trees that part there.

// CompetingItems returns the items of a conflict's state that give one of its actions.
func CompetingItems(t *lr.Table, c lr.Conflict, a lr.Action) []lr.Item {
	isOther := func(item lr.Item) bool { return !gives(t.Grammar(), item, c.Lookahead, a) }
	return slices.DeleteFunc(t.Items(c.State), isOther)
}

// rivals lists the entries of a cause's first cell, each with its line and a sentence that needs it.
func rivals(r *report.Report, c report.Cause, o Options) *render.Grid {
	const exampleHeader = "example (the choice is at •)"
	g := r.Grammar
	grid := &render.Grid{Kind: "rivals", Columns: headers("action", "item", "line", exampleHeader)}
	needless := "there is none"
	if r.LL != nil {
		needless = "no sentence: the rule is unreachable"
		grid.Columns = headers("", "production", "line", exampleHeader)
		grid.Columns[0].Align = render.Right
	}
	grid.Columns[2].Align = render.Right
	for i, x := range c.Examples {
		if i == mostCompeting && !o.All && len(c.Examples) > mostCompeting+1 {
			addRow(grid, render.Cell{}, andMore(len(c.Examples)-i))
			break
		}
		row := []render.Cell{{}, {}, {}, cell(example(g, x)...)}
		p := x.Production
		if r.LL != nil {
			isChosen := p == r.LL.Conflicts()[c.Conflicts[0]].Chosen
			row[0], row[1] = number(p), rivalCell(usersProduction(g, p), isChosen)
		} else {
			first := r.LR.Conflicts()[c.Conflicts[0]]
			items := CompetingItems(r.LR, first, first.Actions[i])
			row[0] = rivalCell(render.Plain.As(first.Actions[i].String()), i == first.Chosen)
			row[1], p = itemsCell(g, items, o), items[0].Production
		}
		if p >= 0 && g.Productions()[p].Pos.Line > 0 {
			row[2] = intCell(g.Productions()[p].Pos.Line)
		}
		if c.Needless[i] {
			row[3] = cell(muted(needless))
		}
		addRow(grid, row...)
	}
	if o.Figure {
		deleteColumn(grid, 2)
	}
	return grid
}

func rivalCell(name render.Text, isChosen bool) render.Cell {
	if isChosen {
		name = append(name, muted(" (chosen)"))
	}
	return cell(name...)
}

func itemsCell(g *grammar.Grammar, items []lr.Item, o Options) (c render.Cell) {
	const mostItems = 3
	for i, item := range items {
		if i == mostItems && !o.All && len(items) > mostItems+1 {
			return render.Lines(append(c.Lines, andMore(len(items)-i).Lines...)...)
		}
		c.Lines = append(c.Lines, itemText(g, item, usersSymbol))
	}
	return c
}

// andMore returns the cell that stands for so many rows that are left out.
func andMore(count int) render.Cell { return cell(muted(fmt.Sprintf("… and %d more", count))) }

func deleteColumn(grid *render.Grid, column int) {
	grid.Columns = slices.Delete(grid.Columns, column, column+1)
	for i, row := range grid.Rows {
		if column < len(row) {
			grid.Rows[i] = slices.Delete(row, column, column+1)
		}
	}
}

// usersProduction writes helpers as the EBNF that they stand for.
func usersProduction(g *grammar.Grammar, p int) render.Text {
	text := production(g, p)
	for i, s := range append([]grammar.Symbol{g.Productions()[p].Head, 0}, g.Productions()[p].Body...) {
		if g.IsHelper(s) { // span 2 is the arrow
			text[2*i] = usersSymbol(g, s)
		}
	}
	return text
}

func example(g *grammar.Grammar, x language.Example) render.Text {
	if !x.Found {
		return render.Text{muted("no sentence of any useful length")}
	}
	parts := []render.Text{{{Text: "•", Emphasis: true}}}
	if x.Point > 0 {
		parts = slices.Insert(parts, 0, symbols(g, x.Sentence[:x.Point]))
	}
	if x.Point < len(x.Sentence) {
		parts = append(parts, symbols(g, x.Sentence[x.Point:]))
	}
	return join(parts, space)
}

// conflictTrees shows the trees that part at a conflict. Of large ones it shows only the part in which they differ.
func conflictTrees(c lr.Conflict, a language.Ambiguity, o Options) *render.Forest {
	const largestWhole = 24
	a.Covered = len(a.Sentence) // it is about this conflict, not about the shortest
	if !o.All && len(Tree(a.Trees[0], Options{Most: largestWhole + 1}).Nodes) > largestWhole {
		a.Trees = lowestDifference(a.Trees)
	}
	forest := Ambiguity(a, Options{})
	if len(c.Actions) == 2 {
		for i, t := range forest.Trees {
			t.Title = "by " + c.Actions[i].String()
		}
	}
	return forest
}

// lowestDifference returns the lowest nodes outside which two trees of one sentence are alike.
func lowestDifference(trees [2]tree.Node) [2]tree.Node {
	for trees[0].Production() == trees[1].Production() {
		first, second := slices.Collect(trees[0].Children()), slices.Collect(trees[1].Children())
		var differing [][2]tree.Node
		for i := range min(len(first), len(second)) {
			if !areAlike(first[i], second[i]) {
				differing = append(differing, [2]tree.Node{first[i], second[i]})
			}
		}
		if len(first) != len(second) || len(differing) != 1 || differing[0][0].Symbol() != differing[0][1].Symbol() {
			break
		}
		trees = differing[0]
	}
	return trees
}

func areAlike(a, b tree.Node) bool {
	steps := func(n tree.Node) []tree.Step {
		d, _ := n.Derivation(tree.Leftmost)
		return d.Steps
	}
	return a.Symbol() == b.Symbol() && slices.Equal(steps(a), steps(b))
}

// usersSymbol writes a helper as the text that it stands for.
func usersSymbol(g *grammar.Grammar, s grammar.Symbol) render.Span {
	if g.IsHelper(s) {
		return words(g.Text(s))
	}
	return symbol(g, s)
}
