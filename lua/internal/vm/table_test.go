package vm

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

// tableOperations are the steps of TestRandomTableOperations. None depends on
// the order of a traversal, or on which border # gives.
const tableOperations = `
local t, proxy
local function reset() t = {} proxy = setmetatable({}, {__index = t, __newindex = t}) end
local function name(k) return "k" .. k end
local function fill(from, n, step) for i = 0, n do t[from + i * step] = i end end
local function clear(from, n, step) for i = 0, n do proxy[from + i * step] = nil end end
local function names(from, n) for i = from, from + n do t[name(i)], t[name(i - 40)] = i, nil end end
local function queue(from, n) for i = from, from + n do rawset(t, i + 3, i) t[i] = nil end end
local function thin(m) for k, v in pairs(t) do if v % m > 0 then t[k] = nil next(t) end end end
local function drain() while next(t) do t[next(t)] = nil end end
local function check(k)
  local n, sum, list = 0, 0, 0
  for key, v in pairs(t) do
    assert(t[key] == v)
    n, sum = n + 1, sum + (tonumber(key) or #key) * (v % 7 + 1)
  end
  for i in ipairs(t) do list = i end
  assert(t[#t + 1] == nil and (#t == 0 or t[#t]))
  print(n, sum, list, table.maxn(t), t[k], proxy[k + 1], rawget(t, k - 1))
end
reset()`

func TestRandomTableOperations(t *testing.T) {
	c := chooser{rand.New(rand.NewPCG(4, 4))}
	var lines []string
	for range 200 {
		key := c.pick("1", "2", "900", "1030", "3000", "5000", "9000", "20240101", "2^26 - 20", "2^33")
		n := c.pick("0", "0", "3", "50", "700", "5000")
		step := c.pick("1", "1", "-1", "2", "40", "1000", "-1500")
		operation := c.pick("fill(K, N, S)", "fill(K, N, S)", "fill(K, N, S)", "clear(K, N, S)", "names(K, N)",
			"queue(K, N)", "thin(2)", "thin(50)", "drain()", "reset()")
		lines = append(lines, strings.NewReplacer("K", key, "N", n, "S", step).Replace(operation+" check(K)"))
	}
	agree(t, tableOperations, lines)
}

// TestOrderAndLength checks what Lua leaves open and the manual promises.
func TestOrderAndLength(t *testing.T) {
	const keys = `local function keys(t) local r = {} for k in pairs(t) do r[#r + 1] = k end return unpack(r) end `
	for code, want := range map[string]string{
		`print(keys{z = 1, [20240101] = 1, [2] = 1, a = 1, [7654321] = 1})`:             "2 7654321 20240101 z a",
		`local t = {1} t[10] = 1 print(#t) t[1034] = 1 print(#t) t[2059] = 1 print(#t)`: "10 1034 1034",
		`local t = {[20240101] = 1} t[3] = 1 t[9] = 1 print(#t) t[9] = nil print(#t)`:   "9 3",
		`local t = {} for i = 1, 100 do t[i * 1000] = i end
		 print(#t, table.remove(t), #t, table.remove(t, 1000), #t)`: "100000 100 99000 1 98999",
		`local t = {[2000] = "last"}
		 for i = 1, 1999 do table.insert(t, 1, i) end
		 print(#t, t[1], t[2000])`: "2000 1999 last",
		`local q, head = {1, 2}, 1
		 while head <= #q do
		   if head < 20000 then q[#q + 1] = head end
		   q[head], head = nil, head + 1
		 end
		 print(head)`: "20002",
		`local t, visits = {stay = 1, k = 1}, 0
		 for k in pairs(t) do
		   visits = visits + 1
		   if k ~= "stay" and visits < 1000 then t[k] = nil t[visits .. ""] = 1 end
		 end
		 print(visits, keys(t))`: "1000 stay 999",
	} {
		if got := strings.Join(strings.Fields(output(t, keys+code)), " "); got != want {
			t.Errorf("%s\ngot %s, want %s", code, got, want)
		}
	}
}

