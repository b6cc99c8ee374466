package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"
)

const documentName = "golang_source.json"

// loadDocument unpacks the JSON input from the Go installation.
func loadDocument() (string, error) {
	root, err := output(exec.Command("go", "env", "GOROOT"))
	if err != nil {
		return "", err
	}
	packed, err := os.ReadFile(filepath.Join(root, "src/encoding/json/internal/jsontest/testdata", documentName+".zst"))
	if err != nil {
		return "", fmt.Errorf("the input comes from the test data of the Go installation: %w", err)
	}
	decoder, err := zstd.NewReader(nil)
	if err != nil {
		return "", err
	}
	defer decoder.Close()
	text, err := decoder.DecodeAll(packed, nil)
	return string(text), err
}

// output runs a command and returns what it prints.
func output(command *exec.Cmd) (string, error) {
	var complaint bytes.Buffer
	command.Stderr = &complaint
	text, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%v: %w\n%s", command, err, bytes.TrimSpace(complaint.Bytes()))
	}
	return string(bytes.TrimSpace(text)), nil
}

// joined returns n copies of item with the separator between them.
func joined(item, separator string, n int) string {
	return strings.Join(slices.Repeat([]string{item}, n), separator)
}

// jsonArray returns an array of n copies of a document.
func jsonArray(document string, n int) string { return "[" + joined(document, ",", n) + "]" }

// expression returns an arithmetic expression with so many operands, the same
// on every run. It is irregular, so that the processor cannot learn it.
func expression(operands int) string {
	random := rand.New(rand.NewPCG(1, 2))
	var b strings.Builder
	depth := 0
	for i := range operands {
		if i > 0 {
			b.WriteString([]string{" + ", " * "}[random.IntN(2)])
		}
		for ; random.IntN(6) == 0; depth++ {
			b.WriteByte('(')
		}
		b.WriteString("id")
		for ; depth > 0 && random.IntN(4) == 0; depth-- {
			b.WriteByte(')')
		}
	}
	return b.String() + strings.Repeat(")", depth)
}

// A chain is a kind of grammar in which each nonterminal begins with the next.
// FIRST flows up it and FOLLOW down it, so either order of the rules is the
// worst for one of them if the sets are computed pass by pass.
type chain struct {
	upwards  bool // whether the start symbol's rule comes last
	distinct bool // whether each rule ends with a terminal of its own
}

func (c chain) String() string {
	name := "downwards"
	if c.upwards {
		name = "upwards"
	}
	if c.distinct {
		return name + ", many terminals"
	}
	return name + ", one terminal"
}

// text returns the grammar of n nonterminals, and its one sentence. Names have
// one width, so that the text is in proportion to n.
func (c chain) text(n int) (rules, sentence string) {
	lines, words := []string{fmt.Sprintf("A%06d -> end", n)}, []string{"end"}
	for i := n - 1; i > 0; i-- {
		line := fmt.Sprintf("A%06d -> A%06d", i, i+1)
		if c.distinct {
			word := fmt.Sprintf("t%06d", i)
			line, words = line+" "+word, append(words, word)
		}
		lines = append(lines, line)
	}
	if !c.upwards {
		slices.Reverse(lines)
	}
	return "%start A000001\n" + strings.Join(lines, "\n") + "\n", strings.Join(words, " ")
}
