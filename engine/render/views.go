package render

import (
	"math"
	"strconv"
	"strings"
)

// A View is something to show: a *Grid, *Tree, *Forest, *Graph, *Railroad, *Chart,
// *Document or *Frames. Writers never change a view, so its parts may share memory.
//
// All text in a view is as the user typed it; each writer does its own escaping.
type View interface{ view() }

func (*Grid) view()     {}
func (*Tree) view()     {}
func (*Forest) view()   {}
func (*Graph) view()    {}
func (*Railroad) view() {}
func (*Chart) view()    {}
func (*Document) view() {}
func (*Frames) view()   {}

// A Role says what a piece of text or a node stands for, and so how it looks.
type Role uint8

// The roles.
const (
	Plain Role = iota
	Nonterminal
	Terminal
	Empty // the empty string; Options.Epsilon replaces its text
	Error
	Muted // production numbers, punctuation, asides
)

// A Span is a piece of text with one look.
type Span struct {
	Text     string
	Role     Role
	Emphasis bool // the symbol being expanded, the point of decision
}

// Text is one line of spans. Nothing is put between them, and a line break in
// one is shown as \n.
type Text []Span

// As returns s as a text of one span.
func (r Role) As(s string) Text { return Text{{Text: s, Role: r}} }

// String returns the text without its looks.
func (t Text) String() string {
	if len(t) == 1 {
		return t[0].Text
	}
	var b strings.Builder
	for _, s := range t {
		b.WriteString(s.Text)
	}
	return b.String()
}

// A Grid is a table.
type Grid struct {
	Kind    string // its "kind" in JSON; "grid" if empty
	Title   string
	Columns []Column // if none has a Header, there is no header row
	Rows    [][]Cell // a row may be shorter or longer than Columns
	// RowHeaders is how many leading columns name the row. They are repeated
	// when a wide grid is continued in further blocks.
	RowHeaders int
	// Borderless sets the columns one space apart with no rules, as for a
	// grammar (head, arrow, bodies) or a derivation. Its Headers show only in
	// CSV, JSON and Markdown.
	Borderless bool
	// Key, if set, stands beside the grid in pictures and LaTeX. It says what the cells mean.
	Key *Grid

	//lint:ignore U1000 the writers use it, in package model
	ruledRows bool // the rows are so tall that even text and LaTeX put rules between them
}

// A Column is the header and layout of one column of a grid.
type Column struct {
	Header Text
	Align  Align
	Cut    Cut
	// Group, unless empty, is a heading above the Header, such as ACTION.
	// Neighbouring columns with the same Group share one.
	Group string
}

// An Align is the side of its column that text keeps to.
type Align uint8

// The alignments.
const (
	Left Align = iota
	Right
	Center
)

// A Cut says what becomes of a line that is too long for its place.
type Cut uint8

// The ways to shorten a line.
const (
	Wrap     Cut = iota // it goes on in further lines
	CutEnd              // … stands for its end, as for the remaining input
	CutStart            // … stands for its start, as for a stack with its top at the right
)

// A Cell is one entry of a grid. The zero Cell is blank.
type Cell struct {
	Lines []Text
	Mark  Mark
	// Literal says that the one line is a number, true or false, which JSON
	// and CSV then write as such. See Number and Bool.
	Literal bool
}

// A Mark singles out a cell.
type Mark uint8

// The marks.
const (
	Unmarked Mark = iota
	Conflict
	InUse
	Changed // new in this pass
	Faint   // such as synch
)

// Lines returns a cell with these lines.
func Lines(lines ...Text) Cell { return Cell{Lines: lines} }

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

// A Tree is an ordered tree, flat so that nothing recurses on its depth.
type Tree struct {
	Kind  string // its "kind" in JSON; "tree" if empty
	Title string // in a Forest, its caption
	Nodes []Node // in pre-order, the root first
}

// A Node is one node of a tree. An ε leaf is a node like any other.
type Node struct {
	Label     string
	Detail    string // a second line, such as a token's text under its name
	Parent    int32  // an index into Nodes; ignored for the root
	Order     int32  // if positive, a number shown beside the node
	Role      Role   // Nonterminal, Terminal, Empty or Error; Plain looks like Nonterminal
	State     State
	Highlight bool
}

// A State says how a node came out of the parse.
type State uint8

// The states.
const (
	Complete  State = iota
	Pending         // not yet expanded or matched
	Missing         // expected, but given up by error recovery
	Skipped         // input passed over by error recovery
	Abandoned       // part of a guess that failed
)

