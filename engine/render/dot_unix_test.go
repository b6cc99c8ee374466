//go:build unix

package render

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"lookahead/engine/limit"
)

// fakeDot puts a shell script first on the PATH under the name dot. It returns the script's folder.
func fakeDot(t *testing.T, script string) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "dot"), []byte("#!/bin/sh\ncd '"+dir+"'\n"+script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	return dir
}

// pair is a graph that only dot can place.
func pair() *Graph {
	return &Graph{Downward: true, Vertices: []Vertex{{Label: "a"}, {Label: "b"}}, Edges: []Edge{{To: 1}}}
}

func TestWhatDotAnswersIsChecked(t *testing.T) {
	const (
		first  = "echo graph 1 1 2; echo node v0 0.5 1.5 0.5 0.5; "
		second = "echo node v1 0.5 0.5 0.5 0.5; "
		edge   = "echo edge v0 v1 4 0.5 1.2 0.5 1 0.5 1 0.5 0.8 solid '#000000'; "
		stop   = "echo stop; "
		whole  = first + second + edge + stop
		moan   = `printf 'one\n\ntwo\033[2J\none\n' >&2; `
		moans  = "says:\n  one\n  two\\x1B[2J"
	)
	for _, c := range []struct{ name, script, err, note string }{
		{"whole", whole, "", ""},
		{"empty", "", "the program dot gives no answer", ""},
		{"empty, with reasons", moan, "with dot -V; it " + moans, ""},
		{"cut short", first + second + edge, "leaves out a part", ""},
		{"a vertex missing", first + edge + stop, "leaves out a part", ""},
		{"not a number", first + "echo node v1 NaN 0 1 1; " + edge + stop, "cannot read", ""},
		{"an edge twice", first + second + edge + edge + stop, "cannot read", ""},
		{"failed", whole + moan + "exit 3", "failed (exit status 3); it " + moans, ""},
		{"an edge missing", first + second + stop, "", "lacks 1 line"},
		{"warnings", whole + moan, "", moans},
		{"endless warnings", whole + "yes again | head -n 100000 >&2", "", "says:\n  again\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			fakeDot(t, c.script)
			out, err := Render(t.Context(), pair(), SVG, Options{})
			if (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) {
				t.Errorf("the error is %v, want %q", err, c.err)
			}
			notes := strings.Join(out.Notes, "\n")
			if (notes == "") != (c.note == "") || !strings.Contains(notes, c.note) || len(notes) > 200 {
				t.Errorf("the notes are %q, want %q", notes, c.note)
			}
		})
	}
}

// endlessDot installs a dot that starts a child, and never ends. Both hold a named pipe open. The first
// function waits until they run. The second waits for the pipe's end, which comes when both are dead.
func endlessDot(t *testing.T) (started, ended func()) {
	t.Helper()
	needs(t, "mkfifo")
	pipe := filepath.Join(fakeDot(t, "exec 3>alive; sleep 1000 & echo >&3; wait"), "alive")
	if err := exec.Command("mkfifo", pipe).Run(); err != nil {
		t.Fatal(err)
	}
	var alive *os.File
	started = func() {
		var err error
		if alive, err = os.Open(pipe); err != nil {
			t.Fatal(err)
		}
		bufio.NewReader(alive).ReadString('\n')
	}
	return started, func() {
		io.Copy(io.Discard, alive)
		alive.Close()
	}
}

func TestDotEndsWithItsCall(t *testing.T) {
	started, ended := endlessDot(t)
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error)
	go func() {
		_, err := Render(ctx, pair(), SVG, Options{})
		result <- err
	}()
	started()
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v", err)
	}
	ended()
}

func TestDotIsBounded(t *testing.T) {
	fakeDot(t, "sleep 1000")
	_, err := Render(limit.Layout.Set(t.Context(), 1), pair(), SVG, Options{})
	exceeded, ok := errors.AsType[*limit.Error](err)
	if !ok || exceeded.Limit != limit.Layout || !strings.Contains(err.Error(), "save it as HTML") {
		t.Errorf("the error is %v", err)
	}
}

func TestDotEndsWhenWeAreKilled(t *testing.T) {
	const role = "LOOKAHEAD_TEST_VICTIM"
	if os.Getenv(role) != "" {
		mustRender(t, pair(), SVG, Options{})
		return
	}
	started, ended := endlessDot(t)
	victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	victim.Env = append(os.Environ(), role+"=1")
	if err := victim.Start(); err != nil {
		t.Fatal(err)
	}
	started()
	victim.Process.Kill()
	if err := victim.Wait(); err == nil {
		t.Error("the program ended by itself")
	}
	ended()
}

func TestALargeGraphGetsLessEffort(t *testing.T) {
	dir := fakeDot(t, "cat >question")
	for states, want := range map[int]bool{300: false, 700: true} {
		g := chain(states, 1, "")
		Render(t.Context(), g, SVG, Options{})
		question, err := os.ReadFile(filepath.Join(dir, "question"))
		for _, text := range []string{string(question), mustRender(t, g, DOT, Options{})} {
			if err != nil || strings.Contains(text, "nslimit") != want {
				t.Errorf("%d states: %v: %.200s", states, err, text)
			}
		}
	}
}
