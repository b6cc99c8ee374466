package draw

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lookahead/engine/render/internal/axis"
	"lookahead/engine/render/internal/job"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/scene"
)

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Lengths in a chart, in CSS pixels.
const (
	plotWidth, plotHeight = 680, 340
	tickSize              = 16 // of the numbers at an axis
	tickRow               = 20 // the height of a row of them
	markerSize            = 11
)

// A plot draws one chart. The origin is the top left corner of the area within its axes.
type plot struct {
	*Artist
	chart *model.Chart
	x, y  axis.Axis
	even  bool // the points are evenly spaced
	area  Figure
}

func (a *Artist) DrawChart(c *model.Chart) Figure {
	var values []float64
	for _, s := range c.Series {
		values = append(values, s.Y...)
	}
	p := plot{Artist: a, chart: c, even: c.X == nil || c.Bars}
	p.x, p.y = axis.New(c.X, c.LogX, false), axis.New(values, c.LogY, c.Bars)
	p.drawAxes()
	for s := range c.Series {
		if c.Bars {
			p.drawBars(s)
		} else {
			p.drawLine(s)
		}
	}
	return Above(p.drawLegend(), a.cropped(p.area.Items), PieceGap/2)
}

// xOf returns the place of point i.
func (p *plot) xOf(i int) float64 {
	if p.even {
		return (float64(i) + 0.5) * plotWidth / float64(len(p.chart.Labels))
	}
	return p.x.Share(p.chart.X[i]) * plotWidth
}

func (p *plot) yOf(value float64) float64 { return (1 - p.y.Share(value)) * plotHeight }

func (p *plot) tickLabel(text string) scene.Run { return scene.Run{Text: text, Color: p.Ink} }

// tickX draws a tick of the x axis, with its text in a row counted from 0.
func (p *plot) tickX(x float64, text string, row int) {
	p.area.Put(scene.Rule(x, plotHeight, 0, 6, p.Edge, edgePen))
	p.area.Put(Label(x, plotHeight+tickRow*float64(row+1), tickSize, scene.Middle, p.tickLabel(text)))
}

func (p *plot) drawAxes() {
	for _, tick := range p.y.Ticks {
		p.area.Put(scene.Rule(0, p.yOf(tick.Value), plotWidth, 0, p.Rule, 1))
		p.area.Put(Label(-10, p.yOf(tick.Value), tickSize, scene.End, p.tickLabel(tick.Text)))
	}
	p.area.Put(scene.Rule(0, 0, 0, plotHeight, p.Edge, edgePen))
	p.area.Put(scene.Rule(0, plotHeight, plotWidth, 0, p.Edge, edgePen))
	rows := 1
	if p.even {
		rows = p.drawLabels()
	} else {
		for _, tick := range p.x.Ticks {
			p.tickX(p.x.Share(tick.Value)*plotWidth, tick.Text, 0)
		}
	}
	if p.chart.XName != "" {
		name := scene.Run{Text: p.Short(p.chart.XName), Face: scene.Bold, Color: p.Ink}
		p.area.Put(Label(plotWidth/2, plotHeight+tickRow*float64(rows)+28, TextSize, scene.Middle, name))
	}
}

// drawLabels draws the labels of evenly spaced points, and returns how many rows they take. Labels that
// would collide take turns in a few rows. If that is not enough, only some of them are shown.
func (p *plot) drawLabels() (rows int) {
	const mostRows, longest, gap = 3, 32, 8
	count := len(p.chart.Labels)
	texts, widths := make([]string, count), make([]float64, count)
	for i, text := range p.chart.Labels {
		texts[i] = model.Shortened(model.Plain.As(p.Short(text)), longest, model.CutEnd).String()
		widths[i] = p.Fonts.Width(tickSize, p.tickLabel(texts[i])) + gap
		if texts[i] != model.Visible(text) {
			p.Note(job.CutNote)
		}
	}
	collide := func(apart int) bool {
		for i := apart; i < count; i++ {
			if (widths[i-apart]+widths[i])/2 > p.xOf(i)-p.xOf(i-apart) {
				return true
			}
		}
		return false
	}
	for rows = 1; rows <= mostRows; rows++ {
		if !collide(rows) {
			for i, text := range texts {
				p.tickX(p.xOf(i), text, i%rows)
			}
			return rows
		}
	}
	every := int(math.Ceil(slices.Max(widths) * float64(count) / plotWidth))
	p.Note(fmt.Sprintf("the labels of the x axis have no room side by side, so one in %d is shown", every))
	for i := 0; i < count; i += every {
		p.tickX(p.xOf(i), texts[i], 0)
	}
	return 1
}

