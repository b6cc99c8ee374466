package explain

import (
	"context"
	"errors"
	"fmt"

	"lookahead/engine/analysis"
	"lookahead/engine/internal/prose"
	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/table"
)

// LeastK returns the least k up to most for which the parser's grammar is
// LL(k), or strong LL(k). If there is none it returns 0 and the reason, which
// says "no k at all" only where that is proved.
func LeastK(ctx context.Context, parser *parse.Parser, most int, strong bool) (k int, reason string, err error) {
	if err := analysis.CheckK(most); err != nil {
		return 0, "", err
	}
	sets, err := parser.Sets(ctx)
	if err != nil {
		return 0, "", err
	}
	var last *table.Table
	var stopped error // the limit that a table has reached
	for k = 1; k <= most && stopped == nil; k++ {
		limit.Progress(ctx, fmt.Sprintf("k = %d", k))
		t, err := table.New(ctx, sets, table.Options{K: k, Strong: strong})
		_, isLimit := errors.AsType[*limit.Error](err)
		switch {
		case isLimit && last != nil:
			stopped = err
		case err != nil:
			return 0, "", err
		case t.OK():
			return k, "", nil
		case t.Defect() != nil:
			return 0, "no k at all: " + sets.Examine(*t.Defect()).Message, nil
		default:
			last = t
		}
	}
	g := parser.Grammar()
	trial := limit.Search.Set(ctx, limit.Search.Value(ctx)/trialShare)
	a, err := ambiguityOfProductions(trial, parser, -1)
	if err == nil && a.Found {
		const reason = "no k at all: the grammar is ambiguous, for %s has two trees"
		return 0, fmt.Sprintf(reason, prose.Quoted(g, a.Sentence...)), nil
	}
	if ctx.Err() != nil {
		return 0, "", ctx.Err()
	}
	if stopped != nil {
		return 0, "", fmt.Errorf("the grammar is not %s, and %w", last.Class(), stopped)
	}
	c := last.Conflicts()[0]
	return 0, fmt.Sprintf("no k up to %d: on the lookahead %s, both %s and %s can apply", most,
		prose.Quoted(g, c.Lookahead...), g.ProductionText(c.Productions[0]), g.ProductionText(c.Productions[1])), nil
}
