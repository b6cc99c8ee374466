package textbook

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

// An alternative is a production whose symbols may still be run together:
// each bare token is all that stood between two spaces.
type alternative struct {
	head    string
	symbols []token
	offset  int
	prec    draft.Name
}

func (r *reader) readPlain() {
	count := len(r.rules)
	for _, t := range r.tokens {
		if t.kind == bar {
			count++
		}
	}
	if r.EBNF == Guess {
		r.suspectArrows()
	}
	all := make([]alternative, 0, count)
	r.Spec.Rules = make([]grammar.Rule, 0, count)
	for i, u := range r.rules {
		from := len(all)
		if r.EBNF == Guess {
			r.suspectLayout(u)
		}
		all = r.alternatives(all, u, r.ruleEnd(i))
		if r.EBNF == Guess {
			all = append(all[:from], r.fillRanges(all[from:])...)
		}
	}
	if r.EBNF == Guess {
		r.suspectAlternatives(all)
	}
	r.separate(all)
	for _, a := range all {
		body := make([]grammar.Ref, 0, len(a.symbols))
		for i, t := range a.symbols {
			if !r.isEmpty(t, len(a.symbols) == 1) {
				body = append(body, r.spell(t, a.head, i == len(a.symbols)-1)...)
			}
		}
		r.AddRuleWithPrec(a.offset, a.head, body, a.prec)
	}
}

// alternatives appends those of u, whose text ends at end. It reuses the storage of u's body.
func (r *reader) alternatives(all []alternative, u rule, end int) []alternative {
	body := u.body
	a := alternative{head: u.head.text, symbols: body[:0], offset: u.head.from}
	for i := 0; i < len(body); {
		t, n := body[i], 1
		switch {
		case isOr(body, i):
			r.NoteOncef(t.from, "|| is read as a terminal; write '||' to say so, or | ε | for an empty alternative")
			n = 2
		case t.kind == bar:
			a.prec = r.claimPrec(draft.Name{}, t.from)
			all = append(all, a)
			i++
			if a.symbols, a.offset = body[i:i], t.from; i < len(body) {
				a.offset = body[i].from
			}
			continue
		case t.bare():
			for i+n < len(body) && body[i+n].bare() && !body[i+n].spaced {
				n++
			}
		}
		if t.kind == arrow && t.text == u.arrow.text && !isWeak(t) && len(a.symbols) > 0 && r.EBNF == Guess {
			if before := a.symbols[len(a.symbols)-1]; before.kind == word && !r.isHead(before.text) && startsUpper(before.text) {
				r.Notef(t.from, "this %[1]s is read as a terminal; write '%[1]s' to say so, or begin the rule of %s on a new line", t.text, before.text)
			}
		}
		a.symbols = append(a.symbols, join(body[i:i+n]))
		i += n
	}
	a.prec = r.claimPrec(draft.Name{}, end)
	return append(all, a)
}

// isOr reports whether the operator || stands at body[i], set off by spaces.
func isOr(body []token, i int) bool {
	return i+1 < len(body) && body[i].kind == bar && body[i+1].kind == bar && body[i].spaced && !body[i+1].spaced &&
		(i+2 == len(body) || body[i+2].spaced)
}

func startsUpper(name string) bool {
	c, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(c)
}

// ellipses has the longer of two first, where one begins the other.
var ellipses = []string{"...", "…", "..", "⋯", `\dots`, `\ldots`, `\cdots`}

func isEllipsis(text string) bool { return slices.Contains(ellipses, text) }

// onlyRune returns the one character of text, or -1.
func onlyRune(text string) rune {
	if c, size := utf8.DecodeRuneInString(text); size == len(text) && c != utf8.RuneError {
		return c
	}
	return -1
}

// isRun reports whether low to high are digits, or letters of one case.
func isRun(low, high rune) bool {
	within := func(first, last rune) bool { return first <= low && low < high && high <= last }
	return within('0', '9') || within('a', 'z') || within('A', 'Z')
}

// cutAtEllipsis returns what stands before and after the ellipsis of an
// alternative, if that has nothing else but a character on either side.
func cutAtEllipsis(symbols []token) (before, ellipsis, after string) {
	if len(symbols) > 3 || !slices.ContainsFunc(symbols, mayHaveEllipsis) {
		return "", "", ""
	}
	text := ""
	for _, t := range symbols {
		text += t.text
	}
	for _, mark := range ellipses {
		before, after, found := strings.Cut(text, mark)
		if found && utf8.RuneCountInString(before) <= 1 && utf8.RuneCountInString(after) <= 1 {
			return before, mark, after
		}
	}
	return "", "", ""
}

func mayHaveEllipsis(t token) bool { return t.bare() && strings.ContainsAny(t.text, `.…⋯\`) }

// fillRanges spells out 0 | 1 | ... | 9, with or without the bars beside the ellipsis.
func (r *reader) fillRanges(list []alternative) []alternative {
	char := func(own string, neighbour int) rune {
		if own != "" || neighbour < 0 || neighbour >= len(list) || len(list[neighbour].symbols) != 1 {
			return onlyRune(own)
		}
		return onlyRune(list[neighbour].symbols[0].text)
	}
	var filled []alternative
	done := 0
	for i, a := range list {
		before, ellipsis, after := cutAtEllipsis(a.symbols)
		if ellipsis == "" {
			continue
		}
		t, low, high := a.symbols[0], char(before, i-1), char(after, i+1)
		if !isRun(low, high) || r.isHead(before) || r.isHead(after) {
			if before+after == "" {
				r.Notef(t.from, "%[1]s is read as a terminal; write '%[1]s' to say so, "+
					"or list the alternatives that it stands for", ellipsis)
			}
			continue
		}
		r.Notef(t.from, "%[1]s is read as the characters between %[2]c and %[3]c; "+
			`write '%[1]s' or set notation = "plain" if it is a terminal`, ellipsis, low, high)
		filled, done = append(filled, list[done:i]...), i+1
		if before == "" {
			low++
		}
		if after == "" {
			high--
		}
		for c := low; c <= high; c++ {
			t.kind, t.text = quoted, string(c)
			filled = append(filled, alternative{a.head, []token{t}, a.offset, a.prec})
		}
	}
	if done == 0 {
		return list
	}
	return append(filled, list[done:]...)
}
