package draft

import (
	"maps"
	"slices"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/source"
)

// Finish checks the draft and makes its grammar.
func (d *Draft) Finish() (*grammar.Grammar, error) {
	d.checkLexicon()
	if !d.Pass(len(d.Spec.Rules)) {
		return nil, d.Err()
	}
	d.checkStart()
	if d.errs == nil {
		d.attachScanners()
	}
	if d.errs != nil {
		return nil, d.errors()
	}
	g, err := d.grammar()
	if err != nil {
		return nil, err
	}
	// These notes need the grammar, which must then be made again to hold them.
	shadows := d.noteShadows(g)
	precedence := d.notePrecedence(g)
	if err := d.ctx.Err(); err != nil { // the search for shadows may have been cut short
		return nil, err
	}
	if d.Strict && len(d.notes) > 0 {
		d.errs = d.notes
		return nil, d.errors()
	}
	if shadows || precedence {
		return d.grammar()
	}
	return g, nil
}

// checkLexicon reports the mistakes in token rules and fragments.
func (d *Draft) checkLexicon() {
	report := func(errs []error, offsets []int) {
		for i, err := range errs {
			if err != nil {
				d.Errorf(offsets[i], "%v", err)
			}
		}
	}
	lexicon := d.Spec.Lexicon
	lexicon.Scanners = d.Scanners
	d.Spend(len(lexicon.Tokens))
	checked := dfa.Check(d.Meter, lexicon)
	report(checked.RuleErrors, d.tokenOffsets)
	report(checked.FragmentErrors, d.fragmentOffsets)
}

// grammar makes the grammar, with the notes so far.
func (d *Draft) grammar() (*grammar.Grammar, error) {
	d.notes, d.Spec.Notes = sorted(d.notes), nil
	for _, n := range d.notes {
		d.Spec.Notes = append(d.Spec.Notes, source.Note{Position: d.place(n.offset), Message: n.message})
	}
	return grammar.New(d.Spec)
}

func (d *Draft) checkStart() {
	rules, start := d.Spec.Rules, d.Spec.Start
	isStartRule := func(r grammar.Rule) bool { return r.Head == start }
	switch {
	case len(rules) == 0 && d.errs == nil:
		d.Errorf(0, "the grammar has no rules; a rule looks like S -> a S b | ε")
	case len(rules) > 0 && start != "" && !slices.ContainsFunc(rules, isStartRule):
		heads := make([]string, len(rules))
		for i, r := range rules {
			heads[i] = r.Head
		}
		hint := source.Suggest(start, slices.Compact(heads))
		d.Errorf(d.startOffset, "the start symbol %s has no rule%s", start, hint)
	}
}

// attachScanners gives each scanner that no rule names to the terminal of its name.
func (d *Draft) attachScanners() {
	scanners := d.Scanners
	if len(scanners) == 0 {
		return
	}
	lexicon := &d.Spec.Lexicon
	lexicon.Scanners = scanners
	g, err := grammar.New(d.Spec)
	if err != nil {
		return // Finish meets the same error
	}
	for _, name := range slices.Sorted(maps.Keys(scanners)) {
		_, isTerminal := g.Terminal(name)
		namesIt := func(t grammar.TokenRule) bool { return t.Scanner == name && name != "" }
		switch {
		case scanners[name] == nil:
			d.Errorf(wholeText, "the scanner %s is nil", name)
		case slices.ContainsFunc(lexicon.Tokens, namesIt):
		case isTerminal:
			rule := grammar.TokenRule{Terminal: name, Scanner: name, Pos: d.place(wholeText)}
			lexicon.Tokens = append(lexicon.Tokens, rule)
		default:
			names := g.Names(slices.Collect(g.Terminals()))
			d.Errorf(wholeText, "the scanner %[1]s is not used: "+
				"no token rule names @%[1]s and no terminal is called so%s", name, source.Suggest(name, names))
		}
	}
}

// place is Pos for an offset that may be wholeText.
func (d *Draft) place(offset int) source.Position {
	if offset < 0 {
		return source.Position{File: d.origin.File, Line: d.origin.Line}
	}
	return d.Pos(offset)
}

func (d *Draft) errors() source.Errors {
	var list source.Errors
	for _, e := range sorted(d.errs) {
		err := &source.Error{Position: d.place(e.offset), Message: e.message}
		if e.offset >= 0 && d.Text != "" {
			err.Excerpt = source.Excerpt(d.Text, e.offset)
		}
		list = append(list, err)
	}
	return list
}

func sorted(remarks []remark) []remark {
	slices.SortStableFunc(remarks, func(a, b remark) int { return a.offset - b.offset })
	return slices.Compact(remarks)
}
