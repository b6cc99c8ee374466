package dfa

import (
	"encoding/binary"
	"iter"
	"slices"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/internal/work"
)

// An alphabet sorts characters into classes that no pattern tells apart, so
// that \pL costs no more than [a-z].
type alphabet struct {
	ascii   [utf8.RuneSelf]int32 // the class of each such character
	bounds  []rune               // where each run of one class begins, ascending from 0
	classes []int32              // of the runs
	sets    [][]int32            // by class: the sets that hold it, ascending
}

// runsPerState is the work on an alphabet that is charged as one state.
const runsPerState = 256

// partition puts characters that are in the same sets into one class. A set is
// pairs of a first and a last character. The result is nil if the meter fails.
func partition(meter *work.Meter, sets [][]rune) *alphabet {
	a := &alphabet{bounds: []rune{0, unicode.MaxRune}}
	for _, pairs := range sets {
		for i := 0; i < len(pairs); i += 2 {
			a.bounds = append(a.bounds, pairs[i], min(pairs[i+1]+1, unicode.MaxRune))
		}
	}
	slices.Sort(a.bounds)
	a.bounds = slices.Compact(a.bounds)

	members := make([][]int32, len(a.bounds)) // the sets that hold each run
	for set, pairs := range sets {
		runs := 0
		for i := 0; i < len(pairs); i += 2 {
			run, _ := slices.BinarySearch(a.bounds, pairs[i])
			for ; run < len(a.bounds) && a.bounds[run] <= pairs[i+1]; run++ {
				members[run] = append(members[run], int32(set))
				runs++
			}
		}
		if !meter.Spend(runs / runsPerState) {
			return nil
		}
	}
	classes := make(map[string]int32)
	for _, sets := range members {
		key := string(pack(sets))
		class, ok := classes[key]
		if !ok {
			class = int32(len(classes))
			classes[key] = class
			a.sets = append(a.sets, sets)
		}
		a.classes = append(a.classes, class)
	}
	for c := range a.ascii {
		a.ascii[c] = a.lookUp(rune(c))
	}
	return a
}

func pack(list []int32) (key []byte) {
	for _, n := range list {
		key = binary.AppendUvarint(key, uint64(n))
	}
	return key
}

func (a *alphabet) class(r rune) int32 {
	if r < utf8.RuneSelf {
		return a.ascii[r]
	}
	return a.lookUp(r)
}

func (a *alphabet) lookUp(r rune) int32 {
	if r > unicode.MaxRune {
		r = utf8.RuneError // a byte that is not UTF-8, as Go's regexp sees it
	}
	i, found := slices.BinarySearch(a.bounds, r)
	if !found {
		i--
	}
	return a.classes[i]
}

// endClass returns the class of the end of the text, which follows all others.
func (a *alphabet) endClass() int32 { return int32(len(a.sets)) }

func (a *alphabet) holds(set, class int32) bool {
	if class == a.endClass() {
		return false
	}
	_, found := slices.BinarySearch(a.sets[class], set)
	return found
}

// A Range is the characters from Lo to Hi inclusive.
type Range struct{ Lo, Hi rune }

// Runs yields all characters in ascending ranges, each with its class.
func (a *alphabet) Runs() iter.Seq2[Range, int] {
	return func(yield func(Range, int) bool) {
		for i, lo := range a.bounds {
			hi := unicode.MaxRune
			if i+1 < len(a.bounds) {
				hi = a.bounds[i+1] - 1
			}
			if !yield(Range{lo, hi}, int(a.classes[i])) {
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
