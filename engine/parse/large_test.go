package parse_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/tree"
)

// The way back works chunk by chunk, which the small trees of other tests never show.
func TestLargeTreesMapBackExactly(t *testing.T) {
	g, err := notation.Read(t.Context(), "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id O\nO -> ! | ε", notation.Options{})
	if err != nil {
		t.Fatal(err)
	}
	p := parse.New(g)
	for _, text := range []string{
		strings.Repeat("id + ", 4096) + "id",
		strings.Repeat("(id! * id + id) * id + ", 1000) + "id",
		strings.Repeat("id * (", 3000) + "id" + strings.Repeat(") + id!", 3000),
	} {
		nodes := func(method parse.Method) (list []string) {
			r, err := p.Parse(t.Context(), parse.Text(text), parse.Options{Method: method})
			if err != nil || !r.OK() {
				t.Fatalf("%s does not accept %.30s…: %v", method, text, err)
			}
			r.Tree.Walk(func(n tree.Node, depth int) bool {
				list = append(list, fmt.Sprint(depth, n.Symbol(), n.Production(), n.Position(), len(n.Text())))
				return true
			})
			return list
		}
		if !slices.Equal(nodes(parse.LL), nodes(parse.General)) {
			t.Errorf("the methods differ on %.30s…", text)
		}
	}
}
