package glrfast

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/parse/internal/glr"
	"lookahead/engine/parse/internal/record"
)

// This is a speed-up of the GLR parser: it resolves most conflicts without a forest, by looking further ahead.
// ANTLR's adaptive prediction does the like for a top-down parser.
//
//	start a subparser for each action of the conflict
//	run them all over the next tokens, one token at a time; a subparser dies at an error
//	of two that come to the same stack, keep the one with the better tree (package record)
//	if all that are left began with one action, that is the verdict
//
// With S → A x y | B x z, A → a and B → a, there is a conflict on x after a. In "a x z" the
// subparser that has reduced to A dies at z. So the parser reduces to B, and never leaves the array.

// A simulation is one run of the subparsers. Their vertices are added to the graph, and are dropped at
// the end. Each has one edge, which is labelled like that of a twin (graph.go).
type simulation struct {
	firstVertex      glr.Vertex
	movesLeft        int
	pending, shifted []subparser // those that have yet to shift the current token, and those that have
	records          record.Log  // these go on from the records of the parse, and are dropped at the end
	verdict          verdict
	observations     []observation // of the input and the stack, in order
	isRepeatable     bool          // whether the verdict follows from those observations alone
}

// A subparser is one stack in a simulation.
type subparser struct {
	top   glr.Vertex
	next  glr.Action // or unknown, if that has yet to be looked up
	first glr.Action // the action of the conflict that it began with
}

// What a simulation may use before it leaves the conflict to the graph.
const (
	mostSimulatedTokens = 12
	mostSubparsers      = 8
	mostSimulatedMoves  = 600
)

// mostObservations is the number beyond which a verdict is not worth keeping.
const mostObservations = 24

// resolve returns the action to take at a conflict. If it cannot tell, it returns the conflict.
func (s *run) resolve(conflict glr.Action) glr.Action {
	v, ok := s.recall(conflict)
	if !ok {
		v = s.simulate(conflict)
	}
	s.Ambiguous = s.Ambiguous || v.dropsTrees
	return v.action
}

func (s *run) simulate(conflict glr.Action) verdict {
	sim, top := &s.simulation, s.mirror()
	before := s.Mark()
	sim.firstVertex, sim.movesLeft, sim.verdict = s.NextVertex(), mostSimulatedMoves, verdict{}
	sim.pending, sim.observations, sim.isRepeatable = sim.pending[:0], sim.observations[:0], true
	sim.records.ContinueFrom(&s.Best, mostSimulatedMoves)
	for _, a := range s.Table.Actions(conflict) {
		sim.pending = append(sim.pending, subparser{top, a, a})
	}
	sim.verdict.action = s.runSubparsers()
	if sim.verdict.action == glr.Unknown {
		sim.verdict = verdict{action: conflict}
	}
	s.Rewind(before)
	if sim.isRepeatable && s.Err() == nil { // a simulation that was cut short says nothing of later ones
		s.verdicts.remember(conflict, sim.observations, sim.verdict)
	}
	return sim.verdict
}

// runSubparsers returns the one first action that survives, reject if none does, and otherwise unknown.
func (s *run) runSubparsers() glr.Action {
	sim, end := &s.simulation, s.G.End()
	for ahead := range int32(mostSimulatedTokens) {
		t := s.tokens[s.array.at+int(ahead)].Symbol
		if ahead > 0 {
			sim.observe(observation{tokenPlace(ahead), int32(t)})
		}
		ok := s.shiftSubparsers(t) && len(sim.shifted) <= mostSubparsers && s.mergeSubparsers()
		if !ok {
			return glr.Unknown
		}
		if len(sim.shifted) == 0 {
			return glr.Reject
		}
		first := sim.shifted[0].first
		if !slices.ContainsFunc(sim.shifted, func(p subparser) bool { return p.first != first }) {
			if first.IsShift() && ahead == 0 && t == end { // the array must not run off the end of the input
				return glr.Unknown
			}
			return first
		}
		if t == end {
			return glr.Unknown
		}
		sim.pending, sim.shifted = sim.shifted, sim.pending
	}
	return glr.Unknown
}

