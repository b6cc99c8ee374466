package lua

import (
	"slices"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua/internal/vm"
)

// A shape says what a member gives, so that completion and hints can follow a
// chain of calls without running it. The zero shape is for a value without
// members, such as a number. TestDeclaredShapes holds each against the real value.
type shape struct {
	class  *class
	isText bool
	item   *shape // of an array
	keys   []key  // of a record
	// isRare marks a field that is nil for most values. No hint leads through it.
	isRare bool
}

// A key is one field of a record.
type key struct {
	name  string
	shape shape
}

var (
	noShape      = shape{}
	aString      = shape{isText: true}
	theModule    = shape{class: new(class)}
	aList        = shape{class: new(class)}
	aGrammar     = shape{class: new(class)}
	aTable       = shape{class: new(class)}
	aConflict    = shape{class: new(class)}
	anLRTable    = shape{class: new(class)}
	aState       = shape{class: new(class)}
	anLRConflict = shape{class: new(class)}
	aResult      = shape{class: new(class)}
	aTree        = shape{class: new(class)}
	aDerivation  = shape{class: new(class)}
	aTrace       = shape{class: new(class)}
	someFrames   = shape{class: new(class)}
	aToken       = shape{class: new(class)}
	aDiagnosis   = shape{class: new(class)}
	aPDA         = shape{class: new(class)}
	aFigure      = shape{class: new(class)}
	someSets     = shape{class: new(class)}
	aGrid        = shape{class: new(class)}

	someItems = arrayOf(recordOf("production", "dot", "kernel", "lookaheads", "text"))
)

func remediesFor(table, conflict shape) shape {
	remedy := recordOf("transform", "option", "arguments", "text", "followed_by", "loses")
	return arrayOf(remedy.with("table", table).with("conflicts", arrayOf(conflict)))
}

func arrayOf(item shape) shape { return shape{class: aList.class, item: &item} }

// recordOf is the shape of a record with these keys. Any of them may be nil.
func recordOf(names ...string) shape {
	record := aList
	for _, name := range names {
		record = record.with(name, noShape)
	}
	return record
}

// with adds to a record a key whose value has a shape of its own.
func (s shape) with(name string, value shape) shape {
	s.keys = append(slices.Clip(s.keys), key{name, value})
	return s
}

func rarely(s shape) shape {
	s.isRare = true
	return s
}

// members returns those of its class, after the keys of a record as fields.
func (s shape) members() []*member {
	if s.class == nil {
		return nil
	}
	var fields []*member
	for _, k := range s.keys {
		fields = append(fields, &member{name: k.name, isField: true, returns: k.shape, class: s.class})
	}
	return append(fields, s.class.members...)
}

// addDeclarations gives a metatable the hooks through which the prompt reads
// the declarations of a shape. Package repl describes them.
func addDeclarations(L *glua.LState, meta *glua.LTable, s shape) {
	meta.RawSetString("__declared", vm.NewFunction(L, func(L *glua.LState) int {
		L.Push(declarationOf(L, s, L.Get(2)))
		return 1
	}))
	meta.RawSetString("__usage", vm.NewFunction(L, func(L *glua.LState) int {
		L.Push(glua.LString(s.usage(L.Get(1), L.OptString(3, ""), L.CheckString(2))))
		return 1
	}))
}

// standIn returns a value that has the declarations of a shape, and nothing else.
func standIn(L *glua.LState, s shape) glua.LValue {
	if s.isText {
		return glua.LString("")
	}
	if s.class == nil {
		return glua.LNil
	}
	meta := L.NewTable()
	addDeclarations(L, meta, s)
	meta.RawSetString("__members", vm.NewFunction(L, func(L *glua.LState) int { return pushNames(L, s.members()) }))
	return &glua.LUserData{Metatable: meta}
}

// pushNames pushes two arrays: the names of the fields, and those of the methods.
func pushNames(L *glua.LState, members []*member) int {
	fields, methods := L.NewTable(), L.NewTable()
	for _, m := range members {
		if m.isField {
			fields.Append(glua.LString(m.name))
		} else {
			methods.Append(glua.LString(m.name))
		}
	}
	L.Push(fields)
	L.Push(methods)
	return 2
}

// declarationOf describes the member or item of a shape that has the given name or index, or returns nil.
func declarationOf(L *glua.LState, s shape, name glua.LValue) glua.LValue {
	declaration := L.NewTable()
	if name.Type() == glua.LTNumber && s.item != nil {
		declaration.RawSetString("value", standIn(L, *s.item))
		return declaration
	}
	members := s.members()
	at := slices.IndexFunc(members, func(m *member) bool { return name == glua.LString(m.name) })
	if at < 0 {
		return glua.LNil
	}
	m := members[at]
	if m.isField {
		declaration.RawSetString("value", standIn(L, m.returns))
		return declaration
	}
	words := L.NewTable()
	for _, o := range slices.Concat(m.options, m.generalOptions()) {
		words.RawSetString(o.name, plainArray(L, o.words))
	}
	for i, p := range m.params {
		words.RawSetInt(i+1, plainArray(L, p.words))
	}
	declaration.RawSetString("result", standIn(L, m.returns))
	declaration.RawSetString("required", glua.LNumber(m.required()))
	declaration.RawSetString("options", plainArray(L, namesOf(m.options)))
	declaration.RawSetString("general", plainArray(L, namesOf(m.generalOptions())))
	declaration.RawSetString("words", words)
	return declaration
}
