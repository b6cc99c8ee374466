package textbook

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// maxName bounds, in bytes, how far the reader looks for the end of a bracket
// that may be a mere terminal, and the names that its guesses consider. It
// keeps reading linear.
const maxName = 200

const primes = "'’′‘´ʹʼ`″”‴"

func isWordStart(r rune) bool {
	return r == '_' || (unicode.IsLetter(r) || unicode.IsNumber(r)) && r != 'ʹ' && r != 'ʼ'
}

// wordSize returns the length of the word that begins text.
func wordSize(text string) int {
	for i, r := range text {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' || isWordStart(r) || r >= utf8.RuneSelf && unicode.IsMark(r) && !isBlank(r) {
			continue
		}
		if r == ' ' {
			return i
		}
		_, width := utf8.DecodeRuneInString(text[i:])
		next, size := utf8.DecodeRuneInString(text[i+width:])
		switch {
		case r == '`' && strings.Contains(text[i+1:min(len(text), i+4)], "`") && next != ' ':
			return i
		case strings.ContainsRune(primes, r):
		case (r == '-' || r == '\u200C' || r == '\u200D') && isWordStart(next):
		case r == '"' && (size == 0 || next == ' ' || next == '|') && i <= 2 && unicode.IsUpper(rune(text[0])): // E" for E''
		default:
			return i
		}
	}
	return len(text)
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// normalWord undoes what typesetting does to a name: curly primes, decomposed
// accents, ligatures and the italic letters of formula editors.
func normalWord(text string) string {
	plain := 0
	for plain < len(text) && text[plain] < utf8.RuneSelf && text[plain] != '`' && text[plain] != '"' {
		plain++
	}
	if plain == len(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		switch {
		case r == '″' || r == '”' || r == '"':
			b.WriteString("''")
		case r == '‴':
			b.WriteString("'''")
		case strings.ContainsRune(primes, r) && len(text) > utf8.RuneLen(r):
			b.WriteByte('\'')
		case 0x1D400 <= r && r <= 0x1D7FF, 0xFB00 <= r && r <= 0xFB06, r == 'ℎ':
			b.WriteString(norm.NFKC.String(string(r)))
		default:
			b.WriteRune(r)
		}
	}
	return norm.NFC.String(b.String())
}

// normalText composes accents and turns no-break spaces into spaces.
func normalText(text string) string {
	if isASCII(text) {
		return text
	}
	return norm.NFC.String(strings.ReplaceAll(strings.ReplaceAll(text, "\u00A0", " "), "\u202F", " "))
}

// The degrees to which a name means the empty string.
const (
	notEmpty    = iota
	maybeEmpty  // alone in its alternative, with a note
	emptyAlone  // alone in its alternative
	alwaysEmpty // wherever it stands
)

func emptiness(name string) int {
	switch name {
	case "ε", "ϵ", "ɛ", "\uF065":
		return alwaysEmpty
	case "λ", "Λ", "epsilon", "Epsilon", "EPSILON", "eps", "Eps", "EPS", "lambda", "Lambda", "ℇ", "Ɛ":
		return emptyAlone
	case "∈", "∊", "є", "Є", "empty", "Empty":
		return maybeEmpty
	}
	return notEmpty
}

// closers returns the characters that close the quote, or "" if it is none.
func closers(open rune) string {
	switch open {
	case '\'':
		return "'"
	case '"':
		return `"`
	case '`':
		return "`"
	case '‘', '’':
		return "’‘'"
	case '“', '”', '„':
		return "”“\""
	}
	return ""
}

