package vm

import (
	"math"
	"runtime"
	"slices"
	"weak"

	lua "github.com/yuin/gopher-lua"
)

// This file lets a Go host use gopher-lua's own methods on a script's tables.
//
// Those methods look for an index in the array part alone, and cannot be
// intercepted. So a table may have sparse indexes only while Host.inScript is set:
// while our main loop or a built-in function runs. Control passes to the host when
// a script returns, yields or fails to it, or calls one of its functions. At each
// such handover every sparse index moves to its array, and the gap below it is
// filled with nil. The host then sees tables such as gopher-lua itself makes.

const (
	// maxFilled bounds the slots of all long gaps in a state, at 2 GB. A gap that does not fit
	// stays open, since a script with many large keys would otherwise end the process.
	maxFilled = 1 << 27
	// To fill fewSlots is quicker than to find out which tables are garbage.
	fewSlots = 1 << 20
)

// builtIn marks a Go function that needs no handover. Such a function has no
// upvalues, and room for one, which gopher-lua never leaves.
var builtIn = make([]*lua.Upvalue, 0, 1)

func markBuiltIn(fn *lua.LFunction) *lua.LFunction {
	if fn.IsG && len(fn.Upvalues) == 0 {
		fn.Upvalues = builtIn
	}
	return fn
}

// NewFunction returns a function that is called without a handover. It may
// use a list without holes as it likes, but other indexes only through Next and Items.
func NewFunction(L *lua.LState, fn lua.LGFunction) *lua.LFunction {
	return markBuiltIn(L.NewFunction(fn))
}

// isHostFunction reports whether a call of v runs a Go function that is not built in.
func isHostFunction(L *lua.LState, v lua.LValue) bool {
	fn, ok := v.(*lua.LFunction)
	if !ok {
		fn, ok = L.GetMetaField(v, "__call").(*lua.LFunction)
	}
	return ok && fn.IsG && cap(fn.Upvalues) == len(fn.Upvalues)
}

// callHost executes an instruction that calls a function of the host.
func callHost(L *lua.LState, i instruction, base *frame) int {
	h := HostOf(L)
	defer h.takeBack(L, private(L).mainLoop)
	h.handOver()
	return handlers[i.op()](L, i, base)
}

// handOver makes the tables fit for the host's code.
func (h *Host) handOver() {
	h.inScript = false
	if h.gaps != nil && len(h.gaps.open) > 0 {
		h.gaps.fill()
	}
}

// takeBack ends a call of the host. If that set a context, it put gopher-lua's loop in the place of ours.
func (h *Host) takeBack(L *lua.LState, loop func(*lua.LState, *frame)) {
	h.inScript, private(L).mainLoop = true, loop
}

// gaps knows the tables of a state that have gaps, without keeping them alive.
type gaps struct {
	open   []weak.Pointer[table]        // those that got a sparse index since the latest handover
	filled map[weak.Pointer[table]]bool // those in which a long gap was filled
	slots  int                          // the size of the latter, garbage included
	live   int                          // their size at the latest collection, or less
	most   int                          // maxFilled, except in tests
}

func newGaps() *gaps { return &gaps{filled: map[weak.Pointer[table]]bool{}, most: maxFilled} }

// watch notes that t has a sparse index.
func (g *gaps) watch(t *table) {
	if g == nil || t.extension().awaitsHandover {
		return
	}
	t.extension().awaitsHandover = true
	if len(g.open) == cap(g.open) {
		g.open = slices.DeleteFunc(g.open, func(p weak.Pointer[table]) bool { return p.Value() == nil })
		g.open = slices.Grow(g.open, len(g.open))
	}
	g.open = append(g.open, weak.Make(t))
}

// fill fills the open gaps. If they do not all fit, it leaves out the longest.
func (g *gaps) fill() {
	reach := lua.MaxArrayIndex
	g.dropGarbage(g.wanted(reach))
	for reach > maxHole && g.slots+g.wanted(reach) > g.most {
		reach /= 2
	}
	for _, p := range g.open {
		t := p.Value()
		if t == nil {
			continue
		}
		t.extension().awaitsHandover = false
		gap := t.gap()
		if gap > reach {
			continue
		}
		t.fillGap()
		if gap > maxHole {
			g.filled[p] = true
			g.slots += gap
		}
	}
	g.open = g.open[:0]
}

// wanted returns the size of the open gaps that are no longer than reach.
func (g *gaps) wanted(reach int) (slots int) {
	for _, p := range g.open {
		if t := p.Value(); t != nil && t.gap() <= reach {
			slots = min(slots+t.gap(), g.most+1) // the sum must not overflow
		}
	}
	return slots
}

// dropGarbage forgets the tables that nothing can reach, if that may save or free enough slots.
func (g *gaps) dropGarbage(wanted int) {
	fits := g.slots+wanted <= g.most
	if fits && wanted <= fewSlots+g.slots/4 {
		return
	}
	// A collection of a full state is slow, and is not repeated until the state has grown.
	if fits || g.slots <= g.most/2 || g.slots > g.live+g.live/4 {
		runtime.GC()
		g.live = math.MaxInt
	}
	g.slots = 0
	for p := range g.filled {
		if t := p.Value(); t != nil {
			g.slots += cap(t.array)
		} else {
			delete(g.filled, p)
		}
	}
	g.live = min(g.live, g.slots)
}

// gap returns how many slots the array lacks to hold every index.
func (t *table) gap() int {
	if sparse := t.sparse(); sparse != nil && sparse.size > 0 {
		return max(sparse.highest()-cap(t.array), 0)
	}
	return 0
}

// fillGap moves every sparse index to the array.
func (t *table) fillGap() {
	sparse := t.sparse()
	if sparse == nil || sparse.size == 0 {
		return
	}
	n := sparse.highest()
	if n > cap(t.array) {
		// Without room to grow, a thin array would become sparse again at its next index.
		t.array = slices.Grow(t.array, n+n/8-len(t.array))
	}
	t.growArray(n)
}
