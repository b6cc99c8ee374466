package report

import (
	"context"
	"fmt"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/source"
)

// mostUnreachable is the number of unreachable nonterminals that a verdict names.
const mostUnreachable = 3

// otherVerdicts names the likely readings of the text that have the opposite verdict.
// A reading that fails, or meets a limit, has no verdict.
func (r *Report) otherVerdicts(ctx context.Context) []string {
	opposite := r.Class
	if r.OK {
		opposite = "not " + r.Class
	}
	var sentences []string
	for _, reading := range r.Grammar.Doubts() {
		other, err := reading.Grammar(ctx)
		if err != nil {
			continue
		}
		if ok, err := r.holdsFor(ctx, other); err == nil && ok != r.OK {
			sentence := fmt.Sprintf("That holds only if %s: with %s, it is %s.",
				reading.Assumption, reading.Change, opposite)
			sentences = append(sentences, source.Printable(sentence))
		}
	}
	return sentences
}

// unreached says which of the user's rules no derivation from the start symbol uses.
func unreached(s *analysis.Structure) []string {
	g := s.Grammar()
	var names []string
	for a := range g.Nonterminals() {
		if !s.Reachable(a) && !g.IsHelper(a) {
			names = append(names, g.Text(a))
		}
	}
	if len(names) > mostUnreachable+1 {
		names = append(names[:mostUnreachable], fmt.Sprintf("%d more", len(names)-mostUnreachable))
	}
	n, start := len(names), g.Text(g.Start())
	switch n {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("The rule of %s is unreachable from %s.", names[0], start)}
	}
	list := strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	return []string{fmt.Sprintf("The rules of %s are unreachable from %s.", list, start)}
}
