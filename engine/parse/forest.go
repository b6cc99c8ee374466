package parse

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/tree"
)

// A forest holds all trees of an input, shared and packed, in cubic space.
type forest struct {
	rules *itemset.Items
	in    *input
	meter *work.Meter // of the parse that builds it
	nodes chunk.List[forestNode]
	packs chunk.List[pack]
	root  int32

	order     chunk.List[int32] // the nodes below the root, children first
	ambiguous bool
	cyclic    bool
}

// A forestNode is an item, which stands for a part of a body, or if dot is a
// symbolDot a phrase: a nonterminal over a span of the input.
type forestNode struct {
	dot           itemset.Item
	origin, packs int32
}

func symbolDot(a grammar.Symbol) itemset.Item { return ^itemset.Item(a) }

// A pack is one way of deriving a node: left, and then right. For an Earley item
// these are the item with the dot one place back, and what the dot moved over.
// For a phrase, left is the item of a whole body. Each is a node, none, or one
// of the references below.
type pack struct{ left, right, next int32 }

// tokenRef and missingRef are the leaves.
func tokenRef(i int) int32              { return int32(-2 - 2*i) }
func missingRef(x grammar.Symbol) int32 { return int32(-3 - 2*x) }

// tokenOf returns the token that a leaf stands for, unless it is a missing symbol.
func tokenOf(leaf int32) (int, bool) { return int(-2-leaf) / 2, leaf%2 == 0 }

// missingOf is the inverse of missingRef.
func missingOf(leaf int32) grammar.Symbol { return grammar.Symbol(-3-leaf) / 2 }

// chainRef, as left, stands for the completions that Leo's item left out, from waiter w upwards.
func chainRef(w int32) int32 { return -2 - w }

func (f *forest) newNode(dot itemset.Item, origin int32) int32 {
	f.meter.Spend(1)
	return f.nodes.Append(forestNode{dot, origin, none})
}

// link adds a way of deriving the node n. The first stays first: it refers only
// to older nodes, so following first packs always ends.
func (f *forest) link(n, left, right int32) {
	f.meter.Spend(1)
	node := f.nodes.At(n)
	if node.packs == none {
		node.packs = f.packs.Append(pack{left, right, none})
		return
	}
	added := f.packs.Append(pack{left, right, f.packs.At(node.packs).next})
	f.packs.At(node.packs).next = added
}

func (f *forest) setRoot(goals ...int32) {
	f.root = f.newNode(f.rules.Goal+1, 0)
	for _, goal := range goals {
		if goal != none {
			f.link(f.root, goal, none)
		}
	}
}

// finish walks down from the root, and finds out whether there are several trees,
// or no end to them. It passes each pack that is really used to complete, if that is set.
func (f *forest) finish(complete func(pack int32)) {
	if f.meter.Err() != nil {
		return
	}
	const open, closed = 1, 2
	var status chunk.List[uint8]
	statusOf := func(n int32) *uint8 {
		for status.Len() <= n {
			status.Append(0)
		}
		return status.At(n)
	}
	// The complement of a node marks the moment to close it.
	for stack := []int32{f.root}; len(stack) > 0 && f.meter.Spend(0); {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case n < 0:
			*statusOf(^n) = closed
			f.order.Append(^n)
			continue
		case *statusOf(n) == closed:
			continue
		}
		*statusOf(n), stack = open, push(stack, ^n)
		for k := f.nodes.At(n).packs; k != none; k = f.packs.At(k).next {
			if complete != nil {
				complete(k)
			}
			p := *f.packs.At(k)
			f.ambiguous = f.ambiguous || p.next != none
			for _, child := range [...]int32{p.left, p.right} {
				if child >= 0 && *statusOf(child) == 0 {
					stack = push(stack, child)
				}
				f.cyclic = f.cyclic || child >= 0 && *statusOf(child) == open
			}
		}
	}
}

// phraseOf returns a new phrase whose one derivation is the finished item.
func (f *forest) phraseOf(item int32) int32 {
	node := *f.nodes.At(item)
	phrase := f.newNode(symbolDot(f.rules.Head(node.dot)), node.origin)
	f.link(phrase, item, none)
	return phrase
}

