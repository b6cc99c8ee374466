package abnf

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

const (
	// mostCopies bounds a repetition count. Mail's longest line, 998 characters, is within it.
	mostCopies = 1000
	// unbounded is the upper count of a repetition that has none.
	unbounded = -1
	digits    = "0123456789"
)

// A parser reads rules by recursive descent.
type parser struct {
	*reader
	text     string               // up to the end of the rule that is being read
	pos, end int                  // end is that of the last element
	place    func(offset int) int // maps an offset in text to the user's text; they differ for a core rule
	depth    int
	size     int // the elements so far, with all their copies
	failed   bool
}

// fail reports the first mistake of a rule, and gives up the rest of the rule.
func (p *parser) fail(offset int, format string, args ...any) {
	if !p.failed {
		p.Errorf(p.place(offset), format, args...)
	}
	p.failed, p.pos = true, len(p.text)
}

// peek skips white space and comments, and returns the next byte, or 0 at the end of the rule.
func (p *parser) peek() byte {
	for {
		p.pos = len(p.text) - len(strings.TrimLeftFunc(p.text[p.pos:], unicode.IsSpace))
		if p.pos == len(p.text) {
			return 0
		}
		if p.text[p.pos] != ';' {
			return p.text[p.pos]
		}
		p.pos = draft.LineEnd(p.text, p.pos)
	}
}

// accept takes prefix if it comes next, with no space before it.
func (p *parser) accept(prefix string) bool {
	found := strings.HasPrefix(p.text[p.pos:], prefix)
	if found {
		p.pos += len(prefix)
	}
	return found
}

// span takes as many of the characters as come next.
func (p *parser) span(chars string) string {
	from := p.pos
	p.pos = len(p.text) - len(strings.TrimLeft(p.text[from:], chars))
	return p.text[from:p.pos]
}

// rulename = ALPHA *(ALPHA / DIGIT / "-")
func nameSize(text string) int {
	for i, c := range text {
		if !unicode.IsLetter(c) && (i == 0 || !unicode.IsDigit(c) && c != '-' && c != '_') {
			return i
		}
	}
	return len(text)
}

// rulelist = *rule
//
// A rule begins at each line with a name and =, however far it is indented, as it is in an RFC.
func (p *parser) ruleList() {
	text, lineStart := p.text, 0
	var starts []int
	for line := range strings.Lines(text) {
		rest := strings.TrimLeftFunc(line, unicode.IsSpace)
		from, n := lineStart+len(line)-len(rest), nameSize(rest)
		if n > 0 && strings.HasPrefix(strings.TrimLeftFunc(text[from+n:], unicode.IsSpace), "=") {
			starts = append(starts, from)
		}
		lineStart += len(line)
	}
	starts = append(starts, len(text))
	p.text = text[:starts[0]]
	p.peek() // skips comments
	if p.pos < len(p.text) {
		p.fail(p.pos, `this is no rule of ABNF; a rule looks like list = item *("," item), and a comment begins with ;`)
	}
	for i := 1; i < len(starts) && p.Pass(1); i++ {
		p.text, p.pos, p.failed = text[:starts[i]], starts[i-1], false
		p.rule()
	}
}

// rule = rulename ("=" / "=/") alternation
func (p *parser) rule() {
	from := p.pos
	p.pos += nameSize(p.text[from:])
	name := p.text[from:p.pos]
	p.peek()
	p.accept("=")
	incremental := p.accept("/")
	p.end = p.pos
	choices := p.alternation()
	if p.pos < len(p.text) {
		p.unexpected()
	}
	p.define(from, name, incremental, choices)
}

// alternation = concatenation *("/" concatenation)
func (p *parser) alternation() []draft.Sequence {
	choices := []draft.Sequence{p.concatenation()}
	for p.peek() == '/' {
		p.pos++
		p.end = p.pos
		choices = append(choices, p.concatenation())
	}
	return choices
}

