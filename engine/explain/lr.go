package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/witness"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
)

// An LRExplainer explains the conflicts of an LR table, which it knows by their
// indexes. It does no work until asked, keeps what it has found, and is safe to
// share between goroutines. Its searches are bounded by steps, never by the clock.
type LRExplainer struct {
	// Wording writes the calls that advice names. Set it before any advice is asked for.
	Wording Wording

	table  *lr.Table
	g      *grammar.Grammar
	m      *itemset.Machine
	finder func() *witness.Finder

	stronger  [len(strongerKinds)]work.Lazy[*otherTable] // nil where the table is too large
	byDefault work.Lazy[*lr.Table]                       // with the conflicts resolved as yacc does
	grouped   work.Lazy[*grouping]

	mu    sync.Mutex
	found map[int]*findings // by conflict
}

// findings are what the searches have to say about one conflict.
type findings struct {
	examples  work.Lazy[[]language.Example]
	ambiguity work.Lazy[witness.Witness]
	lookahead work.Lazy[int]    // see lookaheadFor
	advice    work.Lazy[Advice] // kept with the first conflict of its group
}

// NewLR returns an explainer for t.
func NewLR(t *lr.Table) *LRExplainer {
	if t.Grammar() == nil {
		return new(LRExplainer)
	}
	finder := sync.OnceValue(func() *witness.Finder { return witness.NewFinder(t.Machine()) })
	return &LRExplainer{table: t, g: t.Grammar(), m: t.Machine(), finder: finder, found: make(map[int]*findings)}
}

// Table returns the table that is explained.
func (e *LRExplainer) Table() *lr.Table { return e.table }

// checkIndex returns an error unless the table has a conflict with that index.
func (e *LRExplainer) checkIndex(conflict int) error {
	if e.table == nil {
		return errEmpty
	}
	if conflict < 0 || conflict >= len(e.table.Conflicts()) {
		return fmt.Errorf("the table has no conflict with the index %d", conflict)
	}
	return nil
}

func (e *LRExplainer) findings(conflict int) *findings {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.found[conflict] == nil {
		e.found[conflict] = new(findings)
	}
	return e.found[conflict]
}

// A grammar may have hundreds of conflicts, so each search for one gets one part in so many of limit.Search.
// A glance only tells whether a conflict is like others. All conflicts get one, and not just those that are explained.
const conflictShare, glanceShare = 32, 4096

// budgetOf gives one part in so many of limit.Search to a search whose outcome is kept.
func budgetOf(ctx context.Context, parts int) witness.Budget {
	ctx = limit.Search.Set(ctx, limit.Search.Value(work.ForKeeping(ctx, limit.Search))/parts)
	return func() *work.Meter { return work.NewMeter(ctx, limit.Search, "explaining a conflict") }
}

func placeOf(c lr.Conflict) witness.Place {
	return witness.Place{State: int32(c.State), Lookahead: c.Lookahead}
}

func searchAction(a lr.Action) witness.Action {
	switch a.Move {
	case lr.Shift:
		return witness.Shift
	case lr.Accept:
		return witness.Accept
	}
	return witness.Reduce(a.Target)
}

// isNeeded reports whether some sentence needs the action.
// LR(0) and SLR may put a reduction under a lookahead that never follows it in that state.
func (e *LRExplainer) isNeeded(c lr.Conflict, a lr.Action) bool {
	return a.Move != lr.Reduce || e.m.ExactLookaheads(int32(c.State), e.m.Last(a.Target)).Has(c.Lookahead)
}

// neededActions returns the conflict with only those actions that some sentence needs.
func (e *LRExplainer) neededActions(c lr.Conflict) lr.Conflict {
	c.Actions = slices.DeleteFunc(slices.Clone(c.Actions), func(a lr.Action) bool { return !e.isNeeded(c, a) })
	return c
}

