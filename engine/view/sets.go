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

func terminalSet(g *grammar.Grammar, terminals analysis.Set, withEpsilon bool) render.Text {
	var members []render.Text
	for t := range terminals.All() {
		members = append(members, render.Text{symbol(g, t)})
	}
	if withEpsilon {
		members = append(members, render.Text{epsilon})
	}
	return set(members)
}

func wordSet(g *grammar.Grammar, words [][]grammar.Symbol) render.Text {
	members := make([]render.Text, len(words))
	for i, w := range words {
		members[i] = symbols(g, w)
	}
	return set(members)
}

func yesNo(b bool) render.Cell {
	if b {
		return cell(words("yes"))
	}
	return cell(muted("no"))
}

// Sets shows FIRST_k and FOLLOW_k of each nonterminal.
func Sets(ctx context.Context, sets *analysis.Sets, k int, o Options) (*render.Grid, error) {
	g, ahead := sets.Grammar(), sets.Lookaheads(ctx)
	subscript := ""
	if k > 1 {
		subscript = "_" + strconv.Itoa(k)
	}
	grid := &render.Grid{Kind: "sets", RowHeaders: 1, Columns: headers("", "FIRST"+subscript, "FOLLOW"+subscript)}
	if o.Nullable {
		grid.Columns = slices.Insert(grid.Columns, 1, headers("nullable")...)
	}
	for a := range g.Nonterminals() {
		row, first := []render.Cell{cell(symbol(g, a))}, ahead.First(k, a)
		if o.Nullable {
			row = append(row, yesNo(sets.Nullable(a)))
			first = slices.DeleteFunc(first, func(w []grammar.Symbol) bool { return len(w) == 0 })
		}
		grid.Rows = append(grid.Rows, append(row, cell(wordSet(g, first)...), cell(wordSet(g, ahead.Follow(k, a))...)))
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
	section := func(name string, passes []analysis.Pass, show func(before, now analysis.Pass, a grammar.Symbol) render.Cell) {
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
			both.Rows = append(both.Rows, append([]render.Cell{cell(words(name+"("), symbol(g, a), words(")"))}, row[1:]...))
		}
		if doc.Blocks = append(doc.Blocks, grid); len(grid.Columns) > len(both.Columns) {
			both.Columns = grid.Columns
		}
	}
	growth := func(before, now analysis.Pass, a grammar.Symbol) render.Cell {
		vanishes := func(pass analysis.Pass) bool { return pass.Nullable != nil && pass.Nullable[a] && !o.Nullable }
		c := cell(terminalSet(g, now.Sets[a], vanishes(now))...)
		var added []render.Text
		for t := range now.Sets[a].All() {
			if !before.Sets[a].Has(t) {
				added = append(added, render.Text{symbol(g, t)})
			}
		}
		if vanishes(now) && !vanishes(before) {
			added = append(added, render.Text{epsilon})
		}
		if added != nil {
			c.Mark, c.Lines = render.Changed, append(c.Lines, append(render.Text{muted("new: ")}, join(added, space)...))
		}
		return c
	}
	if o.Nullable {
		section("nullable", first, func(before, now analysis.Pass, a grammar.Symbol) render.Cell {
			c := yesNo(now.Nullable[a])
			if now.Nullable[a] != before.Nullable[a] {
				c.Mark = render.Changed
			}
			return c
		})
	}
	section("FIRST", first, growth)
	section("FOLLOW", follow, growth)
	return doc, meter.Err()
}

// Term writes one side of a constraint.
func Term(g *grammar.Grammar, t analysis.Term) render.Text {
	if g.IsTerminal(t.Symbol) {
		return set([]render.Text{{symbol(g, t.Symbol)}})
	}
	return render.Text{words(string(t.Kind) + "("), symbol(g, t.Symbol), words(")")}
}

// Constraints shows the subset constraints behind FIRST and FOLLOW.
func Constraints(g *grammar.Grammar, constraints []analysis.Constraint, o Options) *render.Grid {
	grid := &render.Grid{Kind: "constraints", Columns: headers("constraint", "because of")}
	for i, c := range constraints {
		because := render.Plain.As("the start symbol")
		if c.Production >= 0 {
			because = production(g, c.Production)
		}
		grid.Rows = append(grid.Rows, []render.Cell{cell(join([]render.Text{Term(g, c.Subset), Term(g, c.Superset)}, words(" ⊆ "))...), cell(because...)})
		if o.enough(i) {
			break
		}
	}
	return grid
}

// Reasons shows a chain of facts about the sets.
func Reasons(g *grammar.Grammar, reasons []analysis.Reason, o Options) *render.Grid {
	grid := &render.Grid{Kind: "reasons", Columns: headers("fact", "by", "because")}
	for i, r := range reasons {
		var by render.Cell
		if r.Production >= 0 {
			by = cell(production(g, r.Production)...)
		}
		if grid.Rows = append(grid.Rows, []render.Cell{cell(words(r.Fact)), by, cell(words(r.Because))}); o.enough(i) {
			break
		}
	}
	return grid
}

// mostFindings is the number of problems of one kind that a report spells out.
const mostFindings = 10

// Diagnosis shows what is wrong with the nonterminals.
func Diagnosis(ctx context.Context, s *analysis.Structure, o Options) (*render.Document, error) {
	blocks, err := problemBlocks(ctx, s, s.Problems(), o)
	if err != nil {
		return nil, err
	}
	if blocks == nil {
		blocks = []render.Block{paragraph("Every nonterminal is reachable and productive, and none is cyclic or left-recursive.")}
	}
	return &render.Document{Kind: "diagnosis", Blocks: blocks}, nil
}

func problemBlocks(ctx context.Context, s *analysis.Structure, problems []analysis.Problem, o Options) ([]render.Block, error) {
	var blocks []render.Block
	for len(problems) > 0 {
		n := 0
		for n < len(problems) && problems[n].Kind == problems[0].Kind {
			n++
		}
		for i, p := range problems[:n] {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if i == mostFindings && !o.All {
				blocks = append(blocks, render.Item{muted(fmt.Sprintf("… and %d more that are %s", n-i, p.Kind))})
				break
			}
			blocks = append(blocks, render.Item{words(s.Examine(p).Message)})
		}
		problems = problems[n:]
	}
	return blocks, nil
}
