package vm

import lua "github.com/yuin/gopher-lua"

// indexingFrame returns the Lua function for which the running __index function was called, or nil.
func indexingFrame(L *lua.LState) *frame {
	if checkLibrary() != nil || !private(L).currentFrame.Parent.inLua() {
		return nil
	}
	return private(L).currentFrame.Parent
}

// isLookup reports whether i reads a key of register i.b() into register i.a().
func (i instruction) isLookup() bool {
	return i.op() == lua.OP_GETTABLE || i.op() == lua.OP_GETTABLEKS || i.op() == lua.OP_SELF
}

// IsMethodLookup reports whether the running __index function was called for
// v:name(…), and not for v.name.
func IsMethodLookup(L *lua.LState) bool {
	f := indexingFrame(L)
	return f != nil && f.current().op() == lua.OP_SELF
}

// IndexedGlobal returns the name of the global variable for which the running
// __index function was called, or "" if the value came from elsewhere.
func IndexedGlobal(L *lua.LState) string {
	f := indexingFrame(L)
	if f == nil || !f.current().isLookup() {
		return ""
	}
	if kind, name := f.variable(f.current().b()); kind == "global" {
		return name
	}
	return ""
}

// IsIndexedAgain reports whether the script goes straight on to index what the
// running __index function returns, as in v[a][b]. A nil is then sure to be an error.
func IsIndexedAgain(L *lua.LState) bool {
	f := indexingFrame(L)
	if f == nil || !f.current().isLookup() {
		return false
	}
	result := f.current().a()
	for _, word := range f.Fn.Proto.Code[f.Pc:] {
		i := instruction(word)
		loadsKey := i.op() == lua.OP_LOADK || i.op() == lua.OP_GETGLOBAL || i.op() == lua.OP_GETUPVAL
		if !loadsKey || i.a() == result {
			return i.isLookup() && i.b() == result
		}
	}
	return false
}
