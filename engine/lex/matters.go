package lex

import (
	"slices"
	"strings"
	"unicode"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// Matters reports whether the tokens ask for a character that reading a file would drop or
// take for a sign of its encoding. It is the question that [source.DecodeInput] asks.
//
// A token asks for the characters of its spelling and of its classes. But . and [^a] stand for any
// text, and ask for nothing in particular. There are two special cases:
//
//	U+FEFF   a range that happens to cover the byte-order mark does not ask for it
//	\r       where nothing is skipped, any class asks for it; but \r\n must still end a line as \n does
func (l *Lexer) Matters(c rune) bool {
	if l.rules == nil {
		return false
	}
	if slices.ContainsFunc(l.rules.Spellings, func(s dfa.Spelling) bool { return strings.ContainsRune(s.Text, c) }) {
		return true
	}
	for class := range l.rules.TokenClasses() {
		isAnyText := class[len(class)-1] == unicode.MaxRune && !(c == '\r' && l.skipsNothing())
		for i := 0; i < len(class) && !isAnyText; i += 2 {
			low, high := class[i], class[i+1]
			if low <= c && c <= high && (string(c) != dfa.BOM || low == high) {
				return c != '\r' || l.readsBothLineEnds()
			}
		}
	}
	return false
}

// skipsNothing reports whether the grammar says %skip none.
func (l *Lexer) skipsNothing() bool {
	isSkipNone := func(r grammar.TokenRule) bool { return r.Pattern == dfa.Never && dfa.Skips(r) }
	return slices.ContainsFunc(l.g.Lexicon().Tokens, isSkipNone)
}

// readsBothLineEnds reports whether \r\n is read, and ends with the same token as \n, if that is read.
func (l *Lexer) readsBothLineEnds() bool {
	terminalsOf := func(text string) (terminals []grammar.Symbol) {
		s, tokens := l.Scan(text), make([]Token, len(text)+1)
		s.hooks = nil // a hook may remember what it sees, and this is no input
		for _, t := range tokens[:s.Read(tokens)] {
			terminals = append(terminals, t.Symbol)
		}
		return terminals
	}
	lf, crlf := terminalsOf("\n"), terminalsOf("\r\n")
	endsAlike := len(crlf) >= len(lf) && slices.Equal(crlf[len(crlf)-len(lf):], lf)
	return slices.Contains(lf, Unknown) || endsAlike && !slices.Contains(crlf, Unknown)
}
