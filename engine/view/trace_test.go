package view_test

import (
	"fmt"
	"strings"
	"testing"

	"lookahead/engine/lr"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/tree"
	"lookahead/engine/view"
)

const nested = "S -> a S b | ε"

func parsed(t *testing.T, p *parse.Parser, input string) *parse.Result {
	return must(p.Parse(t.Context(), parse.Text(input), parse.Options{}))(t)
}

// outline writes the nodes of a tree in pre-order, each with the index of its parent and its number, if it has one.
func outline(picture *render.Tree) string {
	var nodes []string
	for _, n := range picture.Nodes {
		nodes = append(nodes, strings.TrimSuffix(fmt.Sprintf("%s<%d#%d", n.Label, n.Parent, n.Order), "#0"))
	}
	return strings.Join(nodes, " ")
}

func TestTracesAndTheirFrames(t *testing.T) {
	for p, want := range map[*parse.Parser][]string{
		must(parse.ForTable(llExplainer(t, nested, table.Options{}).Table()))(t): {
			"S $ | a b $ | S → a S b",
			"a S b $ | a b $ | match a",
			"S b $ | b $ | S → ε",
			"b $ | b $ | match b",
			"$ | $ | accept",
		},
		must(parse.ForLR(lrExplainer(t, nested, lr.Options{}).Table()))(t): {
			"0 | a b $ | shift 2",
			"0 a 2 | b $ | reduce S → ε",
			"0 a 2 S 3 | b $ | shift 4",
			"0 a 2 S 3 b 4 | $ | reduce S → a S b",
			"0 S 1 | $ | accept",
		},
	} {
		r := parsed(t, p, "a b")
		trace := must(r.Trace(t.Context()))(t)
		same(t, rowsOf(must(view.Trace(t.Context(), trace, view.Options{}))(t)), want...)
		frames := must(view.Frames(t.Context(), trace, false, view.Options{}))(t)
		var panels []string
		for _, step := range frames.Steps {
			panels = append(panels, fmt.Sprint(step.Panels[0], " | ", step.Panels[1], " | ", step.Panels[2]))
		}
		same(t, panels, want...)
		same(t, []string{outline(frames.Tree), outline(view.Tree(r.Tree, view.Options{}))},
			"S<0 a<0 S<0 ε<2 b<0", "S<0 a<0 S<0 ε<2 b<0")
	}
}

func TestDerivationsNumberTheirTrees(t *testing.T) {
	root := parsed(t, parse.New(read(t, "S -> A B \n A -> a \n B -> b")), "a b").Tree
	d := must(root.Derivation(tree.Rightmost))(t)
	same(t, rowsOf(must(view.Derivation(t.Context(), d, view.Options{}))(t)),
		" |  | S", "1 | ⇒ | A B", "3 | ⇒ | A b", "2 | ⇒ | a b")
	const want = "S<0#1 A<0#3 a<1 B<0#2 b<3"
	numbered := view.Tree(root, view.Options{Numbers: true, Order: tree.Rightmost})
	same(t, []string{outline(must(view.DerivationTree(t.Context(), d))(t)), outline(numbered)}, want, want)
}

func TestResultCountsTreesAndErrors(t *testing.T) {
	for input, want := range map[string]string{
		"n":             "accepted",
		"n + n + n + n": "accepted, but ambiguous: here is one of 5 trees",
		"( c )":         "accepted, but ambiguous: here is one of infinitely many trees",
		"n +":           "rejected, with 1 error",
	} {
		r := parsed(t, parse.New(read(t, "E -> E + E | n | '(' C ')' \n C -> C | c")), input)
		same(t, runningText(must(view.Result(t.Context(), r, view.Options{}))(t)), want)
	}
}
