package vm

import (
	"cmp"
	"fmt"
	"reflect"
	"runtime/debug"
	"sync"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// This file alone reaches into gopher-lua's private parts. The types here mirror
// its own, and New refuses to make a state unless checkLibrary finds that they agree.

// handlers holds gopher-lua's function for each operation code. It is only read.
// A handler returns 1 when the main loop is to end.
//
//go:linkname handlers github.com/yuin/gopher-lua.jumpTable
var handlers [lua.OP_NOP + 1]func(L *lua.LState, i instruction, base *frame) int

// stockLoop is gopher-lua's own main loop. It is nil until checkLibrary has passed.
var stockLoop func(L *lua.LState, base *frame)

type privateState struct {
	G            *lua.Global
	Parent       *lua.LState
	Env          *lua.LTable
	Panic        func(*lua.LState)
	Dead         bool
	Options      lua.Options
	stop         int32
	reg          *registers
	stack        interface{ Sp() int } // never called through this type
	alloc        unsafe.Pointer
	currentFrame *frame
	wrapped      bool
	uvcache      *upvalue // the open upvalues, by rising index
	hasErrorFunc bool     // unless set, raising an error closes every open upvalue
	mainLoop     func(L *lua.LState, base *frame)
}

type registers struct {
	array []lua.LValue
	top   int
}

type frame struct {
	Idx        int
	Fn         *lua.LFunction
	Parent     *frame
	Pc         int
	Base       int
	LocalBase  int
	ReturnBase int
	NArgs      int
	NRet       int
	TailCall   int
}

type upvalue struct {
	next  *upvalue
	reg   unsafe.Pointer
	index int
}

// A table is a lua.LTable, with the methods of table.go and next.go.
type table struct {
	Metatable lua.LValue
	array     []lua.LValue              // the values for the keys from 1 up, holes included
	dict      map[lua.LValue]lua.LValue // the hash part, without strings
	strdict   map[string]lua.LValue     // the hash part for strings
	keys      []lua.LValue              // the keys of the hash part in the order of insertion, deleted ones included
	k2i       map[lua.LValue]int        // the position of each key in keys
}

func tableOf(t *lua.LTable) *table { return (*table)(unsafe.Pointer(t)) }

func (t *table) public() *lua.LTable { return (*lua.LTable)(unsafe.Pointer(t)) }

func private(L *lua.LState) *privateState { return (*privateState)(unsafe.Pointer(L)) }

// addConstant adds a constant to a compiled function, and returns its number.
func addConstant(proto *lua.FunctionProto, value lua.LValue) int {
	// The function keeps its constants a second time, as Go strings.
	texts := (*[]string)(reflect.ValueOf(proto).Elem().FieldByName("stringConstants").Addr().UnsafePointer())
	text, _ := value.(lua.LString)
	*texts = append(*texts, string(text))
	proto.Constants = append(proto.Constants, value)
	return len(proto.Constants) - 1
}

// closeUpvalues detaches the upvalues that point at registers from base up.
func closeUpvalues(L *lua.LState, base int) {
	link := &private(L).uvcache
	for *link != nil && (*link).index < base {
		link = &(*link).next
	}
	for u := *link; u != nil; u = u.next {
		(*lua.Upvalue)(unsafe.Pointer(u)).Close()
	}
	*link = nil
}

// unwind drops the calls above f, or all calls if f is nil.
func unwind(L *lua.LState, f *frame) {
	stack, depth := stackOf(L), 0
	if f != nil {
		depth = f.Idx + 1
	}
	// The growing stack goes wrong if it is set to the depth that it has.
	if stack.Sp() > depth {
		stack.SetSp(depth)
	}
	private(L).currentFrame = f
}

func stackOf(L *lua.LState) callStack { return any(private(L).stack).(callStack) }

type callStack interface {
	Sp() int
	SetSp(int)
}

// The repairs hold for one version of gopher-lua. Besides its layout, they
// rely on what its compiler emits and on how its tables are traversed.
const (
	libraryPath    = "github.com/yuin/gopher-lua"
	libraryVersion = "v1.1.2"
)

// checkLibrary returns an error if the gopher-lua of this program cannot be repaired.
var checkLibrary = sync.OnceValue(func() error {
	build, _ := debug.ReadBuildInfo()
	if err := refusal(build, layoutAgrees()); err != nil {
		return err
	}
	var plain lua.LState
	plain.RemoveContext() // puts the loop in place
	stockLoop = private(&plain).mainLoop
	return nil
})

// refusal says why the gopher-lua of a build cannot be repaired, or returns nil.
func refusal(build *debug.BuildInfo, layoutAgrees bool) error {
	if version := versionIn(build); version != "" && version != libraryVersion {
		return fmt.Errorf("gopher-lua %s cannot be repaired; build with %s", version, libraryVersion)
	}
	if !layoutAgrees {
		return fmt.Errorf("this version of gopher-lua cannot be repaired; build with %s", libraryVersion)
	}
	return nil
}

// versionIn returns the version of gopher-lua in a build. It returns "" if there is no
// record of it, or if a folder or a fork replaces it, whose version would tell nothing.
func versionIn(build *debug.BuildInfo) string {
	if build == nil {
		return ""
	}
	for _, required := range build.Deps {
		linked := cmp.Or(required.Replace, required)
		if linked.Path == libraryPath && linked.Version != "(devel)" {
			return linked.Version
		}
	}
	return ""
}

func layoutAgrees() bool {
	state := reflect.TypeFor[lua.LState]()
	if !mirrors(reflect.TypeFor[privateState](), state) {
		return false
	}
	current, _ := state.FieldByName("currentFrame")
	stack, _ := state.FieldByName("stack")
	reg, _ := state.FieldByName("reg")
	texts, _ := reflect.TypeFor[lua.FunctionProto]().FieldByName("stringConstants")
	return mirrors(reflect.TypeFor[frame](), current.Type.Elem()) &&
		mirrors(reflect.TypeFor[registers](), reg.Type.Elem()) &&
		mirrors(reflect.TypeFor[upvalue](), reflect.TypeFor[lua.Upvalue]()) &&
		mirrors(reflect.TypeFor[table](), reflect.TypeFor[lua.LTable]()) &&
		stack.Type.Implements(reflect.TypeFor[callStack]()) &&
		texts.Type == reflect.TypeFor[[]string]() &&
		handlers[lua.OP_NOP] != nil
}

// mirrors reports whether the fields of ours are the first fields of theirs.
func mirrors(ours, theirs reflect.Type) bool {
	if theirs.NumField() < ours.NumField() {
		return false
	}
	for i := range ours.NumField() {
		a, b := ours.Field(i), theirs.Field(i)
		ourKind, theirKind := a.Type.Kind(), b.Type.Kind()
		sameKind := ourKind == theirKind || ourKind == reflect.UnsafePointer && theirKind == reflect.Pointer
		if a.Name != b.Name || a.Offset != b.Offset || !sameKind {
			return false
		}
	}
	return true
}
