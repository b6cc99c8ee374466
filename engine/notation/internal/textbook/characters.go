package textbook

import (
	"slices"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/notation/internal/draft"
)

// spell returns the symbols that t stands for. In a grammar of characters a
// terminal is cut into them, unless it is a declared token or operator.
func (r *reader) spell(t token, head string, last bool) []grammar.Ref {
	ref := r.symbol(t, head, last)
	isWhole := r.isDeclared(ref.Name) || r.operators[ref.Name] || t.kind != quoted && t.text == eofName
	if !r.ofCharacters || !ref.Literal || isWhole || !utf8.ValidString(ref.Name) {
		return []grammar.Ref{ref}
	}
	var refs []grammar.Ref
	for _, c := range ref.Name {
		refs = append(refs, grammar.Ref{Name: string(c), Literal: true})
	}
	return refs
}

// isOfCharacters reports whether %skip none would leave the terminals of g as they are.
func isOfCharacters(g *grammar.Grammar) bool {
	declared := make(map[string]bool)
	skipRules := 0
	for _, rule := range g.Lexicon().Tokens {
		declared[rule.Terminal] = true
		if dfa.Skips(rule) {
			skipRules++
		}
	}
	for t := range g.Terminals() {
		if utf8.RuneCountInString(g.Spelling(t)) > 1 && !declared[g.Spelling(t)] {
			return false
		}
	}
	return skipRules == 1
}

// bareClassSize returns how many tokens make the class that comes next, or 0. In a grammar of
// characters, a bracket such as [abc] is one if it has no space, no quotes and no name of a rule or token.
func (p *ebnfParser) bareClassSize() int {
	if !p.ofCharacters || !p.peek(0).is("[") {
		return 0
	}
	for n := 1; n < min(len(p.rest), maxName); n++ {
		switch t := p.rest[n]; {
		case t.spaced || t.kind > bar || t.is("[") || p.isHead(t.text) || p.isDeclared(t.text):
			return 0
		case t.is("]") && n > 1:
			return n + 1
		}
	}
	return 0
}

// An exception is A - B. It is context-free if both stand for sets of characters.
type exception struct {
	minus               token
	result, left, right *draft.Expr
}

// exception reads the - B that follows left.
func (p *ebnfParser) exception(left *draft.Expr) *draft.Expr {
	minus := p.take(1)
	right := p.postfix(p.primary())
	result := &draft.Expr{Op: draft.Class, From: left.From, To: p.end}
	p.exceptions = append(p.exceptions, exception{minus, result, left, right})
	return result
}

// resolveExceptions gives each exception its characters.
func (p *ebnfParser) resolveExceptions(rules []draft.Rule) {
	if len(p.exceptions) == 0 {
		return
	}
	s := charSets{reader: p.reader, choices: make(map[string][]draft.Sequence), pending: make(map[*draft.Expr]exception)}
	for _, u := range rules {
		s.choices[u.Head] = append(s.choices[u.Head], u.Choices...)
	}
	for _, x := range p.exceptions {
		s.pending[x.result] = x
	}
	for _, x := range p.exceptions {
		set, ok := s.of(x.result, 0)
		switch {
		case !ok:
			p.Errorf(x.minus.from, "an exception (A - B) is not context-free, unless both sides are single characters; "+
				"list what is left, or describe it with a %%token pattern; a minus sign is written '-'")
		case len(set) == 0:
			p.Errorf(x.minus.from, "this exception leaves no character")
		default:
			from, to := x.result.From, x.result.To
			*x.result = *p.anyOf(token{from: from, to: to, text: draft.Brief(p.Text[from:to])}, set)
			delete(s.pending, x.result)
			continue
		}
		x.result.Op = draft.Group
	}
}

// charSets finds the characters that parts of rules stand for.
type charSets struct {
	*reader
	choices map[string][]draft.Sequence // by head
	pending map[*draft.Expr]exception
}

// of returns the characters of e. It reports false unless every sentence of e is one character.
func (s charSets) of(e *draft.Expr, depth int) (draft.CharSet, bool) {
	if depth > draft.MaxNesting || !s.Spend(1+len(e.Chars)) {
		return nil, false
	}
	if x, isException := s.pending[e]; isException {
		left, ok := s.of(x.left, depth+1)
		if !ok {
			return nil, false
		}
		right, ok := s.of(x.right, depth+1)
		return left.Minus(right), ok
	}
	choices := e.Choices
	switch {
	case e.Op == draft.Class:
		return e.Chars, true
	case e.Op == draft.Symbol && e.Ref.Literal:
		c := onlyRune(e.Ref.Name)
		return draft.CharSet{{Low: c, High: c}}, c >= 0 && !s.isDeclared(e.Ref.Name)
	case e.Op == draft.Symbol:
		choices = s.choices[e.Ref.Name]
	case e.Op != draft.Group:
		return nil, false
	}
	if len(choices) == 0 || slices.ContainsFunc(choices, func(c draft.Sequence) bool { return len(c.Items) != 1 }) {
		return nil, false
	}
	var union []draft.Range
	for _, c := range choices {
		set, ok := s.of(c.Items[0], depth+1)
		if !ok {
			return nil, false
		}
		union = append(union, set...)
	}
	return draft.NewCharSet(union...), true
}
