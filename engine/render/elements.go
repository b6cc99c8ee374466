package render

import (
	"math"
	"strings"

	"lookahead/engine/render/internal/scene"
)

// elements cuts a view into the parts that are poured onto sheets. Its own title is left out.
func (j *job) elements(v View) []element {
	switch v := v.(type) {
	case *Grid:
		return j.gridElements(v, "")
	case *Tree:
		return whole(j.drawTree(v, j.layOut(v)))
	case *Forest:
		return []element{j.forestElement(v)}
	case *Graph:
		return whole(j.drawGraph(v)...)
	case *Railroad:
		return whole(j.drawRailroad(v)...)
	case *Chart:
		return whole(j.drawChart(v))
	}
	var all []element
	for _, b := range v.(*Document).Blocks {
		all = append(all, j.blockElements(b)...)
	}
	return all
}

// whole returns an element for each figure.
func whole(figures ...figure) []element {
	elements := make([]element, len(figures))
	for i, f := range figures {
		elements[i] = func(p *pouring) { p.put(fixed(f)) }
	}
	return elements
}

// textOf returns the text of a block that is no view.
func textOf(b Block) Text {
	switch b := b.(type) {
	case Heading:
		return Text(b)
	case Paragraph:
		return Text(b)
	case Item:
		return Text(b)
	case Preformatted:
		return Plain.As(string(b))
	}
	return nil
}

func (j *job) blockElements(b Block) []element {
	switch b := b.(type) {
	case *Grid:
		return j.gridElements(b, b.Title)
	case View:
		elements := j.elements(b)
		if title := traitsOf(b).title; title != "" {
			elements = append([]element{j.prose(Heading(Plain.As(title)))}, elements...)
		}
		return elements
	case Preformatted:
		return []element{j.typewritten(b)}
	}
	return []element{j.prose(b)}
}

// forestElement keeps the trees in one row, or lets each find its own place.
func (j *job) forestElement(f *Forest) element {
	row, trees := fixed(j.drawForest(f)), j.drawTrees(f, false)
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

func (j *job) words(t Text, bold bool) []word {
	const longest = 24 // columns; a longer word is broken
	var words []word
	text := t.String()
	for text != "" {
		end := strings.IndexByte(text, ' ') + 1
		if most := prefix(text, longest); end == 0 || end > most+1 {
			end = most
		}
		runs := j.cellRuns(t.slice(0, end), bold)
		words = append(words, word{runs, j.fonts.Width(textSize, runs...)})
		t, text = t.slice(end, len(text)), text[end:]
	}
	return words
}

// prose returns a heading, paragraph or item as lines that fill the width of the style.
func (j *job) prose(b Block) element {
	_, isHeading := b.(Heading)
	words, indent := j.words(j.shown(textOf(b)), isHeading), 0.0
	if _, isItem := b.(Item); isItem {
		indent = textSize
	}
	draw := func(words []word, width float64, first bool) figure {
		var runs []scene.Run
		for _, w := range words {
			runs = appendRuns(runs, w.runs)
		}
		text := label(indent, lineHeight/2, textSize, scene.Start, runs...)
		line := figure{extent{width, lineHeight}, []scene.Item{text}}
		if first && indent > 0 {
			line.items = append(line.items, label(0, lineHeight/2, textSize, scene.Start, j.runs(Muted.As("•"))...))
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
				extent: extent{math.Ceil(width), lineHeight}, joins: !first,
				leads: isHeading || to < len(words) && len(words) <= shortParagraph,
				draw:  func() figure { return draw(line, math.Ceil(width), first) },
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
func (j *job) typewritten(text Preformatted) element {
	var lines []piece
	for i, line := range text.lines() {
		run := scene.Run{Text: j.short(line), Face: scene.Mono, Color: j.ink}
		size := extent{math.Ceil(j.fonts.Width(textSize, run)), lineHeight}
		next := fixed(figure{size, []scene.Item{label(0, lineHeight/2, textSize, scene.Start, run)}})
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
func (j *job) gridElements(g *Grid, caption string) []element {
	elements := []element{j.gridElement(g, caption, false)}
	if g.Key != nil {
		elements = append(elements, j.keyElement(g.Key))
	}
	return elements
}

// gridElement divides a grid that is too wide into blocks of columns, and one that is too tall into runs of rows.
func (j *job) gridElement(g *Grid, caption string, aside bool) element {
	title := j.heading(caption, textSize, scene.Bold, 0)
	if title.height > 0 {
		title.height += pieceGap / 3
	}
	widest := j.measure(g, cellWidth)
	byWrap := map[int]*measured{cellWidth: widest}
	return func(p *pouring) {
		if byWrap[p.wrap] == nil {
			byWrap[p.wrap] = j.measure(g, p.wrap)
		}
		m := byWrap[p.wrap]
		// Wrapped cells are harder to read, and a table in parts is harder still.
		p.merit *= wrapMerit(widest, m)
		blocks := m.blocks(p.room.width)
		p.merit *= math.Pow(float64(len(blocks)), -0.45)
		put := p.put
		if aside {
			put = p.putAside
		}
		for _, block := range blocks {
			ends := m.runs(p.heightLeft()-title.height, p.room.height-title.height, p.isFresh() || !aside)
			p.merit *= math.Pow(float64(len(ends)), -0.1/float64(len(blocks)))
			from := 0
			for _, to := range ends {
				first := from
				put(piece{
					extent: extent{max(m.widthOf(block), title.width), title.height + m.heightOf(first, to)},
					draw: func() figure {
						var f figure
						f.add(title, 0, 0)
						f.add(m.draw(block, first, to), 0, title.height)
						return f
					},
				})
				from, put = to, p.put
			}
		}
	}
}

// keyElement sets a key beside its grid. In a loose style it goes below, in as many columns as fit.
func (j *job) keyElement(key *Grid) element {
	aside, shapes := j.gridElement(key, "", true), j.keyShapes(key)
	return func(p *pouring) {
		for _, shape := range shapes {
			if p.loose && shape.width <= p.room.width && shape.height <= p.heightLeft() {
				p.merit *= 0.95
				p.put(fixed(shape))
				return
			}
		}
		aside(p)
	}
}

// keyShapes returns a key in three columns, in two and in one.
func (j *job) keyShapes(key *Grid) []figure {
	var shapes []figure
	height := j.measure(key, cellWidth).height()
	for count := 3.0; count >= 1; count-- {
		shapes = append(shapes, j.drawKey(key, height/count+lineHeight))
	}
	return shapes
}

// drawWithKey draws a whole grid with its key at the right.
func (j *job) drawWithKey(g *Grid) figure {
	const usualHeight = 400 // of a key; beside a taller grid it may be as tall as that
	f := j.measure(g, cellWidth).drawAll()
	if g.Key != nil {
		f.add(j.drawKey(g.Key, max(f.height, usualHeight)), f.width+sheetColumnGap, 0)
	}
	return f
}

// drawKey draws a key in columns of at most some height.
func (j *job) drawKey(key *Grid, height float64) figure {
	const leastHeight = 4 * lineHeight
	room := extent{endless.width, max(height, leastHeight)}
	return j.pour(j.gridElements(key, ""), style{wrap: cellWidth}, room).sheets[0].draw()
}
