package vm

import (
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// This file keeps a table's memory in proportion to its entries.
//
// A table has an array part and a hash part. An index is an integer key from 1
// up to lua.MaxArrayIndex. Gopher-lua keeps every index in the array part, and
// fills the slots below it with nil. Here an index far past the end of the array
// goes to the hash part instead, and is called a sparse index.
//
// Gopher-lua's Next and ForEach find a sparse index, but its other methods and
// its main loop do not. So handover.go moves sparse indexes to the array before the
// host's code runs. Every index of a list without holes is always in the array.
// A script cannot tell where an index is kept.

const (
	// maxHole is how far past the end of a list an index still belongs to the list.
	maxHole = 1024
	// maxGap is how far past the end of the array an index still goes to the array.
	// So many slots take about twice the memory of a sparse part.
	maxGap = 128
	// Sparse indexes move to the array once they would fill one new slot in denseRatio.
	denseRatio = 32
	// An array becomes sparse if it must grow while less than one slot in thinRatio is filled.
	thinRatio = 2 * denseRatio
	// An array of at most smallArray slots may be as thin as it likes.
	smallArray = 2 * maxGap
)

// An extension holds what gopher-lua's table has no fields for. Few tables have
// one. It is stored as the first of the table's keys, and has no value, so every
// traversal passes over it.
type extension struct {
	sparse         *sparsePart // nil if the array alone tells the indexes and the length
	firstKey       int         // the keys before this position have been forgotten
	holesSkipped   int         // how many empty slots next has passed in long runs
	awaitsHandover bool        // the next handover is to fill the table's gaps
}

// A sparsePart lists the sparse indexes of a table.
type sparsePart struct {
	keySet
	added int // how many were added since the array was last made sparse
	end   int // the table's length when it was last known
}

func (*extension) String() string       { return "extension" }
func (*extension) Type() lua.LValueType { return lua.LTUserData }

// extension returns the extension of t, or nil.
func (t *table) extension() *extension {
	if len(t.keys) == 0 {
		return nil
	}
	x, _ := t.keys[0].(*extension)
	return x
}

// extend returns the extension of t, which it makes if there is none.
func (t *table) extend() *extension {
	if x := t.extension(); x != nil {
		return x
	}
	x := new(extension)
	t.keys = slices.Insert(t.keys, 0, lua.LValue(x))
	t.renumberKeys(x)
	return x
}

// sparse returns the sparse part of t, or nil.
func (t *table) sparse() *sparsePart {
	if x := t.extension(); x != nil {
		return x.sparse
	}
	return nil
}

// ensureSparse returns the sparse part of t, which it makes if there is none.
func (t *table) ensureSparse() *sparsePart {
	x := t.extend()
	if x.sparse == nil {
		x.sparse = &sparsePart{end: t.public().Len()}
	}
	if t.array == nil {
		t.array = []lua.LValue{} // without an array, LTable.Next starts again at every sparse index
	}
	return x.sparse
}

// isNil is v == lua.LNil, which would cost a call for every empty slot.
func isNil(v lua.LValue) bool {
	_, ok := v.(*lua.LNilType)
	return ok
}

// asIndex returns key if it is an index, and otherwise 0.
func asIndex(key lua.LValue) int {
	n, ok := key.(lua.LNumber)
	if ok && n >= 1 && n < lua.LNumber(lua.MaxArrayIndex) && n == lua.LNumber(int(n)) {
		return int(n)
	}
	return 0
}

// get returns t[key] without metamethods.
func (t *table) get(key lua.LValue) lua.LValue {
	if i := asIndex(key); i > 0 {
		return t.getInt(i)
	}
	return t.public().RawGetH(key)
}

// getInt is get for any integer.
func (t *table) getInt(i int) lua.LValue {
	if 1 <= i && i <= len(t.array) && !isNil(t.array[i-1]) {
		return t.array[i-1]
	}
	if len(t.dict) == 0 {
		return lua.LNil
	}
	return t.public().RawGetH(lua.LNumber(i))
}

// set does t[key] = value without metamethods.
func (t *table) set(L *lua.LState, key, value lua.LValue) {
	if i := asIndex(key); i > 0 {
		t.setInt(L, i, value)
		return
	}
	known := len(t.keys)
	L.RawSet(t.public(), key, value)
	if len(t.keys) > known {
		t.forgetDeletedKeys(L)
	}
}

// setInt is set for any integer.
func (t *table) setInt(L *lua.LState, i int, value lua.LValue) {
	sparse := t.sparse()
	switch {
	case i < 1 || i >= lua.MaxArrayIndex:
		t.set(L, lua.LNumber(i), value)
	case isNil(value):
		t.deleteIndex(i)
	case i <= len(t.array) && (sparse == nil || !isNil(t.array[i-1])):
		t.array[i-1] = value
	case sparse == nil && (t.isNear(i) && !t.isTooThinFor(i) || !HostOf(L).inScript):
		t.growArray(i)
		t.array[i-1] = value
	default:
		t.setSparse(L, i, value)
	}
}

// setSparse stores a value that is not nil at an index of a table that needs a sparse part.
func (t *table) setSparse(L *lua.LState, i int, value lua.LValue) {
	sparse := t.ensureSparse()
	t.gather()
	isNew := isNil(t.getInt(i))
	if isNew && i <= t.listEnd()+maxHole {
		sparse.end = max(sparse.end, i)
	}
	switch {
	case i <= len(t.array):
		t.array[i-1] = value
	case isNew:
		t.addIndex(L, i, value)
	default:
		t.dict[lua.LNumber(i)] = value
	}
	if sparse.size == 0 && sparse.end == len(t.array) {
		t.extension().sparse = nil
	}
}

// addIndex stores a new index past the array of a table with a sparse part.
func (t *table) addIndex(L *lua.LState, i int, value lua.LValue) {
	h, sparse := HostOf(L), t.sparse()
	if h.inScript && t.isNear(i) && t.isTooThinFor(i) {
		t.makeSparse(h)
	}
	if t.isNear(i) || !h.inScript {
		t.growArray(i)
		t.array[i-1] = value
		return
	}
	t.addSparse(h, i, value)
	sparse.added++
	t.forgetDeletedKeys(L)
	// Half of the indexes must be new, or a queue would move back and forth.
	highest := sparse.highest()
	if sparse.size*denseRatio >= highest-len(t.array) && 2*sparse.added >= sparse.size {
		t.growArray(highest)
	}
}

// addSparse stores a new sparse index.
func (t *table) addSparse(h *Host, i int, value lua.LValue) {
	t.public().RawSetH(lua.LNumber(i), value)
	t.sparse().add(i)
	h.gaps.watch(t)
}

// deleteIndex does t[i] = nil. A Go host may be traversing t, and go on from i.
func (t *table) deleteIndex(i int) {
	t.gather()
	sparse := t.sparse()
	switch {
	case i > len(t.array) && sparse != nil:
		delete(t.dict, lua.LNumber(i))
		sparse.remove(i)
		if t.extension().awaitsHandover {
			t.forgetKey(lua.LNumber(i)) // the host will know i only as a slot of the array
		}
	case i > len(t.array):
	case sparse != nil && i > t.listEnd():
		t.array[i-1] = lua.LNil // the slots stay, or a handover might have to fill them again
	default:
		t.array[i-1] = lua.LNil
		t.trimArray()
	}
}

// trimArray drops the empty slots at the end, over which LTable.Len would walk on every call.
func (t *table) trimArray() {
	end := t.public().Len()
	if end < len(t.array) && len(t.keys) > 0 {
		t.extend() // from an index past the array, LTable.Next skips the first key
	}
	t.array = t.array[:end]
}

func (t *table) isNear(i int) bool { return i <= len(t.array)+maxGap }

// isTooThinFor reports whether the array must grow to hold index i, although it is mostly empty.
func (t *table) isTooThinFor(i int) bool {
	if i <= cap(t.array) || len(t.array) <= smallArray {
		return false
	}
	filled := 0
	for _, v := range t.array {
		if !isNil(v) {
			filled++
		}
		if filled*thinRatio >= len(t.array) {
			return false
		}
	}
	return true
}

// growArray gives the array at least n slots.
func (t *table) growArray(n int) {
	const firstCapacity = 8
	if n > cap(t.array) {
		t.array = slices.Grow(t.array, max(n, firstCapacity)-len(t.array))
	}
	for len(t.array) < n {
		t.array = append(t.array, lua.LNil)
	}
	t.gather()
}

// gather moves to the array the sparse indexes that lie within it or continue it.
func (t *table) gather() {
	sparse := t.sparse()
	for sparse != nil && sparse.size > 0 && sparse.lowest() <= len(t.array)+1 {
		i := sparse.lowest()
		if i > len(t.array) {
			t.array = append(t.array, lua.LNil)
		}
		t.array[i-1] = t.getInt(i)
		delete(t.dict, lua.LNumber(i))
		t.forgetKey(lua.LNumber(i))
		sparse.remove(i)
	}
}

// makeSparse moves the indexes after the first hole to the hash part. The length stays the same.
func (t *table) makeSparse(h *Host) {
	sparse := t.ensureSparse()
	t.gather()
	hole := slices.Index(t.array, lua.LNil)
	for slot := hole; slot < len(t.array); slot++ {
		if !isNil(t.array[slot]) {
			t.addSparse(h, slot+1, t.array[slot])
		}
	}
	t.array = append([]lua.LValue{}, t.array[:hole]...)
	sparse.added = 0
}

// length returns #t without metamethods. While gopher-lua's own loop runs, it
// agrees with the # of that loop, which is the highest index.
func (t *table) length(L *lua.LState) int {
	if t.sparse() == nil || !HostOf(L).inScript {
		return t.public().Len()
	}
	return t.listEnd()
}

// Items returns t[1] to t[#t], sparse indexes included.
func Items(L *lua.LState, t *lua.LTable) []lua.LValue {
	n, get := t.Len(), t.RawGetInt
	if HostOf(L).repaired() {
		n, get = tableOf(t).length(L), tableOf(t).getInt
	}
	items := make([]lua.LValue, n)
	for i := range items {
		items[i] = get(i + 1)
	}
	return items
}

// listEnd returns the length of a table with a sparse part. It is the highest index
// of the list, which may have holes of up to maxHole. As in Lua, t[#t+1] is nil.
func (t *table) listEnd() int {
	sparse := t.sparse()
	for !isNil(t.getInt(sparse.end + 1)) {
		sparse.end++
	}
	for sparse.end > 0 && isNil(t.getInt(sparse.end)) {
		sparse.end = max(sparse.below(sparse.end), min(sparse.end-1, len(t.array)))
	}
	return sparse.end
}

// slots returns the slots for the indexes from 1 to n, which it first moves to the array.
func (t *table) slots(n int) []lua.LValue {
	t.growArray(n)
	return t.array[:n]
}