// choice returns a conflict as the searches take it.
func (e *LRExplainer) choice(conflict int) witness.Choice {
	c := e.neededActions(e.table.Conflicts()[conflict])
	choice := witness.Choice{Place: placeOf(c)}
	for _, a := range c.Actions {
		choice.Actions = append(choice.Actions, searchAction(a))
	}
	return choice
}

// Examples returns, for each action of a conflict, a shortest sentence that
// needs it there. The Production of one that is no reduction is -1.
// The explainer keeps the answer, so it must not be modified.
func (e *LRExplainer) Examples(ctx context.Context, conflict int) ([]language.Example, error) {
	if err := e.checkIndex(conflict); err != nil {
		return nil, err
	}
	return e.findings(conflict).examples.Get(ctx, func() ([]language.Example, error) {
		return e.findExamples(ctx, conflict)
	})
}

func (e *LRExplainer) findExamples(ctx context.Context, conflict int) ([]language.Example, error) {
	c := e.table.Conflicts()[conflict]
	ambiguous, err := e.twoTrees(ctx, conflict)
	if err != nil {
		return nil, err
	}
	examples := make([]language.Example, len(c.Actions))
	for i, a := range c.Actions {
		x := &examples[i]
		x.Production = -1
		if a.Move == lr.Reduce {
			x.Production = a.Target
		}
		if !e.isNeeded(c, a) || ctx.Err() != nil {
			continue
		}
		w := e.finder().Example(placeOf(c), searchAction(a), budgetOf(ctx, conflictShare))
		if ambiguous.Found && len(c.Actions) == 2 && (!w.Found || len(ambiguous.Sentence) == len(w.Sentence)) {
			w = ambiguous // one sentence for both actions is the easiest to compare
		}
		x.Found, x.Sentence, x.Point = w.Found, w.Sentence, w.Point
	}
	return examples, ctx.Err()
}

// Ambiguity looks for a short sentence with two trees that part at a conflict.
// The explainer keeps the answer, so it must not be modified.
func (e *LRExplainer) Ambiguity(ctx context.Context, conflict int) (language.Ambiguity, error) {
	if err := e.checkIndex(conflict); err != nil {
		return language.Ambiguity{}, err
	}
	w, err := e.twoTrees(ctx, conflict)
	return e.ambiguityOf(w), err
}

func (e *LRExplainer) twoTrees(ctx context.Context, conflict int) (witness.Witness, error) {
	return e.findings(conflict).ambiguity.Get(ctx, func() (witness.Witness, error) {
		choices := []witness.Choice{e.choice(conflict)}
		if len(choices[0].Actions) < 2 {
			return witness.Witness{}, nil
		}
		grouping, err := e.grouping(ctx)
		if err != nil {
			return witness.Witness{}, err
		}
		budget := budgetOf(ctx, conflictShare)
		if cause := grouping.diagnoses[conflict].cause; cause == MissingPrecedence || cause == DanglingElse {
			budget = budgetOf(ctx, trialShare) // its shape says that there is one to be found
		} else if k, err := e.lookaheadFor(ctx, conflict); isEnough(k) {
			return witness.Witness{Covered: minlength.Never}, err
		}
		return e.finder().Ambiguity(choices, witness.LongestSentence, false, budget), ctx.Err()
	})
}

func (e *LRExplainer) ambiguityOf(w witness.Witness) language.Ambiguity {
	a := language.Ambiguity{Found: w.Found, Sentence: w.Sentence, Covered: w.Covered}
	if w.Found {
		a.Trees = w.Trees(e.g)
	}
	return a
}

// lookaheadFor returns how many tokens tell the actions of a conflict apart.
// That is tooDeep if a few are not enough, and 0 if it is not known.
func (e *LRExplainer) lookaheadFor(ctx context.Context, conflict int) (int, error) {
	return e.findings(conflict).lookahead.Get(ctx, func() (int, error) {
		return e.finder().Lookahead(e.choice(conflict), deepestAdvised, budgetOf(ctx, conflictShare)), ctx.Err()
	})
}

func isEnough(k int) bool { return 0 < k && k < tooDeep }

