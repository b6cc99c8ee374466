package lua

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// This file makes docs/lua.md from the declarations.

var update = flag.Bool("update", false, "write docs/lua.md and testdata/examples.txtar anew")

func TestReferenceIsCurrent(t *testing.T) {
	const path = "../docs/lua.md"
	want := reference()
	if *update {
		if err := os.WriteFile(path, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s is out of date (%v); run: go test ./lua -run Reference -update", path, err)
	}
}

func TestReferenceHasEveryMemberOnce(t *testing.T) {
	entries := make(map[string]int)
	for _, found := range regexp.MustCompile("(?m)^(?:###|-) `(\\w+[.:]\\w+)").FindAllStringSubmatch(reference(), -1) {
		entries[found[1]]++
	}
	for _, m := range documentedMembers() {
		name := m.class.variable + m.separator() + m.name
		if isOutput(m) {
			name = "x:" + m.name
		}
		if entries[name] != 1 {
			t.Errorf("%s has %d entries", name, entries[name])
		}
	}
	if len(entries) != len(documentedMembers()) {
		t.Errorf("there are %d entries for %d members", len(entries), len(documentedMembers()))
	}
}

func TestLinksOfTheReferenceLeadToOneHeading(t *testing.T) {
	page, headings := reference(), make(map[string]int)
	for _, found := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		headings[anchor(found[1])]++
	}
	for _, found := range regexp.MustCompile(`\]\(#(.*?)\)`).FindAllStringSubmatch(page, -1) {
		if headings[found[1]] != 1 {
			t.Errorf("%d headings have the anchor %s", headings[found[1]], found[1])
		}
	}
}

func TestDescriptionsAreSentences(t *testing.T) {
	for _, cl := range classes() {
		described := []helpRow{{"itself", cl.about}}
		for _, m := range cl.members {
			described = append(described, helpRow{m.name, m.about})
			for _, o := range m.options {
				described = append(described, helpRow{o.name, o.about})
			}
		}
		for _, d := range described {
			if !strings.HasSuffix(d.about, ".") {
				t.Errorf("%s, %s: %q does not end with a full stop", cl.name, d.name, d.about)
			}
		}
	}
}

// In the texts below, ~ stands for a backquote.

const referenceOpening = `# Lua reference

<!-- Made from the declarations in lua/ by: go test ./lua -run Reference -update -->

This page has every call and field, grouped by task. At the prompt, ~help("name")~ prints one entry,
or says which calls take an option.
`

const referenceRules = `
## What holds for all calls

- The module is the global ~ll~. It is also what ~require("lookahead")~ gives.
- Values never change. A transform gives a new grammar.
- Lists and sets are Lua arrays in a fixed order. Productions are numbered from 1.
- You may sort or shorten an array that a field gives. One of over 200 items may be shared, so do not
  assign to its items.
- A sentence or a lookahead is an array of terminals' names. An input is a string or such an array.
- Where a call takes symbols, give an array of names, or one string with spaces between the names.
- Options are a table after the arguments, as in ~g:follow("E", {k = 2})~. An option whose values are
  not named is ~true~ or ~false~.
- Every call also takes the option ~timeout~, in seconds, and the [limits](limits.md).
- A rejected input or a conflict is a result. A mistake in a call raises an error.
- Every value prints, and has [the calls for output](#pictures-and-output).

The examples use these variables:

`

// sections are the tasks in the order of the reference, each with a few words for the index and its first sentences.
var sections = []struct {
	task           task
	words, opening string
}{
	{readingTask, "from text, a file or an array", "[Notation](notation.md) describes the texts that can be read."},
	{setsTask, "FIRST, FOLLOW, predict sets, useless symbols",
		"These calls go by the productions alone, and ignore precedence. [Meaning](meaning.md#sets) has the details."},
	{rewritingTask, "left recursion, factoring, normal forms",
		"Each transform gives a new grammar of the same language. ~tree:original()~ maps its trees back. " +
			"Only ~expand_precedence~, ~to_ll1~ and ~mend~ obey declared precedence. " +
			"[Meaning](meaning.md#transforms) and [Repair](repair.md) give the methods."},
	{llTask, "LL(k) tables, their conflicts, recursive descent",
		"LL tables ignore precedence. [Meaning](meaning.md#tables) has the details."},
	{lrTask, "LR(0), SLR, LALR and LR(1) tables, item sets", "[Bottom-up parsing](bottom-up.md) has the details."},
	{parsingTask, "results, errors, traces, tokens",
		"[Meaning](meaning.md#parsing) describes the methods of parsing and the recovery from errors."},
	{treesTask, "nodes, folds, syntax trees", "[Meaning](meaning.md#syntax-trees) gives the rules for syntax trees."},
	{languageTask, "sentences, ambiguity, comparing grammars",
		"[Meaning](meaning.md#searches) says what each search proves."},
	{outputTask, "formats, conventions, diagrams, frames",
		"Here ~x~ stands for any value. [Output](output.md) describes the formats. " +
			"[Slides](slides.md) shows how to make a lecture."},
	{batchTask, "random grammars, many inputs, charts, files", "[Batches](scripts.md) shows these calls at work."},
	{helpTask, "the same entries at the prompt", "[The interpreter](interpreter.md) describes the prompt."},
}

