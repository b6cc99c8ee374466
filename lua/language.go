package lua

import (
	"fmt"
	"math"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/view"
)

// unbounded stands for a length that the script has left out.
const unbounded = -1

var (
	searchLengthOption = option("max_length", asInteger,
		"The length of the longest sentences to search. By default the search goes as far as a few seconds allow.")
	compareLengthOption = option("max_length", asInteger, "The length of the longest sentences to compare. "+
		"By default it goes as far as is cheap, and then tries some long sentences.")
	maxLengthOption = option("max_length", asInteger, "The most terminals in a sentence.")
	limitOption     = option("limit", asInteger, "The most sentences to give.")
	seedOption      = option("seed", asInteger, "A whole number. The same seed gives the same sentences.").byDefault(0)
	countOption     = option("count", asInteger, "The number of sentences.").byDefault(1)
	lengthOption    = option("length", asInteger, "The length to aim at.")
)

func languageMethods() []*member {
	return []*member{
		method(member{
			name: "sentences", returns: arrayOf(aList),
			about:   "The sentences of the grammar, shortest first. Without options, it gives the first 20.",
			options: listed(maxLengthOption, limitOption),
			example: `print(g:sentences{max_length = 3})`,
		}, sentencesOf),
		method(member{
			name: "random", returns: arrayOf(aList),
			about:   "An array of random sentences.",
			options: listed(seedOption, countOption, maxLengthOption, lengthOption),
			example: `print(g:random{seed = 7, count = 3, length = 9})`,
		}, randomSentences),
		method(member{
			name: "spell", params: listed(rawArg("sentence")), returns: aString,
			about:   "A text whose tokens are the terminals of the sentence.",
			example: `local json = ll.example("json")` + "\nprint(json:spell(json:random{length = 13}[1]))",
		}, spell),
		method(member{
			name: "ambiguity", returns: recordOf("sentence", "shortest").with("trees", arrayOf(aTree)),
			about: "Searches for a shortest sentence that has two trees. It obeys declared precedence. " +
				"It gives a record with the fields sentence, trees and shortest. " +
				"shortest is false if a limit kept it from trying all shorter sentences. " +
				"If none is found, it gives nil and how far the search went.",
			options: listed(searchLengthOption),
			example: `print(ll.grammar("E -> E + E | id"):ambiguity())`,
		}, ambiguityOf),
	}
}

func sentencesOf(c *call, g *grammarValue) {
	const usualCount = 20 // if there is no bound at all
	maxLength, most := maxLengthOption.or(c, unbounded), math.MaxInt
	if maxLength == unbounded {
		most = usualCount
	}
	most = limitOption.or(c, most)
	var sentences [][]grammar.Symbol
	if most > 0 {
		for sentence, err := range language.Sentences(c.ctx, g.Rules(), maxLength) {
			c.check(err)
			sentences = append(sentences, sentence)
			if len(sentences) == most {
				break
			}
		}
	}
	c.giveSentences(g.Rules(), sentences)
}

func randomSentences(c *call, g *grammarValue) {
	options := language.RandomOptions{
		Seed:      uint64(seedOption.of(c)),
		Count:     countOption.of(c),
		MaxLength: maxLengthOption.or(c, unbounded),
		Length:    lengthOption.or(c, unbounded),
	}
	// The engine reads a length of 0 as 0 only if the other length is negative.
	if options.MaxLength == 0 {
		options.Length = unbounded
	} else if options.Length == 0 {
		options.MaxLength = unbounded
	}
	c.giveSentences(g.Rules(), must(language.Random(c.ctx, g.Rules(), options))(c))
}

// giveSentences counts the Lua tables towards the limit, since they take far more memory than the search did.
func (c *call) giveSentences(g *grammar.Grammar, sentences [][]grammar.Symbol) {
	const perTable, perName = 16, 2
	size := 0
	for _, s := range sentences {
		size += perTable + perName*len(s)
	}
	c.check(limit.Search.Check(c.ctx, "listing the sentences", size))
	c.give(c.sentences(g, sentences))
}

func spell(c *call, g *grammarValue) {
	lexer := must(g.Parser().Lexer(c.ctx))(c)
	sentence := c.terminals(g.Rules(), c.arg(1), "the sentence")
	c.give(glua.LString(must(lexer.Spell(sentence))(c)))
}

func ambiguityOf(c *call, g *grammarValue) {
	a, reason, err := explain.Ambiguity(c.ctx, g.Parser(), searchLengthOption.or(c, unbounded))
	c.check(err)
	if !a.Found {
		c.giveNone(reason)
		return
	}
	found := c.record(nil,
		pair{"sentence", c.sentence(g.Rules(), a.Sentence)},
		pair{"trees", list(c, a.Trees[:], c.node)},
		pair{"shortest", glua.LBool(a.Covered >= len(a.Sentence)-1)})
	c.give(c.showing(found, func(_ *call, r request) picture { return picture{view: view.Ambiguity(a, r.view)} }))
}

func compareFunction() *member {
	return function(member{
		name: "compare", params: listed(rawArg("g"), rawArg("h")),
		returns: recordOf("same", "equal", "length", "longer", "message", "sentence", "only_in", "shortest"),
		about: "Compares the languages of two grammars, and gives a record. Terminals are matched by name. " +
			"The field same is true if no difference was found, and equal if it is proved that there is none. " +
			"The grammars agree on all sentences up to length, and longer counts the longer ones that were tried. " +
			"If they differ, only the grammar only_in (1 or 2) has the sentence in the field sentence. " +
			"shortest is false if there may be a shorter difference.",
		options: listed(compareLengthOption),
		example: `print(ll.compare(g, h), ll.compare(g, ll.grammar("E -> E + id | id")))`,
	}, compare)
}

func compare(c *call) {
	var grammars [2]*grammar.Grammar
	for i := range grammars {
		g, ok := ToGrammar(c.arg(i + 1))
		if !ok {
			c.wrongType(c.arg(i+1), fmt.Sprintf("argument %d", i+1), "a grammar")
		}
		grammars[i] = g.Rules()
	}
	found := must(language.Compare(c.ctx, grammars[0], grammars[1], compareLengthOption.or(c, unbounded)))(c)
	c.give(c.comparison(grammars, found))
}

func (c *call) comparison(grammars [2]*grammar.Grammar, found language.Comparison) glua.LValue {
	result := c.record(c.printsAs("message"),
		pair{"same", glua.LBool(found.OnlyIn == 0)},
		pair{"equal", glua.LBool(found.Equal)},
		pair{"length", glua.LNumber(found.Length)},
		pair{"longer", glua.LNumber(found.Longer)})
	message := fmt.Sprintf("the same sentences up to length %d", found.Length)
	switch {
	case found.Equal:
		message = "equal: the same sentences, of any length"
	case found.Longer > 0:
		message += fmt.Sprintf(", and no difference in %d longer ones", found.Longer)
	case found.OnlyIn > 0:
		g, which := grammars[found.OnlyIn-1], []string{"first", "second"}[found.OnlyIn-1]
		isShortest := found.Length >= len(found.Sentence)-1
		result.RawSetString("sentence", c.sentence(g, found.Sentence))
		result.RawSetString("only_in", glua.LNumber(found.OnlyIn))
		result.RawSetString("shortest", glua.LBool(isShortest))
		message = fmt.Sprintf("only the %s grammar has the sentence %s", which, g.Text(found.Sentence...))
		if !isShortest {
			message += fmt.Sprintf("\nthere may be a shorter one, but they agree up to length %d", max(found.Length, 0))
		}
	}
	result.RawSetString("message", glua.LString(message))
	return result
}
