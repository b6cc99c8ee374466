package engine_test

import (
	"context"
	"errors"
	"os/exec"
	"strings"
	"sync"
	"testing"

	"lookahead/engine"
)

func TestLinksNeitherLuaNorReadlineNorFonts(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil {
		t.Skipf("the go command is needed: %v", err)
	}
	for _, heavy := range []string{"gopher-lua", "readline", "fonts", "x/image", "engine/render"} {
		if strings.Contains(string(out), heavy) {
			t.Errorf("package engine depends on %s", heavy)
		}
	}
}

// The first uses race to build the tables; the race detector watches.
func TestSharedBetweenGoroutines(t *testing.T) {
	for _, text := range []string{"L -> a L | ε", "L -> L a | a", "L -> a L a | a"} {
		g, err := engine.Compile(t.Context(), text)
		if err != nil {
			t.Fatal(err)
		}
		var group sync.WaitGroup
		for range 8 {
			group.Go(func() {
				if tree, err := g.Parse(t.Context(), "a a a"); err != nil || tree.Position().Column != 1 {
					t.Errorf("%s: %v, %v", text, tree, err)
				}
			})
		}
		group.Wait()
	}
}

func TestCancellation(t *testing.T) {
	for _, text := range []string{"L -> a L | ε", "L -> L L | a"} {
		g, _ := engine.Compile(t.Context(), text)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := g.Parse(ctx, strings.Repeat("a", 10_000)); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: %v", text, err)
		}
		if ok, err := g.Accepts(t.Context(), "aa"); !ok || err != nil {
			t.Errorf("%s: after a cancelled parse: %v, %v", text, ok, err)
		}
	}
}

func TestGrammarErrorsAreTyped(t *testing.T) {
	_, err := engine.Compile(t.Context(), "S -> a\nS -> \"b\nA b -> c")
	if list, ok := errors.AsType[engine.GrammarErrors](err); !ok || len(list) != 2 || list[0].Line != 2 {
		t.Errorf("%#v", err)
	}
}
