package lua

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua/internal/vm"
)

// A call is one call from a script into the module.
type call struct {
	*module
	L         *glua.LState
	ctx       context.Context
	member    *member
	base      int // the place on the stack before the first argument
	top       int // the place of the last
	options   *glua.LTable
	inherited []*glua.LTable // where else an option is looked for; any may be nil
	results   int
}

// function returns the Lua function that runs a member.
func (m *module) function(L *glua.LState, member *member) *glua.LFunction {
	fn := vm.NewFunction(L, func(L *glua.LState) int { return m.invoke(L, member) })
	if member.isDocumented() {
		m.members[fn] = member
	}
	return fn
}

// invoke runs a member on the arguments on L's stack, and returns the number of its results.
func (m *module) invoke(L *glua.LState, member *member) int {
	c := &call{module: m, L: L, ctx: vm.Context(L), member: member, top: L.GetTop()}
	self := c.readSelf()
	outer := m.running
	m.running = L
	defer func() { m.running = outer }()

	c.readOptions()
	if c.options != nil {
		cancel := c.applyLimits()
		defer cancel()
	}
	if !member.callsBack && m.progress.isShown(L) {
		var done func()
		c.ctx, done = m.progress.watch(c.ctx, member.name)
		defer done()
	}
	if member.hasConventions && c.options != nil {
		c.checkConventions(self)
	}
	member.run(c, self)
	if member.hasConventions && c.results > 0 {
		c.handOnConventions()
	}
	return c.results
}

// readSelf returns the value whose method is called, or nil for a function of ll.
func (c *call) readSelf() any {
	cl, name := c.member.class, c.member.name
	if cl.isModule() {
		if c.top > 0 && c.L.Get(1) == c.L.GetGlobal("ll") && name != "help" {
			c.fail("%s is a function of ll: call it with a dot, as in ll.%[1]s(…)", name)
		}
		return nil
	}
	self, ok := cl.selfOf(c.L.Get(1))
	if !ok {
		c.fail("%s is a method of %s: call it with a colon, as in %s:%[1]s(…)", name, cl.subject(), cl.variable)
	}
	c.base = 1
	return self
}

// give returns values to the script.
func (c *call) give(values ...glua.LValue) {
	for _, v := range values {
		c.L.Push(v)
	}
	c.results += len(values)
}

// giveNone answers a search that has found nothing: nil and the reason.
func (c *call) giveNone(reason string) { c.give(glua.LNil, glua.LString(reason)) }

// fail raises a Lua error. It does not return.
func (c *call) fail(format string, args ...any) { c.check(fmt.Errorf(format, args...)) }

// check raises err, if there is one.
func (c *call) check(err error) {
	if err == nil {
		return
	}
	if errors.Is(err, context.DeadlineExceeded) && vm.Context(c.L).Err() == nil {
		err = cmp.Or(context.Cause(c.ctx), err) // the call's own timeout
	}
	c.progress.clear()
	vm.Raise(c.L, err)
}

// must returns a function that gives value, or raises err: must(f())(c).
func must[T any](value T, err error) func(*call) T {
	return func(c *call) T {
		c.check(err)
		return value
	}
}

// apply calls a script's function and returns its first result. Errors pass through.
func (c *call) apply(fn glua.LValue, args ...glua.LValue) glua.LValue {
	c.check(c.ctx.Err())
	c.L.Push(fn)
	for _, arg := range args {
		c.L.Push(arg)
	}
	c.L.Call(len(args), 1)
	result := c.L.Get(-1)
	c.L.Pop(1)
	return result
}

// note tells the user something on standard error.
func (c *call) note(text string) {
	c.progress.clear()
	WriteMessage(vm.HostOf(c.L).Stderr, "note: "+text)
}

func (c *call) notes(notes []string) {
	for _, note := range notes {
		c.note(note)
	}
}
