package repl

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua"
)

func newState(t *testing.T, o lua.Options) *glua.LState {
	t.Helper()
	L, err := lua.NewState(o)
	if err == nil {
		t.Cleanup(L.Close)
		err = lua.RunFile(t.Context(), L, "testdata/fakes.lua")
	}
	if err != nil {
		t.Fatal(err)
	}
	return L
}

// transcript returns what a session prints, without the greeting and prompts.
func transcript(t *testing.T, L *glua.LState, typed string) string {
	t.Helper()
	var out strings.Builder
	if err := Run(t.Context(), L, Options{Stdin: strings.NewReader(typed), Stdout: &out, Stderr: &out}); err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(stripPrompts(strings.TrimPrefix(out.String(), greeting)))
}

func stripPrompts(text string) string {
	var out strings.Builder
	for line := range strings.Lines(text) {
		for strings.HasPrefix(line, firstPrompt) || strings.HasPrefix(line, laterPrompt) {
			_, line, _ = strings.Cut(line, " ")
		}
		out.WriteString(line)
	}
	return out.String()
}

func TestCommands(t *testing.T) {
	for typed, want := range map[string]string{
		"1 + 1\n_ * 2\nnil\n_":                      "2\n4\nnil\n4",
		"=0.1 + 0.2, 'a', 1/0, 1e15":                "0.3\ta\tinf\t1e+15",
		"function f(x)\n\nreturn x\nend\nf(\n7)":    "7",
		"x = [[a\tb\n\nc]]\n#x":                     "6",
		"1 +\n2":                                    "3",
		"\uFEFFx = 1\r\nx\r\n":                      "1",
		"x = io.read()\nsome data\nx":               "some data",
		"local a, b = 1, 2\na, b = b, a\na, b":      "2\t1",
		"a = 1\nlocal a, b local c = 'local'\na, c": "nil\tlocal",
		"local n = 0 local function f() local n = n + 1 return n end\nn = 5\nf(), n": "6\t5",
		"do local hidden = 1 end\nhidden":                                            "nil",

		"{'a', 'ε', b = {}, ['end'] = 1, [9] = '\\n\\1', a = print}": `{"a", "ε", ` +
			`[9] = "\n\001", a = <function>, b = {}, ["end"] = 1}`,

		"t = {} t.t = t t[1] = {t}\nt": "{{<cycle>}, t = <cycle>}",
		"result\nprint(_)":             "fitted to 100x1000\nthe whole result",
		"{tree = result.tree, 1}":      "{\n  1,\n  tree = E\n         +-id,\n}",
		"'a\\27[2Jb'":                  `a\x1B[2Jb`,

		"setmetatable({}, {__tostring = function() error('no') end})\n1": "stdin:1: no\n1",
		"prnt(1)":       "stdin:1: attempt to call global 'prnt' (a nil value); did you mean print?",
		"reslt:trace()": "stdin:1: attempt to index global 'reslt' (a nil value); did you mean result?",
		"grammar'S'":    "stdin:1: attempt to call global 'grammar' (a nil value); did you mean ll.grammar?",
		"step":          "<function>\nstep is a function; call it as step(…)",
		"1 + * 2":       "stdin:1: syntax error near '*'",
		"x = 'open\n2":  "stdin:1: unfinished string near 'open'\n2",
		"if x then":     "stdin:1: 'end' expected (to close 'if' at line 1) near '<eof>'",
		"step(1)":       "stdin:1: " + noSteps,
		"step(result)\n\nb\nq\n5": "move number 1\n[1/3] Enter next, b back, q quit move number 2\n" +
			"[2/3] Enter next, b back, q quit move number 1\n[1/3] Enter next, b back, q quit > 5",
	} {
		if got := transcript(t, newState(t, lua.Options{}), typed); got != want {
			t.Errorf("%q:\ngot  %q\nwant %q", typed, got, want)
		}
	}
}

func TestHugeValuesAreCut(t *testing.T) {
	for typed, all := range map[string]string{
		"tall":           "print(_)",
		"('x'):rep(1e7)": "print(_)",
		"t = {} for i = 1, 1e5 do t[i] = i end\nt":        "print(inspect(_))",
		"t = {} for i = 1, 1e4 do t['k' .. i] = i end\nt": "print(inspect(_))",
		"t = {} for i = 1, 60 do t = {t, t} end\nt":       "print(inspect(_))",
	} {
		got := transcript(t, newState(t, lua.Options{}), typed)
		if !strings.HasSuffix(got, "… cut short; "+all+" shows all") || len(got) > 110_000 {
			t.Errorf("%q: %d bytes, ending in %q", typed, len(got), got[max(len(got)-80, 0):])
		}
	}
	got := transcript(t, newState(t, lua.Options{}), "t = {} for i = 1, 3e4 do t[i] = i end print(inspect(t))")
	isTooWide := func(line string) bool { return len(line) > 100 }
	if !strings.HasSuffix(got, " 30000,\n}") || slices.ContainsFunc(strings.Split(got, "\n"), isTooWide) {
		t.Errorf("inspect is cut short or too wide: %q", got[len(got)-200:])
	}
}

