package view

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/report"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/table"
)

// What an explanation shows at most, unless all is asked for.
const (
	mostCompeting   = 6  // entries of one cell
	mostCellsNamed  = 6  // of one cause
	largestTreeText = 60 // nodes of an ambiguous sentence's tree
)

// causeBlocks explains the conflicts of a report, and sums up those that it leaves unexplained.
func causeBlocks(r *report.Report, o Options) []render.Block {
	var blocks []render.Block
	for _, c := range r.Causes {
		blocks = append(blocks, explanation(r, c, o)...)
	}
	if r.Others == nil {
		return blocks
	}
	more := digits.Counted(len(r.Others), "more cause")
	if r.LL != nil {
		return append(blocks, heading(more+", which the option all explains"), summary(r.LL, r.Others))
	}
	cells := digits.Counted(numCells(r.Others), "cell")
	return append(blocks, heading(more+", in "+cells+", which the option all explains"))
}

func numCells(causes []report.Cause) (n int) {
	for _, c := range causes {
		n += len(c.Conflicts) + len(c.Alike)
	}
	return n
}

// summary counts the causes of each name, and their cells.
func summary(t *table.Table, causes []report.Cause) *render.Grid {
	grid := &render.Grid{Kind: "causes", Columns: headers("cause", "places", "cells", "in")}
	grid.Columns[1].Align, grid.Columns[2].Align = render.Right, render.Right
	row := func(c report.Cause) string { return t.Grammar().Subject(t.Conflicts()[c.Conflicts[0]].Nonterminal) }
	nameOf := func(c report.Cause) string { return string(c.Name) }
	for _, name := range report.Distinct(each(causes, nameOf)) {
		named := slices.DeleteFunc(slices.Clone(causes), func(c report.Cause) bool { return nameOf(c) != name })
		where := firstFew(slices.Compact(each(named, row)), 3, prose.Words).String()
		addRow(grid, plainCell(name), intCell(len(named)), intCell(numCells(named)), plainCell(where))
	}
	return grid
}

// firstFew names the first few of a list.
func firstFew[T any](list []T, most int, name func(T) prose.Text) prose.Text {
	if len(list) > most+1 {
		return prose.Fill("%s and %s more", prose.Join(each(list[:most], name), ", "), len(list)-most)
	}
	return prose.Join(each(list, name), ", ")
}

// Conflicts lists all conflicts, one to a row.
func Conflicts(e *explain.Explainer, o Options) *render.Grid {
	g := e.Table().Grammar()
	grid := &render.Grid{Kind: "conflicts"}
	grid.Columns = headers("nonterminal", "lookahead", "productions", "kind", "cause")
	for _, c := range shown(o, e.Table().Conflicts()) {
		name, _ := e.Why(c)
		owner := render.Lines(render.Nonterminal.As(g.Owner(c.Nonterminal)))
		kind, cause := plainCell(string(c.Kind)), plainCell(string(name))
		addRow(grid, owner, cell(symbols(g, c.Lookahead)...), productionsCell(g, c.Productions), kind, cause)
	}
	return grid
}

// LRConflicts lists all conflicts, one to a row.
func LRConflicts(t *lr.Table, o Options) *render.Grid {
	g := t.Grammar()
	grid := &render.Grid{Kind: "conflicts", Columns: headers("state", "lookahead", "kind", "actions", "productions")}
	grid.Columns[0].Align = render.Right
	for _, c := range shown(o, t.Conflicts()) {
		addRow(grid, intCell(c.State), cell(symbol(g, c.Lookahead)), plainCell(c.Kind()),
			render.Lines(actionCell(c.Actions, c.Chosen).Lines...), productionsCell(g, c.Productions()))
	}
	return grid
}

func productionsCell(g *grammar.Grammar, productions []int) render.Cell {
	return render.Lines(each(productions, func(p int) render.Text { return usersProduction(g, p) })...)
}

// Conflict explains the conflict with the given index.
func Conflict(ctx context.Context, e *explain.Explainer, index int, o Options) (*render.Document, error) {
	return oneConflict(ctx, report.LL(e), index, o)
}

// LRConflict explains the conflict with the given index.
func LRConflict(ctx context.Context, e *explain.LRExplainer, index int, o Options) (*render.Document, error) {
	return oneConflict(ctx, report.LR(e), index, o)
}

