package lua

import (
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
)

// An option or an argument is declared once, much as with package flag:
//
//	var perOption = option("per", oneOf("step", "expansion"), "What gets a frame.").byDefault("step")
//
// A member lists it, and the member's function reads it with perOption.of(c). The
// declaration also gives its check, its help, its completions and its entry in the reference.

// A parameter is an option or an argument, whatever its type.
type parameter struct {
	name  string // that of an argument that may be left out is in brackets
	what  string // its name in a message
	about string // empty for an argument, which its member describes
	choices
	shownDefault string // as Lua; empty if the help names none
}

// A typed parameter is read as a T.
type typed[T any] struct {
	parameter
	read      reader[T]
	otherwise T
}

// option declares a key of a call's table of options. Its default is the zero T.
func option[T any](name string, k kind[T], about string) *typed[T] {
	return &typed[T]{parameter: parameter{name: name, what: name, about: about, choices: k.choices}, read: k.read}
}

// argument declares a positional parameter.
func argument[T any](name, what string, k kind[T]) *typed[T] {
	return &typed[T]{parameter: parameter{name: name, what: what, choices: k.choices}, read: k.read}
}

// rawOption and rawArg declare what the member's function must read for itself, such as a symbol of its grammar.
func rawOption(name, about string) *parameter { return &parameter{name: name, about: about} }
func rawArg(name string) *parameter           { return &parameter{name: name} }

// byDefault sets the default, and has the help name it.
func (p *typed[T]) byDefault(value T) *typed[T] {
	p.otherwise, p.shownDefault = value, fmt.Sprintf("%#v", value)
	return p
}

// of returns the parameter's value in a call, or its default. It raises an error for a wrong value.
func (p *typed[T]) of(c *call) T { return p.or(c, p.otherwise) }

// or is of, for a default that depends on the call.
func (p *typed[T]) or(c *call, otherwise T) T {
	v := p.value(c)
	if v == glua.LNil && !p.isRequired() {
		return otherwise
	}
	return p.read(c, v, p.what)
}

// value returns the parameter as the script gave it, or nil.
func (p *parameter) value(c *call) glua.LValue {
	if p.isArgument() {
		return c.arg(1 + slices.Index(c.member.params, p))
	}
	v := p.in(c.options)
	for i := 0; v == glua.LNil && i < len(c.inherited); i++ {
		v = p.in(c.inherited[i])
	}
	return v
}

// in returns an option's value in a table, which may be nil.
func (p *parameter) in(options *glua.LTable) glua.LValue {
	if options == nil {
		return glua.LNil
	}
	return options.RawGetString(p.name)
}

func (p *parameter) isGiven(c *call) bool { return p.value(c) != glua.LNil }
func (p *parameter) isArgument() bool     { return p.about == "" }
func (p *parameter) isRequired() bool     { return p.isArgument() && !strings.HasPrefix(p.name, "[") }

// described returns the help on an option.
func (p *parameter) described() string { return p.addTo(p.about) }

// addTo adds a parameter's words or its default to a description. Words follow
// the first sentence, so that the later ones can say what they mean.
func (p *parameter) addTo(about string) string {
	first, lead := firstSentence(about), " Give "
	if p.isArgument() {
		lead = " The " + strings.Trim(p.name, "[]") + " is "
	}
	switch {
	case p.words != nil:
		return first + lead + p.alternatives(p.shownDefault) + "." + about[len(first):]
	case p.shownDefault != "":
		return about + " The default is " + p.shownDefault + "."
	}
	return about
}

// A declared parameter is a typed or a raw one.
type declared interface{ untyped() *parameter }

func (p *parameter) untyped() *parameter { return p }

// listed makes a member's list of arguments or of options.
func listed(all ...declared) []*parameter {
	parameters := make([]*parameter, len(all))
	for i, p := range all {
		parameters[i] = p.untyped()
	}
	return parameters
}

func namesOf(parameters []*parameter) []string {
	names := make([]string, len(parameters))
	for i, p := range parameters {
		names[i] = p.name
	}
	return names
}
