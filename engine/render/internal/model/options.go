package model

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

// Options has the fields of render.Options, which says what they mean.
type Options struct {
	Theme       Theme
	Transparent bool
	Scale       float64
	Title       string
	Depth       int
	AlignLeaves bool
	Standalone  bool
	Raw         bool
	Epsilon     string
	Width       int
	Color       bool
	End         string
	Height      int
	Slide       bool
}
