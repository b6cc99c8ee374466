// Package jsonform writes a grammar as JSON and reads it back.
// Outside programs use it through package notation.
package jsonform

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/dfa"
	"lookahead/engine/internal/errortoken"
	"lookahead/engine/notation/internal/draft"
)

const (
	version = 1
	kind    = "grammar"
)

// A document names symbols as Grammar.Name does. Its lists of symbols and the
// numbers of its productions follow from the rest, and are not read. Token
// rules, levels and "prec" hold spellings.
type document struct {
	Version      int               `json:"version"`
	Kind         string            `json:"kind"`
	Start        string            `json:"start"`
	Nonterminals []string          `json:"nonterminals"`
	Terminals    []string          `json:"terminals"`
	Productions  []json.RawMessage `json:"productions"`
	Tokens       []json.RawMessage `json:"tokens"`
	Fragments    []json.RawMessage `json:"fragments"`
	IgnoreCase   bool              `json:"ignorecase"`
	Helpers      []json.RawMessage `json:"helpers"`
	Precedence   []json.RawMessage `json:"precedence"`
	Operators    []json.RawMessage `json:"operators"`
	Expect       *expectation      `json:"expect"`
	Yacc         bool              `json:"yacc"`
}

type production struct {
	Number int      `json:"number"`
	LHS    string   `json:"lhs"`
	RHS    []string `json:"rhs"`
	Prec   string   `json:"prec,omitempty"`
}

type level struct {
	Assoc     grammar.Assoc `json:"assoc"`
	Terminals []string      `json:"terminals"`
}

type operatorRule struct {
	Name       string `json:"name"`
	RightAssoc []int  `json:"right,omitempty"`
}

type expectation struct {
	ShiftReduce  int `json:"shift_reduce"`
	ReduceReduce int `json:"reduce_reduce"`
}

type token struct {
	Terminal string `json:"terminal,omitempty"`
	Skip     bool   `json:"skip,omitempty"`
	Pattern  string `json:"pattern,omitempty"`
	Scanner  string `json:"scanner,omitempty"`
	Mode     string `json:"mode,omitempty"`
	Commands string `json:"commands,omitempty"`
}

type fragment struct {
	Name    string `json:"name"`
	Pattern string `json:"pattern"`
}

type helper struct {
	Name  string `json:"name"`
	Owner string `json:"owner"`
	Text  string `json:"text"`
}

// An item is an element of one of the document's arrays, and has a line to itself.
type item interface {
	production | token | fragment | helper | level | operatorRule
}

// Write returns g as JSON, with a line for each production.
func Write(g *grammar.Grammar) string {
	var productions, tokens, fragments, helpers, levels, operators []string
	for i, p := range g.Productions() {
		productions = append(productions, encode(production{i + 1, g.Name(p.Head), g.Names(p.Body), p.Prec}))
	}
	for _, t := range g.Lexicon().Tokens {
		tokens = append(tokens, encode(token{t.Terminal, dfa.Skips(t), t.Pattern, t.Scanner, t.Mode, t.Commands}))
	}
	for _, f := range g.Lexicon().Fragments {
		fragments = append(fragments, encode(fragment{f.Name, f.Pattern}))
	}
	for a := range g.Nonterminals() {
		if h, ok := g.Helper(a); ok {
			helpers = append(helpers, encode(helper(h)))
		}
		if g.IsOperatorRule(a) {
			operators = append(operators, encode(operatorRule{g.Name(a), draft.RightAssoc(g, a)}))
		}
	}
	for _, l := range g.Levels() {
		levels = append(levels, encode(level(l)))
	}
	members := []string{
		`"version": ` + encode(version),
		`"kind": ` + encode(kind),
		`"start": ` + encode(g.Name(g.Start())),
		`"nonterminals": ` + encode(g.Names(slices.Collect(g.Nonterminals()))),
		`"terminals": ` + encode(g.Names(slices.Collect(g.Terminals()))),
		`"productions": ` + list(productions),
		`"tokens": ` + list(tokens),
		`"ignorecase": ` + encode(g.Lexicon().IgnoreCase),
		`"helpers": ` + list(helpers),
	}
	if fragments != nil {
		members = append(members, `"fragments": `+list(fragments))
	}
	if levels != nil {
		members = append(members, `"precedence": `+list(levels))
	}
	if operators != nil {
		members = append(members, `"operators": `+list(operators))
	}
	if e, ok := g.Expectation(); ok {
		members = append(members, `"expect": `+encode(expectation(e)))
	}
	if errortoken.Of(g) != errortoken.None {
		members = append(members, `"yacc": true`)
	}
	return "{\n  " + strings.Join(members, ",\n  ") + "\n}\n"
}

func encode[T int | bool | string | []string | item | expectation](value T) string {
	var b strings.Builder
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	_ = e.Encode(value) // these types cannot fail
	return strings.TrimSuffix(b.String(), "\n")
}

func list(items []string) string {
	if len(items) == 0 {
		return "[]"
	}
	return "[\n    " + strings.Join(items, ",\n    ") + "\n  ]"
}

