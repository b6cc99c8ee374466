package vm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// An instruction is one of gopher-lua's byte codes.
type instruction uint32

func (i instruction) op() int { return int(i >> 26) }
func (i instruction) a() int  { return int(i>>18) & 0xff }
func (i instruction) b() int  { return int(i) & 0x1ff }
func (i instruction) c() int  { return int(i>>9) & 0x1ff }
func (i instruction) bx() int { return int(i) & 0x3ffff }

// newInstruction returns an instruction with the operands a and bx.
func newInstruction(op, a, bx int) instruction { return instruction(op)<<26 | instruction(a<<18|bx) }

// constantBit marks an operand that is a constant, not a register.
const constantBit = 1 << 8

func (f *frame) inLua() bool          { return f != nil && !f.Fn.IsG && f.Pc > 0 }
func (f *frame) current() instruction { return instruction(f.Fn.Proto.Code[f.Pc-1]) }

func (f *frame) calling() bool {
	return f.current().op() == lua.OP_CALL || f.current().op() == lua.OP_TAILCALL
}

// where returns "file:line: ", or nothing for a Go function.
func (f *frame) where() string {
	if !f.inLua() {
		return ""
	}
	return fmt.Sprintf("%s:%d: ", f.Fn.Proto.SourceName, f.Fn.Proto.DbgSourcePositions[f.Pc-1])
}

// variable says where the value in a register came from, such as the global g.
// It gives nothing for a local variable, since the compiler records its scope wrongly.
func (f *frame) variable(register int) (kind, name string) {
	if !f.inLua() {
		return "", ""
	}
	proto := f.Fn.Proto
	// A temporary value was computed after the latest local variable was declared.
	earliest := 0
	for _, local := range proto.DbgLocals {
		if local.StartPc < f.Pc {
			earliest = max(earliest, local.StartPc)
		}
	}

	// Go back to the instruction that set the register.
	for pc := f.Pc - 2; pc >= earliest; pc-- {
		i := instruction(proto.Code[pc])
		switch op := i.op(); {
		case op == lua.OP_JMP && !f.calling():
			return "", ""
		case op == lua.OP_JMP, op == lua.OP_NOP, op == lua.OP_EQ, op == lua.OP_LT, op == lua.OP_LE, i.a() != register:
		case op == lua.OP_GETGLOBAL:
			return "global", proto.Constants[i.bx()].String()
		case op == lua.OP_GETUPVAL:
			return "upvalue", proto.DbgUpvalues[i.b()]
		case op == lua.OP_GETTABLEKS && i.c() >= constantBit:
			return "field", proto.Constants[i.c()-constantBit].String()
		case op == lua.OP_SELF && i.c() >= constantBit:
			return "method", proto.Constants[i.c()-constantBit].String()
		default:
			return "", ""
		}
	}
	return "", ""
}

// attempt returns Lua's message of a type error, for the value v in a register of f.
func (f *frame) attempt(action string, register int, v lua.LValue) string {
	if kind, name := f.variable(register); kind != "" {
		return fmt.Sprintf("attempt to %s %s '%s' (a %s value)", action, kind, name, v.Type())
	}
	return fmt.Sprintf("attempt to %s a %s value", action, v.Type())
}

// operandError raises a type error for argument n of the running helper.
func operandError(L *lua.LState, action string, n int) {
	register, caller := -1, private(L).currentFrame.Parent
	if caller.inLua() && caller.current().op() == lua.OP_CALL {
		register = caller.current().a() + n
	}
	raisef(L, "%s", caller.attempt(action, register, L.Get(n)))
}

