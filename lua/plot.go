package lua

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/render"
	"lookahead/engine/source"
)

var (
	xOption     = rawOption("x", "The column along the bottom. The default is the first.")
	yOption     = rawOption("y", "A column or an array of columns. The default is all the others that hold numbers.")
	chartOption = option("kind", oneOf("line", "bar"), "The kind of chart.").byDefault("line")
	logOption   = option("log", orTrue(oneOf("x", "y", "xy"), "y"), "The axes that are logarithmic.")
)

func plotMethod() *member {
	return method(member{
		name: "plot", returns: aFigure,
		about: "A chart of some columns. Give each column by its name or its number. " +
			"As text, the chart is the table of those columns.",
		options: listed(xOption, yOption, chartOption, logOption),
		example: `local grid = ll.grid({ {1, 2}, {2, 8}, {3, 30} }, {header = {"tokens", "moves"}})` + "\n" +
			`grid:plot{x = "tokens", y = "moves", log = true}:save("moves.svg")`,
	}, plot)
}

func plot(c *call, g *gridValue) {
	x, ys := g.plotted(c)
	chart := g.newChart(c, x)
	for _, y := range ys {
		chart.Series = append(chart.Series, g.series(c, y))
	}
	show := func(c *call, r request) picture {
		own := chart
		own.Table = columnsOf(g.shown(c, r), append([]int{x}, ys...))
		for _, row := range own.Table.Rows {
			own.Labels = append(own.Labels, slices.Concat(row[0].Lines...).String())
		}
		return picture{view: &own}
	}
	text := request{format: render.PlainText}
	c.rendered(show(c, text), text) // to report mistakes now
	c.giveFigure(show)
}

// newChart returns a chart with its axes, and with the column x along the bottom.
func (g *gridValue) newChart(c *call, x int) render.Chart {
	chart := render.Chart{XName: g.name(x), Bars: chartOption.of(c) == "bar"}
	axes := logOption.of(c)
	chart.LogX, chart.LogY = strings.Contains(axes, "x"), strings.Contains(axes, "y")
	xs := g.column(x)
	if !chart.Bars && !slices.ContainsFunc(xs, math.IsNaN) {
		chart.X = xs
	} else if chart.LogX {
		name := source.Printable(chart.XName)
		c.fail("plot: a logarithmic x axis needs lines, and a number in every row of %s", name)
	}
	return chart
}

// series returns the numbers of a column, and tells the user of the first cell that holds something else.
func (g *gridValue) series(c *call, column int) render.Series {
	series := render.Series{Name: g.name(column), Y: g.column(column)}
	for r, value := range series.Y {
		if !isFinite(value) && cellAt(g.exact.Rows[r], column).Lines != nil {
			name := source.Printable(series.Name)
			c.note(fmt.Sprintf("%s has no finite number in row %d, so the chart has a gap", name, r+1))
			break
		}
	}
	return series
}

func (g *gridValue) name(column int) string {
	if column < len(g.header) {
		return g.header[column]
	}
	return "column " + strconv.Itoa(column+1)
}

// columnOf reads the name or the number of a column, and returns its index.
func (g *gridValue) columnOf(c *call, v glua.LValue, what string) int {
	if v.Type() == glua.LTNumber {
		n := c.integer(v, what)
		if n < 1 || n > len(g.exact.Columns) {
			c.fail("plot: there is no column %d; the grid has %d", n, len(g.exact.Columns))
		}
		return n - 1
	}
	name := c.text(v, what)
	if !slices.Contains(g.header, name) {
		c.fail("plot: there is no column %s%s", source.Printable(name), source.Suggest(name, g.header))
	}
	return slices.Index(g.header, name)
}

// plotted returns the column for x, and those for y.
func (g *gridValue) plotted(c *call) (x int, ys []int) {
	if xOption.isGiven(c) {
		x = g.columnOf(c, xOption.value(c), "x")
	}
	hasNumbers := func(column int) bool { return slices.ContainsFunc(g.column(column), isFinite) }
	chosen := []glua.LValue{yOption.value(c)}
	switch chosen[0].Type() {
	case glua.LTNil:
		chosen = nil
		for column := range g.exact.Columns {
			if column != x && hasNumbers(column) {
				ys = append(ys, column)
			}
		}
	case glua.LTTable:
		chosen = c.array(chosen[0], "y")
	}
	for _, v := range chosen {
		y := g.columnOf(c, v, "y")
		if !hasNumbers(y) {
			c.fail("plot: %s holds no number", source.Printable(g.name(y)))
		}
		ys = append(ys, y)
	}
	if len(ys) == 0 {
		c.fail("plot: there is no column of numbers to draw")
	}
	return x, ys
}

// columnsOf returns a grid of some of the columns of another.
func columnsOf(grid *render.Grid, columns []int) *render.Grid {
	part := &render.Grid{Rows: make([][]render.Cell, len(grid.Rows))}
	for _, column := range columns {
		part.Columns = append(part.Columns, grid.Columns[column])
		for r, row := range grid.Rows {
			part.Rows[r] = append(part.Rows[r], cellAt(row, column))
		}
	}
	return part
}
