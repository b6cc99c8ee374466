package language

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/queue"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// usualCompareLength is how far Compare looks if it is not told.
const usualCompareLength = 12

// A Comparison says where two languages differ. Terminals are matched by spelling.
type Comparison struct {
	// OnlyIn is 1 or 2, the grammar that has Sentence, or 0 if no difference was found.
	OnlyIn   int
	Sentence []grammar.Symbol // a shortest one, in that grammar's symbols
	Length   int              // the length up to which the grammars agree
}

// Compare looks for a shortest sentence that only one of g and h has, up to
// maxLength terminals. If maxLength is negative it looks as far as usual, and
// settles for less where limit.Search would be passed.
func Compare(ctx context.Context, g, h *grammar.Grammar, maxLength int) (Comparison, error) {
	bound := maxLength
	meter := work.NewMeter(ctx, limit.Search, "comparing the grammars")
	var sides [2]*automaton
	for i, x := range []*grammar.Grammar{g, h} {
		sides[i] = newAutomaton(x, analysis.NewStructure(x).Nullable, meter)
	}
	if maxLength < 0 {
		least := min(sides[0].length[g.Start()], sides[1].length[h.Start()])
		bound = usualCompareLength + max(least%never-3, 0)
	}
	c := compare(ctx, sides, bound)
	if exceeded, ok := errors.AsType[*limit.Error](meter.Err()); ok {
		if maxLength < 0 && c.Length > 0 {
			return c, nil
		}
		exceeded.Hint = fmt.Sprintf("lower max_length: they agree up to length %d", c.Length)
	}
	return c, meter.Err()
}

// A fork is one prefix, read by both automata. A nil move is a side that has no such prefix.
type fork struct {
	before *fork
	depth  int
	moves  [2]*move
}

// compare searches the pairs of states, nearest to the end of some sentence first.
func compare(ctx context.Context, sides [2]*automaton, bound int) Comparison {
	meter := sides[0].meter
	var forks queue.Queue[*fork]
	forks.Push(0, new(fork))
	seen := make(map[[2]*state]bool)
	for reported := 0; forks.Len() > 0; {
		length, f := forks.Pop()
		if !meter.Spend(2 * itemCost) {
			return Comparison{Length: length - 1}
		}
		if length > reported {
			reported = length
			limit.Progress(ctx, fmt.Sprintf("length %d", length))
		}
		var states [2]*state
		for i, m := range sides {
			if f.depth == 0 {
				states[i] = m.start
			} else if f.moves[i] != nil {
				states[i] = m.follow(f.moves[i])
			}
		}
		if seen[states] {
			continue
		}
		seen[states] = true
		if first, second := sides[0].isFinal(states[0]), sides[1].isFinal(states[1]); first != second {
			return f.difference(second)
		}
		for _, moves := range pairMoves(sides, states) {
			least := never
			for _, mv := range moves {
				if mv != nil {
					least = min(least, plus(f.depth+1, mv.length))
				}
			}
			if least <= bound {
				forks.Push(least, &fork{f, f.depth + 1, moves})
			}
		}
	}
	return Comparison{Length: bound}
}

func (f *fork) difference(inSecond bool) Comparison {
	c := Comparison{OnlyIn: 1, Length: f.depth - 1}
	if inSecond {
		c.OnlyIn = 2
	}
	for ; f.depth > 0; f = f.before {
		c.Sentence = append(c.Sentence, f.moves[c.OnlyIn-1].terminal)
	}
	slices.Reverse(c.Sentence)
	return c
}

// pairMoves matches up the moves of two states by the spelling of their terminals.
func pairMoves(sides [2]*automaton, states [2]*state) [][2]*move {
	var pairs [][2]*move
	places := make(map[string]int)
	for side, m := range sides {
		moves := m.terminalMoves(states[side])
		for i := range moves {
			spelling := m.g.Spelling(moves[i].terminal)
			if _, ok := places[spelling]; !ok {
				places[spelling], pairs = len(pairs), append(pairs, [2]*move{})
			}
			pairs[places[spelling]][side] = &moves[i]
		}
	}
	return pairs
}
