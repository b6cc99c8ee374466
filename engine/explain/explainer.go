package explain

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

// An Explainer explains the conflicts of one table. It does no work until
// asked, keeps what it has found, and is safe to share between goroutines.
type Explainer struct {
	table    *table.Table
	g        *grammar.Grammar
	examples *language.Examples

	grouped sync.Once
	groups  []Group
	groupOf []int

	// Each is nil where the attempt failed or grew too large.
	remedies  [len(remedies)]work.Lazy[*table.Table]
	deeper    [deepestAdvised + 1]work.Lazy[*table.Table]
	ambiguity work.Lazy[*language.AmbiguitySearch]
}

// New returns an explainer for t.
func New(t *table.Table) *Explainer {
	return &Explainer{table: t, g: t.Grammar(), examples: language.NewExamples(t.Sets())}
}

// Table returns the table that is explained.
func (e *Explainer) Table() *table.Table { return e.table }

// Groups returns the conflicts sorted by cause, in the order of their first cells.
func (e *Explainer) Groups() []Group {
	e.grouped.Do(e.findGroups)
	return e.groups
}

// GroupOf returns the group of the conflict with the given index.
func (e *Explainer) GroupOf(conflict int) Group { return e.Groups()[e.groupOf[conflict]] }

// Examples returns, for each production of c, a shortest sentence that needs it there.
func (e *Explainer) Examples(ctx context.Context, c table.Conflict) ([]language.Example, error) {
	return e.examples.For(ctx, c)
}

// Advice is what has been found to help with a group of conflicts.
type Advice struct {
	Sentences []string
	Ambiguity language.Ambiguity // Found if that is why nothing helps
}

type rewrite func(context.Context, *grammar.Grammar) (*grammar.Grammar, error)

// remedies are tried in order, for the causes that they can remove.
var remedies = [...]struct {
	name     string
	rewrites []rewrite
	causes   []Cause
}{
	{"remove_left_recursion()", []rewrite{transform.RemoveLeftRecursion}, []Cause{LeftRecursion}},
	{"left_factor()", []rewrite{transform.LeftFactor}, []Cause{CommonPrefix}},
	{"remove_left_recursion():left_factor()", []rewrite{transform.RemoveLeftRecursion, transform.LeftFactor}, []Cause{LeftRecursion}},
	{"remove_useless()", []rewrite{transform.RemoveUseless}, nil},
	{"to_ll1()", []rewrite{transform.ToLL1}, nil},
}

const (
	// deepestAdvised is the longest lookahead that advice tries.
	deepestAdvised = 5
	// Advice is wanted at once, so its trials get this fraction of the limits.
	trialShare = 8
)

// Advise tries the remedies for a group, a longer lookahead, and failing those a search for an ambiguity.
func (e *Explainer) Advise(ctx context.Context, group Group) (Advice, error) {
	for _, l := range []limit.Limit{limit.Cells, limit.Search, limit.Symbols} {
		ctx = l.Set(ctx, l.Value(ctx)/trialShare)
	}
	var advice Advice
	for _, try := range []func(context.Context, Group) (string, error){e.tryRemedies, e.tryDeeper} {
		sentence, err := try(ctx, group)
		if err != nil {
			return advice, err
		}
		if sentence != "" {
			advice.Sentences = append(advice.Sentences, sentence)
		}
	}
	if advice.Sentences != nil {
		return advice, nil
	}
	err := e.tryAmbiguity(ctx, group, &advice)
	return advice, err
}

// attempt turns the failure of a trial into nothing found; only cancellation stays an error.
func attempt[T any](ctx context.Context, cache *work.Lazy[*T], try func() (*T, error)) (*T, error) {
	return cache.Get(func() (*T, error) {
		if found, err := try(); err == nil {
			return found, nil
		}
		return nil, ctx.Err()
	})
}

func (e *Explainer) tryRemedies(ctx context.Context, group Group) (string, error) {
	for i, remedy := range remedies {
		if remedy.causes != nil && !slices.Contains(remedy.causes, group.Cause) {
			continue
		}
		t, err := attempt(ctx, &e.remedies[i], func() (*table.Table, error) { return e.rewritten(ctx, remedy.rewrites) })
		switch {
		case err != nil:
			return "", err
		case t == nil || e.lingers(group, t):
		case t.OK():
			return fmt.Sprintf("%s removes this, and makes the grammar %s.", remedy.name, t.Class()), nil
		default:
			return remedy.name + " removes this.", nil
		}
	}
	return "", nil
}

