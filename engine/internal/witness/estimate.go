package witness

import (
	"slices"
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/queue"
)

// The estimate of a stack comes from the kernel items of its top state. By way of an item A → α • β,
// a sentence has at least
//
//	the terminals read so far + the shortest string of β + the context of the item
//
// The context counts the terminals that must come after A, and those that must lie under the base of the stack.
// With S → ( A ) and A → a b, the item A → a • b on top of "( a" gives 2 + 1 + 1.

// A Finder is a table made ready for searches. It is safe to share between goroutines.
type Finder struct {
	*itemset.Machine
	// IsCyclic says that some nonterminal derives itself. A search then cannot tell what it has covered.
	IsCyclic bool

	allTerminals itemset.Set
	lengths      []int // by symbol: the length of its shortest string
	shortestBy   []int // by nonterminal: the production that gives that string
	afterDot     []int // by item A → α • β: the length of the shortest string of β
	// contexts holds the context of each kernel item of each state, for the stack that has this state alone.
	contexts     [][]int
	predecessors []func() []predecessor // by state; found when first needed

	mu      sync.Mutex
	corners map[grammar.Symbol]map[grammar.Symbol]int // the answers of cornersOf
}

// errorWeight keeps yacc's token error, which no real input has, out of any sentence that can do without it.
const errorWeight = 100

// NewFinder prepares the searches, in time about linear in the table.
func NewFinder(m *itemset.Machine) *Finder { return newFinder(m, itemset.ErrorToken(m.G), errorWeight) }

// NewFinderOfInputs is NewFinder for sentences that an input can spell. Those never have
// the token error of a yacc grammar. In any other grammar, error is a terminal like the rest.
func NewFinderOfInputs(m *itemset.Machine) *Finder {
	return newFinder(m, errortoken.Of(m.G), minlength.Never)
}

func newFinder(m *itemset.Machine, errorToken grammar.Symbol, weight int) *Finder {
	f := &Finder{Machine: m, allTerminals: itemset.Everything(m.G)}
	f.corners = make(map[grammar.Symbol]map[grammar.Symbol]int)
	for a := range m.G.Nonterminals() {
		f.IsCyclic = f.IsCyclic || m.Useful(a) && m.Cyclic(a)
	}
	f.findLengths(errorToken, weight)
	if weight < minlength.Never && f.lengths[m.G.Start()] >= weight { // there may be no sentence without the token
		f.findLengths(none, 1)
	}
	f.afterDot = make([]int, m.Len())
	for i := itemset.Item(m.Len() - 1); i >= 0; i-- {
		if x := m.Next(i); x != none {
			f.afterDot[i] = minlength.Plus(f.lengths[x], f.afterDot[i+1])
		}
	}
	f.findContexts()
	for state, states := range m.Predecessors() {
		rank := func() []predecessor { return f.rankPredecessors(int32(state), states) }
		f.predecessors = append(f.predecessors, sync.OnceValue(rank))
	}
	return f
}

// findLengths finds the shortest string of each symbol. Each terminal but errorToken counts 1.
func (f *Finder) findLengths(errorToken grammar.Symbol, weight int) {
	f.lengths, f.shortestBy = minlength.Lengths(f.G, digraph.Uses(f.G), func(t grammar.Symbol) int {
		if t == errorToken {
			return weight
		}
		return 1
	})
}

// UsualBound returns how far to look if no length is given.
// That is well beyond the shortest sentence, but not so far as to meet the token error.
func (f *Finder) UsualBound() int {
	const depth = 40
	if least := f.afterDot[f.Goal]; least < minlength.Never {
		return least + depth
	}
	return 0
}

