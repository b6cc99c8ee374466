package language

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/table"
)

// An Example is a shortest sentence whose parse needs a production in the cell of a conflict.
type Example struct {
	Production int
	// Found is false if no sentence needs the production there, which happens
	// only among useless symbols, or if the shortest is too long to be an example.
	Found    bool
	Sentence []grammar.Symbol
	Point    int // the number of terminals that are read before the parser is in the cell
}

// Examples finds the examples of a grammar's conflicts. It is safe to share between goroutines.
type Examples struct {
	sets *analysis.Sets
	// The shortest strings of inputs, and those that may have yacc's token error too.
	ofInputs, withError func() *shortest
}

// NewExamples returns a finder for the grammar whose sets are given.
func NewExamples(sets *analysis.Sets) *Examples {
	return &Examples{
		sets:      sets,
		ofInputs:  sync.OnceValue(func() *shortest { return newShortest(sets.Grammar()) }),
		withError: sync.OnceValue(func() *shortest { return shortestWithout(sets.Grammar(), none) }),
	}
}

// For returns an example for each production of c. They share their terminals
// up to the point of decision where that makes none of them longer.
// They have yacc's token error only if some production cannot be shown without it.
func (e *Examples) For(ctx context.Context, c table.Conflict) ([]Example, error) {
	if e == nil || e.sets == nil {
		return nil, made.Only("finder of examples", "NewExamples")
	}
	if err := made.Conflict(e.sets.Grammar(), c.Nonterminal, c.Lookahead, c.Productions); err != nil {
		return nil, err
	}
	examples, err := e.find(ctx, c, e.ofInputs())
	isMissing := func(x Example) bool { return !x.Found }
	if err == nil && slices.ContainsFunc(examples, isMissing) && errortoken.Of(e.sets.Grammar()) != none {
		return e.find(ctx, c, e.withError())
	}
	return examples, err
}

func (e *Examples) find(ctx context.Context, c table.Conflict, s *shortest) ([]Example, error) {
	meter := work.NewMeter(ctx, limit.Search, "finding an example")
	f := newContextFinder(s, e.sets.Lookaheads(ctx), c.Lookahead, meter)
	examples, configurations := make([]Example, len(c.Productions)), make([]configuration, len(c.Productions))
	for i, p := range c.Productions {
		examples[i] = Example{Production: p}
		if at, ok := f.bestConfiguration(p); ok {
			examples[i], configurations[i] = f.example(p, at), at
		}
	}
	examples = f.withSharedPrefix(examples, configurations)
	return examples, cmp.Or(meter.Err(), f.ahead.Err())
}

// withSharedPrefix tries the configuration of each example on the other productions.
// It takes the one that suits the most of them without making their sentences longer.
func (f *contextFinder) withSharedPrefix(examples []Example, configurations []configuration) []Example {
	best, most := examples, 0
	for i, at := range configurations[:min(len(configurations), mostTried)] {
		shared, sharing := slices.Clone(examples), 0
		for j, own := range examples {
			if !examples[i].Found || !own.Found {
				continue
			}
			if x := f.example(own.Production, at); x.Found && len(x.Sentence) == len(own.Sentence) {
				shared[j] = x
				sharing++
			}
		}
		if sharing > most {
			best, most = shared, sharing
		}
	}
	return best
}

// longestExample leaves out sentences that nobody would read; a small grammar can have only enormous ones.
const longestExample = 10_000

// mostTried keeps a cell with hundreds of productions from taking quadratic time.
const mostTried = 8

// A configuration is that of an LL parser at a nonterminal: what it has read, and the rest of its stack.
type configuration struct{ read, stack []grammar.Symbol }

// bestConfiguration returns the one in which production p, on the lookahead w, gives the shortest sentence.
// The body covers some w[:j], and the context of the head goes on with w[j:].
func (f *contextFinder) bestConfiguration(p int) (configuration, bool) {
	production := f.g.Productions()[p]
	best, least := 0, never
	for j, contexts := range f.contexts {
		length := plus(contexts[production.Head].length, f.lengthCovering(production.Body, f.tails[p], 0, j))
		if length < least {
			best, least = j, length
		}
	}
	if least > longestExample {
		return configuration{}, false
	}
	before, after := f.around(production.Head, best)
	return configuration{f.appendShortest(nil, before, f.meter), after}, true
}

// example returns the shortest sentence in which the parser, from the configuration, expands production p on w.
func (f *contextFinder) example(p int, at configuration) Example {
	stack := slices.Concat(f.g.Productions()[p].Body, at.stack, []grammar.Symbol{f.g.End()})
	terminals, ok := f.appendBeginningWithW(slices.Clone(at.read), stack)
	if !ok || f.meter.Err() != nil {
		return Example{Production: p}
	}
	sentence, ok := sentenceOf(f.g, terminals[:len(terminals)-1])
	if !ok {
		return Example{Production: p}
	}
	return Example{Production: p, Found: true, Sentence: sentence, Point: min(len(at.read), len(sentence))}
}
