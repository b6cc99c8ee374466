package language

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/inverse"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/transform"
	"lookahead/engine/tree"
)

// usualAmbiguityLength is how far a search looks if it is not told.
const usualAmbiguityLength = 40

// An Ambiguity is the outcome of a search for a sentence with two trees.
type Ambiguity struct {
	Found    bool
	Sentence []grammar.Symbol
	Trees    [2]tree.Node
	// Covered is the length up to which no sentence is ambiguous.
	// Sentence is known to be a shortest one if Covered is len(Sentence)-1.
	Covered int
}

// An AmbiguitySearch is a grammar made ready for such searches. It is safe to share between goroutines.
// It goes by the productions alone; explain.Ambiguity obeys precedence.
//
// Two leftmost derivations of one sentence part at some LL(1) conflict, so the search starts from the conflicts.
// Left recursion gives conflicts that are no ambiguity, so it searches the left-corner transform of the grammar.
// That hides cycles, and symbols with two ways to vanish. But those are ambiguous without any search.
type AmbiguitySearch struct {
	// Of the user's grammar:
	parser    *parse.Parser
	structure *analysis.Structure
	original  *contextFinder

	// Of its left-corner transform:
	sets      *analysis.Sets // nil if there are no sentences
	rewritten *contextFinder
	conflicts [][2]int // the pairs of productions that are predicted by the same terminal
	// reachesConflict marks the symbols from which a conflict can be reached. All others parse in one way.
	reachesConflict []bool
}

// A symbolFilter tells at which nonterminals the two trees may part.
type symbolFilter func(grammar.Symbol) bool

// NewAmbiguitySearch prepares the search for the parser's grammar.
func NewAmbiguitySearch(ctx context.Context, parser *parse.Parser) (*AmbiguitySearch, error) {
	if err := made.Grammar(parser.Grammar()); err != nil {
		return nil, err
	}
	g := parser.Grammar()
	s := &AmbiguitySearch{parser: parser, structure: analysis.NewStructure(g), original: plainContexts(g)}
	if !s.structure.Productive(g.Start()) {
		return s, nil
	}
	reduced, err := transform.RemoveUseless(ctx, g)
	if err != nil {
		return nil, err
	}
	h, err := transform.LeftCorner(ctx, reduced)
	if err != nil {
		return nil, err
	}
	s.sets, err = analysis.New(ctx, h)
	if err != nil {
		return nil, err
	}
	s.rewritten = plainContexts(h)
	return s, s.findConflicts(work.NewMeter(ctx, limit.Search, "looking for an ambiguous sentence"))
}

func (s *AmbiguitySearch) findConflicts(meter *work.Meter) error {
	h := s.sets.Grammar()
	var heads []grammar.Symbol
	for a := range h.Nonterminals() {
		var taken analysis.Set
		for i, q := range h.Alternatives(a) {
			if bitset.Meet(taken, s.sets.Predict(q)) && meter.Spend(i) {
				heads = append(heads, a)
				for _, p := range h.Alternatives(a)[:i] {
					if bitset.Meet(s.sets.Predict(p), s.sets.Predict(q)) {
						s.conflicts = append(s.conflicts, [2]int{p, q})
					}
				}
			}
			taken = bitset.Union(taken, s.sets.Predict(q))
		}
	}
	s.reachesConflict = symbolsReaching(h, heads...)
	return meter.Err()
}

// comesFrom reports whether production p of the transform is part of a wanted nonterminal of the user's,
// or was made from a production of one. The way back for trees names that production.
func (s *AmbiguitySearch) comesFrom(p int, isWanted symbolFilter) bool {
	g, h := s.parser.Grammar(), s.sets.Grammar()
	isWantedReduction := func(a inverse.Action) bool {
		from := h.Origin().From
		return a.Op == inverse.Reduce && isWanted(from.Ancestor(from.Productions()[a.Arg].Head, g))
	}
	return isWanted(h.Ancestor(h.Productions()[p].Head, g)) ||
		h != g && slices.ContainsFunc(h.Origin().Back.Actions[p], isWantedReduction)
}

// Find looks for a shortest ambiguous sentence of at most maxLength terminals.
// If within is not empty, only trees that part at one of those nonterminals count.
//
// If maxLength is negative, it looks as far as usual. It then settles for less where limit.Search would be passed.
func (s *AmbiguitySearch) Find(ctx context.Context, maxLength int, within ...grammar.Symbol) (Ambiguity, error) {
	if s.parser == nil {
		return Ambiguity{}, made.Only("search", "NewAmbiguitySearch")
	}
	isWanted := func(a grammar.Symbol) bool { return len(within) == 0 || slices.Contains(within, a) }
	result, err := s.find(ctx, maxLength, isWanted)
	if err != nil || !result.Found {
		return result, err
	}
	witness, err := TwoTrees(ctx, s.parser, result.Sentence)
	witness.Covered = result.Covered
	if err == nil && !witness.Found {
		sentence := s.parser.Grammar().Text(result.Sentence...)
		err = fmt.Errorf("the sentence %s was taken for ambiguous, but has one tree", sentence)
	}
	return witness, err
}

