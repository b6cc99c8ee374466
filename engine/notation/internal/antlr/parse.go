package antlr

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/internal/dfa"
	"lookahead/engine/notation/internal/draft"
)

// An op is the kind of a node.
type op uint8

const (
	reference op = iota // to a rule or a token
	spelled             // 'text'
	charSet             // [text]
	charRange           // 'text'..'last'
	wildcard
	negation // of the one item of the one alternative
	block    // ( alternatives )
	repeat   // the one item of the one alternative; text is ? * or +
)

// A node is an element of a parser rule or a lexer rule.
type node struct {
	op           op
	text         string
	chars, last  []rune // of a literal, which unlike text can be half a surrogate pair
	lazy         bool
	alternatives []alternative
	from, to     int
}

func (n *node) operand() *node { return n.alternatives[0].items[0] }

func (n *node) names(name string) bool { return n.op == reference && n.text == name }

func wrap(o op, operand *node) *node {
	return &node{op: o, alternatives: []alternative{{items: []*node{operand}}}, from: operand.from}
}

type alternative struct {
	items      []*node
	commands   []command
	offset     int
	rightAssoc bool
}

// A command is what follows -> in a lexer rule.
type command struct{ name, argument string }

type rule struct {
	name         string
	offset       int
	alternatives []alternative
	fragment     bool
	mode         string // empty for the default one
	anyCase      bool
	ownCase      bool // anyCase is the rule's own option, not the grammar's
}

// A file is what the parser finds. It may hold a lexer grammar and a parser
// grammar one after the other.
type file struct {
	parserRules, lexerRules []*rule
	tokens                  []string // those of tokens { … }
	numbered                int      // how many of those are a lexer's, which numbers them first
	anyCase                 bool
	name                    string
	isLexer, isParser       bool // by its header
	imports                 []link
	vocabulary              link
	hasCode                 bool // in a target language
}

// A parser reads one file by recursive descent.
type parser struct {
	draft.Cursor
	file
	token   token  // the next one
	lastEnd int    // where the token before it ends
	inLexer bool   // the current rule is a lexer rule, in which [ opens a set
	mode    string // that of the lexer rules from here on
	depth   int
	failed  bool // the current rule has had its error
}

// parse reads the text of d from an offset on.
func parse(d *draft.Draft, from int) file {
	p := &parser{Cursor: draft.Cursor{Draft: d, At: from}}
	p.advance()
	for p.token.kind != end && p.Pass(1) {
		p.failed = false
		p.item()
	}
	return p.file
}

func (p *parser) accept(text string) bool {
	found := p.token.is(text)
	if found {
		p.advance()
	}
	return found
}

func (p *parser) fail(offset int, format string, args ...any) {
	if !p.failed {
		p.Errorf(offset, format, args...)
	}
	p.failed = true
}

// skipPast skips up to the text and takes it. It stops at a semicolon.
func (p *parser) skipPast(text string) {
	for p.token.kind != end && !p.token.is(text) && !p.token.is(";") {
		p.advance()
	}
	p.inLexer = p.inLexer && text != ";"
	p.accept(text)
}

// item reads a rule or a declaration.
func (p *parser) item() {
	t := p.advance()
	switch next := p.token; {
	case t.is("@"):
		p.namedAction()
	case t.is(";"):
	case t.kind != name:
		p.fail(t.from, "expected a rule such as expr : expr '+' term ;")
		p.skipPast(";")
	case next.kind == action && t.is("options"):
		p.grammarOptions(p.advance())
	case next.kind == action && t.is("tokens"):
		list := withoutComments(p.advance().text)
		p.tokens = append(p.tokens, strings.FieldsFunc(list, func(r rune) bool { return !isNamePart(r) })...)
	case next.kind == action && t.is("channels"):
		p.advance()
	case next.kind == name && (t.is("grammar") || t.is("lexer") || t.is("parser")):
		p.header(t)
	case next.kind == name && t.is("import"):
		p.importList()
	case next.kind == name && t.is("mode"):
		p.mode = next.text
		if p.mode == dfa.DefaultMode {
			p.mode = ""
		}
		p.skipPast(";")
	case next.kind == name && (t.is("fragment") || t.is("public") || t.is("private") || t.is("protected")):
		p.rule(p.advance(), t.is("fragment"))
	case next.kind == brackets && t.is("catch"):
		p.advance()
		p.advance()
	case next.kind == action && t.is("finally"):
		p.advance()
	default:
		p.rule(t, false)
	}
}

// header reads the rest of "parser grammar Name;", of which first is the first word.
func (p *parser) header(first token) {
	p.accept("grammar")
	p.name, p.mode = p.token.text, ""
	p.isLexer, p.isParser = p.isLexer || first.is("lexer"), first.is("parser")
	p.skipPast(";")
}

// importList reads the rest of "import A, label = B;".
func (p *parser) importList() {
	for more := true; more && p.token.kind == name; more = p.accept(",") {
		t := p.advance()
		if p.accept("=") {
			t = p.advance()
		}
		p.imports = append(p.imports, link{t.text, t.from})
	}
	p.skipPast(";")
}

func (p *parser) namedAction() {
	p.hasCode = true
	for p.token.kind == name || p.token.is("::") {
		p.advance()
	}
	if t := p.advance(); t.kind != action {
		p.fail(t.from, "expected an action in braces")
	}
}

