// Package itemset builds the automata of the LR family: their item sets, their lookaheads, and the
// actions that precedence leaves. It is not for outside programs, which use package lr.
//
//	lr0.go          closure, goto, and the canonical collection of LR(0) item sets
//	actions.go      the ACTION table, and on which lookaheads each construction reduces
//	slr.go          FOLLOW, for SLR(1)
//	lalr.go         LALR(1) lookaheads
//	lr1.go          canonical LR(1), by splitting the states of LR(0); propagate.go has its closure
//	minimal.go      the same, but splitting only where a decision depends on it
//	precedence.go   yacc's rules of precedence
//	machine.go      Build, which runs all of these
//	lazy.go         an SLR table whose states are built on demand
package itemset

import (
	"cmp"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
)

// None stands for no symbol, item, state or production.
const None = -1

// An Item is a production with a dot in its body. The items of one production
// are consecutive, so adding 1 moves the dot over a symbol.
type Item int32

// advanced returns the item with its dot moved over the next symbol.
func (i Item) advanced() Item { return i + 1 }

// previous returns the item with its dot moved back over one symbol.
func (i Item) previous() Item { return i - 1 }

// Items numbers the items of the augmented grammar, which has the added production S' → S.
// Productions that have no sentences are left out.
type Items struct {
	*analysis.Structure
	G *grammar.Grammar
	// Goal is S' → • S.
	Goal Item

	next       []grammar.Symbol // by item
	production []int32          // by item
	first      []Item           // by production
	rank       []int            // by production
}

// NewItems numbers the items of the grammar that s describes.
func NewItems(s *analysis.Structure) *Items {
	g := s.Grammar()
	it := &Items{Structure: s, G: g, first: make([]Item, len(g.Productions())), rank: ranks(g)}
	for p, production := range g.Productions() {
		it.first[p] = None
		if s.Productive(production.Body...) {
			it.first[p] = it.add(p, production.Body)
		}
	}
	it.Goal = it.add(None, []grammar.Symbol{g.Start()})
	return it
}

func (it *Items) add(p int, body []grammar.Symbol) Item {
	first := Item(len(it.next))
	it.next = append(append(it.next, body...), None)
	for range len(body) + 1 {
		it.production = append(it.production, int32(p))
	}
	return first
}

// ranks orders the productions as yacc numbers them: an action in mid-body
// comes just before the production in which it stands.
func ranks(g *grammar.Grammar) []int {
	rank := make([]int, len(g.Productions()))
	next := 1
	place := func(p int) {
		if rank[p] == 0 {
			rank[p] = next
			next++
		}
	}
	for p, production := range g.Productions() {
		for _, x := range production.Body {
			if g.IsAction(x) {
				place(g.Alternatives(x)[0])
			}
		}
		place(p)
	}
	return rank
}

// sortByRank puts productions in the order in which yacc prefers them.
func (it *Items) sortByRank(productions []int) {
	slices.SortFunc(productions, func(p, q int) int { return cmp.Compare(it.rank[p], it.rank[q]) })
}

// accepting returns the item S' → S •.
func (it *Items) accepting() Item { return it.Goal.advanced() }

// Len returns the number of items.
func (it *Items) Len() int { return len(it.next) }

// Next returns the symbol after the dot, or None.
func (it *Items) Next(i Item) grammar.Symbol { return it.next[i] }

// Production returns the index of the item's production, or None for S' → S.
func (it *Items) Production(i Item) int { return int(it.production[i]) }

// First returns the item A → • α of production p, or None if that has no sentences.
func (it *Items) First(p int) Item { return it.first[p] }

// Last returns the item A → α • of production p.
func (it *Items) Last(p int) Item { return it.first[p] + Item(len(it.G.Productions()[p].Body)) }

// Head returns the head of the item's production, or None for S'.
func (it *Items) Head(i Item) grammar.Symbol {
	if it.production[i] == None {
		return None
	}
	return it.G.Productions()[it.production[i]].Head
}

// Dot returns the number of symbols before the dot.
func (it *Items) Dot(i Item) int {
	if it.production[i] == None {
		return int(i - it.Goal)
	}
	return int(i - it.first[it.production[i]])
}

// Rest returns the symbols after the dot.
func (it *Items) Rest(i Item) []grammar.Symbol {
	if it.production[i] == None {
		return it.next[i:it.accepting()]
	}
	return it.G.Productions()[it.production[i]].Body[it.Dot(i):]
}

// IsKernel reports whether i is an item that no closure adds.
func (it *Items) IsKernel(i Item) bool { return i == it.Goal || it.Dot(i) > 0 }

// ErrorToken returns the terminal that error recovery supplies, or None. That is error, unless it has a token rule.
// Package errortoken says whether a text can have it too.
func ErrorToken(g *grammar.Grammar) grammar.Symbol {
	const name = "error"
	t, ok := g.Terminal(name)
	hasRule := slices.ContainsFunc(g.Lexicon().Tokens, func(r grammar.TokenRule) bool { return r.Terminal == name })
	if !ok || hasRule {
		return None
	}
	return t
}
