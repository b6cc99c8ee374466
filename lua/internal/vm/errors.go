package vm

import (
	"context"
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
)

// An Error is a syntax error in a script, or an error that it raised.
type Error struct {
	Message    string     // "file:line: message"
	Value      lua.LValue // what was raised
	Traceback  string     // the calls that were active, if there were several
	Chunks     []string   // the names of the chunks of those calls
	Syntax     bool       // the chunk did not compile
	Incomplete bool       // it might compile with more lines
	Global     string     // the global variable whose being nil was the cause
	Cause      error      // the Go error behind the message
}

func (e *Error) Error() string { return e.Message }
func (e *Error) Unwrap() error { return e.Cause }

// An ExitError says that a script called os.exit.
type ExitError struct{ Code int }

func (e *ExitError) Error() string { return fmt.Sprintf("exit status %d", e.Code) }

// Raise raises err as "file:line: message" for the calling line of the script.
// A message that already begins with a place in a loaded script keeps that
// place alone. If the script does not catch it, Call returns an error that
// wraps err; a cancellation cannot be caught.
func Raise(L *lua.LState, err error) {
	h, message := HostOf(L), err.Error()
	if exceeded, ok := errors.AsType[*limit.Error](err); ok {
		advice := exceeded.Advising("the option " + exceeded.Limit.String())
		message = strings.Replace(message, exceeded.Error(), advice, 1)
	}
	if !h.hasPlace(message) {
		message = where(L) + message
	}
	h.raised.message, h.raised.err = message, err
	throw(L, lua.LString(message))
}

// hasPlace reports whether message begins with a place in a loaded script.
func (h *Host) hasPlace(message string) bool {
	for _, s := range h.scripts {
		if rest, ok := strings.CutPrefix(message, s.name+":"); ok && rest != "" && isDigit(rest[0]) {
			return true
		}
	}
	return false
}

// where returns "file:line: " for the innermost Lua function.
func where(L *lua.LState) string {
	for fn, line := range callers(L) {
		return fmt.Sprintf("%s:%d: ", fn.Proto.SourceName, line)
	}
	return ""
}

// throw raises v as it is.
func throw(L *lua.LState, v lua.LValue) { L.Error(v, 0) }

func raisef(L *lua.LState, format string, args ...any) {
	throw(L, lua.LString(where(L)+fmt.Sprintf(format, args...)))
}

// check raises err unless it is nil.
func check(L *lua.LState, err error) {
	if err != nil {
		Raise(L, err)
	}
}

// smallString is a size that is not checked against the limit. Looking the limit
// up takes longer than a short concatenation.
const smallString = 256

func checkSize(ctx context.Context, task string, size int) error {
	if size <= smallString {
		return nil
	}
	return limit.Bytes.Check(ctx, task, size)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// A poller lets a long Go function notice a cancellation.
type poller struct {
	L    *lua.LState
	work int
}

// step counts work, and raises an error now and then if the run has been cancelled.
func (p *poller) step(work int) {
	const interval = 1 << 14
	p.work += work
	if p.work >= interval {
		p.work = 0
		check(p.L, Context(p.L).Err())
	}
}
