package textbook

import (
	"slices"
	"strings"

	"lookahead/engine/notation/internal/draft"
)

// A rule is a head and all that follows its arrow.
type rule struct {
	head, arrow token
	body        []token
	untied      []int // the places in body of lines that begin with no bar and follow none
	closed      bool  // another rule follows on its line, after the last token of body
}

// gatherRules finds the rules among the lines. A line that begins with a head
// and an arrow starts a rule. Any other line continues the rule above it.
func (r *reader) gatherRules() {
	numbered := false // some line has had a label
	skipping := false // the last line was refused, so its further alternatives are too
	r.rules = make([]rule, 0, min(strings.Count(r.Text, "\n")+1, len(r.tokens)/2))
	for rest := r.tokens; len(rest) > 0 && r.Pass(1); {
		n := lineSize(rest)
		// In the style of yacc, a head has a line to itself.
		if n < len(rest) && rest[n].kind == arrow && symbolSize(rest) == n && isName(rest[:n]) && !r.awaitsMore() {
			n += lineSize(rest[n:])
		}
		line := rest[:n:n]
		rest = rest[n:]
		if label := labelSize(line, numbered); label > 0 && (!r.awaitsMore() || r.headSize(line[label:]) > 0) {
			line[label].indent, line[label].first = line[0].indent, true
			line, numbered = line[label:], true
		}
		switch size := r.headSize(line); {
		case size > 0 && !r.continues(line, size):
			r.startRules(line, size)
			skipping = false
		case skipping && (line[0].kind == bar || line[0].kind == arrow || line[0].is(";.")):
		default:
			skipping = !r.continueRule(line)
		}
	}
	r.dropHeadings()
	r.dropTerminators()
	for i := range r.rules {
		r.spellOutOneOf(&r.rules[i])
		r.checkUntiedLines(&r.rules[i])
	}
}

// lineSize returns how many tokens stand on the line of the first one.
func lineSize(tokens []token) int {
	n := 1
	for n < len(tokens) && !tokens[n].first {
		n++
	}
	return n
}

// symbolSize returns how many tokens touch, up to an arrow.
func symbolSize(tokens []token) int {
	n := 1
	for tokens[0].bare() && n < len(tokens) && !tokens[n].spaced && tokens[n].isWordOrPunct() {
		n++
	}
	return n
}

// isName reports whether tokens could be a head.
func isName(tokens []token) bool {
	isNamePart := func(t token) bool { return t.kind == word || t.kind == angled }
	return tokens[0].kind != arrow && slices.ContainsFunc(tokens, isNamePart)
}

// headSize returns how many tokens make the head that begins line, or 0.
func (r *reader) headSize(line []token) int {
	n := symbolSize(line)
	// The names of ISO EBNF may have several words.
	if words := wordCount(line); r.ebnf && words > 1 && words < len(line) && line[words].text == "=" {
		n = words
	}
	if n < len(line) && line[n].kind == arrow && isName(line[:n]) {
		return n
	}
	return 0
}

// wordCount returns how many words tokens begin with.
func wordCount(tokens []token) int {
	n := 0
	for n < len(tokens) && tokens[n].kind == word {
		n++
	}
	return n
}

// beginsRule reports whether line begins with a head and an arrow. With strong, a weak arrow does not count.
func beginsRule(line []token, strong bool) bool {
	n := symbolSize(line)
	return n < len(line) && line[n].kind == arrow && isName(line[:n]) && !(strong && isWeakArrow(line[n]))
}

// awaitsMore reports whether the last rule breaks off after a bar or its arrow.
func (r *reader) awaitsMore() bool {
	if len(r.rules) == 0 {
		return false
	}
	body := r.rules[len(r.rules)-1].body
	return len(body) == 0 || body[len(body)-1].kind == bar
}

// continues reports whether a line such as x := y belongs to the rule above it.
func (r *reader) continues(line []token, headSize int) bool {
	if len(r.rules) == 0 {
		return false
	}
	last, itsArrow := r.rules[len(r.rules)-1], line[headSize]
	if !isWeakArrow(itsArrow) || itsArrow.text == last.arrow.text {
		return false
	}
	isIndented := line[0].indent > last.head.indent
	return isIndented || r.awaitsMore() && (len(last.body) > 0 || !isWeakArrow(last.arrow))
}

