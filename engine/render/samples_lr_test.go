package render

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// actionTable returns an LR table. Its rows hold cells set apart by spaces, with . for a blank.
func actionTable(terminals, nonterminals string, rows ...string) *Grid {
	g := &Grid{RowHeaders: 1, Columns: []Column{{Header: Plain.As("state"), Align: Right}}}
	for name := range strings.FieldsSeq(terminals) {
		g.Columns = append(g.Columns, Column{Header: Terminal.As(name), Align: Center, Group: "ACTION"})
	}
	for name := range strings.FieldsSeq(nonterminals) {
		g.Columns = append(g.Columns, Column{Header: Nonterminal.As(name), Align: Center, Group: "GOTO"})
	}
	for state, row := range rows {
		cells := []Cell{Number(float64(state))}
		for text := range strings.FieldsSeq(row) {
			var cell Cell
			if text != "." {
				cell = Lines(Plain.As(text))
			}
			if strings.Contains(text, "/") {
				cell.Mark = Conflict
			}
			cells = append(cells, cell)
		}
		g.Rows = append(g.Rows, cells)
	}
	return g
}

func slrTable() *Grid {
	return actionTable("id + * ( ) $", "E T F",
		"s5 . . s4 . . 1 2 3", ". s6 . . . acc", ". r2 s7 . r2 r2", ". r4 r4 . r4 r4",
		"s5 . . s4 . . 8 2 3", ". r6 r6 . r6 r6", "s5 . . s4 . . . 9 3", "s5 . . s4 . . . . 10",
		". s6 . . s11", ". r1 s7 . r1 r1", ". r3 r3 . r3 r3", ". r5 r5 . r5 r5")
}

// wideTable has 14 columns of symbols, all as wide as they get below 100 states, and a conflict.
func wideTable() *Grid {
	return actionTable("id num + - * / ^ ( ) $", "E T F P",
		"s10 s11 s12 s13 s14 s15 s16 s17 s18 acc 10 11 12 13",
		". . s5/r2 r2 . . . . r2 r2", "s10 s11 . . . . . s17 . . . 4")
}

// itemSet returns a state. An item that begins with + is of the closure, one
// that ends in ! is in conflict, and its lookaheads follow a semicolon.
func itemSet(number int, items ...string) Vertex {
	subscript := strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, strconv.Itoa(number))
	v := Vertex{Label: "I" + subscript, Start: number == 0, Rows: &Grid{}}
	v.Rows.Columns = []Column{{Header: Plain.As("items")}, {Header: Plain.As("lookaheads")}}
	for _, item := range items {
		item, closure := strings.CutPrefix(item, "+")
		item, conflict := strings.CutSuffix(item, "!")
		item, lookaheads, _ := strings.Cut(item, ";")
		text := symbols(item)
		for i := range text {
			if text[i].Text == "•" {
				text[i].Role = Plain
			}
		}
		row := []Cell{Lines(text), {}}
		if lookaheads != "" {
			row[1] = Lines(symbols(lookaheads))
		}
		if closure {
			row[0].Mark = Faint
		}
		if conflict {
			row[1].Mark, v.Conflict = Conflict, true
		}
		v.Rows.Rows = append(v.Rows.Rows, row)
	}
	return v
}

// itemGraph joins states by edges such as "0 E 1", set apart by commas. State 1 accepts.
func itemGraph(title, edges string, states ...[]string) *Graph {
	g := &Graph{Title: title}
	for i, items := range states {
		g.Vertices = append(g.Vertices, itemSet(i, items...))
	}
	g.Vertices[1].Shape = DoubleCircle
	for edge := range strings.SplitSeq(edges, ",") {
		var e Edge
		var symbol string
		fmt.Sscan(edge, &e.From, &symbol, &e.To)
		e.Label = []Text{symbols(symbol)}
		g.Edges = append(g.Edges, e)
	}
	return g
}

func lr0Automaton() *Graph {
	f := []string{"+F → • ( E )", "+F → • id"}
	t := append([]string{"+T → • T * F", "+T → • F"}, f...)
	e := append([]string{"+E → • E + T", "+E → • T"}, t...)
	return itemGraph("LR(0) automaton",
		"0 E 1, 0 T 2, 0 F 3, 0 ( 4, 0 id 5, 1 + 6, 2 * 7, 4 E 8, 4 T 2, 4 F 3, 4 ( 4, 4 id 5,"+
			"6 T 9, 6 F 3, 6 ( 4, 6 id 5, 7 F 10, 7 ( 4, 7 id 5, 8 ) 11, 8 + 6, 9 * 7",
		append([]string{"E' → • E"}, e...),
		[]string{"E' → E •", "E → E • + T"},
		[]string{"E → T •", "T → T • * F"},
		[]string{"T → F •"},
		append([]string{"F → ( • E )"}, e...),
		[]string{"F → id •"},
		append([]string{"E → E + • T"}, t...),
		append([]string{"T → T * • F"}, f...),
		[]string{"F → ( E • )", "E → E • + T"},
		[]string{"E → E + T •", "T → T • * F"},
		[]string{"T → T * F •"},
		[]string{"F → ( E ) •"})
}

