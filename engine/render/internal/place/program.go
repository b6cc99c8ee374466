package place

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strings"
	"time"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/model"
)

// The most bytes that are kept of what dot answers, and of what it complains of.
const mostAnswer, mostComplaints = 256 << 20, 64 << 10

// runDot runs the program dot for at most limit.Layout seconds. Neither it nor
// anything that it starts outlives the call, even if this process is killed.
func runDot(ctx context.Context, question string) (answer, complaints string, err error) {
	seconds := limit.Layout.Value(ctx)
	tooLong := &limit.Error{Limit: limit.Layout, Value: seconds, Task: "placing this graph"}
	tooLong.Hint = "draw a part of it, or save it as HTML, which lists it"
	bounded, cancel := context.WithTimeoutCause(ctx, time.Duration(min(seconds, math.MaxInt32))*time.Second, tooLong)
	defer cancel()

	stdout, stderr := &beginning{room: mostAnswer}, &beginning{room: mostComplaints}
	cmd := exec.CommandContext(bounded, "dot", "-Tplain")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(question), stdout, stderr
	cmd.WaitDelay = 5 * time.Second // for a child of dot's that keeps the pipes open
	release, err := startTied(cmd)
	context.AfterFunc(bounded, release) // at the latest when this call returns
	if err == nil {
		err = cmd.Wait()
	}
	switch {
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return stdout.text.String(), distinctLines(stderr), nil
	case bounded.Err() != nil:
		return "", distinctLines(stderr), cmp.Or(ctx.Err(), context.Cause(bounded))
	}
	return "", distinctLines(stderr), fmt.Errorf("the program dot failed (%w)", err)
}

// A beginning keeps as much of what is written as it has room for.
type beginning struct {
	text strings.Builder
	room int // negative once something has been left out
}

func (b *beginning) Write(p []byte) (int, error) {
	b.text.Write(p[:max(min(len(p), b.room), 0)])
	b.room = max(b.room-len(p), -1)
	return len(p), nil
}

// distinctLines returns each line once, indented and safe to print.
func distinctLines(b *beginning) string {
	var lines []string
	for line := range strings.Lines(b.text.String()) {
		line = model.Visible(strings.TrimSpace(line))
		if line != "" && !slices.Contains(lines, "  "+line) {
			lines = append(lines, "  "+line)
		}
	}
	if b.room < 0 {
		lines = append(lines, "  …")
	}
	return strings.Join(lines, "\n")
}
