package textbook

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/notation/internal/draft"
	"lookahead/engine/source"
)

var directiveNames = []string{
	"%start", "%token", "%skip", "%ignorecase", "%end", "%helper", "%notation", "%compact",
	"%left", "%right", "%nonassoc", "%precedence", "%expect", "%expect-rr", "%operators", "%mode", "%fragment",
	"%yacc",
}

const skipsBoth = "%%skip none says that nothing is skipped, so it does not go with another %%skip; drop one of the two"

// A cursor reads the arguments of a directive.
type cursor struct {
	text     string
	pos, end int
}

// rest skips white space, and returns what is left of the line.
func (c *cursor) rest() string {
	c.pos = c.end - len(strings.TrimLeftFunc(c.text[c.pos:c.end], isBlank))
	return c.text[c.pos:c.end]
}

func (c *cursor) done() bool { return isLineOver(c.rest()) }

// isLineOver reports whether rest is at most a semicolon or a comment.
func isLineOver(rest string) bool {
	isBlockComment := strings.HasPrefix(rest, "/*") && strings.HasSuffix(strings.TrimSpace(rest), "*/")
	return rest == "" || rest == ";" || hasAnyPrefix(rest, "#", "//") || isBlockComment
}

// name reads one argument. Its text is empty if there is none.
func (c *cursor) name() token {
	rest := c.rest()
	t, n := token{from: c.pos}, 0
	switch r, _ := utf8.DecodeRuneInString(rest); {
	case c.done() || r == '/':
	case closers(r) != "":
		t.kind = quoted
		t.text, n = unquote(rest)
	default:
		t.text, n = angleName(rest)
		if n > 0 && opensAngle(r) {
			t.kind = angled
			break
		}
		n = strings.IndexFunc(rest, func(r rune) bool { return isBlank(r) || r == '/' })
		if n < 0 {
			n = len(rest)
		}
		t.text = normalWord(rest[:n])
	}
	c.pos += n
	return t
}

// count reads a number that is not negative.
func (c *cursor) count() (int, bool) {
	n, err := strconv.ParseUint(strings.TrimSuffix(c.name().text, ";"), 10, 31)
	return int(n), err == nil
}

// directive reads the line that begins with the % at offset.
func (r *reader) directive(offset int) {
	if r.levelDirective(offset) {
		return
	}
	c := &cursor{r.Text, offset, draft.LineEnd(r.Text, offset)}
	// expect returns ok. If that is false, it shows the right form and gives up the line.
	expect := func(ok bool, example string) bool {
		if !ok {
			r.Errorf(offset, "this directive is written %s", example)
			c.pos = c.end
		}
		return ok
	}
	switch name := c.name().text; name {
	case "%start":
		if t := c.name(); expect(t.text != "", "%start S") {
			r.SetStart(t.from, t.text)
		}
	case "%token":
		const example = "%token NAME /pattern/"
		if strings.HasPrefix(c.rest(), "/") && !c.done() || isNamelessScanner(*c) {
			rule, ok := r.tokenRule(c, "")
			expect(!ok || !dfa.Skips(rule), example)
		} else if t := c.name(); expect(t.text != "", example) {
			r.tokenDirective(c, t)
		}
	case "%skip":
		if hasAnyPrefix(c.rest(), "/", "@") {
			rule, ok := r.tokenRule(c, "")
			expect(!ok || dfa.Skips(rule), "%token /pattern/ -> "+rule.Commands)
			if r.ofCharacters {
				r.Errorf(offset, skipsBoth)
			}
		} else if expect(c.name().text == "none", "%skip /pattern/, or %skip none") && !r.ofCharacters {
			if r.hasSkipRule {
				r.Errorf(offset, skipsBoth)
			}
			r.ofCharacters = true
			r.AddToken(offset, draft.SkipNothing)
		}
		r.hasSkipRule = true
	case "%mode":
		r.mode = c.name().text
		expect(dfa.IsName(r.mode), "%mode NAME")
		if r.mode == dfa.DefaultMode || !dfa.IsName(r.mode) {
			r.mode = ""
		}
	case "%fragment":
		if t := c.name(); expect(t.text != "" && strings.HasPrefix(c.rest(), "/"), "%fragment NAME /pattern/") {
			r.fragment(c, t.text)
		}
	case "%ignorecase":
		r.Spec.Lexicon.IgnoreCase = true
	case "%yacc":
		r.Spec.Yacc = make(map[string]string)
	case "%end":
		r.endMarker = expect(c.name().text == grammar.EndName, "%end $")
	case "%helper":
		name, owner, text := c.name(), c.name(), c.name()
		if expect(name.text != "" && text.kind == quoted, "%helper NAME OWNER 'text'") {
			r.Spec.Helpers = append(r.Spec.Helpers, grammar.Helper{Name: name.text, Owner: owner.text, Text: text.text})
			r.helpers = append(r.helpers, name.from)
		}
	case "%notation":
		expect(settle(&r.EBNF, c.name().text, "ebnf", "plain"), "%notation plain or %notation ebnf")
	case "%compact":
		expect(settle(&r.Compact, c.name().text, "on", "off"), "%compact on or %compact off")
	case "%expect":
		n, ok := c.count()
		expect(ok, "%expect 1, with the number of shift/reduce conflicts")
		r.Expect().ShiftReduce = n
	case "%expect-rr":
		n, ok := c.count()
		expect(ok, "%expect-rr 1, with the number of reduce/reduce conflicts")
		r.Expect().ReduceReduce = n
	case "%operators":
		expect(r.operatorsDirective(c), "%operators E, or %operators E right 1 3 if those alternatives lean right")
	case precKeyword: // the scanner has taken those that have a name
		expect(false, "%prec NAME, at the end of an alternative")
	default:
		r.Errorf(offset, "unknown directive %s%s", draft.Brief(name), source.Suggest(name, directiveNames))
		return
	}
	if r.CheckEncoding(offset, c.pos) && !c.done() {
		r.Errorf(c.pos, "unexpected %s after the directive", draft.Brief(c.rest()))
	}
}

