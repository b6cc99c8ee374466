package lex

import (
	"errors"

	"lookahead/engine/internal/dfa"
)

var errNoModeLeft = errors.New("this would leave a lexer mode, but none has been entered")

// modes is the stack of lexer modes.
type modes struct {
	current int
	below   []int32
	// idle counts the matches at the offset idleAt that read nothing and left no mode.
	idle, idleAt int
}

// apply runs the switches, or none of them if one would pop the last mode.
func (m *modes) apply(switches []dfa.Switch) error {
	depth := len(m.below)
	for _, s := range switches {
		switch {
		case s.Verb == dfa.PushMode:
			depth++
		case s.Verb == dfa.PopMode && depth == 0:
			return errNoModeLeft
		case s.Verb == dfa.PopMode:
			depth--
		}
	}
	for _, s := range switches {
		switch top := len(m.below) - 1; s.Verb {
		case dfa.PushMode:
			m.current, m.below = s.Mode, append(m.below, int32(m.current))
		case dfa.PopMode:
			m.current, m.below = int(m.below[top]), m.below[:top]
		default:
			m.current = s.Mode
		}
	}
	return nil
}

// mayIdle counts a match that reads nothing at pos, and reports whether it may
// take place. Such matches could go round the modes for ever. Those that only
// pop come to an end, and of the others twice the number of modes will do.
func (m *modes) mayIdle(pos int, c *dfa.Commands, numModes int) bool {
	if pos != m.idleAt {
		m.idle, m.idleAt = 0, pos
	}
	if c == nil || len(c.Switches) != 1 || c.Switches[0].Verb != dfa.PopMode {
		m.idle++
	}
	return m.idle <= 2*numModes
}
