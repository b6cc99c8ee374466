package explain

import (
	"context"
	"slices"
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/language"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/table"
)

// An Explainer explains the conflicts of one LL table. It does no work until
// asked, keeps what it has found, and is safe to share between goroutines.
type Explainer struct {
	// Wording writes the calls that advice names. Set it before any advice is asked for.
	Wording Wording

	table    *table.Table
	g        *grammar.Grammar
	parser   *parse.Parser
	examples *language.Examples

	grouped work.Lazy[[]Group]
	groupOf []int // by conflict; set with grouped

	// What advice has tried. Each is nil where the attempt failed or grew too large.
	remedies  [len(remedies)]work.Lazy[*table.Table]
	deeper    [deepestAdvised + 1]work.Lazy[*deeperTable]
	search    work.Lazy[*language.AmbiguitySearch]
	searched  sync.Map // of *lazyAmbiguity, by the nonterminals and the limit
	resolving work.Lazy[*Remedy]
	bottomUp  work.Lazy[*lr.Table]
}

// New returns an explainer for t.
func New(t *table.Table) *Explainer {
	if t.Grammar() == nil {
		return new(Explainer)
	}
	g := t.Grammar()
	return &Explainer{table: t, g: g, parser: parse.New(g), examples: language.NewExamples(t.Sets())}
}

// Table returns the table that is explained.
func (e *Explainer) Table() *table.Table { return e.table }

// Groups returns the conflicts sorted into those that have one cause and one remedy,
// in the order of their first cells. The explainer keeps the answer, so it must not be modified.
func (e *Explainer) Groups() []Group {
	groups, _ := e.Sort(context.Background())
	return groups
}

// Sort is Groups for a caller that may cancel it. It is plumbing for the engine's reports.
func (e *Explainer) Sort(ctx context.Context) ([]Group, error) {
	if e.table == nil {
		return nil, errEmpty
	}
	return e.grouped.Get(ctx, func() ([]Group, error) { return e.findGroups(forTrials(ctx)) })
}

// GroupOf returns the group of the conflict with the given index.
// The explainer keeps the answer, so it must not be modified.
func (e *Explainer) GroupOf(conflict int) Group {
	groups := e.Groups()
	return groups[e.groupOf[conflict]]
}

// Examples returns, for each production of c, a shortest sentence that needs it there.
func (e *Explainer) Examples(ctx context.Context, c table.Conflict) ([]language.Example, error) {
	return e.examples.For(ctx, c)
}

// errEmpty is the answer of an explainer that has no table.
var errEmpty = made.Only("explainer", "explain.New or explain.NewLR, from a table")

// hasGroup reports whether the conflicts and nonterminals of a group are of the table.
func (e *Explainer) hasGroup(group Group) bool {
	isStrayConflict := func(i int) bool { return i < 0 || i >= len(e.table.Conflicts()) }
	isStraySymbol := func(a grammar.Symbol) bool { return !made.IsNonterminal(e.g, a) }
	return len(group.Nonterminals) > 0 && !slices.ContainsFunc(group.Nonterminals, isStraySymbol) &&
		len(group.Conflicts) > 0 && !slices.ContainsFunc(group.Conflicts, isStrayConflict)
}

// sortBy sorts the indexes of the keys into groups that have one key, in the order of their first members.
func sortBy[K comparable](keys []K) (groups [][]int, groupOf []int) {
	places := make(map[K]int)
	for i, key := range keys {
		at, known := places[key]
		if !known {
			at, places[key], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[at], groupOf = append(groups[at], i), append(groupOf, at)
	}
	return groups, groupOf
}
