package vm

import (
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

func repairOS(L *lua.LState, library *lua.LTable) {
	L.SetFuncs(library, functions{
		"date":    osDate,
		"execute": osExecute,
		"exit":    osExit,
		"getenv": func(L *lua.LState) int {
			if value, ok := os.LookupEnv(checkString(L, 1)); ok {
				return push(L, lua.LString(value))
			}
			return push(L, lua.LNil)
		},
		"remove": func(L *lua.LState) int { return ioResult(L, os.Remove(checkString(L, 1)), checkString(L, 1)) },
		"rename": func(L *lua.LState) int {
			return ioResult(L, os.Rename(checkString(L, 1), checkString(L, 2)), checkString(L, 1))
		},
	})
}

func osExit(L *lua.LState) int {
	exit := new(ExitError)
	switch L.Get(1) {
	case lua.LTrue:
	case lua.LFalse:
		exit.Code = 1
	default:
		exit.Code = optInt(L, 1, 0)
	}
	Raise(L, exit)
	return 0
}

// shellCommand prepares a command that writes to the host's streams and ends
// with the run.
func shellCommand(L *lua.LState, line string) *exec.Cmd {
	shell, flag := "/bin/sh", "-c"
	if runtime.GOOS == "windows" {
		shell, flag = "cmd.exe", "/c"
	}
	h, cmd := HostOf(L), exec.CommandContext(Context(L), shell, flag, line)
	cmd.Stdout, cmd.Stderr = h.Stdout, h.Stderr
	// Any other reader would be drained, whether or not the command wants input.
	if f, ok := h.Stdin.Source().(*os.File); ok {
		cmd.Stdin = f
	}
	cmd.WaitDelay = 200 * time.Millisecond // a grandchild may keep the streams open
	return cmd
}

func osExecute(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return push(L, lua.LNumber(1)) // there is a shell
	}
	cmd := shellCommand(L, checkString(L, 1))
	cmd.Run()
	check(L, Context(L).Err())
	code := cmd.ProcessState.ExitCode()
	if code > 0 && runtime.GOOS != "windows" {
		code <<= 8 // as C's system returns it
	}
	return push(L, lua.LNumber(code))
}

func osDate(L *lua.LState) int {
	format, utc := strings.CutPrefix(optString(L, 1, "%c"), "!")
	t := time.Now()
	if L.Get(2) != lua.LNil {
		t = time.Unix(int64(checkInt(L, 2)), 0)
	}
	if utc {
		t = t.In(time.FixedZone("GMT", 0))
	}
	if format == "*t" {
		table := L.CreateTable(0, 9)
		values := []int{t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), int(t.Weekday()) + 1, t.YearDay()}
		for i, name := range strings.Fields("year month day hour min sec wday yday") {
			table.RawSetString(name, lua.LNumber(values[i]))
		}
		table.RawSetString("isdst", lua.LBool(t.IsDST()))
		return push(L, table)
	}
	out := builder{L: L, task: "os.date"}
	for i := 0; i < len(format); i++ {
		if format[i] == '%' && i+1 < len(format) {
			i++
			out.add(dateField(t, format[i]))
		} else {
			out.add(format[i : i+1])
		}
	}
	return push(L, lua.LString(out.text.String()))
}

// dateField is one conversion of C's strftime.
func dateField(t time.Time, verb byte) string {
	layouts := map[byte]string{
		'a': "Mon", 'A': "Monday", 'b': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'D': "01/02/06",
		'e': "_2", 'F': time.DateOnly, 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04", 'p': "PM",
		'R': "15:04", 'S': "05", 'T': time.TimeOnly, 'x': "01/02/06", 'X': time.TimeOnly,
		'y': "06", 'Y': "2006", 'z': "-0700", 'Z': "MST",
	}
	weekday := int(t.Weekday())
	switch verb {
	case '%':
		return "%"
	case 'w':
		return fmt.Sprint(weekday)
	case 'U':
		return fmt.Sprintf("%02d", (t.YearDay()+6-weekday)/7)
	case 'W':
		return fmt.Sprintf("%02d", (t.YearDay()+6-(weekday+6)%7)/7)
	}
	if layout, ok := layouts[verb]; ok {
		return t.Format(layout)
	}
	return string([]byte{'%', verb})
}
