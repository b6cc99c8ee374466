package textbook

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lookahead/engine/notation/internal/draft"
)

// dropAsides erases what books print beside their rules: remarks, equation
// numbers, semantic actions and probabilities.
func (p *page) dropAsides() {
	var counted [][]token // what numbers a line only if it counts up: (1) after one space, a bare 1 after more
	for line := range p.lines() {
		line = p.dropMargin(p.dropMargin(line)) // a number and a comment
		p.dropAnnotations(line)
		if n := len(line) - 3; n > 1 && line[n].is("(") && line[n].spaced && line[n+2].is(")") &&
			!opensAlternative(line[n-1]) && isNumber(strings.Trim(p.span(line[n:]), "()")) {
			counted = append(counted, line[n:])
		} else if n := len(line) - 1; n > 1 && line[n].kind == word && gap(p.text, line, n) != "" && gap(p.text, line, n-1) == "" &&
			!opensAlternative(line[n-1]) && countOf(line[n].text) > 0 && !p.hasRule(line[n].text) {
			counted = append(counted, line[n:])
		}
	}
	number := func(i int) int { return countOf(p.span(counted[i])) }
	for i, aside := range counted {
		if i > 0 && number(i) == number(i-1)+1 || i+1 < len(counted) && number(i+1) == number(i)+1 {
			p.drop(aside, "the number of its rule")
		}
	}
}

// countOf returns the number in a label such as (3), 3 or r3, or 0.
func countOf(label string) int {
	n, err := strconv.Atoi(strings.TrimLeft(strings.Trim(label, "()"), "PpRr"))
	if err != nil {
		return 0
	}
	return n
}

func (p *page) drop(aside []token, what string) {
	p.erase(aside[0].from, aside[len(aside)-1].to)
	// Each kind of aside has a format, and so a note, of its own.
	p.NoteOncef(aside[0].from, "%s is read as "+what+" and left out, as is any like it; remove it to say so, or quote its symbols if they are terminals", draft.Brief(p.span(aside)))
}

// dropMargin erases the aside that ends a line, and returns the rest.
func (p *page) dropMargin(line []token) []token {
	const most = 8 // gaps that are looked at, since each look reads the rest of the line
	for i, gaps := 1, 0; i < len(line) && gaps < most; i++ {
		t, rest := line[i], line[i:]
		wide := gap(p.text, line, i) != ""
		if wide {
			gaps++
		}
		what, isRemark := "", false
		switch {
		case !wide && !(t.spaced && t.is("(") && len(rest) == 5 && rest[2].is(".")), t.kind == arrow && t.text != "-->":
		case wide && p.isRemark(line, i):
			what, isRemark = "a comment", true
		case opensAlternative(line[i-1]) || i == 1 && line[0].kind == word:
		case isRuleNumber(p.span(rest)):
			what = "the number of its rule"
		case wide && p.assignsAttribute(rest), wide && t.is("{") && line[len(line)-1].is("}") && hasAnyPrefix(strings.TrimSpace(p.span(rest)[1:]), "print(", "emit(", "gen("):
			what = "a semantic action"
		case wide && t.is("(") && line[len(line)-1].is(")") && p.isProse(rest[1:len(rest)-1]) && !rest[1].spaced:
			what = "a comment"
		}
		// The text is not yet known to be EBNF, whose comments must stay whole.
		if what != "" && !strings.Contains(p.span(rest), "*)") && !strings.Contains(p.span(rest), "(*") {
			p.drop(rest, what)
			if remark := firstLine(p.text[t.from:]); isRemark && strings.Contains(remark, precKeyword) {
				p.erase(t.from, t.from+len(remark)) // a %prec that ends it lies beyond its tokens
			}
			return line[:i]
		}
	}
	return line
}

// isRemark reports whether a mark such as -- opens a comment at line[i].
func (p *page) isRemark(line []token, i int) bool {
	n := i
	for n < len(line) && (line[n].kind == punct || line[n].text == "-->") && (n == i || !line[n].spaced) {
		n++
	}
	if n == i || n == len(line) {
		return false
	}
	words := line[n:]
	space := gap(p.text, line, i)
	switch mark := p.span(line[i:n]); {
	case gap(p.text, line, n) == space && (i > 1 && gap(p.text, line, i-1) == space || !p.isProse(words[:1])):
		return false // all symbols are set as wide
	case mark == "--", mark == "---", mark == "—", mark == "←", mark == "<-", mark == "<--", mark == "⟵":
		if opensAlternative(line[i-1]) {
			return len(words) > 1 && p.isProse(words) || namesEmpty(words[0].text) && !hasBar(words)
		}
		return words[0].kind != bar
	case mark == ";", mark == ";;", mark == "%", mark == "–":
		return !opensAlternative(line[i-1]) && p.isProse(words)
	}
	return false
}

