package view

import (
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/render"
)

// Term writes one side of a constraint.
func Term(g *grammar.Grammar, t analysis.Term) render.Text {
	if g.IsTerminal(t.Symbol) {
		return set([]render.Text{{symbol(g, t.Symbol)}})
	}
	return applied(string(t.Kind), symbol(g, t.Symbol))
}

// NullableConstraint writes what production p says about nullable, or gives nil if its body has a terminal.
func NullableConstraint(g *grammar.Grammar, p int) render.Text {
	production := g.Productions()[p]
	if slices.ContainsFunc(production.Body, g.IsTerminal) {
		return nil
	}
	nullable := func(a grammar.Symbol) render.Text { return applied(nullableName, symbol(g, a)) }
	head, conditions := nullable(production.Head), each(production.Body, nullable)
	if len(conditions) == 0 {
		return head
	}
	return join([]render.Text{join(conditions, words(" ∧ ")), head}, words(" ⇒ "))
}

// Constraints shows the subset constraints behind FIRST and FOLLOW. With
// Options.Nullable, those behind nullable come first.
func Constraints(g *grammar.Grammar, constraints []analysis.Constraint, o Options) *render.Grid {
	grid := &render.Grid{Kind: "constraints", Columns: headers("constraint", "because of")}
	add := func(constraint, because render.Text) {
		addRow(grid, cell(constraint...), cell(because...))
	}
	for p := 0; p < len(g.Productions()) && o.shows(nullableName) && !o.enough(len(grid.Rows)); p++ {
		if constraint := NullableConstraint(g, p); constraint != nil {
			add(constraint, production(g, p))
		}
	}
	for _, c := range constraints {
		if !o.shows(string(c.Superset.Kind)) || o.enough(len(grid.Rows)) {
			continue
		}
		because := render.Plain.As("the start symbol")
		if c.Production >= 0 {
			because = production(g, c.Production)
		}
		add(join([]render.Text{Term(g, c.Subset), Term(g, c.Superset)}, words(" ⊆ ")), because)
	}
	return grid
}

// Reasons shows a chain of facts about the sets.
func Reasons(g *grammar.Grammar, reasons []analysis.Reason, o Options) *render.Grid {
	grid := &render.Grid{Kind: "reasons", Columns: headers("fact", "by", "because")}
	for _, r := range shown(o, reasons) {
		var by render.Cell
		if r.Production >= 0 {
			by = cell(production(g, r.Production)...)
		}
		fact := render.Text{usersSymbol(g, r.Symbol), words(" is nullable")}
		if r.Set != "" {
			whole := applied(string(r.Set), usersSymbol(g, r.Symbol))
			fact = append(render.Text{symbol(g, r.Member), words(" ∈ ")}, whole...)
		}
		addRow(grid, cell(fact...), by, plainCell(r.Because))
	}
	return grid
}
