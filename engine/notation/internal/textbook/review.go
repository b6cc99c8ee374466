package textbook

import (
	"hash/maphash"
	"iter"
	"slices"
	"strings"

	"lookahead/engine/notation/internal/draft"
	"lookahead/engine/source"
)

// review notes what is well formed but probably not what the writer meant.
func (r *reader) review() {
	used := make(map[string]bool, len(r.heads)) // the nonterminals in bodies
	literals := make(map[string]bool, len(r.terminals))
	for _, p := range r.Spec.Rules {
		for _, ref := range p.Body {
			if ref.Literal {
				literals[ref.Name] = true
			} else {
				used[ref.Name] = true
			}
		}
	}
	if r.firstEnd > 0 && used[r.start] && !r.endMarker {
		r.Notef(r.firstEnd, "this $ is read as the end of input, so nothing can follow it where %s is used in a body; write '$' for a terminal, or add the line %%end $ to say so", r.start)
	}
	r.reviewComments(literals)
	r.reviewTokens(literals)
	for _, t := range r.terminals {
		r.reviewTerminal(t)
	}
	r.reviewSpelling(used)
}

// reviewComments notes a comment that could be the rest of its rule, as in E // T.
func (r *reader) reviewComments(literals map[string]bool) {
	for _, offset := range r.asides {
		text, mark := r.Text[offset:draft.LineEnd(r.Text, offset)], "//"
		if text[0] == '#' {
			mark = "#"
		}
		fields := strings.Fields(text[len(mark):])
		isProse := func(f string) bool { return onlyRune(f) < 0 && !r.isHead(strings.Trim(f, "<>")) && !literals[f] }
		before := strings.TrimRightFunc(r.Text[:offset], isBlank)
		setOff := isWideGap(r.Text[len(before):offset])
		symbols := !slices.ContainsFunc(fields, isProse) || slices.Contains(fields, "|") || len(fields) > 0 && (r.isHead(fields[0])) && len(fields) <= 3
		if !setOff && r.terminator == "" && (symbols && (len(fields) > 0 || strings.HasSuffix(before, "|")) || mark == "#" && len(fields) == 1) {
			r.Notef(offset, "%s is read as a comment; put two spaces before it to say so, or write '%s' for a terminal", draft.Brief(text), mark)
		}
	}
}

// reviewTokens notes a token rule whose name no body uses, if one uses a like name.
func (r *reader) reviewTokens(literals map[string]bool) {
	const most = 20 // each search reads all terminals
	if len(r.bareNames) == 0 {
		return
	}
	var names []string
	for _, t := range r.terminals {
		if !r.isDeclared(t.text) {
			names = append(names, t.text)
		}
	}
	searches := 0
	for _, t := range r.bareNames {
		if !literals[t.text] && searches < most {
			searches++
			if near := source.Nearest(t.text, names); near != "" {
				r.Notef(t.from, "no rule uses the token %s; did you mean %s? Put its name in quotes if not", t.text, near)
			}
		}
	}
}

func (r *reader) reviewTerminal(t token) {
	const lookalikes, meant = "−–∗⋅", "--*."
	name := t.text
	switch stem := strings.TrimRight(name, "'0123456789₀₁₂₃₄₅₆₇₈₉_"); {
	case r.isDeclared(name):
	case stem != name && r.heads[stem] && (isShort(name) || strings.HasSuffix(name, "'")):
		r.Notef(t.from, "%s has no rule, so it is a terminal; give it a rule, or write %s to say so", name, quote(name))
	case name == "∅" || name == "Ø" || name == "ϕ" || name == "€" || name == "^" && r.isAlone(t):
		r.Notef(t.from, "%s is read as a terminal; write ε for the empty string, or %s to say so", name, quote(name))
	case emptiness(name) == emptyAlone && len(name) > 2 && name != "lambda":
		r.Notef(t.from, "%s is read as a terminal, since it does not stand alone; leave it out, or write %s to say so", name, quote(name))
	case onlyRune(name) > 0 && strings.Contains(lookalikes, name):
		i := slices.Index([]rune(lookalikes), onlyRune(name))
		r.Notef(t.from, "%s (%U) is not the %c of the keyboard, and an input must have the same sign; write %s to say so", name, onlyRune(name), meant[i], quote(name))
	case len(name) == 3 && name[1] == '-' && isRun(rune(name[0]), rune(name[2])), len(name) == 4 && name[1:3] == ".." && isRun(rune(name[0]), rune(name[3])):
		r.Notef(t.from, "%s is read as one terminal, not as a range; write %s to say so, or use a line such as %%token NAME /[%c-%c]/", name, quote(name), name[0], name[len(name)-1])
	case name == "/" && r.EBNF == Guess && len(r.Spec.Rules) == len(r.heads):
		r.Notef(t.from, "/ is read as a terminal; write '/' to say so, or set alternatives apart with |")
	}
}

