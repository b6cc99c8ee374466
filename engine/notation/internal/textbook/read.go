// Package textbook reads and writes the notations of books and slides: plain
// rules, BNF, and the EBNF of Wirth, ISO and the W3C.
//
// A text is scanned into tokens, what stands around its rules is erased, and
// its lines are gathered into rules. Only then, with all heads known, are the
// bodies read: as EBNF, or as plain symbols, which may be run together.
package textbook

import (
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

// A Choice settles a question that the reader would otherwise guess.
type Choice int

// The choices.
const (
	Guess Choice = iota
	Yes
	No
)

// Options say whether a text is EBNF, and whether its symbols are run together.
// They take precedence over the text's own directives.
type Options struct{ EBNF, Compact Choice }

type reader struct {
	*draft.Draft
	Options
	*scanner
	rules         []rule
	loose         bool            // it is guessed to be EBNF, but quotes no terminal, so that signs may be either
	terminator    string          // what ends every rule, if anything does
	heads         map[string]bool // true if it is ever written without angle brackets
	start         string
	declared      map[string]int // the offset of each terminal's %token line; 0 if a scanner or a level stands for that
	bareNames     []token        // bare %token names, which must not be heads
	helpers       []int          // the offsets of Spec.Helpers
	levels        []levelLine
	operatorLines []operatorsLine
	operators     map[string]bool // the words of the levels, which are never cut apart
	mode          string          // the lexer mode of the token rules from here on
	endMarker     bool            // every bare $ is the end of input
	firstEnd      int             // where the end of input first stands, or 0
	terminals     []token         // the first use of each bare terminal
	seen          map[string]bool
	used          map[string]bool // the nonterminals in bodies; nil until needed
	stated        []token         // what headings offer as the start symbol
	runTogether   bool            // symbols have been cut apart, with a note
	noted         map[string]bool // the bare terminals that have had their note
	hasSkipRule   bool
	ofCharacters  bool // the text has %skip none
}

// Read reads the text of d.
func Read(d *draft.Draft, options Options) {
	r := &reader{Draft: d, Options: options, declared: make(map[string]int), noted: make(map[string]bool)}
	r.tokenize()
	if !r.Spend(0) {
		return
	}
	for _, m := range r.mistakes {
		r.Errorf(m.offset, "%s", m.message)
	}
	r.quotedHeads()
	r.gatherRules()
	if len(r.rules) == 0 || r.refuseTuple() {
		return
	}
	r.seen = make(map[string]bool, len(r.rules))
	r.heads = make(map[string]bool, len(r.rules))
	for _, rule := range r.rules {
		r.heads[rule.head.text] = r.heads[rule.head.text] || rule.head.kind != angled
	}
	r.takeStatedStart()
	r.start = r.Start(r.rules[0].head.text)
	r.checkPrecs()
	r.collectOperators()
	r.joinOperators()
	if r.ebnf {
		r.readEBNF()
	} else {
		r.readPlain()
	}
	r.addLevels()
	for _, line := range r.operatorLines {
		r.AddOperatorRule(line.head.from, line.head.text, line.rightAssoc)
	}
	r.checkDirectives()
	if !r.Failed() {
		r.review()
		r.suggestStart()
		r.allowMissingEOF()
	}
}

// tokenize scans the text in the dialect that it turns out to have.
func (r *reader) tokenize() {
	s := scan(withoutDisplayStyle(r.Text), dialect{angles: true})
	latex := isLaTeX(s.tokens)
	s = r.edit(s, (*page).unwrapFormulas)
	latex = latex || isLaTeX(s.tokens)
	if latex {
		s = scan(withoutLaTeX(s.text), s.dialect)
	}
	for _, offset := range s.directives {
		r.directive(offset)
	}
	r.declareScanned()
	s = r.edit(s, (*page).dropAsides)
	s = r.edit(s, (*page).unwrapSet)
	s = r.edit(s, (*page).dropTitle)
	s = r.edit(s, (*page).dropInnerNumbers)
	if r.EBNF != No {
		s = r.edit(s, (*page).splitColumns)
	}
	// Unless some head is in angle brackets, they are terminals, as in <b>.
	d, hasAngles := dialect{}, false
	for i, t := range s.tokens {
		hasAngles = hasAngles || t.kind == angled
		d.angles = d.angles || t.kind == angled && i+1 < len(s.tokens) && s.tokens[i+1].kind == arrow
	}
	d.ebnf = r.EBNF == Yes || r.EBNF == Guess && r.guessEBNF(s)
	if d.ebnf && hasAngles {
		d.angles = true
	}
	if d.ebnf || hasAngles && !d.angles {
		s = scan(s.text, d)
	}
	r.scanner = s
	if s.markdown != "" {
		r.Notef(s.markdownAt, "the Markdown marks of %s are left out, as are any like them; "+
			"remove them to say so, or quote them if they are terminals", s.markdown)
	}
	r.scanLevels(latex)
	r.loose = d.ebnf && r.EBNF == Guess && !slices.ContainsFunc(s.tokens, func(t token) bool { return t.kind == quoted })
}

// quotedHeads turns the quoted names that head rules into nonterminals, as they
// are in Grammophone, whose rules all have a terminator.
func (r *reader) quotedHeads() {
	n := len(r.tokens)
	if n == 0 || !r.tokens[n-1].is(".;") || r.ebnf {
		return
	}
	names := make(map[string]bool)
	for i, t := range r.tokens[:n-1] {
		if t.kind == quoted && t.text != "" && r.tokens[i+1].kind == arrow && (i == 0 || r.tokens[i-1].is(".;")) && r.EBNF == Guess {
			names[t.text] = true
			r.NoteOncef(t.from, "%s has a rule, so it is read as a nonterminal wherever it stands in quotes; write <%s> to say so", quote(t.text), t.text)
		}
	}
	for i, t := range r.tokens {
		if (t.kind == quoted || t.kind == word) && names[t.text] {
			r.tokens[i].kind = angled
		}
	}
}

func (r *reader) isHead(name string) bool {
	_, ok := r.heads[name]
	return ok
}

func (r *reader) isDeclared(name string) bool {
	_, ok := r.declared[name]
	return ok
}

// isEmpty reports whether t stands for the empty string.
func (r *reader) isEmpty(t token, alone bool) bool {
	if t.kind == quoted {
		return t.text == ""
	}
	degree := emptiness(t.text)
	switch {
	case degree == notEmpty, r.heads[t.text], t.kind == angled && r.isHead(t.text):
		return false
	case degree == alwaysEmpty:
		return true
	case !alone || r.isDeclared(t.text):
		return false
	case degree == maybeEmpty && t.kind != angled, r.seen[t.text]:
		r.NoteOncef(t.from, "%s is read as the empty string; write ε for that, or %s for a terminal", t.text, quote(t.text))
	}
	return true
}

// symbol returns what t refers to. Last says that it ends a production of head.
func (r *reader) symbol(t token, head string, last bool) grammar.Ref {
	bare, isHead := r.heads[t.text]
	switch {
	case t.kind == quoted:
		if isPadded(t.text) && strings.Contains(r.Text[t.from:t.to], t.text) {
			r.Notef(t.from, `%s is read as one terminal, spaces included; a quote that is itself a terminal is written '"' or "'"`, r.Text[t.from:t.to])
		}
		if bare && r.terminator == "." && !r.ebnf {
			r.NoteOncef(t.from, "%s is read as a terminal, where Grammophone would see the nonterminal; drop the quotes for that", quote(t.text))
		}
		return grammar.Ref{Name: t.text, Literal: true}
	case isHead && (bare || t.kind == angled):
		return grammar.Ref{Name: t.text}
	case isHead:
		if t.text != head {
			r.Notef(t.from, "%[1]s is read as a terminal; write <%[1]s> for the nonterminal, or %s for the terminal", t.text, quote(t.text))
		}
		return grammar.Ref{Name: t.text, Literal: true}
	case t.text == grammar.EndName && (r.endMarker || last && head == r.start):
		if r.firstEnd == 0 {
			r.firstEnd = t.from
		}
		return grammar.Ref{Name: t.text}
	case t.text == grammar.EndName:
		r.NoteOncef(t.from, "this $ does not end a production of the start symbol, so it is read as a terminal; write '$' for that, or add the line %%end $ to make it the end of input")
	case !r.seen[t.text]:
		r.seen[t.text] = true
		r.terminals = append(r.terminals, t)
	}
	return grammar.Ref{Name: t.text, Literal: true}
}

// doubtOptions records that the text may be meant to be read with other options.
func (r *reader) doubtOptions(assumption, change string, other Options) {
	r.DoubtText(assumption, change, func(d *draft.Draft) { Read(d, other) })
}
