package explain

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/prose"
	"lookahead/engine/lr"
	"lookahead/engine/source"
)

// The causes of LR conflicts. A conflict that has several counts under the first.
const (
	NoLookahead       Cause = "LR(0) does not look ahead"
	CoarseFollow      Cause = "FOLLOW too coarse"
	MergedStates      Cause = "merged states"
	MidBodyAction     Cause = "action in mid-body"
	DanglingElse      Cause = "dangling else"
	MissingPrecedence Cause = "missing precedence"
	Ambiguous         Cause = "ambiguity"
	MoreLookahead     Cause = "more lookahead needed"
	Undetermined      Cause = "not determined" // the searches gave up at once
)

// A causeKey is what can be seen of a conflict's cause without a search. Conflicts with one key are one group.
type causeKey struct {
	cause  Cause  // empty if only a search can tell
	detail string // sets groups of one cause apart; it is only compared
}

// A grouping sorts the conflicts of a table, which it knows by their indexes.
type grouping struct {
	keys    []causeKey // by conflict
	groups  [][]int
	groupOf []int // by conflict
}

// Groups returns the indexes of the conflicts, sorted into those that have one cause.
// The explainer keeps the answer, so it must not be modified.
func (e *LRExplainer) Groups(ctx context.Context) ([][]int, error) {
	if e.table == nil {
		return nil, errEmpty
	}
	grouping, err := e.grouping(ctx)
	if err != nil {
		return nil, err
	}
	return grouping.groups, nil
}

func (e *LRExplainer) grouping(ctx context.Context) (*grouping, error) {
	return e.grouped.Get(ctx, func() (*grouping, error) {
		out, places := new(grouping), make(map[causeKey]int)
		shapes := newShapeMatcher(e.m)
		for i, c := range e.table.Conflicts() {
			key, err := e.causeKeyOf(ctx, c, shapes)
			if err != nil {
				return nil, err
			}
			at, known := places[key]
			if !known {
				at = len(out.groups)
				places[key] = at
				out.groups = append(out.groups, nil)
			}
			out.keys = append(out.keys, key)
			out.groupOf = append(out.groupOf, at)
			out.groups[at] = append(out.groups[at], i)
		}
		return out, nil
	})
}

// causeKeyOf first asks whether a stronger kind of table lacks the conflict. If so, this table's method is the cause.
// Otherwise the grammar is the cause, and the items of the state may show how.
func (e *LRExplainer) causeKeyOf(ctx context.Context, c lr.Conflict, shapes shapeMatcher) (causeKey, error) {
	cure, err := e.weakestCure(ctx, c)
	switch {
	case err != nil:
		return causeKey{}, err
	case cure == nil: // go on below
	case cure.Kind() == lr.SLR:
		return causeKey{cause: NoLookahead}, nil
	case cure.Kind() == lr.LALR:
		return causeKey{CoarseFollow, fmt.Sprint(e.g.Productions()[e.unneededReduction(c)].Head)}, nil
	default:
		return causeKey{MergedStates, fmt.Sprint(c.State)}, nil
	}
	if needed := e.neededActions(c); len(needed.Actions) > 1 {
		c = needed
	}
	if p, ok := e.midBodyActionIn(c); ok {
		return causeKey{MidBodyAction, fmt.Sprint(p)}, nil
	}
	if c.Actions[0].Move == lr.Shift && len(c.Actions) == 2 {
		p := c.Actions[1].Target
		if shapes.isDanglingElse(c, p) {
			return causeKey{DanglingElse, fmt.Sprint(c.Lookahead)}, nil
		}
		if shapes.isBetweenOperators(c, p) {
			return causeKey{cause: MissingPrecedence}, nil
		}
	}
	return causeKey{detail: fmt.Sprint(c.Kind(), c.Productions())}, nil
}

// unneededReduction returns a production of the conflict by which no sentence is reduced there.
// If there is none, it returns the last.
func (e *LRExplainer) unneededReduction(c lr.Conflict) int {
	at := slices.IndexFunc(c.Actions, func(a lr.Action) bool { return !e.isNeeded(c, a) })
	if at < 0 {
		at = len(c.Actions) - 1
	}
	return c.Actions[at].Target
}

// midBodyActionIn returns a production of the conflict that stands for a yacc action in the middle of a body.
func (e *LRExplainer) midBodyActionIn(c lr.Conflict) (int, bool) {
	for _, p := range c.Productions() {
		if e.g.IsAction(e.g.Productions()[p].Head) {
			return p, true
		}
	}
	return 0, false
}

// Cause returns the cause of a conflict, and that in a sentence.
func (e *LRExplainer) Cause(ctx context.Context, conflict int) (Cause, string, error) {
	cause, reason, err := e.Why(ctx, conflict)
	return cause, reason.String(), err
}

