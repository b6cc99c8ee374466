//go:build !windows

package lua

import "os"

// requestEscapes has nothing to do: only Windows has to be asked.
func requestEscapes(*os.File) bool { return true }
