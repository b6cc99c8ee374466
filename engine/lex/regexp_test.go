package lex_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/grammar"
	"lookahead/engine/lex"
	"lookahead/engine/limit"
)

func pick(rng *rand.Rand, from ...string) string { return from[rng.IntN(len(from))] }

func randomPattern(rng *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(rng, "a", "a", "b", "c", "é", ".", "(?s:.)", "[ab]", "[^a]", `\pL`, "(?i:k)", `\x{FFFD}`, " ")
	}
	x, y := randomPattern(rng, rng.IntN(depth)), randomPattern(rng, depth-1)
	switch rng.IntN(4) {
	case 0:
		return "(" + x + "|" + y + ")"
	case 1:
		return x + "(" + y + ")" + pick(rng, "*", "*", "+", "?", "{1,3}", "*?", "+?", "??")
	}
	return y + x
}

func isLazy(re *syntax.Regexp) bool {
	repeats := slices.Contains([]syntax.Op{syntax.OpStar, syntax.OpPlus, syntax.OpQuest, syntax.OpRepeat}, re.Op)
	return repeats && re.Flags&syntax.NonGreedy != 0 || slices.ContainsFunc(re.Sub, isLazy)
}

// checkTokens holds the lexer against one that tries every rule with Go's
// regexp. The grammar must have a rule that skips, and no hooks.
func checkTokens(t *testing.T, g *grammar.Grammar, l *lex.Lexer, texts ...string) {
	const skip = -2
	var symbols []grammar.Symbol
	var patterns []*regexp.Regexp
	rules := g.Lexicon().Tokens
	for s := range g.Terminals() {
		if !slices.ContainsFunc(rules, func(r grammar.TokenRule) bool { return r.Terminal == g.Spelling(s) }) {
			flags := map[bool]string{true: "(?i)"}[g.Lexicon().IgnoreCase]
			symbols, patterns = append(symbols, s), append(patterns, regexp.MustCompile(flags+"^"+regexp.QuoteMeta(g.Spelling(s))))
		}
	}
	for _, rule := range rules {
		parsed, _ := syntax.Parse(rule.Pattern, syntax.Perl)
		re, err := regexp.Compile("^(?:" + rule.Pattern + ")")
		if err != nil {
			t.Skip("the pattern does not nest, as \\Q without \\E")
		}
		if !isLazy(parsed) {
			re.Longest()
		}
		s, ok := g.Terminal(rule.Terminal)
		if !ok {
			s = skip
		}
		symbols, patterns = append(symbols, s), append(patterns, re)
	}
	for _, text := range texts {
		pos := 0
		for _, got := range scan(l, text) {
			want := lex.Token{Symbol: skip}
			for want.Symbol == skip {
				want = lex.Token{Symbol: lex.Unknown, Start: int32(pos), End: int32(pos)}
				for i, re := range patterns {
					if end := int32(pos + len(re.FindString(text[pos:]))); end > want.End {
						want.Symbol, want.End = symbols[i], end
					}
				}
				pos = int(want.End)
			}
			if int(want.Start) == len(text) {
				want.Symbol = g.End()
			} else if want.Symbol == lex.Unknown && got.End > got.Start && l.Problem(text, got) != "" {
				want.End, pos = got.End, int(got.End)
			}
			if got != want {
				t.Fatalf("%v on %q: got %v, want %v", patterns, text, got, want)
			}
		}
		if pos != len(text) {
			t.Fatalf("%v on %q: stopped at %d", patterns, text, pos)
		}
	}
}

func TestAgainstRegexp(t *testing.T) {
	for seed := range 600 {
		rng := rand.New(rand.NewPCG(uint64(seed), 2))
		rules := []string{"=" + pick(rng, " +", `\s`, "c+b"), pick(rng, "a", "ab", "%ignorecase"), pick(rng, "b", "k", "aab", "λ", "a b")}
		for i := range 1 + rng.IntN(3) {
			rules = append(rules, fmt.Sprintf("T%d=%s", i, randomPattern(rng, rng.IntN(5))))
		}
		g, l := compile(t, rules...)
		texts := make([]string, 12)
		for i := range texts {
			for range rng.IntN(12) {
				piece := pick(rng, "a", "a", "a", "b", "b", "ab", "c", "A", " ", "\n", "é", "Λ", "\u212A", "\xff", "\xc3")
				if rng.IntN(25) == 0 {
					piece = strings.Repeat(piece, rng.IntN(150)) // far enough for the memo
				}
				texts[i] += piece
			}
		}
		checkTokens(t, g, l, texts...)
	}
}

func FuzzLexer(f *testing.F) {
	f.Add(`[a-z]+`, `(?s)/\*.*?\*/`, "if a/* b */ é\xff")
	f.Add(`a*b`, `"(\\.|[^"])*"`, strings.Repeat("a", 200)+`"x\"`)
	f.Add(`(?i)\pL\d{2,3}`, `(a|ab)+?c`, "K123 [==[ ]==] --[[ $")
	f.Fuzz(func(t *testing.T, first, second, text string) {
		if first == "" || second == "" || strings.Contains(first+"\n"+second, " @") || len(text) > 1000 {
			return
		}
		ctx := limit.States.Set(t.Context(), 500)
		g, l, err := tryCompile(ctx, "a", "if", "A="+first, "B="+second, "= +")
		if err != nil {
			return
		}
		checkTokens(t, g, l, text)

		// With hooks, $ and the default skipping there is no oracle, but tokens must still be in order.
		if g, l, err = tryCompile(ctx, "%end", "[", "A="+first, "B="+second+" @nested", "= @long_bracket"); err != nil {
			return
		}
		pos := int32(0)
		for _, token := range scan(l, text) {
			if token.Start < pos || token.End <= token.Start && token.Symbol != g.End() ||
				token.Symbol == lex.Unknown && l.Problem(text, token) == "" {
				t.Fatalf("the token %v after the offset %d", token, pos)
			}
			pos = token.End
		}
		for s := range g.Terminals() {
			if text, err := l.Spell([]grammar.Symbol{s}); err == nil && scan(l, text)[0].Symbol != s {
				t.Fatalf("%q does not spell %s", text, g.Name(s))
			}
		}
	})
}
