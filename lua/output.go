package lua

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/limit"
	"lookahead/engine/render"
	"lookahead/lua/internal/vm"
)

// A picture is what a value shows: a view, or text that is already in the format asked for.
type picture struct {
	view render.View
	text string
}

// picture returns the picture of a view, or raises err.
func (c *call) picture(v render.View, err error) picture {
	c.check(err)
	return picture{view: v}
}

// formatArg may also be an extension, or one of a grammar's notations.
var formatArg = argument("[format]", "the format", asText.offering(among(render.Formats()...))).byDefault("text")

// outputMethods declares the methods that every value has.
func outputMethods(cl *class) []*member {
	options := slices.Concat(cl.showOptions, outputOptions)
	return under(outputTask,
		method(member{
			name: "render", params: listed(formatArg), returns: aString, hasConventions: true,
			about:   "The value as a string in some format.",
			options: options, ignoredOptions: cl.ignoredOptions,
			example: `print(t:render("markdown"))`,
		}, renderValue),
		method(member{
			name: "save", params: listed(pathArg), hasConventions: true,
			about: "Saves the value in the format of the path's extension. Missing folders are made. " +
				"It gives the path, or an array of paths if it saves numbered files.",
			options: options, ignoredOptions: cl.ignoredOptions,
			example: `r.tree:save("tree.svg", {theme = "dark", align_leaves = true})`,
		}, func(c *call, self any) { c.give(c.save(self, pathArg.of(c))) }),
		method(member{
			name: "show", hasConventions: true,
			about:   "Opens a picture of the value in the system's viewer.",
			options: options, ignoredOptions: cl.ignoredOptions,
			example: `r.tree:show{align_leaves = true}`,
		}, showInViewer),
	)
}

func isOutput(m *member) bool { return m.name == "render" || m.name == "save" || m.name == "show" }

func renderValue(c *call, self any) {
	name := formatArg.of(c)
	r := c.requestFor(name, func() (render.Format, error) { return render.ParseFormat(name) })
	c.give(glua.LString(c.rendered(c.member.class.show(c, self, r), r)))
}

// rendered returns the text of a picture, and tells the user its notes.
func (c *call) rendered(p picture, r request) string {
	if p.view == nil {
		return p.text
	}
	out := must(render.Render(c.ctx, p.view, r.format, r.render))(c)
	c.notes(out.Notes)
	return string(out.Data)
}

// printed is tostring(v). Of the options, it goes by the conventions alone.
func (c *call) printed(cl *class, self any) string {
	own := *c
	own.options = nil
	own.inherit()
	r := own.request(render.PlainText)
	return strings.TrimSuffix(own.rendered(cl.show(&own, self, r), r), "\n")
}

// showsColor reports whether text that is meant for standard output may have colours.
func (c *call) showsColor() bool {
	return os.Getenv("NO_COLOR") == "" && takesEscapes(vm.HostOf(c.L).Stdout)
}

// echoed is the text of a value for a screen of the size that the REPL passes.
func (c *call) echoed(cl *class, self any) string {
	width, height := c.integer(c.arg(1), "the width"), c.integer(c.arg(2), "the height")
	// A report of a few screens is worth scrolling for; only what is far longer is cut to one.
	longest := 3 * height
	c.inherit()
	r := c.request(render.PlainText)
	r.view.Most, r.view.Width = longest+1, width
	r.render.Width, r.render.Color = width, c.showsColor()
	text := strings.TrimSuffix(c.rendered(cl.show(c, self, r), r), "\n")
	if lines := strings.SplitN(text, "\n", longest+1); len(lines) > longest {
		return strings.Join(lines[:height], "\n") + "\n… cut short; print(_) shows all of it, and _:save(path) saves it"
	}
	return text
}

// save writes a value to a file, or to numbered files. It returns the path or the paths.
func (c *call) save(self any, path string) glua.LValue {
	extension := strings.TrimPrefix(filepath.Ext(path), ".")
	r := c.requestFor(extension, func() (render.Format, error) { return render.FormatOf(path) })
	if r.format == render.HTML {
		r.render.Standalone = standaloneOption.or(c, true)
	}
	p := c.member.class.show(c, self, r)
	isNumbered := frameNumber().MatchString(path)
	isOnePage := r.format == render.SVG || r.format == render.PNG
	frames, areFrames := p.view.(*render.Frames)
	_, isTree := p.view.(*render.Tree)
	switch {
	case areFrames && isNumbered:
		return c.saveReel(must(render.NewReel(c.ctx, frames, r.format, r.render))(c), path)
	case areFrames && (isOnePage || r.format == render.DOT):
		c.fail("each frame is a file of its own, so the path needs a place for its number, as in %s-%%02d.%s",
			strings.TrimSuffix(path, "."+extension), extension)
	case isNumbered && r.render.Slide && (isOnePage || r.format == render.PDF):
		return c.saveReel(must(render.NewSlides(c.ctx, p.view, r.format, r.render))(c), path)
	case isTree && (r.format == render.DOT || r.format == render.JSON || r.format == render.SExpr):
		c.saveStreaming(p.view, r, path)
	default:
		c.check(vm.HostOf(c.L).WriteFile(path, []byte(c.rendered(p, r))))
	}
	return glua.LString(path)
}

// saveStreaming writes a view as it is rendered, so that a tree of any size need not fit in memory twice.
func (c *call) saveStreaming(v render.View, r request, path string) {
	var notes []string
	c.check(vm.HostOf(c.L).StreamFile(path, func(w io.Writer) (err error) {
		notes, err = render.Write(c.ctx, w, v, r.format, r.render)
		return err
	}))
	c.notes(notes)
}

// frameNumber matches the place for a number in a path.
func frameNumber() *regexp.Regexp { return regexp.MustCompile(`%(0[1-9])?d`) }

// saveReel draws all frames before it writes any, so that a failure does not leave a mix of old and new.
func (c *call) saveReel(reel *render.Reel, pattern string) glua.LValue {
	at := frameNumber().FindStringIndex(pattern)
	before, verb, after := pattern[:at[0]], pattern[at[0]:at[1]], pattern[at[1]:]
	draw := func(i int) (render.Output, error) { return reel.Frame(c.ctx, i) }
	outputs := must(inParallel(c.ctx, reel.Len(), "frame", draw))(c)
	paths := make([]string, len(outputs))
	for i, out := range outputs {
		paths[i] = before + fmt.Sprintf(verb, i+1) + after
		limit.Progress(c.ctx, paths[i])
		c.check(vm.HostOf(c.L).WriteFile(paths[i], out.Data))
	}
	c.notes(outputs[0].Notes)
	return c.strings(paths)
}
