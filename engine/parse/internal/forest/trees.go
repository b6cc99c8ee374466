package forest

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/tree"
)

// Count returns the number of trees, or nil for infinitely many. It comes after Walk. From the leaves up:
//
//	count(leaf) = 1
//	count(node) = the sum over its packs of count(left) × count(right)
func (f *Forest) Count(ctx context.Context) (*big.Int, error) {
	if f.cyclic {
		return nil, nil
	}
	meter := work.NewMeter(ctx, limit.Items, "counting the trees")
	one, counts := number{1}, make([]number, f.nodes.Len())
	of := func(r Ref) number {
		if !r.IsNode() {
			return one
		}
		return counts[r]
	}
	var sum number
	for _, n := range f.order {
		// Most nodes have the count of one child, and share that number with it.
		switch p := f.FirstPack(n); {
		case p.next == none && slices.Equal(of(p.Right), one):
			counts[n] = of(p.Left)
		case p.next == none && slices.Equal(of(p.Left), one):
			counts[n] = of(p.Right)
		default:
			sum = sum[:0]
			for k := f.Node(n).packs; k != none && meter.Pass(1+len(sum)); k = f.packs.At(k).next {
				sum = sum.plusProduct(of(f.packs.At(k).Left), of(f.packs.At(k).Right))
			}
			counts[n] = slices.Clone(sum)
			meter.Spend(len(sum))
		}
		if !meter.Spend(1) {
			return nil, meter.Err()
		}
	}
	return new(big.Int).SetBits(counts[f.Root]), nil
}

// A number is the words of a big.Int, lowest first. A large forest takes millions of products of
// a few words each, and there big.Int would spend more time around the arithmetic than on it.
type number []big.Word

// plusProduct adds x × y to z in place, by long multiplication.
func (z number) plusProduct(x, y number) number {
	for len(z) < len(x)+len(y)-1 {
		z = append(z, 0)
	}
	for i, digit := range x {
		var carry uint
		for j, row := 0, z[i:i+len(y)]; j < len(y); j++ {
			high, low := bits.Mul(uint(digit), uint(y[j]))
			low, first := bits.Add(low, uint(row[j]), 0)
			low, second := bits.Add(low, carry, 0)
			row[j], carry = big.Word(low), high+first+second
		}
		for j := i + len(y); carry > 0; j++ {
			if j == len(z) {
				z = append(z, 0)
			}
			var low uint
			low, carry = bits.Add(uint(z[j]), carry, 0)
			z[j] = big.Word(low)
		}
	}
	return z
}

// Build tells b one tree of the forest. A node with several packs is ambiguous. At its i-th ambiguous
// node in pre-order, the tree takes the pack choices[i], or the first pack if the choices have run out.
// It returns how many packs each of those nodes has.
func (f *Forest) Build(b *sink.Builder, choices []int) (widths []int) {
	for stack := []Ref{f.Root}; len(stack) > 0 && b.Err() == nil; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case n.is(Token):
			b.Match(int(n.Value()))
		case n.is(Missing):
			b.Miss(grammar.Symbol(n.Value()), 0)
		case n.IsNode():
			p := f.FirstPack(n)
			if p.next != none {
				packs := f.packsOf(n)
				if len(widths) < len(choices) {
					p = packs[choices[len(widths)]]
				}
				widths = append(widths, len(packs))
			}
			if f.Node(n).IsPhrase() && f.userProduction(f.Node(p.Left).Item) != none {
				b.Expand(int(f.userProduction(f.Node(p.Left).Item)))
			}
			stack = chunk.Push(chunk.Push(stack, p.Right), p.Left)
		}
	}
	return widths
}

// userProduction returns the user's production that an item belongs to, or none.
func (f *Forest) userProduction(item itemset.Item) int32 {
	if p := f.Production(item); p != none {
		return f.UserProduction[p]
	}
	return none
}

// packsOf returns the packs of n in the order in which they were found.
func (f *Forest) packsOf(n Ref) []Pack {
	var packs []Pack
	for k := f.Node(n).packs; k != none; k = f.packs.At(k).next {
		packs = append(packs, *f.packs.At(k))
	}
	slices.Reverse(packs[1:])
	return packs
}

// All yields each tree once. It searches the lists of choices, starting from the empty one.
// A successor of a list takes another pack at one ambiguous node after the list's last choice.
// The search is breadth first, so every tree gets its turn even among infinitely many.
func (f *Forest) All(ctx context.Context, yield func(tree.Node, error) bool) {
	type found struct{ choices, widths []int }
	var queue []found
	meter := work.NewMeter(ctx, limit.Nodes, "listing the trees")
	visit := func(choices []int) bool {
		b := sink.NewBuilder(ctx, f.In.Grammar, f.In, nil)
		widths := f.Build(b, choices)
		t, err := b.Finish()
		if err == nil && !meter.Spend(4*(len(f.In.List)+len(widths))) {
			err = meter.Err()
		}
		queue = append(queue, found{choices, widths})
		return yield(t, err) && err == nil
	}
	if !visit(nil) {
		return
	}
	for ; len(queue) > 0; queue = queue[1:] {
		parent := queue[0]
		for at := len(parent.choices); at < len(parent.widths); at++ {
			for choice := 1; choice < parent.widths[at]; choice++ {
				choices := make([]int, at+1)
				copy(choices, parent.choices)
				choices[at] = choice
				if !visit(choices) {
					return
				}
			}
		}
	}
}
