package render

import (
	"fmt"
	"image/color"
	"image/png"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// randomTree returns a tree whose labels begin with the nodes' indexes, as in n12xx.
func randomTree(r *rand.Rand, size int) *Tree {
	t := &Tree{Nodes: []Node{{Label: "n0"}}}
	for path := []int32{0}; len(t.Nodes) < size; {
		path = path[:max(1, len(path)-r.IntN(3))]
		name := fmt.Sprint("n", len(t.Nodes)) + strings.Repeat("x", r.IntN(3)*r.IntN(3))
		t.Nodes = append(t.Nodes, Node{Label: name, Parent: path[len(path)-1]})
		path = append(path, int32(len(t.Nodes)-1))
	}
	for i := range t.Nodes {
		t.Nodes[i].Role = Nonterminal
		if isLeaf(t, i) {
			t.Nodes[i].Role = Terminal
		}
	}
	return t
}

type position struct{ x, y float64 }

// positions returns where a picture shows the labels of a randomTree, by index.
func positions(svg string) map[int]position {
	all := make(map[int]position)
	labels := regexp.MustCompile(`<text [^>]*?x="([-\d.]+)" y="([-\d.]+)"[^>]*>n(\d+)x*<`)
	for _, m := range labels.FindAllStringSubmatch(svg, -1) {
		x, _ := strconv.ParseFloat(m[1], 64)
		y, _ := strconv.ParseFloat(m[2], 64)
		i, _ := strconv.Atoi(m[3])
		all[i] = position{x, y}
	}
	return all
}

// eachDrawing runs a test on our own SVG, and on what Graphviz makes of our DOT.
func eachDrawing(t *testing.T, test func(t *testing.T, format Format, draw func(string) string)) {
	t.Run("svg", func(t *testing.T) { test(t, SVG, func(s string) string { return s }) })
	t.Run("dot", func(t *testing.T) {
		needs(t, "dot")
		t.Parallel()
		test(t, DOT, func(s string) string { return runDot(t, "svg", s) })
	})
}

func TestChildrenAndLeavesAreInOrder(t *testing.T) {
	eachDrawing(t, func(t *testing.T, format Format, draw func(string) string) {
		r := rand.New(rand.NewPCG(1, 2))
		for round := range 12 {
			tree, aligned := randomTree(r, 50), round%2 == 1
			at := positions(draw(mustRender(t, tree, format, Options{AlignLeaves: aligned})))
			if len(at) != len(tree.Nodes) {
				t.Fatalf("%d nodes of %d are drawn", len(at), len(tree.Nodes))
			}
			for i := 1; i < len(tree.Nodes); i++ {
				for k := 1; k < i; k++ {
					leaves := aligned && isLeaf(tree, i) && isLeaf(tree, k)
					// A lowered leaf need not be on the same side of its siblings as its edge is.
					siblings := tree.Nodes[i].Parent == tree.Nodes[k].Parent && at[i].y == at[k].y
					if (leaves || siblings) && at[k].x >= at[i].x || leaves && at[k].y != at[i].y {
						t.Fatalf("round %d: node %d is at %v, and node %d at %v", round, k, at[k], i, at[i])
					}
				}
			}
		}
	})
}

func TestForestIsInOrder(t *testing.T) {
	eachDrawing(t, func(t *testing.T, format Format, draw func(string) string) {
		r, f := rand.New(rand.NewPCG(5, 6)), &Forest{}
		for i := range 12 {
			tree := fan(make([]string, r.IntN(5))...)
			tree.Nodes[0].Label = fmt.Sprint("n", i)
			f.Trees = append(f.Trees, tree)
		}
		at := positions(draw(mustRender(t, f, format, Options{})))
		for i := 1; i < len(f.Trees); i++ {
			if at[i-1].x >= at[i].x {
				t.Fatalf("the roots are at %v", at)
			}
		}
	})
}

func TestForestSharesTheLineOfLeaves(t *testing.T) {
	eachDrawing(t, func(t *testing.T, format Format, draw func(string) string) {
		r := rand.New(rand.NewPCG(7, 8))
		for round := range 6 {
			f, leaves := &Forest{Trees: []*Tree{{}, treeOf("S"), treeOf("S[ ε ]")}}, 0
			for range 3 {
				tree := randomTree(r, 2+r.IntN(25))
				for i := range tree.Nodes {
					tree.Nodes[i].Label = "A"
					if isLeaf(tree, i) {
						tree.Nodes[i].Label = fmt.Sprint("n", leaves)
						leaves++
					}
				}
				f.Trees = append(f.Trees, tree)
			}
			at := positions(draw(mustRender(t, f, format, Options{AlignLeaves: true})))
			for i := range leaves {
				if p, ok := at[i]; !ok || p.y != at[0].y {
					t.Fatalf("round %d: the leaves are at %v", round, at)
				}
			}
		}
	})
}

func TestTransparentPicturesHaveNoPaper(t *testing.T) {
	for _, theme := range []Theme{Light, Dark} {
		p := designer(t, Options{Theme: theme})
		for _, v := range []View{everyLook(), exprTable()} {
			svg := mustRender(t, v, SVG, Options{Theme: theme, Transparent: true})
			// The opaque picture proves that the pattern finds paper.
			paper := regexp.MustCompile(`<(rect|polygon) [^>]*fill="` + p.Paper.String())
			opaque := mustRender(t, v, SVG, Options{Theme: theme})
			_, isGrid := v.(*Grid)
			if !paper.MatchString(opaque) || paper.MatchString(svg) {
				t.Errorf("%T in theme %v must have paper only if it is opaque", v, theme)
			}
			if isGrid && !strings.Contains(svg, `stroke="`+p.StrongRule.String()) {
				t.Errorf("the rules of a table in theme %v are too faint for any paper", theme)
			}
		}
	}
	page := mustRender(t, exprTable(), HTML, Options{Theme: Dark, Transparent: true, Standalone: true})
	if !strings.Contains(page, `"color-scheme" content="dark"`) {
		t.Error("a browser would show pale ink on white")
	}
}

func TestFramesStayStill(t *testing.T) {
	eachDrawing(t, func(t *testing.T, format Format, draw func(string) string) {
		r := rand.New(rand.NewPCG(3, 4))
		for round := range 3 {
			f := predictiveFrames(randomTree(r, 12), nil)
			f.Title = []string{"", "A title", ""}[round]
			f.Lives[1].Abandoned = []int{0, 0, 4}[round]
			for i := range f.Tree.Nodes {
				f.Tree.Nodes[i].Order = int32(i * round)
			}
			for i := range f.Steps {
				action := Terminal.As(strings.Repeat("mm ", 9*i))
				f.Steps[i].Panels = []Text{Plain.As(strings.Repeat("W", 9*i)), nil, action}
			}
			seen, sizes := make(map[int]position), make(map[string]bool)
			for frame, data := range mustFrames(t, f, format, Options{AlignLeaves: round == 1}) {
				svg := draw(data)
				sizes[regexp.MustCompile(`<svg [^>]*>`).FindString(svg)] = true
				at := positions(svg)
				for i, p := range at {
					if before, ok := seen[i]; ok && before != p {
						t.Fatalf("round %d, frame %d: node %d moved from %v to %v", round, frame, i, before, p)
					}
					seen[i] = p
				}
				for i := 1; i < len(f.Lives) && round < 2; i++ {
					if _, shows := at[i]; shows != (f.Lives[i].Appears <= frame) {
						t.Fatalf("round %d, frame %d: node %d shows: %v", round, frame, i, shows)
					}
				}
			}
			if len(sizes) != 1 || len(seen) < 3 {
				t.Errorf("round %d: %d nodes seen, in frames of the sizes %v", round, len(seen), sizes)
			}
		}
	})
}

func TestAbandonedGuessShowsAndGoes(t *testing.T) {
	frames := mustFrames(t, backtrackFrames(), PlainText, Options{})
	same(t, "frames", frames[5:7], []string{
		"Step 6 of 9\ninput:  d $\naction: b fails on d\n" +
			"S\n├─ c\n├─ A\n│  ├─ a (abandoned)\n│  └─ b (abandoned) ◄\n└─ d …\n",
		"Step 7 of 9\ninput:  a d $\naction: A → a\nS\n├─ c\n├─ A ◄\n│  └─ a …\n└─ d …\n",
	})
	folded := mustFrames(t, backtrackFrames(), PlainText, Options{Depth: 1})
	if got := folded[4]; !strings.Contains(got, "├─ A\n│  └─ △ … ◄\n└─ d") {
		t.Errorf("folded:\n%s", got)
	}
}

// dotBatch is the most nodes that the writer of DOT holds at a time.
const dotBatch = 512

func TestDOTInBatches(t *testing.T) {
	tree := nested(2 * dotBatch)
	text := mustRender(t, &Forest{Trees: []*Tree{tree}}, DOT, Options{})
	// The cluster takes the first name, so node i is n(i+2).
	children := make([][]string, len(tree.Nodes))
	for _, m := range regexp.MustCompile(`n(\d+)->n(\d+)`).FindAllStringSubmatch(text, -1) {
		parent, _ := strconv.Atoi(m[1])
		children[parent-2] = append(children[parent-2], m[2])
	}
	want := make([][]string, len(tree.Nodes))
	for i := 1; i < len(tree.Nodes); i++ {
		want[tree.Nodes[i].Parent] = append(want[tree.Nodes[i].Parent], strconv.Itoa(i+2))
	}
	if !slices.EqualFunc(children, want, slices.Equal) {
		t.Error("the edges are not those of the tree, in order")
	}
	if got := len(regexp.MustCompile(`\tn\d+\[`).FindAllString(text, -1)); got != len(tree.Nodes) {
		t.Errorf("%d nodes are declared, want %d", got, len(tree.Nodes))
	}
}

func TestPNG(t *testing.T) {
	var widths []int
	for _, c := range []struct {
		opts   Options
		corner color.NRGBA
	}{
		{Options{}, color.NRGBA{255, 255, 255, 255}},
		{Options{Theme: Dark, Scale: 0.5}, color.NRGBA{0x14, 0x18, 0x1f, 255}},
		{Options{Transparent: true}, color.NRGBA{}},
	} {
		image, err := png.Decode(strings.NewReader(mustRender(t, fan(" "), PNG, c.opts)))
		if err != nil {
			t.Fatal(err)
		}
		size := image.Bounds().Size()
		widths = append(widths, size.X)
		if got := color.NRGBAModel.Convert(image.At(0, 0)); got != c.corner {
			t.Errorf("%+v: the background is %v", c.opts, got)
		}
		r, g, b, _ := image.At(size.X/2, size.Y*7/10).RGBA()
		want := designer(t, Options{Theme: c.opts.Theme}).Terminal.Fill.String()
		if got := fmt.Sprintf("#%02x%02x%02x", r>>8, g>>8, b>>8); got != want {
			t.Errorf("%+v: the leaf is filled with %s", c.opts, got)
		}
	}
	if widths[0] != 2*widths[1] {
		t.Errorf("the widths at scales 1 and 0.5 are %v", widths[:2])
	}
}

func TestThroughGraphviz(t *testing.T) {
	needs(t, "dot")
	t.Parallel()
	for format, start := range map[Format]string{PNG: "\x89PNG", SVG: "<svg", PDF: "%PDF"} {
		data := mustRender(t, elseAutomaton(), format, Options{Scale: 0.5})
		if !strings.HasPrefix(data, start) || format == PDF && !strings.Contains(data, "CreationDate (D:19700101") {
			t.Errorf("%s is malformed or dated: %.40q", format, data)
		}
	}
}

func TestPlayerInABrowser(t *testing.T) {
	needs(t, "chromium")
	t.Parallel()
	const driver = `<script>
const seen = [];
function look() {
  const texts = [...document.querySelectorAll("#picture g:not([display=none]) text")].map(t => t.textContent);
  const cell = document.querySelector(".in-use")?.textContent ?? "no cell";
  seen.push(slider.value + ", " + texts.filter(t => t.startsWith("Step")) + ", " + cell);
}
for (const key of ["ArrowLeft", "ArrowRight", " ", " ", "End", "ArrowRight", "Home"]) {
  dispatchEvent(new KeyboardEvent("keydown", {key}));
  look();
}
slider.value = 6; slider.dispatchEvent(new Event("input")); look();
back.click(); look();
document.body.textContent = "[" + seen.join(";") + "]";
</script>`
	got := browse(t, mustRender(t, predictiveFrames(exprTree(), exprTable()), HTML, Options{})+driver)
	same(t, "steps", strings.Split(got, ";"), []string{
		"1, Step 1 of 16, E → T E'", "2, Step 2 of 16, T → F T'", "3, Step 3 of 16, F → id", "4, Step 4 of 16, no cell",
		"16, Step 16 of 16, E' → ε", "16, Step 16 of 16, E' → ε", "1, Step 1 of 16, E → T E'",
		"6, Step 6 of 16, E' → + T E'", "5, Step 5 of 16, T' → ε",
	})
}
