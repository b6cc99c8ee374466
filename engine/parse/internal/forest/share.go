package forest

import "lookahead/engine/internal/pairs"

// Share is a speed-up. It makes one of all the nodes since a mark that have one item and begin at one token.
// They differ only in the state that they begin in, so without precedence they have the same trees.
// Each gets the first vertex at that token for its origin.
// Share returns a function that gives the node to use in the place of each.
func (f *Forest) Share(since Mark, firstAtToken func(origin int32) int32) func(Ref) Ref {
	var firsts pairs.Table
	var shared []Ref
	for n := Ref(since.Nodes); n < f.NextNode(); n++ {
		f.Node(n).Origin = firstAtToken(f.Node(n).Origin)
		first, _ := firsts.Add(int32(f.Node(n).Item), f.Node(n).Origin, int32(n))
		shared = append(shared, Ref(first))
	}
	sharedOf := func(n Ref) Ref {
		if n < Ref(since.Nodes) {
			return n
		}
		return shared[n-Ref(since.Nodes)]
	}
	// The packs of a node come to stand together, which is good for the cache too.
	kept := f.keptPacks[:0]
	for n := Ref(since.Nodes); n < f.NextNode(); n++ {
		k := f.Node(n).packs
		f.Node(n).packs = none
		if k == none || sharedOf(n) != n {
			continue
		}
		f.Node(n).packs = since.Packs + int32(len(kept))
		for ; k != none; k = f.packs.At(k).next {
			p := f.packs.At(k)
			kept = append(kept, Pack{sharedOf(p.Left), sharedOf(p.Right), since.Packs + int32(len(kept)) + 1})
		}
		kept[len(kept)-1].next = none
	}
	f.packs.Truncate(since.Packs)
	for _, p := range kept {
		f.packs.Append(p)
	}
	f.keptPacks = kept
	return sharedOf
}