func TestSavedSessionReplays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "session.lua")
	typed := `local n = 20
n + 1 -- a comment
_ * 2;
local type, table = "shadows", "a library"
{_, x = {"y"}}
"a", {1}, nil
#_
(print)("called")
n = n + 1 return n
if n < 0 then return end
function f()
  return _
end
=f()
...
`
	want := transcript(t, newState(t, lua.Options{}), typed)
	const before = "nope()\nstep(result)\nq\ny = 1 step(result)\nq\n"
	transcript(t, newState(t, lua.Options{}), before+typed+"save_session[["+path+"]]")
	var out strings.Builder
	err := lua.RunFile(t.Context(), newState(t, lua.Options{Stdout: &out}), path)
	if got := strings.TrimSpace(out.String()); err != nil || got != want {
		script, _ := os.ReadFile(path)
		t.Errorf("got %v and\n%s\nwant\n%s\nfrom\n%s", err, got, want, script)
	}
}

func TestRestrictedSessionStaysInside(t *testing.T) {
	dir := t.TempDir()
	L := newState(t, lua.Options{Restricted: true, Dir: dir})
	got := transcript(t, L, "x = 1\nsave_session('../out.lua')\nsave_session('in.lua')")
	want := "stdin:1: cannot write ../out.lua: restricted mode allows only files inside its folder\n" +
		"saved 1 command to in.lua"
	if _, err := os.Stat(filepath.Join(dir, "in.lua")); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestCompletion(t *testing.T) {
	L := newState(t, lua.Options{})
	s := &session{L: L, console: lua.NewConsole(L, nil, nil, nil)}
	for line, want := range map[string]string{
		"resu":                       "lt",
		"x = 1 + resu":               "lt",
		"'a' ..resu":                 "lt",
		"whi":                        "le",
		"result:tr":                  "ace ees",
		"result.":                    "errors tree",
		"result.tree:":               "leaves walk",
		"result.errors[1].c":         "olumn",
		"print(string.re":            "p verse",
		"_VERSION:up":                "per",
		"io.stdout:wr":               "ite",
		"trap.":                      "plain",
		"trap.other.":                "",
		"trap.other:f('zz":           "",
		"result:trace().":            "",
		`result:trace("ident + T`:    "erm",
		`result:trace{"x", 'Ex`:      `pr pr\'`,
		`result:trees(1):trace"i`:    "dent",
		`help("f`:                    "irst ollow",
		`ll.load("testd`:             "ata/",
		`result:save("testdata/`:     "fakes.lua",
		`anything("testdata/f`:       "akes.lua",
		"g = ll.grammar[[ E -> resu": "\t",
		"":                           "\t",
	} {
		if got, _ := s.complete(t.Context(), line); strings.Join(got, " ") != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
	if L.GetGlobal("sprung") != glua.LNil {
		t.Error("completion ran a script's __index")
	}
}

func TestEndings(t *testing.T) {
	var own strings.Builder
	L := newState(t, lua.Options{Stdout: &own})
	err := Run(t.Context(), L, Options{Stdin: strings.NewReader("pcall(os.exit, 3)\nx = 1"), Stdout: io.Discard})
	if exit, ok := errors.AsType[*lua.ExitError](err); !ok || exit.Code != 3 {
		t.Errorf("os.exit: %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	in, typing := io.Pipe()
	defer typing.Close()
	go func() {
		typing.Write([]byte("x = 2"))
		cancel()
	}()
	if err := Run(ctx, L, Options{Stdin: in, Stdout: io.Discard}); err != context.Canceled {
		t.Errorf("cancellation: %v", err)
	}

	err = lua.Run(t.Context(), L, "after", "io.write(tostring(x), tostring(step))")
	if err != nil || own.String() != "nilnil" {
		t.Errorf("afterwards the state printed %q, %v", own.String(), err)
	}
}

func TestPlainState(t *testing.T) {
	L := glua.NewState()
	defer L.Close()
	if got := transcript(t, L, "local a, b = 1, 2\nerror('x', 0)\n{a .. b}"); got != "x\n{\"12\"}" {
		t.Errorf("got %q", got)
	}
}

func TestHistoryIsTrimmed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "history")
	os.WriteFile(path, []byte(strings.Repeat("a\nb\n", 2*historySize)), 0o644)
	const command = "x = '\\n'\n\ty = 2"
	if err := appendHistory(path, command); err != nil {
		t.Fatal(err)
	}
	entries, err := loadHistory(path)
	data, _ := os.ReadFile(path)
	lines := strings.Count(string(data), "\n")
	if err != nil || len(entries) != historySize || entries[historySize-1] != command || lines != historySize {
		t.Errorf("%d entries, %d bytes, %v", len(entries), len(data), err)
	}
}

func TestOnlyAFullRowIsWrapped(t *testing.T) {
	for line, want := range map[string]string{
		"": "", "1234567": "", "12345678": " \b", "123456789": "", "文文文文": " \b", "123456781234567890": " \b",
	} {
		if got := wrapAtEdge("> ", []rune(line), 10); got != want {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}
