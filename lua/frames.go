package lua

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
	"lookahead/engine/parse"
	"lookahead/engine/render"
	"lookahead/engine/tree"
	"lookahead/engine/view"
)

// A framesValue makes its frames anew for the options of each output.
type framesValue struct {
	count int
	make  func(c *call, o view.Options) (*render.Frames, error)
}

func framesOfTrace(t *parse.Trace, expansionsOnly bool) *framesValue {
	return &framesValue{view.NumFrames(t, expansionsOnly), func(c *call, o view.Options) (*render.Frames, error) {
		return view.Frames(c.ctx, t, expansionsOnly, o)
	}}
}

func framesOfDerivation(_ *call, d *tree.Derivation) *framesValue {
	return &framesValue{max(len(d.Steps), 1), func(c *call, _ view.Options) (*render.Frames, error) {
		return view.DerivationFrames(c.ctx, d)
	}}
}

// countedFrames makes the frames once, to count them.
func (c *call) countedFrames(make func(*call, view.Options) (*render.Frames, error)) *framesValue {
	return &framesValue{len(must(make(c, view.Options{}))(c).Steps), make}
}

func (c *call) giveFrames(f *framesValue) { c.give(c.wrap(someFrames, f)) }

// steps adapts a typed function to class.frames.
func steps[T any](frames func(*call, T) *framesValue) func(*call, any) *framesValue {
	return func(c *call, self any) *framesValue { return frames(c, self.(T)) }
}

// framesMethod declares the method that gives what step shows.
func framesMethod(about, example string) *member {
	return method(member{name: "frames", returns: someFrames, hasConventions: true, about: about, example: example},
		func(c *call, self any) { c.giveFrames(c.member.class.frames(c, self)) })
}

// giveSteps answers the REPL's step, which passes the width and the height of
// its screen. It gives the number of frames, and a function from a number to a frame's text.
func (c *call) giveSteps(self any) {
	// The usual limit is for frames that are saved. Here only one is drawn at a time.
	const mostSteps = 10_000
	c.ctx = limit.Frames.Set(c.ctx, max(limit.Frames.Value(c.ctx), mostSteps))
	f := c.member.class.frames(c, self)
	c.inherit()
	r := c.request(render.PlainText)
	r.render.Color = c.showsColor()
	r.render.Width, r.render.Height = c.integer(c.arg(1), "the width"), c.integer(c.arg(2), "the height")
	frames := must(f.make(c, c.withCells(r.view)))(c)
	reel := must(render.NewReel(c.ctx, frames, render.PlainText, r.render))(c)
	page := function(member{name: "step", params: listed(rawArg("n")), class: theModule.class}, func(c *call) {
		frame := must(reel.Frame(c.ctx, c.integer(c.arg(1), "the step")-1))(c)
		c.give(glua.LString(strings.TrimSuffix(string(frame.Data), "\n")))
	})
	c.give(glua.LNumber(reel.Len()), c.function(c.L, page))
}

var tableOption = option("table", asBool, "Shows the table in the frames of a parse.").byDefault(true)

func framesClass() *class {
	options := listed(depthOption, alignOption, tableOption, keyOption, nullableOption)
	return define(someFrames, class{
		name: "series of frames", variable: "frames", task: outputTask,
		about: "Pictures of the steps of a process, all of one size. #frames is their number. " +
			"A path with %d or %02d saves a file for each. An HTML file is one page that steps. " +
			"LaTeX is Beamer overlays, and a PDF has a page for each frame.",
		show:        shows(showFrames),
		showOptions: slices.Concat(cellOptions, options),
		length:      func(self any) int { return self.(*framesValue).count },
		frames:      steps(func(_ *call, f *framesValue) *framesValue { return f }),
	})
}

func showFrames(c *call, f *framesValue, r request) picture {
	frames := must(f.make(c, c.withCells(r.view)))(c)
	if !tableOption.of(c) && frames.Tree != nil {
		frames.Table = nil
	}
	if frames.Table != nil {
		c.applyKeyOption(frames.Table)
	}
	return picture{view: frames}
}
