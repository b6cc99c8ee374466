package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// The helpers are the functions that rewritten code calls in place of an
// operator. These constants stand for them until a chunk is linked.
const (
	concatHelper = "\x00\xfflookahead concat"
	joinHelper   = "\x00\xfflookahead join"
	extendHelper = "\x00\xfflookahead extend"
)

func newHelpers(L *lua.LState) map[string]*lua.LFunction {
	return map[string]*lua.LFunction{
		concatHelper: NewFunction(L, concat),
		extendHelper: NewFunction(L, extendList),
		joinHelper:   NewFunction(L, joinSegments),
	}
}

// isHelper reports whether fn is a helper, which scripts must not see among the active calls.
func (h *Host) isHelper(fn *lua.LFunction) bool {
	return fn.IsG && (fn == h.helpers[concatHelper] || fn == h.helpers[extendHelper] || fn == h.helpers[joinHelper])
}

// extendList takes a table, a number n and values. It stores the values after index n and returns the table.
func extendList(L *lua.LState) int {
	t, n := checkTable(L, 1), checkInt(L, 2)
	slots := tableOf(t).slots(n + L.GetTop() - 2)[n:]
	for i := range slots {
		slots[i] = L.Get(3 + i)
	}
	return push(L, t)
}

// joinSegments is like extendList, but takes the values as a list of lists.
func joinSegments(L *lua.LState) int {
	t, n := checkTable(L, 1), checkInt(L, 2)
	for _, segment := range tableOf(checkTable(L, 3)).array {
		values := tableOf(segment.(*lua.LTable)).array
		copy(tableOf(t).slots(n + len(values))[n:], values)
		n += len(values)
	}
	return push(L, t)
}

// concat is the operator "..", with Lua's numerals and a bound on the size. A
// userdata without __concat joins in through its __tostring.
func concat(L *lua.LState) int {
	// The operator works from the right. Each round joins the strings and numbers
	// at the end of the operands, or else deals with the last two operands.
	for last := L.GetTop(); last > 1; last = L.GetTop() {
		first := last + 1
		for first > 1 && lua.LVCanConvToString(L.Get(first-1)) {
			first--
		}
		if first < last {
			var few [8]string
			parts, size := few[:0], 0
			for i := first; i <= last; i++ {
				text, _ := asString(L.Get(i))
				parts, size = append(parts, text), size+len(text)
			}
			check(L, checkSize(Context(L), "concatenation", size))
			L.SetTop(first - 1)
			L.Push(lua.LString(strings.Join(parts, "")))
			continue
		}
		a, b := L.Get(last-1), L.Get(last)
		if method := binaryMethod(L, a, b, "__concat"); method != lua.LNil {
			L.Replace(last-1, call1(L, method, a, b))
			L.Pop(1)
			continue
		}
		for i := last - 1; i <= last; i++ {
			if v := L.Get(i); isPrintable(L, v) {
				L.Replace(i, lua.LString(ToString(L, v)))
			} else if !lua.LVCanConvToString(v) {
				operandError(L, "concatenate", i)
			}
		}
	}
	return 1
}

func isPrintable(L *lua.LState, v lua.LValue) bool {
	return v.Type() == lua.LTUserData && L.GetMetaField(v, "__tostring") != lua.LNil
}

func binaryMethod(L *lua.LState, a, b lua.LValue, event string) lua.LValue {
	if method := L.GetMetaField(a, event); method != lua.LNil {
		return method
	}
	return L.GetMetaField(b, event)
}
