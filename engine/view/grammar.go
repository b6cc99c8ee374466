package view

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/ruletext"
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
	for i, step := range shown(o, g.Steps()) {
		what := render.Lines(render.Text{muted(step.Transform + ":")}, render.Plain.As(step.Action))
		if o.Figure {
			what.Lines = what.Lines[1:]
		}
		before, after := rulesCell(step.Before, step.Words[0]), rulesCell(step.After, step.Words[1])
		addRow(grid, intCell(i+1), what, before, after)
	}
	return grid
}

var wordRoles = [...]render.Role{
	ruletext.Sign: render.Muted, ruletext.Empty: render.Empty,
	ruletext.Terminal: render.Terminal, ruletext.Nonterminal: render.Nonterminal,
}

// rulesCell gives the words of a step's rules their looks. Rules that a program has written or changed are plain.
func rulesCell(rules []string, words [][]ruletext.Word) render.Cell {
	c := render.Lines(each(rules, render.Plain.As)...)
	for i, rule := range rules[:min(len(rules), len(words))] {
		var text render.Text
		at := 0
		for _, word := range words[i] {
			end := min(at+int(word.Length), len(rule))
			text = append(text, render.Span{Text: rule[min(at, end):end], Role: wordRoles[word.Kind]}, space)
			at += int(word.Length) + 1
		}
		if at == len(rule)+1 {
			c.Lines[i] = text[:len(text)-1]
		}
	}
	return c
}
