package yacc

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/grammar"
)

// Write returns g as a file for Bison and goyacc. Its only actions are empty ones, where g
// has helpers for them. A terminal whose spelling would be a poor name in C gets
// another name, and its spelling goes into a comment.
func Write(g *grammar.Grammar) string {
	w := &writer{g: g, inline: inlineActions(g)}
	w.nameSymbols()
	w.precedence()
	fmt.Fprintf(&w.out, "%%start %s\n\n%%%%\n", w.names[g.Start()])
	w.rules()
	return w.out.String()
}

type writer struct {
	g      *grammar.Grammar
	inline []bool            // by symbol: it is written as an action
	names  []string          // how each symbol is written
	tokens map[string]string // how each spelling is written
	taken  map[string]bool   // the names in use
	counts map[string]int    // the numbered names of each stem so far
	out    strings.Builder
}

// inlineActions finds the helpers that {} can stand for. Bison makes a fresh
// nonterminal of each {}, so one that a transform has copied needs its rule.
func inlineActions(g *grammar.Grammar) []bool {
	uses := make([]int, g.NumSymbols())
	for _, p := range g.Productions() {
		for _, s := range p.Body {
			uses[s]++
		}
	}
	inline := make([]bool, g.NumSymbols())
	for a := range g.Nonterminals() {
		inline[a] = g.IsAction(a) && uses[a] == 1 && a != g.Start() && g.Productions()[g.Alternatives(a)[0]].Prec == ""
	}
	return inline
}

// levelsThatMayTie marks the levels that both a production and a terminal have.
func levelsThatMayTie(g *grammar.Grammar) map[int]bool {
	ofProduction, mayTie := make(map[int]bool), make(map[int]bool)
	for p := range g.Productions() {
		ofProduction[g.ProductionLevel(p)] = true
	}
	for t := range g.End() + 1 {
		mayTie[g.TerminalLevel(t)] = ofProduction[g.TerminalLevel(t)]
	}
	return mayTie
}

func (w *writer) precedence() {
	mayTie := levelsThatMayTie(w.g)
	for i, level := range w.g.Levels() {
		if level.Assoc == grammar.Undecided && !mayTie[i+1] {
			w.out.WriteString(levelWithoutTies)
		} else {
			w.out.WriteString("%" + string(level.Assoc))
		}
		for _, spelling := range level.Terminals {
			w.out.WriteString(" " + w.tokens[spelling])
		}
		w.out.WriteByte('\n')
	}
	for a := range w.g.Nonterminals() {
		if w.g.IsOperatorRule(a) {
			const comment = "/* Yacc cannot say the precedence of %s; " +
				"write the result of expand_precedence instead. */\n"
			fmt.Fprintf(&w.out, comment, w.names[a])
		}
	}
	expect, ok := w.g.Expectation()
	if ok {
		fmt.Fprintf(&w.out, "%%expect %d\n", expect.ShiftReduce)
	}
	if expect.ReduceReduce > 0 { // Bison lets only a GLR parser expect these
		fmt.Fprintf(&w.out, "%%glr-parser\n%%expect-rr %d\n", expect.ReduceReduce)
	}
}

func (w *writer) rules() {
	productions := slices.Clone(w.g.Productions())
	productions = slices.DeleteFunc(productions, func(p grammar.Production) bool { return w.inline[p.Head] })
	for i, p := range productions {
		if i == 0 || productions[i-1].Head != p.Head {
			w.out.WriteString("\n" + w.names[p.Head] + "\n  :")
		} else {
			w.out.WriteString("  |")
		}
		w.body(p)
		if i+1 == len(productions) || productions[i+1].Head != p.Head {
			w.out.WriteString("  ;\n")
		}
	}
}

func (w *writer) body(p grammar.Production) {
	for _, s := range p.Body {
		w.out.WriteString(" " + w.names[s])
	}
	switch n := len(p.Body); {
	case n == 0:
		w.out.WriteString(" /* empty */") // goyacc does not know %empty
	case w.inline[p.Body[n-1]]:
		w.out.WriteString(" {}") // only an action that another follows is in mid-body
	}
	if p.Prec != "" {
		w.out.WriteString(" %prec " + w.tokens[p.Prec])
	}
	w.out.WriteByte('\n')
}
