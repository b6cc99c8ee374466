// Package forest holds all the trees that the general parser finds for an input.
//
//	forest.go  the shared packed parse forest
//	trees.go   counting and listing its trees
//	best.go    choosing the one tree that a parse gives
//	share.go   a speed-up for very ambiguous input
package forest

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/chunk"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/work"
	"lookahead/engine/parse/internal/record"
	"lookahead/engine/parse/internal/sink"
	"lookahead/engine/parse/internal/tokens"
)

// A Forest is a shared packed parse forest. It holds all trees of an input in cubic space.
//
// It is shared: a nonterminal over a span of the input is one node, whichever trees use it.
// It is packed: that node has a list of packs, one for each way of deriving it.
// It is binary: a body is a chain of nodes, each with one symbol and the rest of the body.
//
// With E → E + E | n, the two trees of "n + n + n" part at a node with two packs:
//
//	E ── E → • E + E ─┬─ pack: E over "n",     E → E • + E over "+ n + n"
//	                  └─ pack: E over "n + n", E → E • + E over "+ n"
type Forest struct {
	*Rules
	In    *tokens.Source
	Meter *work.Meter // of the parse that builds it
	Root  Ref
	// Best holds the best trees that have been chosen.
	Best record.Log
	// Ambiguous says that a node with two packs has been met, on the way down from a root.
	Ambiguous bool
	// Expand is for a speed-up. It makes the nodes that a pack with a Deferred leaf stands for,
	// and returns the left side of the true pack.
	Expand func(n Ref, deferred Pack) Ref

	nodes  chunk.List[Node]
	packs  chunk.List[Pack]
	order  []Ref // the nodes that Walk has met, children first
	cyclic bool

	todos     []sink.Todo
	keptPacks []Pack
}

// Rules are the items of the grammar that is run. That is the user's, or that with its operator rules expanded.
type Rules struct {
	*itemset.Items
	// UserProduction gives for each production the user's, or none for a step from one level of precedence to the next.
	UserProduction []int32
}

// none stands for no node, pack or production.
const none = -1

// A Node is either a phrase, which is a nonterminal over a span of the input, or the β of an item A → α • β.
// The literature calls these symbol nodes and intermediate nodes.
type Node struct {
	Item   itemset.Item // or a PhraseItem
	Origin int32        // the vertex of the parser's stack at which it begins
	packs  int32        // the first, or none
	record int32        // of its best tree once that is chosen, and until then one of the constants
}

// How far Walk has come with a node.
const (
	unvisited = -1 - iota
	beingVisited
	visited
)

// PhraseItem returns what a phrase of the nonterminal a has in place of an item.
func PhraseItem(a grammar.Symbol) itemset.Item { return ^itemset.Item(a) }

// IsPhrase tells the two kinds of node apart.
func (n Node) IsPhrase() bool { return n.Item < 0 }

// Symbol returns the nonterminal of a phrase.
func (n Node) Symbol() grammar.Symbol { return grammar.Symbol(^n.Item) }

// A Pack is one way of deriving a node. For A → α • X β, Left is X and Right is A → α X • β.
// For a phrase of A, Left is some A → • β and Right is none.
type Pack struct {
	Left, Right Ref
	next        int32 // the next pack of the same node, or none
}

// A Ref refers to a part of a forest. It is the index of a node, or none, or a leaf.
// A leaf is not stored anywhere: it is a number below none that holds a kind and a value.
type Ref int32

// A LeafKind says what the value of a leaf is.
type LeafKind uint32

// The kinds of leaf. The last two are for the speed-ups.
const (
	Token    LeafKind = iota // the index of a token
	Missing                  // a symbol of the user's that recovery has inserted
	Chosen                   // the record of a phrase that needs no nodes, since its best tree is known
	Deferred                 // a value for Forest.Expand
	leafKinds
)

const firstLeaf Ref = none - 1

// Leaf packs a kind and a value.
func Leaf(kind LeafKind, value int32) Ref { return firstLeaf - Ref(value)*Ref(leafKinds) - Ref(kind) }

// Value returns the value of a leaf.
func (r Ref) Value() int32 { return int32(uint32(firstLeaf-r) / uint32(leafKinds)) }

func (r Ref) is(kind LeafKind) bool { return r <= firstLeaf && LeafKind(firstLeaf-r)%leafKinds == kind }

// IsNode reports whether r is the index of a node.
func (r Ref) IsNode() bool { return r >= 0 }

// Open readies a new or closed forest for an input.
func (f *Forest) Open(rules *Rules, in *tokens.Source, meter *work.Meter) {
	f.Rules, f.In, f.Meter = rules, in, meter
	f.Best.Open(in.Grammar, meter)
}

