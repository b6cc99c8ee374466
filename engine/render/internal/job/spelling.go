package job

import (
	"cmp"
	"slices"
	"strings"

	"lookahead/engine/render/internal/model"
)

// Spell returns the text that the options give to something of this role.
func (j *Job) Spell(text string, role model.Role) string {
	if role == model.Empty && j.Epsilon != "" {
		return j.Epsilon
	}
	if role == model.Terminal && text == "$" && j.End != "" { // a terminal of that spelling is named '$'
		return j.End
	}
	return text
}

// Spelled returns t for a format that programs read, with no character replaced.
func (j *Job) Spelled(t model.Text) string {
	if j.Epsilon == "" && j.End == "" {
		return t.String()
	}
	var b strings.Builder
	for _, s := range t {
		b.WriteString(j.Spell(s.Text, s.Role))
	}
	return b.String()
}

// CellData returns a cell's lines as one string, for a program to read.
func (j *Job) CellData(cell model.Cell) string {
	if len(cell.Lines) == 1 {
		return j.Spelled(cell.Lines[0])
	}
	lines := make([]string, len(cell.Lines))
	for i, line := range cell.Lines {
		lines[i] = j.Spelled(line)
	}
	return strings.Join(lines, "\n")
}

// Shown returns t as people are to see it. It is t itself if nothing changes.
func (j *Job) Shown(t model.Text) model.Text {
	copied := false
	for i, s := range t {
		if text := model.Visible(j.Spell(s.Text, s.Role)); text != s.Text {
			if !copied {
				t, copied = slices.Clone(t), true
			}
			t[i].Text = text
		}
	}
	return t
}

// CellColumns returns the width that a cell has with nothing wrapped or cut.
func (j *Job) CellColumns(cell model.Cell) int {
	width := 0
	for _, line := range cell.Lines {
		width = max(width, model.Width(j.Shown(line)))
	}
	return width + model.Columns(model.MarkSign(cell.Mark))
}

// Fitted returns the lines of a cell as they show in a column of the width.
func (j *Job) Fitted(cell model.Cell, width int, way model.Cut) []model.Text {
	var lines []model.Text
	for _, line := range cell.Lines {
		line = j.Shown(line)
		if cell.Mark == model.Faint {
			line = model.Muted.As(line.String())
		}
		lines = model.Fit(lines, line, width, way)
	}
	return lines
}

// labelWidth is the most columns of a node's label or detail that a picture
// shows. Graphviz fails on labels of some thousands.
const labelWidth = 200

const CutNote = "a very long label is cut short with …; text and JSON have all of it"

// Captions returns the one or two lines that a picture shows in a node.
func (j *Job) Captions(n *model.Node) (label, detail string) {
	label, detail = j.Short(j.Spell(n.Label, n.Role)), j.Short(n.Detail)
	if n.State == model.Missing || n.State == model.Skipped {
		word := model.StateName(n.State)
		if detail != "" {
			word = detail + " (" + word + ")"
		}
		detail = word
	}
	return cmp.Or(label, " "), detail
}

func (j *Job) Short(s string) string {
	// Combining marks take no columns, so the bytes are bounded too.
	s = model.Visible(s)
	if len(s) > labelWidth && (model.Columns(s) > labelWidth || len(s) > 8*labelWidth) {
		j.Note(CutNote)
		return string([]rune(s)[:labelWidth/2]) + "…"
	}
	return s
}

// ShortText returns a line of a label as a picture shows it. One that has to be cut loses its looks.
func (j *Job) ShortText(t model.Text) model.Text {
	t = j.Shown(t)
	if text := t.String(); j.Short(text) != text {
		return model.Plain.As(j.Short(text))
	}
	return t
}
