package itemset

import (
	"lookahead/engine/grammar"
	"lookahead/engine/internal/bitset"
	"lookahead/engine/internal/digraph"
)

// A source says where the lookaheads of an item come from, in any LR(1) state with a given core.
type source struct {
	spontaneous Set   // it has these in all of them
	propagated  []int // and those of the kernel items at these places
}

// flows knows the source of every item of an LR(0) automaton.
type flows struct {
	*lookaheads
	ofGoto []source // by vertex (p, A): that of the items A → • ω in p
	// always holds for each nonterminal some terminals that can follow it wherever it stands.
	always []Set
	places []int // 0, 1, 2 and so on
}

// newFlows is the textbook's way to find spontaneous and propagated lookaheads:
// close each state with a dummy lookahead # on each kernel item, and see where
// they turn up. The dummy of the item at place k is the terminal End + 1 + k.
func newFlows(l *lookaheads) *flows {
	f := &flows{lookaheads: l, ofGoto: make([]source, l.numGotos())}
	firstDummy := l.G.End() + 1
	seeds := make([][]Set, l.numGotos())
	var edges []digraph.Edge
	tails, closer := l.vanishingTails(), NewCloser(l.Items)
	for p := range int32(len(l.States)) {
		state := &l.States[p]
		for len(f.places) < len(state.Kernel) {
			f.places = append(f.places, len(f.places))
		}
		for k, i := range closer.Closure(state.Kernel) {
			b := l.Next(i)
			if b == None || l.G.IsTerminal(b) || i != l.Goal && l.Dot(i)+1 < tails[l.Production(i)] {
				continue
			}
			// The item is A → α • B β where β can vanish, so it passes its lookaheads to B.
			if v := l.vertexOf(p, b); l.IsKernel(i) {
				seeds[v] = append(seeds[v], bitset.Of(firstDummy+grammar.Symbol(k)))
			} else {
				edges = append(edges, digraph.Edge{From: v, To: l.vertexOf(p, l.Head(i))})
			}
		}
	}
	for v := range seeds {
		seeds[v] = append(seeds[v], l.read[v])
	}
	for v, set := range digraph.Solve(digraph.New(l.numGotos(), edges), seeds, l.meter) {
		terminals, dummies := bitset.Cut(set, firstDummy)
		f.ofGoto[v].spontaneous = terminals
		for dummy := range dummies.All() {
			f.ofGoto[v].propagated = append(f.ofGoto[v].propagated, int(dummy-firstDummy))
		}
		l.meter.Spend(len(f.ofGoto[v].propagated))
	}
	f.findAlways()
	return f
}

// findAlways spares minimal LR(1) most of its work: an operator can follow an
// expression anywhere, so there is no need to ask the context about it.
func (f *flows) findAlways() {
	f.always = make([]Set, f.G.NumSymbols())
	seen := make([]bool, f.G.NumSymbols())
	f.eachGoto(func(v vertex, _ int32, t Transition) {
		own := f.ofGoto[v].spontaneous
		if seen[t.Symbol] {
			own = bitset.Intersection(own, f.always[t.Symbol])
		}
		f.always[t.Symbol], seen[t.Symbol] = own, true
	})
	f.eachGoto(func(v vertex, p int32, _ Transition) {
		from := &f.ofGoto[v]
		for _, k := range from.propagated {
			from.spontaneous = bitset.Union(from.spontaneous, f.of(p, f.States[p].Kernel[k]).spontaneous)
		}
	})
}

// of returns the source of an item of state p.
func (f *flows) of(p int32, i Item) source {
	if !f.IsKernel(i) {
		return f.ofGoto[f.vertexOf(p, f.Head(i))]
	}
	k := f.States[p].Index(i)
	if f.Head(i) == None {
		return source{bitset.Of(f.G.End()), nil}
	}
	return source{f.always[f.Head(i)], f.places[k : k+1]}
}

// given returns the item's lookaheads in the state whose kernel has the given ones.
func (s source) given(kernel []Set) Set {
	set := s.spontaneous
	for _, k := range s.propagated {
		set = bitset.Union(set, kernel[k])
	}
	return set
}
