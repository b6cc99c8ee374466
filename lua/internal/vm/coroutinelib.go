package vm

import (
	lua "github.com/yuin/gopher-lua"
)

// maxResumes is how many coroutines may be active at once, as in Lua 5.1.
const maxResumes = 200

func repairCoroutine(L *lua.LState, library *lua.LTable) {
	stockCreate, stockResume := stock(library, "create"), stock(library, "resume")
	create := func(L *lua.LState) int {
		if fn, ok := L.Get(1).(*lua.LFunction); !ok || fn.IsG {
			argError(L, 1, "Lua function expected")
		}
		// A thread that is made under a context would stay registered with it until the thread ends.
		defer SetContext(L, nil)()
		return stockCreate(L)
	}
	L.SetFuncs(library, functions{
		"create": create,
		"resume": func(L *lua.LState) int { return resume(L, stockResume) },
		"status": func(L *lua.LState) int { return push(L, lua.LString(status(L, checkThread(L)))) },
		"yield":  yield,
		"wrap": func(L *lua.LState) int {
			create(L)
			thread := L.Get(-1)
			return push(L, NewFunction(L, func(L *lua.LState) int {
				L.Insert(thread, 1)
				n := resume(L, stockResume)
				if L.Get(-n) == lua.LTrue {
					return n - 1
				}
				failure := L.Get(-1)
				if message, ok := asString(failure); ok && !HostOf(L).hasPlace(message) {
					failure = lua.LString(frameAt(L, 1).where() + message)
				}
				throw(L, failure)
				return 0
			}))
		},
	})
}

func checkThread(L *lua.LState) *lua.LState {
	thread, ok := L.Get(1).(*lua.LState)
	if !ok {
		argError(L, 1, "coroutine expected")
	}
	return thread
}

func status(L, thread *lua.LState) string {
	switch {
	case thread == L:
		return "running"
	case thread.Dead:
		return "dead"
	case thread.Parent != nil:
		return "normal"
	}
	return "suspended"
}

func resume(L *lua.LState, stockResume lua.LGFunction) int {
	h, thread := HostOf(L), checkThread(L)
	if s := status(L, thread); s != "suspended" {
		return push(L, lua.LFalse, lua.LString("cannot resume "+s+" coroutine"))
	}
	if h.resumes == maxResumes {
		return push(L, lua.LFalse, lua.LString("stack overflow: too many nested coroutines"))
	}
	p := private(thread)
	if f := p.currentFrame; f.inLua() {
		// Gopher-lua does not cut or fill the values to the number that yield's caller wants.
		if wanted := f.current().c() - 1; wanted >= 0 {
			L.SetTop(1 + wanted)
		}
	} else if stackOf(thread).Sp() == 0 {
		// The body ended with "return coroutine.yield()".
		thread.Dead = true
		L.Replace(1, lua.LTrue)
		return L.GetTop()
	}
	thread.SetContext(L.Context())
	p.mainLoop = h.coroutineLoop
	h.resumes++
	defer func(loop func(*lua.LState, *frame)) {
		h.resumes--
		private(L).mainLoop = loop // as in takeBack
	}(private(L).mainLoop)
	n := stockResume(L)
	if thread.Dead {
		h.removeHook(thread)
	}
	if L.Get(-n) == lua.LFalse {
		check(L, uncatchable(L, L.Get(-1)))
	}
	return n
}

// withExplanation wraps a coroutine's main loop, so that an error that ends the
// coroutine is explained while its calls are still there.
func withExplanation(loop func(*lua.LState, *frame)) func(*lua.LState, *frame) {
	return func(L *lua.LState, base *frame) {
		if base == nil {
			defer func() {
				r := recover()
				if r != nil {
					failure := explain(L, r)
					closeUpvalues(L, 0)
					panic(&lua.ApiError{Type: lua.ApiErrorRun, Object: failure.Value})
				}
			}()
		}
		loop(L, base)
	}
}

// yield is coroutine.yield. It raises an error if Go code lies between the
// coroutine's body and this call. Gopher-lua would go on with a broken stack there.
func yield(L *lua.LState) int {
	possible := L.Parent != nil && HostOf(L).inHook != L
	for f := private(L).currentFrame.Parent; f != nil && possible; f = f.Parent {
		possible = f.inLua() && f.calling()
	}
	if !possible {
		raisef(L, "attempt to yield across metamethod/C-call boundary")
	}
	return -1
}
