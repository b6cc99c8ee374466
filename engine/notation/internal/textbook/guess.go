package textbook

import (
	"strings"
	"unicode/utf8"
)

// clues are the places where a text looks like EBNF, or like plain rules. An
// offset is 0 if there is no such place.
type clues struct {
	arrow      string
	choice     int // a bar within brackets: ( a | b )
	repeated   int // an operator that touches a group, a quote or a long name: (a b)*
	touching   int // one that touches anything else, as in the plain R -> R*
	bracket    int // [ a ] or { a }
	tail       int // one that begins like the tail of a list: { , a }
	class      int // [a-z], #x41 or "a" … "z"
	comma      int
	phrases    bool // the first head has several words
	terminated bool // the last token is a full stop or a semicolon
	quotes     bool // some terminal is in quotes
	signs      bool // some sign is in quotes, though plain rules would not need them
	both       bool // some bracket or operator is in quotes
	bareSigns  bool // some sign that EBNF has no use for is not in quotes
}

// guessEBNF decides whether brackets and * + ? are operators.
func (r *reader) guessEBNF(s *scanner) bool {
	c := gatherClues(s)
	formal := c.arrow == "=" || c.arrow == "::=" || c.arrow == ":" || c.arrow == ":="
	iso := c.arrow == "=" && (c.terminated || s.isoComment)
	careful := c.quotes && !c.bareSigns && (formal || c.signs) && (c.comma == 0 || iso)
	at, sure := 0, careful && (c.both || c.signs && formal || iso)
	switch {
	case r.ofCharacters && (c.class > 0 || !c.bareSigns && c.touching > 0 && (c.quotes || c.bracket > 0)):
		return true
	case iso && c.quotes, iso && c.comma > 0 && c.bracket > 0 && c.phrases, s.isoComment && c.arrow == "=":
		return true
	case c.choice+c.repeated+c.tail > 0:
		at, sure = earliest(c.choice, c.repeated, c.tail), careful
	case careful || iso && !c.bareSigns:
		at = earliest(c.bracket, c.touching, c.class)
	case !c.bareSigns && c.comma == 0:
		at = c.class
	}
	if at > 0 {
		if !sure {
			r.Notef(at, `the grammar is read as EBNF, in which brackets and * + ? are operators; set notation = "plain" (or add the line %%notation plain) if they are terminals, or "ebnf" to say so`)
			r.doubtOptions("brackets and * + ? are operators", "%notation plain", Options{No, r.Compact})
		}
		return true
	}
	if formal || c.signs && !c.bareSigns {
		at = earliest(c.bracket, c.touching)
	}
	if at = earliest(at, c.class); at > 0 {
		r.Notef(at, `brackets and * + ? are read as terminals; set notation = "ebnf" (or add the line %%notation ebnf) if they are operators, or "plain" to say so`)
		r.doubtOptions("brackets and * + ? are terminals", "%notation ebnf", Options{Yes, r.Compact})
	}
	return false
}

func earliest(offsets ...int) int {
	least := 0
	for _, o := range offsets {
		if o > 0 && (least == 0 || o < least) {
			least = o
		}
	}
	return least
}

