// Package antlr reads ANTLR 4 grammars. Outside programs use it through package notation.
//
// The text and the files that it names are parsed into trees (files.go, scan.go, parse.go).
// Lexer rules then become token rules of the same priority (tokens.go, commands.go).
// Their bodies are translated into patterns (pattern.go, recursion.go, set.go, property.go).
// Last, parser rules become rules in EBNF, which package draft expands (read.go).
package antlr

import (
	"maps"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
	"lookahead/engine/source"
)

type reader struct {
	*draft.Draft
	file
	byName    map[string]*rule
	terminals map[string]string // the terminal that each literal of a parser rule stands for
	all       []string          // the terminals that a parser rule can meet
	known     map[string]bool   // those in all
	used      map[string]bool   // the names in parser rules
	undefined int               // how many names without a rule have been reported
	modes     []string          // by number
	numbers   []string          // the tokens by number, from 1
	missing   []string          // why each file that is wanted cannot be used
}

// Read reads the text of d. A scanner takes the place of the lexer rule of its name.
func Read(d *draft.Draft) {
	files := loader{Draft: d}
	whole := files.load()
	r := &reader{
		Draft: d, file: whole, missing: files.missing, byName: make(map[string]*rule),
		terminals: make(map[string]string), known: make(map[string]bool), used: make(map[string]bool),
	}
	for _, u := range slices.Concat(r.parserRules, r.lexerRules) {
		if r.byName[u.name] != nil {
			d.Errorf(u.offset, "%s already has a rule", u.name)
		}
		r.byName[u.name] = u
	}
	if len(r.parserRules) == 0 && len(r.lexerRules) > 0 {
		d.Errorf(r.lexerRules[0].offset, "there are only lexer rules here; load the parser grammar that names them "+
			"with tokenVocab, or put it in the same text")
	}
	if d.Failed() || len(r.parserRules) == 0 {
		return
	}
	d.Spec.Lexicon.IgnoreCase = r.anyCase
	for _, phase := range []func(){r.nameLiterals, r.addTokens, r.checkTokens, r.addHints, r.addParserRules} {
		if d.Pass(len(d.Text)) {
			phase()
		}
	}
}

// addParserRules adds the productions, and marks the left-recursive rules as operator rules.
func (r *reader) addParserRules() {
	start := r.Start(r.parserRules[0].name)
	rules := make([]draft.Rule, len(r.parserRules))
	for i, u := range r.parserRules {
		rules[i] = draft.Rule{Head: u.name, Choices: r.choices(u.alternatives)}
		for j, a := range u.alternatives {
			// The start rule's final EOF is dropped, since every parse runs to the end of the input.
			if items := &rules[i].Choices[j].Items; u.name == start && !r.used[start] && endsWith(a, "EOF") {
				*items = (*items)[:len(*items)-1]
			}
		}
	}
	operators := r.markOperands(rules)
	r.Expand(rules)
	for _, u := range operators {
		r.AddOperatorRule(u.offset, u.name, u.rightAssoc())
	}
}

// addHints records what has been left out or guessed. The error for a rejected input repeats it.
func (r *reader) addHints() {
	r.Spec.Hints = r.missing
	r.adviseOnStart()
	if r.hasCode {
		r.Spec.Hints = append(r.Spec.Hints, "the grammar's code in a target language is left out, which may be why")
	}
}

func walk(alternatives []alternative, visit func(*node)) {
	for _, a := range alternatives {
		for _, n := range a.items {
			visit(n)
			walk(n.alternatives, visit)
		}
	}
}

func endsWith(a alternative, name string) bool {
	n := len(a.items)
	return n > 0 && a.items[n-1].names(name)
}

// markOperands returns the rules that are left-recursive, and so have precedence.
// In such a rule only a bare name is an operand, so the e of '-' (e) is none.
// That group is marked to get a helper, which keeps it apart from a bare e.
func (r *reader) markOperands(rules []draft.Rule) []*rule {
	var recursive []*rule
	for i, u := range r.parserRules {
		isLeftRecursive := func(a alternative) bool { return len(a.items) > 1 && a.items[0].names(u.name) }
		if !slices.ContainsFunc(u.alternatives, isLeftRecursive) {
			continue
		}
		recursive = append(recursive, u)
		for _, c := range rules[i].Choices {
			if n := len(c.Items); n > 0 {
				c.Items[n-1].Apart = endsInSymbol(c.Items[n-1], u.name)
			}
		}
	}
	return recursive
}

