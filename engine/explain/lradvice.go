package explain

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/witness"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/transform"
)

// Advise returns the changes that have been tried and that help with a conflict and the rest of its group.
// The Ambiguity of the advice is not set. The explainer keeps the answer, so it must not be modified.
func (e *LRExplainer) Advise(ctx context.Context, conflict int) (Advice, error) {
	if err := e.checkIndex(conflict); err != nil {
		return Advice{}, err
	}
	grouping, err := e.grouping(ctx)
	if err != nil {
		return Advice{}, err
	}
	indexes := grouping.groups[grouping.groupOf[conflict]]
	return e.findings(indexes[0]).advice.Get(ctx, func() (advice Advice, err error) {
		cause, _, err := e.Cause(ctx, indexes[0])
		if err != nil {
			return advice, err
		}
		group := make([]lr.Conflict, len(indexes))
		for i, at := range indexes {
			group[i] = e.table.Conflicts()[at]
		}
		advice.add(e.advise(ctx, cause, group)...)
		return advice, ctx.Err()
	})
}

// advise tries what suits the cause. A change that has to be made by hand gets a sentence, but no Remedy.
func (e *LRExplainer) advise(ctx context.Context, cause Cause, group []lr.Conflict) []tip {
	var found tip
	switch cause {
	case NoLookahead, CoarseFollow, MergedStates:
		found = e.tryKind(ctx, group[0])
	case MissingPrecedence:
		if hasOnlyOperatorRules(e.g) {
			found = e.tryExpanding(ctx, group)
		} else {
			found = e.tryOperators(ctx, group)
		}
	case DanglingElse:
		return []tip{e.tryDeclaring(ctx, declareNearest(e.g, group), group), e.tryDefault(ctx, group)}
	case MidBodyAction:
		found = e.tryWithoutAction(ctx, group)
	case MoreLookahead:
		found = e.tryLeftRecursion(ctx, group)
		if found.sentence == nil {
			found = e.tryInlining(ctx, group)
		}
	}
	switch {
	case found.sentence != nil:
		return []tip{found}
	case cause == Ambiguous:
		byHand := remark("Rewrite the rules so that only the tree that you mean is left.")
		return []tip{byHand, e.tryDefault(ctx, group)}
	}
	return []tip{e.tryDefault(ctx, group), remark("%s takes the grammar as it is.", e.Wording.of(call("parse")))}
}

// tryKind advises a stronger kind of table.
func (e *LRExplainer) tryKind(ctx context.Context, c lr.Conflict) tip {
	t, _ := e.weakestCure(ctx, c)
	if t == nil {
		return tip{}
	}
	remedy := &Remedy{Calls: []Call{option("kind", string(t.Kind()))}, LRTable: t.Table}
	name := e.Wording.of(remedy.Calls...)
	if t.Kind() == lr.Minimal {
		name = fmt.Sprintf("%s, or the smaller %s,", e.Wording.of(option("kind", string(lr.LR1))), name)
	}
	if t.OK() {
		return tip{prose.Fill("%s settles this: the grammar is %s.", name, t.Kind().Class()), remedy}
	}
	return tip{prose.Fill("%s settles this.", name), remedy}
}

// outcomeOf ends the sentence "That settles this", for the table of the changed grammar.
func outcomeOf(t *lr.Table) string {
	if t.OK() {
		return ", and leaves no conflict"
	}
	return ""
}

// tryOperators advises precedence declarations for the operators of the group.
func (e *LRExplainer) tryOperators(ctx context.Context, group []lr.Conflict) tip {
	if d := declareOperators(e.m, group); d != nil {
		return e.tryDeclaring(ctx, d, group)
	}
	// One production cannot have the levels of several operators.
	h, p := spreadOperators(e.g, group)
	if h == nil {
		return tip{}
	}
	t, err := lr.New(work.ForKeeping(ctx, limit.Cells), h, lr.Options{Kind: e.table.Kind()})
	if err != nil {
		return tip{}
	}
	spread := NewLR(t)
	grouping, err := spread.grouping(ctx)
	if err != nil {
		return tip{}
	}
	var left []lr.Conflict
	for i, d := range grouping.diagnoses {
		if d.cause == MissingPrecedence {
			left = append(left, t.Conflicts()[i])
		}
	}
	advice := prose.Fill("Give each operator of %s a production of its own.", prose.Production(e.g, p))
	if left == nil {
		return remark("%s That settles this%s.", advice, outcomeOf(t))
	}
	if then := spread.tryDeclaring(ctx, declareOperators(spread.m, left), left); then.sentence != nil {
		return remark("%s %s", advice, then.sentence)
	}
	return tip{}
}

