package antlr

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode"

	"lookahead/engine/notation/internal/draft"
)

// A set is some characters, as they go between the brackets of a class. It has
// two parts because caseInsensitive does not apply to Unicode properties.
type set struct{ chars, properties string }

func (s set) isZero() bool { return s == set{} }

func (t *translator) oneOf(s set) pattern {
	p := atom(t.class("[", s))
	p.set = s
	return p
}

// class writes s after the opening, which is [ or [^.
func (t *translator) class(opening string, s set) string {
	if !t.anyCase || s.properties == "" {
		return opening + s.chars + s.properties + "]"
	}
	if s.chars != "" {
		s.chars = spellOut("(?i)[" + s.chars + "]")
	}
	return "(?-i:" + opening + s.chars + s.properties + "])"
}

// translateSet translates what stands between the brackets of the set n.
func (t *translator) translateSet(n *node) set {
	var chars, properties strings.Builder
	for text := n.text; text != "" && !t.gaveUp; {
		if strings.HasPrefix(text, `\p{`) || strings.HasPrefix(text, `\P{`) {
			name, rest, closed := strings.Cut(text[3:], "}")
			if !closed {
				t.Errorf(n.from, "the %s in this set has no closing }", text[:3])
				break
			}
			class, err := property(name, text[1] == 'P')
			if err != nil {
				t.Errorf(n.from, "cannot read %s%s}: %v", text[:3], draft.Brief(name), err)
			}
			if properties.WriteString(class); properties.Len() > longestPattern || !t.Spend(len(class)/4) {
				t.tooLong(n.from)
			}
			text = rest
			continue
		}
		var r rune
		r, text = nextChar(text)
		low := r
		if chars.WriteString(escape(r, setSpecials)); len(text) > 1 && text[0] == '-' {
			if r, text = nextChar(text[1:]); r < low {
				t.Errorf(n.from, "a range goes from one character up to another, as in [a-z]")
			}
			chars.WriteString("-" + escape(r, setSpecials))
		}
	}
	if s := (set{chars.String(), properties.String()}); !s.isZero() {
		return s
	}
	return set{chars: draft.Noncharacter} // after an error, which should cause no others
}

// spellOut returns the characters of a class as ranges, to go between brackets.
func spellOut(class string) string {
	re, err := syntax.Parse(class, syntax.Perl)
	if err != nil {
		return class // the check of the whole pattern reports it
	}
	var b strings.Builder
	switch re.Op { // the parser simplifies some classes
	case syntax.OpLiteral:
		first := re.Rune[0]
		writeRange(&b, first, first)
		for r := unicode.SimpleFold(first); r != first && re.Flags&syntax.FoldCase != 0; r = unicode.SimpleFold(r) {
			writeRange(&b, r, r)
		}
	case syntax.OpAnyChar:
		return `\s\S`
	case syntax.OpAnyCharNotNL:
		writeRange(&b, 0, '\n'-1)
		writeRange(&b, '\n'+1, unicode.MaxRune)
	default:
		for i := 0; i < len(re.Rune); i += 2 {
			writeRange(&b, re.Rune[i], re.Rune[i+1])
		}
	}
	return b.String()
}

// writeRange writes only ASCII, since a grammar's text is normalised when it is read back.
func writeRange(b *strings.Builder, low, high rune) {
	write := func(r rune) {
		if r > unicode.MaxASCII {
			fmt.Fprintf(b, `\x{%X}`, r)
		} else {
			b.WriteString(escape(r, setSpecials))
		}
	}
	if write(low); high > low {
		b.WriteByte('-')
		write(high)
	}
}
