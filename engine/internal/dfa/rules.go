package dfa

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/source"
)

// What stands in the place of a terminal for text that is none.
const (
	Skip grammar.Symbol = -2 // it is skipped
	More grammar.Symbol = -3 // it begins the next token
)

// BOM is the byte-order mark.
const BOM = "\uFEFF"

// Rules is the compiled lexicon of a grammar.
type Rules struct {
	Spellings []Spelling // they belong to the default mode
	Trie      *Trie      // of Spellings
	Patterns  *Machine
	Outcomes  []Outcome // by pattern
	Hooks     []Hook
	Triggers  *Machine // those of all hooks at once
	Modes     []string
	SkipBOM   bool // whether a leading byte-order mark is skipped
	Dollar    bool // whether a final $ in the text is the end of input

	// Whether some rule has commands, calls a fragment, or meets the end of the text.
	HasCommands, HasCalls, HasEnds bool
}

// An Outcome is what comes of a rule's match.
type Outcome struct {
	Symbol   grammar.Symbol // a terminal, End, Skip or More
	Commands *Commands      // or nil
}

// A Spelling is a text that a terminal matches literally.
type Spelling struct {
	Text   string
	Symbol grammar.Symbol
}

// A Hook is a token rule with a scanner.
type Hook struct {
	Outcome
	Rule    grammar.TokenRule
	Mode    int
	Trigger *Machine // matches, as early as it can, where the scanner is asked; nil means everywhere
	Scan    grammar.Scanner
	BuiltIn bool
}

// Compile compiles the lexicon of g. Bad rules give a source.Errors.
func Compile(ctx context.Context, g *grammar.Grammar) (*Rules, error) {
	meter := newMeter(ctx)
	l := Check(meter, g.Lexicon())
	if !meter.Spend(0) {
		return nil, limitError(meter)
	}
	r := &Rules{Modes: l.modes}
	if errs := append(l.errors(g.Lexicon()), r.addSpellings(g)...); errs != nil {
		return nil, errs
	}
	c := compiler{Rules: r, g: g, meter: meter, byMode: make([][]int, len(l.modes))}
	for i, rule := range g.Lexicon().Tokens {
		c.addRule(rule, l.modeNumbers[rule.Mode], l.patterns[i], l.commands[i])
	}
	if meter.Err() != nil {
		return nil, limitError(meter)
	}
	c.addSkipping()
	r.Patterns = newMachine(meter, c.patterns, c.byMode, false)
	r.Triggers = inOneMode(meter, true, c.triggers...)
	if meter.Err() != nil {
		return nil, limitError(meter)
	}
	_, spelled := g.Terminal(grammar.EndName)
	r.Dollar = g.UsesEnd() && !spelled
	return r, nil
}

// A compiler collects the patterns and the hooks of a lexicon.
type compiler struct {
	*Rules
	g                  *grammar.Grammar
	meter              *work.Meter
	patterns, triggers []*Pattern
	byMode             [][]int // the patterns of each mode
}

// addRule adds a token rule. Its pattern p is nil for a hook that has none.
func (c *compiler) addRule(rule grammar.TokenRule, mode int, p *Pattern, commands *Commands) {
	outcome := newOutcome(c.g, rule, commands)
	c.HasCommands = c.HasCommands || outcome.Commands != nil
	if p != nil {
		c.HasCalls = c.HasCalls || p.sites != nil
		c.HasEnds = c.HasEnds || p.ends
		tryCounting(c.meter, p, rule.Scanner != "")
	}
	if rule.Scanner == "" {
		c.addPattern(p, mode, outcome)
		return
	}
	hook := Hook{Outcome: outcome, Rule: rule, Mode: mode, Scan: c.g.Lexicon().Scanners[rule.Scanner]}
	if hook.Scan == nil {
		hook.Scan, hook.BuiltIn = builtIn(rule.Scanner), true
	}
	if p != nil {
		hook.Trigger = inOneMode(c.meter, true, p)
		c.triggers = append(c.triggers, p)
	}
	c.Hooks = append(c.Hooks, hook)
}

func (c *compiler) addPattern(p *Pattern, mode int, outcome Outcome) {
	c.byMode[mode] = append(c.byMode[mode], len(c.patterns))
	c.patterns = append(c.patterns, p)
	c.Outcomes = append(c.Outcomes, outcome)
}

// addSkipping skips white space if no rule skips anything. It also decides whether a byte-order mark is skipped.
func (c *compiler) addSkipping() {
	rules, bom := c.g.Lexicon().Tokens, []rune(BOM)[0]
	switch {
	case !slices.ContainsFunc(rules, Skips):
		c.addPattern(whiteSpace(c.starters(c.patterns)), 0, Outcome{Symbol: Skip})
		c.SkipBOM = c.Trie.Step(Root, bom) == NoNode
	case slices.ContainsFunc(rules, skipsText):
		c.SkipBOM = !c.starters(c.patterns)(bom)
	}
}

func (l *Lexicon) errors(from grammar.Lexicon) (errs source.Errors) {
	add := func(pos source.Position, subject string, err error) {
		if err != nil {
			message := source.Printable(strings.TrimSpace(subject)) + ": " + err.Error()
			errs = append(errs, &source.Error{Position: pos, Message: message})
		}
	}
	for i, rule := range from.Tokens {
		if Skips(rule) {
			add(rule.Pos, "%skip", l.RuleErrors[i])
		} else {
			add(rule.Pos, "%token "+rule.Terminal, l.RuleErrors[i])
		}
	}
	for i, f := range from.Fragments {
		add(f.Pos, "%fragment "+f.Name, l.FragmentErrors[i])
	}
	return errs
}

