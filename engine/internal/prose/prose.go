// Package prose holds sentences about a grammar. They keep the end marker apart from their words,
// because a course may have another name for it. It is not for outside programs.
package prose

import (
	"fmt"
	"strings"

	"lookahead/engine/grammar"
)

// A Text is a sentence or a part of one, cut at each end marker: “a $” is {"“a ", "”"}. The nil Text says nothing.
// A $ inside one of the strings is no end marker, but a part of some name.
type Text []string

// Words returns a text that has no end marker.
func Words(words string) Text { return Text{words} }

// String returns the text with $ for the end marker.
func (t Text) String() string { return strings.Join(t, grammar.EndName) }

// Join puts the separator between the texts.
func Join(texts []Text, separator string) Text {
	var all Text
	for _, t := range texts {
		if all == nil {
			all = append(all, t...)
		} else if t != nil {
			all[len(all)-1] += separator + t[0]
			all = append(all, t[1:]...)
		}
	}
	return all
}

// Fill puts the values in place of each %s of the pattern. A value is a Text, a string or a number.
func Fill(pattern string, values ...any) Text {
	var parts []Text
	for _, value := range values {
		before, after, _ := strings.Cut(pattern, "%s")
		text, isText := value.(Text)
		if !isText {
			text = Words(fmt.Sprint(value))
		}
		parts, pattern = append(parts, Words(before), text), after
	}
	return Join(append(parts, Words(pattern)), "")
}

// Symbols is g.Text(symbols...).
func Symbols(g *grammar.Grammar, symbols ...grammar.Symbol) Text {
	if len(symbols) == 0 {
		return Words(grammar.Epsilon)
	}
	names := make([]Text, len(symbols))
	for i, s := range symbols {
		names[i] = Words(g.Text(s))
		if s == g.End() {
			names[i] = Text{"", ""}
		}
	}
	return Join(names, " ")
}

// Quoted sets symbols off from the sentence around them. Single quotes would be taken for primes.
func Quoted(g *grammar.Grammar, symbols ...grammar.Symbol) Text {
	if len(symbols) == 0 {
		return Words(grammar.Epsilon)
	}
	return Fill("“%s”", Symbols(g, symbols...))
}

// Production is g.ProductionText(p).
func Production(g *grammar.Grammar, p int) Text {
	return Fill("%s → %s", g.Text(g.Productions()[p].Head), Symbols(g, g.Productions()[p].Body...))
}
