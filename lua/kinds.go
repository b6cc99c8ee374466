package lua

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
)

// A reader checks a Lua value and turns it into a T. Its parameter what names the value in an error.
type reader[T any] func(c *call, v glua.LValue, what string) T

// A kind is the type of a parameter.
type kind[T any] struct {
	read reader[T]
	choices
}

var (
	asBool    = readBy((*call).boolean)
	asInteger = readBy((*call).integer)
	asNumber  = readBy((*call).number)
	asText    = readBy((*call).text)
	asNames   = readBy((*call).names)
)

func readBy[T any](read reader[T]) kind[T] { return kind[T]{read: read} }

// oneOf is the kind of a few words, which may be constants of the engine.
func oneOf[W ~string](words ...W) kind[W] {
	ch := among(words...)
	return kind[W]{func(c *call, v glua.LValue, what string) W { return W(ch.choose(c, v, what)) }, ch}
}

// offering gives choices to a kind whose reader does its own checking, or leaves that to the engine.
func (k kind[T]) offering(ch choices) kind[T] { return kind[T]{k.read, ch} }

// orTrue lets true stand for one of a kind's words, and false for none.
func orTrue[W ~string](k kind[W], meaning W) kind[W] {
	read := func(c *call, v glua.LValue, what string) W {
		switch {
		case v == glua.LTrue:
			return meaning
		case v == glua.LFalse:
			return ""
		case v.Type() != glua.LTString:
			c.wrongType(v, what, "true, false, "+k.alternatives(""))
		}
		return k.read(c, v, what)
	}
	return kind[W]{read, k.orElse(fmt.Sprintf("true, which means %q", meaning))}
}

// The choices of a parameter are the words that the help lists and the prompt completes. Most have none.
type choices struct {
	words   []string
	besides []string // what else it may be, such as "a function"
}

func among[W ~string](words ...W) choices {
	var ch choices
	for _, word := range words {
		ch.words = append(ch.words, string(word))
	}
	return ch
}

func (ch choices) orElse(besides ...string) choices { return choices{ch.words, besides} }

// alternatives writes the choices, as in `"a" (the default), "b" or a function`. The default is quoted, or empty.
func (ch choices) alternatives(shownDefault string) string {
	var all []string
	for _, word := range ch.words {
		text := strconv.Quote(word)
		if text == shownDefault {
			text += " (the default)"
		}
		all = append(all, text)
	}
	all = append(all, ch.besides...)
	return strings.Join(all[:len(all)-1], ", ") + " or " + all[len(all)-1]
}

// choose reads one of the words.
func (ch choices) choose(c *call, v glua.LValue, what string) string {
	word, isText := v.(glua.LString)
	if !isText {
		c.wrongType(v, what, ch.alternatives(""))
	}
	if !slices.Contains(ch.words, string(word)) {
		hint := source.Suggest(string(word), ch.words)
		c.fail("%s: %s must be %s, not %s%s", c.member.name, what, ch.alternatives(""), describe(v), hint)
	}
	return string(word)
}
