package view

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/render"
	"lookahead/engine/table"
)

// What a report shows at most, unless all is asked for.
const (
	mostGroups      = 10   // causes explained in full
	mostCompeting   = 6    // productions of one conflict
	mostCellsNamed  = 6    // of one group
	largestShown    = 4000 // cells of a table, or of a grammar's sets
	largestMended   = 400  // productions
	largestTreeText = 60   // nodes of an ambiguous sentence's tree
)

// Verdict says in a sentence whether the grammar is LL(k).
func Verdict(t *table.Table) string {
	if t.OK() {
		return fmt.Sprintf("The grammar is %s.", t.Class())
	}
	isNot, conflicts := "The grammar is not "+t.Class(), digits.Counted(len(t.Conflicts()), "conflict")
	defect := func() string { return t.Sets().Examine(*t.Defect()).Message }
	switch {
	case len(t.Conflicts()) == 0:
		return fmt.Sprintf("%s, although no cell has a conflict: %s.", isNot, defect())
	case t.Defect() != nil && t.Defect().Kind != analysis.LeftRecursive: // the conflicts tell of left recursion
		return fmt.Sprintf("%s: %s; and %s.", isNot, conflicts, defect())
	case t.Resolved():
		return fmt.Sprintf("%s: %s, resolved.", isNot, conflicts)
	}
	return fmt.Sprintf("%s: %s.", isNot, conflicts)
}

// tableLeftOut stands in a report for a table of so many rows and columns.
func tableLeftOut(rows, columns string) render.Block {
	const sentence = "The table has %s and %s, and is left out; the option all shows it, and so does CSV."
	return paragraph(fmt.Sprintf(sentence, rows, columns))
}

func isLarge(g *grammar.Grammar) bool {
	terminals := int(g.End()) + 1
	return terminals*(g.NumSymbols()-terminals) > largestShown
}

// TableReport shows a table, the verdict, and the conflicts with their causes and remedies.
func TableReport(ctx context.Context, e *explain.Explainer, o Options) (*render.Document, error) {
	t, g := e.Table(), e.Table().Grammar()
	doc := &render.Document{Kind: "table"}
	if isLarge(g) && !o.All {
		rows, columns := digits.Counted(len(t.Rows()), "row"), digits.Counted(int(g.End())+1, "terminal")
		doc.Blocks = append(doc.Blocks, tableLeftOut(rows, columns))
	} else {
		grid, err := fittedTable(ctx, t, &o)
		if err != nil {
			return nil, err
		}
		doc.Main, doc.Blocks = grid, afterKey(grid)
	}
	doc.Blocks = append(doc.Blocks, paragraph(LLVerdict(ctx, t)))
	blocks, err := groupBlocks(ctx, e, o)
	doc.Blocks = append(doc.Blocks, blocks...)
	if err != nil || t.OK() || t.Resolved() {
		return doc, err
	}
	bottomUp, isLR, err := e.BottomUp(ctx)
	if isLR {
		doc.Blocks = append(doc.Blocks, paragraph(bottomUp))
	}
	return doc, err
}

// afterKey returns the key of a grid as a block of its own, and then the grid.
func afterKey(grid *render.Grid) []render.Block {
	if grid.Key == nil {
		return []render.Block{grid}
	}
	bare := *grid
	bare.Key = nil
	return []render.Block{grid.Key, &bare}
}

// chooseGroups returns the groups to explain in full. If there are too many, it takes the
// first group of each cause, then the second of each, and so on.
func chooseGroups(groups []explain.Group, o Options) (shown, others []explain.Group) {
	if o.All || len(groups) <= mostGroups {
		return groups, nil
	}
	turn, seen := make([]int, len(groups)), make(map[explain.Cause]int)
	order := make([]int, len(groups))
	for i, group := range groups {
		order[i], turn[i] = i, seen[group.Cause]
		seen[group.Cause]++
	}
	slices.SortStableFunc(order, func(i, j int) int { return turn[i] - turn[j] })
	slices.Sort(order[:mostGroups])
	slices.Sort(order[mostGroups:])
	sorted := make([]explain.Group, len(groups))
	for i, at := range order {
		sorted[i] = groups[at]
	}
	return sorted[:mostGroups], sorted[mostGroups:]
}

func groupBlocks(ctx context.Context, e *explain.Explainer, o Options) ([]render.Block, error) {
	var blocks []render.Block
	shown, others := chooseGroups(e.Groups(), o)
	for i, group := range shown {
		limit.Progress(ctx, fmt.Sprintf("explaining %d of %d", i+1, len(shown)))
		more, err := conflictBlocks(ctx, e, group, group.Conflicts, true, o)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, more...)
	}
	if others != nil {
		title := digits.Counted(len(others), "more cause") + ", which the option all explains"
		blocks = append(blocks, heading(title), summary(e, others))
	}
	return blocks, nil
}

// summary counts the groups and their cells for each cause.
func summary(e *explain.Explainer, groups []explain.Group) *render.Grid {
	grid := &render.Grid{Kind: "causes", Columns: headers("cause", "places", "cells", "in")}
	grid.Columns[1].Align, grid.Columns[2].Align = render.Right, render.Right
	var causes []explain.Cause // in the order in which they first appear
	byCause := make(map[explain.Cause][]explain.Group)
	for _, group := range groups {
		if byCause[group.Cause] == nil {
			causes = append(causes, group.Cause)
		}
		byCause[group.Cause] = append(byCause[group.Cause], group)
	}
	for _, cause := range causes {
		cells := 0
		var names []prose.Text
		for _, group := range byCause[cause] {
			cells += len(group.Conflicts)
			names = append(names, prose.Words(e.Table().Grammar().Subject(group.Nonterminals[0])))
		}
		where := firstFew(slices.CompactFunc(names, slices.Equal), 3).String()
		addRow(grid, plainCell(string(cause)), intCell(len(byCause[cause])), intCell(cells), plainCell(where))
	}
	return grid
}

