package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// An Error is a mistake at a place in a text. errors.As finds one in the
// errors of a grammar, in a syntax error, and in what tree.Node.Errorf returns.
type Error struct {
	Position
	Message string
	// Excerpt is the line with a caret under the place, as Excerpt makes it,
	// or empty if there is no text to show.
	Excerpt string
}

func (e *Error) Error() string {
	text := located(e.Position, e.Message)
	if e.Excerpt != "" {
		text += "\n" + e.Excerpt
	}
	return text
}

// Errors is all the mistakes of one text, in the order of their positions.
type Errors []*Error

func (list Errors) Error() string {
	var lines []string
	for _, e := range list.Unwrap() {
		lines = append(lines, e.Error())
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets errors.As find the first *Error.
func (list Errors) Unwrap() []error {
	errs := make([]error, 0, len(list))
	for _, e := range list {
		if e != nil {
			errs = append(errs, e)
		}
	}
	return errs
}

// A Note tells of a guess or an omission that is no error.
type Note struct {
	Position
	Message string
}

func (n Note) String() string { return located(n.Position, n.Message) }

func located(p Position, message string) string {
	if place := p.String(); place != "" {
		return place + ": " + message
	}
	return message
}

// excerptReach is how many characters an excerpt shows on each side of the
// caret; a minified file has lines of megabytes.
const excerptReach = 60

// Excerpt returns two indented lines: the line of text that holds offset, and
// a caret under that character.
func Excerpt(text string, offset int) string {
	offset = min(max(offset, 0), len(text))
	if offset > 0 && strings.HasPrefix(text[offset-1:], "\r\n") {
		offset--
	}
	if rest, marked := strings.CutPrefix(text[:offset], string(byteOrderMark)); marked {
		text, offset = text[offset-len(rest):], len(rest)
	}
	from, lead := offset, ""
	for n := 0; from > 0 && !isLineEnd(text[from-1]); n++ {
		if n == excerptReach {
			lead = "…"
			break
		}
		_, size := utf8.DecodeLastRuneInString(text[:from])
		from -= size
	}
	to, trail := offset, ""
	for n := 0; to < len(text) && !isLineEnd(text[to]); n++ {
		if n == excerptReach {
			trail = "…"
			break
		}
		_, size := utf8.DecodeRuneInString(text[to:])
		to += size
	}
	before := lead + Printable(strings.ReplaceAll(text[from:offset], "\t", "    "))
	after := Printable(strings.ReplaceAll(text[offset:to], "\t", "    ")) + trail
	return "  " + before + after + "\n  " + strings.Repeat(" ", cells(before)) + "^"
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// cells is the width of printable text on a terminal.
func cells(text string) int {
	n := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Printable returns text with control characters, invisible characters and
// bytes that are not UTF-8 written as escapes, so that a message shows them
// and a terminal does not obey them.
func Printable(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text
	}
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\r':
			b.WriteString(`\r`)
		case r == '\t':
			b.WriteString(`\t`)
		case size == 1 && (r == utf8.RuneError || unicode.IsControl(r)):
			fmt.Fprintf(&b, `\x%02X`, text[0])
		case unicode.In(r, unicode.Cc, unicode.Cf, unicode.Zl, unicode.Zp):
			fmt.Fprintf(&b, `\u{%04X}`, r)
		default:
			b.WriteRune(r)
		}
		text = text[size:]
	}
	return b.String()
}
