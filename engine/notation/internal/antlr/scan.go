package antlr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lookahead/engine/notation/internal/draft"
)

type kind uint8

const (
	end      kind = iota
	name          // or a number
	literal       // 'x'
	brackets      // a character set in a lexer rule, arguments elsewhere
	action        // { … }
	mark          // anything else
)

type token struct {
	kind     kind
	text     string // of a literal, its value; of brackets and actions, what is inside
	chars    []rune // of a literal
	from, to int
}

// is reports whether t is the keyword or mark.
func (t token) is(text string) bool { return (t.kind == mark || t.kind == name) && t.text == text }

func isNamePart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func isTokenName(name string) bool {
	r, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(r)
}

// advance takes the current token and scans the next.
func (p *parser) advance() token {
	last := p.token
	p.SkipSpace()
	t, rest := token{from: p.At}, p.Rest()
	r, n := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
	case r == '{' || r == '[' && !p.inLexer:
		t.kind, n = action, 0
		if r == '[' {
			t.kind = brackets
			p.SkipCode("[", "]")
		} else {
			p.SkipCode("{", "}")
		}
		t.text = strings.TrimSuffix(p.Text[t.from+1:p.At], "}")
	case r == '\'' || r == '[':
		t.kind, n = literal, draft.QuotedSize(rest)
		if r == '[' {
			t.kind, n = brackets, setSize(rest)
		}
		if n == 0 {
			p.Errorf(p.At, "this %c is never closed", r)
			p.failed = true
			t.kind, n = action, draft.LineEnd(rest, 0)
			break
		}
		p.CheckEncoding(p.At, p.At+n)
		t.text = rest[1 : n-1]
		if t.kind == literal {
			t.chars = unescape(t.text)
			t.text = string(t.chars)
		}
	case isNamePart(r):
		n = len(rest) - len(strings.TrimLeftFunc(rest, isNamePart))
		t.kind, t.text = name, norm.NFC.String(rest[:n])
	default:
		for _, pair := range []string{"->", "..", "+=", "::"} {
			if strings.HasPrefix(rest, pair) {
				n = 2
			}
		}
		t.kind, t.text = mark, rest[:n]
		p.failed = !p.CheckEncoding(p.At, p.At+n) || p.failed
	}
	p.At += n
	t.to = p.At
	p.token, p.lastEnd = t, last.to
	return last
}

func setSize(text string) int {
	for i := 1; i < len(text) && text[i] != '\n'; i++ {
		switch text[i] {
		case ']':
			return i + 1
		case '\\':
			i++
		}
	}
	return 0
}

func unescape(text string) []rune {
	var runes []rune
	for text != "" {
		var r rune
		r, text = nextChar(text)
		if n := len(runes) - 1; n >= 0 && utf16.DecodeRune(runes[n], r) != utf8.RuneError {
			runes, r = runes[:n], utf16.DecodeRune(runes[n], r)
		}
		runes = append(runes, r)
	}
	return runes
}

// nextChar reads one character or escape of a literal or a set.
func nextChar(text string) (r rune, rest string) {
	if text[0] == '\\' && len(text) > 1 {
		text = text[1:]
		if i := strings.IndexByte("nrtbf", text[0]); i >= 0 {
			return rune("\n\r\t\b\f"[i]), text[1:]
		}
		digits, size := text[1:min(len(text), 5)], min(len(text), 5)
		if n := strings.IndexByte(text[:min(len(text), 11)], '}'); strings.HasPrefix(text, "u{") && n > 0 {
			digits, size = text[2:n], n+1
		}
		if value, err := strconv.ParseUint(digits, 16, 21); text[0] == 'u' && err == nil && value <= unicode.MaxRune {
			return rune(value), text[size:]
		}
	}
	r, size := utf8.DecodeRuneInString(text)
	return r, text[size:]
}
