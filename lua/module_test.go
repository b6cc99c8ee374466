package lua

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine"
)

// inScratchFolder returns a state whose files go to a temporary folder, and all that it prints.
func inScratchFolder(t *testing.T) (*glua.LState, *bytes.Buffer) {
	t.Helper()
	t.Chdir(t.TempDir())
	t.Setenv("TMPDIR", t.TempDir())
	t.Setenv("LOOKAHEAD_VIEWER", "go version")
	out := new(bytes.Buffer)
	L, err := NewState(Options{Stdout: out, Stderr: out})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(L.Close)
	L.SetGlobal("printed", L.NewFunction(func(L *glua.LState) int {
		L.Push(glua.LString(out.String()))
		out.Reset()
		return 1
	}))
	return L, out
}

func TestScripts(t *testing.T) {
	folder, _ := filepath.Abs("testdata")
	paths, _ := filepath.Glob(filepath.Join(folder, "*_test.lua"))
	if len(paths) == 0 {
		t.Fatal("no scripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			L, _ := inScratchFolder(t)
			for _, file := range []string{filepath.Join(folder, "checks.lua"), path} {
				code, err := os.ReadFile(file)
				if err == nil {
					err = Run(t.Context(), L, filepath.Base(file), string(code))
				}
				if err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

func TestHelpKnowsEveryTopic(t *testing.T) {
	L, out := inScratchFolder(t)
	for _, topic := range topics() {
		out.Reset()
		if err := Run(t.Context(), L, "help", "help(...)", topic); err != nil || out.Len() == 0 {
			t.Errorf("help(%q): %v", topic, err)
		}
	}
	out.Reset()
	// A note would come before the grammar.
	if err := Run(t.Context(), L, "help", notationExample); err != nil || !strings.HasPrefix(out.String(), "Call ->") {
		t.Errorf("the example of the notation: %v\n%s", err, out)
	}
	out.Reset()
	if err := Run(t.Context(), L, "help", "help()"); err != nil || strings.Count(out.String(), "\n") > 23 {
		t.Errorf("help() is not one screen: %v\n%s", err, out)
	}
}

func TestHostsOwnState(t *testing.T) {
	L := glua.NewState()
	defer L.Close()
	Open(L)
	err := L.DoString(`answer = require("lookahead").grammar("S -> a S | ε"):parse("aa").tree.text`)
	if err != nil || L.GetGlobal("answer").String() != "aa" {
		t.Errorf("%v, %v", L.GetGlobal("answer"), err)
	}
	if err := L.DoString(`ll.grammar("S -> 'a")`); err == nil || !strings.Contains(err.Error(), "never closed") {
		t.Errorf("a bad grammar gave %v", err)
	}
}

func TestTreesPassBothWays(t *testing.T) {
	L, _ := inScratchFolder(t)
	g, _ := engine.Compile(t.Context(), "L -> L a | b")
	root, _ := g.Parse(t.Context(), "b a a")
	L.SetGlobal("tree", FromTree(L, root))
	results, err := Eval(t.Context(), L, "script", "return tree.children[1]")
	if err != nil {
		t.Fatal(err)
	}
	if child, ok := ToTree(results[0]); !ok || child.Text() != "b a" || FromTree(L, child) != results[0] {
		t.Errorf("got %v, %v", child, ok)
	}
	if _, ok := ToGrammar(results[0]); ok || FromTree(L, engine.Node{}) != glua.LNil {
		t.Error("a tree passes for a grammar, or the zero Node for a tree")
	}
}
