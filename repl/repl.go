// Package repl is Lookahead's interactive prompt: line editing, history,
// completion and the echo of values, on a Lua state that the caller supplies.
// Other programs are meant to use it.
//
// It knows values only by these fields of their metatables, all optional:
//
//	__tostring(v)             the whole text
//	__echo(v, width, height)  the text, fitted to a screen
//	__members(v)              two arrays: the names of fields and of methods
//	__symbols(v)              an array of names to complete inside strings
//	__steps(v, width, height) a count n, and a function from 1..n to a step's text
//	__topics(ll)              an array of the names that help knows
//	__usage(v, name, global)  how to use a member, or what was meant; global is v's name or ""
//	__declared(v, key)        a table that describes a member or an item, or nil
//
// A step's text is fitted to the screen, unless that is 0 by 0. The name "[]"
// asks __usage about an index in square brackets.
//
// The table of __declared has these keys. A stand-in is a value with the same
// __members, __usage and __declared as the real one, which is never computed.
//
//	value     for a field or an item, a stand-in for it
//	result    for a call, a stand-in for what it returns
//	required  the number of arguments that must come before its options
//	options   an array of the names of its own options
//	general   an array of the names of the options that every call takes
//	words     for an argument's position or an option's name, an array of its values
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua"
)

// Options configure [Run].
type Options struct {
	// The streams of the prompt, and of the state while it runs. Each is the
	// state's own if nil. On a state that lua.NewState did not make, print and
	// io stay with the process's streams.
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// HistoryFile keeps commands between sessions on a terminal, unless empty.
	// See [DefaultHistoryFile].
	HistoryFile string
}

const (
	greeting = `Lookahead. Try  g = ll.example("expr")  and then  g:table()` + "\n" +
		"help() shows the rest. Tab completes, Ctrl-C stops, Ctrl-D leaves.\n"
	firstPrompt = "> "
	laterPrompt = ">> "
	chunkName   = "stdin"
)

// A session is one run of the prompt.
type session struct {
	L        *glua.LState
	console  *lua.Console
	editor   *editor // nil unless both streams are terminals
	signals  *signals
	lines    []string // of the command being typed
	rules    []string // of the bare grammar being typed
	nextLine string   // a command that has ended a bare grammar, and is yet to run
	journal  []entry  // the commands that worked
}

func (s *session) global(name string) glua.LValue { return s.L.G.Global.RawGetString(name) }

// tell writes a message to standard error.
func (s *session) tell(message string) { lua.WriteMessage(s.console.Stderr, harmless(message)) }

// Run reads and runs commands until the input ends or the user types quit,
// when it returns nil. It edits lines only if the input and the output are both
// terminals. It adds the globals _, inspect, save_session and step to L.
//
// If the input is a terminal, Run handles signals: an interrupt stops the
// current command, and SIGTERM or SIGHUP ends the session. That, like os.exit,
// gives a *lua.ExitError. Other errors are those of ctx and of the streams.
func Run(ctx context.Context, L *glua.LState, o Options) error {
	s := &session{L: L, console: lua.NewConsole(L, o.Stdin, o.Stdout, o.Stderr), signals: new(signals)}
	defer s.console.Close()
	ctx, end := context.WithCancelCause(ctx)
	defer end(nil)
	if in, ok := terminalOf(s.console.Stdin); ok {
		stopWatching := s.signals.watch(end)
		defer stopWatching()
		if out, ok := terminalOf(s.console.Stdout); ok && lua.EnableEscapes(out) {
			complete := func(line string) ([]string, int) { return s.complete(ctx, line) }
			var err error
			s.editor, err = newEditor(ctx, s.console, &terminal{in: in, out: out}, o.HistoryFile, complete)
			if err != nil {
				return err
			}
			defer s.editor.close()
		}
	}
	removeGlobals := s.addGlobals()
	defer removeGlobals()
	_, err := io.WriteString(s.console.Stdout, greeting)
	for err == nil {
		err = s.turn(ctx)
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	} else if err == io.EOF {
		return nil
	}
	return err
}

