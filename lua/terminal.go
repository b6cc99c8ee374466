package lua

import (
	"io"
	"os"

	"golang.org/x/term"
)

// EnableEscapes reports whether w is a terminal that obeys escape sequences, such as those of
// colours. A console of Windows does so only on request, which it makes. The setting stays.
// It is plumbing for front ends.
func EnableEscapes(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && requestEscapes(f)
}

// takesEscapes is EnableEscapes for what is only ornament, which a dumb terminal is spared.
func takesEscapes(w io.Writer) bool { return os.Getenv("TERM") != "dumb" && EnableEscapes(w) }
