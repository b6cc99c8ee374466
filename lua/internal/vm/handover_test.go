package vm

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

// A model holds what a table should hold.
type model map[lua.LValue]lua.LValue

func (m model) set(key, value lua.LValue) {
	if value == lua.LNil {
		delete(m, key)
	} else {
		m[key] = value
	}
}

func (m model) get(key lua.LValue) lua.LValue {
	if value, ok := m[key]; ok {
		return value
	}
	return lua.LNil
}

func (m model) highest() (n int) {
	for key := range m {
		n = max(n, asIndex(key))
	}
	return n
}

// shift adds by to every index from i up.
func (m model) shift(i, by int) {
	moved := model{}
	for key, value := range m {
		if n := asIndex(key); n >= i {
			moved[lua.LNumber(n+by)] = value
			delete(m, key)
		}
	}
	maps.Copy(m, moved)
}

// A trial changes one table from Lua and from Go, and holds it against a model.
type trial struct {
	*testing.T
	chooser
	L     *lua.LState
	table *lua.LTable
	want  model
	log   []string
}

func (r *trial) failf(format string, args ...any) {
	r.Helper()
	r.Fatalf("%s\nafter\n%s", fmt.Sprintf(format, args...), strings.Join(r.log, "\n"))
}

func (r *trial) key() lua.LValue {
	if r.IntN(5) == 0 {
		others := []lua.LValue{lua.LString("a"), lua.LString("b"), lua.LNumber(0.5), lua.LNumber(1 << 40), lua.LTrue}
		return others[r.IntN(len(others))]
	}
	return lua.LNumber([]int{1, 1, 4, 127, 300, 1000, 1025, 3000, 9000}[r.IntN(9)] + r.IntN(4))
}

func (r *trial) value() lua.LValue {
	if r.IntN(3) == 0 {
		return lua.LNil
	}
	return lua.LNumber(r.IntN(1000))
}

func numeral(v lua.LValue) string {
	if v.Type() == lua.LTString {
		return "'" + v.String() + "'"
	}
	return v.String()
}

// statement returns Lua code that changes the table, and changes the model alike.
func (r *trial) statement() string {
	key, value := r.key(), r.value()
	if from := asIndex(key); from > 0 && r.IntN(6) == 0 {
		n, step := r.IntN(60), []int{1, 2, 100}[r.IntN(3)]
		for i := range n + 1 {
			r.want.set(lua.LNumber(from+i*step), value)
		}
		return fmt.Sprintf("for i = %d, 0, -1 do t[%d + i * %d] = %s end", n, from, step, value)
	}
	read := fmt.Sprintf("assert(t[%s] == %s) ", numeral(key), r.want.get(key))
	r.want.set(key, value)
	write := r.pick("t[%s] = %s", "t[%[1]s] = 0 t[%[1]s] = %[2]s", "rawset(t, %s, %s)", "proxy[%s] = %s",
		"coroutine.wrap(function() t[%s] = %s end)()", "pcall(function() t[%s] = %s error() end)")
	return read + fmt.Sprintf(write, numeral(key), numeral(value))
}

// script runs Lua code in one of the ways that a host has.
func (r *trial) script(code string) {
	way := r.pick("Call", "Call", "DoString", "SetContext", "NewThread")
	r.log = append(r.log, way+": "+code)
	var err error
	switch way {
	case "Call":
		err = run(r.Context(), r.L, code)
	case "DoString":
		err = r.L.DoString(code)
	case "SetContext":
		r.L.SetContext(r.Context())
		err = r.L.DoString(code)
		setContext(r.L, nil)
	case "NewThread":
		thread, _ := r.L.NewThread()
		err = thread.DoString(code)
	}
	if err != nil {
		r.failf("%v", err)
	}
}

