// Package text writes views for a terminal.
package text

import (
	"slices"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/tabular"
)

// A Writer writes text. Markdown borrows it for its code blocks.
type Writer struct{ *job.Job }

// Write writes a view under its title.
func Write(j *job.Job, v model.View) {
	w, listed := Writer{j}, tabular.Listing(j, v)
	w.title(model.TraitsOf(listed).Title)
	w.Body(listed)
	if g, ok := v.(*model.Graph); ok {
		w.legend(g)
	}
}

// Body writes a view that needs no listing, without its title.
func (w Writer) Body(v model.View) {
	switch v := v.(type) {
	case *model.Grid:
		w.grid(v)
	case *model.Tree:
		w.tree(v)
	case *model.Forest:
		w.forest(v)
	case *model.Railroad:
		w.railroad(v)
	case *model.Document:
		w.document(v)
	case *model.Frames:
		for i := range v.Steps {
			w.PutBetween(i, "\n")
			w.Frame(v, i)
		}
	}
}

// The ANSI styles. They keep to the basic colours, which follow the terminal's theme.
const (
	ansiBold     = "1"
	ansiFaint    = "2"
	ansiEmphasis = "1;4"
)

var ansiRoles = [...]string{
	model.Nonterminal: "36", model.Terminal: "33", model.Empty: "35", model.Error: "1;31", model.Muted: ansiFaint,
}

var ansiMarks = [...]string{model.Conflict: ansiRoles[model.Error], model.InUse: ansiBold, model.Changed: "32"}

func (w Writer) styled(s, style string) string {
	if !w.Color || style == "" || strings.TrimSpace(s) == "" {
		return s
	}
	return "\x1b[" + style + "m" + s + "\x1b[0m"
}

// ansi returns shown text in its colours, and in a further style if one is given.
func (w Writer) ansi(t model.Text, further string) string {
	if !w.Color {
		return t.String()
	}
	var b strings.Builder
	for _, s := range model.Joined(t) {
		style := ansiRoles[min(s.Role, model.Muted)]
		if s.Emphasis {
			style += ";" + ansiEmphasis
		}
		b.WriteString(w.styled(s.Text, strings.Trim(further+";"+strings.Trim(style, ";"), ";")))
	}
	return b.String()
}

func (w Writer) title(title string) {
	if title != "" {
		w.wrapped(model.Plain.As(title), "", ansiBold)
	}
}

// wrapped writes running text after a lead, under which later lines are indented.
func (w Writer) wrapped(t model.Text, lead, style string) {
	for _, line := range model.Wrapped(w.Shown(t), w.Width-model.Columns(lead)) {
		w.Put(lead, w.ansi(line, style), "\n")
		lead = strings.Repeat(" ", model.Columns(lead))
	}
}

// legend says what the edges of a listing mean.
func (w Writer) legend(g *model.Graph) {
	for i, entry := range model.LegendOf(g) {
		lead := "from, to: "
		if entry.Highlight {
			lead = model.MarkSign(model.InUse)
		}
		if i == 0 {
			w.Put("\n")
		}
		w.wrapped(slices.Concat(entry.Label...), lead, "")
	}
}

func (w Writer) document(d *model.Document) {
	tight := d.Title == "" // no blank line is due
	for i, b := range d.Blocks {
		if !tight && !(model.IsAt[model.Item](d.Blocks, i) && i > 0 && model.IsRunning(d.Blocks[i-1])) {
			w.Put("\n")
		}
		tight = false
		switch b := b.(type) {
		case model.Heading:
			w.wrapped(model.Text(b), "", ansiBold)
			tight = true
		case model.Paragraph:
			w.wrapped(model.Text(b), "", "")
		case model.Item:
			w.wrapped(model.Text(b), "  - ", "")
		case model.Preformatted:
			w.Put(strings.Join(model.VisibleLines(b), "\n"), "\n")
		case model.View:
			Write(w.Job, b)
		}
	}
}
