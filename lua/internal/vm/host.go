// Package vm sets up gopher-lua so that it gives Lua 5.1's answers. It also ties
// a state to the streams, files and context that its host allows.
//
// The package serves package lua alone. Other programs use lua.NewState.
//
// Gopher-lua itself is never changed, so a host's other states are not affected.
// The repairs are of four kinds:
//
//   - The syntax tree is rewritten to avoid faults of the compiler (rewrite.go,
//     constructor.go, constants.go, jumps.go, arithmetic.go).
//   - A main loop of our own (loop.go) keeps tables small (table.go, next.go)
//     until the host gets to see them (handover.go). It calls debug hooks (hook.go).
//   - A protected call leaves the upvalues of running functions open (protect.go).
//   - Library functions are written anew (the files that end in lib.go).
package vm

import (
	"context"
	"io"
	"os"

	lua "github.com/yuin/gopher-lua"
)

// A Host is what one state and its coroutines may reach outside Lua.
type Host struct {
	Stdin          *Input
	Stdout, Stderr io.Writer

	dir    string // the folder of restricted mode; empty in normal mode
	onRead func(path string)

	helpers map[string]*lua.LFunction // see helpers.go; nil without the repairs
	next    *lua.LFunction            // the function next, as the state started with it
	scripts []*script                 // the latest chunks loaded, oldest first
	hooks   map[*lua.LState]*hook     // by coroutine; nil if there is none
	inHook  *lua.LState               // the coroutine whose hook is running, or nil
	resumes int                       // how many coroutines are active
	// inScript says that the code that runs knows of sparse indexes. See handover.go.
	inScript bool
	gaps     *gaps // nil if tables stay sparse
	// coroutineLoop is the main loop of every coroutine.
	coroutineLoop func(*lua.LState, *frame)
	// raised is the latest Go error that became a Lua message. Lua passes on
	// only the text, by which the error is recognised when it comes back.
	raised struct {
		message string
		err     error
	}
}

const hostKey = "lookahead.host"

// HostOf returns the host of L. A state that New did not make has the
// process's streams and files.
func HostOf(L *lua.LState) *Host {
	if u, ok := L.G.Registry.RawGetString(hostKey).(*lua.LUserData); ok {
		if h, ok := u.Value.(*Host); ok {
			return h
		}
	}
	h := &Host{Stdin: NewInput(os.Stdin), Stdout: os.Stdout, Stderr: os.Stderr}
	L.G.Registry.RawSetString(hostKey, &lua.LUserData{Value: h, Metatable: lua.LNil})
	return h
}

// Redirect changes the streams that are not nil, until restore is called.
func (h *Host) Redirect(stdin io.Reader, stdout, stderr io.Writer) (restore func()) {
	oldIn, oldOut, oldErr := *h.Stdin, h.Stdout, h.Stderr
	newInput := stdin != nil && !h.Stdin.reads(stdin)
	if newInput {
		*h.Stdin = *NewInput(stdin)
	}
	if stdout != nil {
		h.Stdout = stdout
	}
	if stderr != nil {
		h.Stderr = stderr
	}
	return func() {
		h.Stdout, h.Stderr = oldOut, oldErr
		if newInput {
			*h.Stdin = oldIn
		}
	}
}

// Restricted reports whether scripts are confined to one folder.
func (h *Host) Restricted() bool { return h.dir != "" }

func (h *Host) repaired() bool { return h.helpers != nil }

// Context returns the context of the current run. It is never nil.
func Context(L *lua.LState) context.Context {
	if ctx := L.Context(); ctx != nil {
		return ctx
	}
	return context.Background()
}

// SetContext gives L the context ctx, or none if that is nil, until restore is called.
func SetContext(L *lua.LState, ctx context.Context) (restore func()) {
	old := L.Context()
	setContext(L, ctx)
	return func() { setContext(L, old) }
}

func setContext(L *lua.LState, ctx context.Context) {
	if ctx == nil {
		L.RemoveContext()
	} else {
		L.SetContext(ctx)
	}
	// Both calls put one of gopher-lua's main loops in place.
	if h := HostOf(L); h.repaired() {
		private(L).mainLoop = h.run
	}
}