// A Forest is several trees side by side, each above its Title.
type Forest struct {
	Kind  string // its "kind" in JSON; "trees" if empty
	Title string
	Trees []*Tree
}

// A Graph is a directed graph. Graphviz places its parts, unless each cluster is just
// paths from a start to one last state; those are drawn in straight rows.
type Graph struct {
	Kind     string // its "kind" in JSON; "graph" if empty
	Title    string
	Vertices []Vertex
	Edges    []Edge
	Clusters []Text // the captions of groups of vertices, drawn in this order
	Downward bool   // edges run from top to bottom, not from left to right
	// Legend says by their Labels what plain and highlighted edges mean.
	Legend []Edge
}

// A Vertex is one node of a graph.
type Vertex struct {
	Label     string
	Shape     Shape
	Start     bool // an arrow from nowhere points at it
	Highlight bool
	Cluster   int // its group in Clusters, counted from 1; 0 for none
	// Rows, unless nil, makes the vertex a rounded box with these rows under its
	// Label, as for a set of items. A row whose first cell is Faint lies on a
	// shaded band, and a row with a Conflict in any cell is marked. A picture
	// shows the grid's cells alone; its Headers name the columns of a listing.
	Rows     *Grid
	Conflict bool // it is drawn as the place of a conflict
}

// A Shape is the outline of a vertex.
type Shape uint8

// The shapes.
const (
	Circle       Shape = iota // a state
	DoubleCircle              // an accepting state
	Box                       // a nonterminal
)

// An Edge leads from one vertex to another, given as indexes into Vertices.
type Edge struct {
	From, To  int
	Label     []Text // its lines
	Highlight bool
	// Split, if positive, is how many lines a picture puts on a loop above its state. The rest get a loop below.
	Split int
	// Row, if positive, is the row of the vertex From, counted from 1, beside which a listing puts the edge.
	Row int
}

// A Document is a report: blocks, one below the other.
type Document struct {
	Kind   string // its "kind" in JSON; "document" if empty
	Title  string
	Blocks []Block
	// Main stands for the document in formats that hold only one table or
	// picture, such as CSV and PNG. It need not be among the blocks. If it is
	// nil, pictures show all the blocks, and CSV and DOT the first that is a View.
	// Slides always show all the blocks.
	Main View
}

// A Block is a part of a document: a Heading, Paragraph, Item, Preformatted,
// *Grid, *Tree or *Forest.
type Block interface{ block() }

// A Heading opens a section.
type Heading Text

// A Paragraph is running text, wrapped to the width.
type Paragraph Text

// An Item is a paragraph in a bulleted list. Neighbouring items form one list.
type Item Text

// Preformatted is text whose lines and spaces are kept.
type Preformatted string

func (Heading) block()      {}
func (Paragraph) block()    {}
func (Item) block()         {}
func (Preformatted) block() {}
func (*Grid) block()        {}
func (*Tree) block()        {}
func (*Forest) block()      {}

// A Railroad is a syntax diagram for each of some rules.
type Railroad struct {
	Title string
	Rules []RailroadRule
}

// A RailroadRule is the diagram of one nonterminal.
type RailroadRule struct {
	Name  string
	Track Track
}

// A Track is a part of a syntax diagram. The zero Track is a bare line, which reads nothing.
// The writers recurse on its depth, which should be that of an expression that someone has written.
type Track struct {
	Kind   TrackKind
	Symbol Span    // of a TrackSymbol
	Parts  []Track // of the other kinds
}

// A TrackKind says which ways lead through a Track.
type TrackKind uint8

// The kinds of track.
const (
	TrackSequence TrackKind = iota // through all the parts
	TrackSymbol                    // through the symbol
	TrackChoice                    // through one of the parts
	TrackOptional                  // through all the parts, or past them
	TrackLoop                      // through all the parts, once or more
)

// A Chart is lines or bars. The formats that do not draw show its Table.
type Chart struct {
	Title  string
	XName  string
	Labels []string  // one for each point
	X      []float64 // where the points of lines lie; if nil, they are evenly spaced under their Labels
	Series []Series
	Bars   bool
	// LogX and LogY make an axis logarithmic. All its values must then be positive.
	LogX, LogY bool
	Table      *Grid // may be nil
}

// A Series is one line, or the bars of one colour.
type Series struct {
	Name string
	Y    []float64 // one for each point; NaN leaves a gap
}
