// Package antlr reads ANTLR 4 grammars: parser rules become productions, and
// lexer rules become token patterns of the same priority.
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
	undefined int
}

// Read reads the text of d. A scanner takes the place of the lexer rule of its name.
func Read(d *draft.Draft) {
	r := &reader{
		Draft: d, file: parse(d), byName: make(map[string]*rule),
		terminals: make(map[string]string), known: make(map[string]bool), used: make(map[string]bool),
	}
	for _, u := range slices.Concat(r.parserRules, r.lexerRules) {
		if r.byName[u.name] != nil {
			d.Errorf(u.offset, "%s already has a rule", u.name)
		}
		r.byName[u.name] = u
	}
	if len(r.parserRules) == 0 && len(r.lexerRules) > 0 {
		d.Errorf(r.lexerRules[0].offset, "there are only lexer rules here; put the parser grammar in the same text, before or after them")
	}
	if d.Failed() || len(r.parserRules) == 0 {
		return
	}
	d.Spec.Lexicon.IgnoreCase = r.anyCase
	r.nameLiterals()
	r.addTokens()
	r.checkTokens()
	start := d.Start(r.parserRules[0].name)
	rules := make([]draft.Rule, len(r.parserRules))
	for i, u := range r.parserRules {
		r.review(u, start)
		rules[i] = draft.Rule{Head: u.name, Choices: r.choices(u.alternatives)}
		for j, a := range u.alternatives {
			// Every parse runs to the end of the input anyway.
			if items := &rules[i].Choices[j].Items; u.name == start && !r.used[start] && endsWith(a, "EOF") {
				*items = (*items)[:len(*items)-1]
			}
		}
	}
	d.Expand(rules)
}

func walk(alternatives []alternative, visit func(*node)) {
	for _, a := range alternatives {
		for _, n := range a.items {
			visit(n)
			walk(n.alternatives, visit)
		}
	}
}

func (r *reader) addTerminal(name string) {
	if !r.known[name] {
		r.known[name], r.all = true, append(r.all, name)
	}
}

// nameLiterals finds the terminal of each literal in a parser rule: the token
// whose rule is just that literal, or else a new one that beats all rules.
func (r *reader) nameLiterals() {
	for _, u := range slices.Backward(r.lexerRules) {
		if a := u.alternatives; !u.fragment && !u.inMode && len(a) == 1 && len(a[0].items) == 1 && a[0].items[0].op == spelled {
			r.terminals[a[0].items[0].text] = u.name
		}
	}
	for _, u := range r.parserRules {
		walk(u.alternatives, func(n *node) { r.used[n.text] = r.used[n.text] || n.op == reference })
	}
	for _, u := range r.parserRules {
		walk(u.alternatives, func(n *node) {
			if n.op != spelled || r.terminals[n.text] != "" {
				return
			}
			name := n.text
			if isTokenName(name) && (r.byName[name] != nil || r.used[name]) {
				name = `"` + name + `"`
				r.AddToken(n.from, grammar.TokenRule{Terminal: name, Pattern: inAnyCase(r.anyCase, literalPattern(n.text))})
			}
			r.terminals[n.text] = name
			r.addTerminal(name)
		})
	}
}

func inAnyCase(anyCase bool, pattern string) string {
	if anyCase {
		return "(?i)" + pattern
	}
	return pattern
}

// outcome returns the terminal that an alternative of a lexer rule yields, or
// "" if its text is skipped. It is not kept if it yields part of a token.
func outcome(u *rule, a alternative) (terminal string, kept bool) {
	terminal, skipped := u.name, false
	for _, c := range a.commands {
		switch c.name {
		case "more":
			return "", false
		case "type":
			terminal = c.argument
		case "skip", "channel":
			skipped = skipped || c.argument != "DEFAULT_TOKEN_CHANNEL" && c.argument != "0"
		}
	}
	if skipped {
		return "", true
	}
	return terminal, true
}

