package main

import (
	"bufio"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

//go:embed Interpreter.java
var interpreterSource []byte

// An interpreter is ANTLR's, in a Java process that takes the commands of Interpreter.java.
type interpreter struct {
	process *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
}

// A refusal is ANTLR's reason for not loading a grammar or not parsing an input.
type refusal string

func (r refusal) Error() string { return string(r) }

func unlessRefusal(err error) error {
	if _, ok := errors.AsType[refusal](err); ok {
		return nil
	}
	return err
}

func startInterpreter(jar, scratch string) (*interpreter, error) {
	source := filepath.Join(scratch, "Interpreter.java")
	if err := os.WriteFile(source, interpreterSource, 0o600); err != nil {
		return nil, err
	}
	// The serial collector does no work while it is our turn.
	process := exec.Command("java", "-Xss64m", "-Xmx3g", "-XX:+UseSerialGC", "-cp", jar, source, scratch)
	process.Stderr = os.Stderr
	in, err := process.StdinPipe()
	if err != nil {
		return nil, err
	}
	out, err := process.StdoutPipe()
	if err != nil {
		return nil, err
	}
	return &interpreter{process, in, bufio.NewReader(out)}, process.Start()
}

func (j *interpreter) close() error { return errors.Join(j.in.Close(), j.process.Wait()) }

func (j *interpreter) ask(words ...string) (string, error) {
	if _, err := fmt.Fprintln(j.in, strings.Join(words, "\t")); err != nil {
		return "", err
	}
	line, err := j.out.ReadString('\n')
	if err != nil {
		return "", fmt.Errorf("ANTLR's interpreter has stopped: %w", err)
	}
	line = strings.TrimRight(line, "\r\n")
	if answer, ok := strings.CutPrefix(line, "ok"); ok {
		return answer, nil
	}
	return "", refusal(strings.TrimPrefix(line, "no"))
}

// time parses a file again and again for so many seconds, but at least once, and returns the mean.
func (j *interpreter) time(path string, seconds float64) (float64, error) {
	answer, err := j.ask("time", path, fmt.Sprint(seconds))
	if err != nil {
		return 0, err
	}
	return strconv.ParseFloat(answer, 64)
}
