package vm

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func repairPackage(L *lua.LState, library *lua.LTable) {
	loaders := library.RawGetString("loaders").(*lua.LTable)
	if HostOf(L).Restricted() {
		loaders.RawSetInt(2, NewFunction(L, func(L *lua.LState) int {
			return push(L, lua.LString("restricted mode loads no Lua files"))
		}))
		library.RawSetString("path", lua.LString(""))
		library.RawSetString("loadlib", lua.LNil)
		return
	}
	loaders.RawSetInt(2, NewFunction(L, func(L *lua.LState) int {
		return searchPath(L, checkString(L, 1), lua.LVAsString(library.RawGetString("path")))
	}))
}

func searchPath(L *lua.LState, module, patterns string) int {
	var tried []string
	for pattern := range strings.SplitSeq(patterns, ";") {
		if pattern == "" {
			continue
		}
		path := strings.ReplaceAll(pattern, "?", strings.ReplaceAll(module, ".", string(filepath.Separator)))
		if _, err := os.Stat(path); err != nil {
			tried = append(tried, "no file '"+path+"'")
			continue
		}
		fn, err := loadFile(L, path)
		if err != nil {
			raisef(L, "error loading module '%s' from file '%s':\n\t%v", module, path, err)
		}
		return push(L, fn)
	}
	return push(L, lua.LString(strings.Join(tried, "\n\t")))
}

func loadFile(L *lua.LState, path string) (*lua.LFunction, error) {
	data, err := HostOf(L).ReadFile(path)
	if err != nil {
		return nil, err
	}
	return LoadSaved(L, path, data)
}

// loadArgument loads the file that the first argument names, or standard input.
func loadArgument(L *lua.LState) (*lua.LFunction, error) {
	if L.Get(1) != lua.LNil {
		return loadFile(L, checkString(L, 1))
	}
	code, err := HostOf(L).Stdin.ReadAll(Context(L))
	check(L, err)
	return LoadSaved(L, "stdin", []byte(code))
}

func baseLoadFile(L *lua.LState) int {
	fn, err := loadArgument(L)
	return loadResults(L, fn, err)
}

func baseDoFile(L *lua.LState) int {
	fn, err := loadArgument(L)
	if e, ok := err.(*Error); ok {
		throw(L, e.Value)
	}
	check(L, err)
	L.SetTop(0)
	L.Push(fn)
	L.Call(0, lua.MultRet)
	return L.GetTop()
}

func baseLoadString(L *lua.LState) int {
	code := checkString(L, 1)
	fn, err := Load(L, chunkName(optString(L, 2, code)), code)
	return loadResults(L, fn, err)
}

func baseLoad(L *lua.LState) int {
	reader, name := L.CheckFunction(1), chunkName(optString(L, 2, "=(load)"))
	var code strings.Builder
	for {
		results, err := pcall(L, reader)
		if err != nil {
			return loadResults(L, nil, err)
		}
		piece := append(results, lua.LNil)[0]
		text, ok := asString(piece)
		if !ok && piece != lua.LNil {
			return push(L, lua.LNil, lua.LString("reader function must return a string"))
		}
		if text == "" {
			fn, err := Load(L, name, code.String())
			return loadResults(L, fn, err)
		}
		check(L, cmp.Or(Context(L).Err(), checkSize(Context(L), "load", code.Len()+len(text))))
		code.WriteString(text)
	}
}

func loadResults(L *lua.LState, fn *lua.LFunction, err error) int {
	if err != nil {
		check(L, Context(L).Err())
		return push(L, lua.LNil, lua.LString(err.Error()))
	}
	return push(L, fn)
}

// chunkName returns how messages name a chunk: "=name" and "@name" as name, and
// anything else as the start of its own text.
func chunkName(name string) string {
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name[1:]
	}
	const longest = 43
	shown := name[:min(len(name), longest)]
	if i := strings.IndexAny(shown, "\r\n"); i >= 0 {
		shown = shown[:i]
	}
	if shown != name {
		shown = strings.ToValidUTF8(shown, "") + "..."
	}
	return `[string "` + shown + `"]`
}
