package glr

import (
	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/tokens"
)

// Rules say which grammar the parser runs, and where its table comes from. They are safe to share between goroutines.
type Rules struct {
	forest.Rules
	User      *grammar.Grammar
	FromUser  tokens.Map // to the terminals of the grammar that is run
	newSource func() itemset.Source
}

// BySets returns the rules of an SLR table, whose states are built as inputs need them.
// The sets are those of the user's grammar, or of that with its precedence expanded.
func BySets(user *grammar.Grammar, sets *analysis.Sets) *Rules {
	outline := itemset.NewOutline(sets)
	return newRules(user, outline.Items, func() itemset.Source { return outline.NewLazy() })
}

// ByRows returns the rules of a table that is already built, with the given ACTION rows.
func ByRows(m *itemset.Machine, rows []itemset.Row) *Rules {
	return newRules(m.G, m.Items, func() itemset.Source { return m.With(rows) })
}

func newRules(user *grammar.Grammar, items *itemset.Items, newSource func() itemset.Source) *Rules {
	g := items.G
	userProduction := make([]int32, len(g.Productions()))
	for p := range userProduction {
		userProduction[p] = int32(p)
		if g != user {
			userProduction[p] = none
			for _, a := range g.Origin().Back.Actions[p] {
				userProduction[p] = a.Arg
			}
		}
	}
	return &Rules{forest.Rules{Items: items, UserProduction: userProduction}, user, tokens.NewMap(user, g), newSource}
}