// hostWrites changes the table with one of gopher-lua's methods.
func (r *trial) hostWrites() {
	key, value, end := r.key(), r.value(), r.want.highest()
	i, method := asIndex(key), r.pick("RawSet", "RawSetInt", "SetTable", "Append", "Insert", "Remove")
	r.log = append(r.log, fmt.Sprint(method, " ", key, " ", value))
	switch {
	case method == "RawSetInt" && i > 0:
		r.table.RawSetInt(i, value)
	case method == "SetTable":
		r.L.SetTable(r.table, key, value)
	case method == "Append":
		r.table.Append(value)
		key = lua.LNumber(end + 1)
	case method == "Insert" && i > 0:
		r.table.Insert(i, value)
		r.want.shift(i, 1)
	case method == "Remove" && i > 0:
		if got := r.table.Remove(i); got != r.want.get(key) {
			r.failf("Remove gives %v", got)
		}
		delete(r.want, key)
		r.want.shift(i, -1)
		return
	default:
		r.table.RawSet(key, value)
	}
	r.want.set(key, value)
}

// traverse goes through the table with Next, and calls visit at each key.
func (r *trial) traverse(visit func(key lua.LValue)) {
	seen := map[lua.LValue]bool{}
	for key, value := r.table.Next(lua.LNil); key != lua.LNil; key, value = r.table.Next(key) {
		if seen[key] || value != r.want.get(key) {
			r.failf("Next gives %v = %v, seen before: %v", key, value, seen[key])
		}
		seen[key] = true
		visit(key)
	}
	for key := range r.want {
		if !seen[key] {
			r.failf("Next misses %v", key)
		}
	}
}

func (r *trial) hostReads() {
	r.traverse(func(lua.LValue) {})
	entries := 0
	r.table.ForEach(func(key, value lua.LValue) {
		entries++
		want, i := r.want.get(key), asIndex(key)
		isFound := r.table.RawGet(key) == want && r.L.GetTable(r.table, key) == want
		if value != want || !isFound || i > 0 && r.table.RawGetInt(i) != want {
			r.failf("%v is not %v to every method", key, want)
		}
	})
	if end := r.want.highest(); entries != len(r.want) || r.table.Len() != end || r.table.MaxN() != end {
		r.failf("%d entries up to %d, want %d up to %d", entries, r.table.Len(), len(r.want), end)
	}
}

func (r *trial) step() {
	switch r.IntN(12) {
	case 0, 1, 2:
		r.hostWrites()
	case 3:
		r.traverse(func(key lua.LValue) {
			for _, cleared := range []lua.LValue{key, r.key()} {
				if r.IntN(3) > 0 {
					delete(r.want, cleared)
					r.script("t[" + numeral(cleared) + "] = nil")
				}
			}
		})
	case 4:
		r.script(fmt.Sprintf("check(%d)", len(r.want)))
	default:
		var statements []string
		for range 1 + r.IntN(4) {
			statements = append(statements, r.statement())
		}
		r.script(strings.Join(statements, "; "))
	}
	r.hostReads()
}

func TestRandomScriptAndHostOperations(t *testing.T) {
	const prelude = `
		t = {}
		proxy = setmetatable({}, {__newindex = t})
		function check(entries)
			for key, value in pairs(t) do
				assert(t[key] == value)
				entries = entries - 1
				visit()
			end
			assert(entries == 0 and t[#t + 1] == nil and (#t == 0 or t[#t]) and table.getn(t) == #t)
		end`
	L := newState(t, Options{})
	L.Register("visit", func(*lua.LState) int { return 0 })
	for seed := range uint64(80) {
		r := &trial{T: t, chooser: chooser{rand.New(rand.NewPCG(seed, 9))}, L: L, want: model{}}
		r.script(prelude)
		r.table = L.GetGlobal("t").(*lua.LTable)
		for range 40 {
			r.step()
		}
	}
}

