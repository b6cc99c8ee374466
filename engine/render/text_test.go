package render

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lookahead/engine/limit"
	"lookahead/engine/render/internal/model"
)

func trace() *Grid {
	g := gridOf("stack;input;action", "$ E' T' ) E' T' ) E' T' F;id + id * id + id * id ) ) $;F → id")
	g.RowHeaders, g.Columns[0].Cut, g.Columns[1].Cut, g.Columns[1].Align = 0, CutStart, CutEnd, Right
	return g
}

func TestTextFormats(t *testing.T) {
	numbers := &Grid{Columns: []Column{{Header: Plain.As("n")}}, Rows: [][]Cell{
		{Number(-3), Bool(true)}, {Lines(Plain.As("-3")), Number(math.Inf(1))},
		{Lines(Plain.As("+ T E'"))}, {Lines(Plain.As(" =1+1")), Number(0.5)}}}
	for _, c := range []struct {
		view   View
		format Format
		opts   Options
		want   string
	}{
		{exprGrammar(), PlainText, Options{Epsilon: "λ"}, `
Expr → Expr + T | T
   T → T * F | F
   F → ( Expr ) | id | λ`},
		{elseTable(), PlainText, Options{Width: 28}, `
The dangling else
   │ a       │ e
───┼─────────┼───────────
S  │ ► S → a │
S' │         │ ✗ S' → e S
   │         │ ✗ S' → ε

   │ i          │ $
───┼────────────┼─────────
S  │ S → i S S' │
S' │            │ • S' → ε`},
		{trace(), PlainText, Options{Width: 42}, `
stack           │           input │ action
────────────────┼─────────────────┼───────
… T' ) E' T' F  │  id + id * id … │ F → id`},
		{gridOf("a;b", "漢字;x", "e\u0301;y"), PlainText, Options{}, "\na    │ b\n─────┼──\n漢字 │ x\ne\u0301    │ y"},
		{exprTree(), PlainText, Options{Depth: 1}, `
E
├─ T
│  └─ △ id
└─ E'
   └─ △ + id * id`},
		{treeOf("S[ ( A[ num:42 ] B[ ε ] C ]"), SExpr, Options{}, `
(S "(" (A (num "42")) (B ε) (C))`},
		{treeOf("S[ A[ num:42 ] b ]"), JSON, Options{}, `
{"version": 1, "kind": "tree", "root":
 {"symbol": "S", "role": "nonterminal", "children": [
  {"symbol": "A", "role": "nonterminal", "children": [
   {"symbol": "num", "role": "terminal", "text": "42"}]},
  {"symbol": "b", "role": "terminal"}]}}`},
		{numbers, CSV, Options{}, "\nn,\n-3,true\n'-3,inf\n'+ T E',\n' =1+1,0.5"},
		{numbers, CSV, Options{Raw: true}, "\nn,\n-3,true\n-3,inf\n+ T E',\n\" =1+1\",0.5"},
		{numbers, JSON, Options{}, `
{"version": 1, "kind": "grid",
 "header": ["n", ""],
 "rows": [
  [-3, true],
  ["-3", "inf"],
  ["+ T E'", ""],
  [" =1+1", 0.5]]}`},
		{gridOf("|;<b>", "A;x * y/_ &lt"), Markdown, Options{}, `
| \| | &lt;b\> |
| --- | --- |
| A | ✗ x \* y<br>✗ \_ &amp;lt |`},
		{fan("```"), Markdown, Options{}, "\n````text\nS\n└─ ```\n````"},
		{&Document{Blocks: []Block{
			Heading(Plain.As("Why")), Paragraph(Plain.As("one two three four")), Item(Plain.As("five six seven")),
		}}, PlainText, Options{Width: 13}, `
Why
one two three
four
  - five six
    seven`},
	} {
		if diff := cmp.Diff(c.want[1:]+"\n", mustRender(t, c.view, c.format, c.opts)); diff != "" {
			t.Errorf("%T as %s (-want +got):\n%s", c.view, c.format, diff)
		}
	}
}

