package antlr

import "strings"

func withoutComments(code string) string {
	var b strings.Builder
	for code != "" {
		switch {
		case strings.HasPrefix(code, "//"):
			_, code, _ = strings.Cut(code, "\n")
			b.WriteByte(' ')
		case strings.HasPrefix(code, "/*"):
			_, code, _ = strings.Cut(code[2:], "*/")
			b.WriteByte(' ')
		default:
			b.WriteByte(code[0])
			code = code[1:]
		}
	}
	return b.String()
}

// option returns the value of a setting in the text of an options block, or "".
func option(block, name string) string {
	for setting := range strings.SplitSeq(withoutComments(block), ";") {
		if key, value, _ := strings.Cut(setting, "="); strings.TrimSpace(key) == name {
			return strings.Trim(strings.TrimSpace(value), "'")
		}
	}
	return ""
}

func (p *parser) grammarOptions(block token) {
	if value := option(block.text, "caseInsensitive"); value != "" {
		p.anyCase = value == "true"
	}
	if value := option(block.text, "tokenVocab"); value != "" {
		p.vocabulary = link{value, block.from}
	}
	p.hasCode = p.hasCode || option(block.text, "superClass") != ""
}

func (r *rule) setOptions(block token) {
	if value := option(block.text, "caseInsensitive"); value != "" {
		r.anyCase, r.ownCase = value == "true", true
	}
}