// colorOf returns the colour of a series. In print, bars are greys, and lines differ by their markers alone.
func (p *plot) colorOf(series int) scene.Color {
	colors := []scene.Color{p.Nonterminal.Line, p.Terminal.Line, p.Changed.Line, p.Accent.Line, p.Wrong.Line, p.Muted}
	if p.Theme == model.Print && p.chart.Bars {
		colors = []scene.Color{p.Muted, p.shade, p.StrongRule, p.Paper, p.Ink}
	}
	return colors[series%len(colors)]
}

// marker returns the sign of a series: its bar, or one of four shapes that are first filled and then hollow.
func (p *plot) marker(series int, centre scene.Point) scene.Item {
	const half = markerSize / 2.0
	it := scene.Item{X: centre.X - half, Y: centre.Y - half, W: markerSize, H: markerSize, Fill: p.colorOf(series)}
	if p.chart.Bars {
		it.Stroke, it.Pen = p.Edge, 1
		return it
	}
	switch series % 4 {
	case 0:
		it.Corner = half
	case 2:
		it.Kind = scene.Triangle
	case 3:
		it.Kind, it.Corner = scene.Octagon, half
	}
	it.Stroke, it.Pen = it.Fill, edgePen
	if series%8 >= 4 {
		it.Fill = p.Background()
	}
	return it
}

func (p *plot) drawLine(series int) {
	const mostMarkers = 40
	values := p.chart.Series[series].Y
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	order = slices.DeleteFunc(order, func(i int) bool { return !isFinite(p.xOf(i)) })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.xOf(a), p.xOf(b)) })
	var markers []scene.Item
	var corners []scene.Point
	endLine := func() {
		if len(corners) > 1 {
			line := scene.Item{Kind: scene.Curve, Points: scene.Rounded(0, corners...)}
			line.Stroke, line.Pen = p.colorOf(series), 2.5
			p.area.Put(line)
		}
		corners = nil
	}
	for k, i := range order {
		if !isFinite(values[i]) {
			endLine()
			continue
		}
		corners = append(corners, scene.At(p.xOf(i), p.yOf(values[i])))
		if len(corners) == 1 || k%(1+len(order)/mostMarkers) == 0 {
			markers = append(markers, p.marker(series, corners[len(corners)-1]))
		}
	}
	endLine()
	p.area.Put(markers...)
}

func (p *plot) drawBars(series int) {
	const widest = 90
	count := float64(len(p.chart.Series))
	width := min(0.75*plotWidth/float64(len(p.chart.Labels))/count, widest)
	base := float64(plotHeight)
	if !p.chart.LogY {
		base = p.yOf(0)
	}
	for i, value := range p.chart.Series[series].Y {
		if isFinite(value) {
			bar := p.marker(series, scene.Point{})
			bar.X, bar.W = p.xOf(i)+(float64(series)-count/2)*width, width
			bar.Y, bar.H = min(p.yOf(value), base), math.Abs(p.yOf(value)-base)
			p.area.Put(bar)
		}
	}
}

// drawLegend returns the names of the series, in rows no wider than the chart.
func (p *plot) drawLegend() Figure {
	var all, row Figure
	for i, s := range p.chart.Series {
		entry := Figure{Items: []scene.Item{p.marker(i, scene.At(markerSize/2, LineHeight/2))}}
		entry.Add(p.TextLines([]model.Text{model.Plain.As(s.Name)}, TextSize), markerSize+8, 0)
		if row.Width+entry.Width > plotWidth {
			all, row = Above(all, row, 0), Figure{}
		}
		row = Beside(row, entry, SheetColumnGap)
	}
	return Above(all, row, 0)
}
