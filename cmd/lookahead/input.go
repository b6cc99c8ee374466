package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine/source"
	"lookahead/lua"
)

// Running out of memory is fatal, so what is read whole has a bound.
const (
	mostFile = 1 << 30
	mostPipe = 256 << 20 // a pipe or a device may never end
)

// inputReader returns the function read(g, path) of commands.lua. It gives the text of an input,
// with each character that matters to the grammar; or else nil and a message.
func inputReader(ctx context.Context, stdin []byte) glua.LGFunction {
	return func(L *glua.LState) int {
		g, _ := lua.ToGrammar(L.Get(1))
		text, err := readInput(ctx, L.CheckString(2), stdin, func(c rune) bool {
			if c == '\r' {
				return glua.LVAsBool(L.GetField(L.Get(1), "mentions_cr"))
			}
			lexer, err := g.Parser().Lexer(ctx) // if it fails, so does the parse
			return err == nil && lexer.Matters(c)
		})
		if err != nil {
			L.Push(glua.LNil)
			L.Push(glua.LString(err.Error()))
			return 2
		}
		L.Push(glua.LString(text))
		return 1
	}
}

// readInput returns the text of a file, or of stdin if the path is -.
func readInput(ctx context.Context, path string, stdin []byte, matters func(rune) bool) (text string, err error) {
	name, data := "stdin", stdin
	if path != "-" {
		name = path
		data, err = readFile(ctx, path)
	}
	if inPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = inPath.Err
	}
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", source.Printable(name), err)
	}
	text, err = source.DecodeInput(data, matters)
	if err != nil {
		return "", fmt.Errorf("%s: %w", source.Printable(name), err)
	}
	if note, found := source.CheckUTF8(name, text); found {
		tell("note: " + note.String())
	}
	return text, nil
}

func readFile(ctx context.Context, path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case info.Size() > mostFile:
		return nil, fmt.Errorf("it is larger than %d MB", mostFile>>20)
	case info.Mode().IsRegular():
		return os.ReadFile(path)
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return readPipe(ctx, f)
}

func readStdin(ctx context.Context) ([]byte, error) {
	data, err := readPipe(ctx, os.Stdin)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("cannot read standard input: %w", err)
	}
	return data, err
}

// readPipe reads up to the end, but waits no longer than ctx allows.
func readPipe(ctx context.Context, pipe io.Reader) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = io.ReadAll(io.LimitReader(pipe, mostPipe+1))
		if len(data) > mostPipe {
			err = fmt.Errorf("it has not ended after %d MB; give a file instead", mostPipe>>20)
		}
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
