package view

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/tree"
)

// LRReport shows the numbered productions, the table, the verdict, and the conflicts with their causes and remedies.
func LRReport(ctx context.Context, e *explain.LRExplainer, o Options) (*render.Document, error) {
	t := e.Table()
	doc := &render.Document{Kind: "table"}
	if isLargeLR(t) && !o.All {
		rows, columns := digits.Counted(t.NumStates(), "state"), digits.Counted(t.Grammar().NumSymbols(), "column")
		doc.Blocks = append(doc.Blocks, tableLeftOut(rows, columns))
	} else {
		grid, err := LRTable(ctx, t, o)
		if err != nil {
			return nil, err
		}
		doc.Main, doc.Blocks = grid, afterKey(grid)
	}
	blocks, err := lrGroupBlocks(ctx, e, o)
	doc.Blocks = slices.Concat(doc.Blocks, []render.Block{paragraph(LRVerdict(ctx, e))}, blocks)
	return doc, err
}

func lrGroupBlocks(ctx context.Context, e *explain.LRExplainer, o Options) ([]render.Block, error) {
	groups, err := e.Groups(ctx)
	if err != nil {
		return nil, err
	}
	shown := groups
	if !o.All && len(groups) > mostGroups+1 {
		shown = groups[:mostGroups]
	}
	var blocks []render.Block
	told := 0
	for i, group := range shown {
		limit.Progress(ctx, fmt.Sprintf("explaining %d of %d", i+1, len(shown)))
		more, err := lrConflictBlocks(ctx, e, group, true, o)
		if err != nil {
			return nil, err
		}
		blocks, told = append(blocks, more...), told+len(group)
	}
	if n := len(groups) - len(shown); n > 0 {
		blocks = append(blocks, heading(fmt.Sprintf("%s, in %s, which the option all explains",
			digits.Counted(n, "more cause"), digits.Counted(len(e.Table().Conflicts())-told, "cell"))))
	}
	return blocks, nil
}

// LRConflicts lists all conflicts, one to a row.
func LRConflicts(t *lr.Table, o Options) *render.Grid {
	g := t.Grammar()
	grid := &render.Grid{Kind: "conflicts", Columns: headers("state", "lookahead", "kind", "actions", "productions")}
	grid.Columns[0].Align = render.Right
	for i, c := range t.Conflicts() {
		var productions render.Cell
		for _, p := range c.Productions() {
			productions.Lines = append(productions.Lines, usersProduction(g, p))
		}
		addRow(grid, intCell(c.State), cell(symbol(g, c.Lookahead)),
			plainCell(c.Kind()), render.Lines(actionCell(c.Actions, c.Chosen).Lines...), productions)
		if o.enough(i) {
			break
		}
	}
	return grid
}

// LRConflict explains the conflict with the given index.
func LRConflict(ctx context.Context, e *explain.LRExplainer, index int, o Options) (*render.Document, error) {
	blocks, err := lrConflictBlocks(ctx, e, []int{index}, !o.Figure, o)
	return &render.Document{Kind: "conflict", Blocks: blocks}, err
}

// lrConflictBlocks explains conflicts that have one cause by the first of them.
func lrConflictBlocks(
	ctx context.Context, e *explain.LRExplainer, indexes []int, advises bool, o Options,
) ([]render.Block, error) {
	t, g := e.Table(), e.Table().Grammar()
	c := t.Conflicts()[indexes[0]]
	_, reason, err := e.Why(ctx, indexes[0])
	if err != nil {
		return nil, err
	}
	examples, err := e.Examples(ctx, indexes[0])
	if err != nil {
		return nil, err
	}
	title := prose.Fill("%s conflict in state %s on %s", c.Kind(), c.State, prose.Symbols(g, c.Lookahead))
	blocks := []render.Block{render.Heading(spans(title)), sentences(reason), competingActions(t, c, examples, o)}
	if len(indexes) > 1 {
		blocks = append(blocks, sentences(prose.Fill("The same happens %s.", otherCells(t, indexes[1:]))))
	}
	ambiguity, err := e.Ambiguity(ctx, indexes[0])
	if err != nil {
		return nil, err
	}
	if ambiguity.Found {
		blocks = append(blocks, conflictTrees(c, ambiguity, o))
	}
	if t.Resolved() || !advises {
		return blocks, nil
	}
	advice, err := e.Advise(ctx, indexes[0])
	if len(advice.Sentences) > 0 {
		blocks = append(blocks, sentences(advice.Prose...))
	}
	return blocks, err
}

// otherCells returns such as "in state 4 on “+”, “*”; in state 6 on “+”".
func otherCells(t *lr.Table, indexes []int) prose.Text {
	const mostStates = 3
	var parts []prose.Text
	for len(indexes) > 0 {
		if len(parts) == mostStates {
			return prose.Fill("%s; and in %s", prose.Join(parts, "; "), digits.Counted(len(indexes), "more cell"))
		}
		state := t.Conflicts()[indexes[0]].State
		var names []prose.Text
		for ; len(indexes) > 0 && t.Conflicts()[indexes[0]].State == state; indexes = indexes[1:] {
			names = append(names, prose.Quoted(t.Grammar(), t.Conflicts()[indexes[0]].Lookahead))
		}
		parts = append(parts, prose.Fill("in state %s on %s", state, firstFew(names, mostCellsNamed)))
	}
	return prose.Join(parts, "; ")
}

// CompetingItems returns the items of a conflict's state that give one of its actions.
func CompetingItems(t *lr.Table, c lr.Conflict, a lr.Action) []lr.Item {
	isOther := func(item lr.Item) bool { return !gives(t.Grammar(), item, c.Lookahead, a) }
	return slices.DeleteFunc(t.Items(c.State), isOther)
}

// competingActions lists the competing actions, each with its items and a sentence that needs it.
func competingActions(t *lr.Table, c lr.Conflict, examples []language.Example, o Options) *render.Grid {
	const mostItems = 3
	g := t.Grammar()
	grid := &render.Grid{Kind: "rivals", Columns: headers("action", "item", "line", exampleHeader)}
	grid.Columns[2].Align = render.Right
	for i, a := range c.Actions {
		if i == mostCompeting && !o.All && len(c.Actions) > mostCompeting+1 {
			addRow(grid, render.Cell{}, andMore(len(c.Actions)-i))
			break
		}
		row := []render.Cell{plainCell(a.String()), {}, {}, cell(example(g, examples[i])...)}
		if i == c.Chosen {
			row[0].Lines[0] = append(row[0].Lines[0], muted(" (chosen)"))
		}
		m := t.Machine()
		if a.Move == lr.Reduce && !m.ExactLookaheads(int32(c.State), m.Last(a.Target)).Has(c.Lookahead) {
			row[3] = cell(muted("there is none"))
		}
		items := CompetingItems(t, c, a)
		for j, item := range items {
			if j == mostItems && !o.All && len(items) > mostItems+1 {
				row[1].Lines = append(row[1].Lines, andMore(len(items)-j).Lines...)
				break
			}
			row[1].Lines = append(row[1].Lines, itemText(g, item, usersSymbol))
		}
		if p := items[0].Production; p >= 0 && g.Productions()[p].Pos.Line > 0 {
			row[2] = intCell(g.Productions()[p].Pos.Line)
		}
		grid.Rows = append(grid.Rows, row)
	}
	if o.Figure {
		deleteColumn(grid, 2)
	}
	return grid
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
