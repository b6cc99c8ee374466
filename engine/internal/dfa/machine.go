// Package dfa compiles the token rules of a grammar into automata. The
// engine's lexer runs them and the code generator writes them out, so that both
// cut text alike.
package dfa

import (
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"
)

// A State is a state of one Machine.
type State int32

// The states that every machine has.
const (
	Dead  State = iota // no match can follow
	Start              // nothing has been read
)

// A Machine is a DFA that runs several patterns at once. It reads classes of
// characters that no pattern tells apart, so that \pL costs no more than [a-z].
type Machine struct {
	ascii   [utf8.RuneSelf]int32 // the class of each such character
	bounds  []rune               // where each run of one class begins, ascending from 0
	classes []int32              // of the runs
	width   int                  // the number of classes
	next    []State              // by state, then class
	accept  []int32              // by state
	rivals  []int32              // by pattern: an earlier one that matches some text of it, or -1
}

// NumStates returns the number of states, Dead included.
func (m *Machine) NumStates() int { return len(m.accept) }

// Accept returns the index of the first pattern that matches in s, or -1.
func (m *Machine) Accept(s State) int { return int(m.accept[s]) }

// Step returns the state after reading r in s.
func (m *Machine) Step(s State, r rune) State {
	if r < utf8.RuneSelf {
		return m.next[int(s)*m.width+int(m.ascii[r])]
	}
	return m.next[int(s)*m.width+int(m.class(r))]
}

func (m *Machine) class(r rune) int32 {
	if r > unicode.MaxRune {
		r = utf8.RuneError // a byte that is not UTF-8, as Go's regexp sees it
	}
	i, found := slices.BinarySearch(m.bounds, r)
	if !found {
		i--
	}
	return m.classes[i]
}

// IsFinal reports whether every character leads from s to Dead.
func (m *Machine) IsFinal(s State) bool {
	return slices.Max(m.next[int(s)*m.width:][:m.width]) == Dead
}

// A Range is the characters from Lo to Hi inclusive.
type Range struct{ Lo, Hi rune }

// Runs yields all characters in ascending ranges, each with its class.
func (m *Machine) Runs() iter.Seq2[Range, int] {
	return func(yield func(Range, int) bool) {
		for i, lo := range m.bounds {
			hi := unicode.MaxRune
			if i+1 < len(m.bounds) {
				hi = m.bounds[i+1] - 1
			}
			if !yield(Range{lo, hi}, int(m.classes[i])) {
				return
			}
		}
	}
}

// Decode returns the first character of text, which must not be empty, and its
// size. A byte that is not UTF-8 is a character of its own, above unicode.MaxRune.
func Decode(text string) (rune, int) {
	if text[0] < utf8.RuneSelf {
		return rune(text[0]), 1
	}
	r, size := utf8.DecodeRuneInString(text)
	if size == 1 {
		r = unicode.MaxRune + rune(text[0])
	}
	return r, size
}
