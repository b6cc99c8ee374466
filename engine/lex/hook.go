package lex

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/source"
)

// mayHook reports whether some hook may be asked at the character c.
func mayHook(r *dfa.Rules, c rune) bool {
	return slices.ContainsFunc(r.Hooks, func(h dfa.Hook) bool {
		return h.Trigger == nil || h.Trigger.Step(dfa.Start, c) != dfa.Dead
	})
}

// askHooks returns the token of the first hook that finds one at start, or
// Unknown and start. With an error comes the end of the malformed token.
func (s *Stream) askHooks(start int) (grammar.Symbol, int, error) {
	hooks := s.lexer.rules.Hooks
	for i := range hooks {
		h := &hooks[i]
		_, size := dfa.Decode(s.text[start:])
		least := start + size // what a malformed token covers, so that scanning goes on
		if h.Trigger != nil {
			if s.triggers == nil {
				s.triggers = make([]memo, len(hooks))
			}
			if _, least, _ = s.triggers[i].longest(h.Trigger, s.text, start); least == start {
				continue
			}
		}
		switch end, err := h.Scan(s.text, start); {
		case err != nil:
			return Unknown, characterEnd(s.text, min(max(end, least), len(s.text))), err
		case end < start || end > len(s.text):
			return Unknown, least, fmt.Errorf("the scanner hook %s answered with the offset %d, which is not between the token's start (%d) and the end of the input (%d)",
				source.Printable(h.Rule.Scanner), end, start, len(s.text))
		case characterEnd(s.text, end) != end:
			return Unknown, characterEnd(s.text, end), fmt.Errorf("the scanner hook %s answered with the offset %d, which is inside a character",
				source.Printable(h.Rule.Scanner), end)
		case end > start:
			return h.Symbol, end, nil
		}
	}
	return Unknown, start, nil
}

// characterEnd returns the first character boundary at or after pos.
func characterEnd(text string, pos int) int {
	for from := max(pos-utf8.UTFMax+1, 0); from < pos; from++ {
		if _, size := utf8.DecodeRuneInString(text[from:]); from+size > pos {
			return from + size
		}
	}
	return pos
}
