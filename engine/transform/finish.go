package transform

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/inverse"
)

// finish makes a grammar of the draft.
func (d *draft) finish() (*grammar.Grammar, error) {
	if err := d.meter.Err(); err != nil {
		return nil, err
	}
	if len(d.steps) == 0 {
		return d.g, nil
	}
	if d.dropDeadEnds(); len(d.rules(d.start)) == 0 {
		return nil, &NoSentencesError{Start: d.g.Name(d.g.Start())}
	}
	origin := &grammar.Origin{From: d.g, Steps: d.steps}
	spec := grammar.Spec{Start: d.symbols[d.start].name, Lexicon: d.g.Lexicon(), Origin: origin}
	if d.keepsPrecedence {
		old := d.g.Spec()
		spec.Levels, spec.Expect, spec.Yacc = old.Levels, old.Expect, old.Yacc
	}
	var heads []grammar.Symbol // in their new order
	listed := make([]bool, len(d.symbols))
	d.inOrder(func(head grammar.Symbol, r rule) {
		e := &d.symbols[head]
		if !listed[head] {
			listed[head], heads = true, append(heads, head)
			if d.keepsPrecedence && d.g.IsOperatorRule(head) {
				spec.OperatorRules = append(spec.OperatorRules, e.name)
			}
			if e.helper != nil && head != d.start {
				spec.Helpers = append(spec.Helpers, grammar.Helper{Name: e.name, Owner: e.helper.Owner, Text: e.helper.Text})
			}
		}
		body := make([]grammar.Ref, len(r.body))
		for i, x := range r.body {
			body[i] = grammar.Ref{Name: d.symbols[x].name}
			if x < d.g.End() {
				body[i] = grammar.Ref{Name: d.g.Spelling(x), Literal: true}
			}
		}
		spec.Rules = append(spec.Rules, grammar.Rule{Head: e.name, Body: body, Pos: r.pos})
		if last := &spec.Rules[len(spec.Rules)-1]; d.keepsPrecedence {
			last.Prec, last.RightAssoc = r.declared.Prec, r.declared.RightAssoc
		}
		origin.Back.Actions = append(origin.Back.Actions, r.actions)
	})
	h, err := grammar.New(spec)
	if err != nil {
		return nil, err
	}
	d.completeWayBack(&origin.Back, h, heads)
	return h, nil
}

// inOrder visits the rules: a nonterminal left alone keeps its places, a
// changed one has all its rules where the first was, and new ones follow their parents.
func (d *draft) inOrder(visit func(head grammar.Symbol, r rule)) {
	all := func(a grammar.Symbol) {
		for _, r := range d.rules(a) {
			visit(a, r)
		}
	}
	if d.start != d.g.Start() {
		all(d.start)
	}
	seen := make([]int, d.g.NumSymbols())
	for _, p := range d.g.Productions() {
		a, changed := p.Head, d.symbols[p.Head].changed
		seen[a]++
		if !changed {
			visit(a, d.rules(a)[seen[a]-1])
		} else if seen[a] == 1 {
			all(a)
		}
		if changed && seen[a] == 1 || !changed && seen[a] == len(d.rules(a)) {
			for queue := d.symbols[a].offspring; len(queue) > 0; {
				if queue[0] != d.start {
					all(queue[0])
				}
				queue = append(slices.Clip(queue[1:]), d.symbols[queue[0]].offspring...)
			}
		}
	}
}

// dropDeadEnds removes the rules that use a nonterminal which has none left.
// Otherwise it would turn into a terminal.
func (d *draft) dropDeadEnds() {
	var dead []grammar.Symbol
	for a := d.g.End() + 1; int(a) < len(d.symbols); a++ {
		if len(d.rules(a)) == 0 {
			dead = append(dead, a)
		}
	}
	if dead == nil {
		return
	}
	type place struct {
		head  grammar.Symbol
		index int
	}
	users, alive := make([][]place, len(d.symbols)), make([]int, len(d.symbols))
	for a, e := range d.symbols {
		alive[a] = len(e.rules)
		for i, r := range e.rules {
			for _, x := range r.body {
				users[x] = append(users[x], place{grammar.Symbol(a), i})
			}
		}
	}
	gone := make(map[place]bool)
	for ; len(dead) > 0; dead = dead[1:] {
		for _, user := range users[dead[0]] {
			if !gone[user] {
				gone[user] = true
				if alive[user.head]--; alive[user.head] == 0 {
					dead = append(dead, user.head)
				}
			}
		}
	}
	for a := range grammar.Symbol(len(d.symbols)) {
		if alive[a] < len(d.rules(a)) {
			var kept []rule
			for i, r := range d.rules(a) {
				if !gone[place{a, i}] {
					kept = append(kept, r)
				}
			}
			d.step("drop the productions of "+d.name(a)+" that use a nonterminal with none left", change{a, kept})
		}
	}
}

func (d *draft) completeWayBack(back *inverse.Map, h *grammar.Grammar, heads []grammar.Symbol) {
	for t := range h.Terminals() {
		old, _ := d.g.Terminal(h.Spelling(t))
		back.Old = append(back.Old, int32(old))
	}
	back.Old = append(back.Old, int32(d.g.End()))
	back.Parent = slices.Clone(back.Old)
	for _, a := range heads {
		back.Old, back.Parent = append(back.Old, d.symbols[a].old), append(back.Parent, int32(d.symbols[a].parent))
	}
	back.Empty = make([]int32, d.g.NumSymbols())
	ambiguous := false
	for a := range d.g.Nonterminals() {
		back.Empty[a] = int32(d.VanishesBy(a))
		ambiguous = ambiguous || d.VanishesAmbiguously(a)
	}
	back.Lossy = d.lossy || ambiguous && slices.ContainsFunc(slices.Concat(back.Actions, d.shared), func(actions []inverse.Action) bool {
		return slices.ContainsFunc(actions, func(a inverse.Action) bool { return a.Op == inverse.Vanish })
	})
	back.Shared, back.Automata, back.Exit = d.shared, d.automata, exits(h, back.Old)
}

// exits picks for each new nonterminal a short production that leads, sooner
// or later, to old symbols alone.
func exits(h *grammar.Grammar, old []int32) []int32 {
	exit := slices.Repeat([]int32{inverse.None}, h.NumSymbols())
	waiting := make([]int, len(h.Productions()))
	users := make(map[grammar.Symbol][]int)
	var ready []int
	for p, production := range h.Productions() {
		if old[production.Head] != inverse.None {
			continue
		}
		for _, x := range production.Body {
			if old[x] == inverse.None {
				waiting[p]++
				users[x] = append(users[x], p)
			}
		}
		if waiting[p] == 0 {
			ready = append(ready, p)
		}
	}
	slices.SortStableFunc(ready, func(p, q int) int { return len(h.Productions()[p].Body) - len(h.Productions()[q].Body) })
	for ; len(ready) > 0; ready = ready[1:] {
		if head := h.Productions()[ready[0]].Head; exit[head] == inverse.None {
			exit[head] = int32(ready[0])
			for _, p := range users[head] {
				if waiting[p]--; waiting[p] == 0 {
					ready = append(ready, p)
				}
			}
		}
	}
	return exit
}
