package view_test

import (
	"slices"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/notation"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/transform"
	"lookahead/engine/view"
)

func read(t *testing.T, text string) *grammar.Grammar {
	return must(notation.Read(t.Context(), text, notation.Options{}))(t)
}

func TestColumnsMayNameATerminalByItsSpelling(t *testing.T) {
	sets := must(analysis.New(t.Context(), read(t, "S -> a | b | '→' | 'ε'")))(t)
	ll := must(table.New(t.Context(), sets, table.Options{}))(t)
	options := view.Options{Conventions: view.Conventions{Columns: []string{"ε", "b"}}}
	grid := must(view.Table(t.Context(), ll, options))(t)
	if got := grid.Columns[1].Header.String() + " " + grid.Columns[2].Header.String(); got != "'ε' b" {
		t.Errorf("the columns begin with %s", got)
	}
}

func TestStepsKeepANameOfSeveralWordsWhole(t *testing.T) {
	g := must(transform.RemoveLeftRecursion(t.Context(), read(t, "S -> S 'end if' | c")))(t)
	before := view.Steps(g, view.Options{}).Rows[0][2].Lines[0]
	if !slices.Contains(before, render.Span{Text: "end if", Role: render.Terminal}) {
		t.Errorf("the rule is %#v", before)
	}
}

func TestStepsTellATerminalFromTheBar(t *testing.T) {
	g := must(transform.RemoveLeftRecursion(t.Context(), read(t, "R -> R '|' a | a")))(t)
	var roles []render.Role
	for _, span := range view.Steps(g, view.Options{}).Rows[0][2].Lines[0] {
		if span.Text == "|" {
			roles = append(roles, span.Role)
		}
	}
	if !slices.Equal(roles, []render.Role{render.Terminal, render.Muted}) {
		t.Errorf("the bars have the roles %v", roles)
	}
}
