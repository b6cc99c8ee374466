package draft

import (
	"slices"
	"strconv"

	"lookahead/engine/grammar"
)

// MaxNesting bounds the depth of brackets and operators in one rule. It is far
// above what people write, and lets the readers recurse.
const MaxNesting = 200

// TooDeep is the message for a rule that is nested beyond MaxNesting.
const TooDeep = "brackets and operators are nested more than 200 deep; split the rule"

// An Op is the kind of an Expr.
type Op uint8

// The kinds.
const (
	Symbol   Op = iota // Ref
	Group              // one of Choices
	Optional           // one of Choices, or nothing
	Star               // any number of Choices
	Plus               // at least one of Choices
)

// An Expr is an element of a body in EBNF.
type Expr struct {
	Op       Op
	Ref      grammar.Ref
	Choices  []Sequence
	From, To int // its text
}

// A Sequence is one alternative.
type Sequence struct {
	Items  []*Expr
	Offset int
}

// A Rule is a rule in EBNF.
type Rule struct {
	Head    string
	Choices []Sequence
}

// Repeat returns e under a postfix operator, one of ? * +, that ends at to.
func Repeat(e *Expr, operator string, to int) *Expr {
	r := &Expr{Op: Optional, Choices: e.Choices, From: e.From, To: to}
	switch operator {
	case "*":
		r.Op = Star
	case "+":
		r.Op = Plus
	}
	if e.Op != Group {
		r.Choices = []Sequence{{Items: []*Expr{e}, Offset: e.From}}
	}
	return r
}

// Walk calls visit for each element of the choices, inner ones first.
func Walk(choices []Sequence, visit func(*Expr)) {
	for _, c := range choices {
		for _, e := range c.Items {
			Walk(e.Choices, visit)
			visit(e)
		}
	}
}

// Expand adds the productions of the rules, and after them those of a helper
// for each operator. Helpers recur on the right, as a predictive parser needs.
func (d *Draft) Expand(rules []Rule) {
	x := expander{Draft: d, taken: make(map[string]bool, 2*len(rules)), counts: make(map[string]int)}
	for _, r := range rules {
		x.taken[r.Head] = true
		Walk(r.Choices, func(e *Expr) { x.taken[e.Ref.Name] = true })
	}
	for _, t := range d.Spec.Lexicon.Tokens {
		x.taken[t.Terminal] = true
	}
	d.Spec.Rules = slices.Grow(d.Spec.Rules, len(rules))
	for _, r := range rules {
		x.owner = r.Head
		for _, c := range r.Choices {
			d.AddRule(c.Offset, r.Head, x.sequence(nil, c))
		}
	}
	d.Spec.Rules = slices.Grow(d.Spec.Rules, 2*len(x.helpers))
	d.Spec.Helpers = slices.Grow(d.Spec.Helpers, len(x.helpers))
	for _, h := range x.helpers {
		d.Spec.Helpers = append(d.Spec.Helpers, h.Helper)
		for _, body := range h.bodies {
			d.AddRule(h.offset, h.Name, body)
		}
	}
}

type expander struct {
	*Draft
	owner   string
	taken   map[string]bool
	counts  map[string]int // the helpers of each stem so far
	helpers []*helper
}

type helper struct {
	grammar.Helper
	offset int
	bodies [][]grammar.Ref
}

func (x *expander) sequence(body []grammar.Ref, s Sequence) []grammar.Ref {
	for _, e := range s.Items {
		if x.Spend(0) {
			body = x.element(body, e)
		}
	}
	return body
}

func (x *expander) element(body []grammar.Ref, e *Expr) []grammar.Ref {
	switch {
	case e.Op == Symbol:
		return append(body, e.Ref)
	case e.Op == Group && len(e.Choices) == 1:
		return x.sequence(body, e.Choices[0])
	case e.Op == Plus:
		h := x.newHelper(e, "rep")
		once := x.element(nil, &Expr{Op: Group, Choices: e.Choices, From: e.From, To: e.To})
		if len(e.Choices) > 1 || len(once) > 0 {
			h.bodies = append(h.bodies, append(slices.Clip(once), grammar.Ref{Name: h.Name}))
		}
		h.bodies = append(h.bodies, nil)
		x.Spend(len(once)) // nested, these copies grow with the square of the depth
		return append(append(body, once...), grammar.Ref{Name: h.Name})
	}
	h := x.newHelper(e, [...]string{Group: "group", Optional: "opt", Star: "rep"}[e.Op])
	for _, c := range e.Choices {
		choice := x.sequence(nil, c)
		if len(choice) == 0 && e.Op != Group {
			continue // the operator has an ε-production of its own
		}
		if e.Op == Star {
			choice = append(choice, grammar.Ref{Name: h.Name})
		}
		h.bodies = append(h.bodies, choice)
	}
	if e.Op != Group {
		h.bodies = append(h.bodies, nil)
	}
	return append(body, grammar.Ref{Name: h.Name})
}

func (x *expander) newHelper(e *Expr, kind string) *helper {
	stem := x.owner + "_" + kind
	name := ""
	for name == "" || x.taken[name] {
		x.counts[stem]++
		if name = stem; x.counts[stem] > 1 {
			name += strconv.Itoa(x.counts[stem])
		}
	}
	x.taken[name] = true
	h := &helper{Helper: grammar.Helper{Name: name, Owner: x.owner, Text: Brief(x.Text[e.From:e.To])}, offset: e.From}
	x.helpers = append(x.helpers, h)
	return h
}