// A tableSearch looks for a sentence of at most bound terminals, from any conflict of the table.
type tableSearch func(bound int, budget witness.Budget) witness.Witness

// searchAll runs a search up to maxLength terminals.
// If that is negative, it looks as far as usual, and settles for less at limit.Search.
func (e *LRExplainer) searchAll(
	ctx context.Context, task string, maxLength int, find tableSearch,
) (witness.Witness, error) {
	bound := maxLength
	if maxLength < 0 {
		bound = e.finder().UsualBound()
	}
	w := find(bound, func() *work.Meter { return work.NewMeter(ctx, limit.Search, task) })
	if ctx.Err() == nil && !w.Found && w.Covered < maxLength {
		hint := fmt.Sprintf("lower the maximum length: there is none up to length %d", max(w.Covered, 0))
		return w, &limit.Error{Limit: limit.Search, Value: limit.Search.Value(ctx), Task: task, Hint: hint}
	}
	return w, ctx.Err()
}

// Lost is language.Lost for an LR table, where precedence too may have lost a
// sentence. The error is an *lr.ConflictError if conflicts are left unresolved.
func (e *LRExplainer) Lost(ctx context.Context, maxLength int) (language.Loss, error) {
	if err := e.table.Deterministic(); err != nil {
		return language.Loss{}, err
	}
	if e.table.OK() && len(e.m.Rulings) == 0 {
		return language.Loss{Nothing: true}, nil
	}
	if e.finder().IsCyclic {
		return e.lostAmongAll(ctx, maxLength)
	}
	find := func(bound int, budget witness.Budget) witness.Witness {
		return e.finder().Lost(witness.ConflictCells(e.m), bound, nil, budget)
	}
	w, err := e.searchAll(ctx, "looking for a lost sentence", maxLength, find)
	return lossOf(w), err
}

// lostAmongAll tries the table on every sentence, shortest first.
// It is for a grammar with a cycle, where the search from the conflicts cannot tell what it has covered.
func (e *LRExplainer) lostAmongAll(ctx context.Context, maxLength int) (language.Loss, error) {
	parser, err := parse.ForLR(e.table)
	if err != nil {
		return language.Loss{}, err
	}
	bound, covered := maxLength, -1
	if maxLength < 0 {
		bound = e.finder().UsualBound()
		ctx = limit.Search.Set(ctx, limit.Search.Value(ctx)/trialShare)
	}
	spec := e.g.Spec()
	spec.Levels, spec.Origin = nil, e.g.Origin() // what precedence takes away is lost too
	productions, _ := grammar.New(spec)          // e.g has passed the same checks
	for sentence, err := range language.Sentences(ctx, productions, bound) {
		accepted := false
		if err == nil {
			covered = len(sentence) - 1
			accepted, err = parser.Accepts(ctx, parse.Terminals(e.g.Names(sentence)...))
		}
		if _, stopped := errors.AsType[*limit.Error](err); stopped && maxLength < 0 {
			return language.Loss{Covered: covered}, nil
		}
		if !accepted {
			return language.Loss{Found: err == nil, Sentence: sentence, Covered: covered}, err
		}
	}
	return language.Loss{Covered: bound}, nil
}

func lossOf(w witness.Witness) language.Loss {
	if w.Covered == minlength.Never {
		return language.Loss{Nothing: true}
	}
	return language.Loss{Found: w.Found, Sentence: w.Sentence, Covered: w.Covered}
}

// anyAmbiguity looks for a shortest sentence with two trees, wherever they part.
func (e *LRExplainer) anyAmbiguity(ctx context.Context, maxLength int) (language.Ambiguity, error) {
	choices := make([]witness.Choice, len(e.table.Conflicts()))
	for i := range choices {
		choices[i] = e.choice(i)
	}
	find := func(bound int, budget witness.Budget) witness.Witness {
		return witness.NewFinderOfInputs(e.m).Ambiguity(choices, bound, true, budget)
	}
	w, err := e.searchAll(ctx, "looking for an ambiguous sentence", maxLength, find)
	return e.ambiguityOf(w), err
}
