package render

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"lookahead/engine/render/internal/scene"
)

// Lengths in a frame, in CSS pixels.
const (
	panelSize      = 20
	panelLine      = 28
	panelPadding   = 12
	panelNameSize  = 14
	panelNameSpace = 24
	panelGap       = 14
	leastPanel     = 260
	stageGap       = 36 // between the tree and the panels
)

// A panel shows at most panelLines lines of panelWidth columns.
const panelWidth, panelLines = 48, 4

// slideShape is the width by the height of the room on a slide.
const slideShape = 1.8

// A stage is what all the frames of a series share, so that nothing moves.
type stage struct {
	*Frames
	layout     treeLayout
	lines      []int   // of each panel
	panelWidth float64 // of the longest line in any
	beside     bool    // the panels are at the right of the tree, not below it
}

// panelText returns the lines of a panel in a frame.
func (j *job) panelText(f *Frames, frame, panel int) []Text {
	text, way := j.shown(f.Steps[frame].Panels[panel]), f.Panels[panel].Cut
	lines := fit(nil, text, panelWidth, way)
	if len(lines) > panelLines {
		lines = lines[:panelLines]
		lines[panelLines-1] = append(slices.Clip(lines[panelLines-1]), Span{Text: " …", Role: Muted})
	}
	return lines
}

func (j *job) newStage(f *Frames) *stage {
	s := &stage{Frames: f, lines: make([]int, len(f.Panels)), panelWidth: leastPanel}
	if !j.drawable(f) {
		return s
	}
	s.layout = j.layOutFrames(f)
	for p, panel := range f.Panels {
		s.panelWidth = max(s.panelWidth, j.fonts.Width(panelNameSize, j.panelName(panel)))
		for frame := range f.Steps {
			lines := j.panelText(f, frame, p)
			s.lines[p] = max(s.lines[p], len(lines))
			for _, line := range lines {
				s.panelWidth = max(s.panelWidth, math.Ceil(j.fonts.Width(panelSize, j.runs(line)...)))
			}
		}
	}
	// Take the arrangement that shows larger on a slide.
	tree, panels := s.layout, j.drawPanels(s, 0)
	s.beside = max((tree.width+stageGap+panels.width)/slideShape, tree.height, panels.height) <=
		max(max(tree.width, panels.width)/slideShape, tree.height+stageGap+panels.height)
	if j.format != DOT && j.format != PDF {
		j.checkSize(j.drawFrame(s, 0, f.Title), foldHint)
	}
	return s
}

func (j *job) panelName(p Panel) scene.Run {
	return scene.Run{Text: visible(strings.ToUpper(p.Name)), Face: scene.Bold, Color: j.muted}
}

func (j *job) drawPanels(s *stage, frame int) figure {
	f := figure{width: s.panelWidth + 2*panelPadding}
	for p, panel := range s.Panels {
		f.items = append(f.items, label(2, f.height+panelNameSpace/2-2, panelNameSize, scene.Start, j.panelName(panel)))
		top, height := f.height+panelNameSpace, float64(s.lines[p])*panelLine+panelPadding
		f.items = append(f.items, scene.Item{Y: top, W: f.width, H: height, Corner: 5, Fill: j.band, Stroke: j.rule, Pen: 1})
		anchor := anchorOf(panel.Align)
		for y, line := range j.panelText(s.Frames, frame, p) {
			if runs := j.runs(line); runs != nil {
				f.items = append(f.items, label(panelPadding+s.panelWidth*float64(anchor)/2, top+panelPadding/2+(float64(y)+0.5)*panelLine,
					panelSize, scene.Anchor(anchor), runs...))
			}
		}
		f.height = top + height + panelGap
	}
	f.items = append(f.items, label(f.width-2, f.height+panelNameSize/2, panelNameSize, scene.End, scene.Run{Text: stepName(s.Frames, frame), Color: j.muted}))
	f.height += panelNameSize
	return f
}

// layoutAt returns the places of the nodes in a frame. An unread token has its
// own size, since that of a skipped one would give away what is to come.
func (j *job) layoutAt(s *stage, frame int) treeLayout {
	layout := s.layout
	if !s.Upward {
		return layout
	}
	layout.boxes = slices.Clone(layout.boxes)
	for i := range layout.boxes {
		if n, _ := s.nodeAt(i, frame); n.State == Pending && s.Tree.isLeaf(i) {
			layout.boxes[i].width, layout.boxes[i].height = j.nodeExtent(&n)
		}
	}
	return layout
}

func (j *job) drawFrame(s *stage, frame int, title string) *scene.Scene {
	nodeAt := func(i int) (Node, bool) { return s.nodeAt(i, frame) }
	tree := j.drawNodes(j.layoutAt(s, frame), s.Steps[frame].Current, nodeAt)
	panels := j.drawPanels(s, frame)
	if !s.beside {
		return j.mount(above(tree, panels, stageGap/2), title)
	}
	tree.add(panels, math.Ceil(tree.width)+stageGap, haloWidth)
	return j.mount(tree, title)
}

// An appearance is an item that stays the same from one frame to another.
type appearance struct {
	markup      string
	first, last int
	layer       int
}

// appearances returns the items of all the frames, each once for as long as it
// stays, in an order in which they can be drawn; and the first frame.
func (j *job) appearances(s *stage, title string, markup func(*scene.Item) string) ([]appearance, *scene.Scene) {
	var all []appearance
	var first *scene.Scene
	latest := make(map[string]int) // by markup, an index into all
	for frame := range s.Steps {
		if j.fail(j.ctx.Err()); j.err != nil {
			return nil, &scene.Scene{}
		}
		picture := j.drawFrame(s, frame, title)
		first = cmp.Or(first, picture)
		for i := range picture.Items {
			item := &picture.Items[i]
			text := markup(item)
			if k, ok := latest[text]; ok && all[k].last >= frame-1 {
				all[k].last = frame
				continue
			}
			latest[text] = len(all)
			all = append(all, appearance{text, frame, frame, layerOf(item)})
		}
	}
	slices.SortStableFunc(all, func(a, b appearance) int { return a.layer - b.layer })
	return all, first
}

// layerOf orders the items of a frame: edges, halos, nodes, badges, text.
func layerOf(it *scene.Item) int {
	switch {
	case it.Kind == scene.Line || it.Kind == scene.Triangle:
		return 0
	case it.Kind == scene.Label:
		return 4
	case it.Stroke != scene.None:
		return 2
	case it.H == badgeHeight:
		return 3
	}
	return 1
}
