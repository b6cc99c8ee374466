package vm

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// This file traverses tables.
//
// Gopher-lua lists the keys of the hash part in the order of insertion. A deleted
// key stays in that list, so that a traversal can go on from it. Here deleted keys
// are forgotten once there are many, or else a queue would get slower with use.

const (
	// fewDeleted is a number of deleted keys that is not worth forgetting.
	fewDeleted = 32
	// An array becomes sparse once next has skipped maxSkips times its size in
	// long runs of holes. By then the skipping has cost about as much as the move.
	maxSkips = 64
)

// next returns the entry after key, or two nils. The indexes come first, in
// rising order. The other keys follow in the order of insertion.
func (t *table) next(L *lua.LState, key lua.LValue) (lua.LValue, lua.LValue) {
	position := 0
	if i := asIndex(key); i > 0 || isNil(key) {
		following := t.indexAfter(L, i)
		if following > 0 {
			return lua.LNumber(following), t.getInt(following)
		}
	} else if p, known := t.k2i[key]; known {
		position = p + 1
	}
	// A traversal goes on from the start if its key is forgotten, since all keys
	// before that one were deleted too.
	if position == 0 {
		position = t.skipDeletedKeys()
	}
	for _, key := range t.keys[position:] {
		if value := t.public().RawGetH(key); !isNil(value) && asIndex(key) == 0 {
			return key, value
		}
	}
	return lua.LNil, lua.LNil
}

// indexAfter returns the lowest index above i that has a value, or 0.
func (t *table) indexAfter(L *lua.LState, i int) int {
	t.gather()
	slot, end := i, len(t.array)
	for slot < end && isNil(t.array[slot]) {
		slot++
	}
	if slot-i > maxHole && HostOf(L).inScript {
		t.countSkippedHoles(HostOf(L), slot-i)
	}
	if slot < end {
		return slot + 1
	}
	if sparse := t.sparse(); sparse != nil {
		return sparse.above(i)
	}
	return 0
}

// countSkippedHoles makes an array sparse if traversals spend their time on its holes.
func (t *table) countSkippedHoles(h *Host, holes int) {
	x := t.extend()
	x.holesSkipped += holes
	if x.holesSkipped/maxSkips > len(t.array) {
		x.holesSkipped = 0
		t.makeSparse(h)
	}
}

// skipDeletedKeys returns the position of the first key with a value. If there
// are many keys before it, they are forgotten.
func (t *table) skipDeletedKeys() int {
	start := 0
	if x := t.extension(); x != nil {
		start = x.firstKey
	}
	first := start
	for first < len(t.keys) && t.isDeleted(t.keys[first]) {
		first++
	}
	if first-start <= fewDeleted {
		return first
	}
	x := t.extend()
	for x.firstKey < len(t.keys) && t.isDeleted(t.keys[x.firstKey]) {
		t.forgetKey(t.keys[x.firstKey])
		x.firstKey++
	}
	if 2*x.firstKey > len(t.keys) {
		t.keys, t.k2i = slices.Concat(t.keys[:1], t.keys[x.firstKey:]), nil
		t.renumberKeys(x)
	}
	return x.firstKey
}

// forgetDeletedKeys forgets the deleted keys if they outnumber the others. It is
// called when a key is added, which in Lua ends every traversal of the table.
// Yet a key that a local variable holds is kept, so that a loop can go on from it.
func (t *table) forgetDeletedKeys(L *lua.LState) {
	registers := private(L).reg
	live := len(t.dict) + len(t.strdict)
	if len(t.keys)-live <= live+fewDeleted+2*registers.top {
		return
	}
	x := t.extend()
	held := map[int]bool{}
	for _, v := range registers.array[:registers.top] {
		if position, known := t.k2i[v]; known {
			held[position] = true
		}
	}
	kept := []lua.LValue{x}
	for position, key := range t.keys {
		if held[position] || !t.isDeleted(key) {
			kept = append(kept, key)
		}
	}
	t.keys, t.k2i = kept, nil
	t.renumberKeys(x)
}

// forgetKey takes a deleted key out of the list of keys. The others keep their positions.
func (t *table) forgetKey(key lua.LValue) {
	if position, known := t.k2i[key]; known {
		t.keys[position] = lua.LNil
		delete(t.k2i, key)
	}
}

func (t *table) isDeleted(key lua.LValue) bool { return isNil(t.public().RawGetH(key)) }

// renumberKeys records the position of each key after the extension x.
func (t *table) renumberKeys(x *extension) {
	x.firstKey = 1
	if t.k2i == nil {
		t.k2i = make(map[lua.LValue]int, len(t.keys)-1)
	}
	for position := 1; position < len(t.keys); position++ {
		t.k2i[t.keys[position]] = position
	}
}
