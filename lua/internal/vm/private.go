package vm

import (
	"errors"
	"reflect"
	"sync"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// This file alone reaches into gopher-lua's private fields, which the repairs
// of protected calls and of tables need. The types here mirror its own, and
// New refuses to make a state unless checkLayout finds that they agree.

type privateState struct {
	G            *lua.Global
	Parent       *lua.LState
	Env          *lua.LTable
	Panic        func(*lua.LState)
	Dead         bool
	Options      lua.Options
	stop         int32
	reg          unsafe.Pointer
	stack        interface{ Sp() int } // never called through this type
	alloc        unsafe.Pointer
	currentFrame *frame
	wrapped      bool
	uvcache      *upvalue // the open upvalues, by rising index
	hasErrorFunc bool     // unless set, raising an error closes every open upvalue
	mainLoop     func(L *lua.LState, base *frame)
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

type privateTable struct {
	Metatable lua.LValue
	array     []lua.LValue
}

func private(L *lua.LState) *privateState { return (*privateState)(unsafe.Pointer(L)) }

// arrayOf returns the slots of t for the keys from 1 up, holes included.
func arrayOf(t *lua.LTable) *[]lua.LValue { return &(*privateTable)(unsafe.Pointer(t)).array }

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

var checkLayout = sync.OnceValue(func() error {
	state := reflect.TypeFor[lua.LState]()
	if mirrors(reflect.TypeFor[privateState](), state) {
		current, _ := state.FieldByName("currentFrame")
		stack, _ := state.FieldByName("stack")
		if mirrors(reflect.TypeFor[frame](), current.Type.Elem()) &&
			mirrors(reflect.TypeFor[upvalue](), reflect.TypeFor[lua.Upvalue]()) &&
			mirrors(reflect.TypeFor[privateTable](), reflect.TypeFor[lua.LTable]()) &&
			stack.Type.Implements(reflect.TypeFor[callStack]()) {
			return nil
		}
	}
	return errors.New("this version of gopher-lua cannot be repaired; build with v1.1.2")
})

// mirrors reports whether the fields of ours are the first fields of theirs.
func mirrors(ours, theirs reflect.Type) bool {
	if theirs.NumField() < ours.NumField() {
		return false
	}
	for i := range ours.NumField() {
		a, b := ours.Field(i), theirs.Field(i)
		sameKind := a.Type.Kind() == b.Type.Kind() || a.Type.Kind() == reflect.UnsafePointer && b.Type.Kind() == reflect.Pointer
		if a.Name != b.Name || a.Offset != b.Offset || !sameKind {
			return false
		}
	}
	return true
}
