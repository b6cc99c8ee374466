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

// A variantRule is a production that a variant allows.
type variantRule struct {
	production int
	// parts holds for each symbol of the body its variants, by index: none for a
	// terminal, and several where different tokens can follow.
	parts [][]int32
}

type variants struct {
	*itemset.Machine
	meter *work.Meter
	list  []variant
	index map[variant]int32
	rules [][]variantRule // by variant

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
	v := &variants{Machine: m, meter: meter, index: make(map[variant]int32)}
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
	return v
}

func (v *variants) findAffected() {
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
func (v *variants) indexOf(a grammar.Symbol, state int32, follower grammar.Symbol) int32 {
	key := variant{a, state, none}
	if !v.affected[a] {
		key.state = none
	}
	if v.barred[a].Has(follower) {
		key.follower = v.alike[follower]
	}
	if _, ok := v.index[key]; !ok {
		v.index[key], v.list = int32(len(v.list)), append(v.list, key)
	}
	return v.index[key]
}

// allows reports whether the table has the shifts and the reduction of production p.
func (v *variants) allows(at variant, p int) bool {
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

func (v *variants) ruleOf(at variant, p int) variantRule {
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
func (v *variants) followers(x grammar.Symbol, rest []grammar.Symbol, last grammar.Symbol) []grammar.Symbol {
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

// dropEmpty removes the rules that use a variant which has no phrases. Where
// different tokens can follow a symbol, one of its variants with phrases is enough.
func (v *variants) dropEmpty() {
	hasPhrases := make([]bool, len(v.list))
	isEmpty := func(r variantRule) bool {
		return slices.ContainsFunc(r.parts, func(part []int32) bool {
			return part != nil && !slices.ContainsFunc(part, func(i int32) bool { return hasPhrases[i] })
		})
	}
	for changed := true; changed && v.meter.Spend(len(v.list)/16); {
		changed = false
		for i, rules := range slices.Backward(v.rules) { // a variant was found before its parts
			if !hasPhrases[i] && slices.ContainsFunc(rules, func(r variantRule) bool { return !isEmpty(r) }) {
				hasPhrases[i], changed = true, true
			}
		}
	}
	for i := range v.rules {
		v.rules[i] = slices.DeleteFunc(v.rules[i], isEmpty)
	}
}

// classes sorts the variants into those that have the same trees, as a DFA is
// minimised: begin with one class for each nonterminal, and split a class until
// all its variants have the same rules in terms of classes.
func (v *variants) classes() []int32 {
	class := make([]int32, len(v.list))
	for i, at := range v.list {
		class[i] = int32(at.nonterminal)
	}
	var key []byte
	for count := 0; v.meter.Spend(len(v.list) / 4); {
		next, known := make([]int32, len(class)), make(map[string]int32)
		for i, rules := range v.rules {
			key = binary.AppendUvarint(key[:0], uint64(class[i]))
			for _, r := range rules {
				key = binary.AppendUvarint(key, uint64(r.production))
				for _, part := range r.parts {
					key = appendClasses(key, part, class)
				}
			}
			if _, ok := known[string(key)]; !ok {
				known[string(key)] = int32(len(known))
			}
			next[i] = known[string(key)]
		}
		if class = next; len(known) == count {
			break
		}
		count = len(known)
	}
	return class
}

// appendClasses appends the class of a part's variants, or a mark if they are not of one.
func appendClasses(key []byte, part, class []int32) []byte {
	switch {
	case part == nil:
		return key
	case !areAlike(part, class):
		return append(key, 0)
	}
	return binary.AppendUvarint(key, uint64(class[part[0]])+1)
}

func areAlike(part, class []int32) bool {
	return !slices.ContainsFunc(part, func(i int32) bool { return class[i] != class[part[0]] })
}

// merge returns a level for each class that the start symbol leads to, or none if that has no phrases.
func (v *variants) merge() ([]*level, error) {
	v.dropEmpty()
	class := v.classes()
	if v.meter.Err() != nil || len(v.rules[0]) == 0 {
		return nil, v.meter.Err()
	}
	var levels []*level
	var members []int32 // one for each level
	ofClass := make(map[int32]*level)
	levelOf := func(i int32) *level {
		if ofClass[class[i]] == nil {
			ofClass[class[i]] = &level{of: v.list[i].nonterminal}
			levels, members = append(levels, ofClass[class[i]]), append(members, i)
		}
		return ofClass[class[i]]
	}
	levelOf(0)
	for n := 0; n < len(levels); n++ {
		for _, r := range v.rules[members[n]] {
			a := alternative{r.production, make([]*level, len(r.parts))}
			for at, part := range r.parts {
				if !areAlike(part, class) {
					return nil, &PrecedenceError{v.G, r.production, at}
				}
				if part != nil {
					a.parts[at] = levelOf(part[0])
				}
			}
			levels[n].alternatives = append(levels[n].alternatives, a)
		}
	}
	return levels, nil
}