// outcome returns the first tree of a finished forest, and the forest if it has others.
func (f *forest) outcome(ctx context.Context, errors *errorList, options Options) (outcome, error) {
	if err := cmp.Or(errors.meter.Err(), f.meter.Err()); err != nil {
		return outcome{}, err
	}
	root, _, err := f.tree(ctx, nil, options.Recover)
	out := outcome{tree: root, errors: errors.errors, moves: counted(int(f.nodes.Len())), allTrees: true}
	if f.ambiguous && len(errors.errors) == 0 {
		out.forest = new(*f) // without the rest of the parser
	}
	return out, err
}

// count adds up the packs of each node and multiplies the two sides of each pack.
func (f *forest) count(ctx context.Context) (*big.Int, error) {
	if f.cyclic {
		return nil, nil
	}
	meter := work.NewMeter(ctx, limit.Items, "counting the trees")
	one := big.NewInt(1)
	counts := make([]*big.Int, f.nodes.Len())
	of := func(n int32) *big.Int {
		if n < 0 {
			return one
		}
		return counts[n]
	}
	var product big.Int
	for i := range f.order.Len() {
		n := *f.order.At(i)
		counts[n] = one
		for k, first := f.nodes.At(n).packs, true; k != none; k, first = f.packs.At(k).next, false {
			p := f.packs.At(k)
			left, right := of(p.left), of(p.right)
			switch {
			case first && p.next == none && right == one:
				counts[n] = left
			case first && p.next == none && left == one:
				counts[n] = right
			case first:
				counts[n] = new(big.Int).Mul(left, right)
				meter.Spend(len(counts[n].Bits()))
			default:
				counts[n].Add(counts[n], product.Mul(left, right))
			}
		}
		if !meter.Spend(1) {
			return nil, meter.Err()
		}
	}
	return new(big.Int).Set(counts[f.root]), nil
}

// tree builds the tree that takes the given packs at its first ambiguous nodes,
// in pre-order, and the first pack at all others. It also returns how many
// packs each of its ambiguous nodes had.
func (f *forest) tree(ctx context.Context, choices []int, skipRest bool) (tree.Node, []int, error) {
	meter := work.NewMeter(ctx, limit.Nodes, "building the tree")
	b := newBuilder(f.rules.G, f.in, nil)
	var widths []int
	for stack := []int32{f.root}; len(stack) > 0 && meter.Err() == nil; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case n == none:
		case n < none:
			meter.Spend(1)
			b.addLeaf(n)
		case f.nodes.At(n).packs != none:
			p := f.packs.At(f.nodes.At(n).packs)
			if p.next != none {
				packs := f.packsOf(n)
				if len(widths) < len(choices) {
					p = packs[choices[len(widths)]]
				}
				widths = append(widths, len(packs))
			}
			if f.nodes.At(n).dot < 0 && meter.Spend(1) {
				b.expand(f.rules.Production(f.nodes.At(p.left).dot))
			}
			stack = push(push(stack, p.right), p.left)
		}
	}
	for skipRest && b.next < len(f.in.tokens)-1 {
		b.skip()
	}
	if err := meter.Err(); err != nil {
		return tree.Node{}, nil, err
	}
	return b.finish(), widths, nil
}

// packsOf returns the packs of n in the order in which they were found.
func (f *forest) packsOf(n int32) []*pack {
	var packs []*pack
	for k := f.nodes.At(n).packs; k != none; k = f.packs.At(k).next {
		packs = append(packs, f.packs.At(k))
	}
	slices.Reverse(packs[1:])
	return packs
}

// all yields each tree once. A tree differs from its parent in this search at
// one ambiguous node after the parent's last choice; breadth first, every tree
// gets its turn even among infinitely many.
func (f *forest) all(ctx context.Context, yield func(tree.Node, error) bool) {
	type found struct{ choices, widths []int }
	var queue []found
	meter := work.NewMeter(ctx, limit.Nodes, "listing the trees")
	visit := func(choices []int) bool {
		t, widths, err := f.tree(ctx, choices, false)
		if err == nil && !meter.Spend(4*(len(f.in.tokens)+len(widths))) {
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
				if choices[at] = choice; !visit(choices) {
					return
				}
			}
		}
	}
}
