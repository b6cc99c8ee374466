package lex

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// A match is what the rules make of the text at one place.
type match struct {
	dfa.Outcome
	end int
	err error // with Unknown: why the text up to end is a malformed token
}

func noMatch(start int) match { return malformed(start, nil) }

func malformed(end int, err error) match { return match{dfa.Outcome{Symbol: Unknown}, end, err} }

var errTooDeep = errors.New("this token opens too many nested parts that are not closed")

// match returns the token that begins at start in the current mode.
func (s *Stream) match(start int) match {
	rules, spelled := s.lexer.rules, noMatch(start)
	if s.modes.current == 0 {
		spelled.Symbol, spelled.end = s.spelling(start)
	}
	// Where a hook finds a token the patterns do not run: --[^\n]* would read
	// the rest of a line again for each --[[comment]] in it.
	switch hooked := s.askHooks(start); {
	case hooked.err != nil || hooked.end > spelled.end:
		return hooked
	case hooked.end > start:
		return spelled
	}
	r := s.patterns.longest(s.ctx, rules.Patterns, s.modes.current, s.text, start)
	s.furthest = max(s.furthest, r.reach)
	switch {
	case r.undecided:
		return s.undecided(r)
	case r.pattern >= 0 && (r.end > spelled.end || r.metEnd || spelled.Symbol == Unknown):
		return match{Outcome: rules.Outcomes[r.pattern], end: r.end}
	}
	return spelled
}

// undecided returns the mistake for a run that was cut short.
func (s *Stream) undecided(r run) match { return malformed(r.reach, cmp.Or(s.ctx.Err(), errTooDeep)) }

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

// memoSpacing is the size in bytes of a block. A memo keeps states only where a block begins.
// So a run that has joined a failed one may go on for one block before it finds that out.
const memoSpacing = 64

// A memo holds the states in which a machine is known to match nothing more,
// by place in one text. Without it the rules a and a*b would take quadratic
// time on aaaa… (Reps, "Maximal-munch" tokenization in linear time).
type memo struct {
	base   int        // the block of failed[0]
	failed [][]string // the keys of the states, at the first character boundary of each block
	// Failed runs through nested calls never meet in one state, so a memo cannot stop them.
	// They are bounded instead, and wasted counts their bytes.
	wasted int
}

// mostWasted returns how many bytes the failed runs through nested calls may read in a text.
func mostWasted(text string) int { return 1<<20 + len(text) }

// forget drops what lies before pos.
func (m *memo) forget(pos int) {
	block := pos / memoSpacing
	m.failed = m.failed[min(block-m.base, len(m.failed)):]
	m.base = block
}

func (m *memo) has(block int, state *dfa.State) bool {
	i := block - m.base
	return i < len(m.failed) && slices.Contains(m.failed[i], state.Key())
}

// A run is what a machine finds from one place.
type run struct {
	pattern   int  // the one with the longest match, or -1
	end       int  // of that match
	metEnd    bool // whether it has taken in the end of the text, which makes it longer
	reach     int  // up to where the machine was alive
	undecided bool // whether the context or a bound on nesting may have kept it from a longer match
}

// longest finds the longest match of the patterns of a mode. This is the rule of maximal munch:
//
//	run the DFA from start until it has no move, or the memo says that it will fail
//	on the way, note each accepting state
//	the match ends at the last of those
func (m *memo) longest(ctx context.Context, machine *dfa.Machine, mode int, text string, start int) run {
	state := machine.Start(mode)
	r, lastAccepting := run{pattern: state.Accept(), end: start, reach: start}, state
	nested := start // the last offset at which a call was open
	for block := uint(start) / memoSpacing; r.reach < len(text); {
		c, size := rune(text[r.reach]), 1
		if c >= utf8.RuneSelf {
			c, size = dfa.Decode(text[r.reach:])
		}
		next := machine.Step(state, c)
		if next == dfa.Dead {
			break
		}
		state, r.reach = next, r.reach+size
		if p := state.Accept(); p >= 0 {
			r.pattern, r.end, lastAccepting = p, r.reach, state
		}
		if state.Depth() > 0 {
			nested = r.reach
		}
		if b := uint(r.reach) / memoSpacing; b != block {
			block = b
			if ctx.Err() != nil {
				return run{pattern: -1, reach: len(text), undecided: true}
			}
			if m.has(int(b), state) {
				break
			}
		}
	}
	if r.reach == len(text) {
		if last := machine.StepEnd(state); last.Accept() >= 0 {
			return run{pattern: last.Accept(), end: r.reach, metEnd: true, reach: r.reach, undecided: last.IsPartial()}
		}
	}
	r.undecided = state.IsPartial()
	if nested-r.end > memoSpacing {
		m.wasted += nested - r.end
		r.undecided = r.undecided || m.wasted > mostWasted(text)
	}
	if r.reach-max(r.end, nested) > memoSpacing && !r.undecided {
		m.record(machine, lastAccepting, text, r.end, r.reach)
	}
	return r
}

// record notes the failed run that is in state at pos and goes on until reach.
func (m *memo) record(machine *dfa.Machine, state *dfa.State, text string, pos, reach int) {
	if missing := reach/memoSpacing - m.base + 1 - len(m.failed); missing > 0 {
		m.failed = append(m.failed, make([][]string, missing)...)
	}
	for block := pos / memoSpacing; pos < reach; {
		r, size := dfa.Decode(text[pos:])
		state, pos = machine.Step(state, r), pos+size
		if b := pos / memoSpacing; b != block {
			block = b
			if state.Depth() == 0 && !m.has(b, state) {
				m.failed[b-m.base] = append(m.failed[b-m.base], state.Key())
			}
		}
	}
}
