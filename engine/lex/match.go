package lex

import (
	"slices"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// match returns the token that begins at start, which is inside the text, or
// Unknown. With a hook's error comes the end of the malformed token.
func (s *Stream) match(start int) (symbol grammar.Symbol, end int, err error) {
	rules := s.lexer.rules
	symbol, end = s.spelling(start)
	// Where a hook finds a token the patterns do not run: --[^\n]* would read
	// the rest of a line again for each --[[comment]] in it.
	if hooked, hookEnd, err := s.askHooks(start); err != nil || hookEnd > end {
		return hooked, hookEnd, err
	} else if hookEnd > start {
		return symbol, end, nil
	}
	pattern, patternEnd, reach := s.patterns.longest(rules.Patterns, s.text, start)
	s.clear = max(s.clear, reach)
	if patternEnd > end {
		return rules.Symbols[pattern], patternEnd, nil
	}
	return symbol, end, nil
}

// spelling returns the longest spelling at start.
func (s *Stream) spelling(start int) (symbol grammar.Symbol, end int) {
	trie := s.lexer.rules.Trie
	symbol, end = Unknown, start
	for node, pos := dfa.Root, start; pos < len(s.text) && !trie.IsLeaf(node); {
		r, size := dfa.Decode(s.text[pos:])
		node, pos = trie.Step(node, r), pos+size
		if t, ok := trie.Symbol(node); ok {
			symbol, end = t, pos
		}
	}
	return symbol, end
}

// memoSpacing is the number of bytes between the places at which a memo keeps
// states. A run that joins a failed one goes at most this far before it is told.
const memoSpacing = 64

// A memo holds the states in which a machine is known to match nothing more,
// by place in one text. Without it the rules a and a*b would take quadratic
// time on aaaa… (Reps, "Maximal-munch" tokenization in linear time).
type memo struct {
	base   int           // the block of failed[0]
	failed [][]dfa.State // at the first character boundary of each block
}

// forget drops what lies before pos.
func (m *memo) forget(pos int) {
	block := pos / memoSpacing
	m.failed = m.failed[min(block-m.base, len(m.failed)):]
	m.base = block
}

func (m *memo) has(block int, state dfa.State) bool {
	i := block - m.base
	return i < len(m.failed) && slices.Contains(m.failed[i], state)
}

// longest returns the pattern with the longest match at start and its end, or
// -1 and start, and the offset up to which the machine was alive.
func (m *memo) longest(machine *dfa.Machine, text string, start int) (pattern, end, reach int) {
	pattern, end, reach = -1, start, start
	state, atEnd := dfa.Start, dfa.Start
	for block := uint(start) / memoSpacing; reach < len(text); {
		r, size := rune(text[reach]), 1
		if r >= utf8.RuneSelf {
			r, size = dfa.Decode(text[reach:])
		}
		if state = machine.Step(state, r); state == dfa.Dead {
			break
		}
		reach += size
		if p := machine.Accept(state); p >= 0 {
			pattern, end, atEnd = p, reach, state
		}
		if b := uint(reach) / memoSpacing; b != block {
			if block = b; m.has(int(b), state) {
				break
			}
		}
	}
	if reach-end > memoSpacing {
		m.record(machine, atEnd, text, end, reach)
	}
	return pattern, end, reach
}

// record notes the failed run that is in state at pos and goes on until reach.
func (m *memo) record(machine *dfa.Machine, state dfa.State, text string, pos, reach int) {
	if missing := reach/memoSpacing - m.base + 1 - len(m.failed); missing > 0 {
		m.failed = append(m.failed, make([][]dfa.State, missing)...)
	}
	for block := pos / memoSpacing; pos < reach; {
		r, size := dfa.Decode(text[pos:])
		state, pos = machine.Step(state, r), pos+size
		if b := pos / memoSpacing; b != block {
			if block = b; !m.has(b, state) {
				m.failed[b-m.base] = append(m.failed[b-m.base], state)
			}
		}
	}
}