func TestTablesStaySmall(t *testing.T) {
	for code, entries := range map[string]int{
		`t[1000] = 1`:                                                        1,
		`for i = 1, 500 do t[i * 100] = 1 end`:                               500,
		`debug.sethook(type, 'c') rawset(t, 7654321, 1)`:                     1,
		`t[7654321] = 1`:                                                     1,
		`for i = 1, 500 do t[i * 1000] = 1 end`:                              500,
		`for i = 1, 30000 do t[i + 5] = 1 t[i] = nil end`:                    5,
		`for i = 1, 30000 do t["k" .. i] = 1 t[next(t)] = nil end`:           0,
		`t.stay = 1 for i = 1, 30000 do t[i + 0.5] = 1 t[i - 0.5] = nil end`: 2,
	} {
		L := newState(t, Options{SparseTables: true})
		if err := run(t.Context(), L, "t = {} "+code); err != nil {
			t.Fatal(err)
		}
		made := L.GetGlobal("t").(*lua.LTable)
		if size := cap(tableOf(made).array) + len(tableOf(made).keys); size > 2*smallArray+entries {
			t.Errorf("%s: %d slots and keys", code, size)
		}
		found := 0
		for key, _ := made.Next(lua.LNil); key != lua.LNil; key, _ = made.Next(key) {
			found++
		}
		if found != entries {
			t.Errorf("%s: Go finds %d entries, want %d", code, found, entries)
		}
	}
}

func TestOtherStatesAreUntouched(t *testing.T) {
	output(t, "local t = {} t[20240101] = 1")
	L := lua.NewState()
	defer L.Close()
	if err := run(t.Context(), L, "t = {} t[5000] = 1"); err != nil {
		t.Fatal(err)
	}
	if n := L.GetGlobal("t").(*lua.LTable).Len(); n != 5000 || lua.MaxArrayIndex != 1<<26 {
		t.Errorf("the length is %d, and MaxArrayIndex is %d", n, lua.MaxArrayIndex)
	}
}

func TestStockLoopSeesEveryIndex(t *testing.T) {
	L := newState(t, Options{})
	L.SetContext(t.Context())
	err := L.DoString(`
		local t, q = rawset({}, 5000, "a"), {}
		coroutine.wrap(function() t[9000] = "b" end)()
		assert(t[5000] == "a" and t[9000] == "b")
		for i = 1, 3000 do
			q[i + 1], q[i] = i, nil
			assert(q[next(q)] == i)
		end`)
	if err != nil {
		t.Error(err)
	}
}

func TestTraversalsDoNotPayForHoles(t *testing.T) {
	L := newState(t, Options{SparseTables: true})
	err := run(t.Context(), L, `
		t = {}
		for i = 1, 5000 do t[i] = 1 end
		for i = 2, 4999 do t[i] = nil end
		for i = 1, 100 do for k in pairs(t) do end end`)
	if err != nil {
		t.Fatal(err)
	}
	if slots := len(tableOf(L.GetGlobal("t").(*lua.LTable)).array); slots != 1 {
		t.Errorf("the array still has %d slots", slots)
	}
}

func TestKeySet(t *testing.T) {
	const most = 3000
	random := rand.New(rand.NewPCG(5, 5))
	var set keySet
	want := []int{0} // 0 stands for no key
	for step := range 30000 {
		key := 1 + random.IntN(most)
		i, found := slices.BinarySearch(want, key)
		if found {
			set.remove(key)
			want = slices.Delete(want, i, i+1)
		}
		below, above := want[i-1], want[i%len(want)]
		if step < 10000 {
			set.add(key)
			want = slices.Insert(want, i, key)
		}
		if set.below(key) != below || set.above(key) != above || set.size != len(want)-1 {
			t.Fatalf("around %d: got %d and %d, want %d and %d", key, set.below(key), set.above(key), below, above)
		}
	}
}

func BenchmarkTables(b *testing.B) {
	for _, script := range []struct{ name, code string }{
		{"list", `for i = 1, n do t[i] = i end local s = 0 for i = 1, #t do s = s + t[i] end`},
		{"backwards", `for i = n, 1, -1 do t[i] = i end`},
		{"strings", `for i = 1, n do t["k" .. i] = i end for k, v in pairs(t) do t[k] = v + 1 end`},
		{"sort", `for i = 1, n do t[i] = i * 7919 % n end table.sort(t) table.concat(t, " ")`},
		{"sparse", `for i = 1, n do t[2e7 + i * 7919 % n * 100] = i end for k in pairs(t) do t[k] = nil end`},
		{"queue", `for i = 1, n do t[i + 9] = i t[i] = nil next(t) end`},
		{"set", `for i = 1, n do t["k" .. i] = true t[next(t)] = nil end`},
		{"drain", `for i = 1, n do t[i], t[-i] = 1, 1 end while next(t) do t[next(t)] = nil end`},
	} {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(script.name, "/", n), func(b *testing.B) {
				benchmarkScript(b, fmt.Sprintf("local t, n = {}, %d %s", n, script.code))
			})
		}
	}
}

func benchmarkScript(b *testing.B, code string) {
	L := newState(b, Options{})
	b.ReportAllocs()
	for b.Loop() {
		if err := run(b.Context(), L, code); err != nil {
			b.Fatal(err)
		}
	}
}
