package transform

import (
	"encoding/binary"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
)

// Precedence takes two kinds of action out of an LR table. Without a shift, a
// production cannot go on in some state. Without a reduction, it cannot end
// there before some token. So what a phrase may be depends only on the state in
// which it begins and on the token after it.

// A variant is a nonterminal that begins in a state, before a token.
type variant struct {
	nonterminal grammar.Symbol
	state       int32          // none if precedence has no say in anything that the nonterminal derives
	follower    grammar.Symbol // none for any token that takes no reduction away
}

// tableVariants finds the variants that an LR table allows.
type tableVariants struct {
	variants
	*itemset.Machine
	list  []variant
	index map[variant]int32

	// By symbol: whether precedence has a say in anything that it derives, and
	// the tokens before which some of its phrases cannot end.
	affected []bool
	barred   []itemset.Set
	first    []itemset.Set
	// alike gives for each token the first that takes the same reductions away.
	alike map[grammar.Symbol]grammar.Symbol
}

const none = itemset.None

func findVariants(m *itemset.Machine, meter *work.Meter) *variants {
	v := &tableVariants{variants: variants{g: m.G, meter: meter}, Machine: m, index: make(map[variant]int32)}
	v.findAffected()
	v.indexOf(m.G.Start(), 0, m.G.End())
	for i := 0; i < len(v.list) && meter.Err() == nil; i++ {
		var rules []variantRule
		for _, p := range m.G.Alternatives(v.list[i].nonterminal) {
			if m.First(p) != none && v.allows(v.list[i], p) {
				rules = append(rules, v.ruleOf(v.list[i], p))
			}
		}
		v.rules = append(v.rules, rules)
	}
	return &v.variants
}

func (v *tableVariants) findAffected() {
	g := v.G
	touched, barred := make([][]itemset.Set, g.NumSymbols()), make([][]itemset.Set, g.NumSymbols())
	taken := make(map[grammar.Symbol][]byte) // by token: the reductions that it takes away
	for _, r := range v.Rulings {
		only := bitset.Of(r.Lookahead)
		if !v.Settled[r.State].Shifts.Has(r.Lookahead) && v.Raw[r.State].Shifts.Has(r.Lookahead) {
			for _, i := range v.States[v.Goto(r.State, r.Lookahead)].Kernel {
				touched[v.Head(i)] = append(touched[v.Head(i)], only)
			}
		}
		for _, p := range v.Raw[r.State].Cell(r.Lookahead).Reductions {
			if head := g.Productions()[p].Head; !v.Settled[r.State].MayReduce(p, r.Lookahead) {
				touched[head], barred[head] = append(touched[head], only), append(barred[head], only)
				taken[r.Lookahead] = binary.AppendUvarint(binary.AppendUvarint(taken[r.Lookahead], uint64(r.State)), uint64(p))
			}
		}
	}
	v.alike = make(map[grammar.Symbol]grammar.Symbol)
	firstWith := make(map[string]grammar.Symbol)
	firsts := make([][]itemset.Set, g.NumSymbols())
	for t := range g.End() + 1 {
		if _, ok := firstWith[string(taken[t])]; !ok {
			firstWith[string(taken[t])] = t
		}
		v.alike[t], firsts[t] = firstWith[string(taken[t])], []itemset.Set{bitset.Of(t)}
	}
	var contains, endsIn, beginsWith []digraph.Edge
	for p, production := range g.Productions() {
		for i, x := range production.Body {
			if v.First(p) == none {
				break
			}
			e := digraph.Edge{From: production.Head, To: x}
			contains = append(contains, e)
			if v.Nullable(production.Body[i+1:]...) {
				endsIn = append(endsIn, e)
			}
			if v.Nullable(production.Body[:i]...) {
				beginsWith = append(beginsWith, e)
			}
		}
	}
	solve := func(edges []digraph.Edge, seeds [][]itemset.Set) []itemset.Set {
		return digraph.Solve(digraph.New(g.NumSymbols(), edges), seeds, v.meter)
	}
	v.barred, v.first = solve(endsIn, barred), solve(beginsWith, firsts)
	for _, set := range solve(contains, touched) {
		v.affected = append(v.affected, bitset.Size(set) > 0)
	}
}

// indexOf returns the variant for a place, leaving out what cannot matter.
func (v *tableVariants) indexOf(a grammar.Symbol, state int32, follower grammar.Symbol) int32 {
	key := variant{a, state, none}
	if !v.affected[a] {
		key.state = none
	}
	if v.barred[a].Has(follower) {
		key.follower = v.alike[follower]
	}
	if _, ok := v.index[key]; !ok {
		v.index[key], v.list = int32(len(v.list)), append(v.list, key)
		v.nonterminals = append(v.nonterminals, a)
	}
	return v.index[key]
}

// allows reports whether the table has the shifts and the reduction of production p.
func (v *tableVariants) allows(at variant, p int) bool {
	state := at.state
	if state == none {
		return true
	}
	for _, x := range v.G.Productions()[p].Body {
		if v.G.IsTerminal(x) && !v.Settled[state].Shifts.Has(x) {
			return false
		}
		state = v.Goto(state, x)
	}
	return at.follower == none || v.Settled[state].MayReduce(p, at.follower) || !v.Raw[state].MayReduce(p, at.follower)
}

func (v *tableVariants) ruleOf(at variant, p int) variantRule {
	body, state := v.G.Productions()[p].Body, at.state
	r := variantRule{p, make([][]int32, len(body))}
	for i, x := range body {
		if !v.G.IsTerminal(x) {
			for _, t := range v.followers(x, body[i+1:], at.follower) {
				if part := v.indexOf(x, state, t); !slices.Contains(r.parts[i], part) {
					r.parts[i] = append(r.parts[i], part)
				}
			}
		}
		if state != none {
			state = v.Goto(state, x)
		}
	}
	v.meter.Spend(1 + len(body)/4)
	return r
}

// followers returns the tokens that can come after x, where the rest of its body does, and then last.
func (v *tableVariants) followers(x grammar.Symbol, rest []grammar.Symbol, last grammar.Symbol) []grammar.Symbol {
	if bitset.Size(v.barred[x]) == 0 {
		return []grammar.Symbol{none}
	}
	var tokens []grammar.Symbol
	for _, y := range rest {
		tokens = slices.AppendSeq(tokens, v.first[y].All())
		if !v.Nullable(y) {
			return tokens
		}
	}
	return append(tokens, last)
}
