package vm

import (
	"maps"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

type functions = map[string]lua.LGFunction

// openLibraries opens gopher-lua's libraries and replaces what needs repair.
func openLibraries(L *lua.LState, h *Host) {
	open := func(name string, stock lua.LGFunction, repair func(*lua.LState, *lua.LTable)) {
		library := call1(L, L.NewFunction(stock), lua.LString(name)).(*lua.LTable)
		repair(L, library)
		finishLibrary(L, library)
	}
	blank := func(L *lua.LState) int { return push(L, L.RegisterModule(L.CheckString(1), nil)) }
	open(lua.LoadLibName, lua.OpenPackage, repairPackage)
	open(lua.BaseLibName, lua.OpenBase, repairBase)
	open(lua.TabLibName, blank, openTable)
	open(lua.StringLibName, blank, openString)
	open(lua.MathLibName, lua.OpenMath, repairMath)
	open(lua.CoroutineLibName, lua.OpenCoroutine, repairCoroutine)
	if !h.Restricted() {
		open(lua.IoLibName, blank, openIO)
		open(lua.OsLibName, lua.OpenOs, repairOS)
		open(lua.DebugLibName, lua.OpenDebug, func(L *lua.LState, debug *lua.LTable) {
			L.SetFuncs(debug, functions{"gethook": debugGetHook, "sethook": debugSetHook, "traceback": debugTraceback})
		})
	}
	L.SetField(L.G.Registry.RawGetString("_LOADED"), lua.LoadLibName, L.GetGlobal(lua.LoadLibName))
	finishLibrary(L, L.G.Global)
}

// finishLibrary marks the functions in a table as built in, and orders its keys, which are
// all strings. Tables keep their keys in the order of insertion, and libraries are filled from Go maps.
func finishLibrary(L *lua.LState, t *lua.LTable) {
	values := map[string]lua.LValue{}
	t.ForEach(func(k, v lua.LValue) {
		values[k.String()] = v
		if fn, ok := v.(*lua.LFunction); ok {
			markBuiltIn(fn)
		}
	})
	*t = *L.CreateTable(0, len(values))
	for _, key := range slices.Sorted(maps.Keys(values)) {
		t.RawSetString(key, values[key])
	}
}

// stock returns gopher-lua's own version of a library function.
func stock(library *lua.LTable, name string) lua.LGFunction {
	return library.RawGetString(name).(*lua.LFunction).GFunction
}
