package vm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// A hook is what debug.sethook has set for one coroutine.
type hook struct {
	fn                       *lua.LFunction
	onCall, onReturn, onLine bool
	count                    int // the instructions between two count events; 0 for no such events

	executed int         // the instructions since the last count event
	lastPc   map[int]int // for each depth of call, the Pc at its latest instruction
	jumped   bool        // the latest instruction was a jump
}

// threadArgument removes and returns the first argument if it is a coroutine. Otherwise it returns L.
func threadArgument(L *lua.LState) *lua.LState {
	thread, ok := L.Get(1).(*lua.LState)
	if !ok {
		return L
	}
	L.Remove(1)
	return thread
}

func debugSetHook(L *lua.LState) int {
	h, thread := HostOf(L), threadArgument(L)
	if L.Get(1) == lua.LNil {
		h.removeHook(thread)
		return 0
	}
	mask := checkString(L, 2)
	k := &hook{
		fn:       L.CheckFunction(1),
		onCall:   strings.Contains(mask, "c"),
		onReturn: strings.Contains(mask, "r"),
		onLine:   strings.Contains(mask, "l"),
		count:    max(optInt(L, 3, 0), 0),
		lastPc:   map[int]int{},
	}
	for f := private(thread).currentFrame; f != nil; f = f.Parent {
		k.lastPc[f.Idx] = f.Pc
	}
	wasHooked := h.hooks[L] != nil
	if h.hooks == nil {
		h.hooks = map[*lua.LState]*hook{}
	}
	h.hooks[thread] = k
	if !wasHooked {
		h.returnEvent(L) // the first event is the return from this call
	}
	return 0
}

func debugGetHook(L *lua.LState) int {
	k := HostOf(L).hooks[threadArgument(L)]
	if k == nil {
		return push(L, lua.LNil, lua.LString(""), lua.LNumber(0))
	}
	mask := ""
	for i, isSet := range []bool{k.onCall, k.onReturn, k.onLine} {
		if isSet {
			mask += "crl"[i : i+1]
		}
	}
	return push(L, k.fn, lua.LString(mask), lua.LNumber(k.count))
}

func (h *Host) removeHook(thread *lua.LState) {
	delete(h.hooks, thread)
	if len(h.hooks) == 0 {
		h.hooks = nil
	}
}

// activeHook returns the hook of L. It returns nil while a hook runs, which causes no events itself.
func (h *Host) activeHook(L *lua.LState) *hook {
	if h.inHook == L {
		return nil
	}
	return h.hooks[L]
}

// event calls the hook of L, unless an earlier event has removed it.
func (h *Host) event(L *lua.LState, name string, line lua.LValue) {
	k := h.activeHook(L)
	if k == nil {
		return
	}
	outer := h.inHook
	h.inHook = L
	defer func() { h.inHook = outer }()
	call1(L, k.fn, lua.LString(name), line)
}

// returnEvent reports the return of the running function, and of those that it replaced by tail calls.
func (h *Host) returnEvent(L *lua.LState) {
	if k := h.activeHook(L); k == nil || !k.onReturn {
		return
	}
	h.event(L, "return", lua.LNil)
	for range private(L).currentFrame.TailCall {
		h.event(L, "tail return", lua.LNil)
	}
}

// beforeInstruction reports the events of the instruction that f is about to execute.
func (h *Host) beforeInstruction(L *lua.LState, f *frame) {
	k := h.activeHook(L)
	if k == nil {
		return
	}
	i, previous := f.current(), k.lastPc[f.Idx]
	entered := f.Pc == 1 && !k.jumped
	k.lastPc[f.Idx], k.jumped = f.Pc, i.op() == lua.OP_JMP
	if k.onCall && entered {
		h.event(L, "call", lua.LNil)
	}
	k.executed++
	if k.executed == k.count {
		k.executed = 0
		h.event(L, "count", lua.LNil)
	}
	// A line is reported on entering a function, after a jump back, and when it changes.
	lines := f.Fn.Proto.DbgSourcePositions
	line := lines[f.Pc-1]
	if k.onLine && line > 0 && (previous == 0 || f.Pc <= previous || entered || line != lines[previous-1]) {
		h.event(L, "line", lua.LNumber(line))
	}
	switch i.op() {
	case lua.OP_RETURN:
		h.returnEvent(L)
	case lua.OP_CALL, lua.OP_TAILCALL:
		if fn, ok := private(L).operand(i.a()).(*lua.LFunction); ok && fn.IsG {
			private(L).setRegister(i.a(), h.withHooks(L, fn))
		}
	}
}

// withHooks returns a function that runs the Go function fn and reports its call and its return.
func (h *Host) withHooks(L *lua.LState, fn *lua.LFunction) *lua.LFunction {
	k := h.activeHook(L)
	if k == nil || !k.onCall && !k.onReturn || h.isHelper(fn) {
		return fn
	}
	hooked := L.NewFunction(func(L *lua.LState) int {
		private(L).currentFrame.Fn = fn
		if k.onCall {
			h.event(L, "call", lua.LNil)
		}
		results := fn.GFunction(L)
		if results >= 0 { // a negative number means that fn yields
			h.returnEvent(L)
		}
		return results
	})
	hooked.Upvalues = fn.Upvalues // which tell whether it is built in
	return hooked
}
