package explain

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/table"
	"lookahead/engine/tree"
)

// Two trees of one sentence part at a cell of the LL table if both expand its nonterminal at the same token,
// but by different productions. This file finds two that part at a group of conflicts.

type lazyAmbiguity = work.Lazy[language.Ambiguity]

// tryAmbiguity looks for a sentence with two trees that part in one of the group's cells.
func (e *Explainer) tryAmbiguity(ctx context.Context, group Group) language.Ambiguity {
	search, _ := attempt(ctx, &e.search, func() (*language.AmbiguitySearch, error) {
		return language.NewAmbiguitySearch(ctx, e.parser)
	})
	if search == nil {
		return language.Ambiguity{}
	}
	// One nonterminal may have several groups, and the search would be the same for each.
	kept, _ := e.searched.LoadOrStore(fmt.Sprint(group.Nonterminals, limit.Search.Value(ctx)), new(lazyAmbiguity))
	a, _ := kept.(*lazyAmbiguity).Get(ctx, func() (language.Ambiguity, error) {
		return search.Find(ctx, -1, group.Nonterminals...)
	})
	if a.Found {
		a = e.partingAt(ctx, group.Conflicts, a)
		if !a.Found { // that was another conflict of the same nonterminal
			a = e.partingAt(ctx, group.Conflicts, e.ambiguityAmong(ctx, group))
		}
	}
	if a.Found {
		return a
	}
	// Those searches put a cycle, or two ways to vanish, down to the nonterminal that has them.
	// They may still cause this conflict. Then its examples have several trees.
	return e.ambiguousExample(ctx, group.Conflicts[0])
}

// ambiguousExample returns an example of a conflict that has two trees which part there, if there is one.
func (e *Explainer) ambiguousExample(ctx context.Context, conflict int) (a language.Ambiguity) {
	examples, _ := e.Examples(ctx, e.table.Conflicts()[conflict])
	for i := 0; i < len(examples) && !a.Found; i++ {
		x := examples[i]
		a = e.partingAt(ctx, []int{conflict}, language.Ambiguity{Found: x.Found, Sentence: x.Sentence, Covered: -1})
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

// partingAt returns a with two trees of its sentence that part at one of the conflicts.
// It looks among the first few trees.
func (e *Explainer) partingAt(ctx context.Context, conflicts []int, a language.Ambiguity) language.Ambiguity {
	const mostTrees = 16
	if !a.Found {
		return a
	}
	input := parse.Terminals(e.g.Names(a.Sentence)...)
	r, err := e.parser.Parse(ctx, input, parse.Options{Method: parse.General, IgnorePrecedence: true})
	if err != nil {
		return language.Ambiguity{}
	}
	var trees []tree.Node
	for t, err := range r.Trees(ctx) {
		if err != nil || len(trees) == mostTrees {
			break
		}
		for _, earlier := range trees {
			a.Trees = [2]tree.Node{earlier, t}
			if e.whereTreesPart(a, conflicts) != nil {
				return a
			}
		}
		trees = append(trees, t)
	}
	return language.Ambiguity{}
}

// whereTreesPart returns one of the conflicts at which two trees part, or nil.
func (e *Explainer) whereTreesPart(a language.Ambiguity, conflicts []int) *table.Conflict {
	// In a leftmost derivation, all that stands before the expanded symbol has been read.
	placeOf := func(s tree.Step) [2]int { return [2]int{int(e.g.Productions()[s.Production].Head), s.At} }
	first, _ := a.Trees[0].Derivation(tree.Leftmost)
	second, _ := a.Trees[1].Derivation(tree.Leftmost)
	seconds := make(map[[2]int][]tree.Step)
	for _, step := range second.Steps {
		seconds[placeOf(step)] = append(seconds[placeOf(step)], step)
	}
	for _, step := range first.Steps {
		others := seconds[placeOf(step)]
		seconds[placeOf(step)] = others[min(len(others), 1):]
		if len(others) == 0 || others[0] == step {
			continue
		}
		rest := append(slices.Clip(a.Sentence[min(step.At, len(a.Sentence)):]), e.g.End())
		for _, i := range conflicts {
			c := e.table.Conflicts()[i]
			comesNext := slices.Equal(c.Lookahead, rest[:min(len(rest), len(c.Lookahead))])
			if comesNext && slices.Contains(c.Productions, step.Production) {
				return &c
			}
		}
	}
	return nil
}

// ambiguityRemark says that the grammar is ambiguous. If only one of the group's cells may be to blame, it names that.
func (e *Explainer) ambiguityRemark(group Group, a language.Ambiguity) tip {
	subject := "The grammar"
	if e.g.HasPrecedence() { // the search goes by the productions alone, as the table does
		subject = "Precedence aside, the grammar"
	}
	var where prose.Text
	if len(group.Conflicts) > 1 && group.Cause != LeftRecursion {
		where = prose.Fill(" on %s", e.lookahead(*e.whereTreesPart(a, group.Conflicts)))
	}
	const pattern = "%s is ambiguous, so no lookahead is enough%s: %s has two trees."
	return remark(pattern, subject, where, prose.Quoted(e.g, a.Sentence...))
}
