// Package view turns the engine's results into the view models of package
// render, which writes them in any format.
//
// Outside programs use it to show tables, traces and trees as the command does.
// Where a report names "the option all", it means Options.All.
package view

import (
	"strconv"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/prose"
	"lookahead/engine/render"
	"lookahead/engine/tree"
)

// Options say what a view shows; each view ignores those that mean nothing to it.
type Options struct {
	// Numbers shows a table's cells as production numbers, and numbers a
	// grammar's productions and a tree's nonterminals.
	Numbers bool
	// Order is that in which a tree's nonterminals are numbered; leftmost if empty.
	Order tree.Order
	// Highlight chooses the nodes of a tree to mark.
	Highlight func(tree.Node) bool
	// Synch shows a table's synchronising cells.
	Synch bool
	// Nullable shows a column for that, in place of ε inside FIRST.
	Nullable bool
	// TopRight puts the top of a stack at the right.
	TopRight bool
	// TopLeft puts it at the left even in a bottom-up parse.
	TopLeft bool
	// All leaves nothing out of a report, however large the grammar.
	All bool
	// Width, if positive, is the room for a table. One that does not fit shows production numbers.
	Width int
	// Most, if positive, ends a long list, trace or tree after about so many rows or nodes.
	Most int
	// Only, if it is "nullable", "FIRST" or "FOLLOW", leaves out the other sets.
	Only string
	// Rule, if it is 1, shows an LL table as FIRST alone fills it. If it is 2, the cells that FOLLOW adds are marked.
	Rule int
	// Figure leaves out what a class has no use for: lines in the source, the names of calls,
	// and advice on a lone conflict.
	Figure bool
	// Brackets puts ⟨ ⟩ round the tokens that an LL(k) parser looks at, for plain text, in which emphasis is lost.
	Brackets bool

	Conventions
}

// enough reports whether a view with n rows or nodes may stop.
func (o Options) enough(n int) bool { return o.Most > 0 && n >= o.Most }

// shown returns as much of a list as a view shows.
func shown[T any](o Options, list []T) []T {
	if o.enough(len(list) - 1) {
		return list[:o.Most+1]
	}
	return list
}

// each returns what f makes of each element. It is never nil, which JSON would write as null.
func each[From, To any](list []From, f func(From) To) []To {
	out := make([]To, len(list))
	for i, x := range list {
		out[i] = f(x)
	}
	return out
}

var (
	space   = render.Span{Text: " "}
	epsilon = render.Span{Text: grammar.Epsilon, Role: render.Empty}
	arrow   = render.Span{Text: "→", Role: render.Muted}
)

func words(text string) render.Span { return render.Span{Text: text} }

func muted(text string) render.Span { return render.Span{Text: text, Role: render.Muted} }

func cell(spans ...render.Span) render.Cell { return render.Lines(spans) }

// plainCell returns a cell that holds plain words.
func plainCell(text string) render.Cell { return cell(words(text)) }

// intCell returns a cell that holds a number.
func intCell(n int) render.Cell { return render.Number(float64(n)) }

// addRow adds a row at the bottom of a grid.
func addRow(grid *render.Grid, cells ...render.Cell) { grid.Rows = append(grid.Rows, cells) }

func headers(names ...string) []render.Column {
	return each(names, func(name string) render.Column { return render.Column{Header: render.Plain.As(name)} })
}

// number is the cell of the production with index p.
func number(p int) render.Cell {
	return render.Cell{Lines: []render.Text{{muted(strconv.Itoa(p + 1))}}, Literal: true}
}

func symbol(g *grammar.Grammar, s grammar.Symbol) render.Span {
	if g.IsTerminal(s) {
		return render.Span{Text: g.Name(s), Role: render.Terminal}
	}
	return render.Span{Text: g.Name(s), Role: render.Nonterminal}
}

// symbols returns them set apart by spaces, or ε. Symbol i is span 2i.
func symbols(g *grammar.Grammar, list []grammar.Symbol) render.Text {
	if len(list) == 0 {
		return render.Text{epsilon}
	}
	text := make(render.Text, 0, 2*len(list))
	for _, s := range list {
		text = append(text, symbol(g, s), space)
	}
	return text[:len(text)-1]
}

func emphasise(text render.Text) {
	for i := range text {
		text[i].Emphasis = true
	}
}

// bodyStart is the index of the body's first span in the text of a production.
const bodyStart = 4

// numbered returns the production with index p after its number.
func numbered(g *grammar.Grammar, p int) render.Text {
	return append(render.Text{muted(strconv.Itoa(p + 1)), space}, production(g, p)...)
}

func production(g *grammar.Grammar, p int) render.Text {
	head, body := g.Productions()[p].Head, g.Productions()[p].Body
	return append(render.Text{symbol(g, head), space, arrow, space}, symbols(g, body)...)
}

// join puts the separator between the texts.
func join(texts []render.Text, separator ...render.Span) render.Text {
	var all render.Text
	for i, text := range texts {
		if i > 0 {
			all = append(all, separator...)
		}
		all = append(all, text...)
	}
	return all
}

func paragraph(text string) render.Block { return render.Paragraph(render.Plain.As(text)) }

func heading(text string) render.Block { return render.Heading(render.Plain.As(text)) }

// spans returns a sentence, with each end marker as the terminal that it is.
func spans(sentence prose.Text) render.Text {
	var text render.Text
	for i, stretch := range sentence {
		if i > 0 {
			text = append(text, render.Span{Text: grammar.EndName, Role: render.Terminal})
		}
		if stretch != "" {
			text = append(text, words(stretch))
		}
	}
	return text
}

// sentences returns them as one paragraph.
func sentences(texts ...prose.Text) render.Block {
	return render.Paragraph(spans(prose.Join(texts, " ")))
}
