package vm

import (
	"errors"
	"fmt"
	"reflect"
	"runtime/debug"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestOtherVersionsAreRefused(t *testing.T) {
	const (
		accepted    = "<nil>"
		otherLayout = "this version of gopher-lua cannot be repaired; build with v1.1.2"
		newer       = "gopher-lua v1.1.3 cannot be repaired; build with v1.1.2"
	)
	// LUA stands for the library's path. The records are those that "go version -m" prints.
	for record, want := range map[string]string{
		"dep example.com/other v9.0.0\ndep LUA v1.1.2\n": accepted,
		"dep LUA v1.1.3\n":                                newer,
		"dep LUA v1.1.2\n=> LUA v1.1.3 h1:sum\n":          newer,
		"dep LUA v1.1.3\n=> LUA v1.1.2 h1:sum\n":          accepted,
		"dep LUA v1.1.2\n=> ../folder (devel) \n":         accepted,
		"dep LUA v1.1.2\n=> example.com/fork v0.1.0 h1\n": accepted,
		"dep LUA (devel)\n":                               accepted,
		"":                                                accepted,
	} {
		build, err := debug.ParseBuildInfo(strings.NewReplacer(" ", "\t", "LUA", libraryPath).Replace(record))
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(refusal(build, true)); got != want {
			t.Errorf("%q: got %s, want %s", record, got, want)
		}
		if got := fmt.Sprint(refusal(build, false)); want == accepted && got != otherLayout {
			t.Errorf("%q with another layout: got %s", record, got)
		}
	}
	if err := refusal(nil, true); err != nil {
		t.Errorf("without a record: %v", err)
	}
}

func TestOtherLayoutsAreNoticed(t *testing.T) {
	type ours struct{ a, b int32 }
	for theirs, want := range map[reflect.Type]bool{
		reflect.TypeFor[struct{ a, b, c int32 }](): true,
		reflect.TypeFor[struct{ a int32 }]():       false,
		reflect.TypeFor[struct{ b, a int32 }]():    false,
		reflect.TypeFor[struct{ a, b float32 }]():  false,
	} {
		if mirrors(reflect.TypeOf(ours{a: 1, b: 2}), theirs) != want {
			t.Errorf("%v: want %v", theirs, want)
		}
	}
}

func TestARefusedLibraryStillServesPlainStates(t *testing.T) {
	refused, check := errors.New("refused"), checkLibrary
	checkLibrary = func() error { return refused }
	defer func() { checkLibrary = check }()
	if L, err := New(Options{}); L != nil || err != refused {
		t.Errorf("New gives %v, %v", L, err)
	}
	L := lua.NewState()
	defer L.Close()
	if err := run(t.Context(), L, "x = 1 error('here')"); fmt.Sprint(err) != "test.lua:1: here" {
		t.Errorf("a plain state gives %v", err)
	}
}
