package parse

// A pairTable maps pairs of integers to nodes. Unlike a Go map it is cleared in
// constant time, so one large Earley set does not slow down all later ones.
type pairTable struct {
	entries    []pairEntry
	used       int
	generation uint32 // entries of other generations are empty
}

type pairEntry struct {
	a, b, value int32
	generation  uint32
}

func (t *pairTable) clear() { t.used, t.generation = 0, t.generation+1 }

// add stores value under (a, b) unless something is there, and returns what is there now.
func (t *pairTable) add(a, b, value int32) (stored int32, added bool) {
	if 2*t.used >= len(t.entries) {
		old, generation := t.entries, t.generation
		t.entries = make([]pairEntry, max(2*len(old), 64))
		t.clear()
		for _, e := range old {
			if e.generation == generation {
				t.add(e.a, e.b, e.value)
			}
		}
	}
	mask := uint64(len(t.entries) - 1)
	for i := (uint64(uint32(a))<<32 | uint64(uint32(b))) * 0x9E3779B97F4A7C15 >> 32 & mask; ; i = (i + 1) & mask {
		switch e := &t.entries[i]; {
		case e.generation != t.generation:
			*e = pairEntry{a, b, value, t.generation}
			t.used++
			return value, true
		case e.a == a && e.b == b:
			return e.value, false
		}
	}
}
