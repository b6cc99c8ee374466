// Package model holds the views as the writers know them, and what every writer asks of them.
// Package render declares and explains the types; types.go is made from those declarations.
package model

// Traits are what every kind of view has.
type Traits struct {
	Title   string
	Name    string   // what a FormatError calls it
	Drawn   string   // what an error calls it if it is too large to draw
	Hint    string   // the way out then
	Formats []Format // what can be made of it
}

// The ways out that errors name.
const (
	FoldHint = "fold subtrees with the option depth"
	DataHint = "write it as text, CSV or HTML"
)

var (
	gridFormats     = []Format{PlainText, Markdown, CSV, JSON, HTML, LaTeX, SVG, PNG, PDF, DOT}
	treeFormats     = []Format{PlainText, Markdown, JSON, HTML, LaTeX, SVG, PNG, PDF, DOT, SExpr}
	railroadFormats = []Format{PlainText, Markdown, JSON, HTML, LaTeX, SVG, PNG, PDF}
	chartFormats    = []Format{PlainText, Markdown, CSV, JSON, HTML, LaTeX, SVG, PNG, PDF}
	framesFormats   = []Format{PlainText, Markdown, JSON, HTML, LaTeX, PDF}
)

// TraitsOf returns the traits of v.
func TraitsOf(v View) Traits {
	switch v := v.(type) {
	case *Grid:
		return Traits{v.Title, "a table", "this table", DataHint, gridFormats}
	case *Tree:
		return Traits{v.Title, "a tree", "this tree", FoldHint, treeFormats}
	case *Forest:
		return Traits{v.Title, "a row of trees", "this tree", FoldHint, treeFormats}
	case *Graph:
		return Traits{v.Title, "a graph", "this graph", "save it as DOT", gridFormats}
	case *Railroad:
		return Traits{v.Title, "a railroad diagram", "these diagrams", "choose some of the rules", railroadFormats}
	case *Chart:
		return Traits{v.Title, "a chart", "this chart", DataHint, chartFormats}
	case *Document:
		return Traits{v.Title, "this report", "this report", DataHint, nil} // its formats depend on what it holds
	case *Frames:
		if v.Tree == nil {
			return Traits{v.Title, "a series of frames", "this table", DataHint, framesFormats}
		}
		return Traits{v.Title, "a series of frames", "this tree", FoldHint, framesFormats}
	}
	return Traits{Name: "this"}
}

// SizeOf returns what a view counts against limit.Picture.
func SizeOf(v View) int {
	const (
		cellsPerRow  = 25 // many rows and many columns are each bearable, but not together
		bytesPerLine = 80
	)
	size := 0
	switch v := v.(type) {
	case *Grid:
		size = max(len(v.Rows), len(v.Columns), len(v.Rows)*len(v.Columns)/cellsPerRow)
		if v.Key != nil {
			size = max(size, SizeOf(v.Key))
		}
	case *Graph:
		size = len(v.Vertices)
		for _, e := range v.Edges {
			size += max(len(e.Label), 1)
		}
	case *Railroad:
		for _, rule := range v.Rules {
			size += trackSize(rule.Track)
		}
	case *Chart:
		size = len(v.Labels) * len(v.Series) / cellsPerRow
	case *Document:
		for _, b := range v.Blocks {
			if inner, ok := b.(View); ok {
				size += SizeOf(inner)
			} else {
				size += 1 + len(TextOf(b).String())/bytesPerLine
			}
		}
	case *Frames:
		if v.Tree == nil {
			return SizeOf(v.Table)
		}
		size = len(v.Tree.Nodes)
	default:
		for _, t := range TreesOf(v) {
			size += len(t.Nodes)
		}
	}
	return size
}

// trackSize returns the number of boxes and bare lines.
func trackSize(t Track) int {
	size := 0
	for _, part := range t.Parts {
		size += trackSize(part)
	}
	return max(size, 1)
}
