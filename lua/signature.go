package lua

import (
	"slices"
	"strings"
)

// This file writes a member as it is called.

// isDocumented reports whether scripts know m by name. A metamethod is a member too, but is not documented.
func (m *member) isDocumented() bool { return m.about != "" }

// isRecordKey reports whether m only stands for a key of a record, as shape.members makes them.
func (m *member) isRecordKey() bool { return m.run == nil }

func firstSentence(text string) string {
	if first, _, found := strings.Cut(text, ". "); found {
		return first + "."
	}
	return text
}

// described returns what m is about, and what the declarations of its arguments say.
func (m *member) described() string {
	text := m.about
	for _, p := range m.params {
		text = p.addTo(text)
	}
	return text
}

// signature writes the call, as in g:follow(A [, options]).
func (m *member) signature() string {
	if len(m.options) == 0 {
		return m.shortSignature()
	}
	return m.class.variable + m.withParams(append(slices.Clip(m.params), rawArg("[options]")))
}

// shortSignature is signature without the options.
func (m *member) shortSignature() string { return m.class.variable + m.withParams(m.params) }

// access writes the member as it follows a value, with the parameters that it needs: ":follow(A)" or ".ok".
func (m *member) access() string { return m.withParams(m.params[:m.required()]) }

func (m *member) withParams(params []*parameter) string {
	if m.isField {
		return "." + m.name
	}
	list := strings.ReplaceAll(strings.Join(namesOf(params), ", "), ", [", " [, ")
	return m.separator() + m.name + "(" + list + ")"
}

func (m *member) separator() string {
	if m.isField || m.class.isModule() {
		return "."
	}
	return ":"
}

// required returns the number of parameters that cannot be left out.
func (m *member) required() int {
	n := 0
	for n < len(m.params) && m.params[n].isRequired() {
		n++
	}
	return n
}

// howToCall gives the signature and, if the example has one, a line with the whole call.
func (m *member) howToCall() string {
	text := "the call is " + m.signature()
	for _, line := range slices.Backward(strings.Split(m.example, "\n")) {
		if strings.Contains(line, m.separator()+m.name) && strings.Count(line, "(") == strings.Count(line, ")") {
			return text + ", as in\n  " + line
		}
	}
	return text
}
