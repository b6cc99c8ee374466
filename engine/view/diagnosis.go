package view

import (
	"context"
	"fmt"
	"math"

	"lookahead/engine/analysis"
	"lookahead/engine/internal/report"
	"lookahead/engine/render"
)

const noProblem = "Every nonterminal is reachable and productive, and none is cyclic or left-recursive."

// problemsShown returns the number of problems of one kind that a report spells out.
func (o Options) problemsShown() int {
	if o.All {
		return math.MaxInt
	}
	return 10
}

// Diagnosis shows what is wrong with the nonterminals.
func Diagnosis(ctx context.Context, s *analysis.Structure, o Options) (*render.Document, error) {
	blocks := problemBlocks(report.Examine(ctx, s, s.Problems(), o.problemsShown()))
	if blocks == nil {
		blocks = []render.Block{paragraph(noProblem)}
	}
	return &render.Document{Kind: "diagnosis", Blocks: blocks}, ctx.Err()
}

// problemBlocks lists the problems that have been examined, and counts the others of each kind.
func problemBlocks(problems []analysis.Finding) []render.Block {
	var blocks []render.Block
	more := 0
	for i, p := range problems {
		if p.Message != "" {
			blocks = append(blocks, render.Item(spans(p.Prose)))
			continue
		}
		more++
		if i+1 == len(problems) || problems[i+1].Kind != p.Kind {
			blocks, more = append(blocks, render.Item{muted(fmt.Sprintf("… and %d more that are %s", more, p.Kind))}), 0
		}
	}
	return blocks
}
