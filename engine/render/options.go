package render

// A Format is a kind of output, by the name that users give it.
type Format string

// The formats.
const (
	PlainText Format = "text"
	Markdown  Format = "markdown"
	CSV       Format = "csv"
	JSON      Format = "json"
	HTML      Format = "html"
	LaTeX     Format = "latex"
	SVG       Format = "svg"
	PNG       Format = "png"
	PDF       Format = "pdf"
	DOT       Format = "dot"
	SExpr     Format = "sexpr"
)

// A Theme is a set of colours.
type Theme uint8

// The themes.
const (
	Light Theme = iota
	Dark
	Print // black, white and grey
)

// Options steer the writers; each ignores those that mean nothing to it.
// The zero value is the default.
type Options struct {
	Theme       Theme
	Transparent bool    // pictures have no background
	Scale       float64 // multiplies the size of pictures; 0 means 1
	Title       string  // replaces the view's own
	Depth       int     // if positive, the levels of a tree shown below its root; the rest is folded
	AlignLeaves bool    // a tree's leaves stand on one line, and read as the sentence
	Standalone  bool    // LaTeX and HTML are whole documents, not fragments; frames in HTML always are
	Raw         bool    // CSV cells are not guarded against being read as formulas
	Epsilon     string  // if set, shown for spans and nodes of the role Empty
	Width       int     // if positive, the columns that text may fill
	Color       bool    // text has ANSI colours
	End         string  // if set, shown for $, the end of input
	Height      int     // if positive, the lines that a frame of a Reel may fill as text
	// Slide lays a picture out on a 16:9 page, in the largest type that fits. LaTeX is then
	// Beamer frames. LaTeX, PDF and HTML go on in further slides; for SVG and PNG see NewSlides.
	Slide bool
}
