package view

import (
	"context"
	"fmt"
	"slices"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	"lookahead/engine/internal/byhand"
	"lookahead/engine/internal/work"
	"lookahead/engine/limit"
	"lookahead/engine/render"
)

// SetFrames shows FIRST and FOLLOW growing, with a frame for each use of a rule that adds something.
// If only FOLLOW is to be shown, FIRST stands beside it from the start.
func SetFrames(ctx context.Context, sets *analysis.Sets, o Options) (*render.Frames, error) {
	const task = "showing the sets step by step"
	g, meter := sets.Grammar(), work.NewMeter(ctx, limit.Cells, task)
	first, follow := byhand.Steps(g, meter)
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	s := newGrowingSets(sets, o)
	isHidden := func(step byhand.Step) bool { return !s.grows(s.setOf(step)) }
	steps := slices.DeleteFunc(slices.Concat(first, follow), isHidden)
	if err := limit.Frames.Check(ctx, task, len(steps)+2); err != nil {
		return nil, err
	}
	frames := &render.Frames{Table: s.table(), Panels: panels("production", "rule", "so")}
	frames.Steps = append(frames.Steps, remark("Apply the rules to each production in turn."))
	for _, step := range steps {
		frames.Steps = append(frames.Steps, s.apply(step))
	}
	frames.Steps = append(frames.Steps, remark("A further pass adds nothing, so this is all."))
	return frames, nil
}

func panels(names ...string) []render.Panel {
	return each(names, func(name string) render.Panel { return render.Panel{Name: name} })
}

// remark is a step that changes nothing, with a sentence in its second panel.
func remark(sentence string) render.Step {
	return render.Step{Panels: []render.Text{nil, render.Plain.As(sentence)}}
}

// growingSets is the table of the sets while they grow.
type growingSets struct {
	setWriter
	sets     *analysis.Sets
	options  Options
	columns  []string // the names of the sets, after the one of the nonterminals
	soFar    map[string][]analysis.Set
	nullable []bool
}

func newGrowingSets(sets *analysis.Sets, o Options) *growingSets {
	g := sets.Grammar()
	o.Nullable = o.Nullable || o.Only == nullableName
	s := &growingSets{setWriter: o.setWriter(g), sets: sets, options: o, nullable: make([]bool, g.NumSymbols())}
	s.soFar = map[string][]analysis.Set{
		firstName:  make([]analysis.Set, g.NumSymbols()),
		followName: make([]analysis.Set, g.NumSymbols()),
	}
	s.columns = []string{nullableName, firstName, followName}
	if o.Only != "" {
		s.columns = s.columns[:slices.Index(s.columns, o.Only)+1]
	}
	if !o.Nullable {
		s.columns = slices.DeleteFunc(s.columns, func(name string) bool { return name == nullableName })
	}
	return s
}

// grows reports whether the frames show the set of that name growing.
func (s *growingSets) grows(name string) bool {
	return s.options.shows(name) || name == nullableName && s.options.Only == firstName
}

// setOf returns the name of the set that a step adds to.
func (s *growingSets) setOf(step byhand.Step) string {
	switch {
	case step.Rule == byhand.Vanishes && s.options.Nullable:
		return nullableName
	case step.Rule == byhand.Vanishes || step.Rule == byhand.Begins:
		return firstName
	}
	return followName
}

// table returns the sets before the first step.
func (s *growingSets) table() *render.Grid {
	grid := &render.Grid{Kind: "sets", RowHeaders: 1, Columns: headers(append([]string{""}, s.columns...)...)}
	for a := range s.g.Nonterminals() {
		if !s.grows(firstName) {
			s.soFar[firstName][a] = s.sets.First(a)
			s.nullable[a] = s.options.Only == followName && s.sets.Nullable(a)
		}
		row := []render.Cell{cell(symbol(s.g, a))}
		for _, name := range s.columns {
			row = append(row, s.cell(name, a))
		}
		grid.Rows = append(grid.Rows, row)
	}
	return grid
}

func (s *growingSets) cell(name string, a grammar.Symbol) render.Cell {
	if name == nullableName {
		return yesNo(s.nullable[a])
	}
	return cell(s.terminals(s.soFar[name][a], name == firstName && s.nullable[a] && !s.options.Nullable)...)
}

// apply does what the step does, and returns its frame.
func (s *growingSets) apply(step byhand.Step) render.Step {
	name, a := s.setOf(step), step.Symbol
	s.nullable[a] = s.nullable[a] || step.Rule == byhand.Vanishes
	result := render.Text{symbol(s.g, a), words(" is nullable")}
	if name != nullableName {
		added := s.newMembers(s.soFar[name][a], step.Set, step.Rule == byhand.Vanishes)
		result = slices.Concat(applied(name, symbol(s.g, a)), render.Plain.As(" gets "), set(added))
		s.soFar[name][a] = step.Set
	}
	var used render.Text
	if step.Production >= 0 {
		used = production(s.g, step.Production)
		if step.Rule != byhand.Vanishes {
			used[bodyStart+2*step.At].Emphasis = true
		}
		used = append(used, muted(fmt.Sprintf("   (pass %d)", step.Pass)))
	}
	place := render.Place{Row: int(a - s.g.End() - 1), Column: 1 + slices.Index(s.columns, name)}
	return render.Step{
		Panels:  []render.Text{used, s.rule(step), result},
		Changes: []render.Change{{Place: place, Cell: s.cell(name, a)}},
	}
}

// rule words the simplest rule of the textbook that gives the step.
func (s *growingSets) rule(step byhand.Step) render.Text {
	if step.Rule == byhand.FollowsStart {
		return render.Text{symbol(s.g, s.g.End()), words(" follows the start symbol")}
	}
	sentence := func(condition string, consequence ...render.Span) render.Text {
		return append(render.Text{words("If " + condition + ", then ")}, consequence...)
	}
	// Where FIRST holds ε, that must not be passed on.
	firstInto := func(source, target string) render.Text {
		if s.options.Nullable {
			return render.Plain.As("FIRST(" + source + ") ⊆ " + target)
		}
		return render.Text{words("FIRST(" + source + ") − {"), epsilon, words("} ⊆ " + target)}
	}
	body := s.g.Productions()[step.Production].Body
	switch {
	case step.Rule == byhand.Vanishes:
		vanishes := render.Text{epsilon, words(" ∈ FIRST(A)")}
		if s.options.Nullable {
			vanishes = render.Plain.As("A is nullable")
		}
		if len(body) == 0 {
			return slices.Concat(render.Text{words("If A → "), epsilon, words(", then ")}, vanishes)
		}
		return sentence("A → α and all of α can vanish", vanishes...)
	case step.Rule == byhand.Begins && step.At > 0:
		return sentence("A → α X β and α can vanish", firstInto("X", "FIRST(A)")...)
	case step.Rule == byhand.Begins && s.g.IsTerminal(body[0]):
		return sentence("A → a β", words("a ∈ FIRST(A)"))
	case step.Rule == byhand.Begins:
		return sentence("A → B β", firstInto("B", "FIRST(A)")...)
	case step.Rule == byhand.ComesNext:
		return sentence("A → α B β", firstInto("β", "FOLLOW(B)")...)
	case step.At == len(body)-1:
		return sentence("A → α B", words("FOLLOW(A) ⊆ FOLLOW(B)"))
	}
	return sentence("A → α B β and β can vanish", words("FOLLOW(A) ⊆ FOLLOW(B)"))
}
