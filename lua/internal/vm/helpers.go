package vm

import (
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// The helpers are the functions that rewritten code calls in place of an
// operator. These constants stand for them until a chunk is linked.
const (
	concatHelper = "\x00\xfflookahead concat"
	storeHelper  = "\x00\xfflookahead store"
	keyHelper    = "\x00\xfflookahead key"
	extendHelper = "\x00\xfflookahead extend"
)

func newHelpers(L *lua.LState) map[string]*lua.LFunction {
	return map[string]*lua.LFunction{
		concatHelper: L.NewFunction(concat),
		storeHelper:  L.NewFunction(store),
		keyHelper: L.NewFunction(func(L *lua.LState) int {
			checkGap(L, 0, L.Get(1))
			return 1
		}),
		extendHelper: L.NewFunction(func(L *lua.LState) int {
			t, n := checkTable(L, 1), checkInt(L, 2)
			for i := 3; i <= L.GetTop(); i++ {
				t.RawSetInt(n+i-2, L.Get(i))
			}
			return push(L, t)
		}),
	}
}

// isHelper reports whether fn is a helper that can call a metamethod.
func (h *Host) isHelper(fn *lua.LFunction) bool {
	return fn.IsG && (fn == h.helpers[concatHelper] || fn == h.helpers[storeHelper])
}

// concat is the operator "..", with Lua's numerals and a bound on the size. A
// userdata without __concat joins in through its __tostring.
func concat(L *lua.LState) int {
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

// store is "t[key] = value".
func store(L *lua.LState) int {
	object, key, value := L.Get(1), L.Get(2), L.Get(3)
	t, isTable := object.(*lua.LTable)
	switch {
	case isTable && (t.Metatable == lua.LNil || L.GetMetaField(t, "__newindex") == lua.LNil):
		rawSet(L, t, key, value)
	case !isTable && L.GetMetaField(object, "__newindex") == lua.LNil:
		operandError(L, "index", 1)
	default:
		if target, ok := L.GetMetaField(object, "__newindex").(*lua.LTable); ok {
			checkGap(L, len(*arrayOf(target)), key)
		}
		L.SetTable(object, key, value)
	}
	return 0
}

func rawSet(L *lua.LState, t *lua.LTable, key, value lua.LValue) {
	array := arrayOf(t)
	if value != lua.LNil {
		checkGap(L, len(*array), key)
	} else if arrayIndex(key) > len(*array) {
		return
	}
	L.RawSet(t, key, value)
	if value == lua.LNil {
		// The length operator walks over every empty slot at the end.
		for n := len(*array); n > 0 && (*array)[n-1] == lua.LNil; n-- {
			*array = (*array)[:n-1]
		}
	}
}

// arrayIndex returns key if gopher-lua keeps it in a table's array, else 0.
func arrayIndex(key lua.LValue) int {
	if n, ok := key.(lua.LNumber); ok && n >= 1 && n < lua.LNumber(lua.MaxArrayIndex) && float64(n) == math.Trunc(float64(n)) {
		return int(n)
	}
	return 0
}

// maxGap bounds how far past its end an array may be written. Gopher-lua fills
// the gap, at 16 bytes a slot.
const maxGap = 1 << 23

func checkGap(L *lua.LState, length int, key lua.LValue) {
	if i := arrayIndex(key); i-length > maxGap {
		raisef(L, "table index %d is more than %d past the end of the array; use a string as the key", i, maxGap)
	}
}

// addArithmetic gives strings the operators that read them as Lua numerals.
// Left alone, gopher-lua reads them as Go's, where "010" is eight.
func addArithmetic(L *lua.LState, metatable *lua.LTable) {
	for _, op := range []struct {
		event string
		apply func(a, b float64) float64
	}{
		{"__add", func(a, b float64) float64 { return a + b }},
		{"__sub", func(a, b float64) float64 { return a - b }},
		{"__mul", func(a, b float64) float64 { return a * b }},
		{"__div", func(a, b float64) float64 { return a / b }},
		{"__mod", func(a, b float64) float64 { return a - math.Floor(a/b)*b }},
		{"__pow", math.Pow},
		{"__unm", func(a, _ float64) float64 { return -a }},
	} {
		metatable.RawSetString(op.event, L.NewFunction(func(L *lua.LState) int {
			left, right := L.Get(1), L.Get(L.GetTop())
			a, leftOK := asNumber(left)
			b, rightOK := asNumber(right)
			if leftOK && rightOK {
				return push(L, lua.LNumber(op.apply(a, b)))
			}
			if method := L.GetMetaField(right, op.event); method != lua.LNil && right.Type() != lua.LTString {
				return push(L, call1(L, method, left, right))
			}
			if leftOK {
				left = right
			}
			raisef(L, "attempt to perform arithmetic on a %s value", left.Type())
			return 0
		}))
	}
}