// elseAutomaton is the LALR automaton of S -> if S else S | if S | a.
func elseAutomaton() *Graph {
	with := func(lookaheads string, kernel ...string) []string {
		items := slices.Concat(kernel, []string{"+S → • if S else S", "+S → • if S", "+S → • a"})
		for i := range items {
			items[i] += ";" + lookaheads
		}
		return items
	}
	return itemGraph("The dangling else", "0 S 1, 0 if 2, 0 a 3, 2 S 4, 2 if 2, 2 a 3, 4 else 5, 5 S 6, 5 if 2, 5 a 3",
		with("$", "S' → • S"),
		[]string{"S' → S •;$"},
		with("else $", "S → if • S else S", "S → if • S"),
		[]string{"S → a •;else $"},
		[]string{"S → if S • else S;else $!", "S → if S •;else $!"},
		with("else $", "S → if S else • S"),
		[]string{"S → if S else S •;else $"})
}

// chain returns a path of states that each have so many rows, which end in the suffix.
func chain(states, rows int, suffix string) *Graph {
	var sets [][]string
	var edges []string
	for i := range states {
		items := []string{"Stmt → if Expr • then Stmt" + suffix}
		for r := 1; r < rows; r++ {
			items = append(items, fmt.Sprintf("+Expr → • Expr op%d Expr%s", r, suffix))
		}
		sets = append(sets, items)
		edges = append(edges, fmt.Sprintf("%d then %d", i, i+1))
	}
	return itemGraph("", strings.Join(edges[:states-1], ","), sets...)
}

// shiftReduceFrames replays the parse that built t, one frame for each shift and
// reduction. If it is cut short after some moves, the root never shows.
func shiftReduceFrames(t *Tree, moves int) *Frames {
	f := &Frames{Title: "Shift-reduce parsing", Tree: t, Lives: make([]Life, len(t.Nodes)), Upward: true,
		Panels: []Panel{{Name: "stack", Cut: CutStart}, {Name: "input", Align: Right, Cut: CutEnd}, {Name: "action"}}}
	names := func(nodes []int) Text {
		var words []string
		for _, i := range nodes {
			words = append(words, t.Nodes[i].Label)
		}
		return symbols(strings.Join(words, " "))
	}
	var order, stack, input []int
	new(job.Job).Walk(as[*model.Tree](t), func(int, int) {}, func(i int) {
		if t.Nodes[i].Role == Empty {
			return
		}
		order = append(order, i)
		f.Lives[i] = Life{Appears: model.Never, Settles: model.Never}
		if isLeaf(t, i) {
			input, f.Lives[i].Appears = append(input, i), 0
		}
	})
	for frame, i := range order[:min(moves, len(order))] {
		f.Lives[i].Settles = frame
		action := append(Plain.As("shift "), names([]int{i})...)
		if isLeaf(t, i) {
			input = input[1:]
		} else {
			f.Lives[i].Appears = frame
			stack = slices.DeleteFunc(stack, func(k int) bool { return int(t.Nodes[k].Parent) == i })
			action[0].Text = "reduce to "
		}
		stack = append(stack, i)
		rest := append(names(input), Span{Text: " $", Role: Terminal})
		f.Steps = append(f.Steps, Step{Current: i, Panels: []Text{names(stack), rest, action}})
	}
	return f
}

func sumFrames() *Frames {
	f := shiftReduceFrames(treeOf("E[ E[ T[ F[ id ] ] ] + T[ T[ F[ id ] ] * F[ id ] ] ]"), model.Never)
	f.Table = slrTable()
	for i, place := range [][2]int{{0, 1}, {5, 2}, {3, 2}, {2, 2}, {1, 2}, {6, 1}, {5, 3}, {3, 3}, {9, 3}, {7, 1}} {
		f.Steps[i].Cell = &Place{Row: place[0], Column: place[1]}
	}
	return f
}

// rejectedFrames stops before the * of id + * id.
func rejectedFrames() *Frames {
	return shiftReduceFrames(treeOf("Root[ E[ T[ F[ id ] ] ] + * id ]"), 5)
}

// recoveredFrames has an ε, a token with a text, a skipped token and a missing one.
func recoveredFrames() *Frames {
	t := treeOf("Statement[ Label[ ε ] name:count = ) Expression[ ( E[ num:42 ] ) ] ; ]")
	t.Nodes[5].State, t.Nodes[5].Role, t.Nodes[10].State = Skipped, Error, Missing
	f := shiftReduceFrames(t, model.Never)
	f.Lives[10].Appears = f.Lives[10].Settles
	return f
}
