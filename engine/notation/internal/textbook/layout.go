package textbook

import (
	"slices"
	"strings"
	"unicode"

	"lookahead/engine/notation/internal/draft"
)

// A rule is a head and all that follows its arrow.
type rule struct {
	head, arrow token
	body        []token
	loose       []int // the places in body of lines that nothing ties to the line before
	closed      bool  // another rule follows on its line, after the last token of body
}

// gatherRules finds the rules among the lines.
func (r *reader) gatherRules() {
	numbered, skipping := false, false
	r.rules = make([]rule, 0, min(strings.Count(r.Text, "\n")+1, len(r.tokens)/2))
	for rest := r.tokens; len(rest) > 0 && r.Spend(0); {
		n := lineSize(rest)
		// In the style of yacc, a head has a line to itself.
		if n < len(rest) && rest[n].kind == arrow && symbolSize(rest) == n && isName(rest[:n]) && !r.awaitsMore() {
			n += lineSize(rest[n:])
		}
		line := rest[:n:n]
		rest = rest[n:]
		if label := labelSize(line, numbered); label > 0 && !r.awaitsMore() || label > 0 && r.headSize(line[label:]) > 0 {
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
	r.dropTerminators()
	for i := range r.rules {
		r.checkLooseLines(&r.rules[i])
	}
}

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
	for tokens[0].bare() && n < len(tokens) && !tokens[n].spaced && tokens[n].kind <= punct {
		n++
	}
	return n
}

func isName(tokens []token) bool {
	return tokens[0].kind != arrow && slices.ContainsFunc(tokens, func(t token) bool { return t.kind == word || t.kind == angled })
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

func wordCount(tokens []token) int {
	n := 0
	for n < len(tokens) && tokens[n].kind == word {
		n++
	}
	return n
}

// labelSize returns how many tokens make the number or bullet before a rule or
// an alternative: 1, 1., (1), [1], 1:, a), P1:, • and so on.
func labelSize(line []token, numbered bool) int {
	if len(line) < 2 {
		return 0
	}
	n, t := 0, line[0]
	switch {
	case t.kind == punct && strings.Contains("-*+>•◦▪▫■□●○‣·–—➢►\uF0B7\uF0A7", t.text):
		n = 1
	default:
		if t.is("([") {
			n, t = 1, line[1]
		}
		digits := strings.TrimLeft(t.text, "PpRr")
		number := digits != "" && strings.Trim(digits, "0123456789") == "" || strings.ContainsAny(t.text, "①②③④⑤⑥⑦⑧⑨")
		if t.kind != word || !number && len(t.text) > 1 && strings.Trim(t.text, "ivx") != "" {
			return 0
		}
		n++
		switch {
		case n+1 < len(line) && line[n].text == ":" && line[n].bare():
			// R1 : a is a rule in the style of yacc, unless another arrow follows.
			if rest := line[n+1:]; !number || !(numbered && rest[0].kind == bar) && !beginsRule(rest, true) {
				return 0
			}
			n++
		case n < len(line) && line[n].is(".)]") && !line[n].spaced:
			n++
			if n+1 < len(line) && line[n-1].is(".") && line[n].kind == word && !line[n].spaced && unicode.IsDigit(rune(line[n].text[0])) {
				n++ // as in 4.1
			}
			if !number && n < len(line) && !line[n].spaced {
				return 0
			}
		case !number || digits != t.text || n == 2:
			return 0
		}
	}
	if n < len(line) && (beginsRule(line[n:], false) || numbered && (line[n].kind == bar || line[n].kind == arrow)) {
		return n
	}
	return 0
}

func beginsRule(line []token, strong bool) bool {
	n := symbolSize(line)
	return n < len(line) && line[n].kind == arrow && isName(line[:n]) && !(strong && isWeak(line[n]))
}

// isWeak reports whether the arrow is also a common terminal.
func isWeak(arrow token) bool { return arrow.text == ":" || arrow.text == "=" || arrow.text == ":=" }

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
	last := r.rules[len(r.rules)-1]
	return isWeak(line[headSize]) && line[headSize].text != last.arrow.text && (line[0].indent > last.head.indent || r.awaitsMore())
}

// startRules adds the rules of a line: several, if it is like A -> a; B -> b.
func (r *reader) startRules(line []token, headSize int) {
	next := rule{head: join(line[:headSize]), arrow: line[headSize]}
	body := line[headSize+1:]
	for i := 0; i+2 < len(body) && r.EBNF != No; i++ {
		separates := body[i].is(";.") || body[i].is(",") && !isWeak(next.arrow)
		if separates && isName(body[i+1:i+2]) && body[i+2].kind == arrow && body[i+2].text == next.arrow.text {
			next.body, next.closed = body[:i+1:i+1], true
			r.rules = append(r.rules, next)
			next = rule{head: body[i+1], arrow: body[i+2]}
			body, i = body[i+3:], -1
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
	tied := first.kind == bar || first.kind == arrow
	at := slices.IndexFunc(line, func(t token) bool {
		return t.kind == arrow && (len(r.rules) == 0 || t.text == r.rules[len(r.rules)-1].arrow.text)
	})
	indented := len(r.rules) > 0 && first.indent > r.rules[len(r.rules)-1].head.indent
	switch {
	case len(r.rules) == 0 && tied:
		r.Errorf(first.from, "expected the head of a rule before %s", first.text)
		return false
	case at == 1 && first.kind == quoted && !indented:
		r.Errorf(first.from, "what is in quotes is a terminal and cannot have a rule; write <%s> for a nonterminal of that name", draft.Brief(first.text))
		return false
	case at > 0 && !tied && !(indented && (r.awaitsMore() || isWeak(line[at]))):
		r.Errorf(first.from, "the head of a context-free rule is one name, not %s; a name with spaces goes in <angle brackets>", draft.Brief(r.Text[first.from:line[at-1].to]))
		return false
	case len(r.rules) == 0:
		r.noArrow(line)
		return false
	}
	last := &r.rules[len(r.rules)-1]
	switch {
	case first.kind == arrow && (!isWeak(first) || first.text == last.arrow.text):
		line[0].kind = bar
	case first.kind == bar && len(last.body) > 0 && r.awaitsMore():
		r.Notef(first.from, "the line above ends with a bar and this one begins with one, which makes an empty alternative; write ε there, or drop a bar")
	case first.kind == bar && len(last.body) == 0 && last.arrow.text != ":":
		r.Notef(first.from, "nothing stands before this bar, so the first alternative of %s is empty; write ε there, or drop the bar", last.head.text)
	case first.kind != bar && !r.awaitsMore():
		last.loose = append(last.loose, len(last.body))
	}
	last.body = append(last.body, line...)
	return true
}

func (r *reader) noArrow(line []token) {
	// An arrow in a legacy encoding has had its message.
	if end := lineSize(line); !slices.ContainsFunc(line[:end], func(t token) bool { return t.text == "\uFFFD" }) {
		r.Errorf(line[0].from, "this line has no arrow; a rule looks like S -> a S b, a further alternative begins with |, and a comment with #")
	}
}

func (u *rule) last() token {
	if len(u.body) == 0 {
		return token{}
	}
	return u.body[len(u.body)-1]
}

// dropTerminators removes the full stops or semicolons that end rules.
func (r *reader) dropTerminators() {
	if len(r.rules) == 0 {
		return
	}
	// Formal EBNF quotes its terminals, so a bare mark is no terminal.
	formal := r.ebnf && (!r.loose || r.rules[0].arrow.text == "=")
	if !formal {
		r.terminator = r.guessTerminator()
	}
	for i := range r.rules {
		u := &r.rules[i]
		t := u.last()
		switch {
		case formal && t.is(";."):
			r.terminator = t.text
		case t.kind == punct && t.text == r.terminator, t.is(";") && t.first && u.arrow.text == ":":
		case u.closed:
			r.NoteOncef(t.from, "this %s is read as the end of a rule; with notation = \"plain\", it and the arrow after it are terminals", t.text)
		default:
			continue
		}
		u.body, u.closed = u.body[:len(u.body)-1], true
	}
}

// guessTerminator returns the mark that ends every rule, unless it is more
// likely a terminal.
func (r *reader) guessTerminator() string {
	var mark token
	ended, inner, alone, bars := 0, 0, false, false
	for i := range r.rules {
		if t := r.rules[i].last(); t.is(";.,") && mark.text == "" {
			mark = t
		}
	}
	for _, u := range r.rules {
		for i, t := range u.body {
			bars = bars || t.kind == bar
			switch {
			case t.kind != punct || t.text != mark.text:
			case i == len(u.body)-1:
				ended++
				alone = alone || t.first
			case u.body[i+1].kind == bar:
				return "" // it ends an alternative too
			default:
				inner++
			}
		}
	}
	all, yacc := ended == len(r.rules), r.rules[0].arrow.text == ":" && mark.text == ";"
	switch {
	case ended == 0:
	case all && alone, all && yacc && r.EBNF == Guess:
		return mark.text
	case r.EBNF == No:
	case all && (mark.text == "." || mark.text == ";" && inner == 0 && (bars || ended > 1)):
		r.Notef(mark.from, "the final %[1]s of each rule is read as its end; write '%[1]s' or set notation = \"plain\" if it is a terminal", mark.text)
		return mark.text
	case all, yacc, ended > 1 && ended == len(r.rules)-1, mark.text == "." && 2*ended >= len(r.rules) && inner == 0 && ended > 1:
		r.Notef(mark.from, "the final %[1]s is read as a terminal; write '%[1]s' or set notation = \"plain\" to say so, or remove it if it only ends the rule", mark.text)
	}
	return ""
}

// checkLooseLines deals with lines that have neither a head nor a bar.
func (r *reader) checkLooseLines(u *rule) {
	// The standards of C and Java give each alternative a line below the head.
	listed := !r.ebnf && !u.closed && len(u.loose) > 0 && u.arrow.text == ":" && u.body[0].first &&
		!slices.ContainsFunc(u.body, func(t token) bool { return t.kind == bar })
	for _, i := range u.loose {
		if i >= len(u.body) {
			break // it was the terminator
		}
		t, before := u.body[i], u.body[i-1]
		switch indented := t.indent > u.head.indent; {
		case u.closed && !(before.kind == punct && before.text == r.terminator):
		case r.ebnf && !before.is(";.") && (indented || t.is(")]}") || before.is("([{,")):
		case !indented || r.ebnf || u.closed:
			r.noArrow(u.body[i:])
		case listed:
			r.NoteOncef(t.from, "each line below a head is read as one alternative; begin it with | to say so, or join the lines")
		default:
			r.Notef(t.from, "this line is read as continuing the one above; begin it with | if it is another alternative, or join the two")
		}
	}
	if listed {
		var body []token
		for i, t := range u.body {
			if i > 0 && t.first {
				body = append(body, token{kind: bar, text: "|", from: t.from, to: t.from, spaced: true})
			}
			body = append(body, t)
		}
		u.body = body
	}
}
