package textbook

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/limit"
	"lookahead/engine/notation/internal/draft"
	"lookahead/engine/source"
)

// lineWidth is the length beyond which each alternative gets its own line.
const lineWidth = 80

// A writer builds the text of one grammar.
type writer struct {
	g     *grammar.Grammar
	bnf   bool
	empty string
	names []string // how each symbol is written in a body
	out   strings.Builder
}

// Write returns g as plain rules or as BNF, with empty for an empty body.
func Write(g *grammar.Grammar, bnf bool, empty string) string {
	w := &writer{g: g, bnf: bnf, empty: empty}
	if hasTokenRule(g.Lexicon(), empty) {
		w.empty = grammar.Epsilon // a declared λ is a terminal wherever it stands
	}
	w.nameSymbols()
	w.declarations()
	w.precedence()
	w.rules()
	w.tokenRules()
	// The reader's guesses weigh the whole text, so the sure way to know
	// whether one must be ruled out is to ask the reader.
	text := w.out.String()
	for _, directives := range []string{"", "%compact off\n", "%notation plain\n"} {
		if readsBack(directives+text, g) {
			return directives + text
		}
	}
	return "%notation plain\n%compact off\n" + text
}

// readsBack reports whether the reader finds the productions of g in text.
func readsBack(text string, g *grammar.Grammar) bool {
	d := draft.New(limit.Symbols.Set(context.Background(), math.MaxInt), text, source.Position{}, true)
	Read(d, Options{})
	sameSymbol := func(ref grammar.Ref, s grammar.Symbol) bool {
		return ref.Name == g.Spelling(s) && ref.Literal == (s < g.End())
	}
	sameProduction := func(r grammar.Rule, p grammar.Production) bool {
		return r.Head == g.Name(p.Head) && r.Prec == p.Prec && slices.EqualFunc(r.Body, p.Body, sameSymbol)
	}
	return !d.Failed() && slices.EqualFunc(d.Spec.Rules, g.Productions(), sameProduction)
}

// nameSymbols decides how each symbol is written. A terminal gets quotes if it would not read back without them.
func (w *writer) nameSymbols() {
	g := w.g
	w.names = make([]string, g.NumSymbols())
	w.names[g.End()] = grammar.EndName
	heads := make(map[string]bool)
	for a := range g.Nonterminals() {
		w.names[a] = nonterminalName(g.Name(a), w.bnf)
		heads[g.Name(a)] = true
	}
	s := newSplitter(&reader{heads: heads})
	for t := range g.Terminals() {
		s.alone[g.Spelling(t)] = onlyRune(g.Spelling(t)) >= 0
	}
	for t := range g.Terminals() {
		name := g.Spelling(t)
		if w.bnf || !isBare(name) || name != g.Name(t) || name == w.empty || len(s.split(name)) > 1 {
			name = quote(name)
		}
		w.names[t] = name
	}
	// A bare EOF that ends a production of the start symbol would become optional.
	eof, found := g.Terminal(eofName)
	endsWithEOF := func(p int) bool {
		body := g.Productions()[p].Body
		return len(body) > 0 && body[len(body)-1] == eof
	}
	if found && !hasTokenRule(g.Lexicon(), eofName) && slices.ContainsFunc(g.Alternatives(g.Start()), endsWithEOF) {
		w.names[eof] = quote(eofName)
	}
}

func nonterminalName(name string, bnf bool) string {
	if !bnf && isPlainWord(name) && emptiness(name) == notEmpty && !isNumber(name) {
		return name
	}
	read, n := angleName("<" + name + ">")
	if read == name && n == len(name)+2 && name[0] != '\'' && name[0] != '"' {
		return "<" + name + ">"
	}
	return "<" + quote(name) + ">"
}

func isPlainWord(name string) bool {
	c, _ := utf8.DecodeRuneInString(name)
	return isWordStart(c) && wordSize(name) == len(name) && normalWord(name) == name &&
		!strings.ContainsFunc(name, isBlank)
}

