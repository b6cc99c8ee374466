package vm

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
)

func newState(t testing.TB, o Options) *lua.LState {
	t.Helper()
	L, err := New(o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(L.Close)
	return L
}

func run(ctx context.Context, L *lua.LState, code string) error {
	fn, err := Load(L, "test.lua", code)
	if err == nil {
		_, err = Call(ctx, L, fn)
	}
	return err
}

func output(t *testing.T, code string) string {
	t.Helper()
	var out strings.Builder
	if err := run(t.Context(), newState(t, Options{Stdout: &out}), code); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func referenceOutput(t *testing.T, code string) string {
	t.Helper()
	if _, err := exec.LookPath("lua5.1"); err != nil {
		t.Skip("lua5.1 is not installed")
	}
	cmd := exec.Command("lua5.1", "-")
	cmd.Stdin = strings.NewReader(code)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("lua5.1: %v\n%s", err, out)
	}
	return string(out)
}

func TestScripts(t *testing.T) {
	for _, name := range []string{"language", "errors", "libraries", "tables", "hooks"} {
		code := fmt.Sprintf("dofile'testdata/prelude.lua' dofile'testdata/%s.lua'", name)
		t.Run(name, func(t *testing.T) { output(t, code) })
		t.Run(name+" in lua5.1", func(t *testing.T) { referenceOutput(t, code) })
	}
}

// agree runs each line of code here and in lua5.1. Each must print one line.
func agree(t *testing.T, prelude string, lines []string) {
	t.Helper()
	code := prelude + "\n" + strings.Join(lines, "\n")
	var out strings.Builder
	if err := run(t.Context(), newState(t, Options{Stdout: &out}), code); err != nil {
		out.WriteString(err.Error())
	}
	want, got := strings.Split(referenceOutput(t, code), "\n"), strings.Split(out.String(), "\n")
	for i, line := range lines {
		if got[i] != want[i] {
			t.Fatalf("%s\ngot  %s\nwant %s", line, got[i], want[i])
		}
	}
}

type chooser struct{ *rand.Rand }

func (c chooser) pick(choices ...string) string { return choices[c.IntN(len(choices))] }

func (c chooser) join(most int, choices ...string) (text string) {
	for range c.IntN(most + 1) {
		text += c.pick(choices...)
	}
	return text
}

const showResults = `local function show(ok, ...) if ok then print(...) else print("error") end end`

func TestRandomPatterns(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(1, 1))}
	var lines []string
	for range 2000 {
		subject := c.join(8, "a", "a", "b", " ", "1", "(", ")", "]", "-")
		pattern := c.join(5, "a", "b", ".", "%a", "%S", "%d", "[ab]", "[^a]", "[]a-b-]", "[%d%]]", "*", "+", "-", "?",
			"(", ")", "(.)", "(a*)", "()", "%1", "%b()", "%f[%a]", "%f[^a]", "^", "$", "%p")
		call := c.pick("string.find, %q, %q", "string.match, %q, %q, -4", "string.gsub, %q, %q, '<%%1>'", "all, %q, %q")
		lines = append(lines, "show(pcall("+fmt.Sprintf(call, subject, pattern)+"))")
	}
	agree(t, showResults+`
		local function all(s, p) local r = "" for m in s:gmatch(p) do r = r .. m .. "," end return r end`, lines)
}

func TestRandomFormats(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(2, 2))}
	var lines []string
	for range 2000 {
		format := c.pick("", "", "-", "+", " ", "0", "+0") + c.pick("", "3", "12") + c.pick("", "", ".1", ".4", ".14") +
			c.pick("d", "i", "x", "o", "e", "E", "f", "g", "G", "s")
		number := c.pick("0", "1", "-7", "255", "1e5", "1e6", "123456789012345", "1e15",
			"0.5", "2.675", "-1e-5", "1/3", "0.0001")
		lines = append(lines, fmt.Sprintf("show(pcall(string.format, '[%%%s]', %s))", format, number))
	}
	agree(t, showResults, lines)
}

func TestRandomRemainders(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(8, 8))}
	number := func() string {
		return c.pick("", "", "-") + c.pick("0", "1", "3", "7", "0.1", "0.3", "5.5", "1e18", "1e308", "1e-320", "1e999",
			"2^53", "(2^53 + 2)", "(1/3)", "(1/0)", "(0/0)", "(1 % 0.1)", "(10 - 0.1 * 3)", "math.pi")
	}
	var lines []string
	for i := range 3000 {
		form := c.pick("A % B", "A % B", "A % B % 7", "1 + -(A % B)", "id(A) % B", "A % id(B)", "'1' % B", "A % '0.1'",
			"'1e18' % ' 7 '", "math.fmod(A, B)", "math.mod(A, '010')")
		start := ""
		if i%100 == 0 {
			start = crowd
		}
		expression := strings.NewReplacer("A", number(), "B", number()).Replace(form)
		lines = append(lines, "show(function() "+start+" return "+expression+" end)")
	}
	agree(t, `
		function id(x) return x end
		function show(f) local x = f() print(x ~= x and "nan" or ("%.17g"):format(x)) end`, lines)
}

