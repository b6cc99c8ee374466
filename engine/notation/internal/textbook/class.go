package textbook

import (
	"fmt"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

// mostListed is the largest character class that becomes a list of terminals.
// A list is exact, where a pattern competes with other tokens for its text.
const mostListed = 128

// A wideClass is a character class that became a terminal with a pattern.
type wideClass struct {
	expr   *draft.Expr
	ranges []rune // pairs of first and last
}

// codePointSize returns the length of the #x41 that begins text, or 0.
func codePointSize(text string) int {
	if !strings.HasPrefix(text, "#x") {
		return 0
	}
	n := 2
	for n < len(text) && strings.IndexByte("0123456789abcdefABCDEF", text[n]) >= 0 {
		n++
	}
	if n == 2 {
		return 0
	}
	return n
}

// classSize returns the length of the character class that begins text, or 0
// if the bracket opens an optional part. A class has no space, and is negated
// or has a range, a code point or nothing but signs.
func classSize(text string) int {
	text = text[:min(len(text), maxName)]
	end := strings.IndexAny(text, "]\n")
	if text[0] != '[' || end < 2 || text[end] != ']' {
		return 0
	}
	inner := text[1:end]
	switch {
	case inner[0] == '^' && len(inner) > 1:
	case strings.Contains(inner, "|"):
		return 0
	case strings.ContainsAny(inner, " <") || inner[0] == '"' && strings.Count(inner, `"`) > 1 || inner[0] == '\'' && strings.Count(inner, "'") > 1:
		return 0
	case strings.Contains(inner, "#x"), len(inner) > 1 && strings.Trim(inner, "+-*/") == "", inner == "eE" || inner == "Ee" || inner == "xX":
	default:
		// Hyphens join ranges in [a-zA-Z] and words in [else-part].
		chars, ranges, others := []rune(inner), 0, 0
		for i := 0; i < len(chars); i++ {
			if i+2 < len(chars) && chars[i+1] == '-' && (isRun(chars[i], chars[i+2]) || chars[i] > unicode.MaxASCII && chars[i] < chars[i+2]) {
				ranges++
				i += 2
			} else if unicode.IsLetter(chars[i]) {
				others++
			}
		}
		if ranges == 0 || others > ranges {
			return 0
		}
	}
	return end + 1
}

// class reads a character class or a code point of the W3C's notation.
func (p *ebnfParser) class(t token) *draft.Expr {
	var pattern strings.Builder
	for text := t.text; text != ""; {
		n := codePointSize(text)
		switch {
		case n > 0:
			fmt.Fprintf(&pattern, `\x{%s}`, text[2:n])
		case text[0] == '\\' && len(text) > 2 && strings.IndexByte(`nrt\`, text[1]) >= 0:
			n = 2
			pattern.WriteString(text[:n])
		case text[0] == '\\', text[0] == '[' && pattern.Len() > 0:
			pattern.WriteString(`\` + text[:1])
		default:
			pattern.WriteByte(text[0])
		}
		text = text[max(n, 1):]
	}
	ranges := []rune{0, unicode.MaxRune}
	re, err := syntax.Parse(pattern.String(), syntax.Perl)
	switch {
	case err != nil || re.Op == syntax.OpNoMatch || re.Op == syntax.OpCharClass && len(re.Rune) == 0:
		p.fail(t, "%s is not a valid character class or code point", t.text)
	case re.Op == syntax.OpLiteral:
		ranges = []rune{re.Rune[0], re.Rune[0]}
		if other := unicode.SimpleFold(re.Rune[0]); re.Flags&syntax.FoldCase != 0 {
			ranges = append(ranges, other, other)
		}
	case re.Op == syntax.OpAnyCharNotNL:
		ranges = []rune{0, '\n' - 1, '\n' + 1, unicode.MaxRune}
	case re.Op == syntax.OpCharClass:
		ranges = re.Rune
	}
	return p.anyOf(t, ranges)
}

// span reads "a" … "z".
func (p *ebnfParser) span() *draft.Expr {
	t := p.take(1)
	p.take(p.ellipsis(0))
	low, high := onlyRune(t.text), onlyRune(p.peek(0).text)
	if low < 0 || high < low || p.peek(0).kind == bar {
		p.fail(t, `a range goes from one character up to another, as in "a" … "z"`)
		return p.leaf(t)
	}
	t.to = p.take(1).to
	t.text = fmt.Sprintf("[%c-%c]", low, high)
	return p.anyOf(t, []rune{low, high})
}

func (p *ebnfParser) anyOf(t token, ranges []rune) *draft.Expr {
	e := &draft.Expr{Op: draft.Group, From: t.from, To: t.to}
	size, pattern := 0, ""
	for i := 0; i < len(ranges); i += 2 {
		size += int(ranges[i+1]-ranges[i]) + 1
		pattern += `\x{` + strconv.FormatInt(int64(ranges[i]), 16) + `}-\x{` + strconv.FormatInt(int64(ranges[i+1]), 16) + `}`
	}
	if size <= mostListed && p.Spend(size) {
		e.Choices = characters(t, ranges)
		return e
	}
	if !p.isDeclared(t.text) && !p.failed {
		p.declared[t.text] = t.from
		p.AddToken(t.from, grammar.TokenRule{Terminal: t.text, Pattern: "[" + pattern + "]"})
		p.Notef(t.from, "%s is read as a token of one character, which yields to longer and earlier tokens; describe the whole token with a %%token pattern instead", t.text)
	}
	e.Choices = []draft.Sequence{literal(t, t.text)}
	p.classes = append(p.classes, wideClass{e, ranges})
	// An operator takes over the choices of its operand, and e's are not yet complete.
	return &draft.Expr{Op: draft.Group, Choices: []draft.Sequence{{Items: []*draft.Expr{e}}}, From: t.from, To: t.to}
}

func literal(t token, spelling string) draft.Sequence {
	e := &draft.Expr{Ref: grammar.Ref{Name: spelling, Literal: true}, From: t.from, To: t.to}
	return draft.Sequence{Items: []*draft.Expr{e}, Offset: t.from}
}

func characters(t token, ranges []rune) []draft.Sequence {
	var choices []draft.Sequence
	for i := 0; i < len(ranges); i += 2 {
		for c := ranges[i]; c <= ranges[i+1]; c++ {
			choices = append(choices, literal(t, string(c)))
		}
	}
	return choices
}

// shareCharacters adds to each wide class the terminals that are among its
// characters, since a spelling wins their text from a pattern.
func (p *ebnfParser) shareCharacters(rules []draft.Rule) {
	if len(p.classes) == 0 || p.Failed() {
		return
	}
	var chars []rune
	seen := make(map[rune]bool)
	for _, u := range rules {
		draft.Walk(u.Choices, func(e *draft.Expr) {
			if c := onlyRune(e.Ref.Name); e.Ref.Literal && c >= 0 && !seen[c] && !p.isDeclared(e.Ref.Name) {
				seen[c] = true
				chars = append(chars, c)
			}
		})
	}
	for _, w := range p.classes {
		if !p.Spend(len(chars)) {
			return
		}
		for _, c := range chars {
			for i := 0; i < len(w.ranges); i += 2 {
				if w.ranges[i] <= c && c <= w.ranges[i+1] {
					w.expr.Choices = append(w.expr.Choices, literal(token{from: w.expr.From, to: w.expr.To}, string(c)))
				}
			}
		}
	}
}