func TestEveryWayToTheHostIsAHandover(t *testing.T) {
	for _, code := range []string{
		`look(far())`,
		`return look(far())`,
		`pcall(look, far())`,
		`xpcall(function() error(far()) end, look)`,
		`setmetatable(far(), {__call = look})()`,
		`local _ = setmetatable(far(), {__index = look}).x`,
		`local _ = setmetatable(far(), {__concat = look}) .. ""`,
		`for _ in look, far() do end`,
		`table.sort({far(), far()}, look)`,
		`coroutine.wrap(function() look(far()) end)()`,
		`debug.sethook(type, "c") look(far())`,
		`pcall(fail) look(far())`,
		`look(callBack(far))`,
		`callBack(rawset, {}, 5000, "v")`,
		`local co = coroutine.create(function() coroutine.yield() coroutine.yield(far()) end)
		 coroutine.resume(co) goOn(co)`,
		`setContext() local t = far() assert(pcall(function() assert(t[5000]) end)) look(t)`,
		`coroutine.wrap(function() setContext() end)()
		 local t = far() assert(pcall(function() assert(t[5000]) end)) look(t)`,
	} {
		L, looks := newState(t, Options{}), 0
		look := func(v lua.LValue) {
			looks++
			if v.(*lua.LTable).RawGetInt(5000) != lua.LString("v") {
				t.Errorf("%s: the host misses the key", code)
			}
		}
		L.SetFuncs(L.G.Global, functions{
			"look":       func(L *lua.LState) int { look(L.Get(1)); return 0 },
			"fail":       func(L *lua.LState) int { L.RaiseError("no"); return 0 },
			"setContext": func(*lua.LState) int { L.SetContext(context.Background()); return 0 },
			"callBack":   func(L *lua.LState) int { L.Call(L.GetTop()-1, 1); look(L.Get(1)); return 1 },
			"goOn": func(L *lua.LState) int {
				_, _, values := L.Resume(L.CheckThread(1), nil)
				look(values[0])
				return 0
			},
		})
		err := run(t.Context(), L, `function far() return {[5000] = "v"} end `+code)
		if err != nil || looks == 0 {
			t.Errorf("%s: %d looks, %v", code, looks, err)
		}
		look(run(t.Context(), L, `error(far())`).(*Error).Value)
	}
}

func TestAHookedBuiltInIsNoHandover(t *testing.T) {
	for _, sparse := range []bool{false, true} {
		L := newState(t, Options{SparseTables: sparse})
		err := run(t.Context(), L, `
			local list = {1}
			list[500] = 2
			debug.sethook(function() end, "cr")
			table.insert(list, 3)
			assert(select(2, pcall(table.getn, list)) == 501 and list[501] == 3)`)
		if err != nil {
			t.Errorf("with SparseTables %v: %v", sparse, err)
		}
	}
}

func TestOnlyTablesThatTheHostCanSeeGrow(t *testing.T) {
	L := newState(t, Options{})
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := run(t.Context(), L, `
		local students, small = {[7654321] = 1}, {}
		for i = 1, 2000 do
			students[20240000 + i * 7] = ("%d"):format(i) .. math.floor(i / "2")
			small[i] = {[1000] = 1}
			for _ in ("a"):gmatch(".") do table.concat{pcall(ipairs, small) and 1} end
		end`)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || used > 10<<20 {
		t.Errorf("%d bytes were allocated, %v", used, err)
	}
}

func TestFillingIsBounded(t *testing.T) {
	L := newState(t, Options{})
	HostOf(L).gaps.most = 100_000
	found := func(code string) (keys []int) {
		if err := run(t.Context(), L, code); err != nil {
			t.Fatal(err)
		}
		L.GetGlobal("all").(*lua.LTable).ForEach(func(_, v lua.LValue) {
			key, value := v.(*lua.LTable).Next(lua.LNil)
			if value != lua.LTrue {
				t.Errorf("%s: Next misses a key", code)
			} else if v.(*lua.LTable).RawGet(key) == value {
				keys = append(keys, asIndex(key))
			}
		})
		return keys
	}
	for range 5 { // tables that have become garbage do not count
		if got := found(`all = {{[40000] = true}, {[40001] = true}}`); len(got) != 2 {
			t.Fatalf("RawGet finds %v", got)
		}
	}
	got := found(`for _, key in ipairs{90000, 2024, 30000, 1000} do table.insert(all, {[key] = true}) end`)
	if want := []int{40000, 40001, 2024, 1000}; !slices.Equal(got, want) {
		t.Errorf("RawGet finds %v, want %v", got, want)
	}
}

func TestAQueueIsNotMovedAtEveryHandover(t *testing.T) {
	L := newState(t, Options{})
	arrays := map[*lua.LValue]bool{}
	L.Register("look", func(L *lua.LState) int {
		arrays[&tableOf(L.CheckTable(1)).array[0]] = true
		return 0
	})
	err := run(t.Context(), L, `local q = {} for i = 1, 50000 do q[i + 1], q[i] = i, nil look(q) end`)
	if err != nil || len(arrays) > 60 {
		t.Errorf("the queue had %d arrays, %v", len(arrays), err)
	}
}
