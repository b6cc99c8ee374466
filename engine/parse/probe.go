package parse

import (
	"slices"

	"lookahead/engine/grammar"
)

// A probe follows each action of a choice over the next tokens. Most die
// there. Of two that come to the same stack, only that with the better tree goes on.
// If all that are left began with one action, the plain stack can take it.
//
// The vertices of a probe have one edge each, and its "over" is what "last" is in an entry.
type probe struct {
	fresh            int32 // its first vertex
	moves            int   // that it may still make
	threads, shifted []thread
	records          records // which go on from those of the parse, and are dropped again
	verdict          verdict
	looks            []look // at the input and the stack, in order
	isRepeatable     bool   // whether the verdict follows from those looks alone
}

// A thread is one stack in a probe, with the action that is due on it, if that is known.
type thread struct {
	top    int32
	due    action
	option action // the one that it began with
}

// What a probe may take before it leaves the choice to the graph.
const (
	probeTokens  = 12
	probeThreads = 8
	probeMoves   = 600
	probeLooks   = 24 // beyond which its verdict is not worth keeping
)

// settle returns the action to take at a choice, or else the choice.
func (s *stacks) settle(choice action) action {
	v, ok := s.recall(choice)
	if !ok {
		v = s.runProbe(choice)
	}
	s.ambiguous = s.ambiguous || v.dropsTrees
	return v.action
}

func (s *stacks) runProbe(choice action) verdict {
	p := &s.probe
	p.fresh, p.moves, p.verdict = int32(len(s.vertices)), probeMoves, verdict{}
	p.threads, p.looks, p.isRepeatable = p.threads[:0], p.looks[:0], true
	p.records.continueFrom(&s.records, probeMoves)
	for _, a := range s.cache.choices[choice-firstChoice].actions {
		p.threads = append(p.threads, thread{s.plain.vertexOf(int32(len(s.plain.entries) - 1)), a, a})
	}
	if p.verdict.action = s.followThreads(); p.verdict.action == unknown {
		p.verdict = verdict{action: choice}
	}
	s.vertices = s.vertices[:p.fresh]
	if p.isRepeatable && s.err() == nil { // a probe that was cut short says nothing of later ones
		s.cache.remember(choice, p.looks, p.verdict)
	}
	return p.verdict
}

// followThreads returns the one option that survives, reject if none does, and otherwise unknown.
func (s *stacks) followThreads() action {
	p, end := &s.probe, s.rules.G.End()
	for ahead := range int32(probeTokens) {
		t := s.tokens[s.plain.at+int(ahead)].Symbol
		if ahead > 0 {
			p.note(look{place(ahead), int32(t)})
		}
		if !s.probeToken(t) || len(p.shifted) > probeThreads || !s.mergeThreads() {
			break
		}
		if len(p.shifted) == 0 {
			return reject
		}
		option := p.shifted[0].option
		if !slices.ContainsFunc(p.shifted, func(th thread) bool { return th.option != option }) {
			if option.isShift() && ahead == 0 && t == end { // the plain stack must not run off the end of the input
				break
			}
			return option
		}
		if t == end {
			break
		}
		p.threads, p.shifted = p.shifted, p.threads
	}
	return unknown
}

// probeToken takes each thread up to its shift of t, if it gets there. It reports false if it cannot tell.
func (s *stacks) probeToken(t grammar.Symbol) bool {
	p := &s.probe
	for p.shifted = p.shifted[:0]; len(p.threads) > 0; {
		th := p.threads[len(p.threads)-1]
		p.threads = p.threads[:len(p.threads)-1]
		if th.due == unknown {
			th.due = s.cache.action(s.rowOf(th.top), t)
		}
		for th.due.isReduction() {
			if th.top = s.probeReduction(th.top, th.due.production(), t); th.top == none {
				return false
			}
			th.due = s.cache.action(s.rowOf(th.top), t)
		}
		switch {
		case th.due.isChoice():
			for _, a := range s.cache.choices[th.due-firstChoice].actions {
				p.threads = append(p.threads, thread{th.top, a, th.option})
			}
		case th.due == finish:
			p.shifted = append(p.shifted, thread{th.top, unknown, th.option})
		case th.due.isShift():
			top := s.addVertex(row(th.due), edge{th.top, s.lastOf(th.top), none})
			p.shifted = append(p.shifted, thread{top, unknown, th.option})
		}
	}
	return true
}

