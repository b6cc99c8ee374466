package view

import (
	"context"
	"fmt"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// mostUnreachable is the number of unreachable nonterminals that a verdict names.
const mostUnreachable = 3

// noteBlocks lists the guesses and omissions of the reader.
func noteBlocks(g *grammar.Grammar) []render.Block {
	if len(g.Notes()) == 0 {
		return nil
	}
	blocks := []render.Block{heading("Notes on the reading")}
	for _, note := range g.Notes() {
		blocks = append(blocks, render.Item{words(note.String())})
	}
	return blocks
}

// llDoubts returns what the verdict on t must add, a sentence for each doubt.
func llDoubts(ctx context.Context, t *table.Table) []string {
	holds := func(other *grammar.Grammar) (bool, error) {
		sets, err := analysis.New(ctx, other)
		if err != nil {
			return false, err
		}
		u, err := table.New(ctx, sets, table.Options{K: t.K(), Strong: t.Strong()})
		return err == nil && u.OK(), err
	}
	return append(otherVerdicts(ctx, t.Grammar(), t.Class(), t.OK(), holds), unreached(t.Sets().Structure)...)
}

// lrDoubts is llDoubts for an LR table.
func lrDoubts(ctx context.Context, t *lr.Table) []string {
	holds := func(other *grammar.Grammar) (bool, error) {
		u, err := lr.New(ctx, other, lr.Options{Kind: t.Kind()})
		return err == nil && u.OK(), err
	}
	return append(otherVerdicts(ctx, t.Grammar(), t.Kind().Class(), t.OK(), holds), unreached(t.Machine().Structure)...)
}

// otherVerdicts names the likely readings of g's text for which the verdict is
// the opposite one. A reading that fails, or meets a limit, has no verdict.
func otherVerdicts(
	ctx context.Context, g *grammar.Grammar, class string, verdict bool, holds func(*grammar.Grammar) (bool, error),
) []string {
	opposite := class
	if verdict {
		opposite = "not " + class
	}
	var sentences []string
	for _, reading := range g.Doubts() {
		other, err := reading.Grammar(ctx)
		if err != nil {
			continue
		}
		if ok, err := holds(other); err == nil && ok != verdict {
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

func withDoubts(verdict string, doubts []string) string {
	return strings.Join(append([]string{verdict}, doubts...), " ")
}

// LLVerdict is Verdict with its doubts: it also names each likely reading of the
// grammar's text that has the opposite verdict, and the rules that are unreachable.
func LLVerdict(ctx context.Context, t *table.Table) string {
	return withDoubts(Verdict(t), llDoubts(ctx, t))
}

// LRVerdict is the verdict on an LR table, with its doubts as in LLVerdict.
func LRVerdict(ctx context.Context, e *explain.LRExplainer) string {
	return withDoubts(e.Verdict(), lrDoubts(ctx, e.Table()))
}