// rule = name { arguments | options | named action } ":" alternatives ";". The name has been taken.
func (p *parser) rule(head token, fragment bool) {
	r := &rule{name: head.text, offset: head.from, fragment: fragment, mode: p.mode, anyCase: p.anyCase}
	for !p.token.is(":") && !p.failed {
		switch t := p.token; {
		case t.kind == brackets, t.is("returns"), t.is("locals"):
			p.advance()
		case p.accept("throws"), p.accept(","):
			p.advance()
		case p.accept("options"):
			r.setOptions(p.advance())
		case p.accept("@"):
			p.namedAction()
		default:
			p.fail(t.from, "expected a colon after %s", r.name)
		}
	}
	p.inLexer = isTokenName(r.name)
	if p.accept(":") {
		r.alternatives = p.alternatives()
		r.alternatives[0].offset = r.offset
	}
	switch t := p.token; {
	case t.is(":"), t.kind == end:
		p.fail(t.from, "the rule of %s has no closing semicolon", r.name)
	case !t.is(";"):
		p.fail(t.from, "unexpected %s in the rule of %s", draft.Brief(p.Text[t.from:t.to]), r.name)
	}
	if p.inLexer {
		p.lexerRules = append(p.lexerRules, r)
	} else {
		p.parserRules = append(p.parserRules, r)
	}
	p.skipPast(";")
}

// alternatives = alternative { "|" alternative }
func (p *parser) alternatives() []alternative {
	list := []alternative{p.alternative()}
	for !p.failed && p.accept("|") {
		list = append(list, p.alternative())
	}
	return list
}

// alternative = { atom [ suffix ] | action | "<" option ">" } [ "#" label | "->" commands ]
func (p *parser) alternative() alternative {
	a := alternative{offset: p.token.from}
	for !p.failed && p.Pass(1) {
		switch t := p.token; {
		case t.kind == action:
			p.hasCode = true
			p.advance()
			if p.accept("?") {
				p.NoteOncef(t.from, "semantic predicates are left out, "+
					"so the grammar may accept other texts than ANTLR's parser does")
			} else if p.inLexer {
				p.NoteOncef(t.from, "lexer actions are left out; "+
					"if one skips or changes a token, the tokens here differ from ANTLR's")
			}
		case p.accept("<"):
			isRight := p.accept("assoc") && p.accept("=") && p.accept("right")
			a.rightAssoc = a.rightAssoc || isRight && a.items == nil
			p.skipPast(">")
		case p.accept("#"):
			p.advance()
		case p.inLexer && p.accept("->"):
			a.commands = p.commands()
		default:
			n := p.atom()
			if n == nil {
				return a
			}
			a.items = append(a.items, p.suffix(n))
		}
	}
	return a
}

// commands = command { "," command }, where command = name [ "(" argument ")" ]
func (p *parser) commands() []command {
	var list []command
	for more := true; more && p.token.kind == name; more = p.accept(",") {
		t := p.advance()
		initial, size := utf8.DecodeRuneInString(t.text) // ANTLR's generated lexers take Skip for skip
		c := command{name: string(unicode.ToLower(initial)) + t.text[size:]}
		if p.accept("(") {
			c.argument = p.token.text
			p.skipPast(")")
		}
		switch c.name {
		case "skip", "more", "channel", "type", dfa.SetMode, dfa.PushMode, dfa.PopMode:
		default:
			p.fail(t.from, "unknown lexer command %s", t.text)
		}
		list = append(list, c)
	}
	return list
}

// suffix = ( "?" | "*" | "+" ) [ "?" ]. It applies to n.
func (p *parser) suffix(n *node) *node {
	if t := p.token; t.is("?") || t.is("*") || t.is("+") {
		n = wrap(repeat, n)
		n.text = p.advance().text
		n.lazy = p.accept("?")
		n.to = p.lastEnd
	}
	return n
}

// atom = [ label "=" ] ( name | literal [ ".." literal ] | set | "." | "~" atom | "(" alternatives ")" )
//
// It returns nil if no atom comes next.
func (p *parser) atom() *node {
	t := p.token
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > draft.MaxNesting {
		p.fail(t.from, draft.TooDeep)
		return nil
	}
	n := &node{text: t.text, chars: t.chars, from: t.from}
	switch {
	case t.kind == name:
		p.advance()
		if p.accept("=") || p.accept("+=") {
			return p.atom() // the name was a label
		}
		if p.token.kind == brackets && !p.inLexer {
			p.advance()
		}
	case t.kind == literal:
		n.op = spelled
		if t.text == "" {
			p.fail(t.from, "a literal cannot be empty")
		}
		p.advance()
		if p.inLexer && p.accept("..") {
			n.op, n.last = charRange, p.advance().chars
		}
	case t.kind == brackets && p.inLexer:
		n.op = charSet
		p.advance()
	case p.accept("."):
		n.op = wildcard
	case p.accept("~"):
		operand := p.atom()
		if operand == nil {
			p.fail(t.from, "expected a set after ~")
			return nil
		}
		n = wrap(negation, operand)
		n.from = t.from
	case p.accept("("):
		if p.accept("options") {
			p.advance()
		}
		p.accept(":")
		n.op, n.alternatives = block, p.alternatives()
		if !p.accept(")") {
			p.fail(t.from, "this ( has no closing )")
		}
	default:
		return nil
	}
	n.to = p.lastEnd
	if p.accept("<") {
		p.skipPast(">")
	}
	return n
}
