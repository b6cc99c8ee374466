// Package errortoken tells yacc's token error from an ordinary terminal of that name.
// It is not for outside programs.
package errortoken

import (
	"slices"

	"lookahead/engine/grammar"
)

// Name is the spelling of the token.
const Name = "error"

// None is the symbol of the token in a grammar that does not have it.
const None grammar.Symbol = -1

// Of returns the terminal that only error recovery supplies, or None. No text matches it, and no sentence has it.
//
// That is the terminal error of a yacc grammar, or of one that was made from it. A token rule makes it a keyword.
// In any other grammar the name is not reserved, although LR recovery uses it there too: see itemset.ErrorToken.
func Of(g *grammar.Grammar) grammar.Symbol {
	t, ok := g.Terminal(Name)
	isItsRule := func(rule grammar.TokenRule) bool { return rule.Terminal == Name }
	if !ok || !g.IsYacc() && !g.Original().IsYacc() || slices.ContainsFunc(g.Lexicon().Tokens, isItsRule) {
		return None
	}
	return t
}
