package render

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/source"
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

// Formats returns every format.
func Formats() []Format {
	var all []Format
	for _, f := range formatTable {
		all = append(all, f.format)
	}
	return all
}

// ParseFormat returns the format with this name or extension, in any letter
// case. "forest" and "beamer" are other names for LaTeX.
func ParseFormat(name string) (Format, error) {
	lower := strings.ToLower(name)
	if lower == "forest" || lower == "beamer" {
		return LaTeX, nil
	}
	for _, f := range formatTable {
		if slices.Contains(f.extensions, lower) {
			return f.format, nil
		}
	}
	return "", unknown("format", name, Formats())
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
		source.Printable(path), job.List(usual, "or"), source.Suggest("."+extension, usual))
}

// formatsOf lists what Render can make of v.
func formatsOf(v View) []Format {
	d, ok := v.(*Document)
	if !ok {
		return as[[]Format](model.TraitsOf(modelOf(v)).Formats)
	}
	var all []Format
	for _, f := range formatTable {
		if isWhole(d, f.format, Options{}) || slices.Contains(formatsOf(mainOf(d)), f.format) {
			all = append(all, f.format)
		}
	}
	return all
}

// isWhole reports whether the format shows all of d, and not just its main view.
func isWhole(d *Document, f Format, opts Options) bool {
	if f == SVG || f == PNG || f == PDF {
		return d.Main == nil || opts.Slide
	}
	return f == PlainText || f == Markdown || f == JSON || f == HTML || f == LaTeX
}

func mainOf(d *Document) View {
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
	const message = "%s cannot be written as %s; the formats for it are %s"
	return fmt.Sprintf(message, e.What, e.Format, job.List(e.Has, "and"))
}

// ParseTheme returns the theme with this name, in any letter case.
func ParseTheme(name string) (Theme, error) {
	names := ThemeNames()
	if i := slices.Index(names, strings.ToLower(name)); i >= 0 {
		return Theme(i), nil
	}
	return 0, unknown("theme", name, names)
}

// ThemeNames returns the name of each Theme. It is plumbing for package lua, which offers them.
func ThemeNames() []string { return []string{Light: "light", Dark: "dark", Print: "print"} }

func unknown[S ~string](what, name string, known []S) error {
	var names []string
	for _, k := range known {
		names = append(names, string(k))
	}
	return fmt.Errorf("unknown %s %q (there are %s)%s", what, name, job.List(names, "and"), source.Suggest(name, names))
}
