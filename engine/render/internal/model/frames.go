package model

import (
	"fmt"
	"math"
	"slices"
)

// Never is the frame in which a node that stays is gone, and one that is hidden appears.
const Never = math.MaxInt32

// NodeAt returns node i as a frame of prepared frames shows it, if it does.
func NodeAt(f *Frames, i, frame int) (n Node, shows bool) {
	n, life := f.Tree.Nodes[i], f.Lives[i]
	switch {
	case frame >= life.Settles:
	case f.Upward && IsLeaf(f.Tree, i):
		n = unread(n)
	default:
		n.State, n.Detail, n.Order = Pending, "", 0
	}
	if frame >= life.Abandoned {
		n.State = Abandoned
	}
	return n, life.Appears <= frame && frame < life.Gone
}

// unread returns a leaf as it shows before it is shifted. Its text is known
// already, but not yet whether it is an error.
func unread(n Node) Node {
	if n.Role == Error || n.State == Folded {
		n.Role = Terminal
	}
	n.State, n.Order = Pending, 0
	return n
}

// ForestAt returns the trees that have been built by a frame, with the current
// node highlighted. Downwards there is at most one. Upwards, a token that is still unread is none of them.
func ForestAt(f *Frames, frame int) *Forest {
	var forest Forest
	index := slices.Repeat([]int32{-1}, len(f.Lives)) // of each node in its tree
	for i := range f.Lives {
		n, shows := NodeAt(f, i, frame)
		isRoot := i == 0 || index[n.Parent] < 0
		if !shows || f.Upward && isRoot && n.State == Pending && IsLeaf(f.Tree, i) {
			continue
		}
		if isRoot {
			forest.Trees = append(forest.Trees, &Tree{})
		} else {
			n.Parent = index[n.Parent]
		}
		n.Highlight = n.Highlight || i == f.Steps[frame].Current
		t := forest.Trees[len(forest.Trees)-1]
		index[i] = int32(len(t.Nodes))
		t.Nodes = append(t.Nodes, n)
	}
	return &forest
}

// IsHeadless reports whether the root never shows, so that the frames end with a forest.
func IsHeadless(lives []Life) bool { return len(lives) > 0 && lives[0].Appears >= Never }

// Holds reports whether there is a place, and the table has it.
func Holds(f *Frames, p *Place) bool {
	if p == nil || f.Table == nil {
		return false
	}
	return min(p.Row, p.Column) >= 0 && p.Row < len(f.Table.Rows) && p.Column < len(f.Table.Columns)
}

// RowsAt returns a copy of the table's rows as a frame shows them: with the changes so far,
// those of the frame itself marked, and with the cell in use. The function gives each changed cell.
func RowsAt(f *Frames, first [][]Cell, frame int, changed func(step, i int) Cell) [][]Cell {
	rows := make([][]Cell, len(first))
	for r := range rows {
		rows[r] = make([]Cell, len(f.Table.Columns))
		copy(rows[r], first[r])
	}
	for step := range frame + 1 {
		for i, change := range f.Steps[step].Changes {
			cell := changed(step, i)
			if step == frame && cell.Mark == Unmarked {
				cell.Mark = Changed
			}
			rows[change.Row][change.Column] = cell
		}
	}
	if place := f.Steps[frame].Cell; Holds(f, place) {
		rows[place.Row][place.Column].Mark = InUse
	}
	return rows
}

// TableAt returns the table as a frame shows it.
func TableAt(f *Frames, frame int) *Grid {
	g := *f.Table
	g.Rows = RowsAt(f, g.Rows, frame, func(step, i int) Cell { return f.Steps[step].Changes[i].Cell })
	return &g
}

// IsRemark reports whether a frame of a table has text in just one of several panels. That text stands alone.
func IsRemark(f *Frames, frame int) bool {
	filled := slices.DeleteFunc(slices.Clone(f.Steps[frame].Panels), func(text Text) bool { return len(text) == 0 })
	return f.Tree == nil && len(f.Panels) > 1 && len(filled) == 1
}

func StepName(f *Frames, frame int) string {
	return fmt.Sprintf("Step %d of %d", frame+1, len(f.Steps))
}
