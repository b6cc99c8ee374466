package text

import (
	"fmt"
	"slices"
	"strings"

	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
)

// Frame writes one frame: its panels, and then its trees or its table.
func (w Writer) Frame(f *model.Frames, frame int) {
	w.panels(f, frame)
	forest := model.ForestAt(f, frame)
	switch {
	case f.Tree == nil:
		w.Put("\n")
		w.grid(model.TableAt(f, frame))
	case len(forest.Trees) == 0:
	case f.Upward:
		w.forest(forest)
	default:
		w.tree(forest.Trees[0])
	}
}

func (w Writer) panels(f *model.Frames, frame int) {
	w.title(model.StepName(f, frame))
	panels := model.Grid{Borderless: true, Columns: make([]model.Column, 2), RowHeaders: 1}
	names := 0
	for _, p := range f.Panels {
		names = max(names, model.Columns(model.Visible(p.Name))+2)
	}
	for i, p := range f.Panels {
		if model.IsRemark(f, frame) {
			w.wrapped(f.Steps[frame].Panels[i], "", "")
			continue
		}
		cell := model.Lines(f.Steps[frame].Panels[i])
		if w.Width > names+1 {
			cell.Lines = w.Fitted(cell, w.Width-names, p.Cut)
		}
		panels.Rows = append(panels.Rows, []model.Cell{model.Lines(model.Muted.As(p.Name + ":")), cell})
	}
	w.grid(&panels)
}

// Reel returns the number of frames, and a function that writes one.
func Reel(f *model.Frames) (count int, write func(*job.Job, int)) {
	return len(f.Steps), func(j *job.Job, i int) { Writer{j}.screen(f, i) }
}

// screen writes a frame under its title. If that is more than Height lines,
// the panels stay whole, and of the rest it shows the part that is changing.
func (w Writer) screen(f *model.Frames, frame int) {
	if w.Height <= 0 {
		w.title(f.Title)
		w.Frame(f, frame)
		return
	}
	head := w.Capture(func() {
		w.title(f.Title)
		w.panels(f, frame)
	})
	w.Put(head)
	room := w.Height - strings.Count(head, "\n")
	if f.Tree == nil {
		w.tableWindow(f, frame, room)
		return
	}
	forest := model.ForestAt(f, frame)
	if f.Upward {
		if row := w.sideBySide(forest); row != nil && model.Height(row) <= room {
			w.grid(row)
			return
		}
	}
	w.treeWindow(forest.Trees, room)
}

// window returns the range of so many lines, out of all, that has the focus near its middle.
func window(all, room, focus int) (from, to int) {
	from = max(min(focus-room/2, all-room), 0)
	return from, min(from+room, all)
}

// more writes how many lines or rows are left out.
func (w Writer) more(count int, where string) {
	w.Put(w.styled(fmt.Sprintf("⋮ %d %s", count, where), ansiFaint), "\n")
}

// treeWindow writes at most so many lines of the trees, round the last highlighted node.
func (w Writer) treeWindow(trees []*model.Tree, room int) {
	var branches []string
	var nodes []model.Text
	focus := -1
	for _, t := range trees {
		w.treeLines(t, 0, func(i int, own string, node model.Text) {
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
		w.more(from, "above")
	}
	if to < len(nodes) {
		to--
	}
	// What lies deep in the tree moves to the left, so that it stays on the screen.
	shift := 0
	if w.Width > 0 && from < to {
		deepest := model.Columns(branches[min(max(focus, from), to-1)])
		shift = max(deepest-w.Width/2, 0)
	}
	for i := from; i < to; i++ {
		own := []rune(branches[i])
		if shift > 0 {
			own = append([]rune("…"), own[min(shift, len(own)):]...)
		}
		line := append(model.Muted.As(string(own)), nodes[i]...)
		if w.Width > 0 {
			line = model.Shortened(line, w.Width, model.CutEnd)
		}
		w.Put(w.ansi(line, ""), "\n")
	}
	if to < len(nodes) {
		w.more(len(nodes)-to, "below")
	}
}

// tableWindow writes as many rows as fit so many lines, round the row that the step changes.
func (w Writer) tableWindow(f *model.Frames, frame, room int) {
	table, focus := model.TableAt(f, frame), 0
	if changes := f.Steps[frame].Changes; len(changes) > 0 {
		focus = changes[0].Row
	}
	all := table.Rows
	for count := min(len(all), room); ; count-- {
		from, to := window(len(all), max(count, 1), focus)
		table.Rows = slices.Clip(all[from:to])
		text := w.Capture(func() {
			w.grid(table)
			if left := len(all) - len(table.Rows); left > 0 {
				w.more(left, "more rows")
			}
		})
		if count <= 1 || strings.Count(text, "\n") <= room {
			w.Put(text)
			return
		}
	}
}
