//go:build unix

package place

import (
	"os/exec"
	"syscall"
)

// startTied starts cmd so that it and its children are killed by release, or when this process ends in any way.
//
// A process that is killed can do nothing more, but the system closes its pipes. So a
// shell waits for the end of a pipe from us, and then kills its group, which cmd has joined.
func startTied(cmd *exec.Cmd) (release func(), err error) {
	guard := exec.Command("/bin/sh", "-c", "read line; kill -s KILL 0")
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	pipe, err := guard.StdinPipe()
	if err != nil || guard.Start() != nil {
		return func() {}, cmd.Start() // with no shell, only its context ends cmd
	}
	release = func() {
		pipe.Close()
		guard.Wait()
	}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: guard.Process.Pid}
	return release, cmd.Start()
}
