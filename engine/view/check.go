package view

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/render"
	"lookahead/engine/transform"
)

const (
	// mostProductions is the size of the largest grammar that a report lists.
	mostProductions = 100
	// pageWidth is the room for its table where there is no screen to go by.
	pageWidth = 120
)

// Check is the whole report on a grammar: productions, diagnostics, sets,
// table, explained conflicts and, if one is found, an LL(1) grammar to use instead.
func Check(ctx context.Context, e *explain.Explainer, o Options) (*render.Document, error) {
	t, g := e.Table(), e.Table().Grammar()
	doc := &render.Document{Kind: "check"}
	add := func(blocks ...render.Block) { doc.Blocks = append(doc.Blocks, blocks...) }
	add(heading("Grammar"), paragraph(fmt.Sprintf("%s, %s and %s; the start symbol is %s.", digits.Counted(len(g.Productions()), "production"),
		digits.Counted(g.NumSymbols()-int(g.End())-1, "nonterminal"), digits.Counted(int(g.End()), "terminal"), g.Text(g.Start()))))
	if o.All || len(g.Productions()) <= mostProductions {
		add(Grammar(g, Options{Numbers: true}))
	}
	diagnosis, err := Diagnosis(ctx, t.Sets().Structure, o)
	if err != nil {
		return nil, err
	}
	add(diagnosis.Blocks...)
	if o.All || !isLarge(g) {
		sets, err := Sets(ctx, t.Sets(), 1, o)
		if err != nil {
			return nil, err
		}
		o.Width = cmp.Or(o.Width, pageWidth)
		grid, err := fittedTable(ctx, t, &o)
		if err != nil {
			return nil, err
		}
		add(heading("Sets"), sets, heading(t.Class()+" table"), grid)
		doc.Main = grid
	} else {
		add(paragraph("The sets and the table are too large to read, and are left out; the option all shows them."))
	}
	blocks, err := groupBlocks(ctx, e, o)
	if err != nil {
		return nil, err
	}
	add(blocks...)
	add(heading("Verdict"), paragraph(Verdict(t)))
	if h := mended(ctx, e); h != nil {
		add(paragraph("to_ll1() gives an LL(1) grammar of the same language:"), Grammar(h, Options{}))
	}
	return doc, ctx.Err()
}

// mended returns an LL(1) grammar in place of one that is not LL(k), if one of a readable size is found.
func mended(ctx context.Context, e *explain.Explainer) *grammar.Grammar {
	if g := e.Table().Grammar(); !e.Table().OK() && len(g.Productions()) <= mostProductions {
		if h, err := transform.ToLL1(ctx, g); err == nil {
			return h
		}
	}
	return nil
}

// The JSON form of the report. Members may be added, but never changed or removed.
type (
	checkData struct {
		Version      int               `json:"version"`
		Kind         string            `json:"kind"`
		OK           bool              `json:"ok"`
		K            int               `json:"k"`
		Verdict      string            `json:"verdict"`
		Start        string            `json:"start"`
		Notes        []string          `json:"notes"`
		Productions  []productionData  `json:"productions"`
		Nonterminals []nonterminalData `json:"nonterminals"`
		Problems     []problemData     `json:"problems"`
		Conflicts    []conflictData    `json:"conflicts"`
		Causes       []causeData       `json:"causes"`
	}
	productionData struct {
		Number int      `json:"number"`
		LHS    string   `json:"lhs"`
		RHS    []string `json:"rhs"`
		Line   int      `json:"line,omitempty"`
	}
	nonterminalData struct {
		Name     string   `json:"name"`
		Nullable bool     `json:"nullable"`
		First    []string `json:"first"`
		Follow   []string `json:"follow"`
	}
	problemData struct {
		Kind    analysis.ProblemKind `json:"kind"`
		Symbol  string               `json:"symbol"`
		Message string               `json:"message,omitempty"`
	}
	conflictData struct {
		Nonterminal string   `json:"nonterminal"`
		Lookahead   []string `json:"lookahead"`
		Productions []int    `json:"productions"`
		Kind        string   `json:"kind"`
	}
	causeData struct {
		Cause     explain.Cause `json:"cause"`
		Reason    string        `json:"reason"`
		Conflicts []int         `json:"conflicts"`
		Examples  []exampleData `json:"examples,omitempty"`
		Advice    []string      `json:"advice,omitempty"`
	}
	exampleData struct {
		Production int      `json:"production"`
		Sentence   []string `json:"sentence"`
		Point      int      `json:"point"`
	}
)

// mostExamined is the number of problems that get a message in JSON; each can take time linear in the grammar.
const mostExamined = 1000

// CheckJSON is the report as data for other programs, where Check is prose.
func CheckJSON(ctx context.Context, e *explain.Explainer, o Options) ([]byte, error) {
	t, g, sets := e.Table(), e.Table().Grammar(), e.Table().Sets()
	data := checkData{Version: 1, Kind: "check", OK: t.OK(), K: t.K(), Verdict: Verdict(t), Start: g.Name(g.Start()),
		Notes: []string{}, Problems: []problemData{}, Conflicts: []conflictData{}, Causes: []causeData{}}
	for _, note := range g.Notes() {
		data.Notes = append(data.Notes, note.String())
	}
	for p, production := range g.Productions() {
		data.Productions = append(data.Productions, productionData{p + 1, g.Name(production.Head), g.Names(production.Body), production.Pos.Line})
	}
	for a := range g.Nonterminals() {
		data.Nonterminals = append(data.Nonterminals, nonterminalData{g.Name(a), sets.Nullable(a),
			g.Names(slices.Collect(sets.First(a).All())), g.Names(slices.Collect(sets.Follow(a).All()))})
	}
	for i, p := range sets.Problems() {
		if data.Problems = append(data.Problems, problemData{Kind: p.Kind, Symbol: g.Name(p.Symbol)}); i < mostExamined && ctx.Err() == nil {
			data.Problems[i].Message = sets.Examine(p).Message
		}
	}
	for _, c := range t.Conflicts() {
		numbers := make([]int, len(c.Productions))
		for i, p := range c.Productions {
			numbers[i] = p + 1
		}
		data.Conflicts = append(data.Conflicts, conflictData{g.Owner(c.Nonterminal), g.Names(c.Lookahead), numbers, string(c.Kind)})
	}
	shown, others := explained(e.Groups(), o)
	for i, group := range slices.Concat(shown, others) {
		cause := causeData{Cause: group.Cause, Reason: group.Reason, Conflicts: group.Conflicts}
		if i < len(shown) {
			if err := cause.explain(ctx, e, group); err != nil {
				return nil, err
			}
		}
		data.Causes = append(data.Causes, cause)
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(data); err != nil {
		return nil, err
	}
	return out.Bytes(), ctx.Err()
}

func (cause *causeData) explain(ctx context.Context, e *explain.Explainer, group explain.Group) error {
	examples, err := e.Examples(ctx, e.Table().Conflicts()[group.Conflicts[0]])
	if err != nil {
		return err
	}
	for _, x := range examples {
		if x.Found {
			cause.Examples = append(cause.Examples, exampleData{x.Production + 1, e.Table().Grammar().Names(x.Sentence), x.Point})
		}
	}
	advice, err := e.Advise(ctx, group)
	cause.Advice = advice.Sentences
	return err
}
