package explain

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"
	"strconv"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/prose"
	"lookahead/engine/table"
)

// tooDeep stands for any lookahead that is longer than advice tries.
const tooDeep = deepestAdvised + 1

// tryDeeper advises the least longer lookahead that removes the group.
func (e *Explainer) tryDeeper(ctx context.Context, group Group) tip {
	if group.Cause == LeftRecursion {
		return tip{}
	}
	ahead, k := e.table.Sets().Lookaheads(ctx), 0
	for _, i := range group.Conflicts {
		k = max(k, e.tokensFor(ctx, ahead, e.table.Conflicts()[i]))
		if k == tooDeep {
			return tip{}
		}
	}
	remedy := &Remedy{Calls: []Call{option("k", strconv.Itoa(k))}}
	sentence := prose.Fill("%s tokens of lookahead settle this, as in %s.", k, e.Wording.of(remedy.Calls...))
	if t := e.deepened(ctx, k); t != nil {
		remedy.Table = t.Table
		if t.OK() {
			sentence = prose.Fill("The grammar is %s as it stands: %s", t.Class(), sentence)
		}
	}
	return tip{sentence, remedy}
}

// A deeperTable is the table for a longer lookahead, with those of our cells in which it still has a conflict.
type deeperTable struct {
	*table.Table
	left map[string]bool
}

// deepened returns the table for k tokens, or nil if that or an earlier one is too large.
func (e *Explainer) deepened(ctx context.Context, k int) *deeperTable {
	if k > e.table.K()+1 && e.deepened(ctx, k-1) == nil {
		return nil
	}
	deeper, _ := attempt(ctx, &e.deeper[k], func() (*deeperTable, error) {
		t, err := table.New(ctx, e.table.Sets(), table.Options{K: k, Strong: e.table.Strong()})
		if err != nil {
			return nil, err
		}
		left := make(map[string]bool)
		for _, c := range t.Conflicts() {
			left[e.cellOf(c)] = true
		}
		return &deeperTable{t, left}, nil
	})
	return deeper
}

// cellOf names the cell of our table from which a conflict comes, whatever the length of its lookahead.
func (e *Explainer) cellOf(c table.Conflict) string {
	key := binary.AppendUvarint(nil, uint64(c.Nonterminal))
	for _, t := range c.Lookahead[:min(len(c.Lookahead), e.table.K())] {
		key = binary.AppendUvarint(key, uint64(t))
	}
	return string(key)
}

// tokensFor returns the least lookahead that settles a conflict, or tooDeep.
// Where the deeper tables are too large to build, it deepens only that cell.
func (e *Explainer) tokensFor(ctx context.Context, ahead *analysis.Lookaheads, c table.Conflict) int {
	for k, cell := e.table.K()+1, e.cellOf(c); k < tooDeep; k++ {
		switch t := e.deepened(ctx, k); {
		case t == nil:
			return e.tokensNeeded(ahead, c.Productions, c.Lookahead)
		case !t.left[cell]:
			return k
		}
	}
	return tooDeep
}

// tokensNeeded returns the length of lookahead that tells apart the productions that w predicts.
// It returns tooDeep if a few are not enough, or if it gives up.
func (e *Explainer) tokensNeeded(ahead *analysis.Lookaheads, productions []int, w []grammar.Symbol) int {
	if len(productions) == 1 {
		return len(w)
	}
	if len(w) == deepestAdvised || w[len(w)-1] == e.g.End() || ahead.Err() != nil {
		return tooDeep
	}
	predicted := make(map[grammar.Symbol][]int) // by the terminal after w
	for _, p := range productions {
		for t := range ahead.NextPredicting(p, w).All() {
			predicted[t] = append(predicted[t], p)
		}
	}
	if ahead.Err() != nil {
		return tooDeep
	}
	k := len(w) + 1
	for _, t := range slices.Sorted(maps.Keys(predicted)) {
		if k < tooDeep {
			k = max(k, e.tokensNeeded(ahead, predicted[t], append(slices.Clip(w), t)))
		}
	}
	return k
}
