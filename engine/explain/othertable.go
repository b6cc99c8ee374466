package explain

import (
	"context"
	"encoding/binary"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/witness"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
)

// strongerKinds are tried in order. Minimal stands for LR1, which decides alike.
var strongerKinds = [...]lr.Kind{lr.SLR, lr.LALR, lr.Minimal}

// An otherTable is another table of the same productions: of a stronger kind, or with more precedence.
// Its states have other numbers, so its cells are matched with ours by their kernels.
type otherTable struct {
	*lr.Table
	conflicts map[kernelCell]bool
}

func newOtherTable(ctx context.Context, g *grammar.Grammar, options lr.Options) (*otherTable, error) {
	t, err := lr.New(work.ForKeeping(ctx, limit.Cells), g, options)
	if err != nil {
		return nil, err
	}
	out := &otherTable{t, make(map[kernelCell]bool)}
	for _, c := range t.Conflicts() {
		out.conflicts[kernelCellOf(t.Machine(), c.State, c.Lookahead)] = true
	}
	return out, nil
}

// hasConflict reports whether t has a conflict in the cell of c, which is a conflict of the machine m.
func (t *otherTable) hasConflict(m *itemset.Machine, c lr.Conflict) bool {
	return t.conflicts[kernelCellOf(m, c.State, c.Lookahead)]
}

// cellsLike returns the cells of t that stand for the conflicts of the machine m, before precedence is applied.
func (t *otherTable) cellsLike(m *itemset.Machine, conflicts []lr.Conflict) []witness.Place {
	wanted := make(map[kernelCell]bool)
	for _, c := range conflicts {
		wanted[kernelCellOf(m, c.State, c.Lookahead)] = true
	}
	return slices.DeleteFunc(witness.ConflictCells(t.Machine()), func(at witness.Place) bool {
		return !wanted[kernelCellOf(t.Machine(), int(at.State), at.Lookahead)]
	})
}

// reducesOn reports whether the construction reduces by production p on the lookahead in any state.
func (t *otherTable) reducesOn(p int, lookahead grammar.Symbol) bool {
	return slices.ContainsFunc(t.Machine().Raw, func(row itemset.Row) bool { return row.MayReduce(p, lookahead) })
}

// A kernelCell is a cell whose state is given by its kernel items.
type kernelCell struct {
	kernel    string
	lookahead grammar.Symbol
}

func kernelCellOf(m *itemset.Machine, state int, lookahead grammar.Symbol) kernelCell {
	var key []byte
	for _, i := range m.States[state].Kernel {
		key = binary.AppendUvarint(key, uint64(i))
	}
	return kernelCell{string(key), lookahead}
}

// weakestCure returns the weakest stronger table that does not have the conflict, or nil.
func (e *LRExplainer) weakestCure(ctx context.Context, c lr.Conflict) (*otherTable, error) {
	if e.table.Kind() == lr.LR1 {
		return nil, ctx.Err()
	}
	for i := slices.Index(strongerKinds[:], e.table.Kind()) + 1; i < len(strongerKinds); i++ {
		// LR(1) shifts wherever LALR does, so a merge can only bring reductions together.
		if strongerKinds[i] == lr.Minimal && len(e.neededActions(c).Productions()) < 2 {
			break
		}
		t, err := attempt(ctx, &e.stronger[i], func() (*otherTable, error) {
			return newOtherTable(ctx, e.g, lr.Options{Kind: strongerKinds[i]})
		})
		if t == nil || !t.hasConflict(e.m, c) {
			return t, err
		}
	}
	return nil, ctx.Err()
}
