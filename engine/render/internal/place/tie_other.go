//go:build !unix && !windows

package place

import "os/exec"

// startTied starts cmd, which on this system only its context ends.
func startTied(cmd *exec.Cmd) (release func(), err error) { return func() {}, cmd.Start() }
