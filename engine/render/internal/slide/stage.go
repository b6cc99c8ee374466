package slide

import (
	"math"
	"slices"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// StageGap is the room between the parts of a frame, in CSS pixels.
const StageGap = 28

// A Stage is what all the frames of a series share, so that nothing moves.
type Stage struct {
	*model.Frames
	Layout     draw.TreeLayout
	PanelSizes panelSizes
	stack      scene.Extent

	table      stageTable // the zero value if the pictures leave it out
	tableScale float64
	Key        draw.Figure
	arrange    arrangement
}

// A stageTable is one way to set the table, with room for what any frame puts in it.
type stageTable struct {
	*draw.Measured
	changes [][]model.Cell // for each step, the cells of its Changes as they show
	blocks  [][]int        // of columns, one below the other
	merit   float64        // 1 if nothing is wrapped or divided, and less otherwise
}

func (t stageTable) size() scene.Extent {
	var all draw.Figure
	for _, block := range t.blocks {
		all = draw.Above(all, draw.Blank(scene.Size(t.WidthOf(block), t.Height())), StageGap/2)
	}
	return all.Extent
}

// An arrangement joins the parts of a frame, any of which may be empty.
type arrangement func(tree, panels, table draw.Figure) draw.Figure

// arrangements are those that a series of frames may take, the preferred one first.
var arrangements = [...]arrangement{
	func(tree, panels, table draw.Figure) draw.Figure {
		return draw.Beside(tree, draw.Above(table, panels, StageGap/2), StageGap)
	},
	func(tree, panels, table draw.Figure) draw.Figure {
		return draw.Beside(draw.Above(tree, panels, StageGap/2), table, StageGap)
	},
	func(tree, panels, table draw.Figure) draw.Figure {
		return draw.Above(draw.Beside(tree, panels, StageGap), table, StageGap/2)
	},
	func(tree, panels, table draw.Figure) draw.Figure {
		return draw.Above(draw.Beside(tree, table, StageGap), panels, StageGap/2)
	},
	func(tree, panels, table draw.Figure) draw.Figure {
		return draw.Beside(tree, draw.Beside(table, panels, StageGap), StageGap)
	},
	func(tree, panels, table draw.Figure) draw.Figure {
		return draw.Above(tree, draw.Above(table, panels, StageGap/2), StageGap/2)
	},
}

// NewStage lays out the frames. A parse's table is among the parts only if withTable is set.
func (d *Designer) NewStage(f *model.Frames, withTable bool) *Stage {
	s := &Stage{Frames: f, arrange: arrangements[0]}
	if !d.Drawable(f) {
		return s
	}
	d.Compact = true
	if f.Tree != nil {
		s.Layout = d.LayOutFrames(f)
	}
	s.stack = d.stackExtent(f)
	scale := d.chooseArrangement(s, []stageTable{{merit: 1}}, []draw.Figure{{}})
	if f.Table != nil && (f.Tree == nil || withTable) {
		full := *s
		fullScale := d.addTable(&full)
		// The table must not make a tree too small to read.
		if f.Tree != nil && fullScale < min(tinyScale, 0.7*scale) {
			d.Note("the table is too large to show beside the tree, and is left out; the HTML page has it")
		} else {
			s, scale = &full, fullScale
		}
	}
	if d.Slide && scale < tinyScale && d.Format != model.HTML && d.Format != model.DOT {
		d.Note(tinyNote)
	}
	return s
}

// addTable puts the table on the stage, and returns the scale of the stage's smallest part on a slide.
// The table is wrapped or divided only if it would be too small otherwise.
func (d *Designer) addTable(s *Stage) float64 {
	plain := d.measureTable(s.Frames, model.CellWidth)
	keys := []draw.Figure{{}}
	if s.Tree == nil && s.Table.Key != nil { // a parse names each production that it uses
		keys = append([]draw.Figure{d.drawKey(s.Table.Key, plain.Height()*0.55)}, d.keyShapes(s.Table.Key)...)
	}
	if scale := d.chooseArrangement(s, []stageTable{plain}, keys); scale >= leastScale {
		return scale
	}
	var tables []stageTable
	for _, wrap := range cellWraps {
		t := d.measureTable(s.Frames, wrap)
		wrapped := draw.WrapMerit(plain.Measured, t.Measured)
		for _, share := range [...]float64{1, 0.65, 0.45} { // of the table's width, for a block
			t.blocks = t.Measured.Blocks(share * t.WidthOf(model.AllColumns(s.Table)))
			t.merit = wrapped * math.Pow(float64(len(t.blocks)), -0.2)
			tables = append(tables, t)
		}
	}
	return d.chooseArrangement(s, tables, keys)
}

// measureTable returns the table in one block, with its cells wrapped at so many columns of text.
func (d *Designer) measureTable(f *model.Frames, wrap int) stageTable {
	t := stageTable{Measured: d.Measure(f.Table, wrap), blocks: [][]int{model.AllColumns(f.Table)}, merit: 1}
	t.changes = make([][]model.Cell, len(f.Steps))
	for i, step := range f.Steps {
		for _, change := range step.Changes {
			t.changes[i] = append(t.changes[i], t.Hold(change.Place, change.Cell))
		}
	}
	return t
}

// chooseArrangement takes the table, key, panels and arrangement that show largest on a slide.
// It returns the scale of the smallest part. An earlier choice stays unless a later one is clearly better.
func (d *Designer) chooseArrangement(s *Stage, tables []stageTable, keys []draw.Figure) float64 {
	const gain = 1.02
	room := d.SlideRoom(s.Title)
	tree := draw.Beside(draw.Blank(s.stack), draw.Blank(scene.Size(s.Layout.Width, s.Layout.Height)), StageGap)
	best, smallest := 0.0, 0.0
	try := func(t stageTable, key draw.Figure, sizes panelSizes) {
		table := draw.Blank(t.size())
		panels := draw.Above(draw.Blank(key.Extent), draw.Blank(sizes.Extent), StageGap)
		for _, tableScale := range [...]float64{1, 1.1, 1.2, 0.9, 0.8} {
			for _, arrange := range arrangements {
				scale := arrange(tree, panels, table.Scaled(tableScale)).ScaleInto(room)
				weight := math.Sqrt(tableScale)
				if tableScale > 1 {
					weight = math.Pow(tableScale, 0.25) // a table grows only into room that is to spare
				}
				if score := t.merit * scale * weight; score > best*gain {
					best, smallest = score, scale*min(tableScale, 1)
					s.table, s.Key, s.PanelSizes, s.tableScale, s.arrange = t, key, sizes, tableScale, arrange
				}
			}
		}
	}
	for _, wrap := range panelWraps {
		sizes := d.measurePanels(s.Frames, wrap)
		for _, t := range tables {
			for _, key := range keys {
				try(t, key, sizes)
			}
		}
	}
	return smallest
}

// layoutAt returns the places of the nodes in a frame. An unread token has its
// own size, since that of a skipped one would give away what is to come.
func (d *Designer) layoutAt(s *Stage, frame int) draw.TreeLayout {
	layout := s.Layout
	if !s.Upward {
		return layout
	}
	layout.Boxes = slices.Clone(layout.Boxes)
	for i := range layout.Boxes {
		if n, _ := model.NodeAt(s.Frames, i, frame); n.State == model.Pending && model.IsLeaf(s.Tree, i) {
			layout.Boxes[i].Width, layout.Boxes[i].Height = d.NodeExtent(&n)
		}
	}
	return layout
}

// DrawTreeAt draws the tree of a frame, with the upright stack if there is one.
func (d *Designer) DrawTreeAt(s *Stage, frame int) draw.Figure {
	nodeAt := func(i int) (model.Node, bool) { return model.NodeAt(s.Frames, i, frame) }
	tree := d.DrawNodes(d.layoutAt(s, frame), s.Steps[frame].Current, nodeAt)
	return draw.Beside(d.drawStack(s, frame), tree, StageGap)
}

// DrawTableAt draws the table of a frame, with the cell in use and its two headers marked.
func (d *Designer) DrawTableAt(s *Stage, frame int) draw.Figure {
	if s.table.Measured == nil {
		return draw.Figure{}
	}
	m := *s.table.Measured // a copy, since other frames may be drawn at the same time
	m.Artist, m.Header = d.Artist, slices.Clone(m.Header)
	m.Rows = model.RowsAt(s.Frames, m.Rows, frame, func(step, i int) model.Cell { return s.table.changes[step][i] })
	if place := s.Steps[frame].Cell; model.Holds(s.Frames, place) {
		if m.Header != nil {
			m.Header[place.Column].Mark = draw.HeaderInUse
		}
		if place.Column >= s.Table.RowHeaders && s.Table.RowHeaders > 0 {
			m.Rows[place.Row][0].Mark = draw.HeaderInUse
		}
	}
	var f draw.Figure
	for i, block := range s.table.blocks {
		f.Add(m.Draw(block, 0, len(m.Rows)), 0, float64(i)*(m.Height()+StageGap/2))
	}
	return f
}

func (d *Designer) DrawFrame(s *Stage, frame int) Page {
	d.Fail(d.Ctx.Err())
	panels := draw.Above(s.Key, d.DrawPanels(s, frame), StageGap)
	table := d.DrawTableAt(s, frame).Scaled(s.tableScale)
	f := s.arrange(d.DrawTreeAt(s, frame), panels, table)
	if d.Slide {
		f = f.Scaled(min(f.ScaleInto(d.SlideRoom(s.Title)), largestScale))
	}
	return Page{s.Title, f}
}
