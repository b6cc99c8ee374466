package explain

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/witness"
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
	DeadAction        Cause = "action that no input needs" // precedence has removed all that would
	MoreLookahead     Cause = "more lookahead needed"
	Undetermined      Cause = "not determined" // the searches gave up at once
)

// A diagnosis is what can be seen of a conflict's cause without a search.
type diagnosis struct {
	cause      Cause // empty if only a search can tell
	production int   // the one that the reason names
	// isBeyondFollow says that the lookahead follows the head of that production nowhere in the grammar.
	isBeyondFollow bool
	// detail sets conflicts of one cause apart that have different remedies. It is only compared.
	detail string
}

// A grouping sorts the conflicts of a table, which it knows by their indexes.
type grouping struct {
	diagnoses []diagnosis // by conflict
	groups    [][]int
	groupOf   []int         // by conflict
	alike     map[int][]int // see Alike
	// sharers has, for each cell that Alike lists, the size of its list. Such cells share the steps of one search.
	sharers map[witness.Place]int
}

// Groups returns the indexes of the conflicts, sorted into those that have one cause and one remedy.
// A conflict stands alone if a short search does not find its cause.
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

// Alike returns the later conflicts between the same actions, if neither they nor this one could be put in a group.
// It is plumbing for the engine's reports, which need not explain each of those.
func (e *LRExplainer) Alike(ctx context.Context, conflict int) []int {
	grouping, err := e.grouping(ctx)
	if err != nil {
		return nil
	}
	return grouping.alike[conflict]
}

// grouping first sorts the conflicts by their diagnoses. Where those have no cause, the same actions compete, but
// perhaps for different reasons: two tokens may settle one cell, while the next is an ambiguity. So it sorts them
// again, by a glance at each.
func (e *LRExplainer) grouping(ctx context.Context) (*grouping, error) {
	return e.grouped.Get(ctx, func() (*grouping, error) {
		out := &grouping{alike: make(map[int][]int), sharers: make(map[witness.Place]int)}
		shapes := newShapeMatcher(e.m)
		var keys []string
		for _, c := range e.table.Conflicts() {
			d, err := e.diagnose(ctx, c, shapes)
			if err != nil {
				return nil, err
			}
			out.diagnoses, keys = append(out.diagnoses, d), append(keys, string(d.cause)+d.detail)
		}
		families, _ := sortBy(keys)
		for _, family := range families {
			if len(family) == 1 || out.diagnoses[family[0]].cause != "" {
				continue
			}
			var unknown []int
			for _, i := range family {
				found, ok := e.glance(ctx, i)
				if !ok {
					found, unknown = fmt.Sprint("conflict ", i), append(unknown, i)
				}
				keys[i] += found
			}
			if unknown != nil {
				out.alike[unknown[0]] = unknown[1:]
				for _, i := range unknown[1:] {
					out.sharers[placeOf(e.table.Conflicts()[i])] = len(unknown)
				}
			}
		}
		out.groups, out.groupOf = sortBy(keys)
		return out, ctx.Err()
	})
}

// glance is causeBySearch with few steps, and agrees with it if it finds a cause. What it returns is only compared.
func (e *LRExplainer) glance(ctx context.Context, conflict int) (found string, ok bool) {
	choice, budget := e.choice(conflict), budgetOf(ctx, glanceShare)
	k := e.finder().Lookahead(choice, deepestAdvised, budget)
	if isEnough(k) {
		return fmt.Sprint(k, " tokens"), true
	}
	w := e.finder().Ambiguity([]witness.Choice{choice}, witness.LongestSentence, false, budget)
	if w.Found {
		return "two trees", true
	}
	return "many tokens", k > 0 && w.Covered == minlength.Never
}

// diagnose first asks whether the kind of table is the cause. It is if a stronger kind lacks the conflict,
// or if no sentence needs its reductions. Otherwise the grammar is the cause, and the items of the state may show how.
func (e *LRExplainer) diagnose(ctx context.Context, c lr.Conflict, shapes shapeMatcher) (diagnosis, error) {
	cure, err := e.weakestCure(ctx, c)
	needed := e.neededActions(c)
	switch {
	case err != nil:
		return diagnosis{}, err
	case cure != nil && cure.Kind() == lr.Minimal:
		return diagnosis{cause: MergedStates, detail: fmt.Sprint(c.State)}, nil
	case cure != nil || len(needed.Actions) < 2:
		return e.blameMethod(c, cure), nil
	}
	// Yacc takes the first action, whether or not it is needed.
	actions := fmt.Sprint(c.Kind(), c.Productions(), needed.Productions())
	for _, p := range needed.Productions() {
		if e.g.IsAction(e.g.Productions()[p].Head) {
			return diagnosis{cause: MidBodyAction, production: p, detail: actions}, nil
		}
	}
	if needed.Actions[0].Move == lr.Shift && len(needed.Actions) == 2 {
		p := needed.Actions[1].Target
		if shapes.isDanglingElse(c, p) {
			return diagnosis{cause: DanglingElse, production: p, detail: fmt.Sprint(c.Lookahead)}, nil
		}
		if shapes.isBetweenOperators(c, p) {
			return diagnosis{cause: MissingPrecedence, production: p}, nil
		}
	}
	return diagnosis{detail: actions}, nil
}

// blameMethod diagnoses a conflict of LR(0) or SLR that has a reduction which no sentence needs. The cure may be nil.
func (e *LRExplainer) blameMethod(c lr.Conflict, cure *otherTable) diagnosis {
	d := diagnosis{cause: NoLookahead, isBeyondFollow: cure != nil && cure.Kind() == lr.SLR}
	isToBlame := func(a lr.Action) bool {
		return !e.isNeeded(c, a) && !(d.isBeyondFollow && cure.reducesOn(a.Target, c.Lookahead))
	}
	d.production = c.Actions[slices.IndexFunc(c.Actions, isToBlame)].Target
	if e.table.Kind() == lr.SLR {
		d.cause, d.detail = CoarseFollow, fmt.Sprint(e.g.Productions()[d.production].Head)
	}
	if cure == nil { // the remedy is to resolve
		d.detail += fmt.Sprint(c.Kind(), c.Productions())
	} else {
		d.detail += string(cure.Kind())
	}
	return d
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
	d := grouping.diagnoses[conflict]
	if d.cause == "" {
		return e.causeBySearch(ctx, conflict)
	}
	return d.cause, e.reason(e.table.Conflicts()[conflict], d), nil
}

// reason puts a cause that needs no search into a sentence.
func (e *LRExplainer) reason(c lr.Conflict, d diagnosis) prose.Text {
	g, lookahead := e.g, lookaheadText(e.g, c.Lookahead)
	p := d.production
	head := g.Text(g.Productions()[p].Head)
	switch d.cause {
	case NoLookahead:
		if !d.isBeyondFollow {
			head += " in this state"
		}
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
	case productionHasLevel || name == e.g.Spelling(c.Lookahead):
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
		return DeadAction, reason, err
	case isEnough(k):
		reason = prose.Fill("%s %s tokens would tell.", reason, k)
	case a.Covered == minlength.Never && k == 0:
		reason = prose.Fill("%s It is no ambiguity.", reason)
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