// concatenation = 1*repetition
func (p *parser) concatenation() draft.Sequence {
	isOver := func() bool { return strings.IndexByte("/)]", p.peek()) >= 0 || p.pos == len(p.text) }
	if isOver() {
		p.fail(p.end-1, `an element must follow this %c; the empty string is written ""`, p.text[p.end-1])
	}
	s := draft.Sequence{Offset: p.place(p.pos)}
	for !isOver() && p.Spend(1) {
		s.Items = append(s.Items, p.repetition()...)
	}
	return s
}

// repetition = [1*DIGIT / *DIGIT "*" *DIGIT] element
//
// 2*x is x x *x, and 1*3x is x [x [x]].
func (p *parser) repetition() []*draft.Expr {
	from, sizeBefore := p.pos, p.size
	least := p.count(1)
	most := least
	if p.accept("*") {
		if p.pos == from+1 {
			least = 0
		}
		most = p.count(unbounded)
	}
	if most != unbounded && most < least {
		p.fail(from, "this repetition asks for at least %d and at most %d", least, most)
	}
	if p.pos > from && (p.peek() == 0 || strings.IndexByte("/)]", p.peek()) >= 0) {
		p.fail(from, "in ABNF a repetition stands before its element, as in *item or 1*item")
	}
	operand := p.pos
	e := p.element()
	if p.failed {
		return nil
	}
	copies := most
	if most == unbounded {
		copies = least + 1
	}
	added := (p.size - sizeBefore) * max(copies-1, 0)
	p.size += added
	if !p.Spend(added) {
		return nil
	}
	return copiesOf(e, least, most, draft.Brief(p.text[operand:p.end]))
}

// copiesOf spells out a repetition of e, which is written as text.
func copiesOf(e *draft.Expr, least, most int, text string) []*draft.Expr {
	items := slices.Repeat([]*draft.Expr{e}, least)
	if most == unbounded {
		star := draft.Repeat(e, "*", e.To)
		star.Text = "*" + text
		return append(items, star)
	}
	var rest []*draft.Expr
	for n := 1; n <= most-least; n++ {
		choices := []draft.Sequence{{Items: append([]*draft.Expr{e}, rest...), Offset: e.From}}
		rest = []*draft.Expr{{Op: draft.Optional, Choices: choices, From: e.From, Text: "*" + strconv.Itoa(n) + text}}
	}
	return append(items, rest...)
}

// count reads a repetition count, if there is one.
func (p *parser) count(otherwise int) int {
	from := p.pos
	if p.span(digits) == "" {
		return otherwise
	}
	n, err := strconv.Atoi(p.text[from:p.pos])
	if err != nil || n > mostCopies {
		p.fail(from, "a repetition count can be at most %d", mostCopies)
		return otherwise
	}
	return n
}

// element = rulename / group / option / char-val / num-val / prose-val
func (p *parser) element() *draft.Expr {
	from, e := p.pos, &draft.Expr{Op: draft.Group}
	rest := p.text[from:]
	switch prefix := strings.ToLower(rest[:min(len(rest), len(`%s"`))]); {
	case nameSize(rest) > 0:
		p.pos += nameSize(rest)
		e = &draft.Expr{Ref: grammar.Ref{Name: p.text[from:p.pos]}}
	case p.accept("("):
		e.Choices = p.group(")")
	case p.accept("["):
		e.Op, e.Choices = draft.Optional, p.group("]")
	case prefix == `%s"`, prefix == `%i"`:
		p.pos += len("%s")
		e.Choices = p.charVal(prefix == `%s"`)
	case strings.HasPrefix(rest, `"`):
		e.Choices = p.charVal(false)
	case p.accept("%"):
		e = p.numVal()
	case strings.HasPrefix(rest, "<"):
		e = &draft.Expr{Ref: grammar.Ref{Name: "<" + draft.Brief(p.delimited(">", "")) + ">"}}
	default:
		p.unexpected()
	}
	p.end = p.pos
	p.size += 1 + len(e.Choices)
	e.From, e.To, e.Text = p.place(from), p.place(p.end), draft.Brief(p.text[from:p.end])
	return e
}