// unquote reads the quoted string that begins line. It returns its value and
// its length, which is 0 if it is not closed.
func unquote(line string) (string, int) {
	open, from := utf8.DecodeRuneInString(line)
	ends := closers(open)
	// Notations without escapes write ''' for a quote and '\' for a backslash.
	if q := string(open); strings.HasPrefix(line[from:], q+q) && !strings.HasPrefix(line[from:], q+q+q) {
		return q, 3 * from
	} else if strings.HasPrefix(line[from:], `\`+q) && !closesSoon(line[2*from+1:], q) {
		return `\`, 2*from + 1
	}
	escaped := false
	for i, r := range line[from:] {
		switch {
		case escaped:
			escaped = false
		case r == '\\' && open != '`':
			escaped = true
		case strings.ContainsRune(ends, r) && open == '`':
			return normalText(line[from : from+i]), from + i + 1
		case strings.ContainsRune(ends, r):
			return unescape(normalText(line[from : from+i])), from + i + utf8.RuneLen(r)
		}
	}
	return "", 0
}

// closesSoon reports whether a quote comes before any space or bracket does.
func closesSoon(text, quote string) bool {
	i := strings.IndexAny(text, quote+" \t|)]},")
	return i >= 0 && strings.HasPrefix(text[i:], quote)
}

// unescape leaves a backslash that begins no escape as it is.
func unescape(text string) string {
	if !strings.Contains(text, `\`) {
		return text
	}
	var b strings.Builder
	for text != "" {
		if text[0] == '\\' && len(text) > 1 {
			if c := text[1]; c == '\'' || c == '"' {
				b.WriteByte(c)
				text = text[2:]
				continue
			}
			r, wide, rest, err := strconv.UnquoteChar(text, 0)
			if err == nil && strings.IndexByte(`\nrtxuU`, text[1]) >= 0 {
				if text = rest; wide {
					b.WriteRune(r)
				} else {
					b.WriteByte(byte(r))
				}
				continue
			}
		}
		b.WriteByte(text[0])
		text = text[1:]
	}
	return b.String()
}

// quote is the inverse of unquote.
func quote(text string) string {
	q := '\''
	if strings.Contains(text, "'") && text[0] != '"' {
		q = '"'
	}
	if s := escape(text, q, false); norm.NFC.IsNormalString(s) {
		return s
	}
	return escape(text, q, true)
}

func escape(text string, q rune, asciiOnly bool) string {
	var b strings.Builder
	b.WriteRune(q)
	for i, r := range text {
		switch {
		case r == q || r == '\\':
			b.WriteString(`\` + string(r))
		case r == '\n' || r == '\r' || r == '\t':
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD"), i == 0 && isPadded(text):
			fmt.Fprintf(&b, `\x%02X`, text[i])
		case unicode.IsPrint(r) && (r < utf8.RuneSelf || !asciiOnly):
			b.WriteRune(r)
		case r > 0xFFFF:
			fmt.Fprintf(&b, `\U%08X`, r)
		default:
			fmt.Fprintf(&b, `\u%04X`, r)
		}
	}
	b.WriteRune(q)
	return b.String()
}

// isPadded reports whether text looks like what stands between two quotes
// that were each meant as a terminal.
func isPadded(text string) bool {
	return strings.HasPrefix(text, " ") && strings.HasSuffix(text, " ") && strings.Trim(text, " ") != ""
}

// angleName reads <a name> or <'any name'> at the start of line. The length
// is 0 if the bracket is a mere less-than sign.
func angleName(line string) (string, int) {
	_, from := utf8.DecodeRuneInString(line)
	if hasAnyPrefix(line[from:], `'`, `"`) {
		if name, n := unquote(line[from:]); name != "" && strings.HasPrefix(line[from+n:], ">") && utf8.ValidString(line[:from+n]) {
			return name, from + n + 1
		}
		return "", 0
	}
	last := ' '
	for i, r := range line[from:min(len(line), maxName)] {
		switch {
		case i == 0 && !isWordStart(r):
			return "", 0
		case r == '>' || r == '⟩' || r == '〉':
			if unicode.IsSpace(last) || last == '-' {
				return "", 0
			}
			return normalWord(strings.Join(strings.Fields(line[from:from+i]), " ")), from + i + utf8.RuneLen(r)
		case !isWordStart(r) && !unicode.IsMark(r) && !strings.ContainsRune(" \u00A0-./&#'’′", r):
			return "", 0
		}
		last = r
	}
	return "", 0
}
