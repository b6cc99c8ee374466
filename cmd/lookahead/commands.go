package main

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
	glua "github.com/yuin/gopher-lua"
	"golang.org/x/term"

	"lookahead/engine/lr"
	"lookahead/engine/source"
	"lookahead/lua"
	"lookahead/scripts"
)

// The commands check and parse are written in Lua, so that they do exactly what the calls of the same names do.
//
//go:embed commands.lua
var commands string

const grammarHelp = `GRAMMAR is a file in any notation, - for standard input, or the name of a bundled
grammar, such as json.
`

const checkUsage = `Usage: lookahead check GRAMMAR [FLAGS]

Reports diagnostics, sets, the table and explained conflicts. The status is 1 if the grammar
is not LL(k). With --lr the report is on bottom-up parsing, and the status is 1 unless the
conflicts are just those that the grammar's %expect declares.

` + grammarHelp

const parseUsage = `Usage: lookahead parse GRAMMAR [FILE…] [FLAGS]

Parses the files, the texts of --text, or else standard input, and prints the tree. The status
is 1 if an input is rejected.

` + grammarHelp

func (f *flags) addReadingAndOutput() {
	f.String("format", "", "the `format` to print: text, markdown, json, html, latex, dot, svg and others")
	f.StringP("output", "o", "", "save to this `file`, in the format of its extension")
	f.String("theme", "", "the `colours` of a picture: light, dark or print")
	f.String("start", "", "the start `symbol`")
	f.String("notation", "", "the grammar's `notation`: plain, ebnf, abnf, yacc, antlr, jflap or json")
	f.Bool("compact", false, "symbols are run together, as in aSb; --compact=false says that they never are")
}

func check(args []string) error {
	f := newFlags("lookahead check", checkUsage)
	f.IntP("k", "k", 1, "the length of lookahead, `N`")
	f.Bool("strong", false, "ask for strong LL(k)")
	f.String("lr", "", "check the LR table of this `kind`: lr0, slr, lalr, lr1 or minimal")
	f.Lookup("lr").NoOptDefVal = "lalr"
	f.Bool("all", false, "leave nothing out, however large the grammar")
	f.addReadingAndOutput()
	if err := f.parse(args); err != nil {
		return err
	}
	if f.Changed("lr") && (f.Changed("k") || f.Changed("strong")) {
		return f.wrong("-k and --strong are for LL tables, and do not go with --lr")
	}
	if f.Changed("lr") && f.NArg() == 2 {
		return f.wrong("give one grammar; a kind of table follows an equals sign, as in --lr=slr")
	}
	if f.NArg() != 1 {
		return f.wrong("give one grammar")
	}
	return f.runCommand("check", nil)
}

func parse(args []string) error {
	f := newFlags("lookahead parse", parseUsage)
	texts := f.StringArray("text", nil, "parse this `text`")
	f.String("method", "", "the `method`: auto, ll, backtrack, general or lr")
	f.Bool("recover", false, "go on after an error, to report every one")
	f.Bool("ast", false, "give the syntax tree")
	f.Bool("trace", false, "give the trace in place of the tree")
	f.BoolP("quiet", "q", false, "give only errors and the status")
	f.Int("depth", 0, "fold the tree below `N` levels")
	f.addReadingAndOutput()
	if err := f.parse(args); err != nil {
		return err
	}
	if f.NArg() == 0 {
		return f.wrong("give a grammar")
	}
	files := f.Args()[1:]
	if len(files)+len(*texts) == 0 {
		files = []string{"-"}
	}
	if f.Arg(0) == "-" && slices.Contains(files, "-") {
		return f.wrong("the grammar and the input cannot both be standard input")
	}
	if f.Changed("output") && len(files)+len(*texts) > 1 {
		return f.wrong("-o saves one tree, so give one input")
	}
	return f.runCommand("parse", map[string][]string{"files": files, "texts": *texts})
}

// runCommand calls a function of commands.lua with a table of the flags that were given, and the lists.
func (f *flags) runCommand(name string, lists map[string][]string) error {
	if f.Changed("output") && f.Changed("format") {
		return f.wrong("-o takes the format from the file's extension, so leave --format out")
	}
	L, err := lua.NewState(lua.Options{})
	if err != nil {
		return err
	}
	defer L.Close()
	ctx, done := f.context()
	defer done()
	call := f.table(L)
	call.RawSetString("tell", L.NewFunction(func(L *glua.LState) int {
		tell(L.CheckString(1))
		return 0
	}))
	for key, items := range lists {
		list := L.NewTable()
		for _, item := range items {
			list.Append(glua.LString(item))
		}
		call.RawSetString(key, list)
	}
	var stdin []byte
	if f.Arg(0) == "-" || slices.Contains(lists["files"], "-") {
		stdin, err = readStdin(ctx)
		if err != nil {
			return err
		}
	}
	call.RawSetString("read", L.NewFunction(inputReader(ctx, stdin)))
	if f.Arg(0) == "-" {
		text, err := source.Decode(stdin)
		if err != nil {
			return fmt.Errorf("standard input: %w", err)
		}
		call.RawSetString("stdin", glua.LString(text))
	}
	results, err := lua.Eval(ctx, L, "commands.lua", commands)
	if err == nil {
		results, err = lua.Call(ctx, L, L.GetField(results[0], name), call)
	}
	if conflict, ok := errors.AsType[*lr.ConflictError](err); ok {
		return fmt.Errorf("%w; to see why, run lookahead check --lr %s; "+
			"without --method lr, any grammar is parsed as it is", conflict, source.Printable(f.Arg(0)))
	}
	if script, ok := errors.AsType[*lua.ScriptError](err); ok && script.Unwrap() != nil {
		return script.Unwrap() // the place in commands.lua is of no use to anyone
	}
	if err != nil {
		return err
	}
	return &lua.ExitError{Code: int(glua.LVAsNumber(results[0]))}
}

// isBundled reports whether a name stands for a bundled grammar. A file of that name comes first.
func isBundled(name string) bool {
	info, err := os.Stat(name)
	isFile := err == nil && !info.IsDir()
	return !isFile && slices.Contains(scripts.GrammarNames(), strings.ToLower(name))
}

// table returns the flags that were given, and what is known of the grammar and the screen.
func (f *flags) table(L *glua.LState) *glua.LTable {
	t := L.NewTable()
	f.Visit(func(flag *pflag.Flag) {
		var value glua.LValue = glua.LString(flag.Value.String())
		switch flag.Value.Type() {
		case "bool":
			value = glua.LBool(flag.Value.String() == "true")
		case "int":
			n, _ := strconv.Atoi(flag.Value.String())
			value = glua.LNumber(n)
		}
		t.RawSetString(flag.Name, value)
	})
	t.RawSetString("grammar", glua.LString(f.Arg(0)))
	t.RawSetString("bundled", glua.LBool(isBundled(f.Arg(0))))
	if width, _, err := term.GetSize(int(os.Stdout.Fd())); err == nil {
		t.RawSetString("width", glua.LNumber(width))
		wantsColor := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
		t.RawSetString("color", glua.LBool(wantsColor && lua.EnableEscapes(os.Stdout)))
	}
	return t
}
