package parse

import (
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
)

// fixedTexts has a key for the spelling of each terminal that has token rules. The value is the one
// text that those rules match, such as "(" for ANTLR's LPAREN : '('. It is "" if they match several.
func fixedTexts(lexicon grammar.Lexicon) map[string]string {
	// After the command more, a rule in another mode matches only the end of its token.
	hasPieces := slices.ContainsFunc(lexicon.Tokens, dfa.Continues)
	texts := make(map[string]string)
	for _, rule := range lexicon.Tokens {
		text := ""
		if rule.Scanner == "" && (rule.Mode == "" || !hasPieces) {
			text = fixedText(rule.Pattern)
		}
		if earlier, ok := texts[rule.Terminal]; ok && earlier != text {
			text = ""
		}
		texts[rule.Terminal] = text
	}
	return texts
}

// fixedText returns the only text that a pattern matches, letter case aside.
// It returns "" if there are others, or if the text has characters that cannot be seen.
func fixedText(pattern string) string {
	const longestPattern = 400 // longer ones are hardly ever literals, and can be slow to read
	if len(pattern) > longestPattern {
		return ""
	}
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return ""
	}
	parts := []*syntax.Regexp{re}
	if re.Op == syntax.OpConcat {
		parts = re.Sub
	}
	var text strings.Builder
	for _, part := range parts {
		switch {
		case part.Op == syntax.OpLiteral:
			text.WriteString(string(part.Rune))
		case part.Op == syntax.OpCharClass && isOneLetter(part.Rune):
			text.WriteRune(part.Rune[0])
		default:
			return ""
		}
	}
	isUnseen := func(r rune) bool { return !unicode.IsPrint(r) }
	if strings.TrimSpace(text.String()) == "" || strings.ContainsFunc(text.String(), isUnseen) {
		return ""
	}
	return text.String()
}

// isOneLetter reports whether a class, given as the ends of its ranges, is a letter in both cases.
func isOneLetter(class []rune) bool {
	if len(class) != 4 {
		return false
	}
	upper, lower := class[0], unicode.ToLower(class[0])
	return slices.Equal(class, []rune{upper, upper, lower, lower})
}
