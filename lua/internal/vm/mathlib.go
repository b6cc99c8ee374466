package vm

import (
	"math"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"
)

func repairMath(L *lua.LState, library *lua.LTable) {
	// Each state has its own generator, which starts alike on every run.
	seed := rand.NewPCG(0, 0)
	random := rand.New(seed)
	library.RawSetString("huge", lua.LNumber(math.Inf(1)))
	L.SetFuncs(library, functions{
		"fmod": func(L *lua.LState) int { return push(L, lua.LNumber(math.Mod(checkNumber(L, 1), checkNumber(L, 2)))) },
		"randomseed": func(L *lua.LState) int {
			seed.Seed(uint64(checkInt(L, 1)), 0)
			return 0
		},
		"random": func(L *lua.LState) int {
			low, n := 1, L.GetTop()
			switch n {
			case 0:
				return push(L, lua.LNumber(random.Float64()))
			case 1:
			case 2:
				low = checkInt(L, 1)
			default:
				raisef(L, "wrong number of arguments")
			}
			high := checkInt(L, n)
			if high < low {
				argError(L, n, "interval is empty")
			}
			return push(L, lua.LNumber(low+random.IntN(high-low+1)))
		},
		"log10": func(L *lua.LState) int {
			// Go's is a little off at powers of ten, where scripts count digits.
			x := checkNumber(L, 1)
			y := math.Log10(x)
			if n := math.Round(y); math.Abs(n) < 300 && math.Pow10(int(n)) == x {
				y = n
			}
			return push(L, lua.LNumber(y))
		},
		"modf": func(L *lua.LState) int {
			whole, fraction := math.Modf(checkNumber(L, 1))
			if math.IsInf(whole, 0) {
				fraction = math.Copysign(0, whole)
			}
			return push(L, lua.LNumber(whole), lua.LNumber(fraction))
		},
	})
	library.RawSetString("mod", library.RawGetString("fmod"))
}
