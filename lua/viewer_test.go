//go:build unix

package lua

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"
)

func TestViewerAndPictureMayHaveSpacesInTheirPaths(t *testing.T) {
	L, _ := inScratchFolder(t)
	folder := filepath.Join(t.TempDir(), "Ann's  Program Files")
	viewer := filepath.Join(folder, "my viewer")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	// The viewer writes its arguments to a pipe, on which the test waits.
	if err := os.WriteFile(viewer, []byte("#!/bin/sh\nprintf '<%s>' \"$@\" > arguments\n"), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := syscall.Mkfifo("arguments", 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("TMPDIR", folder)
	for command, want := range map[string]string{
		viewer:                             "",
		" " + viewer + " --new  -x ":       "<--new><-x>",
		`"` + viewer + `" --title 'a "b"'`: `<--title><a "b">`,
		`sh "` + viewer + `" C:\new ""`:    `<C:\new><>`,
	} {
		t.Setenv("LOOKAHEAD_VIEWER", command)
		results, err := Eval(t.Context(), L, "script", `return ll.grammar("S -> a"):show()`)
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
		want += "<" + results[0].String() + ">"
		if got, err := os.ReadFile("arguments"); string(got) != want || !strings.Contains(want, folder) {
			t.Errorf("%s: got %s, %v; want %s", command, got, err, want)
		}
	}
	t.Setenv("LOOKAHEAD_VIEWER", viewer+"2")
	err := Run(t.Context(), L, "script", `ll.grammar("S -> a"):show()`)
	if err == nil || !strings.Contains(err.Error(), "my viewer2; set LOOKAHEAD_VIEWER") {
		t.Errorf("a viewer that is not there gave %v", err)
	}
}

func TestOnlyTerminalsTakeEscapes(t *testing.T) {
	controller, terminal, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal:", err)
	}
	defer controller.Close()
	defer terminal.Close()
	file, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	t.Setenv("TERM", "xterm")
	if !takesEscapes(terminal) || EnableEscapes(file) || EnableEscapes(new(bytes.Buffer)) {
		t.Error("a terminal takes no escapes, or something else does")
	}
	t.Setenv("TERM", "dumb")
	if takesEscapes(terminal) {
		t.Error("a dumb terminal gets colours")
	}
}