// addGlobals defines the prompt's functions, but replaces none of the host's.
func (s *session) addGlobals() (remove func()) {
	globals, added := s.L.G.Global, map[string]glua.LValue{}
	add := func(name string, fn glua.LGFunction) {
		if globals.RawGetString(name) == glua.LNil {
			added[name] = s.L.NewFunction(fn)
			globals.RawSetString(name, added[name])
		}
	}
	add("inspect", inspect)
	add("save_session", s.save)
	add("step", s.step)
	return func() {
		for name, fn := range added {
			if globals.RawGetString(name) == fn {
				globals.RawSetString(name, glua.LNil)
			}
		}
	}
}

var errInterrupted = errors.New("interrupted")

// turn reads a line and runs the command if that completes it. An error ends
// the session.
func (s *session) turn(ctx context.Context) error {
	prompt := firstPrompt
	if len(s.lines) > 0 {
		prompt = laterPrompt
	}
	line, readErr := s.readLine(ctx, prompt)
	switch {
	case readErr == nil && len(s.lines) == 0 && s.startsRules(line):
		return s.readRules(ctx, line)
	case readErr == nil:
		s.lines = append(s.lines, line)
	case readErr == errInterrupted:
		s.lines = nil
		return nil
	case readErr != io.EOF || len(s.lines) == 0:
		return readErr
	}
	text := strings.Join(s.lines, "\n")
	if s.leaves(text) {
		return io.EOF
	}
	c := parseCommand(text)
	if strings.TrimSpace(text) == "help" && s.global("help").Type() == glua.LTFunction {
		c = parseCommand("help()")
	}
	// The rest of a grammar that a ]] has cut short is not run as commands of its own.
	end, _ := findEarlyEnd(text, c.isBroken())
	if (c.incomplete || end.unfinished) && readErr == nil && !s.lacksBrackets(ctx, text) {
		return nil
	}
	// At the end of the input, running an unfinished command tells what it lacks.
	s.lines = nil
	if strings.TrimSpace(text) == "" {
		return nil
	}
	if s.editor != nil {
		s.editor.remember(text)
	}
	err := s.run(ctx, c)
	if err != nil || s.editor != nil {
		return err
	}
	return readErr
}

func (s *session) readLine(ctx context.Context, prompt string) (string, error) {
	if line := s.nextLine; line != "" {
		s.nextLine = ""
		return line, nil
	}
	if s.editor != nil {
		return s.editor.readLine(prompt)
	}
	if _, err := io.WriteString(s.console.Stdout, prompt); err != nil {
		return "", err
	}
	reading, done := s.signals.interruptible(ctx)
	defer done()
	for line := []byte{}; ; {
		c, err := s.console.Next(reading)
		switch {
		case c == '\n', err == io.EOF && len(line) > 0:
			return strings.TrimPrefix(strings.TrimSuffix(string(line), "\r"), "\uFEFF"), nil
		case err != nil:
			fmt.Fprintln(s.console.Stdout)
			if reading.Err() != nil && ctx.Err() == nil {
				err = errInterrupted
			}
			return "", err
		}
		line = append(line, c)
	}
}

// run runs a command and shows its values or its error.
func (s *session) run(ctx context.Context, c command) error {
	running, done := s.signals.interruptible(ctx)
	defer done()
	values, err := lua.Eval(running, s.L, chunkName, c.chunk())
	if s.editor != nil {
		s.editor.terminal.freshLine()
	}
	if err == nil {
		s.record(c, values)
		if len(values) > 0 && values[0] != glua.LNil {
			s.L.G.Global.RawSetString("_", values[0])
		}
		err = s.echo(running, values)
	}
	if _, exit := errors.AsType[*lua.ExitError](err); exit || ctx.Err() != nil {
		return err
	}
	message := ""
	if e, ok := errors.AsType[*lua.ScriptError](err); ok {
		message = s.explain(ctx, c, e)
	} else if running.Err() != nil {
		message = errInterrupted.Error()
		if s.editor != nil {
			s.editor.keys.dropPaste()
		}
	} else if err != nil {
		return err
	} else {
		message = s.remark(ctx, c, values)
	}
	if message != "" {
		s.tell(message)
	}
	return nil
}

// size returns the columns and lines that an echo may take. Scrolling back a
// little is better than losing the end of a table, so a low screen gets more.
func (s *session) size() (width, height int) {
	if s.editor == nil {
		return 100, 1000
	}
	width, height = s.editor.terminal.size()
	return width, max(height-2, 50)
}

// contextOf returns the context of the command that is running in L.
func contextOf(L *glua.LState) context.Context {
	if ctx := L.Context(); ctx != nil {
		return ctx
	}
	return context.Background()
}