// checkHeader reports whether the text is JSON that holds a grammar of our version.
func checkHeader(d *draft.Draft) bool {
	var header struct {
		Version int
		Kind    string
	}
	switch err := json.Unmarshal([]byte(d.Text), &header); {
	case err != nil:
		report(d, 0, err)
	case header.Kind != kind:
		d.Errorf(0, `this JSON is not a grammar: it lacks "kind": "grammar"`)
	case header.Version != version:
		d.Errorf(0, `this JSON grammar has "version": %d, and only version %d can be read`, header.Version, version)
	default:
		return true
	}
	return false
}

// Read reads the text of d.
func Read(d *draft.Draft) {
	if !d.CheckEncoding(0, len(d.Text)) || !checkHeader(d) {
		return
	}
	doc, ok := decode[document](d, 0, d.Text)
	if !ok {
		return
	}
	if doc.Start != "" {
		d.SetStart(max(strings.Index(d.Text, `"start"`), 0), doc.Start)
	}
	d.Spec.Lexicon.IgnoreCase = doc.IgnoreCase
	if doc.Yacc {
		d.Spec.Yacc = make(map[string]string)
	}
	heads := readProductions(d, doc.Productions)
	each(d, doc.Tokens, func(offset int, t token) {
		rule := grammar.TokenRule{
			Terminal: t.Terminal, Pattern: t.Pattern, Scanner: t.Scanner, Mode: t.Mode, Commands: t.Commands,
		}
		if t.Skip != dfa.Skips(rule) {
			d.Errorf(offset, `a token rule has either a "terminal" or "skip": `+
				`true, or else the command more or type(EOF)`)
		}
		d.AddToken(offset, rule)
	})
	each(d, doc.Fragments, func(offset int, f fragment) { d.AddFragment(offset, f.Name, f.Pattern) })
	each(d, doc.Helpers, func(offset int, h helper) {
		if !heads[h.Name] {
			d.Errorf(offset, "the helper %s has no rule", h.Name)
		}
		d.Spec.Helpers = append(d.Spec.Helpers, grammar.Helper(h))
	})
	each(d, doc.Precedence, func(offset int, l level) { readLevel(d, offset, l) })
	each(d, doc.Operators, func(offset int, o operatorRule) { d.AddOperatorRule(offset, o.Name, o.RightAssoc) })
	if e := doc.Expect; e != nil {
		if e.ShiftReduce < 0 || e.ReduceReduce < 0 {
			d.Errorf(max(strings.LastIndex(d.Text, `"expect"`), 0), "a number of expected conflicts cannot be negative")
		}
		*d.Expect() = grammar.Expectation(*e)
	}
}

func readLevel(d *draft.Draft, offset int, l level) {
	if draft.Assoc(string(l.Assoc)) == "" {
		d.Errorf(offset, `a level needs an "assoc", which is "left", "right", "nonassoc" or "precedence"`)
	}
	if len(l.Terminals) == 0 || slices.Contains(l.Terminals, "") {
		d.Errorf(offset, `a level needs "terminals", which is an array of spellings`)
	}
	var names []draft.Name
	for _, spelling := range l.Terminals {
		names = append(names, draft.Name{Spelling: spelling, Offset: offset})
	}
	d.AddLevel(offset, l.Assoc, names)
}

// readProductions adds the productions, and returns their heads.
func readProductions(d *draft.Draft, items []json.RawMessage) map[string]bool {
	var rows [][]string
	var offsets []int
	var precs []draft.Name
	heads := make(map[string]bool)
	each(d, items, func(offset int, p production) {
		if p.RHS == nil || slices.Contains(p.RHS, "") {
			d.Errorf(offset, `a production needs an "rhs", which is an array of names`)
		}
		body := slices.DeleteFunc(p.RHS, func(name string) bool { return name == grammar.Epsilon })
		rows = append(rows, append([]string{p.LHS}, body...))
		offsets = append(offsets, offset)
		heads[p.LHS] = true
		precs = append(precs, draft.Name{Spelling: p.Prec, Offset: offset})
	})
	for i, rule := range grammar.FromNames("", rows).Rules {
		for j, name := range rows[i][1:] {
			if name == grammar.EndName {
				rule.Body[j].Literal = false // the terminal is called '$'
			}
		}
		d.AddRuleWithPrec(offsets[i], rule.Head, rule.Body, precs[i])
	}
	return heads
}

// each decodes the items of an array, and finds where they stand in the text.
func each[T item](d *draft.Draft, items []json.RawMessage, use func(offset int, value T)) {
	offset := 0
	for _, raw := range items {
		if !d.Pass(1) {
			return
		}
		offset += max(strings.Index(d.Text[offset:], string(raw)), 0)
		if value, ok := decode[T](d, offset, string(raw)); ok {
			use(offset, value)
		}
		offset = min(offset+len(raw), len(d.Text))
	}
}

func decode[T document | item](d *draft.Draft, offset int, text string) (T, bool) {
	var value T
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&value)
	if err != nil {
		report(d, offset, err)
	}
	return value, err == nil
}

func report(d *draft.Draft, offset int, err error) {
	if e, ok := errors.AsType[*json.SyntaxError](err); ok {
		d.Errorf(offset+max(int(e.Offset)-1, 0), "this is not valid JSON: %v", e)
	} else if e, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		member := cmp.Or(strings.ToLower(e.Field), "an object")
		d.Errorf(offset+max(int(e.Offset)-1, 0), "in a JSON grammar, %s cannot be this %s", member, e.Value)
	} else {
		d.Errorf(offset, "%s", strings.TrimPrefix(err.Error(), "json: "))
	}
}
