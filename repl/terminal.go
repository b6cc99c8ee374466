package repl

import (
	"context"
	"io"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"sync"
	"syscall"

	"github.com/chzyer/readline"
	"golang.org/x/term"

	"lookahead/lua"
)

const (
	eraseLine = "\r\x1b[K"
	pasteOn   = "\x1b[?2004h" // the terminal then brackets what is pasted
	pasteOff  = "\x1b[?2004l"
)

// A terminal is in raw mode only while it waits for keys, so that during a
// command Ctrl-C is a signal and io.read gets whole lines.
type terminal struct {
	in, out *os.File

	mu      sync.Mutex
	restore func() error // nil unless in raw mode
}

func terminalOf(stream any) (*os.File, bool) {
	f, ok := stream.(*os.File)
	return f, ok && term.IsTerminal(int(f.Fd()))
}

func (t *terminal) enterRaw() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.restore != nil {
		return nil
	}
	restore, err := makeRaw(int(t.in.Fd()))
	if err == nil {
		t.restore = restore
		_, err = io.WriteString(t.out, pasteOn)
	}
	return err
}

// makeRaw puts a terminal's input into raw mode. On Windows, only package term has the arrow keys
// sent as escape sequences. Elsewhere, only readline leaves the translation of line ends on.
func makeRaw(fd int) (restore func() error, err error) {
	if runtime.GOOS == "windows" {
		cooked, err := term.MakeRaw(fd)
		return func() error { return term.Restore(fd, cooked) }, err
	}
	cooked, err := readline.MakeRaw(fd)
	return func() error { return readline.Restore(fd, cooked) }, err
}

func (t *terminal) leaveRaw() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	restore := t.restore
	if restore == nil {
		return nil
	}
	t.restore = nil
	defer io.WriteString(t.out, pasteOff)
	return restore()
}

func (t *terminal) size() (width, height int) {
	width, height, err := term.GetSize(int(t.out.Fd()))
	if err != nil || width <= 0 {
		return 80, 24
	}
	return width, height
}

// freshLine moves to a new line unless the cursor is at the start of one, since
// the prompt erases its line. A row of spaces wraps only if it starts further in.
func (t *terminal) freshLine() {
	width, _ := t.size()
	io.WriteString(t.out, strings.Repeat(" ", width)+eraseLine)
}

// signals turns the process's signals into cancellations.
type signals struct {
	mu        sync.Mutex
	interrupt context.CancelFunc // of what is running now
}

// watch handles signals until stop is called. It calls end at SIGTERM or SIGHUP.
func (s *signals) watch(end context.CancelCauseFunc) (stop func()) {
	caught, done := make(chan os.Signal, 4), make(chan struct{})
	signal.Notify(caught, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	go func() {
		for {
			select {
			case <-done:
				return
			case sig := <-caught:
				if sig != os.Interrupt {
					signal.Stop(caught) // a second one is not caught
					end(&lua.ExitError{Code: 128 + int(sig.(syscall.Signal))})
				} else if interrupt := s.swap(nil); interrupt != nil {
					interrupt()
				}
			}
		}
	}()
	return func() {
		signal.Stop(caught)
		close(done)
	}
}

// interruptible returns a context that the next interrupt cancels.
func (s *signals) interruptible(ctx context.Context) (_ context.Context, done func()) {
	ctx, cancel := context.WithCancel(ctx)
	outer := s.swap(cancel)
	return ctx, func() {
		s.swap(outer)
		cancel()
	}
}

func (s *signals) swap(interrupt context.CancelFunc) context.CancelFunc {
	s.mu.Lock()
	defer s.mu.Unlock()
	old := s.interrupt
	s.interrupt = interrupt
	return old
}
