package dfa

import (
	"fmt"
	"strings"

	"lookahead/engine/grammar"
)

// The names of the built-in hooks.
const (
	LongBracket = "long_bracket"
	FirstLine   = "first_line"
)

func builtIn(name string) grammar.Scanner {
	switch name {
	case LongBracket:
		return longBracket
	case FirstLine:
		return firstLine
	}
	return nil
}

// longBracket scans Lua's long strings and comments: [[…]], [=[…]=] and so on,
// after a comment marker such as --, // or #, if there is one.
func longBracket(input string, start int) (int, error) {
	rest := input[start:]
	for n := 0; n < 2 && rest != "" && strings.Contains("-#/;%", rest[:1]); n++ {
		rest = rest[1:]
	}
	rest, opens := strings.CutPrefix(rest, "[")
	if !opens {
		return start, nil
	}
	level := len(rest) - len(strings.TrimLeft(rest, "="))
	body, opens := strings.CutPrefix(rest[level:], "[")
	if !opens {
		return start, nil
	}
	closer := "]" + rest[:level] + "]"
	_, after, closed := strings.Cut(body, closer)
	if !closed {
		return len(input), fmt.Errorf("this long bracket is never closed by %s", closer)
	}
	return len(input) - len(after), nil
}

// firstLine scans the first line of the input, without its line end.
func firstLine(input string, start int) (int, error) {
	if start > 0 && input[:start] != BOM {
		return start, nil
	}
	if n := strings.IndexAny(input[start:], "\r\n"); n >= 0 {
		return start + n, nil
	}
	return len(input), nil
}
