package lua

import (
	"context"
	"fmt"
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
	// limitOptions has an option for each limit.Limit, and boundingOptions lists those after the timeout.
	limitOptions, boundingOptions = optionsOfLimits()
)

func optionsOfLimits() (options []*typed[int], all []*parameter) {
	options, all = make([]*typed[int], len(limit.All())), listed(timeoutOption)
	for _, l := range limit.All() {
		options[l] = option(l.String(), asInteger, l.Describe())
		all = append(all, options[l].untyped())
	}
	return options, all
}

// generalOptions are those that many calls take, and that the help of each leaves out.
func (m *member) generalOptions() []*parameter {
	if m.hasConventions {
		return slices.Concat(boundingOptions, conventionOptions)
	}
	return boundingOptions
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

	known := slices.Concat(c.member.options, c.member.generalOptions(), c.member.ignoredOptions)
	for key := range entries(options) {
		if key.Type() != glua.LTString {
			c.fail("options have names, as in {k = 2}; the call is %s", c.member.signature())
		}
		if slices.ContainsFunc(known, func(o *parameter) bool { return o.name == key.String() }) {
			continue
		}
		hint := source.Suggest(key.String(), namesOf(known))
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
	seconds := min(timeoutOption.of(c), mostSeconds)
	late := fmt.Errorf("%s was not done within its timeout of %v seconds", c.member.name, timeoutOption.value(c))
	c.ctx, cancel = context.WithTimeoutCause(c.ctx, time.Duration(seconds*float64(time.Second)), late)
	return cancel
}

func (c *call) applyLimit(l limit.Limit) {
	if o := limitOptions[l]; o.isGiven(c) {
		c.ctx = l.Set(c.ctx, o.of(c))
	}
}
