package lua

import (
	"path/filepath"
	"slices"
	"strings"
	"time"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/parse"
	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
)

// functionsClass declares the functions of ll.
func functionsClass() *class {
	return define(theModule, class{
		name: "ll", variable: "ll",
		about: `The module. It is also what require("lookahead") gives.`,
		members: slices.Concat(
			under(readingTask, readingFunctions()...),
			under(languageTask, compareFunction()),
			under(outputTask, defaultsFunction(), sideBySideFunction()),
			under(batchTask, randomGrammarFunction(), mapFunction(), gridFunction()),
			under(batchTask, scriptFunctions()...),
			under(helpTask, helpFunction()),
		),
	})
}

var (
	pathArg      = argument("path", "the path", asText)
	textArg      = argument("text", "the text", asText)
	folderArg    = argument("folder", "the folder", asText)
	labelArg     = argument("[label]", "the label", asText).byDefault("working")
	keepCROption = option("keep_cr", asBool, "Leaves the line ends as they are. Use it if g.mentions_cr is true.")
)

// scriptFunctions are those that help a script with files and with long loops.
func scriptFunctions() []*member {
	started := time.Now()
	return []*member{
		function(member{
			name: "read", params: listed(pathArg), returns: aString,
			about: "The text of a file, as UTF-8 with plain line ends. " +
				"The file may have a byte-order mark, UTF-16 and any line ends.",
			options: listed(keepCROption),
			example: `g:save("expr.grammar")` + "\n" + `print(ll.read("expr.grammar"))`,
		}, readText),
		function(member{
			name: "write", params: listed(pathArg, textArg),
			about:   "Saves a text in a file. The file is written whole or not at all. Missing folders are made.",
			example: `ll.write("parser/parser.go", t:generate("go"))`,
		}, writeText),
		function(member{
			name: "files", params: listed(folderArg), returns: aList,
			about: "The sorted paths of what is in a folder. Hidden files are left out.",
			example: `g:save("work/expr.grammar")
h:save("work/ll1.grammar")
print(ll.files("work"))`,
		}, listFiles),
		function(member{
			name: "clock", callsBack: true,
			about:   "The elapsed time in seconds. Subtract two readings to time something.",
			example: "local start = ll.clock()\n" + `g:accepts("id")` + "\nprint(ll.clock() - start < 60)",
		}, func(c *call) { c.give(glua.LNumber(time.Since(started).Seconds())) }),
		function(member{
			name: "each", params: listed(rawArg("list"), labelArg), callsBack: true,
			about: "An iterator like ipairs that shows its progress. " +
				"The progress line appears on a terminal, once the loop has run for a second. " +
				"It begins with the label.",
			example: `for i, s in ll.each(g:sentences{limit = 3}, "parsing") do print(i, s, t:accepts(s)) end`,
		}, each),
	}
}

func readText(c *call) {
	path := pathArg.of(c)
	decode := source.Decode
	if keepCROption.of(c) {
		decode = source.DecodeKeepingLineEnds
	}
	text := c.readFile(path, decode)
	if note, found := source.CheckUTF8(path, text); found {
		c.note(note.String())
	}
	c.give(glua.LString(text))
}

func (c *call) readFile(path string, decode func([]byte) (string, error)) string {
	text, err := decode(must(vm.HostOf(c.L).ReadFile(path))(c))
	if err != nil {
		c.fail("%s: %w", source.Printable(path), err)
	}
	return text
}

func writeText(c *call) {
	path, text := pathArg.of(c), textArg.of(c)
	c.check(vm.HostOf(c.L).WriteFile(path, []byte(text)))
}

func listFiles(c *call) {
	folder := folderArg.of(c)
	var paths []string
	for _, name := range must(vm.HostOf(c.L).ReadDir(folder))(c) {
		if !strings.HasPrefix(name, ".") {
			paths = append(paths, filepath.Join(folder, name))
		}
	}
	c.give(c.strings(paths))
}

func mapFunction() *member {
	return function(member{
		name: "map", params: listed(rawArg("inputs"), rawArg("parser")), returns: arrayOf(aResult),
		about: "Parses an array of inputs on all cores, and gives their results in order. " +
			"The parser is a grammar, an LL table or an LR table.",
		options: listed(methodOption, recoverOption, syncOption),
		example: `for i, r in ipairs(ll.map({"id + id", "id +"}, g)) do print(i, r.ok) end`,
	}, mapInputs)
}

func mapInputs(c *call) {
	var inputs []parse.Input
	for _, v := range c.array(c.arg(1), "the inputs") {
		inputs = append(inputs, c.input(v, inputArg.what))
	}
	p, ok := unwrap[parsing](c.arg(2))
	if !ok {
		c.wrongType(c.arg(2), "the parser", "a grammar or a table")
	}
	g, parser := p.owner(), p.parser(c)
	options := c.parseOptions(g.Rules())
	job := func(i int) (*parse.Result, error) { return parser.Parse(c.ctx, inputs[i], options) }
	var results []*parse.Result
	if g.hooked { // Lua runs on one core
		for i := range inputs {
			results = append(results, must(job(i))(c))
		}
	} else {
		results = must(inParallel(c.ctx, len(inputs), "input", job))(c)
	}
	c.give(list(c, results, c.result))
}
