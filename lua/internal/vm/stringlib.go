package vm

import (
	"math"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func openString(L *lua.LState, library *lua.LTable) {
	L.SetFuncs(library, functions{
		"byte":    stringByte,
		"char":    stringChar,
		"find":    func(L *lua.LState) int { return find(L, true) },
		"format":  stringFormat,
		"gmatch":  stringGMatch,
		"gsub":    stringGSub,
		"len":     func(L *lua.LState) int { return push(L, lua.LNumber(len(checkString(L, 1)))) },
		"lower":   func(L *lua.LState) int { return changeCase(L, 'A', 'Z') },
		"match":   func(L *lua.LState) int { return find(L, false) },
		"rep":     stringRep,
		"reverse": stringReverse,
		"sub":     stringSub,
		"upper":   func(L *lua.LState) int { return changeCase(L, 'a', 'z') },
	})
	library.RawSetString("gfind", library.RawGetString("gmatch"))
	metatable := L.CreateTable(0, 8)
	metatable.RawSetString("__index", library)
	addArithmetic(L, metatable)
	L.SetMetatable(lua.LString(""), metatable)
}

// absolute turns a position that counts from the end of s into one from its start.
func absolute(position int, s string) int {
	if position < 0 {
		return max(position+len(s)+1, 0)
	}
	return position
}

func substring(s string, first, last int) string {
	first, last = max(absolute(first, s), 1), min(absolute(last, s), len(s))
	if first > last {
		return ""
	}
	return s[first-1 : last]
}

func stringSub(L *lua.LState) int {
	return push(L, lua.LString(substring(checkString(L, 1), checkInt(L, 2), optInt(L, 3, -1))))
}

func stringByte(L *lua.LState) int {
	s, first := checkString(L, 1), optInt(L, 2, 1)
	s = substring(s, first, optInt(L, 3, first))
	if len(s) > maxResults {
		raisef(L, "string slice too long")
	}
	for i := range len(s) {
		L.Push(lua.LNumber(s[i]))
	}
	return len(s)
}

func stringChar(L *lua.LState) int {
	bytes := make([]byte, L.GetTop())
	for i := range bytes {
		c := checkInt(L, i+1)
		if c < 0 || c > math.MaxUint8 {
			argError(L, i+1, "invalid value")
		}
		bytes[i] = byte(c)
	}
	return push(L, lua.LString(bytes))
}

// changeCase touches ASCII alone, as Lua does: upper must not turn ε into Ε.
func changeCase(L *lua.LState, first, last byte) int {
	bytes := []byte(checkString(L, 1))
	for i, c := range bytes {
		if first <= c && c <= last {
			bytes[i] ^= 'a' - 'A'
		}
	}
	return push(L, lua.LString(bytes))
}

func stringReverse(L *lua.LState) int {
	bytes := []byte(checkString(L, 1))
	slices.Reverse(bytes)
	return push(L, lua.LString(bytes))
}

func stringRep(L *lua.LState) int {
	s, n := checkString(L, 1), max(checkInt(L, 2), 0)
	size := min(float64(len(s))*float64(n), math.MaxInt>>1)
	check(L, checkSize(Context(L), "string.rep", int(size)))
	return push(L, lua.LString(strings.Repeat(s, n)))
}

// find is string.find, or string.match if the positions are not wanted.
func find(L *lua.LState, positions bool) int {
	s, pattern := checkString(L, 1), checkString(L, 2)
	from := min(max(absolute(optInt(L, 3, 1), s)-1, 0), len(s))
	if positions && (L.ToBool(4) || !strings.ContainsAny(pattern, "^$*+?.([%-")) {
		if i := strings.Index(s[from:], pattern); i >= 0 {
			return push(L, lua.LNumber(from+i+1), lua.LNumber(from+i+len(pattern)))
		}
		return push(L, lua.LNil)
	}
	m := newMatcher(L, s, pattern, true)
	found := m.search(from)
	switch {
	case !found:
		return push(L, lua.LNil)
	case !positions:
		return push(L, m.values()...)
	case len(m.captures) == 0:
		return push(L, lua.LNumber(m.start+1), lua.LNumber(m.end))
	}
	return push(L, lua.LNumber(m.start+1), lua.LNumber(m.end)) + push(L, m.values()...)
}

func stringGMatch(L *lua.LState) int {
	m, from := newMatcher(L, checkString(L, 1), checkString(L, 2), false), 0
	return push(L, NewFunction(L, func(L *lua.LState) int {
		m.L = L // another coroutine may call the iterator
		found := m.search(from)
		if !found {
			from = len(m.subject) + 1
			return 0
		}
		from = max(m.end, m.start+1)
		return push(L, m.values()...)
	}))
}

func stringGSub(L *lua.LState) int {
	s, replacement := checkString(L, 1), L.Get(3)
	m, most := newMatcher(L, s, checkString(L, 2), true), optInt(L, 4, len(s)+1)
	template, isTemplate := asString(replacement)
	if !isTemplate && replacement.Type() != lua.LTTable && replacement.Type() != lua.LTFunction {
		argError(L, 3, "string/function/table expected")
	}
	out := builder{L: L, task: "string.gsub"}
	count, copied := 0, 0
	for from := 0; count < most && m.search(from); from = max(m.end, m.start+1) {
		out.add(s[copied:m.start])
		if isTemplate {
			expand(&out, template, m)
		} else {
			out.add(lookUp(replacement, m))
		}
		count, copied = count+1, m.end
		if m.anchored {
			break
		}
	}
	out.add(s[copied:])
	return push(L, lua.LString(out.text.String()), lua.LNumber(count))
}

// expand adds a replacement string, with the captures in place of %0 to %9.
func expand(out *builder, template string, m *matcher) {
	for {
		before, rest, _ := strings.Cut(template, "%")
		out.add(before)
		switch {
		case rest == "":
			if before != template {
				raisef(m.L, "invalid use of '%%' at the end of a replacement string")
			}
			return
		case rest[0] == '0':
			out.add(m.subject[m.start:m.end])
		case isDigit(rest[0]):
			text, _ := asString(m.value(int(rest[0] - '1')))
			out.add(text)
		default:
			out.add(rest[:1])
		}
		template = rest[1:]
	}
}

// lookUp returns what a table or a function puts in place of the match.
func lookUp(replacement lua.LValue, m *matcher) string {
	var v lua.LValue
	if replacement.Type() == lua.LTTable {
		v = index(m.L, replacement, m.value(0))
	} else {
		v = call1(m.L, replacement, m.values()...)
	}
	if lua.LVIsFalse(v) {
		return m.subject[m.start:m.end]
	}
	text, ok := asString(v)
	if !ok {
		raisef(m.L, "invalid replacement value (a %s)", v.Type())
	}
	return text
}

// A builder makes a string that is bounded by limit.Bytes.
type builder struct {
	L    *lua.LState
	task string
	text strings.Builder
}

func (b *builder) add(s string) {
	check(b.L, checkSize(Context(b.L), b.task, b.text.Len()+len(s)))
	b.text.Grow(len(s)) // doubles, where append would leave more garbage
	b.text.WriteString(s)
}
