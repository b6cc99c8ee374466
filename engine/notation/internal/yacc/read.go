// Package yacc reads the productions of yacc and Bison files, and writes
// grammars as such files.
package yacc

import (
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

// A key is a symbol as the file writes it.
type key struct {
	kind kind
	text string
}

type production struct {
	head   string
	body   []token
	offset int
}

type reader struct {
	draft.Cursor
	ahead       []token
	productions []production
	declared    map[string]bool
	typed       map[string]bool   // the tokens that are declared with a type, and so stand for many texts
	aliases     map[string]string // the token that each alias stands for
	ends        map[string]bool   // the tokens of number 0
}

// Read reads the text of d.
func Read(d *draft.Draft) {
	r := &reader{
		Cursor:   draft.Cursor{Draft: d},
		declared: make(map[string]bool), typed: make(map[string]bool),
		aliases: make(map[string]string), ends: map[string]bool{"YYEOF": true},
	}
	inRules, recovering := false, false
	for r.peek(0).kind != end && r.Spend(0) {
		switch t := r.peek(0); {
		case t.is("%%") && (inRules || r.productions != nil):
			r.resolve() // the rest is the user's code
			return
		case t.is("%%"):
			inRules = true
			r.take()
		case t.kind == directive:
			r.declaration()
		case r.atRule():
			r.rule()
		case t.is(";"), t.kind == code:
			r.take()
		default:
			if r.take(); !recovering {
				r.Errorf(t.offset, "expected a declaration, or a rule such as exp : exp '+' term ;")
			}
			recovering = true
			continue
		}
		recovering = false
	}
	r.resolve()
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
	return r.peek(0).kind == name && (r.peek(1).is(":") || r.peek(1).kind == code && r.peek(1).text == "[" && r.peek(2).is(":"))
}

func (r *reader) atBoundary() bool {
	t := r.peek(0)
	return t.kind == end || t.is("%%") || t.is(";") || r.atRule()
}

func (r *reader) declaration() {
	d := r.take()
	precedence := slices.Contains([]string{"%left", "%right", "%nonassoc", "%precedence", "%binary"}, d.text)
	if precedence {
		r.notePrecedence(d)
	}
	declares := d.text == "%token" || d.text == "%term"
	for last, typed := "", false; !r.atBoundary() && r.peek(0).kind != directive; {
		switch t := r.take(); {
		case t.kind == name && d.text == "%start":
			r.SetStart(t.offset, t.text)
		case t.kind == name && (declares || precedence):
			r.declared[t.text], last = true, t.text
			r.typed[t.text] = r.typed[t.text] || typed
		case t.kind == code && t.text == "<":
			typed = true
		case t.kind == alias && declares && last != "":
			r.aliases[t.text], last = last, ""
		case t.kind == number && t.text == "0" && last != "":
			r.ends[last] = true
		case t.kind == character:
			last = ""
		}
	}
}

func (r *reader) notePrecedence(t token) {
	r.NoteOncef(t.offset, "precedence and associativity are left out, so the grammar may be ambiguous; write a rule for each level of precedence")
}

func (r *reader) rule() {
	head := r.take()
	for !r.take().is(":") {
	}
	p := production{head: head.text, offset: head.offset}
	for {
		// Semicolons are optional, and a bar may even follow one.
		for r.peek(0).is(";") && (r.peek(1).is(";") || r.peek(1).is("|")) {
			r.take()
		}
		if r.atBoundary() {
			r.productions = append(r.productions, p)
			return
		}
		switch t := r.take(); {
		case t.is("|"):
			r.productions = append(r.productions, p)
			p = production{head: head.text, offset: r.peek(0).offset}
		case t.isSymbol():
			if t.text != "" {
				p.body = append(p.body, t)
			}
		case t.kind == code, t.is("=") && r.peek(0).kind == code, t.kind == directive && t.text == "%empty":
		case t.kind == directive:
			r.annotation(t)
		default:
			r.Errorf(t.offset, "unexpected %s in the rule of %s; a terminal of one character is written in single quotes", t.text, head.text)
		}
	}
}

func (r *reader) annotation(t token) {
	switch t.text {
	case "%prec":
		r.notePrecedence(t)
	case "%dprec", "%merge":
		r.NoteOncef(t.offset, "%%dprec and %%merge are left out, so the grammar may be ambiguous")
	case "%?":
		r.NoteOncef(t.offset, "predicates are left out, so the grammar may accept more than the parser does")
	case "%expect", "%expect-rr":
	default:
		r.Errorf(t.offset, "%s cannot stand in a rule; is a semicolon missing before it?", t.text)
	}
	if !r.atBoundary() {
		r.take()
	}
}

// identity returns the same key for a token and its alias.
func (r *reader) identity(t token) key {
	if named, ok := r.aliases[t.text]; ok && t.kind == alias {
		return key{name, named}
	}
	return key{t.kind, t.text}
}

// resolve adds the productions. A token goes by its name if a rule uses that,
// and otherwise by its alias.
func (r *reader) resolve() {
	heads := make(map[string]bool)
	for _, p := range r.productions {
		if r.declared[p.head] && !heads[p.head] {
			r.Errorf(p.offset, "%s is declared as a token, so it cannot have a rule", p.head)
		}
		heads[p.head] = true
	}
	spellings, taken := make(map[key]string), make(map[string]bool)
	for _, k := range []kind{name, character, alias} {
		for _, p := range r.productions {
			for _, t := range p.body {
				if id := r.identity(t); t.kind == k && spellings[id] == "" && !(id.kind == name && heads[id.text]) {
					spellings[id] = r.spell(t, taken)
				}
			}
		}
	}
	for _, p := range r.productions {
		body := make([]grammar.Ref, len(p.body))
		for i, t := range p.body {
			switch id := r.identity(t); {
			case id.kind == name && heads[id.text]:
				body[i] = grammar.Ref{Name: id.text}
			case id.kind == name && r.ends[id.text]:
				body[i] = grammar.Ref{Name: grammar.EndName}
			default:
				body[i] = grammar.Ref{Name: spellings[id], Literal: true}
			}
		}
		r.AddRule(p.offset, p.head, body)
	}
}

func (r *reader) noteNoPatterns(t token) {
	name := t.text
	if t.kind == alias {
		name = strconv.Quote(name)
	}
	r.NoteOncef(t.offset, "a yacc file has no patterns, so tokens such as %[1]s match only their own names; to parse real text, save the grammar in plain notation and add lines such as %%token %[1]s /…/", name)
}

// spell chooses the spelling of a terminal at its first use.
func (r *reader) spell(t token, taken map[string]bool) string {
	switch {
	case r.Scanners[t.text] != nil:
	case t.kind == alias && r.typed[r.aliases[t.text]]:
		r.noteNoPatterns(t)
	case t.kind != name || r.ends[t.text] || strings.HasPrefix(t.text, "YY"):
	case r.declared[t.text] && t.text != "error":
		r.noteNoPatterns(t)
	case t.text == "error":
		r.Notef(t.offset, "yacc's error token is read as an ordinary terminal; its productions recover from nothing")
	default:
		r.Notef(t.offset, "%[1]s has neither a rule nor a declaration, and is read as a terminal; add %%token %[1]s to say so", t.text)
	}
	spelling := t.text
	for taken[spelling] {
		spelling = `"` + spelling + `"`
	}
	if taken[spelling] = true; spelling != t.text {
		r.Notef(t.offset, "another token is spelled %s too, so this one is called %s", t.text, spelling)
	}
	return spelling
}