// startRules adds the rules of a line: several, if it is like A -> a; B -> b.
func (r *reader) startRules(line []token, headSize int) {
	next := rule{head: join(line[:headSize]), arrow: line[headSize]}
	body := line[headSize+1:]
	touchesArrow := len(body) > 1 && !body[0].spaced && body[1].spaced && body[0].bare()
	if touchesArrow && (body[0].text == ">" || isWeakArrow(next.arrow) && strings.Contains("-:=", body[0].text)) {
		r.Notef(body[0].from, "this %s is read as a terminal, not as part of the arrow; "+
			"put a space before it to say so, or write ->", body[0].text)
	}
	for i := 0; i+2 < len(body) && r.EBNF != No; i++ {
		separates := body[i].is(";.") || body[i].is(",") && !isWeakArrow(next.arrow)
		if separates && isName(body[i+1:i+2]) && body[i+2].kind == arrow && body[i+2].text == next.arrow.text {
			next.body, next.closed = body[:i+1:i+1], true
			r.rules = append(r.rules, next)
			next = rule{head: body[i+1], arrow: body[i+2]}
			body, i = body[i+3:], -1 // search the new body from its start
		}
	}
	next.body = body
	r.rules = append(r.rules, next)
}

// join makes one token of several.
func join(tokens []token) token {
	t := tokens[0]
	if len(tokens) > 1 {
		var b strings.Builder
		for i, u := range tokens {
			if i > 0 && u.spaced {
				b.WriteByte(' ')
			}
			b.WriteString(u.text)
		}
		t.text, t.to, t.kind = b.String(), tokens[len(tokens)-1].to, word
	}
	return t
}

// continueRule adds a line that has no head to the last rule, if it can.
func (r *reader) continueRule(line []token) bool {
	first := line[0]
	tied := first.kind == bar || first.kind == arrow // its first token ties it to the line above
	// With the rules' arrow after its first token, the line is a rule with a faulty head.
	at := slices.IndexFunc(line, func(t token) bool {
		return t.kind == arrow && (len(r.rules) == 0 || t.text == r.rules[len(r.rules)-1].arrow.text)
	})
	indented := len(r.rules) > 0 && first.indent > r.rules[len(r.rules)-1].head.indent
	switch {
	case len(r.rules) == 0 && tied:
		r.Errorf(first.from, "expected the head of a rule before %s", first.text)
		return false
	case at == 1 && first.kind == quoted && !indented:
		r.Errorf(first.from, "what is in quotes is a terminal and cannot have a rule; "+
			"write <%s> for a nonterminal of that name", draft.Brief(first.text))
		return false
	case at > 0 && !tied && !(indented && (r.awaitsMore() || isWeakArrow(line[at]))):
		r.Errorf(first.from, "the head of a context-free rule is one name, not %s; "+
			"a name with spaces goes in <angle brackets>", draft.Brief(r.Text[first.from:line[at-1].to]))
		return false
	case len(r.rules) == 0:
		r.noArrow(line)
		return false
	}
	last := &r.rules[len(r.rules)-1]
	switch {
	case first.kind == arrow && (!isWeakArrow(first) || first.text == last.arrow.text):
		line[0].kind = bar
	case first.kind == bar && len(last.body) > 0 && r.awaitsMore():
		r.Notef(first.from, "the line above ends with a bar and this one begins with one, "+
			"which makes an empty alternative; write ε there, or drop a bar")
	case first.kind == bar && len(last.body) == 0 && last.arrow.text != ":":
		r.Notef(first.from, "nothing stands before this bar, so the first alternative of %s is empty; "+
			"write ε there, or drop the bar", last.head.text)
	case first.kind != bar && !r.awaitsMore():
		last.untied = append(last.untied, len(last.body))
	}
	last.body = append(last.body, line...)
	return true
}

// noArrow reports a line that is neither a rule nor a part of one.
func (r *reader) noArrow(line []token) {
	// An arrow in a legacy encoding has had its message.
	isDamaged := func(t token) bool { return t.text == "\uFFFD" }
	if !slices.ContainsFunc(line[:lineSize(line)], isDamaged) {
		r.Errorf(line[0].from, "this line has no arrow; "+
			"a rule looks like S -> a S b, a further alternative begins with |, and a comment with #")
	}
}
