package lua

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua/internal/vm"
)

// showInViewer saves a value in a temporary folder and opens it. The file stays, since the viewer reads it later.
func showInViewer(c *call, self any) {
	if vm.HostOf(c.L).Restricted() {
		c.fail("show is not available in restricted mode; use save")
	}
	cl := c.member.class
	name := cl.variable + ".png"
	if cl == someFrames.class {
		name = "frames.html"
	}
	folder := must(os.MkdirTemp("", "lookahead-"))(c)
	defer os.Remove(folder) // which succeeds only if nothing was saved
	path := filepath.Join(folder, name)
	c.save(self, path)
	viewer := viewerCommand()
	command := exec.Command(viewer[0], append(viewer[1:], path)...)
	if err := command.Start(); err != nil {
		c.fail("saved %s, but cannot open it with %s; set LOOKAHEAD_VIEWER to a program that shows pictures",
			path, strings.Join(viewer, " "))
	}
	go command.Wait()
	c.give(glua.LString(path))
}

func viewerCommand() []string {
	if words := splitCommand(os.Getenv("LOOKAHEAD_VIEWER")); len(words) > 0 {
		return words
	}
	switch runtime.GOOS {
	case "darwin":
		return []string{"open"}
	case "windows":
		return []string{"rundll32", "url.dll,FileProtocolHandler"}
	}
	return []string{"xdg-open"}
}

// splitCommand returns the program and the arguments of a command line. A word in quotes may have
// spaces, and a backslash is a character like any other. The program's path needs no quotes: it is the
// fewest words that name a program, as in C:\Program Files\Viewer\view.exe --new.
func splitCommand(line string) []string {
	line = strings.TrimSpace(line)
	spans := regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`).FindAllStringIndex(line, -1)
	words := make([]string, len(spans))
	for i, span := range spans {
		word := line[span[0]:span[1]]
		if last := len(word) - 1; last > 0 && (word[0] == '"' || word[0] == '\'') && word[last] == word[0] {
			word = word[1:last]
		}
		words[i] = word
	}
	for i, span := range spans {
		if _, err := exec.LookPath(line[:span[1]]); err == nil {
			return append([]string{line[:span[1]]}, words[i+1:]...)
		}
	}
	return words
}
