package testgrammar

import (
	"slices"
	"strings"

	"lookahead/engine/grammar"
)

// Many is the count of a sentence that has at least so many trees, as one
// with infinitely many has.
const Many = 100

// Language returns the sentences of g with at most maxLength terminals, each
// as names set apart by spaces, with its number of trees up to Many.
func Language(g *grammar.Grammar, maxLength int) map[string]int {
	reach := maxLength
	if g.UsesEnd() {
		reach++
	}
	sentences := make(map[string]int)
	for word, trees := range Yields(g, reach)[g.Start()] {
		symbols := Symbols(strings.TrimSuffix(word, Word(g.End())))
		if len(symbols) <= maxLength && !slices.Contains(symbols, g.End()) {
			text := strings.Join(g.Names(symbols), " ")
			sentences[text] = min(sentences[text]+trees, Many)
		}
	}
	return sentences
}

// Yields returns for each symbol the Words of at most maxLength terminals that
// it derives, with their numbers of trees up to Many. It counts ever taller
// trees, length by length, until no count changes.
func Yields(g *grammar.Grammar, maxLength int) []map[string]int {
	// byLength[s][n] holds the words of length n.
	byLength := make([][]map[string]int, g.NumSymbols())
	for s := range byLength {
		byLength[s] = make([]map[string]int, maxLength+2)
		if g.IsTerminal(grammar.Symbol(s)) {
			byLength[s][1] = map[string]int{Word(grammar.Symbol(s)): 1}
		}
	}
	var spell func(into map[string]int, prefix string, trees int, body []grammar.Symbol, length int)
	spell = func(into map[string]int, prefix string, trees int, body []grammar.Symbol, length int) {
		if len(body) == 0 {
			if length == 0 {
				into[prefix] = min(into[prefix]+trees, Many)
			}
			return
		}
		for n := 0; n <= length; n++ {
			if len(body) > 1 || n == length {
				for word, count := range byLength[body[0]][n] {
					spell(into, prefix+word, min(trees*count, Many), body[1:], length-n)
				}
			}
		}
	}
	for length := 0; length <= maxLength; length++ {
		for changed := true; changed; {
			changed = false
			for a := range g.Nonterminals() {
				words := make(map[string]int)
				for _, p := range g.Alternatives(a) {
					spell(words, "", 1, g.Productions()[p].Body, length)
				}
				for word, count := range words {
					changed = changed || byLength[a][length][word] != count
				}
				byLength[a][length] = words
			}
		}
	}
	yields := make([]map[string]int, g.NumSymbols())
	for s := range yields {
		yields[s] = make(map[string]int)
		for _, words := range byLength[s][:maxLength+1] {
			for word, count := range words {
				yields[s][word] = count
			}
		}
	}
	return yields
}

// Word packs symbols of a small grammar into a string, one byte each.
func Word(symbols ...grammar.Symbol) string {
	word := make([]byte, len(symbols))
	for i, s := range symbols {
		word[i] = byte(s)
	}
	return string(word)
}

// Symbols unpacks a Word.
func Symbols(word string) []grammar.Symbol {
	symbols := make([]grammar.Symbol, len(word))
	for i := range symbols {
		symbols[i] = grammar.Symbol(word[i])
	}
	return symbols
}

// Inputs returns every string of at most maxLength terminals of g, shortest
// first, as names set apart by spaces.
func Inputs(g *grammar.Grammar, maxLength int) []string {
	inputs := []string{""}
	for from := 0; maxLength > 0; maxLength-- {
		longest := inputs[from:]
		from = len(inputs)
		for _, prefix := range longest {
			for t := range g.Terminals() {
				inputs = append(inputs, strings.TrimPrefix(prefix+" "+g.Name(t), " "))
			}
		}
	}
	return inputs
}
