package lua

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	glua "github.com/yuin/gopher-lua"
)

// mismatch says how a value differs from its declared shape, or returns "".
func mismatch(L *glua.LState, v glua.LValue, s shape) string {
	var got *class
	if o := objectOf(v); o != nil {
		got = o.class
	} else if L.GetMetaField(v, "__declared") != glua.LNil {
		got = aList.class
	}
	if v == glua.LNil {
		return ""
	}
	if got != s.class || s.isText && v.Type() != glua.LTString {
		return fmt.Sprintf("gives %s, but is declared as %+v", describe(v), s)
	}
	t, ok := v.(*glua.LTable)
	if !ok || got == nil {
		return ""
	}
	for name, value := t.Next(glua.LNil); name != glua.LNil; name, value = t.Next(name) {
		at := slices.IndexFunc(s.keys, func(k key) bool { return k.name == name.String() })
		problem := ""
		switch {
		case name.Type() == glua.LTString && at < 0:
			problem = "has the undeclared key " + name.String()
		case at >= 0 && s.keys[at].shape.class != nil:
			problem = mismatch(L, value, s.keys[at].shape)
		case s.item != nil:
			problem = mismatch(L, value, *s.item)
		case objectOf(value) != nil && at < 0:
			problem = "has undeclared items, such as " + describe(value)
		}
		if problem != "" {
			return problem
		}
	}
	return ""
}

// everyField reads each field of some values, and so on in what those give.
const everyField = `
local function visit(v, depth)
  if depth == 0 then return end
  if type(v) == "table" then visit(v[1], depth) end
  if type(v) ~= "userdata" then return end
  for _, name in ipairs((getmetatable(v).__members(v))) do visit(v[name], depth - 1) end
end
local g = ll.example("expr")
local ambiguous = ll.grammar("%left + \n E -> E + E | E * E | id")
local r = g:parse("id + id")
for _, v in ipairs{g:table(), ambiguous:lr(), g:diagnose(), g:tokens("id"), r, g:parse("id +"), r:trace(),
  r.tree:derivation()} do
  visit(v, 3)
end`

// TestDeclaredShapes watches what each member gives while all examples run and all fields are read.
func TestDeclaredShapes(t *testing.T) {
	seen := make(map[*member]bool)
	for _, m := range documentedMembers() {
		run := m.run
		t.Cleanup(func() { m.run = run })
		m.run = func(c *call, self any) {
			run(c, self)
			if c.results == 0 {
				return
			}
			v := c.L.Get(-c.results)
			seen[m] = seen[m] || v != glua.LNil
			if problem := mismatch(c.L, v, m.returns); problem != "" {
				t.Errorf("%s %s", m.signature(), problem)
			}
		}
	}
	L, _ := inScratchFolder(t)
	scripts := []string{everyField, `ll.example("expr"):parse("id").tree:render()`}
	for _, m := range documentedMembers() {
		scripts = append(scripts, preludeFor(m.example)+"\n"+m.example)
	}
	for _, script := range scripts {
		if err := Run(t.Context(), L, "example", script); err != nil {
			t.Error(err)
		}
	}
	for _, m := range documentedMembers() {
		if m.returns.class != nil && !seen[m] {
			t.Errorf("no example shows what %s gives", m.signature())
		}
	}
}

func TestTextbookTermsNameMembers(t *testing.T) {
	for _, row := range textbookTerms {
		for term := range strings.FieldsSeq(row.terms) {
			if plainName(term) != term || membersCalled(term) == nil {
				t.Errorf("%s leads to none of %s", term, row.members)
			}
		}
	}
}