// tryExpanding is for operator rules, which LR tables do not obey.
func (e *LRExplainer) tryExpanding(ctx context.Context, group []lr.Conflict) tip {
	h, err := transform.ExpandPrecedence(work.ForKeeping(ctx, limit.Symbols), e.g)
	if err != nil {
		return tip{}
	}
	t := e.tableWithout(ctx, h, group)
	if t == nil {
		return tip{}
	}
	remedy := &Remedy{Calls: []Call{call("expand_precedence")}, LRTable: t}
	name := e.Wording.of(remedy.Calls...)
	return tip{prose.Fill("LR tables do not obey operator rules, but %s settles this%s.", name, outcomeOf(t)), remedy}
}

// tryLeftRecursion advises to make a right-recursive list left-recursive. EBNF's repetitions are right-recursive.
// The parser must know that such a list has ended before it reduces any of it.
func (e *LRExplainer) tryLeftRecursion(ctx context.Context, group []lr.Conflict) tip {
	for _, p := range e.neededActions(group[0]).Productions() {
		list := e.g.Productions()[p].Head
		h := withLeftRecursiveList(e.g, list)
		if h == nil {
			continue
		}
		if t := e.tableWithout(ctx, h, group); t != nil {
			return remark("Write the repetition %s as a left-recursive rule, such as List → List item | ε. "+
				"That settles this%s.", e.g.Subject(list), outcomeOf(t))
		}
	}
	return tip{}
}

// withLeftRecursiveList turns L → α L | β L | ε into L → L α | L β | ε. It returns nil if L has another shape.
func withLeftRecursiveList(g *grammar.Grammar, list grammar.Symbol) *grammar.Grammar {
	spec, turned := g.Spec(), false
	for _, p := range g.Alternatives(list) {
		body, refs := g.Productions()[p].Body, spec.Rules[p].Body
		if len(body) == 0 {
			continue
		}
		last := len(body) - 1
		if slices.Index(body, list) != last {
			return nil
		}
		spec.Rules[p].Body = slices.Concat(refs[last:], refs[:last])
		turned = true
	}
	h, err := grammar.New(spec)
	if !turned || err != nil {
		return nil
	}
	return h
}

// tryDeclaring advises a declaration, which may be nil, if that removes the whole group.
func (e *LRExplainer) tryDeclaring(ctx context.Context, d *declaration, group []lr.Conflict) tip {
	if d == nil {
		return tip{}
	}
	h, err := grammar.New(d.spec)
	if err != nil {
		return tip{}
	}
	t, err := newOtherTable(ctx, h, lr.Options{Kind: e.table.Kind(), Resolve: lr.First})
	if err != nil || slices.ContainsFunc(group, func(c lr.Conflict) bool { return t.hasConflict(e.m, c) }) {
		return tip{}
	}
	sentence := fmt.Sprintf("%s That settles this%s.", d.sentence(), outcomeOf(t.Table))
	if loss := e.lossIn(ctx, t.Table, t.Machine().Settled, t.cellsLike(e.m, group), conflictShare); loss.Found {
		return remark("%s But the table then rejects the sentence %s.", sentence, prose.Quoted(e.g, loss.Sentence...))
	}
	return remark("%s", sentence)
}

// lossIn looks for a sentence that t loses in some of its cells.
// The rows are those of t with all other conflicts left open. A sentence that they accept is lost elsewhere.
func (e *LRExplainer) lossIn(
	ctx context.Context, t *lr.Table, rows []itemset.Row, cells []witness.Place, share int,
) language.Loss {
	f := witness.NewFinder(t.Machine())
	budget := budgetOf(ctx, share)
	meter := budget()
	isToBlame := func(sentence []grammar.Symbol) bool {
		_, wasAccepted := e.finder().Parse(e.m.Settled, sentence, meter)
		_, isAccepted := f.Parse(rows, sentence, meter)
		return wasAccepted && !isAccepted && meter.Err() == nil
	}
	loss := lossOf(f.Lost(cells, f.UsualBound(), isToBlame, budget))
	if meter.Err() != nil && !loss.Found {
		return language.Loss{}
	}
	return loss
}

