package explain

import (
	"fmt"
	"strings"

	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/language"
)

// lookaheadText quotes a lookahead, but has words for a lone $.
func lookaheadText(g *grammar.Grammar, lookahead ...grammar.Symbol) prose.Text {
	if len(lookahead) == 1 && lookahead[0] == g.End() {
		return prose.Words("the end of input")
	}
	return prose.Quoted(g, lookahead...)
}

// lossText ends a sentence about a resolved table.
func lossText(g *grammar.Grammar, loss language.Loss) string {
	switch {
	case loss.Found:
		return fmt.Sprintf(", but the table then rejects the sentence %s.", prose.Quoted(g, loss.Sentence...))
	case loss.Nothing:
		return ", and that loses no sentence."
	}
	return fmt.Sprintf(", and that loses no sentence up to length %d.", loss.Covered)
}

// countsText returns such as "1 shift/reduce and 2 reduce/reduce conflicts".
func countsText(shiftReduce, reduceReduce int) string {
	var parts []string
	if shiftReduce > 0 {
		parts = append(parts, digits.Grouped(shiftReduce)+" shift/reduce")
	}
	if reduceReduce > 0 {
		parts = append(parts, digits.Grouped(reduceReduce)+" reduce/reduce")
	}
	switch shiftReduce + reduceReduce {
	case 0:
		return "no conflict"
	case 1:
		return parts[0] + " conflict"
	}
	return strings.Join(parts, " and ") + " conflicts"
}
