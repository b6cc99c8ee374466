package textbook

import (
	"slices"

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

// A reader holds what the steps have found out about one text.
type reader struct {
	*draft.Draft
	Options
	*scanner // the tokens, once nothing more is to be erased

	// From the directives:
	declared      map[string]int // the offset of each terminal's %token line; 0 if a scanner or a level stands for that
	bareNames     []token        // bare %token names, which must not be heads
	helpers       []int          // the offsets of Spec.Helpers
	levels        []levelLine
	operatorLines []operatorsLine
	operators     map[string]bool // the words of the levels, which are never cut apart
	mode          string          // the lexer mode of the token rules from here on
	endMarker     bool            // every bare $ is the end of input
	hasSkipRule   bool
	ofCharacters  bool // the text has %skip none, so each terminal is one character

	// From the layout:
	rules        []rule
	heads        map[string]bool // each head; true if it is ever written without angle brackets
	start        string
	statedStarts []token // what headings offer as the start symbol
	terminator   string  // what ends every rule, if anything does
	unquoted     bool    // the text is guessed to be EBNF but quotes nothing, so a bare sign may be a terminal

	// From the bodies:
	terminals   []token         // the first use of each bare terminal
	seen        map[string]bool // the spellings of those
	firstEnd    int             // where the end of input first stands, or 0
	used        map[string]bool // the nonterminals in bodies; nil until needed
	runTogether bool            // symbols have been cut apart, with a note
	noted       map[string]bool // the bare terminals that have had their note
}

// Read reads the text of d into d. The package comment lists its steps.
func Read(d *draft.Draft, options Options) {
	r := &reader{Draft: d, Options: options, declared: make(map[string]int), noted: make(map[string]bool)}
	r.tokenize()
	if !r.Pass(len(r.Text)) {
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
	if r.Pass(len(r.Text)) && !r.Failed() {
		r.review()
		r.suggestStart()
		r.allowMissingEOF()
	}
}

// tokenize scans the text in the dialect that it turns out to have.
func (r *reader) tokenize() {
	s := scan(withoutDisplayStyle(r.Text), dialect{angles: true})
	// Markup is erased first, since directives may have it too.
	latex := isLaTeX(s.tokens)
	s = r.erasing(s, (*page).unwrapFormulas)
	latex = latex || isLaTeX(s.tokens)
	if latex {
		s = scan(withoutLaTeX(s.text), s.dialect)
	}
	for _, offset := range s.directives {
		r.directive(offset)
	}
	r.declareScanned()
	s = r.erasing(s, (*page).dropAsides)
	s = r.erasing(s, (*page).unwrapSet)
	s = r.erasing(s, (*page).dropTitle)
	s = r.erasing(s, (*page).dropInnerNumbers)
	if r.EBNF != No {
		s = r.erasing(s, (*page).splitColumns)
	}
	s = r.settleDialect(s)
	r.scanner = s
	if s.markdown != "" {
		r.Notef(s.markdownAt, "the Markdown marks of %s are left out, as are any like them; "+
			"remove them to say so, or quote them if they are terminals", s.markdown)
	}
	r.scanLevels(latex)
	isQuoted := func(t token) bool { return t.kind == quoted }
	r.unquoted = s.ebnf && r.EBNF == Guess && !slices.ContainsFunc(s.tokens, isQuoted)
}

// settleDialect decides on EBNF and on angle brackets. It scans the text again if that changes its tokens.
func (r *reader) settleDialect(s *scanner) *scanner {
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
		return scan(s.text, d)
	}
	return s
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
		isHead := t.kind == quoted && t.text != "" && r.tokens[i+1].kind == arrow
		if isHead && (i == 0 || r.tokens[i-1].is(".;")) && r.EBNF == Guess {
			names[t.text] = true
			r.NoteOncef(t.from, "%s has a rule, so it is read as a nonterminal wherever it stands in quotes; "+
				"write <%s> to say so", quote(t.text), t.text)
		}
	}
	for i, t := range r.tokens {
		if (t.kind == quoted || t.kind == word) && names[t.text] {
			r.tokens[i].kind = angled
		}
	}
}

// doubtOptions records that the text may be meant to be read with other options.
func (r *reader) doubtOptions(assumption, change string, other Options) {
	r.DoubtText(assumption, change, func(d *draft.Draft) { Read(d, other) })
}
