package vm

import (
	"slices"
	"sort"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func openTable(L *lua.LState, library *lua.LTable) {
	L.SetFuncs(library, functions{
		"concat":   tableConcat,
		"foreach":  tableForEach,
		"foreachi": tableForEachIndex,
		"getn":     func(L *lua.LState) int { return push(L, lua.LNumber(tableArgument(L).length(L))) },
		"insert":   tableInsert,
		"maxn":     tableMaxN,
		"remove":   tableRemove,
		"sort":     tableSort,
	})
}

// tableArgument returns the first argument, which must be a table.
func tableArgument(L *lua.LState) *table { return tableOf(checkTable(L, 1)) }

func tableConcat(L *lua.LState) int {
	t, separator := tableArgument(L), optString(L, 2, "")
	var parts []string
	size := 0
	for i, last := optInt(L, 3, 1), optInt(L, 4, t.length(L)); i <= last; i++ {
		text, ok := asString(t.getInt(i))
		if !ok {
			raisef(L, "invalid value (%s) at index %d in table for 'concat'", t.getInt(i).Type(), i)
		}
		parts, size = append(parts, text), size+len(text)+len(separator)
	}
	check(L, checkSize(Context(L), "table.concat", size-len(separator)))
	return push(L, lua.LString(strings.Join(parts, separator)))
}

func tableInsert(L *lua.LState) int {
	t := tableArgument(L)
	n := t.length(L)
	position, value := n+1, L.Get(-1)
	switch L.GetTop() {
	case 2:
	case 3:
		position = checkInt(L, 2)
	default:
		raisef(L, "wrong number of arguments to 'insert'")
	}
	if position < 1 {
		argError(L, 2, "position out of bounds")
	}
	if position > n {
		t.setInt(L, position, value)
	} else {
		slots := t.slots(n + 1)
		copy(slots[position:], slots[position-1:])
		slots[position-1] = value
	}
	return 0
}

func tableRemove(L *lua.LState) int {
	t := tableArgument(L)
	n := t.length(L)
	position := optInt(L, 2, n)
	if position < 1 || position > n {
		return 0
	}
	value := t.getInt(position)
	if position < n {
		slots := t.slots(n)
		copy(slots[position-1:], slots[position:])
	}
	t.setInt(L, n, lua.LNil)
	return push(L, value)
}

func tableMaxN(L *lua.LState) int {
	t := tableArgument(L)
	most := lua.LNumber(t.public().Len()) // the highest index in the array part
	for key := range t.dict {
		if n, ok := key.(lua.LNumber); ok {
			most = max(most, n)
		}
	}
	return push(L, most)
}

// tableSort sorts a copy, since the order function may change the table or fail.
func tableSort(L *lua.LState) int {
	t := tableArgument(L)
	less := L.LessThan
	if L.Get(2) != lua.LNil {
		fn := L.CheckFunction(2)
		less = func(a, b lua.LValue) bool { return lua.LVAsBool(call1(L, fn, a, b)) }
	}
	values, poll := slices.Clone(t.slots(t.length(L))), poller{L: L}
	sort.Slice(values, func(i, j int) bool {
		poll.step(1)
		return less(values[i], values[j])
	})
	for i, v := range values {
		t.setInt(L, i+1, v)
	}
	return 0
}

func tableForEach(L *lua.LState) int {
	t, fn := tableArgument(L), L.CheckFunction(2)
	for key, value := t.next(L, lua.LNil); key != lua.LNil; key, value = t.next(L, key) {
		result := call1(L, fn, key, value)
		if result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func tableForEachIndex(L *lua.LState) int {
	t, fn := tableArgument(L), L.CheckFunction(2)
	for i := range t.length(L) {
		result := call1(L, fn, lua.LNumber(i+1), t.getInt(i+1))
		if result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}
