package codegen

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"go/format"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// skeleton is what generated files have in common. A line "@name" stands for a
// generated part. Lines between "@if name" (or "@unless name") and "@end" are
// kept only if the parser has (or lacks) that feature.
//
//go:embed parser.go.txt
var skeleton string

// formatWeight is about the memory that go/format takes for a byte of source.
const formatWeight = 16

// GoOptions say how to write a Go file.
type GoOptions struct {
	Package string // its package's name; "parser" if empty
}

// Go returns the recursive-descent parser of t, with its lexer, as a Go file
// that needs only the standard library. The file exports
//
//	func Parse(input string) (*Node, error)
//
// and for each of the user's hooks a variable, to be set before Parse is called.
// The error is a *table.ConflictError if t has conflicts that are not resolved.
func Go(ctx context.Context, t *table.Table, options GoOptions) (string, error) {
	name := cmp.Or(options.Package, "parser")
	if !token.IsIdentifier(name) || name == "_" {
		return "", fmt.Errorf("%q cannot be the name of a Go package: it must be an identifier, and no keyword", name)
	}
	p, err := newPlan(ctx, t, true)
	if err != nil {
		return "", err
	}
	rules, err := dfa.Compile(ctx, p.g)
	if err != nil {
		return "", err
	}
	tables, err := lexerTables(ctx, rules)
	if err != nil {
		return "", err
	}
	w := goWriter{plan: p, output: newOutput(ctx, formatWeight), rules: rules, tables: tables, pkg: name}
	w.nameSymbols()
	w.expand()
	if err := w.meter.Err(); err != nil {
		return "", err
	}
	text, err := format.Source([]byte(w.text.String()))
	if err != nil {
		return "", fmt.Errorf("formatting the generated parser: %w", err)
	}
	return string(text), nil
}

// A goWriter writes a plan as Go. golexer.go has the methods that write its lexer.
type goWriter struct {
	*plan
	*output
	rules   *dfa.Rules
	tables  map[*dfa.Machine]*dfa.Table
	pkg     string
	kinds   []string // the constant of each terminal
	methods map[grammar.Symbol]string
	hooks   map[string]string // the variable of each of the user's hooks
	classes []string          // long character classes, as the source of their ranges
}

func (w *goWriter) nameSymbols() {
	taken := scope{"tokEOF": 1, "tokUnknown": 1, "tokSkip": 1}
	for t := range w.g.Terminals() {
		w.kinds = append(w.kinds, taken.claim("tok"+camel(w.g.Spelling(t))))
	}
	w.kinds = append(w.kinds, "tokEOF")
	w.methods = w.procedureNames(taken, func(name string) string { return "parse" + camel(name) })
	w.hooks = make(map[string]string)
	for _, h := range w.rules.Hooks {
		if name := h.Rule.Scanner; !h.BuiltIn && w.hooks[name] == "" {
			w.hooks[name] = taken.claim("Scan" + camel(name))
		}
	}
}

// features says which optional parts of the skeleton this parser needs.
func (w *goWriter) features() map[string]bool {
	has := map[string]bool{
		"deep":       w.lookahead > 1,
		"explain":    (w.lookahead > 1 || w.hasDeadEnds()) && !w.table.Resolved(),
		"end":        w.g.UsesEnd(),
		"dollar":     w.rules.Dollar,
		"bom":        w.rules.SkipBOM,
		"fold":       w.g.Lexicon().IgnoreCase,
		"patterns":   len(w.g.Lexicon().Tokens) > 0,
		"hooks":      len(w.rules.Hooks) > 0,
		"userHooks":  len(w.hooks) > 0,
		"errorToken": errortoken.Of(w.g) != errortoken.None,
	}
	for _, h := range w.rules.Hooks {
		if h.BuiltIn {
			has[h.Rule.Scanner] = true
		}
	}
	for _, proc := range w.procedures {
		has["lists"] = has["lists"] || callsLast(proc.body)
	}
	return has
}

// hasDeadEnds reports whether the table can lead into a nonterminal that derives no sentence.
func (w *goWriter) hasDeadEnds() bool {
	sets := w.table.Sets()
	for a := range w.g.Nonterminals() {
		if sets.Reachable(a) && !sets.Productive(a) {
			return true
		}
	}
	return false
}

// callsLast reports whether b, or a block inside it, has a step that is marked last.
func callsLast(b *block) bool {
	return b != nil && slices.ContainsFunc(b.branches, func(br branch) bool {
		return slices.ContainsFunc(br.steps, func(s step) bool { return s.last || callsLast(s.inline) })
	})
}

// expand writes the skeleton with its parts filled in.
func (w *goWriter) expand() {
	parts := map[string]func(){
		"package":        func() { w.line("package %s", w.pkg) },
		"start":          func() { w.line("p.descend(p.%s)", w.methods[w.Rules.Start()]) },
		"lookahead":      func() { w.line("const lookahead = %d", w.lookahead) },
		"procedures":     w.writeProcedures,
		"productions":    w.writeProductions,
		"kinds":          w.writeKinds,
		"spellings":      w.writeSpellings,
		"hookVars":       w.writeHookVariables,
		"hookList":       w.writeHooks,
		"machines":       w.writeMachines,
		"dropErrorToken": w.writeErrorTokenFilter,
	}
	has := w.features()
	var open []bool // for each @if or @unless around this line, whether it keeps its lines
	for line := range strings.Lines(skeleton) {
		line = strings.TrimRight(line, "\r\n")
		switch directive, feature, _ := strings.Cut(line, " "); {
		case directive == "@if" || directive == "@unless":
			open = append(open, has[feature] == (directive == "@if"))
		case directive == "@end":
			open = open[:len(open)-1]
		case slices.Contains(open, false):
		case strings.HasPrefix(directive, "@"):
			parts[directive[1:]]()
		default:
			w.line("%s", line)
		}
	}
}