func (e *Explainer) rewritten(ctx context.Context, rewrites []rewrite) (*table.Table, error) {
	h := e.g
	for _, rewrite := range rewrites {
		var err error
		if h, err = rewrite(ctx, h); err != nil {
			return nil, err
		}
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

// lingers reports whether t, of the same grammar or a rewrite, still has a
// conflict where the group was: in one of its rows and on one of its
// lookaheads, or anywhere in a nonterminal that the rewrite made from them.
func (e *Explainer) lingers(group Group, t *table.Table) bool {
	h := t.Grammar()
	starts := make(map[grammar.Symbol]bool)
	for _, i := range group.Conflicts {
		starts[e.table.Conflicts()[i].Lookahead[0]] = true
	}
	return slices.ContainsFunc(t.Conflicts(), func(c table.Conflict) bool {
		a := h.Ancestor(c.Nonterminal, e.g)
		return slices.Contains(group.Nonterminals, a) && (h.Name(c.Nonterminal) != e.g.Name(a) || starts[h.Ancestor(c.Lookahead[0], e.g)])
	})
}

func (e *Explainer) tryDeeper(ctx context.Context, group Group) (string, error) {
	for k := e.table.K() + 1; k <= deepestAdvised && group.Cause != LeftRecursion; k++ {
		t, err := attempt(ctx, &e.deeper[k], func() (*table.Table, error) {
			return table.New(ctx, e.table.Sets(), table.Options{K: k, Strong: e.table.Strong()})
		})
		switch {
		case t == nil && err == nil:
			return e.tryDeeperHere(ctx, group)
		case t == nil:
			return "", err
		case t.OK() && !e.lingers(group, t):
			return fmt.Sprintf("The grammar is %s as it stands: %d tokens of lookahead settle this.", t.Class(), k), nil
		case !e.lingers(group, t):
			return fmt.Sprintf("%d tokens of lookahead settle this.", k), nil
		}
	}
	return "", nil
}

// tryDeeperHere is for a grammar whose deeper tables are too large to build: it deepens only the group's cells.
func (e *Explainer) tryDeeperHere(ctx context.Context, group Group) (string, error) {
	ahead := e.table.Sets().Lookaheads(ctx)
	// needed returns the length of lookahead that tells the productions apart after w, or one too long.
	var needed func(productions []int, w []grammar.Symbol) int
	needed = func(productions []int, w []grammar.Symbol) int {
		if len(productions) == 1 {
			return len(w)
		}
		if len(w) == deepestAdvised || w[len(w)-1] == e.g.End() || ahead.Err() != nil {
			return deepestAdvised + 1
		}
		rivals := make(map[grammar.Symbol][]int)
		for _, p := range productions {
			for t := range ahead.NextPredicting(p, w).All() {
				rivals[t] = append(rivals[t], p)
			}
		}
		k := len(w) + 1
		for _, t := range slices.Sorted(maps.Keys(rivals)) {
			if k <= deepestAdvised {
				k = max(k, needed(rivals[t], append(slices.Clip(w), t)))
			}
		}
		return k
	}
	k := 0
	for _, i := range group.Conflicts {
		c := e.table.Conflicts()[i]
		if k = max(k, needed(c.Productions, c.Lookahead)); k > deepestAdvised || ahead.Err() != nil {
			return "", ctx.Err()
		}
	}
	return fmt.Sprintf("%d tokens of lookahead settle this.", k), nil
}

func (e *Explainer) tryAmbiguity(ctx context.Context, group Group, advice *Advice) error {
	search, err := attempt(ctx, &e.ambiguity, func() (*language.AmbiguitySearch, error) {
		return language.NewAmbiguitySearch(ctx, parse.New(e.g))
	})
	if search == nil {
		return err
	}
	if advice.Ambiguity, err = search.Find(ctx, -1, group.Nonterminals...); err != nil {
		return ctx.Err()
	}
	if !advice.Ambiguity.Found {
		if advice.Ambiguity.Covered > 0 {
			advice.Sentences = []string{fmt.Sprintf("No remedy was found, and no ambiguity here up to length %d. parse() with the general method takes the grammar as it is.", advice.Ambiguity.Covered)}
		}
		return nil
	}
	advice.Sentences = []string{fmt.Sprintf("The grammar is ambiguous, so no lookahead is enough: %s has two trees.", quoted(e.g, advice.Ambiguity.Sentence))}
	c := e.table.Conflicts()[group.Conflicts[0]]
	if group.Cause == OptionalPart && !e.table.Resolved() && e.table.Sets().BodyFirst(c.Productions[0]).Has(c.Lookahead[0]) {
		if _, err := table.New(ctx, e.table.Sets(), table.Options{K: e.table.K(), Resolve: table.First}); err == nil {
			advice.Sentences = append(advice.Sentences, fmt.Sprintf(`table{resolve = "first"} always takes %s, which binds %s to the nearest place.`,
				e.g.ProductionText(c.Productions[0]), e.lookahead(c)))
		}
	}
	return ctx.Err()
}

// quoted sets symbols off from the sentence around them. Single quotes would be taken for primes.
func quoted(g *grammar.Grammar, symbols []grammar.Symbol) string {
	if len(symbols) == 0 {
		return grammar.Epsilon
	}
	return "“" + g.Text(symbols...) + "”"
}
