package render

import (
	"fmt"
	"slices"
	"strings"
)

func stepName(f *Frames, frame int) string {
	return fmt.Sprintf("Step %d of %d", frame+1, len(f.Steps))
}

// textFrame writes one frame: its panels, and then its trees or its table.
func (j *job) textFrame(f *Frames, frame int) {
	j.textPanels(f, frame)
	forest := f.forestAt(frame)
	switch {
	case f.Tree == nil:
		j.put("\n")
		j.textGrid(f.tableAt(frame))
	case len(forest.Trees) == 0:
	case f.Upward:
		j.textForest(forest)
	default:
		j.textTree(forest.Trees[0])
	}
}

func (j *job) textPanels(f *Frames, frame int) {
	j.textTitle(stepName(f, frame))
	panels := Grid{Borderless: true, Columns: make([]Column, 2), RowHeaders: 1}
	names := 0
	for _, p := range f.Panels {
		names = max(names, columns(visible(p.Name))+2)
	}
	for i, p := range f.Panels {
		if f.isRemark(frame) {
			j.textWrapped(f.Steps[frame].Panels[i], "", "")
			continue
		}
		cell := Lines(f.Steps[frame].Panels[i])
		if j.Width > names+1 {
			cell.Lines = j.fitted(cell, j.Width-names, p.Cut)
		}
		panels.Rows = append(panels.Rows, []Cell{Lines(Muted.As(p.Name + ":")), cell})
	}
	j.textGrid(&panels)
}

// textScreen writes a frame under its title. If that is more than Height lines,
// the panels stay whole, and of the rest it shows the part that is changing.
func (j *job) textScreen(f *Frames, frame int) {
	if j.Height <= 0 {
		j.textTitle(f.Title)
		j.textFrame(f, frame)
		return
	}
	head := j.capture(func() {
		j.textTitle(f.Title)
		j.textPanels(f, frame)
	})
	j.put(head)
	room := j.Height - strings.Count(head, "\n")
	if f.Tree == nil {
		j.textTableWindow(f, frame, room)
		return
	}
	forest := f.forestAt(frame)
	if f.Upward {
		if row := j.sideBySide(forest); row != nil && row.lines() <= room {
			j.textGrid(row)
			return
		}
	}
	j.textTreeWindow(forest.Trees, room)
}

// window returns the range of so many lines, out of all, that has the focus near its middle.
func window(all, room, focus int) (from, to int) {
	from = max(min(focus-room/2, all-room), 0)
	return from, min(from+room, all)
}

// more writes how many lines or rows are left out.
func (j *job) more(count int, where string) {
	j.put(j.styled(fmt.Sprintf("⋮ %d %s", count, where), ansiFaint), "\n")
}

// textTreeWindow writes at most so many lines of the trees, round the last highlighted node.
func (j *job) textTreeWindow(trees []*Tree, room int) {
	var branches []string
	var nodes []Text
	focus := -1
	for _, t := range trees {
		j.treeLines(t, 0, func(i int, own string, node Text) {
			if t.Nodes[i].Highlight {
				focus = len(nodes)
			}
			branches, nodes = append(branches, own), append(nodes, node)
		})
	}
	if focus < 0 {
		focus = len(nodes)
	}
	from, to := window(len(nodes), max(room, 3), focus)
	if from > 0 {
		from++
		j.more(from, "above")
	}
	if to < len(nodes) {
		to--
	}
	// What lies deep in the tree moves to the left, so that it stays on the screen.
	shift := 0
	if j.Width > 0 && from < to {
		deepest := columns(branches[min(max(focus, from), to-1)])
		shift = max(deepest-j.Width/2, 0)
	}
	for i := from; i < to; i++ {
		own := []rune(branches[i])
		if shift > 0 {
			own = append([]rune("…"), own[min(shift, len(own)):]...)
		}
		line := append(Muted.As(string(own)), nodes[i]...)
		if j.Width > 0 {
			line = cut(line, j.Width, CutEnd)
		}
		j.put(j.ansi(line, ""), "\n")
	}
	if to < len(nodes) {
		j.more(len(nodes)-to, "below")
	}
}

// textTableWindow writes as many rows as fit so many lines, round the row that the step changes.
func (j *job) textTableWindow(f *Frames, frame, room int) {
	table, focus := f.tableAt(frame), 0
	if changes := f.Steps[frame].Changes; len(changes) > 0 {
		focus = changes[0].Row
	}
	all := table.Rows
	for count := min(len(all), room); ; count-- {
		from, to := window(len(all), max(count, 1), focus)
		table.Rows = slices.Clip(all[from:to])
		text := j.capture(func() {
			j.textGrid(table)
			if left := len(all) - len(table.Rows); left > 0 {
				j.more(left, "more rows")
			}
		})
		if count <= 1 || strings.Count(text, "\n") <= room {
			j.put(text)
			return
		}
	}
}