// writeErrorTokenFilter keeps yacc's token error, which no text matches, out of the expected tokens.
func (w *goWriter) writeErrorTokenFilter() {
	w.line("expected = slices.DeleteFunc(expected, func(k kind) bool { return k == %s })", w.kinds[errortoken.Of(w.g)])
}

func (w *goWriter) writeProcedures() {
	copies := make(map[grammar.Symbol]int)
	for _, proc := range w.procedures {
		copies[w.Symbol[proc.symbol]]++
	}
	for _, proc := range w.procedures {
		name, remark := w.methods[proc.symbol], ""
		if copies[w.Symbol[proc.symbol]] > 1 {
			remark = ", in one of its right contexts,"
		}
		w.line("\n// %s parses%s\n//", name, remark)
		for _, line := range w.ruleText(proc.symbol) {
			w.line("//\t%s", line)
		}
		w.line("func (p *parser) %s() {", name)
		w.block(proc.body)
		w.line("}")
	}
}

// block writes b in the plainest form that fits: a match, a sequence, a loop, an if or a switch.
func (w *goWriter) block(b *block) {
	switch words := w.oneOf(b); {
	case words != nil:
		w.line("p.match(%s)", w.kindList(slices.Concat(words...)))
	case b.isSequence():
		w.steps(b, b.branches[0])
	case len(b.branches) == 0:
		w.line("p.fail()")
	case b.isWhile():
		w.line("for %s {", w.test(b.branches[0].words))
		w.steps(b, b.branches[0])
		w.line("}")
	case b.loops:
		w.loop(b)
	case b.isOptional() && len(b.branches) == 2 && w.isHelper(b.symbol):
		w.line("if %s {", w.test(b.branches[0].words))
		w.steps(b, b.branches[0])
		w.line("}")
	default:
		w.cases(b, func(branch) {})
	}
}

func (w *goWriter) loop(b *block) {
	w.line("for more := true; more; {")
	w.cases(b, func(br branch) {
		if !br.again {
			w.line("more = false")
		}
	})
	w.line("}")
}

// cases writes b as a switch, with what after adds to each branch.
func (w *goWriter) cases(b *block, after func(branch)) {
	w.line("switch {")
	for _, br := range b.tested() {
		w.line("case %s:", w.test(br.words))
		w.steps(b, br)
		after(br)
	}
	if !b.otherwise {
		w.line("default:\np.fail()")
	} else if b.loops || !b.isOptional() || !w.isHelper(b.symbol) {
		w.line("default:")
		w.steps(b, b.branches[len(b.branches)-1])
		after(b.branches[len(b.branches)-1])
	}
	w.line("}")
}

func (w *goWriter) steps(b *block, br branch) {
	if !w.isHelper(b.symbol) {
		w.line("p.apply(%q, %d)", w.g.Name(w.Symbol[b.symbol]), w.Production[br.production]+1)
	}
	for _, s := range br.steps {
		switch {
		case s.inline != nil:
			w.block(s.inline)
		case w.Rules.IsTerminal(s.symbol):
			w.line("p.match(%s)", w.kinds[s.symbol])
		case s.last:
			w.line("p.continueWith(p.%s)", w.methods[s.symbol])
		default:
			w.line("p.descend(p.%s)", w.methods[s.symbol])
		}
	}
}

func (w *goWriter) kindList(terminals []grammar.Symbol) string {
	kinds := make([]string, len(terminals))
	for i, t := range terminals {
		kinds[i] = w.kinds[t]
	}
	return wrap(kinds, ", ")
}

// test returns the condition that the input goes on with one of the words.
func (w *goWriter) test(words [][]grammar.Symbol) string {
	var singles []grammar.Symbol
	var tests []string
	for _, word := range words {
		if len(word) == 1 {
			singles = append(singles, word[0])
		} else {
			tests = append(tests, "p.sees("+w.kindList(word)+")")
		}
	}
	if singles != nil {
		tests = slices.Insert(tests, 0, "p.at("+w.kindList(singles)+")")
	}
	// A chain of thousands of || would be as deep a syntax tree for go/format.
	const longestChain = 64
	for len(tests) > longestChain {
		var groups []string
		for group := range slices.Chunk(tests, longestChain) {
			groups = append(groups, "("+wrap(group, " || ")+")")
		}
		tests = groups
	}
	return wrap(tests, " || ")
}

// writeProductions writes the grammar as data, as far as it has sentences.
func (w *goWriter) writeProductions() {
	sets := w.table.Sets()
	w.line("const startSymbol = %q\n", w.g.Name(w.g.Start()))
	w.line("var bodies = map[string][][]string{")
	for a := range w.g.Nonterminals() {
		var bodies []string
		for _, p := range w.g.Alternatives(a) {
			if body := w.g.Productions()[p].Body; sets.Productive(body...) {
				bodies = append(bodies, "{"+wrap(quoted(w.g.Names(body)), ", ")+"}")
			}
		}
		if sets.Reachable(a) {
			w.line("%q: {%s},", w.g.Name(a), wrap(bodies, ", "))
		}
	}
	w.line("}")
}

func quoted(names []string) []string {
	for i, name := range names {
		names[i] = strconv.Quote(name)
	}
	return names
}

// ruleLine shows a token rule in a comment.
func ruleLine(rule grammar.TokenRule) string {
	line := "%skip"
	if rule.Terminal != "" {
		line = "%token " + rule.Terminal
	}
	if rule.Pattern != "" {
		line += " /" + rule.Pattern + "/"
	}
	if rule.Scanner != "" {
		line += " @" + rule.Scanner
	}
	return source.Printable(line)
}
