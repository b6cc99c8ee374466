// Package markdown writes views in GitHub's Markdown.
package markdown

import (
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/tabular"
	"lookahead/engine/render/internal/text"
)

type writer struct{ text.Writer }

// Write writes a view under its title.
func Write(j *job.Job, v model.View) {
	w := writer{text.Writer{Job: j}}
	if d, ok := v.(*model.Document); ok {
		w.document(d)
		return
	}
	v = tabular.Listing(w.Job, v)
	if title := model.TraitsOf(v).Title; title != "" {
		w.Put("### ", w.escaped(model.Plain.As(title)), "\n\n")
	}
	if g, ok := v.(*model.Grid); ok && (!g.Borderless || model.HasHeader(g)) {
		w.grid(g)
	} else if f, ok := v.(*model.Frames); ok {
		for i := range f.Steps {
			w.fenced(func() { w.Frame(f, i) })
		}
	} else {
		w.fenced(func() { w.Body(v) })
	}
}

func (w writer) document(d *model.Document) {
	if d.Title != "" {
		w.Put("# ", w.escaped(model.Plain.As(d.Title)), "\n\n")
	}
	for i, b := range d.Blocks {
		if i > 0 && !(model.IsAt[model.Item](d.Blocks, i-1) && model.IsAt[model.Item](d.Blocks, i)) {
			w.Put("\n")
		}
		switch b := b.(type) {
		case model.Heading:
			w.Put("## ", w.escaped(model.Text(b)), "\n")
		case model.Paragraph:
			w.Put(inertStart(w.escaped(model.Text(b))), "\n")
		case model.Item:
			w.Put("- ", inertStart(w.escaped(model.Text(b))), "\n")
		case model.Preformatted:
			w.fenced(func() { w.Put(strings.Join(model.VisibleLines(b), "\n"), "\n") })
		case model.View:
			Write(w.Job, b)
		}
	}
}

// fenced puts what write writes in a code block whose fence it cannot close.
func (w writer) fenced(write func()) {
	body := w.Capture(write)
	longest, run := 2, 0
	for _, c := range body {
		run++
		if c != '`' {
			run = 0
		}
		longest = max(longest, run)
	}
	fence := strings.Repeat("`", longest+1)
	w.Put(fence, "text\n", body, fence, "\n")
}

var escapes = strings.NewReplacer("<", "&lt;", "&", "&amp;", `\`, `\\`, "`", "\\`",
	"*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, ">", `\>`, "|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`)

func (w writer) escaped(t model.Text) string {
	var b strings.Builder
	for _, s := range w.Shown(t) {
		text := escapes.Replace(s.Text)
		if s.Emphasis {
			text = "<b>" + text + "</b>" // whether ** opens depends on the punctuation around it; a tag always does
		}
		b.WriteString(text)
	}
	return b.String()
}

// inertStart keeps a line from opening a list, a rule or a code block.
func inertStart(line string) string {
	line = strings.TrimLeft(line, " ")
	rest := strings.TrimLeft(line, "0123456789")
	signs := "+-="
	if len(rest) < len(line) {
		signs = ".)"
	}
	if rest != "" && strings.IndexByte(signs, rest[0]) >= 0 {
		return line[:len(line)-len(rest)] + `\` + rest
	}
	return line
}

func (w writer) grid(g *model.Grid) {
	if len(g.Columns) == 0 {
		return
	}
	row := func(cells []model.Cell) {
		for c := range g.Columns {
			cell := model.CellAt(cells, c)
			sign := model.MarkSign(cell.Mark)
			w.Put("| ", sign)
			for i, line := range cell.Lines {
				w.PutBetween(i, "<br>")
				if i > 0 && cell.Mark == model.Conflict {
					w.Put(sign)
				}
				w.Put(w.escaped(line))
			}
			w.Put(" ")
		}
		w.Put("|\n")
	}
	// No cell can span columns here, so a heading leads the first header of its group.
	header := model.HeaderRow(g)
	for _, group := range model.NamedGroups(g) {
		first := group.Columns[0]
		header[first] = model.Lines(append(model.Plain.As(group.Name+": "), g.Columns[first].Header...))
	}
	row(header)
	for _, column := range g.Columns {
		w.Put("| ", [...]string{"---", ":-:", "--:"}[model.AnchorOf(column.Align)], " ")
	}
	w.Put("|\n")
	for i := 0; i < len(g.Rows) && w.Err == nil; i++ {
		row(g.Rows[i])
	}
}