func TestRandomDates(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(6, 6))}
	const conversions = "aAbBcCdDeFgGhHIjklmMnpPrRStTuUVwWxXyYzZ%EOq"
	format := "!%" + strings.Join(strings.Split(conversions, ""), "|%")
	var lines []string
	for range 300 {
		// Days near the turn of a year test the numbers of weeks.
		day := time.Date(1900+c.IntN(300), 1, c.IntN(14)-6, 0, 0, c.IntN(86400), 0, time.UTC)
		lines = append(lines, fmt.Sprintf("show(%d)", day.AddDate(0, c.IntN(2)*c.IntN(12), 0).Unix()))
	}
	agree(t, `local function show(t) print((os.date("`+format+`", t):gsub("\n", "/")), os.date("%s", t)) end`, lines)
}

func TestRandomAssignments(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(3, 3))}
	place := func() string { return c.pick("a", "b", "p", "up", "G", "t.x", "t[1]", "t[k]") }
	var expr func(depth int) string
	expr = func(depth int) string {
		if depth == 0 {
			return c.pick(place(), place(), place(), "nil", "false", "true", "7", "'s'", "...", "id()")
		}
		x, y := expr(c.IntN(depth)), expr(c.IntN(depth))
		return c.pick(x+" and "+y, x+" or "+y, "("+x+")", "not "+x, x+" == "+y, "id("+x+", "+y+")",
			"(tostring(("+x+")) .. tostring(("+y+")))", "({"+x+", k = "+y+"})[1]")
	}
	var lines []string
	for i := range 1500 {
		start := ""
		if i%10 == 0 {
			start = crowd
		}
		targets, values := place(), expr(3)
		for range c.IntN(3) {
			targets += ", " + place()
		}
		for range c.IntN(3) {
			values += ", " + expr(2)
		}
		lines = append(lines, "do local up = 4 G = false local function f(p, ...) "+
			"local a, b, k, t = 1, nil, 2, {5, x = 6} "+
			start+targets+" = "+values+" print(a, b, p, up, G, t.x, t[1], t[2]) end f(3, 8, 9) end")
	}
	agree(t, "local function id(...) return ... end", lines)
}

func TestRandomLoops(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(7, 7))}
	var block func(depth int) string
	block = func(depth int) string {
		if depth == 0 {
			return c.pick("", "do break end", "n = n + 1", "x = nil or n", "x = 's' and n")
		}
		test := c.pick("true", "false", "nil", "1", "not true", "false or n > 2", "true and n < 3", "n % 2 == 0")
		const step = " n = n + 1 if n > 20 then break end "
		form := c.pick("for _ in pairs{1, 2} do BODY end", "for _ = 1, 2 do BODY end", "do BODY end",
			"while TEST do BODY"+step+"end", "repeat BODY"+step+"until TEST", "if TEST then BODY else n = n + 2 end")
		return strings.NewReplacer("TEST", test, "BODY", block(depth-1)+" "+block(c.IntN(depth))).Replace(form)
	}
	var lines []string
	for range 500 {
		lines = append(lines, "n, x = 0 for _ in pairs{1, 2} do "+block(3)+" end print(n, x)")
	}
	agree(t, "local n, x", lines)
}

func TestOverlongFunctionsAreRefused(t *testing.T) {
	for code, want := range map[string]string{
		"for i = 1, 2 do x = {" + strings.Repeat("i,", maxJump) + "} end": "test.lua:1: control structure too long",
		strings.Repeat("x = x or x ", maxJump/4+1):                        "test.lua:1: function has too many branches",
	} {
		if err := run(t.Context(), newState(t, Options{}), code); err == nil || err.Error() != want {
			t.Errorf("%.30s: got %v, want %s", code, err, want)
		}
	}
}

func TestGrowthIsBounded(t *testing.T) {
	ctx := limit.Bytes.Set(t.Context(), 1<<20)
	for _, code := range []string{
		`string.rep("x", 1e10)`,
		`("xy"):rep(1e300)`,
		`local s = "x" while true do s = s .. s end`,
		`local s = "x" while true do s = table.concat{s, s} end`,
		`local s = "x" while true do s = s:gsub(".+", "%0%0") end`,
		`local s = "x" while true do s = ("%s%s"):format(s, s) end`,
		`load(function() return ("-"):rep(1000) end)`,
		`coroutine.wrap(function() ("x"):rep(2e6) end)()`,
	} {
		err := run(ctx, newState(t, Options{}), code)
		if _, ok := errors.AsType[*limit.Error](err); !ok || !strings.HasPrefix(err.Error(), "test.lua:1: ") {
			t.Errorf("%s: %v", code, err)
		}
	}
}

