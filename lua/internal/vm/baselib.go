package vm

import (
	"fmt"
	"runtime"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func repairBase(L *lua.LState, globals *lua.LTable) {
	setMetatable := stock(globals, "setmetatable")
	nextKey, nextIndex := L.NewFunction(baseNext), NewFunction(L, baseNextIndex)
	HostOf(L).next = nextKey
	globals.RawSetString("next", nextKey)
	globals.RawSetString("_printregs", lua.LNil)
	L.SetFuncs(globals, functions{
		"assert":         baseAssert,
		"collectgarbage": baseCollectGarbage,
		"error":          baseError,
		"load":           baseLoad,
		"loadstring":     baseLoadString,
		"pcall":          basePCall,
		"print":          basePrint,
		"tonumber":       baseToNumber,
		"unpack":         baseUnpack,
		"xpcall":         baseXPCall,
		"pairs": func(L *lua.LState) int {
			if hasOwnIterator(L, "__pairs") {
				return ownIterator(L, "__pairs")
			}
			return push(L, nextKey, checkTable(L, 1), lua.LNil)
		},
		"ipairs": func(L *lua.LState) int {
			if hasOwnIterator(L, "__ipairs") {
				return ownIterator(L, "__ipairs")
			}
			if L.Get(1).Type() != lua.LTUserData || L.GetMetaField(L.Get(1), "__len") == lua.LNil {
				checkTable(L, 1)
			}
			return push(L, nextIndex, L.Get(1), lua.LNumber(0))
		},
		"rawget": func(L *lua.LState) int { return push(L, tableArgument(L).get(L.CheckAny(2))) },
		"rawset": func(L *lua.LState) int {
			tableArgument(L).set(L, L.CheckAny(2), L.CheckAny(3))
			return push(L, L.Get(1))
		},
		"setmetatable": func(L *lua.LState) int {
			checkTable(L, 1)
			return setMetatable(L)
		},
		"tostring": func(L *lua.LState) int { return push(L, lua.LString(ToString(L, L.CheckAny(1)))) },
	})
	if HostOf(L).Restricted() {
		globals.RawSetString("dofile", lua.LNil)
		globals.RawSetString("loadfile", lua.LNil)
	} else {
		L.SetFuncs(globals, functions{"dofile": baseDoFile, "loadfile": baseLoadFile})
	}
}

func baseAssert(L *lua.LState) int {
	if lua.LVIsFalse(L.CheckAny(1)) {
		message := "assertion failed!"
		if L.Get(2) != lua.LNil {
			message = ToString(L, L.Get(2))
		}
		throw(L, lua.LString(frameAt(L, 1).where()+message))
	}
	return L.GetTop()
}

func baseError(L *lua.LState) int {
	v, level := L.Get(1), optInt(L, 2, 1)
	if message, ok := asString(v); ok && level > 0 {
		v = lua.LString(frameAt(L, level).where() + message)
	}
	throw(L, v)
	return 0
}

func baseCollectGarbage(L *lua.LState) int {
	switch option := optString(L, 1, "collect"); option {
	case "count":
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		return push(L, lua.LNumber(stats.HeapAlloc)/1024)
	case "step":
		return push(L, lua.LTrue)
	case "collect":
		runtime.GC()
	case "stop", "restart", "setpause", "setstepmul":
	default:
		argError(L, 1, fmt.Sprintf("invalid option '%s'", option))
	}
	return push(L, lua.LNumber(0))
}

func basePrint(L *lua.LState) int {
	var line []byte
	for i := 1; i <= L.GetTop(); i++ {
		if i > 1 {
			line = append(line, '\t')
		}
		line = append(line, ToString(L, L.Get(i))...)
		check(L, checkSize(Context(L), "print", len(line)))
	}
	_, err := HostOf(L).Stdout.Write(append(line, '\n'))
	check(L, fileError("write", "to standard output", err))
	return 0
}

func baseToNumber(L *lua.LState) int {
	base := optInt(L, 2, 10)
	if base == 10 {
		if n, ok := asNumber(L.CheckAny(1)); ok {
			return push(L, lua.LNumber(n))
		}
		return push(L, lua.LNil)
	}
	text := strings.ToLower(strings.Trim(checkString(L, 1), whiteSpace))
	if base < 2 || base > 36 {
		argError(L, 2, "base out of range")
	}
	if base == 16 {
		text = strings.TrimPrefix(text, "0x")
	}
	if n, err := strconv.ParseUint(text, base, 64); err == nil {
		return push(L, lua.LNumber(n))
	} else if n, err := strconv.ParseInt(text, base, 64); err == nil {
		return push(L, lua.LNumber(n))
	}
	return push(L, lua.LNil)
}

// maxResults bounds the values of one call, well inside a coroutine's stack.
const maxResults = 200_000

func baseUnpack(L *lua.LState) int {
	t := tableArgument(L)
	first, last := optInt(L, 2, 1), optInt(L, 3, t.length(L))
	if last-first >= maxResults {
		raisef(L, "too many results to unpack")
	}
	for i := first; i <= last; i++ {
		L.Push(t.getInt(i))
	}
	return max(last-first+1, 0)
}

func baseNext(L *lua.LState) int {
	key, value := tableArgument(L).next(L, L.Get(2))
	if key != lua.LNil {
		return push(L, key, value)
	}
	return push(L, lua.LNil)
}

func baseNextIndex(L *lua.LState) int {
	i, value := checkInt(L, 2)+1, lua.LNil
	if t, ok := L.Get(1).(*lua.LTable); ok {
		value = tableOf(t).getInt(i)
	} else if i <= L.ObjLen(L.Get(1)) {
		value = index(L, L.Get(1), lua.LNumber(i))
	}
	if value == lua.LNil {
		return 0
	}
	return push(L, lua.LNumber(i), value)
}

// hasOwnIterator reports whether the first argument is a userdata with __pairs or __ipairs, as event says.
func hasOwnIterator(L *lua.LState, event string) bool {
	return L.Get(1).Type() == lua.LTUserData && L.GetMetaField(L.Get(1), event) != lua.LNil
}

// ownIterator returns the three values that this metamethod gives.
func ownIterator(L *lua.LState, event string) int {
	push(L, L.GetMetaField(L.Get(1), event), L.Get(1))
	L.Call(1, 3)
	return 3
}
