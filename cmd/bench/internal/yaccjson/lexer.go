package yaccjson

import (
	"fmt"
	"strings"
)

// A lexer cuts the tokens of RFC 8259, and takes the parser's result.
type lexer struct {
	text string
	pos  int
	root *Node
	err  error
}

func (l *lexer) Error(message string) { l.err = fmt.Errorf("offset %d: %s", l.pos, message) }

func (l *lexer) Lex(value *yySymType) int {
	for ; l.pos < len(l.text); l.pos++ {
		start, token, ok := l.pos, tScalar, false
		switch c := l.text[start]; c {
		case ' ', '\t', '\n', '\r':
			continue
		case '{', '}', '[', ']', ':', ',':
			l.pos++
			return int(c)
		case '"':
			token, ok = tString, l.quoted()
		case 't':
			ok = l.word("true")
		case 'f':
			ok = l.word("false")
		case 'n':
			ok = l.word("null")
		default:
			ok = l.number()
		}
		if !ok {
			return tInvalid
		}
		value.node = &Node{text: l.text[start:l.pos]}
		return token
	}
	return 0
}

func (l *lexer) word(word string) bool {
	if !strings.HasPrefix(l.text[l.pos:], word) {
		return false
	}
	l.pos += len(word)
	return true
}

func (l *lexer) quoted() bool {
	text := l.text
	for i := l.pos + 1; i < len(text) && text[i] >= ' '; i++ {
		switch text[i] {
		case '"':
			l.pos = i + 1
			return true
		case '\\':
			n := escapeLength(text[i+1:])
			if n == 0 {
				return false
			}
			i += n
		}
	}
	return false
}

// escapeLength returns how much of the text after a backslash belongs to it, or 0.
func escapeLength(text string) int {
	switch {
	case text != "" && strings.IndexByte(`"\/bfnrt`, text[0]) >= 0:
		return 1
	case len(text) >= 5 && text[0] == 'u' && strings.Trim(text[1:5], "0123456789abcdefABCDEF") == "":
		return 5
	}
	return 0
}

func (l *lexer) number() bool {
	l.take('-')
	if !l.take('0') && !l.digits() || l.take('.') && !l.digits() {
		return false
	}
	if !l.take('e') && !l.take('E') {
		return true
	}
	if !l.take('+') {
		l.take('-')
	}
	return l.digits()
}

func (l *lexer) take(c byte) bool {
	if l.pos == len(l.text) || l.text[l.pos] != c {
		return false
	}
	l.pos++
	return true
}

func (l *lexer) digits() bool {
	start, end := l.pos, l.pos
	for end < len(l.text) && '0' <= l.text[end] && l.text[end] <= '9' {
		end++
	}
	l.pos = end
	return end > start
}