// probeReduction returns the top after a reduction, or none if the probe has to stop.
func (s *stacks) probeReduction(top int32, production int, t grammar.Symbol) int32 {
	p, r := &s.probe, s.cache.reductions[production]
	under, isOne := s.under(top, r.length)
	if under < p.fresh {
		s.noteLanding(under)
	}
	if p.moves--; !isOne || p.moves < 0 {
		return none
	}
	pushed, last := s.cache.after(s.rowOf(under), production), s.lastOf(top)
	if r.recurs && under < p.fresh && !p.isRepeatable {
		under, pushed, _ = s.descend(under, pushed, t)
		last = 0
	} else if r.recorded != none {
		last = p.records.add(record{r.recorded, last, s.lastOf(under)})
	}
	return s.addVertex(pushed, edge{under, last, none})
}

// lastOf returns the record of the nearest nonterminal at or below a vertex, or 0 if that is not at hand.
func (s *stacks) lastOf(v int32) int32 {
	switch {
	case v < 0:
		return s.plain.entries[^v].last
	case v >= s.probe.fresh:
		return s.vertices[v].over
	}
	return 0
}

// noteLanding notes a look at the state of a vertex that was there before the probe.
func (s *stacks) noteLanding(v int32) {
	if v >= 0 || ^v <= s.plain.floors[len(s.plain.floors)-1] {
		s.probe.isRepeatable = false
	} else if depth := int32(len(s.plain.entries)-1) - ^v; depth > 0 {
		s.probe.note(look{place(-depth), int32(s.rowOf(v))})
	}
}

func (p *probe) note(l look) {
	if p.isRepeatable && !slices.Contains(p.looks, l) {
		p.looks = append(p.looks, l)
		p.isRepeatable = len(p.looks) <= probeLooks
	}
}

// mergeThreads keeps one of any threads that have the same stack. It reports false if it cannot tell which.
func (s *stacks) mergeThreads() bool {
	p := &s.probe
	kept := p.shifted[:0]
	for _, th := range p.shifted {
		i := slices.IndexFunc(kept, func(other thread) bool { return s.areAlike(th.top, other.top) })
		if i < 0 {
			kept = append(kept, th)
			continue
		}
		order := s.compareStacks(th.top, kept[i].top)
		if order == 0 {
			return false
		}
		if p.verdict.dropsTrees = true; order < 0 {
			kept[i] = th
		}
	}
	p.shifted = kept
	return true
}

// areAlike reports whether two stacks have the same states in the probe, and stand on the same vertex.
func (s *stacks) areAlike(a, b int32) bool {
	for a != b && min(a, b) >= s.probe.fresh && s.vertices[a].row == s.vertices[b].row {
		a, b = s.vertices[a].to, s.vertices[b].to
	}
	return a == b
}

// compareStacks orders two stacks that are alike by their lowest phrases that differ.
// It returns 0 if the trees that the probe has built do not tell.
func (s *stacks) compareStacks(a, b int32) (order int) {
	for phrases := 0; a != b; a, b = s.vertices[a].to, s.vertices[b].to {
		x := s.cache.symbol(s.vertices[a].row)
		if s.rules.G.IsTerminal(x) {
			continue
		}
		own, ok := s.probe.records.compareNew(s.vertices[a].over, s.vertices[b].over)
		// If an operand ends at different places, the operators that are still to come have a say.
		if phrases++; !ok || own != 0 && phrases > 1 && s.driver.user.IsOperatorRule(s.driver.toUser(x)) {
			return 0
		}
		if own != 0 {
			order = own
		}
	}
	return order
}
