package repl

import (
	"context"
	"io"
	"runtime"
	"strings"
	"time"

	"github.com/chzyer/readline"

	"lookahead/lua"
)

// Readline edits one line of characters that are one or two cells wide. In it,
// two characters for private use stand for a tab and a line end.
const (
	tabMark     = '\uE009'
	newlineMark = '\uE00A'
)

func toMarks(text string) string {
	return strings.NewReplacer("\t", string(tabMark), "\n", string(newlineMark)).Replace(text)
}

func fromMarks(line string) string {
	return strings.NewReplacer(string(tabMark), "\t", string(newlineMark), "\n").Replace(line)
}

// A completer returns the ways to go on with a line, and how many of its last characters they continue.
type completer func(line string) (endings []string, typed int)

// An editor reads lines from a terminal.
type editor struct {
	readline    *readline.Instance
	terminal    *terminal
	keys        *keyReader
	complete    completer
	prompt      string
	historyFile string
	stderr      io.Writer
}

func newEditor(
	ctx context.Context, console *lua.Console, t *terminal, historyFile string, complete completer,
) (*editor, error) {
	e := &editor{terminal: t, complete: complete, historyFile: historyFile, stderr: console.Stderr}
	e.keys = &keyReader{ctx: ctx, console: console, terminal: t}
	var err error
	e.readline, err = readline.NewEx(&readline.Config{
		Stdin: io.NopCloser(e.keys), Stdout: t.out, Stderr: t.out,
		AutoComplete: e, Painter: e, EOFPrompt: "\n",
		HistoryLimit: historySize, DisableAutoSaveHistory: true, HistorySearchFold: true,
		ForceUseInteractive: true, FuncMakeRaw: t.enterRaw, FuncExitRaw: t.leaveRaw,
		FuncGetWidth: func() int {
			width, _ := t.size()
			return width
		},
	})
	if err != nil {
		return nil, err
	}
	if historyFile != "" {
		entries, err := loadHistory(historyFile)
		e.checkHistory(err)
		for _, entry := range entries {
			e.readline.SaveHistory(toMarks(entry))
		}
	}
	return e, nil
}

func (e *editor) close() { e.readline.Close() }

func (e *editor) readLine(prompt string) (string, error) {
	e.prompt = prompt
	for {
		e.readline.SetPrompt(prompt)
		line, err := e.readline.Readline()
		lastKey, failure := e.keys.state()
		switch {
		case failure != nil: // readline then passes off a half-typed line as entered
			return "", failure
		case err == readline.ErrInterrupt:
			return "", errInterrupted
		case err == io.EOF && lastKey == deleteKey: // which readline takes for Ctrl-D
			continue
		}
		// This leaves a recalled entry, which would take the place of the next one saved.
		e.readline.SaveHistory("")
		return fromMarks(line), err
	}
}

// hasInput reports whether more input comes at once, as it does during a paste.
func (e *editor) hasInput() bool {
	if e.keys.hasQueued() {
		return true
	}
	// Only in raw mode does the terminal hand over a last line that has no line end.
	if err := e.terminal.enterRaw(); err != nil {
		return false
	}
	defer e.terminal.leaveRaw()
	return e.keys.await(pastePause)
}

// pastePause is the longest pause within a paste that the terminal does not mark. Nobody types so fast.
const pastePause = 40 * time.Millisecond

// remember adds a whole command to the history as one entry.
func (e *editor) remember(command string) {
	e.readline.SaveHistory(toMarks(command))
	if e.historyFile != "" {
		e.checkHistory(appendHistory(e.historyFile, command))
	}
}

func (e *editor) checkHistory(err error) {
	if err != nil {
		lua.WriteMessage(e.stderr, "the history will not be kept: "+err.Error())
		e.historyFile = ""
	}
}

// Do implements readline.AutoCompleter.
func (e *editor) Do(line []rune, cursor int) (endings [][]rune, typed int) {
	texts, typed := e.complete(fromMarks(string(line[:cursor])))
	for _, text := range texts {
		endings = append(endings, []rune(toMarks(text)))
	}
	return fitList(endings, typed, e.terminal), typed
}

// fitList cuts a list of candidates to the screen: readline garbles a higher
// one, and divides by zero when it selects from a wider one. What is left has
// the same common start, since the last of the sorted list stays.
func fitList(endings [][]rune, typed int, t *terminal) [][]rune {
	if len(endings) < 2 {
		return endings
	}
	width, height := t.size()
	widest := 0
	for _, ending := range endings {
		widest = max(widest, cells(string(ending)))
	}
	last := endings[len(endings)-1]
	columns := (width - 1) / (typed + widest + 1)
	if columns == 0 {
		common := 0
		for common < min(len(last), len(endings[0])) && last[common] == endings[0][common] {
			common++
		}
		return [][]rune{last[:common]}
	}
	if most := columns * max(height-3, 2); len(endings) > most {
		return append(endings[:most-1], last)
	}
	return endings
}

// Paint implements readline.Painter.
func (e *editor) Paint(line []rune, _ int) []rune {
	shown := strings.NewReplacer(string(tabMark), " ", string(newlineMark), "↵").Replace(string(line))
	if runtime.GOOS == "windows" {
		width, _ := e.terminal.size()
		shown += wrapAtEdge(e.prompt, line, width)
	}
	return []rune(shown)
}

// wrapAtEdge returns what takes the cursor to the next row, if a line just fills its last one.
// Readline adds that itself, but not on Windows, where it expects a console without escape sequences.
func wrapAtEdge(prompt string, line []rune, width int) string {
	if rows := readline.SplitByLine(cells(prompt), width, line); rows[len(rows)-1] == "" && len(line) > 0 {
		return " \b"
	}
	return ""
}
