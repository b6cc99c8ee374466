package lua

import (
	"context"
	"slices"
	"strings"
	"time"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
	"lookahead/engine/source"
)

// This file finds a call's table of options, and has the options that every call takes.

var (
	timeoutOption = option("timeout", asNumber, "seconds; none unless given")
	limitOptions  = optionsOfLimits()
)

func optionsOfLimits() map[limit.Limit]*typed[int] {
	options := make(map[limit.Limit]*typed[int])
	for _, l := range limit.All() {
		options[l] = option(l.String(), asInteger, l.Describe())
	}
	return options
}

// boundingOptions returns the timeout and the limits.
func boundingOptions() []*parameter {
	options := listed(timeoutOption)
	for _, l := range limit.All() {
		options = append(options, limitOptions[l].untyped())
	}
	return options
}

// generalOptions are those that many calls take, and that the help of each leaves out.
func (m *member) generalOptions() []*parameter {
	if m.hasConventions {
		return append(boundingOptions(), conventionOptions...)
	}
	return boundingOptions()
}

// readOptions finds the table of options, if there is one, and checks its keys.
func (c *call) readOptions() {
	at := c.optionsPosition()
	if c.numArgs() < at || c.numArgs() == at && c.arg(at) == glua.LNil {
		return
	}
	options, ok := c.arg(at).(*glua.LTable)
	if !ok || c.numArgs() > at {
		c.fail("too many arguments; %s", c.member.howToCall())
	}
	c.options, c.top = options, c.base+at-1

	known := namesOf(slices.Concat(c.member.options, c.member.generalOptions(), c.member.ignoredOptions))
	for key := range entries(options) {
		if key.Type() != glua.LTString {
			c.fail("options have names, as in {k = 2}; the call is %s", c.member.signature())
		}
		if slices.Contains(known, key.String()) {
			continue
		}
		hint := source.Suggest(key.String(), known)
		if hint == "" && len(c.member.options) > 0 {
			hint = "; the options are " + strings.Join(namesOf(c.member.options), ", ")
		}
		c.fail("%s has no option %s%s", c.member.name, source.Printable(key.String()), hint)
	}
}

// optionsPosition returns the position of the options among the arguments. They
// follow the parameters, or take the place of a last one that is left out.
func (c *call) optionsPosition() int {
	n := len(c.member.params)
	lastIsOptional := c.member.required() < n && c.member.isDocumented()
	if lastIsOptional && c.numArgs() == n && isRecord(c.arg(n)) {
		return n
	}
	return n + 1
}

// isRecord reports whether v is a plain table with no array part.
func isRecord(v glua.LValue) bool {
	t, ok := v.(*glua.LTable)
	return ok && t.Len() == 0 && t.Metatable == glua.LNil
}

// applyLimits puts the limits and the timeout among the options into the call's context.
func (c *call) applyLimits() (cancel context.CancelFunc) {
	const mostSeconds = 1e9 // fits a time.Duration
	for _, l := range limit.All() {
		c.applyLimit(l)
	}
	if !timeoutOption.isGiven(c) {
		return func() {}
	}
	c.timeout = min(timeoutOption.of(c), mostSeconds)
	c.ctx, cancel = context.WithTimeout(c.ctx, time.Duration(c.timeout*float64(time.Second)))
	return cancel
}

func (c *call) applyLimit(l limit.Limit) {
	if o := limitOptions[l]; o.isGiven(c) {
		c.ctx = l.Set(c.ctx, o.of(c))
	}
}