func (p *parser) unexpected() {
	c, _ := utf8.DecodeRuneInString(p.text[p.pos:])
	advice := "a terminal stands in double quotes"
	switch c {
	case '|':
		advice = "alternatives are set apart by /"
	case '#':
		advice = `a comment begins with ;, and the list 1#item of HTTP is item *(OWS "," OWS item)`
	case '+', '?', '{':
		advice = "write 1*item for one or more, *item for any number, and [item] for an optional part"
	case ')', ']':
		advice = "it closes nothing"
	case '=':
		advice = "a rule begins on a line of its own"
	}
	if p.failed || p.CheckEncoding(p.pos, min(p.pos+len(string(c)), len(p.text))) {
		p.fail(p.pos, "unexpected %c in ABNF; %s", c, advice)
	}
	p.failed, p.pos = true, len(p.text)
}

// group = "(" alternation ")", and option = "[" alternation "]". The first bracket has been taken.
func (p *parser) group(closer string) []draft.Sequence {
	open := p.pos - 1
	p.end = p.pos
	if p.depth == draft.MaxNesting {
		p.fail(open, draft.TooDeep)
		return nil
	}
	p.depth++
	choices := p.alternation()
	p.depth--
	if !p.accept(closer) {
		p.fail(open, "this %c has no closing %s", p.text[open], closer)
	}
	return choices
}

// delimited takes an opening mark and its closer, and returns what is between them. That has none of the banned signs.
func (p *parser) delimited(closer, banned string) string {
	open := p.pos
	n := strings.IndexAny(p.text[open+1:], closer+banned)
	if n < 0 || p.text[open+1+n] != closer[0] {
		p.fail(open, "this %c has no closing %s", p.text[open], closer)
		return ""
	}
	inner := p.text[open+1 : open+1+n]
	p.pos += n + 2
	if !utf8.ValidString(inner) {
		p.fail(open, draft.LegacyEncoding)
	}
	return inner
}

// char-val = ["%s" / "%i"] DQUOTE *(%x20-21 / %x23-7E) DQUOTE
//
// Without %s, a letter stands for both its cases.
func (p *parser) charVal(caseSensitive bool) []draft.Sequence {
	at := p.place(p.pos)
	s := draft.Sequence{Offset: at}
	for _, c := range p.delimited(`"`, "\n") {
		e := draft.Literal(string(c), at, at)
		lower, upper := unicode.ToLower(c), unicode.ToUpper(c)
		if !caseSensitive && c <= unicode.MaxASCII && lower != upper {
			chars := draft.CharSet{{Low: upper, High: upper}, {Low: lower, High: lower}}
			e = &draft.Expr{Op: draft.Class, Chars: chars, From: at, To: at, Text: `"` + string(c) + `"`}
		}
		s.Items = append(s.Items, e)
	}
	p.size += len(s.Items)
	return []draft.Sequence{s}
}

// num-val = "%" ("b" / "d" / "x") number [1*("." number) / "-" number]. The % has been taken.
func (p *parser) numVal() *draft.Expr {
	from, base := p.pos-1, 0
	switch {
	case p.accept("b"), p.accept("B"):
		base = 2
	case p.accept("d"), p.accept("D"):
		base = 10
	case p.accept("x"), p.accept("X"):
		base = 16
	default:
		p.fail(from, `after %% comes a number such as x41, d65 or b1000001, or a string such as s"text"`)
	}
	number := func() rune {
		n, err := strconv.ParseUint(p.span(digits+"abcdefABCDEF"), base, 31)
		if err != nil || n > unicode.MaxRune {
			p.fail(from, "expected the number of a character in base %d, at most %%x10FFFF", base)
		}
		return rune(n)
	}
	class := func(low, high rune) *draft.Expr {
		p.size++
		at := p.place(from)
		return &draft.Expr{Op: draft.Class, Chars: draft.CharSet{{Low: low, High: high}}, From: at, To: at}
	}
	low := number()
	if p.accept("-") {
		high := number()
		if high < low {
			p.fail(from, "a range goes from one character up to another, as in %%x30-39")
		}
		return class(low, high)
	}
	s := draft.Sequence{Items: []*draft.Expr{class(low, low)}, Offset: p.place(from)}
	for p.accept(".") {
		c := number()
		s.Items = append(s.Items, class(c, c))
	}
	return &draft.Expr{Op: draft.Group, Choices: []draft.Sequence{s}}
}
