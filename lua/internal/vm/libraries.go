package vm

import lua "github.com/yuin/gopher-lua"

func openLibraries(L *lua.LState, h *Host) { L.OpenLibs() }
