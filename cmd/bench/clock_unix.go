//go:build unix

package main

import (
	"syscall"
	"time"
)

// processorTime returns how long this process has been running on a core.
var processorTime = func() time.Duration {
	var usage syscall.Rusage
	syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only on a wrong argument
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