func oneConflict(ctx context.Context, r *report.Report, index int, o Options) (*render.Document, error) {
	c, err := r.Explain(ctx, report.Cause{Conflicts: []int{index}}, !o.Figure && !r.Resolved)
	if err != nil {
		return nil, err
	}
	return &render.Document{Kind: "conflict", Blocks: explanation(r, c, o)}, nil
}

// explanation explains conflicts that have one cause by the first of them.
func explanation(r *report.Report, c report.Cause, o Options) []render.Block {
	blocks := []render.Block{render.Heading(spans(title(r, c.Conflicts[0]))), sentences(c.Reason), rivals(r, c, o)}
	if len(c.Conflicts) > 1 {
		blocks = append(blocks, sentences(prose.Fill("The same happens %s.", otherCells(r, c.Conflicts))))
	}
	if len(c.Alike) > 0 {
		const pattern = "The same actions compete %s, perhaps for other reasons."
		blocks = append(blocks, sentences(prose.Fill(pattern, lrCells(r.LR, c.Alike))))
	}
	// Bottom-up the reason names an ambiguous sentence, and top-down the advice does. Its trees come after that.
	if c.Ambiguity.Found && r.LR != nil {
		blocks = append(blocks, conflictTrees(r.LR.Conflicts()[c.Conflicts[0]], c.Ambiguity, o))
	}
	if c.Advice.Prose != nil {
		blocks = append(blocks, sentences(c.Advice.Prose...))
	}
	if c.Ambiguity.Found && r.LL != nil {
		trees := Ambiguity(c.Ambiguity, Options{})
		if c.Advice.Prose != nil {
			trees.Title = ""
		}
		if o.All || len(trees.Trees[0].Nodes) <= largestTreeText && !isLarge(r.Grammar) {
			blocks = append(blocks, trees)
		}
	}
	return blocks
}

func title(r *report.Report, conflict int) prose.Text {
	const pattern = "%s conflict in %s on %s"
	if r.LR != nil {
		c := r.LR.Conflicts()[conflict]
		return prose.Fill(pattern, c.Kind(), fmt.Sprint("state ", c.State), prose.Symbols(r.Grammar, c.Lookahead))
	}
	c := r.LL.Conflicts()[conflict]
	return prose.Fill(pattern, c.Kind, r.Grammar.Subject(c.Nonterminal), prose.Symbols(r.Grammar, c.Lookahead...))
}

// otherCells names the conflicts after the first, as in "on “a”, “b” in B".
func otherCells(r *report.Report, conflicts []int) prose.Text {
	if r.LR != nil {
		return lrCells(r.LR, conflicts[1:])
	}
	first := r.LL.Conflicts()[conflicts[0]]
	return prose.Fill("on %s", firstFew(conflicts[1:], mostCellsNamed, func(i int) prose.Text {
		c := r.LL.Conflicts()[i]
		if c.Nonterminal == first.Nonterminal {
			return prose.Quoted(r.Grammar, c.Lookahead...)
		}
		return prose.Fill("%s in %s", prose.Quoted(r.Grammar, c.Lookahead...), r.Grammar.Subject(c.Nonterminal))
	}))
}

// lrCells returns such as "in state 4 on “+”, “*”; in state 6 on “+”".
func lrCells(t *lr.Table, conflicts []int) prose.Text {
	const mostStates = 3
	lookahead := func(i int) prose.Text { return prose.Quoted(t.Grammar(), t.Conflicts()[i].Lookahead) }
	var parts []prose.Text
	for len(conflicts) > 0 && len(parts) < mostStates {
		state, n := t.Conflicts()[conflicts[0]].State, 1
		for n < len(conflicts) && t.Conflicts()[conflicts[n]].State == state {
			n++
		}
		names := firstFew(conflicts[:n], mostCellsNamed, lookahead)
		parts, conflicts = append(parts, prose.Fill("in state %s on %s", state, names)), conflicts[n:]
	}
	if len(conflicts) > 0 {
		parts = append(parts, prose.Words("and in "+digits.Counted(len(conflicts), "more cell")))
	}
	return prose.Join(parts, "; ")
}
