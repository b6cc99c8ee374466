// Lookahead is a workbench for context-free grammars: a REPL, a runner of Lua
// scripts, and the commands check, parse and examples. See lookahead --help.
// Outside programs may run it. To embed it, they use the packages engine, lua and repl.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"

	"lookahead/engine/limit"
	"lookahead/lua"
)

// The exit statuses.
const (
	statusOK          = 0
	statusNo          = 1 // a script failed, a grammar is not of its class, or an input was rejected
	statusTrouble     = 2 // a wrong call, or a file that cannot be read
	statusInterrupted = 130
)

// memoryGoal makes the collector work harder near a gigabyte. The limits bound
// what is live, and this keeps garbage from doubling it.
const memoryGoal = 850 << 20

func main() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(memoryGoal)
	}
	lua.EnableEscapes(os.Stdout) // a script may print colours of its own accord
	os.Exit(report(interpret(os.Args[1:])))
}

func subcommands() map[string]func([]string) error {
	return map[string]func([]string) error{"check": check, "parse": parse, "examples": examples}
}

// report prints err as suits its kind, and returns the exit status.
func report(err error) int {
	exit, isExit := errors.AsType[*lua.ExitError](err)
	script, isScript := errors.AsType[*lua.ScriptError](err)
	status := statusTrouble
	switch {
	case err == nil:
		return statusOK
	case isExit:
		return exit.Code
	case errors.Is(err, context.Canceled):
		tell("interrupted")
		return statusInterrupted
	case errors.Is(err, context.DeadlineExceeded):
		tell("lookahead: stopped at the time limit of --timeout")
		return statusNo
	case isScript:
		tell(script.Message)
		if script.Traceback != "" {
			tell(script.Traceback)
		}
		status = statusNo
	default:
		tell(err.Error())
	}
	if exceeded, ok := errors.AsType[*limit.Error](err); ok {
		tell(fmt.Sprintf("On the command line, that is --%s.", limitFlag(exceeded.Limit)))
	}
	return status
}

// tell writes a message to standard error.
func tell(message string) { lua.WriteMessage(os.Stderr, message) }
