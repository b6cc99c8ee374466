package yacc

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

// A key tells symbols apart as Bison does: characters by their values, and
// aliases by the way they are written.
type key struct {
	kind kind
	text string
}

// The tokens that every file has.
var (
	errorKey = key{name, "error"}
	endKey   = key{name, "YYEOF"}
)

type level struct {
	assoc  grammar.Assoc
	tokens []token
	offset int
}

// A count is the argument of %expect or %expect-rr.
type count struct{ conflicts, offset int }

// declarations holds what the directives of a file say.
type declarations struct {
	declared      map[key]bool // by %token or by a level
	inToken       map[key]bool // declared by %token
	typed         map[key]bool // declared with a type, and so standing for many texts
	hasAlias      map[key]bool
	aliases       map[key]key    // the token that each alias stands for
	spelled       map[key]string // the spellings that comments give
	ends          map[key]bool   // the tokens of number 0
	starts        []token
	levels        []level
	expect        *count
	expectRR      *count
	glr           bool
	noDefaultPrec bool
}

func newDeclarations() declarations {
	return declarations{
		declared: make(map[key]bool),
		inToken:  make(map[key]bool),
		typed:    make(map[key]bool),
		hasAlias: map[key]bool{errorKey: true},
		aliases:  make(map[key]key),
		spelled:  make(map[key]string),
		ends:     map[key]bool{endKey: true},
	}
}

// identity returns one key for all the ways to write a token.
func (d *declarations) identity(t token) key {
	switch {
	case t.kind == name && t.text == "YYerror":
		return errorKey
	case t.kind != alias:
		return key{t.kind, t.text}
	}
	id := key{alias, t.written}
	if named, ok := d.aliases[id]; ok {
		return named
	}
	return id
}

// mayFollowRule reports whether Bison takes the directive between rules.
func mayFollowRule(directive string) bool {
	return slices.Contains([]string{
		"%token", "%term", "%nterm", "%type", "%start", "%left", "%right", "%nonassoc", "%binary", "%precedence",
		"%default-prec", "%no-default-prec", "%code", "%union", "%destructor", "%printer",
	}, directive)
}

// declare records a declaration. Those that concern only the generated code are passed over.
func (r *reader) declare(d token, arguments []token) {
	switch d.text {
	case "%token", "%term":
		r.declareTokens(arguments)
		r.declareAliases(arguments)
	case "%left", "%right", "%nonassoc", "%precedence":
		r.declareLevel(d, draft.Assoc(d.text[1:]), arguments)
	case "%binary":
		r.declareLevel(d, grammar.NonAssoc, arguments)
	case "%default-prec", "%no-default-prec": // the last one holds for the whole file
		r.noDefaultPrec = d.text == "%no-default-prec"
	case "%start":
		r.starts = append(r.starts, slices.DeleteFunc(arguments, func(t token) bool { return t.kind != name })...)
	case "%expect":
		r.expect = r.count(d, arguments)
	case "%expect-rr":
		r.expectRR = r.count(d, arguments)
	case "%glr-parser", "%nondeterministic-parser":
		r.glr = true
	case "%define":
		r.define(d, arguments)
	}
}

// define notes the variables that change Bison's tables, or how it runs them. A grammar has no place for those.
func (r *reader) define(d token, arguments []token) {
	if len(arguments) == 0 {
		return
	}
	variable, value := arguments[0].text, ""
	if len(arguments) > 1 {
		value = strings.Trim(arguments[1].written, "{}\" \t")
	}
	const otherTable = `g:lr() gives the LALR table; for %s, call g:lr(%q) or run lookahead check --lr=%[2]s`
	instead := ""
	// Bison also takes the older names, with underscores or in the plural.
	switch name := strings.TrimSuffix(strings.ReplaceAll(variable, "_", "-"), "s"); {
	case name == "lr.type" && value == "ielr":
		instead = fmt.Sprintf(otherTable, "one that parses as Bison's IELR does", "minimal")
	case name == "lr.type" && value != "lalr":
		instead = fmt.Sprintf(otherTable, "the canonical one", "lr1")
	case name == "lr.keep-unreachable-state" && value != "false":
		instead = "the states that precedence makes unreachable are dropped, with their conflicts; " +
			"to see all states, call g:lr() on the rules without their precedence declarations"
	case name == "lr.default-reduction" && value != "most", name == "parse.lac" && value != "none":
		instead = "tables have no default reductions, and expected tokens are exact anyway; " +
			"but a parse with recover = true makes the reductions that Bison makes without this line"
	default:
		return
	}
	r.Notef(d.offset, "%%define %s is left out: %s", variable, instead)
}

