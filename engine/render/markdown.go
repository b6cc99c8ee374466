package render

import "strings"

// markdown writes a view in GitHub's Markdown.
func (j *job) markdown(v View) {
	if d, ok := v.(*Document); ok {
		j.markdownDocument(d)
		return
	}
	v = j.listing(v)
	if title := traitsOf(v).title; title != "" {
		j.put("### ", j.markdownText(Plain.As(title)), "\n\n")
	}
	if g, ok := v.(*Grid); ok && (!g.Borderless || g.hasHeader()) {
		j.markdownGrid(g)
	} else if f, ok := v.(*Frames); ok {
		for i := range f.Steps {
			j.fenced(func() { j.textFrame(f, i) })
		}
	} else {
		j.fenced(func() { j.textBody(v) })
	}
}

func (j *job) markdownDocument(d *Document) {
	if d.Title != "" {
		j.put("# ", j.markdownText(Plain.As(d.Title)), "\n\n")
	}
	for i, b := range d.Blocks {
		if i > 0 && !(isAt[Item](d.Blocks, i-1) && isAt[Item](d.Blocks, i)) {
			j.put("\n")
		}
		switch b := b.(type) {
		case Heading:
			j.put("## ", j.markdownText(Text(b)), "\n")
		case Paragraph:
			j.put(markdownStart(j.markdownText(Text(b))), "\n")
		case Item:
			j.put("- ", markdownStart(j.markdownText(Text(b))), "\n")
		case Preformatted:
			j.fenced(func() { j.put(strings.Join(b.lines(), "\n"), "\n") })
		case View:
			j.markdown(b)
		}
	}
}

// fenced puts what write writes in a code block whose fence it cannot close.
func (j *job) fenced(write func()) {
	body := j.capture(write)
	longest, run := 2, 0
	for _, c := range body {
		run++
		if c != '`' {
			run = 0
		}
		longest = max(longest, run)
	}
	fence := strings.Repeat("`", longest+1)
	j.put(fence, "text\n", body, fence, "\n")
}

var markdownEscapes = strings.NewReplacer("<", "&lt;", "&", "&amp;", `\`, `\\`, "`", "\\`",
	"*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, ">", `\>`, "|", `\|`, "~", `\~`, "$", `\$`, "#", `\#`)

func (j *job) markdownText(t Text) string {
	var b strings.Builder
	for _, s := range j.shown(t) {
		text := markdownEscapes.Replace(s.Text)
		if s.Emphasis {
			text = "<b>" + text + "</b>" // whether ** opens depends on the punctuation around it; a tag always does
		}
		b.WriteString(text)
	}
	return b.String()
}

// markdownStart keeps a line from opening a list, a rule or a code block.
func markdownStart(line string) string {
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

func (j *job) markdownGrid(g *Grid) {
	if len(g.Columns) == 0 {
		return
	}
	row := func(cells []Cell) {
		for c := range g.Columns {
			cell := cellAt(cells, c)
			sign := markSign(cell.Mark)
			j.put("| ", sign)
			for i, line := range cell.Lines {
				j.putBetween(i, "<br>")
				if i > 0 && cell.Mark == Conflict {
					j.put(sign)
				}
				j.put(j.markdownText(line))
			}
			j.put(" ")
		}
		j.put("|\n")
	}
	// No cell can span columns here, so a heading leads the first header of its group.
	header := g.header()
	for _, group := range g.namedGroups() {
		first := group.columns[0]
		header[first] = Lines(append(Plain.As(group.name+": "), g.Columns[first].Header...))
	}
	row(header)
	for _, column := range g.Columns {
		j.put("| ", [...]string{"---", ":-:", "--:"}[anchorOf(column.Align)], " ")
	}
	j.put("|\n")
	for i := 0; i < len(g.Rows) && j.err == nil; i++ {
		row(g.Rows[i])
	}
}
