package codegen

import (
	"context"
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// Pseudo returns the recursive-descent parser of t as pseudocode, whose tests
// are the cells of the table. The error is a *table.ConflictError if t has
// conflicts that are not resolved.
func Pseudo(ctx context.Context, t *table.Table) (string, error) {
	p, err := newPlan(ctx, t, false)
	if err != nil {
		return "", err
	}
	w := pseudoWriter{plan: p, output: newOutput(ctx, 1)}
	taken := make(scope)
	w.names = p.procedureNames(taken, source.Printable)
	w.main, w.match, w.fail = taken.claim("parse"), taken.claim("match"), taken.claim("error")
	w.quoteWords = slices.ContainsFunc(strings.Fields(pseudoKeywords), func(word string) bool {
		_, ok := p.g.Terminal(word)
		return ok
	})
	w.frame()
	for _, proc := range p.procedures {
		w.procedure(proc)
	}
	if err := w.meter.Err(); err != nil {
		return "", err
	}
	return w.text.String(), nil
}

type pseudoWriter struct {
	*plan
	*output
	names             map[grammar.Symbol]string
	main, match, fail string // they give way to nonterminals of those names
	quoteWords        bool   // whether some terminal could be taken for one of pseudoKeywords
}

const pseudoKeywords = "procedure if then else while do loop exit or next ahead begins with nothing"

func (w *pseudoWriter) frame() {
	w.line("// next is the next token, or $ at the end of the input.")
	if w.lookahead > 1 {
		w.line("// ahead is all the tokens that have not been read, from next on.")
	}
	w.line("")
	w.line("procedure %s()", w.main)
	w.line("    %s()", w.names[w.Rules.Start()])
	w.line("    if next ≠ $ then %s()", w.fail)
	w.line("")
	w.line("procedure %s(t)", w.match)
	w.line("    if next = t then read a token else %s()", w.fail)
}

func (w *pseudoWriter) procedure(proc *procedure) {
	w.line("")
	for _, line := range w.ruleText(proc.symbol) {
		w.line("// %s", line)
	}
	w.line("procedure %s()", w.names[proc.symbol])
	w.indented(func() { w.block(proc.body) })
}

func (w *pseudoWriter) block(b *block) {
	switch words := w.oneOf(b); {
	case words != nil:
		w.line("if %s then read a token else %s()", w.test(words), w.fail)
	case b.isSequence():
		w.steps(b.branches[0], false)
	case b.isWhile():
		w.line("while %s do", w.test(b.branches[0].words))
		w.indented(func() { w.steps(b.branches[0], false) })
	case b.loops:
		w.line("loop")
		w.indented(func() { w.ifs(b) })
	default:
		w.ifs(b)
	}
}

func (w *pseudoWriter) ifs(b *block) {
	keyword := "if"
	for _, br := range b.tested() {
		w.line("%s %s then", keyword, w.test(br.words))
		w.indented(func() { w.steps(br, b.loops) })
		keyword = "else if"
	}
	last := func() { w.line("%s()", w.fail) }
	if b.otherwise {
		last = func() { w.steps(b.branches[len(b.branches)-1], b.loops) }
	}
	if len(b.tested()) == 0 {
		last()
	} else if b.loops || !b.isOptional() {
		w.line("else")
		w.indented(last)
	}
}

func (w *pseudoWriter) steps(br branch, inLoop bool) {
	// Simple steps share a line, as the symbols of the production do.
	var simple []string
	flush := func() {
		for line := range strings.Lines(wrap(simple, "; ")) {
			w.line("%s", strings.TrimSuffix(line, ";\n"))
		}
		simple = nil
	}
	for _, s := range br.steps {
		switch {
		case s.inline != nil:
			flush()
			w.block(s.inline)
		case w.Rules.IsTerminal(s.symbol):
			simple = append(simple, w.match+"("+w.terminal(s.symbol)+")")
		default:
			simple = append(simple, w.names[s.symbol]+"()")
		}
	}
	if inLoop && !br.again {
		simple = append(simple, "exit loop")
	} else if len(br.steps) == 0 {
		simple = append(simple, "do nothing")
	}
	flush()
}

// terminal quotes punctuation, and words where they could mislead.
func (w *pseudoWriter) terminal(t grammar.Symbol) string {
	name := w.g.Spelling(t)
	isWord := !strings.ContainsFunc(name, func(r rune) bool { return !isLetter(r) && r != '_' })
	switch {
	case t == w.g.End(), isWord && name == w.g.Name(t) && (!w.quoteWords || w.patterned[name]):
		return name
	case strings.Contains(name, `"`):
		return "'" + source.Printable(name) + "'"
	}
	return `"` + source.Printable(name) + `"`
}

func (w *pseudoWriter) test(words [][]grammar.Symbol) string {
	var singles, tests []string
	for _, word := range words {
		names := make([]string, len(word))
		for i, t := range word {
			names[i] = w.terminal(t)
		}
		if len(word) == 1 {
			singles = append(singles, names[0])
		} else {
			tests = append(tests, "ahead begins with "+strings.Join(names, " "))
		}
	}
	if len(singles) == 1 {
		tests = slices.Insert(tests, 0, "next = "+singles[0])
	} else if len(singles) > 1 {
		tests = slices.Insert(tests, 0, "next ∈ {"+wrap(singles, ", ")+"}")
	}
	return wrap(tests, " or ")
}
