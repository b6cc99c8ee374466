package vm

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"

	lua "github.com/yuin/gopher-lua"
)

// Options are those of the public package, which documents them.
type Options struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Restricted     bool
	Dir            string
	OnRead         func(path string)
	SparseTables   bool
}

// The main thread allows as deep a recursion as Lua 5.1 does. Coroutines start
// small, since a script may make thousands.
var (
	mainSizes = lua.Options{
		CallStackSize: 20000, SkipOpenLibs: true,
		RegistrySize: 5120, RegistryGrowStep: 1 << 16, RegistryMaxSize: 1 << 21,
	}
	coroutineSizes = lua.Options{
		CallStackSize: 8000, MinimizeStackMemory: true,
		RegistrySize: 256, RegistryGrowStep: 1 << 12, RegistryMaxSize: 1 << 18,
	}
)

// New returns a state with the repairs and the standard libraries.
func New(o Options) (*lua.LState, error) {
	if err := checkLibrary(); err != nil {
		return nil, err
	}
	dir, err := restrictedDir(o)
	if err != nil {
		return nil, err
	}
	L := lua.NewState(mainSizes)
	L.Options = coroutineSizes
	h := HostOf(L)
	h.Redirect(o.Stdin, o.Stdout, o.Stderr)
	h.dir, h.onRead, h.helpers = dir, o.OnRead, newHelpers(L)
	if !o.SparseTables {
		h.gaps = newGaps()
	}
	private(L).mainLoop, h.coroutineLoop = h.run, withExplanation(h.run)
	openLibraries(L, h)
	return L, nil
}

// restrictedDir returns the folder of restricted mode, or "" in normal mode.
func restrictedDir(o Options) (string, error) {
	if !o.Restricted {
		if o.Dir != "" {
			return "", errors.New("the option Dir confines scripts only together with Restricted")
		}
		return "", nil
	}
	dir, err := filepath.Abs(cmp.Or(o.Dir, "."))
	if err != nil {
		return "", fileError("use the folder", o.Dir, err)
	}
	root, err := os.OpenRoot(dir)
	if err == nil {
		root.Close()
	}
	return dir, fileError("use the folder", o.Dir, err)
}
