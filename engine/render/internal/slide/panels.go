package slide

import (
	"math"
	"slices"
	"strings"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// Lengths in the panels of a frame, in CSS pixels.
const (
	panelSize     = 20
	panelLine     = 27
	PanelPadding  = 10
	panelNameSize = 14
	panelGap      = 8
	leastPanel    = 220
	readGap       = 14 // between the input that has been read and the rest
)

// A panel shows at most panelLines lines. One that does not wrap is cut at panelWidth columns.
const panelWidth, panelLines = 48, 4

// panelWraps are the widths at which panels may be wrapped, in columns of text.
var panelWraps = [...]int{panelWidth, 76, 36}

// panelSizes are those that hold the panels of every frame.
type panelSizes struct {
	scene.Extent
	Wrap      int
	Lines     []int   // of each panel; 0 for one that is drawn upright
	nameWidth float64 // of the longest name
	TextWidth float64 // of the longest line
}

// PanelText returns the lines of a panel in a frame.
func (d *Designer) PanelText(f *model.Frames, frame, panel, wrap int) []model.Text {
	text, way := d.Shown(f.Steps[frame].Panels[panel]), f.Panels[panel].Cut
	if way != model.Wrap {
		wrap = panelWidth
	}
	lines := model.Fit(nil, text, wrap, way)
	if most := max(panelLines, panelLines*panelWidth/wrap+1); len(lines) > most {
		return model.Truncated(lines, most)
	}
	return lines
}

// readRuns returns the input that has been read, as far as it has room before the rest.
func (d *Designer) readRuns(f *model.Frames, frame, panel int, rest model.Text) []scene.Run {
	const least = 16 // columns
	if !f.Panels[panel].Input {
		return nil
	}
	room := max(panelWidth-model.Width(rest), least)
	runs := d.Runs(model.Shortened(d.Shown(f.Steps[frame].Read), room, model.CutStart))
	for i := range runs {
		runs[i].Color = d.Faded
	}
	return runs
}

func (d *Designer) PanelName(p model.Panel) scene.Run {
	return scene.Run{Text: d.Short(strings.ToUpper(p.Name)), Face: scene.Bold, Color: d.Muted}
}

func (d *Designer) measurePanels(f *model.Frames, wrap int) panelSizes {
	sizes := panelSizes{Wrap: wrap, Lines: make([]int, len(f.Panels)), TextWidth: leastPanel}
	for p, panel := range f.Panels {
		if panel.Upright && d.Format != model.DOT {
			continue
		}
		sizes.nameWidth = max(sizes.nameWidth, math.Ceil(d.Fonts.Width(panelNameSize, d.PanelName(panel))))
		for frame := range f.Steps {
			lines := d.PanelText(f, frame, p, wrap)
			sizes.Lines[p] = max(sizes.Lines[p], len(lines))
			for _, line := range lines {
				runs := append(d.readRuns(f, frame, p, line), d.Runs(line)...)
				sizes.TextWidth = max(sizes.TextWidth, math.Ceil(d.Fonts.Width(panelSize, runs...))+readGap)
			}
		}
		sizes.Height += float64(sizes.Lines[p])*panelLine + PanelPadding + panelGap
	}
	sizes.Extent = scene.Size(sizes.nameWidth+sizes.TextWidth+3*PanelPadding+1, sizes.Height+panelNameSize+4)
	return sizes
}

// DrawPanels draws each panel as a box with its name at the left, and below them the number of the step.
func (d *Designer) DrawPanels(s *Stage, frame int) draw.Figure {
	f, sizes := draw.Blank(s.PanelSizes.Extent), s.PanelSizes
	left, top := sizes.nameWidth+PanelPadding, 1.0
	for p, panel := range s.Panels {
		if sizes.Lines[p] == 0 {
			continue
		}
		height, middle := float64(sizes.Lines[p])*panelLine+PanelPadding, top+(PanelPadding+panelLine)/2
		box := scene.Item{X: left, Y: top, W: f.Width - left - 1, H: height}
		box.Corner, box.Fill, box.Stroke, box.Pen = 5, d.Band, d.Rule, 1
		switch {
		case !model.IsRemark(s.Frames, frame):
			f.Put(draw.Label(sizes.nameWidth, middle, panelNameSize, scene.End, d.PanelName(panel)), box)
		case len(s.Steps[frame].Panels[p]) > 0:
			f.Put(box)
		}
		for _, line := range d.PanelText(s.Frames, frame, p, sizes.Wrap) {
			f.Put(d.drawPanelLine(s, frame, p, line, scene.At(left+PanelPadding, middle))...)
			middle += panelLine
		}
		top += height + panelGap
	}
	step := scene.Run{Text: model.StepName(s.Frames, frame), Color: d.Muted}
	f.Put(draw.Label(f.Width-2, top+panelNameSize/2, panelNameSize, scene.End, step))
	return f
}

// drawPanelLine draws one line of panel p. The start is the middle of the left end of its room.
func (d *Designer) drawPanelLine(s *Stage, frame, p int, line model.Text, start scene.Point) []scene.Item {
	var items []scene.Item
	anchor, runs := scene.Anchor(model.AnchorOf(s.Panels[p].Align)), d.Runs(line)
	x := start.X + s.PanelSizes.TextWidth*float64(anchor)/2
	if s.Panels[p].Input {
		x, anchor = start.X+s.PanelSizes.TextWidth-d.Fonts.Width(panelSize, runs...), scene.Start
	}
	if read := d.readRuns(s.Frames, frame, p, line); read != nil {
		// A bar stands between what has been read and the rest.
		bar := scene.Rule(x-readGap/2, start.Y-panelLine/2, 0, panelLine, d.Accent.Line, 2)
		items = append(items, draw.Label(x-readGap, start.Y, panelSize, scene.End, read...), bar)
	}
	if runs != nil {
		items = append(items, draw.Label(x, start.Y, panelSize, anchor, runs...))
	}
	return items
}

// The upright stack shows at most stackCells symbols, each in a cell of the height stackCell.
const stackCells, stackCell = 14, 30

// stackAt returns the cells of the upright stack in a frame, the top first.
func (d *Designer) stackAt(f *model.Frames, frame int) []model.Text {
	stack := f.Steps[frame].Stack
	if len(stack) > stackCells {
		return append(stack[:stackCells-1:stackCells-1], model.Muted.As("…"))
	}
	return stack
}

func uprightPanel(f *model.Frames) int {
	return slices.IndexFunc(f.Panels, func(p model.Panel) bool { return p.Upright })
}

// stackExtent returns the room for the upright stack of every frame, with its name.
func (d *Designer) stackExtent(f *model.Frames) scene.Extent {
	panel := uprightPanel(f)
	if panel < 0 {
		return scene.Extent{}
	}
	width, cells := d.Fonts.Width(panelNameSize, d.PanelName(f.Panels[panel])), 1
	for frame := range f.Steps {
		stack := d.stackAt(f, frame)
		width, cells = max(width, d.TextLines(stack, panelSize).Width+2*PanelPadding), max(cells, len(stack))
	}
	return scene.Size(math.Ceil(width)+2, float64(cells)*stackCell+PanelPadding+panelLine)
}

// drawStack draws the stack as a pile of cells in a vessel that is open at the top.
func (d *Designer) drawStack(s *Stage, frame int) draw.Figure {
	f := draw.Blank(s.stack)
	if f.Width == 0 {
		return f
	}
	stack, floor, right := d.stackAt(s.Frames, frame), f.Height-panelLine, f.Width-1
	for i, text := range slices.Backward(stack) {
		cell := scene.Item{X: 1, Y: floor - float64(len(stack)-i)*stackCell, W: right - 1, H: stackCell}
		cell.Fill, cell.Stroke, cell.Pen = d.Band, d.StrongRule, 1
		name := d.Words(f.Width/2, cell.Y+stackCell/2, panelSize, scene.Middle, d.ShortText(text))
		f.Put(cell, name)
	}
	vessel := scene.Rounded(0, scene.At(1, 0), scene.At(1, floor), scene.At(right, floor), scene.At(right, 0))
	name := d.PanelName(s.Panels[uprightPanel(s.Frames)])
	f.Put(d.Curve(vessel, false), draw.Label(f.Width/2, floor+panelLine/2, panelNameSize, scene.Middle, name))
	return f
}
