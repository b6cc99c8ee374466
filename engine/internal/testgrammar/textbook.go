package testgrammar

import (
	_ "embed"
	"encoding/json"
)

//go:embed textbook.json
var textbook []byte

// A Case is a worked grammar of a first compiler course, with answers from an
// independent program. Sets are sorted, and productions numbered from 1.
type Case struct {
	Name          string
	Grammar       string
	First, Follow map[string][]string
	Table         map[string]map[string][]int
	StrongTable2  map[string]map[string][]int `json:"strong_table_2"`
	LeftRecursive []string                    `json:"left_recursive"`
	LeastK        int                         `json:"least_k"` // 0 if there is none up to 6
	LeastStrongK  int                         `json:"least_strong_k"`
	Trees         map[string]json.RawMessage  // a number, or "infinite"
}

// Textbook returns the cases.
func Textbook() []Case {
	var cases []Case
	if err := json.Unmarshal(textbook, &cases); err != nil {
		panic(err)
	}
	return cases
}
