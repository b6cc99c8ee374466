package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
	"golang.org/x/term"

	"lookahead/engine/source"
	"lookahead/lua"
	"lookahead/repl"
)

const version = "1.0.0"

const mainUsage = `Lookahead is a workbench for context-free grammars.

Usage:
  lookahead                          the REPL; runs standard input if that is no terminal
  lookahead [FLAGS] FILE.lua [ARG…]  runs a script; - is standard input
  lookahead check GRAMMAR            reports sets, table and explained conflicts
  lookahead parse GRAMMAR [FILE…]    parses, and prints or saves the tree
  lookahead examples [NAME]          lists the bundled scripts, or runs one

Each command has its own --help. The status is 0 for success; 1 if a script fails, a grammar
is not LL(k) or an input is rejected; 2 for a wrong call or a file that cannot be read.
`

// A job is the Lua code that one call asks to run.
type job struct {
	chunks  []string // from -e
	args    []string // the script and its arguments
	options lua.Options
}

func interpret(args []string) error {
	f := newFlags("lookahead", mainUsage)
	f.SetInterspersed(false)
	var j job
	f.StringArrayVarP(&j.chunks, "execute", "e", nil, "run this Lua `code`, before any script")
	interactive := f.BoolP("interactive", "i", false, "enter the REPL afterwards")
	watching := f.Bool("watch", false, "run the script again whenever it, or a file that it read, changes")
	j.options.SparseTables = true // no Go code here uses the large keys of a script
	f.BoolVar(&j.options.Restricted, "restricted", false,
		"no os, io, debug or loading of Lua files; read and save only inside one folder")
	f.StringVar(&j.options.Dir, "dir", "", "that `folder`; the current one if not given")
	showVersion := f.BoolP("version", "v", false, "show the version")
	if err := f.parse(args); err != nil {
		return err
	}
	j.args = f.Args()
	if sub, ok := subcommands()[f.Arg(0)]; ok { // it takes the flags before its name too
		return sub(slices.Concat(args[:len(args)-f.NArg()], j.args[1:]))
	}
	switch {
	case *showVersion:
		fmt.Printf("lookahead %s (Lua 5.1, %s)\n", version, runtime.Version())
		return nil
	case j.options.Dir != "" && !j.options.Restricted:
		return f.wrong("--dir goes with --restricted")
	case *watching && (len(j.args) == 0 || j.args[0] == "-" || *interactive):
		return f.wrong("--watch needs a script file, and does not go with -i")
	}
	if err := j.checkScript(f); err != nil {
		return err
	}
	if *watching {
		return watch(f, j)
	}
	if len(j.args) == 0 && j.chunks == nil && !*interactive {
		*interactive = term.IsTerminal(int(os.Stdin.Fd()))
		if !*interactive {
			j.args = []string{"-"}
		}
	}
	L, err := lua.NewState(j.options)
	if err != nil {
		return fmt.Errorf("lookahead: %w", err)
	}
	defer L.Close()
	ctx, done := f.context()
	err = j.run(ctx, L)
	done()
	e, failed := errors.AsType[*lua.ScriptError](err)
	isFile := len(j.args) > 0 && j.args[0] != "-"
	if failed && e.Syntax && isFile && !strings.EqualFold(filepath.Ext(j.args[0]), ".lua") {
		e.Message += "\nIf this is a grammar and no Lua script, try: lookahead check " + source.Printable(j.args[0])
	}
	if failed && e.Global != "" {
		e.Message += globalHint(L, e.Global)
	}
	if !*interactive || err != nil && !failed {
		return err
	}
	report(err) // what a script left behind when it failed is worth a look
	return repl.Run(f.limited(), L, repl.Options{HistoryFile: repl.DefaultHistoryFile()})
}

// globalHint returns a line on what the module knows by the name of a missing global, or "".
func globalHint(L *glua.LState, name string) string {
	module := L.G.Global.RawGetString("ll")
	usage := L.GetMetaField(module, "__usage")
	results, err := lua.Call(context.Background(), L, usage, module, glua.LString(name))
	if err != nil || len(results) == 0 || glua.LVAsString(results[0]) == "" {
		return ""
	}
	return "\n" + results[0].String()
}

// checkScript catches a mistyped command.
func (j job) checkScript(f *flags) error {
	if len(j.args) == 0 || j.args[0] == "-" {
		return nil
	}
	name := j.args[0]
	if _, err := os.Stat(name); err != nil {
		near := source.Nearest(name, slices.Sorted(maps.Keys(subcommands())))
		if near != "" && !strings.Contains(name, ".") {
			return f.wrong("there is no script or command %s; did you mean %s?", source.Printable(name), near)
		}
	}
	return nil
}

func (j job) run(ctx context.Context, L *glua.LState) error {
	for _, chunk := range j.chunks {
		if _, err := lua.Eval(ctx, L, "(command line)", chunk); err != nil {
			return err
		}
	}
	switch {
	case len(j.args) == 0:
		return nil
	case j.args[0] != "-":
		return lua.RunFile(ctx, L, j.args[0], j.args[1:]...)
	}
	code, err := readStdin(ctx)
	if err != nil {
		return err
	}
	return lua.Run(ctx, L, "stdin", string(code), j.args[1:]...)
}
