package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/prose"
	"lookahead/engine/lr"
)

// LR returns the report on an LR table, with nothing gathered yet.
func LR(e *explain.LRExplainer) *Report {
	t := e.Table()
	r := &Report{Grammar: t.Grammar(), LR: t, Class: t.Kind().Class(), OK: t.OK(), Resolved: t.Resolved()}
	r.Verdict, r.structure, r.method = prose.Words(e.Verdict()), t.Machine().Structure, bottomUp{e, t}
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
	isTold := make(map[int]bool)
	for _, group := range groups {
		if !isTold[group[0]] {
			r.Causes = append(r.Causes, Cause{Conflicts: group, Alike: m.e.Alike(ctx, group[0])})
			for _, i := range r.Causes[len(r.Causes)-1].Alike {
				isTold[i] = true
			}
		}
	}
	r.choose(want, func(c Cause) string { return fmt.Sprint(m.t.Conflicts()[c.Conflicts[0]].Productions()) })
	return err
}

func (m bottomUp) Explain(ctx context.Context, c Cause, advises bool) (Cause, error) {
	index := c.Conflicts[0]
	first, machine := m.t.Conflicts()[index], m.t.Machine()
	for _, a := range first.Actions {
		c.Needless = append(c.Needless, a.Move == lr.Reduce &&
			!machine.ExactLookaheads(int32(first.State), machine.Last(a.Target)).Has(first.Lookahead))
	}
	var errs [4]error
	c.Name, c.Reason, errs[0] = m.e.Why(ctx, index)
	c.Examples, errs[1] = m.e.Examples(ctx, index)
	c.Ambiguity, errs[2] = m.e.Ambiguity(ctx, index)
	if advises {
		c.Advice, errs[3] = m.e.Advise(ctx, index)
	}
	return c, cmp.Or(errs[:]...)
}

func (m bottomUp) WhyNot(ctx context.Context) (string, error) {
	r := LR(m.e)
	err := m.gather(ctx, r, Want{Causes: true})
	names := make([]string, len(r.Causes))
	for i, c := range r.Causes {
		name, _, _ := m.e.Why(ctx, c.Conflicts[0]) // the only error is that of the context
		names[i] = string(name)
	}
	if r.Others != nil {
		names = append(names, "…")
	}
	return whyNot(len(m.t.Conflicts()), names), cmp.Or(err, ctx.Err())
}