// A referenceWriter writes the page. It describes a shared option once, and refers there from other entries.
type referenceWriter struct {
	strings.Builder
	homes map[*parameter]string // a link to the entry that describes each option
}

// anchor returns the name by which a link finds a heading, as GitHub makes it.
func anchor(heading string) string {
	letters := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading), "")
	return strings.ReplaceAll(letters, " ", "-")
}

func link(text, heading string) string { return "[" + text + "](#" + anchor(heading) + ")" }

func callLink(m *member) string {
	return link("~"+m.class.variable+m.separator()+m.name+"~", m.signature())
}

func classHeading(cl *class) string { return fmt.Sprintf("A %s (~%s~)", cl.name, cl.variable) }

func outputLink(cl *class) string { return "the output of a " + link(cl.name, classHeading(cl)) }

// anyOutput returns the calls for output as methods of any value x.
func anyOutput() []*member {
	methods := outputMethods(&class{})
	for _, m := range methods {
		m.class = &class{variable: "x", show: aList.class.show}
	}
	return methods
}

func reference() string {
	classes()
	w := &referenceWriter{homes: make(map[*parameter]string)}
	// Any other option is described where it first appears.
	w.setHome(treeOptions, outputLink(aTree.class))
	w.setHome(outputOptions, callLink(anyOutput()[0]))
	w.setHome(listed(kOption), callLink(aGrammar.class.member("table")))
	w.setHome(listed(allOption), callLink(aGrammar.class.member("check")))
	w.setHome(listed(recoverOption, syncOption), callLink(aGrammar.class.member("parse")))

	w.WriteString(referenceOpening + "\n")
	for _, s := range sections {
		w.item(link(string(s.task), string(s.task)) + ": " + s.words)
	}
	w.WriteString(referenceRules + indented(examplePrelude, "    ") + "\n")
	for _, s := range sections {
		w.WriteString("\n## " + string(s.task) + "\n")
		w.paragraph(s.opening)
		w.section(s.task)
	}
	return strings.ReplaceAll(w.String(), "~", "`")
}

// section writes the calls of a task. Those of ll and of a grammar come first, and then the values that they give.
func (w *referenceWriter) section(t task) {
	if t == outputTask {
		for _, m := range anyOutput() {
			w.call(m)
		}
	}
	for _, cl := range classes() {
		if cl.task == t {
			w.class(cl)
		}
		for _, m := range cl.members {
			if m.task == t && !m.isField && !isOutput(m) {
				w.call(m)
			}
		}
	}
}

func (w *referenceWriter) class(cl *class) {
	w.WriteString("\n### " + classHeading(cl) + "\n")
	w.paragraph(cl.about)
	if slices.ContainsFunc(cl.members, func(m *member) bool { return m.isField }) {
		w.WriteString("\n")
	}
	for _, m := range cl.members {
		if m.isField {
			w.item("~" + m.signature() + "~: " + m.about)
		}
	}
	w.options("Options of its output:", cl.showOptions, outputLink(cl))
}

func (w *referenceWriter) call(m *member) {
	fmt.Fprintf(w, "\n### ~%s~\n", m.signature())
	about := m.described()
	if m.hasConventions {
		about += " It takes the conventions of " + callLink(theModule.class.member("defaults")) + " as options."
	}
	w.paragraph(about)
	w.WriteString("\n" + indented(m.example, "    ") + "\n")
	w.options("Options:", m.options, callLink(m))
}

func (w *referenceWriter) setHome(options []*parameter, entry string) {
	for _, o := range options {
		if w.homes[o] == "" {
			w.homes[o] = entry
		}
	}
}

// options lists the options of an entry. Those that another entry describes come last, by their names alone.
func (w *referenceWriter) options(heading string, options []*parameter, entry string) {
	w.setHome(options, entry)
	var own, homes []string
	names := make(map[string][]string)
	for _, o := range options {
		home := w.homes[o]
		if home == entry {
			own = append(own, "~"+o.name+"~: "+o.described())
			continue
		}
		if names[home] == nil {
			homes = append(homes, home)
		}
		names[home] = append(names[home], "~"+o.name+"~")
	}
	var shared []string
	for _, home := range homes {
		shared = append(shared, strings.Join(names[home], ", ")+" as for "+home)
	}
	switch {
	case own != nil:
		w.WriteString("\n" + heading + "\n\n")
		for _, text := range own {
			w.item(text)
		}
		if shared != nil {
			w.item("Also " + strings.Join(shared, "; ") + ".")
		}
	case shared != nil:
		w.paragraph(heading + " " + strings.Join(shared, "; ") + ".")
	}
}

const referenceWidth = 100

func (w *referenceWriter) paragraph(text string) {
	w.WriteString("\n" + wrapWords(text, referenceWidth) + "\n")
}

func (w *referenceWriter) item(text string) {
	w.WriteString("- " + strings.ReplaceAll(wrapWords(text, referenceWidth-2), "\n", "\n  ") + "\n")
}
