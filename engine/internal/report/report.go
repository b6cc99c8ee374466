// Package report gathers what is found about a grammar, for LL and LR parsing alike: the verdict with its doubts,
// the problems of its nonterminals, and its conflicts by their causes. A report is data, which package view shows.
// It is not for outside programs.
package report

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/analysis"
	"lookahead/engine/explain"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/digits"
	"lookahead/engine/internal/prose"
	"lookahead/engine/language"
	"lookahead/engine/limit"
	"lookahead/engine/lr"
	"lookahead/engine/table"
)

// mostExplained is the number of causes that a report explains, unless all are wanted.
const mostExplained = 10

// A Report is about one table, which is either LL or LR. Gather fills in the fields after Verdict.
type Report struct {
	Grammar  *grammar.Grammar
	LL       *table.Table
	LR       *lr.Table
	Class    string // such as "LALR(1)"
	OK       bool   // whether the grammar is of that class
	Resolved bool
	Verdict  prose.Text

	Doubts   []string           // sentences that the verdict must not go without
	Problems []analysis.Finding // by kind
	Causes   []Cause            // those that are explained
	Others   []Cause            // the rest, which lack all that takes a search

	// Of an LL table:
	BottomUp   string       // what LR parsing makes of the grammar
	IsLR       bool         // whether that has a table without conflicts
	Mended     *table.Table // of the grammar nearest to LL(1), if that is nearer
	MendedText prose.Text

	structure *analysis.Structure
	method
}

// A method is what differs between LL and LR.
type method interface {
	// holdsFor reports whether another grammar is of the table's class.
	holdsFor(ctx context.Context, g *grammar.Grammar) (bool, error)
	// gather fills in all that is wanted except the doubts. It leaves the causes unexplained.
	gather(ctx context.Context, r *Report, want Want) error
	// Explain fills in a cause of which only the conflicts need be known.
	Explain(ctx context.Context, c Cause, advises bool) (Cause, error)
	// WhyNot says in a few words why the grammar is not of the class, or nothing if it is.
	WhyNot(ctx context.Context) (string, error)
}

// A Cause is some conflicts that have one cause and one remedy.
// The advice is for them all; the reason, the examples and the ambiguity are those of the first.
type Cause struct {
	Conflicts []int // their indexes in the table
	// Alike holds further conflicts between the same actions of an LR table. Their causes are not known.
	Alike  []int
	Name   explain.Cause
	Reason prose.Text
	// Examples has one for each production of an LL conflict, or each action of an LR conflict.
	Examples  []language.Example
	Needless  []bool // by example: whether it is known that no sentence needs that entry
	Ambiguity language.Ambiguity
	Advice    explain.Advice
}

// Want says what to look for besides the verdict.
type Want struct {
	Problems int // the number of each kind that get their evidence; each can take time linear in the grammar
	Causes   bool
	All      bool // explain every cause
	Advice   bool
	BottomUp bool
	Mended   bool
}

// Gather finds the doubts, and what else is wanted.
func (r *Report) Gather(ctx context.Context, want Want) error {
	r.Doubts = append(r.otherVerdicts(ctx), unreached(r.structure)...)
	err := r.gather(ctx, r, want)
	for i := 0; i < len(r.Causes) && err == nil; i++ {
		limit.Progress(ctx, fmt.Sprintf("explaining %d of %d", i+1, len(r.Causes)))
		r.Causes[i], err = r.Explain(ctx, r.Causes[i], want.Advice)
	}
	return cmp.Or(err, ctx.Err())
}

// choose keeps the causes to explain, and moves the rest to Others.
// It takes the first of each sort, then the second of each, and so on.
func (r *Report) choose(want Want, sortOf func(Cause) string) {
	causes := r.Causes
	if want.All || len(causes) <= mostExplained+1 {
		return
	}
	order, turn, seen := make([]int, len(causes)), make([]int, len(causes)), make(map[string]int)
	for i, c := range causes {
		order[i], turn[i] = i, seen[sortOf(c)]
		seen[sortOf(c)]++
	}
	slices.SortStableFunc(order, func(i, j int) int { return turn[i] - turn[j] })
	r.Causes, r.Others = nil, nil
	for i, c := range causes {
		if slices.Contains(order[:mostExplained], i) {
			r.Causes = append(r.Causes, c)
		} else {
			r.Others = append(r.Others, c)
		}
	}
}

// whyNot counts the conflicts, and gives each name of their causes once.
func whyNot(conflicts int, names []string) string {
	if conflicts == 0 {
		return ""
	}
	return digits.Counted(conflicts, "conflict") + ": " + strings.Join(Distinct(names), ", ")
}

// Distinct returns each of the names once, in order.
func Distinct(names []string) []string {
	var once []string
	for _, name := range names {
		if !slices.Contains(once, name) {
			once = append(once, name)
		}
	}
	return once
}

// Examine returns the problems. The first few of each kind have their evidence and a Message.
func Examine(ctx context.Context, s *analysis.Structure, problems []analysis.Problem, few int) []analysis.Finding {
	findings, seen := make([]analysis.Finding, len(problems)), make(map[analysis.ProblemKind]int)
	for i, p := range problems {
		findings[i].Problem = p
		if seen[p.Kind] < few && ctx.Err() == nil {
			findings[i] = s.Examine(p)
		}
		seen[p.Kind]++
	}
	return findings
}