// shiftSubparsers runs each subparser until it has shifted t or died. It reports false if the simulation has to stop.
func (s *run) shiftSubparsers(t grammar.Symbol) bool {
	sim := &s.simulation
	sim.shifted = sim.shifted[:0]
	for len(sim.pending) > 0 {
		p := sim.pending[len(sim.pending)-1]
		sim.pending = sim.pending[:len(sim.pending)-1]
		if p.next == glr.Unknown {
			p.next = s.Table.Action(s.RowOf(p.top), t)
		}
		for p.next.IsReduction() {
			p.top = s.simulateReduction(p.top, p.next.Production(), t)
			if p.top == none {
				return false
			}
			p.next = s.Table.Action(s.RowOf(p.top), t)
		}
		switch {
		case p.next.IsConflict():
			for _, a := range s.Table.Actions(p.next) {
				sim.pending = append(sim.pending, subparser{p.top, a, p.first})
			}
		case p.next == glr.Accept:
			sim.shifted = append(sim.shifted, subparser{p.top, glr.Unknown, p.first})
		case p.next.IsShift():
			top := s.AddVertex(p.top, p.next.Target(), chosen(s.lastRecord(p.top)))
			sim.shifted = append(sim.shifted, subparser{top, glr.Unknown, p.first})
		}
	}
	return true
}

// simulateReduction returns the top after a reduction, or none if the simulation has to stop.
func (s *run) simulateReduction(top glr.Vertex, production int, t grammar.Symbol) glr.Vertex {
	sim, r := &s.simulation, s.Table.Reductions[production]
	under, isOnly := s.under(top, r.Length)
	isOld := under < sim.firstVertex
	if isOld {
		s.observeState(under)
	}
	sim.movesLeft--
	if !isOnly || sim.movesLeft < 0 {
		return none
	}
	next, last := glr.Top{Under: under, Row: s.Table.GotoAfter(s.RowOf(under), production)}, s.lastRecord(top)
	if s.driver.isRightRecursive[production] && isOld && !sim.isRepeatable {
		next, _ = s.endOfChain(next, t)
		last = record.None
	} else if r.UserProduction != none {
		last = sim.records.Add(r.UserProduction, last, s.lastRecord(under))
	}
	return s.AddVertex(next.Under, next.Row, chosen(last))
}

// lastRecord returns the record of the nearest nonterminal at or below a vertex, or record.None if that is not at hand.
func (s *run) lastRecord(v glr.Vertex) int32 {
	if v < s.array.floor().twins {
		return record.None
	}
	return s.FirstEdge(v).Label.Value()
}

// observeState notes that the verdict depends on the state of a vertex that was there before the simulation.
func (s *run) observeState(v glr.Vertex) {
	if v < s.array.floor().twins {
		s.simulation.isRepeatable = false
	} else if depth := int32(s.simulation.firstVertex - 1 - v); depth > 0 {
		s.simulation.observe(observation{stackPlace(depth), int32(s.RowOf(v))})
	}
}

func (sim *simulation) observe(o observation) {
	if sim.isRepeatable && !slices.Contains(sim.observations, o) {
		sim.observations = append(sim.observations, o)
		sim.isRepeatable = len(sim.observations) <= mostObservations
	}
}

// mergeSubparsers keeps the best of any subparsers that have the same stack. It reports false if it cannot tell which.
func (s *run) mergeSubparsers() bool {
	sim := &s.simulation
	kept := sim.shifted[:0]
	for _, p := range sim.shifted {
		i := slices.IndexFunc(kept, func(other subparser) bool { return s.isSameStack(p.top, other.top) })
		if i < 0 {
			kept = append(kept, p)
			continue
		}
		order := s.compareStacks(p.top, kept[i].top)
		if order == 0 {
			return false
		}
		sim.verdict.dropsTrees = true
		if order < 0 {
			kept[i] = p
		}
	}
	sim.shifted = kept
	return true
}

// isSameStack reports whether two subparsers have pushed the same states on the same vertex.
func (s *run) isSameStack(a, b glr.Vertex) bool {
	for a != b && min(a, b) >= s.simulation.firstVertex && s.RowOf(a) == s.RowOf(b) {
		a, b = s.FirstEdge(a).To, s.FirstEdge(b).To
	}
	return a == b
}

// compareStacks orders two stacks with the same states by their lowest phrases that differ.
// It returns 0 if the trees that the simulation has built do not tell.
func (s *run) compareStacks(a, b glr.Vertex) (order int) {
	for phrases := 0; a != b; a, b = s.FirstEdge(a).To, s.FirstEdge(b).To {
		x := s.Table.Symbol(s.RowOf(a))
		if s.G.IsTerminal(x) {
			continue
		}
		phrases++
		own, ok := s.simulation.records.Compare(s.lastRecord(a), s.lastRecord(b))
		// If an operand ends at different places, the order depends on operators that are still to come.
		if !ok || own != 0 && phrases > 1 && s.In.Grammar.IsOperatorRule(s.G.Ancestor(x, s.In.Grammar)) {
			return 0
		}
		if own != 0 {
			order = own
		}
	}
	return order
}
