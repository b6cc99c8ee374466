package textbook

import (
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/notation/internal/draft"
)

// An ebnfParser reads the body of one rule by recursive descent:
//
//	choices  = sequence { "|" sequence }
//	sequence = { postfix | postfix "-" postfix | number "*" primary }
//	postfix  = primary { "?" | "*" | "+" | "..." }
//	primary  = symbol | class | span | group
//	group    = "(" choices ")" | "[" choices "]" | "{" choices "}"
//
// The result is a tree of draft.Expr, which draft.Expand turns into productions.
type ebnfParser struct {
	*reader
	head       string  // of the rule
	rest       []token // of its body
	end        int     // of the last token taken
	limit      int     // where the text of the rule ends
	depth      int
	commas     bool // they join the elements of a sequence, as in ISO EBNF
	phrases    bool // a name may have several words
	failed     bool // the rule has had its error
	dots       bool // ... repeats and braces only group, as in the SQL standard
	exceptions []exception
}

// readEBNF adds the productions of the rules, with brackets and * + ? as operators.
func (r *reader) readEBNF() {
	p := &ebnfParser{reader: r, commas: r.rules[0].arrow.text == "=" && (!r.unquoted || r.terminator != "")}
	for _, u := range r.rules {
		p.phrases = p.phrases || u.head.kind == word && strings.Contains(u.head.text, " ")
	}
	if i := slices.IndexFunc(r.tokens, isRepeatingDots); i >= 0 {
		p.dots = true
		r.Notef(r.tokens[i].from, "... is read as one or more and braces as a mere group, as in the SQL standard; "+
			"write ( )+ to say so, or '...' for a terminal")
	}
	rules := make([]draft.Rule, len(r.rules))
	for i, u := range r.rules {
		p.head, p.rest, p.end, p.failed = u.head.text, u.body, u.arrow.to, false
		p.limit = r.ruleEnd(i)
		if len(u.body) == 1 && u.body[0].is("()[]{}") { // alone, it can be no operator
			u.body[0].kind = quoted
		}
		if len(u.body) == 0 && u.arrow.commented {
			r.Notef(u.head.from, "%s is defined by a comment alone, so it is read as empty; "+
				"replace its rule with a %%token line, or write ε", p.head)
		}
		rules[i] = draft.Rule{Head: p.head, Choices: p.choices()}
		rules[i].Choices[0].Offset = u.head.from
		if len(p.rest) > 0 {
			p.fail(p.rest[0], "this %[1]s closes nothing; as a terminal, it is written '%[1]s'", p.rest[0].text)
		}
	}
	p.resolveExceptions(rules)
	r.ResolveClasses(rules, !r.ofCharacters)
	r.Expand(rules)
}

// fail reports the first mistake of a rule, and gives up the rest of the rule.
func (p *ebnfParser) fail(t token, format string, args ...any) {
	if !p.failed {
		p.Errorf(t.from, format, args...)
	}
	p.failed, p.rest = true, nil
}

// peek returns the token i ahead; past the end, a bar.
func (p *ebnfParser) peek(i int) token {
	if i < len(p.rest) {
		return p.rest[i]
	}
	return token{kind: bar, from: p.end, spaced: true}
}

// take consumes n tokens, and returns them as one.
func (p *ebnfParser) take(n int) token {
	t := join(p.rest[:n])
	p.rest, p.end = p.rest[n:], t.to
	return t
}

func endsSequence(t token) bool { return t.kind == bar || t.is(")]}") }

// choices = sequence { "|" sequence }
func (p *ebnfParser) choices() []draft.Sequence {
	choices := []draft.Sequence{p.sequence()}
	for len(p.rest) > 0 && p.rest[0].kind == bar {
		p.take(1)
		// In "a" | … | "z" the ellipsis stands for what lies between.
		if n, last := p.ellipsis(0), choices[len(choices)-1].Items; n > 0 && len(last) == 1 && p.peek(n).kind == bar {
			low, high := onlyRune(last[0].Ref.Name), onlyRune(p.peek(n+1).text)
			if !isCharRange(low, high) {
				p.fail(p.rest[0], "cannot tell what this ellipsis stands for; "+
					"list the alternatives, or put it in quotes")
				break
			}
			t := p.take(n)
			choices = append(choices, characters(t, draft.CharSet{{Low: low + 1, High: high - 1}})...)
			continue
		}
		choices = append(choices, p.sequence())
	}
	return choices
}

// ellipsis returns how many tokens make the ellipsis that is i ahead, or 0.
func (p *ebnfParser) ellipsis(i int) int {
	switch {
	case p.peek(i).kind == punct && isEllipsis(p.peek(i).text):
		return 1
	case !p.peek(i).is(".") || !p.peek(i+1).is("."):
		return 0
	case p.peek(i + 2).is("."):
		return 3
	}
	return 2
}

