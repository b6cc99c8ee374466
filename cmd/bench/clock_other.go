//go:build !unix

package main

import "time"

// processorTime is nil where the system has no fine clock for it.
var processorTime func() time.Duration
