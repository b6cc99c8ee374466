package textbook

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isCapitals reports whether name looks like the keyword ELSE.
func isCapitals(name string) bool {
	return onlyRune(name) < 0 && !isShort(name) && strings.ToUpper(name) == name && startsUpper(name)
}

// isShort reports whether name is a capital, with any subscript, superscript and primes.
func isShort(name string) bool {
	c, size := utf8.DecodeRuneInString(name)
	rest := name[size:]
	if len(rest) > 0 && isLetter(rest[0]) {
		return false
	}
	if len(rest) == 2 && (rest[0] == '_' || rest[0] == '^') ||
		hasAnyPrefix(rest, "_{", "^{") && strings.HasSuffix(rest, "}") {
		return unicode.IsUpper(c)
	}
	return unicode.IsUpper(c) && strings.TrimFunc(rest, func(c rune) bool { return c == '\'' || c == '_' || unicode.IsNumber(c) }) == ""
}

// isCommon reports whether text is a terminal that textbooks leave whole among
// symbols of one letter.
func isCommon(text string) bool {
	const common = " id num int if then else fi do od while for and or not end var let in of nil val op mod div str " +
		"true false null begin print read write return until other digit letter name number expr exp stmt term "
	return len(text) > 1 && strings.Contains(common, " "+text+" ")
}

// isWord reports whether lower-case letters are more like a word than like a
// string over a small alphabet.
func isWord(text string) bool {
	if isCommon(text) {
		return true
	}
	if len(text) > 2 && strings.Contains("abcdefghijklmnopqrstuvwxyz", text[len(text)-3:]) {
		return false
	}
	distinct := slices.Compact(slices.Sorted(slices.Values([]rune(text))))
	return len(distinct) > 2 && strings.ContainsAny(text, "aeiou") &&
		strings.ContainsAny(text, "ghijklmnoprst") && !strings.ContainsAny(text, "0123456789")
}
