package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/itemset"
	"lookahead/engine/lr"
	"lookahead/engine/source"
)

// A declaration is precedence to add to a grammar.
type declaration struct {
	g       *grammar.Grammar
	spec    grammar.Spec
	added   []string // a terminal of each new level
	changes []string // the other changes, in words
	purpose string
}

// customary holds the levels that most languages have, loosest first.
var customary = []struct {
	assoc     grammar.Assoc
	operators string
}{
	{grammar.Left, ", ; comma"},
	{grammar.Right, "= := += -= *= /= assign"},
	{grammar.Right, "? : -> → => ⇒ implies"},
	{grammar.Left, "|| or ∨"},
	{grammar.Left, "&& and ∧"},
	{grammar.Right, "not ¬"},
	{grammar.Left, "|"},
	{grammar.Left, "&"},
	{grammar.Left, "== != <> ≠ eq ne"},
	{grammar.Left, "< <= > >= ≤ ≥ lt le gt ge"},
	{grammar.Left, "<< >>"},
	{grammar.Left, "+ - − plus minus add sub"},
	{grammar.Left, "* / % × ÷ · times mul div divide mod"},
	{grammar.Right, "^ ** ↑ pow power"},
	{grammar.Right, "! ~"},
	{grammar.Left, "++ -- . [ ("},
}

// customaryRank returns the place of an operator in customary, or -1.
func customaryRank(spelling string) int {
	for rank, level := range customary {
		if slices.Contains(strings.Fields(level.operators), strings.ToLower(spelling)) {
			return rank
		}
	}
	return -1
}

func (d *declaration) levelOf(spelling string) int {
	return slices.IndexFunc(d.spec.Levels, func(l grammar.Level) bool { return slices.Contains(l.Terminals, spelling) })
}

func (d *declaration) insert(at int, assoc grammar.Assoc, spellings ...string) {
	d.spec.Levels = slices.Insert(d.spec.Levels, at, grammar.Level{Assoc: assoc, Terminals: spellings})
	d.added = append(d.added, spellings[0])
}

// name gives production p a %prec with a name that is not in use, and returns that name.
// It returns "" for a production that the user did not write.
func (d *declaration) name(p int, stem string) string {
	if d.g.IsHelper(d.g.Productions()[p].Head) {
		return ""
	}
	name := stem
	for n := 2; d.g.Has(name) || d.levelOf(name) >= 0; n++ {
		name = stem + strconv.Itoa(n)
	}
	d.spec.Rules[p].Prec = name
	d.changes = append(d.changes, fmt.Sprintf("end %s with “%%prec %s”", d.g.ProductionText(p), name))
	return name
}

// reductionsOf returns the productions of the conflicts, each once.
func reductionsOf(group []lr.Conflict) []int {
	var productions []int
	for _, c := range group {
		productions = append(productions, c.Productions()...)
	}
	slices.Sort(productions)
	return slices.Compact(productions)
}

// declareOperators gives a level to each operator of the conflicts that lacks one. It returns nil if it cannot.
func declareOperators(g *grammar.Grammar, group []lr.Conflict) *declaration {
	d := &declaration{g: g, spec: g.Spec()}
	var infix []string // and postfix
	for _, c := range group {
		infix = append(infix, g.Spelling(c.Lookahead))
		d.breakTie(c)
	}
	for _, spelling := range infix {
		d.addOperator(spelling, len(d.spec.Levels), grammar.Left)
	}
	for _, p := range reductionsOf(group) {
		name, body := itemset.LevelName(g, p), g.Productions()[p].Body
		isPrefix := len(body) == 2 && g.IsTerminal(body[0])
		switch {
		case g.ProductionLevel(p) > 0:
		case name == "" || isPrefix && slices.Contains(infix, name):
			stem, assoc := "OPERATOR", grammar.Left
			if isPrefix {
				stem, assoc = "UNARY", grammar.Undecided
			}
			if name = d.name(p, stem); name == "" {
				return nil
			}
			d.insert(len(d.spec.Levels), assoc, name)
		case isPrefix:
			d.addOperator(name, len(d.spec.Levels), grammar.Right)
		default: // the last word of a form such as let x = E in E, which reaches as far as it can
			d.addOperator(name, 0, grammar.Right)
		}
	}
	if len(d.added) > 1 {
		d.purpose = "a later line binds tighter, so order them as your language does"
	}
	return d
}

