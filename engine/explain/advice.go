package explain

import (
	"context"
	"errors"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

type rewrite func(context.Context, *grammar.Grammar) (*grammar.Grammar, error)

// remedies are the transforms that advice tries, in order.
var remedies = [...]struct {
	calls    []Call
	rewrites []rewrite
	causes   []Cause // those that it can remove; nil for any
}{
	{
		calls:    []Call{call("remove_left_recursion")},
		rewrites: []rewrite{transform.RemoveLeftRecursion},
		causes:   []Cause{LeftRecursion},
	},
	{
		calls:    []Call{call("left_factor")},
		rewrites: []rewrite{transform.LeftFactor},
		causes:   []Cause{CommonPrefix},
	},
	{
		calls:    []Call{call("remove_left_recursion"), call("left_factor")},
		rewrites: []rewrite{transform.RemoveLeftRecursion, transform.LeftFactor},
		causes:   []Cause{LeftRecursion},
	},
	{
		calls:    []Call{call("remove_useless")},
		rewrites: []rewrite{transform.RemoveUseless},
	},
	mendRemedy: {
		calls:    []Call{call("mend")},
		rewrites: []rewrite{transform.Mend},
	},
}

const (
	// mendRemedy is the index of the last of the remedies.
	mendRemedy = 4
	// deepestAdvised is the longest lookahead that advice tries.
	deepestAdvised = 5
	// Advice is wanted at once, so what it tries gets one part in trialShare of each limit.
	trialShare = 8
)

// forTrials returns a context with the limits that advice may use.
func forTrials(ctx context.Context) context.Context {
	for _, l := range []limit.Limit{limit.Cells, limit.Search, limit.Symbols} {
		ctx = l.Set(ctx, l.Value(work.ForKeeping(ctx, l))/trialShare)
	}
	return ctx
}

// Advise tries the remedies for a group, a longer lookahead, and failing those a search for an ambiguity.
// The explainer keeps the answer, so it must not be modified.
func (e *Explainer) Advise(ctx context.Context, group Group) (Advice, error) {
	if !e.hasGroup(group) {
		return Advice{}, errors.New("the table has no such group of conflicts; take one from Groups")
	}
	ctx = forTrials(ctx)
	rewriting, err := e.tryRemedies(ctx, group)
	if err != nil {
		return Advice{}, err
	}
	deeper := e.tryDeeper(ctx, group)
	var advice Advice
	if e.mayBeAmbiguous(rewriting, deeper) {
		advice.Ambiguity = e.tryAmbiguity(ctx, group)
	}
	if advice.Ambiguity.Found {
		advice.add(e.ambiguityRemark(group, advice.Ambiguity))
	}
	advice.add(rewriting, deeper)
	switch {
	case advice.Ambiguity.Found && advice.Remedies != nil:
		advice.add(remark("That keeps only one of the trees."))
	case advice.Ambiguity.Found:
		advice.add(e.tryResolving(ctx, group))
	case advice.Remedies == nil:
		general := e.Wording.of(call("parse"))
		advice.add(remark("No remedy was found for this conflict. %s takes the grammar as it is.", general))
	}
	return advice, ctx.Err()
}

// mayBeAmbiguous reports whether a conflict may be due to an ambiguity, given what has helped with it.
// It may if nothing has helped. It also may if a rewrite has helped only by merging trees.
func (e *Explainer) mayBeAmbiguous(rewriting, deeper tip) bool {
	if deeper.remedy != nil {
		return false
	}
	return rewriting.remedy == nil || transform.MergesTrees(e.g, rewriting.remedy.Table.Grammar())
}

// Mended returns the table of the grammar that transform.Mend gives, and a sentence
// about it, without its full stop. The table is nil if that grammar is no nearer to LL(1).
func (e *Explainer) Mended(ctx context.Context) (t *table.Table, sentence string, err error) {
	t, text, err := e.Nearest(ctx)
	return t, text.String(), err
}

// Nearest is Mended with the end marker kept apart. It is plumbing for the engine's reports.
func (e *Explainer) Nearest(ctx context.Context) (t *table.Table, sentence prose.Text, err error) {
	if e.table == nil {
		return nil, nil, errEmpty
	}
	t, err = e.rewritten(forTrials(ctx), mendRemedy)
	switch {
	case t == nil || !t.OK() && len(t.Conflicts()) >= len(e.table.Conflicts()):
		return nil, nil, err
	case t.OK():
		name := e.Wording.of(e.callsOf(mendRemedy, t)...)
		return t, prose.Fill("%s gives an %s grammar of the same language", name, t.Class()), nil
	}
	sentence = prose.Fill("%s gives a grammar of the same language with %s left", e.Wording.of(call("mend")),
		digits.Counted(len(t.Conflicts()), "conflict"))
	if c := t.Conflicts(); len(c) == 1 {
		sentence = prose.Fill("%s, %s", sentence, cellText(t.Grammar(), c[0]))
	}
	return t, sentence, nil
}

// cellText returns such as "in S on “a”".
func cellText(g *grammar.Grammar, c table.Conflict) prose.Text {
	return prose.Fill("in %s on %s", g.Subject(c.Nonterminal), prose.Quoted(g, c.Lookahead...))
}

// tryRemedies advises the first of the remedies that removes the group.
// If none does, it says what is left after the one that anyone would try first.
func (e *Explainer) tryRemedies(ctx context.Context, group Group) (tip, error) {
	var failure tip
	for i, remedy := range remedies {
		if remedy.causes != nil && !slices.Contains(remedy.causes, group.Cause) {
			continue
		}
		t, err := e.rewritten(ctx, i)
		if err != nil {
			return tip{}, err
		}
		if t == nil {
			continue
		}
		helping := &Remedy{Calls: e.callsOf(i, t), Table: t}
		name, left := e.Wording.of(helping.Calls...), e.conflictLeft(group, t)
		switch {
		case left == nil && t.OK():
			return tip{prose.Fill("%s removes this, and makes the grammar %s.", name, t.Class()), helping}, nil
		case left == nil:
			return tip{prose.Fill("%s removes this.", name), helping}, nil
		case remedy.causes != nil && failure.sentence == nil:
			failure = remark("After %s, a conflict is left %s.", name, cellText(t.Grammar(), *left))
		}
	}
	return failure, nil
}

// callsOf returns the calls of a remedy that has given t.
// Where mend reaches LL(1), it names to_ll1 instead, unless precedence may make that fail.
func (e *Explainer) callsOf(remedy int, t *table.Table) []Call {
	if remedy == mendRemedy && t.OK() && t.K() == 1 && len(e.g.Levels()) == 0 {
		return []Call{call("to_ll1")}
	}
	return slices.Clone(remedies[remedy].calls)
}

// rewritten returns the table after a remedy, or nil if that fails or changes nothing.
func (e *Explainer) rewritten(ctx context.Context, remedy int) (*table.Table, error) {
	return attempt(ctx, &e.remedies[remedy], func() (*table.Table, error) {
		return e.tableAfter(ctx, remedies[remedy].rewrites)
	})
}

func (e *Explainer) tableAfter(ctx context.Context, rewrites []rewrite) (*table.Table, error) {
	h := e.g
	for _, rewrite := range rewrites {
		next, err := rewrite(ctx, h)
		if err != nil {
			return nil, err
		}
		h = next
	}
	if h == e.g {
		return nil, errors.New("nothing to rewrite")
	}
	sets, err := analysis.New(ctx, h)
	if err != nil {
		return nil, err
	}
	return table.New(ctx, sets, table.Options{K: e.table.K(), Strong: e.table.Strong()})
}

// conflictLeft returns a conflict of t that shows the group not to be gone, or nil.
// The table is of the same grammar or of a rewrite. Such a conflict is
//
//   - in one of the group's rows, on one of its lookaheads, or
//   - in a nonterminal that the rewrite has made from one of those rows, or
//   - in a row that had no conflict, on one of the group's lookaheads, so that it has only moved.
func (e *Explainer) conflictLeft(group Group, t *table.Table) *table.Conflict {
	h := t.Grammar()
	starts := make(map[grammar.Symbol]bool)
	for _, i := range group.Conflicts {
		starts[e.table.Conflicts()[i].Lookahead[0]] = true
	}
	hadConflict := make(map[grammar.Symbol]bool)
	for _, c := range e.table.Conflicts() {
		hadConflict[c.Nonterminal] = true
	}
	for _, c := range t.Conflicts() {
		a, start := h.Ancestor(c.Nonterminal, e.g), h.Ancestor(c.Lookahead[0], e.g)
		isNewRow := h.Name(c.Nonterminal) != e.g.Name(a)
		if slices.Contains(group.Nonterminals, a) && (isNewRow || starts[start]) {
			return &c
		}
		if starts[start] && !hadConflict[a] {
			return &c
		}
	}
	return nil
}

// tryResolving advises to take an optional part whenever it can begin, and says what that loses.
func (e *Explainer) tryResolving(ctx context.Context, group Group) tip {
	c := e.table.Conflicts()[group.Conflicts[0]]
	firstBeginsIt := e.table.Sets().BodyFirst(c.Productions[0]).Has(c.Lookahead[0])
	if group.Cause != OptionalPart || e.table.Resolved() || !firstBeginsIt {
		return tip{}
	}
	remedy, _ := attempt(ctx, &e.resolving, func() (*Remedy, error) {
		options := table.Options{K: e.table.K(), Strong: e.table.Strong(), Resolve: table.First}
		t, err := table.New(ctx, e.table.Sets(), options)
		if err != nil {
			return nil, err
		}
		loss, err := language.Lost(ctx, t, -1)
		return &Remedy{Calls: []Call{option("resolve", "first")}, Table: t, Loss: loss}, err
	})
	if remedy == nil || !isTelling(remedy.Loss) {
		return tip{}
	}
	sentence := prose.Fill("%s always takes %s, which binds %s to the nearest place%s",
		e.Wording.of(remedy.Calls...), prose.Production(e.g, c.Productions[0]), e.lookahead(c),
		lossText(e.g, remedy.Loss))
	return tip{sentence, remedy}
}

// isTelling reports whether a search for a lost sentence has come far enough to say anything.
func isTelling(loss language.Loss) bool { return loss.Found || loss.Nothing || loss.Covered > 0 }
