package view

import (
	"cmp"
	"context"
	"fmt"

	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/internal/report"
	"lookahead/engine/render"
	"lookahead/engine/table"
)

// What a report shows at most, unless all is asked for.
const (
	mostProductions = 100
	mostRulings     = 40   // decisions of precedence
	largestShown    = 4000 // cells of a table, or of a grammar's sets
	largestMended   = 400  // productions
)

// pageWidth is the room for a report's table where there is no screen to go by.
const pageWidth = 120

func isLarge(g *grammar.Grammar) bool {
	terminals := int(g.End()) + 1
	return terminals*(g.NumSymbols()-terminals) > largestShown
}

// Verdict says in a sentence whether the grammar is LL(k).
func Verdict(t *table.Table) string { return report.LL(explain.New(t)).Verdict.String() }

// LLVerdict is Verdict with its doubts: it also names each likely reading of the
// grammar's text that has the opposite verdict, and the rules that are unreachable.
func LLVerdict(ctx context.Context, t *table.Table) string {
	return doubted(ctx, report.LL(explain.New(t)))
}

// LRVerdict is the verdict on an LR table, with its doubts as in LLVerdict.
func LRVerdict(ctx context.Context, e *explain.LRExplainer) string { return doubted(ctx, report.LR(e)) }

func doubted(ctx context.Context, r *report.Report) string {
	_ = r.Gather(ctx, report.Want{}) // a context that has ended only costs doubts
	return withDoubts(r).String()
}

func withDoubts(r *report.Report) prose.Text {
	return prose.Join(append([]prose.Text{r.Verdict}, each(r.Doubts, prose.Words)...), " ")
}

// Check is the whole report on a grammar: productions, diagnostics, notes, sets,
// table, explained conflicts and, if one is found, an LL(1) grammar to use instead.
func Check(ctx context.Context, e *explain.Explainer, o Options) (*render.Document, error) {
	return check(ctx, report.LL(e), o, llTables)
}

// CheckLR is the whole report on a grammar for bottom-up parsing: productions,
// diagnostics, item sets, table, what precedence has decided, and explained conflicts.
func CheckLR(ctx context.Context, e *explain.LRExplainer, o Options) (*render.Document, error) {
	return check(ctx, report.LR(e), o, lrTables)
}

// A tablesPart adds the tables of one method of parsing to a report.
type tablesPart func(ctx context.Context, doc *render.Document, r *report.Report, o Options) error

func add(doc *render.Document, blocks ...render.Block) { doc.Blocks = append(doc.Blocks, blocks...) }

func check(ctx context.Context, r *report.Report, o Options, addTables tablesPart) (*render.Document, error) {
	want := report.Want{Problems: o.problemsShown(), Causes: true, All: o.All, Advice: !r.Resolved}
	want.BottomUp, want.Mended = true, true
	if err := r.Gather(ctx, want); err != nil {
		return nil, err
	}
	doc := &render.Document{Kind: "check", Blocks: grammarBlocks(r.Grammar, o)}
	add(doc, problemBlocks(r.Problems)...)
	if r.LL != nil && len(r.Problems) == 0 {
		add(doc, paragraph(noProblem))
	}
	if notes := r.Grammar.Notes(); len(notes) > 0 {
		add(doc, heading("Notes on the reading"))
		for _, note := range notes {
			add(doc, render.Item{words(note.String())})
		}
	}
	if err := addTables(ctx, doc, r, o); err != nil {
		return nil, err
	}
	add(doc, causeBlocks(r, o)...)
	add(doc, heading("Verdict"), sentences(withDoubts(r)))
	if r.LL != nil {
		add(doc, paragraph(r.BottomUp))
	}
	switch {
	case r.Mended == nil:
	case len(r.Mended.Grammar().Productions()) > largestMended && !o.All:
		const leftOut = "%s. It is too large to read, and is left out; the option all shows it."
		add(doc, sentences(prose.Fill(leftOut, r.MendedText)))
	default:
		add(doc, sentences(prose.Fill("%s:", r.MendedText)), Grammar(r.Mended.Grammar(), Options{}))
	}
	return doc, nil
}

func grammarBlocks(g *grammar.Grammar, o Options) []render.Block {
	terminals := int(g.End())
	size := fmt.Sprintf("%s, %s and %s; the start symbol is %s.",
		digits.Counted(len(g.Productions()), "production"),
		digits.Counted(g.NumSymbols()-terminals-1, "nonterminal"),
		digits.Counted(terminals, "terminal"),
		g.Text(g.Start()))
	blocks := []render.Block{heading("Grammar"), paragraph(size)}
	if o.All || len(g.Productions()) <= mostProductions {
		blocks = append(blocks, Grammar(g, Options{Numbers: true}))
	}
	return blocks
}

