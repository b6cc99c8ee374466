package repl_test

import (
	"context"
	"log"
	"os"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"lookahead/lua"
	"lookahead/repl"
)

// A host starts the prompt on its own state and streams. With os.Stdin as the
// input, a user at a terminal gets line editing and completion.
func ExampleRun() {
	L, err := lua.NewState(lua.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer L.Close()
	L.Register("double", func(L *glua.LState) int {
		L.Push(2 * L.CheckNumber(1))
		return 1
	})

	typed := strings.NewReader("double(21)\n{_, 'more'}\n")
	if err := repl.Run(context.Background(), L, repl.Options{Stdin: typed, Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Lookahead. Try  g = ll.example("expr")  and then  g:table()
	// help() shows the rest. Tab completes, Ctrl-C stops, Ctrl-D leaves.
	// > 42
	// > {42, "more"}
	// >
}
