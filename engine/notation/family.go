package notation

import (
	"regexp"
	"strings"
	"sync"

	"lookahead/engine/notation/internal/abnf"
)

// A family is a notation whose rules look much like plain ones, but mean something else.
type family uint8

const (
	noFamily family = iota
	abnfFamily
	larkFamily
	nearleyFamily
	pegFamily
)

var familyOfExtension = map[string]family{
	".abnf": abnfFamily, ".lark": larkFamily, ".ne": nearleyFamily,
	".peg": pegFamily, ".pegjs": pegFamily, ".peggy": pegFamily, ".pest": pegFamily,
}

// refusals say what to change in a text of a family that is not read.
var refusals = map[family]string{
	larkFamily: "this looks like a grammar for Lark, which is not read; drop the ? and ! before heads and each " +
		"-> alias, write NAME: /…/ as %token NAME /…/ and %ignore as %skip /…/, and replace %import with token rules",
	nearleyFamily: "this looks like a grammar for nearley, which is not read; drop the @ lines and each {% … %}, " +
		"write :+ :* :? as + * ? and null as ε, and add the line %skip none",
	pegFamily: "this looks like a PEG, which is not read, since its ordered choice and its predicates are not " +
		"context-free; write -> as the arrow and | for /, drop actions and the predicates & and !, " +
		"and add the line %skip none",
}

// The signs of the families. They are looked for in a skeleton.
var signs = sync.OnceValue(func() (s struct{ rule, lark, nearley, abnf, abnfLike, notABNF *regexp.Regexp }) {
	s.rule = regexp.MustCompile(`(?m)^[ \t]*[?!]?(<[^<>\n]+>|[\pL_][\pL\pN_.'-]*?)(?: "")?\s*(::=|:=|->|→|<-|←|=/?|:)`)
	s.lark = regexp.MustCompile(`(?m)^[ \t]*([?!]\w+(\.\d+)?[ \t]*:|%(import|ignore|declare)[ \t]|` +
		`[A-Z_]+(\.\d+)?[ \t]*:[ \t]*/[^ /].*/[a-z]*[ \t]*$)|"".* -> [a-z_]+[ \t]*$`)
	s.nearley = regexp.MustCompile(`(?m)^@(builtin|include|lexer|preprocessor|\{%)|("".*|:[+*?].*|^[ \t]+)\{%|\{%.*=>`)
	s.abnf = regexp.MustCompile(`%([xX][0-9A-Fa-f]{2}|[dDbB][0-9]|[si]"")|\w[ \t]*=/\s`)
	s.abnfLike = regexp.MustCompile(`\s/\s|""/|[\s(\[=/](\d*\*\d*[\pL("\[]|\d+[A-Z]{2})`)
	s.notABNF = regexp.MustCompile(`(?m)[^\pL\pN\s_=/*()\[\]"%.<>#-]|\.(\s|$)|[\pL")\]]\*(\s|$)|^%[a-z]{3}`)
	return s
})

// familyOf tells the family of a text by the arrow of its first rule and by
// signs that plain rules have no use for. It also returns the offset of the line that gives the family away.
func familyOf(text string) (family, int) {
	const opening = 1 << 16 // bytes; they tell as much as the whole of a longer text
	if len(text) > opening {
		text = text[:strings.LastIndexByte(text[:opening], '\n')+1]
	}
	bare := skeleton(text)
	first := signs().rule.FindStringSubmatchIndex(bare)
	if first == nil {
		return noFamily, 0
	}
	found, sign := noFamily, first
	switch bare[first[4]:first[5]] {
	case "<-", "←":
		found = pegFamily
	case ":":
		found, sign = larkFamily, signs().lark.FindStringIndex(bare)
	case "->":
		if strings.Contains(bare, "{%") || strings.Contains(bare, "@") {
			found, sign = nearleyFamily, signs().nearley.FindStringIndex(bare)
		}
	case "=", "=/":
		found = familyWithEquals(bare)
	}
	if sign == nil {
		return noFamily, 0
	}
	offset := 0
	for range strings.Count(bare[:sign[0]], "\n") {
		offset += strings.IndexByte(text[offset:], '\n') + 1
	}
	return found, offset
}

// familyWithEquals tells ABNF and the PEGs of PEG.js from EBNF, and from plain rules such as E = E / T.
func familyWithEquals(bare string) family {
	if signs().abnf.MatchString(bare) {
		return abnfFamily
	}
	heads := make(map[string]bool)
	for _, rule := range signs().rule.FindAllStringSubmatch(bare, -1) {
		if heads[rule[1]] && rule[2] == "=" {
			return noFamily
		}
		heads[rule[1]] = true
	}
	quotes, hasCoreRule := strings.Contains(bare, `""`), false
	for word := range strings.FieldsFuncSeq(bare, func(c rune) bool { return c < 'A' || c > 'Z' }) {
		hasCoreRule = hasCoreRule || abnf.IsCoreRule(word)
	}
	switch {
	case strings.Contains(bare, "|") && !strings.Contains(bare, "||"):
	case (quotes || hasCoreRule) && signs().abnfLike.MatchString(bare) && !signs().notABNF.MatchString(bare):
		return abnfFamily
	case (quotes || strings.Contains(bare, "''")) && strings.Contains(bare, " / ") && !strings.Contains(bare, "\n%"):
		return pegFamily
	}
	return noFamily
}

// skeleton returns the lines of text without their comments, and with nothing between their quotes.
func skeleton(text string) string {
	var b strings.Builder
	for i := 0; i < len(text); i++ {
		c, rest := text[i], text[i:]
		spaced := i == 0 || strings.IndexByte(" \t\n([/", text[i-1]) >= 0
		end := 0 // of what is left out
		switch {
		case c == ';', spaced && (c == '#' || strings.HasPrefix(rest, "//") || strings.HasPrefix(rest, "-- ")):
			end = strings.IndexByte(rest, '\n')
			if end < 0 {
				end = len(rest)
			}
		case strings.HasPrefix(rest, "/* "), strings.HasPrefix(rest, "/*\n"), strings.HasPrefix(rest, "/**"),
			strings.HasPrefix(rest, "(* "):
			closer := map[byte]string{'/': "*/", '(': "*)"}[c]
			comment, _, _ := strings.Cut(rest, closer)
			end = min(len(comment)+len(closer), len(rest))
			b.WriteString(strings.Repeat("\n", strings.Count(comment, "\n")))
		case c == '"', c == '\'' && spaced:
			if n := strings.IndexAny(rest[1:], string(c)+"\n"); n >= 0 && rest[1+n] == c {
				end = n + 2
				b.Write([]byte{c, c})
			}
		}
		if end == 0 {
			b.WriteByte(c)
		}
		i += max(end-1, 0)
	}
	return b.String()
}