// find is Find without the trees.
func (s *AmbiguitySearch) find(ctx context.Context, maxLength int, isWanted symbolFilter) (Ambiguity, error) {
	g := s.parser.Grammar()
	result := Ambiguity{Covered: maxLength}
	if maxLength < 0 {
		result.Covered = usualAmbiguityLength + zeroIfNever(s.original.length[g.Start()])
	}
	if s.sets == nil {
		return result, nil
	}
	if terminals, ok := s.obviousAmbiguity(ctx, result.Covered, isWanted); ok {
		sentence, isInput := sentenceOf(g, terminals)
		if !isInput {
			return s.findWithEndLast(ctx, maxLength, isWanted)
		}
		result = Ambiguity{Found: true, Sentence: sentence, Covered: len(sentence) - 1}
	}
	// The quick search finds most ambiguities at once. The full one then has only to rule out shorter ones.
	for _, full := range []bool{false, true} {
		search := s.newDerivationSearch(ctx, full, result.Covered)
		terminals, covered, ok := search.run(isWanted)
		if ok {
			sentence, isInput := sentenceOf(g, terminals)
			if !isInput {
				return s.findWithEndLast(ctx, maxLength, isWanted)
			}
			result = Ambiguity{Found: true, Sentence: sentence, Covered: len(sentence) - 1}
		}
		exceeded, isLimit := errors.AsType[*limit.Error](search.meter.Err())
		switch {
		case !isLimit && search.meter.Err() != nil:
			return Ambiguity{}, search.meter.Err()
		case isLimit && full && maxLength >= 0 && !result.Found:
			exceeded.Hint = fmt.Sprintf("lower the maximum length: no sentence up to length %d is ambiguous",
				max(covered, 0))
			return Ambiguity{}, exceeded
		case isLimit && full:
			result.Covered = covered
		}
	}
	return result, nil
}

// findWithEndLast starts again, on a grammar in which nothing follows $.
// It is for a search that has found a string with $ in the middle. That is no sentence, and it may hide one.
// The new grammar has more conflicts, so it is not searched first.
func (s *AmbiguitySearch) findWithEndLast(
	ctx context.Context, maxLength int, isWanted symbolFilter,
) (Ambiguity, error) {
	g := s.parser.Grammar()
	h, origins, err := withEndLast(ctx, g)
	if err != nil {
		return Ambiguity{}, err
	}
	search, err := NewAmbiguitySearch(ctx, parse.New(h))
	if err != nil {
		return Ambiguity{}, err
	}
	result, err := search.find(ctx, maxLength, func(a grammar.Symbol) bool { return isWanted(origins[h.Name(a)]) })
	if err != nil {
		return Ambiguity{}, err
	}
	result.Sentence, _ = translate(result.Sentence, h, g)
	return result, nil
}

// obviousAmbiguity returns a shortest sentence through a cycle, or through a symbol that vanishes in two ways.
func (s *AmbiguitySearch) obviousAmbiguity(
	ctx context.Context, bound int, isWanted symbolFilter,
) ([]grammar.Symbol, bool) {
	f := s.original
	var best grammar.Symbol = none
	for a := range f.g.Nonterminals() {
		length := plus(f.contextLength(a), f.length[a])
		if length <= bound && isWanted(a) && (s.structure.Cyclic(a) || s.structure.VanishesAmbiguously(a)) {
			best, bound = a, length-1
		}
	}
	if best == none {
		return nil, false
	}
	form, after := f.around(best, 0)
	if !s.structure.Nullable(best) {
		form = append(form, best)
	}
	meter := work.NewMeter(ctx, limit.Search, "writing out the sentence")
	return f.appendShortest(nil, append(form, after...), meter), meter.Err() == nil
}

// TwoTrees returns the sentence with two of its trees, if the productions alone give it so many.
// It does not look for a shorter sentence.
func TwoTrees(ctx context.Context, parser *parse.Parser, sentence []grammar.Symbol) (Ambiguity, error) {
	if err := made.Grammar(parser.Grammar()); err != nil {
		return Ambiguity{}, err
	}
	a := Ambiguity{Sentence: sentence, Covered: -1}
	input := parse.Terminals(parser.Grammar().Names(sentence)...)
	r, err := parser.Parse(ctx, input, parse.Options{Method: parse.General, IgnorePrecedence: true})
	if err != nil {
		return a, err
	}
	n := 0
	for t, err := range r.Trees(ctx) {
		a.Trees[n] = t
		n++
		a.Found = n == len(a.Trees)
		if a.Found || err != nil {
			return a, err
		}
	}
	return a, nil
}
