package render

import (
	"fmt"
	"strings"
)

// text writes a view for a terminal.
func (j *job) text(v View) {
	switch v := v.(type) {
	case *Grid:
		j.textTitle(v.Title)
		j.textGrid(v)
	case *Tree:
		j.textTitle(v.Title)
		j.textTree(v, -1)
	case *Forest:
		j.textTitle(v.Title)
		j.textForest(v)
	case *Graph:
		j.text(j.listing(v))
	case *Document:
		j.textDocument(v)
	case *Frames:
		j.textTitle(v.Title)
		for i := range v.Steps {
			if i > 0 {
				j.put("\n")
			}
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

// isItem reports whether blocks has an Item at i.
func isItem(blocks []Block, i int) bool {
	if i < 0 || i >= len(blocks) {
		return false
	}
	_, ok := blocks[i].(Item)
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
	j.textTitle(d.Title)
	tight := d.Title == "" // no blank line is due
	for i, b := range d.Blocks {
		if !tight && !(isItem(d.Blocks, i) && i > 0 && isRunning(d.Blocks[i-1])) {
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

func isRunning(b Block) bool {
	switch b.(type) {
	case Paragraph, Item:
		return true
	}
	return false
}

// nodeText returns the line that stands for a node.
func (j *job) nodeText(n *Node, current bool) Text {
	t := Text{{Text: n.Label, Role: n.Role, Emphasis: n.Highlight || current}}
	if n.State == folded {
		t = Text{{Text: "△ ", Role: Muted}, {Text: n.Label, Role: Terminal}}
	}
	if n.Detail != "" {
		t = append(t, Span{Text: ": ", Role: Muted}, Span{Text: tokenText(n.Detail)})
	}
	if n.Order > 0 {
		t = append(t, Span{Text: fmt.Sprintf(" (%d)", n.Order), Role: Muted})
	}
	switch n.State {
	case Pending:
		t = append(t, Span{Text: " …", Role: Muted})
	case Missing, Skipped, Abandoned:
		t = append(t, Span{Text: " (" + stateName(n.State) + ")", Role: Error})
	}
	if n.Highlight || current {
		t = append(t, Span{Text: " ◄", Role: Muted})
	}
	return j.shown(t)
}

// tokenText returns a token's text as typed, so that its own quotes are the only
// ones. Only a space at either end needs quotes to be seen.
func tokenText(s string) string {
	if strings.Trim(s, " ") != s {
		return "“" + s + "”"
	}
	return s
}

// treeLines passes each line of the tree to emit: its branches, and its node.
func (j *job) treeLines(t *Tree, current int, emit func(branches []byte, node Text)) {
	lastChild := make([]int32, len(t.Nodes))
	for i := 1; i < len(t.Nodes); i++ {
		lastChild[t.Nodes[i].Parent] = int32(i)
	}
	var branches []byte
	ends := []int{0} // by depth, the length of the branches that lead to a node's children
	j.walk(t, func(i, depth int) {
		if i == 0 {
			emit(nil, j.nodeText(&t.Nodes[0], current == 0))
			return
		}
		fork, below := "├─ ", "│  "
		if int(lastChild[t.Nodes[i].Parent]) == i {
			fork, below = "└─ ", "   "
		}
		branches = append(branches[:ends[depth-1]], fork...)
		emit(branches, j.nodeText(&t.Nodes[i], current == i))
		branches = append(branches[:ends[depth-1]], below...)
		ends = append(ends[:depth], len(branches))
	}, func(int) {})
	j.advise(foldHint)
}

func (j *job) textTree(t *Tree, current int) {
	j.treeLines(t, current, func(branches []byte, node Text) {
		j.put(j.styled(string(branches), ansiFaint), j.ansi(node, ""), "\n")
	})
}

// textForest sets the trees side by side if they fit, else one below the other.
func (j *job) textForest(f *Forest) {
	const gap, mostNodes, usualWidth = 4, 300, 120
	g := Grid{Borderless: true, Rows: [][]Cell{nil}}
	total := -gap
	for _, t := range f.Trees {
		if len(t.Nodes) > mostNodes {
			total = never
			break
		}
		var cell Cell
		if t.Title != "" {
			cell.Lines = []Text{Plain.As(visible(t.Title))}
		}
		j.treeLines(t, -1, func(branches []byte, node Text) {
			cell.Lines = append(cell.Lines, append(Muted.As(string(branches)), node...))
		})
		total += j.cellColumns(cell) + gap
		g.Rows[0] = append(g.Rows[0], cell, Lines(Plain.As("  ")))
	}
	if total <= j.Width || j.Width <= 0 && total <= usualWidth {
		g.Rows[0] = g.Rows[0][:max(len(g.Rows[0])-1, 0)]
		g.Columns = make([]Column, len(g.Rows[0]))
		j.textGrid(&g)
		return
	}
	for i, t := range f.Trees {
		if i > 0 {
			j.put("\n")
		}
		j.text(t)
	}
}

func (j *job) textFrame(f *Frames, frame int) {
	j.textTitle(stepName(f, frame))
	step := f.Steps[frame]
	panels := Grid{Borderless: true, Columns: make([]Column, 2), RowHeaders: 1}
	names := 0
	for _, p := range f.Panels {
		names = max(names, columns(visible(p.Name))+2)
	}
	for i, p := range f.Panels {
		cell := Lines(step.Panels[i])
		if j.Width > names+1 {
			cell.Lines = j.fitted(cell, j.Width-names, p.Cut)
		}
		panels.Rows = append(panels.Rows, []Cell{Lines(Muted.As(p.Name + ":")), cell})
	}
	j.textGrid(&panels)
	if f.Upward {
		if forest := f.forestAt(frame); len(forest.Trees) > 0 {
			j.textForest(forest)
		}
		return
	}
	var t Tree
	index, current := make([]int32, len(f.Lives)), -1
	for i := range f.Lives {
		if n, shows := f.nodeAt(i, frame); shows {
			if index[i] = int32(len(t.Nodes)); i > 0 {
				n.Parent = index[n.Parent]
			}
			if i == step.Current {
				current = len(t.Nodes)
			}
			t.Nodes = append(t.Nodes, n)
		}
	}
	j.textTree(&t, current)
}

func stepName(f *Frames, frame int) string {
	return fmt.Sprintf("Step %d of %d", frame+1, len(f.Steps))
}
