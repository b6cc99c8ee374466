package tree_test

import (
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/notation"
	"lookahead/engine/parse"
	"lookahead/engine/transform"
	"lookahead/engine/tree"
)

func parsed(t *testing.T, g *grammar.Grammar, text string) tree.Node {
	t.Helper()
	r, err := parse.New(g).Parse(t.Context(), parse.Text(text), parse.Options{})
	if err != nil || !r.OK() {
		t.Fatalf("%q: %v %v", text, r, err)
	}
	return r.Tree
}

func TestOriginalLeansLeft(t *testing.T) {
	h, _ := transform.RemoveLeftRecursion(t.Context(), tg.Read("D -> D - n | n"))
	root := parsed(t, h, "n - n - n")
	back, err := root.Original(t.Context())
	if want := "(D (D (D n) - n) - n)"; err != nil || back.String() != want {
		t.Errorf("got %v, %v; want %s", back, err, want)
	}
	if _, err := slices.Collect(root.Children())[1].Original(t.Context()); err == nil {
		t.Error("D' was given a tree in a grammar that has no D'")
	}
}

func TestPositions(t *testing.T) {
	leaves := slices.Collect(parsed(t, tg.Read("S -> é S | 句 S | ε"), "é 句\r\n\té").Leaves())
	var got []string
	for _, leaf := range leaves {
		got = append(got, leaf.Position().String())
	}
	if want := []string{"1:1", "1:3", "2:2"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Each step must expand the outermost nonterminal, and the last form be the sentence.
func TestDerivations(t *testing.T) {
	for seed := range 150 {
		g := tg.Random(seed)
		for sentence := range tg.Language(g, 3) {
			for _, order := range []tree.Order{tree.Leftmost, tree.Rightmost} {
				d, _ := parsed(t, g, sentence).Derivation(order)
				forms, _ := d.Forms(t.Context())
				before := []grammar.Symbol{g.Start()}
				var productions []int
				for i, step := range d.Steps {
					outside := before[:step.At]
					if order == tree.Rightmost {
						outside = before[step.At+1:]
					}
					if before[step.At] != g.Productions()[step.Production].Head || slices.ContainsFunc(outside, func(x grammar.Symbol) bool { return !g.IsTerminal(x) }) {
						t.Fatalf("%s, %q, %s: step %d is wrong", tg.Show(g), sentence, order, i+1)
					}
					before, productions = forms[i], append(productions, step.Production)
				}
				again, err := tree.Derive(g, productions, order)
				if got := strings.TrimSpace(strings.TrimSuffix(strings.Join(g.Names(before), " "), "$")); got != sentence || err != nil || !slices.Equal(again.Steps, d.Steps) {
					t.Fatalf("%s, %q, %s: ends in %q; Derive gives %v, %v", tg.Show(g), sentence, order, got, again, err)
				}
			}
		}
	}
}

func TestAST(t *testing.T) {
	const (
		expr = "E -> E + T | E - T | T\nT -> T * F | F\nF -> ( E ) | - F | a | b | c"
		ll1  = "E -> T E'\nE' -> + T E' | - T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | a | b | c"
		ebnf = `E = T { ( "+" | "-" | "^" ) T } . T = "a" | "b" | "c" .`
	)
	for _, c := range []struct {
		grammar, input string
		options        tree.ASTOptions
		want           string
	}{
		{expr, "a - b - (c + a) * - b", tree.ASTOptions{}, "(- (- a b) (* (+ c a) (- b)))"},
		{expr, "((a))", tree.ASTOptions{}, "a"},
		{expr, "a + b", tree.ASTOptions{Keep: []string{"F"}}, "(+ (F a) (F b))"},
		{expr, "a + b * c", tree.ASTOptions{Operators: []string{"*"}}, "(E a + (* b c))"},
		{ll1, "a - b - c * a * b", tree.ASTOptions{}, "(- (- a b) (* (* c a) b))"},
		{ebnf, "a - b - c", tree.ASTOptions{}, "(- (- a b) c)"},
		{ebnf, "a ^ b ^ c - a", tree.ASTOptions{Right: []string{"^"}}, "(- (^ a (^ b c)) a)"},
		{"E -> E Op n | n\nOp -> + | ×", "n + n × n", tree.ASTOptions{}, "(× (+ n n) n)"},
		{"S -> if E then S else S | id := E\nE -> true | n", "if true then id := n else id := true", tree.ASTOptions{}, "(if true (:= id n) (:= id true))"},
		{"V -> [ L ] | n\nL -> L , V | V", "[n, n, [n]]", tree.ASTOptions{}, "(V (L n n (V n)))"},
		{`E = [ "-" ] T { ( "+" | "-" ) T } . T = "a" | "b" .`, "- a + b - a", tree.ASTOptions{}, "(- (+ (- a) b) a)"},
		{`E = T { "or" T } . T = "a" | "b" .`, "a or b or a", tree.ASTOptions{}, "(or (or a b) a)"},
		{`B = [ "const" N { "," N } ";" ] { "var" N ";" } N . N = "a" | "b" .`, "const a, b; var a; var b; a", tree.ASTOptions{}, "(B (const a b) (var a) (var b) a)"},
		{`S = "if" N "then" S [ "else" S ] | N . N = "a" | "b" .`, "if a then b else a", tree.ASTOptions{}, "(if a b (else a))"},
		{"O -> { M }\nM -> K : K R\nR -> , K : K R | ε\nK -> a | b", "{a: b, b: a}", tree.ASTOptions{}, "(O (M (: a b) (: b a)))"},
		{"E -> U E | a | E !\nU -> not | -", "not a", tree.ASTOptions{}, "(not a)"},
		{"E -> a | E !", "a ! !", tree.ASTOptions{}, `("!" ("!" a))`},
		{"S -> ε", "", tree.ASTOptions{}, "(S)"},
	} {
		g, err := notation.Read(t.Context(), c.grammar, notation.Options{})
		if err != nil {
			t.Fatal(err)
		}
		got, err := parsed(t, g, c.input).AST(t.Context(), c.options)
		if err != nil || got.String() != c.want {
			t.Errorf("%q: got %v, %v; want %s", c.input, got, err, c.want)
		}
	}
}

func TestZeroNodeIsHarmless(t *testing.T) {
	var n tree.Node
	back, _ := n.Original(t.Context())
	syntax, _ := n.AST(t.Context(), tree.ASTOptions{})
	_, err := n.Derivation(tree.Leftmost)
	name, _ := tree.Fold(n, func(m tree.Node, _ []string) (string, error) { return m.Name() + m.Text(), nil })
	if !back.IsZero() || !syntax.IsZero() || err == nil || name != "" || n.Production() != -1 || n.Position().Line != 1 ||
		slices.Collect(n.Children()) != nil || slices.Collect(n.Leaves()) != nil {
		t.Error("the zero Node is not an empty leaf")
	}
}
