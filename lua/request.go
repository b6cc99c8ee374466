package lua

import (
	"maps"
	"math"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/grammar"
	"lookahead/engine/render"
	"lookahead/engine/tree"
	"lookahead/engine/view"
)

// This file turns the options of output into those of packages view and render.

// Every value takes these.
var (
	themeOption = option("theme", asText.offering(among(render.ThemeNames()...)),
		"The colours.").byDefault("light")
	transparentOption = option("transparent", asBool, "Leaves out the background.")
	scaleOption       = option("scale", asNumber, "Multiplies the size of a picture.")
	titleOption       = option("title", asText, "A title to put above the value.")
	slideOption       = option("slide", asBool,
		"Lays the value out on a 16:9 page, in the largest type that fits. LaTeX is then Beamer frames.")
	standaloneOption = option("standalone", asBool,
		"Makes LaTeX or HTML a whole document. That is the default for a saved HTML file.")
	rawCSVOption = option("raw", asBool,
		"Leaves CSV cells as they are, even if a spreadsheet would take them for formulas.")
	widthOption = option("width", asInteger, "The number of columns that text may fill.")
	colorOption = option("color", asBool, "Puts ANSI colours into text.")

	outputOptions = listed(themeOption, transparentOption, scaleOption, titleOption, slideOption, standaloneOption,
		rawCSVOption, widthOption, colorOption)
)

// A request is what a value is asked to show itself as.
type request struct {
	format render.Format
	// notation is a format that only grammars have, such as "yacc". It is usually empty.
	notation string
	view     view.Options
	render   render.Options
}

// isPicture reports whether the format draws, where others tabulate.
func (r request) isPicture() bool {
	switch r.format {
	case render.SVG, render.PNG, render.PDF, render.DOT:
		return true
	case render.LaTeX, render.HTML:
		return r.render.Slide
	}
	return false
}

// notations are the formats that only grammars have, by name and by extension.
var notations = map[string]string{
	"plain": "plain", "grammar": "plain",
	"bnf":  "bnf",
	"yacc": "yacc", "y": "yacc", "yy": "yacc",
}

// requestFor returns the request of render or save. The name is that of a format or an extension.
// Unless it is a grammar's own notation, the function format says what it means.
func (c *call) requestFor(name string, format func() (render.Format, error)) request {
	c.inherit()
	if own := notations[strings.ToLower(name)]; own != "" && c.member.class == aGrammar.class {
		r := c.request(render.PlainText)
		r.notation = own
		return r
	}
	return c.request(must(format())(c))
}

// request reads the options of output.
func (c *call) request(format render.Format) request {
	r := request{format: format, render: c.renderOptions()}
	r.view = view.Options{
		Conventions: c.conventions(),
		Synch:       synchOption.of(c),
		Nullable:    nullableOption.of(c),
		All:         allOption.of(c),
		Highlight:   c.highlight(),
		Width:       r.render.Width,
		TopLeft:     topOption.of(c) == "left",
		TopRight:    topOption.of(c) == "right",
		Figure:      r.isPicture() || format == render.LaTeX,
		Brackets:    format == render.PlainText,
	}
	r.view.Order = numbersOption.of(c)
	r.view.Numbers = r.view.Order != ""
	// A table that is too wide gets numbers in its cells, but not if they are refused, nor on a slide.
	if numbersOption.value(c) == glua.LFalse || r.render.Slide && r.isPicture() {
		r.view.Width = math.MaxInt
	}
	return r
}

// withCells returns the options for an LL table, whose cells the course may want as numbers.
func (c *call) withCells(o view.Options) view.Options {
	o.Numbers = o.Numbers || !numbersOption.isGiven(c) && cellsOption.of(c) == "number"
	return o
}

func (c *call) renderOptions() render.Options {
	return render.Options{
		Theme:       must(render.ParseTheme(themeOption.of(c)))(c),
		Scale:       scaleOption.of(c),
		Transparent: transparentOption.of(c),
		Title:       titleOption.of(c),
		Depth:       depthOption.of(c),
		AlignLeaves: alignOption.of(c),
		Standalone:  standaloneOption.of(c),
		Raw:         rawCSVOption.of(c),
		Epsilon:     epsilonOption.of(c),
		End:         eofOption.of(c),
		Slide:       slideOption.of(c),
		Width:       widthOption.of(c),
		Color:       colorOption.of(c),
	}
}

// highlight returns the test for the nodes to mark, or nil.
func (c *call) highlight() func(tree.Node) bool {
	chosen := []glua.LValue{highlightOption.value(c)}
	switch v := chosen[0].(type) {
	case *glua.LNilType:
		return nil
	case *glua.LFunction:
		return func(n tree.Node) bool { return glua.LVAsBool(c.apply(v, c.node(n))) }
	case *glua.LTable:
		chosen = c.array(v, "highlight")
	}
	nodes, names := make(map[tree.Node]bool), make(map[string]bool)
	for _, v := range chosen {
		if n, ok := ToTree(v); ok {
			nodes[n] = true
		} else {
			names[c.text(v, "what is to be highlighted")] = true
		}
	}
	var checked *grammar.Grammar
	return func(n tree.Node) bool {
		if checked == nil { // side by side, a name need only be of the first tree's grammar
			checked = n.Grammar()
			c.symbols(checked, c.strings(slices.Sorted(maps.Keys(names))), "highlight")
		}
		return nodes[n] || names[n.Name()]
	}
}
