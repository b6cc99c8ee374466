package lua

import (
	"math"
	"strconv"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/exercise"
)

var (
	grammarSeedOption = option("seed", readBy(readSeed),
		"A whole number or a string. The same seed gives the same grammar.").byDefault("0")
	nonterminalsOption = option("nonterminals", readBy(readSymbolCount),
		"The number of nonterminals, up to 26. The default is a few.")
	terminalsOption = option("terminals", readBy(readSymbolCount),
		"The number of terminals, up to 26. The default is 3 or 4.")
	isOption    = option("is", asClasses, "The classes that the grammar must be in. They are fields of g:classify().")
	isNotOption = option("is_not", asClasses, "The classes that the grammar must not be in.")

	asClasses = readBy(readClasses).offering(among(exercise.ClassNames()...).orElse("an array of them"))
)

func randomGrammarFunction() *member {
	return function(member{
		name: "random_grammar", returns: aGrammar,
		about:   "A small random grammar, as for an exercise. It has no useless symbols.",
		options: listed(grammarSeedOption, nonterminalsOption, terminalsOption, isOption, isNotOption),
		example: `print(ll.random_grammar{seed = 20240101, is = "lalr", is_not = "slr"})`,
	}, randomGrammar)
}

func randomGrammar(c *call) {
	options := exercise.Options{
		Seed:         grammarSeedOption.of(c),
		Nonterminals: nonterminalsOption.of(c),
		Terminals:    terminalsOption.of(c),
		Is:           isOption.of(c),
		IsNot:        isNotOption.of(c),
	}
	c.give(c.grammar(must(exercise.Grammar(c.ctx, options))(c), false))
}

// readSeed gives a number as its digits, so that a student's number is the same seed when it is read from a file.
func readSeed(c *call, v glua.LValue, what string) string {
	switch seed := v.(type) {
	case glua.LString:
		return string(seed)
	case glua.LNumber:
		if n := float64(seed); n >= 0 && math.Mod(n, 1) == 0 {
			return strconv.FormatFloat(math.Abs(n), 'f', 0, 64) // Abs turns -0 into 0
		}
	}
	c.wrongType(v, what, "a string or a whole number that is not negative")
	return ""
}

// readSymbolCount refuses 0, which the engine would take for no wish.
func readSymbolCount(c *call, v glua.LValue, what string) int {
	if v == glua.LNumber(0) {
		c.wrongType(v, what, "at least 1")
	}
	return c.integer(v, what)
}

func readClasses(c *call, v glua.LValue, what string) []exercise.Class {
	var classes []exercise.Class
	for _, class := range c.names(v, what) {
		classes = append(classes, exercise.Class(class))
	}
	return classes
}