func newOutcome(g *grammar.Grammar, rule grammar.TokenRule, c *Commands) Outcome {
	switch {
	case c != nil && c.More:
		return Outcome{More, c}
	case c != nil && c.End:
		return Outcome{g.End(), c}
	case rule.Terminal == "":
		return Outcome{Skip, c}
	}
	symbol, _ := g.Terminal(rule.Terminal)
	return Outcome{symbol, c}
}

// inOneMode is newMachine for patterns that are all in mode 0.
func inOneMode(meter *work.Meter, shortest bool, patterns ...*Pattern) *Machine {
	mode := make([]int, len(patterns))
	for i := range mode {
		mode[i] = i
	}
	return newMachine(meter, patterns, [][]int{mode}, shortest)
}

// tryCounting builds all states of a pattern that counts, so that the meter
// fails for one like .*a.{20}, which would need a new state at every character.
func tryCounting(meter *work.Meter, p *Pattern, shortest bool) {
	if !p.counts || p.sites != nil {
		return
	}
	if m := inOneMode(meter, shortest, p); m != nil {
		m.table(meter)
	}
}

func limitError(meter *work.Meter) error {
	var e *limit.Error
	if errors.As(meter.Err(), &e) {
		e.Hint = "simplify the patterns that count, such as .*a.{20}"
	}
	return meter.Err()
}

// addSpellings lists the texts of the terminals that have no rule: each as it
// is written, then with composed and decomposed accents where that is not taken. Yacc's error has no text.
func (r *Rules) addSpellings(g *grammar.Grammar) (errs source.Errors) {
	hasRule := make([]bool, g.End())
	for _, rule := range g.Lexicon().Tokens {
		if t, ok := g.Terminal(rule.Terminal); ok {
			hasRule[t] = true
		}
	}
	fold, errorToken := g.Lexicon().IgnoreCase, errortoken.Of(g)
	owners := make(map[string]grammar.Symbol, len(hasRule))
	var entries []entry
	add := func(text string, t grammar.Symbol) grammar.Symbol {
		chars := characters(text, fold)
		key := string(pack(chars))
		if owner, ok := owners[key]; ok {
			return owner
		}
		owners[key] = t
		r.Spellings = append(r.Spellings, Spelling{text, t})
		entries = append(entries, entry{chars, t})
		return t
	}
	for t := range g.Terminals() {
		if hasRule[t] || t == errorToken {
			continue
		}
		owner := add(g.Spelling(t), t)
		if owner != t {
			const format = "the terminals %s and %s differ only in letter case, which %%ignorecase ignores"
			errs = append(errs, &source.Error{Message: fmt.Sprintf(format, g.Text(owner), g.Text(t))})
		}
	}
	for _, s := range r.Spellings {
		for _, form := range []norm.Form{norm.NFC, norm.NFD} {
			if text := form.String(s.Text); text != s.Text {
				add(text, s.Symbol)
			}
		}
	}
	r.Trie = newTrie(entries, fold)
	return errs
}

// starters returns a test for whether some token can begin with a character.
func (r *Rules) starters(patterns []*Pattern) func(rune) bool {
	var first []rune
	for _, p := range patterns {
		first = append(first, p.first()...)
	}
	return func(c rune) bool {
		for i := 0; i < len(first); i += 2 {
			if first[i] <= c && c <= first[i+1] {
				return true
			}
		}
		return r.Trie.Step(Root, c) != NoNode || slices.ContainsFunc(r.Hooks, func(h Hook) bool {
			return h.Trigger == nil || h.Trigger.Step(h.Trigger.Start(0), c) != Dead
		})
	}
}

// TokenClasses yields the sets of characters that the patterns of tokens and the fragments read,
// each as pairs of a first and a last character.
func (r *Rules) TokenClasses() iter.Seq[[]rune] {
	return func(yield func([]rune) bool) {
		nfa := r.Patterns.search.nfa
		for _, n := range nfa.nodes {
			isSkipped := int(n.part) < len(r.Outcomes) && r.Outcomes[n.part].Symbol == Skip
			if n.op == readSet && !isSkipped && !yield(nfa.sets[n.set]) {
				return
			}
		}
	}
}

// skipsText reports whether a rule skips some text. The rule of %skip none does not.
func skipsText(rule grammar.TokenRule) bool { return Skips(rule) && rule.Pattern != Never }

// whiteSpace returns the pattern that is skipped by default. A character that
// can begin a token is skipped only singly, so that no longer run swallows the token.
func whiteSpace(beginsToken func(rune) bool) *Pattern {
	var runs, singles strings.Builder
	for _, span := range unicode.White_Space.R16 {
		for c := rune(span.Lo); c <= rune(span.Hi); c += rune(span.Stride) {
			if beginsToken(c) {
				singles.WriteRune(c)
			} else {
				runs.WriteRune(c)
			}
		}
	}
	var choices []string
	if runs.Len() > 0 {
		choices = append(choices, "["+runs.String()+"]+")
	}
	if singles.Len() > 0 {
		choices = append(choices, "["+singles.String()+"]")
	}
	p, _ := parse(strings.Join(choices, "|")) // classes of plain characters are well formed
	return p
}