// An operatorsLine is a line such as %operators E right 1 3.
type operatorsLine struct {
	head       token
	rightAssoc []int
}

func (r *reader) operatorsDirective(c *cursor) (ok bool) {
	line := operatorsLine{head: c.name()}
	if line.head.text == "" || !c.done() && (c.name().text != "right" || c.done()) {
		return false
	}
	for !c.done() {
		n, ok := c.count()
		if !ok {
			return false
		}
		line.rightAssoc = append(line.rightAssoc, n)
	}
	r.operatorLines = append(r.operatorLines, line)
	return true
}

// settle sets choice by value, unless an option or an earlier directive has set it.
// It reports whether value is one of the two words.
func settle(choice *Choice, value, yes, no string) bool {
	switch {
	case *choice != Guess:
	case value == yes:
		*choice = Yes
	case value == no:
		*choice = No
	}
	return value == yes || value == no
}

// tokenDirective reads a token rule or, as in yacc, a mere list of terminals.
func (r *reader) tokenDirective(c *cursor, name token) {
	if hasAnyPrefix(c.rest(), "/", "@") && !strings.HasPrefix(c.rest(), "// ") {
		r.declare(name)
		r.tokenRule(c, name.text)
		return
	}
	for ; name.text != ""; name = c.name() {
		if name.kind != word || wordSize(name.text) < len(name.text) {
			r.Errorf(name.from, "a pattern stands between slashes, as in %%token NUM /[0-9]+/")
			c.pos = c.end
			return
		}
		r.declare(name)
	}
}

func (r *reader) declare(name token) {
	r.declared[name.text] = name.from
	if name.kind != quoted {
		r.bareNames = append(r.bareNames, name)
	}
}

// declareScanned declares the terminals that have a scanner of their own name.
func (r *reader) declareScanned() {
	for name := range r.Scanners {
		isNamedByRule := func(t grammar.TokenRule) bool { return t.Scanner == name }
		if !r.isDeclared(name) && !slices.ContainsFunc(r.Spec.Lexicon.Tokens, isNamedByRule) {
			r.declared[name] = 0
		}
	}
}

// checkDirectives reports a token that has a rule, and a helper that has none.
func (r *reader) checkDirectives() {
	for _, t := range r.bareNames {
		if bare, isHead := r.heads[t.text]; bare || isHead && t.kind == angled {
			r.Errorf(t.from, "%s has a rule, so it cannot be a token too; the terminal of that spelling is %s",
				t.text, quote(t.text))
		}
	}
	for i, offset := range r.helpers {
		if name := r.Spec.Helpers[i].Name; !r.isHead(name) {
			r.Errorf(offset, "the helper %s has no rule", name)
		}
	}
}
