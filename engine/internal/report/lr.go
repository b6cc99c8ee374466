package report

import (
	"cmp"
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/lr"
)

// LR returns the report on an LR table, with nothing gathered yet.
func LR(e *explain.LRExplainer) *Report {
	t := e.Table()
	r := &Report{Grammar: t.Grammar(), LR: t, Class: t.Kind().Class(), OK: t.OK(), Resolved: t.Resolved()}
	r.Verdict, r.structure, r.method = e.Verdict(), t.Machine().Structure, bottomUp{e, t}
	return r
}

type bottomUp struct {
	e *explain.LRExplainer
	t *lr.Table
}

func (m bottomUp) holdsFor(ctx context.Context, g *grammar.Grammar) (bool, error) {
	t, err := lr.New(ctx, g, lr.Options{Kind: m.t.Kind()})
	return err == nil && t.OK(), err
}

func (m bottomUp) gather(ctx context.Context, r *Report, want Want) error {
	doesNoHarm := func(p analysis.Problem) bool { return p.Kind == analysis.LeftRecursive }
	r.Problems = Examine(ctx, r.structure, slices.DeleteFunc(r.structure.Problems(), doesNoHarm), want.Problems)
	if !want.Causes {
		return nil
	}
	groups, err := m.e.Groups(ctx)
	for i := 0; i < len(groups) && err == nil; i++ {
		c := Cause{Conflicts: groups[i]}
		if want.All || i < mostExplained || len(groups) == mostExplained+1 {
			c.Name, c.Reason, err = m.e.Why(ctx, groups[i][0])
			r.Causes = append(r.Causes, c)
		} else {
			r.Others = append(r.Others, c)
		}
	}
	return err
}

func (m bottomUp) Explain(ctx context.Context, conflicts []int, advises bool) (c Cause, err error) {
	c.Conflicts = conflicts
	first, machine := m.t.Conflicts()[conflicts[0]], m.t.Machine()
	for _, a := range first.Actions {
		c.Needless = append(c.Needless, a.Move == lr.Reduce &&
			!machine.ExactLookaheads(int32(first.State), machine.Last(a.Target)).Has(first.Lookahead))
	}
	var errs [4]error
	c.Name, c.Reason, errs[0] = m.e.Why(ctx, conflicts[0])
	c.Examples, errs[1] = m.e.Examples(ctx, conflicts[0])
	c.Ambiguity, errs[2] = m.e.Ambiguity(ctx, conflicts[0])
	if advises {
		c.Advice, errs[3] = m.e.Advise(ctx, conflicts[0])
	}
	return c, cmp.Or(errs[:]...)
}
