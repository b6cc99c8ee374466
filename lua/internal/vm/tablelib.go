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
		"getn":     func(L *lua.LState) int { return push(L, lua.LNumber(checkTable(L, 1).Len())) },
		"insert":   tableInsert,
		"maxn":     tableMaxN,
		"remove":   tableRemove,
		"sort":     tableSort,
	})
}

func tableConcat(L *lua.LState) int {
	t, separator := checkTable(L, 1), optString(L, 2, "")
	var parts []string
	size := 0
	for i, last := optInt(L, 3, 1), optInt(L, 4, t.Len()); i <= last; i++ {
		text, ok := asString(rawGet(t, i))
		if !ok {
			raisef(L, "invalid value (%s) at index %d in table for 'concat'", rawGet(t, i).Type(), i)
		}
		parts, size = append(parts, text), size+len(text)+len(separator)
	}
	check(L, checkSize(Context(L), "table.concat", size-len(separator)))
	return push(L, lua.LString(strings.Join(parts, separator)))
}

func tableInsert(L *lua.LState) int {
	t := checkTable(L, 1)
	n := t.Len()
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
	if array := arrayOf(t); position <= n {
		*array = slices.Insert((*array)[:n], position-1, value)
	} else {
		rawSet(L, t, lua.LNumber(position), value)
	}
	return 0
}

func tableRemove(L *lua.LState) int {
	t := checkTable(L, 1)
	n := t.Len()
	position := optInt(L, 2, n)
	if position < 1 || position > n {
		return 0
	}
	array, value := arrayOf(t), t.RawGetInt(position)
	*array = slices.Delete((*array)[:n], position-1, position)
	return push(L, value)
}

func tableMaxN(L *lua.LState) int {
	var most lua.LNumber
	checkTable(L, 1).ForEach(func(key, _ lua.LValue) {
		if n, ok := key.(lua.LNumber); ok {
			most = max(most, n)
		}
	})
	return push(L, most)
}

// tableSort sorts a copy, since the order function may change the table or fail.
func tableSort(L *lua.LState) int {
	t := checkTable(L, 1)
	less := L.LessThan
	if L.Get(2) != lua.LNil {
		fn := L.CheckFunction(2)
		less = func(a, b lua.LValue) bool { return lua.LVAsBool(call1(L, fn, a, b)) }
	}
	values, poll := slices.Clone((*arrayOf(t))[:t.Len()]), poller{L: L}
	sort.Slice(values, func(i, j int) bool {
		poll.step(1)
		return less(values[i], values[j])
	})
	for i, v := range values {
		t.RawSetInt(i+1, v)
	}
	return 0
}

func tableForEach(L *lua.LState) int {
	t, fn := checkTable(L, 1), L.CheckFunction(2)
	for key, value := next(t, lua.LNil); key != lua.LNil; key, value = next(t, key) {
		if result := call1(L, fn, key, value); result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

func tableForEachIndex(L *lua.LState) int {
	t, fn := checkTable(L, 1), L.CheckFunction(2)
	for i := range t.Len() {
		if result := call1(L, fn, lua.LNumber(i+1), t.RawGetInt(i+1)); result != lua.LNil {
			return push(L, result)
		}
	}
	return 0
}

// next is LTable.Next for a table whose array may have shrunk behind the key.
func next(t *lua.LTable, key lua.LValue) (lua.LValue, lua.LValue) {
	if n := len(*arrayOf(t)); arrayIndex(key) > n {
		if key = lua.LNumber(n); n == 0 {
			key = lua.LNil
		}
	}
	return t.Next(key)
}
