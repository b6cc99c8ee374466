package text

import (
	"fmt"
	"strings"

	"lookahead/engine/render/internal/model"
)

// nodeText returns the line that stands for a node.
func (w Writer) nodeText(n *model.Node) model.Text {
	t := model.Text{{Text: n.Label, Role: n.Role, Emphasis: n.Highlight}}
	if n.State == model.Folded {
		t = model.Text{{Text: "△ ", Role: model.Muted}, {Text: n.Label, Role: model.Terminal}}
	}
	if n.Detail != "" {
		t = append(t, model.Span{Text: ": ", Role: model.Muted}, model.Span{Text: tokenText(n.Detail)})
	}
	if n.Order > 0 {
		t = append(t, model.Span{Text: fmt.Sprintf(" (%d)", n.Order), Role: model.Muted})
	}
	switch n.State {
	case model.Pending:
		t = append(t, model.Span{Text: " …", Role: model.Muted})
	case model.Missing, model.Skipped, model.Abandoned:
		t = append(t, model.Span{Text: " (" + model.StateName(n.State) + ")", Role: model.Error})
	}
	if n.Highlight {
		t = append(t, model.Span{Text: " ◄", Role: model.Muted})
	}
	return w.Shown(t)
}

// tokenText returns a token's text as typed, so that its own quotes are the only
// ones. Only a space at either end needs quotes to be seen.
func tokenText(s string) string {
	if strings.Trim(s, " ") != s {
		return "“" + s + "”"
	}
	return s
}

// A tree in text is indented for indentedLevels. A deeper line leaves out the first levels,
// a multiple of levelsLeftOut, and begins with their number. So the text is linear in the nodes.
const indentedLevels, levelsLeftOut = 40, 20

// treeLines passes each line of the tree to emit: the index of its node, its branches, and the node's text.
// If most is positive, no line has more levels of branches.
func (w Writer) treeLines(t *model.Tree, most int, emit func(i int, branches string, node model.Text)) {
	left := model.ChildCounts(t) // that are still to come
	var branches []byte
	ends := []int{0} // by depth, the length of the branches that lead to a node's children
	w.Walk(t, func(i, depth int) {
		if i == 0 {
			emit(0, "", w.nodeText(&t.Nodes[0]))
			return
		}
		fork, below := "├─ ", "│  "
		left[t.Nodes[i].Parent]--
		if left[t.Nodes[i].Parent] == 0 {
			fork, below = "└─ ", "   "
		}
		branches = append(branches[:ends[depth-1]], fork...)
		if most > 0 && depth > most {
			leftOut := (depth - 1) / levelsLeftOut * levelsLeftOut
			emit(i, fmt.Sprintf("+%d %s", leftOut, branches[ends[leftOut]:]), w.nodeText(&t.Nodes[i]))
		} else {
			emit(i, string(branches), w.nodeText(&t.Nodes[i]))
		}
		branches = append(branches[:ends[depth-1]], below...)
		ends = append(ends[:depth], len(branches))
	}, func(int) {})
}

func (w Writer) tree(t *model.Tree) {
	w.treeLines(t, indentedLevels, func(_ int, branches string, node model.Text) {
		w.Put(w.styled(branches, ansiFaint), w.ansi(node, ""), "\n")
	})
}

// sideBySide returns the trees as the cells of one row, or nil if that would be too wide.
func (w Writer) sideBySide(f *model.Forest) *model.Grid {
	const gap, mostNodes, usualWidth = 4, 300, 120
	var row []model.Cell
	total := -gap
	for _, t := range f.Trees {
		if len(t.Nodes) > mostNodes {
			return nil
		}
		var cell model.Cell
		if t.Title != "" {
			cell.Lines = []model.Text{model.Plain.As(model.Visible(t.Title))}
		}
		w.treeLines(t, indentedLevels, func(_ int, branches string, node model.Text) {
			cell.Lines = append(cell.Lines, append(model.Muted.As(branches), node...))
		})
		total += w.CellColumns(cell) + gap
		row = append(row, cell, model.Lines(model.Plain.As("  ")))
	}
	if total > w.Width && (w.Width > 0 || total > usualWidth) {
		return nil
	}
	row = row[:max(len(row)-1, 0)]
	return &model.Grid{Borderless: true, Columns: make([]model.Column, len(row)), Rows: [][]model.Cell{row}}
}

// forest sets the trees side by side if they fit, else one below the other.
func (w Writer) forest(f *model.Forest) {
	if row := w.sideBySide(f); row != nil {
		w.grid(row)
		return
	}
	for i, t := range f.Trees {
		w.PutBetween(i, "\n")
		Write(w.Job, t)
	}
}
