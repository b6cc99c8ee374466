package render

import (
	"math"
	"strconv"
	"strings"

	"lookahead/engine/render/internal/model"
)

// The views and their parts. To read the fields and methods of one: go doc render/internal/model.Grid, and so on.
type (
	View         = model.View         // a *Grid, *Tree, *Forest, *Graph, *Railroad, *Chart, *Document or *Frames
	Text         = model.Text         // one line of spans
	Span         = model.Span         // a piece of text with one look
	Role         = model.Role         // what a span or node stands for. Its method As makes a Text of one span
	Grid         = model.Grid         // a table: Columns, and Rows of cells
	Column       = model.Column       // the header and layout of one column
	Align        = model.Align        // the side of its column that text keeps to
	Cut          = model.Cut          // what becomes of a line that is too long for its place
	Cell         = model.Cell         // one entry of a grid: its Lines and its Mark
	Mark         = model.Mark         // singles out a cell
	Tree         = model.Tree         // an ordered tree: its Nodes, in pre-order
	Node         = model.Node         // a Label, a Role, and the index of the Parent
	State        = model.State        // how a node came out of the parse
	Forest       = model.Forest       // several Trees side by side
	Graph        = model.Graph        // a directed graph: Vertices and Edges
	Vertex       = model.Vertex       // a state, a nonterminal, or a box of Rows such as items
	Shape        = model.Shape        // the outline of a vertex
	Edge         = model.Edge         // leads From one vertex To another, with a Label
	Railroad     = model.Railroad     // a syntax diagram for each of some Rules
	RailroadRule = model.RailroadRule // the Name and the Track of one nonterminal
	Track        = model.Track        // a part of a syntax diagram: a Symbol, or Parts
	TrackKind    = model.TrackKind    // which ways lead through a Track
	Chart        = model.Chart        // lines or bars: Series over Labels
	Series       = model.Series       // one line, or the bars of one colour
	Document     = model.Document     // a report: Blocks, one below the other
	Block        = model.Block        // a Heading, Paragraph, Item, Preformatted, *Grid, *Tree or *Forest
	Heading      = model.Heading      // a Text that opens a section
	Paragraph    = model.Paragraph    // a Text that is wrapped to the width
	Item         = model.Item         // a paragraph in a bulleted list
	Preformatted = model.Preformatted // a string whose lines and spaces are kept
	Frames       = model.Frames       // a Tree growing or a Table being filled, one picture for each of the Steps
	Life         = model.Life         // the frames in which a node shows
	Panel        = model.Panel        // a named line of text beside the tree, such as the stack
	Step         = model.Step         // what one frame has of its own
	Change       = model.Change       // a Cell that takes a Place in the table, and stays
	Place        = model.Place        // a cell of a grid: Rows[Row][Column]
)

// The values of Role.
const (
	Plain       = model.Plain
	Nonterminal = model.Nonterminal
	Terminal    = model.Terminal // Options.End replaces the text $
	Empty       = model.Empty    // the empty string: Options.Epsilon replaces its text
	Error       = model.Error
	Muted       = model.Muted // production numbers, punctuation, asides
)

// The values of Align.
const Left, Right, Center = model.Left, model.Right, model.Center

// The values of Cut.
const (
	Wrap     = model.Wrap     // the line goes on in further lines
	CutEnd   = model.CutEnd   // … stands for its end
	CutStart = model.CutStart // … stands for its start
)

// The values of Mark.
const (
	Unmarked = model.Unmarked
	Conflict = model.Conflict
	InUse    = model.InUse
	Changed  = model.Changed // new in this pass
	Faint    = model.Faint   // such as synch
)

// The values of State.
const (
	Complete  = model.Complete
	Pending   = model.Pending   // not yet expanded or matched
	Missing   = model.Missing   // expected, but given up by error recovery
	Skipped   = model.Skipped   // input passed over by error recovery
	Abandoned = model.Abandoned // part of a guess that failed
)

// The values of Shape.
const (
	Circle       = model.Circle       // a state
	DoubleCircle = model.DoubleCircle // an accepting state
	Box          = model.Box          // a nonterminal
)

// The values of TrackKind.
const (
	TrackSequence = model.TrackSequence // through all the parts
	TrackSymbol   = model.TrackSymbol   // through the symbol
	TrackChoice   = model.TrackChoice   // through one of the parts
	TrackOptional = model.TrackOptional // through all the parts, or past them
	TrackLoop     = model.TrackLoop     // through all the parts, once or more
)

// Lines returns a cell with these lines.
func Lines(lines ...Text) Cell { return model.Lines(lines...) }

// Number returns a cell that holds x.
func Number(x float64) Cell {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return Lines(Plain.As(strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, 64), "+"))))
	}
	text := strconv.FormatFloat(x, 'g', 14, 64) // as Lua prints it
	if x == math.Trunc(x) && math.Abs(x) <= 1<<53 {
		text = strconv.FormatInt(int64(x), 10)
	}
	return Cell{Lines: []Text{Plain.As(text)}, Literal: true}
}

// Bool returns a cell that holds b.
func Bool(b bool) Cell {
	return Cell{Lines: []Text{Plain.As(strconv.FormatBool(b))}, Literal: true}
}