// findContexts is Dijkstra's algorithm over the items of all states, from S' → • S.
// An item A → α • X β has two kinds of edge:
//
//	goto      to A → α X • β in the next state    costs the shortest string of X
//	closure   to each X → • γ in its own state    costs the shortest string of β
func (f *Finder) findContexts() {
	// A vertex is a kernel item, or all the items that closure adds for one head. The other field is none.
	type vertex struct {
		state int32
		item  itemset.Item
		head  grammar.Symbol
	}
	f.contexts = make([][]int, len(f.States))
	for s := range f.States {
		f.contexts[s] = slices.Repeat([]int{minlength.Never}, len(f.States[s].Kernel))
	}
	var open queue.Queue[vertex]
	headContexts := make(map[vertex]int)
	relaxEdges := func(state int32, i itemset.Item, cost int) {
		x := f.Next(i)
		if x == none {
			return
		}
		to, gotoCost := f.Goto(state, x), minlength.Plus(cost, f.lengths[x])
		if known := &f.contexts[to][f.States[to].Index(i+1)]; gotoCost < *known {
			*known = gotoCost
			open.Push(gotoCost, vertex{to, i + 1, none})
		}
		if f.G.IsTerminal(x) {
			return
		}
		closure, closureCost := vertex{state, none, x}, minlength.Plus(cost, f.afterDot[i+1])
		if known, ok := headContexts[closure]; !ok || closureCost < known {
			headContexts[closure] = closureCost
			open.Push(closureCost, closure)
		}
	}
	f.contexts[0][0] = 0
	relaxEdges(0, f.Goal, 0)
	for open.Len() > 0 {
		cost, v := open.Pop()
		switch { // a vertex is passed over if a cheaper way to it has been found since
		case v.item != none && cost == f.contexts[v.state][f.States[v.state].Index(v.item)]:
			relaxEdges(v.state, v.item, cost)
		case v.item == none && cost == headContexts[v]:
			for _, p := range f.G.Alternatives(v.head) {
				if f.First(p) != none {
					relaxEdges(v.state, f.First(p), cost)
				}
			}
		}
	}
}

// cornersOf returns the left corners of B: each A with B ⇒* A γ, where only first symbols are expanded.
// With each comes the least length of γ.
func (f *Finder) cornersOf(b grammar.Symbol) map[grammar.Symbol]int {
	f.mu.Lock()
	defer f.mu.Unlock()
	if known, ok := f.corners[b]; ok {
		return known
	}
	lengths := make(map[grammar.Symbol]int)
	var open queue.Queue[grammar.Symbol]
	open.Push(0, b)
	for open.Len() > 0 {
		length, a := open.Pop()
		if _, done := lengths[a]; done {
			continue
		}
		lengths[a] = length
		for _, p := range f.G.Alternatives(a) {
			if i := f.First(p); i != none && f.Next(i) != none && !f.G.IsTerminal(f.Next(i)) {
				open.Push(minlength.Plus(length, f.afterDot[i+1]), f.Next(i))
			}
		}
	}
	f.corners[b] = lengths
	return lengths
}

// contextsAbove returns the contexts of the kernel of state to, where it lies on state from, whose contexts are below.
// An item A → α X • β has the context that A → α • X β has in state from.
func (f *Finder) contextsAbove(from int32, below []int, to int32) []int {
	kernel := f.States[to].Kernel
	contexts := make([]int, len(kernel))
	for k, i := range kernel {
		switch {
		case f.IsKernel(i - 1):
			contexts[k] = below[f.States[from].Index(i-1)]
		case k > 0 && !f.IsKernel(kernel[k-1]-1) && f.Head(kernel[k-1]) == f.Head(i):
			// The closure items of one head have one context.
			contexts[k] = contexts[k-1]
		default:
			contexts[k] = f.contextOfHead(from, below, f.Head(i))
		}
	}
	return contexts
}

// contextOfHead returns the context of the items that closure adds to a state for the nonterminal a.
func (f *Finder) contextOfHead(state int32, contexts []int, a grammar.Symbol) int {
	least := minlength.Never
	for k, i := range f.States[state].Kernel {
		if b := f.Next(i); b != none && !f.G.IsTerminal(b) {
			if between, ok := f.cornersOf(b)[a]; ok {
				least = min(least, minlength.Plus(between+f.afterDot[i+1], contexts[k]))
			}
		}
	}
	return least
}

// A predecessor is a state that can lie under another on a stack.
type predecessor struct {
	state int32
	extra int // the least by which choosing it raises the estimate
}

// rankPredecessors sorts the states that can lie under a state, those of the shortest sentences first.
func (f *Finder) rankPredecessors(state int32, states []int32) []predecessor {
	var ranked []predecessor
	for _, under := range states {
		if int(under) >= f.Live {
			continue
		}
		extra := minlength.Never
		for k, context := range f.contextsAbove(under, f.contexts[under], state) {
			extra = min(extra, max(context+f.lengths[f.States[state].Symbol]-f.contexts[state][k], 0))
		}
		ranked = append(ranked, predecessor{under, extra})
	}
	slices.SortStableFunc(ranked, func(a, b predecessor) int { return a.extra - b.extra })
	return ranked
}
