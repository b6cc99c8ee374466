package view

import (
	"context"
	"fmt"

	"lookahead/engine/explain"
	"lookahead/engine/internal/report"
	"lookahead/engine/render"
)

// Classification shows to which classes a grammar belongs, and why not to the others.
func Classification(ctx context.Context, c *explain.Classification) (*render.Document, error) {
	grid := &render.Grid{Kind: "classes", RowHeaders: 1, Columns: headers("class", "", "why not")}
	ll := report.LL(c.LL1)
	reports := []*report.Report{ll}
	for _, e := range c.LR {
		reports = append(reports, report.LR(e))
	}
	usesPrecedence := false
	for _, r := range reports {
		why, err := r.WhyNot(ctx)
		if err != nil {
			return nil, err
		}
		addRow(grid, plainCell(r.Class), yesNo(r.OK), plainCell(why))
		if r == ll && c.K > 1 {
			addRow(grid, plainCell(fmt.Sprintf("LL(%d)", c.K)), yesNo(true), plainCell(""))
		}
		usesPrecedence = usesPrecedence || r.LR != nil && len(r.LR.Machine().Rulings) > 0
	}
	doc := &render.Document{Kind: "classes", Blocks: []render.Block{grid}}
	if usesPrecedence {
		add(doc, paragraph("The LR classes are after precedence. LL goes by the productions alone."))
	}
	if !ll.LL.Sets().Productive(ll.Grammar.Start()) {
		add(doc, paragraph("The grammar has no sentences, which is why no LR table has a conflict."))
	}
	err := ll.Gather(ctx, report.Want{})
	if len(ll.Doubts) > 0 {
		add(doc, sentences(withDoubts(ll)))
	}
	return doc, err
}
