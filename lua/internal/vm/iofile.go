package vm

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"syscall"

	lua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
)

// A file is a file of Lua's io library. Writes are not buffered, so nothing is lost when a
// script ends without closing it.
type file struct {
	in     *Input       // nil if it cannot be read
	out    io.Writer    // nil if it cannot be written
	disk   *os.File     // nil if it cannot seek
	close  func() error // nil for the host's streams
	closed bool
}

// A stream writes to a field of the host, so it follows Host.Redirect.
type stream struct{ current *io.Writer }

func (s stream) Write(p []byte) (int, error) { return (*s.current).Write(p) }

func diskFile(f *os.File) *file { return &file{in: NewInput(f), out: f, disk: f, close: f.Close} }

func fileMetatable(L *lua.LState) *lua.LTable {
	metatable := L.SetFuncs(L.NewTable(), functions{
		"close":   fileClose,
		"flush":   func(L *lua.LState) int { return checkFile(L).flush(L) },
		"lines":   func(L *lua.LState) int { return checkFile(L).lines(L, false) },
		"read":    func(L *lua.LState) int { return checkFile(L).read(L, 2) },
		"seek":    fileSeek,
		"setvbuf": func(L *lua.LState) int { return checkFile(L).flush(L) },
		"write":   func(L *lua.LState) int { return checkFile(L).write(L, 2) },
		"__tostring": func(L *lua.LState) int {
			if f := fileOf(L.Get(1)); f != nil && !f.closed {
				return push(L, lua.LString(fmt.Sprintf("file (%p)", f)))
			}
			return push(L, lua.LString("file (closed)"))
		},
	})
	metatable.RawSetString("__index", metatable)
	finishLibrary(L, metatable)
	return metatable
}

func fileOf(v lua.LValue) *file {
	if u, ok := v.(*lua.LUserData); ok {
		f, _ := u.Value.(*file)
		return f
	}
	return nil
}

func checkFile(L *lua.LState) *file {
	if fileOf(L.Get(1)) == nil {
		typeError(L, 1, "FILE*")
	}
	return usable(L, L.Get(1))
}

func usable(L *lua.LState, v lua.LValue) *file {
	f := fileOf(v)
	if f.closed {
		raisef(L, "attempt to use a closed file")
	}
	return f
}

func fileClose(L *lua.LState) int {
	f := checkFile(L)
	if f.close == nil {
		return push(L, lua.LNil, lua.LString("cannot close standard file"))
	}
	f.closed = true
	return ioResult(L, f.close(), "")
}

func (f *file) flush(L *lua.LState) int {
	if s, ok := f.out.(stream); ok {
		if buffered, ok := (*s.current).(interface{ Flush() error }); ok {
			return ioResult(L, buffered.Flush(), "")
		}
	}
	return push(L, lua.LTrue)
}

// unread moves a disk file back over the bytes that were read ahead.
func (f *file) unread() error {
	if f.disk == nil || len(f.in.data) == 0 {
		return nil
	}
	_, err := f.disk.Seek(-int64(len(f.in.data)), io.SeekCurrent)
	if err == nil {
		f.in.data = nil
	}
	return err
}

func fileSeek(L *lua.LState) int {
	f, option, offset := checkFile(L), optString(L, 2, "cur"), int64(optInt(L, 3, 0))
	whence, ok := map[string]int{"set": io.SeekStart, "cur": io.SeekCurrent, "end": io.SeekEnd}[option]
	if !ok {
		argError(L, 2, "invalid option '"+option+"'")
	}
	if f.disk == nil {
		return ioResult(L, syscall.ESPIPE, "")
	}
	err := f.unread()
	if err == nil {
		offset, err = f.disk.Seek(offset, whence)
	}
	if err != nil {
		return ioResult(L, err, "")
	}
	return push(L, lua.LNumber(offset))
}

func (f *file) write(L *lua.LState, first int) int {
	if f.out == nil {
		return ioResult(L, syscall.EBADF, "")
	}
	err := f.unread()
	for i := first; i <= L.GetTop() && err == nil; i++ {
		if v := L.Get(i); isPrintable(L, v) {
			L.Replace(i, lua.LString(ToString(L, v)))
		}
		_, err = io.WriteString(f.out, checkString(L, i))
	}
	return ioResult(L, err, "")
}

func (f *file) read(L *lua.LState, first int) int {
	if f.in == nil {
		return ioResult(L, syscall.EBADF, "")
	}
	if L.GetTop() < first {
		L.Push(lua.LString("*l"))
	}
	last := L.GetTop()
	for i := first; i <= last; i++ {
		v, err := f.readValue(L, i)
		if _, tooLong := errors.AsType[*limit.Error](err); tooLong {
			Raise(L, err)
		} else if err == io.EOF {
			L.Push(lua.LNil)
			break
		} else if err != nil {
			return ioResult(L, err, "")
		}
		L.Push(v)
	}
	return L.GetTop() - last
}

// readValue reads by the format in an argument. It returns io.EOF for a nil.
func (f *file) readValue(L *lua.LState, arg int) (lua.LValue, error) {
	ctx := Context(L)
	if L.Get(arg).Type() == lua.LTNumber {
		want := max(checkInt(L, arg), 0)
		text, err := f.in.read(ctx, func(data []byte, have int) (int, int) {
			if have+len(data) < want {
				return len(data), readOn
			}
			return want - have, 0
		})
		return lua.LString(text), err
	}
	switch format := checkString(L, arg); {
	case strings.HasPrefix(format, "*l"):
		text, err := f.in.ReadLine(ctx)
		return lua.LString(text), err
	case strings.HasPrefix(format, "*a"):
		text, err := f.in.ReadAll(ctx)
		return lua.LString(text), err
	case strings.HasPrefix(format, "*n"):
		var numeral []byte
		_, err := f.in.read(ctx, func(data []byte, _ int) (int, int) {
			for i, c := range data {
				if len(numeral) == 0 && strings.IndexByte(whiteSpace, c) >= 0 {
					continue
				}
				if !startsNumeral(string(append(numeral, c))) {
					return i, 0
				}
				numeral = append(numeral, c)
			}
			return len(data), readOn
		})
		n, ok := parseNumber(string(numeral))
		if !ok && err == nil {
			err = io.EOF
		}
		return lua.LNumber(n), err
	}
	argError(L, arg, "invalid format")
	return nil, nil
}

func startsNumeral(text string) bool {
	const longest = 400
	_, ok := parseNumber(text + "0")
	return ok && len(text) <= longest && !strings.ContainsAny(text, whiteSpace)
}

func (f *file) lines(L *lua.LState, closeAtEnd bool) int {
	return push(L, NewFunction(L, func(L *lua.LState) int {
		if f.closed {
			raisef(L, "file is already closed")
		} else if f.in == nil {
			Raise(L, syscall.EBADF)
		}
		line, err := f.in.ReadLine(Context(L))
		if err != io.EOF {
			check(L, bareError(err))
			return push(L, lua.LString(line))
		}
		if closeAtEnd {
			f.closed = true
			check(L, f.close())
		}
		return 0
	}))
}
