package main

import (
	"fmt"
	"strings"

	"lookahead/lua"
	"lookahead/scripts"
)

const examplesUsage = `Usage: lookahead examples [NAME [ARG…]]

Lists the bundled scripts, or runs one. They write their files into the current folder.
`

func examples(args []string) error {
	f := newFlags("lookahead examples", examplesUsage)
	show := f.Bool("show", false, "print the script's source in place of running it")
	if err := f.parse(args); err != nil {
		return err
	}
	if f.NArg() == 0 {
		if *show {
			return f.wrong("--show needs the name of a script")
		}
		for _, name := range scripts.Names() {
			code, _ := scripts.Script(name)
			about, _, _ := strings.Cut(strings.TrimPrefix(code, "-- "), "\n")
			if _, err := fmt.Printf("%-13s %s\n", name, about); err != nil {
				return err
			}
		}
		return nil
	}
	code, err := scripts.Script(f.Arg(0))
	if err != nil {
		return f.wrong("%v", err)
	}
	if *show {
		_, err := fmt.Print(code)
		return err
	}
	L, err := lua.NewState(lua.Options{})
	if err != nil {
		return err
	}
	defer L.Close()
	ctx, done := f.context()
	defer done()
	return lua.Run(ctx, L, strings.TrimSuffix(f.Arg(0), ".lua")+".lua", code, f.Args()[1:]...)
}
