package yacc

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lookahead/engine/notation/internal/draft"
)

type kind uint8

const (
	end       kind = iota
	name           // exp
	number         // 258
	character      // '+'
	alias          // "+"
	directive      // %token
	code           // { … }, %{ … %}, <type> or [name]
	mark           // %% and any other character
)

type token struct {
	kind    kind
	text    string // without quotes or escapes; of code, its first character
	written string // as it stands in the file
	spelled string // of a name: the text in the spellingComment after it
	offset  int
}

func (t token) is(text string) bool { return t.kind == mark && t.text == text }

// opens reports whether t is code that begins with the bracket.
func (t token) opens(bracket string) bool { return t.kind == code && t.text == bracket }

func (t token) isAction() bool { return t.opens("{") }

// isSymbol is true even of the alias "", but a character cannot be empty.
func (t token) isSymbol() bool {
	return t.kind == name || t.kind == alias || t.kind == character && t.text != ""
}

func isNamePart(r rune) bool {
	return r == '_' || r == '.' || r == '-' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r)
}

func nameSize(text string) int { return len(text) - len(strings.TrimLeftFunc(text, isNamePart)) }

func scan(c *draft.Cursor) token {
	c.SkipSpace()
	for atLineDirective(c) {
		c.At = draft.LineEnd(c.Text, c.At)
		c.SkipSpace()
	}
	t := scanToken(c)
	if t.written == "" {
		t.written = c.Text[t.offset:c.At]
	}
	if t.kind == name {
		t.spelled = spellingIn(c.Rest())
	}
	if strings.HasPrefix(c.Text[t.offset:], levelWithoutTies) {
		t.text = "%precedence"
	}
	return t
}

// levelWithoutTies stands for %precedence, which goyacc refuses, where no tie can come about.
const levelWithoutTies = "%nonassoc /* %precedence */"

// A spellingComment follows the name of a token, as in %token LESS_EQUAL /* spelled "<=" */.
// It does the work of Bison's alias, which goyacc refuses.
const spellingComment = " /* spelled "

// spellingIn returns the spelling in the spellingComment that begins text, or "".
func spellingIn(text string) string {
	rest, ok := strings.CutPrefix(text, spellingComment)
	if !ok || !strings.HasPrefix(rest, `"`) {
		return ""
	}
	n := draft.QuotedSize(rest)
	if n == 0 || !strings.HasPrefix(rest[n:], " */") {
		return ""
	}
	return unescape(rest[1 : n-1])
}

// atLineDirective reports whether a line such as #line 12 "parser.y" comes next.
func atLineDirective(c *draft.Cursor) bool {
	return strings.HasPrefix(c.Rest(), "#line ") && (c.At == 0 || c.Text[c.At-1] == '\n')
}

func scanToken(c *draft.Cursor) token {
	rest, t := c.Rest(), token{offset: c.At}
	if rest == "" {
		return t
	}
	r, size := utf8.DecodeRuneInString(rest)
	t.kind, t.text = code, rest[:size]
	switch {
	case strings.HasPrefix(rest, "%{"):
		c.SkipCPrologue()
	case r == '{':
		c.SkipCAction()
	case r == '[':
		c.SkipCode("[", "]")
	case r == '<':
		skipTag(c)
	case r == '\'' || r == '"':
		return scanQuoted(c)
	case strings.HasPrefix(rest, `_("`): // an alias that is to be translated
		c.At += 2
		t = scanQuoted(c)
		c.At = len(c.Text) - len(strings.TrimPrefix(c.Rest(), ")"))
	default:
		t.kind = mark
		switch {
		case strings.HasPrefix(rest, "%%"):
			size = 2
		case strings.HasPrefix(rest, "%?"):
			t.kind, size = directive, 2
		case r == '%' && nameSize(rest[1:]) > 0:
			t.kind, size = directive, 1+nameSize(rest[1:])
		case unicode.IsDigit(r):
			t.kind, size = number, nameSize(rest)
		case isNamePart(r) && r != '-':
			t.kind, size = name, nameSize(rest)
		case !c.CheckEncoding(c.At, c.At+size):
			t.kind = code // it has had its message
		}
		t.text = norm.NFC.String(rest[:size])
		if t.kind == directive {
			t.text = strings.ReplaceAll(t.text, "_", "-") // Bison takes %expect_rr too
		}
		c.At += size
	}
	return t
}

// skipTag skips a type such as <std::map<int, a->b>>. It may have several
// lines, but one that is left open ends before the next directive.
func skipTag(c *draft.Cursor) {
	from, depth := c.At, 0
	for ; c.At < len(c.Text) && !strings.HasPrefix(c.Rest(), "\n%"); c.At++ {
		switch b := c.Text[c.At]; {
		case b == '<':
			depth++
		case b == '>' && c.Text[c.At-1] != '-':
			depth--
			if depth == 0 {
				c.At++
				return
			}
		}
	}
	c.Errorf(from, "this < has no closing >")
}

func scanQuoted(c *draft.Cursor) token {
	rest, t := c.Rest(), token{kind: alias, offset: c.At}
	n := draft.QuotedSize(rest)
	if n == 0 {
		c.Errorf(c.At, "this quote is never closed")
		c.At = draft.LineEnd(c.Text, c.At)
		return token{kind: code, offset: t.offset}
	}
	c.CheckEncoding(c.At, c.At+n)
	c.At += n
	t.written = norm.NFC.String(rest[:n])
	t.text = unescape(norm.NFC.String(rest[1 : n-1]))
	if rest[0] == '\'' {
		t.kind = character
	}
	return t
}

// unescape reads the escapes of C.
func unescape(text string) string {
	var b strings.Builder
	for {
		before, rest, found := strings.Cut(text, `\`)
		b.WriteString(before)
		if !found || rest == "" {
			return b.String()
		}
		// A numeric escape has skip letters, and then up to most digits in its base.
		skip, base, most, digits := 1, 16, 0, "0123456789abcdefABCDEF"
		switch c := rest[0]; {
		case c == 'x':
			// Any number of digits may follow, but those of a byte are zeros and two more.
			most = 2
			zeros := len(rest) - 1 - len(strings.TrimLeft(rest[1:], "0"))
			if all := len(rest) - 1 - len(strings.TrimLeft(rest[1:], digits)); all <= zeros+2 {
				most = all
			}
		case c == 'u':
			most = 4
		case c == 'U':
			most = 8
		case '0' <= c && c <= '7':
			skip, base, most, digits = 0, 8, 3, digits[:8]
		}
		n := skip
		for n < min(len(rest), skip+most) && strings.IndexByte(digits, rest[n]) >= 0 {
			n++
		}
		value, err := strconv.ParseInt(rest[skip:n], base, 32)
		switch i := strings.IndexByte("abfnrtv", rest[0]); {
		case err == nil && (rest[0] == 'u' || rest[0] == 'U'):
			b.WriteRune(rune(value))
		case err == nil:
			b.WriteByte(byte(value))
		case i >= 0:
			b.WriteByte("\a\b\f\n\r\t\v"[i])
		default:
			b.WriteByte(rest[0])
		}
		text = rest[n:]
	}
}
