package view_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/internal/testgrammar"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

// rowsOf returns each row of a grid as one line, with | between cells and / between the lines of a cell.
func rowsOf(grid *render.Grid) []string {
	var rows []string
	for _, row := range grid.Rows {
		var cells []string
		for _, c := range row {
			var lines []string
			for _, line := range c.Lines {
				lines = append(lines, line.String())
			}
			cells = append(cells, strings.Join(lines, " / "))
		}
		rows = append(rows, strings.Join(cells, " | "))
	}
	return rows
}

// gridsOf returns the grids of one kind in a document.
func gridsOf(doc *render.Document, kind string) []*render.Grid {
	var grids []*render.Grid
	for _, block := range doc.Blocks {
		if grid, ok := block.(*render.Grid); ok && grid.Kind == kind {
			grids = append(grids, grid)
		}
	}
	return grids
}

func same(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLRReportKeepsCausesApart(t *testing.T) {
	e := lrExplainer(t, "S -> n a x | P a y | n b z | P b z \n P -> n", lr.Options{})
	doc := must(view.LRReport(t.Context(), e, view.Options{}))(t)
	same(t, runningText(doc),
		"The grammar is not LALR(1): 2 shift/reduce conflicts.",
		"shift/reduce conflict in state 2 on a",
		"More lookahead is needed: what is right depends on what comes after “a”. 2 tokens would tell.",
		"transform.Inline of P puts the decision off. That settles this, and leaves no conflict.",
		"shift/reduce conflict in state 2 on b",
		"The grammar is ambiguous, so no lookahead is enough: “n b z” has two trees, which part here.",
		"Rewrite the rules so that only the tree that you mean is left. "+
			"With Resolve: First the parser shifts here, as yacc does, and that loses no sentence.")
	same(t, rowsOf(gridsOf(doc, "rivals")[0]), "s4 | S → n • a x | 1 | n • a x", "r5 | P → n • | 2 | n • a y")
}

func TestConflictsOfUnknownCauseAreOnlyNamed(t *testing.T) {
	e := lrExplainer(t, "S -> a S a | b S b | ε", lr.Options{})
	text := strings.Join(runningText(must(view.LRReport(t.Context(), e, view.Options{}))(t)), "\n")
	const want = "The same actions compete in state 3 on “b”, perhaps for other reasons."
	if !strings.Contains(text, want) || strings.Contains(text, "The same happens") {
		t.Error(text)
	}
}

func TestOneConflict(t *testing.T) {
	const danglingElse = "S -> i S X | a \n X -> e S | ε"
	resolved := llExplainer(t, danglingElse, table.Options{Resolve: table.First})
	doc := must(view.Conflict(t.Context(), resolved, 0, view.Options{}))(t)
	same(t, runningText(doc), "FIRST/FOLLOW conflict in X on e",
		"X is optional, and “e” can both begin it and follow it, because of S → i S X.")
	same(t, rowsOf(gridsOf(doc, "rivals")[0]), "3 | X → e S (chosen) | 2 | i a • e a", "4 | X → ε | 2 | i i a • e a")

	// A figure has neither lines nor advice, so its trees name their sentence.
	e := llExplainer(t, danglingElse, table.Options{})
	doc = must(view.Conflict(t.Context(), e, 0, view.Options{Figure: true}))(t)
	same(t, rowsOf(gridsOf(doc, "rivals")[0]), "3 | X → e S | i a • e a", "4 | X → ε | i i a • e a")
	if len(doc.Blocks) != 4 || doc.Blocks[3].(*render.Forest).Title != "Two trees for “i i a e a”" {
		t.Errorf("the figure has %v", doc.Blocks)
	}

	slr := lrExplainer(t, "S -> L = R | R \n L -> * R | id \n R -> L", lr.Options{Kind: lr.SLR, Resolve: lr.First})
	doc = must(view.LRConflict(t.Context(), slr, 0, view.Options{}))(t)
	same(t, rowsOf(gridsOf(doc, "rivals")[0]),
		"s6 (chosen) | S → L • = R | 1 | id • = id", "r5 | R → L • | 3 | there is none")
}

func TestListsOfConflicts(t *testing.T) {
	const text = "E -> E + E | n | n !"
	same(t, rowsOf(view.Conflicts(llExplainer(t, text, table.Options{}), view.Options{})),
		"E | n | E → E + E / E → n / E → n ! | FIRST/FIRST | left recursion")
	same(t, rowsOf(view.LRConflicts(lrExplainer(t, text, lr.Options{Resolve: lr.First}).Table(), view.Options{})),
		"5 | + | shift/reduce | s3/(r1) | E → E + E")
}

func TestLongReportsAreCut(t *testing.T) {
	var text strings.Builder
	for i := range 13 {
		fmt.Fprintf(&text, "S -> k%[1]d A%[1]d \n A%[1]d -> a x | P%[1]d x y \n P%[1]d -> a \n U%[1]d -> u \n", i)
	}
	for _, o := range []view.Options{{}, {All: true}} {
		ll := must(view.Check(t.Context(), llExplainer(t, text.String(), table.Options{}), o))(t)
		bottomUp := must(view.CheckLR(t.Context(), lrExplainer(t, text.String(), lr.Options{}), o))(t)
		got := []string{fmt.Sprint(len(gridsOf(ll, "rivals")), len(gridsOf(bottomUp, "rivals")))}
		for _, line := range slices.Concat(runningText(ll), runningText(bottomUp)) {
			if strings.Contains(line, "more that are") || strings.Contains(line, "more causes") {
				got = append(got, line)
			}
		}
		if o.All {
			same(t, got, "13 13")
			continue
		}
		same(t, got, "10 10", "… and 3 more that are unreachable", "3 more causes, which the option all explains",
			"… and 3 more that are unreachable", "3 more causes, in 3 cells, which the option all explains")
		same(t, rowsOf(gridsOf(ll, "causes")[0]), "same start | 3 | 3 | A10, A11, A12")
	}
}

func TestClassification(t *testing.T) {
	g := read(t, "S -> A a A b | B b B a | c | c d \n A -> ε \n B -> ε \n U -> u")
	doc := must(view.Classification(t.Context(), must(explain.Classify(t.Context(), parse.New(g)))(t)))(t)
	same(t, rowsOf(gridsOf(doc, "classes")[0]),
		"LL(1) | no | 1 conflict: common prefix",
		"LL(2) | yes | ",
		"LR(0) | no | 7 conflicts: LR(0) does not look ahead",
		"SLR(1) | no | 2 conflicts: FOLLOW too coarse",
		"LALR(1) | yes | ",
		"LR(1) | yes | ")
	same(t, runningText(doc), "The grammar is not LL(1): 1 conflict. The rule of U is unreachable from S.")
}

// agree checks that the JSON of a report has each conflict in one cause, and says nothing that its text does not.
func agree(t *testing.T, doc *render.Document, encoded []byte, conflicts int) {
	t.Helper()
	var data struct {
		Verdict   string
		Problems  []struct{ Message string }
		Conflicts []struct{ Kind string }
		Causes    []struct {
			Reason    string
			Conflicts []int
			Advice    []string
		}
	}
	if err := json.Unmarshal(encoded, &data); err != nil {
		t.Fatal(err)
	}
	said, covered := []string{data.Verdict}, make(map[int]int)
	for _, p := range data.Problems {
		said = append(said, p.Message)
	}
	for _, c := range data.Causes {
		if c.Advice != nil {
			said = append(said, c.Reason, strings.Join(c.Advice, " "))
		}
		for _, i := range c.Conflicts {
			covered[i]++
		}
	}
	text := strings.ReplaceAll(strings.Join(runningText(doc), "\n"), "EOF", "$")
	for _, sentence := range said {
		if !slices.Contains(strings.Split(text, "\n"), sentence) {
			t.Fatalf("the text lacks %q:\n%s", sentence, text)
		}
	}
	for i := range max(conflicts, len(data.Conflicts), len(covered)) {
		if covered[i] != 1 || len(data.Conflicts) != conflicts {
			t.Fatalf("conflict %d of %d is in %d causes:\n%s", i, conflicts, covered[i], encoded)
		}
	}
}

func TestTextAndJSONAgree(t *testing.T) {
	ctx, o := limit.Search.Set(t.Context(), 200_000), view.Options{}
	for seed := range testgrammar.Seeds(25) {
		g := testgrammar.Random(seed)
		ll := explain.New(must(table.New(ctx, must(analysis.New(ctx, g))(t), table.Options{}))(t))
		agree(t, must(view.Check(ctx, ll, o))(t), must(view.CheckJSON(ctx, ll, o))(t), len(ll.Table().Conflicts()))
		e := explain.NewLR(must(lr.New(ctx, g, lr.Options{Kind: []lr.Kind{lr.LR0, lr.LALR}[seed%2]}))(t))
		agree(t, must(view.CheckLR(ctx, e, o))(t), must(view.CheckLRJSON(ctx, e, o))(t), len(e.Table().Conflicts()))
	}
}

func TestReportsEndWithTheirContext(t *testing.T) {
	const text = "S -> A | B \n A -> a x | b \n B -> a y | b"
	ll, e, o := llExplainer(t, text, table.Options{}), lrExplainer(t, text, lr.Options{}), view.Options{}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var errs [6]error
	_, errs[0] = view.Check(ctx, ll, o)
	_, errs[1] = view.CheckJSON(ctx, ll, o)
	_, errs[2] = view.Conflict(ctx, ll, 0, o)
	_, errs[3] = view.CheckLR(ctx, e, o)
	_, errs[4] = view.CheckLRJSON(ctx, e, o)
	_, errs[5] = view.LRConflict(ctx, e, 0, o)
	for i, err := range errs {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("view %d gives %v", i, err)
		}
	}
	// What was cut short has not been kept.
	if got := len(gridsOf(must(view.Check(t.Context(), ll, o))(t), "rivals")); got != 2 {
		t.Errorf("%d causes are explained afterwards", got)
	}
}
