package witness

import (
	"slices"
	"sync"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digraph"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/minlength"
	"lookahead/engine/internal/queue"
)

// A Finder is a table made ready for searches. It is safe to share between goroutines.
type Finder struct {
	*itemset.Machine
	lengths, by []int // by symbol: its shortest string, and the production that gives it
	rests       []int // by item: the length of what stands after the dot
	// contexts holds for each kernel item of each state the least length of all
	// else in a sentence: what leads to the state, and what follows the production.
	contexts [][]int
	supports []func() []support // by state; found when first needed
	all      itemset.Set
	// IsCyclic says that some nonterminal derives itself, so that a search cannot tell what it has covered.
	IsCyclic bool

	mu      sync.Mutex
	corners map[grammar.Symbol]map[grammar.Symbol]int
}

// errorWeight keeps yacc's token error, which no real input has, out of any sentence that can do without it.
const errorWeight = 100

// NewFinder prepares the searches, in time about linear in the table.
func NewFinder(m *itemset.Machine) *Finder {
	f := &Finder{Machine: m, all: itemset.Everything(m.G), corners: make(map[grammar.Symbol]map[grammar.Symbol]int)}
	f.IsCyclic = slices.ContainsFunc(slices.Collect(m.G.Nonterminals()), func(a grammar.Symbol) bool { return m.Useful(a) && m.Cyclic(a) })
	f.measure(itemset.ErrorToken(m.G))
	if f.lengths[m.G.Start()] >= errorWeight { // there may be no sentence without it
		f.measure(none)
	}
	f.rests = make([]int, m.Len())
	for i := itemset.Item(m.Len() - 1); i >= 0; i-- {
		if x := m.Next(i); x != none {
			f.rests[i] = minlength.Plus(f.lengths[x], f.rests[i+1])
		}
	}
	f.findContexts()
	for state, predecessors := range m.Predecessors() {
		f.supports = append(f.supports, sync.OnceValue(func() []support { return f.findSupports(int32(state), predecessors) }))
	}
	return f
}

func (f *Finder) measure(errorToken grammar.Symbol) {
	f.lengths, f.by = minlength.Lengths(f.G, digraph.Uses(f.G), func(t grammar.Symbol) int {
		if t == errorToken {
			return errorWeight
		}
		return 1
	})
}

// UsualBound returns how far to look if nobody says: well beyond the shortest sentence, but not so far as to meet the token error.
func (f *Finder) UsualBound() int {
	const depth = 40
	if least := f.rests[f.Goal]; least < minlength.Never {
		return least + depth
	}
	return 0
}

// findContexts is Dijkstra's algorithm from S' → • S. An item A → α • X β leads
// to A → α X • β in the next state at the cost of X, and to the items of X in
// its own state at the cost of β.
func (f *Finder) findContexts() {
	type visit struct {
		state int32
		item  itemset.Item   // of its kernel, or none
		head  grammar.Symbol // or else all the items that closure adds for this nonterminal
	}
	f.contexts = make([][]int, len(f.States))
	for s := range f.States {
		f.contexts[s] = slices.Repeat([]int{minlength.Never}, len(f.States[s].Kernel))
	}
	var open queue.Queue[visit]
	opened := make(map[visit]int)
	leave := func(state int32, i itemset.Item, cost int) {
		x := f.Next(i)
		if x == none {
			return
		}
		to, over := f.Goto(state, x), minlength.Plus(cost, f.lengths[x])
		if known := &f.contexts[to][f.States[to].Index(i+1)]; over < *known {
			*known = over
			open.Push(over, visit{to, i + 1, none})
		}
		if f.G.IsTerminal(x) {
			return
		}
		into, down := visit{state, none, x}, minlength.Plus(cost, f.rests[i+1])
		if known, ok := opened[into]; !ok || down < known {
			opened[into] = down
			open.Push(down, into)
		}
	}
	f.contexts[0][0] = 0
	leave(0, f.Goal, 0)
	for open.Len() > 0 {
		switch cost, v := open.Pop(); {
		case v.item != none && cost == f.contexts[v.state][f.States[v.state].Index(v.item)]:
			leave(v.state, v.item, cost)
		case v.item == none && cost == opened[v]:
			for _, p := range f.G.Alternatives(v.head) {
				if f.First(p) != none {
					leave(v.state, f.First(p), cost)
				}
			}
		}
	}
}

// cornersOf returns for each A with B ⇒* A γ, by first symbols alone, the least length of γ.
func (f *Finder) cornersOf(b grammar.Symbol) map[grammar.Symbol]int {
	f.mu.Lock()
	defer f.mu.Unlock()
	if known, ok := f.corners[b]; ok {
		return known
	}
	lengths := make(map[grammar.Symbol]int)
	var open queue.Queue[grammar.Symbol]
	for open.Push(0, b); open.Len() > 0; {
		length, a := open.Pop()
		if _, done := lengths[a]; done {
			continue
		}
		lengths[a] = length
		for _, p := range f.G.Alternatives(a) {
			if i := f.First(p); i != none && f.Next(i) != none && !f.G.IsTerminal(f.Next(i)) {
				open.Push(minlength.Plus(length, f.rests[i+1]), f.Next(i))
			}
		}
	}
	f.corners[b] = lengths
	return lengths
}

// contextsAbove returns the contexts of the kernel of state to, where it lies on a state with the given ones.
func (f *Finder) contextsAbove(from int32, below []int, to int32) []int {
	kernel := f.States[to].Kernel
	contexts := make([]int, len(kernel))
	for k, i := range kernel {
		switch {
		case f.IsKernel(i - 1):
			contexts[k] = below[f.States[from].Index(i-1)]
		case k > 0 && !f.IsKernel(kernel[k-1]-1) && f.Head(kernel[k-1]) == f.Head(i):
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
				least = min(least, minlength.Plus(between+f.rests[i+1], contexts[k]))
			}
		}
	}
	return least
}

// A support is a state that can lie under another. Its detour is the least that it adds to the length of a sentence.
type support struct {
	state  int32
	detour int
}

// findSupports returns those of a state, the shortest first.
func (f *Finder) findSupports(state int32, predecessors []int32) []support {
	var supports []support
	for _, under := range predecessors {
		if int(under) >= f.Live {
			continue
		}
		detour := minlength.Never
		for k, context := range f.contextsAbove(under, f.contexts[under], state) {
			detour = min(detour, max(context+f.lengths[f.States[state].Symbol]-f.contexts[state][k], 0))
		}
		supports = append(supports, support{under, detour})
	}
	slices.SortStableFunc(supports, func(a, b support) int { return a.detour - b.detour })
	return supports
}
