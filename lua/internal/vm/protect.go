package vm

import (
	"context"
	"errors"
	"runtime"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// protect runs body. If that raises an error, protect calls onError while the
// failed calls are still on the stack, then drops them, cuts the stack of
// values to top, and returns the error.
//
// It stands in for LState.PCall, where an error closes the upvalues of every
// active function, or of none if there is a handler. Only those of the dropped
// calls may be closed: the others still share their variables with a caller.
func protect(L *lua.LState, top int, body func(), onError func(*Error)) (failure *Error) {
	p := private(L)
	caller, base := p.currentFrame, top
	if caller != nil {
		base += caller.LocalBase
	}
	oldPanic, oldFlag := L.Panic, p.hasErrorFunc
	// If there is no caller, an error may close every upvalue. A host's own PCall
	// inside body relies on that.
	L.Panic, p.hasErrorFunc = panicWithValue, caller != nil
	defer func() {
		r := recover()
		if r != nil {
			failure = explain(L, r)
			if onError != nil {
				onError(failure)
			}
			closeUpvalues(L, base)
			unwind(L, caller)
			L.SetTop(top)
		}
		L.Panic, p.hasErrorFunc = oldPanic, oldFlag
	}()
	body()
	return nil
}

func panicWithValue(L *lua.LState) {
	panic(&lua.ApiError{Type: lua.ApiErrorRun, Object: L.Get(-1)})
}

// explain turns a recovered panic into an error.
func explain(L *lua.LState, r any) *Error {
	e := new(Error)
	switch r := r.(type) {
	case *lua.ApiError:
		e.Value = r.Object
		if message, ok := r.Object.(lua.LString); ok {
			e.Value = lua.LString(reword(L, string(message), e))
		}
	case runtime.Error:
		e.Value, e.Cause = lua.LString(where(L)+internalError), r
	case error:
		e.Value, e.Cause = lua.LString(where(L)+r.Error()), r
	default:
		e.Value = lua.LString(where(L) + internalError)
		if r == goStackOverflow {
			e.Value = lua.LString(where(L) + "stack overflow")
		}
	}
	if raised := HostOf(L).raised; raised.err != nil && e.Value == lua.LString(raised.message) {
		e.Cause = raised.err
	}
	return e
}

const (
	internalError   = "internal error in a built-in function"
	goStackOverflow = "lua callstack overflow" // the panic of a coroutine's stack
)

// uncatchable returns the cause of the error v if no script may catch it: a
// cancellation or os.exit. Otherwise it returns nil.
func uncatchable(L *lua.LState, v lua.LValue) error {
	raised := HostOf(L).raised
	if exit, ok := raised.err.(*ExitError); ok && v == lua.LString(raised.message) {
		return exit
	}
	return Context(L).Err()
}

// pcall calls fn and returns its results. An error that Lua's pcall would catch
// comes back as an *Error; a cancellation or os.exit is raised again. Go
// functions that Lua calls should use it instead of LState.PCall.
func pcall(L *lua.LState, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	results, failure := call(L, fn, args, nil)
	if failure != nil {
		check(L, uncatchable(L, failure.Value))
		failure.Message = errorText(L, failure.Value)
		return nil, failure
	}
	return results, nil
}

// Call runs fn under ctx and returns its results. The error is an *Error, an
// *ExitError or that of ctx. After any of them the state can be used again.
func Call(ctx context.Context, L *lua.LState, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	defer SetContext(L, ctx)()
	results, failure := call(L, fn, args, func(e *Error) { e.Traceback, e.Chunks = shortTraceback(L) })
	if failure == nil {
		if !HostOf(L).repaired() && ctx.Err() != nil {
			return nil, ctx.Err() // swallowed by gopher-lua's pcall
		}
		return results, nil
	}
	if err := uncatchable(L, failure.Value); err != nil {
		HostOf(L).raised.err = nil
		return nil, err
	}
	failure.Message = errorText(L, failure.Value)
	return nil, failure
}

// call calls fn, and returns its results or its error. For onError see protect.
func call(L *lua.LState, fn lua.LValue, args []lua.LValue, onError func(*Error)) ([]lua.LValue, *Error) {
	top := L.GetTop()
	var failure *Error
	if checkLibrary() == nil {
		failure = protect(L, top, func() { L.CallByParam(lua.P{Fn: fn, NRet: lua.MultRet}, args...) }, onError)
	} else {
		failure = stockPCall(L, fn, args)
	}
	var results []lua.LValue
	for i := top + 1; i <= L.GetTop(); i++ {
		results = append(results, L.Get(i))
	}
	L.SetTop(top)
	return results, failure
}

// stockPCall calls fn with gopher-lua's own protection. It serves a version that cannot be repaired.
func stockPCall(L *lua.LState, fn lua.LValue, args []lua.LValue) *Error {
	err := L.CallByParam(lua.P{Fn: fn, NRet: lua.MultRet, Protect: true}, args...)
	if err == nil {
		return nil
	}
	if api, ok := errors.AsType[*lua.ApiError](err); ok {
		return &Error{Value: api.Object}
	}
	return &Error{Value: lua.LString(err.Error())}
}

// errorText returns the message for a raised value.
func errorText(L *lua.LState, v lua.LValue) string {
	if method := L.GetMetaField(v, "__tostring"); method != lua.LNil {
		results, _ := call(L, method, []lua.LValue{v}, nil)
		if len(results) > 0 {
			v = results[0]
		}
	}
	if text, ok := asString(v); ok {
		return text
	}
	return "(error object is a " + v.Type().String() + " value)"
}

func basePCall(L *lua.LState) int {
	L.CheckAny(1)
	failure := protect(L, 0, func() { L.Call(L.GetTop()-1, lua.MultRet) }, nil)
	return protectedResults(L, failure)
}

func baseXPCall(L *lua.LState) int {
	handler := L.CheckAny(2)
	L.SetTop(1)
	handled := false
	handle := func(e *Error) {
		if uncatchable(L, e.Value) != nil {
			return
		}
		results, again := call(L, handler, []lua.LValue{e.Value}, nil)
		switch {
		case again == nil:
			e.Value = append(results, lua.LNil)[0]
		case uncatchable(L, again.Value) != nil:
			e.Value = again.Value
		default:
			e.Value = lua.LString("error in error handling")
		}
	}
	failure := protect(L, 0, func() { L.Call(0, lua.MultRet) }, func(e *Error) {
		// On a full stack the handler has to wait until the calls are dropped.
		handled = !strings.HasSuffix(lua.LVAsString(e.Value), "stack overflow")
		if handled {
			handle(e)
		}
	})
	if failure != nil && !handled {
		handle(failure)
	}
	return protectedResults(L, failure)
}

func protectedResults(L *lua.LState, failure *Error) int {
	if failure == nil {
		L.Insert(lua.LTrue, 1)
		return L.GetTop()
	}
	check(L, uncatchable(L, failure.Value))
	return push(L, lua.LFalse, failure.Value)
}

// push returns values from a Go function.
func push(L *lua.LState, values ...lua.LValue) int {
	for _, v := range values {
		L.Push(v)
	}
	return len(values)
}
