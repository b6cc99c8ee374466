// Package yacc reads the productions and precedence of yacc and Bison files,
// and writes grammars as such files.
//
// Declarations may follow the rules that they concern. So the whole file is parsed first
// (scan.go, read.go, declare.go), and its symbols get their spellings afterwards (resolve.go).
// Outside programs use this package through package notation.
package yacc

import (
	"slices"
	"strings"

	"lookahead/engine/notation/internal/draft"
)

type production struct {
	head   string
	body   []token // symbols, and the actions that are not the last
	prec   token   // what its %prec names, if that is a symbol
	offset int
}

type reader struct {
	draft.Cursor
	declarations
	ahead       []token
	productions []production
}

// Read reads the text of d.
func Read(d *draft.Draft) {
	d.Spec.Yacc = make(map[string]string)
	r := &reader{Cursor: draft.Cursor{Draft: d}, declarations: newDeclarations()}
	r.file()
	r.addStart()
	r.addExpectation()
	r.resolve()
}

// file reads the declarations and the rules, up to the second %%.
func (r *reader) file() {
	inRules := false
	recovering := false // the last token was an error, so the next one gets no message
	for r.peek(0).kind != end && r.Pass(1) {
		switch t := r.peek(0); {
		case t.is("%%") && (inRules || r.productions != nil):
			return // the rest is the user's code
		case t.is("%%"):
			inRules = true
			r.take()
		case t.kind == directive:
			r.declare(r.take(), r.arguments())
		case r.atRule():
			r.rule()
		case t.is(";"), t.kind == code:
			r.take()
		default:
			r.take()
			if !recovering {
				r.Errorf(t.offset, "expected a declaration, or a rule such as exp : exp '+' term ;")
			}
			recovering = true
			continue
		}
		recovering = false
	}
}

// peek never looks past %%, after which anything may come.
func (r *reader) peek(i int) token {
	for len(r.ahead) <= i {
		if n := len(r.ahead); n > 0 && r.ahead[n-1].is("%%") {
			return token{}
		}
		r.ahead = append(r.ahead, scan(&r.Cursor))
	}
	return r.ahead[i]
}

func (r *reader) take() token {
	t := r.peek(0)
	r.ahead = slices.Delete(r.ahead, 0, 1)
	return t
}

// atRule reports whether a head and its colon come next.
func (r *reader) atRule() bool {
	return r.peek(0).kind == name && (r.peek(1).is(":") || r.peek(1).opens("[") && r.peek(2).is(":"))
}

func (r *reader) atBoundary() bool {
	t := r.peek(0)
	return t.kind == end || t.is("%%") || t.is(";") || r.atRule()
}

// arguments takes what follows the directive of a declaration.
func (r *reader) arguments() []token {
	var list []token
	for !r.atBoundary() && r.peek(0).kind != directive {
		list = append(list, r.take())
	}
	return list
}

// rule = name ":" alternative { "|" alternative }
func (r *reader) rule() {
	head := r.take()
	for !r.take().is(":") { // a [label] may come before the colon
	}
	r.alternative(head.text, head.offset)
	for {
		// Semicolons are optional, and a bar may even follow one.
		for r.peek(0).is(";") && (r.peek(1).is(";") || r.peek(1).is("|")) {
			r.take()
		}
		if !r.peek(0).is("|") {
			return
		}
		r.take()
		r.alternative(head.text, r.peek(0).offset)
	}
}

// alternative reads the symbols, actions and annotations of one production.
func (r *reader) alternative(head string, offset int) {
	p := production{head: head, offset: offset}
	for !r.atBoundary() && !r.peek(0).is("|") {
		t := r.take()
		switch {
		case t.isSymbol(), t.isAction():
			p.body = append(p.body, t)
		case t.kind == directive:
			r.annotation(&p, t)
		case t.opens("<") && !r.peek(0).isAction():
			r.strayType(t)
		case t.kind == code, t.kind == character: // a label, a type or ''
		case t.is("=") && r.peek(0).kind == code: // old yacc writes = before an action
		default:
			r.Errorf(t.offset, "unexpected %s in the rule of %s; "+
				"a terminal of one character is written in single quotes", t.text, head)
		}
	}
	// An action is in mid-body if a symbol or another action follows it. The last runs when the production is reduced.
	if n := len(p.body); n > 0 && p.body[n-1].isAction() {
		p.body = p.body[:n-1]
	}
	r.productions = append(r.productions, p)
}

// strayType reports a <type> that no action follows. One that has swallowed a
// line break is more likely a sign without its quotes.
func (r *reader) strayType(t token) {
	if strings.Contains(t.written, "\n") {
		r.Errorf(t.offset, "this < has no closing > on its line; "+
			"a terminal of one character is written in single quotes")
	} else if strings.HasSuffix(t.written, ">") {
		r.Notef(t.offset, "%s is read as a type and left out; in a rule, a type stands before an action",
			draft.Brief(t.written))
	}
}

// annotation reads a directive that stands in the body of p.
func (r *reader) annotation(p *production, t token) {
	switch t.text {
	case "%empty":
	case "%prec":
		r.prec(p, t)
	case "%?": // its code follows, and counts as an action
		r.NoteOncef(t.offset, "predicates are left out, so the grammar may accept more than the parser does")
		if !r.peek(0).isAction() {
			r.skipArgument()
		}
	case "%dprec", "%merge":
		r.NoteOncef(t.offset, "%%dprec and %%merge are left out, so the grammar may be ambiguous")
		r.skipArgument()
	case "%expect", "%expect-rr":
		r.NoteOncef(t.offset, "the conflicts that one rule expects are left out; "+
			"only those of the whole grammar are read")
		r.skipArgument()
	default:
		// A declaration ends the rule before it, provided that a semicolon ends the declaration.
		arguments := r.arguments()
		hasBar := slices.ContainsFunc(arguments, func(t token) bool { return t.is("|") })
		if mayFollowRule(t.text) && !hasBar && r.peek(0).is(";") {
			r.declare(t, arguments)
		} else {
			r.Errorf(t.offset, "%s cannot stand in a rule; is a semicolon missing before it?", t.text)
		}
	}
}

func (r *reader) skipArgument() {
	if !r.atBoundary() && !r.peek(0).is("|") {
		r.take()
	}
}

func (r *reader) prec(p *production, t token) {
	switch {
	case r.atBoundary() || !r.peek(0).isSymbol():
		r.Notef(t.offset, "this %%prec names no token, and is left out; write it as in %%prec NEG or %%prec '-'")
	case p.prec.isSymbol():
		r.OnePrec(draft.Name{Spelling: p.prec.written}, draft.Name{Spelling: r.peek(0).written, Offset: t.offset})
	default:
		p.prec = r.peek(0)
	}
	r.skipArgument()
}