// sequence = { postfix | postfix "-" postfix | number "*" primary }
func (p *ebnfParser) sequence() draft.Sequence {
	s := draft.Sequence{Offset: p.peek(0).from}
	for first := true; !endsSequence(p.peek(0)) && p.Pass(1); first = false {
		t := p.peek(0)
		s.Prec = p.claimPrec(s.Prec, t.from)
		switch {
		case t.is(",") && p.commas && !first:
			p.take(1)
		case t.is("-") && len(s.Items) > 0 && !endsSequence(p.peek(1)) && (!p.unquoted || p.ofCharacters):
			s.Items[len(s.Items)-1] = p.exception(s.Items[len(s.Items)-1])
		case t.kind == word && p.commas && isNumber(t.text) && p.peek(1).is("*") && !endsSequence(p.peek(2)):
			s.Items = append(s.Items, p.copies()...)
		case p.isEmpty(t, first && endsSequence(p.peek(1))):
			p.take(1)
		default:
			s.Items = append(s.Items, p.postfix(p.primary()))
		}
	}
	end := p.limit
	if len(p.rest) > 0 {
		end = p.rest[0].from
	}
	s.Prec = p.claimPrec(s.Prec, end)
	return s
}

// copies reads the 3 * x of ISO EBNF.
func (p *ebnfParser) copies() []*draft.Expr {
	const most = 1000
	t := p.take(1)
	p.take(1)
	n, err := strconv.Atoi(t.text)
	e := p.primary()
	tooLarge := false
	draft.Walk(e.Choices, func(*draft.Expr) { tooLarge = tooLarge || !p.Spend(n) })
	if err != nil || n > most {
		p.fail(t, "a repetition count can be at most %d", most)
		return nil
	}
	if tooLarge || !p.Spend(n) {
		p.rest = nil
		return nil
	}
	return slices.Repeat([]*draft.Expr{e}, n)
}

// postfix applies the operators that follow the primary e.
func (p *ebnfParser) postfix(e *draft.Expr) *draft.Expr {
	for n := 0; ; n++ {
		t := p.peek(0)
		if t.is("-") && e.Op == draft.Star && !t.spaced && (endsSequence(p.peek(1)) || p.peek(1).is(",")) {
			e.Op, e.To = draft.Plus, p.take(1).to // {x}- of ISO EBNF
			continue
		}
		if isRepeatingDots(t) && e.Op == draft.Optional { // [ x ]... is x*
			e.Op, e.To = draft.Star, p.take(1).to
			return e
		}
		if isRepeatingDots(t) {
			return draft.Repeat(e, "+", p.take(1).to)
		}
		if !t.is("?*+") || t.is("?") && t.spaced && p.commas {
			return e
		}
		if n == 2 {
			p.fail(t, "too many operators in a row; as a terminal, %[1]s is written '%[1]s'", t.text)
			return e
		}
		looksInfix := t.spaced && !endsSequence(p.peek(1)) && e.Op == draft.Symbol // as in a + b
		if looksInfix && p.unquoted {
			p.Notef(t.from, "this %[1]s is read as a terminal; "+
				"write '%[1]s' to say so, or drop the space before it for the operator", t.text)
			return e
		}
		if looksInfix && !t.is("?") {
			p.Notef(t.from, "this %[1]s is read as a repetition of %[2]s; "+
				"write %[2]s%[1]s to say so, or '%[1]s' for a terminal", t.text, draft.Brief(p.Text[e.From:e.To]))
		}
		e = draft.Repeat(e, t.text, p.take(1).to)
	}
}

// primary = symbol | class | span | group
func (p *ebnfParser) primary() *draft.Expr {
	t, n := p.peek(0), 1 // n counts the tokens of a symbol
	switch {
	case p.bareClassSize() > 0:
		return p.class(p.take(p.bareClassSize()))
	case t.is("([{"):
		return p.group()
	case t.kind == class:
		return p.class(p.take(1))
	case p.isSpan():
		return p.span()
	case t.is("?") && p.commas:
		if size := slices.IndexFunc(p.rest[1:], func(t token) bool { return t.is("?") }); size > 0 {
			return p.specialSequence(size)
		}
	case t.kind == word && p.phrases:
		for p.peek(n).kind == word && !p.peek(n).first {
			n++
		}
	case t.kind == punct || t.kind == arrow:
		for continuesSign(p.peek(n)) {
			n++
		}
		if p.isStraySign(t, p.peek(n)) {
			p.Notef(t.from, "%[1]s is no operator here and is read as a terminal; write '%[1]s' to say so", t.text)
		}
	}
	return p.leaf(p.take(n))
}

// continuesSign reports whether t belongs to the sign before it, as the = of <= does.
func continuesSign(t token) bool {
	return t.bare() && t.kind != word && !t.spaced && !t.is("()[]{}?*+,")
}

