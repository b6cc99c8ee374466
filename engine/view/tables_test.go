package view_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"lookahead/engine/analysis"
	"lookahead/engine/grammar"
	tg "lookahead/engine/internal/testgrammar"
	"lookahead/engine/lr"
	"lookahead/engine/render"
	"lookahead/engine/table"
	"lookahead/engine/view"
)

// setText writes words as a set, in the order of their symbols, with ε last.
func setText(g *grammar.Grammar, words tg.Words) string {
	var members []string
	for _, word := range slices.Sorted(maps.Keys(words)) {
		members = append(members, g.Text(tg.Symbols(word)...))
	}
	if words[""] {
		members = append(members[1:], members[0])
	}
	return "{ " + strings.Join(members, ", ") + " }"
}

func TestSetsAndLLTablesAreTheTextbooks(t *testing.T) {
	for seed := range tg.Seeds(200) {
		g, ctx, k := tg.Random(seed), t.Context(), 1+seed/2%2
		if !tg.IsReduced(g) || g.UsesEnd() {
			continue
		}
		sets, brute := must(analysis.New(ctx, g))(t), tg.NewK(g, k)
		ll := must(table.New(ctx, sets, table.Options{K: k, Strong: true}))(t)
		grid, follow := must(view.Table(ctx, ll, view.Options{Numbers: true}))(t), brute.Follow()
		var wantSets, wantTable []string
		for a := range g.Nonterminals() {
			first := brute.First([]grammar.Symbol{a}, tg.Words{"": true})
			wantSets = append(wantSets, g.Name(a)+" | "+setText(g, first)+" | "+setText(g, follow[a]))
			cells := make(map[string][]string)
			for _, p := range g.Alternatives(a) {
				for word := range brute.First(g.Productions()[p].Body, follow[a]) {
					lookahead := g.Text(tg.Symbols(word)...)
					cells[lookahead] = append(cells[lookahead], fmt.Sprint(p+1))
				}
			}
			row := g.Name(a)
			for _, column := range grid.Columns[1:] {
				row += " | " + strings.Join(cells[column.Header.String()], ", ")
				delete(cells, column.Header.String())
			}
			wantTable = append(wantTable, row+strings.Repeat(" | a column is missing", len(cells)))
		}
		same(t, rowsOf(must(view.Sets(ctx, sets, k, view.Options{}))(t)), wantSets...)
		same(t, rowsOf(grid), wantTable...)
	}
}

// The states of an automaton's picture are matched with those of brute force by following its edges.
func TestLRTablesAndAutomataAreTheTextbooks(t *testing.T) {
	for seed := range tg.Seeds(150) {
		g, ctx, kind := tg.Random(seed), t.Context(), []lr.Kind{lr.LR0, lr.SLR, lr.LALR, lr.LR1}[seed/2%4]
		if !tg.IsReduced(g) {
			continue
		}
		tab, brute := must(lr.New(ctx, g, lr.Options{Kind: kind}))(t), tg.NewLR(g, string(kind))
		graph := must(view.Automaton(ctx, tab, -1, view.Options{}))(t)
		grid := must(view.LRTable(ctx, tab, view.Options{}))(t)
		theirs, ours := map[int]int{0: 0}, map[int]int{0: 0}
		for _, e := range graph.Edges {
			to := brute.States[theirs[e.From]].Goto[must(g.Lookup(e.Label[0].String()))(t)]
			theirs[e.To], ours[to] = to, e.To
		}
		if len(graph.Vertices) != len(brute.States) || len(ours) != len(brute.States) {
			t.Fatalf("%s\n%d states of %d are shown", tg.Show(g), len(ours), len(brute.States))
		}
		for state, v := range graph.Vertices {
			s, row, hasConflict := brute.States[theirs[state]], fmt.Sprint(state), false
			for x := range grammar.Symbol(g.NumSymbols()) {
				to, goesOn := s.Goto[x]
				entry := strings.Replace(strings.Join(s.Actions[x], "/"), "s", fmt.Sprint("s", ours[to]), 1)
				if !g.IsTerminal(x) && goesOn {
					entry = fmt.Sprint(ours[to])
				}
				row, hasConflict = row+" | "+entry, hasConflict || len(s.Actions[x]) > 1
				if isMarked := grid.Rows[state][1+x].Mark == render.Conflict; isMarked != (len(s.Actions[x]) > 1) {
					t.Errorf("%s\nstate %d on %s is marked: %v", tg.Show(g), state, g.Name(x), isMarked)
				}
			}
			same(t, rowsOf(grid)[state:state+1], row)
			cores := make(map[[2]int]bool)
			for item := range s.Items {
				cores[[2]int{item.Production, item.Dot}] = true
			}
			if v.Conflict != hasConflict || len(v.Rows.Rows) != len(cores) {
				t.Errorf("%s\nstate %d has %q, and a conflict: %v", tg.Show(g), state, rowsOf(v.Rows), v.Conflict)
			}
		}
	}
}

func TestItemSetsAndRulings(t *testing.T) {
	tab := lrExplainer(t, "%left + \n E -> E + E | n", lr.Options{}).Table()
	same(t, rowsOf(must(view.ItemSets(t.Context(), tab, []int{0, 4}, view.Options{}))(t)),
		"0 | kernel | E' → • E | $ | 1",
		" | closure | E → • E + E | + $ | 1",
		" |  | E → • n | + $ | 2",
		"4 | kernel | E → E + E • | + $ | ",
		" |  | E → E • + E | + $ | ")
	same(t, rowsOf(view.Settled(tab, view.Options{})), "4 | + | E → E + E | reduce | %left +")
	way := must(view.Automaton(t.Context(), tab, 3, view.Options{}))(t)
	if got := fmt.Sprint(len(way.Vertices), way.Edges[0].Label, way.Edges[1].Label); got != "3 [E] [+]" {
		t.Errorf("the way to state 3 is %s", got)
	}
}

func TestSetsGrowPassByPass(t *testing.T) {
	sets := must(analysis.New(t.Context(), read(t, "S -> A b \n A -> a | ε")))(t)
	doc := must(view.Passes(t.Context(), sets, view.Options{Only: "FIRST"}))(t)
	same(t, rowsOf(gridsOf(doc, "passes")[0]),
		"S | { } | { b, a } / new: b a | { b, a }",
		"A | { a, ε } / new: a ε | { a, ε } | { a, ε }")
}

func TestMostEndsAList(t *testing.T) {
	e := llExplainer(t, "S -> A | B \n A -> a | b | c | d \n B -> a | b | c | d", table.Options{})
	for most, want := range map[int]int{0: 4, 1: 2, 3: 4, 9: 4} {
		if got := len(view.Conflicts(e, view.Options{Most: most}).Rows); got != want {
			t.Errorf("with at most %d there are %d rows", most, got)
		}
	}
}