func (r *reader) addTokens() {
	t := &translator{Draft: r.Draft, rules: r.byName, done: make(map[string]pattern), active: make(map[string]int)}
	r.Parts = make(map[string]bool)
	skips := false
	for _, u := range r.lexerRules {
		// Alternatives with the same commands make one pattern.
		for rest := u.alternatives; len(rest) > 0 && !u.fragment; {
			n := 1
			for n < len(rest) && slices.Equal(rest[n].commands, rest[0].commands) {
				n++
			}
			run := rest[:n]
			rest = rest[n:]
			terminal, kept := outcome(u, run[0])
			if terminal != "" {
				r.addTerminal(terminal)
			}
			if !kept || u.inMode {
				continue
			}
			skips = skips || terminal == ""
			if r.Scanners[u.name] != nil {
				r.AddToken(u.offset, grammar.TokenRule{Terminal: terminal, Scanner: u.name})
				break
			}
			t.recursive, t.anyCase = false, u.anyCase
			p := t.choice(run)
			if t.recursive {
				r.Notef(u.offset, "%[1]s is recursive, which no pattern can be, so it is matched only up to %[2]d levels deep; a scanner named %[1]s can take its place", u.name, mostNested+1)
			}
			if p.solid != never && !r.Failed() && r.Spend(len(p.solid)/16) {
				r.AddToken(u.offset, grammar.TokenRule{Terminal: terminal, Pattern: inAnyCase(u.anyCase, p.solid)})
			}
		}
	}
	// Without this rule white space would be skipped, which ANTLR never does unasked.
	if !skips && len(r.lexerRules) > 0 {
		r.AddToken(r.lexerRules[0].offset, grammar.TokenRule{Pattern: draft.Noncharacter})
	}
}

// checkTokens notes the tokens of parser rules that no lexer rule yields.
func (r *reader) checkTokens() {
	for _, name := range r.tokens {
		r.addTerminal(name)
	}
	for _, u := range r.parserRules {
		walk(u.alternatives, func(n *node) {
			name := n.text
			if n.op == spelled {
				name = r.terminals[n.text]
			} else if n.op != reference || !isTokenName(name) || name == "EOF" {
				return
			}
			switch {
			case r.known[name], r.Scanners[name] != nil:
			case len(r.lexerRules) == 0:
				r.NoteOncef(n.from, "there are no lexer rules, so tokens match their own names; put the lexer grammar in the same text, before or after this one")
			default:
				r.Notef(n.from, "no lexer rule yields %s to the parser, so it matches its own name", name)
			}
			r.addTerminal(name)
		})
	}
}

func endsWith(a alternative, name string) bool {
	n := len(a.items)
	return n > 0 && a.items[n-1].op == reference && a.items[n-1].text == name
}

// review notes where ANTLR reads more into a parser rule than its productions say.
func (r *reader) review(u *rule, start string) {
	left, right := false, false
	for _, a := range u.alternatives {
		left = left || endsWith(alternative{items: a.items[:min(len(a.items), 1)]}, u.name)
		right = right || endsWith(a, u.name)
		if endsWith(a, "EOF") && r.Spec.Start == "" && u.name != start && !r.used[u.name] &&
			!slices.ContainsFunc(r.parserRules[0].alternatives, func(a alternative) bool { return endsWith(a, "EOF") }) {
			r.NoteOncef(u.offset, "the first rule, %s, is taken as the start; set start = %q to begin with this one", start, u.name)
		}
	}
	if left && right {
		r.Notef(u.offset, "the precedence and associativity that ANTLR gives the alternatives of %s are left out, so it is ambiguous; write a rule for each level", u.name)
	}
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
		if n.lazy {
			r.NoteOncef(n.from, "non-greedy operators in parser rules are read as the usual ones, so the grammar may be ambiguous")
		}
		return draft.Repeat(r.expr(n.operand()), n.text, n.to)
	case wildcard, negation:
		e.Op, e.Choices = draft.Group, r.otherTerminals(n)
	default:
		e.Ref = r.ref(n)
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
		if r.undefined++; r.undefined <= mostSuggestions {
			hint = source.Suggest(n.text, slices.Sorted(maps.Keys(r.byName)))
		}
		r.Errorf(n.from, "there is no rule %s%s", n.text, hint)
	}
	return grammar.Ref{Name: n.text, Literal: isTokenName(n.text)}
}

// otherTerminals lists the terminals that n does not name.
func (r *reader) otherTerminals(n *node) []draft.Sequence {
	excluded := make(map[string]bool)
	walk(n.alternatives, func(inner *node) {
		switch {
		case inner.op == spelled, inner.op == reference && isTokenName(inner.text):
			excluded[r.ref(inner).Name] = true
		case inner.op != block || slices.ContainsFunc(inner.alternatives, func(a alternative) bool { return len(a.items) != 1 }):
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