// isAlone reports whether t is a whole alternative after a longer one, where ε tends to stand.
func (r *reader) isAlone(t token) bool {
	for i, p := range r.Spec.Rules {
		if len(p.Body) == 1 && p.Body[0].Name == t.text {
			return i > 0 && len(r.Spec.Rules[i-1].Body) > 1
		}
	}
	return false
}

// reviewSpelling notes terminals that are one slip away from a nonterminal.
// Two such names become equal when each loses at most one letter, so an index
// of those variants finds the pairs without comparing all names.
func (r *reader) reviewSpelling(used map[string]bool) {
	seed := maphash.MakeSeed()
	index := make(map[uint64]int)
	// A slip seldom hits the first letter, so most names need no look at all.
	var initials [2][256]bool // of terminals and of heads
	for _, u := range r.rules {
		initials[1][u.head.text[0]|0x20] = true
	}
	for i, t := range slices.Backward(r.terminals) {
		if c := t.text[0] | 0x20; initials[1][c] && !r.isDeclared(t.text) {
			initials[0][c] = true
			for key := range variants(seed, t.text) {
				index[key] = i
			}
		}
	}
	if len(index) == 0 {
		return
	}
	noted := make(map[int]bool)
	previous := ""
	for _, u := range r.rules {
		head := u.head.text
		if head == previous || !initials[0][head[0]|0x20] {
			continue
		}
		previous = head
		for key := range variants(seed, head) {
			i, ok := index[key]
			if ok && !noted[i] && isSlip(r.terminals[i].text, head, used[head] || head == r.start) {
				noted[i] = true
				t := r.terminals[i]
				r.Notef(t.from, "%s has no rule, so it is a terminal; did you mean %s? Write %s if not", t.text, head, quote(t.text))
			}
		}
	}
}

// variants yields hashes of name in lower case: whole, and without each letter.
// Digits are kept, for numbered names differ on purpose.
func variants(seed maphash.Seed, name string) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		const shortest, longest = 3, 48
		if len(name) < shortest || len(name) > longest {
			return
		}
		var buffer [4 * longest]byte
		name = strings.ToLower(name)
		if !yield(maphash.String(seed, name)) {
			return
		}
		for i, c := range name {
			if i > 0 && (c < '0' || c > '9') && !yield(maphash.Bytes(seed, append(append(buffer[:0], name[:i]...), name[min(len(name), i+len(string(c))):]...))) {
				return
			}
		}
	}
}

// isSlip reports whether the terminal looks like a misspelling of the head.
// Number -> number and digits -> digit digits are as they are meant to be.
func isSlip(terminal, head string, headIsUsed bool) bool {
	sameStyle := startsUpper(terminal) == startsUpper(head) && isCapitals(terminal) == isCapitals(head)
	switch {
	case strings.EqualFold(terminal, head):
		return sameStyle || !headIsUsed
	case !sameStyle, head == terminal+"s", head == terminal+"'":
		return false
	case len(terminal) == len(head) && !isOneEdit(strings.ToLower(terminal), strings.ToLower(head)):
		return false
	}
	return !headIsUsed || startsUpper(head) && max(len(terminal), len(head)) > 3 || min(len(terminal), len(head)) > 3 && !isCommon(terminal)
}

// isOneEdit reports whether two names of one length differ in one letter or a swap.
func isOneEdit(a, b string) bool {
	x, y := []rune(a), []rune(b)
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	return len(x) <= 1 || len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
}
