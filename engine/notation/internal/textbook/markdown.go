package textbook

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"lookahead/engine/notation/internal/draft"
)

// markedUp scans a symbol in the marks of Markdown, if one begins rest: `x`, *x*, **x** or \$.
func (s *scanner) markedUp(rest string) bool {
	rest = rest[:min(len(rest), maxName)]
	k, text, size := word, "", 0
	switch rest[0] {
	case '\\':
		if hasAnyPrefix(rest[1:], "$", "*") {
			k, text, size = punct, rest[1:2], 2
		}
	case '`':
		inner, _, closed := strings.Cut(rest[1:], "`")
		// In EBNF these marks are quotes.
		isSymbol := closed && inner != "" && !strings.ContainsFunc(inner, isBlank) && utf8.ValidString(inner)
		if isSymbol && (!s.ebnf || emptiness(inner) == alwaysEmpty) {
			text, size = normalText(inner), len(inner)+2
			if !isPlainWord(text) {
				k = quoted
			}
		}
	case '*':
		text, size = s.emphasised(rest)
	}
	if size == 0 {
		return false
	}
	if s.markdown == "" {
		s.markdown, s.markdownAt = rest[:size], s.pos
	}
	s.emit(k, text, size)
	return true
}

// emphasised returns the word in italics or bold that begins rest, and its length with the stars.
// In *S*, the stars around one letter are terminals unless heads have them too.
func (s *scanner) emphasised(rest string) (string, int) {
	inner := strings.TrimLeft(rest, "*")
	stars := rest[:len(rest)-len(inner)]
	name := normalWord(inner[:wordSize(inner)])
	after, closed := strings.CutPrefix(inner[wordSize(inner):], stars)
	if !s.next.spaced || !closed || !isPlainWord(name) || wordSize(after) > 0 || strings.HasPrefix(after, "*") {
		return "", 0
	}
	s.italicHead = s.italicHead || s.next.first
	if stars == "*" && (onlyRune(name) >= 0 || isShort(name)) && !s.italicHead {
		return "", 0
	}
	return name, len(rest) - len(after)
}

// formula matches a rule between dollars or backquotes. Its second group is the rule.
var formula = sync.OnceValue(func() *regexp.Regexp {
	const head = `[ ]*(?:<[^<>]+>|\pL[^ $` + "`" + `]*)[ &]*(?:->|→|::=|\\to\b|\\(?:long)?rightarrow)`
	return regexp.MustCompile(`(\$\$?)(` + head + `(?:\\.|[^$\\])*)\$\$?|` + "(`)(" + head + "[^`]*)`")
})

// unwrapFormulas gives a line to each rule that stands between dollars or
// backquotes, and erases the text before and between such rules.
func (p *page) unwrapFormulas() {
	for line := range p.lines() {
		open := slices.IndexFunc(line, func(t token) bool {
			return t.is("$") || p.text[t.from] == '`' || t.kind == bar || t.kind == arrow && t.text != ":"
		})
		if open < 0 || !strings.Contains("$`", p.text[line[open].from:][:1]) {
			continue
		}
		base := line[open].from
		text := p.text[base:line[len(line)-1].to]
		matches := formula().FindAllStringSubmatchIndex(text, -1)
		if len(matches) == 0 || matches[0][0] != 0 {
			continue
		}
		done := line[0].from // where the text around the rules begins
		for _, m := range matches {
			from, to := base+max(m[4], m[8]), base+max(m[5], m[9])
			p.dropAround(done, from)
			if done != line[0].from {
				p.breakLine(from-1, from)
			}
			done = to
		}
		end := base + matches[len(matches)-1][1]
		p.erase(done, end)
		if strings.Trim(p.text[end:base+len(text)], ".,; ") == "" {
			p.erase(end, base+len(text))
		}
	}
}

// dropAround erases what stands before a formula, unless it has further alternatives of the one before.
func (p *page) dropAround(from, to int) {
	text := p.text[from:to]
	if strings.Contains(text, "|") || strings.Contains(text, `\mid`) {
		p.Errorf(from, "these alternatives stand outside the formula of their rule; give each rule a line of its own")
	}
	if words := strings.Trim(text, "$`-*.,;:()0123456789 \t"); words != "" {
		p.NoteOncef(from, "%s stands outside the formulas and is left out, as is any text like it; remove it to say so",
			draft.Brief(words))
	}
	p.erase(from, to)
}