func llTables(ctx context.Context, doc *render.Document, r *report.Report, o Options) error {
	if isLarge(r.Grammar) && !o.All {
		const leftOut = "The sets and the table are too large to read, and are left out; the option all shows them."
		add(doc, paragraph(leftOut))
		return nil
	}
	sets, err := Sets(ctx, r.LL.Sets(), 1, o)
	if err != nil {
		return err
	}
	add(doc, heading("Sets"), sets)
	if o.All || len(r.Grammar.Productions()) <= mostProductions {
		predicts, err := Predicts(ctx, r.LL.Sets(), 1, o)
		if err != nil {
			return err
		}
		add(doc, heading("Predict sets"), predicts)
	}
	o.Width = cmp.Or(o.Width, pageWidth)
	grid, err := fittedTable(ctx, r.LL, o)
	doc.Main = grid
	add(doc, heading(r.Class+" table"), grid)
	return err
}

func lrTables(ctx context.Context, doc *render.Document, r *report.Report, o Options) error {
	t := r.LR
	if isLargeLR(t) && !o.All {
		const leftOut = "The %s are too many to read, and are left out; the option all shows them."
		add(doc, paragraph(fmt.Sprintf(leftOut, digits.Counted(t.NumStates(), "state"))))
	} else {
		items, err := ItemSets(ctx, t, allStates(t), o)
		if err != nil {
			return err
		}
		grid, err := LRTable(ctx, t, o)
		if err != nil {
			return err
		}
		doc.Main = grid
		add(doc, heading("Item sets"), items, heading(r.Class+" table"), grid)
	}
	if n := len(t.Machine().Rulings); n > 0 && (o.All || n <= mostRulings) {
		add(doc, heading("Settled by precedence"), Settled(t, o))
	}
	return nil
}

// TableReport shows a table, the verdict, and the conflicts with their causes and remedies.
func TableReport(ctx context.Context, e *explain.Explainer, o Options) (*render.Document, error) {
	t, g := e.Table(), e.Table().Grammar()
	if isLarge(g) && !o.All {
		leftOut := tableLeftOut(digits.Counted(len(t.Rows()), "row"), digits.Counted(int(g.End())+1, "terminal"))
		return withConflicts(ctx, leftOut, report.LL(e), o)
	}
	grid, err := fittedTable(ctx, t, o)
	if err != nil {
		return nil, err
	}
	return withConflicts(ctx, afterKey(grid), report.LL(e), o)
}

// LRReport shows the numbered productions, the table, the verdict, and the conflicts with their causes and remedies.
func LRReport(ctx context.Context, e *explain.LRExplainer, o Options) (*render.Document, error) {
	t, g := e.Table(), e.Table().Grammar()
	if isLargeLR(t) && !o.All {
		leftOut := tableLeftOut(digits.Counted(t.NumStates(), "state"), digits.Counted(g.NumSymbols(), "column"))
		return withConflicts(ctx, leftOut, report.LR(e), o)
	}
	grid, err := LRTable(ctx, t, o)
	if err != nil {
		return nil, err
	}
	return withConflicts(ctx, afterKey(grid), report.LR(e), o)
}

// tableLeftOut stands for a table of so many rows and columns.
func tableLeftOut(rows, columns string) *render.Document {
	const sentence = "The table has %s and %s, and is left out; the option all shows it, and so does CSV."
	return &render.Document{Kind: "table", Blocks: []render.Block{paragraph(fmt.Sprintf(sentence, rows, columns))}}
}

// afterKey returns the key of a grid as a block of its own, and then the grid.
func afterKey(grid *render.Grid) *render.Document {
	doc, bare := &render.Document{Kind: "table", Main: grid}, *grid
	if grid.Key != nil {
		add(doc, grid.Key)
		bare.Key = nil
	}
	add(doc, &bare)
	return doc
}

// withConflicts adds the verdict and the conflicts to a table.
func withConflicts(ctx context.Context, doc *render.Document, r *report.Report, o Options) (*render.Document, error) {
	isStuck := !r.OK && !r.Resolved
	if err := r.Gather(ctx, report.Want{Causes: true, All: o.All, Advice: isStuck, BottomUp: isStuck}); err != nil {
		return nil, err
	}
	add(doc, sentences(withDoubts(r)))
	add(doc, causeBlocks(r, o)...)
	if r.IsLR {
		add(doc, paragraph(r.BottomUp))
	}
	return doc, nil
}
