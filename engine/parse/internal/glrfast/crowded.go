package glrfast

import (
	"lookahead/engine/internal/itemset"
	"lookahead/engine/parse/internal/forest"
	"lookahead/engine/parse/internal/glr"
)

// These are the speed-ups for very ambiguous input. With S → S S | a, the work for the n-th token
// adds some n nodes to the forest, but n² packs. Such a token is crowded.
//
//	for one tree, settle it: choose the best tree of each new phrase at once, and drop the rest
//	for all trees, share its nodes between the stacks

// isCrowded reports whether the forest has got many more packs than nodes since a mark.
func (s *run) isCrowded(since glr.Mark, dropped int) bool {
	const packsPerNode = 3
	now := s.Forest.Mark()
	return int(now.Packs-since.Forest.Packs)+dropped > packsPerNode*int(now.Nodes-since.Forest.Nodes)
}

// settle replaces each phrase that has been pushed since a mark by the record of its best tree,
// and ranks that among its rivals. So the forest stays small, and popFork can tell which packs it needs.
func (s *run) settle(since glr.Mark) {
	s.Relabel(since, func(e glr.Edge) forest.Ref {
		if !e.Label.IsNode() {
			return e.Label
		}
		best := s.recordOf(e.Label)
		if s.wantsTree {
			s.Best.Rank(int32(e.To), best)
		}
		return chosen(best)
	})
	s.Forest.Rewind(since.Forest)
}

// A champion is the best pack so far of the node that has an item and begins at a vertex.
type champion struct {
	round  int32
	item   itemset.Item
	origin glr.Vertex
	pack   int32
	rank   float64
}

const (
	// mostChampions is the size of their cache. One that is pushed out of it only costs a pack more.
	mostChampions = 1 << 16
	// The cache is made once the forest has had so many packs at forks.
	fewForkPacks = 2000
	// dropsPerItem is the number of dropped packs that count as one item. They take little time, and no space.
	dropsPerItem = 8
)

// popFork is the parser's PopFork, where one tree is enough. Of the packs of a node that begin with ranked
// phrases, it keeps only the best. The node's first pack stays too, since any other may lead round a cycle.
// If the best tree is not wanted, the first pack is all that stays.
func (s *run) popFork(n forest.Ref, v glr.Vertex) {
	if s.forkPacks < fewForkPacks {
		for e := range s.Edges(v) {
			s.PopEdge(n, e)
			s.forkPacks++
		}
		return
	}
	if s.champions == nil {
		s.champions = new([mostChampions]champion)
	}
	item, items, dropped := s.Node(n).Item, s.Items.Len(), 0
	goesByRank := s.wantsTree && !s.IsOperation(item-1) // operations are compared as a whole
	for e := range s.Edges(v) {
		rank, isRanked := 0.0, !s.wantsTree
		if goesByRank && !e.Label.IsNode() {
			rank, isRanked = s.Best.RankOf(e.Label.Value())
		}
		c := &s.champions[(int(e.To)*items+int(item))&(mostChampions-1)]
		if isRanked && c.round == s.Round && c.item == item && c.origin == e.To {
			if rank < c.rank {
				c.rank = rank
				s.ReplacePack(c.pack, e.Label, n)
			}
			dropped++
			continue
		}
		isFirst := s.PopEdge(n, e)
		if isRanked && !(isFirst && s.wantsTree) {
			*c = champion{s.Round, item, e.To, s.Forest.Mark().Packs - 1, rank}
		}
	}
	s.dropped += dropped
	s.Meter.Spend((dropped + dropsPerItem - 1) / dropsPerItem)
}

// readSharing reads a sentence, and leaves its whole forest under Root.
func (s *run) readSharing() {
	firstAtToken := []int32{0} // by vertex: the first that stands at the same place in the input
	for at, t := range s.In.List[:s.In.Last()] {
		before, first, refund, chains := s.Mark(), s.FirstTop, s.Meter.Trial(), s.chains
		survives := s.Step(t.Symbol, at)
		if !survives {
			return
		}
		for v := before.Vertices; v < s.NextVertex(); v++ {
			if v == s.FirstTop {
				first = v
			}
			firstAtToken = append(firstAtToken, int32(first))
		}
		// Precedence makes the trees of a phrase depend on its state, and so does a chain that has been skipped.
		if s.isCrowded(before, 0) && s.driver.userSets != nil && s.chains == chains {
			sharedOf := s.Share(before.Forest, func(v int32) int32 { return firstAtToken[v] })
			s.Relabel(before, func(e glr.Edge) forest.Ref { return sharedOf(e.Label) })
			refund()
			s.Meter.Spend(int(s.Forest.Mark().Packs - before.Forest.Packs))
		}
	}
	s.Accept(s.In.Last())
}