// firstFew lists the first few of the names.
func firstFew(names []prose.Text, most int) prose.Text {
	if len(names) > most+1 {
		return prose.Fill("%s and %s more", prose.Join(names[:most], ", "), len(names)-most)
	}
	return prose.Join(names, ", ")
}

// Conflicts lists all conflicts, one to a row.
func Conflicts(e *explain.Explainer, o Options) *render.Grid {
	g := e.Table().Grammar()
	grid := &render.Grid{Kind: "conflicts"}
	grid.Columns = headers("nonterminal", "lookahead", "productions", "kind", "cause")
	for i, c := range e.Table().Conflicts() {
		var productions render.Cell
		for _, p := range c.Productions {
			productions.Lines = append(productions.Lines, usersProduction(g, p))
		}
		owner := render.Lines(render.Nonterminal.As(g.Owner(c.Nonterminal)))
		kind, cause := plainCell(string(c.Kind)), plainCell(string(e.GroupOf(i).Cause))
		addRow(grid, owner, cell(symbols(g, c.Lookahead)...), productions, kind, cause)
		if o.enough(i) {
			break
		}
	}
	return grid
}

// Conflict explains the conflict with the given index.
func Conflict(ctx context.Context, e *explain.Explainer, index int, o Options) (*render.Document, error) {
	blocks, err := conflictBlocks(ctx, e, e.GroupOf(index), []int{index}, !o.Figure, o)
	return &render.Document{Kind: "conflict", Blocks: blocks}, err
}

// conflictBlocks explains some conflicts of one group by the first of them.
func conflictBlocks(
	ctx context.Context, e *explain.Explainer, group explain.Group, indexes []int, advises bool, o Options,
) ([]render.Block, error) {
	t, g := e.Table(), e.Table().Grammar()
	c := t.Conflicts()[indexes[0]]
	title := prose.Fill("%s conflict in %s on %s", c.Kind, g.Subject(c.Nonterminal), prose.Symbols(g, c.Lookahead...))
	_, reason := e.Why(c)
	blocks := []render.Block{render.Heading(spans(title)), sentences(reason)}
	examples, err := e.Examples(ctx, c)
	if err != nil {
		return nil, err
	}
	blocks = append(blocks, competingProductions(t, c, examples, o))
	if len(indexes) > 1 {
		var cells []prose.Text
		for _, i := range indexes[1:] {
			other := t.Conflicts()[i]
			name := prose.Quoted(g, other.Lookahead...)
			if other.Nonterminal != c.Nonterminal {
				name = prose.Fill("%s in %s", name, g.Subject(other.Nonterminal))
			}
			cells = append(cells, name)
		}
		blocks = append(blocks, sentences(prose.Fill("The same happens on %s.", firstFew(cells, mostCellsNamed))))
	}
	if t.Resolved() {
		return blocks, nil
	}
	advice, err := e.Advise(ctx, group)
	if advice.Sentences != nil && advises {
		blocks = append(blocks, sentences(advice.Prose...))
	}
	if advice.Ambiguity.Found {
		trees := Ambiguity(advice.Ambiguity, Options{})
		if o.All || len(trees.Trees[0].Nodes) <= largestTreeText && !isLarge(g) {
			if advises { // the advice names the sentence
				trees.Title = ""
			}
			blocks = append(blocks, trees)
		}
	}
	return blocks, err
}

// competingProductions lists the competing productions, each with its line and a sentence that needs it.
func competingProductions(t *table.Table, c table.Conflict, examples []language.Example, o Options) *render.Grid {
	g := t.Grammar()
	grid := &render.Grid{Kind: "rivals", Columns: headers("", "production", "line", exampleHeader)}
	grid.Columns[0].Align, grid.Columns[2].Align = render.Right, render.Right
	for i, x := range examples {
		if i == mostCompeting && !o.All && len(examples) > mostCompeting+1 {
			addRow(grid, render.Cell{}, andMore(len(examples)-i))
			break
		}
		written := cell(usersProduction(g, x.Production)...)
		row := []render.Cell{number(x.Production), written, {}, cell(example(g, x)...)}
		if !t.Sets().Reachable(c.Nonterminal) {
			row[3] = cell(muted("no sentence: the rule is unreachable"))
		}
		if x.Production == c.Chosen {
			row[1].Lines[0] = append(row[1].Lines[0], muted(" (chosen)"))
		}
		if line := g.Productions()[x.Production].Pos.Line; line > 0 {
			row[2] = intCell(line)
		}
		grid.Rows = append(grid.Rows, row)
	}
	if o.Figure {
		deleteColumn(grid, 2)
	}
	return grid
}

// andMore returns the cell that stands for so many rows that are left out.
func andMore(count int) render.Cell { return cell(muted(fmt.Sprintf("… and %d more", count))) }

const exampleHeader = "example (the choice is at •)"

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

// mendedBlocks shows the grammar nearest to LL(1), in place of one that is not LL(k).
func mendedBlocks(ctx context.Context, e *explain.Explainer, o Options) []render.Block {
	if e.Table().OK() {
		return nil
	}
	t, sentence, _ := e.Nearest(ctx) // the only error is that of the context
	switch {
	case t == nil:
		return nil
	case len(t.Grammar().Productions()) > largestMended && !o.All:
		const leftOut = "%s. It is too large to read, and is left out; the option all shows it."
		return []render.Block{sentences(prose.Fill(leftOut, sentence))}
	}
	return []render.Block{sentences(prose.Fill("%s:", sentence)), Grammar(t.Grammar(), Options{})}
}
