package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

func startRow(b *bench) error {
	root, err := sourceFolder()
	if err != nil {
		return err
	}
	program, err := b.build("lookahead", root, "./cmd/lookahead")
	if err != nil {
		return err
	}
	source := filepath.Join(b.scratch, "empty.go")
	if err := os.WriteFile(source, []byte("package main\n\nfunc main() {}\n"), 0o666); err != nil {
		return err
	}
	empty, err := b.build("empty", b.scratch, source)
	if err != nil {
		return err
	}
	contestants := []contestant{command("lookahead -e ''", program, "-e", ""), command("an empty Go program", empty)}
	costs, err := b.elapsed().race(contestants...)
	if err != nil {
		return err
	}
	for i, c := range contestants {
		b.figure(c.name, duration(costs[i].seconds()))
	}
	b.atMost("difference", (costs[0].seconds()-costs[1].seconds())*1e3, 10, " ms")
	return nil
}

// sourceFolder returns the root of the repository.
func sourceFolder() (string, error) {
	root, err := output(exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "lookahead"))
	if err != nil {
		return "", fmt.Errorf("this row builds the program, so it must be run in cmd/bench: %w", err)
	}
	return root, nil
}

// build compiles a program in a folder, and returns its path.
func (b *bench) build(name, folder, source string) (string, error) {
	program := filepath.Join(b.scratch, name+".exe") // Windows needs the extension, and other systems do not mind it
	_, err := output(exec.Command("go", "build", "-C", folder, "-o", program, source))
	return program, err
}

// command is the contestant that runs a program, which must succeed.
func command(name, program string, args ...string) contestant {
	return contestant{name: name, run: func() error {
		_, err := output(exec.Command(program, args...))
		return err
	}}
}
