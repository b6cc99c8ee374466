package transform

import (
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/inverse"
)

// finish makes a grammar of the draft, with its way back.
func (d *draft) finish() (*grammar.Grammar, error) {
	if !d.goesOn() {
		return nil, d.meter.Err()
	}
	if len(d.steps) == 0 {
		return d.g, nil
	}
	d.dropUsesOfDropped()
	if !d.goesOn() {
		return nil, d.meter.Err()
	}
	if len(d.rules(d.start)) == 0 {
		return nil, &NoSentencesError{Start: d.g.Name(d.g.Start())}
	}
	spec, heads := d.spec()
	if !d.goesOn() {
		return nil, d.meter.Err()
	}
	h, err := grammar.New(spec)
	if err != nil {
		return nil, err
	}
	d.completeWayBack(&spec.Origin.Back, h, heads)
	return h, nil
}

// goesOn looks at the context, after a phase whose time is linear in the draft.
func (d *draft) goesOn() bool { return d.meter.Pass(len(d.symbols) + len(d.g.Productions())) }

// spec describes the draft by names. It also returns the nonterminals in their new order.
func (d *draft) spec() (spec grammar.Spec, heads []grammar.Symbol) {
	origin := &grammar.Origin{From: d.g, Steps: d.steps}
	spec = grammar.Spec{Start: d.symbols[d.start].name, Lexicon: d.g.Lexicon(), Origin: origin}
	if d.keepsPrecedence {
		old := d.g.Spec()
		spec.Levels, spec.Expect, spec.Yacc = old.Levels, old.Expect, old.Yacc
	}
	count := 0
	for _, e := range d.symbols {
		count += len(e.rules)
	}
	spec.Rules, origin.Back.Actions = make([]grammar.Rule, 0, count), make([][]inverse.Action, 0, count)
	listed := make([]bool, len(d.symbols))
	d.inOrder(func(head grammar.Symbol, r rule) {
		if !listed[head] {
			listed[head] = true
			heads = append(heads, head)
		}
		spec.Rules = append(spec.Rules, d.byNames(head, r))
		origin.Back.Actions = append(origin.Back.Actions, r.actions)
	})
	for _, head := range heads {
		e := &d.symbols[head]
		if d.keepsPrecedence && d.g.IsOperatorRule(head) {
			spec.OperatorRules = append(spec.OperatorRules, e.name)
		}
		if h := e.helper; h != nil && head != d.start {
			spec.Helpers = append(spec.Helpers, grammar.Helper{Name: e.name, Owner: h.Owner, Text: h.Text})
		}
	}
	return spec, heads
}

// byNames returns a rule as a Spec holds it.
func (d *draft) byNames(head grammar.Symbol, r rule) grammar.Rule {
	named := grammar.Rule{Head: d.symbols[head].name, Body: make([]grammar.Ref, len(r.body)), Pos: r.pos}
	for i, x := range r.body {
		if x < d.g.End() {
			named.Body[i] = grammar.Ref{Name: d.g.Spelling(x), Literal: true}
		} else {
			named.Body[i] = grammar.Ref{Name: d.symbols[x].name}
		}
	}
	if d.keepsPrecedence {
		named.Prec, named.RightAssoc = r.declared.Prec, r.declared.RightAssoc
	}
	return named
}

// inOrder visits the rules in their new order. The rules of an unchanged nonterminal keep their places.
// A changed one has all its rules where its first was. New nonterminals follow their parents.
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
		hasJustEnded := changed && seen[a] == 1 || !changed && seen[a] == len(d.rules(a))
		if hasJustEnded {
			for queue := d.symbols[a].children; len(queue) > 0; {
				if queue[0] != d.start {
					all(queue[0])
				}
				queue = append(slices.Clip(queue[1:]), d.symbols[queue[0]].children...)
			}
		}
	}
}

// dropUsesOfDropped removes the rules that use a nonterminal which has no rules left.
// Otherwise its name would be read as a terminal. That may leave further nonterminals without rules.
func (d *draft) dropUsesOfDropped() {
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
			if gone[user] {
				continue
			}
			gone[user] = true
			alive[user.head]--
			if alive[user.head] == 0 {
				dead = append(dead, user.head)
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