// breakTie gives an associativity to a level that has none, if that is the conflict.
func (d *declaration) breakTie(c lr.Conflict) {
	at := d.g.TerminalLevel(c.Lookahead) - 1
	if at >= 0 && d.g.ProductionLevel(c.Productions()[0]) == at+1 && d.spec.Levels[at].Assoc == grammar.Undecided {
		old := line(d.spec.Levels[at])
		d.spec.Levels[at].Assoc = grammar.Left
		d.changes = append(d.changes, fmt.Sprintf("change %s to %s", old, line(d.spec.Levels[at])))
	}
}

// addOperator declares an operator where it customarily stands, or else as it is told.
func (d *declaration) addOperator(spelling string, at int, assoc grammar.Assoc) {
	if d.levelOf(spelling) >= 0 {
		return
	}
	rank := customaryRank(spelling)
	if rank < 0 {
		d.insert(at, assoc, spelling)
		return
	}
	// It goes before the first level that is customarily tighter, or else after the last that is not.
	at = len(d.spec.Levels)
	for i, level := range d.spec.Levels {
		other := customaryRank(level.Terminals[0])
		switch {
		case other == rank && slices.Contains(d.added, level.Terminals[0]):
			d.spec.Levels[i].Terminals = append(level.Terminals, spelling)
			return
		case other > rank:
			d.insert(i, customary[rank].assoc, spelling)
			return
		case other >= 0:
			at = i + 1
		}
	}
	d.insert(at, customary[rank].assoc, spelling)
}

// declareNearest lets a dangling else bind tighter than the production that lacks it. It returns nil if it cannot.
func declareNearest(g *grammar.Grammar, group []lr.Conflict) *declaration {
	d := &declaration{g: g, spec: g.Spec()}
	dangling := g.Spelling(group[0].Lookahead)
	d.purpose = fmt.Sprintf("then %s goes with the inner one", lookaheadText(g, group[0].Lookahead))
	if d.levelOf(dangling) < 0 {
		d.insert(len(d.spec.Levels), grammar.Undecided, dangling)
	}
	for _, p := range reductionsOf(group) {
		name := itemset.LevelName(g, p)
		if name == "" || name == dangling {
			name = d.name(p, "SHORT")
		}
		if name == "" {
			return nil
		}
		if d.levelOf(name) < 0 {
			d.insert(d.levelOf(dangling), grammar.Undecided, name)
		}
	}
	return d
}

// sentence says what to add, and where.
func (d *declaration) sentence() string {
	var parts, run []string
	for i, level := range d.spec.Levels {
		isNew := slices.Contains(d.added, level.Terminals[0])
		if isNew {
			run = append(run, line(level))
		}
		switch last := i == len(d.spec.Levels)-1; {
		case run == nil || isNew && !last:
			continue
		case !isNew:
			parts = append(parts, fmt.Sprintf("add %s before %s", strings.Join(run, ", "), line(level)))
		case len(run) < len(d.spec.Levels):
			parts = append(parts, fmt.Sprintf("add %s after the other declarations", strings.Join(run, ", ")))
		default:
			parts = append(parts, "declare "+strings.Join(run, ", "))
		}
		run = nil
	}
	text := cmp.Or(strings.Join(append(parts, d.changes...), ", and "), "declare nothing")
	if d.purpose != "" {
		text += "; " + d.purpose
	}
	return strings.ToUpper(text[:1]) + text[1:] + "."
}

// line writes a level in a way that both yacc and the plain notation read.
func line(level grammar.Level) string {
	words := []string{"%" + string(level.Assoc)}
	for _, spelling := range level.Terminals {
		isName := !strings.ContainsFunc(spelling, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		switch {
		case isName && len(spelling) > 1:
			words = append(words, spelling)
		case len(spelling) == 1:
			words = append(words, strconv.QuoteRune(rune(spelling[0])))
		default:
			words = append(words, strconv.Quote(spelling))
		}
	}
	return "“" + source.Printable(strings.Join(words, " ")) + "”"
}
