package table

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/decision"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
)

// entryCost is what one production in one cell counts against limit.Cells; a
// branch and a conflict take much more memory than a word of a set.
const entryCost = 6

// decide builds the strong LL(k) decisions of a grammar.
func decide(ctx context.Context, ahead *analysis.Lookaheads, sets *analysis.Sets, k int) (*decision.Table, error) {
	g := sets.Grammar()
	d := &decision.Table{
		Rules: g, Sets: sets,
		Symbol:     make([]grammar.Symbol, g.NumSymbols()),
		Production: make([]int, len(g.Productions())),
		Row:        make([]int, g.NumSymbols()),
		Branches:   make([][]decision.Branch, g.NumSymbols()),
	}
	for s := range d.Symbol {
		d.Symbol[s] = grammar.Symbol(s)
	}
	for p := range d.Production {
		d.Production[p] = p
	}
	b := brancher{ahead: ahead, k: k, end: g.End(), slots: make([]int, g.End()+1),
		meter: work.NewMeter(ctx, limit.Cells, "building the table")}
	for a := range g.Nonterminals() {
		d.Branches[a] = b.branch(g.Alternatives(a), nil)
		if err := cmp.Or(b.meter.Err(), ahead.Err()); err != nil {
			return nil, err
		}
	}
	return d, nil
}

type brancher struct {
	ahead *analysis.Lookaheads
	meter *work.Meter
	k     int
	end   grammar.Symbol

	// Scratch space of distribute. Between its calls, slots is all zero.
	slots     []int
	terminals []grammar.Symbol
	next      []analysis.Set
}

// branch tells the productions apart after the lookahead w: each goes under
// every terminal that can come next, and a terminal with several looks further.
func (b *brancher) branch(productions []int, w []grammar.Symbol) []decision.Branch {
	branches := b.distribute(productions, w)
	for i := range branches {
		switch branch := &branches[i]; {
		case len(branch.Productions) == 1:
			branch.Choice = int32(branch.Productions[0])
		case len(w)+1 < b.k && branch.Terminal != b.end && b.ahead.Err() == nil:
			branch.Choice = decision.LookDeeper
			branch.Deeper = b.branch(branch.Productions, append(w, branch.Terminal))
		default:
			branch.Choice = decision.Unresolved
		}
	}
	return branches
}

func (b *brancher) distribute(productions []int, w []grammar.Symbol) []decision.Branch {
	b.terminals, b.next = b.terminals[:0], b.next[:0]
	entries := 0
	for _, p := range productions {
		next := b.ahead.NextPredicting(p, w)
		if !b.meter.Spend(entryCost * next.Len()) {
			return nil
		}
		b.next = append(b.next, next)
		for t := range next.All() {
			if b.slots[t] == 0 {
				b.terminals = append(b.terminals, t)
			}
			b.slots[t]++
			entries++
		}
	}
	slices.Sort(b.terminals)
	branches, space := make([]decision.Branch, len(b.terminals)), make([]int, entries)
	for i, t := range b.terminals {
		branches[i] = decision.Branch{Terminal: t, Productions: space[:0:b.slots[t]]}
		space, b.slots[t] = space[b.slots[t]:], i
	}
	for i, p := range productions {
		for t := range b.next[i].All() {
			branch := &branches[b.slots[t]]
			branch.Productions = append(branch.Productions, p)
		}
	}
	for _, t := range b.terminals {
		b.slots[t] = 0
	}
	return branches
}
