package explain

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/prose"
	"lookahead/engine/table"
)

// A Cause is what in a grammar gives rise to a conflict.
type Cause string

// The causes of LL conflicts. A conflict that has several counts under the first.
const (
	LeftRecursion Cause = "left recursion"
	CommonPrefix  Cause = "common prefix"
	SameStart     Cause = "same start"         // different symbols that can begin alike
	OptionalPart  Cause = "optional part"      // what begins it can also follow it
	TwoWaysToEnd  Cause = "two ways to vanish" // for k > 1, two bodies that can end within the lookahead
)

// A Group is the conflicts that have one cause and one remedy.
type Group struct {
	Cause Cause
	// Reason is the cause in one sentence.
	Reason string
	// Conflicts holds indexes into the table's conflicts.
	Conflicts []int
	// Nonterminals holds the heads of those conflicts; only left recursion has several.
	Nonterminals []grammar.Symbol
}

// A groupKey is equal for the conflicts of one group.
type groupKey struct {
	cause Cause
	// component is that of the left-recursive nonterminals. The other causes have a nonterminal instead.
	component   int
	nonterminal grammar.Symbol
	productions string // those that compete, where the reason names their bodies
	tokens      int    // the lookahead that settles them, if that had to be asked
	isAmbiguous bool   // known to be, from its examples
}

// findGroups first sorts the conflicts by what the rules show. But a longer lookahead may settle one cell,
// while the next is an ambiguity. So it sorts them again, by the tokens that they need.
// Of those that a few tokens do not settle, the first are also sorted by whether their examples have two trees.
func (e *Explainer) findGroups(ctx context.Context) ([]Group, error) {
	conflicts := e.table.Conflicts()
	keys := make([]groupKey, len(conflicts))
	for i, c := range conflicts {
		keys[i] = e.keyOf(c)
	}
	families, familyOf := sortBy(keys)
	ahead := e.table.Sets().Lookaheads(ctx)
	for i, c := range conflicts {
		if len(families[familyOf[i]]) > 1 && keys[i].cause != LeftRecursion {
			keys[i].tokens = e.tokensFor(ctx, ahead, c)
		}
	}
	families, _ = sortBy(keys)
	tries := 32 // each takes a search and a parse
	for _, family := range families {
		if len(family) > 1 && len(family) <= tries && keys[family[0]].tokens == tooDeep {
			tries -= len(family)
			for _, i := range family {
				keys[i].isAmbiguous = e.ambiguousExample(ctx, i).Found
			}
		}
	}
	members, groupOf := sortBy(keys)
	groups := make([]Group, len(members))
	for at, indexes := range members {
		group := Group{Cause: keys[indexes[0]].cause, Conflicts: indexes}
		group.Reason = e.reason(conflicts[indexes[0]], group.Cause).String()
		for _, i := range indexes {
			group.Nonterminals = append(group.Nonterminals, conflicts[i].Nonterminal)
		}
		group.Nonterminals = slices.Compact(group.Nonterminals)
		groups[at] = group
	}
	e.groupOf = groupOf
	return groups, ctx.Err()
}

// Reason returns the cause of one conflict, and that in a sentence.
// Both are empty if c is no conflict of the grammar.
func (e *Explainer) Reason(c table.Conflict) (Cause, string) {
	cause, reason := e.Why(c)
	return cause, reason.String()
}

// Why is Reason with the end marker kept apart. It is plumbing for the engine's reports.
func (e *Explainer) Why(c table.Conflict) (Cause, prose.Text) {
	if made.Conflict(e.g, c.Nonterminal, c.Lookahead, c.Productions) != nil {
		return "", nil
	}
	cause := e.keyOf(c).cause
	return cause, e.reason(c, cause)
}

// keyOf finds the cause of a conflict, by the first of these that fits its productions:
//
//	A → α        where α ⇒* A γ                    left recursion
//	A → X α | X β                                  common prefix
//	A → α | β    in a FIRST/FIRST conflict         same start
//	A → α | β    in a FIRST/FOLLOW conflict        optional part
//	A → α | β    in a FOLLOW/FOLLOW conflict       two ways to vanish
func (e *Explainer) keyOf(c table.Conflict) groupKey {
	if _, ok := e.leftRecursive(c); ok {
		return groupKey{cause: LeftRecursion, component: e.table.Sets().Corners().Component(c.Nonterminal)}
	}
	key := groupKey{cause: TwoWaysToEnd, nonterminal: c.Nonterminal, productions: fmt.Sprint(c.Productions)}
	switch _, _, havePrefix := e.sameFirstSymbol(c); {
	case havePrefix:
		key.cause = CommonPrefix
	case c.Kind == table.FirstFirst:
		key.cause = SameStart
	case c.Kind == table.FirstFollow:
		key.cause, key.productions = OptionalPart, ""
	}
	return key
}

