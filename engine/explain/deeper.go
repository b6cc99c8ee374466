package explain

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/prose"
	"lookahead/engine/table"
)

// tryDeeper advises the least longer lookahead that removes the group.
func (e *Explainer) tryDeeper(ctx context.Context, group Group) (tip, error) {
	for k := e.table.K() + 1; k <= deepestAdvised && group.Cause != LeftRecursion; k++ {
		t, err := attempt(ctx, &e.deeper[k], func() (*table.Table, error) {
			return table.New(ctx, e.table.Sets(), table.Options{K: k, Strong: e.table.Strong()})
		})
		switch {
		case t == nil && err == nil:
			return e.tryDeeperCells(ctx, group)
		case t == nil:
			return tip{}, err
		case t.OK() || e.conflictLeft(group, t) == nil:
			return lookingAhead(k, t), nil
		}
	}
	return tip{}, nil
}

// lookingAhead advises k tokens. Their table may be nil.
func lookingAhead(k int, t *table.Table) tip {
	sentence := prose.Fill("%s tokens of lookahead settle this.", k)
	if t != nil && t.OK() {
		sentence = prose.Fill("The grammar is %s as it stands: %s", t.Class(), sentence)
	}
	return tip{sentence, &Remedy{Calls: []Call{option("k", strconv.Itoa(k))}, Table: t}}
}

// tryDeeperCells is for a grammar whose deeper tables are too large to build. It deepens only the group's cells.
func (e *Explainer) tryDeeperCells(ctx context.Context, group Group) (tip, error) {
	ahead := e.table.Sets().Lookaheads(ctx)
	k := 0
	for _, i := range group.Conflicts {
		c := e.table.Conflicts()[i]
		k = max(k, e.tokensNeeded(ahead, c.Productions, c.Lookahead))
		if k > deepestAdvised || ahead.Err() != nil {
			return tip{}, ctx.Err()
		}
	}
	return lookingAhead(k, nil), nil
}

// tokensNeeded returns the length of lookahead that tells apart the productions that w predicts.
// It returns more than deepestAdvised if so many are not enough.
func (e *Explainer) tokensNeeded(ahead *analysis.Lookaheads, productions []int, w []grammar.Symbol) int {
	if len(productions) == 1 {
		return len(w)
	}
	if len(w) == deepestAdvised || w[len(w)-1] == e.g.End() || ahead.Err() != nil {
		return deepestAdvised + 1
	}
	predicted := make(map[grammar.Symbol][]int) // by the terminal after w
	for _, p := range productions {
		for t := range ahead.NextPredicting(p, w).All() {
			predicted[t] = append(predicted[t], p)
		}
	}
	k := len(w) + 1
	for _, t := range slices.Sorted(maps.Keys(predicted)) {
		if k <= deepestAdvised {
			k = max(k, e.tokensNeeded(ahead, predicted[t], append(slices.Clip(w), t)))
		}
	}
	return k
}
