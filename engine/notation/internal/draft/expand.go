package draft

import (
	"slices"
	"strconv"
	"strings"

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
	operand  int // where the operand of a postfix operator ends, or 0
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
	r := &Expr{Op: Optional, Choices: e.Choices, From: e.From, To: to, operand: e.To}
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
	case e.Op == Group:
		return x.group(body, e, x.text(e.From, e.To))
	case e.Op == Plus:
		onceText, restText := x.plusTexts(e)
		h := x.newHelper(e, "rep", restText)
		once := x.group(nil, e, onceText)
		if len(e.Choices) > 1 || len(once) > 0 {
			h.bodies = append(h.bodies, append(slices.Clip(once), grammar.Ref{Name: h.Name}))
		}
		h.bodies = append(h.bodies, nil)
		x.Spend(len(once)) // nested, these copies grow with the square of the depth
		return append(append(body, once...), grammar.Ref{Name: h.Name})
	}
	h := x.newHelper(e, [...]string{Optional: "opt", Star: "rep"}[e.Op], x.text(e.From, e.To))
	for _, c := range e.Choices {
		choice := x.sequence(nil, c)
		if len(choice) == 0 {
			continue // the operator has an ε-production of its own
		}
		if e.Op == Star {
			choice = append(choice, grammar.Ref{Name: h.Name})
		}
		h.bodies = append(h.bodies, choice)
	}
	h.bodies = append(h.bodies, nil)
	return append(body, grammar.Ref{Name: h.Name})
}

// group appends one of the choices of e, whatever its operator.
func (x *expander) group(body []grammar.Ref, e *Expr, text string) []grammar.Ref {
	if len(e.Choices) == 1 {
		return x.sequence(body, e.Choices[0])
	}
	h := x.newHelper(e, "group", text)
	for _, c := range e.Choices {
		h.bodies = append(h.bodies, x.sequence(nil, c))
	}
	return append(body, grammar.Ref{Name: h.Name})
}

func (x *expander) text(from, to int) string { return Brief(x.Text[from:to]) }

// plusTexts returns the texts of the two parts into which x+ is expanded: x and x*.
func (x *expander) plusTexts(e *Expr) (once, rest string) {
	if e.operand > 0 {
		once = x.text(e.From, e.operand)
		return once, once + "*"
	}
	// It is the { x }- of ISO EBNF, whose repetition is already written.
	rest = strings.TrimSuffix(x.Text[e.From:e.To], "-")
	return Brief("(" + rest[1:len(rest)-1] + ")"), Brief(rest)
}

func (x *expander) newHelper(e *Expr, kind, text string) *helper {
	stem := x.owner + "_" + kind
	name := ""
	for name == "" || x.taken[name] {
		x.counts[stem]++
		if name = stem; x.counts[stem] > 1 {
			name += strconv.Itoa(x.counts[stem])
		}
	}
	x.taken[name] = true
	h := &helper{Helper: grammar.Helper{Name: name, Owner: x.owner, Text: text}, offset: e.From}
	x.helpers = append(x.helpers, h)
	return h
}