// Why is Cause with the end marker kept apart. It is plumbing for the engine's reports.
func (e *LRExplainer) Why(ctx context.Context, conflict int) (Cause, prose.Text, error) {
	if err := e.checkIndex(conflict); err != nil {
		return "", nil, err
	}
	grouping, err := e.grouping(ctx)
	if err != nil {
		return "", nil, err
	}
	c, cause := e.table.Conflicts()[conflict], grouping.keys[conflict].cause
	if cause == "" {
		return e.causeBySearch(ctx, conflict)
	}
	return cause, e.reason(c, cause), nil
}

// reason puts a cause that needs no search into a sentence.
func (e *LRExplainer) reason(c lr.Conflict, cause Cause) prose.Text {
	g, lookahead := e.g, lookaheadText(e.g, c.Lookahead)
	p := e.unneededReduction(c)
	needed := e.neededActions(c).Productions()
	if len(needed) > 0 && (cause == DanglingElse || cause == MissingPrecedence) {
		p = needed[0]
	}
	head := g.Text(g.Productions()[p].Head)
	switch cause {
	case NoLookahead:
		return prose.Fill("LR(0) uses no lookahead: it reduces by %s even before %s, which never follows %s.",
			prose.Production(g, p), lookahead, head)
	case CoarseFollow:
		return prose.Fill("FOLLOW is too coarse for SLR: %s can follow %s elsewhere in the grammar, "+
			"but never in this state, where %s is complete.",
			lookahead, head, prose.Production(g, p))
	case MergedStates:
		return prose.Fill("The %s table has merged states that LR(1) keeps apart: "+
			"what came before decides which reduction is right on %s, and the merged state has forgotten it.",
			e.table.Kind().Class(), lookahead)
	case MidBodyAction:
		p, _ = e.midBodyActionIn(e.neededActions(c))
		return prose.Fill("An action in the middle of a body of %s must run before %s is read, "+
			"when the parser cannot yet tell which production it is in.",
			g.Owner(g.Productions()[p].Head), lookahead)
	case DanglingElse:
		return prose.Fill("A dangling else: where one %s ends in another, "+
			"%s can belong to the inner or to the outer one.",
			g.Text(e.m.States[c.State].Symbol), lookahead)
	}
	return prose.Fill("A missing precedence: "+
		"nothing says whether the %s before %s belongs to %s or to what follows, since %s.",
		g.Text(e.m.States[c.State].Symbol), lookahead, prose.Production(g, p), e.whyUndecided(c, p))
}

// whyUndecided says why precedence has not decided between the lookahead and production p.
func (e *LRExplainer) whyUndecided(c lr.Conflict, p int) string {
	terminal, name := lookaheadText(e.g, c.Lookahead).String(), itemset.LevelName(e.g, p)
	production := "“" + source.Printable(name) + "”"
	terminalHasLevel, productionHasLevel := e.g.TerminalLevel(c.Lookahead) > 0, e.g.ProductionLevel(p) > 0
	switch {
	case terminalHasLevel && productionHasLevel:
		return "their level is declared with %precedence, which gives no associativity"
	case name == "":
		return "that production has neither a terminal nor a %prec to give it a level"
	case terminalHasLevel:
		return production + " has no declared level"
	case productionHasLevel || production == terminal:
		return terminal + " has no declared level"
	}
	return production + " and " + terminal + " have no declared level"
}

// causeBySearch looks for an ambiguity, and failing that for a longer lookahead that decides.
func (e *LRExplainer) causeBySearch(ctx context.Context, conflict int) (Cause, prose.Text, error) {
	a, err := e.Ambiguity(ctx, conflict)
	if err != nil {
		return "", nil, err
	}
	if a.Found {
		const reason = "The grammar is ambiguous, so no lookahead is enough: %s has two trees, which part here."
		return Ambiguous, prose.Fill(reason, prose.Quoted(e.g, a.Sentence...)), nil
	}
	k, err := e.lookaheadFor(ctx, conflict)
	lookahead := lookaheadText(e.g, e.table.Conflicts()[conflict].Lookahead)
	reason := prose.Fill("More lookahead is needed: what is right depends on what comes after %s.", lookahead)
	switch {
	case k == 1:
		reason = prose.Fill("No input leaves both actions open on %s, although the table cannot tell: "+
			"precedence has removed what would need one of them.", lookahead)
	case k > 1:
		reason = prose.Fill("%s %s tokens would tell.", reason, k)
	case a.Covered == minlength.Never:
		reason = prose.Fill("%s It is no ambiguity, but the deciding token can be far away.", reason)
	case a.Covered > 0:
		reason = prose.Fill("More lookahead is needed than %s, if any is enough: "+
			"no sentence up to length %s is ambiguous here.", lookahead, a.Covered)
	default:
		reason = prose.Fill("The token %s does not decide. "+
			"Whether more lookahead would is not known: the search for an ambiguity gave up.", lookahead)
		return Undetermined, reason, err
	}
	return MoreLookahead, reason, err
}
