package lua

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"lookahead/engine/render"
	"lookahead/engine/source"
	"lookahead/lua/internal/vm"
)

// examplePrelude defines the variables that the examples use.
const examplePrelude = `g = ll.example("expr")
h = g:remove_left_recursion()
t = h:table()
r = t:parse("id + id * id")`

// A helpRow is a name and what it is about.
type helpRow struct{ name, about string }

// promptHelp describes the globals that only the REPL has.
var promptHelp = []helpRow{
	{"step", "step(v) shows a parse, a table, sets or a derivation step by step. Enter goes on, b goes back, q quits."},
	{"save_session", "save_session(path) saves the commands that worked as a script."},
	{"inspect", "inspect(v) gives the whole text of a value, plain tables included."},
}

// helpWidth is the most columns that help fills.
const helpWidth = 80

// topics returns the sorted names that help knows.
func topics() []string {
	names := append(namesOf(boundingOptions), "limits", "notation")
	for _, cl := range classes() {
		names = append(names, cl.variable)
		for _, m := range cl.members {
			names = append(append(names, m.name), namesOf(m.options)...)
		}
	}
	for _, o := range promptHelp {
		names = append(names, o.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func helpFunction() *member {
	return function(member{
		name: "help", params: listed(rawArg("[topic]")), callsBack: true,
		about: "Prints help on a value, a function, a name or a textbook's term. " +
			"Without a topic, it prints a map of everything. It is also the global function help.",
		example: `help("follow")`,
	}, help)
}

func help(c *call) {
	var blocks []render.Block
	switch topic := c.arg(1).(type) {
	case *glua.LNilType:
		if c.numArgs() > 0 {
			c.fail("that value is nil; a name goes in quotes, and help() shows them all")
		}
		blocks = helpMap()
	case glua.LString:
		blocks = c.helpOn(string(topic))
	case *glua.LFunction:
		m, ok := c.members[topic]
		if !ok {
			c.fail("there is help only for the functions of ll and its values; try help()")
		}
		blocks = m.help()
	default:
		blocks = c.helpOnValue(topic)
	}
	r := request{format: render.PlainText, render: render.Options{Width: helpWidth, Color: c.showsColor()}}
	text := c.rendered(picture{view: &render.Document{Blocks: blocks}}, r)
	fmt.Fprint(vm.HostOf(c.L).Stdout, text)
}

func (c *call) helpOnValue(v glua.LValue) []render.Block {
	if o := objectOf(v); o != nil {
		return o.class.help()
	}
	if v == c.L.GetGlobal("ll") {
		return theModule.class.help()
	}
	blocks := aList.class.help()
	if keys := keyNames(v, noShape); keys != nil {
		return slices.Insert(blocks, 0, prose("This record has the fields "+strings.Join(keys, ", ")+"."))
	}
	return blocks
}

func prose(text string) render.Block { return render.Paragraph(render.Plain.As(text)) }

func indented(code, indent string) string {
	return indent + strings.ReplaceAll(code, "\n", "\n"+indent)
}

// twoColumns lists names with what they are about.
func twoColumns(rows []helpRow) render.Block {
	grid := &render.Grid{Borderless: true, Columns: make([]render.Column, 2)}
	for _, row := range rows {
		name, about := render.Terminal.As(row.name+" "), render.Plain.As(row.about)
		grid.Rows = append(grid.Rows, []render.Cell{render.Lines(name), render.Lines(about)})
	}
	return grid
}

func optionsHelp(options []*parameter) render.Block {
	var rows []helpRow
	for _, o := range options {
		rows = append(rows, helpRow{o.name, o.described()})
	}
	return twoColumns(rows)
}

// grammarRows name the rows in which the map lists a grammar's methods.
var grammarRows = map[task]string{
	readingTask:   "g",
	setsTask:      "  sets",
	rewritingTask: "  rewrite",
	llTask:        "  tables",
	lrTask:        "  tables",
	parsingTask:   "  parse",
	treesTask:     "  parse",
	languageTask:  "  explore",
	outputTask:    "  explore",
}

// helpMap names the members of the main classes. It must fit a screen of 24 lines.
func helpMap() []render.Block {
	var rows []helpRow
	for _, s := range []shape{theModule, aGrammar, aTable, anLRTable, aResult, aTree} {
		for _, m := range slices.DeleteFunc(s.members(), isOutput) {
			row := s.class.variable
			if s.class == aGrammar.class {
				row = grammarRows[m.task]
			}
			if len(rows) > 0 && rows[len(rows)-1].name == row {
				rows[len(rows)-1].about += " " + m.name
			} else {
				rows = append(rows, helpRow{row, m.name})
			}
		}
	}
	rows = append(rows, helpRow{"any value", "render save show;  at the prompt: step save_session inspect _ quit"})
	return []render.Block{
		render.Preformatted(`g = ll.grammar"S -> a S b | ε"  t = g:table()  lr = g:lr()  r = t:parse"ab"`),
		twoColumns(rows),
		prose(`More: help(g), help("follow"), help(g.follow), help("notation"), help("limits").`),
	}
}

// documentedMembers returns the members of all classes. The output methods are
// everywhere, and come once: those of a tree have the most to say.
func documentedMembers() []*member {
	var members []*member
	for _, cl := range classes() {
		for _, m := range cl.members {
			if !isOutput(m) || cl == aTree.class {
				members = append(members, m)
			}
		}
	}
	return members
}

func helpOnAll(members []*member) []render.Block {
	var blocks []render.Block
	for _, m := range members {
		blocks = append(blocks, m.help()...)
	}
	return blocks
}

// helpOn looks for the topic as a name of ours, then as a textbook's term, and then in the descriptions.
// An option may have the name of a member too.
func (c *call) helpOn(topic string) []render.Block {
	name := strings.TrimSuffix(topic[strings.LastIndexAny(topic, ".:")+1:], "()")
	blocks := helpOnName(name)
	if blocks == nil {
		blocks = helpOnTerm(name)
	}
	blocks = append(blocks, helpOnOption(name)...)
	if blocks != nil {
		return blocks
	}
	if rows := mentionsOf(name); rows != nil {
		return []render.Block{prose("These mention " + source.Printable(name) + ":"), twoColumns(rows)}
	}
	hint := cmp.Or(source.Suggest(name, topics()), "; help() shows what there is")
	c.fail("there is no help on %s%s", source.Printable(topic), hint)
	return nil
}

func helpOnName(name string) []render.Block {
	members := slices.DeleteFunc(documentedMembers(), func(m *member) bool { return m.name != name })
	for _, o := range promptHelp {
		if o.name == name {
			return []render.Block{prose("At the prompt, " + o.about)}
		}
	}
	if len(members) > 0 {
		return helpOnAll(members)
	}
	for _, cl := range classes() {
		if name == cl.variable || name == cl.name {
			return cl.help()
		}
	}
	return nil
}

// helpOnOption describes each option of that name once, and says what takes it.
func helpOnOption(name string) []render.Block {
	var options []*parameter
	takers := make(map[*parameter][]string)
	add := func(taker string, taken []*parameter) {
		for _, o := range taken {
			if o.name == name && takers[o] == nil {
				options = append(options, o)
			}
			takers[o] = append(takers[o], taker)
		}
	}
	add("the output of any value", outputOptions)
	for _, cl := range classes() {
		for _, m := range slices.DeleteFunc(slices.Clone(cl.members), isOutput) {
			add(cl.variable+m.separator()+m.name, m.options)
		}
		add("the output of "+cl.subject(), cl.showOptions)
	}
	add("each call that takes a course's conventions", conventionOptions)
	var blocks []render.Block
	for _, o := range options {
		blocks = append(blocks, render.Heading(render.Plain.As("The option "+name)),
			prose(o.described()+" It is for "+strings.Join(takers[o], ", ")+"."))
	}
	return blocks
}

func helpOnTerm(term string) []render.Block {
	lrTerms := []string{"lalr", "lalr1", "slr", "slr1", "lr0", "lr1", "left", "right", "nonassoc", "prec", "expect"}
	for _, stem := range stems(term) {
		switch {
		case stem == "limit", slices.Contains(namesOf(boundingOptions), term):
			return limitsHelp()
		case slices.Contains([]string{"notation", "syntax", "ebnf", "bnf"}, stem):
			return notationHelp()
		case slices.Contains(lrTerms, stem):
			precedence := prose("Lines such as %left + - declare precedence as in yacc, the loosest first.")
			return append(aGrammar.class.member("lr").help(), precedence)
		}
	}
	return helpOnAll(membersCalled(term))
}

// mentionsOf returns each call or option whose description has the words.
func mentionsOf(words string) []helpRow {
	const shortest = 4 // fewer letters are found everywhere
	if len(words) < shortest {
		return nil
	}
	mentions := regexp.MustCompile(`(?i)\b` + regexp.QuoteMeta(source.Printable(words)) + `s?\b`).MatchString
	var rows []helpRow
	for _, m := range documentedMembers() {
		call := m.class.variable + m.access()
		if mentions(m.described()) {
			rows = append(rows, helpRow{call, m.described()})
		}
		for _, o := range m.options {
			if mentions(o.name + " " + o.described()) {
				rows = append(rows, helpRow{call, "its option " + o.name + ": " + o.described()})
			}
		}
	}
	return rows
}

// notationExample shows the main forms of grammar text.
const notationExample = `g = ll.grammar[=[
  Call -> NAME ( Args )     # a symbol with a rule is a nonterminal
  Args -> NAME More | ε     # also λ, eps, or nothing
  More -> , NAME More
        | ε
  %token NAME /[a-z]+/      # other terminals match their own spelling
]=]
print(g, ll.grammar[[ list = "[" [ "x" { "," "x" } ] "]" . ]])`

func notationHelp() []render.Block {
	return []render.Block{
		prose("Write a grammar as your book does: with ->, →, ::= or :, in BNF or EBNF, with spaces or as aSb. " +
			"Where the text can be read in two ways, a note says which was taken. " +
			"Between [=[ and ]=], it may contain ]]."),
		render.Preformatted(indented(notationExample, "  ")),
	}
}

func limitsHelp() []render.Block {
	return []render.Block{
		prose("Every call takes these options, as in g:parse(text, {max_nodes = 1e8}). " +
			"Flags such as --max-nodes set them for a whole run."),
		optionsHelp(boundingOptions),
	}
}

func (cl *class) help() []render.Block {
	var rows []helpRow
	for _, m := range cl.members {
		rows = append(rows, helpRow{m.shortSignature(), firstSentence(m.about)})
	}
	someMember := cl.members[len(cl.members)/2]
	return []render.Block{
		prose(cl.about),
		twoColumns(rows),
		prose(fmt.Sprintf("help(%q) says more, and so does help on any other of these names.", someMember.name)),
	}
}

func (m *member) help() []render.Block {
	blocks := []render.Block{render.Heading(render.Plain.As(m.signature())), prose(m.described())}
	if m.options != nil {
		blocks = append(blocks, optionsHelp(m.options))
	}
	if m.hasConventions {
		blocks = append(blocks, prose(`It also takes a course's conventions; see help("defaults").`))
	}
	if m.example != "" {
		blocks = append(blocks, render.Preformatted(indented(m.example, "  ")))
	}
	if uses := preludeFor(m.example); uses != "" {
		blocks = append(blocks, render.Paragraph(render.Muted.As("where "+uses)))
	}
	return blocks
}

// preludeFor returns as much of examplePrelude as the example needs, on one line.
func preludeFor(example string) string {
	lines, needed := strings.Split(examplePrelude, "\n"), 0
	for _, token := range vm.Tokens(example) {
		for i, line := range lines {
			variable, _, _ := strings.Cut(line, " = ")
			if token.Type == parse.TIdent && token.Str == variable {
				needed = max(needed, i+1)
			}
		}
	}
	return strings.Join(lines[:needed], "; ")
}
