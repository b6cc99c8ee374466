package lua_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	glua "github.com/yuin/gopher-lua"

	"lookahead/engine"
	"lookahead/lua"
)

// A host hands a grammar to a script, adds a function of its own, and takes a tree back.
func Example() {
	ctx := context.Background()
	L, err := lua.NewState(lua.Options{Stdout: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	defer L.Close()
	g, _ := engine.Compile(ctx, "L -> L , id | id")
	L.SetGlobal("g", lua.FromGrammar(L, g))
	L.SetGlobal("input", L.NewFunction(func(L *glua.LState) int {
		L.Push(glua.LString("id, id"))
		return 1
	}))
	results, err := lua.Eval(ctx, L, "script", `print(g:follow("L")) return g:parse(input()).tree`)
	if err != nil {
		log.Fatal(err)
	}
	tree, _ := lua.ToTree(results[0])
	fmt.Println(tree)
	// Output:
	// { ',', $ }
	// (L (L id) , id)
}

// One call adds the module to a state that the host has made itself.
func ExampleOpen() {
	L := glua.NewState()
	defer L.Close()
	lua.Open(L)
	if err := L.DoString(`g = ll.grammar("S -> a S b | ε"):to_cnf()`); err != nil {
		log.Fatal(err)
	}
	g, _ := lua.ToGrammar(L.GetGlobal("g"))
	fmt.Println(g.Accepts(context.Background(), "aabb"))
	// Output: true <nil>
}

// Other people's scripts get one folder and a deadline.
func ExampleNewState_restricted() {
	L, err := lua.NewState(lua.Options{Restricted: true, Dir: os.TempDir()})
	if err != nil {
		log.Fatal(err)
	}
	defer L.Close()
	ctx, cancel := context.WithTimeout(context.Background(), 200*time.Millisecond)
	defer cancel()
	fmt.Println(lua.Run(context.Background(), L, "theirs.lua", `ll.load("../secret.grammar")`))
	fmt.Println(lua.Run(ctx, L, "theirs.lua", `while true do end`))
	// Output:
	// theirs.lua:1: cannot read ../secret.grammar: restricted mode allows only files inside its folder
	// context deadline exceeded
}

// A host that never looks into its scripts' tables saves the memory that their large keys would take.
func ExampleNewState_sparseTables() {
	L, err := lua.NewState(lua.Options{SparseTables: true})
	if err != nil {
		log.Fatal(err)
	}
	defer L.Close()
	fmt.Println(lua.Eval(context.Background(), L, "marks.lua", `marks = {[20240101] = 7} return marks[20240101]`))
	// Output: [7] <nil>
}

func ExampleWriteMessage() {
	// On a terminal, a longer message would be broken between words.
	lua.WriteMessage(os.Stdout, "note: B has no rule, so it is a terminal")
	// Output: note: B has no rule, so it is a terminal
}
