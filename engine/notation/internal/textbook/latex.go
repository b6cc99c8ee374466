package textbook

import (
	"bytes"
	"strings"
)

// withoutLaTeX blanks out the markup around rules that are copied from LaTeX
// source. Everything else keeps its offset.
func withoutLaTeX(text string) string {
	out := []byte(text)
	for line := range bytes.Lines(out) {
		blank := func(from, to int) { copy(line[from:to], strings.Repeat(" ", to-from)) }
		math := bytes.Count(line, []byte("$"))-bytes.Count(line, []byte(`\$`)) > 1
		wrappers := 0 // open braces of commands such as \texttt
		for i := 0; i < len(line) && line[0] != '%'; i++ {
			switch c := line[i]; {
			case c == '&', c == '~', c == '$' && math:
				blank(i, i+1)
			case c == '}' && wrappers > 0:
				wrappers--
				blank(i, i+1)
			case c == '\\' && i+1 < len(line):
				end := i + 1
				for end < len(line) && isLetter(line[end]) {
					end++
				}
				braced := end < len(line) && line[end] == '{'
				switch name := string(line[i+1 : end]); {
				case name == "" && strings.IndexByte(`\,;:! []()`, line[end]) >= 0:
					blank(i, end+1)
				case name == "" && strings.IndexByte("{}$&#_%|", line[end]) >= 0:
					blank(i, end)
					i++
				case name == "quad", name == "qquad", name == "item":
					blank(i, end)
				case name == "begin", name == "end":
					blank(i, len(bytes.TrimSuffix(line, []byte("\n"))))
				case braced && hasAnyPrefix(name, "text", "math", "emph", "mbox"):
					wrappers++
					blank(i, end+1)
				}
			}
		}
	}
	return string(out)
}