func gatherClues(s *scanner) clues {
	type group struct {
		open   token
		after  string // the symbol before it
		bar    int    // the offset of a bar that follows a symbol
		spaced bool
		tail   bool
	}
	var c clues
	var groups []group
	var closed group
	c.phrases = wordCount(s.tokens) > 1
	head, skipTo := "", 0
	mark := func(clue *int, offset int) { *clue = earliest(*clue, offset) }
	// Beside rules with a real arrow, a line like V = {S, A} is a heading.
	hasHeadings, inHeading := false, false
	for i := 1; i < len(s.tokens) && !hasHeadings; i++ {
		t := s.tokens[i]
		hasHeadings = t.kind == arrow && !isWeak(t) && (s.tokens[i-1].first || i > 2 && s.tokens[i-3].first && isHeading(s.tokens[i-3].text))
	}
	for i := 1; i < len(s.tokens); i++ {
		t, before, after := s.tokens[i], s.tokens[i-1], token{spaced: true, kind: bar}
		if i+1 < len(s.tokens) {
			after = s.tokens[i+1]
		}
		if t.first || t.kind == arrow {
			inHeading = hasHeadings && t.kind == arrow && isWeak(t) && before.first && before.kind == word
		}
		if t.from < skipTo || inHeading {
			continue
		}
		if n := len(groups); n > 0 && t.spaced && before.from != groups[n-1].open.from {
			groups[n-1].spaced = true
		}
		switch {
		case t.kind == arrow && (c.arrow == "" && (t.text != ":" || !isNumber(before.text)) || t.text == c.arrow):
			c.arrow, head, groups = t.text, before.text, groups[:0]
		case t.kind == quoted:
			first, _ := utf8.DecodeRuneInString(t.text)
			c.quotes = c.quotes || t.text != ""
			c.both = c.both || len(t.text) == 1 && strings.Contains("[]{}", t.text)
			c.signs = c.signs || t.text != "" && !isWordStart(first) && isBare(t.text) && t.text != ";" && t.text != "."
			if i+4 < len(s.tokens) && after.is(".") && s.tokens[i+2].is(".") || after.text == "…" && after.bare() ||
				after.is("-") && !after.spaced && i+2 < len(s.tokens) &&
					s.tokens[i+2].kind == quoted && !s.tokens[i+2].spaced {
				mark(&c.class, after.from)
				skipTo = after.from + 3
			}
		case t.kind == bar:
			if n := len(groups); n > 0 && before.from != groups[n-1].open.from && groups[n-1].bar == 0 && !after.is(")]}") {
				groups[n-1].bar = t.from
			}
		case t.kind == class:
			mark(&c.class, t.from)
		case isRepeatingDots(t):
			mark(&c.repeated, t.from)
		case t.kind != punct:
			c.bareSigns = c.bareSigns || t.kind == arrow && c.arrow != ""
		case t.is("([{"):
			// One that is a whole alternative, or ends one, is a terminal.
			if after.kind != bar {
				tail := t.is("{") && after.is("+-*/") || t.is("[{") && (after.is(",;") || after.text == "else")
				groups = append(groups, group{open: t, after: before.text, tail: tail && i+2 < len(s.tokens) && s.tokens[i+2].kind != punct})
			}
		case t.is(")]}"):
			n := len(groups)
			if closed = (group{}); n == 0 || closerOf(groups[n-1].open.text) != t.text {
				break
			}
			closed, groups = groups[n-1], groups[:n-1]
			if before.kind != bar {
				mark(&c.choice, closed.bar)
			}
			// A list repeats what came before it: term { addop term }.
			if closed.tail || t.is("}") && closed.spaced && before.kind != punct && before.text == closed.after {
				mark(&c.tail, closed.open.from)
			}
			if !t.is(")") && before.from != closed.open.from && !(closed.open.first && isNumber(before.text)) {
				mark(&c.bracket, closed.open.from)
			}
		case t.is("*+?"):
			ends := after.spaced || after.kind == bar || after.is(")]};.,")
			operand := before.kind == word || before.kind >= quoted || before.is(")]}")
			switch {
			case !operand || !ends || t.spaced && !before.is(")"):
				c.bareSigns = true
			case t.spaced:
				if after.kind == bar || after.first || after.is(";.") {
					mark(&c.touching, t.from)
				}
			case before.kind >= quoted, before.is(")]}") && closed.spaced,
				before.kind == word && before.text != head && (t.is("?") || len(before.text) > 2 && isWordLike(before.text)):
				mark(&c.repeated, t.from)
			default:
				mark(&c.touching, t.from)
			}
		case t.is(","):
			mark(&c.comma, t.from)
		case t.is(";."):
			c.terminated = i == len(s.tokens)-1
			c.bareSigns = c.bareSigns || after.kind == bar && !c.terminated
		default:
			c.bareSigns = c.bareSigns || !t.first && !t.is("$")
		}
	}
	return c
}

// isWordLike tells stmt and Stmt from aSb and SSS, and from the types of C.
func isWordLike(name string) bool {
	if name == "int" || name == "char" || name == "void" {
		return false
	}
	return isWord(strings.ToLower(name)) || len(name) > 4 || name == strings.ToLower(name)
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func closerOf(open string) string {
	i := strings.Index("([{", open)
	return ")]}"[i : i+1]
}
