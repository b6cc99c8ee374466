package report

import (
	"context"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/table"
)

// LL returns the report on an LL table, with nothing gathered yet.
func LL(e *explain.Explainer) *Report {
	t := e.Table()
	r := &Report{Grammar: t.Grammar(), LL: t, Class: t.Class(), OK: t.OK(), Resolved: t.Resolved()}
	r.Verdict, r.structure, r.method = llVerdict(t), t.Sets().Structure, topDown{e, t}
	return r
}

func llVerdict(t *table.Table) prose.Text {
	if t.OK() {
		return prose.Fill("The grammar is %s.", t.Class())
	}
	isNot, conflicts := "The grammar is not "+t.Class(), digits.Counted(len(t.Conflicts()), "conflict")
	defect := func() prose.Text { return t.Sets().Examine(*t.Defect()).Prose }
	switch {
	case len(t.Conflicts()) == 0:
		return prose.Fill("%s, although no cell has a conflict: %s.", isNot, defect())
	case t.Defect() != nil && t.Defect().Kind != analysis.LeftRecursive: // the conflicts tell of left recursion
		return prose.Fill("%s: %s; and %s.", isNot, conflicts, defect())
	case t.Resolved():
		return prose.Fill("%s: %s, resolved.", isNot, conflicts)
	}
	return prose.Fill("%s: %s.", isNot, conflicts)
}

type topDown struct {
	e *explain.Explainer
	t *table.Table
}

func (m topDown) holdsFor(ctx context.Context, g *grammar.Grammar) (bool, error) {
	sets, err := analysis.New(ctx, g)
	if err != nil {
		return false, err
	}
	t, err := table.New(ctx, sets, table.Options{K: m.t.K(), Strong: m.t.Strong()})
	return err == nil && t.OK(), err
}

func (m topDown) gather(ctx context.Context, r *Report, want Want) (err error) {
	r.Problems = Examine(ctx, r.structure, r.structure.Problems(), want.Problems)
	if want.Causes {
		groups, _ := m.e.Sort(ctx) // the only error is that of the context
		for _, group := range groups {
			c := Cause{Conflicts: group.Conflicts, Name: group.Cause, Reason: prose.Words(group.Reason)}
			r.Causes = append(r.Causes, c)
		}
		r.choose(want, func(c Cause) string { return string(c.Name) })
	}
	if want.BottomUp {
		r.BottomUp, r.IsLR, err = m.e.BottomUp(ctx)
	}
	if want.Mended && !r.OK && err == nil {
		r.Mended, r.MendedText, err = m.e.Nearest(ctx)
	}
	return err
}

func (m topDown) Explain(ctx context.Context, c Cause, advises bool) (_ Cause, err error) {
	first := m.t.Conflicts()[c.Conflicts[0]]
	c.Needless = slices.Repeat([]bool{!m.t.Sets().Reachable(first.Nonterminal)}, len(first.Productions))
	c.Name, c.Reason = m.e.Why(first)
	c.Examples, err = m.e.Examples(ctx, first)
	if err != nil || m.t.Resolved() && !advises {
		return c, err
	}
	if _, err := m.e.Sort(ctx); err != nil {
		return c, err
	}
	advice, err := m.e.Advise(ctx, m.e.GroupOf(c.Conflicts[0])) // that is what looks for an ambiguity
	c.Ambiguity = advice.Ambiguity
	if advises {
		c.Advice = advice
	}
	return c, err
}

func (m topDown) WhyNot(context.Context) (string, error) {
	if !m.t.OK() && len(m.t.Conflicts()) == 0 {
		return m.t.Sets().Examine(*m.t.Defect()).Message, nil
	}
	var names []string
	for _, c := range m.t.Conflicts() {
		name, _ := m.e.Why(c)
		names = append(names, string(name))
	}
	return whyNot(len(names), names), nil
}
