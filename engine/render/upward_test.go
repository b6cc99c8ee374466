package render

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/prepare"
	"lookahead/engine/render/internal/scene"
)

// forests returns the text of each frame below its panels.
func forests(t *testing.T, f *Frames, opts Options) []string {
	t.Helper()
	frames := mustFrames(t, f, PlainText, opts)
	for i, text := range frames {
		_, text, _ = strings.Cut(text, "action:")
		_, frames[i], _ = strings.Cut(text, "\n")
	}
	return frames
}

func TestUpwardText(t *testing.T) {
	sameText(t, "the stack", forests(t, sumFrames(), Options{})[8], `
E              +    T           * ◄
└─ T                └─ F
   └─ F                └─ id
      └─ id`)
	sameText(t, "folded", forests(t, sumFrames(), Options{Depth: 1})[8], `
E          +    △ id * id ◄
└─ △ id`)
	sameText(t, "rejected", forests(t, rejectedFrames(), Options{Depth: 1})[4], `
E             + ◄
└─ T
   └─ △ id`)
	same(t, "recovered", forests(t, recoveredFrames(), Options{})[:4], []string{
		"Label ◄\n└─ ε\n",
		"Label    name: count ◄\n└─ ε\n",
		"Label    name: count    = ◄\n└─ ε\n",
		"Label    name: count    =    ) (skipped) ◄\n└─ ε\n",
	})
	if text := mustRender(t, sumFrames(), JSON, Options{}); !strings.Contains(text, `"upward": true`) {
		t.Errorf("JSON does not say so:\n%s", text)
	}
}

func TestAnUnreadTokenDoesNotLookSkipped(t *testing.T) {
	for frame, svg := range mustFrames(t, recoveredFrames(), SVG, Options{})[:4] {
		if strings.Contains(svg, "<polygon") != (frame == 3) {
			t.Errorf("frame %d:\n%s", frame, svg)
		}
	}
}

func TestAHiddenRootTakesNoRoom(t *testing.T) {
	held := shiftReduceFrames(treeOf("VeryLongName[ Hidden[ E[ a b ] ] ]"), 3)
	alone := shiftReduceFrames(treeOf("E[ a b ]"), 3)
	for _, format := range []Format{SVG, DOT, PlainText} {
		same(t, string(format), mustFrames(t, held, format, Options{}), mustFrames(t, alone, format, Options{}))
	}
}

// randomUpward returns the frames of a random tree, which every other round are cut short.
func randomUpward(r *rand.Rand, size, round int) *Frames {
	f := shiftReduceFrames(randomTree(r, size), size-round%2*size/3)
	f.Panels = nil // their text would be taken for nodes
	if round%4 >= 2 {
		f.Title = ""
	}
	return f
}

func TestForestsGrowUpwardsAndStayStill(t *testing.T) {
	eachDrawing(t, func(t *testing.T, format Format, draw func(string) string) {
		r := rand.New(rand.NewPCG(9, 10))
		for round := range 4 {
			f := randomUpward(r, 30, round)
			frames := mustFrames(t, f, format, Options{})
			last := draw(frames[len(frames)-1])
			final, size := positions(last), regexp.MustCompile(`<svg [^>]*>`).FindString(last)
			for _, frame := range []int{0, len(frames) / 2} {
				svg := draw(frames[frame])
				at := positions(svg)
				for i, life := range f.Lives {
					p, shows := at[i]
					if shows != (life.Appears <= frame) || shows && p != final[i] || !strings.Contains(svg, size) {
						t.Fatalf("round %d, frame %d: node %d is at %v, and ends at %v", round, frame, i, p, final[i])
					}
				}
			}
			checkRising(t, f.Tree, final)
		}
	})
}

// checkRising wants the leaves in order on one line, and the nodes of each height on one line above the last.
func checkRising(t *testing.T, tree *Tree, at map[int]position) {
	t.Helper()
	heights := make([]int, len(tree.Nodes))
	for i := len(tree.Nodes) - 1; i > 0; i-- {
		parent := tree.Nodes[i].Parent
		heights[parent] = max(heights[parent], heights[i]+1)
	}
	for i, p := range at {
		for k, q := range at {
			level := heights[i] == heights[k]
			if level && (p.y != q.y || i < k && p.x >= q.x) || heights[i] > heights[k] && p.y >= q.y {
				t.Fatalf("node %d (height %d) is at %v, node %d (%d) at %v", i, heights[i], p, k, heights[k], q)
			}
		}
	}
}

// crosses reports whether two lines meet elsewhere than at their ends.
func crosses(a, b scene.Item) bool {
	parts := func(a, b scene.Item) bool {
		side := func(x, y float64) float64 { return a.W*(y-a.Y) - a.H*(x-a.X) }
		return side(b.X, b.Y)*side(b.X+b.W, b.Y+b.H) < -1e-3
	}
	return parts(a, b) && parts(b, a)
}

func TestUpwardEdgesCrossNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	for round := range 40 {
		f := randomUpward(r, 40, round)
		for i := range f.Tree.Nodes {
			if n := &f.Tree.Nodes[i]; isLeaf(f.Tree, i) && r.IntN(5) == 0 {
				n.Role = Empty
			} else if r.IntN(5) == 0 {
				n.Detail = "a longer text"
			}
		}
		j := designer(t, Options{AlignLeaves: round%3 == 0})
		s := j.NewStage(prepare.View(j.Job, modelOf(f)).(*model.Frames), false)
		atEnd := func(i int) (model.Node, bool) { return model.NodeAt(s.Frames, i, len(s.Steps)-1) }
		drawn := j.DrawNodes(s.Layout, -1, atEnd)
		lines := slices.DeleteFunc(drawn.Items, func(it scene.Item) bool { return it.Kind != scene.Line })
		obstacles := slices.Clone(lines)
		for _, b := range s.Layout.Boxes {
			// The diagonals of a box, but for the rim in which its own edges end.
			x, y, w, h := b.X-b.Width/2, b.Top+6, b.Width, max(b.Height-12, 0)
			obstacles = append(obstacles, scene.Item{X: x, Y: y, W: w, H: h}, scene.Item{X: x + w, Y: y, W: -w, H: h})
		}
		for _, line := range lines {
			if slices.ContainsFunc(obstacles, func(other scene.Item) bool { return crosses(line, other) }) {
				t.Fatalf("round %d: the line %+v crosses something", round, line)
			}
		}
	}
}

func TestAnyLivesCanBeShown(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 14))
	frame := func() int { return []int{-1, 0, 0, 0, 1, 2, 3, model.Never}[r.IntN(8)] }
	for range 200 {
		f := &Frames{Tree: randomTree(r, 1+r.IntN(10)), Upward: true}
		for i := range f.Tree.Nodes {
			f.Tree.Nodes[i].Role = Role(r.IntN(5))
			f.Lives = append(f.Lives, Life{Appears: frame(), Settles: frame(), Abandoned: frame(), Gone: frame()})
		}
		for range 3 {
			f.Steps = append(f.Steps, Step{Current: r.IntN(12) - 1})
		}
		opts := Options{Depth: r.IntN(3), AlignLeaves: r.IntN(2) == 0}
		for _, format := range []Format{PlainText, SVG, DOT} {
			mustFrames(t, f, format, opts)
		}
		mustRender(t, f, JSON, opts)
	}
}
