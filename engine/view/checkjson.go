package view

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/internal/report"
	"lookahead/engine/lr"
	"lookahead/engine/source"
	"lookahead/engine/table"
)

// The JSON form of the report, for LL and LR. Members may be added, but never changed or removed.
type (
	checkData struct {
		Version      int               `json:"version"`
		Kind         string            `json:"kind"`
		OK           bool              `json:"ok"`
		K            int               `json:"k,omitempty"`
		Table        lr.Kind           `json:"table,omitempty"`
		Verdict      string            `json:"verdict"`
		Doubts       []string          `json:"doubts,omitempty"`
		Start        string            `json:"start"`
		Notes        []string          `json:"notes"`
		Productions  []productionData  `json:"productions"`
		Nonterminals []nonterminalData `json:"nonterminals,omitempty"`
		Problems     []problemData     `json:"problems"`
		*countsData
		Conflicts []conflictData `json:"conflicts"`
		Causes    []causeData    `json:"causes"`
		LR        string         `json:"lr,omitempty"`
	}
	countsData struct {
		States       int `json:"states"`
		ShiftReduce  int `json:"shift_reduce"`
		ReduceReduce int `json:"reduce_reduce"`
		Settled      int `json:"settled"`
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
		Nonterminal string   `json:"nonterminal,omitempty"`
		State       *int     `json:"state,omitempty"`
		Lookahead   []string `json:"lookahead"`
		Actions     []string `json:"actions,omitempty"`
		Productions []int    `json:"productions"`
		Kind        string   `json:"kind"`
	}
	causeData struct {
		Cause     explain.Cause `json:"cause,omitempty"`
		Reason    string        `json:"reason,omitempty"`
		Conflicts []int         `json:"conflicts"`
		Examples  []exampleData `json:"examples,omitempty"`
		Advice    []string      `json:"advice,omitempty"`
	}
	exampleData struct {
		Production int      `json:"production"`
		Sentence   []string `json:"sentence"`
		Point      int      `json:"point"`
		Action     string   `json:"action,omitempty"`
	}
)

// mostExamined is the number of problems of one kind that get a message in JSON.
const mostExamined = 1000

// CheckJSON is the report as data for other programs, where Check is prose.
func CheckJSON(ctx context.Context, e *explain.Explainer, o Options) ([]byte, error) {
	t, g, sets := e.Table(), e.Table().Grammar(), e.Table().Sets()
	data := checkData{OK: t.OK(), K: t.K()}
	for a := range g.Nonterminals() {
		data.Nonterminals = append(data.Nonterminals, nonterminalData{g.Name(a), sets.Nullable(a),
			g.Names(slices.Collect(sets.First(a).All())), g.Names(slices.Collect(sets.Follow(a).All()))})
	}
	data.Conflicts = each(t.Conflicts(), func(c table.Conflict) conflictData {
		row, lookahead := g.Owner(c.Nonterminal), g.Names(c.Lookahead)
		return conflictData{row, nil, lookahead, nil, numbers(c.Productions), string(c.Kind)}
	})
	return data.encode(ctx, report.LL(e), o)
}

// CheckLRJSON is the report as data for other programs, where CheckLR is prose.
func CheckLRJSON(ctx context.Context, e *explain.LRExplainer, o Options) ([]byte, error) {
	t := e.Table()
	counts := countsData{States: t.NumStates(), Settled: len(t.Machine().Rulings)}
	counts.ShiftReduce, counts.ReduceReduce = t.Counts()
	data := checkData{OK: t.AsExpected(), Table: t.Kind(), countsData: &counts}
	data.Conflicts = each(t.Conflicts(), func(c lr.Conflict) conflictData {
		lookahead, actions := []string{t.Grammar().Name(c.Lookahead)}, each(c.Actions, lr.Action.String)
		return conflictData{"", &c.State, lookahead, actions, numbers(c.Productions()), c.Kind()}
	})
	return data.encode(ctx, report.LR(e), o)
}

// encode fills in what LL and LR have in common, and returns the JSON.
func (data checkData) encode(ctx context.Context, r *report.Report, o Options) ([]byte, error) {
	want := report.Want{Problems: mostExamined, Causes: true, All: o.All, Advice: true, BottomUp: true}
	if err := r.Gather(ctx, want); err != nil {
		return nil, err
	}
	g := r.Grammar
	data.Version, data.Kind, data.Start = 1, "check", g.Name(g.Start())
	data.Verdict, data.Doubts, data.LR = withDoubts(r).String(), r.Doubts, r.BottomUp
	data.Notes = each(g.Notes(), source.Note.String)
	for p, production := range g.Productions() {
		head, body := g.Name(production.Head), g.Names(production.Body)
		data.Productions = append(data.Productions, productionData{p + 1, head, body, production.Pos.Line})
	}
	data.Problems = each(r.Problems, func(p analysis.Finding) problemData {
		return problemData{p.Kind, g.Name(p.Symbol), p.Message}
	})
	data.Causes = []causeData{}
	for _, c := range slices.Concat(r.Causes, r.Others) {
		data.Causes = append(data.Causes, newCauseData(r, c))
		if len(c.Alike) > 0 {
			const reason = "The same actions compete as in the cause before, perhaps for other reasons."
			alike := causeData{Cause: explain.Undetermined, Reason: reason, Conflicts: c.Alike}
			data.Causes = append(data.Causes, alike)
		}
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(data)
	return out.Bytes(), err
}

// numbers turns the indexes of productions into their numbers.
func numbers(productions []int) []int { return each(productions, func(p int) int { return p + 1 }) }

func newCauseData(r *report.Report, c report.Cause) causeData {
	data := causeData{Cause: c.Name, Reason: c.Reason.String(), Conflicts: c.Conflicts, Advice: c.Advice.Sentences}
	for i, x := range c.Examples {
		example := exampleData{Production: x.Production + 1, Sentence: r.Grammar.Names(x.Sentence), Point: x.Point}
		if r.LR != nil {
			example.Action = r.LR.Conflicts()[c.Conflicts[0]].Actions[i].String()
		}
		if x.Found {
			data.Examples = append(data.Examples, example)
		}
	}
	return data
}
