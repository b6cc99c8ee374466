package lua

import (
	"os"
	"os/exec"
	"path/filepath"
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
			path, viewer[0])
	}
	go command.Wait()
	c.give(glua.LString(path))
}

func viewerCommand() []string {
	if words := strings.Fields(os.Getenv("LOOKAHEAD_VIEWER")); len(words) > 0 {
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