// isBare reports whether a terminal can do without quotes: it is one word, or
// signs that mean nothing to the reader.
func isBare(name string) bool {
	if emptiness(name) == alwaysEmpty || name == grammar.EndName || isStraySyntax(name) {
		return false
	}
	special := func(c rune) bool {
		return isWordStart(c) || !unicode.IsPrint(c) || isBlank(c) || unicode.IsMark(c) || closers(c) != "" ||
			c == utf8.RuneError || strings.ContainsRune(bars+"#", c)
	}
	return isPlainWord(name) || !strings.ContainsFunc(name, special) && normalWord(name) == name &&
		!strings.Contains(name, "//") && !strings.Contains(name, "/*") && !isEllipsis(name) &&
		(name == "[" || name == "[]" || !strings.Contains(name, "["))
}

func (w *writer) declarations() {
	g := w.g
	if errortoken.Of(g) != errortoken.None {
		w.out.WriteString("%yacc\n")
	}
	if g.Start() != g.Productions()[0].Head {
		fmt.Fprintf(&w.out, "%%start %s\n", w.names[g.Start()])
	}
	hasEndElsewhere := func(p grammar.Production) bool {
		i := slices.Index(p.Body, g.End())
		return i >= 0 && (p.Head != g.Start() || i < len(p.Body)-1)
	}
	if g.UsesEnd() && slices.ContainsFunc(g.Productions(), hasEndElsewhere) {
		w.out.WriteString("%end $\n")
	}
}

func (w *writer) precedence() {
	for _, level := range w.g.Levels() {
		w.out.WriteString("%" + string(level.Assoc))
		for _, spelling := range level.Terminals {
			w.out.WriteString(" " + w.levelName(spelling))
		}
		w.out.WriteByte('\n')
	}
	for a := range w.g.Nonterminals() {
		if w.g.IsOperatorRule(a) {
			w.out.WriteString("%operators " + w.names[a])
			if numbers := draft.RightAssoc(w.g, a); numbers != nil {
				w.out.WriteString(" right " + strings.Trim(fmt.Sprint(numbers), "[]"))
			}
			w.out.WriteByte('\n')
		}
	}
	expect, ok := w.g.Expectation()
	if ok {
		fmt.Fprintf(&w.out, "%%expect %d\n", expect.ShiftReduce)
	}
	if expect.ReduceReduce > 0 {
		fmt.Fprintf(&w.out, "%%expect-rr %d\n", expect.ReduceReduce)
	}
}

// levelName returns how a spelling is written in a level and after %prec. There,
// brackets and marks need quotes too, since they may end the name or the list.
func (w *writer) levelName(spelling string) string {
	t, isTerminal := w.g.Terminal(spelling)
	switch {
	case !isTerminal && spelling == grammar.EndName:
		return spelling
	case isTerminal && w.names[t] != spelling, !isTerminal && w.g.Has(spelling),
		!isBare(spelling), strings.ContainsAny(spelling, "()[]{},;."):
		return quote(spelling)
	}
	return spelling
}

func (w *writer) rules() {
	var runs [][]grammar.Production // each has neighbouring productions of one head, and becomes one rule
	for all := w.g.Productions(); len(all) > 0; {
		n := 1
		for n < len(all) && all[n].Head == all[0].Head {
			n++
		}
		runs, all = append(runs, all[:n]), all[n:]
	}
	// A mark that ended every rule would be taken for a terminator.
	ending := func(run []grammar.Production) string {
		if body := run[len(run)-1].Body; len(body) > 0 {
			return w.names[body[len(body)-1]]
		}
		return ""
	}
	mark := ending(runs[0])
	endsOtherwise := func(run []grammar.Production) bool { return ending(run) != mark }
	if (mark == ";" || mark == ".") && !slices.ContainsFunc(runs, endsOtherwise) {
		t, _ := w.g.Terminal(mark)
		w.names[t] = quote(mark)
	}
	arrow := " -> "
	if w.bnf {
		arrow = " ::= "
	}
	for _, run := range runs {
		head := w.names[run[0].Head] + arrow
		bodies := make([]string, len(run))
		for i, p := range run {
			bodies[i] = w.body(p.Body)
			if p.Prec != "" {
				bodies[i] += " " + precKeyword + " " + w.levelName(p.Prec)
			}
		}
		line := strings.Join(bodies, " | ")
		if utf8.RuneCountInString(head+line) > lineWidth {
			indent := strings.Repeat(" ", min(utf8.RuneCountInString(head), lineWidth/2)-len("| "))
			line = strings.Join(bodies, "\n"+indent+"| ")
		}
		w.out.WriteString(head + line + "\n")
	}
}