func TestTextKeepsToTheWidth(t *testing.T) {
	ansi := regexp.MustCompile("\x1b\\[[0-9;]*m")
	long := gridOf("a;b", "A;"+strings.Repeat("word ", 40), "B;"+strings.Repeat("漢", 90))
	for width := 30; width < 100; width++ {
		for _, v := range []View{exprTable(), trace(), long, report(), backtrackFrames(),
			wideTable(), grouped(numbered(2, 5, "if")), elseAutomaton(), recoveredFrames()} {
			text := mustRender(t, v, PlainText, Options{Width: width})
			for line := range strings.SplitSeq(text, "\n") {
				if model.Columns(line) > width {
					t.Fatalf("width %d: %q is too long", width, line)
				}
			}
			coloured := mustRender(t, v, PlainText, Options{Width: width, Color: true})
			if coloured == text || ansi.ReplaceAllString(coloured, "") != text {
				t.Fatalf("colour must add escapes and change nothing else:\n%s\n%s", text, coloured)
			}
		}
		text := mustRender(t, long, PlainText, Options{Width: width})
		if strings.Count(text, "word") != 40 || strings.Count(text, "漢") != 90 {
			t.Fatalf("wrapping lost text:\n%s", text)
		}
	}
}

func TestErrors(t *testing.T) {
	render := func(v View, f Format, o Options) error {
		_, err := Render(context.Background(), v, f, o)
		return err
	}
	_, badName := ParseFormat("markdwon")
	_, badPath := FormatOf("tree.jpg")
	_, badTheme := ParseTheme("drak")
	_, noReel := NewReel(context.Background(), backtrackFrames(), CSV, Options{})
	_, manyFrames := NewReel(limit.Frames.Set(context.Background(), 3), backtrackFrames(), SVG, Options{})
	_, manyBytes := Render(limit.Bytes.Set(context.Background(), 1e5), nested(5000), PlainText, Options{})
	unordered := treeOf("S[ A[ a ] b c ]")
	unordered.Nodes[4].Parent = 1
	t.Setenv("PATH", t.TempDir())
	for want, err := range map[string]error{
		"did you mean markdown":                badName,
		".svg, .png":                           badPath,
		"did you mean dark":                    badTheme,
		"svg, png, pdf, dot and":               noReel,
		"max_frames":                           manyFrames,
		"limit.Bytes.Set (max_bytes), or fold": manyBytes,
		"limit.Picture.Set (max_picture), or fold subtrees with the option depth": render(nested(1000), SVG, Options{}),
		"scale, or fold subtrees with the option depth":                           render(nested(400), PNG, Options{}),
		"a tree cannot be written as csv; the formats for it are ":                render(exprTree(), CSV, Options{}),
		"step-%02d.png":      render(backtrackFrames(), PNG, Options{}),
		"scale must lie":     render(exprTree(), PNG, Options{Scale: math.NaN()}),
		"not in pre-order":   render(unordered, PlainText, Options{}),
		"install Graphviz":   render(elseAutomaton(), SVG, Options{}),
		"does not have":      render(&Graph{Edges: []Edge{{}}}, DOT, Options{}),
		"frames need a tree": render(&Frames{}, HTML, Options{}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	if err := render(nested(1000), PNG, Options{Depth: 3}); err != nil {
		t.Errorf("folded, and without Graphviz: %v", err)
	}
	if f, err := FormatOf("a.b/Tree.SVG"); f != SVG {
		t.Errorf("got %q, %v for an extension in capitals", f, err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, err := Render(ctx, exprTree(), PlainText, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

// nested returns the tree of n nested brackets under S -> ( S ) | ε.
func nested(n int) *Tree {
	t := &Tree{Nodes: make([]Node, 1, 3*n+2)}
	t.Nodes[0] = Node{Label: "S", Role: Nonterminal}
	for i := range int32(n) {
		bracket := Node{Label: "(", Role: Terminal, Parent: 2 * i}
		t.Nodes = append(t.Nodes, bracket, Node{Label: "S", Role: Nonterminal, Parent: 2 * i})
	}
	t.Nodes = append(t.Nodes, Node{Label: "ε", Role: Empty, Parent: int32(2 * n)})
	for i := int32(n - 1); i >= 0; i-- {
		t.Nodes = append(t.Nodes, Node{Label: ")", Role: Terminal, Parent: 2 * i})
	}
	return t
}

func TestWriteStreams(t *testing.T) {
	tree, ctx := nested(30_000), limit.Bytes.Set(context.Background(), 1000)
	var b strings.Builder
	_, err := Write(ctx, &b, tree, JSON, Options{})
	if err != nil || b.Len() < 2<<20 || b.String() != mustRender(t, tree, JSON, Options{}) {
		t.Errorf("wrote %d bytes, which must be those of Render: %v", b.Len(), err)
	}
	if _, err := Write(ctx, io.Discard, tree, PlainText, Options{}); !errors.As(err, new(*limit.Error)) {
		t.Errorf("indented text is quadratic and must stay bounded, got %v", err)
	}
	r, w := io.Pipe()
	r.Close()
	for _, v := range []View{tree, exprTree()} {
		if _, err := Write(ctx, w, v, JSON, Options{}); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v, want the writer's error", err)
		}
	}
}

func BenchmarkMillionDeep(b *testing.B) {
	t := nested(1_000_000)
	for _, format := range []Format{DOT, JSON, SExpr} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				if _, err := Write(context.Background(), io.Discard, t, format, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkMillionCells(b *testing.B) {
	g, cell := &Grid{RowHeaders: 1}, Lines(symbols("E' → + T E'"))
	for range 1000 {
		g.Columns = append(g.Columns, Column{Header: symbols("id")})
		g.Rows = append(g.Rows, make([]Cell, 1000))
	}
	for i := 0; i < 1e6; i += 3 {
		g.Rows[i/1000][i%1000] = cell
	}
	for _, format := range []Format{PlainText, CSV, JSON, HTML} {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				mustRender(b, g, format, Options{Width: 100})
			}
		})
	}
}

func ExampleRender() {
	tree := &Tree{Nodes: []Node{
		{Label: "S", Role: Nonterminal},
		{Label: "a", Role: Terminal, Parent: 0},
		{Label: "S", Role: Nonterminal, Parent: 0},
		{Label: "ε", Role: Empty, Parent: 2},
	}}
	out, err := Render(context.Background(), tree, PlainText, Options{Epsilon: "λ"})
	if err != nil {
		fmt.Println(err)
	}
	fmt.Printf("%s", out.Data)
	// Output:
	// S
	// ├─ a
	// └─ S
	//    └─ λ
}

func TestTokenTextInATree(t *testing.T) {
	cases := map[string]string{"42": "42", `"a"`: `"a"`, `'"'`: `'"'`, "a b": "a b", " ": "“ ”", "a\n": `a\n`}
	for text, want := range cases {
		tree := fan("TOKEN")
		tree.Nodes[1].Detail = text
		if got := mustRender(t, tree, PlainText, Options{}); got != "S\n└─ TOKEN: "+want+"\n" {
			t.Errorf("%q shows as %q", text, got)
		}
	}
}

// The end marker is a terminal of its own. A $ in a plain word is the user's, and stays.
func TestTheEndMarkerIsKnownByItsRole(t *testing.T) {
	text := Text{{Text: "pay $ before "}, {Text: "$", Role: Terminal}}
	d := &Document{Blocks: []Block{Paragraph(nil), Heading(text), Paragraph(text), Item(text), Heading(nil)}}
	for _, format := range []Format{PlainText, Markdown, JSON, HTML, LaTeX, SVG} {
		if got := strings.Count(mustRender(t, d, format, Options{End: "EOF"}), "EOF"); got != 3 {
			t.Errorf("%s has the marker %d times", format, got)
		}
	}
}
