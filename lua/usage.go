package lua

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
)

// This file words the hints for a member that is used wrongly.

// A UsageError is the cause of a [ScriptError] for some wrong uses of the module.
// It is plumbing: a front end chooses its hints by it.
type UsageError struct {
	WantsString bool // an argument or an option had to be a string
	NamesMember bool // a member was misnamed or misused, and the message has what __usage says of it

	message string
}

func (e *UsageError) Error() string { return e.message }

// misused raises the error for a member that a value lacks, or that is of another kind.
func misused(L *glua.LState, message string) {
	vm.Raise(L, &UsageError{NamesMember: true, message: message})
}

// anyIndex is the name under which the prompt asks about v[…].
const anyIndex = "[]"

// usage answers the prompt's question about a name that was used with v, which has the shape s or stands in for it.
func (s shape) usage(v glua.LValue, variable, name string) string {
	cl, keys := s.class, keyNames(v, s)
	switch {
	case name == anyIndex:
		return cl.indexUsage(variable)
	case !cl.isTable || cl.member(name) != nil:
		return cl.usage(variable, name)
	case keys != nil:
		return recordUsage(keys, variable, name)
	}
	return cmp.Or(cl.usage(variable, name), cl.lacks(name)+"; it is a plain Lua array, as for ipairs")
}

// keyNames returns the names of the fields of a record. If v is no table, they are those of its shape.
func keyNames(v glua.LValue, s shape) []string {
	var names []string
	for _, k := range s.keys {
		names = append(names, k.name)
	}
	if t, ok := v.(*glua.LTable); ok {
		for key := range entries(t) {
			if key.Type() == glua.LTString {
				names = append(names, key.String())
			}
		}
	}
	return names
}

func recordUsage(keys []string, variable, name string) string {
	if slices.Contains(keys, name) {
		return fmt.Sprintf("%s is a field; write %s.%[1]s, with a dot and no brackets", name, variable)
	}
	lacks := "this record has no field " + source.Printable(name)
	for _, stem := range stems(name) {
		if slices.Contains(keys, stem) {
			return lacks + "; did you mean " + stem + "?"
		}
	}
	return lacks + cmp.Or(source.Suggest(name, keys), "; it has "+strings.Join(keys, ", "))
}

// isSymbolOf reports whether name is a symbol of the grammar behind v.
func isSymbolOf(v glua.LValue, name string) bool {
	o := objectOf(v)
	return o != nil && o.class.symbols != nil && slices.Contains(o.class.symbols(o.value), name)
}

// indexUsage says what to write in place of v[…], or returns "". The variable may be "".
func (cl *class) indexUsage(variable string) string {
	if cl.lookup == "" {
		return ""
	}
	calls := strings.ReplaceAll(cl.lookup, cl.variable+":", cmp.Or(variable, cl.variable)+":")
	return cl.subject() + " cannot be indexed; write " + calls
}

// usage says in a sentence how a name is used with a variable of the class, or
// what else it may stand for. It returns "" if it has no idea. The variable may be "".
func (cl *class) usage(variable, name string) string {
	variable = cmp.Or(variable, cl.variable)
	if m := cl.member(name); m != nil {
		return m.usage(variable)
	}
	lacks := cl.lacks(name)
	if name == "print" || name == "tostring" {
		return fmt.Sprintf("%s; write %s(%s)", lacks, name, variable)
	}
	elsewhere := membersCalled(name)
	if cl.isModule() && elsewhere != nil {
		m := elsewhere[0]
		if plainName(m.name) != plainName(name) {
			return "did you mean " + m.class.variable + m.access() + "?"
		}
		return m.usage("")
	}
	routes := cl.routes(variable)
	for _, stem := range stems(name) {
		meant := shortestTo(stem, routes)
		if strings.HasPrefix(name, "is") { // a question is answered by a key, if there is one
			meant = cmp.Or(shortestTo(stem, keyRoutes(routes)), meant)
		}
		if meant != "" {
			return lacks + "; did you mean " + meant + "?"
		}
	}
	if elsewhere != nil {
		return lacks + "; " + elsewhere[0].usage("")
	}
	if hint := source.Suggest(name, cl.names()); hint != "" {
		return lacks + hint
	}
	return ""
}

func (cl *class) lacks(name string) string { return cl.subject() + " has no " + source.Printable(name) }

// keyRoutes returns the routes that end with a key of a record, such as g:classify().ll1.
func keyRoutes(routes []route) []route {
	return slices.DeleteFunc(slices.Clone(routes), func(r route) bool { return !r.last.isRecordKey() })
}

// usage says what kind of member m is, and how it is written after a variable, which may be "".
func (m *member) usage(variable string) string {
	variable = cmp.Or(variable, m.class.variable)
	kind := "method"
	switch {
	case m.isField:
		kind = "field"
	case m.class.isModule():
		kind = "function"
	}
	return fmt.Sprintf("%s is a %s of %s; write %s%s", m.name, kind, m.class.subject(), variable, m.access())
}