// declareTokens reads the names, types and numbers of a list such as <int> NUM 258 END 0.
func (r *reader) declareTokens(list []token) {
	typed := false
	for i, t := range list {
		typed = typed || t.opens("<")
		if t.kind != name {
			continue
		}
		id := r.identity(t)
		r.declared[id] = true
		if t.spelled != "" {
			r.spelled[id] = t.spelled
		}
		r.typed[id] = r.typed[id] || typed
		if i+1 < len(list) && list[i+1].value() == 0 {
			r.ends[id] = true
		}
	}
}

// declareAliases reads the pairs of a list such as LE 258 "<=" '+' "plus".
// A token keeps its first alias, and an alias its first token.
func (r *reader) declareAliases(list []token) {
	var last key
	for _, t := range list {
		switch t.kind {
		case name, character:
			last = r.identity(t)
			r.inToken[last] = true
		case alias:
			if id := r.identity(t); last.text != "" && id.kind == alias && !r.hasAlias[last] {
				r.aliases[id], r.hasAlias[last] = last, true
			}
			last = key{}
		}
	}
}

func (r *reader) declareLevel(d token, assoc grammar.Assoc, list []token) {
	r.declareTokens(list)
	l := level{assoc: assoc, offset: d.offset}
	for _, t := range list {
		switch {
		case t.isSymbol():
			l.tokens = append(l.tokens, t)
		case t.kind != number && !t.opens("<") && !t.opens("%") && !t.is(","):
			r.Notef(t.offset, "%s is no token, and is left out of this level; a sign is written in quotes",
				draft.Brief(t.written))
		}
	}
	r.levels = append(r.levels, l)
}

func (r *reader) count(d token, arguments []token) *count {
	if len(arguments) == 0 || arguments[0].value() < 0 {
		r.Notef(d.offset, "this %[1]s has no number, and is left out; write it as in %[1]s 1", d.text)
		return nil
	}
	return &count{arguments[0].value(), d.offset}
}

// value returns the decimal or hexadecimal number that t is, or -1.
func (t token) value() int {
	digits, isHex := strings.CutPrefix(strings.ToLower(t.text), "0x")
	base := 10
	if isHex {
		base = 16
	}
	n, err := strconv.ParseUint(digits, base, 31)
	if t.kind != number || err != nil {
		return -1
	}
	return int(n)
}

func (r *reader) addStart() {
	if len(r.starts) == 0 || r.Spec.Start != "" {
		return
	}
	first := r.starts[0]
	r.SetStart(first.offset, first.text)
	for _, t := range r.starts {
		if t.text != first.text {
			r.NoteOncef(t.offset, "a grammar has one start symbol, so the first, %s, is taken; "+
				"set start = %q for this one", first.text, t.text)
		}
	}
}

func (r *reader) addExpectation() {
	if r.expect != nil {
		r.Expect().ShiftReduce = r.expect.conflicts
	}
	switch {
	case r.expectRR == nil:
	case r.glr:
		r.Expect().ReduceReduce = r.expectRR.conflicts
	case r.expectRR.conflicts > 0 || r.expect == nil:
		r.Notef(r.expectRR.offset, "%%expect-rr is left out, since Bison obeys it only with %%glr-parser")
	}
}
