package parse

import (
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
	rules  *itemset.Items
	driver *general
	in     *input
	meter  *work.Meter // of the parse that builds it
	nodes  chunk.List[forestNode]
	packs  chunk.List[pack]
	root   int32

	order     []int32 // the nodes that have been surveyed, children first
	ambiguous bool
	cyclic    bool
}

// A forestNode is the part of a body from a dot on, or else a phrase: a nonterminal over a span of the input.
type forestNode struct {
	dot    itemset.Item
	origin int32 // the vertex at which it begins
	packs  int32
	record int32 // of its best tree once that is chosen, and until then one of the constants
}

const (
	unsurveyed = -1 - iota
	inSurvey
	surveyed
)

func phraseDot(a grammar.Symbol) itemset.Item { return ^itemset.Item(a) }

func (n forestNode) isPhrase() bool { return n.dot < 0 }

func (n forestNode) symbol() grammar.Symbol { return grammar.Symbol(^n.dot) }

// A pack is one way of deriving a node. For the part of a body, left is its first
// symbol and right is the rest. For a phrase, left is a whole body. Each is a node, none, or a leaf.
type pack struct{ left, right, next int32 }

// A leaf is a number below none, which holds its kind and a value.
type leafKind int32

const (
	tokenLeaf   leafKind = iota // by its index
	missingLeaf                 // a symbol of the user's that recovery has supposed
	recordLeaf                  // a phrase that was parsed on the plain stack
	chainLeaf                   // as left: the reductions on a lookahead from the phrase that is right (see descent.go)
	leafKinds
)

func (k leafKind) of(value int32) int32 { return -2 - int32(k) - int32(leafKinds)*value }

// in returns the value of a leaf, and whether it is one of this kind.
func (k leafKind) in(leaf int32) (int32, bool) {
	return (-2 - leaf) / int32(leafKinds), leaf < none && leafKind(-2-leaf)%leafKinds == k
}

func tokenRef(i int) int32              { return tokenLeaf.of(int32(i)) }
func missingRef(x grammar.Symbol) int32 { return missingLeaf.of(int32(x)) }

func (f *forest) newNode(dot itemset.Item, origin int32) int32 {
	f.meter.Spend(1)
	return f.nodes.Append(forestNode{dot, origin, none, unsurveyed})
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

// survey walks down from the root, to the nodes that no earlier survey has met. It
// spells out the chains that are really used, and finds out whether there are
// several trees, or no end to them.
func (s *stacks) survey(root int32) {
	// The complement of a node marks the moment to close it.
	stack := append(s.pending[:0], root)
	for root != none && len(stack) > 0 && s.meter.Spend(0) {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		switch {
		case n < 0:
			s.nodes.At(^n).record = surveyed
			s.order = push(s.order, ^n)
			continue
		case s.nodes.At(n).record != unsurveyed:
			continue
		}
		s.nodes.At(n).record, stack = inSurvey, push(stack, ^n)
		for k := s.nodes.At(n).packs; k != none; k = s.packs.At(k).next {
			s.spellOutChain(n, k)
			p := *s.packs.At(k)
			s.ambiguous = s.ambiguous || p.next != none
			for _, child := range [...]int32{p.left, p.right} {
				if child >= 0 && s.nodes.At(child).record == unsurveyed {
					stack = push(stack, child)
				}
				s.cyclic = s.cyclic || child >= 0 && s.nodes.At(child).record == inSurvey
			}
		}
	}
	s.pending = stack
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
	for _, n := range f.order {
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
	b := newBuilder(f.driver.user, f.in, nil)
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
			if f.nodes.At(n).isPhrase() && meter.Spend(1) {
				if recorded := f.driver.reductions[f.rules.Production(f.nodes.At(p.left).dot)].recorded; recorded != none {
					b.expand(int(recorded))
				}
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