// endsInSymbol reports whether e ends in the symbol once its needless parentheses are gone.
func endsInSymbol(e *draft.Expr, name string) bool {
	for e.Op == draft.Group && len(e.Choices) == 1 && len(e.Choices[0].Items) > 0 {
		e = e.Choices[0].Items[len(e.Choices[0].Items)-1]
	}
	return e.Op == draft.Symbol && e.Ref == grammar.Ref{Name: name}
}

// rightAssoc returns the numbers, from 1, of the alternatives that lean right.
func (u *rule) rightAssoc() []int {
	var numbers []int
	for i, a := range u.alternatives {
		if a.rightAssoc {
			numbers = append(numbers, i+1)
		}
	}
	return numbers
}

func (r *reader) choices(alternatives []alternative) []draft.Sequence {
	choices := make([]draft.Sequence, len(alternatives))
	for i, a := range alternatives {
		choices[i].Offset = a.offset
		for _, n := range a.items {
			choices[i].Items = append(choices[i].Items, r.expr(n))
		}
	}
	return choices
}

func (r *reader) expr(n *node) *draft.Expr {
	e := &draft.Expr{From: n.from, To: n.to}
	switch n.op {
	case block:
		e.Op, e.Choices = draft.Group, r.choices(n.alternatives)
	case repeat:
		return r.repetition(n)
	case wildcard, negation:
		e.Op, e.Choices = draft.Group, r.otherTerminals(n)
	default:
		e.Ref = r.ref(n)
	}
	return e
}

func (r *reader) repetition(n *node) *draft.Expr {
	e := draft.Repeat(r.expr(n.operand()), n.text, n.to)
	e.Lazy = n.lazy
	// In (a | | b)? the empty alternative has its place already.
	isEmpty := func(s draft.Sequence) bool { return len(s.Items) == 0 }
	if e.Op == draft.Optional && !n.lazy && slices.ContainsFunc(e.Choices, isEmpty) {
		e.Op = draft.Group
	}
	return e
}

func (r *reader) ref(n *node) grammar.Ref {
	const mostSuggestions = 20 // each reads all names
	switch {
	case n.op == spelled:
		return grammar.Ref{Name: r.terminals[n.text], Literal: true}
	case n.text == "EOF":
		return grammar.Ref{Name: grammar.EndName}
	case !isTokenName(n.text) && r.byName[n.text] == nil:
		hint := ""
		r.undefined++
		if r.undefined <= mostSuggestions {
			hint = source.Suggest(n.text, slices.Sorted(maps.Keys(r.byName)))
		}
		if r.missing != nil {
			hint = "; " + r.missing[0]
		}
		r.Errorf(n.from, "there is no rule %s%s", n.text, hint)
	}
	return grammar.Ref{Name: n.text, Literal: isTokenName(n.text)}
}

// otherTerminals lists the terminals that n does not name.
func (r *reader) otherTerminals(n *node) []draft.Sequence {
	excluded := make(map[string]bool)
	isSequence := func(a alternative) bool { return len(a.items) != 1 }
	walk(n.alternatives, func(inner *node) {
		switch {
		case inner.op == spelled, inner.op == reference && isTokenName(inner.text):
			excluded[r.ref(inner).Name] = true
		case inner.op != block || slices.ContainsFunc(inner.alternatives, isSequence):
			r.Errorf(inner.from, "in a parser rule, ~ takes tokens")
		}
	})
	var choices []draft.Sequence
	for _, name := range r.all {
		if !r.Spend(1) {
			break
		}
		if !excluded[name] {
			e := &draft.Expr{Ref: grammar.Ref{Name: name, Literal: true}, From: n.from, To: n.to}
			choices = append(choices, draft.Sequence{Items: []*draft.Expr{e}, Offset: n.from})
		}
	}
	if choices == nil {
		r.Errorf(n.from, "no token is left for this to match")
	}
	return choices
}
