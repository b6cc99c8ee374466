package explain

import (
	"context"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/language"
	"lookahead/engine/parse"
	"lookahead/engine/tree"
)

// Two leftmost derivations of one sentence are alike until they take different productions in some cell
// of the LL table. There they part. This file finds two that part at a group of conflicts.

// tryAmbiguity looks for a sentence with two trees that part in one of the group's cells.
func (e *Explainer) tryAmbiguity(ctx context.Context, group Group) language.Ambiguity {
	search, _ := attempt(ctx, &e.search, func() (*language.AmbiguitySearch, error) {
		return language.NewAmbiguitySearch(ctx, e.parser)
	})
	if search == nil {
		return language.Ambiguity{}
	}
	a, _ := search.Find(ctx, -1, group.Nonterminals...)
	if a.Found {
		a = e.partingAt(ctx, group, a)
		if !a.Found { // that was another conflict of the same nonterminal
			a = e.partingAt(ctx, group, e.ambiguityAmong(ctx, group))
		}
	}
	if a.Found {
		return a
	}
	// Those searches put a cycle, or two ways to vanish, down to the nonterminal that has them.
	// They may still cause this conflict. Then its examples have several trees.
	examples, _ := e.Examples(ctx, e.table.Conflicts()[group.Conflicts[0]])
	for _, x := range examples {
		a = e.partingAt(ctx, group, language.Ambiguity{Found: x.Found, Sentence: x.Sentence, Covered: -1})
		if a.Found {
			break
		}
	}
	return a
}

// ambiguityAmong looks for a sentence whose trees part between the productions of the group's first conflict.
// If those are A → α | β, it searches at A' in a grammar that has A → A' and A' → α | β in their place.
func (e *Explainer) ambiguityAmong(ctx context.Context, group Group) language.Ambiguity {
	c, spec := e.table.Conflicts()[group.Conflicts[0]], e.g.Spec()
	name := e.g.Name(c.Nonterminal)
	for e.g.Has(name) {
		name += "'"
	}
	for _, p := range c.Productions {
		spec.Rules[p].Head = name
	}
	spec.Rules = append(spec.Rules, grammar.Rule{Head: e.g.Name(c.Nonterminal), Body: []grammar.Ref{{Name: name}}})
	h, err := grammar.New(spec)
	if err != nil {
		return language.Ambiguity{}
	}
	search, err := language.NewAmbiguitySearch(ctx, parse.New(h))
	if err != nil {
		return language.Ambiguity{}
	}
	// The bodies are in the same order, so h has the terminals of e.g under the same numbers.
	a, _ := search.Find(ctx, -1, h.Productions()[c.Productions[0]].Head)
	return a
}

// partingAt returns a with two trees of its sentence that part at the group, if its first few trees have such a pair.
func (e *Explainer) partingAt(ctx context.Context, group Group, a language.Ambiguity) language.Ambiguity {
	const mostTrees = 32
	if !a.Found {
		return a
	}
	input := parse.Terminals(e.g.Names(a.Sentence)...)
	r, err := e.parser.Parse(ctx, input, parse.Options{Method: parse.General, IgnorePrecedence: true})
	if err != nil {
		return language.Ambiguity{}
	}
	var trees []tree.Node
	var derivations [][]tree.Step
	for t, err := range r.Trees(ctx) {
		if err != nil || len(trees) == mostTrees {
			break
		}
		d, _ := t.Derivation(tree.Leftmost)
		for i, earlier := range derivations {
			if e.partInGroup(group, a.Sentence, earlier, d.Steps) {
				a.Trees = [2]tree.Node{trees[i], t}
				return a
			}
		}
		trees, derivations = append(trees, t), append(derivations, d.Steps)
	}
	return language.Ambiguity{}
}

// partInGroup reports whether two different leftmost derivations of a sentence part in a cell of the group.
func (e *Explainer) partInGroup(group Group, sentence []grammar.Symbol, first, second []tree.Step) bool {
	at := 0
	for first[at] == second[at] {
		at++
	}
	// All that stands before the leftmost nonterminal has been read.
	rest := append(slices.Clip(sentence[min(first[at].At, len(sentence)):]), e.g.End())
	return slices.ContainsFunc(group.Conflicts, func(i int) bool {
		c := e.table.Conflicts()[i]
		return slices.Contains(c.Productions, first[at].Production) &&
			slices.Equal(c.Lookahead, rest[:min(len(rest), len(c.Lookahead))])
	})
}
