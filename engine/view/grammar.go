package view

import (
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/render"
)

// Grammar shows the rules aligned at the arrow, or with Numbers one numbered production to a row.
func Grammar(g *grammar.Grammar, o Options) *render.Grid {
	grid := &render.Grid{Kind: "grammar", Borderless: true, Columns: headers("head", "", "body")}
	if o.Numbers {
		grid.Columns = append(headers("number"), grid.Columns...)
		grid.Columns[0].Align = render.Right
	}
	// A rule goes on in a new row, after a bar, once it is this many symbols long.
	const longestRow = 16
	length := 0
	for p, production := range g.Productions() {
		body := symbols(g, production.Body)
		for i, x := range production.Body {
			if g.Name(x) == "|" && !o.Numbers { // or it would read as the bar between alternatives
				body[2*i].Text = "'|'"
			}
		}
		goesOn := p > 0 && production.Head == g.Productions()[p-1].Head
		length += 1 + len(production.Body)
		switch {
		case o.Numbers:
			addRow(grid, number(p), cell(symbol(g, production.Head)), cell(arrow), cell(body...))
		case goesOn && length <= longestRow:
			line := &grid.Rows[len(grid.Rows)-1][2].Lines[0]
			*line = append(append(*line, space, muted("|"), space), body...)
			continue
		case goesOn:
			grid.Rows = append(grid.Rows, []render.Cell{{}, cell(muted("|")), cell(body...)})
		default:
			addRow(grid, cell(symbol(g, production.Head)), cell(arrow), cell(body...))
		}
		length = 1 + len(production.Body)
		if o.enough(len(grid.Rows)) {
			break
		}
	}
	return grid
}

// Steps shows each rewrite that led to g.
func Steps(g *grammar.Grammar, o Options) *render.Grid {
	grid := &render.Grid{Kind: "steps", Columns: headers("step", "what", "before", "after"), RowHeaders: 1}
	grid.Columns[0].Align = render.Right
	lines := func(rules []string) (c render.Cell) {
		for _, rule := range rules {
			c.Lines = append(c.Lines, ruleText(g, rule))
		}
		return c
	}
	for i, step := range shown(o, g.Steps()) {
		what := render.Lines(render.Text{muted(step.Transform + ":")}, render.Plain.As(step.Action))
		if o.Figure {
			what.Lines = what.Lines[1:]
		}
		addRow(grid, intCell(i+1), what, lines(step.Before), lines(step.After))
	}
	return grid
}

// ruleText gives the symbols in a step's rule their looks. A step keeps its rules only as text,
// so a terminal that is named | looks like the bar between alternatives.
func ruleText(g *grammar.Grammar, rule string) render.Text {
	var parts []render.Text
	for rest := strings.Split(rule, " "); len(rest) > 0; {
		span, count := firstOfRule(g, rest)
		parts, rest = append(parts, render.Text{span}), rest[count:]
	}
	return join(parts, space)
}

// firstOfRule returns the symbol or sign with which some words of a rule begin, and how many words it has.
func firstOfRule(g *grammar.Grammar, rest []string) (render.Span, int) {
	const longestName = 8 // words
	switch rest[0] {
	case grammar.Epsilon:
		return epsilon, 1
	case arrow.Text, "|":
		return muted(rest[0]), 1
	}
	for count := 1; count <= min(len(rest), longestName); count++ {
		name := strings.Join(rest[:count], " ")
		for _, known := range []*grammar.Grammar{g, g.Original()} {
			if x, ok := symbolCalled(known, name); ok {
				return render.Span{Text: name, Role: symbol(known, x).Role}, count
			}
		}
	}
	return render.Span{Text: rest[0], Role: render.Nonterminal}, 1 // one that was made and removed again
}