func (w *writer) body(symbols []grammar.Symbol) string {
	if len(symbols) == 0 {
		return w.empty
	}
	names := make([]string, len(symbols))
	for i, s := range symbols {
		names[i] = w.names[s]
	}
	if len(names) == 1 && emptiness(names[0]) != notEmpty {
		return quote(names[0])
	}
	return strings.Join(names, " ")
}

func (w *writer) tokenRules() {
	g := w.g
	argument := func(name string) string {
		if isPlainWord(name) {
			return name
		}
		return quote(name)
	}
	if g.Lexicon().IgnoreCase {
		w.out.WriteString("%ignorecase\n")
	}
	for _, f := range g.Lexicon().Fragments {
		fmt.Fprintf(&w.out, "%%fragment %s /%s/\n", argument(f.Name), writePattern(f.Pattern))
	}
	mode := ""
	for _, rule := range g.Lexicon().Tokens {
		if rule.Mode != mode {
			mode = rule.Mode
			fmt.Fprintf(&w.out, "%%mode %s\n", argument(cmp.Or(mode, dfa.DefaultMode)))
		}
		switch t, ok := g.Terminal(rule.Terminal); {
		case rule == grammar.TokenRule{Pattern: dfa.Never, Pos: rule.Pos} && isOfCharacters(g):
			w.out.WriteString("%skip none\n")
			continue
		case dfa.Skips(rule):
			w.out.WriteString("%skip")
		case !ok:
			w.out.WriteString("%token")
		case g.Name(t) != rule.Terminal:
			w.out.WriteString("%token " + quote(rule.Terminal))
		default:
			w.out.WriteString("%token " + argument(rule.Terminal))
		}
		if rule.Pattern != "" {
			w.out.WriteString(" /" + writePattern(rule.Pattern) + "/")
		}
		if rule.Scanner != "" {
			w.out.WriteString(" @" + argument(rule.Scanner))
		}
		if rule.Commands != "" {
			w.out.WriteString(" -> " + rule.Commands)
		}
		w.out.WriteByte('\n')
	}
	for a := range g.Nonterminals() {
		if h, ok := g.Helper(a); ok {
			fmt.Fprintf(&w.out, "%%helper %s %s %s\n", argument(h.Name), argument(h.Owner), quote(h.Text))
		}
	}
}

// writePattern returns the pattern as it is if that reads back, and otherwise
// an equivalent one with escapes.
func writePattern(pattern string) string {
	unprintable := func(c rune) bool { return !unicode.IsPrint(c) }
	if read, _ := cutPattern("/" + pattern + "/ @x"); read == pattern && normalText(pattern) == pattern &&
		!strings.ContainsFunc(pattern, unprintable) && !strings.HasPrefix(pattern, "/ ") {
		return pattern
	}
	if re, err := syntax.Parse(pattern, syntax.Perl); err == nil && strings.Contains(pattern, `\Q`) {
		pattern = re.String() // no escape works between \Q and \E
	}
	var b strings.Builder
	escaped := false
	for _, c := range pattern {
		switch {
		case c > unicode.MaxASCII || unprintable(c) || c == '/':
			if !escaped {
				b.WriteByte('\\')
			}
			fmt.Fprintf(&b, `x{%X}`, c)
		default:
			b.WriteRune(c)
		}
		escaped = c == '\\' && !escaped
	}
	return b.String()
}
