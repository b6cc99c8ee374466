package language

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// Sentences yields the sentences of g with at most maxLength terminals, each
// once: shortest first, and in the order of the terminals within one length. A
// negative maxLength sets no bound. An error is the last thing yielded.
// It leaves out those that precedence takes away.
//
// It never follows a prefix that has no completion within the current length, so the work between two
// sentences is polynomial. But where precedence cannot be written as rules, it has to parse each candidate.
func Sentences(ctx context.Context, g *grammar.Grammar, maxLength int) iter.Seq2[[]grammar.Symbol, error] {
	if maxLength < 0 {
		maxLength = never
	}
	return func(yield func([]grammar.Symbol, error) bool) {
		err := made.Grammar(g)
		if err == nil {
			err = listLeft(ctx, g, maxLength, func(sentence []grammar.Symbol) bool { return yield(sentence, nil) })
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// listLeft lists the sentences that precedence leaves. It goes by the productions until one is lost.
// If precedence can be written as rules, it goes on by those.
func listLeft(ctx context.Context, g *grammar.Grammar, maxLength int, yield func([]grammar.Symbol) bool) error {
	r, err := restrictionOf(ctx, g)
	if err != nil {
		return err
	}
	meter := work.NewMeter(ctx, limit.Search, "listing the sentences")
	if r == nil {
		return listAll(g, maxLength, meter, yield)
	}
	var h *grammar.Grammar
	listed := 0
	stopped := listAll(g, maxLength, meter, func(sentence []grammar.Symbol) bool {
		if r.leaves(ctx, sentence, meter) {
			listed++
			return yield(sentence)
		}
		h, err = r.rules(ctx)
		return h == nil && err == nil
	})
	if h == nil || stopped != nil {
		return cmp.Or(stopped, err)
	}
	return listAll(h, maxLength, meter, func(sentence []grammar.Symbol) bool {
		listed--
		return listed >= 0 || yield(sentence)
	})
}

// listAll lists the sentences of the productions.
func listAll(g *grammar.Grammar, maxLength int, meter *work.Meter, yield func([]grammar.Symbol) bool) error {
	m := newAutomaton(g, analysis.NewStructure(g).Nullable, meter)
	for length := m.length[g.Start()]; length <= maxLength && length < never; {
		length = m.sentencesOf(length, yield)
	}
	return meter.Err()
}

// sentencesOf yields the sentences of one length, by a depth-first search of the automaton.
// It returns the next length that is worth trying. That is never if there is none, or if the caller must stop.
func (m *automaton) sentencesOf(length int, yield func([]grammar.Symbol) bool) int {
	next := never
	var prefix []grammar.Symbol
	var untried [][]move // for each terminal of the prefix, and the one after it
	reached := m.start   // the state that the last step has led to, or nil if it led to none
	for m.meter.Spend(1) {
		if reached != nil {
			if len(prefix) == length && m.isFinal(reached) {
				goOn := m.meter.Spend(length) && yield(slices.Clone(prefix))
				if !goOn {
					return never
				}
			}
			untried = append(untried, m.terminalMoves(reached))
			reached = nil
		}
		depth := len(untried) - 1
		if depth < 0 {
			return next
		}
		if len(untried[depth]) == 0 {
			untried = untried[:depth]
			continue
		}
		mv := &untried[depth][0]
		untried[depth] = untried[depth][1:]
		if least := plus(depth+1, mv.length); least > length {
			next = min(next, least)
		} else {
			prefix = append(prefix[:depth], mv.terminal)
			reached = m.stateAfter(mv)
		}
	}
	return never
}
