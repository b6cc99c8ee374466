package slide

import (
	"math"
	"strings"

	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

// elements cuts a view into the parts that are poured onto sheets. Its own title is left out.
func (d *Designer) elements(v model.View) []element {
	switch v := v.(type) {
	case *model.Grid:
		return d.gridElements(v, "")
	case *model.Tree:
		return whole(d.DrawTree(v, d.LayOut(v)))
	case *model.Forest:
		return []element{d.forestElement(v)}
	case *model.Graph:
		return whole(d.DrawGraph(v)...)
	case *model.Railroad:
		return whole(d.DrawRailroad(v)...)
	case *model.Chart:
		return whole(d.DrawChart(v))
	}
	var all []element
	for _, b := range v.(*model.Document).Blocks {
		all = append(all, d.blockElements(b)...)
	}
	return all
}

// whole returns an element for each figure.
func whole(figures ...draw.Figure) []element {
	elements := make([]element, len(figures))
	for i, f := range figures {
		elements[i] = func(p *pouring) { p.put(fixed(f)) }
	}
	return elements
}

func (d *Designer) blockElements(b model.Block) []element {
	switch b := b.(type) {
	case *model.Grid:
		return d.gridElements(b, b.Title)
	case model.View:
		elements := d.elements(b)
		if title := model.TraitsOf(b).Title; title != "" {
			elements = append([]element{d.prose(model.Heading(model.Plain.As(title)))}, elements...)
		}
		return elements
	case model.Preformatted:
		return []element{d.typewritten(b)}
	}
	return []element{d.prose(b)}
}

// forestElement keeps the trees in one row, or lets each find its own place.
func (d *Designer) forestElement(f *model.Forest) element {
	row, trees := fixed(d.DrawForest(f)), d.DrawTrees(f, false)
	row.centred = true
	return func(p *pouring) {
		if !p.loose {
			p.put(row)
			return
		}
		p.merit *= 0.95
		for _, tree := range trees {
			next := fixed(tree)
			next.centred, next.ruled = true, true
			p.put(next)
		}
	}
}

// A word is a part of running text that is never broken, with the space after it.
type word struct {
	runs  []scene.Run
	width float64
}

func (d *Designer) words(t model.Text, bold bool) []word {
	const longest = 24 // columns; a longer word is broken
	var words []word
	text := t.String()
	for text != "" {
		end := strings.IndexByte(text, ' ') + 1
		if most := model.Prefix(text, longest); end == 0 || end > most+1 {
			end = most
		}
		runs := d.CellRuns(model.Slice(t, 0, end), bold)
		words = append(words, word{runs, d.Fonts.Width(draw.TextSize, runs...)})
		t, text = model.Slice(t, end, len(text)), text[end:]
	}
	return words
}

// prose returns a heading, paragraph or item as lines that fill the width of the style.
func (d *Designer) prose(b model.Block) element {
	_, isHeading := b.(model.Heading)
	words, indent := d.words(d.Shown(model.TextOf(b)), isHeading), 0.0
	if _, isItem := b.(model.Item); isItem {
		indent = draw.TextSize
	}
	drawLine := func(words []word, width float64, first bool) draw.Figure {
		var runs []scene.Run
		for _, w := range words {
			runs = appendRuns(runs, w.runs)
		}
		line := draw.Blank(scene.Size(width, draw.LineHeight))
		line.Put(draw.Label(indent, draw.LineHeight/2, draw.TextSize, scene.Start, runs...))
		if first && indent > 0 {
			line.Put(d.Words(0, draw.LineHeight/2, draw.TextSize, scene.Start, model.Muted.As("•")))
		}
		return line
	}
	return func(p *pouring) {
		for from, to := 0, 0; from < len(words); from = to {
			width := indent
			for to < len(words) && (to == from || width+words[to].width <= p.proseWidth) {
				width += words[to].width
				to++
			}
			line, first := words[from:to], from == 0
			// A short paragraph is not worth dividing between columns.
			const shortParagraph = 80 // words
			p.put(piece{
				Extent: scene.Size(math.Ceil(width), draw.LineHeight), joins: !first,
				leads: isHeading || to < len(words) && len(words) <= shortParagraph,
				draw:  func() draw.Figure { return drawLine(line, math.Ceil(width), first) },
			})
		}
	}
}

// appendRuns joins neighbours that look alike.
func appendRuns(runs, more []scene.Run) []scene.Run {
	areAlike := func(a, b scene.Run) bool {
		return a.Face == b.Face && a.Color == b.Color && a.Underline == b.Underline
	}
	for _, run := range more {
		last := len(runs) - 1
		if last >= 0 && areAlike(runs[last], run) {
			runs[last].Text += run.Text
		} else {
			runs = append(runs, run)
		}
	}
	return runs
}

// typewritten returns the lines as they are, in letters of one width.
func (d *Designer) typewritten(text model.Preformatted) element {
	var lines []piece
	for i, line := range model.VisibleLines(text) {
		run := scene.Run{Text: d.Short(line), Face: scene.Mono, Color: d.Ink}
		f := draw.Blank(scene.Size(math.Ceil(d.Fonts.Width(draw.TextSize, run)), draw.LineHeight))
		f.Put(draw.Label(0, draw.LineHeight/2, draw.TextSize, scene.Start, run))
		next := fixed(f)
		next.joins = i > 0
		lines = append(lines, next)
	}
	return func(p *pouring) {
		for _, line := range lines {
			p.put(line)
		}
	}
}

// gridElements returns a grid, with a caption over each of its pieces, and then its key.
func (d *Designer) gridElements(g *model.Grid, caption string) []element {
	elements := []element{d.gridElement(g, caption, false)}
	if g.Key != nil {
		elements = append(elements, d.keyElement(g.Key))
	}
	return elements
}

// gridElement divides a grid that is too wide into blocks of columns, and one that is too tall into runs of rows.
func (d *Designer) gridElement(g *model.Grid, caption string, aside bool) element {
	title := d.Heading(caption, draw.TextSize, scene.Bold, 0)
	if title.Height > 0 {
		title.Height += draw.PieceGap / 3
	}
	widest := d.Measure(g, model.CellWidth)
	byWrap := map[int]*draw.Measured{model.CellWidth: widest}
	return func(p *pouring) {
		if byWrap[p.wrap] == nil {
			byWrap[p.wrap] = d.Measure(g, p.wrap)
		}
		m := byWrap[p.wrap]
		// Wrapped cells are harder to read, and a table in parts is harder still.
		p.merit *= draw.WrapMerit(widest, m)
		blocks := m.Blocks(p.room.Width)
		p.merit *= math.Pow(float64(len(blocks)), -0.45)
		put := p.put
		if aside {
			put = p.putAside
		}
		for _, block := range blocks {
			ends := m.RowRuns(p.heightLeft()-title.Height, p.room.Height-title.Height, p.isFresh() || !aside)
			p.merit *= math.Pow(float64(len(ends)), -0.1/float64(len(blocks)))
			from := 0
			for _, to := range ends {
				first := from
				put(piece{
					Extent: scene.Size(max(m.WidthOf(block), title.Width), title.Height+m.HeightOf(first, to)),
					draw: func() draw.Figure {
						var f draw.Figure
						f.Add(title, 0, 0)
						f.Add(m.Draw(block, first, to), 0, title.Height)
						return f
					},
				})
				from, put = to, p.put
			}
		}
	}
}

// keyElement sets a key beside its grid. In a loose style it goes below, in as many columns as fit.
func (d *Designer) keyElement(key *model.Grid) element {
	aside, shapes := d.gridElement(key, "", true), d.keyShapes(key)
	return func(p *pouring) {
		for _, shape := range shapes {
			if p.loose && shape.Width <= p.room.Width && shape.Height <= p.heightLeft() {
				p.merit *= 0.95
				p.put(fixed(shape))
				return
			}
		}
		aside(p)
	}
}

// keyShapes returns a key in three columns, in two and in one.
func (d *Designer) keyShapes(key *model.Grid) []draw.Figure {
	var shapes []draw.Figure
	height := d.Measure(key, model.CellWidth).Height()
	for count := 3.0; count >= 1; count-- {
		shapes = append(shapes, d.drawKey(key, height/count+draw.LineHeight))
	}
	return shapes
}

// drawWithKey draws a whole grid with its key at the right.
func (d *Designer) drawWithKey(g *model.Grid) draw.Figure {
	const usualHeight = 400 // of a key; beside a taller grid it may be as tall as that
	f := d.Measure(g, model.CellWidth).Draw(model.AllColumns(g), 0, len(g.Rows))
	if g.Key != nil {
		f.Add(d.drawKey(g.Key, max(f.Height, usualHeight)), f.Width+draw.SheetColumnGap, 0)
	}
	return f
}

// drawKey draws a key in columns of at most some height.
func (d *Designer) drawKey(key *model.Grid, height float64) draw.Figure {
	const leastHeight = 4 * draw.LineHeight
	room := scene.Size(endless.Width, max(height, leastHeight))
	return d.pour(d.gridElements(key, ""), style{wrap: model.CellWidth}, room).sheets[0].draw()
}
