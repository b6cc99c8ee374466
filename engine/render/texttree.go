package render

import (
	"fmt"
	"strings"
)

// nodeText returns the line that stands for a node.
func (j *job) nodeText(n *Node) Text {
	t := Text{{Text: n.Label, Role: n.Role, Emphasis: n.Highlight}}
	if n.State == folded {
		t = Text{{Text: "△ ", Role: Muted}, {Text: n.Label, Role: Terminal}}
	}
	if n.Detail != "" {
		t = append(t, Span{Text: ": ", Role: Muted}, Span{Text: tokenText(n.Detail)})
	}
	if n.Order > 0 {
		t = append(t, Span{Text: fmt.Sprintf(" (%d)", n.Order), Role: Muted})
	}
	switch n.State {
	case Pending:
		t = append(t, Span{Text: " …", Role: Muted})
	case Missing, Skipped, Abandoned:
		t = append(t, Span{Text: " (" + stateName(n.State) + ")", Role: Error})
	}
	if n.Highlight {
		t = append(t, Span{Text: " ◄", Role: Muted})
	}
	return j.shown(t)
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
func (j *job) treeLines(t *Tree, most int, emit func(i int, branches string, node Text)) {
	left := t.childCounts() // that are still to come
	var branches []byte
	ends := []int{0} // by depth, the length of the branches that lead to a node's children
	j.walk(t, func(i, depth int) {
		if i == 0 {
			emit(0, "", j.nodeText(&t.Nodes[0]))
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
			emit(i, fmt.Sprintf("+%d %s", leftOut, branches[ends[leftOut]:]), j.nodeText(&t.Nodes[i]))
		} else {
			emit(i, string(branches), j.nodeText(&t.Nodes[i]))
		}
		branches = append(branches[:ends[depth-1]], below...)
		ends = append(ends[:depth], len(branches))
	}, func(int) {})
}

func (j *job) textTree(t *Tree) {
	j.treeLines(t, indentedLevels, func(_ int, branches string, node Text) {
		j.put(j.styled(branches, ansiFaint), j.ansi(node, ""), "\n")
	})
}

// sideBySide returns the trees as the cells of one row, or nil if that would be too wide.
func (j *job) sideBySide(f *Forest) *Grid {
	const gap, mostNodes, usualWidth = 4, 300, 120
	var row []Cell
	total := -gap
	for _, t := range f.Trees {
		if len(t.Nodes) > mostNodes {
			return nil
		}
		var cell Cell
		if t.Title != "" {
			cell.Lines = []Text{Plain.As(visible(t.Title))}
		}
		j.treeLines(t, indentedLevels, func(_ int, branches string, node Text) {
			cell.Lines = append(cell.Lines, append(Muted.As(branches), node...))
		})
		total += j.cellColumns(cell) + gap
		row = append(row, cell, Lines(Plain.As("  ")))
	}
	if total > j.Width && (j.Width > 0 || total > usualWidth) {
		return nil
	}
	row = row[:max(len(row)-1, 0)]
	return &Grid{Borderless: true, Columns: make([]Column, len(row)), Rows: [][]Cell{row}}
}

// textForest sets the trees side by side if they fit, else one below the other.
func (j *job) textForest(f *Forest) {
	if row := j.sideBySide(f); row != nil {
		j.textGrid(row)
		return
	}
	for i, t := range f.Trees {
		j.putBetween(i, "\n")
		j.text(t)
	}
}