// isProse reports whether tokens are words, not all short, that name no
// nonterminal and no token.
func (p *page) isProse(tokens []token) bool {
	long := false
	for _, t := range tokens {
		if t.kind != word && !t.is(",") || isCapitals(t.text) || p.hasRule(t.text) {
			return false
		}
		long = long || len(t.text) > 2 && strings.ContainsFunc(t.text, unicode.IsLower)
	}
	return long
}

// isRuleNumber reports whether text is like (4.1), (2a), ...(ii), [R3] or Rule 4.
func isRuleNumber(text string) bool {
	if len(text) > maxName {
		return false
	}
	text = strings.ToLower(strings.TrimLeft(strings.TrimSuffix(text, "."), ".…-—– \t"))
	if c := onlyRune(text); '①' <= c && c <= '⑳' {
		return true
	}
	n := len(text)
	if n > 2 && (text[0] == '(' && text[n-1] == ')' || text[0] == '[' && text[n-1] == ']') {
		if text = text[1 : n-1]; strings.Trim(text, "iv") == "" {
			return true
		}
	} else if !hasAnyPrefix(text, "rule ", "production ") {
		return false
	}
	for _, prefix := range []string{"rule", "production", "eq.", "r", "p"} {
		if rest, ok := strings.CutPrefix(text, prefix); ok {
			text = strings.TrimSpace(rest)
			break
		}
	}
	if n := len(text); n > 1 && isLetter(text[n-1]) {
		text = text[:n-1]
	}
	parts := strings.FieldsFunc(text, func(c rune) bool { return c == '.' || c == '-' || c == '–' })
	return len(parts) > 0 && strings.HasPrefix(text, parts[0]) && !slices.ContainsFunc(parts, func(part string) bool { return !isNumber(part) })
}

// assignsAttribute reports whether tokens begin like E.val = or T1.type :=.
func (p *page) assignsAttribute(tokens []token) bool {
	return len(tokens) > 4 && tokens[0].kind == word && tokens[1].is(".") && !tokens[1].spaced &&
		tokens[2].kind == word && !tokens[2].spaced && !p.hasRule(tokens[2].text) &&
		(tokens[3].kind == arrow && isWeak(tokens[3]) || tokens[3].text == "←") &&
		(p.hasRule(tokens[0].text) || p.hasRule(strings.TrimRight(tokens[0].text, subscripts)))
}

// dropAnnotations erases the bracketed asides that may stand anywhere in a
// line: { E.val = T.val }, {: code :} and the probability [0.4].
func (p *page) dropAnnotations(line []token) {
	for i := 2; i+3 < len(line); i++ {
		switch t, rest := line[i], line[i:]; {
		case t.is("{") && (p.assignsAttribute(rest[1:]) || rest[1].text == ":" && rest[1].bare() && !rest[1].spaced):
			n := closing(rest, "{", "}")
			if n < 0 {
				return
			}
			if rest[1].text != ":" || n > 3 && rest[n-1].text == ":" && !rest[n].spaced && p.EBNF == Guess {
				p.drop(rest[:n+1], "a semantic action")
			}
			i += n
		case t.is("[") && t.spaced && len(rest) >= 5 && rest[4].is("]") && isProbability(p.span(rest[1:4])) && (len(rest) == 5 || rest[5].kind == bar):
			p.drop(rest[:5], "a probability")
		}
	}
}

func isProbability(text string) bool {
	whole, fraction, _ := strings.Cut(text, ".")
	return isNumber(fraction) && (whole == "0" || whole == "1" && strings.Trim(fraction, "0") == "")
}

// closing returns the index of the bracket that closes tokens[0], or -1.
func closing(tokens []token, open, closer string) int {
	depth := 0
	for i, t := range tokens {
		if t.is(open) {
			depth++
		} else if t.is(closer) {
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return -1
}
