package lua

import (
	"context"
	"errors"
	"io"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua/internal/vm"
)

// Options say what the scripts of a state may reach.
type Options struct {
	// The streams of print and io. Each is the process's own if nil.
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// Restricted leaves out os, io, debug and the loading of Lua files, and
	// keeps what scripts read and save inside Dir. It does not bound memory.
	Restricted bool
	// Dir is the folder of restricted mode, where relative paths start. It is
	// the current folder if empty.
	Dir string

	// OnRead, if not nil, is told of each file that a script loads or tries to.
	OnRead func(path string)

	// SparseTables is for a host that only runs scripts. A table with an integer
	// key far past the end of its list then stays small, but Go code must not
	// write to it, and finds that key only with Next and ForEach.
	SparseTables bool
}

// NewState returns a state that gives Lua 5.1's answers where gopher-lua alone
// does not, with the module open as ll. Load code with [Run], [RunFile] or
// [Eval]: the state's own DoString and Load bypass the repaired compiler.
//
// Go code can use all of gopher-lua's methods on a script's tables. To that end a
// key such as that of t[1000000] = 1 gets a slot of 16 bytes for each key below
// it, as soon as Go code can see the table. Beyond 2 GB of such slots in a state,
// the tables that need the most are left as with [Options.SparseTables].
//
// NewState fails if the program is built with another gopher-lua than v1.1.2.
//
// Like any state it serves one goroutine at a time; close it when done.
func NewState(o Options) (*glua.LState, error) {
	L, err := vm.New(vm.Options(o))
	if err != nil {
		return nil, err
	}
	Open(L)
	return L, nil
}

// A ScriptError is a syntax error in a script, or an error that it raised and
// did not catch.
type ScriptError struct {
	Message    string      // "file:line: message"
	Value      glua.LValue // what was raised
	Traceback  string      // the calls that were active, if there were several
	Syntax     bool        // the code did not compile, so none of it ran
	Incomplete bool        // it might compile with more lines
	Global     string      // the global variable whose being nil was the cause, if any

	cause  error
	chunks *[]string // a pointer, so that a ScriptError stays comparable
}

func (e *ScriptError) Error() string { return e.Message }

// Unwrap returns the Go error behind the message, such as a *limit.Error, or nil.
func (e *ScriptError) Unwrap() error { return e.cause }

// Chunks returns the name of the chunk of each call in the traceback, innermost first.
// It is plumbing: by them a front end chooses whether to show the traceback.
func (e *ScriptError) Chunks() []string {
	if e.chunks == nil {
		return nil
	}
	return *e.chunks
}

// An ExitError says that a script called os.exit, perhaps with code 0.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return (*vm.ExitError)(e).Error() }

// Run runs code as a script, with args in "..." and in the table arg. The name
// stands for it in messages. The code may be the bytes of a file, as for RunFile.
//
// The error is a *[ScriptError], an *[ExitError] or that of ctx. After any of
// them the state keeps its variables and can be used again.
func Run(ctx context.Context, L *glua.LState, name, code string, args ...string) error {
	defer vm.SetContext(L, ctx)()
	fn, err := vm.LoadSaved(L, name, []byte(code))
	if err != nil {
		return publicError(err)
	}
	table := L.CreateTable(len(args), 1)
	table.RawSetInt(0, glua.LString(name))
	values := make([]glua.LValue, len(args))
	for i, arg := range args {
		values[i] = glua.LString(arg)
		table.RawSetInt(i+1, values[i])
	}
	L.G.Global.RawSetString("arg", table)
	_, err = vm.Call(ctx, L, fn, values...)
	return publicError(err)
}

// RunFile is like [Run] for the script in a file, which may have a byte-order
// mark, UTF-16, any line ends and a #! line. The file need not lie in the folder
// of restricted mode. If it cannot be read, the error is no *ScriptError.
func RunFile(ctx context.Context, L *glua.LState, path string, args ...string) error {
	data, err := vm.HostOf(L).ReadScript(path)
	if err != nil {
		return err
	}
	return Run(ctx, L, path, string(data), args...)
}

// Eval runs a chunk and returns the values that it returns. Its errors are
// those of [Run].
func Eval(ctx context.Context, L *glua.LState, name, code string) ([]glua.LValue, error) {
	defer vm.SetContext(L, ctx)()
	fn, err := vm.Load(L, name, code)
	if err != nil {
		return nil, publicError(err)
	}
	return Call(ctx, L, fn)
}

// Call calls a Lua function under ctx and returns its results. Its errors are
// those of [Run]. Prefer it to the state's PCall, after whose errors closures
// no longer share the local variables of the functions that are still running.
func Call(ctx context.Context, L *glua.LState, fn glua.LValue, args ...glua.LValue) ([]glua.LValue, error) {
	results, err := vm.Call(ctx, L, fn, args...)
	return results, publicError(err)
}

// A Console lets a front end such as the REPL share the streams and the files
// of a state with its scripts.
type Console struct {
	Stdin          io.Reader // only to tell what it is; use Next to read it
	Stdout, Stderr io.Writer

	host    *vm.Host
	restore func()
}

// NewConsole gives L the streams that are not nil, until Close.
func NewConsole(L *glua.LState, stdin io.Reader, stdout, stderr io.Writer) *Console {
	h := vm.HostOf(L)
	restore := h.Redirect(stdin, stdout, stderr)
	return &Console{h.Stdin.Source(), h.Stdout, h.Stderr, h, restore}
}

// Close gives the state its own streams back.
func (c *Console) Close() { c.restore() }

// Next returns the next byte of the input that io.read also reads. If ctx ends
// first, the byte is kept for the next read.
func (c *Console) Next(ctx context.Context) (byte, error) {
	data, err := c.host.Stdin.Peek(ctx)
	if err != nil {
		return 0, err
	}
	c.host.Stdin.Discard(1)
	return data[0], nil
}

// ReadDir returns the sorted names in a folder, if scripts may read it.
func (c *Console) ReadDir(path string) ([]string, error) { return c.host.ReadDir(path) }

// WriteFile saves a file as scripts do: whole or not at all, and only where they may.
func (c *Console) WriteFile(path string, data []byte) error { return c.host.WriteFile(path, data) }

func publicError(err error) error {
	if e, ok := errors.AsType[*vm.Error](err); ok {
		return &ScriptError{e.Message, e.Value, e.Traceback, e.Syntax, e.Incomplete, e.Global, e.Cause, &e.Chunks}
	}
	if e, ok := errors.AsType[*vm.ExitError](err); ok {
		return (*ExitError)(e)
	}
	return err
}
