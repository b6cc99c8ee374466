package lua

import (
	"fmt"
	"math"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
)

// This file reads the Lua values that a call is given. Each reader raises an
// error for a value of another kind. Its parameter what names the value there.

func (c *call) numArgs() int { return c.top - c.base }

// arg returns positional argument i, counted from 1 without self.
func (c *call) arg(i int) glua.LValue {
	if c.base+i > c.top {
		return glua.LNil
	}
	return c.L.Get(c.base + i)
}

// describe names a value in a message about its type.
func describe(v glua.LValue) string {
	switch v := v.(type) {
	case glua.LString:
		return fmt.Sprintf("the string %.40q", string(v))
	case glua.LNumber:
		return vm.FormatNumber(float64(v))
	case glua.LBool, *glua.LNilType:
		return v.String()
	}
	if o := objectOf(v); o != nil {
		return o.class.subject()
	}
	return "a " + v.Type().String()
}

func (c *call) wrongType(v glua.LValue, what, want string) { c.check(c.typeError(v, what, want)) }

// notString is wrongType where a string would have done.
func (c *call) notString(v glua.LValue, what, want string) {
	err := c.typeError(v, what, want)
	err.WantsString = true
	c.check(err)
}

func (c *call) typeError(v glua.LValue, what, want string) *UsageError {
	if v == glua.LNil && c.numArgs() < c.member.required() {
		c.lacksArgument()
	}
	return &UsageError{message: fmt.Sprintf("%s: %s must be %s, not %s", c.member.name, what, want, describe(v))}
}

// lacksArgument raises the error for a call with too few arguments.
func (c *call) lacksArgument() {
	m := c.member
	message := fmt.Sprintf("%s needs an argument for %s; %s", m.name, m.params[c.numArgs()].name, m.howToCall())
	if all := m.class.member(m.forAll); all != nil {
		message += "\n" + m.class.variable + all.access() + " shows them all"
	}
	c.fail("%s", message)
}

func (c *call) text(v glua.LValue, what string) string {
	s, ok := v.(glua.LString)
	if !ok {
		c.notString(v, what, "a string")
	}
	return string(s)
}

func (c *call) boolean(v glua.LValue, what string) bool {
	if v.Type() != glua.LTBool {
		c.wrongType(v, what, "true or false")
	}
	return v == glua.LTrue
}

func (c *call) number(v glua.LValue, what string) float64 {
	n, ok := v.(glua.LNumber)
	if !ok || !(n >= 0) {
		c.wrongType(v, what, "a number that is not negative")
	}
	return float64(n)
}

// integer reads a whole number. It reads math.huge as one that is larger than any need.
func (c *call) integer(v glua.LValue, what string) int {
	n, ok := v.(glua.LNumber)
	if !ok || n < 0 || float64(n) != math.Trunc(float64(n)) {
		c.wrongType(v, what, "a whole number that is not negative")
	}
	return int(min(float64(n), math.MaxInt/4))
}

func (c *call) array(v glua.LValue, what string) []glua.LValue {
	t, ok := v.(*glua.LTable)
	if !ok {
		c.wrongType(v, what, "an array")
	}
	if key := strayKey(t); key != glua.LNil {
		c.fail("%s: %s must be an array, whose keys are 1, 2, 3 and so on; this table has the key %s",
			c.member.name, what, source.Printable(vm.ToString(c.L, key)))
	}
	return vm.Items(c.L, t)
}

// strayKey returns a key that shows that t is no array, or nil. An array may
// have other fields beside its items, as arg has arg[0].
func strayKey(t *glua.LTable) glua.LValue {
	length, lastItem := 0, glua.LNil
	for t.RawGetInt(length+1) != glua.LNil {
		length++
	}
	if length > 0 {
		lastItem = glua.LNumber(length)
	}
	for key, _ := t.Next(lastItem); key != glua.LNil; key, _ = t.Next(key) {
		n, isNumber := key.(glua.LNumber)
		isPastHole := isNumber && n > glua.LNumber(length)
		isOfRecord := !isNumber && length == 0 && key != glua.LString("n")
		if isPastHole || isOfRecord {
			return key
		}
	}
	return glua.LNil
}

// names reads an array of strings, or one string alone.
func (c *call) names(v glua.LValue, what string) []string {
	if s, ok := v.(glua.LString); ok {
		return []string{string(s)}
	}
	if v.Type() != glua.LTTable {
		c.wrongType(v, what, "a name or an array of names")
	}
	names := []string{}
	for _, name := range c.array(v, what) {
		if n, ok := name.(glua.LNumber); ok { // terminals such as 0 and 1
			name = glua.LString(vm.FormatNumber(float64(n)))
		}
		names = append(names, c.text(name, "each item of "+what))
	}
	return names
}

// symbols reads an array of names or one name. A string that is no name may be several, set apart by spaces.
func (c *call) symbols(g *grammar.Grammar, v glua.LValue, what string) []grammar.Symbol {
	names := c.names(v, what)
	if v.Type() == glua.LTString && !g.Has(names[0]) {
		names = strings.Fields(names[0])
	}
	symbols := []grammar.Symbol{}
	for _, name := range names {
		if !g.Has(name) {
			name = c.usualSpelling(name)
		}
		if name != grammar.Epsilon {
			symbols = append(symbols, must(g.Lookup(name))(c))
		}
	}
	return symbols
}

// usualSpelling reads a name as output may show it: with a typeset prime, or as the course writes $ and ε.
func (c *call) usualSpelling(name string) string {
	switch glua.LString(name) {
	case eofOption.in(c.defaults):
		return grammar.EndName
	case epsilonOption.in(c.defaults):
		return grammar.Epsilon
	}
	return plainPrimes(name)
}

func plainPrimes(text string) string {
	return strings.NewReplacer("′", "'", "’", "'").Replace(text)
}

func (c *call) symbol(g *grammar.Grammar, v glua.LValue, what string) grammar.Symbol {
	symbols := c.symbols(g, v, what)
	if len(symbols) != 1 {
		c.wrongType(v, what, "one symbol")
	}
	return symbols[0]
}

func (c *call) nonterminal(g *grammar.Grammar, v glua.LValue) grammar.Symbol {
	a := c.symbol(g, v, "the nonterminal")
	if g.IsTerminal(a) {
		hint := source.Suggest(g.Name(a), nonterminalNames(g))
		c.fail("%s needs a nonterminal, but %s is a terminal%s", c.member.name, g.Text(a), hint)
	}
	return a
}

func (c *call) terminals(g *grammar.Grammar, v glua.LValue, what string) []grammar.Symbol {
	symbols := c.symbols(g, v, what)
	for _, s := range symbols {
		if !g.IsTerminal(s) {
			c.fail("%s: %s must be made of terminals, but %s is a nonterminal", c.member.name, what, g.Text(s))
		}
	}
	return symbols
}