// tryDefault says what yacc's way of resolving does to the group, and what that loses.
func (e *LRExplainer) tryDefault(ctx context.Context, group []lr.Conflict) tip {
	t, _ := attempt(ctx, &e.byDefault, func() (*lr.Table, error) {
		return lr.New(work.ForKeeping(ctx, limit.Cells), e.g, lr.Options{Kind: e.table.Kind(), Resolve: lr.First})
	})
	if t == nil {
		return tip{}
	}
	choice := prose.Words("shifts")
	switch first := group[0].Actions[0]; first.Move {
	case lr.Accept:
		choice = prose.Words("accepts")
	case lr.Reduce:
		choice = prose.Fill("reduces by %s", prose.Production(e.g, first.Target))
	}
	remedy := &Remedy{Calls: []Call{option("resolve", "first")}, LRTable: t}
	rows := slices.Clone(e.m.Settled)
	var cells []witness.Place
	for _, c := range group {
		rows[c.State] = rows[c.State].Keeping(c.Lookahead, t.Machine().Chosen[c.State].Cell(c.Lookahead))
		cells = append(cells, placeOf(c))
	}
	share := conflictShare
	if grouping, err := e.grouping(ctx); err == nil {
		share = min(share*max(grouping.sharers[cells[0]], 1), glanceShare)
	}
	remedy.Loss = e.lossIn(ctx, t, rows, cells, share)
	cost := fmt.Sprintf("; %s looks for a sentence that it then rejects.", e.Wording.of(call("lost")))
	switch loss := remedy.Loss; {
	case loss.Found:
		cost = fmt.Sprintf(", and so rejects the sentence %s.", prose.Quoted(e.g, loss.Sentence...))
	case isTelling(loss):
		cost = lossText(e.g, loss)
	}
	sentence := prose.Fill("With %s the parser %s here, as yacc does%s", e.Wording.of(remedy.Calls...), choice, cost)
	return tip{sentence, remedy}
}

// tableWithout returns the table of a changed grammar if that is rid of the group, and otherwise nil.
// It must have so many conflicts fewer. And they must not just have moved: the examples of the first few
// must each leave the parser fewer choices than before.
func (e *LRExplainer) tableWithout(ctx context.Context, h *grammar.Grammar, group []lr.Conflict) *lr.Table {
	t, err := lr.New(work.ForKeeping(ctx, limit.Cells), h, lr.Options{Kind: e.table.Kind()})
	if err != nil || len(t.Conflicts()) > len(e.table.Conflicts())-len(group) {
		return nil
	}
	const mostTried = 16
	changed, budget := witness.NewFinder(t.Machine()), budgetOf(ctx, conflictShare)
	for _, c := range group[:min(len(group), mostTried)] {
		for _, a := range e.neededActions(c).Actions {
			w := e.finder().Example(placeOf(c), searchAction(a), budget)
			before, wasAccepted := e.finder().Parse(e.m.Settled, w.Sentence, budget())
			for i, terminal := range w.Sentence {
				w.Sentence[i], _ = h.Terminal(e.g.Spelling(terminal))
			}
			after, _ := changed.Parse(changed.Settled, w.Sentence, budget())
			if w.Found && wasAccepted && after >= before {
				return nil
			}
		}
	}
	return t
}

// tryWithoutAction advises to move a yacc action out of the middle of a body.
func (e *LRExplainer) tryWithoutAction(ctx context.Context, group []lr.Conflict) tip {
	// Two actions that compete would each leave a conflict with the other's shift, so all of them go.
	actions := make(map[grammar.Ref]bool)
	for _, p := range group[0].Productions() {
		if a := e.g.Productions()[p].Head; e.g.IsAction(a) {
			actions[e.g.Ref(a)] = true
		}
	}
	spec := e.g.Spec()
	for i, rule := range spec.Rules {
		spec.Rules[i].Body = slices.DeleteFunc(rule.Body, func(ref grammar.Ref) bool { return actions[ref] })
	}
	h, err := grammar.New(spec)
	if err != nil {
		return tip{}
	}
	t := e.tableWithout(ctx, h, group)
	switch {
	case t == nil:
		return tip{}
	case len(actions) > 1:
		return remark("Move these actions to the ends of their bodies. That settles this%s.", outcomeOf(t))
	}
	return remark("Move the action to the end of its body. That settles this%s.", outcomeOf(t))
}

// tryInlining puts the decision off: a body that stands in place of its head needs no reduction of its own.
func (e *LRExplainer) tryInlining(ctx context.Context, group []lr.Conflict) tip {
	const mostInlined = 3
	var calls []Call
	h := e.g
	for i, p := range e.neededActions(group[0]).Productions() {
		name := e.g.Name(e.g.Productions()[p].Head)
		a, err := h.Lookup(name)
		// Inlining drops the declarations, so the tables would not compare.
		if err != nil || i == mostInlined || len(e.m.Rulings) > 0 || h.IsHelper(a) {
			break
		}
		h, err = transform.Inline(work.ForKeeping(ctx, limit.Symbols), h, a)
		if err != nil {
			break
		}
		calls = append(calls, call("inline", name))
		if t := e.tableWithout(ctx, h, group); t != nil {
			sentence := prose.Fill("%s puts the decision off. That settles this%s.",
				e.Wording.of(calls...), outcomeOf(t))
			return tip{sentence, &Remedy{Calls: calls, LRTable: t}}
		}
	}
	return tip{}
}
