// Package lua is the Lua face of the engine: the module lookahead, known to
// scripts as ll, and an interpreter that is set up to give Lua 5.1's answers.
//
// Other programs are meant to use it. A host either adds the module to a state of
// its own with [Open], or takes a ready one from [NewState]. It passes grammars
// and trees in with [FromGrammar] and [FromTree], and takes them out with
// [ToGrammar] and [ToTree]. [Console], [UsageError], [EnableEscapes] and
// [WriteMessage] are plumbing for front ends such as package repl.
package lua

import (
	glua "github.com/yuin/gopher-lua"

	"lookahead/engine"
	"lookahead/lua/internal/vm"
)

// A module is what the ll of one state keeps.
type module struct {
	main *glua.LState
	// running is the thread whose call into ll is under way, or nil.
	running    *glua.LState
	metatables map[*class]*glua.LTable
	looks      map[string]*glua.LTable
	members    map[*glua.LFunction]*member // for help
	defaults   *glua.LTable                // what ll.defaults has set, or nil
	nodeCache  nodeCache
	progress   progressLine
}

// moduleKey is where the registry keeps the module.
const moduleKey = "lookahead.module"

// Open adds the module to L: as the global ll, and for require("lookahead").
// It also sets the global help, unless there is one.
func Open(L *glua.LState) {
	m := moduleOf(L)
	ll := L.NewTable()
	for _, f := range theModule.class.members {
		ll.RawSetString(f.name, m.function(L, f))
	}
	meta := L.NewTable()
	meta.RawSetString("__topics", vm.NewFunction(L, func(L *glua.LState) int {
		L.Push(plainArray(L, topics()))
		return 1
	}))
	meta.RawSetString("__index", vm.NewFunction(L, func(L *glua.LState) int {
		return theModule.class.missing(L, L.Get(2))
	}))
	addDeclarations(L, meta, theModule)
	ll.Metatable = meta
	L.SetGlobal("ll", ll)
	if loaded, ok := L.G.Registry.RawGetString("_LOADED").(*glua.LTable); ok {
		loaded.RawSetString("lookahead", ll)
	}
	if L.GetGlobal("help") == glua.LNil {
		L.SetGlobal("help", ll.RawGetString("help"))
	}
}

func moduleOf(L *glua.LState) *module {
	if ud, ok := L.G.Registry.RawGetString(moduleKey).(*glua.LUserData); ok {
		return ud.Value.(*module)
	}
	classes() // which defines them
	m := &module{
		main:       L,
		metatables: make(map[*class]*glua.LTable),
		looks:      make(map[string]*glua.LTable),
		members:    make(map[*glua.LFunction]*member),
	}
	L.G.Registry.RawSetString(moduleKey, &glua.LUserData{Value: m, Metatable: glua.LNil})
	return m
}

// FromGrammar returns g as a Lua value of L.
func FromGrammar(L *glua.LState, g *engine.Grammar) glua.LValue {
	return moduleOf(L).object(L, aGrammar, &grammarValue{Grammar: g})
}

// ToGrammar returns the grammar that v holds, if it holds one. A grammar with
// scanner hooks written in Lua must be used only where its state may be.
func ToGrammar(v glua.LValue) (*engine.Grammar, bool) {
	if g, ok := unwrap[*grammarValue](v); ok {
		return g.Grammar, true
	}
	return nil, false
}

// FromTree returns the tree below n as a Lua value of L, or nil for the zero Node.
func FromTree(L *glua.LState, n engine.Node) glua.LValue {
	if n.IsZero() {
		return glua.LNil
	}
	return moduleOf(L).nodeValue(L, n)
}

// ToTree returns the tree or node that v holds, if it holds one.
func ToTree(v glua.LValue) (engine.Node, bool) { return unwrap[engine.Node](v) }
