package view

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render"
)

// The names of the sets, as Options.Only takes them.
const nullableName, firstName, followName = "nullable", string(analysis.FirstSet), string(analysis.FollowSet)

// shows reports whether the set of that name is to be shown.
func (o Options) shows(name string) bool {
	if o.Only != "" {
		return o.Only == name
	}
	return name != nullableName || o.Nullable
}

// set writes { a, b }. A comma that is a member is quoted, to tell it from those between members.
func set(members []render.Text) render.Text {
	if len(members) == 0 {
		return render.Text{muted("{ }")}
	}
	for _, member := range members {
		for i := range member {
			if member[i].Text == "," {
				member[i].Text = "','"
			}
		}
	}
	return join([]render.Text{{muted("{")}, join(members, muted(","), space), {muted("}")}}, space)
}

// A setWriter writes sets with their members in a course's order.
type setWriter struct {
	g *grammar.Grammar
	ordering
}

func (o Options) setWriter(g *grammar.Grammar) setWriter { return setWriter{g, o.ordering(g)} }

// newMembers returns the terminals that now has and before lacks, and then ε if asked for.
func (w setWriter) newMembers(before, now analysis.Set, withEpsilon bool) []render.Text {
	var members []render.Text
	for _, t := range slices.SortedFunc(now.All(), w.compare) {
		if !before.Has(t) {
			members = append(members, render.Text{symbol(w.g, t)})
		}
	}
	if withEpsilon {
		members = append(members, render.Text{epsilon})
	}
	return members
}

func (w setWriter) terminals(terminals analysis.Set, withEpsilon bool) render.Text {
	return set(w.newMembers(analysis.Set{}, terminals, withEpsilon))
}

// sorted returns the lookaheads in order, with ε last.
func (w setWriter) sorted(lookaheads [][]grammar.Symbol) [][]grammar.Symbol {
	sorted := slices.SortedFunc(slices.Values(lookaheads), w.compareWords)
	if len(sorted) > 0 && len(sorted[0]) == 0 {
		return append(sorted[1:], nil)
	}
	return sorted
}

func (w setWriter) lookaheads(lookaheads [][]grammar.Symbol) render.Text {
	return set(each(w.sorted(lookaheads), func(word []grammar.Symbol) render.Text { return symbols(w.g, word) }))
}

// applied writes a function of some symbols, such as FIRST(T E').
func applied(name string, argument ...render.Span) render.Text {
	return slices.Concat(render.Text{words(name + "(")}, argument, render.Text{words(")")})
}

func yesNo(b bool) render.Cell {
	if b {
		return plainCell("yes")
	}
	return cell(muted("no"))
}

// forK returns the name of a set for a length of lookahead.
func forK(name string, k int) string {
	if k > 1 && name != nullableName {
		return name + "_" + strconv.Itoa(k)
	}
	return name
}

// Sets shows FIRST_k and FOLLOW_k of each nonterminal.
func Sets(ctx context.Context, sets *analysis.Sets, k int, o Options) (*render.Grid, error) {
	g, ahead := sets.Grammar(), sets.Lookaheads(ctx)
	w := o.setWriter(g)
	grid := &render.Grid{Kind: "sets", RowHeaders: 1, Columns: headers("")}
	for _, name := range []string{nullableName, firstName, followName} {
		if o.shows(name) {
			grid.Columns = append(grid.Columns, headers(forK(name, k))...)
		}
	}
	for a := range g.Nonterminals() {
		row := []render.Cell{cell(symbol(g, a))}
		if o.shows(nullableName) {
			row = append(row, yesNo(sets.Nullable(a)))
		}
		if o.shows(firstName) {
			first := ahead.First(k, a)
			if o.Nullable { // that column stands in place of ε
				first = slices.DeleteFunc(first, func(w []grammar.Symbol) bool { return len(w) == 0 })
			}
			row = append(row, cell(w.lookaheads(first)...))
		}
		if o.shows(followName) {
			row = append(row, cell(w.lookaheads(ahead.Follow(k, a))...))
		}
		grid.Rows = append(grid.Rows, row)
		if ahead.Err() != nil || o.enough(len(grid.Rows)) {
			break
		}
	}
	return grid, ahead.Err()
}

// Passes shows the sets growing pass by pass, with what each pass added.
func Passes(ctx context.Context, sets *analysis.Sets, o Options) (*render.Document, error) {
	first, follow, err := sets.Passes(ctx)
	if err != nil {
		return nil, err
	}
	g := sets.Grammar()
	meter := work.NewMeter(ctx, limit.Trace, "showing the sets pass by pass")
	both := &render.Grid{Kind: "passes", RowHeaders: 1, Columns: headers("")}
	doc := &render.Document{Kind: "passes", Main: both}
	section := func(name string, passes []analysis.Pass, show passCell) {
		if !o.shows(name) {
			return
		}
		grid := &render.Grid{Kind: "passes", Title: name, RowHeaders: 1, Columns: headers("")}
		for i := 1; i < len(passes); i++ {
			grid.Columns = append(grid.Columns, headers(fmt.Sprintf("pass %d", i))...)
		}
		for a := range g.Nonterminals() {
			row := []render.Cell{cell(symbol(g, a))}
			for i := 1; i < len(passes) && meter.Spend(1+passes[i].Sets[a].Len()); i++ {
				row = append(row, show(passes[i-1], passes[i], a))
			}
			grid.Rows = append(grid.Rows, row)
			both.Rows = append(both.Rows, append([]render.Cell{cell(applied(name, symbol(g, a))...)}, row[1:]...))
		}
		doc.Blocks = append(doc.Blocks, grid)
		if len(grid.Columns) > len(both.Columns) {
			both.Columns = grid.Columns
		}
	}
	section(nullableName, first, nullableAfter)
	section(firstName, first, o.setWriter(g).setAfter(!o.Nullable))
	section(followName, follow, o.setWriter(g).setAfter(false))
	return doc, meter.Err()
}

// A passCell shows what a pass has done for a nonterminal.
type passCell func(before, now analysis.Pass, a grammar.Symbol) render.Cell

func nullableAfter(before, now analysis.Pass, a grammar.Symbol) render.Cell {
	c := yesNo(now.Nullable[a])
	if now.Nullable[a] != before.Nullable[a] {
		c.Mark = render.Changed
	}
	return c
}

func (w setWriter) setAfter(holdsEpsilon bool) passCell {
	return func(before, now analysis.Pass, a grammar.Symbol) render.Cell {
		vanishes := func(pass analysis.Pass) bool { return holdsEpsilon && pass.Nullable[a] }
		c := cell(w.terminals(now.Sets[a], vanishes(now))...)
		if added := w.newMembers(before.Sets[a], now.Sets[a], vanishes(now) && !vanishes(before)); added != nil {
			c.Mark = render.Changed
			c.Lines = append(c.Lines, append(render.Text{muted("new: ")}, join(added, space)...))
		}
		return c
	}
}
