package render

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lookahead/engine/source"
)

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

// formatTable gives each format its extensions, the usual one first.
var formatTable = [...]struct {
	format     Format
	extensions []string
}{
	{PlainText, []string{"txt", "text"}},
	{Markdown, []string{"md", "markdown"}},
	{CSV, []string{"csv"}},
	{JSON, []string{"json"}},
	{HTML, []string{"html", "htm"}},
	{LaTeX, []string{"tex", "latex"}},
	{SVG, []string{"svg"}},
	{PNG, []string{"png"}},
	{PDF, []string{"pdf"}},
	{DOT, []string{"dot", "gv"}},
	{SExpr, []string{"sexpr", "sexp"}},
}

// ParseFormat returns the format with this name or extension, in any letter
// case. "forest" and "beamer" are other names for LaTeX.
func ParseFormat(name string) (Format, error) {
	lower := strings.ToLower(name)
	if lower == "forest" || lower == "beamer" {
		return LaTeX, nil
	}
	var names []string
	for _, f := range formatTable {
		if slices.Contains(f.extensions, lower) {
			return f.format, nil
		}
		names = append(names, string(f.format))
	}
	return "", unknown("format", name, names)
}

// FormatOf returns the format that the extension of path stands for.
func FormatOf(path string) (Format, error) {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	var usual []string
	for _, f := range formatTable {
		if slices.Contains(f.extensions, extension) {
			return f.format, nil
		}
		usual = append(usual, "."+f.extensions[0])
	}
	return "", fmt.Errorf("cannot tell the format of %s: the name must end in %s%s",
		source.Printable(path), list(usual, "or"), source.Suggest("."+extension, usual))
}

// Traits are what every kind of view has.
type viewTraits struct {
	title   string
	name    string   // what a FormatError calls it
	drawn   string   // what an error calls it if it is too large to draw
	hint    string   // the way out then
	formats []Format // what can be made of it
}

// The ways out that errors name.
const (
	foldHint = "fold subtrees with the option depth"
	dataHint = "write it as text, CSV or HTML"
)

var (
	gridFormats     = []Format{PlainText, Markdown, CSV, JSON, HTML, LaTeX, SVG, PNG, PDF, DOT}
	treeFormats     = []Format{PlainText, Markdown, JSON, HTML, LaTeX, SVG, PNG, PDF, DOT, SExpr}
	railroadFormats = []Format{PlainText, Markdown, JSON, HTML, LaTeX, SVG, PNG, PDF}
	chartFormats    = []Format{PlainText, Markdown, CSV, JSON, HTML, LaTeX, SVG, PNG, PDF}
	framesFormats   = []Format{PlainText, Markdown, JSON, HTML, LaTeX, PDF}
)

// traitsOf returns the traits of v.
func traitsOf(v View) viewTraits {
	switch v := v.(type) {
	case *Grid:
		return viewTraits{v.Title, "a table", "this table", dataHint, gridFormats}
	case *Tree:
		return viewTraits{v.Title, "a tree", "this tree", foldHint, treeFormats}
	case *Forest:
		return viewTraits{v.Title, "a row of trees", "this tree", foldHint, treeFormats}
	case *Graph:
		return viewTraits{v.Title, "a graph", "this graph", "save it as DOT", gridFormats}
	case *Railroad:
		return viewTraits{v.Title, "a railroad diagram", "these diagrams", "choose some of the rules", railroadFormats}
	case *Chart:
		return viewTraits{v.Title, "a chart", "this chart", dataHint, chartFormats}
	case *Document:
		return viewTraits{v.Title, "this report", "this report", dataHint, v.formats()}
	case *Frames:
		if v.Tree == nil {
			return viewTraits{v.Title, "a series of frames", "this table", dataHint, framesFormats}
		}
		return viewTraits{v.Title, "a series of frames", "this tree", foldHint, framesFormats}
	}
	return viewTraits{name: "this"}
}

func (d *Document) formats() []Format {
	var all []Format
	ofMain := traitsOf(d.main()).formats
	for _, f := range formatTable {
		if d.isWhole(f.format, Options{}) || slices.Contains(ofMain, f.format) {
			all = append(all, f.format)
		}
	}
	return all
}

// isWhole reports whether the format shows all of d, and not just its main view.
func (d *Document) isWhole(f Format, opts Options) bool {
	if f == SVG || f == PNG || f == PDF {
		return d.Main == nil || opts.Slide
	}
	return f == PlainText || f == Markdown || f == JSON || f == HTML || f == LaTeX
}

func (d *Document) main() View {
	if d.Main != nil {
		return d.Main
	}
	for _, b := range d.Blocks {
		if v, ok := b.(View); ok {
			return v
		}
	}
	return nil
}

// A FormatError says that a view does not come in a format.
type FormatError struct {
	What   string // the view, such as "a tree"; a caller that knows better may reword it
	Format Format
	Has    []Format
}

func (e *FormatError) Error() string {
	return fmt.Sprintf("%s cannot be written as %s; the formats for it are %s", e.What, e.Format, list(e.Has, "and"))
}

// A Theme is a set of colours.
type Theme uint8

// The themes.
const (
	Light Theme = iota
	Dark
	Print // black, white and grey
)

// ParseTheme returns the theme with this name, in any letter case.
func ParseTheme(name string) (Theme, error) {
	names := []string{Light: "light", Dark: "dark", Print: "print"}
	if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
		return Theme(i), nil
	}
	return 0, unknown("theme", name, names)
}

func unknown(what, name string, names []string) error {
	return fmt.Errorf("unknown %s %q (there are %s)%s", what, name, list(names, "and"), source.Suggest(name, names))
}

// list joins two or more words as in "a, b and c".
func list[S ~string](words []S, conjunction string) string {
	var b strings.Builder
	for i, w := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			b.WriteString(" " + conjunction + " ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(w))
	}
	return b.String()
}
