package engine_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"lookahead/engine"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/parse"
)

func TestLinksNeitherLuaNorReadlineNorFonts(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil {
		t.Skipf("the go command is needed: %v", err)
	}
	if !slices.Contains(strings.Fields(string(out)), "lookahead/engine/parse") {
		t.Fatalf("this is no list of the dependencies: %s", out)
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

func TestOneErrorsAsReachesEveryPlace(t *testing.T) {
	ctx := t.Context()
	compile := func(text string) error {
		_, err := engine.CompileWith(ctx, text, engine.Options{Strict: true, Origin: engine.Position{File: "g.txt"}})
		return err
	}
	g := must(engine.Compile(ctx, "L -> id ; L | ε"))
	read := func(text string, recovers bool) error {
		_, err := g.ParseWith(ctx, text, engine.ParseOptions{File: "in.txt", Recover: recovers})
		return err
	}
	_, unnamed := g.Parser().Tokens(ctx, "id ?")
	root := must(g.ParseWith(ctx, "id ;\n  id ;", engine.ParseOptions{File: "in.txt"}))
	own := root.Child(2).Errorf("no: %w", io.EOF)
	for want, err := range map[string]error{
		"g.txt:2:6\n  S -> \"b\n       ^":   compile("S -> a\nS -> \"b\nA b -> c"),
		"g.txt:1:8\n  S -> a B\n         ^": compile("S -> a B"),
		"in.txt:1:4\n  id id\n     ^":       read("id id", false),
		"in.txt:1:6\n  id ; é\n       ^":    read("id ; é", false),
		"in.txt:1:1\n  ; id ; id id ;\n  ^": read("; id ; id id ;", true),
		"1:4\n  id ?\n     ^":               unnamed,
		"in.txt:2:3\n    id ;\n    ^":       fmt.Errorf("running: %w", own),
	} {
		if e, ok := errors.AsType[*engine.Error](err); !ok || e.Position.String()+"\n"+e.Excerpt != want {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
	if !errors.Is(own, io.EOF) {
		t.Errorf("%v has lost what it wraps", own)
	}
}

func TestAllowAmbiguityGivesTheSameTree(t *testing.T) {
	g := must(engine.Compile(t.Context(), "E -> E + E | a"))
	ctx, text := t.Context(), "a"+strings.Repeat(" + a", 5)
	counted, err := g.Parse(ctx, text)
	if e, ok := errors.AsType[*engine.AmbiguityError](err); !ok || e.Trees.Int64() != 42 {
		t.Fatalf("got %v, want 42 trees", err)
	}
	root, err := g.ParseWith(ctx, text, engine.ParseOptions{AllowAmbiguity: true})
	if err != nil || root.String() != counted.String() {
		t.Errorf("got %v, %v; want %v", root, err, counted)
	}
	_, err = g.ParseWith(ctx, "a + a + a", engine.ParseOptions{File: "in.txt"})
	_, isAmbiguity := errors.AsType[*engine.AmbiguityError](err)
	if !isAmbiguity || !strings.HasPrefix(err.Error(), "in.txt:1:1: the input") {
		t.Errorf("got %v", err)
	}
}

func TestAnAmbiguityHasItsPlace(t *testing.T) {
	g := must(engine.Compile(t.Context(), "S -> x = E\nE -> E + E | a"))
	for operands, want := range map[int]string{
		3:   "the input is ambiguous: it has 2 trees, which differ in this E",
		300: "the input is ambiguous: it has several trees, which differ in this E",
	} {
		_, err := g.Parse(t.Context(), "x =\n a"+strings.Repeat(" + a", operands-1))
		e, _ := errors.AsType[*engine.AmbiguityError](err)
		placed, _ := errors.AsType[*engine.Error](err)
		if e == nil || placed == nil || placed.Message != want || placed.Position.String() != "2:2" {
			t.Fatalf("got %v, want 2:2: %s", err, want)
		}
		if e.Trees.Int64() != 2 || e.AtLeast != (operands > 3) || e.Node.Name() != "E" {
			t.Errorf("%d operands: %v trees, AtLeast = %v, at %s", operands, e.Trees, e.AtLeast, e.Node.Name())
		}
	}
}

func TestMethodIsTheOneThatRuns(t *testing.T) {
	for seed := range tg.Seeds(200) {
		for _, rules := range []*grammar.Grammar{tg.Random(seed), tg.RandomWithPrecedence(seed)} {
			foretold := must(engine.New(rules).Method(t.Context()))
			r := must(parse.New(rules).Parse(t.Context(), parse.Text("a"), parse.Options{}))
			if foretold != r.Method {
				t.Fatalf("%s: %s was foretold, and %s ran", tg.Show(rules), foretold, r.Method)
			}
		}
	}
}

func BenchmarkAmbiguousInput(b *testing.B) {
	const rules = "grammar G; s : item* EOF ; item : ID | ID ID ; ID : [a-z]+ ; WS : ' ' -> skip ;"
	g := must(engine.Compile(b.Context(), rules))
	text := strings.Repeat("word ", 10_000)
	for _, allow := range []bool{false, true} {
		b.Run(fmt.Sprint("AllowAmbiguity=", allow), func(b *testing.B) {
			for b.Loop() {
				root, err := g.ParseWith(b.Context(), text, engine.ParseOptions{AllowAmbiguity: allow})
				if root.IsZero() {
					b.Fatal(err)
				}
			}
		})
	}
}

// The grammar in the package's comment must compile strictly, and give the tree that is shown there.
func TestGrammarOfThePackageComment(t *testing.T) {
	comment := strings.ReplaceAll(string(must(os.ReadFile("doc.go"))), "//\t", "")
	_, rules, _ := strings.Cut(comment, "small language:\n//\n")
	rules, _, _ = strings.Cut(rules, "//\n")
	g := must(engine.CompileWith(t.Context(), rules, engine.Options{Strict: true}))
	if root := must(g.Parse(t.Context(), "x = 1 + 2; # three")); !strings.Contains(comment, root.String()) {
		t.Errorf("the comment does not show %v", root)
	}
}