// specialSequence reads the ? any text ? of ISO EBNF as a terminal. The text has size tokens.
func (p *ebnfParser) specialSequence(size int) *draft.Expr {
	open := p.take(1)
	name := p.take(size)
	closer := p.take(1)
	name.kind, name.from, name.to = quoted, open.from, closer.to
	if !p.isDeclared(name.text) {
		p.Notef(open.from, "this special sequence is read as a terminal; give it a pattern with %%token %s /…/",
			quote(name.text))
	}
	return p.leaf(name)
}

// isStraySign reports whether a bare sign looks like an operator of another notation, given the token after it.
func (p *ebnfParser) isStraySign(t, next token) bool {
	switch {
	case t.is("/!&~^@."), isStrongArrow(t) && p.rules[0].arrow.text == "=":
		return true
	case t.is("%"): // as in {% and %x41
		return !p.operators[t.text] && !(p.unquoted && t.spaced && next.spaced)
	case t.text == ":": // as in :+
		return next.is("*+?") && !next.spaced
	}
	return t.is("*+?") && next.is("([{") && !next.spaced
}

// leaf returns the element for one symbol. In a grammar of characters, that may be several terminals.
func (p *ebnfParser) leaf(t token) *draft.Expr {
	if p.isEmpty(t, false) {
		return &draft.Expr{Op: draft.Group, Choices: make([]draft.Sequence, 1), From: t.from, To: t.to}
	}
	last := p.depth == 0 && p.peek(0).kind == bar
	var items []*draft.Expr
	for _, ref := range p.spell(t, p.head, last) {
		items = append(items, &draft.Expr{Ref: ref, From: t.from, To: t.to})
	}
	if len(items) == 1 {
		return items[0]
	}
	choices := []draft.Sequence{{Items: items, Offset: t.from}}
	return &draft.Expr{Op: draft.Group, Choices: choices, From: t.from, To: t.to}
}

// bracketOps holds the meaning of each opening bracket.
var bracketOps = map[string]draft.Op{"(": draft.Group, "[": draft.Optional, "{": draft.Star}

// group = "(" choices ")" | "[" choices "]" | "{" choices "}"
func (p *ebnfParser) group() *draft.Expr {
	open := p.take(1)
	e := &draft.Expr{Op: bracketOps[open.text], From: open.from}
	p.depth++
	if p.depth > draft.MaxNesting {
		p.fail(open, draft.TooDeep)
	}
	e.Choices = p.choices()
	p.depth--
	if closer := closerOf(open.text); p.peek(0).is(closer) {
		p.take(1)
	} else {
		p.fail(open, "this %[1]s has no closing %[2]s; as a terminal, it is written '%[1]s'", open.text, closer)
	}
	e.To = p.end
	next := p.peek(0)
	isOperand := next.is("?*+") && !(p.unquoted && next.spaced && !endsSequence(p.peek(1)))
	// An operator after a bracket says how often its contents occur, so the bracket does not.
	if e.Op != draft.Group && !p.failed && (isOperand && !next.is("?") || p.dots && open.is("{")) {
		e.Op, e.Text = draft.Group, draft.Brief("("+p.Text[open.to:min(e.To-1, open.to+maxName)]+")")
		if isOperand && (open.is("[") || next.is("+")) {
			p.Notef(open.from, "%s and %s only group here, since %s follows them; write parentheses to say so",
				open.text, closerOf(open.text), next.text)
		}
		return e
	}
	if len(e.Choices) == 1 && !isOperand && !isRepeatingDots(next) {
		p.checkNeedlessBrackets(e, open)
	}
	return e
}

// checkNeedlessBrackets deals with the brackets of ( E ) and { S* }, which would do nothing as operators.
// In a text that quotes no terminal, they become terminals.
func (p *ebnfParser) checkNeedlessBrackets(e *draft.Expr, open token) {
	items := e.Choices[0].Items
	holdsRepetition := len(items) == 1 && (items[0].Op == draft.Star || items[0].Op == draft.Plus)
	switch {
	case (e.Op == draft.Group || holdsRepetition) && p.unquoted && !p.ofCharacters && !p.dots:
		closer := closerOf(open.text)
		p.Notef(open.from, `%[1]s and %[2]s are read as terminals here; `+
			`write '%[1]s' and '%[2]s' to say so, or set notation = "ebnf" for the operator`, open.text, closer)
		e.Op = draft.Group
		e.Choices[0].Items = slices.Concat(literal(open, open.text).Items, items, literal(open, closer).Items)
	case e.Op == draft.Group && p.EBNF == Guess && len(items) == 1 && items[0].Op == draft.Symbol:
		p.Notef(open.from, `these parentheses only group; `+
			`set notation = "ebnf" to say so, or write '(' and ')' if they are terminals`)
	}
}
