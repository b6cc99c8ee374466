// Package transform rewrites grammars into others of the same language.
//
// Each transform returns a new grammar whose Origin holds the steps taken and
// the way back for trees; with nothing to rewrite, it returns the grammar it
// was given. Rules that are not involved stay as they are. The work is bounded
// by limit.Symbols.
//
// ExpandPrecedence, Mend and ToLL1 obey precedence, and RemoveUseless keeps it. The
// others go by the productions alone, and their results have no declarations.
package transform

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/inverse"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/source"
)

// A NoSentencesError says that a transform would leave the start symbol
// without a production, since its language is empty.
type NoSentencesError struct{ Start string }

func (e *NoSentencesError) Error() string {
	return fmt.Sprintf("the grammar has no sentences: no derivation from %s ever ends, so nothing would be left of it", source.Printable(e.Start))
}

// A draft is a grammar under one pass of rewriting. Its symbols are those of g
// and then the new nonterminals.
type draft struct {
	g *grammar.Grammar
	*analysis.Structure
	transform string
	meter     *work.Meter

	start           grammar.Symbol
	symbols         []entry
	taken           map[string]bool   // the new names
	latest          map[string]string // the latest name made from each name
	steps           []grammar.Step
	lossy           bool
	keepsPrecedence bool // only where productions are dropped or left as they are
	shared          [][]inverse.Action
	automata        []inverse.Automaton

	solid     []bool                            // see isSolid
	nonEmpty  map[grammar.Symbol]grammar.Symbol // see withoutEpsilon
	unwritten []grammar.Symbol                  // keys of nonEmpty whose values have no rules yet
}

type entry struct {
	name      string
	rules     []rule
	changed   bool
	old       int32            // the symbol of g that it stands for, or inverse.None
	parent    grammar.Symbol   // the symbol of g that it was made from
	offspring []grammar.Symbol // new nonterminals, whose rules go after its own
	helper    *grammar.Helper
}

func newDraft(ctx context.Context, s *analysis.Structure, transform string) *draft {
	g := s.Grammar()
	d := &draft{g: g, Structure: s, transform: transform, start: g.Start(),
		meter:   work.NewMeter(ctx, limit.Symbols, transform),
		symbols: make([]entry, g.NumSymbols()), taken: make(map[string]bool), latest: make(map[string]string)}
	for x := range grammar.Symbol(g.NumSymbols()) {
		d.symbols[x] = entry{name: g.Name(x), old: int32(x), parent: x, rules: d.original(x)}
		if g.IsHelper(x) {
			h, _ := g.Helper(x)
			d.symbols[x].helper = &h
		}
	}
	return d
}

// original returns the rules that a had when the pass began.
func (d *draft) original(a grammar.Symbol) []rule {
	rules := make([]rule, len(d.g.Alternatives(a)))
	actions := make([]inverse.Action, len(rules))
	for i, p := range d.g.Alternatives(a) {
		production := d.g.Productions()[p]
		actions[i] = inverse.Action{Op: inverse.Reduce, At: int32(len(production.Body)), Arg: int32(p)}
		rules[i] = rule{body: production.Body, actions: actions[i : i+1 : i+1], pos: production.Pos, declared: &d.g.Productions()[p], intact: true}
	}
	return rules
}

// A pass is one rewrite of a draft. Within it, the Structure describes the
// grammar as it was when the pass began.
type pass func(d *draft)

// apply runs the passes in turn.
func apply(ctx context.Context, g *grammar.Grammar, transform string, passes ...pass) (*grammar.Grammar, error) {
	var d *draft
	for _, run := range passes {
		if d == nil || d.g != g {
			d = newDraft(ctx, analysis.NewStructure(g), transform)
		}
		run(d)
		var err error
		if g, err = d.finish(); err != nil {
			return nil, err
		}
	}
	return g, nil
}

func (d *draft) rules(a grammar.Symbol) []rule { return d.symbols[a].rules }

func (d *draft) name(x grammar.Symbol) string { return source.Printable(d.symbols[x].name) }

// ok charges for a new rule, and reports whether the pass may go on.
func (d *draft) ok(r rule) bool { return d.meter.Spend(r.size()) }

// fresh adds a nonterminal named after parent, whose rules follow parent's.
func (d *draft) fresh(parent grammar.Symbol) grammar.Symbol {
	x := d.freshNamed(d.symbols[parent].name, parent)
	d.symbols[x].helper = d.symbols[parent].helper
	return x
}

func (d *draft) freshNamed(base string, after grammar.Symbol) grammar.Symbol {
	name := base
	if latest, ok := d.latest[base]; ok {
		name = latest
	}
	for name += "'"; d.taken[name] || d.g.Has(name); name += "'" {
	}
	d.meter.Spend(len(name) / 8)
	d.latest[base] = name
	return d.add(name, after)
}

// add adds a nonterminal whose rules follow those of after.
func (d *draft) add(name string, after grammar.Symbol) grammar.Symbol {
	d.taken[name] = true
	x := grammar.Symbol(len(d.symbols))
	d.symbols = append(d.symbols, entry{name: name, old: inverse.None, parent: d.symbols[after].parent, changed: true})
	d.symbols[after].offspring = append(d.symbols[after].offspring, x)
	return x
}

// A change gives a nonterminal new rules.
type change struct {
	head  grammar.Symbol
	rules []rule
}

// step makes the changes and records them. A new ε-production comes last.
func (d *draft) step(action string, changes ...change) {
	step := grammar.Step{Transform: d.transform, Action: action}
	for _, c := range changes {
		if old := d.rules(c.head); len(old) > 0 {
			step.Before = append(step.Before, d.show(c.head, old))
		}
		var rules, empty []rule
		for _, r := range c.rules {
			if len(r.body) == 0 && !r.intact {
				empty = append(empty, r)
			} else {
				rules = append(rules, r)
			}
		}
		rules = append(rules, empty...)
		d.symbols[c.head].rules, d.symbols[c.head].changed = rules, true
		if len(rules) > 0 {
			step.After = append(step.After, d.show(c.head, rules))
		}
	}
	d.steps = append(d.steps, step)
}

// longestShown is the number of symbols of a rule that a step spells out.
const longestShown = 200

func (d *draft) show(head grammar.Symbol, rules []rule) string {
	var b strings.Builder
	b.WriteString(d.name(head) + " →")
	shown := 0
	for i, r := range rules {
		if shown += len(r.body) + 1; i > 0 && shown > longestShown {
			fmt.Fprintf(&b, " | … (%d more)", len(rules)-i)
			break
		}
		if i > 0 {
			b.WriteString(" |")
		}
		b.WriteString(" " + d.text(r.body...))
	}
	return b.String()
}

func (d *draft) text(symbols ...grammar.Symbol) string {
	if len(symbols) == 0 {
		return grammar.Epsilon
	}
	var names []string
	for _, x := range symbols[:min(len(symbols), longestShown)] {
		names = append(names, d.name(x))
	}
	if len(symbols) > longestShown {
		names = append(names, "…")
	}
	return strings.Join(names, " ")
}

// distinct returns the rules without repeats.
func (d *draft) distinct(rules []rule) []rule {
	seen := make(map[string]bool, len(rules))
	return slices.DeleteFunc(slices.Clone(rules), func(r rule) bool {
		key := r.key()
		repeat := seen[key]
		seen[key], d.lossy = true, d.lossy || repeat
		return repeat
	})
}