// Close lets go of all but the arrays.
func (f *Forest) Close() {
	f.Rewind(Mark{})
	*f = Forest{
		Root: none, Best: f.Best, Expand: f.Expand,
		nodes: f.nodes, packs: f.packs, order: f.order, todos: f.todos,
	}
	f.Best.Open(nil, nil)
}

// A Mark is the size of a forest at some time.
type Mark struct{ Nodes, Packs int32 }

// Mark returns the present size.
func (f *Forest) Mark() Mark { return Mark{f.nodes.Len(), f.packs.Len()} }

// Rewind drops all that was added after a mark.
func (f *Forest) Rewind(m Mark) {
	f.nodes.Truncate(m.Nodes)
	f.packs.Truncate(m.Packs)
	f.Root, f.order = none, f.order[:0]
}

// Node returns a node. The pointer is good until the next one is added.
func (f *Forest) Node(n Ref) *Node { return f.nodes.At(int32(n)) }

// NextNode returns what NewNode will return next.
func (f *Forest) NextNode() Ref { return Ref(f.nodes.Len()) }

// NewNode adds a node that has no pack yet.
func (f *Forest) NewNode(item itemset.Item, origin int32) Ref {
	f.Meter.Spend(1)
	return Ref(f.nodes.Append(Node{item, origin, none, unvisited}))
}

// AddPack adds a way of deriving the node n. The first pack stays first. It refers
// only to nodes that already had a tree, so following first packs always ends.
func (f *Forest) AddPack(n, left, right Ref) {
	f.Meter.Spend(1)
	node := f.Node(n)
	if node.packs == none {
		node.packs = f.packs.Append(Pack{left, right, none})
		return
	}
	added := f.packs.Append(Pack{left, right, f.packs.At(node.packs).next})
	f.packs.At(node.packs).next = added
}

// ReplacePack changes the pack that was added when the forest had k of them.
func (f *Forest) ReplacePack(k int32, left, right Ref) {
	f.packs.At(k).Left, f.packs.At(k).Right = left, right
}

// FirstPack returns that of a node. The node A → β • has none, and gets a pack of nothing.
func (f *Forest) FirstPack(n Ref) Pack {
	if k := f.Node(n).packs; k != none {
		return *f.packs.At(k)
	}
	return Pack{none, none, none}
}

// NewPhrase returns a new phrase of production p, with one tree.
func (f *Forest) NewPhrase(p int, origin int32, children []Ref) Ref {
	body := f.NewNode(f.Last(p), none)
	for _, child := range slices.Backward(children) {
		longer := f.NewNode(f.Node(body).Item-1, none)
		f.AddPack(longer, child, body)
		body = longer
	}
	phrase := f.NewNode(PhraseItem(f.G.Productions()[p].Head), origin)
	f.AddPack(phrase, body, none)
	return phrase
}

// SetRoot adds a root with a pack for each of the phrases.
func (f *Forest) SetRoot(phrases ...Ref) {
	f.Root = f.NewNode(f.Goal, 0)
	for _, phrase := range phrases {
		f.AddPack(f.Root, phrase, none)
	}
}

// Walk searches depth first from root, and adds the nodes that no earlier walk has met to order.
// A node with two packs shows that the input is ambiguous. A cycle shows that it has infinitely many trees.
func (f *Forest) Walk(root Ref) {
	stack := append(f.todos[:0], sink.Todo(root))
	for root != none && len(stack) > 0 && f.Meter.Err() == nil {
		next := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		if next.IsClosing() {
			n := Ref(next.Closes())
			f.Node(n).record = visited
			f.order = chunk.Push(f.order, n)
			continue
		}
		n := Ref(next)
		if f.Node(n).record != unvisited {
			continue
		}
		f.Node(n).record = beingVisited
		stack = chunk.Push(stack, sink.Closing(int32(n)))
		for k := f.Node(n).packs; k != none && f.Meter.Pass(1); k = f.packs.At(k).next {
			p := *f.packs.At(k)
			if p.Left.is(Deferred) {
				p.Left, p.Right = f.Expand(n, p), none
				*f.packs.At(k) = p
			}
			f.Ambiguous = f.Ambiguous || p.next != none
			for _, child := range [...]Ref{p.Left, p.Right} {
				switch {
				case !child.IsNode():
				case f.Node(child).record == unvisited:
					stack = chunk.Push(stack, sink.Todo(child))
				case f.Node(child).record == beingVisited:
					f.cyclic = true
				}
			}
		}
	}
	f.todos = stack
}
