package render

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
