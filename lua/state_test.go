package lua

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	glua "github.com/yuin/gopher-lua"
)

// bufferedState returns a state and what it prints.
func bufferedState(t *testing.T, o Options) (*glua.LState, *strings.Builder) {
	t.Helper()
	out := new(strings.Builder)
	o.Stdout = out
	L, err := NewState(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(L.Close)
	return L, out
}

func TestStateUsesTheHostsStreams(t *testing.T) {
	var stderr strings.Builder
	L, out := bufferedState(t, Options{Stdin: strings.NewReader("one\n2 rest"), Stderr: &stderr})
	err := Run(t.Context(), L, "s.lua", `
		print(arg[0], #arg, ...)
		io.write(io.read(), io.stdin:read("*n"))
		io.stdout:write(io.read("*a"))
		io.stderr:write("note")`, "a", "b")
	if err != nil || out.String() != "s.lua\t2\ta\tb\none2 rest" || stderr.String() != "note" {
		t.Errorf("got %q, %q, %v", out, stderr.String(), err)
	}
}

func TestStateLoadsFilesAsSaved(t *testing.T) {
	const script = "#!/usr/bin/env lookahead\nio.write([[ε\n]])\nerror('here')\n"
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(script)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	t.Chdir(t.TempDir())
	for _, data := range []string{script, "\uFEFF" + script, strings.ReplaceAll(script, "\n", "\r"), string(wide)} {
		os.WriteFile("s.lua", []byte(data), 0o666)
		for _, code := range []string{"", "dofile's.lua'", "loadfile's.lua'()", "package.path = '?.lua' require's'"} {
			var read []string
			L, out := bufferedState(t, Options{OnRead: func(path string) { read = append(read, path) }})
			var err error
			if code == "" {
				err = RunFile(t.Context(), L, "s.lua")
			} else {
				err = Run(t.Context(), L, "main", code)
			}
			failedThere := err != nil && err.Error() == "s.lua:4: here"
			if !failedThere || out.String() != "ε\n" || !slices.Equal(read, []string{"s.lua"}) {
				t.Errorf("%q with %q: printed %q, read %q, %v", data, code, out, read, err)
			}
		}
	}
}

func TestStateErrorsAreTyped(t *testing.T) {
	L, _ := bufferedState(t, Options{})
	failure := func(code string) *ScriptError {
		e, ok := errors.AsType[*ScriptError](Run(t.Context(), L, "s.lua", code))
		if !ok {
			t.Fatalf("%s: no script error", code)
		}
		return e
	}
	if e := failure("x = {"); !e.Syntax || !e.Incomplete {
		t.Errorf("unfinished: %#v", e)
	}
	if e := failure("x = }"); !e.Syntax || e.Incomplete {
		t.Errorf("wrong: %#v", e)
	}
	if e := failure("function f() nope() end\nf()"); e.Global != "nope" ||
		e.Traceback != "stack traceback:\n\ts.lua:1: in function 'f'\n\ts.lua:2: in main chunk" {
		t.Errorf("nil global: %#v", e)
	}
	if e := failure("error(true)"); e.Value != glua.LTrue {
		t.Errorf("value: %#v", e)
	}
	if err := RunFile(t.Context(), L, "missing.lua"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("missing file: %v", err)
	}
}

func TestStateExitCannotBeCaught(t *testing.T) {
	L, out := bufferedState(t, Options{})
	for _, code := range []string{
		"os.exit(3)",
		"pcall(pcall, os.exit, 3)",
		"xpcall(function() os.exit(3) end, print)",
		"xpcall(error, function() os.exit(3) end)",
		"coroutine.resume(coroutine.create(function() pcall(os.exit, 3) end))",
		"pcall(coroutine.wrap(function() os.exit(3) end))",
		"load(function() os.exit(3) end)",
	} {
		err := Run(t.Context(), L, "s.lua", code+" print('went on')")
		if exit, ok := errors.AsType[*ExitError](err); !ok || exit.Code != 3 || out.Len() > 0 {
			t.Errorf("%s: printed %q, %v", code, out, err)
		}
	}
}

func TestStateSurvivesCancellation(t *testing.T) {
	silent, _ := io.Pipe()
	defer silent.Close()
	L, _ := bufferedState(t, Options{Stdin: silent})
	first, cancel := context.WithCancel(t.Context())
	err := Run(first, L, "s.lua", `
		function loop() while true do end end
		old = coroutine.wrap(function() coroutine.yield() loop() end) old()
		ticks = coroutine.wrap(function() for i = 1, 99 do coroutine.yield(i) end end) ticks()`)
	cancel()
	if err != nil {
		t.Fatal(err)
	}
	for i, code := range []string{
		"loop()", "return pcall(loop)", "while true do xpcall(loop, loop) end", "old()", "io.read()",
		"return coroutine.resume(coroutine.create(loop))", "('a'):rep(50):find(('a*'):rep(50) .. 'b')",
	} {
		ctx, cancel := context.WithCancel(t.Context())
		L.Register("started", func(*glua.LState) int {
			time.AfterFunc(5*time.Millisecond, cancel)
			return 0
		})
		const counter = "local n = 1 function inc() n = n + 1 end function get() return n end "
		err := Run(ctx, L, "s.lua", counter+"inc() started(); "+code)
		cancel()
		if err != context.Canceled {
			t.Errorf("%s: %v", code, err)
		}
		got, err := Eval(t.Context(), L, "check", "inc() return get(), ticks()")
		want := []glua.LValue{glua.LNumber(3), glua.LNumber(i + 2)}
		if err != nil || !slices.Equal(got, want) || L.GetTop() != 0 {
			t.Errorf("after %s: got %v, %v", code, got, err)
		}
	}
}

func TestStateRestricted(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	os.WriteFile("mod.lua", []byte("return 1"), 0o666)
	L, _ := bufferedState(t, Options{Restricted: true})
	err := Run(t.Context(), L, "s.lua", `
		for _, name in ipairs{"os", "io", "debug", "dofile", "loadfile", "channel"} do
			assert(_G[name] == nil and not pcall(require, name), name)
		end
		package.path = "?.lua"
		assert(not pcall(require, "mod") and loadstring("return 1")() == 1)`)
	if err != nil {
		t.Error(err)
	}
	for _, o := range []Options{{Restricted: true, Dir: "missing"}, {Dir: dir}} {
		if _, err := NewState(o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
}

func TestRestrictedLoadKeepsImportsInside(t *testing.T) {
	outside, inside := t.TempDir(), t.TempDir()
	for path, text := range map[string]string{
		filepath.Join(inside, "G.g4"):    "grammar G; import In, Out; s : A B ;",
		filepath.Join(inside, "In.g4"):   "lexer grammar In; A : 'a' ;",
		filepath.Join(outside, "Out.g4"): "lexer grammar Out; B : 'b' ;",
	} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(filepath.Join(outside, "Out.g4"), filepath.Join(inside, "Out.g4")); err != nil {
		t.Skip(err)
	}
	L, err := NewState(Options{Restricted: true, Dir: inside})
	if err != nil {
		t.Fatal(err)
	}
	defer L.Close()
	const script = `local g = ll.load("G.g4", {quiet = true})
		assert(#g:tokens("a") == 1 and not g:accepts("ab") and g.notes[1]:find("Out.g4 is left out"))`
	if err := Run(t.Context(), L, "script", script); err != nil {
		t.Error(err)
	}
}

func TestHostUsesAScriptsLargeKeys(t *testing.T) {
	L, _ := bufferedState(t, Options{})
	if err := Run(t.Context(), L, "s.lua", "t = {} t[1000000] = 1"); err != nil {
		t.Fatal(err)
	}
	table, key := L.GetGlobal("t").(*glua.LTable), glua.LNumber(1000000)
	if got := table.RawGet(key); got != glua.LNumber(1) {
		t.Errorf("RawGet gives %v", got)
	}
	table.RawSetInt(1000000, glua.LNumber(2))
	if after, _ := table.Next(key); after != glua.LNil {
		t.Errorf("Next goes on to %v", after)
	}
	L.SetTable(table, key, glua.LNil)
	if err := Run(t.Context(), L, "s.lua", "assert(next(t) == nil)"); err != nil {
		t.Error(err)
	}
}

func TestHostTraversesWhileAScriptClears(t *testing.T) {
	L, _ := bufferedState(t, Options{})
	for code, want := range map[string]string{
		"t = {10, 20, a = 1, b = 2}":                                "1 2 a b",
		"t = {a = 1, b = 2, [500] = 3}":                             "500 a b",
		"t = {a = 1, [200] = 2} t[200] = nil t[100] = 3 t[200] = 4": "100 200 a",
	} {
		values, err := Eval(t.Context(), L, "s.lua", code+" return t, function(k) t[k] = nil end")
		if err != nil {
			t.Fatal(err)
		}
		table, keys := values[0].(*glua.LTable), []string{}
		for key, _ := table.Next(glua.LNil); key != glua.LNil; key, _ = table.Next(key) {
			keys = append(keys, key.String())
			if _, err := Call(t.Context(), L, values[1], key); err != nil {
				t.Fatal(err)
			}
		}
		if got := strings.Join(keys, " "); got != want {
			t.Errorf("%s: Next visits %s", code, got)
		}
	}
}
