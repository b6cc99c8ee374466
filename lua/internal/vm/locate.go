package vm

import (
	"iter"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"

	"lookahead/engine/source"
)

// A script is the text of a loaded chunk. Each of the chunk's functions holds
// it as its last constant, so it lives just as long as they do.
type script struct {
	name, text string
	literals   map[string][]literal // by value, in source order; made on first use
}

type literal struct {
	pos  source.Position // of the first character of the value
	line int             // of the opening delimiter
	long bool
}

// keptScripts is how many chunks Locate still searches after they have returned.
const keptScripts = 64

// Locate finds the string literal whose value is text in the loaded scripts,
// preferring the nearest one before the calling line. It returns the place of
// the value's first character; multiline says that the value's lines are lines
// of the script. Only chunks that this package compiled are searched.
func Locate(L *lua.LState, text string) (pos source.Position, multiline, ok bool) {
	for fn, line := range callers(L) {
		if l, ok := scriptOf(fn.Proto).find(text, line); ok {
			return l.pos, l.long, true
		}
	}
	for _, s := range slices.Backward(HostOf(L).scripts) {
		if l, ok := s.find(text, len(s.text)+1); ok {
			return l.pos, l.long, true
		}
	}
	return source.Position{}, false, false
}

// nearCallers bounds a walk up the stack, whose cost is quadratic.
const nearCallers = 100

// callers yields the nearest active Lua functions and their current lines.
func callers(L *lua.LState) iter.Seq2[*lua.LFunction, int] {
	return func(yield func(*lua.LFunction, int) bool) {
		for level := range nearCallers {
			frame, ok := L.GetStack(level)
			if !ok {
				return
			}
			v, _ := L.GetInfo("fl", frame, lua.LNil)
			if fn, ok := v.(*lua.LFunction); ok && !fn.IsG && !yield(fn, frame.CurrentLine) {
				return
			}
		}
	}
}

func scriptOf(proto *lua.FunctionProto) *script {
	if n := len(proto.Constants); n > 0 {
		if u, ok := proto.Constants[n-1].(*lua.LUserData); ok {
			s, _ := u.Value.(*script)
			return s
		}
	}
	return nil
}

func (s *script) find(text string, line int) (literal, bool) {
	if s == nil {
		return literal{}, false
	}
	if s.literals == nil {
		s.indexLiterals()
	}
	found := s.literals[text]
	if len(found) == 0 {
		return literal{}, false
	}
	best := found[0]
	for _, l := range found {
		if l.line <= line {
			best = l
		}
	}
	return best, true
}

func (s *script) indexLiterals() {
	s.literals = map[string][]literal{}
	index := source.NewIndex(s.text)
	for offset, token := range Tokens(s.text) {
		if token.Type != parse.TString {
			continue
		}
		first, long := offset+1, s.text[offset] == '['
		if long {
			first += strings.IndexByte(s.text[first:], '[') + 1
			first += newlineAt(s.text, first)
		}
		pos := index.Position(first)
		pos.File = s.name
		s.literals[token.Str] = append(s.literals[token.Str], literal{pos, token.Pos.Line, long})
	}
}

// Tokens yields the Lua tokens of code with their byte offsets, up to its end
// or its first lexical error.
func Tokens(code string) iter.Seq2[int, ast.Token] {
	return func(yield func(int, ast.Token) bool) {
		scanner := parse.NewScanner(strings.NewReader(code), "")
		line, start := 1, 0
		for lexer := new(parse.Lexer); ; {
			token, err := scanner.Scan(lexer)
			if err != nil || token.Type == parse.EOF {
				return
			}
			for ; line < token.Pos.Line; line++ {
				start += strings.IndexAny(code[start:], "\r\n")
				start += newlineAt(code, start)
			}
			if !yield(start+token.Pos.Column-1, token) {
				return
			}
		}
	}
}

// newlineAt returns the length of the line end at offset, as Lua reads it.
func newlineAt(text string, offset int) int {
	for _, end := range [...]string{"\r\n", "\n\r", "\n", "\r"} {
		if strings.HasPrefix(text[offset:], end) {
			return len(end)
		}
	}
	return 0
}
