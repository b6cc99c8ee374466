package explain

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/table"
	"lookahead/engine/transform"
)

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
		ctx = l.Set(ctx, l.Value(work.ForKeeping(ctx, l))/trialShare)
	}
	remedy, err := e.tryRemedies(ctx, group)
	if err != nil {
		return Advice{}, err
	}
	deeper, err := e.tryDeeper(ctx, group)
	if err != nil {
		return Advice{}, err
	}
	var advice Advice
	// Ambiguity is the real reason also where a rewrite hides it by merging trees.
	if deeper == "" && (!remedy.works || remedy.mergesTrees) {
		if advice.Ambiguity, err = e.tryAmbiguity(ctx, group); err != nil {
			return Advice{}, err
		}
	}
	say := func(sentence string) {
		if sentence != "" {
			advice.Sentences = append(advice.Sentences, sentence)
		}
	}
	if advice.Ambiguity.Found {
		say(fmt.Sprintf("The grammar is ambiguous, so no lookahead is enough: %s has two trees.", quoted(e.g, advice.Ambiguity.Sentence)))
	}
	say(remedy.sentence)
	say(deeper)
	switch {
	case remedy.works || deeper != "":
	case advice.Ambiguity.Found:
		say(e.tryResolving(ctx, group))
	default:
		say(e.lastResort(ctx))
	}
	return advice, ctx.Err()
}

// attempt turns the failure of a trial into nothing found; only cancellation stays an error.
func attempt[T any](ctx context.Context, cache *work.Lazy[*T], try func() (*T, error)) (*T, error) {
	return cache.Get(ctx, func() (*T, error) {
		if found, err := try(); err == nil {
			return found, nil
		}
		return nil, ctx.Err()
	})
}

// An outcome is what came of trying the remedies.
type outcome struct {
	sentence           string
	works, mergesTrees bool
}

func (e *Explainer) tryRemedies(ctx context.Context, group Group) (outcome, error) {
	var failure outcome
	for i, remedy := range remedies {
		if remedy.causes != nil && !slices.Contains(remedy.causes, group.Cause) {
			continue
		}
		t, err := attempt(ctx, &e.remedies[i], func() (*table.Table, error) { return e.rewritten(ctx, remedy.rewrites) })
		if err != nil {
			return outcome{}, err
		}
		if t == nil {
			continue
		}
		h := t.Grammar()
		switch c := e.lingering(group, t); {
		case c == nil && t.OK():
			return outcome{fmt.Sprintf("%s removes this, and makes the grammar %s.", remedy.name, t.Class()), true, transform.MergesTrees(e.g, h)}, nil
		case c == nil:
			return outcome{remedy.name + " removes this.", true, transform.MergesTrees(e.g, h)}, nil
		case remedy.causes != nil && failure.sentence == "": // the remedy that anyone would try first
			failure.sentence = fmt.Sprintf("After %s, a conflict is left in %s on %s.", remedy.name, h.Subject(c.Nonterminal), quoted(h, c.Lookahead))
		}
	}
	return failure, nil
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

// lingering returns a conflict that t, of the same grammar or a rewrite, still
// has where the group was: in one of its rows and on one of its lookaheads, or
// anywhere in a nonterminal that the rewrite made from them.
func (e *Explainer) lingering(group Group, t *table.Table) *table.Conflict {
	h := t.Grammar()
	starts := make(map[grammar.Symbol]bool)
	for _, i := range group.Conflicts {
		starts[e.table.Conflicts()[i].Lookahead[0]] = true
	}
	for _, c := range t.Conflicts() {
		a := h.Ancestor(c.Nonterminal, e.g)
		if slices.Contains(group.Nonterminals, a) && (h.Name(c.Nonterminal) != e.g.Name(a) || starts[h.Ancestor(c.Lookahead[0], e.g)]) {
			return &c
		}
	}
	return nil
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
		case t.OK():
			return fmt.Sprintf("The grammar is %s as it stands: %d tokens of lookahead settle this.", t.Class(), k), nil
		case e.lingering(group, t) == nil:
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

func (e *Explainer) ambiguitySearch(ctx context.Context) (*language.AmbiguitySearch, error) {
	return attempt(ctx, &e.search, func() (*language.AmbiguitySearch, error) { return language.NewAmbiguitySearch(ctx, e.parser) })
}

// tryAmbiguity looks for two trees that part at the group's nonterminals.
func (e *Explainer) tryAmbiguity(ctx context.Context, group Group) (language.Ambiguity, error) {
	search, err := e.ambiguitySearch(ctx)
	if search == nil {
		return language.Ambiguity{}, err
	}
	if a, err := search.Find(ctx, -1, group.Nonterminals...); err == nil && a.Found {
		return a, nil
	}
	// That search leaves cycles and vanishing symbols to their own nonterminals,
	// but a sentence that is the example for two productions may show one here.
	examples, _ := e.Examples(ctx, e.table.Conflicts()[group.Conflicts[0]])
	for i, x := range examples {
		if x.Found && slices.ContainsFunc(examples[:i], func(y language.Example) bool { return y.Found && slices.Equal(x.Sentence, y.Sentence) }) {
			if a, err := language.TwoTrees(ctx, e.parser, x.Sentence); err == nil && a.Found {
				return a, nil
			}
			break
		}
	}
	return language.Ambiguity{}, ctx.Err()
}

func (e *Explainer) tryResolving(ctx context.Context, group Group) string {
	c := e.table.Conflicts()[group.Conflicts[0]]
	if group.Cause != OptionalPart || e.table.Resolved() || !e.table.Sets().BodyFirst(c.Productions[0]).Has(c.Lookahead[0]) {
		return ""
	}
	if _, err := table.New(ctx, e.table.Sets(), table.Options{K: e.table.K(), Resolve: table.First}); err != nil {
		return ""
	}
	return fmt.Sprintf(`table{resolve = "first"} always takes %s, which binds %s to the nearest place.`, e.g.ProductionText(c.Productions[0]), e.lookahead(c))
}

// lastResort says what is known of the whole grammar when nothing helps.
func (e *Explainer) lastResort(ctx context.Context) string {
	known := ""
	if search, _ := e.ambiguitySearch(ctx); search != nil {
		a, _ := attempt(ctx, &e.ambiguity, func() (*language.Ambiguity, error) {
			a, err := search.Find(ctx, -1)
			return &a, err
		})
		if a != nil && a.Found {
			known = fmt.Sprintf(", and the grammar is ambiguous on %s", quoted(e.g, a.Sentence))
		} else if a != nil && a.Covered > 0 {
			known = fmt.Sprintf(", and no ambiguous sentence up to length %d", a.Covered)
		}
	}
	return "No remedy was found" + known + ". parse() takes the grammar as it is."
}
