package parse

import "lookahead/engine/grammar"

// A thread is one stack in a probe, with the action that is due on it, if that is known.
type thread struct {
	top    int32
	due    action
	option action // the one that it began with
}

// What a probe may take before it leaves the choice to the graph.
const (
	probeTokens  = 8
	probeThreads = 8
	probeMoves   = 400
)

// probe follows each action of a choice over the next tokens, and builds
// nothing. It returns the only one that survives, or else the choice.
func (s *stacks) probe(choice action) action {
	fresh := int32(len(s.vertices))
	defer func() { s.vertices = s.vertices[:fresh] }()
	threads, top := s.threads[0][:0], s.plain.vertexOf(int32(len(s.plain.entries)-1))
	for _, a := range s.cache.choices[choice-firstChoice] {
		threads = append(threads, thread{top, a, a})
	}
	shifted, moves := s.threads[1], probeMoves
	defer func() { s.threads = [2][]thread{threads, shifted} }()
	for _, token := range s.tokens[s.plain.at:min(s.plain.at+probeTokens, len(s.tokens))] {
		var ok bool
		threads, shifted, ok = s.probeToken(threads, shifted[:0], token.Symbol, fresh, &moves)
		switch {
		case !ok || len(shifted) > probeThreads:
			return choice
		case len(shifted) == 0:
			return reject
		}
		survivor, haveMet := s.survivor(shifted)
		switch {
		case haveMet, survivor.isShift() && s.tokens[s.plain.at].Symbol == s.rules.G.End():
			return choice
		case survivor != unknown:
			return survivor
		}
		threads, shifted = shifted, threads
	}
	return choice
}

// probeToken takes each thread up to its shift of t, if it gets there. It reports false if it cannot tell.
func (s *stacks) probeToken(threads, shifted []thread, t grammar.Symbol, fresh int32, moves *int) (_, _ []thread, ok bool) {
	for len(threads) > 0 {
		th := threads[len(threads)-1]
		threads = threads[:len(threads)-1]
		if th.due == unknown {
			th.due = s.cache.action(s.rowOf(th.top), t)
		}
		for th.due.isReduction() {
			p := th.due.production()
			under, isOne := s.under(th.top, s.cache.reductions[p].length)
			if *moves--; !isOne || *moves < 0 {
				return threads, shifted, false
			}
			pushed := s.cache.after(s.rowOf(under), p)
			if s.cache.reductions[p].recurs && under < fresh {
				under, pushed, _ = s.descend(under, pushed, t)
			}
			th.top, th.due = s.addVertex(pushed, edge{under, none, none}), s.cache.action(pushed, t)
		}
		switch {
		case th.due.isChoice():
			for _, a := range s.cache.choices[th.due-firstChoice] {
				threads = append(threads, thread{th.top, a, th.option})
			}
		case th.due == finish:
			shifted = append(shifted, thread{th.top, unknown, th.option})
		case th.due.isShift():
			shifted = append(shifted, thread{s.addVertex(row(th.due), edge{th.top, none, none}), unknown, th.option})
		}
	}
	return threads, shifted, true
}

// survivor returns the option of all the threads if they have one, and
// whether two options have led to the same stack, which is an ambiguity.
func (s *stacks) survivor(threads []thread) (option action, haveMet bool) {
	option = threads[0].option
	for i, a := range threads {
		for _, b := range threads[:i] {
			if a.option != b.option {
				option, haveMet = unknown, haveMet || s.areAlike(a.top, b.top)
			}
		}
	}
	return option, haveMet
}

// areAlike reports whether two stacks are seen to have the same states.
func (s *stacks) areAlike(a, b int32) bool {
	const deepest = 4
	for range deepest {
		if a == b || a <= 0 || b <= 0 || s.vertices[a].row != s.vertices[b].row {
			break
		}
		a, b = s.vertices[a].to, s.vertices[b].to
	}
	return a == b
}
