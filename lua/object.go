package lua

import (
	"cmp"
	"fmt"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
)

// This file turns a class into a metatable, and a Go value into a userdata.

// An object is the Go side of a userdata.
type object struct {
	class       *class
	value       any
	kept        map[*member]keptArray // see longestFresh
	conventions *glua.LTable          // those that it was made with, or nil
}

func (m *module) object(L *glua.LState, s shape, value any) glua.LValue {
	return &glua.LUserData{Value: &object{class: s.class, value: value}, Env: L.Env, Metatable: m.metatable(L, s.class)}
}

// wrap returns a Go value as a Lua value of a shape's class.
func (c *call) wrap(s shape, value any) glua.LValue { return c.object(c.L, s, value) }

// objectOf returns the object behind v, or nil.
func objectOf(v glua.LValue) *object {
	if ud, ok := v.(*glua.LUserData); ok {
		o, _ := ud.Value.(*object)
		return o
	}
	return nil
}

// unwrap returns the Go value behind v, if it is a T.
func unwrap[T any](v glua.LValue) (value T, ok bool) {
	if o := objectOf(v); o != nil {
		value, ok = o.value.(T)
	}
	return value, ok
}

// selfOf returns the Go value behind v, if v is of the class.
func (cl *class) selfOf(v glua.LValue) (any, bool) {
	if o := objectOf(v); o != nil {
		return o.value, o.class == cl
	}
	t, ok := v.(*glua.LTable)
	return t, ok && cl.isTable
}

// metatable returns that of a class, which it makes on first use. Package repl
// describes the metamethods that Lua itself does not know.
func (m *module) metatable(L *glua.LState, cl *class) *glua.LTable {
	if meta, ok := m.metatables[cl]; ok {
		return meta
	}
	meta := L.NewTable()
	m.metatables[cl] = meta
	operands := listed(rawArg("[a]"), rawArg("[b]"))
	add := func(name string, run func(c *call, self any)) {
		metamethod := &member{name: "print", class: cl, params: operands, run: run}
		meta.RawSetString(name, m.function(L, metamethod))
	}
	meta.RawSetString("__index", m.index(L, cl))
	add("__tostring", func(c *call, self any) { c.give(glua.LString(c.printed(cl, self))) })
	add("__echo", func(c *call, self any) { c.give(glua.LString(c.echoed(cl, self))) })
	addDeclarations(L, meta, shape{class: cl})
	if cl.isTable {
		return meta
	}

	meta.RawSetString("__members", vm.NewFunction(L, func(L *glua.LState) int { return pushNames(L, cl.members) }))
	add("__call", func(c *call, _ any) {
		if cl.lookup != "" {
			c.fail("%s is no function; write %s", cl.subject(), cl.lookup)
		}
		c.fail("%s is no function; a field takes a dot and no brackets, as in r.tree", cl.subject())
	})
	add("__newindex", func(c *call, _ any) {
		c.fail("%s cannot be changed; transforms return new values", cl.subject())
	})
	add("__eq", func(c *call, self any) {
		other := objectOf(c.arg(1))
		c.give(glua.LBool(other != nil && other.value == self))
	})
	if cl.length != nil {
		add("__len", func(c *call, self any) { c.give(glua.LNumber(cl.length(self))) })
	}
	if cl.symbols != nil {
		add("__symbols", func(c *call, self any) { c.give(plainArray(c.L, cl.symbols(self))) })
	}
	if cl.frames != nil {
		add("__steps", func(c *call, self any) { c.giveSteps(self) })
	}
	return meta
}

// index returns the __index of a class.
func (m *module) index(L *glua.LState, cl *class) glua.LValue {
	methods, fields := L.NewTable(), make(map[glua.LValue]*member)
	for _, member := range cl.members {
		if member.isField {
			fields[glua.LString(member.name)] = member
		} else {
			methods.RawSetString(member.name, m.function(L, member))
		}
	}
	if cl.isTable {
		return methods
	}
	return vm.NewFunction(L, func(L *glua.LState) int {
		key := L.Get(2)
		if field := fields[key]; field != nil {
			return m.getField(L, field)
		}
		if method := methods.RawGet(key); method != glua.LNil {
			L.Push(method)
			return 1
		}
		return cl.missing(L, key)
	})
}

// missing answers for a key that the class lacks. As everywhere in Lua, the answer is nil.
// It is an error with a hint if the key looks misspelt, or if nil is sure to fail.
func (cl *class) missing(L *glua.LState, key glua.LValue) int {
	name := key.String()
	if cl.lookup != "" && vm.IsIndexedAgain(L) && (key.Type() == glua.LTNumber || isSymbolOf(L.Get(1), name)) {
		misused(L, cl.indexUsage(vm.IndexedGlobal(L)))
	}
	if key.Type() != glua.LTString {
		return 0
	}
	if m := aTree.class.member(name); cl == aResult.class && m != nil && !m.isField {
		misused(L, fmt.Sprintf("%s is a method of the result's tree: r.tree:%[1]s(…)", name))
	}
	if vm.IsMethodLookup(L) || source.Nearest(name, cl.names()) != "" {
		unknown := fmt.Sprintf("%s; help(%q) lists what it has", cl.lacks(name), cl.variable)
		misused(L, cmp.Or(cl.usage(vm.IndexedGlobal(L), name), unknown))
	}
	return 0
}

// longestFresh is the length up to which an array in a field is made anew each
// time, so that a script that sorts it changes nothing. A longer one is kept
// until it looks changed, or a loop over g.productions[i] would take quadratic time.
const longestFresh = 200

// A keptArray is an array with a sample of what it held when it was made.
type keptArray struct {
	array  *glua.LTable
	sample sample
}

// A sample is the length of an array and some evenly spaced items.
type sample struct {
	length int
	items  [16]glua.LValue
}

func sampleOf(array *glua.LTable) sample {
	s := sample{length: array.Len()}
	for i := range s.items {
		s.items[i] = array.RawGetInt(1 + i*(s.length-1)/(len(s.items)-1))
	}
	return s
}

// getField pushes a field of the value that is being indexed.
func (m *module) getField(L *glua.LState, field *member) int {
	if vm.IsMethodLookup(L) {
		misused(L, field.usage(vm.IndexedGlobal(L)))
	}
	o := objectOf(L.Get(1))
	if o == nil || o.class != field.class {
		return 0
	}
	if kept, ok := o.kept[field]; ok && kept.sample == sampleOf(kept.array) {
		L.Push(kept.array)
		return 1
	}
	L.SetTop(1)
	m.invoke(L, field)
	if array, ok := L.Get(-1).(*glua.LTable); ok && array.Len() > longestFresh {
		if o.kept == nil {
			o.kept = make(map[*member]keptArray)
		}
		o.kept[field] = keptArray{array, sampleOf(array)}
	}
	return 1
}
