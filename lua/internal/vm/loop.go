package vm

import (
	lua "github.com/yuin/gopher-lua"
)

// run stands in for gopher-lua's main loop. It runs until the call base returns
// or the coroutine yields.
func (h *Host) run(L *lua.LState, base *frame) {
	if !h.inScript { // the host is the caller
		h.inScript = true
		defer h.handOver()
	}
	f := private(L).currentFrame
	if f != nil && !f.Fn.IsG {
		h.execute(L, base)
		return
	}
	if f != nil && h.hooks != nil {
		f.Fn = h.withHooks(L, f.Fn)
	}
	if f != nil && isHostFunction(L, f.Fn) {
		defer h.takeBack(L, private(L).mainLoop)
		h.handOver()
	}
	stockLoop(L, base) // calls the Go function
}

// execute is the loop over a Lua function's instructions. It does % itself, and also
// those that index or measure a table, since they must know of sparse indexes
// (see table.go). All others go to gopher-lua's handlers.
func (h *Host) execute(L *lua.LState, base *frame) {
	state := private(L)
	for {
		f := state.currentFrame
		i := instruction(f.Fn.Proto.Code[f.Pc])
		f.Pc++
		if h.hooks != nil {
			h.beforeInstruction(L, f)
		}
		handler := handlers[i.op()]
		switch i.op() {
		case lua.OP_GETTABLE:
			if key := state.operand(i.c()); asIndex(key) > 0 {
				state.setRegister(i.a(), index(L, state.operand(i.b()), key))
				continue
			}
		case lua.OP_SETTABLE:
			assign(L, state.operand(i.a()), state.operand(i.b()), state.operand(i.c()))
			continue
		case lua.OP_LEN:
			t, ok := state.operand(i.b()).(*lua.LTable)
			if ok && tableOf(t).sparse() != nil && L.GetMetaField(t, "__len") == lua.LNil {
				state.setRegister(i.a(), lua.LNumber(tableOf(t).listEnd()))
				continue
			}
		case lua.OP_MOD:
			a, leftOK := state.operand(i.b()).(lua.LNumber)
			b, rightOK := state.operand(i.c()).(lua.LNumber)
			if leftOK && rightOK {
				state.setRegister(i.a(), lua.LNumber(modulo(float64(a), float64(b))))
				continue
			}
		case lua.OP_TFORLOOP:
			stopIfCancelled(L)
			if h.isPairsStep(state, i) {
				stepPairs(L, i)
				continue
			}
		case lua.OP_JMP, lua.OP_FORLOOP, lua.OP_RETURN:
			// No script runs for long without a loop, a call or a return.
			stopIfCancelled(L)
		case lua.OP_CALL, lua.OP_TAILCALL:
			stopIfCancelled(L)
			if isHostFunction(L, state.operand(i.a())) {
				handler = callHost
			}
		}
		if handler(L, i, base) == 1 {
			return
		}
	}
}

// isPairsStep reports whether stepPairs can execute i, the step of a generic for.
// The loop's registers hold its function, table and key, and then i.c() variables.
func (h *Host) isPairsStep(state *privateState, i instruction) bool {
	fn, _ := state.operand(i.a()).(*lua.LFunction)
	_, overTable := state.operand(i.a() + 1).(*lua.LTable)
	hasRoom := state.currentFrame.LocalBase+i.a()+3+i.c() <= len(state.reg.array)
	return fn == h.next && overTable && i.c() <= 2 && hasRoom && h.hooks == nil
}

// stepPairs executes a step of "for key, value in next, t" without the cost of a call.
func stepPairs(L *lua.LState, i instruction) {
	state, f := private(L), private(L).currentFrame
	t := state.operand(i.a() + 1).(*lua.LTable)
	key, value := tableOf(t).next(L, state.operand(i.a()+2))
	if key == lua.LNil {
		f.Pc++ // past the jump back to the body
		return
	}
	state.setRegister(i.a()+2, key)
	state.setRegister(i.a()+3, key)
	if i.c() == 2 {
		state.setRegister(i.a()+4, value)
	}
}

func stopIfCancelled(L *lua.LState) {
	if ctx := L.Context(); ctx != nil && ctx.Err() != nil {
		L.RaiseError("%v", ctx.Err())
	}
}

// operand returns the constant or the register that an instruction of the running function names.
func (s *privateState) operand(n int) lua.LValue {
	if n >= constantBit {
		return s.currentFrame.Fn.Proto.Constants[n-constantBit]
	}
	return s.reg.array[s.currentFrame.LocalBase+n]
}

// setRegister sets a register of the running function.
func (s *privateState) setRegister(n int, v lua.LValue) {
	n += s.currentFrame.LocalBase
	s.reg.array[n] = v
	s.reg.top = max(s.reg.top, n+1)
}

// index returns object[key], following __index.
func index(L *lua.LState, object, key lua.LValue) lua.LValue {
	for range lua.MaxTableGetLoop {
		t, isTable := object.(*lua.LTable)
		if isTable {
			if value := tableOf(t).get(key); !isNil(value) || isNil(t.Metatable) {
				return value
			}
		}
		handler := L.GetMetaField(object, "__index")
		if handler == lua.LNil || handler.Type() == lua.LTFunction {
			return L.GetTable(object, key) // gives nil, calls the function or raises the error
		}
		object = handler
	}
	raisef(L, "loop in gettable")
	return nil
}

// assign does object[key] = value for the running instruction, following __newindex.
func assign(L *lua.LState, object, key, value lua.LValue) {
	for depth := range lua.MaxTableGetLoop {
		t, isTable := object.(*lua.LTable)
		handler := lua.LNil
		if !isTable || !isNil(t.Metatable) && isNil(tableOf(t).get(key)) {
			handler = L.GetMetaField(object, "__newindex")
		}
		switch {
		case isNil(handler) && isTable:
			tableOf(t).set(L, key, value)
			return
		case handler == lua.LNil && depth == 0:
			f := private(L).currentFrame
			raisef(L, "%s", f.attempt("index", f.current().a(), object))
		case handler == lua.LNil || handler.Type() == lua.LTFunction:
			L.SetTable(object, key, value) // calls the function or raises the error
			return
		}
		object = handler
	}
	raisef(L, "loop in settable")
}
