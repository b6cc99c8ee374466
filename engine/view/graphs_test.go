package view_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/render"
	"lookahead/engine/transform"
	"lookahead/engine/view"
)

// pattern writes a track as a regular expression.
func pattern(t render.Track) string {
	var parts []string
	for _, part := range t.Parts {
		parts = append(parts, pattern(part))
	}
	switch t.Kind {
	case render.TrackSymbol:
		return t.Symbol.Text
	case render.TrackChoice:
		return "(" + strings.Join(parts, "|") + ")"
	case render.TrackOptional:
		return "(" + strings.Join(parts, "") + ")?"
	case render.TrackLoop:
		return "(" + strings.Join(parts, "") + ")+"
	}
	return strings.Join(parts, "")
}

func readEBNF(t *testing.T, text string) *grammar.Grammar {
	return must(notation.Read(t.Context(), text, notation.Options{Notation: notation.EBNF}))(t)
}

func startPattern(t *testing.T, text string) string {
	g := readEBNF(t, text)
	return pattern(must(view.Railroad(t.Context(), g, []grammar.Symbol{g.Start()}))(t).Rules[0].Track)
}

func TestRailroadIsAsWritten(t *testing.T) {
	for text, want := range map[string]string{
		`S = "a" { "," "a" } .`:        "a((,a)+)?",
		`S = "a" { "a" } .`:            "a((a)+)?",
		`S ::= ("a" | "b")+ "c"?`:      "((a|b))+(c)?",
		`S ::= [a-c] "d" | ("e" "f")+`: "([a-c]d|(ef)+)",
	} {
		if got := startPattern(t, text); got != want {
			t.Errorf("%s is laid as %s, not %s", text, got, want)
		}
	}
}

func randomExpression(r *rand.Rand, depth int) string {
	if depth == 0 || r.IntN(5) == 0 {
		return []string{`"a"`, `"b"`}[r.IntN(2)]
	}
	x, y := randomExpression(r, depth-1), randomExpression(r, depth-1)
	return []string{x + " " + y, "(" + x + " | " + y + ")", "(" + x + ")*", "(" + x + ")+", "(" + x + ")?"}[r.IntN(5)]
}

func TestRailroadHasTheLanguageOfItsRule(t *testing.T) {
	words := []string{""}
	for i := 0; len(words[i]) < 5; i++ {
		words = append(words, words[i]+"a", words[i]+"b")
	}
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		body := randomExpression(r, 4)
		want := regexp.MustCompile("^(" + strings.NewReplacer(`"`, "", " ", "").Replace(body) + ")$")
		got := regexp.MustCompile("^(" + startPattern(t, "S ::= "+body) + ")$")
		for _, word := range words {
			if got.MatchString(word) != want.MatchString(word) {
				t.Fatalf("%s is laid as %s, which differs on %q", body, got, word)
			}
		}
	}
}

func TestDependenciesAreBetweenTheUsersRules(t *testing.T) {
	g := readEBNF(t, `S = [ A ] { "x" B } . A = ( S | "y" ) "z" [ B ] . B = "b" [ B ] .`)
	graph := view.Dependencies(analysis.NewStructure(g))
	var got []string
	for _, e := range graph.Edges {
		got = append(got, fmt.Sprint(graph.Vertices[e.From].Label, graph.Vertices[e.To].Label, " ", e.Highlight))
	}
	want := []string{"SA true", "SB false", "AS true", "AB false", "BB false"}
	if len(graph.Vertices) != 3 || !slices.Equal(got, want) {
		t.Errorf("%d vertices have the edges %q", len(graph.Vertices), got)
	}
}

func TestRailroadIsTheSameOnceStoredOrTransformed(t *testing.T) {
	const text = "S ::= 'a' 'a'* [a-c] ('d' | 'e') T\nU ::= 'u'\nT ::= 't'"
	for _, g := range []*grammar.Grammar{readEBNF(t, text), readEBNF(t, `S = "a" { "a" } ( "b" | "c" ) . U = "u" .`)} {
		laid := func(h *grammar.Grammar) string {
			return pattern(must(view.Railroad(t.Context(), h, []grammar.Symbol{h.Start()}))(t).Rules[0].Track)
		}
		others := []*grammar.Grammar{must(transform.RemoveUseless(t.Context(), g))(t)}
		for _, n := range []notation.Notation{notation.JSON, notation.Plain} {
			stored := notation.Write(g, notation.Style{Notation: n})
			others = append(others, must(notation.Read(t.Context(), stored, notation.Options{Notation: n}))(t))
		}
		for _, h := range others {
			if laid(h) != laid(g) {
				t.Errorf("%s has become %s", laid(g), laid(h))
			}
		}
	}
}
