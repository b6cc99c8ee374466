package model

import (
	"fmt"
	"math"
	"slices"
)

// Frames shows a tree growing or a table being filled, one picture a step. All the pictures have one
// size, and no node moves between them.
type Frames struct {
	Kind  string // its "kind" in JSON; "frames" if empty
	Title string
	// Tree holds every node that ever shows. The children of a node are those
	// of all its guesses, the earlier guesses first. If it is nil, the frames
	// show the Table alone.
	Tree   *Tree
	Lives  []Life // one for each node of Tree
	Panels []Panel
	Steps  []Step
	Table  *Grid // as it is before the first step; may be nil if there is a Tree
	// Upward makes a forest grow from its leaves, as in bottom-up parsing. A node
	// then shows no earlier than its children, and an edge once both its ends do.
	// A node whose Appears is math.MaxInt32 never shows and takes no room, so such
	// a root can hold trees that are never joined.
	Upward bool
}

// A Life says in which frames, counted from 0, a node shows and how. Unless the
// frames are Upward, no node shows without its parent. What lies under an
// abandoned node is abandoned.
type Life struct {
	Appears int
	// Settles is the frame in which the node is expanded, matched or given up.
	// Before it the node is Pending and hides its Detail and Order; from then
	// on it has its own State. In Upward frames a pending leaf shows its Detail.
	Settles int
	// Abandoned, unless 0, is the frame from which it shows as a failed guess.
	Abandoned int
	// Gone is the first frame that no longer shows an abandoned node. If it is
	// 0, that is the frame after Abandoned.
	Gone int
}

// A Panel is a named line of text beside the tree, such as the stack.
type Panel struct {
	Name  string
	Align Align // Right keeps the bottom of a stack or the end of the input still
	Cut   Cut
	// Pictures show Step.Read before the text of an Input panel, and Step.Stack in place of an Upright one.
	Input, Upright bool
}

// A Step is what one frame has of its own.
type Step struct {
	Current int      // the index of the marked node, or -1
	Panels  []Text   // one for each of Frames.Panels
	Cell    *Place   // the cell of Frames.Table in use, or nil
	Read    Text     // the input that has been read
	Stack   []Text   // the top first
	Changes []Change // to Frames.Table
}

// A Change is a cell that takes a place in a table, and stays in the later frames.
type Change struct {
	Place
	Cell Cell
}

// A Place is a cell of a grid: Rows[Row][Column].
type Place struct{ Row, Column int }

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
