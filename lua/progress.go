package lua

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
)

const (
	progressDelay    = time.Second
	progressInterval = 200 * time.Millisecond
	progressWidth    = 60 // so that the line never wraps, and can be erased
)

// A progressLine is one line on standard error, if that is a terminal, that
// says what has been running for over a second.
type progressLine struct {
	checked    io.Writer // the stream that isTerminal is about
	isTerminal bool

	mu      sync.Mutex
	drawn   bool
	watched bool // whether a call is being watched; those inside it are not
	status  string
}

func (p *progressLine) isShown(L *glua.LState) bool {
	f, ok := vm.HostOf(L).Stderr.(*os.File)
	if ok && p.checked != io.Writer(f) {
		p.checked, p.isTerminal = f, takesEscapes(f)
	}
	return ok && p.isTerminal && !p.watched
}

// watch shows the task and what the engine reports of it, until done is called.
func (p *progressLine) watch(ctx context.Context, task string) (_ context.Context, done func()) {
	start, finished := time.Now(), false
	var timer *time.Timer
	p.mu.Lock()
	defer p.mu.Unlock()
	p.watched, p.status = true, ""
	timer = time.AfterFunc(progressDelay, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !finished {
			p.draw(fmt.Sprintf("%s … %.0f s  %s", task, time.Since(start).Seconds(), p.status))
			timer.Reset(progressInterval)
		}
	})
	report := func(status string) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.status = status
	}
	return limit.WithProgress(ctx, report), func() {
		p.mu.Lock()
		finished, p.watched = true, false
		timer.Stop()
		p.mu.Unlock()
		p.clear()
	}
}

// draw leaves the cursor at the start of the line, so that other output overwrites it.
func (p *progressLine) draw(text string) {
	fmt.Fprintf(p.checked, "\r\x1b[K%.*s\r", progressWidth, source.Printable(text))
	p.drawn = true
}

func (p *progressLine) clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.drawn {
		fmt.Fprint(p.checked, "\r\x1b[K")
		p.drawn = false
	}
}

// each is ll.each: ipairs, with a progress line once the loop has run for a second.
func each(c *call) {
	var items []glua.LValue
	if t, ok := c.arg(1).(*glua.LTable); ok && t.RawGetInt(1) != glua.LNil {
		items = vm.Items(c.L, t) // later items may be nil
	} else {
		items = c.array(c.arg(1), "the list")
	}
	next, start := 0, time.Now()
	label, p := labelArg.of(c), &c.progress
	c.give(vm.NewFunction(c.L, func(L *glua.LState) int {
		if next == len(items) {
			p.clear()
			return 0
		}
		next++
		if time.Since(start) > progressDelay && p.isShown(L) {
			p.mu.Lock()
			p.draw(fmt.Sprintf("%s … %d of %d", label, next, len(items)))
			p.mu.Unlock()
		}
		L.Push(glua.LNumber(next))
		L.Push(items[next-1])
		return 2
	}))
}
