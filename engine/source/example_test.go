package source_test

import (
	"fmt"

	"lookahead/engine/source"
)

func ExampleDecodeKeepingLineEnds() {
	text, err := source.DecodeKeepingLineEnds([]byte("\uFEFFa\r\nb\n"))
	fmt.Printf("%q %v\n", text, err)
	// Output: "a\r\nb\n" <nil>
}
