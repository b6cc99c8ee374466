package render

import (
	"math/rand/v2"
	"strings"
	"testing"

	"lookahead/engine/render/internal/model"
)

func TestDeepTreesAreLinearInText(t *testing.T) {
	for _, format := range []Format{PlainText, Markdown, JSON, SExpr, DOT, LaTeX} {
		short := len(mustRender(t, nested(100), format, Options{}))
		long := len(mustRender(t, nested(400), format, Options{}))
		if long > 5*short {
			t.Errorf("four times the nodes take %d bytes of %s in place of %d", long, format, short)
		}
	}
	lines := strings.Split(mustRender(t, treeOf(strings.Repeat("A[ ", 42)+"a"), PlainText, Options{}), "\n")
	same(t, "the deepest lines", lines[40:43], []string{strings.Repeat("   ", 39) + "└─ A", "+40 └─ A", "+40    └─ a"})
}

func TestAStepFitsTheScreenAndShowsItsNode(t *testing.T) {
	const width, height = 40, 12
	r := rand.New(rand.NewPCG(11, 12))
	deep := treeOf(strings.Repeat("A[ b ", 30) + "a")
	for _, f := range []*Frames{
		predictiveFrames(randomTree(r, 60), nil), predictiveFrames(deep, nil),
		shiftReduceFrames(randomTree(r, 40), model.Never),
	} {
		for i, text := range mustFrames(t, f, PlainText, Options{Width: width, Height: height}) {
			lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
			for _, line := range lines {
				if model.Columns(line) > width {
					t.Fatalf("frame %d is too wide:\n%s", i, text)
				}
			}
			if len(lines) > height || !strings.Contains(text, "\nstack:") || !strings.Contains(text, "\naction:") {
				t.Fatalf("frame %d is too tall, or lacks a panel:\n%s", i, text)
			}
			if f.Steps[i].Current >= 0 && !f.Upward && !strings.Contains(text, "◄") {
				t.Fatalf("frame %d lacks its node:\n%s", i, text)
			}
		}
	}
}