func TestMessages(t *testing.T) {
	for code, want := range map[string]string{
		"unpack({}, 1, 1e9)": "test.lua:1: too many results to unpack",
		"x = 1\nx = = 2":     "test.lua:2: syntax error near '='",
		"x = 'abc\ny = 1":    "test.lua:1: unfinished string near 'abc'",
		"x = ε":              "test.lua:1: unexpected symbol near 'ε'",
		"\nbreak":            "test.lua:2: no loop to break",
		"x = 1e+":            "test.lua:1: malformed number",
		"x = [[\n\n":         "test.lua:1: unterminated multiline string near '<eof>'",
		"x = " + strings.Repeat("not ", 1e5) + "1":   "test.lua:1: chunk has too many syntax levels",
		"local t\nreturn t.x":                        "test.lua:2: attempt to index a nil value with key 'x'",
		"error({})":                                  "(error object is a table value)",
		"crash()":                                    "test.lua:1: " + internalError,
		"coroutine.wrap(function() crash() end)()":   "test.lua:1: " + internalError,
		"local function f(...) f(1, ...) end f()":    "test.lua:1: stack overflow",
		"('a'):rep(1e4):find(('a?'):rep(1e4))":       "test.lua:1: pattern too complex",
		"string.format('%d', 1/0)":                   "test.lua:1: bad argument #2 to 'format' (number has no integer",
		"error(setmetatable({}, {__tostring = io}))": "(error object is a table value)",
	} {
		L := newState(t, Options{})
		L.Register("crash", func(L *lua.LState) int { return []int{}[L.GetTop()] })
		if err := run(t.Context(), L, code); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.50q: got %v, want %s", code, err, want)
		}
	}
}

func TestUserdataJoinsIn(t *testing.T) {
	got := output(t, `
		local u = newproxy(true)
		local m = getmetatable(u)
		function m.__tostring() return "U" end
		function m.__len() return 2 end
		function m.__index(_, i) return i * 10 end
		function m.__pairs() return pairs{k = "v"} end
		io.write(u, " ", "<" .. u .. u .. ">", (" %s %s %s"):format(u, nil, setmetatable({}, m)))
		for i, v in ipairs(u) do io.write(" ", i, "=", v) end
		for k, v in pairs(u) do io.write(" ", k, "=", v) end`)
	if want := "U <UU> U nil U 1=10 2=20 k=v"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRunsAreAlike(t *testing.T) {
	const code = `
		for _, t in ipairs{_G, string, table, math, io, os, debug, coroutine, package,
			package.loaded, getmetatable(io.stdin)} do
			for k in pairs(t) do print(k) end
		end
		print(math.random(1e9))`
	if first, second := output(t, code), output(t, code); first != second {
		t.Errorf("two runs differ:\n%s\n%s", first, second)
	}
}

func TestLocate(t *testing.T) {
	L := newState(t, Options{})
	var got []string
	L.Register("locate", func(L *lua.LState) int {
		pos, multiline, ok := Locate(L, L.CheckString(1))
		got = append(got, fmt.Sprint(pos, " ", multiline, " ", ok))
		return 0
	})
	err := run(t.Context(), L, `locate[[
a
]]
locate("ε") locate [==[b]==] -- "c"
locate("ε")
locate("c" .. "")
locate(loadstring("\n return 'x' .. '', 'd\\n'", "=other") and "d" .. "\n")`)
	want := "test.lua:2:1 true true|test.lua:4:9 false true|test.lua:4:24 true true|test.lua:5:9 false true|" +
		"test.lua:6:9 false true|other:2:21 false true"
	if err != nil || strings.Join(got, "|") != want {
		t.Errorf("got %q, %v", got, err)
	}
	if _, _, ok := Locate(L, "absent"); ok {
		t.Error("found a text that is in no script")
	}
}

func TestPlainState(t *testing.T) {
	L := lua.NewState()
	defer L.Close()
	cause := errors.New("100% wrong")
	L.Register("fail", func(L *lua.LState) int {
		if _, _, ok := Locate(L, "x"); ok || Context(L) == nil || HostOf(L).Restricted() {
			t.Error("a plain state has a script, no context or restrictions")
		}
		Raise(L, cause)
		return 0
	})
	if err := L.DoString("\nfail('x')"); err == nil || !strings.HasPrefix(err.Error(), "<string>:2: 100% wrong") {
		t.Errorf("DoString: %v", err)
	}
	if err := run(t.Context(), L, "local t = {} t[1] = 'a' .. 'b' fail()"); !errors.Is(err, cause) {
		t.Errorf("Call: %v", err)
	}
}

func BenchmarkNew(b *testing.B) {
	for b.Loop() {
		L, _ := New(Options{})
		L.Close()
	}
}

func BenchmarkFailingPCall(b *testing.B) {
	run(b.Context(), newState(b, Options{}), fmt.Sprintf("for i = 1, %d do pcall(error, 'x') end", b.N))
}
