package dfa

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/source"
)

// Skip stands in the place of a terminal for text that is skipped.
const Skip grammar.Symbol = -2

// BOM is the byte-order mark.
const BOM = "\uFEFF"

// Rules is the compiled lexicon of a grammar.
type Rules struct {
	Spellings []Spelling
	Trie      *Trie // of Spellings
	Patterns  *Machine
	Symbols   []grammar.Symbol // by pattern: its terminal, or Skip
	Hooks     []Hook
	SkipBOM   bool // whether a leading byte-order mark is skipped
	Dollar    bool // whether a final $ in the text is the end of input
}

// A Spelling is a text that a terminal matches literally.
type Spelling struct {
	Text   string
	Symbol grammar.Symbol
}

// A Hook is a token rule with a scanner.
type Hook struct {
	Rule    grammar.TokenRule
	Symbol  grammar.Symbol // or Skip
	Trigger *Machine       // matches, as early as it can, where the scanner is asked; nil means everywhere
	Scan    grammar.Scanner
	BuiltIn bool
}

// Check returns the pattern of rule, nil for a hook without one, or why the rule cannot be used.
func Check(rule grammar.TokenRule, scanners map[string]grammar.Scanner) (*Pattern, error) {
	if name := rule.Scanner; name != "" {
		if scanners[name] == nil && builtIn(name) == nil {
			known := append(slices.Sorted(maps.Keys(scanners)), LongBracket, FirstLine)
			known = slices.DeleteFunc(known, func(k string) bool { return k == name })
			hint := source.Suggest(name, known)
			if hint == "" {
				hint = "; supply it with the grammar's scanners"
			}
			return nil, fmt.Errorf("there is no scanner hook %s%s", source.Printable(name), hint)
		}
		if rule.Pattern == "" {
			return nil, nil
		}
	}
	return Parse(rule.Pattern)
}

// Compile compiles the lexicon of g. Bad rules give a source.Errors.
func Compile(ctx context.Context, g *grammar.Grammar) (*Rules, error) {
	lexicon := g.Lexicon()
	meter := work.NewMeter(ctx, limit.States, "compiling the token patterns")
	r := new(Rules)
	var patterns []*Pattern
	var errs source.Errors
	hasRule, skips := make([]bool, g.End()), false
	for _, rule := range lexicon.Tokens {
		symbol, name := Skip, "%skip"
		if rule.Terminal == "" {
			skips = true
		} else {
			symbol, _ = g.Terminal(rule.Terminal)
			hasRule[symbol], name = true, "%token "+source.Printable(rule.Terminal)
		}
		p, err := Check(rule, lexicon.Scanners)
		switch {
		case err != nil:
			errs = append(errs, &source.Error{Position: rule.Pos, Message: name + ": " + err.Error()})
		case rule.Scanner != "":
			hook := Hook{Rule: rule, Symbol: symbol, Scan: lexicon.Scanners[rule.Scanner]}
			if hook.Scan == nil {
				hook.Scan, hook.BuiltIn = builtIn(rule.Scanner), true
			}
			if p != nil {
				hook.Trigger = build(meter, []*Pattern{p}, true)
			}
			r.Hooks = append(r.Hooks, hook)
		default:
			patterns, r.Symbols = append(patterns, p), append(r.Symbols, symbol)
		}
		if p != nil && !meter.Spend(len(p.prog.Inst)/instsPerState) {
			return nil, limitError(meter)
		}
	}
	errs = append(errs, r.addSpellings(g, hasRule)...)
	if errs != nil {
		return nil, errs
	}
	if meter.Err() != nil {
		return nil, limitError(meter)
	}
	if !skips {
		starters := r.starters(patterns)
		patterns, r.Symbols = append(patterns, whiteSpace(starters)), append(r.Symbols, Skip)
		r.SkipBOM = r.Trie.Step(Root, []rune(BOM)[0]) == NoNode
	}
	if r.Patterns = build(meter, patterns, false); meter.Err() != nil {
		return nil, limitError(meter)
	}
	_, spelled := g.Terminal(grammar.EndName)
	r.Dollar = g.UsesEnd() && !spelled
	return r, nil
}

// instsPerState is the size of NFA that is charged as one state: counted
// repetitions make a large one from a short pattern.
const instsPerState = 32

func limitError(meter *work.Meter) error {
	var e *limit.Error
	if errors.As(meter.Err(), &e) {
		e.Hint = "simplify the patterns that count, such as .*a.{20}"
	}
	return meter.Err()
}

// addSpellings lists the texts of the terminals that have no rule: each as it
// is written, then with composed and decomposed accents where that is not taken.
func (r *Rules) addSpellings(g *grammar.Grammar, hasRule []bool) (errs source.Errors) {
	fold := g.Lexicon().IgnoreCase
	owners := make(map[string]grammar.Symbol, len(hasRule))
	var entries []entry
	add := func(text string, t grammar.Symbol) grammar.Symbol {
		chars := characters(text, fold)
		key := string(pack(nil, chars))
		if owner, ok := owners[key]; ok {
			return owner
		}
		owners[key] = t
		r.Spellings, entries = append(r.Spellings, Spelling{text, t}), append(entries, entry{chars, t})
		return t
	}
	for t := range g.Terminals() {
		if hasRule[t] {
			continue
		}
		if owner := add(g.Spelling(t), t); owner != t {
			errs = append(errs, &source.Error{Message: fmt.Sprintf(
				"the terminals %s and %s differ only in letter case, which %%ignorecase ignores", g.Text(owner), g.Text(t))})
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
			return h.Trigger == nil || h.Trigger.Step(Start, c) != Dead
		})
	}
}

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
	p, _ := Parse(strings.Join(choices, "|")) // classes of plain characters are well formed
	return p
}
