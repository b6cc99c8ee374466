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

// mostColumns is as many as a spreadsheet has.
const mostColumns = 16_384

// A gridValue is a script's own table.
type gridValue struct {
	header  []string
	exact   *render.Grid
	numbers [][]float64 // by row and column; NaN where a cell holds no number
}

var (
	headerOption = option("header", asNames, "An array of the names of the columns.")
	digitsOption = option("digits", readBy(readDigits),
		"The significant digits to which long numbers are rounded, except in CSV and JSON.").byDefault(3)
)

func readDigits(c *call, v glua.LValue, what string) int {
	const most = 17
	digits := c.integer(v, what)
	if digits < 1 || digits > most {
		c.fail("%s must lie between 1 and %d", what, most)
	}
	return digits
}

func gridFunction() *member {
	return function(member{
		name: "grid", params: listed(rawArg("rows")), returns: aGrid,
		about: "Makes a table of a script's own rows, to print, save or plot. " +
			"A row is an array, or a record whose keys are the names of the columns.",
		options: listed(headerOption),
		example: `print(ll.grid({ {"a", 1}, {"b", 2.5} }, {header = {"name", "value"}}))`,
	}, newGrid)
}

func gridClass() *class {
	return define(aGrid, class{
		name: "grid", variable: "grid", task: batchTask,
		about:          "The table that ll.grid makes.",
		show:           shows(func(c *call, g *gridValue, r request) picture { return picture{view: g.shown(c, r)} }),
		showOptions:    listed(digitsOption),
		ignoredOptions: append(listed(nullableOption), treeOptions...),
		members:        []*member{plotMethod()},
	})
}

func newGrid(c *call) {
	g := &gridValue{header: headerOption.of(c), exact: new(render.Grid)}
	for _, name := range g.header {
		g.exact.Columns = append(g.exact.Columns, render.Column{Header: render.Plain.As(name), Align: render.Right})
	}
	for _, v := range c.array(c.arg(1), "the rows") {
		row, ok := v.(*glua.LTable)
		if !ok {
			c.wrongType(v, "each row", "a table")
		}
		g.addRow(c, row)
	}
	c.give(c.wrap(aGrid, g))
}

func (g *gridValue) addRow(c *call, row *glua.LTable) {
	var cells []render.Cell
	var numbers []float64
	for key, value := range entries(row) {
		column := g.columnFor(c, key)
		for len(cells) <= column {
			cells, numbers = append(cells, render.Cell{}), append(numbers, math.NaN())
		}
		for len(g.exact.Columns) <= column {
			g.exact.Columns = append(g.exact.Columns, render.Column{Align: render.Right})
		}
		cells[column] = c.cellOf(value)
		if n, isNumber := value.(glua.LNumber); isNumber {
			numbers[column] = float64(n)
		} else {
			g.exact.Columns[column].Align = render.Left
		}
	}
	g.exact.Rows, g.numbers = append(g.exact.Rows, cells), append(g.numbers, numbers)
}

// columnFor returns the column for a key of the next row. A number is a position,
// unless it lies past the header and is one of its names, as a year may be.
func (g *gridValue) columnFor(c *call, key glua.LValue) int {
	named := slices.Index(g.header, key.String())
	n, _ := key.(glua.LNumber)
	isPosition := n >= 1 && n <= mostColumns && n == glua.LNumber(int(n))
	if isPosition && (named < 0 || int(n) <= len(g.header)) {
		return int(n) - 1
	}
	if named < 0 {
		hint := source.Suggest(key.String(), g.header)
		if g.header == nil {
			hint = fmt.Sprintf("; name the columns, as in ll.grid(rows, {header = {%q, …}})", key.String())
		}
		row := len(g.numbers) + 1
		c.fail("row %d has the key %s, which is not in the header%s", row, source.Printable(key.String()), hint)
	}
	return named
}

// column returns the numbers of a column, with NaN for any other cell.
func (g *gridValue) column(column int) []float64 {
	numbers := slices.Repeat([]float64{math.NaN()}, len(g.numbers))
	for r, row := range g.numbers {
		if column < len(row) {
			numbers[r] = row[column]
		}
	}
	return numbers
}

// cellAt returns a cell of a row that may be short.
func cellAt(row []render.Cell, column int) render.Cell {
	if column < len(row) {
		return row[column]
	}
	return render.Cell{}
}

// shown returns the grid for a format. People get rounded numbers, and programs exact ones.
func (g *gridValue) shown(c *call, r request) *render.Grid {
	digits := digitsOption.of(c)
	if r.format == render.CSV || r.format == render.JSON {
		return g.exact
	}
	rounded := *g.exact
	rounded.Rows = make([][]render.Cell, len(g.exact.Rows))
	for r, row := range g.exact.Rows {
		rounded.Rows[r] = slices.Clone(row)
	}
	for column := range rounded.Columns {
		for r, text := range roundColumn(g.column(column), digits, digitsOption.isGiven(c)) {
			if text != "" {
				rounded.Rows[r][column] = render.Cell{Lines: []render.Text{render.Plain.As(text)}, Literal: true}
			}
		}
	}
	return &rounded
}

// roundColumn writes the numbers with one count of decimals, which gives each its significant digits.
// It returns nil if none is long enough to need that, and "" for what is no finite number.
func roundColumn(numbers []float64, digits int, always bool) []string {
	const (
		short        = 4    // decimals that are no trouble to read
		mostDecimals = 6    // beyond the significant digits that were asked for; smaller numbers get an exponent
		huge         = 1e15 // larger numbers get one too
	)
	// needed gives the decimals that show the significant digits of x.
	needed := func(x float64) int { return digits - 1 - int(math.Floor(math.Log10(math.Abs(x)))) }
	needsExponent := func(x float64) bool {
		return x != 0 && (needed(x) >= mostDecimals+digits-1 || math.Abs(x) >= huge)
	}
	isLong, decimals := always, 0
	for _, x := range numbers {
		if !isFinite(x) || x == 0 {
			continue
		}
		own := decimalsOf(x)
		isLong = isLong || own > short
		if !needsExponent(x) {
			decimals = max(decimals, min(needed(x), own))
		}
	}
	if !isLong {
		return nil
	}
	texts := make([]string, len(numbers))
	for i, x := range numbers {
		switch {
		case !isFinite(x):
		case needsExponent(x):
			texts[i] = strconv.FormatFloat(x, 'g', digits, 64)
		default:
			texts[i] = strconv.FormatFloat(x, 'f', decimals, 64)
		}
	}
	return texts
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// decimalsOf returns how many decimals x has in the 14 digits that Lua prints.
func decimalsOf(x float64) int {
	printed, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 14, 64), 64)
	_, decimals, _ := strings.Cut(strconv.FormatFloat(printed, 'f', -1, 64), ".")
	return len(decimals)
}
