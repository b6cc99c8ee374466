// Package pairs holds a hash table for inner loops. It is not for outside programs.
package pairs

import "math/bits"

// A Table is a hash table from pairs of integers to integers, with linear probing. Unlike
// a Go map it is cleared in constant time, so one large use does not slow down all later ones.
type Table struct {
	entries    []entry
	used       int
	shift      uint8  // leaves of a hash as many bits as an index has
	generation uint32 // entries of other generations are empty
}

type entry struct {
	a, b, value int32
	generation  uint32
}

// Clear empties the table.
func (t *Table) Clear() {
	t.used = 0
	t.generation++
	if t.generation == 0 { // the count has gone round
		clear(t.entries)
		t.generation++
	}
}

// Add stores value under (a, b) unless something is there, and returns what is there now.
func (t *Table) Add(a, b, value int32) (stored int32, added bool) {
	if 2*t.used >= len(t.entries) {
		old, generation := t.entries, t.generation
		t.entries = make([]entry, max(2*len(old), 64))
		t.shift = uint8(bits.LeadingZeros64(uint64(len(t.entries) - 1)))
		t.Clear()
		for _, e := range old {
			if e.generation == generation {
				t.Add(e.a, e.b, e.value)
			}
		}
	}
	e := t.place(a, b)
	if e.generation == t.generation {
		return e.value, false
	}
	*e = entry{a, b, value, t.generation}
	t.used++
	return value, true
}

// Get returns what is stored under (a, b).
func (t *Table) Get(a, b int32) (value int32, ok bool) {
	if t.used == 0 {
		return 0, false
	}
	if e := t.place(a, b); e.generation == t.generation {
		return e.value, true
	}
	return 0, false
}

// place returns the entry that has (a, b), or else the empty one where it belongs.
func (t *Table) place(a, b int32) *entry {
	const goldenRatio = 0x9E3779B97F4A7C15 // the multiplier of Fibonacci hashing
	mask := uint64(len(t.entries) - 1)
	for i := (uint64(uint32(a))<<32 | uint64(uint32(b))) * goldenRatio >> (t.shift & 63); ; i++ {
		if e := &t.entries[i&mask]; e.generation != t.generation || e.a == a && e.b == b {
			return e
		}
	}
}
