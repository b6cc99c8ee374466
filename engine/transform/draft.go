package transform

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/inverse"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/internal/known"
	"lookahead/engine/internal/made"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/source"
)

// A NoSentencesError says that a transform would leave the start symbol
// without a production, since its language is empty.
type NoSentencesError struct{ Start string }

func (e *NoSentencesError) Error() string {
	const format = "the grammar has no sentences: no derivation from %s ever ends, so nothing would be left of it"
	return fmt.Sprintf(format, source.Printable(e.Start))
}

// none stands for no symbol or state.
const none = itemset.None

// A draft is a grammar under one pass of rewriting. Its symbols are those of g
// and then the new nonterminals.
type draft struct {
	g *grammar.Grammar // as it was when the pass began
	*analysis.Structure
	transform string // the name that its steps carry
	meter     *work.Meter

	start   grammar.Symbol
	symbols []entry
	taken   map[string]bool   // the new names
	latest  map[string]string // the latest name made from each name
	steps   []grammar.Step
	// keepsPrecedence may be set only by a pass that drops productions or leaves them as they are.
	keepsPrecedence bool

	// These go into the inverse.Map.
	lossy    bool // whether two trees may have become one
	shared   [][]inverse.Action
	automata []inverse.Automaton

	// These belong to nonempty.go.
	derivesNonEmpty []bool                            // see hasNonEmpty
	nonEmpty        map[grammar.Symbol]grammar.Symbol // see withoutEpsilon
	unwritten       []grammar.Symbol                  // keys of nonEmpty whose values have no rules yet
}

// An entry is what a draft knows of one symbol.
type entry struct {
	name     string
	rules    []rule
	changed  bool
	old      int32            // the symbol of g that it stands for, or inverse.None
	parent   grammar.Symbol   // the symbol of g that it was made from
	children []grammar.Symbol // new nonterminals, whose rules go after its own
	helper   *grammar.Helper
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

// original returns the rules that a had when the pass began. Each ends with the action
// that reduces by its own production. A terminal has no rules.
func (d *draft) original(a grammar.Symbol) []rule {
	rules := make([]rule, len(d.g.Alternatives(a)))
	actions := make([]inverse.Action, len(rules))
	for i, p := range d.g.Alternatives(a) {
		production := d.g.Productions()[p]
		actions[i] = inverse.Action{Op: inverse.Reduce, At: int32(len(production.Body)), Arg: int32(p)}
		rules[i] = rule{
			body: production.Body, actions: actions[i : i+1 : i+1],
			pos: production.Pos, declared: &d.g.Productions()[p], intact: true,
		}
	}
	return rules
}

// A pass is one rewrite of a draft. Within it, the Structure describes the
// grammar as it was when the pass began.
type pass func(d *draft)

// apply runs the passes in turn, each on the grammar that the one before has made.
func apply(ctx context.Context, g *grammar.Grammar, transform string, passes ...pass) (*grammar.Grammar, error) {
	if err := made.Grammar(g); err != nil {
		return nil, err
	}
	var d *draft
	for _, run := range passes {
		if d == nil || d.g != g {
			d = newDraft(ctx, known.Structure(ctx, g), transform)
		}
		run(d)
		var err error
		g, err = d.finish()
		if err != nil {
			return nil, err
		}
	}
	return g, nil
}

// rules returns the rules that a has now. The slice must not be modified: see step.
func (d *draft) rules(a grammar.Symbol) []rule { return d.symbols[a].rules }

func (d *draft) name(x grammar.Symbol) string { return source.Printable(d.symbols[x].name) }

// charge counts a new rule against limit.Symbols, and reports whether the pass may go on.
func (d *draft) charge(r rule) bool { return d.meter.Spend(r.size()) }

// fresh adds a nonterminal named after parent, whose rules follow parent's.
func (d *draft) fresh(parent grammar.Symbol) grammar.Symbol {
	x := d.freshNamed(d.symbols[parent].name, parent)
	d.symbols[x].helper = d.symbols[parent].helper
	return x
}

// freshNamed adds a nonterminal whose name is base with as many primes as make it new.
func (d *draft) freshNamed(base string, after grammar.Symbol) grammar.Symbol {
	name := base
	if latest, ok := d.latest[base]; ok {
		name = latest
	}
	name += "'"
	for d.isTaken(name) {
		name += "'"
	}
	d.meter.Spend(len(name) / 8)
	d.latest[base] = name
	return d.add(name, after)
}

func (d *draft) isTaken(name string) bool { return d.taken[name] || d.g.Has(name) }

// add adds a nonterminal whose rules follow those of after.
func (d *draft) add(name string, after grammar.Symbol) grammar.Symbol {
	d.taken[name] = true
	x := grammar.Symbol(len(d.symbols))
	parent := d.symbols[after].parent
	d.symbols = append(d.symbols, entry{name: name, old: inverse.None, parent: parent, changed: true})
	d.symbols[after].children = append(d.symbols[after].children, x)
	return x
}

// distinct returns the rules without repeats. To drop a repeat makes two trees into one.
func (d *draft) distinct(rules []rule) []rule {
	seen := make(map[string]bool, len(rules))
	return slices.DeleteFunc(slices.Clone(rules), func(r rule) bool {
		key := r.key()
		repeat := seen[key]
		seen[key] = true
		d.lossy = d.lossy || repeat
		return repeat
	})
}
