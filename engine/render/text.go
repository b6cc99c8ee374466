package render

import (
	"slices"
	"strings"
)

// text writes a view for a terminal.
func (j *job) text(v View) {
	listed := j.listing(v)
	j.textTitle(traitsOf(listed).title)
	j.textBody(listed)
	if g, ok := v.(*Graph); ok {
		j.textLegend(g)
	}
}

// textBody writes a view that needs no listing, without its title.
func (j *job) textBody(v View) {
	switch v := v.(type) {
	case *Grid:
		j.textGrid(v)
	case *Tree:
		j.textTree(v)
	case *Forest:
		j.textForest(v)
	case *Railroad:
		j.textRailroad(v)
	case *Document:
		j.textDocument(v)
	case *Frames:
		for i := range v.Steps {
			j.putBetween(i, "\n")
			j.textFrame(v, i)
		}
	}
}

// The ANSI styles. They keep to the basic colours, which follow the terminal's theme.
const (
	ansiBold     = "1"
	ansiFaint    = "2"
	ansiEmphasis = "1;4"
)

var ansiRoles = [...]string{Nonterminal: "36", Terminal: "33", Empty: "35", Error: "1;31", Muted: ansiFaint}

var ansiMarks = [...]string{Conflict: ansiRoles[Error], InUse: ansiBold, Changed: "32"}

func (j *job) styled(s, style string) string {
	if !j.Color || style == "" || strings.TrimSpace(s) == "" {
		return s
	}
	return "\x1b[" + style + "m" + s + "\x1b[0m"
}

// ansi returns shown text in its colours, and in a further style if one is given.
func (j *job) ansi(t Text, further string) string {
	if !j.Color {
		return t.String()
	}
	var b strings.Builder
	for _, s := range joined(t) {
		style := ansiRoles[min(s.Role, Muted)]
		if s.Emphasis {
			style += ";" + ansiEmphasis
		}
		b.WriteString(j.styled(s.Text, strings.Trim(further+";"+strings.Trim(style, ";"), ";")))
	}
	return b.String()
}

func (j *job) textTitle(title string) {
	if title != "" {
		j.textWrapped(Plain.As(title), "", ansiBold)
	}
}

// textWrapped writes running text after a lead, under which later lines are indented.
func (j *job) textWrapped(t Text, lead, style string) {
	for _, line := range wrap(j.shown(t), j.Width-columns(lead)) {
		j.put(lead, j.ansi(line, style), "\n")
		lead = strings.Repeat(" ", columns(lead))
	}
}

// textLegend says what the edges of a listing mean.
func (j *job) textLegend(g *Graph) {
	for i, entry := range g.legend() {
		lead := "from, to: "
		if entry.Highlight {
			lead = markSign(InUse)
		}
		if i == 0 {
			j.put("\n")
		}
		j.textWrapped(slices.Concat(entry.Label...), lead, "")
	}
}

// isAt reports whether blocks has a T at i.
func isAt[T Block](blocks []Block, i int) bool { return i >= 0 && i < len(blocks) && is[T](blocks[i]) }

// is reports whether b is a T.
func is[T Block](b Block) bool {
	_, ok := b.(T)
	return ok
}

// lines returns the visible lines of p.
func (p Preformatted) lines() []string {
	lines := strings.Split(strings.TrimRight(string(p), "\r\n"), "\n")
	for i, line := range lines {
		lines[i] = visible(strings.ReplaceAll(strings.TrimSuffix(line, "\r"), "\t", "    "))
	}
	return lines
}

func (j *job) textDocument(d *Document) {
	tight := d.Title == "" // no blank line is due
	for i, b := range d.Blocks {
		if !tight && !(isAt[Item](d.Blocks, i) && i > 0 && isRunning(d.Blocks[i-1])) {
			j.put("\n")
		}
		tight = false
		switch b := b.(type) {
		case Heading:
			j.textWrapped(Text(b), "", ansiBold)
			tight = true
		case Paragraph:
			j.textWrapped(Text(b), "", "")
		case Item:
			j.textWrapped(Text(b), "  - ", "")
		case Preformatted:
			j.put(strings.Join(b.lines(), "\n"), "\n")
		case View:
			j.text(b)
		}
	}
}

func isRunning(b Block) bool { return is[Paragraph](b) || is[Item](b) }