// reason puts the cause of a conflict into a sentence.
func (e *Explainer) reason(c table.Conflict, cause Cause) prose.Text {
	switch cause {
	case LeftRecursion:
		return e.leftRecursionReason(c)
	case CommonPrefix:
		return e.commonPrefixReason(c)
	case SameStart:
		return e.sameStartReason(c)
	case OptionalPart:
		return e.optionalPartReason(c)
	}
	return e.twoWaysToEndReason(c)
}

func (e *Explainer) leftRecursionReason(c table.Conflict) prose.Text {
	p, _ := e.leftRecursive(c)
	how := "begins with " + e.g.Text(c.Nonterminal) + " itself"
	if e.body(p)[0] != c.Nonterminal {
		how = "can begin with " + e.g.Text(c.Nonterminal) + " again"
	}
	return prose.Fill("%s is left-recursive: %s %s, so it starts with whatever the other productions start with.",
		e.g.Subject(c.Nonterminal), prose.Production(e.g, p), how)
}

func (e *Explainer) commonPrefixReason(c table.Conflict) prose.Text {
	p, q, _ := e.sameFirstSymbol(c)
	subject, first, second := e.g.Subject(c.Nonterminal), e.body(p), e.body(q)
	if slices.Equal(first, second) {
		return prose.Fill("%s has the body %s twice.", subject, prose.Quoted(e.g, first...))
	}
	n := 0
	for n < min(len(first), len(second)) && first[n] == second[n] {
		n++
	}
	return prose.Fill("Bodies of %s have the common prefix %s, and differ only after it.",
		subject, prose.Quoted(e.g, first[:n]...))
}

func (e *Explainer) sameStartReason(c table.Conflict) prose.Text {
	var bodies [][]grammar.Symbol
	for _, p := range c.Productions {
		if e.table.Sets().BodyFirst(p).Has(c.Lookahead[0]) {
			bodies = append(bodies, e.body(p))
		}
	}
	if len(bodies) < 2 { // the conflict is not one of the table's
		return prose.Fill("No two of these bodies of %s begin with %s.", e.g.Subject(c.Nonterminal), e.lookahead(c))
	}
	return prose.Fill("Two bodies of %s, %s and %s, can both begin with %s.",
		e.g.Subject(c.Nonterminal), prose.Quoted(e.g, bodies[0]...), prose.Quoted(e.g, bodies[1]...), e.lookahead(c))
}

func (e *Explainer) optionalPartReason(c table.Conflict) prose.Text {
	subject, lookahead := e.g.Subject(c.Nonterminal), e.lookahead(c)
	if len(c.Lookahead) > 1 && !e.table.Sets().Nullable(c.Nonterminal) {
		return prose.Fill("%s can begin with %s, or end sooner and be followed by the rest of it.", subject, lookahead)
	}
	return prose.Fill("%s is optional, and %s can both begin it and follow it%s.",
		subject, lookahead, e.howItFollows(c))
}

func (e *Explainer) twoWaysToEndReason(c table.Conflict) prose.Text {
	first, second := e.body(c.Productions[0]), e.body(c.Productions[1])
	how := prose.Words("vanish")
	if !e.table.Sets().Nullable(first...) || !e.table.Sets().Nullable(second...) {
		how = prose.Fill("end within %s", e.lookahead(c))
	}
	return prose.Fill("Two bodies of %s, %s and %s, can both %s.",
		e.g.Subject(c.Nonterminal), prose.Quoted(e.g, first...), prose.Quoted(e.g, second...), how)
}

func (e *Explainer) body(p int) []grammar.Symbol { return e.g.Productions()[p].Body }

func (e *Explainer) lookahead(c table.Conflict) prose.Text { return lookaheadText(e.g, c.Lookahead...) }

// leftRecursive returns a production of c through which its head is left-recursive.
func (e *Explainer) leftRecursive(c table.Conflict) (int, bool) {
	sets := e.table.Sets()
	corners := sets.Corners()
	for _, p := range c.Productions {
		for _, x := range e.body(p) {
			if corners.Component(x) == corners.Component(c.Nonterminal) {
				return p, true
			}
			if !sets.Nullable(x) {
				break
			}
		}
	}
	return 0, false
}

// sameFirstSymbol returns two productions of c whose bodies begin with the same symbol.
func (e *Explainer) sameFirstSymbol(c table.Conflict) (p, q int, ok bool) {
	seen := make(map[grammar.Symbol]int)
	for _, q := range c.Productions {
		if body := e.body(q); len(body) > 0 {
			if p, ok := seen[body[0]]; ok {
				return p, q, true
			}
			seen[body[0]] = q
		}
	}
	return 0, 0, false
}

// howItFollows cites the production that puts the lookahead into FOLLOW of the nonterminal.
func (e *Explainer) howItFollows(c table.Conflict) prose.Text {
	for _, reason := range e.table.Sets().WhyFollow(c.Nonterminal, c.Lookahead[0]) {
		if reason.Production >= 0 && reason.Set == analysis.FollowSet {
			return prose.Fill(", because of %s", prose.Production(e.g, reason.Production))
		}
	}
	return nil
}
