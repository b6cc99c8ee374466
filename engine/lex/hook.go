package lex

import (
	"fmt"
	"unicode/utf8"

	"lookahead/engine/internal/dfa"
	"lookahead/engine/source"
)

// askHooks returns the token of the first hook of the current mode that finds one at start.
func (s *Stream) askHooks(start int) match {
	for i := range s.hooks {
		h := &s.hooks[i]
		if h.Mode != s.modes.current || start == len(s.text) {
			continue
		}
		c, size := dfa.Decode(s.text[start:])
		least := start + size // what a malformed token covers, so that scanning goes on
		if h.Trigger != nil {
			if h.Trigger.Step(h.Trigger.Start(0), c) == dfa.Dead {
				continue
			}
			if s.triggers == nil {
				s.triggers = make([]memo, len(s.hooks))
			}
			r := s.triggers[i].longest(s.ctx, h.Trigger, 0, s.text, start)
			if r.undecided {
				return s.undecided(r)
			}
			least = r.end
		}
		if least == start {
			continue
		}
		switch end, err := h.Scan(s.text, start); {
		case err != nil:
			return malformed(characterEnd(s.text, min(max(end, least), len(s.text))), err)
		case end < start || end > len(s.text):
			return malformed(least, fmt.Errorf("the scanner hook %s answered with the offset %d, "+
				"which is not between the token's start (%d) and the end of the input (%d)",
				source.Printable(h.Rule.Scanner), end, start, len(s.text)))
		case characterEnd(s.text, end) != end:
			return malformed(characterEnd(s.text, end), fmt.Errorf("the scanner hook %s answered with the offset %d, "+
				"which is inside a character", source.Printable(h.Rule.Scanner), end))
		case end > start:
			return match{Outcome: h.Outcome, end: end}
		}
	}
	return noMatch(start)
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