// reword returns Lua's wording of an error that gopher-lua has just raised. That
// wording names the variable at fault. If it is a nil global, reword sets e.Global.
func reword(L *lua.LState, message string, e *Error) string {
	f := private(L).currentFrame
	text, ok := strings.CutPrefix(message, f.where())
	switch {
	case ok && text == "registry overflow", strings.HasSuffix(message, ": registry overflow"):
		return strings.TrimSuffix(message, "registry overflow") + "stack overflow"
	case !f.inLua() && strings.HasSuffix(message, "attempt to call a non-function object"):
		return "attempt to call a value that is no function"
	case !ok || !f.inLua():
		return message
	}
	value := func(operand int) lua.LValue {
		if operand >= constantBit {
			return f.Fn.Proto.Constants[operand-constantBit]
		}
		return L.Get(operand + 1)
	}
	i, action, operand := f.current(), "", 0
	switch {
	case strings.HasPrefix(text, "attempt to index a non-table"):
		action, operand = "index", i.b()
		if i.op() == lua.OP_SETTABLE || i.op() == lua.OP_SETTABLEKS {
			operand = i.a()
		}
		if v := value(operand); v == nil || !strings.Contains(text, "("+v.Type().String()+")") {
			return message // the fault lies along a chain of __index
		}
	case text == "attempt to call a non-function object":
		action, operand = "call", i.a()
	case text == "__len undefined":
		action, operand = "get length of", i.b()
	case text == "__unm undefined":
		action, operand = "perform arithmetic on", i.b()
	case strings.HasPrefix(text, "cannot perform ") && i.op() != lua.OP_CONCAT:
		action, operand = "perform arithmetic on", i.b()
		if _, ok := asNumber(value(operand)); ok {
			operand = i.c()
		}
	}
	if action == "" || value(operand) == nil {
		return message
	}
	kind, name := f.variable(operand)
	if kind == "global" && value(operand) == lua.LNil {
		e.Global = name
	}
	reworded := f.where() + f.attempt(action, operand, value(operand))
	if _, key, ok := strings.Cut(text, " with key "); ok && kind == "" {
		reworded += " with key " + key
	}
	return reworded
}

// frameAt returns the function that is level calls up from the running one, or
// nil if there is none or a tail call has replaced it.
func frameAt(L *lua.LState, level int) *frame {
	h := HostOf(L)
	for f := private(L).currentFrame; f != nil && level >= 0; f = f.Parent {
		if h.isHelper(f.Fn) {
			continue
		}
		if level == 0 {
			return f
		}
		level -= 1 + f.TailCall
	}
	return nil
}

// name returns the name by which the function of f was called, or "".
func (f *frame) name() string {
	if f.Parent.inLua() && f.TailCall == 0 {
		for _, call := range f.Parent.Fn.Proto.DbgCalls {
			if call.Pc == f.Parent.Pc-1 && call.Name != "?" {
				return call.Name
			}
		}
	}
	return ""
}

// tracebackEnds is how many calls a long traceback shows at each end.
const tracebackEnds = 8

// traceback lists the Lua functions from f outwards, and returns the name of each one's chunk.
func traceback(f *frame) (text string, chunks []string) {
	var frames []*frame
	for ; f != nil; f = f.Parent {
		if f.inLua() {
			frames, chunks = append(frames, f), append(chunks, f.Fn.Proto.SourceName)
		}
	}
	text = "stack traceback:"
	for i, f := range frames {
		switch proto := f.Fn.Proto; {
		case i >= tracebackEnds && i < len(frames)-tracebackEnds:
			if i == tracebackEnds {
				text += "\n\t..."
			}
		case proto.LineDefined == 0:
			text += "\n\t" + f.where() + "in main chunk"
		case f.name() != "":
			text += "\n\t" + f.where() + "in function '" + f.name() + "'"
		default:
			text += fmt.Sprintf("\n\t%sin function <%s:%d>", f.where(), proto.SourceName, proto.LineDefined)
		}
	}
	return text, chunks
}

// shortTraceback returns a traceback if it tells more than an error's own line.
func shortTraceback(L *lua.LState) (text string, chunks []string) {
	text, chunks = traceback(private(L).currentFrame)
	if len(chunks) < 2 {
		return "", nil
	}
	return text, chunks
}

func debugTraceback(L *lua.LState) int {
	thread, level := L, 1
	if t, ok := L.Get(1).(*lua.LState); ok {
		L.Remove(1)
		thread, level = t, 0
	}
	message, ok := asString(L.Get(1))
	if ok {
		message += "\n"
	} else if L.GetTop() > 0 {
		return push(L, L.Get(1))
	}
	f := private(thread).currentFrame
	for level = optInt(L, 2, level); level > 0 && f != nil; level-- {
		f = f.Parent
	}
	text, _ := traceback(f)
	return push(L, lua.LString(message+text))
}
